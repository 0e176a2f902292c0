//! What remains to be done at an entry point, as a plain clause.
//!
//! A saved engine holds these in the place of code addresses, so it depends on no choice that the
//! compiler has made. The head has an argument for each cell of the frame or choice point:
//!
//! ```prolog
//! len([_|T], N) :- len(T, M), N is M + 1.
//!
//! len(N, M) :- N is M + 1.      % after the call
//! ```

use binwam_term::{Cell, Heap, Symbols, atoms};
use bumpalo::Bump;

use crate::ir::{Auxiliary, Body, Node, Term};
use crate::reify::Reifier;
use crate::{Code, Environment, Source, run_passes};

/// The clause, with a head of this name, for the continuation or alternative at an address of
/// `code`, which was compiled from `clauses`. Its body is for module `system`. Nothing if the
/// address is no entry point, or if the clauses would compile differently by now.
pub fn residual_clause(
    (code, address): (&Code, usize),
    clauses: &[Source],
    environment: &dyn Environment,
    name: Cell,
    symbols: &Symbols,
    heap: &mut Heap,
) -> Option<Cell> {
    let (arena, mut entries) = (Bump::new(), Vec::new());
    let (again, assembly) =
        run_passes(code.extent, clauses, environment, &arena, Some(&mut entries)).ok()?;
    let names = |code: &Code| code.instructions().into_iter().map(|own| own.name());
    if !names(code).eq(names(&again)) {
        return None;
    }
    let entry =
        entries.iter().find(|entry| assembly.position(entry.label) == code.position(address))?;
    let mut writer = Writer { terms: Reifier::new(symbols, heap), named: Vec::new() };
    let mut goal = writer.body(entry.body);
    let mut next = 0;
    while let Some(&(auxiliary, variable)) = writer.named.get(next) {
        let definition = writer.body(auxiliary.body);
        goal = writer.after_unifying(variable, definition, goal);
        next += 1;
    }
    let mut parameters = Vec::new();
    for variables in &entry.cells {
        let parameter = writer.terms.term(Term::Var(*variables.first()?));
        for &alias in &variables[1..] {
            let alias = writer.terms.term(Term::Var(alias));
            goal = writer.after_unifying(alias, parameter, goal);
        }
        parameters.push(parameter);
    }
    let head = heap.structure(name, &parameters);
    Some(heap.structure(atoms::NECK, &[head, goal]))
}

struct Writer<'a, 'h> {
    terms: Reifier<'h>,
    /// Several paths may lead to one auxiliary clause, so each is bound to a variable, and called.
    named: Vec<(&'a Auxiliary<'a>, Cell)>,
}

impl<'a> Writer<'a, '_> {
    fn both(&mut self, first: Cell, second: Cell) -> Cell {
        self.terms.heap.structure(atoms::COMMA, &[first, second])
    }

    fn after_unifying(&mut self, left: Cell, right: Cell, goal: Cell) -> Cell {
        let equation = self.terms.heap.structure(atoms::EQUALS, &[left, right]);
        self.both(equation, goal)
    }

    fn auxiliary(&mut self, auxiliary: &'a Auxiliary<'a>) -> Cell {
        let known = self.named.iter().find(|(other, _)| std::ptr::eq(*other, auxiliary));
        let variable = known.map(|&(_, variable)| variable).unwrap_or_else(|| {
            self.named.push((auxiliary, self.terms.heap.new_var()));
            self.named[self.named.len() - 1].1
        });
        self.terms.heap.structure(atoms::CALL, &[variable])
    }

    fn body(&mut self, body: &'a Body<'a>) -> Cell {
        match body.node {
            Node::Goal(goal, next) => {
                let (first, second) = (self.terms.primitive(goal), self.body(next));
                self.both(first, second)
            }
            Node::Call(call, rest) => {
                let goal = self.terms.goal(call.functor.name(), call.args, None);
                let goal = self.terms.heap.structure(atoms::COLON, &[call.module, goal]);
                let Some(rest) = rest else { return goal };
                let rest = self.auxiliary(rest);
                self.both(goal, rest)
            }
            Node::Jump(auxiliary) => self.auxiliary(auxiliary),
            Node::Proceed => atoms::TRUE,
            Node::Fail => atoms::FAIL,
            Node::Or { level, first, second } => {
                let mut choice = self.body(first);
                if !second.fails() {
                    let second = self.body(second);
                    choice = self.terms.heap.structure(atoms::SEMICOLON, &[choice, second]);
                }
                if !first.vars.contains(level) {
                    return choice;
                }
                let taking = self.terms.goal(atoms::CURRENT_LEVEL, &[Term::Var(level)], None);
                self.both(taking, choice)
            }
            // That branch has all the clauses still.
            Node::Switch { unknown, .. } | Node::Ask { unknown, .. } => self.body(unknown),
        }
    }
}
