//! Global variables, which each engine has for itself.

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::{Attributes, Cell, atoms};

use crate::base::global_names::{global_names, number_of};

/// The number of the variable that the first argument names, if it has one or is to get one.
#[inline]
fn number(call: &mut Call, create: bool) -> Result<Option<usize>, Error> {
    let name = call.atom_arg(0)?;
    Ok(number_of(call, name, create))
}

#[inline]
fn value(call: &mut Call) -> Result<Option<Cell>, Error> {
    Ok(number(call, false)?.and_then(|number| call.global(number)))
}

#[inline]
fn set(call: &mut Call, value: Cell, backtrackable: bool) -> Outcome {
    if let Some(number) = number(call, value != atoms::UNSET)? {
        call.set_global(number, value, backtrackable);
    }
    Ok(Flow::SUCCEED)
}

builtins! {
    /// b_setval(+Name, ?Value): gives a global variable a value until backtracking.
    #[kind = Assigning]
    "b_setval"/2 => fn b_setval(call) { set(call, call.arg(1), true) }

    /// nb_setval(+Name, ?Value): gives a global variable a copy of Value, for good.
    #[kind = Assigning]
    "nb_setval"/2 => fn nb_setval(call) {
        let value = call.arg(1);
        let copy =
            if value.is_reference() { call.duplicate(value, Attributes::Keep) } else { value };
        set(call, copy, false)
    }

    /// nb_linkval(+Name, ?Value): as nb_setval/2, without the copy.
    #[kind = Assigning]
    "nb_linkval"/2 => fn nb_linkval(call) { set(call, call.arg(1), false) }

    /// nb_delete(+Name): takes a global variable's value away.
    "nb_delete"/1 => fn nb_delete(call) { set(call, atoms::UNSET, false) }

    /// nb_getval(+Name, ?Value): Value is that of a global variable. If it has none,
    /// user:exception(undefined_global_variable, Name, retry) may give it one.
    #[kind = Determinate]
    "nb_getval"/2 | "b_getval"/2 => fn nb_getval(call) {
        if let Some(value) = value(call)? {
            return call.unify_arg(1, value);
        }
        if call.runtime.program.definition(atoms::USER, atoms::EXCEPTION.functor(3)).is_none() {
            return Err(Error::Existence("variable", call.arg(0)));
        }
        let goal = call.term("$undefined_global", &call.arguments::<2>());
        call.solve_in(atoms::SYSTEM, goal)
    }

    /// nb_current(?Name, ?Value): Name is a global variable that has this Value.
    "nb_current"/2 => fn nb_current(call) {
        if !call.is_var(call.arg(0)) {
            let value = if call.arg(0).is_atom() { value(call)? } else { None };
            return value.map_or(Ok(Flow::FAIL), |value| call.unify_arg(1, value));
        }
        let names = global_names(call);
        let pair = |(number, name)| {
            let value = call.global(number)?;
            Some(call.structure(atoms::MINUS, &[name, value]))
        };
        let pairs: Vec<Cell> = names.into_iter().enumerate().filter_map(pair).collect();
        let wanted = call.structure(atoms::MINUS, &call.arguments::<2>());
        call.unify_each(wanted, &pairs)
    }
}
