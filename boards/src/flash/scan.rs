//! Lists the programmers on USB.

use std::fmt;
use std::str::FromStr;

use super::{LOADER, Programmer};
use crate::{Error, ToolError};

/// Where a device is on USB, written `BUS:DEVICE`. It changes when the device is plugged in again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UsbAddress {
    /// The bus.
    pub bus: u8,
    /// The device's number on that bus.
    pub device: u8,
}

/// The text is not a [`UsbAddress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it must be a bus and a device number, such as 1:7")]
#[non_exhaustive]
pub struct UsbAddressError;

impl FromStr for UsbAddress {
    type Err = UsbAddressError;

    fn from_str(text: &str) -> Result<Self, UsbAddressError> {
        let number = |digits: &str| digits.trim().parse().map_err(|_| UsbAddressError);
        let (bus, device) = text.split_once(':').ok_or(UsbAddressError)?;
        Ok(Self { bus: number(bus)?, device: number(device)? })
    }
}

impl fmt::Display for UsbAddress {
    /// With no leading zeros, which openFPGALoader 0.10 would read as octal.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.bus, self.device)
    }
}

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
