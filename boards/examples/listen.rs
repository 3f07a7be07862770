//! Shows a board's settings, and prints the words that it reads until they stop.
//!
//! The argument names its port, such as the one that `filmtc board simulate` prints.

use std::time::{Duration, Instant};

use filmtc_boards::{Client, find_port};
use filmtc_model::host::Role;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut board = Client::open(&std::env::args().nth(1).map_or_else(find_port, Ok)?)?;
    let settings = board.settings()?;
    for register in settings.map().registers().filter(|register| register.role == Role::Setting) {
        println!("{:<17}{}", register.name, settings.show(register));
    }
    while let Some(report) = board.report(Instant::now() + Duration::from_secs(2))? {
        println!("{}", report.word.address()?);
    }
    Ok(())
}
