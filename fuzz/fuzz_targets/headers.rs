//! The WAV header and the MP4 edit list.

#![no_main]

use std::io::Cursor;

use filmtc_media::sound::parts::{WavHeader, edit_list_starts};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    edit_list_starts(&mut Cursor::new(bytes)).unwrap();

    let mut file = Cursor::new(bytes);
    let Ok(mut header) = WavHeader::read(&mut file) else { return };
    let first_sample = file.position();
    header.read_trailer(&mut file).unwrap();
    assert_eq!(file.position(), first_sample);
    if let Some(layout) = header.layout {
        let mut samples = Vec::new();
        layout.extract(bytes, layout.channels - 1, &mut samples);
        assert_eq!(samples.len(), bytes.len() / layout.frame_bytes());
    }
});
