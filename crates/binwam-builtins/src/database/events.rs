//! Having changes to a predicate, or its calls, go through Prolog: `system/events.pl` tells the
//! listeners, and `library(prolog_wrap)` runs the wrappers.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Flow, Outcome, Property, builtins};
use binwam_term::{Cell, atoms};

/// Whether the channel `erase` has listeners.
#[derive(Default)]
struct Erasing(AtomicBool);

pub fn tells_of_erasing(call: &Call) -> bool {
    call.runtime.state::<Erasing>().0.load(Relaxed)
}

/// Goes on with a predicate of `system/events.pl`.
#[cold]
pub fn tell(call: &mut Call, name: &str, arguments: &[Cell]) -> Outcome {
    let goal = call.term(name, arguments);
    call.solve_in(atoms::SYSTEM, goal)
}

fn set(call: &mut Call, property: Property) -> Outcome {
    let predicate = call.predicate_of(call.module(), call.arg(0))?;
    call.runtime.program.set_property(predicate, property, call.bool_of(call.arg(1))?);
    Ok(Flow::SUCCEED)
}

builtins! {
    /// '$set_listened'(:Head, +Boolean): whether listeners are told of changes to the module's own predicate.
    "$set_listened"/2 => fn set_listened(call) { set(call, Property::Listened) }

    /// '$tell_of_erasing'(+Boolean): whether listeners are told of each erase/1.
    "$tell_of_erasing"/1 => fn tell_of_erasing(call) {
        call.runtime.state::<Erasing>().0.store(call.bool_of(call.arg(0))?, Relaxed);
        Ok(Flow::SUCCEED)
    }

    /// '$set_wrapped'(:Head, +Boolean): whether calls of the module's own predicate go to '$call_wrapped'/3.
    "$set_wrapped"/2 => fn set_wrapped(call) { set(call, Property::Wrapped) }

    /// '$call_unwrapped'(+Module, +Goal, +Caller): runs Module's predicate past its wrappers, as if the module Caller had called it.
    "$call_unwrapped"/3 => fn call_unwrapped(call) {
        let (module, goal) = call.strip_module(call.atom_arg(0)?, call.arg(1));
        let predicate = call.predicate_of(module, goal)?;
        call.solve_unwrapped(call.atom_arg(2)?, predicate, goal)
    }
}
