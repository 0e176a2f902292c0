//! The options of `write_term/2`.

use binwam_term::Cell;
use binwam_term::number::Number;

use crate::{Dialect, MAX_PRIORITY};

/// How to write a term. Fields named after an option of `write_term/2` mean what it means.
#[derive(Clone, Copy)]
pub struct WriteOptions<'a> {
    pub dialect: Dialect,
    pub quoted: bool,
    /// Writes operators as ordinary functors, and in ISO mode lists too.
    pub ignore_ops: bool,
    pub numbervars: bool,
    /// Writes `...` for what lies deeper than this. 0 sets no limit.
    pub max_depth: usize,
    /// Gives up once the string is longer than this. A term that shares its parts can have a text
    /// that no memory would hold.
    pub max_bytes: usize,
    /// Names for variables. The first name given for a variable counts.
    pub variable_names: &'a [(&'a str, Cell)],
    /// Names the other variables `A`, `B` and so on, and `_` if they occur once.
    pub letter_variables: bool,
    /// `spacing(next_argument)`: a space follows each comma.
    pub space_after_comma: bool,
    /// Brackets the term if its priority is higher than this.
    pub priority: u16,
    /// Brackets the term if it is an atom that is an operator, as an operand must be.
    pub as_operand: bool,
    /// Writes a cyclic term as `@(Template, Substitutions)` even under a `max_depth`. Without a
    /// depth limit that is the only way to write one, and is always taken.
    pub cycles: bool,
    /// Writes lists as `.(a,[])`.
    pub dotlists: bool,
    /// Writes lists as any other compound term: `'[|]'(a,[])`, or in ISO mode `'.'(a,[])`.
    pub no_lists: bool,
    /// Writes `{a}` for `{}(a)`. ISO mode does so anyway, except under `ignore_ops`.
    pub brace_terms: bool,
    /// Whether quoted text uses escape sequences.
    pub character_escapes: bool,
    /// Writes a quote within quotes twice, even where there are escape sequences.
    pub doubles_quotes: bool,
    /// `back_quotes(string)`: quotes strings with back quotes.
    pub back_quoted_strings: bool,
    /// `character_escapes_unicode`: writes `\u0001` instead of `\x1\`.
    pub unicode_escapes: bool,
    /// Under `quoted`, also quotes atoms with characters beyond Latin-1.
    pub quote_non_latin: bool,
    /// Under `quoted`, quotes and escapes the characters above this one, which the stream lacks.
    pub highest_character: char,
    /// Continues the text already in the string, with a space if its last token needs one.
    pub partial: bool,
    pub fullstop: bool,
    pub nl: bool,
    /// Asked about each subterm. Text that it gives is written instead.
    /// It may be asked about a subterm more than once.
    pub portray: Option<&'a dyn Fn(Cell) -> Option<String>>,
    /// Finds the digits of a number for which that takes long. If it gives none, writing stops.
    pub spell_long: Option<&'a dyn Fn(Number) -> Option<String>>,
    /// Asked after each further mebibyte, with the text's length, whether writing is to go on.
    pub goes_on: Option<&'a dyn Fn(usize) -> bool>,
}

impl WriteOptions<'_> {
    /// What `write_term/2` does when given no options.
    pub fn new(dialect: Dialect) -> Self {
        WriteOptions {
            dialect,
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            max_depth: 0,
            max_bytes: usize::MAX,
            variable_names: &[],
            letter_variables: false,
            space_after_comma: false,
            priority: MAX_PRIORITY,
            as_operand: false,
            cycles: false,
            dotlists: false,
            no_lists: false,
            brace_terms: !dialect.is_iso(),
            character_escapes: true,
            doubles_quotes: dialect.is_iso(),
            back_quoted_strings: false,
            unicode_escapes: true,
            quote_non_latin: false,
            highest_character: char::MAX,
            partial: false,
            fullstop: false,
            nl: false,
            portray: None,
            spell_long: None,
            goes_on: None,
        }
    }

    /// What `write/1` does.
    pub fn write(dialect: Dialect) -> Self {
        WriteOptions { numbervars: true, ..Self::new(dialect) }
    }

    /// What `writeq/1` does.
    pub fn writeq(dialect: Dialect) -> Self {
        WriteOptions { quoted: true, unicode_escapes: false, ..Self::write(dialect) }
    }

    /// What `write_canonical/1` does.
    pub fn canonical(dialect: Dialect) -> Self {
        WriteOptions {
            ignore_ops: true,
            numbervars: false,
            brace_terms: false,
            letter_variables: !dialect.is_iso(),
            quote_non_latin: !dialect.is_iso(),
            ..Self::writeq(dialect)
        }
    }
}

impl Default for WriteOptions<'_> {
    fn default() -> Self {
        WriteOptions::new(Dialect::default())
    }
}
