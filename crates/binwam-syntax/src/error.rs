//! Syntax errors: what is wrong, where, and where reading can go on.

use std::fmt;

use binwam_term::Cell;

use crate::Position;

/// What is wrong with a text. `Display` gives a sentence for people, [`ErrorKind::name`] the
/// atom for `syntax_error/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// Two terms follow each other with nothing to join them.
    OperatorExpected,
    /// An operand has a higher priority than its place allows.
    OperatorClash,
    /// An infix operator has nothing on its right.
    OperatorBalance,
    /// In ISO mode, an atom that is an operator stands as an operand without brackets.
    OperatorAsOperand,
    /// A closing bracket stands where a term should start.
    CannotStartTerm(char),
    /// A comma or a bar stands where a term should start.
    QuotedPunctuation(char),
    /// A closing bracket has no opening one.
    Unopened(char),
    /// This closing bracket is missing.
    Unclosed(char),
    /// More than one term follows the bar of a list.
    ListRest,
    /// The full stop stands where a term should start.
    EndOfClause,
    /// Text follows where a lone term should have ended.
    EndOfClauseExpected,
    /// The text ends inside a clause.
    EndOfFile,
    /// The text ends before this quote is closed.
    EndOfFileInQuoted(char),
    /// The text ends inside `/* */`.
    EndOfFileInBlockComment,
    /// In ISO mode, a line break, tab or other control character stands between quotes.
    ControlInQuoted(char),
    /// A backslash precedes a character that gives it no meaning.
    UndefinedEscape(char),
    /// A numeric escape lacks digits or its closing backslash.
    MalformedEscape,
    /// A numeric escape names no Unicode character.
    IllegalCharacterCode,
    /// A character that is only allowed in quotes and comments.
    IllegalCharacter(char),
    /// A curly quote stands where a straight one was probably meant.
    TypographicQuote(char),
    /// The text is not a number, or starts as one and goes wrong.
    IllegalNumber,
    /// A float is too large to represent.
    FloatOverflow,
    /// A compound term has more arguments than a cell can count.
    TooManyArguments,
    /// Something other than an atom or a number starts an entry of a dict.
    KeyExpected,
    /// A dict's key is a number, but no small integer.
    KeyDomain,
    /// No colon follows a dict's key.
    ColonExpected,
    /// A dict has one key twice.
    DuplicateKey,
    /// No `||` follows the syntax of a quasi-quotation.
    DoubleBarExpected,
    /// The text ends inside a quasi-quotation.
    EndOfFileInQuotation,
}

impl ErrorKind {
    /// The message atom, which is SWI-Prolog's where that system has one.
    pub fn name(self) -> &'static str {
        match self {
            Self::OperatorExpected | Self::Unclosed(_) => "operator_expected",
            Self::OperatorClash | Self::OperatorAsOperand => "operator_clash",
            Self::OperatorBalance => "operator_balance",
            Self::CannotStartTerm(_) | Self::Unopened(_) => "cannot_start_term",
            Self::QuotedPunctuation(_) => "quoted_punctuation",
            Self::ListRest => "list_rest",
            Self::EndOfClause => "end_of_clause",
            Self::EndOfClauseExpected => "end_of_clause_expected",
            Self::EndOfFile => "end_of_file",
            Self::EndOfFileInQuoted(_) => "end_of_file_in_quoted",
            Self::EndOfFileInBlockComment => "end_of_file_in_block_comment",
            Self::UndefinedEscape(_) | Self::MalformedEscape => "undefined_char_escape",
            Self::IllegalCharacterCode => "illegal_character_code",
            Self::ControlInQuoted(_) | Self::IllegalCharacter(_) | Self::TypographicQuote(_) => {
                "illegal_character"
            }
            Self::IllegalNumber => "illegal_number",
            Self::FloatOverflow => "float_overflow",
            Self::TooManyArguments => "too_many_arguments",
            Self::KeyExpected => "key_expected",
            Self::KeyDomain => "key_domain",
            Self::ColonExpected => "colon_expected",
            Self::DuplicateKey => "duplicate_key",
            Self::DoubleBarExpected => "double_bar_expected",
            Self::EndOfFileInQuotation => "end_of_file_in_quasi_quotation",
        }
    }

    /// The character that SWI-Prolog gives as the message's argument, as in
    /// `undefined_char_escape(q)`.
    pub fn argument(self) -> Option<char> {
        match self {
            Self::UndefinedEscape(character) | Self::EndOfFileInQuoted(character) => {
                Some(character)
            }
            _ => None,
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OperatorExpected => out.write_str("operator expected"),
            Self::OperatorClash => out.write_str("operator priority clash"),
            Self::OperatorBalance => out.write_str("an operator lacks its right operand"),
            Self::OperatorAsOperand => out.write_str("an operator as an operand needs brackets"),
            Self::CannotStartTerm(found) => write!(out, "a term is expected before `{found}`"),
            Self::QuotedPunctuation(found) => {
                write!(out, "a term is expected before `{found}` (the atom is written '{found}')")
            }
            Self::Unopened(bracket) => write!(out, "`{bracket}` closes nothing"),
            Self::Unclosed(bracket) => write!(out, "`{bracket}` or an operator expected"),
            Self::ListRest => out.write_str("only one term may follow the `|` of a list"),
            Self::EndOfClause => out.write_str("unexpected end of clause"),
            Self::EndOfClauseExpected => out.write_str("text follows the end of the term"),
            Self::EndOfFile => out.write_str("unexpected end of file (is a full stop missing?)"),
            Self::EndOfFileInQuoted(quote) => write!(out, "this {quote} is never closed"),
            Self::EndOfFileInBlockComment => out.write_str("this /* comment is never closed"),
            Self::ControlInQuoted('\n') => out.write_str("the line ends inside quotes"),
            Self::ControlInQuoted(found) => {
                write!(out, "character U+{:04X} must be escaped inside quotes", found as u32)
            }
            Self::UndefinedEscape(found) => {
                write!(out, "unknown escape sequence \\{}", found.escape_debug())
            }
            Self::MalformedEscape => out.write_str("incomplete numeric escape sequence"),
            Self::IllegalCharacterCode => out.write_str("no Unicode character has this code"),
            Self::IllegalCharacter(found) => {
                write!(out, "illegal character U+{:04X}", found as u32)
            }
            Self::TypographicQuote(found) => {
                let straight = if found < '\u{201c}' { '\'' } else { '"' };
                write!(out, "typographic quote {found} (U+{:04X}): use {straight}", found as u32)
            }
            Self::IllegalNumber => out.write_str("illegal number"),
            Self::FloatOverflow => out.write_str("this number is too large for a float"),
            Self::TooManyArguments => out.write_str("too many arguments"),
            Self::KeyExpected | Self::KeyDomain => {
                out.write_str("a dict's key must be an atom or a small integer")
            }
            Self::ColonExpected => out.write_str("`:` expected after a dict's key"),
            Self::DuplicateKey => out.write_str("this dict has a key twice"),
            Self::DoubleBarExpected => out.write_str("`||` expected in a quasi-quotation"),
            Self::EndOfFileInQuotation => out.write_str("this quasi-quotation has no `|}`"),
        }
    }
}

/// A clause that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What is wrong.
    pub kind: ErrorKind,
    /// The key of [`ErrorKind::DuplicateKey`].
    pub culprit: Option<Cell>,
    /// Where it was noticed.
    pub position: Position,
    /// The place after the faulty clause's full stop, or the end of the text.
    pub resume: Position,
    /// Bytes of the given text up to `resume`.
    pub consumed: usize,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}: {}", self.position.line, self.position.column, self.kind)
    }
}

impl std::error::Error for SyntaxError {}

/// An error on its way out of the tokenizer or parser, before lines are counted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    pub kind: ErrorKind,
    /// Bytes from the fault to the end of the text, which any suffix of the text can tell.
    pub remaining: usize,
}

impl ErrorKind {
    /// This error, noticed at the start of `rest`.
    pub(crate) fn at(self, rest: &str) -> Fault {
        Fault { kind: self, remaining: rest.len() }
    }
}
