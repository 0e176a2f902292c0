//! What part each character plays in Prolog text.
//!
//! The tokenizer, the clause scanner and the writer all ask here, which is why they agree on
//! where a token ends.

use unicode_general_category::{GeneralCategory, get_general_category};

/// The part a character plays outside quotes and comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// White space, including the no-break spaces and the byte order mark.
    Layout,
    /// A letter that starts an atom: any letter that is not upper case.
    Small,
    /// An upper case letter or the underscore, which start a variable.
    Capital,
    /// `0` to `9`.
    Digit,
    /// Continues a word but cannot start one: combining marks, the digits of other scripts.
    Mark,
    /// Glues to its like to form an atom such as `=..`.
    Symbol,
    /// An atom by itself, such as `!`.
    Solo,
    /// One of `( ) [ ] { } , |`.
    Punctuation,
    /// One of `'`, `"` and the back quote.
    Quote,
    /// `%`.
    Comment,
    /// Allowed only in quotes and comments: control characters and typographic quotes.
    Illegal,
}

static ASCII: [Class; 128] = {
    let mut table = [Class::Illegal; 128];
    let mut code = 0;
    while code < table.len() {
        table[code] = match code as u8 {
            b' ' | b'\t'..=b'\r' => Class::Layout,
            b'a'..=b'z' => Class::Small,
            b'A'..=b'Z' | b'_' => Class::Capital,
            b'0'..=b'9' => Class::Digit,
            b'!' | b';' => Class::Solo,
            b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|' => Class::Punctuation,
            b'\'' | b'"' | b'`' => Class::Quote,
            b'%' => Class::Comment,
            b'#'..=b'~' => Class::Symbol,
            _ => Class::Illegal,
        };
        code += 1;
    }
    table
};

/// The class of a character.
#[inline]
pub fn class(character: char) -> Class {
    match ASCII.get(character as usize) {
        Some(&class) => class,
        None => class_beyond_ascii(character),
    }
}

fn class_beyond_ascii(character: char) -> Class {
    use GeneralCategory::*;
    if character.is_whitespace() || character == '\u{feff}' {
        return Class::Layout;
    }
    if is_typographic_quote(character) {
        return Class::Illegal;
    }
    match get_general_category(character) {
        UppercaseLetter => Class::Capital,
        LetterNumber if character.is_uppercase() => Class::Capital,
        LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter | LetterNumber => {
            Class::Small
        }
        NonspacingMark | SpacingMark | DecimalNumber | ConnectorPunctuation => Class::Mark,
        MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol | DashPunctuation
        | OpenPunctuation | ClosePunctuation | InitialPunctuation | FinalPunctuation
        | OtherPunctuation => Class::Symbol,
        OtherNumber | EnclosingMark => Class::Solo,
        _ => Class::Illegal,
    }
}

/// Whether the character continues a variable or an atom made of letters.
#[inline]
pub fn is_alphanumeric(character: char) -> bool {
    matches!(class(character), Class::Small | Class::Capital | Class::Digit | Class::Mark)
}

/// Whether the character glues to its like to form an atom.
#[inline]
pub fn is_symbol(character: char) -> bool {
    class(character) == Class::Symbol
}

/// Whether the character only separates tokens.
#[inline]
pub fn is_layout(character: char) -> bool {
    class(character) == Class::Layout
}

/// Whether a full stop before this character ends a clause.
#[inline]
pub(crate) fn may_follow_end(character: char) -> bool {
    matches!(class(character), Class::Layout | Class::Comment)
}

/// Whether this is one of the curly quotes that word processors put in place of `'` and `"`.
pub(crate) fn is_typographic_quote(character: char) -> bool {
    ('\u{2018}'..='\u{201f}').contains(&character)
}

/// Whether the character is seen for what it is when written between quotes.
pub(crate) fn is_visible(character: char) -> bool {
    character == ' '
        || is_typographic_quote(character)
        || !matches!(class(character), Class::Layout | Class::Illegal)
}

/// Whether an atom with this text must be quoted to be read back.
pub fn needs_quotes(text: &str) -> bool {
    let mut characters = text.chars();
    let Some(first) = characters.next() else { return true };
    match class(first) {
        Class::Small => !characters.all(is_alphanumeric),
        Class::Symbol => text == "." || text.starts_with("/*") || !characters.all(is_symbol),
        Class::Solo => first > '\u{ff}' || characters.next().is_some(),
        _ => text != "[]" && text != "{}",
    }
}

/// Whether the text is read as one variable.
pub fn is_variable_name(text: &str) -> bool {
    let mut characters = text.chars();
    characters.next().map(class) == Some(Class::Capital) && characters.all(is_alphanumeric)
}
