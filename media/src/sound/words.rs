//! The words of a recording, as they are read.

use filmtc_model::audio::{Core, Reading};
use filmtc_model::cores::EdgeReader;

use super::channel_picker::ChannelPicker;
use super::elsewhere::Elsewhere;
use super::samples::{SampleReader, Step};
use crate::error::Error;

/// An iterator over the words of a [`Recording`](super::Recording). It ends after an error.
pub struct Words<C = EdgeReader> {
    name: String,
    /// `None` at the end.
    reader: Option<Box<dyn SampleReader>>,
    picker: ChannelPicker<C>,
    ready: Vec<Reading>,
    /// How many of those `next` has yet to give.
    left: usize,
    damage: Option<String>,
}

impl<C: Core> Words<C> {
    pub(super) fn new(
        name: String,
        reader: Box<dyn SampleReader>,
        picker: ChannelPicker<C>,
    ) -> Self {
        Self { name, reader: Some(reader), picker, ready: Vec::new(), left: 0, damage: None }
    }

    /// Reads a little more, and gives the words that are ready, or `None` at the end. Unlike
    /// `next`, it returns even where there is no code, so a caller can show progress or give up.
    ///
    /// # Errors
    /// If the system fails to read the file.
    pub fn read_some(&mut self) -> Result<Option<&[Reading]>, Error> {
        if self.left > 0 {
            return Ok(Some(&self.ready[self.ready.len() - std::mem::take(&mut self.left)..]));
        }
        let Some(mut reader) = self.reader.take() else { return Ok(None) };
        match reader.read(&mut self.picker).map_err(|cause| cause.of(&self.name))? {
            Step::More => self.reader = Some(reader),
            Step::End => self.picker.finish(),
            Step::Damaged(damage) => {
                self.damage = Some(damage);
                self.picker.finish();
            }
        }
        self.picker.hand_on(&mut self.ready);
        Ok(Some(&self.ready))
    }

    /// The samples that have been read from the longest channel.
    pub fn samples(&self) -> u64 {
        self.picker.samples()
    }

    /// The channel that the first word came from.
    pub fn channel(&self) -> usize {
        self.picker.channel() + 1
    }

    /// The code that has been found on other channels so far. Each channel is listed at most once
    /// for a move to it, and once for a second code on it.
    pub fn elsewhere(&self) -> &[Elsewhere] {
        self.picker.elsewhere()
    }

    /// At the end: how the file is cut short or damaged, if it is.
    pub fn damage(&self) -> Option<&str> {
        self.damage.as_deref()
    }
}

impl<C: Core> Iterator for Words<C> {
    type Item = Result<Reading, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read_some().transpose()? {
                Ok([]) => {}
                Ok([first, rest @ ..]) => {
                    let first = first.clone();
                    self.left = rest.len();
                    return Some(Ok(first));
                }
                Err(error) => return Some(Err(error)),
            }
        }
    }
}
