//! The code of a video as SubRip subtitles.

use std::io::{self, Write};
use std::ops::Range;
use std::time::Duration;

use filmtc_model::rp201::{BlockKind, FilmBlock, ProductionBlock};

use super::picture::Picture;

/// Writes an SRT file with a subtitle for each video frame: its address, and under that any key
/// number and production address. It must be [finished](Self::finish).
pub struct Subtitles<W: Write> {
    out: W,
    count: u64,
    /// The subtitle that the next picture may prolong.
    open: Option<Subtitle>,
}

struct Subtitle {
    frame: u64,
    time: Range<Duration>,
    text: String,
}

impl<W: Write> Subtitles<W> {
    /// Subtitles that go to `out`.
    pub fn new(out: W) -> Self {
        Self { out, count: 0, open: None }
    }

    /// Takes the next picture of the video. One with no address gets no subtitle.
    ///
    /// # Errors
    /// If writing fails.
    pub fn push(&mut self, picture: &Picture) -> io::Result<()> {
        let (Some(address), Some((frame, blocks))) = (picture.address, &picture.video_frame) else {
            return self.close();
        };
        if let Some(open) = self.open.as_mut().filter(|open| open.frame == *frame) {
            open.time.end = picture.time.end;
            return Ok(());
        }
        self.close()?;
        let words = |kind| blocks.iter().filter(move |it| it.0.kind == kind).map(|it| it.0.word);
        let mut text = address.to_string();
        if let Some(film) = words(BlockKind::Film).find_map(|it| FilmBlock::from_word(it).ok()) {
            text += &format!("\n{}", film.key);
        }
        if let Some(block) =
            words(BlockKind::Production).find_map(|it| ProductionBlock::from_word(it).ok())
        {
            text += &format!("\nproduction {}", block.address());
        }
        self.open = Some(Subtitle { frame: *frame, time: picture.time.clone(), text });
        Ok(())
    }

    /// Writes the last subtitle, and says how many there are.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(mut self) -> io::Result<u64> {
        self.close()?;
        self.out.flush().map(|()| self.count)
    }

    fn close(&mut self) -> io::Result<()> {
        let Some(Subtitle { time, text, .. }) = self.open.take() else { return Ok(()) };
        self.count += 1;
        writeln!(
            self.out,
            "{}\n{} --> {}\n{text}\n",
            self.count,
            clock(time.start),
            clock(time.end)
        )
    }
}

/// Rounded down, so that a subtitle is up when its picture is shown.
fn clock(time: Duration) -> String {
    let (seconds, millis) = (time.as_secs(), time.subsec_millis());
    format!("{:02}:{:02}:{:02},{millis:03}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
