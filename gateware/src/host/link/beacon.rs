//! A link that only reports.

use filmtc_model::cores::host::{self as model, LinkConfig};

use super::reporter::Reporter;
use super::transmitter::Transmitter;
use crate::hdl::*;

/// Sends a reader's words to a host, for a device too small for a whole [`Link`](super::Link).
///
/// `tx` is what a link's would be if no host ever spoke to it. Lost words show only as jumps in
/// the reports' count.
#[derive(LogicBlock)]
#[allow(missing_docs)] // The model documents the ports.
pub struct Beacon {
    pub clock: Signal<In, Clock>,
    pub report: Signal<In, Bit>,
    pub report_time: Signal<In, Bits<32>>,
    pub report_user: Signal<In, Bits<32>>,
    pub report_start: Signal<In, Bits<32>>,
    pub report_detail: Signal<In, Bits<15>>,
    pub tx: Signal<Out, Bit>,
    reporter: Reporter,
    transmitter: Transmitter,
}

impl Beacon {
    /// A beacon at the speed that `config` gives.
    pub fn new(config: &LinkConfig) -> Self {
        Self {
            transmitter: Transmitter::new(config.period()),
            clock: Default::default(),
            report: Default::default(),
            report_time: Default::default(),
            report_user: Default::default(),
            report_start: Default::default(),
            report_detail: Default::default(),
            tx: Default::default(),
            reporter: Default::default(),
        }
    }
}

impl Logic for Beacon {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reporter, transmitter);
        self.reporter.report.next = self.report.val();
        self.reporter.time_bits.next = self.report_time.val();
        self.reporter.user_bits.next = self.report_user.val();
        self.reporter.start.next = self.report_start.val();
        self.reporter.detail.next = self.report_detail.val();

        self.transmitter.answer_ready.next = false;
        self.transmitter.answer_bit.next = false;
        self.transmitter.report_ready.next = self.reporter.ready.val();
        self.transmitter.report_bit.next = self.reporter.serial.val();
        self.reporter.shift.next = self.transmitter.report_shift.val();
        self.reporter.sent.next = self.transmitter.report_sent.val();
        self.tx.next = self.transmitter.tx.val();
    }
}

crate::impl_core!(Beacon, "beacon", model::Beacon;
    inputs: report, report_time, report_user, report_start, report_detail;
    outputs: tx);
