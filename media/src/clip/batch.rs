//! Reads many clips at once.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;

use super::find::Entry;
use super::record::Clip;
use super::search::Search;
use crate::error::Error;

/// How many clips each thread may read ahead of the one that is due.
const AHEAD: usize = 16;

type Outcome = Result<Clip, Error>;

/// Reads what [`find`](super::find) found, on every core, and gives the clips in the same order.
///
/// A file that cannot be read gives an error in its place, and the rest follow.
pub fn read_all<Entries: IntoIterator<Item = Result<Entry, Error>>>(
    entries: Entries,
    search: &Search,
) -> impl Iterator<Item = Result<Clip, Error>> + use<Entries> {
    let (jobs, queue) = channel::<(Result<Entry, Error>, SyncSender<Outcome>)>();
    let queue = Arc::new(Mutex::new(queue));
    let threads = thread::available_parallelism().map_or(1, usize::from);
    for _ in 0..threads {
        let (queue, search) = (Arc::clone(&queue), search.clone());
        thread::spawn(move || {
            let next = || queue.lock().ok()?.recv().ok();
            while let Some((entry, answer)) = next() {
                if answer.send(entry.and_then(|entry| entry.read(&search))).is_err() {
                    break;
                }
            }
        });
    }
    let (mut entries, mut due) = (entries.into_iter(), VecDeque::<Receiver<Outcome>>::new());
    std::iter::from_fn(move || {
        for entry in entries.by_ref().take(AHEAD * threads - due.len()) {
            let (answer, receiver) = sync_channel(1);
            jobs.send((entry, answer)).expect("the threads outlive the queue");
            due.push_back(receiver);
        }
        due.pop_front().map(|receiver| receiver.recv().expect("every clip is answered"))
    })
}
