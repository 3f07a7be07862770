//! Seeded property tests of the files beside a TBC file, which `fuzz/` also exercises.

use std::io::Cursor;

use filmtc_media::video::parts::TbcFields;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// An SQLite file of two 512-byte leaves: the schema, and the table's one row.
fn database(width: u16, height: u16) -> Vec<u8> {
    let leaf = |before: &[u8], types: &[u8], body: &[u8]| {
        let record = [&[types.len() as u8 + 1], types, body].concat();
        let mut page = [before, &[13, 0, 0, 0, 1, 1, 0, 0, 1, 0]].concat();
        page.resize(256, 0);
        page.extend([record.len() as u8, 1].into_iter().chain(record));
        page.resize(512, 0);
        page
    };
    let mut header = b"SQLite format 3\0\x02\0".to_vec();
    header.resize(100, 0);
    let sql = "CREATE TABLE capture(field_width,field_height)";
    let schema = format!("tablecapturecapture\x02{sql}");
    let row =
        [0, 0, 0, 0].into_iter().chain(width.to_be_bytes()).chain([0]).chain(height.to_be_bytes());
    let types = [23, 27, 27, 1, 13 + 2 * sql.len() as u8];
    [leaf(&header, &types, schema.as_bytes()), leaf(&[], &[5, 3], &Vec::from_iter(row))].concat()
}

fn json(width: u16, height: u16) -> Vec<u8> {
    format!(
        r#"{{"fields":[{{}}],"videoParameters":{{"fieldWidth":{width},"fieldHeight":{height}}}}}"#
    )
    .into()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(201),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn either_file_gives_the_size(field_width: u16, field_height: u16) {
        let fields = TbcFields { field_width, field_height };
        prop_assert_eq!(TbcFields::from_json(&json(field_width, field_height)[..]).unwrap(), fields);
        let file = Cursor::new(database(field_width, field_height));
        prop_assert_eq!(TbcFields::from_database(file).unwrap(), fields);
    }

    #[test]
    fn a_damaged_file_is_refused_or_usable(
        damage in vec((
            prop_oneof![16..21_usize, 100..112_usize, 256..335_usize, 512..524_usize, 768..784_usize],
            prop_oneof![0..14_u8, Just(255), any::<u8>()],
        ), 1..6),
        length in 0..4000_usize,
    ) {
        let [database, json] = [database(910, 263), json(910, 263)].map(|mut bytes| {
            let size = bytes.len();
            damage.iter().for_each(|&(at, byte)| bytes[at % size] = byte);
            bytes.truncate(length);
            Cursor::new(bytes)
        });
        for fields in [TbcFields::from_database(database), TbcFields::from_json(json)] {
            if let Ok(header) = fields.and_then(TbcFields::header) {
                prop_assert!(header.frame_bytes() > 0 && header.margin < header.width);
            }
        }
    }
}
