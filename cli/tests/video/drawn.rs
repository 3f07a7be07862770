//! Videos with plain VITC, drawn from ST 12-1 without the product's help.

/// The bits of the word that mark field 2.
pub const MARK_525: u32 = 27;
pub const MARK_625: u32 = 59;

/// The address of frame number `frame` from midnight, at `count` frames a second.
pub fn address(frame: u64, count: u64) -> String {
    let second = frame / count;
    format!("{:02}:{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60, frame % count)
}

/// The word for that frame, with the bit `mark` set in field 2.
pub fn word(frame: u64, count: u64, field: u64, mark: u32) -> u64 {
    let digits = address(frame, count).into_bytes().into_iter().filter(u8::is_ascii_digit);
    digits.fold(0, |word, digit| word << 8 | u64::from(digit - b'0')) | field << mark
}

/// The 90 bits of a line.
pub fn bits(word: u64) -> Vec<bool> {
    let group = |byte: u8| (0..10).map(move |bit| (u16::from(byte) << 2 | 1) >> bit & 1 == 1);
    let mut bits: Vec<_> =
        word.to_le_bytes().into_iter().flat_map(group).chain([true, false]).collect();
    for bit in 82..90 {
        bits.push((bit % 8..bit).step_by(8).fold(false, |sum, earlier| sum ^ bits[earlier]));
    }
    bits
}

/// A grey Y4M file, 384 wide, in which `lines` gives the rows and words of each picture.
pub fn video(
    height: usize,
    rate: &str,
    pictures: u64,
    lines: impl Fn(u64) -> Vec<(usize, u64)>,
) -> Vec<u8> {
    let mut file = format!("YUV4MPEG2 W384 H{height} F{rate} Cmono\n").into_bytes();
    for number in 0..pictures {
        let mut picture = vec![16; 384 * height];
        for (row, word) in lines(number) {
            for (samples, bit) in picture[384 * row + 12..].chunks_mut(4).zip(bits(word)) {
                samples.fill(if bit { 192 } else { 16 });
            }
        }
        file.extend(b"FRAME\n");
        file.extend(picture);
    }
    file
}
