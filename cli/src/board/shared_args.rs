//! The flags by which `encode`, `shoot` and `vitc write` give what a board keeps in one register.

use filmtc_model::cores::video::registers::{KEY, LINE, SECOND_LINE, VIDEO};
use filmtc_model::host::recorder::FLAGS;
use filmtc_model::host::{Register, Settings};
use filmtc_model::rp135::ShotFlags;
use filmtc_model::rp201::{FilmFormat, System};

use crate::code_args::{FlagArgs, yes_or_no};
use crate::video::SystemArg;

#[derive(Clone, Debug, Default, clap::Args)]
pub struct SharedArgs {
    /// The film format of --key [default: 35mm-4perf]
    #[arg(long, value_name = "FORMAT", requires = "key", help_heading = "telecine")]
    film: Option<FilmFormat>,
    /// Repeat the three lines in the optional second block, at its usual line [yes or no]
    #[arg(long, value_name = "VALUE", num_args = 0..=1, default_missing_value = "yes", value_parser = yes_or_no, conflicts_with = "second-line", help_heading = "telecine")]
    second_block: Option<bool>,
    /// The television system, which decides that line [default: that of the board's video, or 525]
    #[arg(
        long,
        value_enum,
        ignore_case = true,
        requires = "second_block",
        help_heading = "telecine"
    )]
    system: Option<SystemArg>,
    #[command(flatten, next_help_heading = "Slate flags (those that are not given are cleared)")]
    flags: FlagArgs,
}

impl SharedArgs {
    /// What these flags make of the text of `register`, given what was `typed` for it.
    pub fn text(&self, register: &Register, typed: Option<String>) -> Option<String> {
        let flags = self.flags.flags();
        match (typed, self.film) {
            (typed, _) if register.name == FLAGS.name && flags != ShotFlags::default() => {
                Some(format!("{flags} {}", typed.unwrap_or_default()))
            }
            (Some(key), Some(film)) if register.name == KEY.name => Some(format!("{key}, {film}")),
            (typed, _) => typed,
        }
    }

    pub fn gives_second_block(&self) -> bool {
        self.second_block.is_some()
    }

    /// The value of `second-line` that `--second-block` asks for, once `line` is settled.
    pub fn second_line(&self, settings: &Settings) -> Option<(&'static str, String)> {
        let is_625 = settings.show(&VIDEO).to_string() == "625/50";
        let seen = if is_625 { System::Lines625 } else { System::Lines525 };
        let usual = self.system.map_or(seen, System::from).second_block_line();
        let line = if self.second_block? { (settings.get(&LINE) + 3).max(usual.into()) } else { 0 };
        Some((SECOND_LINE.name, line.to_string()))
    }
}
