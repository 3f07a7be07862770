//! Sets the time reference of a WAV file.

use super::patch::Patch;
use crate::container::bytes::{Seekable, little};
use crate::error::{Result, invalid};
use crate::header::ixml;
use crate::header::wave::{DESCRIPTION, Wave};
use crate::sound::parts::TIME_REFERENCE;
use crate::timecode::Timecode;

/// The fixed part of a `bext` chunk (EBU Tech 3285, 2.3).
const BEXT_BYTES: usize = 602;

/// `reference` is in samples since midnight, and `address` says how the code counts.
pub fn patches(file: &mut impl Seekable, reference: u64, address: Timecode) -> Result<Vec<Patch>> {
    let wave = Wave::read(file)?;
    let mut patches = Vec::new();
    for old in &wave.chunks {
        let body = match &old.id {
            b"bext" => bext(old.read(file)?, reference, address),
            b"iXML" => xml(old.read(file)?, reference, wave.sample_rate, address),
            _ => continue,
        };
        patches.push(Patch { range: old.whole.clone(), bytes: chunk(&old.id, &body) });
    }
    if wave.find(b"bext").is_none() {
        let data = wave.find(b"data").ok_or_else(|| invalid!("the WAV file has no samples"))?;
        let bytes = chunk(b"bext", &bext(Vec::new(), reference, address));
        patches.push(Patch { range: data.whole.start..data.whole.start, bytes });
    }

    let growth = patches.iter().map(Patch::growth).sum();
    let long_size = wave.find(b"ds64").filter(|chunk| chunk.body.end - chunk.body.start >= 8);
    for (at, width) in [(4, 4)].into_iter().chain(long_size.map(|chunk| (chunk.body.start, 8))) {
        let unknown = u64::MAX >> (64 - 8 * width);
        let size = little(&file.bytes_at(at, 8)?, 0, width);
        // A size that was never filled in, or that RF64 keeps elsewhere, stays so.
        let Some(size) = size.filter(|&size| size != 0 && size != unknown) else { continue };
        let size = size.checked_add_signed(growth).filter(|&size| size < unknown);
        let size = size.ok_or_else(|| invalid!("a time reference would take it over 4 GB"))?;
        patches.push(Patch::over(at, &size.to_le_bytes()[..width]));
    }
    Ok(patches)
}

fn bext(mut body: Vec<u8>, reference: u64, address: Timecode) -> Vec<u8> {
    body.resize(body.len().max(BEXT_BYTES), 0);
    body[TIME_REFERENCE..][..8].copy_from_slice(&reference.to_le_bytes());
    set_speed(&mut body[..DESCRIPTION], address);
    body
}

/// Brings a line such as `sSPEED=023.976-ND` into step, if it has that form. Its length is kept.
fn set_speed(description: &mut [u8], address: Timecode) -> Option<()> {
    const KEY: &[u8] = b"SPEED=";
    let at = description.windows(KEY.len()).position(|it| it == KEY)? + KEY.len();
    let line = description[at..].split_mut(|byte| b"\r\n\0".contains(byte)).next()?;
    let width = line.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
    let rate = format!("{:0width$.3}", address.rate().fps());
    let (number, flag) = line.split_at_mut(width);
    if rate.len() == width && matches!(&*flag, b"ND" | b"DF" | b"-ND" | b"-DF") {
        number.copy_from_slice(rate.as_bytes());
        *flag.last_chunk_mut()? = if address.drop_frame() { *b"DF" } else { *b"ND" };
    }
    Some(())
}

/// Brings into step those elements that the chunk has.
fn xml(mut body: Vec<u8>, reference: u64, sample_rate: u32, address: Timecode) -> Vec<u8> {
    let (high, low) = ((reference >> 32).to_string(), (reference as u32).to_string());
    let (frames, seconds) = address.rate().ratio();
    for (name, text) in [
        (ixml::TIMESTAMP[0], &*high),
        (ixml::TIMESTAMP[1], &low),
        ("BWF_TIME_REFERENCE_HIGH", &high),
        ("BWF_TIME_REFERENCE_LOW", &low),
        ("TIMESTAMP_SAMPLE_RATE", &sample_rate.to_string()),
        ("TIMECODE_RATE", &format!("{frames}/{seconds}")),
        ("TIMECODE_FLAG", if address.drop_frame() { "DF" } else { "NDF" }),
    ] {
        ixml::set(&mut body, name, text);
    }
    body
}

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding = vec![0; body.len() % 2];
    [id, &(body.len() as u32).to_le_bytes(), body, &padding].concat()
}
