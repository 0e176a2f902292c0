//! Engines, the emulator, the collectors, the clause store and safepoints. Does no I/O.
//!
//! A [`Runtime`] is what threads share. Each thread that runs Prolog has a [`Machine`], which is
//! a carrier with one task, and runs one engine at a time. Built-ins are safe Rust over a [`Call`].

mod aside;
pub mod backend;
mod barrier;
mod budget;
mod call;
mod carrier;
mod collector;
mod control;
mod debugging;
mod emulator;
mod engine;
mod error;
mod evaluate;
mod goto;
mod image;
mod limits;
mod line;
mod machine;
mod program;
mod registers;
mod runtime;
mod safepoint;
mod statistics;
mod step;
mod task;
mod ticker;
mod waker;
mod world;

pub use binwam_compiler::Kind;
pub use budget::{Budget, Limits, Overrun};
pub use call::{Builtin, Call, Flow, Outcome, Scratch};
pub use control::{ChoicePoint, Continuation, Obstacle};
pub use debugging::{EngineSummary, Pending, Place, Profile, Watch};
pub use engine::{Attachment, EngineHandle, EngineSignaller, EngineState, Reply};
pub use error::Error;
pub use image::{ChoiceImage, Entry, Image, Imager, Portable, Restorer, Resumption};
pub use line::Line;
pub use machine::{Exit, Machine};
pub use program::{Clause, ClauseAction, End, Module, Origin, Predicate, Program, Property};
pub use registers::MAX_PREDICATE_ARITY;
pub use runtime::{Autoloader, OccursCheck, Runtime, Settings, Tabler, Unknown};
pub use statistics::{Collection, Statistics, Tally};
pub use step::Step;
pub use waker::Waker;
