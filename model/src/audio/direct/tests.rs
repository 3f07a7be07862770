extern crate std;

use std::vec::Vec;

use super::*;
use crate::audio::fixtures::{KINDS, each_block, edges, found, reading, record, run, ticks};
use crate::audio::framing::config;
use crate::cores::EdgeReader;

/// A core that holds its caller to the contract, and gives no word before it is reported.
struct Strict {
    model: EdgeReader,
    until: u64,
    held: Vec<cores::Reading>,
}

impl Core for Strict {
    fn run(&mut self, edges: &[u64], until: u64, found: &mut dyn FnMut(cores::Reading)) {
        assert!(until >= self.until && edges.iter().all(|edge| (self.until..until).contains(edge)));
        self.until = until;
        self.model.run(edges, until, &mut |word| self.held.push(word));
        self.held.extract_if(.., |word| word.reported < until).for_each(found);
    }
}

fn model() -> EdgeReader {
    EdgeReader::new(&config())
}

/// The words in `samples`, each with the number of samples that had come by then.
fn read(core: impl Core, samples: &[f32]) -> Vec<(Reading, i64)> {
    let (mut direct, mut words) = (Direct::new(core), Vec::new());
    each_block(samples, |history| {
        direct.take_block(history);
        while let Some((found, first)) = direct.next_word() {
            words.push((direct.reading(&found, first).unwrap(), history.length()));
        }
    });
    words
}

/// The path after its slicer has given `edges`.
fn logged(edges: &[f64]) -> Direct<EdgeReader> {
    let mut direct = Direct::new(model());
    for (number, &time) in edges.iter().enumerate() {
        direct.times[number % LOG] = ticks(time);
        direct.cycles[number % LOG] = direct.scale.edge(ticks(time));
    }
    direct.count = edges.len();
    direct
}

/// `count` edges, `bit` apart, and then `edges`.
fn after(count: usize, bit: f64, edges: &[f64]) -> Vec<f64> {
    let earlier = (1..=count).rev().map(|back| edges[0] - back as f64 * bit);
    earlier.chain(edges.iter().copied()).collect()
}

fn moved(edges: &[f64], number: usize, by: f64) -> Vec<f64> {
    let mut edges = edges.to_vec();
    edges[number] += by;
    edges
}

#[test]
fn clean_words_come_with_their_edges_and_in_the_same_block_on_any_engine() {
    for kind in KINDS {
        let words = run(kind, 45, 1100.25, 6.5);
        let samples = record(&words, 1500);
        let given = read(model(), &samples);
        assert_eq!(given.len(), words.len(), "{kind:?}");
        for ((word, _), (found, edges)) in given.iter().zip(&words) {
            assert_eq!((word.word, word.code_type, word.reverse), (found.word, kind.0, kind.1));
            assert_eq!(word.edges().collect::<Vec<_>>(), *edges);
        }
        assert_eq!(read(Strict { model: model(), until: 0, held: Vec::new() }, &samples), given);
    }
}

#[test]
fn a_word_has_the_level_of_the_block_that_holds_its_49th_edge() {
    let level = |sample: usize| [1.0, 0.875, 0.75][sample / BLOCK % 3];
    let words = run(KINDS[0], 70, 100.0, 25.0);
    let mut samples = record(&words, 1500);
    samples.iter_mut().enumerate().for_each(|(at, sample)| *sample *= level(at));
    let levels: Vec<f32> = read(model(), &samples).iter().map(|(word, _)| word.level).collect();
    assert_eq!(levels, words.iter().map(|(_, at)| level(at[48] as usize)).collect::<Vec<_>>());
}

#[test]
fn a_word_is_given_only_once_the_core_has_run_through_the_cycle_that_reports_it() {
    let found = found(7, KINDS[0]);
    let mut direct = logged(&edges(&found, 100.0, 4.0));
    let until = direct.scale.wait(ticks(421.0));
    for (reported, given) in [(until, false), (until - 1, true)] {
        direct.waiting[0] = Some(cores::Reading { reported, ..found });
        assert_eq!(direct.next_word().is_some(), given);
    }
}

#[test]
fn a_block_waits_for_its_closing_edge_until_that_is_a_bit_late() {
    let found = found(7, KINDS[2]);
    let edges = after(3000, 4.0, &edges(&found, 20_000.0, 4.0));
    let (end, open) = edges.split_last().unwrap();
    for (late, given) in [(0.0, false), (0.8, false), (1.2, true)] {
        let mut direct = logged(open);
        direct.waiting[0] = Some(cores::Reading { start: direct.cycles[3000 % LOG], ..found });
        direct.scale.wait(ticks(end + 4.0 * late));
        assert_eq!(direct.next_word().is_some(), given, "{late}");
    }
}

#[test]
fn a_block_that_the_core_starts_a_bit_late_gets_its_first_edge_back() {
    for earlier in [5, LOG - 2, LOG + 5] {
        for (kind, late) in [(2, 0), (2, 1), (3, 0), (3, 1), (0, 0)] {
            // Type C opens here with a one and a zero, as a block that is a bit late does.
            let found = found(1, KINDS[kind]);
            let direct = logged(&after(earlier, 4.0, &edges(&found, 20_000.0, 4.0)));
            let start = direct.cycles[(earlier + late) % LOG];
            assert_eq!(direct.first_edge(&cores::Reading { start, ..found }), earlier);
        }
    }
}

#[test]
fn only_type_c_needs_both_of_its_outer_edges_in_their_places() {
    for kind in KINDS {
        let found = found(7, kind);
        let edges = edges(&found, 1000.0, 24.0);
        let word = reading(&found, &edges);
        for (number, by) in [0, edges.len() - 1].into_iter().zip([-1.0, 1.0]) {
            let real = |error: f64| {
                logged(&after(3, 24.0, &moved(&edges, number, by * error))).ends_are_real(&word, 3)
            };
            assert_eq!(
                [0.125, 0.25, 12.0].map(real),
                [true, kind.0 == CodeType::B, kind.0 == CodeType::B]
            );
        }
    }
}

#[test]
fn a_word_that_no_sync_words_bracket_needs_each_bit_within_a_quarter_of_the_last() {
    let found = found(7, KINDS[0]);
    for bit in [1.0, 40.0, 79.0] {
        for (ratio, even) in [(0.78, false), (0.82, true), (1.22, true), (1.28, false)] {
            let change = 1000.0 + 100.0 * bit;
            let stretch = |time: &f64| time + (time - change).max(0.0) * (ratio - 1.0);
            let edges: Vec<f64> = edges(&found, 1000.0, 100.0).iter().map(stretch).collect();
            let is_even = |found| Direct::<EdgeReader>::is_even(&found, &reading(&found, &edges));
            assert_eq!(is_even(found), even, "{bit}, {ratio}");
            assert!(is_even(cores::Reading { bracketed: true, ..found }));
        }
    }
}

#[test]
fn a_rough_word_gets_the_slicers_times_if_each_inner_edge_is_within_a_quarter_of_a_bit() {
    let found = found(7, KINDS[0]);
    let seen = edges(&found, 1000.0, 24.0);
    let measured = |log: &[f64], shift: f64| {
        let retimed = reading(&found, &edges(&found, 1000.0 + shift, 24.0));
        let word = logged(&after(3, 24.0, log)).measured(&found, &retimed);
        word.map(|word| word.edges().collect::<Vec<_>>())
    };
    for shift in [-5.5, 0.0, 5.5] {
        assert_eq!(measured(&seen, shift).as_ref(), Some(&seen));
    }
    assert_eq!([measured(&seen, -6.0), measured(&seen, 6.0)], [None, None]);

    let last = seen.len() - 1;
    assert_eq!(measured(&moved(&moved(&seen, 0, -100.0), last, 100.0), 0.0).as_ref(), Some(&seen));
    assert_eq!(measured(&moved(&seen, last - 1, 7.0), 0.0), None);
    let glitch = [seen[50] + 2.0, seen[50] + 4.0];
    assert_eq!(measured(&[&seen[..=50], &glitch, &seen[51..]].concat(), 0.0), None);
}

/// The lead-in of a word at time 10,000 that has `earlier` edges before it.
fn lead_in(earlier: &[f64], since: f64, bit: f64, retimed: bool) -> Vec<f64> {
    let found = found(7, KINDS[0]);
    let edges = edges(&found, 10_000.0, bit);
    let mut word = reading(&found, &edges);
    word.retimed = retimed;
    logged(&[earlier, &edges].concat()).add_lead_in(&mut word, since);
    word.lead_in().collect()
}

#[test]
fn a_lead_in_leaves_out_an_eighth_of_a_bit_beside_each_word() {
    let earlier = [9000.0, 9002.5, 9003.0, 9500.0, 9996.5, 9997.0];
    assert_eq!(lead_in(&earlier, 9000.0, 24.0, false), earlier[2..5]);
    assert_eq!(lead_in(&[9998.5, 9999.25], 9998.5, 4.0, false), [9999.25]);
    assert_eq!(lead_in(&earlier, 9000.0, 24.0, true), []);
}

#[test]
fn a_lead_in_keeps_the_last_384_edges() {
    let earlier: Vec<f64> = (0..2400).map(|number| f64::from(number) * 4.0).collect();
    assert_eq!(lead_in(&earlier, f64::NEG_INFINITY, 24.0, false), earlier[2400 - 384..]);
}

#[test]
fn a_search_covers_every_edge_that_is_still_in_the_log() {
    for count in [0, 1, 5, LOG - 1, LOG, LOG + 1, 5000] {
        let direct = logged(&(0..count).map(|number| number as f64).collect::<Vec<_>>());
        for wanted in 0..count + 3 {
            let first = direct.search(|at| direct.time(at) < wanted as f64);
            assert_eq!(first, wanted.clamp(count.saturating_sub(LOG), count));
        }
    }
}
