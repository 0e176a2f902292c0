//! The built-ins under the libraries for URIs, hashes, regular expressions and Unicode. Other crates
//! do the work; the libraries in `prolog-lib` give it SWI-Prolog's interfaces.
//!
//! Invariant: nothing here reaches outside the process, but to ask the system for random bytes, and
//! nothing is set up before its first use.

#![forbid(unsafe_code)]

mod absent;
#[cfg(feature = "hashes")]
mod hashes;
#[cfg(feature = "regex")]
mod regex;
#[cfg(feature = "unicode")]
mod unicode;
mod uri;

use binwam_builtins::packs::Pack;

#[cfg(not(feature = "hashes"))]
use absent::hashes;
#[cfg(not(feature = "regex"))]
use absent::regex;
#[cfg(not(feature = "unicode"))]
use absent::unicode;

pub static PACK: Pack = &[
    uri::BUILTINS,
    hashes::BUILTINS,
    #[cfg(feature = "hashes")]
    hashes::uuids::BUILTINS,
    regex::BUILTINS,
    unicode::BUILTINS,
];
