//! Lists the programmers on USB.

use std::time::Duration;

use super::programmer::Programmer;
use super::usb_address::UsbAddress;
use crate::tool::Tool;
use crate::{Error, ToolError};

/// It waits for ever for a USB chip that has stopped answering.
pub const LOADER: Tool = Tool::OPENFPGALOADER.with_time_limit(Duration::from_secs(300));

/// What `openFPGALoader --scan-usb` says.
#[derive(Default)]
pub struct Scan {
    pub programmers: Vec<Programmer>,
    /// There is also one that could not be opened.
    pub closed: bool,
}

impl Scan {
    pub fn run() -> Result<Self, Error> {
        match LOADER.run(|command| command.arg("--scan-usb")) {
            Err(ToolError::Failed { log, .. }) if log.contains("No USB devices found") => {
                Ok(Self::default())
            }
            outcome => Ok(outcome.map(|printed| Self::read(&printed.stdout, &printed.stderr))?),
        }
    }

    fn read(table: &str, errors: &str) -> Self {
        let rows = table.lines().filter_map(row).enumerate();
        let programmer = |(index, (usb, description))| Programmer { usb, description, index };
        Self { programmers: rows.map(programmer).collect(), closed: names_ft2232h(errors) }
    }
}

/// The strings may hold spaces, be empty or overflow their columns, so they are kept together.
fn row(line: &str) -> Option<(UsbAddress, String)> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let [bus, device, chip, _probe_type, strings @ ..] = words.as_slice() else { return None };
    let usb = UsbAddress { bus: bus.parse().ok()?, device: device.parse().ok()? };
    names_ft2232h(chip).then(|| (usb, strings.join(" ")))
}

fn names_ft2232h(text: &str) -> bool {
    text.replace("0x", "").contains("0403:6010")
}

#[test]
fn a_later_version_s_table_is_read_too() {
    let table = "empty\r\n\
        Bus device vid:pid     probe_type manufacturer serial   product\r\n\
        001 002    0x0403:6014 ft232H     FTDI         04036010 Cable\r\n\
        250 010    0x0403:6010 FTDI2232   Alchitry     FT1      Alchitry Cu V2  \r\n";
    let [found] = &Scan::read(table, "").programmers[..] else { panic!("not one programmer") };
    assert_eq!(found.to_string(), "250:10 (Alchitry FT1 Alchitry Cu V2)");
    assert_eq!((found.board(), found.index), (Some(crate::Board::AlchitryCuV2), 0));
}
