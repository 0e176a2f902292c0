//! Rust closures as predicates. Each is a handle in an ordinary clause:
//!
//! ```text
//! name(A, B) :- '$host_call'(Closure, in(A), out(B)).
//! name(A, B) :- '$host_open'(Closure, in(A), Cursor),
//!               call_cleanup('$host_next'(Cursor, in(A), out(B)), '$host_close'(Cursor)).
//! ```
//!
//! Any program can call these with any arguments, so they believe nothing about them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak};

use binwam_builtins::host::{self, HostValue};
use binwam_machine::{Call, Flow, Outcome, Step, builtins};
use binwam_term::{Cell, atoms};
use parking_lot::Mutex;

use super::runtime::Shared;
use super::seat::Task;
use crate::term::export::{Exporter, Terms};
use crate::term::import::Importer;
use crate::{Error, ErrorKind, Result, Runtime, Term};

/// How often Prolog and closures may call each other within one another. Each takes Rust stack.
const MOST_NESTING: usize = 64;

type Solutions = Box<dyn Iterator<Item = Result<Terms>> + Send>;
type Closure<T> = Box<dyn Fn(&Runtime, Terms) -> Result<T> + Send + Sync>;

/// What an error's context says: the name and the arity.
type Indicator = (Arc<str>, usize);

struct Definition<T> {
    closure: Closure<T>,
    indicator: Indicator,
    runtime: Weak<Shared>,
}

/// The solutions of one call that are still to come. Nothing while they are in use or closed.
struct Cursor {
    solutions: Mutex<Option<Solutions>>,
    origin: Origin,
}

/// What is needed to bring a closure's terms back.
#[derive(Clone)]
struct Origin {
    indicator: Indicator,
    /// That of the variables in the inputs.
    family: Option<u64>,
}

impl Runtime {
    /// Defines a determinate predicate of `user`, in the place of any with that name and arity.
    ///
    /// The closure gets the first `I` arguments. It gives `None` to fail, or `O` terms that the
    /// other arguments are unified with. An `Err` is raised as its [term](Error::term), and a panic
    /// as `error(host_panic(Message), _)`.
    ///
    /// It may block, and may use the runtime that it is lent, which has the caller's budget. Such
    /// calls nest at most 64 deep.
    ///
    /// # Errors
    /// If that is a predicate of the ISO standard.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// runtime.define("hypot", |_, [x, y]| Ok(Some([x.to::<f64>()?.hypot(y.to()?).into()])))?;
    /// runtime.define("even", |_, [n]| Ok((n.to::<i64>()? % 2 == 0).then_some([])))?;
    ///
    /// let answer = runtime.query("between(3, 9, Y), even(Y), hypot(3, Y, Z)").once()?;
    /// assert_eq!(answer.unwrap().to_string(), "Y = 4, Z = 5.0");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn define<const I: usize, const O: usize>(
        &self,
        name: &str,
        closure: impl Fn(&Runtime, [Term; I]) -> Result<Option<[Term; O]>> + Send + Sync + 'static,
    ) -> Result<()> {
        let closure: Closure<Option<Terms>> = Box::new(move |runtime, inputs| {
            Ok(closure(runtime, to_array(inputs)?)?.map(Terms::from_iter))
        });
        self.add(name, [I, O], closure, |call, parts| call.term("$host_call", &parts))
    }

    /// As [`Runtime::define`], for a predicate with any number of solutions.
    ///
    /// The closure gives an iterator, which is asked for one item at a time on backtracking. It is
    /// dropped as soon as it ends or is cut. If its `size_hint` knows the end, the last solution
    /// leaves no choice point.
    ///
    /// # Errors
    /// As [`Runtime::define`].
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// runtime.define_backtracking("divisor", |_, [number]| {
    ///     let number: u32 = number.to()?;
    ///     Ok((1..=number).filter(move |it| number % it == 0).map(|it| Ok([it.into()])))
    /// })?;
    /// let answer = runtime.query("findall(_D, divisor(6, _D), All)").once()?;
    /// assert_eq!(answer.unwrap().to_string(), "All = [1,2,3,6]");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn define_backtracking<const I: usize, const O: usize, S>(
        &self,
        name: &str,
        closure: impl Fn(&Runtime, [Term; I]) -> Result<S> + Send + Sync + 'static,
    ) -> Result<()>
    where
        S: IntoIterator<Item = Result<[Term; O]>, IntoIter: Send + 'static>,
    {
        let closure: Closure<Solutions> = Box::new(move |runtime, inputs| {
            Ok(to_solutions(closure(runtime, to_array(inputs)?)?.into_iter()))
        });
        self.add(name, [I, O], closure, |call, [closure, inputs, outputs]| {
            let cursor = call.new_var();
            let open = call.term("$host_open", &[closure, inputs, cursor]);
            let next = call.term("$host_next", &[cursor, inputs, outputs]);
            let close = call.term("$host_close", &[cursor]);
            let rest = call.term("call_cleanup", &[next, close]);
            call.structure(atoms::COMMA, &[open, rest])
        })
    }

    fn add<T: 'static>(
        &self,
        name: &str,
        [inputs, outputs]: [usize; 2],
        closure: Closure<T>,
        body: fn(&mut Call, [Cell; 3]) -> Cell,
    ) -> Result<()> {
        let (indicator, runtime) = ((name.into(), inputs + outputs), Arc::downgrade(&self.shared));
        let definition = HostValue::new(Definition { closure, indicator, runtime });
        let added = self.perform(|call, _| {
            let arguments: Vec<Cell> = (0..inputs + outputs).map(|_| call.new_var()).collect();
            let parts = [
                call.symbols.handle(&definition),
                call.term("in", &arguments[..inputs]),
                call.term("out", &arguments[inputs..]),
            ];
            let (head, body) = (call.term(name, &arguments), body(call, parts));
            let body = call.structure(atoms::COLON, &[atoms::SYSTEM, body]);
            host::define(call, head, body).map_err(|error| Error::from_machine(call, error))?;
            Ok(Task::new(call, self, atoms::TRUE, &[]))
        });
        added.map(drop)
    }
}

fn to_array<const N: usize>(terms: Terms) -> Result<[Term; N]> {
    if terms.len() != N {
        return Err(Error::other(format_args!("the closure takes {N} inputs")));
    }
    let mut terms = terms.into_iter();
    Ok(std::array::from_fn(|_| terms.next().expect("there are that many")))
}

fn to_solutions<const N: usize>(
    items: impl Iterator<Item = Result<[Term; N]>> + Send + 'static,
) -> Solutions {
    Box::new(items.map(|item| item.map(Terms::from_iter)))
}

/// Runs the host's code. The thread must be parked.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    thread_local!(static NESTING: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });
    let error = |formal, message| Err(Error::formal(ErrorKind::Exception, formal, message));
    if NESTING.get() == MOST_NESTING {
        let formal = Term::compound("resource_error", ["nested_closures"]);
        return error(formal, "closures nest too deep".into());
    }
    NESTING.set(NESTING.get() + 1);
    let result = catch_unwind(AssertUnwindSafe(work));
    NESTING.set(NESTING.get() - 1);
    result.unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a closure panicked");
        error(Term::compound("host_panic", [Term::string(text)]), text.into())
    })
}

/// The handle in the first argument, which holds a `T`.
fn held<T: 'static>(call: &Call) -> Result<Arc<HostValue>, binwam_machine::Error> {
    let value = call.symbols.shared_object::<HostValue>(call.arg(0));
    value
        .filter(|value| value.get::<T>().is_some())
        .ok_or_else(|| call.expected("closure", call.arg(0)))
}

/// Calls the closure in the first argument with the inputs in the second, and goes on with `then`.
fn invoke<T: Send + 'static>(
    call: &mut Call,
    then: fn(&mut Call, (Origin, Result<T>)) -> Outcome,
) -> Outcome {
    let (value, budget) = (held::<Definition<T>>(call)?, call.budget().cloned());
    let (inputs, family) = {
        let mut exporter = Exporter::of(call);
        (exporter.arguments(call.arg(1)), exporter.family)
    };
    let work = move || {
        let definition = value.get::<Definition<T>>().expect("that has been checked");
        let result = guarded(|| {
            let shared = definition.runtime.upgrade().ok_or_else(|| Error::stopped("runtime"))?;
            (definition.closure)(&Runtime::lent(shared, budget), inputs)
        });
        (Origin { indicator: definition.indicator.clone(), family }, result)
    };
    call.blocking(work, then)
}

impl Origin {
    /// The inputs are as they were, so a second walk finds their variables in the same order.
    fn import(&self, call: &mut Call, terms: &[Term]) -> Result<Cell> {
        let mut importer = Importer::new(call.symbols);
        if let Some(family) = self.family {
            let mut exporter = Exporter::of(call);
            exporter.arguments(call.arg(1));
            importer.recognize(family, exporter.variables);
        }
        let mut cells = smallvec::SmallVec::<[Cell; 4]>::new();
        for term in terms {
            cells.push(importer.term(call, term)?);
        }
        Ok(call.term("out", &cells))
    }

    /// Unifies the third argument with a solution, or fails, or raises the error.
    fn conclude(&self, call: &mut Call, result: Result<Option<Terms>>) -> Outcome {
        match result.and_then(|found| found.map(|terms| self.import(call, &terms)).transpose()) {
            Ok(Some(outputs)) => call.unify_arg(2, outputs),
            Ok(None) => Ok(Flow::FAIL),
            Err(error) => Err(self.ball(call, &error)),
        }
    }

    fn ball(&self, call: &mut Call, error: &Error) -> binwam_machine::Error {
        let Ok(ball) = Importer::new(call.symbols).term(call, error.term()) else {
            let formal = call.term("host_error", &[call.symbols.string(&error.to_string())]);
            return binwam_machine::Error::Formal(formal);
        };
        if let Some([_, context]) = call.matching(ball, atoms::ERROR)
            && call.is_var(context)
        {
            let (name, arity) = &self.indicator;
            let parts = [call.indicator(call.atom(name).functor(*arity)), call.new_var()];
            let place = call.structure(atoms::CONTEXT, &parts);
            call.unified(context, place);
        }
        binwam_machine::Error::Ball(ball)
    }
}

/// Goes by way of a return, which is a safepoint: solutions that never unify must not hold it off.
static RETRY: Step = Step::new(|call| {
    static NEXT: Step = Step::new(next_solution);
    call.push_continuation(&NEXT, &call.arguments::<3>());
    Ok(Flow::SUCCEED)
});

builtins! {
    /// '$host_call'(+Closure, +Inputs, ?Outputs): calls a determinate closure.
    "$host_call"/3 => fn call_closure(call) {
        invoke(call, |call, (origin, result)| origin.conclude(call, result))
    }

    /// '$host_open'(+Closure, +Inputs, -Cursor): Cursor has the solutions of a backtracking closure.
    "$host_open"/3 => fn open_cursor(call) {
        invoke::<Solutions>(call, |call, (origin, result)| {
            let solutions = Mutex::new(Some(result.map_err(|error| origin.ball(call, &error))?));
            call.unify_arg(2, call.symbols.new_handle(HostValue::new(Cursor { solutions, origin })))
        })
    }

    /// '$host_next'(+Cursor, +Inputs, ?Outputs): Outputs are those of each solution in turn.
    "$host_next"/3 => fn next_solution(call) {
        let value = held::<Cursor>(call)?;
        let work = move || {
            let (cursor, mut has_more) =
                (value.get::<Cursor>().expect("that has been checked"), false);
            let solutions = cursor.solutions.lock().take();
            let result = guarded(|| {
                let Some(mut solutions) = solutions else { return Ok(None) };
                let solution = solutions.next().transpose()?;
                has_more = solution.is_some() && solutions.size_hint().1 != Some(0);
                *cursor.solutions.lock() = has_more.then_some(solutions);
                Ok(solution)
            });
            (cursor.origin.clone(), result, has_more)
        };
        call.blocking(work, |call, (origin, result, has_more)| {
            if has_more {
                call.push_choice(&RETRY, &call.arguments::<3>());
            }
            origin.conclude(call, result)
        })
    }

    /// '$host_close'(+Cursor): drops the solutions that are left.
    "$host_close"/1 => fn close_cursor(call) {
        let value = held::<Cursor>(call)?;
        let work = move || {
            let solutions = value.get::<Cursor>().and_then(|cursor| cursor.solutions.lock().take());
            // Its panic has been printed, and a cut is no place for an exception.
            let _ = catch_unwind(AssertUnwindSafe(|| drop(solutions)));
        };
        call.blocking(work, |_, ()| Ok(Flow::SUCCEED))
    }
}
