//! The WAV, iXML, QuickTime, MP4, MXF and DPX headers that `log` reads and `stamp` rewrites.

#![no_main]

use filmtc_media::clip::{FrameRate, Timecode};
use filmtc_media::stamp::exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let address = Timecode::new(900_001, FrameRate::near(25.0).unwrap(), false);
    if let (_, Some(copy)) = exercise(bytes, address) {
        exercise(&copy, address);
    }
});
