//! The whole encoder, between a film, a video source and a host whose clocks all drift apart.

use filmtc_boards::{Board, Design, build};
use filmtc_gateware::video::Telecine;
use filmtc_model::cores::CycleModel;
use filmtc_model::cores::video::registers::{self, MAP};
use filmtc_model::cores::video::{self, TelecineConfig, TelecineInputs};
use filmtc_model::host::{Message, Settings};
use filmtc_model::rp135::Entry;
use filmtc_model::rp201::atc::{Origin, Packet};
use filmtc_model::rp201::vitc::Line;
use filmtc_model::rp201::{
    Block, BlockKind, Cadence, ProductionBlock, ProductionRate, ProductionUser, System, Transfer,
};
use filmtc_model::{CodeType, Counting, FlagLayout, GroupFlags, Word};
use filmtc_sim::{Bench, Bitstream, Engine, Error};

use crate::stream::{Stream, grey};
use crate::{common, on_every_engine, on_the_quick_engines, serial};

on_every_engine!(a_host_sets_up_a_transfer);
on_the_quick_engines!(a_word_with_a_wrong_bit_gives_no_production_block);

pub const KEY: &str = "KJ12 3456 7890+12";
/// The first frame of the film's own code: 14:30:00:00.
const FILM_START: i64 = 24 * 60 * (14 * 60 + 30);

/// Plays type C code with the date in it, a frame every `frame` cycles from cycle `start` on. The
/// `flipped` bits of each word are wrong.
pub fn play_film(bench: &mut Bench<Telecine>, start: f64, frame: f64, flipped: u64) {
    let (date, end) = (Entry::Date("2026-12-18".parse().unwrap()), bench.cycles());
    let bits = (FILM_START..).flat_map(|index| {
        let address = Counting::Frames24.address(index);
        let (user_bits, flags) = (date.user_bits(), GroupFlags::RP135.into());
        let Word(bits) = Word::new(address, user_bits, flags, FlagLayout::Film, CodeType::C);
        Word(bits ^ flipped).bits(CodeType::C)
    });
    let halves = (0_u32..).zip(bits.flat_map(|bit| [true, bit])).filter(|&(_, edge)| edge);
    let edges = halves.map(|(half, _)| (start + f64::from(half) * frame / 160.0) as u64);
    bench.toggle(edges.take_while(|&cycle| cycle < end), |inputs| &mut inputs.code);
}

fn production(film_frame: i64) -> ProductionBlock {
    let user = ProductionUser::DateAndCamera("2026-12-18".parse().unwrap(), 0);
    ProductionBlock::new(
        Counting::Frames24.address(FILM_START + film_frame),
        ProductionRate::Fps24,
        user,
    )
    .unwrap()
}

fn transfer(start: &str) -> Transfer {
    Transfer::new(System::Lines525, start.parse().unwrap()).unwrap().with_key(KEY.parse().unwrap())
}

pub fn settings(values: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::new(&MAP);
    values.iter().for_each(|(name, text)| settings.parse(name, text).unwrap());
    settings.settle().unwrap();
    settings
}

/// Puts a block into `stream` as both VITC and a packet.
fn stamp(stream: &mut Stream, field: i64, (line, block): (u8, Block)) {
    let place = stream.line(field, line.into());
    let origin = if block.kind == BlockKind::Production { Origin::Reader } else { Origin::Local };
    stream.put(place.blanking.start, &Packet::new(block, origin, line).words());
    stream.put(place.active.start, &grey(Line::new(block).waveform(720)));
}

/// A transfer that a host sets up and a cue starts in field 8.
struct CuedTransfer {
    stream: Stream,
    bench: Bench<Telecine>,
}

impl CuedTransfer {
    /// Fields stop at `last_line`, and the film runs faster to match. The word for the second
    /// film frame ends `phase` of a film frame into the first.
    fn new(fields: i64, last_line: u16, phase: f64) -> Self {
        Self::with_flipped_bits(fields, last_line, phase, 0)
    }

    fn with_flipped_bits(fields: i64, last_line: u16, phase: f64, flipped: u64) -> Self {
        let stream =
            Stream::new(System::Lines525, fields, last_line).with_pictures(&mut common::rng(12));
        let field_start = |field| stream.line(field, 4).blanking.start as f64;
        let mut bench = Bench::<Telecine>::new(TelecineConfig::default());
        stream.play(&mut bench, |inputs| &mut inputs.video);
        let frame = 1.25 * (field_start(2) - field_start(0)) * 1.000_3;
        play_film(&mut bench, field_start(8) + (phase - 3.0) * frame, frame, flipped);

        // The host's bits are 1% long, so its edges slide through the clock's.
        let mut line =
            serial::Line::new(&mut bench, 27.27, |inputs: &mut TelecineInputs| &mut inputs.rx);
        let values = [
            ("start", "10:00:00;00"),
            ("key", KEY),
            ("line", "7"),
            ("atc", "yes"),
            ("wait-for-cue", "yes"),
        ];
        for (number, value) in settings(&values).changes() {
            line.send(&mut bench, serial::write(number, value).bytes());
            line.hold(&mut bench, true, 150.0);
        }
        bench.toggle([field_start(7) as u64], |inputs| &mut inputs.cue);
        // Then it reads as many status words as there is time for.
        line.cycle = field_start(8);
        let end = stream.words.len() as f64 - 500.0 * line.period;
        for number in [34, 35, 33, 36, 32, 37] {
            if line.cycle < end {
                line.ask(&mut bench, serial::read(number));
            }
        }
        Self { stream, bench }
    }

    /// Checks every word of the stream. Film frames that `has_word` names have a production block.
    fn check(&self, engine: &Engine, has_word: impl Fn(i64) -> bool) -> Result<(), Error> {
        let trace = self.bench.check(engine)?;
        let (mut expected, transfer) =
            (self.stream.clone(), transfer("10:00:00;00").with_production(production(1)));
        for field in 8..=self.stream.lines.last().unwrap().field {
            let film_frame = Cadence::usual(System::Lines525).film_frame(field - 8);
            let blocks = transfer
                .field(field as u64 - 8)
                .on_lines(7)
                .take(2 + usize::from(has_word(film_frame)));
            blocks.for_each(|block| stamp(&mut expected, field, block));
        }
        assert_eq!(video::Telecine::LATENCY, 11);
        self.stream.seen(&trace, 11, |outputs| outputs.video_out).assert_is(&expected);
        let heard = serial::heard(&trace.edges(|outputs| outputs.tx), 27);
        assert!(
            heard.contains(&serial::value(registers::VIDEO_ADDRESS.number, 0x1000_0040)),
            "{heard:?}"
        );
        assert!(heard.iter().any(|message| matches!(message, Message::Report(_))));
        Ok(())
    }
}

pub fn a_host_sets_up_a_transfer(engine: &Engine) -> Result<(), Error> {
    CuedTransfer::new(11, 9, 0.3).check(engine, |frame| frame > 0)
}

#[test]
fn an_8_bit_source_can_leave_the_two_lowest_pins_open() {
    for board in [Board::AlchitryCu, Board::AlchitryCuV2] {
        let design = Design::telecine(board, TelecineConfig::default().settings()).unwrap();
        let pulled = design.pins.iter().filter(|pin| pin.pull_up && pin.port.starts_with("video"));
        assert!(pulled.map(|pin| &pin.port).eq(["video[0]", "video[1]"]), "{board}");
    }

    // The end of a 625/50 frame and the first 20 lines of the next, as those pins then show it.
    let code = |f, h| [0x3FF, 0, 0, u16::from(video::Raster::reference_code(f, true, h)) << 2];
    let line = |f| [&code(f, true)[..], &[64; 280], &code(f, false), &[64; 1440]].concat();
    let stream = [line(true), line(false).repeat(20)].concat();
    let config = TelecineConfig::new(&settings(&[("start", "10:00:00:07")])).unwrap();
    let (mut model, mut reader) = (video::Telecine::new(&config), video::VitcReader::new(&()));
    let (mut inputs, mut stamped) = (TelecineInputs::default(), video::StreamInputs::default());
    let read = (0..).zip(stream).find_map(|(cycle, word)| {
        inputs.video = word | 0b11;
        stamped.video = model.step(cycle, &inputs).video_out;
        Some(reader.step(cycle, &stamped)).filter(|outputs| outputs.valid)
    });
    assert_eq!(read.map(|read| read.time_bits), Some(0x1000_0007));
}

mod slow {
    use super::*;

    #[test]
    #[ignore = "needs the iCE40 tools and Verilator"]
    fn the_bitstream_meets_timing_and_does_the_same() {
        let design =
            Design::telecine(Board::AlchitryCu, TelecineConfig::default().settings()).unwrap();
        let built = build(&design, [1]).unwrap_or_else(|error| panic!("{error}"));
        println!("{}", built.report);
        let engine = Engine::Bitstream(Bitstream::unpack(&built.bitstream, &built.design).unwrap());
        a_host_sets_up_a_transfer(&engine).unwrap_or_else(|error| panic!("{error}"));
    }
}

pub fn a_word_with_a_wrong_bit_gives_no_production_block(engine: &Engine) -> Result<(), Error> {
    // Bit 32 is the lowest of the minutes.
    CuedTransfer::with_flipped_bits(11, 9, 0.3, 1 << 32).check(engine, |_| false)
}

#[test]
#[ignore = "needs Verilator"]
fn whole_fields_and_film_at_its_real_speed() {
    let cued = CuedTransfer::new(16, 266, 0.5);
    cued.check(&Engine::Verilog, |frame| frame > 0).unwrap_or_else(|error| panic!("{error}"));
}
