//! Calling a tabled predicate.
//!
//! The first call of a variant is its *generator*: it runs the clauses with `NEW_ANSWER` as their
//! continuation, above a `SCHEDULE` choice point. A call of an incomplete table is a *consumer*: its
//! continuation is copied up to the nearest `NEW_ANSWER`, and it fails. When a leader has run out of
//! clauses, it reinstalls consumers until none has an answer left to take.
//!
//! A call's *template* is a structure of its variables, with those that are aggregated last. One
//! whose key has no variable has `[]` in their place.

use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Error, Flow, Obstacle, Outcome, Predicate, Property, Step};
use binwam_term::{Cell, atoms};

use super::answers::Answers;
use super::evaluation::{Consumer, Evaluation};
use super::modes::{self, Mode};
use super::store::Registry;
use super::tokens::{Encoder, Token, Variables, bind};
use crate::database::predicates::indicator;

/// The library modules that count or gather solutions by assignment, which a copy would not see.
const GATHERING_MODULES: [&str; 3] = ["aggregate", "solution_sequences", "$findnsols"];

/// The cells of these three are the subgoal's name and an instance of its template.
static NEW_ANSWER: Step = Step::delimiter(|call| {
    if with_evaluation(call, add_constants) {
        Ok(Flow::FAIL)
    } else {
        with_subgoal(call, new_answer)
    }
});
static JOINED: Step = Step::new(|call| with_subgoal(call, improve));
static SCHEDULE: Step = Step::new(|call| with_subgoal(call, schedule));

/// Gives a reinstalled consumer its next answer. Its cells are its template, its subgoal's position
/// and its own.
static CONSUME: Step = Step::new(|call| {
    let [template, position, consumer] = call.arguments();
    let entry = (position.to_count() as u32, consumer.to_count() as u32);
    Ok(with_evaluation(call, |call, evaluation| consume(call, evaluation, entry, template)))
});

#[inline(always)]
pub fn with_evaluation<'m, R>(
    call: &mut Call<'m>,
    work: impl FnOnce(&mut Call<'m>, &mut Evaluation) -> R,
) -> R {
    call.with_attachment(Evaluation::new, work)
}

#[inline(always)]
fn with_subgoal(
    call: &mut Call,
    work: impl FnOnce(&mut Call, &mut Evaluation, usize, Cell) -> Outcome,
) -> Outcome {
    let [name, template] = call.arguments();
    with_evaluation(call, |call, evaluation| match evaluation.position(name) {
        Some(position) => work(call, evaluation, position, template),
        None => Ok(Flow::FAIL),
    })
}

pub fn call_tabled<'m>(call: &mut Call<'m>, predicate: &'m Predicate) -> Outcome {
    match with_evaluation(call, |call, evaluation| look_up(call, evaluation, predicate))? {
        Some(flow) => Ok(flow),
        None => call.run_clauses(predicate),
    }
}

/// Leaves a call's key in the encoder.
#[inline]
pub fn encode_key(
    call: &mut Call,
    encoder: &mut Encoder,
    modes: &[Mode],
    argument: impl Fn(&Call, usize) -> Cell,
) -> Result<(), Error> {
    encoder.clear();
    for (position, _) in modes.iter().enumerate().filter(|(_, mode)| mode.is_index()) {
        encoder.push(call, argument(call, position))?;
    }
    if encoder.tokens.is_empty() {
        encoder.tokens.push(Token::of(atoms::NIL));
    }
    Ok(())
}

/// The template of the call whose key is in the encoder, and how many aggregated values it has.
#[inline]
fn template(call: &mut Call, encoder: &Encoder, modes: &[Mode]) -> Result<(Cell, usize), Error> {
    let mut variables: Variables = encoder.variables().collect();
    if variables.is_empty() {
        variables.push(atoms::NIL);
    }
    let in_key = variables.len();
    for (position, _) in modes.iter().enumerate().filter(|(_, mode)| !mode.is_index()) {
        let value = call.arg(position);
        if call.attributes(value).is_some() {
            return Err(Error::Type("free_of_attvar", value));
        }
        if !call.is_var(value) || variables.contains(&value) {
            return Err(Error::Uninstantiation(value));
        }
        variables.push(value);
    }
    if variables.len() > Cell::MAX_ARITY {
        return Err(Error::Resource("table_space"));
    }
    Ok((call.structure(atoms::CALL, &variables), variables.len() - in_key))
}

/// Answers a call from its table, or else readies the machine to run the clauses and gives nothing.
fn look_up(
    call: &mut Call,
    evaluation: &mut Evaluation,
    predicate: &Predicate,
) -> Result<Option<Flow>, Error> {
    // A cleanup handler runs before an exception is caught, and `prolog_cut_to/1` tells nobody.
    while evaluation
        .generators
        .last()
        .is_some_and(|newest| !call.has_choice(newest.level, &SCHEDULE))
    {
        evaluation.abandon();
    }
    let Some(own) = evaluation.store_for(call, predicate) else { return Ok(None) };
    let store = &evaluation.stores[own as usize];
    encode_key(call, &mut evaluation.encoder, &store.modes, |call, position| call.arg(position))?;
    let (template, aggregated) = template(call, &evaluation.encoder, &store.modes)?;
    let mut subgoals = store.subgoals.lock();
    if subgoals.is_retired {
        drop(subgoals);
        evaluation.forget_stores();
        return look_up(call, evaluation, predicate);
    }
    let number = subgoals.number(&evaluation.encoder.tokens)?;
    if let Some(table) = subgoals.table(number) {
        return Ok(Some(table.read(call, template)));
    }
    if let Some(&position) = evaluation.positions.get(&(own, number)) {
        drop(subgoals);
        return suspend(call, evaluation, position as usize, template).map(Some);
    }
    call.check_memory()?;
    let epoch = subgoals.begin();
    drop(subgoals);
    let answers = Answers::new(call.at(template.address()).arity(), aggregated);
    let is_ground = aggregated == 0 && evaluation.encoder.variables().len() == 0;
    let name = evaluation.begin([own, number, epoch], answers, is_ground);
    push_schedule(call, evaluation, name, template);
    call.push_continuation(&NEW_ANSWER, &[name, template]);
    Ok(None)
}

#[inline]
fn push_schedule(call: &mut Call, evaluation: &mut Evaluation, name: Cell, template: Cell) {
    call.push_choice(&SCHEDULE, &[name, template]);
    if let Some(newest) = evaluation.generators.last_mut() {
        newest.level = call.level();
    }
}

/// Makes the running call a consumer of an incomplete table.
fn suspend(
    call: &mut Call,
    evaluation: &mut Evaluation,
    position: usize,
    template: Cell,
) -> Outcome {
    let subgoal = &evaluation.subgoals[position];
    if subgoal.is_ground && !subgoal.answers.is_empty() {
        return Ok(Flow::SUCCEED);
    }
    let newest = evaluation.generators.last().map(|newest| newest.level);
    let segment = newest.map_or(0, |level| call.heap_bytes_since(level));
    let symbols = call.symbols;
    let gathers = |owner: &Predicate| {
        owner.has(Property::Library) && GATHERING_MODULES.contains(&symbols.text(owner.module()))
    };
    let (continuation, owner) = match call.capture(template, subgoal.is_ground, gathers) {
        Ok(captured) => captured,
        Err(obstacle) => return Err(loop_error(call, evaluation, position, obstacle)),
    };
    let Some(owner) = evaluation.position(owner) else { return Ok(Flow::FAIL) };
    let counters = &call.runtime.state::<Registry>().consumers;
    for (counter, amount) in counters.iter().zip([1, continuation.bytes(), segment]) {
        counter.fetch_add(amount, Relaxed);
    }
    let consumer = Consumer { continuation, place: 0, owner: owner as u32 };
    evaluation.bytes += consumer.bytes();
    let subgoal = &mut evaluation.subgoals[position];
    let consumers = subgoal.consumers.get_or_insert_default();
    if subgoal.answers.is_empty() {
        consumers.idle.push(consumers.all.len() as u32);
    } else {
        evaluation.ready.push((position as u32, consumers.all.len() as u32));
    }
    if consumers.all.is_empty() {
        consumers.all.reserve_exact(1);
    }
    consumers.all.push(consumer);
    evaluation.depend_on(position as u32);
    evaluation.report();
    call.check_memory().map(|()| Flow::FAIL)
}

#[cold]
fn loop_error(
    call: &mut Call,
    evaluation: &Evaluation,
    position: usize,
    obstacle: Obstacle,
) -> Error {
    let why = match obstacle {
        Obstacle::Cut => "it depends on itself through negation, a condition or a cut",
        Obstacle::Aggregation => "it depends on itself through aggregation",
        Obstacle::Handler => "it depends on itself through a cleanup handler or a woken goal",
        Obstacle::TooDeep => return Error::Resource("continuation"),
    };
    let store = &evaluation.stores[evaluation.subgoals[position].store as usize];
    let culprit = indicator(call, store.predicate.predicate(call));
    call.explained(Error::Permission("suspend", "tabled_procedure", culprit), why)
}

#[inline]
fn encode_answer(call: &mut Call, encoder: &mut Encoder, template: Cell) -> Result<(), Error> {
    encoder.clear();
    let (start, width) = (template.address(), call.at(template.address()).arity());
    (1..=width).try_for_each(|position| encoder.push(call, Cell::reference(start + position)))
}

/// After a table has gained an answer, and grown from `before` bytes.
#[inline(always)]
fn announce(
    call: &Call,
    evaluation: &mut Evaluation,
    position: usize,
    before: usize,
) -> Result<(), Error> {
    let subgoal = &mut evaluation.subgoals[position];
    if let Some(consumers) = subgoal.consumers.as_mut().filter(|own| !own.idle.is_empty()) {
        evaluation.ready.extend(consumers.idle.drain(..).map(|idle| (position as u32, idle)));
    }
    account(call, evaluation, position, before)
}

#[inline(always)]
fn account(
    call: &Call,
    evaluation: &mut Evaluation,
    position: usize,
    before: usize,
) -> Result<(), Error> {
    let after = evaluation.subgoals[position].answers.bytes();
    if after == before {
        return Ok(());
    }
    evaluation.bytes = evaluation.bytes + after - before;
    evaluation.report();
    call.check_memory()
}

/// Adds the instance's answer if its key is new. If not, gives the offset of the one that is there.
#[inline(always)]
fn add(
    call: &mut Call,
    evaluation: &mut Evaluation,
    position: usize,
    instance: Cell,
) -> Result<Option<usize>, Error> {
    encode_answer(call, &mut evaluation.encoder, instance)?;
    let answers = &mut evaluation.subgoals[position].answers;
    let before = answers.bytes();
    let found = answers.add(&evaluation.encoder.tokens, &evaluation.ledger);
    match found {
        Ok(None) => announce(call, evaluation, position, before)?,
        _ => account(call, evaluation, position, before)?,
    }
    found
}

/// Deals with a new answer that is a few constants, for a large table that aggregates nothing. Tells
/// whether all is done; if not, the answer may have been added.
#[inline(always)]
fn add_constants(call: &mut Call, evaluation: &mut Evaluation) -> bool {
    let (mut tokens, [name, template]) = ([Token::of(Cell::ZERO); 4], call.arguments());
    let Some(answer) = tokens.get_mut(..call.resolve(template).1.arity()) else { return false };
    for (argument, token) in (1..).zip(&mut *answer) {
        let term = call.follow(Cell::reference(template.address() + argument));
        if term.is_reference() {
            return false;
        }
        *token = Token::of(term);
    }
    let Some(position) = evaluation.position(name) else { return true };
    let answers = &mut evaluation.subgoals[position].answers;
    let before = answers.bytes();
    match answers.add_quickly(answer, &evaluation.ledger) {
        Some(true) => announce(call, evaluation, position, before).is_ok(),
        found => found.is_some(),
    }
}

#[inline(never)]
fn new_answer(
    call: &mut Call,
    evaluation: &mut Evaluation,
    position: usize,
    template: Cell,
) -> Outcome {
    call.check_memory()?;
    let found = add(call, evaluation, position, template)?;
    let subgoal = &evaluation.subgoals[position];
    match (found, evaluation.generators.last()) {
        (Some(offset), _) if subgoal.answers.is_moded() => {
            let functor = call.at(template.address());
            let old = call.skeleton(functor);
            bind(call, old, subgoal.answers.at(offset));
            let modes = &evaluation.stores[subgoal.store as usize].modes;
            let (joined, goal) = modes::join(call, modes, old, template)?;
            if goal == atoms::TRUE {
                return improve(call, evaluation, position, joined);
            }
            call.push_continuation(&JOINED, &[call.arg(0), joined]);
            let once = call.structure(atoms::ARROW, &[goal, atoms::TRUE]);
            call.solve_later(once)
        }
        // The other clauses of a ground call can add nothing.
        (None, Some(newest)) if subgoal.is_ground && newest.subgoal as usize == position => {
            call.fail_to(newest.level)
        }
        _ => Ok(Flow::FAIL),
    }
}

/// Makes an instance the answer for its key.
fn improve(call: &mut Call, evaluation: &mut Evaluation, position: usize, joined: Cell) -> Outcome {
    let found = add(call, evaluation, position, joined)?;
    let (subgoal, answer) = (&mut evaluation.subgoals[position], &evaluation.encoder.tokens[..]);
    if let Some(offset) = found.filter(|&offset| subgoal.answers.at(offset) != answer) {
        let before = subgoal.answers.bytes();
        subgoal.answers.replace(offset, answer, subgoal.consumers.is_some(), &evaluation.ledger);
        announce(call, evaluation, position, before)?;
    }
    Ok(Flow::FAIL)
}

/// What a generator does each time that everything above its choice point has failed.
fn schedule(
    call: &mut Call,
    evaluation: &mut Evaluation,
    position: usize,
    template: Cell,
) -> Outcome {
    while evaluation.generators.last().is_some_and(|newest| newest.subgoal as usize > position) {
        evaluation.abandon();
    }
    if evaluation.generators.last().is_some_and(|newest| newest.oldest < newest.subgoal) {
        evaluation.merge();
        return suspend(call, evaluation, position, template);
    }
    while let Some(entry) = evaluation.take_ready() {
        let subgoal = &evaluation.subgoals[entry.0 as usize];
        let Some(consumers) = &subgoal.consumers else { continue };
        let consumer = &consumers.all[entry.1 as usize];
        let owner = &evaluation.subgoals[consumer.owner as usize];
        if owner.is_ground && !owner.answers.is_empty() {
            continue;
        }
        call.push_choice(&SCHEDULE, &[call.arg(0), template]);
        let own = call.reinstall(&consumer.continuation);
        return Ok(consume(call, evaluation, entry, own));
    }
    let mut flow = Flow::FAIL;
    evaluation.complete(|table| flow = table.read(call, template));
    Ok(flow)
}

/// Gives a consumer, whose continuation is the current one, its next answer. One that has a cut or
/// a `catch/3` is reinstalled for each answer; the others backtrack into the table.
#[inline(always)]
fn consume(
    call: &mut Call,
    evaluation: &mut Evaluation,
    entry: (u32, u32),
    template: Cell,
) -> Flow {
    let Some(subgoal) = evaluation.subgoals.get_mut(entry.0 as usize) else { return Flow::FAIL };
    let Some(consumers) = &mut subgoal.consumers else { return Flow::FAIL };
    let Some(consumer) = consumers.all.get_mut(entry.1 as usize) else { return Flow::FAIL };
    let Some(answer) = subgoal.answers.next(&mut consumer.place) else {
        consumers.idle.push(entry.1);
        return Flow::FAIL;
    };
    if subgoal.answers.ends_at(consumer.place) {
        consumers.idle.push(entry.1);
    } else if consumer.continuation.is_plain() {
        let [position, own] = [entry.0, entry.1].map(|number| Cell::count(number as usize));
        call.push_choice(&CONSUME, &[template, position, own]);
    } else {
        evaluation.ready.push(entry);
    }
    bind(call, template, answer);
    Flow::SUCCEED
}
