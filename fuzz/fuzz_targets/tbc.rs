//! The JSON and the SQLite database beside a TBC file.

#![no_main]

use std::io::Cursor;

use filmtc_media::video::parts::TbcFields;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for fields in [TbcFields::from_json(bytes), TbcFields::from_database(Cursor::new(bytes))] {
        if let Ok(header) = fields.and_then(TbcFields::header) {
            assert!(header.frame_bytes() > 0 && header.margin < header.width);
        }
    }
});
