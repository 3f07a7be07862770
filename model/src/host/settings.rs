//! A value for each register of a design.

use core::fmt;

use super::{Format, Map, Register, Role, ValueError};

/// The clock rate at which a map gives its times.
const NOMINAL_HZ: u32 = 100_000_000;

/// The values of a design's registers: what a board is to power up with, or what one holds.
///
/// It remembers which settings have been given, so that a host need write no others.
///
/// ```
/// use filmtc_model::host::{Settings, recorder};
///
/// let mut settings = Settings::at_clock(&recorder::MAP, 12_000_000);
/// settings.parse("exposure", "2.5")?;
/// settings.settle()?;
///
/// // 2.5 µs is 30 cycles, and nothing else needs writing.
/// assert_eq!(settings.changes().collect::<Vec<_>>(), [(recorder::EXPOSURE.number, 30)]);
/// # Ok::<(), filmtc_model::host::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    map: &'static Map,
    words: [u32; 128],
    changed: u128,
}

impl Settings {
    /// The defaults of `map`, with times counted at 100 MHz.
    pub fn new(map: &'static Map) -> Self {
        Self::at_clock(map, NOMINAL_HZ)
    }

    /// The defaults of `map` on a board whose clock is `clock_hz`.
    pub fn at_clock(map: &'static Map, clock_hz: u32) -> Self {
        let mut settings = Self { map, words: [0; _], changed: 0 };
        for register in map.registers() {
            settings.set(register, rescale(register, register.default, NOMINAL_HZ, clock_hz));
        }
        settings.set(&Map::DESIGN, map.design.into());
        settings.set(&Map::CLOCK, clock_hz.into());
        Self { changed: 0, ..settings }
    }

    /// The values that `read` gives for the number of each word of `map`, ports apart.
    pub fn read<E>(
        map: &'static Map,
        mut read: impl FnMut(u8) -> Result<u32, E>,
    ) -> Result<Self, E> {
        let mut settings = Self::new(map);
        let readable = map.registers().filter(|register| register.role != Role::Port);
        for number in readable.flat_map(Register::numbers) {
            settings.words[usize::from(number)] = read(number)?;
        }
        Ok(settings)
    }

    /// The design's map.
    pub const fn map(&self) -> &'static Map {
        self.map
    }

    /// The board's clock rate in Hz.
    pub fn clock_hz(&self) -> u32 {
        self.word(Map::CLOCK.number)
    }

    /// The value of `register` as people write it.
    pub fn show(&self, register: &Register) -> impl fmt::Display + use<> {
        let value = rescale(register, self.get(register), self.clock_hz(), NOMINAL_HZ);
        let (format, width) = (register.format, register.width);
        fmt::from_fn(move |f| format.show(value, width, f))
    }

    /// The value of `register`.
    pub fn get(&self, register: &Register) -> u128 {
        let words = register.numbers().rev().map(|number| self.word(number));
        words.fold(0, |value, word| (value << 32) | u128::from(word)) & register.mask()
    }

    /// Word `number` of the map; zero if there is none.
    pub fn word(&self, number: u8) -> u32 {
        self.words.get(usize::from(number)).copied().unwrap_or(0)
    }

    /// Takes a write as a board does.
    pub(crate) fn set_word(&mut self, number: u8, value: u32) {
        self.words[usize::from(number)] = value;
    }

    /// Sets `register` to as much of `value` as it is wide.
    pub fn set(&mut self, register: &Register, value: u128) {
        for (place, number) in register.numbers().enumerate() {
            self.words[usize::from(number)] = ((value & register.mask()) >> (32 * place)) as u32;
        }
        self.changed |= 1 << register.number;
    }

    /// Sets the setting called `name` from text. Call [`settle`](Self::settle) after the last.
    pub fn parse(&mut self, name: &str, text: &str) -> Result<(), ValueError> {
        let setting = self.map.register(name).filter(|register| register.role == Role::Setting);
        let setting = setting.ok_or_else(|| {
            ValueError::new(format_args!("the {} design has no such setting", self.map.name))
        })?;
        let value = rescale(setting, setting.parse(text)?, NOMINAL_HZ, self.clock_hz());
        if value > setting.mask() {
            let most = rescale(setting, setting.mask(), self.clock_hz(), NOMINAL_HZ);
            return Err(setting.too_big(setting.show(most)));
        }
        self.set(setting, value);
        Ok(())
    }

    /// Checks the settings against one another, and changes those that follow from the ones given.
    pub fn settle(&mut self) -> Result<(), ValueError> {
        (self.map.settle)(self)
    }

    /// Whether `register` has been set since the values were made or read.
    pub const fn is_changed(&self, register: &Register) -> bool {
        (self.changed >> register.number) & 1 == 1
    }

    /// The numbers and values of the words that have been set, in the order to write them.
    pub fn changes(&self) -> impl Iterator<Item = (u8, u32)> {
        let changed = self.map.registers().filter(|register| self.is_changed(register));
        changed.flat_map(Register::numbers).map(|number| (number, self.word(number)))
    }
}

/// A value of `register` for another clock rate. A time that is not zero stays so.
fn rescale(register: &Register, value: u128, from_hz: u32, to_hz: u32) -> u128 {
    let (from_hz, to_hz) = (u128::from(from_hz.max(1)), u128::from(to_hz));
    match register.format {
        Format::Cycles if value != 0 => {
            (value.saturating_mul(to_hz).saturating_add(from_hz / 2) / from_hz).max(1)
        }
        _ => value,
    }
}
