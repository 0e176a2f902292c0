//! Attributed variables.
//!
//! A variable's attributes are a chain `att(Module, Value, More)` that ends in `[]`. A chain is
//! never changed: an update builds afresh the links before the one that it replaces.

use std::ops::ControlFlow;

use binwam_machine::{Call, Error, Flow, builtins};
use binwam_term::{Cell, atoms};
use smallvec::SmallVec;

/// The links of a variable's chain: module, value, and the rest.
#[inline]
fn links<'c>(call: &'c Call, variable: Cell) -> impl Iterator<Item = [Cell; 3]> + 'c {
    let first = call.attributes(variable).and_then(|chain| call.matching(chain, atoms::ATT));
    // More links than cells can only be a cycle, which put_attrs/2 may have been given.
    std::iter::successors(first, |link| call.matching(link[2], atoms::ATT)).take(call.top().index())
}

/// Gives a module's attribute a new value, or none.
fn update(call: &mut Call, variable: Cell, module: Cell, value: Option<Cell>) {
    let mut before: SmallVec<[[Cell; 3]; 4]> = SmallVec::new();
    let own =
        links(call, variable).inspect(|link| before.push(*link)).find(|link| link[0] == module);
    if own.is_some() {
        before.pop();
    } else if value.is_none() {
        return;
    }
    let mut chain = own.map_or(atoms::NIL, |link| link[2]);
    if let Some(value) = value {
        chain = call.structure(atoms::ATT, &[module, value, chain]);
    }
    for &[module, value, _] in before.iter().rev() {
        chain = call.structure(atoms::ATT, &[module, value, chain]);
    }
    replace(call, variable, chain);
}

fn replace(call: &mut Call, variable: Cell, chain: Cell) {
    if chain == atoms::NIL {
        call.remove_attributes(variable);
    } else {
        call.set_attributes(variable, chain);
        note_residue(call, variable);
    }
}

/// While `call_residue_vars/2` runs, a global variable lists the variables that get attributes.
pub fn note_residue(call: &mut Call, variable: Cell) {
    if let Some(number) = crate::base::global_names::number_of(call, atoms::RESIDUE, true)
        && let Some(earlier) = call.global(number)
    {
        let noted = call.structure(atoms::DOT, &[variable, earlier]);
        call.set_global(number, noted, true);
    }
}

fn unbound(call: &Call) -> Result<Cell, Error> {
    let term = call.arg(0);
    if call.is_var(term) { Ok(term) } else { Err(Error::Uninstantiation(term)) }
}

builtins! {
    /// attvar(@Term): Term is an attributed variable.
    #[kind = Determinate]
    "attvar"/1 => fn attvar(call) { Ok(call.attributes(call.arg(0)).is_some().into()) }

    /// put_attr(-Variable, +Module, ?Value): gives Variable the attribute Module, until backtracking.
    #[kind = Determinate]
    "put_attr"/3 => fn put_attr(call) {
        update(call, unbound(call)?, call.atom_arg(1)?, Some(call.arg(2)));
        Ok(Flow::SUCCEED)
    }

    /// get_attr(@Variable, +Module, ?Value): Variable has the attribute Module, with this Value.
    #[kind = Determinate]
    "get_attr"/3 => fn get_attr(call) {
        let [variable, module, value] = call.arguments();
        if call.attributes(variable).is_some() {
            call.atom_of(module)?;
        }
        let own = links(call, variable).find(|link| link[0] == module);
        own.map_or(Ok(Flow::FAIL), |link| call.unify(value, link[1]))
    }

    /// del_attr(?Variable, +Module): takes the attribute Module away, if Variable has it.
    #[kind = Determinate]
    "del_attr"/2 => fn del_attr(call) {
        update(call, call.arg(0), call.atom_arg(1)?, None);
        Ok(Flow::SUCCEED)
    }

    /// get_attrs(@Variable, -Attributes): Variable has the Attributes att(Module, Value, More).
    #[kind = Determinate]
    "get_attrs"/2 => fn get_attrs(call) {
        call.attributes(call.arg(0)).map_or(Ok(Flow::FAIL), |chain| call.unify_arg(1, chain))
    }

    /// put_attrs(-Variable, +Attributes): replaces all the attributes of Variable.
    #[kind = Determinate]
    "put_attrs"/2 => fn put_attrs(call) {
        replace(call, unbound(call)?, call.arg(1));
        Ok(Flow::SUCCEED)
    }

    /// del_attrs(?Variable): takes all attributes away.
    #[kind = Determinate]
    "del_attrs"/1 => fn del_attrs(call) {
        replace(call, call.arg(0), atoms::NIL);
        Ok(Flow::SUCCEED)
    }

    /// term_attvars(@Term, -Variables): the attributed variables in Term, and in their attributes.
    #[kind = Determinate]
    "term_attvars"/2 => fn term_attvars(call) {
        let (term, mut found) = (call.arg(0), Vec::new());
        let _ = call.each_variable(term, true, |variable, attributed| {
            found.extend(attributed.then_some(variable));
            ControlFlow::Continue(())
        });
        call.unify_list(1, &found)
    }
}
