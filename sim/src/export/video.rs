//! The stimuli of the exported cores that work on video. Their clock is always the stream's.

use filmtc_gateware::video::{AtcInserter, AtcReader, KeyCounter, VitcInserter, VitcReader};
use filmtc_gateware::{Core, Inputs};
use filmtc_model::cores::ConfigError;
use filmtc_model::cores::video::{CLOCK_HZ, Raster};
use filmtc_model::rp201::atc::{Origin, Packet};
use filmtc_model::rp201::vitc::{BLACK, Line, SAMPLES};
use filmtc_model::rp201::{Block, BlockKind};
use filmtc_model::{UserBits, Word};

use crate::Bench;

/// The time bits and user bits of 01:00:00:00, of KJ12 3456 7890+12, and of 14:30:00:00 with a
/// date.
const HALVES: [(u32, u32); 3] =
    [(0x0100_0000, 0x0000_0042), (0x4296_1234, 0x5678_900C), (0x1430_8000, 0x3592_00A1)];

fn blocks() -> [Block; 3] {
    BlockKind::ALL.map(|kind| {
        let (time_bits, user_bits) = HALVES[kind as usize];
        Block { kind, word: Word::from_halves(time_bits, UserBits(user_bits)) }
    })
}

/// The last two lines of a 625/50 frame and the first three of the next, which carry `lines`.
///
/// Chroma repeats luma, so that the words change seldom and the testbench stays short.
fn stream(lines: [Line; 3]) -> Vec<u16> {
    let mut words = Vec::new();
    for (number, line) in [Line(0); 2].into_iter().chain(lines).enumerate() {
        let reference =
            |eav| [0x3FF, 0, 0, u16::from(Raster::reference_code(number < 2, true, eav)) << 2];
        words.extend(reference(true));
        words.extend(vec![BLACK; (Raster::blanking_words(true) - Raster::REFERENCE_WORDS).into()]);
        words.extend(reference(false));
        words.extend(line.waveform(SAMPLES).flat_map(|luma| [luma; 2]));
    }
    words
}

fn playing<C: Core>(
    mut bench: Bench<C>,
    words: Vec<u16>,
    port: fn(&mut Inputs<C>) -> &mut u16,
) -> Bench<C> {
    bench.until(words.len() as u64 + 8);
    for (cycle, word) in (0..).zip(words) {
        bench.at(cycle, move |inputs| *port(inputs) = word);
    }
    bench
}

fn check_clock(clock_hz: u32) -> Result<(), ConfigError> {
    ConfigError::check("the video's clock in Hz", clock_hz.into(), CLOCK_HZ.into(), CLOCK_HZ.into())
}

/// Locks, and inserts the three lines.
pub(super) fn vitc_inserter(clock_hz: u32) -> Result<Bench<VitcInserter>, ConfigError> {
    check_clock(clock_hz)?;
    let mut bench = Bench::<VitcInserter>::new(());
    bench.at(0, |inputs| {
        (inputs.send, inputs.line) = (0b111, 1);
        inputs.set_blocks(HALVES);
    });
    Ok(playing(bench, stream([Line(0); 3]), |inputs| &mut inputs.video))
}

/// Locks, and inserts the three packets.
pub(super) fn atc_inserter(clock_hz: u32) -> Result<Bench<AtcInserter>, ConfigError> {
    check_clock(clock_hz)?;
    let mut bench = Bench::<AtcInserter>::new(());
    bench.at(0, |inputs| {
        (inputs.send, inputs.generated, inputs.line) = (0b111, 0b011, 1);
        inputs.set_blocks(HALVES);
    });
    Ok(playing(bench, stream([Line(0); 3]), |inputs| &mut inputs.video))
}

/// Locks, and reads the three lines.
pub(super) fn vitc_reader(clock_hz: u32) -> Result<Bench<VitcReader>, ConfigError> {
    check_clock(clock_hz)?;
    let words = stream(blocks().map(Line::new));
    Ok(playing(Bench::<VitcReader>::new(()), words, |inputs| &mut inputs.video))
}

/// The three packets, then one with bad parity.
pub(super) fn atc_reader(clock_hz: u32) -> Result<Bench<AtcReader>, ConfigError> {
    check_clock(clock_hz)?;
    let packets = blocks().map(|block| Packet::new(block, Origin::Local, 14).words());
    let mut damaged = packets[0];
    damaged[10] ^= 0x010;
    let words = [packets.as_flattened(), &damaged].concat();
    Ok(playing(Bench::<AtcReader>::new(()), words, |inputs| &mut inputs.video))
}

/// Two cycles of 2:3 pulldown, which cross into the next foot.
pub(super) fn key_counter(_: u32) -> Result<Bench<KeyCounter>, ConfigError> {
    let mut bench = Bench::<KeyCounter>::new(());
    bench.strobe(1, |inputs| &mut inputs.load);
    bench.at(1, |inputs| (inputs.start_time, inputs.start_user) = HALVES[1]);
    for field in 1..=20 {
        bench.strobe(4 * field, |inputs| &mut inputs.step);
    }
    bench.until(90);
    Ok(bench)
}
