//! Makes WAV files byte by byte.

pub fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// The body of a format chunk at 48 kHz.
pub fn format(tag: u16, channels: u16, bytes: u16, bits: u16) -> Vec<u8> {
    let frame = channels * bytes;
    let halves = |halves: [u16; 2]| halves.map(u16::to_le_bytes).concat();
    let rates = [48_000, 48_000 * u32::from(frame)].map(u32::to_le_bytes).concat();
    [halves([tag, channels]), rates, halves([frame, bits])].concat()
}

pub fn riff(chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(b"RIFF", &[b"WAVE".to_vec(), chunks.concat()].concat())
}
