//! From PCRE's syntax to `fancy-regex`'s.
//!
//! The two look alike, but differ in what `\d`, `\w`, `\b`, `\h`, `$`, `{` and `[` mean, among others.
//! So nothing is passed through: each item is read, and written in a form that needs no flags.
//!
//! Invariant: each item is written as one unit, which a quantifier can follow. The output's groups
//! have no names, and are called *slots*: several may stand for one of the pattern's groups.

mod anchors;
mod classes;
mod escapes;
mod groups;

use std::fmt::Write;

use super::options::{Flags, Newline, Syntax, Variant};

/// Why a pattern is malformed.
pub type Flaw = &'static str;

const MOST_REPEATS: usize = 65_535;
const ANYTHING: &str = "(?s:.)";
const NOTHING: &str = r"[^\x{0}-\x{10FFFF}]";

#[derive(Clone, Default)]
pub struct Groups {
    /// The group of each slot, from slot 1.
    pub of_slots: Vec<usize>,
    /// Each name, with its group.
    pub names: Vec<(String, usize)>,
}

pub struct Translation {
    pub pattern: String,
    pub groups: Groups,
    /// As the start of the pattern has changed it.
    pub syntax: Syntax,
}

struct Translator<'p> {
    rest: &'p str,
    out: String,
    syntax: Syntax,
    variant: Variant,
    flags: Flags,
    open: Vec<groups::Open>,
    /// The number of the group that was opened last.
    group: usize,
    groups: Groups,
    /// All the groups, for references ahead. Nothing in the first pass, which finds them.
    known: Option<Groups>,
    /// Where the last item starts in `out`, if a quantifier can follow it.
    repeatable: Option<usize>,
}

pub fn translate(pattern: &str, syntax: Syntax, variant: Variant) -> Result<Translation, Flaw> {
    let pass = |known| {
        let translator = Translator {
            rest: pattern,
            out: String::new(),
            syntax,
            variant,
            flags: syntax.flags,
            open: Vec::new(),
            group: 0,
            groups: Groups::default(),
            known,
            repeatable: None,
        };
        translator.whole()
    };
    pass(Some(pass(None)?.groups))
}

/// A character, in a form that means itself anywhere.
fn spell(character: char, out: &mut String) {
    match character.is_ascii_alphanumeric() {
        true => out.push(character),
        false => _ = write!(out, r"\x{{{:X}}}", u32::from(character)),
    }
}

impl<'p> Translator<'p> {
    fn whole(mut self) -> Result<Translation, Flaw> {
        if self.syntax.literal {
            std::mem::take(&mut self.rest).chars().for_each(|next| self.literal(next));
        }
        while self.leading_option() {}
        while let Some(next) = self.next() {
            self.item(next)?;
        }
        if !self.open.is_empty() {
            return Err("missing closing parenthesis");
        }
        self.flags = self.syntax.flags;
        let (before, mut after) = match self.syntax {
            Syntax { whole_line: true, .. } => (self.line_start(), self.line_end()),
            Syntax { whole_word: true, .. } => (self.boundary(true), self.boundary(true)),
            _ => Default::default(),
        };
        if self.syntax.end_anchored || self.variant.end_anchored {
            after.push_str(r"\z");
        }
        if self.variant.not_empty_at_start {
            after.push_str(r"(?!\G)");
        }
        let pattern = match before.is_empty() && after.is_empty() {
            true => self.out,
            false => format!("{before}(?:{}){after}", self.out),
        };
        Ok(Translation { pattern, groups: self.groups, syntax: self.syntax })
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// Reads past `end`, and gives what came before it.
    fn until(&mut self, end: &str) -> Option<&'p str> {
        let (before, after) = self.rest.split_once(end)?;
        self.rest = after;
        Some(before)
    }

    /// Reads up to `most` digits.
    fn digits(&mut self, radix: u32, most: usize) -> &'p str {
        let count = self.rest.chars().take(most).take_while(|next| next.is_digit(radix)).count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        digits
    }

    /// Reads an option such as `(*UCP)`, which only the start of a pattern may have.
    fn leading_option(&mut self) -> bool {
        let Some((name, rest)) = self.rest.strip_prefix("(*").and_then(|rest| rest.split_once(')'))
        else {
            return false;
        };
        match name {
            "UCP" => self.syntax.unicode_classes = true,
            "BSR_ANYCRLF" | "BSR_UNICODE" => self.syntax.plain_line_breaks = name == "BSR_ANYCRLF",
            "NOTEMPTY_ATSTART" => self.variant.not_empty_at_start = true,
            "UTF" | "NO_AUTO_POSSESS" | "NO_DOTSTAR_ANCHOR" | "NO_JIT" | "NO_START_OPT" => {}
            _ => match Newline::named(&name.to_lowercase()) {
                Some(newline) => self.syntax.newline = newline,
                None => return false,
            },
        }
        self.rest = rest;
        true
    }

    fn item(&mut self, first: char) -> Result<(), Flaw> {
        let is_extended = self.flags.extended || self.flags.extended_more;
        match first {
            ' ' | '\t'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}' if is_extended => {}
            '#' if is_extended => {
                let end = self.syntax.newline.find(self.rest).unwrap_or(self.rest.len());
                self.rest = &self.rest[end..];
            }
            '\\' => self.escape()?,
            '[' => self.class()?,
            '(' => self.open_group()?,
            ')' => self.close_group()?,
            '|' => self.alternative(),
            '^' => self.assertion(&self.line_start()),
            '$' => self.assertion(&self.line_end()),
            '.' if self.flags.dot_all => self.unit(ANYTHING),
            '.' => self.unit(self.within_line()),
            '*' | '+' | '?' => self.repeat(first.encode_utf8(&mut [0; 4]))?,
            '{' if let Some(bounds) = self.bounds()? => self.repeat(&bounds)?,
            _ => self.literal(first),
        }
        Ok(())
    }

    fn unit(&mut self, text: &str) {
        self.repeatable = Some(self.out.len());
        self.out.push_str(text);
    }

    fn assertion(&mut self, text: &str) {
        self.out.push_str(text);
        self.repeatable = None;
    }

    /// A unit that the flag `caseless` applies to.
    fn cased(&mut self, text: &str) {
        if self.flags.caseless { self.unit(&format!("(?i:{text})")) } else { self.unit(text) }
    }

    fn literal(&mut self, character: char) {
        let mut text = String::new();
        spell(character, &mut text);
        self.cased(&text);
    }

    /// Reads what follows a `{`, if that makes a quantifier.
    fn bounds(&mut self) -> Result<Option<String>, Flaw> {
        let start = self.rest;
        let least = self.digits(10, usize::MAX);
        let most = if self.eat(",") { self.digits(10, usize::MAX) } else { least };
        if least.is_empty() || !self.eat("}") {
            self.rest = start;
            return Ok(None);
        }
        let count = |digits: &str| {
            let count = digits.parse().ok().filter(|&count: &usize| count <= MOST_REPEATS);
            count.ok_or("number too big in {} quantifier")
        };
        match (count(least)?, Some(most).filter(|most| !most.is_empty()).map(count).transpose()?) {
            (least, None) => Ok(Some(format!("{{{least},}}"))),
            (least, Some(most)) if least <= most => Ok(Some(format!("{{{least},{most}}}"))),
            _ => Err("numbers out of order in {} quantifier"),
        }
    }

    fn repeat(&mut self, quantifier: &str) -> Result<(), Flaw> {
        let start = self.repeatable.ok_or("quantifier does not follow a repeatable item")?;
        // `fancy-regex` repeats a group that is empty or only an assertion if it has an alternative.
        let inside = self.out[start..].trim_start_matches("(?:");
        if [")", "(?=", "(?!", "(?<", r"\K"].iter().any(|bare| inside.starts_with(bare)) {
            self.out.insert_str(start, "(?:");
            _ = write!(self.out, "|{NOTHING})");
        }
        self.assertion(quantifier);
        if self.eat("+") {
            self.out.push('+');
        } else if self.eat("?") != self.flags.ungreedy {
            self.out.push('?');
        }
        Ok(())
    }
}
