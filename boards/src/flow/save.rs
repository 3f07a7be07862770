//! Writes a build's files.

use std::fs;
use std::path::Path;

use super::build::Build;
use crate::design::GENERATED;
use crate::error::Error;
use crate::output::{Keep, Output};

impl Build {
    /// Fails if [`save`](Self::save) would refuse `folder`, so that it can be known before a long
    /// build.
    pub fn check_folder(folder: &Path) -> Result<(), Error> {
        let keep = Keep::Unmarked { mark: GENERATED, lines: 1 };
        let check = |name| keep.check(&folder.join(name));
        check("top.v").and_then(|()| check("top.pcf")).map_err(Error::output)
    }

    /// Writes `top.bin`, `top.v`, `top.pcf` and `report.json` into `folder`, making it if need be.
    ///
    /// No file appears until all four are whole. Nothing else in the folder is touched, and a
    /// `top.v` or `top.pcf` that came from elsewhere is an error.
    pub fn save(&self, folder: &Path) -> Result<(), Error> {
        Self::check_folder(folder)?;
        fs::create_dir_all(folder).map_err(Error::file(folder))?;
        let report = serde_json::to_string_pretty(&self.report)
            .map_err(|error| Error::file(folder)(error.into()))?;
        let outputs = [
            ("top.v", format!("// {GENERATED}\n{}", self.design.verilog).into_bytes()),
            ("top.pcf", self.design.pcf().into_bytes()),
            ("report.json", (report + "\n").into_bytes()),
            ("top.bin", self.bitstream.clone()),
        ];
        let draft = |(name, contents)| (Output::replacing(&folder.join(name)), contents);
        Output::write_all(outputs.into_iter().map(draft)).map_err(Error::output)
    }
}
