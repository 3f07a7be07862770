//! A link that only reports.

use filmtc_model::cores::host::{self as model, LinkConfig};

use super::reporter::Reporter;
use super::transmitter::Transmitter;
use crate::hdl::*;

/// Sends a reader's words to a host, for a device too small for a whole [`Link`](super::Link).
///
/// `tx` is what a link's would be if no host ever spoke to it. Lost words show only as jumps in
/// the reports' count.
///
/// ```
/// use filmtc_gateware::Core;
/// use filmtc_gateware::host::Beacon;
/// use filmtc_model::cores::host::{BeaconInputs, LinkConfig};
/// use filmtc_model::host::{Settings, recorder};
///
/// let config = LinkConfig::new(8_000_000, &Settings::new(&recorder::MAP))?;
/// let mut core = Beacon::top(&config);
/// let mut inputs = BeaconInputs::default();
/// let start_bit = (0..20).find(|&cycle| {
///     inputs.report = cycle == 0;
///     !core.run_cycle(&inputs).tx
/// });
/// assert_eq!(start_bit, Some(9)); // With the next bit time, of 8 cycles.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(LogicBlock)]
pub struct Beacon {
    /// The clock. Its rising edge samples the inputs.
    pub clock: Signal<In, Clock>,
    /// Strobe: the reader has found a word.
    pub report: Signal<In, Bit>,
    /// Its eight time nibbles, flags included. Only with `report`.
    pub report_time: Signal<In, Bits<32>>,
    /// Its user bits. Only with `report`.
    pub report_user: Signal<In, Bits<32>>,
    /// The cycle of its first edge. Only with `report`.
    pub report_start: Signal<In, Bits<32>>,
    /// Bit 0: it is type B. Bit 1: it was read backwards. The rest must be zero. Only with
    /// `report`.
    pub report_detail: Signal<In, Bits<15>>,
    /// The serial line to the host.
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
