use filmtc_model::rp201::log::{Event, Logger};
use filmtc_model::rp201::{BlockKind, Cadence, ProductionRate, Pulldown, System, Transfer};
use rand::Rng;

use crate::transfers::{cycle_of_25, example, production, transfer};
use crate::{address, key, rng};

/// Logs `frames` frames, each from the transfer that `source` names, without the lines `lost`.
fn log(
    frames: u64,
    source: impl Fn(u64) -> Transfer,
    mut lost: impl FnMut(u64, BlockKind) -> bool,
) -> Vec<String> {
    let (mut logger, mut events) = (Logger::default(), Vec::new());
    for frame in 0..frames {
        let mut blocks = Vec::new();
        for field in [0, 1].map(|field| source(frame).field(2 * frame + field)) {
            let lines = field.on_lines(14).filter(|(_, block)| !lost(frame, block.kind));
            blocks.extend(lines.map(|(_, block)| (block, Some(field.video.field))));
        }
        events.extend(logger.push(frame, source(frame).system(), blocks.into_iter()));
    }
    events.into_iter().chain(logger.finish()).map(show).collect()
}

fn show(Event { start, end, film, production, .. }: Event) -> String {
    let film = film.map(|film| {
        let [pullin, pullout] =
            [film.pullin, film.pullout].map(|flags| flags.letter().unwrap_or('-'));
        format!(" {} to {} {pullin}{pullout}", film.first, film.last)
    });
    let production = production.map(|block| format!(" {}", block.address()));
    format!("{start} {end}{}{}", film.unwrap_or_default(), production.unwrap_or_default())
}

const WHOLE: &str = "01:00:00:00 01:00:03:08 KJ12 3456 7890+00 to KJ12 3456 7894+14 AX 14:30:00:00";

#[test]
fn lost_lines_do_not_break_a_run() {
    assert_eq!(log(98, |_| example(), |_, _| false), [WHOLE]);
    assert_eq!(log(98, |_| example(), |frame, _| (20..70).contains(&frame)), [WHOLE]);
    for kind in BlockKind::ALL {
        let at_the_ends = |frame, lost| lost == kind && !(3..95).contains(&frame);
        assert_eq!(log(98, |_| example(), at_the_ends), [WHOLE]);
    }
    let mut rng = rng(8);
    for _ in 0..100 {
        assert_eq!(log(98, |_| example(), |_, _| rng.gen_bool(0.2)), [WHOLE]);
    }
}

#[test]
fn a_jump_of_one_frame_in_any_count_starts_an_event() {
    let camera = production("14:30:00:00", ProductionRate::Fps24);
    let jumps = [
        transfer(System::Lines525, "01:00:00:01", "KJ12 3456 7890+00").with_production(camera),
        example().with_key(key("KJ12 3456 7890+01")),
        example().with_production(camera.advance(1)),
        example().with_cadence(Cadence::starting_at(Pulldown::BB).unwrap()).unwrap(),
    ];
    for jumped in jumps {
        for at in 10..15 {
            let events = log(30, |frame| if frame < at { example() } else { jumped }, |_, _| false);
            assert_eq!(events.len(), 2, "{events:?}");
            assert!(events[0].starts_with(&format!("01:00:00:00 01:00:00:{at}")), "{events:?}");
        }
    }
}

#[test]
fn key_numbers_are_not_extended_over_video_that_has_none() {
    let lost = |frame, kind| kind != BlockKind::Video && !(30..60).contains(&frame);
    assert_eq!(
        log(90, |_| example(), lost),
        [
            "01:00:00:00 01:00:01:00",
            "01:00:01:00 01:00:02:00 KJ12 3456 7891+08 to KJ12 3456 7892+15 AD 14:30:01:00",
            "01:00:02:00 01:00:03:00",
        ]
    );
}

#[test]
fn runs_in_625() {
    let pal = transfer(System::Lines625, "23:59:58:00", "KJ12 3456 7890+00");
    let slowed = pal.with_cadence(cycle_of_25()).unwrap();
    let lost = |frame, _| (20..45).contains(&frame);
    let event =
        |last| [format!("23:59:58:00 00:00:02:00 KJ12 3456 7890+00 to KJ12 3456 {last} --")];
    assert_eq!(log(100, |_| pal, lost), event("7896+03"));
    assert_eq!(log(100, |_| slowed, lost), event("7896+00"));
}

fn without_keys(system: System) -> Transfer {
    Transfer::new(system, address("01:00:00:00")).unwrap()
}

/// Whether it is all one event when `before` is read up to frame 20, and `after` from `frames` later.
fn joins(before: Transfer, frames: u64, after: Transfer) -> bool {
    let source = |frame| if frame <= 20 { before } else { after };
    log(30 + frames, source, |frame, _| (21..20 + frames).contains(&frame)).len() == 1
}

#[test]
fn film_in_625_keeps_to_its_flags_and_moves_24_or_25_frames_a_second_unseen() {
    let pal = transfer(System::Lines625, "01:00:00:00", "KJ12 3456 7890+00");
    let slipped = |frames| pal.with_key(key("KJ12 3456 7890+00").advance(frames));
    assert_eq!([-1, 0, 1].map(|slip| joins(pal, 1, slipped(slip))), [false, true, false]);
    assert_eq!(
        [-3, -2, 0, 1].map(|slip| joins(pal, 50, slipped(slip))),
        [false, true, true, false]
    );
}

#[test]
fn production_code_with_no_key_numbers_moves_four_or_five_frames_in_five() {
    let camera = production("14:30:00:00", ProductionRate::Fps24);
    let slipped = |frames| without_keys(System::Lines525).with_production(camera.advance(frames));
    assert_eq!(log(30, |_| slipped(0), |_, _| false), ["01:00:00:00 01:00:01:00 14:30:00:00"]);
    // Unslipped, it moves 40 frames in these 50.
    assert_eq!(
        [-1, 0, 10, 11].map(|slip| joins(slipped(0), 50, slipped(slip))),
        [false, true, true, false]
    );
}

#[test]
fn only_production_code_of_an_unnamed_rate_may_end_its_second_early() {
    for (rate, joined) in [(ProductionRate::Other, true), (ProductionRate::Fps29_97, false)] {
        let from = |start| without_keys(System::Lines625).with_production(production(start, rate));
        // Frame 20 has 14:30:00:24, and frame 21 has 14:30:01:00.
        assert_eq!(joins(from("14:30:00:04"), 1, from("14:30:00:09")), joined, "{rate}");
    }
}

#[test]
fn production_code_alone_does_not_bridge_a_long_gap() {
    let lost = |frame, kind| frame >= 20 && (frame < 40 || kind != BlockKind::Production);
    assert_eq!(
        log(45, |_| example(), lost),
        ["01:00:00:00 01:00:00:20 KJ12 3456 7890+00 to KJ12 3456 7890+15 AD 14:30:00:00"]
    );
}

#[test]
fn a_run_may_begin_late_and_with_key_numbers_alone() {
    let keyed = transfer(System::Lines525, "01:00:00:00", "KJ12 3456 7890+00");
    let lost = |frame, kind| frame < if kind == BlockKind::Film { 20 } else { 25 };
    assert_eq!(
        log(40, |_| keyed, lost),
        ["01:00:00:20 01:00:01:10 KJ12 3456 7891+00 to KJ12 3456 7891+15 AD"]
    );
}

#[test]
fn blocks_are_counted_on_over_five_frames_at_the_end_but_not_six() {
    let sound = example().with_production(production("14:30:00:00", ProductionRate::Fps29_97));
    let lost = |frame, kind| frame >= 20 && kind != BlockKind::Video;
    assert_eq!(
        log(25, |_| sound, lost),
        ["01:00:00:00 01:00:00:25 KJ12 3456 7890+00 to KJ12 3456 7891+03 AD 14:30:00:00"]
    );
    assert_eq!(
        log(26, |_| sound, lost),
        [
            "01:00:00:00 01:00:00:20 KJ12 3456 7890+00 to KJ12 3456 7890+15 AD 14:30:00:00",
            "01:00:00:20 01:00:00:26",
        ]
    );
}
