//! The embedding API, apart from terms.
//!
//! Invariant: the host's code (closures, iterators, serde) runs only while its thread is parked, so
//! it may block, and call back into any runtime.

mod answer;
mod budget;
mod builder;
mod closures;
mod error;
mod hub;
mod load;
mod query;
mod runtime;
mod seat;
mod texts;

pub use answer::Answer;
pub use budget::{Budget, Limits};
pub use builder::Builder;
pub use error::{Error, ErrorKind, Position, Result};
pub use hub::Hub;
pub use load::Diagnostic;
pub use query::{Answers, Query};
pub use runtime::Runtime;
