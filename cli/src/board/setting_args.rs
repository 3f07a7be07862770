//! A flag for each setting of each design, made from the register maps.

use clap::{Arg, ArgMatches, Command};
use filmtc_boards::MAPS;
use filmtc_model::cores::head::MotionTable;
use filmtc_model::host::{Format, Map, Register, Role, Settings, recorder};

use crate::failure::WrongCall;

/// The settings that were given, as they were typed.
#[derive(Clone, Debug, Default)]
pub struct SettingArgs {
    given: Vec<(&'static str, String)>,
}

impl SettingArgs {
    pub fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    /// The same, with the claw as the transport if a motion table is given and no transport is.
    pub fn beside(&self, table: Option<&MotionTable>) -> Self {
        let implied = table.map(|_| (recorder::TRANSPORT.name, "claw".to_owned()));
        Self { given: implied.into_iter().chain(self.given.clone()).collect() }
    }

    /// Changes `settings` as the flags say, and checks the result as a whole.
    pub fn apply(&self, settings: &mut Settings) -> Result<(), WrongCall> {
        for (name, text) in &self.given {
            settings
                .parse(name, text)
                .map_err(|cause| WrongCall(format!("--{name} {text:?}: {cause}")))?;
        }
        settings.settle().map_err(|cause| WrongCall(cause.to_string()))
    }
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
    let mut others = MAPS.iter().filter_map(|map| map.register(register.name));
    match register.parse(text) {
        Err(cause) if !others.any(|other| other.parse(text).is_ok()) => Err(cause.to_string()),
        _ => Ok(text.to_owned()),
    }
}

fn flag(map: &Map, register: &'static Register) -> Arg {
    let mut help = register.doc.trim_end_matches('.').replace('`', "\"");
    let value_name = match register.format {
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
        _ => arg.allow_hyphen_values(true),
    }
}

impl clap::Args for SettingArgs {
    fn augment_args(command: Command) -> Command {
        command.args(settings().map(|(map, register)| flag(map, register)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for SettingArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |(_, register): (_, &Register)| {
            Some((register.name, matches.get_one::<String>(register.name)?.clone()))
        };
        Ok(Self { given: settings().filter_map(given).collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| self.given.extend(new.given))
    }
}
