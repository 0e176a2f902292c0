//! The ends of lines and of words.

use super::{NOTHING, Newline, Translator};

impl Translator<'_> {
    fn newline(&self) -> &'static str {
        match self.syntax.newline {
            Newline::Lf => r"\n",
            Newline::Cr => r"\r",
            Newline::CrLf => r"(?:\r\n)",
            Newline::AnyCrLf => r"(?:\r\n|[\r\n])",
            Newline::Any => r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])",
            Newline::Nul => r"\x{0}",
        }
    }

    /// Any character that does not start a newline.
    pub(super) fn within_line(&self) -> &'static str {
        match self.syntax.newline {
            Newline::Lf => r"[^\n]",
            Newline::Cr => r"[^\r]",
            Newline::CrLf => r"(?:[^\r]|\r(?!\n))",
            Newline::AnyCrLf => r"[^\r\n]",
            Newline::Any => r"[^\n-\r\x{85}\x{2028}\x{2029}]",
            Newline::Nul => r"[^\x{0}]",
        }
    }

    pub(super) fn line_start(&self) -> String {
        let first = if self.variant.not_line_start { NOTHING } else { r"\A" };
        if !self.flags.multiline {
            return first.into();
        }
        let not_last = if self.syntax.line_after_last { "" } else { r"(?!\z)" };
        format!("(?:{first}|(?<={}){not_last})", self.newline())
    }

    pub(super) fn line_end(&self) -> String {
        match (self.flags.multiline, self.variant.not_line_end) {
            (true, true) => format!("(?={})", self.newline()),
            (true, false) => format!(r"(?={}|\z)", self.newline()),
            (false, true) => NOTHING.into(),
            (false, false) if self.syntax.dollar_end_only => r"\z".into(),
            (false, false) => self.last_line_end(),
        }
    }

    pub(super) fn last_line_end(&self) -> String {
        format!(r"(?={}?\z)", self.newline())
    }

    /// `\b`, or with `false` `\B`.
    pub(super) fn boundary(&self, is_wanted: bool) -> String {
        let (word, (after_word, after_other)) =
            (self.word_class(), if is_wanted { ('!', '=') } else { ('=', '!') });
        format!("(?:(?<={word})(?{after_word}{word})|(?<!{word})(?{after_other}{word}))")
    }
}
