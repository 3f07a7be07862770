//! Where ST 12-1's flags are found: the phase bit is 59 at 25 fps, and otherwise 27.

use filmtc_model::FlagLayout::{Film, Television25};
use filmtc_model::{CodeType, Counting, FlagLayout, GroupFlags, Rate, UserBits, Word};

use crate::read;
use crate::scene::Strip;

fn strip(rate: Rate, layout: FlagLayout, groups: u8, start: &str) -> Strip {
    let addresses = Counting::new(rate, false).unwrap().addresses(start.parse().unwrap()).unwrap();
    let flags = GroupFlags::from_bits(groups).into();
    let word = |address| Word::new(address, UserBits(0x0012_0304), flags, layout, CodeType::C);
    Strip { words: addresses.take(8).map(word).collect(), code_type: CodeType::C, rate }
}

fn layouts(strip: &Strip, speed: f64) -> Vec<Option<FlagLayout>> {
    read(&strip.at_speed(speed).samples).iter().map(|word| word.st12_layout(48_000)).collect()
}

#[test]
fn the_phase_bit_shows_the_layout_at_any_speed() {
    let kinds = [
        (Rate::Fps24, Film),
        (Rate::Fps25, Television25),
        (Rate::Fps25, Film),
        (Rate::Fps30, Film),
    ];
    for (rate, layout) in kinds {
        for (groups, speed) in [(0, 1.0), (1, 25.0 / 24.0), (4, -0.96), (0, 2.0)] {
            let found = layouts(&strip(rate, layout, groups, "10:00:00:05"), speed);
            assert_eq!(found, [Some(layout); 8], "{rate} {groups} {speed}");
        }
    }
}

#[test]
fn with_no_phase_bit_the_counting_shows_it_or_else_the_speed() {
    for (rate, layout) in [(Rate::Fps24, Film), (Rate::Fps25, Television25), (Rate::Fps30, Film)] {
        let mut strip = strip(rate, layout, 0, "10:00:00:21");
        strip.words.iter_mut().for_each(|word| word.0 |= 1 << layout.phase_bit());
        assert_eq!(layouts(&strip, 1.0), [Some(layout); 8], "{rate}");
        let fast = layouts(&strip, 2.0);
        assert_eq!((fast[0], fast[7]), (None, Some(layout)), "{rate}");
    }
}

#[test]
fn each_run_has_its_own_layout() {
    let first = strip(Rate::Fps25, Television25, 0, "10:00:00:05").at_speed(1.0);
    let both = first.then(strip(Rate::Fps24, Film, 4, "11:00:00:05").at_speed(1.0));
    let found: Vec<_> = read(&both.samples).iter().map(|word| word.st12_layout(48_000)).collect();
    assert_eq!(found, [[Some(Television25); 8], [Some(Film); 8]].concat());
}
