//! Text that may be opened in a spreadsheet.

/// Puts an apostrophe before a cell that a spreadsheet would run as a formula.
pub fn keep_as_text(cell: &mut String) {
    if cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']) {
        cell.insert(0, '\'');
    }
}
