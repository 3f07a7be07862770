//! The flags entry (RP 135 table 2).

use core::fmt;

use super::Error;

/// The six flags of entry 0, each named for what a one means.
///
/// ```
/// use filmtc_model::rp135::ShotFlags;
///
/// let flags = ShotFlags { no_print: true, night: true, ..ShotFlags::default() };
/// assert_eq!((flags.bits(), flags.to_string().as_str()), (0b01_0100, "no-print night"));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ShotFlags {
    /// The record is audio, not pictures.
    pub audio: bool,
    /// No sound or picture was recorded in sync with this.
    pub no_sync: bool,
    /// The take is not to be printed.
    pub no_print: bool,
    /// The take did not run at sync speed.
    pub off_speed: bool,
    /// Night photography, not day.
    pub night: bool,
    /// Tungsten light, not daylight.
    pub tungsten: bool,
}

impl ShotFlags {
    /// The name for no flag, and then each flag's, lowest bit first.
    pub(crate) const NAMES: &[&str] =
        &["none", "audio", "no-sync", "no-print", "off-speed", "night", "tungsten"];

    /// Reads groups 2 to 7.
    pub fn from_bits(bits: u32) -> Result<Self, Error> {
        if bits > 0x3F {
            return Err(Error::UnassignedFlags(bits & !0x3F));
        }
        let [audio, no_sync, no_print, off_speed, night, tungsten] =
            core::array::from_fn(|flag| (bits >> flag) & 1 == 1);
        Ok(Self { audio, no_sync, no_print, off_speed, night, tungsten })
    }

    /// Groups 2 to 7.
    pub fn bits(self) -> u32 {
        let flags =
            [self.audio, self.no_sync, self.no_print, self.off_speed, self.night, self.tungsten];
        flags.iter().rev().fold(0, |bits, &flag| (bits << 1) | u32::from(flag))
    }
}

impl fmt::Display for ShotFlags {
    /// The names of the flags that are set, with spaces between, or `none`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bits = self.bits();
        let mut set =
            Self::NAMES[1..].iter().enumerate().filter(|(flag, _)| (bits >> flag) & 1 == 1);
        f.write_str(set.next().map_or(Self::NAMES[0], |(_, name)| name))?;
        set.try_for_each(|(_, name)| write!(f, " {name}"))
    }
}
