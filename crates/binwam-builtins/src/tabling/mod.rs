//! Tabling, by copying consumers. `resolution` runs calls, `evaluation` holds what an engine is
//! filling, and `store` what is complete. Declarations are parsed in `prolog-lib/system/tabling.pl`.

mod answers;
mod evaluation;
mod ledger;
mod modes;
mod resolution;
mod store;
mod tokens;
mod trie;

use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Error, Flow, Outcome, Predicate, Property, Runtime};
use binwam_term::{Cell, Heap, atoms};

use crate::database::predicates::{Key, check_changeable};
use modes::Mode;
use resolution::{encode_key, with_evaluation};
use store::{Registry, Store};
use tokens::{Token, arguments, bind};

pub use answers::STEPS;

pub fn install(runtime: &Runtime) {
    runtime.program.register(BUILTINS);
    runtime.set_tabler(resolution::call_tabled);
}

/// Abolishes the tables of a predicate whose clauses are about to be replaced.
pub fn drop_tables(call: &Call, predicate: &Predicate) {
    if predicate.has(Property::Tabled) {
        store::abolish_everywhere(call, predicate);
    }
}

/// The tabled predicate that the first argument calls, and that goal without its module.
fn tabled_goal<'m>(call: &mut Call<'m>) -> Result<Option<(&'m Predicate, Cell)>, Error> {
    let (module, goal) = call.strip_module(call.module(), call.arg(0));
    let found = call.runtime.program.definition(module, call.functor_of(goal)?);
    Ok(found.filter(|found| found.has(Property::Tabled)).map(|found| (found, goal)))
}

/// The goal that has a key.
fn goal_of(heap: &mut Heap, functor: Cell, store: &Store, key: &[Token]) -> Cell {
    if functor.arity() == 0 {
        return functor.name();
    }
    let goal = heap.skeleton(functor);
    let mut parts = arguments(heap, goal);
    let mut modes = store.modes.iter();
    parts.retain(|_| modes.next().is_some_and(Mode::is_index));
    let template = heap.structure(atoms::CALL, &parts);
    bind(heap, template, key);
    goal
}

fn abolish_stores(call: &mut Call, wanted: fn(bool) -> bool) -> Outcome {
    for (key, _) in store::declared(call).into_iter().filter(|&(_, is_shared)| wanted(is_shared)) {
        store::store_of(call, key).inspect(|store| store.subgoals.lock().abolish_all());
    }
    Ok(Flow::SUCCEED)
}

binwam_machine::builtins! {
    /// '$table'(:Modes, +Shared): tables a predicate, given a head with a mode for each argument.
    "$table"/2 => fn table(call) {
        let (module, head) = call.strip_module(call.module(), call.arg(0));
        let predicate = call.predicate_of(module, head)?;
        check_changeable(call, predicate)?;
        let modes = arguments(call, head)
            .into_iter()
            .map(|mode| Mode::of(call, mode))
            .collect::<Result<_, _>>()?;
        store::declare(call, predicate, modes, call.bool_of(call.arg(1))?);
        call.runtime.program.set_property(predicate, Property::Tabled, true);
        Ok(Flow::SUCCEED)
    }

    /// '$table_declaration'(-Modes, -Shared): '$table'/2 was given these, for each tabled predicate.
    "$table_declaration"/2 => fn table_declaration(call) {
        let mut found = Vec::new();
        for (key, is_shared) in store::declared(call) {
            let predicate = key.predicate(call);
            let modes = store::modes_of(call, key).filter(|_| predicate.has(Property::Tabled));
            let Some(modes) = modes else { continue };
            let modes: Vec<Cell> = modes.iter().map(|mode| mode.to_term(call)).collect();
            let name = call.symbols.text(predicate.functor());
            let parts = [predicate.module(), call.term(name, &modes)];
            let head = call.structure(atoms::COLON, &parts);
            let shared = if is_shared { atoms::TRUE } else { atoms::FALSE };
            found.push(call.structure(atoms::MINUS, &[head, shared]));
        }
        let wanted = call.structure(atoms::MINUS, &call.arguments::<2>());
        call.unify_each(wanted, &found)
    }

    /// '$untable'(:Head): the predicate is no longer tabled.
    "$untable"/1 => fn untable(call) {
        let own = call.predicate_of(call.module(), call.arg(0))?;
        let predicate = call.definition_of(own).unwrap_or(own);
        call.runtime.program.set_property(predicate, Property::Tabled, false);
        store::undeclare(call, predicate);
        Ok(Flow::SUCCEED)
    }

    /// abolish_all_tables: drops all shared tables, and this thread's private ones.
    "abolish_all_tables"/0 => fn abolish_all_tables(call) {
        abolish_stores(call, |_| true)
    }

    /// abolish_shared_tables: drops all shared tables.
    "abolish_shared_tables"/0 => fn abolish_shared_tables(call) {
        abolish_stores(call, |is_shared| is_shared)
    }

    /// abolish_private_tables: drops this thread's private tables.
    "abolish_private_tables"/0 => fn abolish_private_tables(call) {
        abolish_stores(call, |is_shared| !is_shared)
    }

    /// abolish_table_subgoals(:Goal): drops the tables of the calls that unify with Goal.
    "abolish_table_subgoals"/1 => fn abolish_table_subgoals(call) {
        let Some((predicate, goal)) = tabled_goal(call)? else { return Ok(Flow::SUCCEED) };
        let Some(store) = store::store_of(call, Key::of(predicate)) else {
            return Ok(Flow::SUCCEED);
        };
        // What can be no key, such as a cyclic goal, is compared with them all.
        let (mut encoder, parts) = (tokens::Encoder::default(), arguments(call, goal));
        let is_key = encode_key(call, &mut encoder, &store.modes, |_, position| parts[position]).is_ok();
        let bound = encoder.tokens.iter().take_while(|token| is_key && !token.cell().is_reference()).count();
        let (mut subgoals, mut doomed) = (store.subgoals.lock(), Vec::new());
        subgoals.calls.each_like(&encoder.tokens[..bound], |key, number| {
            let unifies = call.tentatively(|heap| {
                let subgoal = goal_of(heap, predicate.functor(), &store, key);
                heap.unify(subgoal, goal)
            });
            doomed.extend(unifies.then_some(number as usize));
        });
        subgoals.abolish(doomed);
        Ok(Flow::SUCCEED)
    }

    /// '$table_status'(:Goal, -Status): the table of this variant is `complete`, or is `incomplete` and being filled by this engine.
    "$table_status"/2 => fn table_status(call) {
        let Some((predicate, goal)) = tabled_goal(call)? else { return Ok(Flow::FAIL) };
        with_evaluation(call, |call, evaluation| {
            evaluation.forget_stores();
            let Some(own) = evaluation.store_for(call, predicate) else { return Ok(Flow::FAIL) };
            let (store, parts) = (&evaluation.stores[own as usize], arguments(call, goal));
            encode_key(call, &mut evaluation.encoder, &store.modes, |_, position| parts[position])?;
            let subgoals = store.subgoals.lock();
            match subgoals.calls.get(&evaluation.encoder.tokens) {
                Some(number) if subgoals.table(number).is_some() => call.unify_atom(1, "complete"),
                Some(number) if evaluation.positions.contains_key(&(own, number)) => {
                    call.unify_atom(1, "incomplete")
                }
                _ => Ok(Flow::FAIL),
            }
        })
    }

    /// '$is_filling_tables': this engine has incomplete tables.
    "$is_filling_tables"/0 => fn is_filling_tables(call) {
        Ok(with_evaluation(call, |_, evaluation| !evaluation.generators.is_empty()).into())
    }

    /// '$tabled_calls'(-Goals): a Module:Goal for each entry of a call trie that this thread uses.
    "$tabled_calls"/1 => fn tabled_calls(call) {
        let mut predicates: Vec<_> =
            store::declared(call).into_iter().map(|(key, _)| key.predicate(call)).collect();
        predicates.sort_by_key(|own| {
            (call.symbols.text(own.module()), call.symbols.text(own.functor()), own.arity())
        });
        let mut goals = Vec::new();
        for predicate in predicates {
            let Some(store) = store::store_of(call, Key::of(predicate)) else { continue };
            store.subgoals.lock().calls.each(|key, _| {
                let goal = goal_of(call, predicate.functor(), &store, key);
                goals.push(call.structure(atoms::COLON, &[predicate.module(), goal]));
            });
        }
        call.unify_list(0, &goals)
    }

    /// tabling_statistics(-Consumers, -Saved, -Segments): so far this many consumers were suspended, Saved bytes were copied for them, and Segments bytes of heap lay between them and their generators.
    "tabling_statistics"/3 => fn tabling_statistics(call) {
        let counts =
            call.runtime.state::<Registry>().consumers.each_ref().map(|count| count.load(Relaxed));
        Ok((0..3)
            .all(|position| call.unified(call.arg(position), Cell::count(counts[position])))
            .into())
    }
}
