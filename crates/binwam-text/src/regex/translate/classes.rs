//! Sets of characters: `[...]`, `[:alpha:]`, `\d` and its kin, and `\p{...}`.

use super::{ANYTHING, Flaw, NOTHING, Translator, spell};

const HORIZONTAL_SPACE: &str =
    r"\t\x{20}\x{A0}\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}";
const VERTICAL_SPACE: &str = r"\n-\r\x{85}\x{2028}\x{2029}";
const SPACE: &str = r"\p{Z}\t-\r\x{85}\x{180E}";
const WORD: &str = r"\p{L}\p{N}_";

/// Each POSIX class's members, without and with the option `ucp`.
const POSIX: [(&str, &str, &str); 14] = [
    ("alnum", "0-9A-Za-z", r"\p{L}\p{N}"),
    ("alpha", "A-Za-z", r"\p{L}"),
    ("ascii", r"\x{0}-\x{7F}", r"\x{0}-\x{7F}"),
    ("blank", r"\t\x{20}", HORIZONTAL_SPACE),
    ("cntrl", r"\x{0}-\x{1F}\x{7F}", r"\p{Cc}"),
    ("digit", "0-9", r"\p{Nd}"),
    ("graph", r"\x{21}-\x{7E}", r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}"),
    ("lower", "a-z", r"\p{Ll}"),
    ("print", r"\x{20}-\x{7E}", r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Cf}\p{Zs}"),
    ("punct", "[:punct:]", r"\p{P}[:punct:]"),
    ("space", r"\t-\r\x{20}", SPACE),
    ("upper", "A-Z", r"\p{Lu}"),
    ("word", "0-9A-Za-z_", WORD),
    ("xdigit", "0-9A-Fa-f", "0-9A-Fa-f"),
];

fn set(members: &str, is_negated: bool) -> String {
    format!("[{}{members}]", if is_negated { "^" } else { "" })
}

enum Member {
    Character(char),
    Set(String),
    /// An unescaped `-`.
    Dash,
}

impl Translator<'_> {
    fn posix(&self, name: &str) -> Option<&'static str> {
        let &(_, narrow, wide) = POSIX.iter().find(|class| class.0 == name)?;
        Some(if self.syntax.unicode_classes { wide } else { narrow })
    }

    pub(super) fn word_class(&self) -> String {
        set(self.posix("word").unwrap_or_default(), false)
    }

    /// The set that an escape stands for, once its letter has been read.
    pub(super) fn escaped_set(&mut self, letter: char) -> Result<Option<String>, Flaw> {
        let members = match letter.to_ascii_lowercase() {
            'd' => self.posix("digit"),
            's' => self.posix("space"),
            'w' => self.posix("word"),
            'h' => Some(HORIZONTAL_SPACE),
            'v' => Some(VERTICAL_SPACE),
            'p' => return self.property(letter == 'P').map(Some),
            _ => None,
        };
        Ok(members.map(|members| set(members, letter.is_ascii_uppercase())))
    }

    fn property(&mut self, is_negated: bool) -> Result<String, Flaw> {
        let name = match self.eat("{") {
            true => self.until("}").map(String::from),
            false => self.next().map(String::from),
        };
        let name = name.ok_or(r"malformed \P or \p sequence")?;
        let (name, is_negated) =
            name.strip_prefix('^').map_or((&*name, is_negated), |name| (name, !is_negated));
        let is_plain = |next: char| next.is_ascii_alphanumeric() || " _-:=".contains(next);
        let members = match name {
            "L&" => r"\p{Lu}\p{Ll}\p{Lt}",
            "Xan" => r"\p{L}\p{N}",
            "Xps" | "Xsp" => SPACE,
            "Xwd" => WORD,
            "Xuc" => r"\x{24}\x{40}\x{60}\x{A0}-\x{10FFFF}",
            _ if name.chars().all(is_plain) => &format!(r"\p{{{name}}}"),
            _ => return Err(r"unknown property after \P or \p"),
        };
        Ok(set(members, is_negated))
    }

    /// Reads `:name:]` after a `[`, if that is what follows.
    fn posix_class(&mut self) -> Result<Option<String>, Flaw> {
        let Some(rest) = self.rest.strip_prefix(':') else { return Ok(None) };
        let (rest, is_negated) = rest.strip_prefix('^').map_or((rest, false), |rest| (rest, true));
        let (name, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
        let Some(rest) = rest.strip_prefix(":]") else { return Ok(None) };
        self.rest = rest;
        Ok(Some(set(self.posix(name).ok_or("unknown POSIX class name")?, is_negated)))
    }

    fn members(&mut self) -> Result<Vec<Member>, Flaw> {
        let mut members = Vec::new();
        loop {
            let member = match self.next().ok_or("missing terminating ] for character class")? {
                ']' if !members.is_empty() || self.syntax.empty_classes => return Ok(members),
                ' ' | '\t' if self.flags.extended_more => continue,
                '-' => Member::Dash,
                '[' if let Some(set) = self.posix_class()? => Member::Set(set),
                '\\' => match self.next().ok_or(r"\ at end of pattern")? {
                    'Q' => {
                        members.extend(self.quoted().chars().map(Member::Character));
                        continue;
                    }
                    'E' => continue,
                    'b' => Member::Character('\x08'),
                    letter if let Some(set) = self.escaped_set(letter)? => Member::Set(set),
                    letter => Member::Character(self.escaped_character(letter)?),
                },
                other => Member::Character(other),
            };
            members.push(member);
        }
    }

    /// Reads what follows a `[`.
    pub(super) fn class(&mut self) -> Result<(), Flaw> {
        let word = self.word_class();
        if self.eat("[:<:]]") {
            self.assertion(&format!("(?<!{word})(?={word})"));
        } else if self.eat("[:>:]]") {
            self.assertion(&format!("(?<={word})(?!{word})"));
        } else if self.posix_class()?.is_some() {
            return Err("POSIX named classes are supported only within a class");
        } else {
            let is_negated = self.eat("^");
            match &*spelled(&self.members()?)? {
                "" => self.unit(if is_negated { ANYTHING } else { NOTHING }),
                members => self.cased(&set(members, is_negated)),
            }
        }
        Ok(())
    }
}

fn spelled(mut members: &[Member]) -> Result<String, Flaw> {
    let character = |member: &Member| match member {
        Member::Character(own) => Ok(*own),
        Member::Dash => Ok('-'),
        Member::Set(_) => Err("invalid range in character class"),
    };
    let mut out = String::new();
    loop {
        members = match members {
            [] => return Ok(out),
            [first, Member::Dash, last, rest @ ..] => {
                let (first, last) = (character(first)?, character(last)?);
                if first > last {
                    return Err("range out of order in character class");
                }
                spell(first, &mut out);
                out.push('-');
                spell(last, &mut out);
                rest
            }
            [Member::Set(set), rest @ ..] => {
                out.push_str(set);
                rest
            }
            [only, rest @ ..] => {
                spell(character(only)?, &mut out);
                rest
            }
        };
    }
}
