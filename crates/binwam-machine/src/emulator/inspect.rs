//! Indexing, type tests, comparison by standard order, `functor/3` and `arg/3`.
//!
//! A test whose answer might change once pending hooks have run takes the slow path, which runs them.

use binwam_compiler::{In, Label, Out, Relation, Table, Type};
use binwam_term::{Cell, atoms};

use super::{Emulator, Next};

/// Whether what a term resolves to makes it a variable.
#[inline(always)]
pub(super) fn is_variable(content: Cell) -> bool {
    content.is_reference() || content == Cell::ATTRIBUTED
}

impl Emulator {
    #[inline(always)]
    fn mismatch(&mut self, content: Cell, other: Label, unknown: Label) -> Next {
        self.fail(if is_variable(content) { unknown } else { other })
    }

    #[inline(always)]
    pub(super) fn switch_constant(
        &mut self,
        source: In,
        constant: Cell,
        other: Label,
        unknown: Label,
    ) -> Next {
        match self.resolve(self.get(source)).1 {
            content if content == constant => self.next(),
            content => self.mismatch(content, other, unknown),
        }
    }

    #[inline(always)]
    pub(super) fn switch_structure(
        &mut self,
        source: In,
        functor: Cell,
        other: Label,
        unknown: Label,
    ) -> Next {
        match self.resolve(self.get(source)) {
            (term, content) if content == functor => self.put(Out(source.0), term),
            (_, content) => self.mismatch(content, other, unknown),
        }
    }

    #[inline(always)]
    pub(super) fn switch_pair(
        &mut self,
        source: In,
        targets: [Out; 2],
        functor: Cell,
        other: Label,
        unknown: Label,
    ) -> Next {
        let term = self.get(source);
        if term.is_reference() && self.load(term.address()) == functor {
            return self.load_pair(term.address(), targets);
        }
        match self.resolve(term) {
            (term, content) if content == functor => self.load_pair(term.address(), targets),
            (_, content) => self.mismatch(content, other, unknown),
        }
    }

    #[inline(always)]
    pub(super) fn switch_table(
        &mut self,
        source: In,
        table: Table,
        bits: u8,
        unknown: Label,
    ) -> Next {
        let (term, content) = self.resolve(self.get(source));
        if is_variable(content) {
            return self.fail(unknown);
        }
        self.set(Out(source.0), term);
        let mut slot = Table::home(content.bits(), bits);
        loop {
            // SAFETY: the table has 2^bits slots.
            let case = unsafe { *table.0.add(slot) };
            match case.key {
                key if key == content.bits() => return self.jump(case.label),
                0 => return self.next(),
                _ => slot = (slot + 1) & ((1 << bits) - 1),
            }
        }
    }

    #[inline(always)]
    pub(super) fn switch_type(
        &mut self,
        source: In,
        test: Type,
        other: Label,
        unknown: Label,
    ) -> Next {
        match self.resolve(self.get(source)).1 {
            content if is_variable(content) => self.fail(unknown),
            content => self.require(test.admits(content), other),
        }
    }

    #[inline(always)]
    pub(super) fn may_unify(&mut self, left: In, right: In, fail: Label) -> Next {
        let (a, b) = (self.resolve(self.get(left)).1, self.resolve(self.get(right)).1);
        self.require(a == b || is_variable(a) || is_variable(b), fail)
    }

    #[inline(always)]
    pub(super) fn test_type(&mut self, source: In, test: Type, fail: Label) -> Next {
        match self.resolve(self.get(source)).1 {
            content if is_variable(content) => {
                self.unless_woken(|emulator| emulator.require(test == Type::Var, fail))
            }
            content => self.require(test.admits(content), fail),
        }
    }

    #[inline(always)]
    pub(super) fn test_identical(
        &mut self,
        left: In,
        right: Cell,
        relation: Relation,
        fail: Label,
    ) -> Next {
        let (a, b) = (self.resolve(self.get(left)), self.resolve(right));
        if a.0 != b.0 && (a.1 == b.1 || !self.engine().heap.woken.is_empty()) {
            return self.slow();
        }
        self.require((a.0 == b.0) == (relation == Relation::EQUAL), fail)
    }

    #[inline(always)]
    pub(super) fn test_order(
        &mut self,
        left: In,
        right: In,
        relation: Relation,
        fail: Label,
    ) -> Next {
        match (
            self.resolve(self.get(left)).0.as_small(),
            self.resolve(self.get(right)).0.as_small(),
        ) {
            (Some(a), Some(b)) => self.require(relation.holds(a.cmp(&b)), fail),
            _ => self.slow(),
        }
    }

    #[inline(always)]
    pub(super) fn functor_of(&mut self, term: In, name: Out, arity: Out) -> Next {
        let (first, second) = match self.resolve(self.get(term)) {
            (_, functor) if functor.is_functor() && functor.arity() > 0 => {
                (functor.name(), functor.arity())
            }
            (atomic, _) if !atomic.is_reference() => (atomic, 0),
            _ => return self.slow(),
        };
        self.set(name, first);
        self.put(arity, Cell::count(second))
    }

    #[inline(always)]
    pub(super) fn new_term(&mut self, target: Out, name: In, arity: In) -> Next {
        let name = self.resolve(self.get(name)).0;
        match self.resolve(self.get(arity)).0.as_small() {
            _ if name == atoms::LIST_ALIAS => self.slow(),
            Some(arity @ 1..1024) if name.is_atom() && self.has_room(arity as usize + 1) => {
                self.set(target, self.here());
                self.push(name.functor(arity as usize));
                for _ in 0..arity {
                    self.push_singly(self.here());
                }
                self.next()
            }
            _ => self.slow(),
        }
    }

    #[inline(always)]
    pub(super) fn argument(&mut self, target: Out, position: In, term: In, fail: Label) -> Next {
        let (term, functor) = self.resolve(self.get(term));
        match self.resolve(self.get(position)).0.as_small() {
            Some(position @ 0..) if functor.is_functor() => match position as usize {
                position if position.wrapping_sub(1) < functor.arity() => {
                    self.put(target, self.load_term(term.address() + position))
                }
                _ => self.fail(fail),
            },
            _ => self.slow(),
        }
    }
}
