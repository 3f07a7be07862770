//! The key number and pulldown counter.

use super::word;
use crate::cores::{CycleModel, Delay};
use crate::rp201::{Cadence, Field, FilmBlock, FilmDigits, Pulldown};

crate::shared_ports! {
    /// The inputs of the key number counter.
    pub struct KeyCounterInputs {
        /// Strobe: move on to the next field.
        step: bool,
        /// Strobe: take the film block below. It wins over `step`.
        load: bool,
        /// The time bits to load.
        start_time: u32 [32] if load,
        /// The user bits to load.
        start_user: u32 [32] if load,
    }

    /// The outputs of the key number counter. All change one cycle after a step or a load.
    pub struct KeyCounterOutputs {
        /// The time bits of this field's film block.
        film_time: u32 [32],
        /// Its user bits.
        film_user: u32 [32],
        /// The block holds a key number, and flags of tables 2 to 4.
        legal: bool,
        /// Strobe: the step has brought a new film frame.
        new_frame: bool,
    }
}

/// Model of the key number counter.
///
/// ```
/// use filmtc_model::cores::CycleModel;
/// use filmtc_model::cores::video::{KeyCounter, KeyCounterInputs};
///
/// let mut model = KeyCounter::new(&());
/// let mut inputs = KeyCounterInputs::default();
/// // Foot 7890+12 of a 35 mm roll, in 2:3 pulldown.
/// (inputs.start_time, inputs.start_user) = (0x4296_1234, 0x5678_900C);
/// let frames = (0..12).filter_map(|cycle| {
///     (inputs.load, inputs.step) = (cycle == 0, true);
///     let outputs = model.step(cycle, &inputs);
///     outputs.new_frame.then_some(outputs.film_user)
/// });
/// // Ten fields make four frames.
/// assert!(frames.eq([0x5678_900D, 0x5678_900E, 0x5678_900F, 0x5678_9100]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct KeyCounter {
    state: KeyCounterOutputs,
    stepping: bool,
    shown: Delay<KeyCounterOutputs, 1>,
}

impl KeyCounter {
    /// The place of the pulldown nibble in the time bits.
    pub(super) const PULLDOWN_SHIFT: u32 = 28;

    /// The pulldown nibble that follows `nibble`, and whether the film moves on with it.
    #[doc(hidden)]
    pub fn next_field(nibble: u8) -> Option<(u8, bool)> {
        let cadence = Cadence::starting_at(Pulldown::from_bits(nibble)).ok()?;
        let now = i64::from(nibble >> 3);
        let (next, field) = (now + 1, Field::from_flag(now == 0));
        let nibble = (u8::from(field.flag()) << 3) | cadence.pulldown(next / 2).bits();
        Some((nibble, cadence.film_frame(next) > cadence.film_frame(now)))
    }

    fn count(&mut self) {
        let state = &mut self.state;
        let mut block = word(state.film_time, state.film_user);
        let Some((nibble, moves)) = Self::next_field(FilmDigits::from_word(block).pulldown) else {
            return;
        };
        if let Ok(film) = FilmBlock::from_word(block) {
            block = FilmBlock { key: film.key.advance(moves.into()), ..film }.block().word;
        }
        let others = block.time_bits() % (1 << Self::PULLDOWN_SHIFT);
        state.film_time = (u32::from(nibble) << Self::PULLDOWN_SHIFT) | others;
        (state.film_user, state.new_frame) = (block.user_bits().0, moves);
    }
}

impl CycleModel for KeyCounter {
    type Config = ();
    type Inputs = KeyCounterInputs;
    type Outputs = KeyCounterOutputs;

    fn new((): &()) -> Self {
        Self::default()
    }

    fn step(&mut self, cycle: u64, inputs: &KeyCounterInputs) -> KeyCounterOutputs {
        self.state.new_frame = false;
        if inputs.load {
            let (film_time, film_user) = (inputs.start_time, inputs.start_user);
            let film = FilmBlock::from_word(word(film_time, film_user));
            let legal = film.is_ok_and(|film| film.pulldown.next().is_some());
            self.state = KeyCounterOutputs { film_time, film_user, legal, new_frame: false };
        } else if inputs.step {
            self.count();
        }
        self.stepping = inputs.step;
        self.shown.step(cycle, self.state)
    }

    fn wake(&self, cycle: u64) -> u64 {
        if self.stepping { cycle + 1 } else { self.shown.wake() }
    }
}
