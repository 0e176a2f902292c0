//! What surrounds a payload.
//!
//! ```text
//! | B7 57 41 4D | version | length | payload ... | CRC-32 of all before it |
//! ```

const MAGIC: [u8; 4] = [0xB7, b'W', b'A', b'M'];
const VERSION: u8 = 1;
const CHECKSUM_BYTES: usize = 4;

pub const TRUNCATED: &str = "truncated_binary_data";
pub const MALFORMED: &str = "malformed_binary_data";

/// Seven bits a byte, the lowest first.
pub fn push_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
pub fn take_number(bytes: &mut &[u8]) -> Result<u64, &'static str> {
    let mut number = 0;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.split_off_first().ok_or(TRUNCATED)?;
        number |= u64::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return if shift < 63 || byte < 2 { Ok(number) } else { Err(MALFORMED) };
        }
    }
    Err(MALFORMED)
}

pub fn seal(payload: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(payload.len() + 20);
    bytes.extend(MAGIC.into_iter().chain([VERSION]));
    push_number(&mut bytes, payload.len() as u64);
    bytes.extend(payload);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// The lengths of the header and of the payload.
fn header(bytes: &[u8]) -> Result<(usize, usize), &'static str> {
    if bytes.iter().zip(MAGIC).any(|(&own, wanted)| own != wanted) {
        return Err("not_binary_data");
    }
    let (&version, mut rest) =
        bytes.get(MAGIC.len()..).and_then(<[u8]>::split_first).ok_or(TRUNCATED)?;
    if version != VERSION {
        return Err("unknown_binary_data_version");
    }
    let length = take_number(&mut rest)?;
    Ok((bytes.len() - rest.len(), usize::try_from(length).unwrap_or(usize::MAX)))
}

/// What the first bytes of a message say of its length.
pub enum Progress {
    NeedsMore,
    /// They cannot start a message, which decoding them will explain.
    Hopeless,
    Total(usize),
}

pub fn progress(bytes: &[u8]) -> Progress {
    match header(bytes) {
        Ok((header, payload)) => Progress::Total(payload.saturating_add(header + CHECKSUM_BYTES)),
        Err(TRUNCATED) => Progress::NeedsMore,
        Err(_) => Progress::Hopeless,
    }
}

pub fn open(bytes: &[u8]) -> Result<&[u8], &'static str> {
    let (header, length) = header(bytes)?;
    let (covered, checksum) =
        bytes.split_at_checked(length.saturating_add(header)).ok_or(TRUNCATED)?;
    match checksum.len() {
        ..CHECKSUM_BYTES => Err(TRUNCATED),
        CHECKSUM_BYTES if checksum == crc32fast::hash(covered).to_le_bytes() => {
            Ok(&covered[header..])
        }
        _ => Err("corrupt_binary_data"),
    }
}
