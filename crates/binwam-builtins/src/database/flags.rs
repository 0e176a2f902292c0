//! `flag/3` and its kin: counters and atoms that all threads share.
//!
//! A flag has a key as a record has. Its key and its value are pinned, and the lock is never held
//! across a park.

use std::collections::BTreeMap;

use binwam_machine::{Call, Flow, Outcome, builtins};
use binwam_term::Cell;
use parking_lot::Mutex;

use super::records::{key_of, unify_each_key};

/// The bits of each flag's value, by those of its key.
#[derive(Default)]
struct Flags(Mutex<BTreeMap<u64, u64>>);

/// Gives a flag, under its lock, the value that `change` makes of its present one, if any.
fn change_flag(call: &mut Call, change: impl FnOnce(&mut Call, Cell) -> Option<Cell>) -> Outcome {
    let key = key_of(call, call.arg(0))?;
    let mut flags = call.runtime.state::<Flags>().0.lock();
    let old = flags.get(&key.bits()).map_or(Cell::ZERO, |&bits| Cell::from_bits(bits));
    let Some(mut new) = change(call, old).map(|new| call.follow(new)) else {
        return Ok(Flow::FAIL);
    };
    if !new.is_atom() {
        new = call.symbols.number_cell(call.evaluate(new)?);
    }
    call.symbols.pin(&[new]);
    call.symbols.unpin(&[old]);
    if flags.insert(key.bits(), new.bits()).is_none() {
        call.symbols.pin(&[key]);
    }
    Ok(Flow::SUCCEED)
}

builtins! {
    /// flag(+Key, ?Old, +New): in one atomic step, unifies Old with a flag's value, at first 0, and sets
    /// it to New: an atom, or an expression.
    "flag"/3 => fn flag(call) {
        change_flag(call, |call, old| call.unified(call.arg(1), old).then(|| call.arg(2)))
    }

    /// set_flag(+Key, +Value): sets a flag as flag/3 does.
    "set_flag"/2 => fn set_flag(call) { change_flag(call, |call, _| Some(call.arg(1))) }

    /// get_flag(+Key, ?Value): Value is that of a flag.
    "get_flag"/2 => fn get_flag(call) {
        let key = key_of(call, call.arg(0))?;
        let value = call.runtime.state::<Flags>().0.lock().get(&key.bits()).copied();
        call.unify_arg(1, value.map_or(Cell::ZERO, Cell::from_bits))
    }

    /// current_flag(?Key): the flag Key has been set.
    "current_flag"/1 => fn current_flag(call) {
        let keys = call.runtime.state::<Flags>().0.lock().keys().copied().collect();
        unify_each_key(call, keys)
    }
}
