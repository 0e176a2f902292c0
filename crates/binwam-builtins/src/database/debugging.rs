//! What backtraces, the debugger, the profiler and `engines/0` need of the machine.
//!
//! A place is given as `place(Module:Name/Arity, Source, Class)`. Source is `File:Line` or `none`,
//! and Class is `user`, or `system` for what belongs to binwam and its libraries.

use binwam_machine::{
    Call, Error, Flow, Outcome, Pending, Place, Predicate, Property, Watch, builtins,
};
use binwam_term::{Cell, atoms};

use super::sources;

const WATCHES: [(&str, Watch); 3] = [
    ("nothing", Watch::Nothing),
    ("spy_points", Watch::SpyPoints),
    ("everything", Watch::Everything),
];

/// Names the definition, also for a call that has yet to be resolved.
fn indicator<'m>(call: &mut Call<'m>, predicate: &'m Predicate) -> (Cell, Cell) {
    let predicate = call.definition_of(predicate).unwrap_or(predicate);
    let is_system = predicate.has(Property::Library) || predicate.builtin().is_some();
    let plain = call.indicator(predicate.functor());
    let class = if is_system { atoms::SYSTEM } else { atoms::USER };
    (call.structure(atoms::COLON, &[predicate.module(), plain]), class)
}

pub(super) fn place_term(call: &mut Call, place: Place) -> Cell {
    let (indicator, class) = indicator(call, place.predicate(&call.runtime.program));
    let source = match sources::path_of(call, place.origin.file) {
        Some(path) => {
            let parts = [call.atom(&path), Cell::count(place.origin.line as usize)];
            call.structure(atoms::COLON, &parts)
        }
        None => call.atom("none"),
    };
    call.term("place", &[indicator, source, class])
}

fn unify_entries(call: &mut Call, entries: Vec<Pending>) -> Outcome {
    let entry = |call: &mut Call, entry| match entry {
        Pending::Clause(place, count) => {
            let place = place_term(call, place);
            call.term("clause", &[place, Cell::count(count)])
        }
        Pending::Engine(name) => call.term("engine", &[call.atom(&name)]),
        Pending::More(count) => call.term("more", &[Cell::count(count)]),
    };
    let entries: Vec<Cell> = entries.into_iter().map(|own| entry(call, own)).collect();
    call.unify_list(0, &entries)
}

builtins! {
    /// '$backtrace'(-Entries): what this thread's latest exception passed, the innermost first: clause(Place, Repeats), engine(Name), and perhaps a last more(Count). The next throw replaces it.
    "$backtrace"/1 => fn backtrace(call) {
        let entries = call.backtrace().to_vec();
        unify_entries(call, entries)
    }

    /// '$pending'(-Entries): as '$backtrace'/1, for all that waits for this call.
    "$pending"/1 => fn pending(call) {
        let entries = call.pending();
        unify_entries(call, entries)
    }

    /// '$interrupted_place'(-Place): this thread was there when it took its latest signal.
    "$interrupted_place"/1 => fn interrupted_place(call) {
        let Some(place) = call.interrupted_place() else { return Ok(Flow::FAIL) };
        let place = place_term(call, place);
        call.unify_arg(0, place)
    }

    /// '$alternatives'(-Places): where backtracking leads in this engine, the newest first.
    "$alternatives"/1 => fn alternatives(call) {
        let places = call.alternatives();
        let places: Vec<Cell> = places.into_iter().map(|own| place_term(call, own)).collect();
        call.unify_list(0, &places)
    }

    /// '$watch'(-Old, +New): which calls of this thread go to the debugger: nothing, spy_points or everything.
    "$watch"/2 => fn watch(call) {
        let old = WATCHES.iter().find(|(_, watch)| *watch == call.watch()).map_or("", |own| own.0);
        if call.unify_atom(0, old)? == Flow::FAIL {
            return Ok(Flow::FAIL);
        }
        let name = call.atom_text(1)?;
        let new = WATCHES.iter().find(|(own, _)| *own == name);
        call.set_watch(new.ok_or(Error::Domain("watch", call.arg(1)))?.1);
        Ok(Flow::SUCCEED)
    }

    /// '$stop_debugging': has calls go straight to their code again, in every thread.
    "$stop_debugging"/0 => fn stop_debugging(call) {
        call.set_watch(Watch::Nothing);
        call.runtime.change_settings(|settings| settings.debugging = false);
        Ok(Flow::SUCCEED)
    }

    /// '$call_unwatched'(:Goal): calls Goal without showing it to the debugger.
    "$call_unwatched"/1 => fn call_unwatched(call) {
        call.solve_unwatched(call.arg(0))
    }

    /// '$set_spied'(:Head, +Boolean): sets or removes the spy point on what Head calls. Fails if that is not defined.
    "$set_spied"/2 => fn set_spied(call) {
        let own = call.predicate_of(call.module(), call.arg(0))?;
        let Some(predicate) = call.resolve_predicate(own.module(), own.functor())? else {
            return Ok(Flow::FAIL);
        };
        call.runtime.program.set_property(predicate, Property::Spied, call.bool_of(call.arg(1))?);
        Ok(Flow::SUCCEED)
    }

    /// '$start_profile': starts to sample this thread. Fails if that is being done already.
    "$start_profile"/0 => fn start_profile(call) {
        Ok(call.start_profile()?.into())
    }

    /// '$stop_profile'(-Chains, -Collecting): Chains has a pair Indicators-Seconds for each chain of predicates, the running one first.
    "$stop_profile"/2 => fn stop_profile(call) {
        let Some(profile) = call.stop_profile() else { return Ok(Flow::FAIL) };
        let mut chains = Vec::new();
        for (chain, time) in profile.chains {
            let chain: Vec<Cell> = chain.into_iter().map(|own| indicator(call, own).0).collect();
            let pair = [call.list_of(&chain), call.symbols.float(time.as_secs_f64())];
            chains.push(call.structure(atoms::MINUS, &pair));
        }
        let collecting = call.symbols.float(profile.collecting.as_secs_f64());
        Ok((call.unify_list(0, &chains)? == Flow::SUCCEED && call.unified(call.arg(1), collecting))
            .into())
    }

    /// '$engine_summary'(+Engine, -Summary): Summary is engine(State, Bytes, Places), with `unknown` for bytes that cannot be told.
    "$engine_summary"/2 => fn engine_summary(call) {
        let summary = call.summarize_engine(crate::base::names::engine_named(call))?;
        let places: Vec<Cell> =
            summary.places.into_iter().map(|own| place_term(call, own)).collect();
        let bytes = summary.bytes.map_or(call.atom("unknown"), Cell::count);
        let parts = [call.atom(summary.state), bytes, call.list_of(&places)];
        let summary = call.term("engine", &parts);
        call.unify_arg(1, summary)
    }
}
