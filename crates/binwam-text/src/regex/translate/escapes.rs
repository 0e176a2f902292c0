//! What follows a backslash.

use super::{Flaw, Translator};

/// An extended grapheme cluster, as table 1b of Unicode's annex 29 has it.
const CLUSTER: &str = concat!(
    r"(?>\r\n|[\p{gcb=Control}\r\n]|\p{gcb=Prepend}*(?:",
    r"\p{gcb=L}*(?:\p{gcb=V}+|\p{gcb=LV}\p{gcb=V}*|\p{gcb=LVT})\p{gcb=T}*|\p{gcb=L}+|\p{gcb=T}+|",
    r"\p{gcb=RI}\p{gcb=RI}|",
    r"\p{Extended_Pictographic}(?:\p{gcb=Extend}*\x{200D}\p{Extended_Pictographic})*|",
    r"[^\p{gcb=Control}\r\n])[\p{gcb=Extend}\x{200D}\p{gcb=SpacingMark}]*)",
);

fn character(digits: &str, radix: u32) -> Result<char, Flaw> {
    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
    code.and_then(char::from_u32).ok_or(r"no character has the code in \x{} or \o{}")
}

impl<'p> Translator<'p> {
    /// Reads what follows `\Q`.
    pub(super) fn quoted(&mut self) -> &'p str {
        self.until(r"\E").unwrap_or_else(|| std::mem::take(&mut self.rest))
    }

    /// Reads an escape outside a class.
    pub(super) fn escape(&mut self) -> Result<(), Flaw> {
        if let Some(number) = self.reference_number() {
            return self.back_reference(number);
        }
        match self.next().ok_or(r"\ at end of pattern")? {
            'Q' => self.quoted().chars().for_each(|next| self.literal(next)),
            'E' => {}
            'A' => self.assertion(r"\A"),
            'z' => self.assertion(r"\z"),
            'G' => self.assertion(r"\G"),
            'K' => self.assertion(r"\K"),
            'Z' => self.assertion(&self.last_line_end()),
            letter @ ('b' | 'B') => self.assertion(&self.boundary(letter == 'b')),
            'N' if !self.rest.starts_with("{U+") => self.unit(self.within_line()),
            'R' if self.syntax.plain_line_breaks => self.unit(r"(?>\r\n|[\r\n])"),
            'R' => self.unit(r"(?>\r\n|[\n-\r\x{85}\x{2028}\x{2029}])"),
            'X' => self.unit(CLUSTER),
            'g' if let Some(group) = self.bracketed(&[("<", ">"), ("'", "'")]) => {
                self.call(group)?
            }
            'g' => {
                let group = self.bracketed(&[("{", "}")]).unwrap_or_else(|| self.signed_digits());
                self.back_reference(group)?;
            }
            'k' => {
                let name = self.bracketed(&[("<", ">"), ("'", "'"), ("{", "}")]);
                self.back_reference(name.ok_or(r"\k is not followed by a name in brackets")?)?;
            }
            letter if let Some(set) = self.escaped_set(letter)? => self.unit(&set),
            letter => {
                let character = self.escaped_character(letter)?;
                self.literal(character);
            }
        }
        Ok(())
    }

    pub(super) fn bracketed(&mut self, brackets: &[(&str, &str)]) -> Option<&'p str> {
        let (_, close) = brackets.iter().find(|(open, _)| self.eat(open))?;
        self.until(close)
    }

    pub(super) fn signed_digits(&mut self) -> &'p str {
        let start = self.rest;
        _ = self.eat("-") || self.eat("+");
        self.digits(10, usize::MAX);
        &start[..start.len() - self.rest.len()]
    }

    /// Reads digits that are a group's number, rather than a character's in octal.
    fn reference_number(&mut self) -> Option<&'p str> {
        let start = self.rest;
        let digits = self.digits(10, usize::MAX);
        let is_group = |number: usize| number < 10 || number <= self.group;
        if digits.starts_with(['8', '9'])
            || !digits.starts_with('0') && digits.parse().is_ok_and(is_group)
        {
            return Some(digits);
        }
        self.rest = start;
        None
    }

    /// The character that an escape stands for, once its first has been read.
    pub(super) fn escaped_character(&mut self, first: char) -> Result<char, Flaw> {
        const UNCLOSED: Flaw = "missing closing brace after an escape";
        let is_javascript = self.syntax.javascript_escapes;
        Ok(match first {
            'a' => '\x07',
            'e' => '\x1b',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'c' => match self.next() {
                Some(letter @ ' '..='~') => char::from(letter.to_ascii_uppercase() as u8 ^ 0x40),
                _ => return Err(r"\c must be followed by a printable ASCII character"),
            },
            '0'..='7' => character(&format!("{first}{}", self.digits(8, 2)), 8)?,
            'o' if self.eat("{") => character(self.until("}").ok_or(UNCLOSED)?, 8)?,
            'N' if self.eat("{U+") => character(self.until("}").ok_or(UNCLOSED)?, 16)?,
            'u' if is_javascript && self.eat("{") => {
                character(self.until("}").ok_or(UNCLOSED)?, 16)?
            }
            'u' | 'x' if is_javascript => {
                let (start, count) = (self.rest, if first == 'u' { 4 } else { 2 });
                let digits = self.digits(16, count);
                if digits.len() == count {
                    return character(digits, 16);
                }
                self.rest = start;
                first
            }
            'U' if is_javascript => first,
            'x' if self.eat("{") => character(self.until("}").ok_or(UNCLOSED)?, 16)?,
            'x' => character(&format!("0{}", self.digits(16, 2)), 16)?,
            _ if first.is_ascii_alphabetic() && !self.syntax.bad_escapes_are_literal => {
                return Err(r"unrecognized character follows \");
            }
            _ => first,
        })
    }
}
