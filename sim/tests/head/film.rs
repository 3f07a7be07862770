//! The whole head against simulated film.

use filmtc_model::cores::head::{CountMode, MotionTable, PulseSource, Stroke};
use filmtc_model::cores::{EdgeReader, ReaderConfig};
use filmtc_model::rp135::Entry;
use filmtc_model::{CodeType, Counting, GroupFlags, Rate, Reel};
use filmtc_sim::Engine;
use filmtc_sim::film::{
    Claw, Fault, Footage, Line, Movement, Shot, ShotError, Speed, Tach, Wobble,
};

use rand::Rng;

use crate::common::rng;
use CodeType::{B, C};

pub fn claw() -> Movement {
    Movement::Claw(Claw::default())
}

/// Each type on the transport that it is meant for, with each source.
pub fn every_shot() -> impl Iterator<Item = Shot> {
    PulseSource::ALL.iter().flat_map(|&source| {
        [Shot::new(claw(), source, B), Shot::new(Movement::Continuous, source, C)]
    })
}

/// The same, without the crystal, which cannot follow a change of speed.
fn sensed_shots() -> impl Iterator<Item = Shot> {
    every_shot().filter(|shot| shot.source != PulseSource::Crystal)
}

fn name(shot: &Shot) -> String {
    format!("type {} from {:?} {:?}", shot.code_type, shot.source, shot.sensors.tach)
}

fn shoot(shot: &Shot) -> Footage {
    shot.shoot(&Engine::Model, |_| {}).unwrap()
}

/// The pictures that have a word, each checked to be the word of that picture.
#[track_caller]
fn pictures(shot: &Shot, footage: &Footage) -> Vec<i64> {
    let counting = Counting::starting_at(shot.start, shot.rate).unwrap();
    let words = footage.track.words(shot.code_type);
    for word in &words {
        let expected = counting.offset(shot.start, word.frame());
        assert_eq!(word.word.address(), expected, "{}, picture {}", name(shot), word.frame());
        assert!(word.word.phase_holds(shot.code_type));
    }
    // Nor may the remains of a spoiled word read as a wrong one.
    const CYCLES: f64 = (1 << 20) as f64;
    let mut reader = EdgeReader::new(&ReaderConfig::new(24 << 20).unwrap());
    for edge in &footage.track.edges {
        if let Some(reading) = reader.edge(((edge + 200.0) * CYCLES) as u64)
            && let Ok(address) = reading.word.address()
        {
            let picture = (reading.start as f64 / CYCLES - 200.0).round() as i64;
            assert_eq!(Ok(address), counting.offset(shot.start, picture), "{}", name(shot));
        }
    }
    let range = 0..i64::from(shot.frames);
    words.iter().map(|word| word.frame()).filter(|frame| range.contains(frame)).collect()
}

/// Checks that every picture has its word within `error` frames of its place, that RP 136 is kept,
/// and that nothing is fogged.
#[track_caller]
fn assert_complete(shot: &Shot, error: f64) -> Footage {
    let mut footage = shoot(shot);
    footage.track.trim(shot.frames);
    let report = footage.track.judge(shot.rate);
    assert!(
        report.passes() && report.words() == u64::from(shot.frames),
        "{}: {report}",
        name(shot)
    );
    let all: Vec<i64> = (0..shot.frames.into()).collect();
    assert_eq!(pictures(shot, &footage), all, "{}", name(shot));
    let words = footage.track.words(shot.code_type);
    let worst =
        words.iter().filter(|word| word.frame() >= 0).map(|word| word.error).fold(0.0, f64::max);
    assert!(worst < error, "{}: an edge is {worst} frames out", name(shot));
    assert_eq!((footage.track.fog, footage.takes, footage.clipped), (0.0, 1, 0), "{}", name(shot));
    footage
}

/// A tick, in frames.
const TICK: f64 = 1.0 / 1280.0;

#[test]
fn every_source_writes_every_word_in_its_place() {
    for mut shot in every_shot() {
        (shot.start, shot.rate) = ("23:59:59;20".parse().unwrap(), Rate::Fps29_97);
        shot.sync_speed = true;
        shot.roll(Rate::Fps29_97.fps(), 0.0, 0.0);
        assert_complete(&shot, TICK);
    }
}

#[test]
fn any_number_of_tach_pulses_is_interpolated() {
    for pulses in [1, 2, 7, 63, 64, 128, 254] {
        for mut shot in every_shot().filter(|shot| shot.source.is_tach()) {
            shot.sensors.tach.as_mut().unwrap().pulses = pulses;
            shot.frames = 4;
            assert_complete(&shot, 1.5 * TICK);
        }
    }
}

#[test]
fn a_tach_on_the_film_needs_no_table() {
    for (curve, quadrature) in [(0.0, true), (1.0, false)] {
        let mut movement = Claw::default();
        (movement.curve, movement.shutter, movement.delay) = (curve, 172.8, 10.0);
        let source = if quadrature { PulseSource::Quadrature } else { PulseSource::TachDirection };
        let mut shot = Shot::new(Movement::Claw(movement), source, B);
        let mut tach = Tach::new(254, quadrature);
        tach.on_film = true;
        (shot.sensors.tach, shot.frames) = (Some(tach), 8);
        assert_complete(&shot, 1.5 * TICK);
    }
}

#[test]
fn a_table_is_what_paces_a_claw() {
    let mut movement = Claw::default();
    (movement.curve, movement.shutter, movement.delay) = (1.0, 200.0, 250.0);
    let mut shot = Shot::new(Movement::Claw(movement), PulseSource::FramePulse, B);
    shot.frames = 6;
    assert!(shoot(&shot).track.words(B).is_empty(), "the harmonic table fits a cycloid");

    let mut stroke = Stroke::default();
    (stroke.degrees, stroke.delay) = (160.0, 250.0);
    shot.table = Some(MotionTable::from_curve(stroke, |part| movement.travel(part)).unwrap());
    assert_complete(&shot, TICK);
}

#[test]
fn each_address_lands_beside_its_picture_at_any_distance() {
    for distance in [-127.5, -1.0, -0.4, 0.03, 0.99, 3.6, 127.9] {
        for mut shot in every_shot().filter(|shot| shot.source != PulseSource::TachDirection) {
            let far = f64::abs(distance) > 10.0;
            if !far || (shot.source, shot.code_type) == (PulseSource::FramePulse, C) {
                (shot.distance, shot.frames) = (distance, 3);
                shot.roll(24.0, 0.0, 0.0);
                let footage = shoot(&shot);
                assert_eq!(pictures(&shot, &footage), [0, 1, 2], "{} at {distance}", name(&shot));
                assert!(
                    footage.track.words(shot.code_type).iter().all(|word| word.error < 2.0 * TICK)
                );
            }
        }
    }
}

#[test]
fn any_speed_from_1_to_150_fps_gets_the_same_exposure() {
    for (fps, clock_hz) in [(1.0, 100_000_000), (6.0, 12_000_000), (150.0, 12_000_000)] {
        for mut shot in sensed_shots().filter(|shot| shot.source != PulseSource::TachDirection) {
            (shot.clock_hz, shot.frames, shot.exposure) = (clock_hz, 3, Some(1e-6));
            shot.roll(fps, 0.0, 0.0);
            let (least, most) = assert_complete(&shot, 3.0 * TICK).track.exposure.unwrap();
            assert!(least > 0.9 && most < 1.1, "{} at {fps}: {least} to {most}", name(&shot));
        }
    }
}

#[test]
fn a_slow_ramp_keeps_every_word_and_an_even_exposure() {
    let mut shot = Shot::new(Movement::Continuous, PulseSource::Quadrature, C);
    shot.transport.speed = Speed::steady(12.0).hold(1.0).ramp(3.0, 96.0);
    shot.frames = 160;
    let (least, most) = assert_complete(&shot, 5.0 * TICK).track.exposure.unwrap();
    assert!(least > 0.95 && most < 1.05, "{least} to {most}");
}

#[test]
fn too_long_an_exposure_is_reported() {
    let mut shot = Shot::new(claw(), PulseSource::FramePulse, B);
    (shot.exposure, shot.frames) = (Some(15e-6), 1);
    assert!(shoot(&shot).clipped > 0);
}

#[test]
fn flutter_jitter_and_bounce_cost_no_word() {
    for mut shot in sensed_shots() {
        shot.transport.wow = Wobble::new(0.002, 1.3);
        shot.transport.flutter = Wobble::new(0.002, 17.0);
        (shot.sensors.jitter, shot.sensors.bounce) = (2e-6, 200e-6);
        assert_complete(&shot, 0.0125);
    }
}

#[test]
fn run_up_and_run_down_give_right_words_or_none() {
    for (run_up, run_down) in [(0.2, 0.1), (1.5, 1.0)] {
        for mut shot in sensed_shots() {
            let ramps = (12.0 * (run_up + run_down)) as u32;
            shot.frames = ramps + 12;
            shot.roll(24.0, run_up, run_down);
            let footage = shoot(&shot);
            let pictures = pictures(&shot, &footage);
            let at_speed = (12.0 * run_up) as i64;
            assert!((at_speed + 7..at_speed + 11).all(|picture| pictures.contains(&picture)));
            assert_eq!(footage.takes, 1, "{} over {run_up} s", name(&shot));
        }
    }
}

#[test]
fn a_take_at_sync_speed_waits_for_it() {
    let mut shot = Shot::new(Movement::Continuous, PulseSource::Quadrature, C);
    shot.frames = 32;
    shot.roll(24.0, 2.0, 0.0);
    let eager = pictures(&shot, &shoot(&shot))[0];
    shot.sync_speed = true;
    let patient = pictures(&shot, &shoot(&shot))[0];
    // The run-up takes 24 frames.
    assert!(eager < 8 && (24..28).contains(&patient), "{eager} and {patient}");
    shot.roll(25.0, 0.0, 0.0);
    assert_eq!(shoot(&shot).takes, 0);
}

#[test]
fn a_missed_or_doubled_pulse_costs_a_few_words_and_moves_none() {
    let mut rng = rng(30);
    for mut shot in sensed_shots() {
        shot.frames = 10;
        let lines: &[Line] = match shot.source {
            PulseSource::FramePulse => &[Line::Frame],
            PulseSource::Quadrature => &[Line::Frame, Line::A, Line::B],
            _ => &[Line::Frame, Line::A],
        };
        for &line in lines {
            let time = rng.gen_range(10.0..11.0) / 24.0;
            for fault in [Fault::Missed(line, time), Fault::Spike(line, time)] {
                shot.sensors.faults = vec![fault];
                let footage = shoot(&shot);
                let pictures = pictures(&shot, &footage);
                let what = format!("{} with {fault:?}: {pictures:?}", name(&shot));
                assert!(pictures.len() >= 5 && pictures.ends_with(&[8, 9]), "{what}");
                assert_eq!(footage.takes, 1, "{what}");
                let last = *footage.track.words(shot.code_type).last().unwrap();
                assert!(last.error < 2.0 * TICK, "{what}");
            }
        }
    }
}

#[test]
fn an_index_puts_a_wrong_tach_count_right() {
    let mut shot = Shot::new(Movement::Continuous, PulseSource::TachDirection, C);
    // Four pulses in a row are too many to make up.
    shot.sensors.faults = vec![Fault::Missed(Line::A, 10.3 / 24.0); 4];
    shot.frames = 10;
    let footage = shoot(&shot);
    assert!(pictures(&shot, &footage).ends_with(&[7, 8, 9]));
    assert!(footage.track.words(C).iter().all(|word| word.error < 2.0 * TICK));
    assert_eq!(footage.takes, 2);
}

#[test]
fn film_that_stops_or_runs_back_gets_no_light() {
    for mut shot in sensed_shots() {
        // The motor stops, runs back for three frames, and stays.
        shot.transport.speed = Speed::steady(24.0).hold(0.7).ramp(0.5, 0.0).hold(0.2);
        shot.transport.speed = shot.transport.speed.ramp(0.25, -12.0).ramp(0.25, 0.0);
        let footage = shoot(&shot);
        assert!(pictures(&shot, &footage).starts_with(&[0, 1, 2, 3, 4, 5, 6, 7]));
        assert_eq!(footage.track.fog, 0.0, "{}", name(&shot));

        shot.transport.speed = Speed::steady(-24.0).hold(1.0).ramp(0.1, 0.0);
        assert_eq!(shoot(&shot).track, Default::default(), "{}", name(&shot));
    }
}

#[test]
fn film_that_rocks_back_keeps_its_count() {
    // The motor stops a tenth of a frame past a frameline, and goes back across it.
    let tachs = every_shot().filter(|shot| shot.source.is_tach());
    for (mut shot, back) in tachs.zip([0.2, 0.7, 0.7, 0.2]) {
        let stop = Speed::steady(24.0).hold(7.7 / 24.0).ramp(0.2, 0.0);
        shot.transport.speed = stop.ramp(0.1, -10.0 * back).ramp(0.1, 0.0).ramp(0.2, 24.0);
        shot.frames = 12;
        let footage = shoot(&shot);
        assert!(pictures(&shot, &footage).ends_with(&[10, 11]), "{}", name(&shot));
        assert_eq!((footage.takes, footage.track.fog), (1, 0.0), "{}", name(&shot));
    }
}

#[test]
fn with_one_pulse_a_frame_even_a_short_stop_ends_the_take() {
    // The pulse that is lost as the motor stops leaves no trace.
    let mut shot = Shot::new(claw(), PulseSource::FramePulse, B);
    shot.transport.speed =
        Speed::steady(24.0).hold(0.6).ramp(0.25, 0.0).hold(0.25).ramp(0.25, 24.0);
    (shot.sensors.faults, shot.frames) = (vec![Fault::Missed(Line::Frame, 0.7)], 26);
    let footage = shoot(&shot);
    let last = *footage.track.words(B).last().unwrap();
    let counted = Counting::Frames24.distance(shot.start, last.word.address().unwrap()).unwrap();
    // The film has lost half a second to the clock.
    assert_eq!((footage.takes, i64::from(counted) - last.frame()), (2, 12));
}

#[test]
fn the_led_is_dark_once_a_pulse_is_overdue() {
    for mut shot in sensed_shots() {
        // A jam, a tenth of the way into the third frame.
        let jam = 10.1 / 24.0;
        shot.transport.speed = Speed::steady(24.0).hold(jam).ramp(1e-4, 0.0);
        shot.traced = f64::INFINITY;
        let footage = shoot(&shot);
        let last_light = *footage.outputs.edges(|o| o.led).last().unwrap() as f64 / 12e6;
        let interval = 1.0 / 24.0 / shot.sensors.tach.map_or(1.0, |tach| tach.pulses.into());
        assert!((jam - 0.001..jam + 1.04 * interval).contains(&last_light), "{}", name(&shot));
    }
}

#[test]
fn each_take_starts_from_the_clock_or_carries_on() {
    // The camera stops for two seconds, once with its switch and once without.
    for (mode, switched) in
        [(CountMode::TimeOfDay, true), (CountMode::TimeOfDay, false), (CountMode::RecordRun, true)]
    {
        let mut shot = Shot::new(claw(), PulseSource::FramePulse, B);
        let stop = Speed::steady(24.0).hold(0.6).ramp(0.25, 0.0);
        shot.transport.speed = stop.hold(1.75).ramp(0.25, 24.0);
        shot.pauses.extend(switched.then_some(0.6..2.6));
        (shot.count_mode, shot.frames) = (mode, 26);
        let footage = shoot(&shot);
        let words = footage.track.words(B);
        let lead = |word: &filmtc_sim::film::FilmWord| {
            let counted = Counting::Frames24.distance(shot.start, word.word.address().unwrap());
            (word.frame(), i64::from(counted.unwrap()))
        };
        let counts: Vec<_> = words.iter().map(lead).collect();
        let breaks: Vec<_> = counts.windows(2).filter(|pair| pair[1].0 != pair[0].0 + 1).collect();
        let [&[before, after]] = breaks[..] else { panic!("{mode:?}: {counts:?}") };
        assert_eq!((footage.takes, before.0), (2, before.1));
        match mode {
            CountMode::TimeOfDay => assert_eq!(after.1 - after.0, 48, "two seconds on"),
            _ => assert!((1..=2).contains(&(after.1 - before.1)), "{counts:?}"),
        }
    }
}

#[test]
fn a_print_holds_its_reel_number_until_picture_start() {
    let reel = Reel::new(3).unwrap();
    for distance in [-2.5, 0.0, 4.25] {
        for mut shot in every_shot().filter(|shot| shot.code_type == C) {
            (shot.count_mode, shot.leader) = (CountMode::Print, 5);
            (shot.start, shot.distance) = (reel.address(Counting::Frames24, 0), distance);
            shot.frames = 10;
            shot.roll(24.0, 0.0, 0.0);
            let words = shoot(&shot).track.words(C);
            assert!(words.len() >= 10);
            for word in words {
                let expected = reel.address(Counting::Frames24, word.frame() - 5);
                assert_eq!(word.word.address(), Ok(expected), "{} at {distance}", name(&shot));
            }
        }
    }
}

#[test]
fn a_print_that_is_cued_before_the_head_locks_stays_blank() {
    for leader in 0..3 {
        let mut shot = Shot::new(Movement::Continuous, PulseSource::FramePulse, C);
        (shot.count_mode, shot.leader, shot.frames) = (CountMode::Print, leader, 10);
        shot.roll(24.0, 0.2, 0.0);
        assert_eq!(shoot(&shot).track, Default::default());
    }
}

#[test]
fn a_print_that_is_cued_while_a_spark_stands_in_for_a_pulse_is_spoiled() {
    for movement in [claw(), Movement::Continuous] {
        for spark in [4.3, 4.5, 4.68, 4.7, 4.72] {
            // Pulse 4 is missed, and the cue for picture 5 comes at about 4.7 turns.
            let mut shot = Shot::new(movement, PulseSource::FramePulse, B);
            (shot.count_mode, shot.leader, shot.frames) = (CountMode::Print, 5, 12);
            let [missed, spark] = [3.5, spark].map(|angle| shot.transport.time_of(angle).unwrap());
            shot.sensors.faults =
                vec![Fault::Missed(Line::Frame, missed), Fault::Spike(Line::Frame, spark)];
            let footage = shoot(&shot);
            assert_eq!((footage.verdict.wrong.len(), footage.miscounts), (0, 1), "{movement:?}");
        }
    }
}

#[test]
fn a_print_keeps_its_count_through_a_stop() {
    let mut shot = Shot::new(Movement::Continuous, PulseSource::FramePulse, C);
    shot.transport.speed = Speed::steady(24.0).hold(0.6).ramp(0.3, 0.0).hold(3.0).ramp(0.4, 24.0);
    (shot.count_mode, shot.frames) = (CountMode::Print, 28);
    let words = shoot(&shot).track.words(C);
    let last = words.last().unwrap();
    assert_eq!(
        (last.frame(), last.word.address().unwrap().to_string()),
        (27, "01:00:01:03".into())
    );
}

#[test]
fn slate_entries_take_turns() {
    let mut shot = Shot::new(claw(), PulseSource::FramePulse, B);
    let entries = [Entry::Scene("12AB".parse().unwrap()), Entry::Take("3".parse().unwrap())];
    (shot.slate, shot.flags, shot.frames) =
        (entries.into_iter().collect(), GroupFlags::RP135.into(), 5);
    for word in assert_complete(&shot, TICK).track.words(B).iter().filter(|word| word.frame() >= 0)
    {
        assert_eq!(word.word.user_bits(), entries[word.frame() as usize % 2].user_bits());
    }
}

#[test]
fn a_transport_that_cannot_exist_is_refused() {
    let edits: [fn(&mut Shot); 5] = [
        |shot| shot.roll(f64::NAN, 0.0, 0.0),
        |shot| shot.roll(0.0, 0.0, 1.0),
        |shot| shot.transport.speed = Speed::steady(24.0).hold(-1.0),
        |shot| shot.transport.wow = Wobble::new(0.01, f64::INFINITY),
        |shot| shot.sensors.jitter = f64::INFINITY,
    ];
    for (number, edit) in edits.into_iter().enumerate() {
        let mut shot = Shot::new(Movement::Continuous, PulseSource::FramePulse, CodeType::C);
        edit(&mut shot);
        let error = shot.shoot(&Engine::Model, |_| {}).err();
        assert!(matches!(error, Some(ShotError::Impossible)), "{number}: {error:?}");
    }
}
