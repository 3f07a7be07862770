//! The flags that describe a transfer, shared by `vitc write` and `atc write`.

use std::fmt::Display;

use filmtc_model::rp201::{
    Cadence, FilmFormat, KeyNumber, ProductionBlock, ProductionUser, Pulldown, System, Transfer,
};
use filmtc_model::{Address, Date, Rate, RateName, UserBits};

use crate::code_args::address_at;
use crate::failure::WrongCall;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum SystemArg {
    /// 525 lines, 29.97 fps
    #[value(name = "525", aliases = ["525/60", "ntsc"])]
    Lines525,
    /// 625 lines, 25 fps
    #[value(name = "625", aliases = ["625/50", "pal"])]
    Lines625,
}

impl From<SystemArg> for System {
    fn from(arg: SystemArg) -> Self {
        match arg {
            SystemArg::Lines525 => Self::Lines525,
            SystemArg::Lines625 => Self::Lines625,
        }
    }
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum PulldownArg {
    /// 2:3 from an A frame
    #[value(aliases = ["aa", "2:3", "3:2"])]
    A,
    /// 2:3 from a B frame
    #[value(alias = "bb")]
    B,
    /// 2:3 from the frame that mixes B and C
    #[value(alias = "bc")]
    X,
    /// 2:3 from the frame that mixes C and D
    #[value(alias = "cd")]
    C,
    /// 2:3 from a D frame
    #[value(alias = "dd")]
    D,
    /// Film at the video's rate, field 1 dominant
    #[value(alias = "2:2")]
    Field1,
    /// Film at the video's rate, field 2 dominant
    Field2,
    #[value(name = "24+1", alias = "24", hide = true)]
    Film24In625,
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Transfer")]
pub struct TransferArgs {
    /// Television system [default: 525, or that of the input]
    #[arg(long, value_enum, ignore_case = true)]
    pub system: Option<SystemArg>,
    /// First video address; a ';' before the frames means drop frame
    #[arg(long, value_name = "ADDRESS", default_value = "01:00:00:00")]
    start: Address,
    /// User bits of the video block: 8 hex digits
    #[arg(long, value_name = "HEX")]
    user_bits: Option<UserBits>,
    /// First key number, as "KJ12 3456 7890+12", "K96 123456 7890+12" or "ink 123A 7890+12";
    /// without it there is no film block
    #[arg(long, value_name = "NUMBER")]
    key: Option<String>,
    /// Film format: 35mm-4perf, 35mm-3perf, 16mm-20, 65mm-5perf and others
    #[arg(long, value_name = "FORMAT", default_value_t, requires = "key")]
    film: FilmFormat,
    /// Pulldown of the first frame [default: a in 525/60, field1 in 625/50 and in a scan]
    #[arg(long, value_enum, ignore_case = true)]
    pulldown: Option<PulldownArg>,
    /// For 24 fps film in 625/50: the flags of 25 frames in a row, each 0 to 7 (RP 201 table 5)
    #[arg(long, value_name = "DIGITS", value_parser = cycle, conflicts_with = "pulldown")]
    pulldown_flags: Option<Cadence>,
    /// First production address; without it there is no production block
    #[arg(long, value_name = "ADDRESS")]
    production: Option<Address>,
    /// Rate of the production address; camera code at 24 follows the film [default: the video's]
    #[arg(long, value_name = "RATE", requires = "production")]
    production_rate: Option<RateName>,
    /// User bits of the production block: 8 hex digits
    #[arg(long, value_name = "HEX", requires = "production", conflicts_with = "date")]
    production_user_bits: Option<UserBits>,
    /// Date for the production block, as YYYY-MM-DD or "today"
    #[arg(long, value_parser = crate::local_time::date, requires = "production")]
    date: Option<Date>,
    /// Camera ID to go with the date: up to 4 hex digits
    #[arg(long, value_name = "HEX", value_parser = camera, requires = "date")]
    camera: Option<u16>,
    /// Line of the video block in field 1; the other two follow it
    #[arg(long, default_value_t = System::FIRST_LINE, value_parser = clap::value_parser!(u8).range(7..=19))]
    pub line: u8,
}

impl TransferArgs {
    /// The transfer, in `system` unless the flags name another.
    pub fn transfer(&self, system: System) -> Result<Transfer, WrongCall> {
        self.of_scan(system, None)
    }

    /// Whether the flags ask for film that is slower than the video.
    pub fn has_pulldown(&self) -> bool {
        let is_slower = |arg| !matches!(arg, PulldownArg::Field1 | PulldownArg::Field2);
        self.pulldown_flags.is_some() || self.pulldown.is_some_and(is_slower)
    }

    /// The same, or with a rate a scan that has one film frame a picture and counts at that rate.
    pub fn of_scan(&self, system: System, scan: Option<Rate>) -> Result<Transfer, WrongCall> {
        let system = self.system.map_or(system, System::from);
        let video_rate = RateName { rate: scan.unwrap_or(system.rate()), drop_frame: None };
        let start = address_at("--start", self.start, video_rate)?;
        let transfer = match scan {
            Some(rate) => Transfer::scan(system, rate, start),
            None => Transfer::new(system, start),
        };
        let mut transfer =
            transfer.map_err(refuse("--start"))?.with_user_bits(self.user_bits.unwrap_or_default());
        if let Some(cadence) = self.cadence(system)? {
            transfer = transfer.with_cadence(cadence).map_err(refuse("--pulldown-flags"))?;
        }
        if let Some(text) = &self.key
            && !text.trim().eq_ignore_ascii_case("none")
        {
            // `board status` shows the format after a comma.
            let key = match text.split_once(',') {
                Some((key, film)) => film.parse().and_then(|film| KeyNumber::parse(key, film)),
                None => KeyNumber::parse(text, self.film),
            };
            let key = key.map_err(refuse(format!("--key {text:?}")))?;
            transfer = transfer.with_key(key);
        }
        if let Some(address) = self.production {
            let rate = self.production_rate.unwrap_or(video_rate);
            let user = match self.date {
                Some(date) => ProductionUser::DateAndCamera(date, self.camera.unwrap_or(0)),
                None => ProductionUser::Bits(self.production_user_bits.unwrap_or_default()),
            };
            let address = address_at("--production", address, rate)?;
            let block = ProductionBlock::new(address, rate.rate.into(), user);
            transfer = transfer.with_production(block.map_err(refuse("--production"))?);
        }
        Ok(transfer)
    }

    fn cadence(&self, system: System) -> Result<Option<Cadence>, WrongCall> {
        let first = match (self.pulldown, system) {
            (None, _) => return Ok(self.pulldown_flags),
            (Some(PulldownArg::Field1), _) => Pulldown::FIELD_1_DOMINANT,
            (Some(PulldownArg::Field2), _) => Pulldown::FIELD_2_DOMINANT,
            (Some(PulldownArg::Film24In625), _) | (_, System::Lines625) => {
                return Err(refuse("--pulldown")(
                    "24 fps film in 625/50 takes the flags of RP 201's table 5, which filmtc does \
                     not have: give them with --pulldown-flags",
                ));
            }
            (Some(PulldownArg::A), _) => Pulldown::AA,
            (Some(PulldownArg::B), _) => Pulldown::BB,
            (Some(PulldownArg::X), _) => Pulldown::BC,
            (Some(PulldownArg::C), _) => Pulldown::CD,
            (Some(PulldownArg::D), _) => Pulldown::DD,
        };
        Cadence::starting_at(first).map(Some).map_err(refuse("--pulldown"))
    }
}

fn refuse<E: Display>(flag: impl Display) -> impl FnOnce(E) -> WrongCall {
    move |cause| WrongCall(format!("{flag}: {cause}"))
}

fn cycle(text: &str) -> Result<Cadence, String> {
    let flags = |digit: char| match digit.to_digit(8) {
        Some(bits) => Ok(Pulldown::from_bits(bits as u8)),
        None => Err(format!("{digit:?} is not a value of PD3, PD2 and PD1: they run from 0 to 7")),
    };
    let digits = text.chars().filter(|&mark| mark != ',' && !mark.is_whitespace());
    let flags: Vec<_> = digits.map(flags).collect::<Result<_, _>>()?;
    Cadence::film_24_in_625(&flags).map_err(|error| error.to_string())
}

fn camera(text: &str) -> Result<u16, &'static str> {
    let bits = text.parse::<UserBits>().ok();
    bits.and_then(|bits| bits.0.try_into().ok()).ok_or("a camera ID is up to 4 hex digits")
}
