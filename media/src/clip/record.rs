//! What is known of a clip.

use std::collections::BTreeMap;
use std::path::PathBuf;

use filmtc_model::UserBits;

use crate::timecode::{FrameRate, Timecode};

/// A movie, a sound file or a sequence of DPX pictures.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Clip {
    /// The file, or the first of a sequence.
    pub path: PathBuf,
    /// The address of the first picture or, with no pictures, of the first sample.
    pub address: Option<Timecode>,
    /// Where that came from.
    pub source: Option<AddressSource>,
    /// The part of a frame by which the clip starts after `address`: from 0 to 1 for sound, and
    /// from -0.5 to 0.5 for pictures, which take the nearest address.
    pub offset: f64,
    /// The address that the header gives.
    pub header_address: Option<Timecode>,
    /// With no pictures: the samples from midnight to the first one, by the same source.
    pub time_reference: Option<u64>,
    /// The file states no rate, and the [search](super::Search) gave none.
    pub is_rate_assumed: bool,
    /// Whether it has pictures.
    pub has_pictures: bool,
    /// Their rate.
    pub picture_rate: Option<FrameRate>,
    /// How many channels of sound it has, in all its tracks.
    pub channels: usize,
    /// The channel whose LTC gave the address, counted from 1.
    pub channel: Option<usize>,
    /// The length of the pictures or, with none, of the sound.
    pub seconds: Option<f64>,
    /// The user bits of the first word that is believed, or else of the header.
    pub user_bits: Option<UserBits>,
    /// The slate, by the [names](filmtc_model::rp135::Entry::name) of its entries.
    pub slate: BTreeMap<&'static str, String>,
    /// What a user should be warned of, such as why code was not believed.
    pub notes: Vec<String>,
}

impl Clip {
    /// The length in frames of the address.
    pub fn frames(&self) -> Option<u64> {
        self.frames_at(self.address.map(Timecode::rate).or(self.picture_rate)?)
    }

    /// The header's address, if it is not the clip's.
    pub fn differing_header(&self) -> Option<Timecode> {
        let own = self.address.map(|own| own.to_string());
        self.header_address.filter(|header| Some(header.to_string()) != own)
    }

    /// `address` as it labels the pictures. Code at 24 numbers pictures at 23.976 one for one.
    pub(crate) fn labelling(&self, address: Timecode) -> Timecode {
        let rate = self.picture_rate.filter(|rate| rate.nominal() == address.rate().nominal());
        rate.map_or(address, |rate| address.with_rate(rate))
    }

    /// The length at `rate`. Pictures at 23.976 are as many at 24.
    pub(crate) fn frames_at(&self, rate: FrameRate) -> Option<u64> {
        let own = self.picture_rate.filter(|own| own.nominal() == rate.nominal());
        Some((self.seconds? * own.unwrap_or(rate).fps()).round() as u64)
    }
}

/// What gave a clip its address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AddressSource {
    /// Code in the sound.
    Ltc,
    /// Code in the top lines of the pictures.
    Vitc,
    /// The time code track of a QuickTime, MP4 or MXF file.
    Tmcd,
    /// The time reference of a BWF file.
    Bwf,
    /// The television header of a DPX picture.
    Dpx,
}

impl AddressSource {
    /// Its name in lower case, such as `ltc`.
    pub fn name(self) -> &'static str {
        ["ltc", "vitc", "tmcd", "bwf", "dpx"][self as usize]
    }

    /// Whether it is a header, and not recorded code.
    pub fn is_header(self) -> bool {
        !matches!(self, Self::Ltc | Self::Vitc)
    }
}
