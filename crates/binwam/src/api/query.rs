//! Queries: from text and parameters to an engine, and from that to answers.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use binwam_machine::Call;
use binwam_term::{Cell, PinnedTerm, atoms};
use smallvec::SmallVec;

use super::answer::Names;
use super::seat::{Delivery, Seat, Task};
use super::texts::Texts;
use crate::term::import::Importer;
use crate::{Answer, Error, Result, Runtime, Term};

/// A query that has not started. [`Runtime::query`] gives one.
///
/// ```
/// let runtime = binwam::Runtime::new();
/// let query = runtime.query("atom_length(Word, Length)").bind("Word", "it's ) :- safe");
/// assert_eq!(query.once()?.unwrap().get::<usize>("Length")?, 14);
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a query does nothing until it is asked"]
pub struct Query<'q> {
    runtime: &'q Runtime,
    text: &'q str,
    parameters: SmallVec<[(&'q str, Term); 2]>,
}

impl<'q> Query<'q> {
    #[inline]
    pub(super) fn new(runtime: &'q Runtime, text: &'q str) -> Query<'q> {
        Query { runtime, text, parameters: SmallVec::new() }
    }

    /// Gives one of the query's variables a value, in the place of any that it was given before.
    /// The answers leave that variable out. A name that the text lacks is an error when the query
    /// starts.
    ///
    /// ```
    /// use binwam::{Runtime, Term};
    ///
    /// let runtime = Runtime::new();
    /// let query = runtime.query("sum_list(List, Sum)").bind("List", Term::list(1..=4));
    /// assert_eq!(query.once()?.unwrap().to_string(), "Sum = 10");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    #[inline]
    pub fn bind(mut self, variable: &'q str, value: impl Into<Term>) -> Query<'q> {
        match self.parameters.iter_mut().find(|(name, _)| *name == variable) {
            Some((_, old)) => *old = value.into(),
            None => self.parameters.push((variable, value.into())),
        }
        self
    }

    /// The first answer, or `None` if there is none. The query is then stopped.
    ///
    /// # Errors
    /// Faulty text, an exception, a halt, or the end of the budget.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// assert_eq!(runtime.query("member(X, [a, b])").once()?.unwrap().to_string(), "X = a");
    /// assert!(runtime.query("1 > 2").once()?.is_none());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn once(&self) -> Result<Option<Answer>> {
        let (runtime, mut names) = (self.runtime, None);
        let delivery = runtime.perform(|call, texts| {
            let (engine, shown) = self.start(call, texts)?;
            Ok(Task { spent: Some(engine), ..asking(call, runtime, engine, names.insert(shown)) })
        })?;
        Ok(names.zip(delivery).map(|(names, delivery)| Answer::new(names, delivery)))
    }

    /// Starts an engine for the query. It runs only while it is being asked for an answer.
    ///
    /// # Errors
    /// Faulty text, or a budget that has run out. All later errors come from the iterator.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// let answers = runtime.query("between(1, inf, N)").answers()?;
    /// let first: binwam::Result<Vec<u8>> = answers.take(3).map(|it| it?.get("N")).collect();
    /// assert_eq!(first?, [1, 2, 3]);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn answers(&self) -> Result<Answers> {
        let mut started = None;
        self.runtime.perform(|call, texts| {
            let (engine, names) = self.start(call, texts)?;
            started = Some((call.pin(engine), names));
            Ok(Task { goal: atoms::TRUE, spent: None, reply: atoms::NO, outputs: 0 })
        })?;
        let (engine, names) = started.ok_or_else(|| Error::stopped("query"))?;
        Ok(Answers { engine: Some(engine), names, seat: None, runtime: self.runtime.clone() })
    }

    /// The engine, and the names of what its answers hold.
    fn start(&self, call: &mut Call, texts: &mut Texts) -> Result<(Cell, Names)> {
        let (instance, all) = texts.instance(call, self.text)?;
        let variable = |call: &Call, position| call.term_at(instance.address() + 2 + position);
        let mut importer = Importer::new(call.symbols);
        for (name, value) in &self.parameters {
            let position = all.iter().position(|own| **own == **name);
            let variable = variable(call, position.ok_or_else(|| Error::unknown_variable(name))?);
            let value = importer.term(call, value)?;
            call.unified(variable, value);
        }
        let (mut shown, mut cells) = (SmallVec::new(), SmallVec::<[Cell; 8]>::new());
        for (position, name) in all.iter().enumerate() {
            if !name.starts_with('_') && self.parameters.iter().all(|bound| *bound.0 != **name) {
                shown.push(position as u32);
                cells.push(variable(call, position));
            }
        }
        let pattern = call.structure(self.runtime.shared.seats.outputs.cell(), &cells);
        let goal = call.term_at(instance.address() + 1);
        let engine = call.new_engine(pattern, goal, None);
        Ok((engine.map_err(|error| Error::from_machine(call, error))?, Names { all, shown }))
    }
}

fn asking(call: &mut Call, runtime: &Runtime, engine: Cell, names: &Names) -> Task {
    let reply = call.new_var();
    let goal = call.structure(runtime.shared.seats.ask.cell(), &[engine, reply]);
    Task { goal, spent: None, reply, outputs: names.shown.len() }
}

/// A query that has started: an engine, and an iterator of its answers.
///
/// Any number may be open at once, and each may move between threads. After an error there are no
/// more answers. Dropping it stops the engine and runs its pending cleanup handlers.
///
/// ```
/// let runtime = binwam::Runtime::new();
/// let mut answers = runtime.query("member(X, [a, b])").answers()?;
/// assert_eq!(answers.next().unwrap()?.to_string(), "X = a");
/// let elsewhere = std::thread::spawn(move || answers.next());
/// assert_eq!(elsewhere.join().unwrap().unwrap()?.to_string(), "X = b");
/// # Ok::<(), binwam::Error>(())
/// ```
#[must_use = "a query does nothing until it is asked"]
pub struct Answers {
    /// Nothing once it is finished.
    engine: Option<PinnedTerm>,
    names: Names,
    /// Its machine, once that has a history.
    seat: Option<Box<Seat>>,
    runtime: Runtime,
}

impl Answers {
    /// Leaves a term for the query's next `engine_fetch/1` or `from_engine/1`.
    ///
    /// # Errors
    /// If the last term has not been fetched, or the query has ended.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// let mut doubler = runtime.query("repeat, engine_fetch(X), Y is 2 * X").answers()?;
    /// for number in [4, 21] {
    ///     doubler.post(number)?;
    ///     assert_eq!(doubler.next().unwrap()?.get::<i32>("Y")?, 2 * number);
    /// }
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn post(&mut self, term: impl Into<Term>) -> Result<()> {
        let (term, budget) = (term.into(), self.runtime.budget.clone());
        let posted = self.perform(budget.as_ref(), |call, runtime, engine, _| {
            let term = Importer::new(call.symbols).term(call, &term)?;
            let goal = call.term("to_engine", &[engine, term]);
            Ok(Task::new(call, runtime, goal, &[]))
        });
        posted?.map(drop).ok_or_else(|| Error::stopped("query"))
    }

    fn perform(
        &mut self,
        budget: Option<&Arc<binwam_machine::Budget>>,
        plan: impl FnOnce(&mut Call, &Runtime, Cell, &Names) -> Result<Task>,
    ) -> Result<Option<Delivery>> {
        let Answers { engine: Some(engine), names, seat, runtime } = self else { return Ok(None) };
        let mut own = seat.take().unwrap_or_else(|| runtime.take_seat());
        let result =
            own.perform(runtime, budget, |call, _| plan(call, runtime, engine.root(), names));
        if own.has_history {
            *seat = Some(own)
        } else {
            runtime.leave_seat(own)
        }
        result
    }

    /// Cleanup handlers run even if the budget has run out, but not for long.
    fn stop(&mut self) {
        let budget = self.runtime.budget.clone();
        let grace = budget.as_ref().filter(|own| own.overrun().is_some()).map(|own| own.grace());
        // There is nobody to give an error to.
        let _ = self.perform(grace.as_ref().or(budget.as_ref()), |call, runtime, engine, _| {
            let goal = call.structure(runtime.shared.seats.stop.cell(), &[engine]);
            Ok(Task { goal, spent: None, reply: atoms::NO, outputs: 0 })
        });
        grace.inspect(|grace| grace.cancel());
        self.release();
    }

    fn release(&mut self) {
        self.engine = None;
        self.seat.take().into_iter().for_each(|seat| self.runtime.leave_seat(seat));
    }
}

impl Iterator for Answers {
    type Item = Result<Answer>;

    fn next(&mut self) -> Option<Result<Answer>> {
        let budget = self.runtime.budget.clone();
        let delivery = self.perform(budget.as_ref(), |call, runtime, engine, names| {
            Ok(asking(call, runtime, engine, names))
        });
        match delivery {
            Ok(Some(_)) => {}
            Ok(None) => self.release(),
            Err(_) => self.stop(),
        }
        Some(delivery.transpose()?.map(|delivery| Answer::new(self.names.clone(), delivery)))
    }
}

impl FusedIterator for Answers {}

impl Drop for Answers {
    fn drop(&mut self) {
        if self.engine.is_some() {
            self.stop();
        }
    }
}

impl fmt::Debug for Answers {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Answers").field("is_open", &self.engine.is_some()).finish_non_exhaustive()
    }
}
