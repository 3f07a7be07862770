//! A link that only reports.

use super::{Link, LinkConfig, LinkInputs};
use crate::cores::{CycleModel, ReaderOutputs};

crate::shared_ports! {
    /// The inputs of [`Beacon`].
    pub struct BeaconInputs {
        /// Strobe: the reader has found a word.
        report: bool,
        /// Its eight time nibbles, flags included.
        report_time: u32 [32] if report,
        /// Its user bits.
        report_user: u32 [32] if report,
        /// The cycle of its first edge.
        report_start: u32 [32] if report,
        /// Bit 0: it is type B. Bit 1: it was read backwards. The rest must be zero.
        report_detail: u16 [15] if report,
    }

    /// The outputs of [`Beacon`].
    pub struct BeaconOutputs {
        /// The serial line to the host.
        tx: bool,
    }
}

impl From<&ReaderOutputs> for BeaconInputs {
    fn from(read: &ReaderOutputs) -> Self {
        let LinkInputs { report, report_time, report_user, report_start, report_detail, .. } =
            LinkInputs::reporting(false, 0, read);
        Self { report, report_time, report_user, report_start, report_detail }
    }
}

/// Model of the beacon: a link that hears nothing.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::link::{Beacon, BeaconInputs, LinkConfig};
/// use filmtc_model::host::{Settings, recorder};
///
/// let config = LinkConfig::new(8_000_000, &Settings::new(&recorder::MAP))?;
/// let mut model = Beacon::new(&config);
/// let mut inputs = BeaconInputs::default();
/// let start_bit = (0..20).find(|&cycle| {
///     inputs.report = cycle == 0;
///     !model.step(cycle, &inputs).tx
/// });
/// assert_eq!(start_bit, Some(9)); // With the next bit time, of 8 cycles.
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Beacon(Link);

impl CycleModel for Beacon {
    type Config = LinkConfig;
    type Inputs = BeaconInputs;
    type Outputs = BeaconOutputs;

    fn new(config: &LinkConfig) -> Self {
        Self(Link::new(config))
    }

    fn step(&mut self, cycle: u64, inputs: &BeaconInputs) -> BeaconOutputs {
        let &BeaconInputs { report, report_time, report_user, report_start, report_detail } =
            inputs;
        let inputs = LinkInputs {
            rx: false,
            status: 0,
            report,
            report_time,
            report_user,
            report_start,
            report_detail,
        };
        BeaconOutputs { tx: self.0.step(cycle, &inputs).tx }
    }

    fn wake(&self, cycle: u64) -> u64 {
        self.0.wake(cycle)
    }
}
