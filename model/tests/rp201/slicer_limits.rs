//! Where the slicer stops trusting a line, on rows whose every bit has a chosen level.

use filmtc_model::Word;
use filmtc_model::rp201::vitc::{Line, Slicer};
use filmtc_model::rp201::{Block, BlockKind};

/// Each column of the CRC has ones and zeros: the bytes are all ones and all zeros by turns.
const BLOCK: Block = Block { kind: BlockKind::Video, word: Word(0x00FF_00FF_00FF_00FF) };
/// The bits of black on each side of the line.
const MARGIN: usize = 4;

/// The levels of a row, one for each bit's time.
#[derive(Clone)]
struct Row(Vec<u16>);

impl Row {
    fn new(low: u16, high: u16) -> Self {
        let is_one = |at| at >= MARGIN && Line::new(BLOCK).bit(at - MARGIN);
        Self((0..90 + 2 * MARGIN).map(|at| if is_one(at) { high } else { low }).collect())
    }

    /// From 100 to 900, with the bits 30 too high and 30 too low by turns.
    fn noisy() -> Self {
        let row = Self::new(70, 870).0.into_iter().zip([0, 60].into_iter().cycle());
        Self(row.map(|(level, noise)| level + noise).collect())
    }

    fn with(mut self, bit: isize, level: u16) -> Self {
        self.0[MARGIN.strict_add_signed(bit)] = level;
        self
    }

    /// Puts `bits` only `margin` to their own side of 500.
    fn weakened(self, bits: &[usize], margin: u16) -> Self {
        let level = |bit| if Line::new(BLOCK).bit(bit) { 500 + margin } else { 500 - margin };
        bits.iter().fold(self, |row, &bit| row.with(bit as isize, level(bit)))
    }

    fn ending_before(mut self, bit: usize) -> Self {
        self.0.truncate(MARGIN + bit);
        self
    }

    fn samples(&self, per_bit: usize) -> impl Iterator<Item = u16> {
        self.0.iter().flat_map(move |&level| std::iter::repeat_n(level, per_bit))
    }

    fn is_read(&self) -> bool {
        is_read(self.samples(2))
    }

    /// The log of how much likelier `bits` are as they were sent than all the other way, if the
    /// noise is Gaussian and as strong as on the noisier level.
    fn log_odds(&self, bits: &[usize]) -> f64 {
        let (line, level) = (Line::new(BLOCK), |bit: usize| f64::from(self.0[MARGIN + bit]));
        let [dark, bright] = [false, true].map(|value| {
            let all = 2..Line::BITS.min(self.0.len() - MARGIN);
            let side: Vec<f64> = all.filter(|&bit| line.bit(bit) == value).map(level).collect();
            let mean = side.iter().sum::<f64>() / side.len() as f64;
            (mean, side.iter().map(|level| (level - mean).powi(2)).sum::<f64>() / side.len() as f64)
        });
        let squares = |&bit: &usize| {
            let [sent, other] = if line.bit(bit) { [bright, dark] } else { [dark, bright] };
            (level(bit) - other.0).powi(2) - (level(bit) - sent.0).powi(2)
        };
        bits.iter().map(squares).sum::<f64>() / (2.0 * dark.1.max(bright.1))
    }
}

fn is_read(samples: impl Iterator<Item = u16>) -> bool {
    Slicer::new().read(samples).inspect(|&block| assert_eq!(block, BLOCK)).is_some()
}

/// Weakens `bits` by degrees, and checks that the row is read just while their log odds exceed `least`.
#[track_caller]
fn assert_read_down_to(least: f64, row: &Row, bits: &[usize]) {
    let mut seen = [false; 2];
    for margin in (16..200).step_by(2) {
        let row = row.clone().weakened(bits, margin);
        let odds = row.log_odds(bits);
        if (odds - least).abs() > 0.05 {
            assert_eq!(row.is_read(), odds > least, "bits {bits:?} with log odds of {odds}");
            seen[usize::from(odds > least)] = true;
        }
    }
    assert_eq!(seen, [true; 2], "bits {bits:?} never cross the limit");
}

#[test]
fn two_bits_that_the_crc_would_miss_need_odds_of_160_000_to_1() {
    for pair in [[5, 45], [16, 56]] {
        assert_read_down_to(160_000_f64.ln(), &Row::noisy(), &pair);
    }
}

#[test]
fn weak_bits_are_accepted_where_the_crc_or_the_sync_pairs_check_them() {
    assert!(!Row::noisy().weakened(&[28, 44], 20).is_read());
    assert!(Row::noisy().weakened(&[28, 45], 20).is_read());
    // Bit 20 is in the same column, but is known to be a one.
    assert!(Row::noisy().weakened(&[28, 20], 20).is_read());
}

#[test]
fn a_bit_whose_crc_bit_is_cut_off_must_be_twice_as_sure() {
    assert_read_down_to(2.0 * 160_000_f64.ln(), &Row::noisy().ending_before(89), &[25]);
}

#[test]
fn two_crc_bits_may_be_cut_off_but_not_three() {
    let cut = |bits: usize| Row::new(100, 900).ending_before(90 - bits).is_read();
    assert_eq!([0, 1, 2, 3].map(cut), [true, true, true, false]);
}

#[test]
fn a_sliver_of_a_bit_at_the_end_of_the_row_is_ignored() {
    let row = Row::new(100, 900).ending_before(88);
    for sliver in [100, 900] {
        assert!(is_read(row.samples(8).chain([sliver; 2])));
    }
}

#[test]
fn a_line_opens_with_its_sync_pair_and_has_black_on_both_sides() {
    for (bit, level) in [(-2, 900), (-1, 900), (0, 100), (1, 900), (90, 900), (91, 900)] {
        assert!(!Row::new(100, 900).with(bit, level).is_read(), "bit {bit}");
    }
    assert!(Row::new(100, 900).with(-3, 900).with(92, 900).is_read());
}

#[test]
fn a_line_needs_an_eighth_of_the_nominal_swing() {
    let least = (0x300 - 0x40) / 8;
    let read = |swing: u16| Row::new(200, 200 + swing).is_read();
    assert_eq!([0, least - 1, least].map(read), [false, false, true]);
}

#[test]
fn the_widest_row_that_is_not_smoothed_is_read() {
    assert!(is_read(Row::new(100, 900).samples(3).take(287)));
}

#[test]
fn a_row_needs_two_samples_for_each_of_the_90_bits() {
    let levels = Row::new(100, 900).0;
    let read = |width: usize| Slicer::new().read((0..width).map(|at| levels[at * 98 / width]));
    assert_eq!((Slicer::NARROWEST, read(179), read(196)), (180, None, Some(BLOCK)));
}
