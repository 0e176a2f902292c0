//! The clauses that a cursor has yet to try, as one clause for an engine's image. They travel with
//! the engine, so it keeps its view of the predicate whatever the other process has asserted.

use binwam_term::{Cell, atoms};

use super::dispatch::{CURSOR_CELLS, NEXT_CLAUSE, NEXT_MATCH, cursor_from};
use super::store::is_visible;
use crate::{Call, Portable};

pub(crate) static STEPS: [Portable; 2] = [
    Portable::Rewritten(&NEXT_CLAUSE, |call, _, slots| {
        remaining(call, slots, |call, module, parameters, [head, body]| {
            let name = call.resolve(head).1.name();
            let goal = if parameters.is_empty() { name } else { call.structure(name, parameters) };
            [
                call.structure(atoms::EQUALS, &[goal, head]),
                call.structure(atoms::COLON, &[module, body]),
            ]
        })
    }),
    Portable::Rewritten(&NEXT_MATCH, |call, _, slots| {
        let retracts = slots[3] == atoms::TRUE;
        // A reference to a clause cannot travel.
        if slots[2] != atoms::UNSET {
            return None;
        }
        remaining(call, slots, |call, module, parameters, parts| {
            let sides = [&parameters[..2], &parts].map(|parts| call.structure(atoms::NECK, parts));
            let clause = call.structure(atoms::COLON, &[module, sides[1]]);
            let removal = call.term("retract", &[clause]);
            let removal =
                if retracts { call.structure(atoms::IGNORE, &[removal]) } else { atoms::TRUE };
            [call.structure(atoms::EQUALS, &sides), removal]
        })
    }),
];

/// Blanks the cursor at the end of `slots`. `branch` is given the module, the variables for the other
/// slots, and a clause's head and body; it gives the two goals to run for that clause.
fn remaining(
    call: &mut Call,
    slots: &mut [Cell],
    branch: impl Fn(&mut Call, Cell, &[Cell], [Cell; 2]) -> [Cell; 2],
) -> Option<Cell> {
    let parameters: Vec<Cell> = slots.iter().map(|_| call.new_var()).collect();
    let (others, cursor) = slots.split_last_chunk_mut::<CURSOR_CELLS>()?;
    let (predicate, cursor) = cursor_from(std::mem::replace(cursor, [Cell::ZERO; CURSOR_CELLS]));
    let clauses = cursor.slots.iter().rev().map(|slot| slot.clause());
    let mut body = None;
    for clause in clauses.filter(|clause| is_visible(clause, cursor.generation)) {
        let copy = clause.term().load(call);
        let parts = call.matching(copy, atoms::NECK).unwrap_or([copy, atoms::TRUE]);
        let goals = branch(call, predicate.module(), &parameters[..others.len()], parts);
        let own = call.structure(atoms::COMMA, &goals);
        body = Some(body.map_or(own, |later| call.structure(atoms::SEMICOLON, &[own, later])));
    }
    let head = call.structure(predicate.functor().name(), &parameters);
    Some(call.structure(atoms::NECK, &[head, body.unwrap_or(atoms::FAIL)]))
}
