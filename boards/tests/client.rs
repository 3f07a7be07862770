//! The client, on a stream that stands in for a board.

use std::collections::VecDeque;
use std::io::{self, Read, Write};

use filmtc_boards::{Client, ClientError};
use filmtc_model::host::recorder::{ALIGN, RUN};
use filmtc_model::host::{Access, Decoder, Message};

/// Has one register, and refuses the rest.
#[derive(Default)]
struct Stub {
    decoder: Decoder,
    value: u32,
    answers: VecDeque<u8>,
}

impl Write for Stub {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for request in bytes.iter().filter_map(|&byte| self.decoder.push(byte)) {
            let answer = match request {
                Message::Read(access) => Message::Value(Access { value: self.value, ..access }),
                Message::Write(access) if access.register == RUN.number => {
                    self.value = access.value;
                    Message::Value(access)
                }
                Message::Write(access) => Message::Refused(access),
                other => other,
            };
            self.answers.extend(answer.bytes());
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Stub {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.answers.read(bytes)
    }
}

#[test]
fn a_register_is_written_and_read_and_each_fault_has_its_type() {
    let mut board = Client::new("stub", Stub::default());
    board.write(&RUN, &[1, 99]).unwrap();
    assert_eq!(board.read(&RUN).unwrap(), 99);
    assert!(matches!(board.write(&ALIGN, &[1]), Err(ClientError::Refused(..))));
    assert!(matches!(board.settings(), Err(ClientError::UnknownDesign(_, 99))));
    assert!(matches!(Client::new("shut", io::empty()).read(&RUN), Err(ClientError::Lost(..))));
}
