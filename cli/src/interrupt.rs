//! Ctrl-C, `kill` and a closed terminal leave no draft, link or running tool behind.

use anyhow::{Context, Result};
use filmtc_boards::output::leftover;

/// Runs `command`. If a signal comes first, this clears up and ends the program as it would have.
pub fn watching(command: impl FnOnce() -> Result<()>) -> Result<()> {
    watch().context("cannot watch for Ctrl-C")?;
    let outcome = command();
    // The same Ctrl-C may have ended a tool, which is then no error to report.
    leftover::undisturbed(|| outcome)
}

#[cfg(unix)]
fn watch() -> Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let mut wanted = vec![SIGINT, SIGTERM];
    wanted.extend((!is_ignored(SIGHUP)).then_some(SIGHUP));
    let mut signals = signal_hook::iterator::Signals::new(&wanted)?;
    for signal in wanted {
        signal_hook::flag::register(signal, leftover::STOPPING.clone())?;
    }
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            leftover::remove_all();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Whether our parent asked that `signal` be ignored, as `nohup` does.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(windows)]
fn watch() -> Result<()> {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    Ok(ctrlc::set_handler(|| {
        leftover::STOPPING.store(true, std::sync::atomic::Ordering::SeqCst);
        leftover::remove_all();
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    })?)
}

#[cfg(not(any(unix, windows)))]
fn watch() -> Result<()> {
    Ok(())
}
