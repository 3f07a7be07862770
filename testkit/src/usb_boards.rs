//! The real openFPGALoader, with `usb_boards.c` in place of USB.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// Builds the library, and a script that runs openFPGALoader with it. Another process writes the
/// script, because one that this process held open could not be run.
const BUILD: &str = r#"
loader=$(command -v openFPGALoader) && cc -shared -fPIC usb_boards.c -o usb_boards.so &&
printf '#!/bin/sh\nLD_PRELOAD="%s/usb_boards.so" USB_BOARDS="%s/boards" exec "%s" "$@"\n' \
    "$PWD" "$PWD" "$loader" > openFPGALoader && chmod +x openFPGALoader"#;

pub struct UsbBoards {
    folder: TempDir,
}

impl UsbBoards {
    pub fn build() -> Self {
        let usb = Self { folder: TempDir::new().unwrap() };
        fs::write(usb.folder().join("usb_boards.c"), include_str!("usb_boards.c")).unwrap();
        let built = Command::new("sh").current_dir(usb.folder()).args(["-c", BUILD]).status();
        assert!(built.unwrap().success(), "this needs gcc, openfpgaloader and libftdi1-dev");

        // If the library were not loaded, a test could write to a real board.
        usb.attach(&["1 1 good Stand-in"]);
        let scan = Command::new(usb.folder().join("openFPGALoader")).arg("--scan-usb").output();
        assert!(String::from_utf8_lossy(&scan.unwrap().stdout).contains("Stand-in"));
        usb
    }

    /// The folder to put on `PATH`, which also takes scratch files.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Replaces the boards. `usb_boards.c` gives the form of each.
    pub fn attach(&self, boards: &[&str]) {
        fs::write(self.folder().join("boards"), boards.join("\n")).unwrap();
    }

    /// What was written to a board's flash since this was last asked.
    pub fn take_written(&self, bus: u8, device: u8) -> Option<Vec<u8>> {
        let path = self.folder().join(format!("boards.{bus}.{device}"));
        fs::read(&path).ok().inspect(|_| fs::remove_file(&path).unwrap())
    }
}
