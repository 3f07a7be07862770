//! One word of a setting.

use crate::cores::{CycleModel, Delay};
use crate::host::{Register, Settings};

crate::shared_ports! {
    /// The inputs of [`Setting`], which come from a [`Link`](super::Link).
    pub struct SettingInputs {
        /// The number of the register in hand.
        number: u8 [7],
        /// Strobe: write to the register that was named in the cycle before.
        write: bool,
        /// What to write.
        data: u32 [32] if write,
    }

    /// The outputs of [`Setting`].
    pub struct SettingOutputs {
        /// The setting.
        value: u32 [32],
        /// Strobe: the host has written `value`, perhaps with what it held before.
        written: bool,
    }
}

/// Which word a [`Setting`] holds, and what it powers up as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SettingConfig {
    /// The word's number.
    pub number: u8,
    /// Its width in bits.
    pub width: u32,
    /// Its value at power-up.
    pub initial: u32,
}

impl SettingConfig {
    /// Word `word` of `register`, counted from 0, which powers up as in `settings`.
    ///
    /// Bits beyond the register's width, which settings read from a board may have, are dropped.
    ///
    /// ```
    /// use filmtc_model::cores::link::parts::SettingConfig;
    /// use filmtc_model::host::{Settings, recorder};
    ///
    /// let settings = Settings::read(&recorder::MAP, |_| Ok::<_, ()>(u32::MAX)).unwrap();
    /// assert_eq!(SettingConfig::new(&settings, &recorder::JAM, 0).initial, 0b11);
    /// ```
    ///
    /// # Panics
    ///
    /// If the register has no such word.
    pub fn new(settings: &Settings, register: &Register, word: u8) -> Self {
        let number = register.numbers().nth(word.into()).expect("the register has this word");
        let width = (register.width - 32 * u32::from(word)).min(32);
        Self { number, width, initial: (settings.get(register) >> (32 * word)) as u32 }
    }
}

/// The model of the setting core.
#[derive(Clone, Debug)]
pub struct Setting {
    config: SettingConfig,
    register: Delay<Option<u8>, 1>,
    value: u32,
    shown: Delay<Option<SettingOutputs>, 1>,
}

impl CycleModel for Setting {
    type Config = SettingConfig;
    type Inputs = SettingInputs;
    type Outputs = SettingOutputs;

    fn new(&config: &SettingConfig) -> Self {
        Self { config, register: Delay::default(), value: config.initial, shown: Delay::default() }
    }

    fn step(&mut self, cycle: u64, inputs: &SettingInputs) -> SettingOutputs {
        let named = self.register.step(cycle, Some(inputs.number));
        let written = inputs.write && named == Some(self.config.number);
        if written {
            self.value = inputs.data & (u32::MAX >> (32 - self.config.width));
        }
        let shown = self.shown.step(cycle, Some(SettingOutputs { value: self.value, written }));
        shown.unwrap_or(SettingOutputs { value: self.config.initial, written: false })
    }

    fn wake(&self, _: u64) -> u64 {
        self.register.wake().min(self.shown.wake())
    }
}
