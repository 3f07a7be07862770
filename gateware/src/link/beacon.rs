//! A link that only reports.

use filmtc_model::cores::link::{self as model, LinkConfig};

use super::reporter::Reporter;
use super::transmitter::Transmitter;
use crate::hdl::*;

crate::core_block! {
    /// Sends a reader's words to a host, for a device too small for a whole [`Link`](super::Link).
    ///
    /// `tx` is what a link's would be if no host ever spoke to it. Lost words show only as jumps in
    /// the reports' count.
    ///
    /// ```
    /// use filmtc_gateware::Core;
    /// use filmtc_gateware::link::Beacon;
    /// use filmtc_model::cores::link::{BeaconInputs, LinkConfig};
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
    pub struct Beacon("beacon", model::Beacon) {
        ports: model::BeaconInputs -> model::BeaconOutputs,

        reporter: Reporter,
        transmitter: Transmitter = Transmitter::new(config.period()),
    }

    /// A beacon at the speed that `config` gives.
    pub fn new(config: &LinkConfig);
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
