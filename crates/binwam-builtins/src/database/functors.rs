//! The functors that a program has.

use binwam_machine::{Call, Error, builtins};
use binwam_term::{Cell, atoms};
use hashbrown::HashSet;

/// Those of predicates and those in clauses, for which `is_wanted` holds. The search ends at `most`.
fn functors(call: &Call, is_wanted: impl Fn(Cell) -> bool, most: usize) -> Vec<Cell> {
    let (predicates, mut seen) = (call.runtime.program.predicates(), HashSet::new());
    let clauses = predicates.iter().flat_map(|predicate| predicate.clauses());
    let in_clauses = clauses.flat_map(|clause| {
        let cells = clause.term().as_slice().iter().copied();
        cells.filter(|cell| cell.is_functor()).collect::<Vec<_>>()
    });
    let all = predicates.iter().map(|predicate| predicate.functor()).chain(in_clauses);
    all.filter(|&functor| is_wanted(functor) && seen.insert(functor)).take(most).collect()
}

builtins! {
    /// current_functor(?Name, ?Arity): a predicate has been defined or mentioned with this name and arity, or a clause holds such a structure.
    "current_functor"/2 => fn current_functor(call) {
        let [name, arity] =
            call.arguments().map(|given| Some(given).filter(|&given| !call.is_var(given)));
        let name = name.map(|name| call.atom_of(name)).transpose()?;
        if let Some(arity) = arity.filter(|arity| !arity.is_integer()) {
            return Err(Error::Type("integer", arity));
        }
        let is_wanted = |functor: Cell| {
            name.is_none_or(|name| name == functor.name())
                && arity.is_none_or(|arity| arity == Cell::count(functor.arity()))
        };
        let found = functors(call, is_wanted, name.and(arity).map_or(usize::MAX, |_| 1));
        let found: Vec<Cell> = found.into_iter().map(|functor| call.indicator(functor)).collect();
        let wanted = call.structure(atoms::SLASH, &call.arguments::<2>());
        call.unify_each(wanted, &found)
    }
}
