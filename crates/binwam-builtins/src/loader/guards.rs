//! `$/0` in a clause's body: a cut, after which the rest must succeed exactly once.

use binwam_machine::{Call, Predicate};
use binwam_term::{Cell, atoms};

/// The name and the two goals of a control construct that a cut acts through.
fn parts(call: &Call, goal: Cell) -> Option<(Cell, [Cell; 2])> {
    let functor = call.resolve(goal).1;
    let names = [atoms::COMMA, atoms::SEMICOLON, atoms::ARROW, atoms::SOFT_ARROW];
    let name = names.into_iter().find(|name| functor == name.functor(2))?;
    Some((name, call.matching(goal, name)?))
}

fn is_guard(call: &Call, goal: Cell) -> bool {
    goal.is_atom() && call.symbols.text(goal) == "$"
}

/// A body that shares its parts, and so has more goals than the heap has cells, counts as having none.
fn has_guard(call: &Call, body: Cell) -> bool {
    let (mut goal, mut pending, mut found) = (body, Vec::new(), false);
    for _ in 0..=call.top().index() {
        if let Some((_, [first, second])) = parts(call, goal) {
            if parts(call, first).is_some() {
                pending.push(first);
            }
            found |= is_guard(call, first);
            goal = second;
            continue;
        }
        found |= is_guard(call, goal);
        let Some(next) = pending.pop() else { return found };
        goal = next;
    }
    false
}

/// The body, with each `$, Rest` as `!, '$guarded'(Rest, Name, Arity, Kind)`.
pub(super) fn translate(call: &mut Call, predicate: &Predicate, body: Cell) -> Cell {
    let is_redefined = |call: &Call| {
        let found = call.runtime.program.definition(predicate.module(), call.atom("$").functor(0));
        found.is_some_and(|found| found.builtin().is_none())
    };
    if !has_guard(call, body) || is_redefined(call) {
        return body;
    }
    let root = call.new_var();
    // Each goal, with the variable that is to be its translation.
    let mut pending = vec![(body, root)];
    while let Some((goal, place)) = pending.pop() {
        let translation = match parts(call, goal) {
            Some((atoms::COMMA, [first, rest])) if is_guard(call, first) => {
                let is_call =
                    parts(call, rest).is_none() && !matches!(rest, atoms::FAIL | atoms::FALSE);
                let kind = call.atom(if is_call { "guard_in_caller" } else { "guard" });
                let (inner, arity) = (call.new_var(), Cell::count(predicate.arity()));
                pending.push((rest, inner));
                let guarded =
                    call.term("$guarded", &[inner, predicate.functor().name(), arity, kind]);
                call.structure(atoms::COMMA, &[atoms::CUT, guarded])
            }
            Some((name, goals)) => {
                let places = [call.new_var(), call.new_var()];
                pending.extend(goals.into_iter().zip(places));
                call.structure(name, &places)
            }
            None if is_guard(call, goal) => atoms::CUT,
            None => goal,
        };
        call.unified(place, translation);
    }
    call.follow(root)
}
