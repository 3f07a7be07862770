//! Reads one clip: its LTC, or its VITC, or its header.

use std::fs::{self, File};
use std::path::Path;

use filmtc_model::Rate;

use super::code::Code;
use super::record::{AddressSource, Clip};
use super::search::Search;
use super::{ltc, vitc};
use crate::error::{Cause, Error, Result, ensure};
use crate::header::{Facts, Kind, Start};
use crate::input::Input;
use crate::sound::Recording;
use crate::timecode::{FrameRate, Timecode};

/// The seconds of sound in which LTC must begin, if the clip has another address.
const PATIENCE: f64 = 60.0;

impl Clip {
    /// Reads as much of the file at `path` as it takes to find its address.
    ///
    /// A clip with no time code, or none that can be believed, is no error: it has no address.
    ///
    /// # Errors
    /// If the file cannot be read, is no clip, or lacks the channel that `search` names.
    pub fn read(path: impl AsRef<Path>, search: &Search) -> Result<Self, Error> {
        let path = path.as_ref();
        let (kind, facts) = header(path).map_err(|cause| cause.of(Input::from(path).name()))?;
        let mut clip = Self {
            path: path.into(),
            has_pictures: facts.pictures.is_some(),
            picture_rate: facts.pictures.and_then(|pictures| FrameRate::near(pictures.fps?)),
            seconds: facts.seconds,
            user_bits: facts.user_bits,
            slate: facts.slate.clone(),
            ..Self::default()
        };
        if let Some(code) = clip.find_code(kind, &facts, search)? {
            clip.take_code(&code);
        }
        if let Some(start) = facts.start {
            clip.take_header(kind, start, search);
        }
        if facts.is_cut && !clip.notes.iter().any(|note| note.contains("cut short")) {
            clip.notes.push("the file is cut short".into());
        }
        if kind == Kind::Dpx {
            clip.set_pictures(1);
        }
        Ok(clip)
    }

    /// Gives a DPX sequence its length.
    pub(super) fn set_pictures(&mut self, count: u64) {
        let rate = self.address.map(Timecode::rate).or(self.picture_rate);
        self.seconds = rate.map(|rate| count as f64 / rate.fps());
    }

    fn find_code(
        &mut self,
        kind: Kind,
        facts: &Facts,
        search: &Search,
    ) -> Result<Option<Code>, Error> {
        let mut listen = |patience| {
            let recording = Recording::open(&self.path)?;
            self.channels = recording.channels();
            let recording = search.channel.into_iter().try_fold(recording, Recording::on_channel);
            ltc::listen(recording?, patience)
        };
        let patience = if search.whole { f64::INFINITY } else { PATIENCE };
        let mut heard = match facts.has_sound.then(|| listen(patience)) {
            Some(Err(error)) if facts.start.is_some() && is_beyond_us(&error) => {
                let note = format!("it was not searched for LTC: {}", error.cause());
                ltc::Heard { notes: vec![note], ..ltc::Heard::default() }
            }
            heard => heard.transpose()?.unwrap_or_default(),
        };
        let pictures = facts.pictures.filter(|_| heard.code.is_none() && kind != Kind::Dpx);
        match pictures.map(|it| vitc::watch(&self.path, it, search.whole, &mut heard.notes)) {
            Some(Ok(code)) => heard.code = code,
            Some(Err(error)) if !matches!(error.cause(), Cause::Invalid(_)) => {
                heard.notes.push(format!("it was not searched for VITC: {}", error.cause()));
            }
            // Pictures that are too narrow, or in a camera's raw format, hold no VITC.
            _ => {}
        }
        if heard.gave_up && heard.code.is_none() && facts.start.is_none() {
            heard = listen(f64::INFINITY)?;
        }
        self.notes = heard.notes;
        Ok(heard.code)
    }

    fn take_code(&mut self, code: &Code) {
        // At 48, 50 and 60 fps, a frame of the code is a pair of pictures.
        let counted = code.rate.nominal();
        let pictures = self.picture_rate.map(FrameRate::nominal);
        let nominal = pictures.filter(|it| it.is_multiple_of(counted)).unwrap_or(counted);
        let rate = code.rate.with_nominal(nominal);
        self.place(code.frames * f64::from(nominal / counted), rate, code.drop_frame);
        if let Some(pictures) = self.picture_rate.filter(|&pictures| pictures != rate) {
            let rate = code.rate;
            self.notes.push(format!("its code is at {rate} fps, and its pictures at {pictures}"));
        }
        self.source =
            Some(if code.sound.is_some() { AddressSource::Ltc } else { AddressSource::Vitc });
        self.channel = code.sound.map(|(channel, _)| channel);
        self.user_bits = Some(code.user_bits);
        self.slate.extend(code.slate.entries().map(|it| (it.name(), it.value().to_string())));
        if let (Some(address), Some((_, sample_rate)), false) =
            (self.address, code.sound, self.has_pictures)
        {
            let samples = |frames: f64| (frames / rate.fps() * f64::from(sample_rate)).round();
            let start = samples(f64::from(address.frame()) + self.offset);
            let day = samples(address.frames_per_day().into());
            self.time_reference = Some(start.rem_euclid(day) as u64);
        }
    }

    fn take_header(&mut self, kind: Kind, start: Start, search: &Search) {
        let of_code = self.address.map(|address| (address.rate(), address.drop_frame()));
        let (mut header, mut is_rate_assumed) = (Self::default(), false);
        match start {
            Start::Frame(address) => header.address = Some(address),
            Start::Unrated(address) => {
                let has_it =
                    |it: &FrameRate| (address.rate().nominal()..=30).contains(&it.nominal());
                let given = search.counting.map(|(rate, _)| rate).filter(has_it);
                header.address = Some(given.map_or(address, |rate| address.with_rate(rate)));
                is_rate_assumed = given.is_none();
            }
            Start::Samples { count, per_second, counting } => {
                let counting = counting.or(of_code).or(search.counting);
                let (rate, drop_frame) = counting.unwrap_or((Rate::Fps24.into(), false));
                header.place(count as f64 / f64::from(per_second) * rate.fps(), rate, drop_frame);
                header.time_reference = Some(count);
                is_rate_assumed = counting.is_none();
            }
        }
        self.header_address = header.address;
        if self.address.is_none() {
            (self.address, self.offset) = (header.address, header.offset);
            (self.time_reference, self.is_rate_assumed) = (header.time_reference, is_rate_assumed);
            self.source = Some(match kind {
                Kind::Wave => AddressSource::Bwf,
                Kind::Dpx => AddressSource::Dpx,
                _ => AddressSource::Tmcd,
            });
        }
    }

    /// Starts the clip so many `frames` after midnight.
    fn place(&mut self, frames: f64, rate: FrameRate, drop_frame: bool) {
        let (address, offset) = Timecode::at(frames, self.has_pictures, rate, drop_frame);
        (self.address, self.offset) = (Some(address), offset);
    }
}

/// Whether the file could be read, but its sound could not be decoded.
fn is_beyond_us(error: &Error) -> bool {
    matches!(error.cause(), Cause::Invalid(_) | Cause::NoHeader(_) | Cause::NoFfmpeg(_))
}

fn header(path: &Path) -> Result<(Kind, Facts)> {
    // To open a pipe would wait for ever.
    ensure!(fs::metadata(path)?.is_file(), "it is not a regular file");
    let mut file = File::open(path)?;
    let kind = Kind::of(&mut file)?;
    Ok((kind, kind.read(&mut file, path)?))
}
