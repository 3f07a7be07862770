//! Finds and opens a board's serial port.

use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use filmtc_model::host::BAUD;
use serialport::{SerialPort, SerialPortInfo, SerialPortType, UsbPortInfo};

use super::error::ClientError;

/// The USB vendor and product of the FT2232H, which every supported board has.
const FT2232H: (u16, u16) = (0x0403, 0x6010);

/// The port of the one attached board. It only lists ports, and opens none.
///
/// # Errors
/// If no board is attached, or several are, or the system does not say which port is which.
pub fn find_port() -> Result<String, ClientError> {
    // A system with no serial ports at all may fail to list them.
    choose(&serialport::available_ports().unwrap_or_default())
}

/// Channel B of the one chip. Channel A programs the flash, and must be left alone.
fn choose(ports: &[SerialPortInfo]) -> Result<String, ClientError> {
    let (mut names, mut all_known) = (Vec::new(), true);
    for SerialPortInfo { port_name: name, port_type } in ports {
        // macOS lists each port twice, and its `tty.` name waits for a carrier.
        if let SerialPortType::UsbPort(usb) = port_type
            && (usb.vid, usb.pid) == FT2232H
            && !name.starts_with("/dev/tty.")
            && let channel @ (Some(1) | None) = channel(name, usb)
        {
            names.push(name.clone());
            all_known &= channel.is_some();
        }
    }
    names.sort_unstable();
    match names.as_slice() {
        [] => Err(ClientError::NoBoard),
        // If a chip shows just one port, channel A has been given to the programmer's driver.
        [one] => Ok(one.clone()),
        _ if all_known => Err(ClientError::SeveralBoards(names)),
        _ => Err(ClientError::UnknownChannels(names)),
    }
}

/// 0 for channel A and 1 for B. FTDI's driver for Windows gives no interface number, but adds the
/// channel's letter to the serial number, if the chip has one.
fn channel(name: &str, usb: &UsbPortInfo) -> Option<u8> {
    let serial = usb.serial_number.as_deref().filter(|_| name.starts_with("COM"));
    usb.interface.or_else(|| match serial?.chars().last()? {
        'A' => Some(0),
        'B' => Some(1),
        _ => None,
    })
}

/// The speed to ask of `device` on the operating `system`. macOS refuses to set one on a
/// pseudo-terminal, and 0 tells serialport not to try.
fn baud(system: &str, device: &Path) -> u32 {
    let number = device.to_str().and_then(|name| name.strip_prefix("/dev/ttys"));
    let is_pseudo = number.is_some_and(|number| number.parse::<u32>().is_ok());
    if system == "macos" && is_pseudo { 0 } else { BAUD }
}

/// Opens the port `name`, unless another program has it, with nothing old left to read.
pub fn open(name: &str, patience: Duration) -> Result<Box<dyn SerialPort>, ClientError> {
    let refuse = |error: serialport::Error| {
        let advice = match error.kind() {
            serialport::ErrorKind::Io(io::ErrorKind::PermissionDenied) => {
                "; on Debian, join the group dialout"
            }
            _ if error.description.contains("lock") || error.description.contains("busy") => {
                "; another program is using it"
            }
            _ => "",
        };
        let text = format!("{error}{advice}");
        ClientError::Open(name.into(), io::Error::new(io::Error::from(error).kind(), text))
    };
    // The simulator's port may be a link. On Windows, following a name would open the port.
    let device = cfg!(unix).then(|| std::fs::canonicalize(name).ok()).flatten().unwrap_or_default();
    let builder = serialport::new(name, baud(std::env::consts::OS, &device)).timeout(patience);
    #[allow(unused_mut)]
    let mut port = builder.open_native().map_err(refuse)?;
    // This leaves a lock that keeps other commands out, and that goes when we do. The terminal's
    // own exclusive mode would outlive a killed command on a pseudo-terminal.
    #[cfg(unix)]
    port.set_exclusive(false).map_err(refuse)?;
    port.clear(serialport::ClearBuffer::Input).map_err(refuse)?;
    Ok(Box::new(port))
}

pub trait Stream: Read + Write + Send {}

impl<S: Read + Write + Send> Stream for S {}

/// What carries the bytes. Only a port can be told how long to wait.
pub enum Line {
    Port(Box<dyn SerialPort>),
    Stream(Box<dyn Stream>),
}

impl Line {
    pub fn send(&mut self, bytes: &[u8], patience: Duration) -> io::Result<()> {
        match self {
            Self::Port(port) => port.set_timeout(patience).map(|()| port.write_all(bytes))?,
            Self::Stream(stream) => stream.write_all(bytes).and_then(|()| stream.flush()),
        }
    }

    pub fn receive(&mut self, bytes: &mut [u8], patience: Duration) -> io::Result<usize> {
        match self {
            Self::Port(port) => port.set_timeout(patience).map(|()| port.read(bytes))?,
            Self::Stream(stream) => stream.read(bytes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The choice among FT2232H ports, each with its serial number and interface, and two others.
    fn choice(ports: &[(&str, &str, Option<u8>)]) -> String {
        let usb = |pid, &(name, serial, interface): &(&str, &str, Option<u8>)| {
            let (serial_number, manufacturer, product) = (Some(serial.into()), None, None);
            let usb =
                UsbPortInfo { vid: 0x0403, pid, serial_number, manufacturer, product, interface };
            SerialPortInfo { port_name: name.into(), port_type: SerialPortType::UsbPort(usb) }
        };
        let built_in =
            SerialPortInfo { port_name: "COM1".into(), port_type: SerialPortType::PciPort };
        let others = [built_in, usb(0x6001, &("COM2", "CABLEB", None))];
        let ports: Vec<_> = ports.iter().map(|port| usb(0x6010, port)).chain(others).collect();
        choose(&ports).unwrap_or_else(|error| error.to_string())
    }

    #[test]
    fn linux_and_macos_number_the_channels() {
        let linux = [
            ("/dev/ttyUSB0", "FT1B", Some(0)),
            ("/dev/ttyUSB1", "FT1B", Some(1)),
            ("/dev/ttyUSB2", "FT2A", Some(0)),
            ("/dev/ttyUSB3", "FT2A", Some(1)),
        ];
        assert!(choice(&linux[..1]).starts_with("no board is attached"));
        assert_eq!(choice(&linux[..2]), "/dev/ttyUSB1");
        assert!(choice(&linux).ends_with("attached: choose /dev/ttyUSB1 or /dev/ttyUSB3"));

        let macos = [
            ("/dev/cu.usbserial-FT10", "FT1", Some(0)),
            ("/dev/tty.usbserial-FT10", "FT1", Some(0)),
            ("/dev/cu.usbserial-FT11", "FT1", Some(1)),
            ("/dev/tty.usbserial-FT11", "FT1", Some(1)),
        ];
        assert_eq!(choice(&macos), "/dev/cu.usbserial-FT11");
    }

    #[test]
    fn windows_letters_the_channels_of_a_chip_with_a_serial_number() {
        let lettered = [("COM9", "FT1BA", None), ("COM4", "FT1BB", None), ("COM5", "FT2B", None)];
        assert!(choice(&lettered[..1]).starts_with("no board is attached"));
        assert_eq!(choice(&lettered[..2]), "COM4");
        assert!(choice(&lettered).ends_with("attached: choose COM4 or COM5"));

        // This is what serialport keeps of an identifier such as `6&9358AC4&0&2&2`.
        let unlettered = [("COM6", "6", None), ("COM7", "6", None)];
        assert_eq!(choice(&unlettered[1..]), "COM7");
        assert!(choice(&unlettered).ends_with("channel B: choose COM6 or COM7"));
    }

    #[test]
    fn only_a_pseudo_terminal_on_macos_is_given_no_speed() {
        assert_eq!(baud("macos", "/dev/ttys003".as_ref()), 0);
        assert_eq!(baud("macos", "/dev/cu.usbserial-FT11".as_ref()), BAUD);
        assert_eq!(baud("linux", "/dev/ttys0".as_ref()), BAUD);
    }
}
