//! A multi-engine Prolog system on the BinWAM, for use in a Rust program.
//!
//! ```
//! let runtime = binwam::Runtime::new();
//! runtime.consult_text("graph", "edge(a, b). edge(b, c). near(X, Y) :- edge(X, Z), edge(Z, Y).")?;
//!
//! for answer in runtime.query("near(From, To)").bind("From", "a").answers()? {
//!     assert_eq!(answer?.get::<&str>("To")?, "c");
//! }
//! # Ok::<(), binwam::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | load rules | [`Runtime::consult_text`], [`Runtime::consult_file`] |
//! | ask questions | [`Runtime::query`], [`Answers`], [`Answer`] |
//! | pass data | [`Term`], [`Term::from_serde`], [`Term::to`], [`Term::handle`] |
//! | call Rust from Prolog | [`Runtime::define`], [`Runtime::define_backtracking`] |
//! | talk to Prolog threads | [`Hub`] |
//! | run rules that you do not trust | [`Builder::sandbox`], [`Budget`] |

#![deny(unsafe_code)]
#![deny(missing_docs, missing_debug_implementations)]

mod api;
mod assembly;
mod memory;
mod options;
mod program;
mod term;
#[cfg(unix)]
mod terminal;
mod timeline;
#[cfg(unix)]
mod warden;

pub use api::{
    Answer, Answers, Budget, Builder, Diagnostic, Error, ErrorKind, Hub, Limits, Position, Query,
    Result, Runtime,
};
pub use term::{Term, TermKind};

/// A link to the manual's page, which a package holds as a copy.
#[cfg(doctest)]
#[doc = include_str!("../embedding.md")]
struct Manual;

#[doc(hidden)]
pub use program::run_command_line;
