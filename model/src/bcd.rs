//! Decimal digits, packed as binary coded decimal or typed as text.

/// Packs the lowest eight decimal digits of `value`, one to a nibble.
pub(crate) const fn pack(mut value: u32) -> u32 {
    let (mut packed, mut shift) = (0, 0);
    while value != 0 && shift < 32 {
        packed |= (value % 10) << shift;
        value /= 10;
        shift += 4;
    }
    packed
}

/// The value of packed digits, or `None` if a nibble is above 9.
pub(crate) const fn unpack(mut packed: u32) -> Option<u32> {
    let (mut value, mut weight) = (0, 1);
    while packed != 0 {
        if packed & 0xF > 9 {
            return None;
        }
        value += (packed & 0xF) * weight;
        weight *= 10;
        packed >>= 4;
    }
    Some(value)
}

/// The value of one to `most` (at most nine) ASCII digits, with no sign and no spaces.
pub(crate) fn parse(text: &str, most: usize) -> Option<u32> {
    let digits = text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit());
    if digits { text.parse().ok() } else { None }
}

#[cfg(test)]
mod tests;
