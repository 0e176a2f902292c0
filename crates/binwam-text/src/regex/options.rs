//! The options of `library(pcre)`. Of two with one name the first counts, and unknown ones are ignored.

use binwam_machine::{Call, Error};
use binwam_term::{Cell, View};

/// What ends a line for `^`, `$` and `.`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Newline {
    #[default]
    Lf,
    Cr,
    CrLf,
    AnyCrLf,
    Any,
    Nul,
}

impl Newline {
    pub fn named(name: &str) -> Option<Newline> {
        Some(match name {
            "lf" => Newline::Lf,
            "cr" => Newline::Cr,
            "crlf" => Newline::CrLf,
            "anycrlf" => Newline::AnyCrLf,
            "any" => Newline::Any,
            "nul" => Newline::Nul,
            _ => return None,
        })
    }

    /// Where the first line of a text ends.
    pub fn find(self, text: &str) -> Option<usize> {
        match self {
            Newline::Lf => text.find('\n'),
            Newline::Cr => text.find('\r'),
            Newline::CrLf => text.find("\r\n"),
            Newline::AnyCrLf => text.find(['\r', '\n']),
            Newline::Any => {
                text.find(['\n', '\x0b', '\x0c', '\r', '\u{85}', '\u{2028}', '\u{2029}'])
            }
            Newline::Nul => text.find('\0'),
        }
    }
}

/// How a group's text is given to the program.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Capture {
    #[default]
    String,
    Atom,
    Range,
    Term,
}

/// The options that a pattern can change within a group.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    pub caseless: bool,
    pub multiline: bool,
    pub dot_all: bool,
    pub extended: bool,
    pub extended_more: bool,
    pub ungreedy: bool,
    pub no_auto_capture: bool,
    pub duplicate_names: bool,
}

/// The options that belong to a pattern.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Syntax {
    pub flags: Flags,
    pub newline: Newline,
    pub capture: Capture,
    pub anchored: bool,
    pub end_anchored: bool,
    pub first_line: bool,
    pub dollar_end_only: bool,
    pub unicode_classes: bool,
    pub literal: bool,
    /// Whether `\R` matches only CR, LF and CR LF.
    pub plain_line_breaks: bool,
    pub empty_classes: bool,
    pub javascript_escapes: bool,
    pub bad_escapes_are_literal: bool,
    pub unset_references_match: bool,
    pub line_after_last: bool,
    pub whole_word: bool,
    pub whole_line: bool,
}

/// The options of one search that change what the pattern means.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Variant {
    pub not_line_start: bool,
    pub not_line_end: bool,
    pub not_empty: bool,
    pub not_empty_at_start: bool,
    pub end_anchored: bool,
}

#[derive(Default)]
pub struct Options {
    pub syntax: Syntax,
    pub variant: Variant,
    /// These two also apply to a pattern that has been compiled.
    pub anchored: bool,
    pub capture: Option<Capture>,
    /// In characters.
    pub start: usize,
}

impl Options {
    pub fn of(call: &Call, list: Cell) -> Result<Options, Error> {
        let mut options = Options::default();
        for option in call.items_of(list)?.into_iter().rev() {
            match call.view(option) {
                View::Var(_) => return Err(Error::Instantiation),
                View::Compound(term) if term.arity() == 1 => {
                    let value = call.args(term).next().map(|value| call.follow(value));
                    options.set(call, option, call.symbols.text(term.name()), value)?;
                }
                View::Atomic(name) if name.is_atom() => {
                    options.set(call, option, call.symbols.text(name), None)?
                }
                _ => return Err(Error::Type("option", option)),
            }
        }
        (options.syntax.anchored, options.syntax.end_anchored) =
            (options.anchored, options.variant.end_anchored);
        options.syntax.capture = options.capture.unwrap_or_default();
        Ok(options)
    }

    /// A name without a value is true.
    fn set(
        &mut self,
        call: &Call,
        term: Cell,
        name: &str,
        value: Option<Cell>,
    ) -> Result<(), Error> {
        let truth = || value.map_or(Ok(true), |value| call.bool_of(value));
        let word = || value.map_or(Ok(""), |value| call.atom_text_of(value));
        let wrong = || Error::Type("option", term);
        if let Some((switch, when)) = self.switch(name) {
            *switch = truth()? == when;
            return Ok(());
        }
        match name {
            "start" => self.start = call.count_of(value.ok_or_else(wrong)?)?,
            "newline" | "newline2" => {
                self.syntax.newline = Newline::named(word()?).ok_or_else(wrong)?
            }
            "bsr" | "bsr2" => {
                self.syntax.plain_line_breaks = match word()? {
                    "anycrlf" => true,
                    "unicode" => false,
                    _ => return Err(wrong()),
                }
            }
            "capture_type" => {
                self.capture = Some(match word()? {
                    "string" => Capture::String,
                    "atom" => Capture::Atom,
                    "range" => Capture::Range,
                    "term" => Capture::Term,
                    _ => return Err(wrong()),
                })
            }
            "compat" => return Err(wrong()),
            "partial_soft" | "partial_hard" | "dfa_restart" | "dfa_shortest" if truth()? => {
                return Err(Error::Domain("supported_option", term));
            }
            _ => {}
        }
        Ok(())
    }

    /// What a Boolean option sets, and the value that turns that on.
    fn switch(&mut self, name: &str) -> Option<(&mut bool, bool)> {
        let Options { syntax, variant, anchored, .. } = self;
        Some(match name {
            "anchored" => (anchored, true),
            "endanchored" => (&mut variant.end_anchored, true),
            "bol" => (&mut variant.not_line_start, false),
            "eol" => (&mut variant.not_line_end, false),
            "empty" => (&mut variant.not_empty, false),
            "empty_atstart" => (&mut variant.not_empty_at_start, false),
            "caseless" => (&mut syntax.flags.caseless, true),
            "multiline" => (&mut syntax.flags.multiline, true),
            "dotall" => (&mut syntax.flags.dot_all, true),
            "extended" => (&mut syntax.flags.extended, true),
            "extended_more" => (&mut syntax.flags.extended_more, true),
            "greedy" => (&mut syntax.flags.ungreedy, false),
            "auto_capture" => (&mut syntax.flags.no_auto_capture, false),
            "dupnames" => (&mut syntax.flags.duplicate_names, true),
            "firstline" => (&mut syntax.first_line, true),
            "dollar_endonly" => (&mut syntax.dollar_end_only, true),
            "ucp" => (&mut syntax.unicode_classes, true),
            "literal" => (&mut syntax.literal, true),
            "allow_empty_class" => (&mut syntax.empty_classes, true),
            "alt_bsux" | "extra_alt_bsux" => (&mut syntax.javascript_escapes, true),
            "extra_bad_escape_is_literal" => (&mut syntax.bad_escapes_are_literal, true),
            "match_unset_backref" => (&mut syntax.unset_references_match, true),
            "alt_circumflex" => (&mut syntax.line_after_last, true),
            "extra_match_word" => (&mut syntax.whole_word, true),
            "extra_match_line" => (&mut syntax.whole_line, true),
            _ => return None,
        })
    }
}
