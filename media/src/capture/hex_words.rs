//! Time code packets in text: 10-bit hex words, with anything else around them.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, ErrorKind};

use filmtc_model::rp201::atc::{self, FLAG, Fault, HEADER, Packet, WORDS};

use super::finding::{Finding, Parser, Place};
use crate::error::{Result, ensure};
use crate::input::Stream;

/// Stands for text that is no 10-bit word.
const NOT_A_WORD: u16 = u16::MAX;
/// No word is longer than `0x03FF`.
const LONGEST_WORD: usize = 6;

/// Reads words such as `260`, `0x260` or `260h`, between any marks and on any number of lines.
/// Labels that end in a colon, and comments after `#`, are passed over.
pub struct HexWords {
    text: BufReader<Stream>,
    position: u64,
    /// UTF-16, which is ASCII with zeros between, as far as hex digits go.
    wide: bool,
    words: Words,
}

impl HexWords {
    pub fn new(start: &[u8], text: Stream) -> Self {
        let wide = matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        Self { text: BufReader::new(text), position: 0, wide, words: Words::default() }
    }
}

impl Parser for HexWords {
    fn step(&mut self, found: &mut Vec<Finding>) -> Result<bool> {
        let bytes = match self.text.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(true),
            bytes => bytes?,
        };
        if bytes.is_empty() {
            self.words.push(b' ', found);
            while !self.words.window.is_empty() {
                self.words.take_front(found);
            }
            return Ok(false);
        }
        let count = bytes.iter().take_while(|&&byte| self.wide || byte != 0).count();
        ensure!(count > 0, "it is neither a pcap or pcapng capture nor text");
        bytes[..count]
            .iter()
            .filter(|&&byte| byte != 0)
            .for_each(|&byte| self.words.push(byte, found));
        self.text.consume(count);
        self.position += count as u64;
        Ok(true)
    }

    fn position(&self) -> u64 {
        self.position
    }
}

fn word(token: &str) -> u16 {
    let digits =
        token.trim_start_matches("0x").trim_start_matches("0X").trim_end_matches(['h', 'H']);
    let word = u16::from_str_radix(digits, 16).ok();
    word.filter(|&word| word < 1 << 10 && token.len() <= LONGEST_WORD).unwrap_or(NOT_A_WORD)
}

/// Looks for packets in a stream of words, with or without their ancillary data flags.
#[derive(Default)]
struct Words {
    /// The words that a packet starting at the front would have, each with its line.
    window: VecDeque<(u16, u64)>,
    /// How many more words may belong to a packet that was reported as damaged.
    skipped: usize,
    /// The letters and digits since the last mark.
    token: String,
    line_ends: u64,
    comment: bool,
    before: u8,
}

impl Words {
    fn push(&mut self, byte: u8, found: &mut Vec<Finding>) {
        if byte.is_ascii_alphanumeric() {
            let counts = !self.comment && self.token.len() <= LONGEST_WORD;
            self.token.extend(counts.then_some(char::from(byte)));
        } else {
            if !self.token.is_empty() && byte != b':' {
                self.window.push_back((word(&self.token), self.line_ends + 1));
                if self.window.len() == WORDS {
                    self.take_front(found);
                }
            }
            self.token.clear();
        }
        self.comment = (self.comment || byte == b'#') && !matches!(byte, b'\r' | b'\n');
        self.line_ends += u64::from(byte == b'\r' || (byte == b'\n' && self.before != b'\r'));
        self.before = byte;
    }

    /// Removes the packet at the front, or one word if there is none.
    fn take_front(&mut self, found: &mut Vec<Finding>) {
        let words: Vec<u16> = self.window.iter().map(|&(word, _)| word).collect();
        let at =
            |number: usize| Place { text_line: Some(self.window[number].1), ..Place::default() };
        self.skipped = if words[0] == FLAG[0] { 0 } else { self.skipped.saturating_sub(1) };
        if let Some(last) = words.strip_prefix(&FLAG).filter(|rest| rest.len() < HEADER.len()) {
            found.push(at(0).damage(Fault::Cut { words: last.len() }));
        } else if words.first_chunk().is_some_and(|&header| atc::is_time_code(header)) {
            match Packet::from_words(&words) {
                Ok(packet) => {
                    found.push(Finding::Packet(at(0), packet));
                    self.window.clear();
                    self.skipped = 0;
                }
                // The data of a foreign or damaged packet can look like a header.
                Err(Fault::Header { .. }) => {}
                Err(_) if self.skipped > 0 => {}
                Err(Fault::Parity { number, word: NOT_A_WORD }) => {
                    let cause = format_args!("word {number} of the packet is not 10-bit hex");
                    found.push(at(number - 1).damage(cause));
                    self.skipped = WORDS - 1;
                }
                Err(fault) => {
                    found.push(at(0).damage(fault));
                    self.skipped = WORDS - 1;
                }
            }
        }
        self.window.pop_front();
    }
}
