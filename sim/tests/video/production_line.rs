//! The production line of the whole encoder, against the [oracle](crate::gate).

use std::iter::once;

use filmtc_gateware::video::Telecine;
use filmtc_model::cores::video::{self, TelecineConfig};
use filmtc_model::rp201::BlockKind;
use filmtc_model::rp201::atc::{FLAG, Packet};
use filmtc_model::{Address, CodeType};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::gate::{self, Film, PULLDOWNS, Pulldown};
use crate::stream::Stream;
use crate::telecine::settings;
use crate::{common, on_the_quick_engines};

on_the_quick_engines!(
    a_word_in_the_last_tenth_goes_to_its_own_frame,
    words_that_wander_over_a_frameline_keep_their_frames,
    words_that_begin_at_a_frameline_go_to_none,
    words_that_wander_too_far_go_to_none,
    the_phase_may_change_at_a_cut,
    a_missed_field_moves_no_word,
);

/// The field of the stream in which the cue starts the transfer.
const CUED: i64 = 4;
/// The line of the production block, and the last of the benches' short fields.
const LINE: u16 = 9;
/// The most by which a word ends early or late in the sweep, in frames.
const JITTER: f64 = 0.005;
/// How near to a frameline the manual says that a first word may not end, in frames.
const DOUBTFUL: f64 = 0.02;

pub fn config(Pulldown { name, .. }: Pulldown) -> TelecineConfig {
    let values = [("pulldown", name), ("line", "7"), ("atc", "yes"), ("wait-for-cue", "yes")];
    TelecineConfig::new(&settings(&values)).unwrap()
}

/// Film whose words end at each of `phases` in turn, from the first that the transfer can see.
fn film(pulldown: Pulldown, code_type: CodeType, phases: impl IntoIterator<Item = f64>) -> Film {
    let phases = Vec::from_iter(phases);
    let before = vec![phases[0]; (pulldown.picture(0) + 2 - Film::FIRST) as usize];
    Film { pulldown, code_type, phases: [before, phases].concat() }
}

/// `count` phases that go evenly from `from` to `to`.
fn ramp(from: f64, to: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |step| from + (to - from) * f64::from(step) / f64::from(count - 1))
}

/// One field of a transfer.
#[derive(Debug)]
struct Field {
    picture: i64,
    carried: Option<Address>,
    /// The picture's word ended in the transfer, and could be read before this field began.
    in_time: bool,
}

/// The fields of a transfer.
#[derive(Debug)]
struct Transfer(Vec<Field>);

impl Transfer {
    /// Runs `film` through the encoder, in short fields.
    fn new(engine: &Engine, film: &Film) -> Result<Self, Error> {
        Self::in_fields(engine, film, LINE, &[])
    }

    /// Fields stop at `last_line`, and the film runs faster to match. The `missed` ones have a
    /// damaged start.
    fn in_fields(
        engine: &Engine,
        film: &Film,
        last_line: u16,
        missed: &[i64],
    ) -> Result<Self, Error> {
        let last_picture = Film::FIRST + film.phases.len() as i64 - 2;
        let fields = (0..).take_while(|&field| film.pulldown.picture(field) <= last_picture);
        let fields = Vec::from_iter(fields);
        let mut stream = Stream::new(film.pulldown.system, CUED + fields.len() as i64, last_line);
        let starts = stream.lines.chunk_by(|a, b| a.field == b.field).skip(1);
        let starts = Vec::from_iter(starts.map(|lines| lines[0].blanking.start - 4));
        let start = |field: i64| starts[(CUED + field) as usize];
        missed.iter().for_each(|&field| stream.words[start(field) + 3] ^= 4);
        let field_cycles = (start(2) - start(0)) as f64 / 2.0;
        let cycle = |time: f64| start(0) as f64 + time * field_cycles;

        let mut bench = Bench::<Telecine>::new(config(film.pulldown));
        stream.play(&mut bench, |inputs| &mut inputs.video);
        let edges = film.edges().map(cycle).filter(|&at| at > 0.0).map(|at| at as u64);
        let end = bench.cycles();
        bench.toggle(edges.take_while(|&at| at < end), |inputs| &mut inputs.code);
        bench.toggle([start(-1) as u64], |inputs| &mut inputs.cue);
        let trace = bench.check(engine)?;
        let seen = stream.seen(&trace, video::Telecine::LATENCY, |outputs| outputs.video_out);

        let fields = fields.into_iter().filter(|field| !missed.contains(field)).map(|field| {
            let words = &seen.words[seen.line(CUED + field, LINE).blanking];
            let packet = words.strip_prefix(&FLAG).map(|words| Packet::from_words(words).unwrap());
            assert!(packet.is_none_or(|packet| packet.kind() == Some(BlockKind::Production)));
            let picture = film.pulldown.picture(field);
            // The reader takes up to 7 bits, which are under a quarter of a field, and 700 cycles.
            let (ended, read) = (film.word_end(picture), film.word_end(picture) + 0.25);
            Field {
                picture,
                carried: packet.map(|packet| packet.word.address().unwrap()),
                in_time: ended > 0.25 && cycle(read) + 700.0 < start(field) as f64,
            }
        });
        Ok(Self(fields.collect()))
    }

    /// The fields that carry the address of another picture than they show.
    fn wrong(&self) -> impl Iterator<Item = &Field> {
        let wrong =
            |field: &&Field| field.carried.is_some_and(|a| a != gate::address(field.picture));
        self.0.iter().filter(wrong)
    }

    /// The fields that carry nothing though they could.
    fn lost(&self) -> impl Iterator<Item = &Field> {
        self.0.iter().filter(|field| field.in_time && field.carried.is_none())
    }

    #[track_caller]
    fn assert_whole(&self) {
        assert!(self.0.iter().any(|field| field.in_time));
        assert_eq!((self.wrong().count(), self.lost().count()), (0, 0), "{self:#?}");
    }
}

/// Sweeps the phase at which the words end through a frame in `steps`, with each pulldown and each
/// type. The words jitter, and drift towards the nearer frameline and over it.
fn sweep(engine: &Engine, steps: u32) -> Result<(), Error> {
    let mut rng = common::rng(13);
    let (mut fields, mut carried, mut wrong, mut lost) = (0, 0, Vec::new(), Vec::new());
    let kinds = PULLDOWNS.into_iter().flat_map(|at| [(at, CodeType::B), (at, CodeType::C)]);
    for (kind, (pulldown, code_type)) in (0..).zip(kinds) {
        for step in 0..steps {
            // Each of the 14 kinds has phases of its own, between those of the others.
            let phase = (f64::from(step) + f64::from(kind) / 14.0) / f64::from(steps);
            let phases = ramp(phase, phase + 0.05_f64.copysign(phase - 0.5), 7);
            let phases = phases.map(|phase| phase + rng.gen_range(-JITTER..JITTER));
            let transfer = Transfer::new(engine, &film(pulldown, code_type, phases))?;
            let name = format!("{}, {code_type:?}, {phase:.4}", pulldown.name);
            let clear = phase.min(1.0 - phase) > DOUBTFUL + JITTER;
            fields += transfer.0.len();
            carried += transfer.0.iter().filter(|field| field.carried.is_some()).count();
            wrong.extend(transfer.wrong().map(|_| name.clone()));
            lost.extend(transfer.lost().filter(|_| clear).map(|_| name.clone()));
        }
    }
    println!("{fields} fields: {carried} carry a word, {} wrong, {} lost", wrong.len(), lost.len());
    wrong.dedup();
    lost.dedup();
    assert!(wrong.is_empty() && lost.is_empty(), "wrong in {wrong:?}\nlost in {lost:?}");
    Ok(())
}

#[test]
fn the_film_may_run_at_any_phase() -> Result<(), Error> {
    sweep(&Engine::Model, 12)
}

mod slow {
    use super::*;

    #[test]
    #[ignore = "takes some minutes"]
    fn the_film_may_run_at_any_of_1400_phases() -> Result<(), Error> {
        sweep(&Engine::Model, 100)
    }

    #[test]
    #[ignore = "needs Verilator"]
    fn the_verilog_does_the_same() -> Result<(), Error> {
        sweep(&Engine::Verilog, 12)
    }

    #[test]
    #[ignore = "needs Verilator"]
    fn whole_fields_and_words_that_cross_a_frameline() -> Result<(), Error> {
        for (pulldown, code_type) in [(PULLDOWNS[2], CodeType::C), (PULLDOWNS[6], CodeType::B)] {
            let film = film(pulldown, code_type, ramp(0.975, 1.025, 5));
            Transfer::in_fields(&Engine::Verilog, &film, u16::MAX - 1, &[])?.assert_whole();
        }
        Ok(())
    }
}

/// A transfer with 2:3 pulldown from an A frame.
fn from_a(
    engine: &Engine,
    code_type: CodeType,
    phases: impl IntoIterator<Item = f64>,
) -> Result<Transfer, Error> {
    Transfer::new(engine, &film(PULLDOWNS[0], code_type, phases))
}

pub fn a_word_in_the_last_tenth_goes_to_its_own_frame(engine: &Engine) -> Result<(), Error> {
    for code_type in [CodeType::B, CodeType::C] {
        let transfer = from_a(engine, code_type, [0.975; 6])?;
        transfer.assert_whole();
        // It is too late for a picture's first field, but never for its last.
        for fields in transfer.0.chunk_by(|a, b| a.picture == b.picture).skip(1) {
            assert!(fields[fields.len() - 1].carried.is_some(), "{fields:?}");
        }
    }
    Ok(())
}

pub fn words_that_wander_over_a_frameline_keep_their_frames(engine: &Engine) -> Result<(), Error> {
    for (code_type, from, to) in [(CodeType::B, 0.025, -0.11), (CodeType::C, 0.975, 1.11)] {
        let there_and_back = ramp(from, to, 4).chain([to; 3]).chain(ramp(to, from, 4));
        // Once back, they may leave the frameline's neighbourhood.
        let phases = there_and_back.chain(ramp(from, 2.5 * from - 1.5 * to, 4));
        from_a(engine, code_type, phases)?.assert_whole();
    }
    Ok(())
}

pub fn words_that_begin_at_a_frameline_go_to_none(engine: &Engine) -> Result<(), Error> {
    for (code_type, from, to) in [(CodeType::B, 0.99, 1.2), (CodeType::C, 0.01, -0.2)] {
        let transfer = from_a(engine, code_type, ramp(from, to, 7))?;
        assert!(transfer.0.iter().all(|field| field.carried.is_none()), "{transfer:#?}");
    }
    Ok(())
}

pub fn words_that_wander_too_far_go_to_none(engine: &Engine) -> Result<(), Error> {
    for (from, to) in [(0.9, 1.4), (0.1, -0.4)] {
        // The fifth word is 0.1 over the frameline, and the sixth 0.15.
        let transfer = from_a(engine, CodeType::C, ramp(from, to, 11))?;
        assert_eq!(transfer.wrong().count(), 0, "{transfer:#?}");
        let carried = transfer.0.iter().filter(|field| field.carried.is_some());
        assert_eq!(carried.map(|field| field.picture).max(), Some(6));
    }
    Ok(())
}

/// Another camera may have put its words elsewhere on the frame.
pub fn the_phase_may_change_at_a_cut(engine: &Engine) -> Result<(), Error> {
    let phases = [0.1, 0.5, 0.9, 0.5, 0.1].into_iter().flat_map(|phase| [phase; 2]);
    let transfer = from_a(engine, CodeType::B, once(0.1).chain(phases))?;
    assert_eq!(transfer.wrong().count(), 0, "{transfer:#?}");
    // The word that spans each cut changes speed, and may be unreadable.
    assert!(transfer.lost().all(|field| field.picture % 2 == 1), "{transfer:#?}");
    Ok(())
}

pub fn a_missed_field_moves_no_word(engine: &Engine) -> Result<(), Error> {
    for phase in [0.03, 0.97] {
        let film = film(PULLDOWNS[0], CodeType::C, [phase; 10]);
        Transfer::in_fields(engine, &film, LINE, &[4, 11, 14, 17])?.assert_whole();
    }
    Ok(())
}
