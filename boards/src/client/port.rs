//! Finds and opens a board's serial port.

use std::io::{self, Read, Write};
use std::time::Duration;

use filmtc_model::host::BAUD;
use serialport::{SerialPort, SerialPortInfo, SerialPortType};

use super::error::ClientError;

/// The USB vendor and product of the FT2232H, which every supported board has.
const FT2232H: (u16, u16) = (0x0403, 0x6010);

/// The port of the one attached board. It only lists ports, and opens none.
///
/// # Errors
/// If no board is attached, or several are.
pub fn find_port() -> Result<String, ClientError> {
    // A system with no serial ports at all may fail to list them.
    choose(&serialport::available_ports().unwrap_or_default())
}

fn choose(ports: &[SerialPortInfo]) -> Result<String, ClientError> {
    match candidates(ports).as_slice() {
        [] => Err(ClientError::NoBoard),
        [one] => Ok((*one).to_owned()),
        many => Err(ClientError::SeveralBoards(many.iter().map(|&name| name.into()).collect())),
    }
}

/// Channel B of each chip. Channel A programs the flash, and must be left alone.
fn candidates(ports: &[SerialPortInfo]) -> Vec<&str> {
    let mut names: Vec<&str> = ports
        .iter()
        .filter(|port| match &port.port_type {
            SerialPortType::UsbPort(usb) => {
                (usb.vid, usb.pid) == FT2232H && usb.interface == Some(1)
            }
            _ => false,
        })
        .map(|port| port.port_name.as_str())
        // macOS lists each port twice, and its `tty.` name waits for a carrier.
        .filter(|name| !name.starts_with("/dev/tty."))
        .collect();
    names.sort_unstable();
    names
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
    let builder = serialport::new(name, BAUD).timeout(patience);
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
    use serialport::UsbPortInfo;

    use super::*;

    fn usb(name: &str, pid: u16, interface: u8) -> SerialPortInfo {
        let (serial_number, manufacturer, product) = (None, None, None);
        let usb = UsbPortInfo {
            vid: 0x0403,
            pid,
            serial_number,
            manufacturer,
            product,
            interface: Some(interface),
        };
        SerialPortInfo { port_name: name.into(), port_type: SerialPortType::UsbPort(usb) }
    }

    #[test]
    fn only_channel_b_of_one_board_is_chosen() {
        let built_in =
            SerialPortInfo { port_name: "built-in".into(), port_type: SerialPortType::PciPort };
        let mut ports = vec![built_in, usb("cable", 0x6001, 0), usb("first-a", 0x6010, 0)];
        assert!(choose(&ports).unwrap_err().to_string().starts_with("no board is attached"));

        ports.extend([usb("first-b", 0x6010, 1), usb("/dev/tty.first-b", 0x6010, 1)]);
        assert_eq!(choose(&ports).unwrap(), "first-b");

        ports.extend([usb("second-a", 0x6010, 0), usb("second-b", 0x6010, 1)]);
        assert!(choose(&ports).unwrap_err().to_string().contains("first-b or second-b"));
    }
}
