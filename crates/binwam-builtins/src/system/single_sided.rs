//! Rules with single-sided unification: `Head, Guard => Body`.
//!
//! A rule becomes an ordinary clause whose body first matches the arguments without binding them,
//! then tests the guard and cuts. The predicate's last clause raises the error for "no rule".

use std::sync::Arc;

use binwam_machine::{Call, Clause, End, Error, Origin, Predicate, Property};
use binwam_term::{Cell, View, atoms};
use hashbrown::HashSet;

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

/// Adds a translated rule, ahead of the clause that raises the error.
pub fn add_rule<'m>(
    call: &mut Call<'m>,
    predicate: &'m Predicate,
    [head, body]: [Cell; 2],
    end: End,
    origin: Origin,
) -> Result<Arc<Clause>, Error> {
    let (program, no_rule) = (&call.runtime.program, call.atom(NO_RULE));
    let last = call.localized(predicate).clauses().pop();
    let rule = call.add_clause(predicate, head, body, end, origin)?;
    program.set_property(predicate, Property::SingleSided, true);
    if let Some(last) = last
        && let Some([_, body]) = last.term().matching(last.term().root(), atoms::NECK)
        && last.term().matching::<1>(body, no_rule).is_some()
    {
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
