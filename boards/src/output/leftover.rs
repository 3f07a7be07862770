//! What a program must not leave behind, even if a signal ends it.
//!
//! No signal is caught here. A program that catches one sets [`STOPPING`] and calls [`remove_all`].

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Child;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// Once this is set, a thread that would make or finish anything waits for the program's end.
///
/// Ctrl-C ends our tools too, and their short output must not be taken for a whole one.
pub static STOPPING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Everything that is to be removed, oldest first.
static THINGS: Mutex<BTreeMap<u64, Thing>> = Mutex::new(BTreeMap::new());

pub enum Thing {
    File(PathBuf),
    /// A symbolic link, but not a file that has taken its place.
    Link(PathBuf),
    /// A folder and all that is in it.
    Tree(PathBuf),
    /// Each of these in turn, if nothing is in it.
    EmptyFolders(Vec<PathBuf>),
    Process(Arc<Mutex<Child>>),
}

impl Thing {
    /// Nothing can be done about a failure, which mostly means that the thing has gone already.
    fn remove(&self) {
        match self {
            Self::Link(path) if !path.is_symlink() => {}
            Self::File(path) | Self::Link(path) => drop(fs::remove_file(path)),
            // A child of a tool that was just ended may still add a file.
            Self::Tree(path) => _ = (0..3).any(|_| fs::remove_dir_all(path).is_ok()),
            Self::EmptyFolders(paths) => paths.iter().for_each(|path| drop(fs::remove_dir(path))),
            Self::Process(child) => {
                let mut child = lock(child);
                drop(child.kill().and_then(|()| child.wait()));
            }
        }
    }
}

/// Removes a [`Thing`] when dropped, or at [`remove_all`].
pub struct Leftover(u64);

impl Leftover {
    /// For a thing that is yet to be made.
    pub fn new(thing: Thing) -> Self {
        Self::add(&mut things(), thing)
    }

    /// Makes a thing, with no moment at which a signal could leave it behind.
    pub fn make<T, E>(make: impl FnOnce() -> Result<(Thing, T), E>) -> Result<(Self, T), E> {
        let mut things = things();
        make().map(|(thing, made)| (Self::add(&mut things, thing), made))
    }

    /// Makes a folder in the system's temporary one.
    pub fn temporary_folder() -> std::io::Result<(Self, PathBuf)> {
        Self::make(|| {
            let path = tempfile::tempdir()?.keep();
            Ok((Thing::Tree(path.clone()), path))
        })
    }

    fn add(things: &mut BTreeMap<u64, Thing>, thing: Thing) -> Self {
        let number = things.last_key_value().map_or(0, |(last, _)| last + 1);
        things.insert(number, thing);
        Self(number)
    }
}

impl Drop for Leftover {
    fn drop(&mut self) {
        let mut things = things();
        things.remove(&self.0).inspect(Thing::remove);
    }
}

/// Does all of `work` before [`remove_all`], or none of it. It must not make or drop a [`Leftover`].
pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let _things = things();
    work()
}

/// Removes everything, newest first, and lets no more be made. The program must end next.
pub fn remove_all() {
    let things = lock(&THINGS);
    things.values().rev().for_each(Thing::remove);
    std::mem::forget(things);
}

fn things() -> MutexGuard<'static, BTreeMap<u64, Thing>> {
    while STOPPING.load(Ordering::SeqCst) {
        std::thread::park();
    }
    lock(&THINGS)
}

pub(crate) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
