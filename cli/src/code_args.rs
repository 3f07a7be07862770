//! The flags that say what code to write, shared by every command that writes it.

use anyhow::Result;
use filmtc_model::host::{ValueError, recorder};
use filmtc_model::rp135::{Entry, Production, ShotFlags, Slate, Text};
use filmtc_model::{
    Address, CodeType, Counting, Date, Dialect, Flags, GroupFlags, Rate, RateName, UserBits, Word,
};

use crate::failure::WrongCall;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum TypeArg {
    /// Block code, for intermittent film
    B,
    /// Continuous code
    C,
}

impl From<TypeArg> for CodeType {
    fn from(arg: TypeArg) -> Self {
        Self::from_port(arg == TypeArg::B)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DialectArg {
    /// Film code
    Rp136,
    /// Television code, whose flags move at 25 fps
    #[value(alias = "st12-1")]
    St12,
}

impl From<DialectArg> for Dialect {
    fn from(arg: DialectArg) -> Self {
        match arg {
            DialectArg::Rp136 => Self::Rp136,
            DialectArg::St12 => Self::St12,
        }
    }
}

#[derive(Clone, Debug, clap::Args)]
pub struct CodeArgs {
    /// Code type
    #[arg(long = "type", value_name = "TYPE", value_enum, ignore_case = true, default_value = "c")]
    code_type: TypeArg,
    /// Frame rate: 23.976, 24, 25, 29.97 or 30; add "df" for drop frame
    #[arg(long, default_value = "24")]
    rate: RateName,
    /// First address; a ';' before the frames means drop frame
    #[arg(long, value_name = "ADDRESS", default_value = "01:00:00:00")]
    start: Address,
    /// Which standard places the flag bits
    #[arg(long, value_enum, ignore_case = true, default_value = "rp136")]
    dialect: DialectArg,
    /// Set the colour frame flag
    #[arg(long, alias = "colour-frame")]
    color_frame: bool,
    /// Raw user bits: 8 hex digits, group 8 first
    #[arg(long, value_name = "HEX", conflicts_with_all = ["SlateArgs", "FlagArgs"])]
    user_bits: Option<UserBits>,
    #[command(flatten)]
    slate: SlateArgs,
    #[command(flatten)]
    shot_flags: FlagArgs,
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Slate (RP 135; several entries take turns)")]
pub struct SlateArgs {
    /// Date, as YYYY-MM-DD or "today"
    #[arg(long, value_parser = crate::local_time::date)]
    date: Option<Date>,
    /// Production number, up to 6 digits
    #[arg(long, value_name = "NUMBER")]
    production: Option<Production>,
    /// Camera or recorder, up to 4 characters
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    equipment: Option<Text>,
    /// Scene, up to 4 characters
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    scene: Option<Text>,
    /// Take, up to 4 characters
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    take: Option<Text>,
    /// Roll, up to 4 characters
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    roll: Option<Text>,
    /// Carry the flags entry even if no flag is set
    #[arg(long)]
    flags: bool,
}

#[derive(Clone, Debug, Default, clap::Args)]
pub struct FlagArgs {
    /// Flag: audio, not pictures
    #[arg(long)]
    audio: bool,
    /// Flag: no sync sound or picture
    #[arg(long)]
    no_sync: bool,
    /// Flag: not to be printed
    #[arg(long)]
    no_print: bool,
    /// Flag: not at sync speed
    #[arg(long)]
    off_speed: bool,
    /// Flag: night photography
    #[arg(long)]
    night: bool,
    /// Flag: tungsten light
    #[arg(long)]
    tungsten: bool,
}

impl FlagArgs {
    pub fn flags(&self) -> ShotFlags {
        let &Self { audio, no_sync, no_print, off_speed, night, tungsten } = self;
        ShotFlags { audio, no_sync, no_print, off_speed, night, tungsten }
    }
}

impl SlateArgs {
    fn slate(&self, flags: ShotFlags) -> Slate {
        let entries = [
            (self.flags || flags != ShotFlags::default()).then_some(Entry::Flags(flags)),
            self.date.map(Entry::Date),
            self.production.map(Entry::Production),
            self.equipment.map(Entry::Equipment),
            self.scene.map(Entry::Scene),
            self.take.map(Entry::Take),
            self.roll.map(Entry::Roll),
        ];
        entries.into_iter().flatten().collect()
    }
}

/// The code that the flags ask for, checked as a whole.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    pub code_type: CodeType,
    pub rate: Rate,
    pub counting: Counting,
    pub start: Address,
    pub dialect: Dialect,
    pub flags: Flags,
    /// The user bits of every word, if the slate is empty.
    pub user_bits: UserBits,
    pub slate: Slate,
}

impl CodeArgs {
    pub fn code(&self) -> Result<Code> {
        let start = address_at("--start", self.start, self.rate)?;
        let (slate, dialect) =
            (self.slate.slate(self.shot_flags.flags()), Dialect::from(self.dialect));
        if dialect == Dialect::St12 && !slate.is_empty() {
            let cause = "--dialect st12 cannot carry a slate: ST 12-1 reads RP 135's flags as a date and time zone";
            return Err(WrongCall(cause.into()).into());
        }
        let groups = if slate.is_empty() { GroupFlags::UNSPECIFIED } else { GroupFlags::RP135 };
        Ok(Code {
            code_type: self.code_type.into(),
            rate: self.rate.rate,
            counting: Counting::starting_at(start, self.rate.rate)?,
            start,
            dialect,
            flags: Flags { color_frame: self.color_frame, groups },
            user_bits: self.user_bits.unwrap_or_default(),
            slate,
        })
    }
}

impl Code {
    /// The words from the start address on, without end.
    pub fn words(self) -> impl Iterator<Item = Word> + Clone {
        let addresses = self.counting.addresses(self.start).into_iter().flatten();
        (0..).zip(addresses).map(move |(count, address)| {
            let user_bits = self.slate.turn(count).map_or(self.user_bits, Entry::user_bits);
            Word::new(
                address,
                user_bits,
                self.flags,
                self.dialect.layout(self.rate),
                self.code_type,
            )
        })
    }
}

/// Reads the value of a switch, as a board's registers do.
pub fn yes_or_no(text: &str) -> Result<bool, ValueError> {
    recorder::SYNC_SPEED.parse(text).map(|value| value == 1)
}

/// The address given for `flag`, made drop frame if the rate's name says so, and checked against
/// the rate.
pub fn address_at(flag: &str, address: Address, rate: RateName) -> Result<Address, WrongCall> {
    let refuse = |cause: &dyn std::fmt::Display| {
        WrongCall(format!("{flag} {address} at {} fps: {cause}", rate.rate))
    };
    if address.drop_frame() && rate.drop_frame == Some(false) {
        return Err(refuse(&"';' means drop frame, but the rate says non-drop"));
    }
    let address = address.with_drop_frame(rate.drop_frame.unwrap_or(address.drop_frame()));
    address
        .and_then(|address| Counting::starting_at(address, rate.rate).map(|_| address))
        .map_err(|error| refuse(&error))
}
