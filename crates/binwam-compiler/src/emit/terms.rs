//! Building terms, and unifying with them in two streams.
//!
//! A term is built top-down in one run of cells: each structure's last argument overlaps it, and
//! the other structures follow, referred to by distance. The read stream of a unification takes the
//! term apart in line; where it meets a variable, a write stream out of line builds what is left.

use std::collections::VecDeque;

use binwam_term::{Address, Cell};

use super::Emitter;
use crate::ir::{Term, Var, VarSet, vars_of};
use crate::{DISCARD, In, Ins, Instruction, Out, Outs, Register, Registers};

/// How deep a read stream goes. Each level has its own write stream, so below this it is cheaper
/// to build the subterm and unify.
const READ_DEPTH: usize = 5;
/// The widest structure that is taken apart in registers.
const READ_ARITY: usize = 64;
/// The shortest run of fixed cells that is copied as a block.
const LITERAL_CELLS: usize = 3;

#[derive(Clone, Copy)]
enum Slot {
    Var(Var),
    /// An atomic cell, a head, or a reference as a distance from this slot.
    Fixed(Cell),
}

/// The cells that follow a structure's functor.
fn layout(args: &[Term]) -> Vec<Slot> {
    let mut slots = Vec::new();
    let mut inner = VecDeque::new();
    let mut args = args;
    loop {
        let mut overlapped = None;
        for (position, arg) in args.iter().enumerate() {
            match *arg {
                Term::Var(variable) => slots.push(Slot::Var(variable)),
                Term::Atomic(cell) => slots.push(Slot::Fixed(cell)),
                Term::Structure(functor, parts) if position + 1 == args.len() => {
                    overlapped = Some((functor, parts))
                }
                Term::Structure(functor, parts) => {
                    inner.push_back((slots.len(), functor, parts));
                    slots.push(Slot::Fixed(functor));
                }
            }
        }
        let next = overlapped.or_else(|| {
            let (slot, functor, parts) = inner.pop_front()?;
            slots[slot] = Slot::Fixed(Cell::reference(Address::of_index(slots.len() - slot)));
            Some((functor, parts))
        });
        let Some((functor, parts)) = next else { return slots };
        slots.push(Slot::Fixed(functor));
        args = parts;
    }
}

/// An upper bound on the cells that building a term, or unifying with it, pushes.
fn size(term: &Term) -> usize {
    match term {
        Term::Structure(_, args) => 1 + args.len() + args.iter().map(size).sum::<usize>(),
        _ => 0,
    }
}

impl<'a> Emitter<'a, '_> {
    /// A register that holds the term until the end of the goal.
    pub(super) fn value(&mut self, term: Term<'a>) -> Register {
        if let Some(register) = self.register_of(term) {
            return register;
        }
        let target = match term {
            Term::Var(variable) if self.needed.contains(variable) => self.allocate(variable),
            _ => self.temporary(),
        };
        self.put(target, term);
        target
    }

    /// Whether `put` reads all its registers before it writes the target.
    pub(super) fn is_put_at_once(&self, term: Term) -> bool {
        match term {
            Term::Structure(_, &[first, second]) => {
                self.register_of(first).is_some() && self.register_of(second).is_some()
            }
            Term::Structure(..) => false,
            _ => true,
        }
    }

    /// Puts a term in a register. A variable that is new, or was just given `target`, is made there.
    pub(super) fn put(&mut self, target: Register, term: Term<'a>) {
        match term {
            Term::Atomic(constant) => self.constant(target, constant),
            Term::Var(variable) => {
                self.reserve(1);
                self.push(Instruction::PushVariable { target: Out(target) });
                self.assign(variable, target);
            }
            Term::Structure(functor, args) => {
                self.reserve(size(&term));
                self.put_structure(target, functor, args);
            }
        }
    }

    fn put_structure(&mut self, target: Register, functor: Cell, args: &'a [Term<'a>]) {
        if let &[first, second] = args
            && let (Some(first), Some(second)) = (self.register_of(first), self.register_of(second))
        {
            return self.push(Instruction::PutPair {
                target: Out(target),
                first: In(first),
                second: In(second),
                functor,
            });
        }
        self.push(Instruction::PutStructure { target: Out(target), functor });
        let taken = self.temporaries.insert(target);
        self.push_arguments(args, VarSet::EMPTY);
        if taken {
            self.release(target);
        }
    }

    /// Pushes a structure's arguments. The variables `unmade` have registers but do not exist yet.
    fn push_arguments(&mut self, args: &[Term], mut unmade: VarSet) {
        let mut fixed = Vec::new();
        for slot in layout(args) {
            let variable = match slot {
                Slot::Var(variable)
                    if self.needed.contains(variable) || self.register(variable).is_some() =>
                {
                    variable
                }
                Slot::Var(_) => {
                    fixed.push(Cell::reference(Address::default()));
                    continue;
                }
                Slot::Fixed(cell) => {
                    fixed.push(cell);
                    continue;
                }
            };
            self.push_fixed(&mut fixed);
            let instruction = match self.register(variable) {
                Some(register) if unmade.remove(variable) => {
                    Instruction::PushVariable { target: Out(register) }
                }
                Some(register) => {
                    Instruction::PushValues { sources: Ins(Registers::new(&[register])) }
                }
                None => Instruction::PushVariable { target: Out(self.allocate(variable)) },
            };
            self.push(instruction);
        }
        self.push_fixed(&mut fixed);
    }

    fn push_fixed(&mut self, cells: &mut Vec<Cell>) {
        if cells.len() >= LITERAL_CELLS {
            return self.assembly.push_literal(std::mem::take(cells));
        }
        for cell in cells.drain(..) {
            self.push(match cell.is_reference() {
                true => Instruction::PushReference { distance: cell.address().bytes() },
                false => Instruction::PushConstant { constant: cell },
            });
        }
    }

    /// Unifies what a register holds with a term.
    pub(super) fn get(&mut self, source: Register, term: Term<'a>) {
        self.reserve(size(&term));
        self.get_at(source, term, 0);
    }

    fn get_at(&mut self, source: Register, term: Term<'a>, depth: usize) {
        let fail = self.fail_label();
        match term {
            Term::Atomic(constant) => {
                self.push(Instruction::GetConstant { source: In(source), fail, constant })
            }
            Term::Var(variable) => match self.register(variable) {
                Some(other) => {
                    self.push(Instruction::Unify { left: In(source), right: In(other), fail })
                }
                None => return self.assign(variable, source),
            },
            Term::Structure(functor, args)
                if depth < READ_DEPTH
                    && args.len() <= READ_ARITY
                    && (depth == 0 || !is_large_and_ground(args)) =>
            {
                if !self.get_simple_pair(source, functor, args) {
                    self.get_structure(source, functor, args, depth);
                }
            }
            Term::Structure(functor, args) => {
                self.temporaries.insert(source);
                let built = self.temporary();
                self.put_structure(built, functor, args);
                self.push(Instruction::Unify { left: In(source), right: In(built), fail });
                self.release(built);
            }
        }
        self.state.may_have_woken = true;
    }

    /// Emits one instruction for both streams, if there is one.
    fn get_simple_pair(&mut self, source: Register, functor: Cell, args: &[Term]) -> bool {
        let &[Term::Var(first), Term::Var(second)] = args else { return false };
        let (source, fail) = (In(source), self.fail_label());
        let instruction = match (self.register(first), self.register(second)) {
            (None, None) if first != second => Instruction::GetPairNewNew {
                source,
                first: Out(self.allocate(first)),
                second: Out(self.allocate(second)),
                fail,
                functor,
            },
            (Some(first), None) => Instruction::GetPairOldNew {
                source,
                first: In(first),
                second: Out(self.allocate(second)),
                fail,
                functor,
            },
            (Some(first), Some(second)) => Instruction::GetPairOldOld {
                source,
                first: In(first),
                second: In(second),
                fail,
                functor,
            },
            _ => return false,
        };
        self.push(instruction);
        true
    }

    fn get_structure(
        &mut self,
        source: Register,
        functor: Cell,
        args: &'a [Term<'a>],
        depth: usize,
    ) {
        let unmet: VarSet = vars_of(args)
            .iter()
            .filter(|&variable| self.state.registers[variable] == DISCARD)
            .collect();
        let (fail, write, done) = (self.fail_label(), self.assembly.label(), self.assembly.label());
        // Arguments that are loaded in several steps must leave the structure's register alone.
        let direct = (args.len() != 2).then(|| self.temporary());
        let mut unread = Vec::new();
        let mut targets = Vec::new();
        for &arg in args {
            targets.push(match self.unmet(arg) {
                Some(variable) => self.allocate(variable),
                None => self.temporary(),
            });
            if self.temporaries.contains(targets[targets.len() - 1]) {
                unread.push((targets[targets.len() - 1], arg));
            }
        }
        let source = In(source);
        match direct {
            None => self.push(Instruction::GetPair {
                source,
                first: Out(targets[0]),
                second: Out(targets[1]),
                fail,
                write,
                functor,
            }),
            Some(direct) => {
                self.push(Instruction::GetStructure {
                    source,
                    target: Out(direct),
                    fail,
                    write,
                    functor,
                });
                self.load_arguments(direct, 0, &targets);
                self.release(direct);
            }
        }
        for (register, arg) in unread {
            self.release(register);
            self.get_at(register, arg, depth + 1);
            self.release(register);
        }
        self.assembly.place(done);

        self.assembly.out_of_line(true);
        self.assembly.place(write);
        self.push_arguments(args, unmet);
        self.push(Instruction::Jump { to: done });
        self.assembly.out_of_line(false);
    }

    /// Loads the arguments that follow the first `skip`. Only the last load may overwrite `source`.
    pub(super) fn load_arguments(&mut self, source: Register, skip: usize, targets: &[Register]) {
        let wanted = |register: &Register| *register != DISCARD;
        let end = targets.iter().rposition(wanted).map_or(0, |last| last + 1);
        let mut start = 0;
        while let Some(unwanted) = targets[start..end].iter().position(wanted) {
            start += unwanted;
            let chunk = &targets[start..end.min(start + Registers::MAX)];
            self.push(Instruction::LoadArguments {
                source: In(source),
                skip: (skip + start) as u8,
                targets: Outs(Registers::new(chunk)),
                to_last: start + chunk.len() == targets.len(),
            });
            start += chunk.len();
        }
    }
}

fn is_large_and_ground(args: &[Term]) -> bool {
    args.iter().map(size).sum::<usize>() > 12 && vars_of(args).is_empty()
}
