//! Bytes on a serial line: a start bit, eight data bits lowest first, and a stop bit.

use crate::cores::NEVER;

/// The bit times that a byte takes.
pub(super) const SLOTS: u64 = 10;

/// The level of the line in each bit time of `byte`.
pub fn uart_levels(byte: u8) -> [bool; SLOTS as usize] {
    let levels = (u16::from(byte) << 1) | 0x200;
    core::array::from_fn(|slot| (levels >> slot) & 1 == 1)
}

/// Reads bytes from a serial line by sampling the middle of each bit, as the link does.
///
/// Step it like a [`CycleModel`](crate::cores::CycleModel): when the line changes and when it
/// asks to be woken. The line counts as low before the first step.
#[derive(Clone, Debug)]
pub struct UartReceiver {
    period: u64,
    line: bool,
    /// The cycle of the next sample, or `NEVER` between bytes.
    sample: u64,
    slot: u64,
    byte: u8,
}

impl UartReceiver {
    /// A receiver for bits of `period` cycles, at least 2.
    pub const fn new(period: u32) -> Self {
        Self { period: period as u64, line: false, sample: NEVER, slot: 0, byte: 0 }
    }

    /// Takes the level in `cycle`. At a stop bit it returns the byte, as an error if the line
    /// is low.
    pub fn step(&mut self, cycle: u64, line: bool) -> Option<Result<u8, u8>> {
        let fell = core::mem::replace(&mut self.line, line) && !line;
        if self.sample == NEVER && fell {
            (self.sample, self.slot) = (cycle + self.period / 2, 0);
        }
        if cycle != self.sample {
            return None;
        }
        self.slot += 1;
        self.sample += self.period;
        match self.slot {
            // A start bit that does not last was a glitch.
            1 if line => self.sample = NEVER,
            SLOTS => {
                self.sample = NEVER;
                return Some(if line { Ok(self.byte) } else { Err(self.byte) });
            }
            _ => self.byte = (self.byte >> 1) | (u8::from(line) << 7),
        }
        None
    }

    /// The next cycle that needs a step even though the line holds.
    pub const fn wake(&self) -> u64 {
        self.sample
    }
}
