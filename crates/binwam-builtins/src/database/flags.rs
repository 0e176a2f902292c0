//! `flag/3` and its kin: counters and atoms that all threads share.
//!
//! A flag has a key as a record has. Its key and its value are pinned, and the lock is never held
//! across a park.

use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Flow, Outcome, builtins};
use binwam_term::{Cell, Pinned, PinnedTerm};
use hashbrown::HashMap;
use parking_lot::Mutex;

use super::records::{key_of, unify_each_key};

/// A flag's place in a table that is half full.
const FLAG_BYTES: usize = 2 * size_of::<(Pinned, Value)>();

enum Value {
    /// Kept apart, so that counting allocates nothing.
    Small(i64),
    Other(PinnedTerm),
}

impl Value {
    fn cell(&self) -> Cell {
        match self {
            Value::Small(value) => Cell::small(*value),
            Value::Other(atomic) => atomic.root(),
        }
    }
}

#[derive(Default)]
struct Flags(Mutex<HashMap<Pinned, Value>>);

/// Gives a flag, under its lock, the value that `change` makes of its present one, if any.
fn change_flag(call: &mut Call, change: impl FnOnce(&mut Call, Cell) -> Option<Cell>) -> Outcome {
    let key = key_of(call, call.arg(0))?;
    let mut flags = call.runtime.state::<Flags>().0.lock();
    let place = flags.get_mut(&key);
    let old = place.as_deref().map_or(Cell::ZERO, Value::cell);
    let Some(mut new) = change(call, old).map(|new| call.follow(new)) else {
        return Ok(Flow::FAIL);
    };
    if !new.is_atom() {
        new = call.symbols.number_cell(call.evaluate(new)?);
    }
    let new = new.as_small().map_or_else(|| Value::Other(call.pin(new)), Value::Small);
    match place {
        Some(value) => *value = new,
        None => {
            call.check_memory()?;
            call.runtime.statistics.program_bytes.fetch_add(FLAG_BYTES, Relaxed);
            flags.insert(call.symbols.pin_for_good(key), new);
        }
    }
    Ok(Flow::SUCCEED)
}

builtins! {
    /// flag(+Key, ?Old, +New): in one atomic step, unifies Old with a flag's value, at first 0, and sets
    /// it to New: an atom, or an expression.
    #[kind = Determinate]
    "flag"/3 => fn flag(call) {
        change_flag(call, |call, old| call.unified(call.arg(1), old).then(|| call.arg(2)))
    }

    /// set_flag(+Key, +Value): sets a flag as flag/3 does.
    #[kind = Determinate]
    "set_flag"/2 => fn set_flag(call) { change_flag(call, |call, _| Some(call.arg(1))) }

    /// get_flag(+Key, ?Value): Value is that of a flag.
    #[kind = Determinate]
    "get_flag"/2 => fn get_flag(call) {
        let key = key_of(call, call.arg(0))?;
        let value = call.runtime.state::<Flags>().0.lock().get(&key).map(Value::cell);
        call.unify_arg(1, value.unwrap_or(Cell::ZERO))
    }

    /// current_flag(?Key): the flag Key has been set.
    "current_flag"/1 => fn current_flag(call) {
        let keys = call.runtime.state::<Flags>().0.lock().keys().map(|key| key.cell()).collect();
        unify_each_key(call, keys)
    }
}
