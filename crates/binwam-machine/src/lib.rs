//! Engines, the emulator, the collectors, the clause store and safepoints. Does no I/O.
//!
//! A [`Runtime`] is what threads share. Each thread that runs Prolog has a [`Machine`], which runs
//! one engine at a time. Built-ins are safe Rust over a [`Call`].

mod aside;
pub mod backend;
mod barrier;
mod budget;
mod call;
mod collector;
mod control;
mod debugging;
mod emulator;
mod engine;
mod error;
mod evaluate;
mod image;
mod machine;
mod program;
mod runtime;
mod safepoint;
mod statistics;
mod step;
mod ticker;
mod world;

pub use budget::{Budget, Limits, Overrun};
pub use call::{Builtin, Call, Flow, Outcome};
pub use control::{Continuation, Obstacle};
pub use debugging::{EngineSummary, Pending, Place, Profile, Watch};
pub use engine::{Attachment, EngineHandle, EngineState, Reply};
pub use error::Error;
pub use image::{ChoiceImage, Entry, Image, Imager, Portable, Restorer, Resumption};
pub use machine::{Exit, MAX_PREDICATE_ARITY, Machine};
pub use program::{Clause, ClauseAction, End, Module, Origin, Predicate, Program, Property};
pub use runtime::{Autoloader, OccursCheck, Runtime, Settings, Tabler, Unknown};
pub use statistics::{Collection, Statistics, Tally};
pub use step::Step;
pub use world::Worker;
