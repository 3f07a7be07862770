//! A flag for each setting of each design, made from the register maps.

use clap::{Arg, ArgMatches, Command};
use filmtc_boards::MAPS;
use filmtc_model::cores::head::MotionTable;
use filmtc_model::cores::video::registers as telecine;
use filmtc_model::host::{Format, Map, Register, Role, Settings, recorder};
use filmtc_model::{Rate, RateName};

use super::shared_args::SharedArgs;
use crate::failure::WrongCall;
use crate::local_time;

/// The value of `--time` that no register can hold.
const NOW: &str = "now";

/// The settings that were given, as they were typed.
#[derive(Clone, Debug, Default)]
pub struct SettingArgs {
    given: Vec<(&'static str, String)>,
    shared: SharedArgs,
}

impl SettingArgs {
    pub fn is_empty(&self) -> bool {
        self.given.is_empty() && !self.shared.gives_second_block()
    }

    /// Takes `--time now` out, and says whether it was there.
    pub fn take_now(&mut self) -> bool {
        self.given.extract_if(.., |(name, text)| is_now(name, text)).count() > 0
    }

    /// The same, with the claw as the transport if a motion table is given and no transport is.
    pub fn beside(&self, table: Option<&MotionTable>) -> Self {
        let implied = table.map(|_| (recorder::TRANSPORT.name, "claw".to_owned()));
        Self { given: implied.into_iter().chain(self.given.clone()).collect(), ..self.clone() }
    }

    /// Changes `settings` as the flags say, and checks the result as a whole.
    pub fn apply(&self, settings: &mut Settings) -> Result<(), WrongCall> {
        for (name, text) in &self.given {
            if is_now(name, text) {
                let cause = "a board has no clock while it is off, so only `board set` takes it";
                return Err(WrongCall(format!("--time now: {cause}")));
            }
            settings
                .parse(name, text)
                .map_err(|cause| WrongCall(format!("--{name} {text:?}: {cause}")))?;
        }
        if let Some((name, text)) = self.shared.second_line(settings) {
            settings
                .parse(name, &text)
                .map_err(|cause| WrongCall(format!("--second-block at line {text}: {cause}")))?;
        }
        settings.settle().map_err(|cause| WrongCall(cause.to_string()))
    }
}

fn is_now(name: &str, text: &str) -> bool {
    name == recorder::TIME.name && text.trim().eq_ignore_ascii_case(NOW)
}

/// `text` as `register` reads it, where other commands take more forms of its value.
fn respell(register: &Register, text: &str) -> String {
    let respelt = if register.name == recorder::DATE.name {
        local_time::date(text).ok().map(|date| date.to_string())
    } else if register.name == telecine::PRODUCTION_RATE.name {
        let rate = text.parse().ok().map(|name: RateName| name.rate);
        rate.map(|rate| if rate == Rate::Fps23_976 { Rate::Fps24 } else { rate }.to_string())
    } else {
        None
    };
    respelt.unwrap_or_else(|| text.to_owned())
}

/// Each setting with the first design that has one of that name.
fn settings() -> impl Iterator<Item = (&'static Map, &'static Register)> {
    let all = || {
        let registers =
            MAPS.iter().flat_map(|&map| map.registers().map(move |register| (map, register)));
        registers.filter(|(_, register)| register.role == Role::Setting)
    };
    all().enumerate().filter_map(move |(place, setting)| {
        all().take(place).all(|(_, earlier)| earlier.name != setting.1.name).then_some(setting)
    })
}

/// The design is not known yet, so this refuses only what none would take.
fn check(register: &Register, text: &str) -> Result<String, String> {
    let text = &respell(register, text);
    let mut others = MAPS.iter().filter_map(|map| map.register(register.name));
    match register.parse(text) {
        _ if is_now(register.name, text) => Ok(text.to_owned()),
        Err(cause) if !others.any(|other| other.parse(text).is_ok()) => Err(cause.to_string()),
        _ => Ok(text.to_owned()),
    }
}

fn flag(map: &Map, register: &'static Register) -> Arg {
    let mut help = register.doc.trim_end_matches('.').replace('`', "\"");
    match register.name {
        "time" => help += ". \"now\" has `board set` use this computer's time of day",
        "date" => help += " or \"today\"",
        "flags" => help = "Carry the flags entry even if no flag is set; \"\" takes it off".into(),
        "key" => {
            help = "The first key number, or none. Setting it starts the transfer again".into()
        }
        _ => {}
    }
    let value_name = match register.format {
        _ if register.name == telecine::KEY.name => "NUMBER",
        Format::Custom { hint, .. } if !hint.contains(' ') => hint,
        Format::Cycles => "MICROSECONDS",
        Format::Hex => "HEX",
        format => {
            help += &format!(" [{format}]");
            "VALUE"
        }
    };
    let arg = Arg::new(register.name)
        .long(register.name)
        .value_name(value_name)
        .help(help)
        .help_heading(map.name)
        .value_parser(move |text: &str| check(register, text));
    match register.format {
        Format::Flag => arg.num_args(0..=1).default_missing_value("yes"),
        _ if register.name == recorder::FLAGS.name => {
            arg.num_args(0..=1).default_missing_value("none")
        }
        _ => arg.allow_hyphen_values(true),
    }
}

impl clap::Args for SettingArgs {
    fn augment_args(command: Command) -> Command {
        SharedArgs::augment_args(
            command.args(settings().map(|(map, register)| flag(map, register))),
        )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SettingArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let shared = SharedArgs::from_arg_matches(matches)?;
        let given = |(_, register): (_, &Register)| {
            let typed = matches.get_one::<String>(register.name).cloned();
            Some((register.name, shared.text(register, typed)?))
        };
        Ok(Self { given: settings().filter_map(given).collect(), shared })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.shared.update_from_arg_matches(matches)?;
        Self::from_arg_matches(matches).map(|new| self.given.extend(new.given))
    }
}
