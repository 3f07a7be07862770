//! The plain elements of an iXML chunk. They are found in place, so that an edit keeps all else.

use std::ops::Range;

/// The high and the low 32 bits of the samples since midnight.
pub const TIMESTAMP: [&str; 2] =
    ["TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_HI", "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_LO"];

/// The text of the first element called `name`, unless it is blank.
pub fn get(xml: &[u8], name: &str) -> Option<String> {
    let mut text = String::from_utf8_lossy(&xml[contents(xml, name)?]).trim().to_owned();
    for (entity, character) in
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")]
    {
        text = text.replace(entity, character);
    }
    Some(text).filter(|text| !text.is_empty())
}

/// Replaces the text of the first element called `name`, if there is one.
pub fn set(xml: &mut Vec<u8>, name: &str, text: &str) {
    if let Some(old) = contents(xml, name) {
        xml.splice(old, text.bytes());
    }
}

fn contents(xml: &[u8], name: &str) -> Option<Range<usize>> {
    let tag = format!("<{name}>");
    let start = xml.windows(tag.len()).position(|it| it == tag.as_bytes())? + tag.len();
    let end = start + xml[start..].iter().position(|&byte| byte == b'<')?;
    xml[end..].starts_with(b"</").then_some(start..end)
}
