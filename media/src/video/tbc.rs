//! The TBC files of ld-decode and vhs-decode: whole fields of 16-bit samples, with no header.

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use serde::Deserialize;

use super::sqlite::{Value, first_row};
use super::y4m::Header;
use crate::error::{Cause, Result, invalid};

/// The size of the fields, which a `.tbc.json` or `.tbc.db` beside the file gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TbcFields {
    pub field_width: u16,
    pub field_height: u16,
}

impl TbcFields {
    /// Reads the database, which is quick, or else the JSON, which has a record for every field.
    pub fn beside(path: &Path) -> Result<Self> {
        let mut first_error = None;
        for extension in ["db", "json"] {
            let path = path.with_added_extension(extension);
            if path.is_file() {
                let read = if extension == "db" { Self::from_database } else { Self::from_json };
                match File::open(&path).map_err(Cause::Io).and_then(read) {
                    Ok(fields) => return Ok(fields),
                    Err(cause) => {
                        first_error.get_or_insert(invalid!("its .tbc.{extension}: {cause}"))
                    }
                };
            }
        }
        Err(first_error.unwrap_or_else(|| invalid!("it needs its .tbc.json or .tbc.db beside it")))
    }

    pub fn from_json(file: impl Read) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Metadata {
            video_parameters: TbcFields,
        }
        let metadata = serde_json::from_reader::<_, Metadata>(BufReader::new(file));
        // An error may quote a value of any length.
        metadata
            .map(|it| it.video_parameters)
            .map_err(|error| invalid!("{:.200}", error.to_string()))
    }

    pub fn from_database(file: impl Read + Seek) -> Result<Self> {
        let row = first_row(file, "capture")?;
        let size = |name| {
            let size = row.iter().find_map(|(column, value)| match value {
                Value::Integer(size) if column == name => u16::try_from(*size).ok(),
                _ => None,
            });
            size.ok_or_else(|| invalid!("it gives no {name}"))
        };
        Ok(Self { field_width: size("field_width")?, field_height: size("field_height")? })
    }

    /// The fields as pictures. PAL-M has the lines and the rate of NTSC, so the height tells all.
    pub fn header(self) -> Result<Header> {
        let Self { field_width: width, field_height: height } = self;
        let rate = if height > 288 { "50:1" } else { "60000:1001" };
        let mut header = Header::parse(&format!("W{width} H{height} F{rate} Cmono16"))?;
        // The burst is over 8 µs into the line, and VITC starts after 10.
        header.margin = header.width / 8;
        Ok(header)
    }
}
