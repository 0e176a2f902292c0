//! Atoms and functors that Rust code names. Every symbol table starts with them, at these indices,
//! and never moves them.

use crate::{Cell, Kind};

macro_rules! atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($name,)* }
        $(#[doc = concat!("`", $text, "`")]
        pub const $name: Cell = Cell::of_symbol(Kind::Atom, Index::$name as u32);)*
        pub(crate) const TEXTS: &[&str] = &[$($text,)*];
    };
}

atoms! {
    NIL = "[]",
    DOT = ".",
    CURLY = "{}",
    EMPTY = "",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NECK = ":-",
    QUERY = "?-",
    GRAMMAR_ARROW = "-->",
    COMMIT_ARROW = "=>",
    NOT_PROVABLE = "\\+",
    CUT = "!",
    COLON = ":",
    CARET = "^",
    PLUS = "+",
    MINUS = "-",
    STAR = "*",
    SLASH = "/",
    DOUBLE_SLASH = "//",
    QUESTION = "?",
    EQUALS = "=",
    NOT_UNIFIABLE = "\\=",
    IDENTICAL = "==",
    NOT_IDENTICAL = "\\==",
    BEFORE = "@<",
    AFTER = "@>",
    NOT_AFTER = "@=<",
    NOT_BEFORE = "@>=",
    LESS = "<",
    GREATER = ">",
    LESS_EQUAL = "=<",
    GREATER_EQUAL = ">=",
    NUMBER_EQUAL = "=:=",
    NUMBER_UNEQUAL = "=\\=",
    IS = "is",
    TRUE = "true",
    FALSE = "false",
    FAIL = "fail",
    CALL = "call",
    ONCE = "once",
    IGNORE = "ignore",
    NOT = "not",
    FORALL = "forall",
    DETERMINISTIC = "deterministic",
    FINDALL = "findall",
    CATCH = "catch",
    VAR = "var",
    NONVAR = "nonvar",
    ATOM = "atom",
    NUMBER = "number",
    INTEGER = "integer",
    FLOAT = "float",
    ATOMIC = "atomic",
    COMPOUND = "compound",
    DECIMAL = "decimal",
    CALLABLE = "callable",
    FUNCTOR = "functor",
    ARG = "arg",
    COMPARE = "compare",
    USER = "user",
    SYSTEM = "system",
    ERROR = "error",
    CONTEXT = "context",
    THE = "the",
    NO = "no",
    ATT = "att",
    END_OF_FILE = "end_of_file",
    NUMBERED_VARIABLE = "$VAR",
    CONTINUATION = "$continuation",
    WAKE = "$wake",
    RESIDUE = "$residue",
    CLPFD = "clpfd",
    FINITE_DOMAIN = "$fd",
    INF = "inf",
    SUP = "sup",
    SIGNAL = "sig_atomic",
    GLOBALS = "$globals",
    UNSET = "$unset",
    MOVED = "$moved",
    CURRENT_LEVEL = "$level",
    CUT_TO = "$cut",
    COUNT = "$count",
    UNWIND = "$unwind",
    RECLAIM = "$reclaim",
    ROUND_TOWARD = "roundtoward",
    EXIT = "exit",
    EXCEPTION = "exception",
    EXTERNAL_EXCEPTION = "external_exception",
    LIST_ALIAS = "[|]",
    // These two end in a noncharacter, which Unicode keeps out of texts for such a use.
    DICT = "dict\u{fdd0}",
    FUNCTION = ".\u{fdd0}",
}

/// `'.'/2`
pub const LIST: Cell = DOT.functor(2);
/// `','/2`
pub const CONJUNCTION: Cell = COMMA.functor(2);
/// `(;)/2`
pub const DISJUNCTION: Cell = SEMICOLON.functor(2);
/// `(->)/2`
pub const IF_THEN: Cell = ARROW.functor(2);
/// `(*->)/2`
pub const SOFT_IF_THEN: Cell = SOFT_ARROW.functor(2);
/// `(:-)/2`
pub const RULE: Cell = NECK.functor(2);
/// `(:)/2`
pub const QUALIFIED: Cell = COLON.functor(2);
/// `(-)/2`
pub const PAIR: Cell = MINUS.functor(2);
/// `(/)/2`
pub const INDICATOR: Cell = SLASH.functor(2);
