//! Showing a syntax error to a person: the line that it is on, and the slip that usually causes it.
//!
//! A cause is a guess from the text around the error. It never changes what is read.

use crate::characters::{is_alphanumeric, is_symbol, is_variable_name};
use crate::{ErrorKind, ReadOptions, SyntaxError};

/// How many characters of a long line are shown on each side of the error.
const REACH: usize = 60;

/// Operators of other languages, with Prolog's.
const FOREIGN_OPERATORS: [(&str, &str); 5] = [
    ("<=", "`=<`"),
    ("!=", "`\\=`, `\\==` or `=\\=`"),
    ("/=", "`\\=`, `\\==` or `=\\=`"),
    ("<>", "`\\=`, `\\==` or `=\\=`"),
    ("&&", "a comma"),
];

/// What to show under a syntax error's message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnosis {
    /// The line up to the error, with spaces for control characters.
    pub before: String,
    /// The rest of the line.
    pub after: String,
    pub cause: Option<String>,
}

impl SyntaxError {
    /// `text` starts where the reader started, and `lead` is what its source has before that.
    pub fn diagnose(&self, lead: &str, text: &str, options: &ReadOptions) -> Diagnosis {
        let at = text.floor_char_boundary(self.position.offset - options.origin.offset);
        let (mut before, mut after) = text.split_at(at);
        if after.is_empty() {
            (before, after) = (before.trim_end(), "");
        }
        let survey = Survey::of(before, options);
        let cause = survey.open_quote().or_else(|| survey.slip(self.kind, before, after));
        let backwards = before.chars().rev().chain(lead.chars().rev());
        Diagnosis {
            before: clipped(backwards).chars().rev().collect(),
            after: clipped(after.chars()),
            cause,
        }
    }
}

/// The characters up to the end of the line, or `...` after [`REACH`] of them.
fn clipped(characters: impl Iterator<Item = char>) -> String {
    let mut line = characters.take_while(|&character| character != '\n');
    let plain = |character: char| if character.is_control() { ' ' } else { character };
    let shown: String = line.by_ref().take(REACH).map(plain).collect();
    if line.next().is_some() { shown + "..." } else { shown }
}

/// What a clause holds before its error.
struct Survey {
    /// Without comments, and without layout at the end.
    code: String,
    /// The line on which `code` ends.
    line: usize,
    /// The first line that ends between quotes.
    quoted_line: Option<usize>,
}

impl Survey {
    fn of(text: &str, options: &ReadOptions) -> Survey {
        let (mut scanner, mut line) = (options.scanner(), options.origin.line);
        let mut survey = Survey { code: String::new(), line, quoted_line: None };
        let mut characters = text.chars().peekable();
        while let Some(character) = characters.next() {
            let was_quoted = scanner.in_quotes();
            let was_comment = scanner.in_comment();
            scanner.push(character);
            let opens_comment = !was_quoted && character == '/' && characters.peek() == Some(&'*');
            if !(was_comment || opens_comment || scanner.in_comment()) {
                if character == '\n' && was_quoted && !survey.code.ends_with('\\') {
                    survey.quoted_line.get_or_insert(line);
                }
                survey.code.push(character);
                survey.line = if character.is_whitespace() { survey.line } else { line };
            }
            line += usize::from(character == '\n');
        }
        survey.code.truncate(survey.code.trim_end().len());
        survey
    }

    fn open_quote(&self) -> Option<String> {
        self.quoted_line.map(|line| format!("a quote on line {line} is not closed"))
    }

    fn slip(&self, kind: ErrorKind, before: &str, after: &str) -> Option<String> {
        use ErrorKind::*;
        let has_second_neck = after.starts_with(":-") || after.starts_with("-->");
        Some(match kind {
            OperatorExpected => self.missing_link(before, after),
            Unclosed(bracket) => format!("a `{bracket}` is missing"),
            OperatorBalance | CannotStartTerm(_) | QuotedPunctuation(_) | EndOfClause
                if self.code.ends_with(',') =>
            {
                "there is a comma too many".into()
            }
            QuotedPunctuation('|') if self.code.ends_with('|') => "`||` is written `;`".into(),
            OperatorClash if has_second_neck => {
                "the clause before this one ends in a comma, not in a full stop".into()
            }
            OperatorClash => "an operand needs brackets".into(),
            KeyExpected | ColonExpected => {
                "a name or variable that touches a `{` starts a dict, so a comma may be missing"
                    .into()
            }
            UndefinedEscape(_) => "a backslash between quotes is written `\\\\`".into(),
            _ => return None,
        })
    }

    /// Why two terms stand next to each other.
    fn missing_link(&self, before: &str, after: &str) -> String {
        let last_word = &self.code[self.code.trim_end_matches(is_alphanumeric).len()..];
        let is_sign = |character| is_symbol(character) || character == '!';
        let signs = &after[..after.len() - after.trim_start_matches(is_sign).len()];
        let gap = &before[before.trim_end().len()..];
        if gap.ends_with('\n') {
            format!("a full stop is missing at the end of line {}", self.line)
        } else if gap.contains('\n') {
            format!("a comma is missing at the end of line {}", self.line)
        } else if after.starts_with('(') && is_variable_name(last_word) {
            format!("`{last_word}` is a variable, as it starts with a capital or `_`; use call/N")
        } else if after.starts_with('(') && last_word.starts_with(char::is_alphabetic) {
            format!("there must be no space between `{last_word}` and its `(`")
        } else if let Some((_, own)) = FOREIGN_OPERATORS.iter().find(|known| known.0 == signs) {
            format!("`{signs}` is written {own}")
        } else if signs == "." {
            "a full stop needs a space or a new line after it".into()
        } else if signs.starts_with(is_symbol) {
            format!("`{signs}` is not an infix operator; op/3 declares one")
        } else {
            "a comma or an operator is missing".into()
        }
    }
}
