//! Showing what the passes made: binary clauses as terms, and code as text.

use std::fmt::Write;

use binwam_term::{Cell, Heap, Symbols, atoms};
use bumpalo::Bump;

use crate::ir::{Auxiliary, Body, Node, Primitive, Term, Var};
use crate::normalize::normalize;
use crate::reify::Reifier;
use crate::{Callee, Code, Environment, Instruction, Label, Operand, Source, TooLarge, binarize};

/// The binary clauses of a predicate's clauses, as terms on a heap.
pub fn binary_clauses(
    clauses: &[Source],
    environment: &dyn Environment,
    symbols: &Symbols,
    heap: &mut Heap,
) -> Result<Vec<Cell>, TooLarge> {
    let arena = Bump::new();
    let mut lister = Lister {
        terms: Reifier::new(symbols, heap),
        name: atoms::NIL,
        auxiliaries: Vec::new(),
        continuation: atoms::NIL,
    };
    let mut listed = Vec::new();
    for source in clauses {
        let clause = binarize::binarize(&normalize(*source, environment, &arena)?, 0, &arena);
        let mut next = lister.auxiliaries.len();
        lister.name = clause.name;
        listed.push(lister.clause(clause.name, clause.head, clause.body, true));
        while let Some(&auxiliary) = lister.auxiliaries.get(next) {
            let (name, head) = lister.auxiliary(auxiliary);
            listed.push(lister.clause(name, &head, auxiliary.body, false));
            next += 1;
        }
    }
    Ok(listed)
}

struct Lister<'a, 'h> {
    terms: Reifier<'h>,
    name: Cell,
    auxiliaries: Vec<&'a Auxiliary<'a>>,
    continuation: Cell,
}

impl<'a> Lister<'a, '_> {
    fn clause(&mut self, name: Cell, head: &[Term], body: &'a Body<'a>, is_source: bool) -> Cell {
        self.terms.forget_variables();
        self.continuation = self.terms.heap.new_var();
        let head = self.terms.goal(name, head, Some(self.continuation));
        let mut listed = self.body(body);
        if is_source {
            listed = self.with_level(Var::CUT, body, listed);
        }
        self.terms.heap.structure(atoms::NECK, &[head, listed])
    }

    /// Puts the taking of a level before `rest`, if `body` cuts to it.
    fn with_level(&mut self, level: Var, body: &Body, rest: Cell) -> Cell {
        if !body.vars.contains(level) {
            return rest;
        }
        let first = self.terms.goal(atoms::CURRENT_LEVEL, &[Term::Var(level)], None);
        self.terms.heap.structure(atoms::COMMA, &[first, rest])
    }

    fn auxiliary(&mut self, auxiliary: &'a Auxiliary<'a>) -> (Cell, Vec<Term<'a>>) {
        let number = auxiliary.number.get().unwrap_or_else(|| {
            self.auxiliaries.push(auxiliary);
            self.auxiliaries.len()
        });
        auxiliary.number.set(Some(number));
        let name =
            self.terms.symbols.atom(&format!("{}_{number}", self.terms.symbols.text(self.name)));
        (name, auxiliary.parameters.iter().map(|&parameter| Term::Var(parameter)).collect())
    }

    fn auxiliary_goal(&mut self, auxiliary: &'a Auxiliary<'a>) -> Cell {
        let (name, args) = self.auxiliary(auxiliary);
        self.terms.goal(name, &args, Some(self.continuation))
    }

    fn body(&mut self, body: &'a Body<'a>) -> Cell {
        match body.node {
            Node::Goal(goal, next) => {
                let first = match goal.primitive {
                    Primitive::Builtin { name, .. } => self.terms.goal(name, goal.args, None),
                    _ => self.terms.primitive(goal),
                };
                let parts = [first, self.body(next)];
                self.terms.heap.structure(atoms::COMMA, &parts)
            }
            Node::Call(call, rest) => {
                let continuation =
                    rest.map_or(self.continuation, |auxiliary| self.auxiliary_goal(auxiliary));
                self.terms.goal(call.functor.name(), call.args, Some(continuation))
            }
            Node::Jump(auxiliary) => self.auxiliary_goal(auxiliary),
            Node::Proceed => self.terms.goal(atoms::TRUE, &[], Some(self.continuation)),
            Node::Or { level, first, second } => {
                let parts = [self.body(first), self.body(second)];
                let choice = self.terms.heap.structure(atoms::SEMICOLON, &parts);
                self.with_level(level, first, choice)
            }
            Node::Fail | Node::Switch { .. } | Node::Ask { .. } => atoms::FAIL,
        }
    }
}

fn snake_case(name: &str) -> String {
    let mut words = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && !words.is_empty() {
            words.push('_');
        }
        words.push(letter.to_ascii_lowercase());
    }
    words
}

/// One line an instruction. `show` writes an atomic cell, and `name` a predicate.
pub fn disassemble(
    code: &Code,
    show: &dyn Fn(Cell) -> String,
    name: &dyn Fn(Callee) -> String,
) -> String {
    let cell = |cell: Cell| match cell {
        _ if cell.is_reference() => format!("+{}", cell.address().index()),
        _ if cell.is_head() => format!("{}/{}", show(cell.name()), cell.arity()),
        _ => show(cell),
    };
    let registers = |list: &[u8]| {
        format!(
            "[{}]",
            list.iter().map(|&register| self::register(register)).collect::<Vec<_>>().join(" ")
        )
    };
    let mut text = String::new();
    for (position, mut instruction) in code.instructions().into_iter().enumerate() {
        let place = |label: Label| {
            if label == Label::BACKTRACK {
                "fail".to_owned()
            } else {
                format!("L{}", position as isize + label.0 as isize)
            }
        };
        let mut operands = Vec::new();
        instruction.each_operand(|operand| {
            operands.push(match operand {
                Operand::In(source) => register(source.0),
                Operand::Out(target) => register(target.0),
                Operand::Ins(list) => registers(list.0.as_slice()),
                Operand::Outs(list) => registers(list.0.as_slice()),
                Operand::Captured(captured) => format!(
                    "{}, new {}",
                    registers(captured.split().0),
                    registers(captured.split().1)
                ),
                Operand::Label(label) => place(*label),
                Operand::Entry(entry) => place(entry.0),
                Operand::Cell(constant) => cell(*constant),
                Operand::Callee(callee) => name(*callee),
                Operand::Relation(relation) => show(relation.arithmetic_name()),
                Operand::Other(other) => snake_case(&format!("{other:?}")),
            });
        });
        match instruction {
            Instruction::Header { .. } | Instruction::Landing { .. } => continue,
            Instruction::LoadArguments { .. } => _ = operands.pop(),
            Instruction::Execute { .. } => _ = operands.remove(0),
            Instruction::PushLiteral { cells, .. } => {
                operands = code.literal(cells).iter().map(|&literal| cell(literal)).collect()
            }
            Instruction::SwitchTable { source, unknown, table, .. } => {
                let mut cases: Vec<_> =
                    code.cases(table).iter().filter(|case| case.key != 0).collect();
                cases.sort_by_key(|case| case.label.0);
                operands = vec![register(source.0), place(unknown)];
                operands.extend(cases.iter().map(|case| {
                    // SAFETY: a key is the bits of a constant or functor of the clauses.
                    let key = unsafe { Cell::from_bits(case.key) };
                    format!("{}: {}", cell(key), place(case.label))
                }));
            }
            _ => {}
        }
        let line = format!(
            "{:>6}  {} {}",
            format!("L{position}"),
            snake_case(instruction.name()),
            operands.join(", ")
        );
        let _ = writeln!(text, "{}", line.trim_end());
    }
    text
}

fn register(number: u8) -> String {
    if number == crate::DISCARD { "_".to_owned() } else { format!("X{number}") }
}
