//! Where a device is on USB.

use std::fmt;
use std::str::FromStr;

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
