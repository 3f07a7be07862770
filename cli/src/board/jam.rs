//! `filmtc board jam`.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use filmtc_model::cores::clock::TimeOfDayInputs as Inputs;
use filmtc_model::host::recorder::{self, ADDRESS, JAM, JAMMED, RATE, RECORDING};
use filmtc_model::host::{Settings, WordReport};
use filmtc_model::{CodeType, Rate};

use super::connect;

/// How often the board is asked whether it has jammed.
const POLL: Duration = Duration::from_millis(40);

#[derive(clap::Args)]
pub struct Args {
    /// Go on following the code; `set --jam off` stops that
    #[arg(long)]
    continuous: bool,
    /// How long to wait for code
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = crate::quantity::seconds)]
    timeout: Duration,
}

impl Args {
    pub fn run(self, port: Option<&str>) -> Result<()> {
        let (mut board, before) = connect::recorder(port)?;
        let mode = if self.continuous { Inputs::JAM_CONTINUOUS } else { Inputs::JAM_ONCE };
        board.write(&JAM, &[mode.into()])?;

        let (deadline, mut last_two) = (Instant::now() + self.timeout, [None; 2]);
        while board.read(&JAMMED)? == 0 {
            if Instant::now() >= deadline {
                // A jam that was asked for once, and made, must not be asked for again.
                let spent = before.get(&JAM) == Inputs::JAM_ONCE.into() && before.get(&JAMMED) == 1;
                let mode = if spent { Inputs::JAM_OFF.into() } else { before.word(JAM.number) };
                board.write(&JAM, &[mode])?;
                bail!("the clock was not jammed: {}", obstacle(&board.settings()?, last_two));
            }
            let poll = Instant::now() + POLL;
            while let Some(report) = board.report(poll)? {
                last_two = [last_two[1], Some(report)];
            }
        }

        // The frame in hand keeps its old address, so wait for the next.
        let (old, deadline) = (board.read(&ADDRESS)?, Instant::now() + self.timeout);
        let mut address = old;
        while address == old && Instant::now() < deadline {
            std::thread::sleep(POLL / 4);
            address = board.read(&ADDRESS)?;
        }
        Ok(writeln!(io::stdout(), "{}", ADDRESS.show(address.into()))?)
    }
}

/// Why the last two words that the board read are of no use to its clock.
pub fn obstacle(settings: &Settings, last_two: [Option<WordReport>; 2]) -> String {
    let [Some(earlier), Some(last)] = last_two else {
        return "no code is coming in".into();
    };
    let (rate, drop_frame) = recorder::rate(settings);
    let cycles = f64::from(last.start.wrapping_sub(earlier.start).max(1));
    let fps =
        f64::from(settings.clock_hz()) * f64::from(last.count.wrapping_sub(earlier.count)) / cycles;
    let set_to = settings.show(&RATE);
    let near = |rate: &Rate| (fps / rate.fps() - 1.0).abs() < 0.003;
    if last.code_type() == CodeType::B {
        "the code is type B, and only type C tells the time".into()
    } else if last.reverse() {
        "the code runs backwards".into()
    } else if !near(&rate) {
        format!("the code runs at {fps:.2} fps, and the board's --rate is {set_to}")
    } else if last.word.address().is_ok_and(|address| address.drop_frame() != drop_frame) {
        let not = if drop_frame { "not " } else { "" };
        format!("the code is {not}drop frame, and the board's --rate is {set_to}")
    } else if settings.get(&RECORDING) == 1 {
        "a take is running, and a jam waits for its end".into()
    } else {
        "the words do not follow one another steadily".into()
    }
}
