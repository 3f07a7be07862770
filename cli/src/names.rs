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

/// Refuses an output whose name promises one of the `other` formats. `contents` says what it
/// would hold.
pub fn refuse_misleading(path: &Path, other: &[&str], contents: &str) -> Result<(), WrongCall> {
    if other.contains(&&*extension(path)) {
        return Err(WrongCall(format!("{} would hold {contents}", path.display())));
    }
    Ok(())
}
