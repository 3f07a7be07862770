//! What the names of files say, and how they are shown.

use std::path::Path;

use crate::failure::WrongCall;

/// An input's name, for a message.
pub fn of_input(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        path.display().to_string().replace(char::is_control, "?")
    }
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The error for an output whose name promises another format than its `contents`.
pub fn misleading(path: &Path, contents: &str) -> WrongCall {
    WrongCall(format!("{} would hold {contents}", path.display()))
}

/// Refuses an output whose extension is one of the `other` formats.
pub fn refuse_misleading(path: &Path, other: &[&str], contents: &str) -> Result<(), WrongCall> {
    if other.contains(&&*extension(path)) { Err(misleading(path, contents)) } else { Ok(()) }
}
