//! Mode-directed tables: how a new answer is joined with the one that has the same key.

use binwam_machine::{Call, Error};
use binwam_term::{Cell, PinnedTerm, atoms};

use super::tokens::arguments;

pub enum Mode {
    /// The argument is part of the key.
    Index,
    First,
    Last,
    Min,
    Max,
    Sum,
    /// A closure that takes the old value and the new, and gives their join.
    Lattice(PinnedTerm),
    /// A closure that succeeds for the old value and the new if the old one is to stay.
    Order(PinnedTerm),
}

impl Mode {
    pub fn of(call: &mut Call, term: Cell) -> Result<Mode, Error> {
        if let Some([closure]) = call.matching(term, call.atom("lattice")) {
            return Ok(Mode::Lattice(call.pin(closure)));
        }
        if let Some([closure]) = call.matching(term, call.atom("po")) {
            return Ok(Mode::Order(call.pin(closure)));
        }
        Ok(match call.atom_text_of(term) {
            Err(Error::Instantiation) | Ok("index" | "+") => Mode::Index,
            Ok("first" | "-") => Mode::First,
            Ok("last") => Mode::Last,
            Ok("min") => Mode::Min,
            Ok("max") => Mode::Max,
            Ok("sum") => Mode::Sum,
            _ => return Err(Error::Domain("tabled_mode", term)),
        })
    }

    /// What [`Mode::of`] takes.
    pub fn to_term(&self, call: &mut Call) -> Cell {
        let (name, closure) = match self {
            Mode::Index => ("index", None),
            Mode::First => ("first", None),
            Mode::Last => ("last", None),
            Mode::Min => ("min", None),
            Mode::Max => ("max", None),
            Mode::Sum => ("sum", None),
            Mode::Lattice(closure) => ("lattice", Some(closure.load(call))),
            Mode::Order(closure) => ("po", Some(closure.load(call))),
        };
        call.term(name, closure.as_slice())
    }

    #[inline]
    pub fn is_index(&self) -> bool {
        matches!(self, Mode::Index)
    }

    /// The join of two values. If a goal must compute it, that is put before `goal`.
    fn join(&self, call: &mut Call, old: Cell, new: Cell, goal: &mut Cell) -> Result<Cell, Error> {
        let (joined, first) = match self {
            Mode::Index | Mode::Last => return Ok(new),
            Mode::First => return Ok(old),
            Mode::Min => return Ok(if call.compare(new, old).is_lt() { new } else { old }),
            Mode::Max => return Ok(if call.compare(new, old).is_gt() { new } else { old }),
            Mode::Sum => {
                let sum = call.structure(atoms::PLUS, &[old, new]);
                return Ok(call.symbols.number_cell(call.evaluate(sum)?));
            }
            Mode::Lattice(closure) => {
                let (closure, joined) = (closure.load(call), call.new_var());
                (joined, call.structure(atoms::CALL, &[closure, old, new, joined]))
            }
            Mode::Order(closure) => {
                let (closure, joined) = (closure.load(call), call.new_var());
                let test = call.structure(atoms::CALL, &[closure, old, new]);
                let [keep, take] =
                    [old, new].map(|value| call.structure(atoms::EQUALS, &[joined, value]));
                let keep = call.structure(atoms::ARROW, &[test, keep]);
                (joined, call.structure(atoms::SEMICOLON, &[keep, take]))
            }
        };
        *goal = if *goal == atoms::TRUE {
            first
        } else {
            call.structure(atoms::COMMA, &[first, *goal])
        };
        Ok(joined)
    }
}

/// Joins two instances of a template whose keys are variants. Gives the resulting instance, and a
/// goal that must succeed first.
pub fn join(call: &mut Call, modes: &[Mode], old: Cell, new: Cell) -> Result<(Cell, Cell), Error> {
    let (old, mut values, mut goal) = (arguments(call, old), arguments(call, new), atoms::TRUE);
    let mut aggregated = modes.iter().filter(|mode| !mode.is_index()).rev();
    for (&old, value) in old.iter().zip(&mut values).rev() {
        match aggregated.next() {
            Some(mode) => *value = mode.join(call, old, *value, &mut goal)?,
            None => _ = call.unified(old, *value),
        }
    }
    Ok((call.structure(atoms::CALL, &values), goal))
}
