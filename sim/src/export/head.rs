//! The stimulus of the exported head.

use filmtc_gateware::head::Head;
use filmtc_model::cores::ConfigError;
use filmtc_model::cores::head::{CountMode, HeadConfig, PulseSource};

use crate::Bench;

/// The start of a print's first block, from a fast tach that then misses a pulse.
///
/// A whole frame takes at least 65,536 cycles, which is too many for Icarus.
pub(super) fn head(clock_hz: u32) -> Result<Bench<Head>, ConfigError> {
    let least = 24 * u64::from(filmtc_model::cores::head::Head::SHORTEST_FRAME);
    ConfigError::check("the head's clock in Hz", clock_hz.into(), least, u32::MAX.into())?;
    let mut bench = Bench::<Head>::new(HeadConfig::default());
    bench.at(0, |inputs| {
        (inputs.source, inputs.tach_pulses) = (PulseSource::TachDirection.code(), 254);
        (inputs.count_mode, inputs.start_address) = (CountMode::Print.code(), 0x0100_0000);
        (inputs.run, inputs.type_b, inputs.debounce, inputs.exposure) = (true, true, 20, 25);
    });
    for pulse in (1..90).filter(|&pulse| pulse != 80) {
        bench.toggle([300 * pulse, 300 * pulse + 150], |inputs| &mut inputs.tach_a);
    }
    Ok(bench)
}
