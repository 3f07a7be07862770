//! The film under the head's LED.

use filmtc_model::track::TICKS_PER_FRAME;

use super::emulsion::Emulsion;
use super::{Track, Transport};

/// The gateware's clock, in hertz. It keeps true time.
#[derive(Clone, Copy)]
pub(super) struct Oscillator(pub u32);

impl Oscillator {
    pub fn time(self, cycle: u64) -> f64 {
        cycle as f64 / f64::from(self.0)
    }

    pub fn cycle(self, time: f64) -> u64 {
        (time * f64::from(self.0)) as u64
    }
}

/// Turns the cycles in which the LED is lit into light on the film that is under it then.
pub(super) struct Stock<'a> {
    transport: &'a Transport,
    distance: f64,
    oscillator: Oscillator,
    emulsion: Emulsion,
    lit_from: Option<u64>,
}

impl<'a> Stock<'a> {
    /// Film that needs a flash of `exposure` cycles for each tick, under a head that is `distance`
    /// frames past the gate.
    pub fn new(
        transport: &'a Transport,
        distance: f64,
        oscillator: Oscillator,
        exposure: u16,
    ) -> Self {
        let need = oscillator.time(exposure.into()) * f64::from(TICKS_PER_FRAME);
        let emulsion = Emulsion::new(need, transport.film(0.0) - distance);
        Self { transport, distance, oscillator, emulsion, lit_from: None }
    }

    /// The LED is lit, or is dark, from `cycle` on.
    pub fn light(&mut self, cycle: u64, lit: bool) {
        if lit {
            self.lit_from.get_or_insert(cycle);
        } else if let Some(from) = self.lit_from.take() {
            self.shine(from, cycle);
        }
    }

    /// Puts the light out in `cycle`, and develops the film.
    pub fn develop(mut self, cycle: u64) -> Track {
        self.light(cycle, false);
        self.emulsion.finish()
    }

    /// Shines from one cycle to another, in parts short enough for the film's speed to be even.
    fn shine(&mut self, from: u64, to: u64) {
        let position = |cycle| self.transport.film(self.oscillator.time(cycle)) - self.distance;
        let longest = self.oscillator.cycle(1e-4).max(1);
        for start in (from..to).step_by(longest as usize) {
            let end = to.min(start + longest);
            self.emulsion.expose(position(start), position(end), self.oscillator.time(end - start));
        }
    }
}
