//! Terms as payloads in the binary encoding, and the line between data and code.
//!
//! Invariant: a term that comes from a broker reaches the program with an engine or an attributed
//! variable in it only if the program has said `engines(true)`. Either can run any goal.

use binwam_builtins::binary::{self, Engines};
use binwam_machine::{Call, Error};
use binwam_term::{Cell, Kind};

/// The text of an atom or a string.
pub fn text_of(call: &Call, term: Cell) -> Option<String> {
    (term.is_atom() || term.is(Kind::String)).then(|| call.symbols.text(term).into())
}

fn refusal(call: &mut Call, action: &'static str, what: &str) -> Error {
    let why = "it can run any goal, so it needs the option engines(true)";
    call.explained(Error::Permission(action, "remote_code", call.atom(what)), why)
}

fn check_attributes(call: &mut Call, term: Cell, action: &'static str) -> Result<(), Error> {
    if call.variables(term).into_iter().any(|variable| call.attributes(variable).is_some()) {
        return Err(refusal(call, action, "attributed_variable"));
    }
    Ok(())
}

pub fn encode(call: &mut Call, term: Cell, allows_code: bool) -> Result<Vec<u8>, Error> {
    if allows_code {
        return binary::encode(call, term, Engines::Allowed);
    }
    check_attributes(call, term, "send")?;
    binary::encode(call, term, Engines::Refused).map_err(|error| {
        let has_engine = call.store(term).as_slice().iter().any(|cell| cell.is_engine());
        if has_engine { refusal(call, "send", "engine") } else { error }
    })
}

pub fn decode(call: &mut Call, bytes: &[u8], allows_code: bool) -> Result<Cell, Error> {
    if allows_code {
        return binary::decode(call, bytes, Engines::Allowed);
    }
    match binary::decode(call, bytes, Engines::Refused) {
        Err(Error::Syntax("engine_in_binary_data")) => Err(refusal(call, "accept", "engine")),
        Ok(term) => check_attributes(call, term, "accept").map(|()| term),
        error => error,
    }
}
