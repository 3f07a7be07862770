use filmtc_gateware::video::{KeyCounter, ProductionBuilder, TransferCounter};
use filmtc_model::cores::video::TransferOutputs;
use filmtc_model::rp135::Entry;
use filmtc_model::rp201::{Block, Cadence, KeyNumber, Pulldown, Stock, System, Transfer};
use filmtc_model::{CodeType, Counting, Date, FlagLayout, GroupFlags, UserBits, Word};
use filmtc_sim::{Bench, Engine, Error};
use rand::{Rng, seq::SliceRandom};

use crate::{common, on_every_engine, on_the_quick_engines};

on_every_engine!(
    keys_count_as_a_transfer_does,
    any_block_may_be_loaded,
    film_words_become_production_blocks,
    a_transfer_runs_and_makes_up_a_missed_field,
    a_transfer_takes_any_inputs,
);
on_the_quick_engines!(a_long_gap_withholds_the_film);

fn halves(Block { word, .. }: Block) -> (u32, u32) {
    (word.time_bits(), word.user_bits().0)
}

pub fn keys_count_as_a_transfer_does(engine: &Engine) -> Result<(), Error> {
    let mut bench = Bench::<KeyCounter>::new(());
    let stocks = (0..64).filter_map(|code| Stock::from_code(code / 4, code % 4).ok());
    let starts =
        [0, 1, 2, 3, 4, 5, 7].into_iter().cycle().zip([8, 98, 998, 9998, 1298].into_iter().cycle());
    let mut expected = Vec::new();
    for (stock, (flags, feet)) in stocks.zip(starts) {
        let transfer = Transfer::new(System::Lines525, Default::default()).unwrap();
        let transfer =
            transfer.with_cadence(Cadence::starting_at(Pulldown::from_bits(flags)).unwrap());
        let transfer =
            transfer.unwrap().with_key(KeyNumber::new(stock, 70, 999_999, feet, 0).unwrap());
        let film = move |field| halves(transfer.field(field).film.unwrap().block());
        let cycle = expected.len() as u64;
        bench.strobe(cycle, |inputs| &mut inputs.load);
        bench.at(cycle, move |inputs| {
            (inputs.step, (inputs.start_time, inputs.start_user)) = (true, film(0))
        });
        expected.extend((0..250).map(film));
    }
    let trace = bench.until(expected.len() as u64 + 1).check(engine)?;
    for (cycle, film) in (1..).zip(expected) {
        let outputs = trace.at(cycle);
        assert_eq!(((outputs.film_time, outputs.film_user), outputs.legal), (film, true));
    }
    Ok(())
}

pub fn any_block_may_be_loaded(engine: &Engine) -> Result<(), Error> {
    let (mut rng, mut bench) = (common::rng(9), Bench::<KeyCounter>::new(()));
    for cycle in 0..20_000 {
        let mut digit =
            || if rng.gen_ratio(1, 20) { rng.gen_range(10..16) } else { rng.gen_range(0..10) };
        let [time, user] = [0; 2].map(|_| (0..8).fold(0_u32, |digits, _| (digits << 4) | digit()));
        let (top, low) = (rng.r#gen::<u32>() & 0xFF00_0000, rng.r#gen::<u32>() & 0xDF);
        let (step, load) = rng.r#gen();
        bench.at(cycle, move |inputs| {
            (inputs.step, inputs.load) = (step, load);
            (inputs.start_time, inputs.start_user) = (top | (time >> 8), (user << 8) | low);
        });
    }
    assert!(bench.check(engine)?.edges(|outputs| outputs.legal).len() > 1_000);
    Ok(())
}

pub fn film_words_become_production_blocks(engine: &Engine) -> Result<(), Error> {
    let (mut rng, mut bench) = (common::rng(10), Bench::<ProductionBuilder>::new(()));
    let mut send = |cycle: u64, word: Word, rate| {
        bench.strobe(cycle, |inputs| &mut inputs.valid).until(cycle + 9);
        bench.at(cycle, move |inputs| {
            (inputs.time_bits, inputs.user_bits, inputs.rate) =
                (word.time_bits(), word.user_bits().0, rate);
        });
    };
    let slate = |address, bits| {
        Word::new(address, bits, GroupFlags::RP135.into(), FlagLayout::Film, CodeType::C)
    };
    let chosen =
        [Entry::Equipment("A1".parse().unwrap()), Entry::Date(Date::new(2026, 12, 18).unwrap())];
    for (cycle, (entry, address)) in
        [0, 9].into_iter().zip(chosen.into_iter().zip(["23:59:59:24", "00:00:00:00"]))
    {
        send(cycle, slate(address.parse().unwrap(), entry.user_bits()), 2);
    }
    let (mut index, mut rate, mut counting) = (0, 0, Counting::Frames24);
    for number in 2..2_500 {
        if rng.gen_ratio(1, 12) {
            (index, rate) = (1798 * rng.gen_range(0..1400), rng.gen_range(0..4));
            counting = *Counting::ALL.choose(&mut rng).unwrap();
        }
        // Dates and equipment, possible or not, with a good checksum.
        let characters = [0, 16, 25, 26, 32, 33, 38, 39];
        let data = if rng.r#gen() {
            let [month, day] =
                [[0, 2, 2, 4, 0xA, 0x12, 0x13, 0x22], [0, 1, 0x1A, 0x28, 0x29, 0x30, 0x31, 0x32]]
                    .map(|values| *values.choose(&mut rng).unwrap());
            (rng.gen_range(0..0xB0) << 20) | (month << 12) | (day << 4) | 1
        } else {
            ((0..4).fold(0_u32, |text, _| (text << 6) | characters.choose(&mut rng).unwrap()) << 4)
                | 3
        };
        let sum: u32 = UserBits(data).groups().into_iter().map(u32::from).sum();
        let Word(bits) =
            slate(counting.address(index), UserBits(data | (sum.wrapping_neg() << 28)));
        send(
            9 * number,
            Word(bits ^ (u64::from(rng.gen_ratio(1, 8)) << rng.gen_range(0..64))),
            rate,
        );
        index += 1;
    }
    let blocks = bench.check(engine)?.strobes(|outputs| outputs.ready);
    let (cycle, block) = blocks[1];
    assert_eq!(
        (cycle, block.production_time, block.production_user),
        (14, 0x8000_8000, 0x3592_00A1)
    );
    assert!(blocks.len() > 1_000);
    Ok(())
}

/// A bench for `transfer`, in which field `n` starts in cycle `starts[n]`, unless that is 0.
fn transfer_bench(transfer: Transfer, starts: &[u64]) -> Bench<TransferCounter> {
    let (mut bench, first) = (Bench::<TransferCounter>::new(()), transfer.field(0));
    bench.at(0, move |inputs| {
        inputs.lines_625 = transfer.system() == System::Lines625;
        inputs.start_address = halves(first.video.block(transfer.system())).0;
        (inputs.start_time, inputs.start_user) = halves(first.film.unwrap().block());
    });
    for (field, &cycle) in starts.iter().enumerate().filter(|&(_, &cycle)| cycle != 0) {
        bench.strobe(cycle, |inputs| &mut inputs.field_start).until(cycle + 9);
        bench.at(cycle, move |inputs| inputs.field_2 = field % 2 == 1);
    }
    bench
}

fn transfer(system: System, start: &str) -> Transfer {
    Transfer::new(system, start.parse().unwrap())
        .unwrap()
        .with_key("KJ12 3456 7890+12".parse().unwrap())
}

pub fn a_transfer_runs_and_makes_up_a_missed_field(engine: &Engine) -> Result<(), Error> {
    for transfer in
        [transfer(System::Lines525, "00:00:59;20"), transfer(System::Lines625, "23:59:59:20")]
    {
        let starts: Vec<u64> =
            (0..60).map(|field| if field % 7 == 3 { 0 } else { 20 * field + 20 }).collect();
        let trace = transfer_bench(transfer, &starts).check(engine)?;
        for (field, cycle) in (0..).zip(starts).filter(|&(_, cycle)| cycle != 0) {
            let (outputs, blocks) = (trace.at(cycle + 8), transfer.field(field));
            assert_eq!(outputs.send, 0b011);
            assert_eq!(outputs.video_time, halves(blocks.video.block(transfer.system())).0);
            assert_eq!(
                (outputs.film_time, outputs.film_user),
                halves(blocks.film.unwrap().block())
            );
        }
    }
    Ok(())
}

pub fn a_long_gap_withholds_the_film(engine: &Engine) -> Result<(), Error> {
    let starts = [10, 30, 1_200_030, 2_400_031];
    let trace = transfer_bench(transfer(System::Lines525, "01:00:00:00"), &starts).check(engine)?;
    let state = |TransferOutputs { send, slipped, .. }| (send, slipped);
    assert_eq!(
        [2, 3].map(|field| state(trace.at(starts[field] + 8))),
        [(0b011, false), (0b001, true)]
    );
    Ok(())
}

pub fn a_transfer_takes_any_inputs(engine: &Engine) -> Result<(), Error> {
    let mut rng = common::rng(11);
    let starts: Vec<u64> =
        (1..1_000).map(|field| 16 * field * u64::from(rng.gen_ratio(9, 10))).collect();
    let mut bench = transfer_bench(transfer(System::Lines525, "01:00:00:00"), &starts);
    for cycle in (1..16_000).step_by(3) {
        let (time, user, flags) = (rng.r#gen(), rng.r#gen(), rng.gen_range(0..8));
        let address =
            *[0x0100_0024, 0x0100_0027, 0x0109_5967, 0x0101_0040].choose(&mut rng).unwrap();
        match rng.gen_range(0..150) {
            0 => bench.strobe(cycle, |inputs| &mut inputs.restart),
            1 => bench.toggle([cycle], |inputs| &mut inputs.hold),
            2 => bench.toggle([cycle], |inputs| &mut inputs.lines_625),
            3 => bench.at(cycle, move |inputs| inputs.start_time = (flags << 28) | 0x0296_1234),
            4 => bench.at(cycle, move |inputs| inputs.start_address = address),
            5..20 => bench.strobe(cycle, |inputs| &mut inputs.word).at(cycle, move |inputs| {
                (inputs.word_time, inputs.word_user) = (time, user);
            }),
            _ => continue,
        };
    }
    assert!(bench.check(engine)?.edges(|outputs| outputs.send).len() > 20);
    Ok(())
}
