//! Verilog running in Verilator, as a child process that `harness.cpp` drives.

mod build;

use std::io::{self, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use filmtc_model::cores::Ports;

use crate::simulator::Progress;
use crate::simulator::sealed::Sealed;
use crate::{Error, Simulator};

/// The port number of the record that ends a request or a reply.
const END: u64 = u64::MAX;

/// A Verilog module called `top`, with a `clock` and the ports `I` and `O`, running in Verilator.
pub(crate) struct Verilated<I, O> {
    child: Child,
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
    progress: Progress<I, O>,
}

impl<I: Ports, O: Ports> Verilated<I, O> {
    /// Compiles `verilog`, unless that has been done before, and powers it up.
    pub fn new(verilog: &str) -> Result<Self, Error> {
        let program = build::simulator(verilog, I::TABLE, O::TABLE)?;
        let started = Command::new(&program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started.map_err(Error::io(format!("run {}", program.display())))?;
        let requests = child.stdin.take().expect("stdin is piped");
        let replies = BufReader::new(child.stdout.take().expect("stdout is piped"));
        Ok(Self { child, requests, replies, progress: Progress::default() })
    }

    fn request(&mut self, inputs: &[(u64, I)], until: u64) -> io::Result<()> {
        let mut request = Vec::new();
        let mut push =
            |record: [u64; 3]| request.extend(record.map(u64::to_ne_bytes).as_flattened());
        for &(cycle, ports) in inputs {
            let ports = ports.observed();
            let before = std::mem::replace(&mut self.progress.inputs, ports);
            for port in (0..I::TABLE.len()).filter(|&port| ports.get(port) != before.get(port)) {
                push([cycle, port as u64, ports.get(port)]);
            }
        }
        push([until, END, 0]);
        self.requests.write_all(&request)
    }

    fn reply(&mut self) -> io::Result<Vec<(u64, O)>> {
        let mut changes = Vec::new();
        loop {
            let mut record = [[0; 8]; 3];
            self.replies.read_exact(record.as_flattened_mut())?;
            let [cycle, port, value] = record.map(u64::from_ne_bytes);
            if port == END {
                self.progress.cycle = cycle;
                return Ok(changes);
            }
            self.progress.outputs.set(port as usize, value);
            changes.pop_if(|&mut (last, _)| last == cycle);
            changes.push((cycle, self.progress.outputs));
        }
    }
}

impl<I, O> Sealed for Verilated<I, O> {}

impl<I: Ports, O: Ports> Simulator<I, O> for Verilated<I, O> {
    fn run(&mut self, inputs: &[(u64, I)], until: u64) -> Result<Vec<(u64, O)>, Error> {
        self.progress.check(inputs, until)?;
        self.request(inputs, until)
            .and_then(|()| self.reply())
            .map_err(Error::io("talk to the Verilated simulator"))
    }
}

impl<I, O> Drop for Verilated<I, O> {
    fn drop(&mut self) {
        // Either call fails only if the child has gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
