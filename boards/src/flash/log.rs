//! Judges openFPGALoader's log, for it exits 0 whether or not the write worked.

use super::fault::FlashFault;
use crate::Error;

/// Passes only a log that shows the read-back and the FPGA's start both succeeding.
pub fn judge(stdout: &str, stderr: &str) -> Result<(), Error> {
    let after = |mark| stdout.split_once(mark).map_or("", |(_, rest)| rest);
    let verified = after("Verifying write").lines().any(|line| line.trim() == "Done");
    let started = after("Wait for CDONE").trim_start().starts_with("DONE");
    let log = tidy(stdout).chain(tidy(stderr)).collect::<Vec<_>>().join("\n").replace('\0', "");
    let fault = match (verified && !log.contains("Verification failed"), started) {
        (true, true) => return Ok(()),
        (true, false) if log.contains("FAIL") => FlashFault::NotStarted,
        _ if log.contains("block protection is set") => FlashFault::Protected,
        _ if log.contains("Verification failed") => FlashFault::Differs,
        _ => FlashFault::Unconfirmed,
    };
    Err(Error::Flash { fault, log })
}

/// The lines as a terminal would leave them, with only the last state of each progress bar.
fn tidy(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.rsplit('\r').find(|part| !part.trim().is_empty()))
}

#[test]
fn success_must_be_shown() {
    let (verified, started) = (
        "Verifying write (May take time)\r\n\rReading: [==] 100.00%\r\nDone\r\n",
        "Wait for CDONE DONE\r\n",
    );
    assert!(judge(&format!("Done\n{verified}{started}"), "").is_ok());
    for log in ["", verified, &format!("Done\n{started}"), &format!("Verifying write\n{started}")] {
        let outcome = judge(log, "");
        assert!(
            matches!(outcome, Err(Error::Flash { fault: FlashFault::Unconfirmed, .. })),
            "{log}"
        );
    }
}
