use filmtc_model::Word;
use filmtc_model::rp201::vitc::{FoundLine, Line, compare_lines};
use filmtc_model::rp201::{Block, BlockKind, Field, System};

use crate::transfers::example;

fn block(kind: BlockKind, bytes: [u8; 8]) -> Block {
    Block { kind, word: Word(u64::from_le_bytes(bytes)) }
}

fn text(line: Line, bits: std::ops::Range<usize>) -> String {
    bits.map(|bit| if line.bit(bit) { '1' } else { '0' }).collect()
}

#[test]
fn the_three_crcs() {
    let (address, film) = ([4, 0, 3, 0, 2, 0, 1, 0], [0xC4, 3, 2, 0x91, 0x86, 0x79, 0x62, 0x54]);
    for (block, crc) in [
        (block(BlockKind::Video, address), "01100110"),
        (block(BlockKind::Production, address), "01101001"),
        (block(BlockKind::Video, film), "00111001"),
        (block(BlockKind::Film, film), "11000110"),
    ] {
        let line = Line::new(block);
        assert_eq!(text(line, 80..90), format!("10{crc}"));
        assert_eq!(line.block(), Some(block));
        assert!((0..90).all(|bit| Line(line.0 ^ (1 << bit)).block().is_none()));
    }
    assert_eq!(text(Line::new(block(BlockKind::Film, film)), 0..20), "10001000111011000000");
}

#[test]
fn the_digital_waveform() {
    // Bits 0 to 5 are 1 0 0 1 1 0.
    let line = Line::new(block(BlockKind::Video, [0x06, 0, 0, 0, 0, 0, 0, 0]));
    let luma: Vec<u16> = line.waveform(720).collect();
    let bytes = |from: usize, count| {
        luma[from..][..count].iter().map(|&level| level / 4).collect::<Vec<_>>()
    };
    assert_eq!(bytes(24, 5), [0x10, 0x2A, 0x68, 0xA6, 0xC0]);
    assert_eq!(bytes(32, 4), [0xC0, 0x94, 0x3C, 0x10]);
    assert_eq!(bytes(47, 4), [0x10, 0x3C, 0x94, 0xC0]);
    assert_eq!(luma[50..63], [0x300; 13]);
    assert!(luma[..25].iter().chain(&luma[703..]).all(|&level| level == 0x040));
}

#[test]
fn a_line_has_no_bits_above_89() {
    assert_eq!(text(Line(u128::MAX), 88..92), "1100");
}

#[test]
fn a_wider_row_is_interpolated_to_the_nearest_level() {
    let line = Line::new(block(BlockKind::Video, [0x06, 0, 0, 0, 0, 0, 0, 0]));
    // The first edge goes from 168 at sample 25 to 416 at sample 26, in steps of 82⅔.
    let luma: Vec<u16> = line.waveform(3 * 720).collect();
    assert_eq!(luma[3 * 25..=3 * 26], [168, 251, 333, 416]);
}

/// The lines of a frame: both blocks of both fields.
fn picture(frame: u64) -> Vec<FoundLine> {
    let lines = |field: u64| {
        let blocks = example().field(2 * frame + field);
        let both = blocks.on_lines(0).chain(blocks.on_lines(3));
        both.map(move |(line, block)| FoundLine::new(2 * usize::from(line) + field as usize, block))
    };
    let mut lines: Vec<_> = lines(0).chain(lines(1)).collect();
    lines.sort_by_key(|line| line.row);
    lines
}

#[test]
fn lines_get_their_fields_and_mixed_frames_are_not_suspect() {
    for frame in 0..5 {
        let mut lines = picture(frame);
        compare_lines(&mut lines, &[], System::Lines525);
        for line in lines {
            assert_eq!(
                (line.field, line.suspect),
                (Some(Field::from_flag(line.row % 2 == 1)), false)
            );
        }
    }
}

#[test]
fn a_wrong_line_with_a_good_crc_is_the_only_suspect() {
    for (count, previous) in [(12, Vec::new()), (6, picture(1))] {
        for wrong in 0..count {
            let mut lines = picture(2)[..count].to_vec();
            lines[wrong].block.word.0 ^= 1 << 16;
            compare_lines(&mut lines, &previous, System::Lines525);
            let suspects: Vec<_> =
                lines.iter().filter(|line| line.suspect).map(|line| line.row).collect();
            assert_eq!(suspects, [wrong]);
        }
    }
}

/// Whether each of `blocks` is suspect, when they lie on successive rows of a first picture.
fn suspects(blocks: &[Block]) -> Vec<bool> {
    let mut lines: Vec<_> = (0..).zip(blocks).map(|(row, &it)| FoundLine::new(row, it)).collect();
    compare_lines(&mut lines, &[], System::Lines525);
    lines.iter().map(|line| line.suspect).collect()
}

fn video(field: u64) -> Block {
    example().field(field).video.block(System::Lines525)
}

fn film(field: u64) -> Block {
    example().field(field).film.unwrap().block()
}

#[test]
fn only_the_film_may_move_on_and_only_between_the_fields() {
    // Fields 0 and 1 show film frame A, and fields 2 and 3 show B in the next video frame.
    assert_eq!(suspects(&[film(0), film(3)]), [false, false]);
    assert_eq!(suspects(&[film(0), film(2)]), [true, true]);
    assert_eq!(suspects(&[video(0), video(3)]), [true, true]);
}

#[test]
fn lines_of_no_known_field_may_be_one_frame_apart_either_way() {
    let first = example().field(0).production.unwrap();
    for frames in -2..=2_i64 {
        let blocks = [first.block(), first.advance(frames).block()];
        assert_eq!(suspects(&blocks), [frames.abs() > 1; 2], "{frames}");
    }
}

#[test]
fn lines_are_compared_across_the_twelve_that_a_frame_can_have_and_no_further() {
    for (count, compared) in [(12, true), (13, false)] {
        let mut blocks = vec![film(0); count];
        (blocks[0], blocks[count - 1]) = (video(0), video(20));
        let suspects = suspects(&blocks);
        assert_eq!([suspects[0], suspects[count - 1]], [compared; 2]);
    }
}
