//! The binary encoding of terms and of the engines in them. `docs/binary-format.md` specifies it.
//!
//! Invariant: whatever a release has written, every later one reads. `tests/binary` holds samples.

mod dependencies;
mod envelope;
mod read;
mod write;

use binwam_machine::{Call, Error, Portable, Runtime};
use binwam_term::Cell;

pub use envelope::{Progress, progress};

/// Whether engines may be among a term's handles. An engine is program code: decode one only from
/// a source that may run any goal.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Engines {
    Refused,
    Allowed,
}

/// What the low three bits of a cell's number say.
mod cell_tag {
    pub const REFERENCE: u64 = 0;
    pub const INTEGER: u64 = 1;
    pub const CONSTANT: u64 = 2;
    pub const FUNCTOR: u64 = 3;
    pub const FLOAT: u64 = 4;
    pub const ATTRIBUTED: u64 = 5;
    pub const FRAME: u64 = 6;
}

mod constant_tag {
    pub const ATOM: u64 = 0;
    pub const STRING: u64 = 1;
    pub const INTEGER: u64 = 2;
    pub const RATIONAL: u64 = 3;
    pub const DECIMAL: u64 = 4;
    pub const ENGINE: u64 = 5;
}

/// The steps of other crates.
#[derive(Default)]
struct AddedSteps(parking_lot::Mutex<Vec<&'static [Portable]>>);

pub(crate) fn add_steps(runtime: &Runtime, steps: &'static [Portable]) {
    runtime.state::<AddedSteps>().0.lock().push(steps);
}

pub(crate) fn added_steps(runtime: &Runtime) -> Vec<&'static [Portable]> {
    runtime.state::<AddedSteps>().0.lock().clone()
}

fn steps(runtime: &Runtime) -> Vec<&'static [Portable]> {
    let own = crate::terms::STEPS.into_iter().chain([&crate::tabling::STEPS[..]]);
    own.chain(added_steps(runtime)).collect()
}

/// A term's bytes. Any handle that cannot travel is a permission error that names it.
pub fn encode(call: &mut Call, term: Cell, engines: Engines) -> Result<Vec<u8>, Error> {
    Ok(envelope::seal(&write::payload(call, term, engines)?))
}

/// The term that these bytes are, all of them.
pub fn decode(call: &mut Call, bytes: &[u8], engines: Engines) -> Result<Cell, Error> {
    decode_payload(call, envelope::open(bytes).map_err(Error::Syntax)?, engines)
}

/// As [`decode`], for what lies between the header and the checksum.
pub fn decode_payload(call: &mut Call, payload: &[u8], engines: Engines) -> Result<Cell, Error> {
    read::term(call, payload, engines)
}
