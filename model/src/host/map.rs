//! The registers of a design.

use super::{Format, Register, Settings, ValueError};

/// Every register of one design. Numbers 0 to 7 belong to the link, and are the same in all.
///
/// ```
/// use filmtc_model::host::{Format, Map, Register, Settings};
///
/// const LAMP: Register = Register::setting("lamp", 8, 1, Format::Flag, "Whether the lamp is lit.");
/// static MAP: Map = Map::new("projector", 200, &[LAMP]);
///
/// let mut settings = Settings::new(&MAP);
/// settings.parse("lamp", "on")?;
/// assert_eq!(settings.get(&LAMP), 1);
/// # Ok::<(), filmtc_model::host::ValueError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Map {
    /// The design's name.
    pub name: &'static str,
    /// What its `design` register holds. Numbers from 128 up are free for other people's designs.
    pub design: u8,
    registers: &'static [Register],
    pub(super) settle: fn(&mut Settings) -> Result<(), ValueError>,
}

impl Map {
    /// Which map the board has.
    pub const DESIGN: Register =
        Register::status("design", 0, 8, Format::COUNT, "Which design the board runs.");
    /// The board's clock rate.
    pub const CLOCK: Register =
        Register::status("clock", 1, 32, Format::COUNT, "The board's clock rate in Hz.");
    /// How many words the reader has found.
    pub const WORDS: Register =
        Register::status("words", 2, 32, Format::COUNT, "Words read since power-up.");
    /// How many of them the link had no time for.
    pub const LOST: Register = Register::status(
        "lost",
        3,
        32,
        Format::COUNT,
        "Of those, the words that came too fast to report.",
    );

    /// A map of `registers`.
    ///
    /// # Panics
    ///
    /// Unless their numbers rise from 8 or more without overlapping. In a `static`, that is an
    /// error at compile time.
    pub const fn new(name: &'static str, design: u8, registers: &'static [Register]) -> Self {
        let (mut row, mut free) = (0, 8);
        while row < registers.len() {
            assert!(registers[row].number >= free, "register numbers overlap or are out of order");
            free = registers[row].numbers().end;
            row += 1;
        }
        Self { name, design, registers, settle: |_| Ok(()) }
    }

    /// The same map, with a function for [`Settings::settle`] to call.
    pub const fn settled_by(self, settle: fn(&mut Settings) -> Result<(), ValueError>) -> Self {
        Self { settle, ..self }
    }

    /// The registers in the order of their numbers, the link's first.
    pub fn registers(&self) -> impl Iterator<Item = &'static Register> + Clone + use<> {
        const LINK: &[Register] = &[Map::DESIGN, Map::CLOCK, Map::WORDS, Map::LOST];
        LINK.iter().chain(self.registers)
    }

    /// The register called `name`.
    pub fn register(&self, name: &str) -> Option<&'static Register> {
        self.registers().find(|register| register.name == name)
    }
}
