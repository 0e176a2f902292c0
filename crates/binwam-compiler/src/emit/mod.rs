//! Fourth pass: registers are assigned and instructions emitted, in one walk down the tree.
//!
//! Since control only branches, each path carries its own [`State`], and no two ever merge.

mod arithmetic;
mod calls;
mod choices;
mod goals;
mod registers;
mod switches;
mod terms;

use binwam_term::Cell;

use crate::assemble::Assembly;
use crate::ir::{Auxiliary, Body, Node, Var, VarSet};
use crate::{DISCARD, Functions, HEAP_MARGIN, Instruction, Label, Register, RegisterSet, TooLarge};
use choices::Pending;

/// What is known at one point of one path.
#[derive(Clone)]
struct State {
    /// Each variable's register, or `DISCARD` until the variable is met.
    registers: [Register; Var::LIMIT],
    /// Cells pushed since the heap was last known to have its margin free.
    pushed: usize,
    /// Whether an attributed variable may have been bound since hooks last had a chance to run.
    may_have_woken: bool,
}

impl State {
    fn new() -> State {
        State { registers: [DISCARD; Var::LIMIT], pushed: 0, may_have_woken: false }
    }
}

/// An auxiliary clause that has been referred to.
struct Block<'a> {
    auxiliary: &'a Auxiliary<'a>,
    /// Where its parameters arrive.
    registers: Vec<Register>,
    resumed: Label,
    joined: Label,
}

/// A continuation or an alternative: what remains to be done there.
pub struct EntryPoint<'a> {
    pub label: Label,
    pub body: &'a Body<'a>,
    /// The variables that each cell of its frame, or slot of its choice point, stands for.
    pub cells: Vec<Vec<Var>>,
}

struct Emitter<'a, 'f> {
    entries: Option<&'f mut Vec<EntryPoint<'a>>>,
    functions: &'f Functions,
    assembly: Assembly,
    blocks: Vec<Block<'a>>,
    state: State,
    /// A choice whose first branch is being emitted, and that has no choice point.
    pending: Option<Pending>,
    /// The code after the goal being emitted.
    later: &'a Body<'a>,
    /// Variables whose registers must stay as they are.
    live: VarSet,
    /// Variables that are mentioned again after their first occurrence.
    needed: VarSet,
    temporaries: RegisterSet,
    out_of_registers: bool,
}

/// Lists the entry points too, if there is a place for them.
pub fn emit<'a>(
    body: &'a Body<'a>,
    parameters: &[Var],
    functions: &Functions,
    entries: Option<&mut Vec<EntryPoint<'a>>>,
) -> Result<Assembly, TooLarge> {
    let mut emitter = Emitter {
        entries,
        functions,
        assembly: Assembly::default(),
        blocks: Vec::new(),
        state: State::new(),
        pending: None,
        later: body,
        live: VarSet::EMPTY,
        needed: VarSet::EMPTY,
        temporaries: RegisterSet::EMPTY,
        out_of_registers: false,
    };
    for (register, parameter) in (1..).zip(parameters) {
        emitter.assign(*parameter, register);
    }
    emitter.push(Instruction::Header { code: 0 });
    emitter.push(Instruction::LANDING);
    emitter.body(body);
    let mut next = 0;
    while next < emitter.blocks.len() {
        emitter.block(next);
        next += 1;
    }
    if emitter.out_of_registers { Err(TooLarge) } else { Ok(emitter.assembly) }
}

impl<'a> Emitter<'a, '_> {
    fn body(&mut self, mut body: &'a Body<'a>) {
        while !self.assembly.is_full() {
            self.assembly.note_clause(body.clause);
            self.focus(body, body.vars);
            body = match body.node {
                Node::Goal(goal, next) => {
                    self.goal(goal, next);
                    next
                }
                Node::Or { level, first, second } => match self.or(level, first, second) {
                    Some(second) => second,
                    None => return,
                },
                Node::Switch { subject, cases, other, unknown } => {
                    return self.switch(subject, cases, other, unknown);
                }
                Node::Ask { question, yes, no, unknown } => {
                    return self.ask(question, yes, no, unknown);
                }
                Node::Call(call, continuation) => return self.call(call, continuation, body),
                Node::Jump(auxiliary) => return self.jump(auxiliary),
                Node::Proceed => {
                    self.settle_choice();
                    return self.push(Instruction::Proceed);
                }
                Node::Fail => return self.fail(),
            };
        }
    }

    /// Starts on a goal that mentions `own` and is followed by `later`.
    fn focus(&mut self, later: &'a Body<'a>, own: VarSet) {
        self.later = later;
        self.live = later.vars | own;
        self.needed = later.vars;
        self.temporaries = RegisterSet::EMPTY;
    }

    fn push(&mut self, instruction: Instruction) {
        self.assembly.push(instruction);
    }

    /// Accounts for cells about to be pushed.
    fn reserve(&mut self, cells: usize) {
        self.state.pushed += cells;
        if self.state.pushed > HEAP_MARGIN {
            self.push(Instruction::Reserve { cells });
            self.state.pushed = 0;
        }
        self.note_pushed();
    }

    fn constant(&mut self, target: Register, constant: Cell) {
        self.push(Instruction::PutConstant { target: crate::Out(target), constant });
    }
}
