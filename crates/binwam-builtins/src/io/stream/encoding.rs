//! How characters are spelled in bytes.

/// A text encoding. All but UTF-16 and UTF-32 spell ASCII as itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Octet,
    Ascii,
    Latin1,
    Utf16 {
        big_endian: bool,
    },
    Utf32 {
        big_endian: bool,
    },
    /// Any other encoding of one byte a character.
    CodePage(&'static encoding_rs::Encoding),
}

/// What a run of bytes starts with.
pub enum Decoded {
    /// A character, and how many bytes it takes.
    Character(char, usize),
    /// The start of a character that needs more bytes.
    Incomplete,
    Invalid,
}

use Encoding::*;

const NAMES: [(&str, Encoding); 13] = [
    ("utf8", Utf8),
    ("octet", Octet),
    ("ascii", Ascii),
    ("iso_latin_1", Latin1),
    ("utf16be", Utf16 { big_endian: true }),
    ("utf16le", Utf16 { big_endian: false }),
    ("utf32be", Utf32 { big_endian: true }),
    ("utf32le", Utf32 { big_endian: false }),
    ("unicode_be", Utf16 { big_endian: true }),
    ("unicode_le", Utf16 { big_endian: false }),
    ("wchar_t", Utf32 { big_endian: cfg!(target_endian = "big") }),
    ("text", Utf8),
    ("default", Utf8),
];

const MARKS: [(&[u8], Encoding); 5] = [
    (b"\xEF\xBB\xBF", Utf8),
    (b"\xFF\xFE\0\0", Utf32 { big_endian: false }),
    (b"\0\0\xFE\xFF", Utf32 { big_endian: true }),
    (b"\xFF\xFE", Utf16 { big_endian: false }),
    (b"\xFE\xFF", Utf16 { big_endian: true }),
];

impl Encoding {
    /// Knows SWI-Prolog's names, and the usual labels such as `'UTF-8'`, `cp1251` and `koi8_r`.
    pub fn from_name(name: &str) -> Option<Encoding> {
        if let Some(&(_, encoding)) = NAMES.iter().find(|(known, _)| *known == name) {
            return Some(encoding);
        }
        let label = name.to_ascii_lowercase().replace('_', "-");
        match label.as_str() {
            "utf-8" | "utf8" => Some(Utf8),
            "utf-16be" => Some(Utf16 { big_endian: true }),
            "utf-16le" | "utf-16" => Some(Utf16 { big_endian: false }),
            "iso-8859-1" | "latin1" => Some(Latin1),
            _ => encoding_rs::Encoding::for_label(label.as_bytes())
                .filter(|encoding| encoding.is_single_byte())
                .map(CodePage),
        }
    }

    pub fn name(self) -> String {
        match (self, NAMES.iter().find(|(_, known)| *known == self)) {
            (CodePage(page), _) => page.name().to_ascii_lowercase().replace('-', "_"),
            (_, found) => found.map_or("", |(name, _)| name).to_string(),
        }
    }

    /// The encoding that a byte order mark at the start of `bytes` announces, and the mark's length.
    pub fn from_mark(bytes: &[u8]) -> Option<(Encoding, usize)> {
        let found = MARKS.iter().find(|(mark, _)| bytes.starts_with(mark));
        found.map(|&(mark, encoding)| (encoding, mark.len()))
    }

    /// Recognizes UTF-16 without a mark: most of the first units have the same half zero.
    pub fn from_zeros(bytes: &[u8]) -> Option<Encoding> {
        let units = || bytes.chunks_exact(2).take(32);
        let mostly = |zero: usize| {
            let narrow = units().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count();
            narrow >= 2 && 2 * narrow > units().count()
        };
        [true, false]
            .into_iter()
            .find(|&big_endian| mostly(usize::from(!big_endian)))
            .map(|big_endian| Utf16 { big_endian })
    }

    /// Bytes in the shortest character.
    #[inline]
    pub fn unit(self) -> usize {
        match self {
            Utf16 { .. } => 2,
            Utf32 { .. } => 4,
            _ => 1,
        }
    }

    /// The character up to which all can be spelled.
    pub fn highest(self) -> char {
        match self {
            Ascii | CodePage(_) => '\x7f',
            Octet | Latin1 => '\u{ff}',
            _ => char::MAX,
        }
    }

    /// The first character of `bytes`.
    pub fn decode(self, bytes: &[u8]) -> Decoded {
        if bytes.len() < self.unit() {
            return Decoded::Incomplete;
        }
        let checked = |code, length| {
            char::from_u32(code).map_or(Decoded::Invalid, |found| Decoded::Character(found, length))
        };
        let word = |bytes: &[u8], big_endian: bool| {
            let append = |word: u32, &byte: &u8| word << 8 | u32::from(byte);
            if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
        };
        match self {
            Octet | Ascii | Latin1 => Decoded::Character(bytes[0].into(), 1),
            CodePage(page) => Decoded::Character(in_code_page(page, bytes[0]), 1),
            Utf8 => {
                let length = (bytes[0].leading_ones() as usize).clamp(1, bytes.len().min(4));
                match str::from_utf8(&bytes[..length]).map(|text| text.chars().next()) {
                    Ok(Some(character)) => Decoded::Character(character, length),
                    Err(error) if error.error_len().is_none() => Decoded::Incomplete,
                    _ => Decoded::Invalid,
                }
            }
            Utf32 { big_endian } => checked(word(&bytes[..4], big_endian), 4),
            Utf16 { big_endian } => match word(&bytes[..2], big_endian) {
                0xD800..0xDC00 if bytes.len() < 4 => Decoded::Incomplete,
                high @ 0xD800..0xDC00 => match word(&bytes[2..4], big_endian) {
                    low @ 0xDC00..0xE000 => {
                        checked(0x10000 + ((high & 0x3FF) << 10 | low & 0x3FF), 4)
                    }
                    _ => Decoded::Invalid,
                },
                code => checked(code, 2),
            },
        }
    }

    /// Appends a character's bytes, unless this encoding lacks it.
    pub fn encode(self, character: char, bytes: &mut Vec<u8>) -> bool {
        match self {
            Utf8 => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Octet | Ascii | Latin1 if character > self.highest() => return false,
            Octet | Ascii | Latin1 => bytes.push(character as u8),
            Utf16 { big_endian } => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    bytes.extend(if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
                }
            }
            Utf32 { big_endian } => {
                let code = u32::from(character);
                bytes.extend(if big_endian { code.to_be_bytes() } else { code.to_le_bytes() });
            }
            CodePage(page) => match page.encode(character.encode_utf8(&mut [0; 4])) {
                (_, _, true) => return false,
                (encoded, _, false) => bytes.extend_from_slice(&encoded),
            },
        }
        true
    }
}

/// What a byte means in an encoding of one byte a character.
pub fn in_code_page(page: &'static encoding_rs::Encoding, byte: u8) -> char {
    let bytes = [byte];
    page.decode_without_bom_handling(&bytes).0.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
}
