//! Engines and the interactor protocol, in Lean Prolog's words and in SWI-Prolog's.
//!
//! Engines and hubs are served here; any other interactor is passed on to `system/interactors.pl`.

use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{
    Call, EngineHandle, EngineState, Error, Flow, Outcome, Reply, Step, builtins,
};
use binwam_term::Cell;

use super::hubs::{self, Hub};
use super::options::Options;
use super::waiting::Deadline;
use crate::base::names::{Scope, engine_named};
use crate::base::options::warn_of_ignoring;

fn exists(call: &Call, handle: Cell) -> bool {
    call.symbols
        .object::<EngineHandle>(handle)
        .is_some_and(|engine| !engine.destroyed.load(Relaxed))
}

/// As [`engine_named`], for SWI-Prolog's interface, in which a destroyed engine does not exist.
#[inline]
fn existing(call: &Call) -> Result<Cell, Error> {
    match engine_named(call) {
        handle if exists(call, handle) => Ok(handle),
        other if other.is_atom() || call.symbols.object::<EngineHandle>(other).is_some() => {
            Err(Error::Existence("engine", call.arg(0)))
        }
        other => Err(call.expected("engine", other)),
    }
}

enum Interactor {
    Engine(Cell),
    Hub,
    Other,
}

#[inline(always)]
fn interactor(call: &Call) -> Interactor {
    match engine_named(call) {
        handle if handle.is_engine() => Interactor::Engine(handle),
        handle if call.symbols.object::<Hub>(handle).is_some() => Interactor::Hub,
        _ => Interactor::Other,
    }
}

/// Goes on with a predicate in Prolog that takes the first `N` arguments.
fn pass_on<const N: usize>(call: &mut Call, name: &str) -> Outcome {
    hubs::pass_on(call, name, &call.arguments::<N>())
}

#[inline(always)]
fn ask_until(call: &mut Call, deadline: Deadline) -> Outcome {
    match interactor(call) {
        Interactor::Engine(engine) => call.ask_engine(engine, Reply::Wrapped, 1),
        Interactor::Hub => hubs::ask(call, deadline),
        Interactor::Other => pass_on::<2>(call, "$ask_interactor"),
    }
}

#[inline(always)]
fn tell_until(call: &mut Call, deadline: Deadline) -> Outcome {
    match interactor(call) {
        Interactor::Engine(engine) => call.post_to_engine(engine, 1),
        Interactor::Hub => hubs::tell(call, deadline),
        Interactor::Other => pass_on::<2>(call, "$tell_interactor"),
    }
}

builtins! {
    /// new_engine(?Pattern, :Goal, -Engine): Engine is a new engine whose answers are the instances of Pattern that solve a copy of Goal.
    #[kind = Determinate]
    "new_engine"/3 | "engine_create"/3 => fn new_engine(call) {
        let [pattern, goal, engine] = call.arguments();
        if !call.is_var(engine) {
            return new_engine_with_options(call);
        }
        let handle = call.new_engine(pattern, goal, None)?;
        call.unify(engine, handle)
    }

    /// new_engine(?Pattern, :Goal, ?Engine, +Options): as new_engine/3. The options are stack_limit(Bytes) and alias(Name); an atom for Engine is an alias too.
    "new_engine"/4 | "engine_create"/4 => fn new_engine_with_options(call) {
        let ([pattern, goal, engine], options) = (call.arguments(), Options::at(call, 3)?);
        if !call.is_var(engine) && !engine.is_atom() {
            return Err(Error::Uninstantiation(engine));
        }
        if options.get("stack").is_some() {
            warn_of_ignoring(call, "option stack/1", "an engine's limit is stack_limit/1")?;
        }
        let alias = options.alias(call)?.or(engine.is_atom().then_some(engine));
        let handle = call.new_engine(pattern, goal, options.positive(call, "stack_limit")?)?;
        let Some(alias) = alias else { return call.unify(engine, handle) };
        let symbols = call.symbols;
        let is_alive = |holder| {
            symbols
                .object::<EngineHandle>(holder)
                .is_some_and(|holder| holder.state() != EngineState::Finished)
        };
        if !Scope::Engines.claim(call, symbols.text(alias), handle, is_alive) {
            return Err(Error::Permission("create", "engine", alias));
        }
        call.unify(engine, alias)
    }

    /// load_engine(+Engine, ?Pattern, :Goal): stops whatever Engine was doing, and gives it a new goal.
    "load_engine"/3 => fn load_engine(call) {
        call.load_engine(engine_named(call), call.arg(1), call.arg(2))
    }

    /// get(+Interactor, ?Answer): Answer is the(Term) for an engine's next answer, or `no` for ever once it has no more. From a hub it is the next term, as told.
    "get"/2 | "ask_interactor"/2 => fn get(call) {
        ask_until(call, Deadline::NEVER)
    }

    /// ask_interactor(+Interactor, ?Answer, +Options): as ask_interactor/2, but fails if a hub is still empty after timeout(Seconds).
    "ask_interactor"/3 => fn ask_with_options(call) {
        ask_until(call, Deadline::from_options(call, 2)?)
    }

    /// tell_interactor(+Interactor, +Term): hands a copy of Term to an interactor. Fails if that has been stopped.
    #[kind = Determinate]
    "tell_interactor"/2 | "to_engine"/2 => fn tell(call) {
        tell_until(call, Deadline::NEVER)
    }

    /// tell_interactor(+Interactor, +Term, +Options): as tell_interactor/2, but fails if a hub is still full after timeout(Seconds).
    "tell_interactor"/3 => fn tell_with_options(call) {
        tell_until(call, Deadline::from_options(call, 2)?)
    }

    /// stop(+Interactor): runs an engine's pending cleanup handlers and frees it; or stops a hub's threads and wakes all who wait on it.
    #[kind = Determinate]
    "stop"/1 | "stop_interactor"/1 => fn stop(call) {
        match interactor(call) {
            Interactor::Engine(engine) => call.stop_engine(engine),
            Interactor::Hub => {
                let hub = call.object::<Hub>(0, "hub")?;
                hub.stop();
                if hub.remote.is_some() {
                    pass_on::<1>(call, "$remote_stop")
                } else {
                    Ok(Flow::SUCCEED)
                }
            }
            Interactor::Other => pass_on::<1>(call, "$stop_interactor"),
        }
    }

    /// return(+Term): hands Term to whoever asked the running engine, and goes on when it is asked again.
    "return"/1 | "engine_yield"/1 => fn return_term(call) {
        call.return_answer(0)
    }

    /// from_engine(?Term): Term is what was posted to the running engine.
    #[kind = Determinate]
    "from_engine"/1 | "engine_fetch"/1 => fn fetch(call) {
        if let Some(term) = call.fetch_posted() {
            return call.unify_arg(0, term);
        }
        let owner = match call.current_engine() {
            Some(engine) => Scope::Engines.name_of(call, engine),
            None => super::threads::current(call).name(call),
        };
        Err(Error::Formal(
            call.term("existence_error", &[call.atom("term"), call.atom("delivery"), owner]),
        ))
    }

    /// ask_engine(+Engine, +Term, ?Answer): to_engine/2 and then get/2, with no other thread's turn in between.
    "ask_engine"/3 => fn ask_engine(call) {
        call.post_and_ask(engine_named(call), 1, Reply::Wrapped, 2)
    }

    /// clone_engine(+Engine, -Copy): Copy is a new engine that will give the answers that Engine has left. The suspended engines that it holds are copied with it.
    "clone_engine"/2 => fn clone_engine(call) {
        if !call.is_var(call.arg(1)) {
            return Err(Error::Uninstantiation(call.arg(1)));
        }
        call.clone_engine(engine_named(call), call.arg(1))
    }

    /// protect_engine(+Engine): keeps Engine from being reclaimed, even if nothing refers to it.
    "protect_engine"/1 => fn protect_engine(call) {
        call.protect_engine(engine_named(call), true).map(|()| Flow::SUCCEED)
    }

    /// unprotect_engine(+Engine): undoes protect_engine/1.
    "unprotect_engine"/1 => fn unprotect_engine(call) {
        call.protect_engine(engine_named(call), false).map(|()| Flow::SUCCEED)
    }

    /// is_engine(@Term): Term is an engine, or the alias of one, and engine_destroy/1 has not been called on it.
    "is_engine"/1 => fn is_engine(call) {
        Ok(exists(call, engine_named(call)).into())
    }

    /// current_engine(?Engine): Engine is an engine that may have more answers.
    "current_engine"/1 => fn current_engine(call) {
        let is_alive = |&handle: &Cell| {
            call.symbols
                .object::<EngineHandle>(handle)
                .is_some_and(|engine| engine.state() != EngineState::Finished)
        };
        if !call.is_var(call.arg(0)) {
            return Ok(is_alive(&engine_named(call)).into());
        }
        let engines: Vec<Cell> = call
            .symbols
            .handles()
            .into_iter()
            .filter(is_alive)
            .map(|engine| Scope::Engines.name_of(call, engine))
            .collect();
        call.unify_each(call.arg(0), &engines)
    }

    /// engine_self(?Engine): Engine is the running engine. Fails outside any.
    "engine_self"/1 => fn engine_self(call) {
        let Some(engine) = call.current_engine() else { return Ok(Flow::FAIL) };
        call.unify_arg(0, Scope::Engines.name_of(call, engine))
    }

    /// engine_next(+Engine, ?Term): Term is Engine's next answer. Fails if there is none.
    "engine_next"/2 => fn engine_next(call) {
        call.ask_engine(existing(call)?, Reply::Bare, 1)
    }

    /// engine_post(+Engine, +Term): leaves a copy of Term for Engine's next engine_fetch/1.
    "engine_post"/2 => fn engine_post(call) {
        call.post_to_engine(existing(call)?, 1)
    }

    /// engine_post(+Engine, +Term, ?Reply): engine_post/2 and then engine_next/2, with no other thread's turn in between.
    "engine_post"/3 => fn engine_post_and_next(call) {
        call.post_and_ask(existing(call)?, 1, Reply::Bare, 2)
    }

    /// engine_destroy(+Engine): stops Engine and frees its alias.
    "engine_destroy"/1 => fn engine_destroy(call) {
        static FORGET: Step = Step::new(|call| {
            call.object::<EngineHandle>(0, "engine")?.destroyed.store(true, Relaxed);
            let name = Scope::Engines.name_of(call, call.arg(0));
            if name.is_atom() {
                Scope::Engines.release(call.runtime, call.symbols.text(name));
            }
            Ok(Flow::SUCCEED)
        });
        let engine = existing(call)?;
        call.push_continuation(&FORGET, &[engine]);
        call.stop_engine(engine)
    }
}
