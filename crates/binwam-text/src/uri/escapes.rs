//! Percent-encoding, and the normal forms that rest on it.

use percent_encoding::{percent_decode_str, percent_encode_byte};

use super::parts::{Parts, without_dots};

/// What a component spells as itself, besides letters, digits and `-._~`.
#[derive(Clone, Copy)]
pub struct Allowed(&'static str);

pub const QUERY_VALUE: Allowed = Allowed("!$'()*,/?@");
pub const FRAGMENT: Allowed = Allowed("!$&'()*+,/:;=?@");
pub const PATH: Allowed = Allowed("!$&'()*+,/;=@");
pub const SEGMENT: Allowed = Allowed("!$&'()*+,;=@");
const AUTHORITY: Allowed = Allowed("!$&'()*+,;=");

impl Allowed {
    fn has(self, character: char) -> bool {
        character.is_ascii_alphanumeric()
            || "-._~".contains(character)
            || self.0.contains(character)
    }
}

fn push_escaped(character: char, out: &mut String) {
    out.extend(character.encode_utf8(&mut [0; 4]).bytes().map(percent_encode_byte));
}

pub fn encoded(text: &str, allowed: Allowed) -> String {
    let mut out = String::with_capacity(text.len());
    for next in text.chars() {
        if allowed.has(next) { out.push(next) } else { push_escaped(next, &mut out) }
    }
    out
}

/// Bytes that are not UTF-8 are Latin-1, and a `%` without two digits is itself.
pub fn decoded(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for chunk in percent_decode_str(text).collect::<Vec<u8>>().utf8_chunks() {
        out.push_str(chunk.valid());
        out.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    out
}

#[derive(Clone, Copy, PartialEq)]
pub enum Normal {
    /// ASCII, with only the escapes that are needed.
    Uri,
    /// As `Uri`, with what is beyond ASCII spelled as itself.
    Iri,
    /// As `Iri`, but the escapes that are there stay.
    AsEscaped,
}

impl Normal {
    fn push_piece(self, piece: &str, allowed: Allowed, is_lowered: bool, out: &mut String) {
        let text = if self == Normal::AsEscaped { piece.to_owned() } else { decoded(piece) };
        let text = if is_lowered { text.to_lowercase() } else { text };
        for (at, next) in text.char_indices() {
            let looks_escaped = || {
                let digits = text.as_bytes().get(at + 1..at + 3);
                digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
            };
            let stays = match self {
                Normal::Iri if next == '%' => !looks_escaped(),
                Normal::AsEscaped if next == '%' => true,
                _ => allowed.has(next) || self != Normal::Uri && !next.is_ascii(),
            };
            if stays { out.push(next) } else { push_escaped(next, out) }
        }
    }

    /// The `marks` give a part its structure, so each stays escaped or not, as it is.
    fn part(self, text: &str, marks: &str, allowed: Allowed, is_lowered: bool) -> String {
        let (mut out, mut start) = (String::with_capacity(text.len()), 0);
        for (at, mark) in text.match_indices(|next| marks.contains(next)) {
            self.push_piece(&text[start..at], allowed, is_lowered, &mut out);
            out.push_str(mark);
            start = at + mark.len();
        }
        self.push_piece(&text[start..], allowed, is_lowered, &mut out);
        out
    }

    pub fn of(self, parts: &Parts) -> String {
        let scheme = parts.scheme.map(str::to_lowercase);
        let authority = parts.authority.map(|authority| {
            let (user, host) = authority.split_at(authority.rfind('@').map_or(0, |at| at + 1));
            self.part(user, ":@", AUTHORITY, false) + &self.part(host, ":[]", AUTHORITY, true)
        });
        let is_name = scheme.is_some() && authority.is_none() && !parts.path.starts_with('/');
        let path = self.part(&parts.path, if is_name { "/:" } else { "/" }, SEGMENT, false);
        let query = parts.query.map(|query| self.part(query, "&+;=", QUERY_VALUE, false));
        let fragment = parts.fragment.map(|fragment| {
            let space = if self == Normal::AsEscaped { "+" } else { " " };
            self.part(&fragment.replace('+', space), "", QUERY_VALUE, false)
        });
        let normal = Parts {
            scheme: scheme.as_deref(),
            authority: authority.as_deref(),
            path: without_dots(&path).into(),
            query: query.as_deref(),
            fragment: fragment.as_deref(),
        };
        normal.to_string()
    }
}
