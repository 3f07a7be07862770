//! The wires from a reader to a link. They have no clock, so a block with one stands round them.

use filmtc_model::Word;
use filmtc_model::cores::{CycleModel, NEVER};
use filmtc_sim::{Bench, Engine, Error};
use rand::Rng;

use crate::common::rng;
use crate::on_every_engine;

on_every_engine!(puts_each_flag_in_its_place);

filmtc_model::ports! {
    pub struct Read {
        /// The reader's `address`.
        address: u32 [32],
        /// Its `flags`.
        flags: u8 [6],
        /// Its `type_b`.
        type_b: bool,
        /// Its `reverse`.
        reverse: bool,
    }

    pub struct Fields {
        /// The report's time bits.
        time_bits: u32 [32],
        /// Its detail.
        detail: u16 [15],
    }
}

/// The flags go back to their bits of the word, and the detail has the type and then the direction.
pub struct Expected;

impl CycleModel for Expected {
    type Config = ();
    type Inputs = Read;
    type Outputs = Fields;

    fn new((): &()) -> Self {
        Self
    }

    fn step(&mut self, _: u64, read: &Read) -> Fields {
        let flags = (0..).zip([10, 11, 27, 43, 58, 59]);
        let flags = flags.map(|(flag, bit)| u64::from((read.flags >> flag) & 1) << bit).sum();
        let detail = u16::from(read.type_b) + 2 * u16::from(read.reverse);
        Fields { time_bits: read.address | Word(flags).time_bits(), detail }
    }

    fn wake(&self, _: u64) -> u64 {
        NEVER
    }
}

// rust-hdl's prelude would clash with `ports!`.
pub mod block {
    use filmtc_gateware::impl_core;
    use filmtc_gateware::link::ReportFormat;
    use rust_hdl::prelude::*;

    #[derive(LogicBlock, Default)]
    pub struct Clocked {
        pub clock: Signal<In, Clock>,
        pub address: Signal<In, Bits<32>>,
        pub flags: Signal<In, Bits<6>>,
        pub type_b: Signal<In, Bit>,
        pub reverse: Signal<In, Bit>,
        pub time_bits: Signal<Out, Bits<32>>,
        pub detail: Signal<Out, Bits<15>>,
        wires: ReportFormat,
    }

    impl Logic for Clocked {
        #[hdl_gen]
        fn update(&mut self) {
            self.wires.address.next = self.address.val();
            self.wires.flags.next = self.flags.val();
            self.wires.type_b.next = self.type_b.val();
            self.wires.reverse.next = self.reverse.val();
            self.time_bits.next = self.wires.time_bits.val();
            self.detail.next = self.wires.detail.val();
        }
    }

    impl_core!(Clocked, "report_format", super::Expected, default;
    inputs: address, flags, type_b, reverse; outputs: time_bits, detail);
}

pub fn puts_each_flag_in_its_place(engine: &Engine) -> Result<(), Error> {
    let (mut rng, mut bench) = (rng(6), Bench::<block::Clocked>::new(()));
    for bits in 0..=u8::MAX {
        let address = rng.r#gen::<u32>() & 0x3F7F_7F3F;
        let read = Read { address, flags: bits % 64, type_b: bits & 64 != 0, reverse: bits >= 128 };
        bench.at(bits.into(), move |inputs| *inputs = read);
    }
    let last = bench.check(engine)?.at(255);
    assert_eq!((last.time_bits & 0xC080_80C0, last.detail), (0xC080_80C0, 3));
    Ok(())
}
