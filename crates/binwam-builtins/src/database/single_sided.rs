//! Rules with single-sided unification: `Head, Guard => Body`.
//!
//! A rule becomes an ordinary clause whose body first matches the arguments without binding them,
//! then tests the guard and cuts. The predicate's last clause raises the error for "no rule".

use std::sync::Arc;

use binwam_machine::{Call, Clause, End, Error, Origin, Predicate, Property};
use binwam_term::{Cell, View, atoms};
use hashbrown::HashSet;

use super::predicates::indicator;

const NO_RULE: &str = "$no_matching_rule";

/// Turns patterns into tests.
#[derive(Default)]
struct Matcher {
    /// The variables that stand for a part of the call.
    seen: HashSet<Cell>,
    goals: Vec<Cell>,
}

impl Matcher {
    /// A structure like `pattern` whose arguments are distinct new variables, or the pattern's own
    /// where it first has them. What is left to test goes into `pending`.
    fn skeleton(&mut self, call: &mut Call, pattern: Cell, pending: &mut Vec<[Cell; 2]>) -> Cell {
        let View::Compound(compound) = call.view(pattern) else { return pattern };
        let mut arguments = Vec::new();
        for position in 0..compound.arity() {
            let argument = call.deref_arg(compound, position);
            if call.is_var(argument) && self.seen.insert(argument) {
                arguments.push(argument);
            } else {
                let subject = call.new_var();
                arguments.push(subject);
                pending.push([subject, argument]);
            }
        }
        call.headed(compound.functor, &arguments)
    }

    /// Adds the goals that test whether each subject is an instance of its pattern.
    fn test(&mut self, call: &mut Call, mut pending: Vec<[Cell; 2]>) -> Result<(), Error> {
        const CELLS_PER_TEST: usize = 8;
        pending.reverse();
        while let Some([subject, pattern]) = pending.pop() {
            // A pattern that shares its parts gives far more tests than it has cells.
            call.reserve(CELLS_PER_TEST * (self.goals.len() + pending.len()))?;
            if let View::Compound(_) = call.view(pattern) {
                let skeleton = self.skeleton(call, pattern, &mut pending);
                self.goals.push(call.structure(atoms::NONVAR, &[subject]));
                self.goals.push(call.structure(atoms::EQUALS, &[subject, skeleton]));
            } else {
                self.goals.push(call.structure(atoms::IDENTICAL, &[subject, pattern]));
            }
        }
        Ok(())
    }
}

/// The clause for `left => body`.
pub fn clause_for_rule(call: &mut Call, left: Cell, body: Cell) -> Result<Cell, Error> {
    if call.is_cyclic(left) {
        return Err(Error::Representation("acyclic_term"));
    }
    let [head, mut guard] = call.matching(left, atoms::COMMA).unwrap_or([left, atoms::TRUE]);
    let (module, head) = call.strip_module(atoms::NIL, head);
    call.functor_of(head)?;
    let (mut matcher, mut pending) = (Matcher::default(), Vec::new());
    let mut head = matcher.skeleton(call, head, &mut pending);
    let mut arguments = matcher.seen.clone();
    matcher.test(call, pending)?;
    // A guard that starts by unifying an argument with a term goes on with the head's pattern.
    loop {
        let [first, rest] = call.matching(guard, atoms::COMMA).unwrap_or([guard, atoms::TRUE]);
        match call.matching(first, atoms::EQUALS) {
            Some([subject, pattern]) if !call.is_var(pattern) && arguments.remove(&subject) => {
                matcher.test(call, vec![[subject, pattern]])?;
                guard = rest;
            }
            _ => break,
        }
    }
    matcher.goals.extend([guard, atoms::CUT].into_iter().filter(|&goal| goal != atoms::TRUE));
    let goals = matcher.goals.into_iter().rev();
    let body = goals.fold(body, |rest, goal| call.structure(atoms::COMMA, &[goal, rest]));
    if module != atoms::NIL {
        head = call.structure(atoms::COLON, &[module, head]);
    }
    Ok(call.structure(atoms::NECK, &[head, body]))
}

/// Whether a clause is the one that raises the error.
fn is_closing(call: &Call, clause: &Clause) -> bool {
    let term = clause.term();
    let parts = term.matching::<2>(term.root(), atoms::NECK);
    parts.is_some_and(|[_, body]| term.matching::<1>(body, call.atom(NO_RULE)).is_some())
}

/// The error for a clause of the other kind.
pub fn mixed_kinds(call: &mut Call, predicate: &Predicate) -> Error {
    let error = Error::Permission("define", "procedure", indicator(call, predicate));
    call.explained(error, "its clauses mix => with :-")
}

/// Readies a predicate of rules for an ordinary clause. One with no rule left becomes ordinary.
/// Otherwise a clause at the end is refused, since no call could reach it.
#[cold]
pub fn admit_ordinary_clause<'m>(
    call: &mut Call<'m>,
    predicate: &'m Predicate,
    end: End,
) -> Result<(), Error> {
    let (program, own) = (&call.runtime.program, call.localized(predicate));
    if let Some(closing) = own.last_clause().filter(|last| is_closing(call, last)) {
        if own.clause_count() == 1 {
            program.erase(&closing);
        } else if end == End::Back {
            return Err(mixed_kinds(call, predicate));
        }
    }
    if own.clause_count() == 0 && !predicate.has(Property::ThreadLocal) {
        program.set_property(predicate, Property::SingleSided, false);
    }
    Ok(())
}

/// Whether a goal unifies with the head that a translated rule was written with.
fn unifies_with_pattern(call: &mut Call, rule: &Clause, goal: Cell) -> bool {
    let mut call = call.scratch();
    let copy = rule.term().load(&mut call);
    let [head, body] = call.matching(copy, atoms::NECK).unwrap_or([copy, atoms::TRUE]);
    let (mut pairs, mut rest) = (vec![[head, goal]], call.strip_module(atoms::USER, body).1);
    let mut test = atoms::IDENTICAL;
    while let Some([first, more]) = call.matching(rest, atoms::COMMA) {
        if call.matching::<1>(first, atoms::NONVAR).is_some() {
            test = atoms::EQUALS;
        } else if let Some(pair) = call.matching(first, test) {
            pairs.push(pair);
            test = atoms::IDENTICAL;
        } else {
            break;
        }
        rest = more;
    }
    let unifies =
        call.tentatively(|heap| pairs.iter().all(|&[left, right]| heap.unify(left, right)));
    call.discard();
    unifies
}

/// Does `retractall/1` for a predicate of rules. The clause that raises the error stays.
pub fn retract_all<'m>(call: &mut Call<'m>, predicate: &'m Predicate, head: Cell) {
    for rule in call.localized(predicate).clauses() {
        if !is_closing(call, &rule) && unifies_with_pattern(call, &rule, head) {
            call.runtime.program.erase(&rule);
        }
    }
}

/// Adds a translated rule, ahead of the clause that raises the error.
pub fn add_rule<'m>(
    call: &mut Call<'m>,
    predicate: &'m Predicate,
    [head, body]: [Cell; 2],
    end: End,
    origin: Origin,
) -> Result<Arc<Clause>, Error> {
    let (program, no_rule) = (&call.runtime.program, call.atom(NO_RULE));
    let last = call.localized(predicate).last_clause();
    let rule = call.add_clause(predicate, head, body, end, origin)?;
    program.set_property(predicate, Property::SingleSided, true);
    if let Some(last) = last.filter(|last| is_closing(call, last)) {
        program.erase(&last);
    }
    let head = if predicate.arity() == 0 { head } else { call.skeleton(predicate.functor()) };
    let body = call.structure(no_rule, &[head]);
    call.add_clause(predicate, head, body, End::Back, origin)?;
    Ok(rule)
}

binwam_machine::builtins! {
    /// '$no_matching_rule'(+Goal): raises the error for a goal that no `=>` rule matches.
    "$no_matching_rule"/1 => fn no_matching_rule(call) {
        let (mut goal, culprit) = (call.arg(0), call.functor_of(call.arg(0))?);
        if call.module() != atoms::USER {
            goal = call.structure(atoms::COLON, &[call.module(), goal]);
        }
        let formal = call.term("existence_error", &[call.atom("matching_rule"), goal]);
        let place = [call.indicator(culprit), call.new_var()];
        let context = call.structure(atoms::CONTEXT, &place);
        Err(Error::Ball(call.structure(atoms::ERROR, &[formal, context])))
    }
}
