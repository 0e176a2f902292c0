//! The flags that change how every term is written: `float_format` and `write_attributes`.
//!
//! Invariant: writing looks these up only after some runtime has set one.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Error};
use binwam_term::Cell;

static HAS_BEEN_SET: AtomicBool = AtomicBool::new(false);

/// No float has more digits than this.
const MOST_DIGITS: usize = 1100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FloatFormat {
    /// The fewest digits that read back as the same float.
    Shortest,
    /// `e`, `f` or `g` as in `format/2`, with its count.
    Directive(char, usize),
}

impl FloatFormat {
    /// Understands a directive of `format/2`, such as `~4f`, or of C, such as `%.4f`.
    pub fn from_text(text: &str) -> Option<FloatFormat> {
        if matches!(text, "" | "~15|" | "%15|" | "~h" | "~H" | "~w") {
            return Some(FloatFormat::Shortest);
        }
        let letter = text.chars().next_back().filter(|letter| "efg".contains(*letter))?;
        let count = match &text[..text.len() - 1] {
            "~" | "%" => 6,
            start => start.strip_prefix('~').or(start.strip_prefix("%."))?.parse().ok()?,
        };
        (count <= MOST_DIGITS).then_some(FloatFormat::Directive(letter, count))
    }
}

#[inline]
pub fn may_be_set() -> bool {
    HAS_BEEN_SET.load(Relaxed)
}

/// Must be told of each flag that is about to be set.
pub(super) fn admit(call: &Call, name: &str, value: Cell) -> Result<(), Error> {
    match name {
        "float_format" if FloatFormat::from_text(call.symbols.text(value)).is_none() => {
            return Err(Error::Domain("float_format", value));
        }
        "float_format" | "write_attributes" => HAS_BEEN_SET.store(true, Relaxed),
        _ => {}
    }
    Ok(())
}
