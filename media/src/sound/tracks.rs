//! Reads every channel until it is plain which one holds the code.

use std::ops::Range;

use filmtc_model::audio::{Core, Reader, Reading};

use super::samples::Sink;

/// The good words that show a channel to hold code.
const PROOF: usize = 4;
/// The words after which a channel is taken even though others lag or all its words are suspect.
const PATIENCE: usize = 150;

/// The channels that are still being read.
pub struct Tracks<C>(Vec<Track<C>>);

struct Track<C> {
    channel: usize,
    reader: Box<Reader<C>>,
    samples: u64,
    /// Read and not yet handed on.
    words: Vec<Reading>,
}

impl<C: Core> Tracks<C> {
    pub fn new(channels: Range<usize>, mut reader: impl FnMut() -> Reader<C>) -> Self {
        let track = |channel| {
            let reader = Box::new(reader());
            Track { channel, reader, samples: 0, words: Vec::new() }
        };
        Self(channels.map(track).collect())
    }

    /// The channel that holds the code, or is the first candidate.
    pub fn channel(&self) -> usize {
        self.0[0].channel
    }

    /// The samples read from it.
    pub fn samples(&self) -> u64 {
        self.0[0].samples
    }

    /// Replaces `ready` with the words that are: none until the channel is settled.
    pub fn hand_on(&mut self, ready: &mut Vec<Reading>) {
        if self.0.len() > 1 && self.0.iter().any(|track| self.is_proven(track)) {
            self.keep_best();
        }
        ready.clear();
        if let [Track { words, .. }] = &mut self.0[..] {
            std::mem::swap(words, ready);
        }
    }

    /// Ends the recording, and settles the channel.
    pub fn finish(&mut self) {
        for Track { reader, words, .. } in &mut self.0 {
            reader.finish(|word| words.push(word.clone()));
        }
        self.keep_best();
    }

    /// Whether `track` holds code, and the other channels have had time to show the same.
    fn is_proven(&self, track: &Track<C>) -> bool {
        let shown_by = |word: &Reading| word.end + 8.0 * (word.end - word.start);
        let proof = track.good_words().nth(PROOF - 1).map(shown_by);
        track.words.len() >= PATIENCE
            || proof.is_some_and(|time| self.0.iter().all(|other| other.samples as f64 > time))
    }

    /// Code bleeds into the channels beside it, so of those that hold code the strongest wins.
    fn keep_best(&mut self) {
        let most = self.0.iter().map(|track| track.good_words().count()).max().unwrap_or(0);
        let merit = |track: &Track<C>| {
            let enough = 2 * track.good_words().count() >= most && !track.words.is_empty();
            let level = track.words.iter().map(|word| word.level).sum::<f32>();
            if enough { level / track.words.len() as f32 } else { 0.0 }
        };
        let strongest = self.0.iter().map(merit).fold(0.0, f32::max);
        // Of channels that are all but equal, the first.
        let best = self.0.iter().position(|track| merit(track) >= 0.9 * strongest).unwrap_or(0);
        self.0.swap(0, best);
        self.0.truncate(1);
    }
}

impl<C> Track<C> {
    fn good_words(&self) -> impl Iterator<Item = &Reading> {
        self.words.iter().filter(|word| !word.suspect)
    }
}

impl<C: Core> Sink for Tracks<C> {
    fn wants(&self, channel: usize) -> bool {
        self.0.iter().any(|track| track.channel == channel)
    }

    fn take(&mut self, channel: usize, samples: &[f32]) {
        if let Some(track) = self.0.iter_mut().find(|track| track.channel == channel) {
            track.reader.push(samples, |word| track.words.push(word.clone()));
            track.samples += samples.len() as u64;
        }
    }

    fn end(&mut self, channel: usize) {
        if let Some(track) = self.0.iter_mut().find(|track| track.channel == channel) {
            track.reader.finish(|word| track.words.push(word.clone()));
        }
    }
}
