//! Lines and boards that misbehave.

use std::io::{ErrorKind, Read, Write};
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use filmtc_model::host::{Access, Decoder, Message, Settings, WordReport, recorder};
use filmtc_model::rp135::Entry;
use filmtc_model::{CodeType, FlagLayout, GroupFlags, Word};
use serialport::{SerialPort, TTYPort};

use crate::common::{self, Outcome};
use crate::{Simulator, board};

/// Runs a command against a board that sends what `reply` gives for each request, or for `None`
/// when the line is quiet.
pub fn against(
    arguments: &str,
    mut reply: impl FnMut(Option<Message>) -> Vec<u8> + Send,
) -> Outcome {
    let ((mut near, far), done) = (TTYPort::pair().unwrap(), AtomicBool::new(false));
    thread::scope(|scope| {
        scope.spawn(|| {
            let (mut decoder, mut byte) = (Decoder::default(), [0]);
            while !done.load(Ordering::Relaxed) {
                let bytes = match near.read(&mut byte) {
                    Ok(_) => {
                        decoder.push(byte[0]).map_or(Vec::new(), |request| reply(Some(request)))
                    }
                    Err(error) if error.kind() == ErrorKind::TimedOut => reply(None),
                    Err(error) => panic!("{error}"),
                };
                near.write_all(&bytes).unwrap();
            }
        });
        let outcome = board(&far.name().unwrap(), arguments);
        done.store(true, Ordering::Relaxed);
        outcome
    })
}

pub fn bytes(message: Option<Message>) -> Vec<u8> {
    message.into_iter().flat_map(Message::bytes).collect()
}

fn report(count: u32) -> Message {
    let take = Entry::Take("=3".parse().unwrap()).user_bits();
    let word = Word::new(
        "01:02:03;04".parse().unwrap(),
        take,
        GroupFlags::RP135.into(),
        FlagLayout::Film,
        CodeType::B,
    );
    Message::Report(WordReport {
        word,
        detail: WordReport::TYPE_B | WordReport::REVERSE,
        start: 77,
        count,
    })
}

#[test]
fn damaged_and_stale_answers_are_asked_for_again() {
    let (defaults, mut requests, mut written) = (Settings::new(&recorder::MAP), 0, Vec::new());
    let outcome = against("set --take 9 --rate 25", |request| {
        let access = match request {
            Some(Message::Read(access)) => {
                Access { value: defaults.word(access.register), ..access }
            }
            Some(Message::Write(access)) => {
                written.push(access.register);
                access
            }
            _ => return vec![0x91, 0x55],
        };
        requests += 1;
        let stale = Access { tag: access.tag ^ 32, value: 99, ..access };
        let mut reply = [Message::Value(stale), report(0), Message::Value(access)]
            .map(|message| bytes(Some(message)))
            .concat();
        if requests == 5 || written.len() == 1 {
            reply[45] ^= 4;
        }
        reply
    });
    outcome.ok();
    assert_eq!(written, [recorder::RATE.number, recorder::RATE.number, recorder::TAKE.number]);
}

#[test]
fn a_line_that_only_echoes_is_no_board() {
    against("status", bytes).refused(1, &["no answer"]);
}

#[test]
fn another_version_or_design_is_named() {
    let answer = |make: fn(Access) -> Message| {
        against("status", move |request| match request {
            Some(Message::Read(access)) => bytes(Some(make(access))),
            _ => Vec::new(),
        })
    };
    answer(|access| Message::Foreign { version: 2, kind: 5, access }).refused(1, &["version 2"]);
    answer(|access| Message::Value(Access { value: 99, ..access })).refused(1, &["design 99"]);
    answer(Message::Refused).refused(1, &["refused register 0"]);
}

#[test]
fn monitor_counts_lost_words_and_shows_the_slate() {
    let monitor = |format: &str| {
        let mut counts = (0..).step_by(3);
        against(&format!("monitor --words 2 --format {format}"), |_| {
            bytes(counts.next().map(report))
        })
    };
    let text = monitor("text");
    assert!(text.stderr.contains("2 words were read but not reported"), "{text:?}");
    assert_eq!(
        text.ok().lines().last(),
        Some("01:02:03;04  B  C0007535  reverse  take =3  (2 lost before this)")
    );
    assert_eq!(
        monitor("csv").ok().lines().last(),
        Some("01:02:03;04,B,C0007535,true,77,2,take,'=3")
    );
}

#[test]
fn a_port_has_one_user_and_an_unplugged_board_is_an_error() {
    let simulator = Simulator::start("model", "");
    let mut command = common::command(".".as_ref());
    command
        .args(["board", "monitor", "--port", &simulator.port])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut monitor = command.spawn().unwrap();
    monitor.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    simulator.run("status").refused(1, &["another program"]);

    drop(simulator);
    let output = monitor.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("lost the board"), "{output:?}");
}
