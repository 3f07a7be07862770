//! The video commands: film transfer data in VITC and in ancillary time code.

mod atc;
mod block_fields;
mod transfer_args;
mod vitc;

use anyhow::Result;
pub use transfer_args::SystemArg;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Read or write key numbers and production time code as three-line VITC
    #[command(subcommand)]
    Vitc(vitc::Command),
    /// Read or write them as ancillary time code packets
    #[command(subcommand)]
    Atc(atc::Command),
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Vitc(command) => command.run(),
            Self::Atc(command) => command.run(),
        }
    }
}
