//! Building terms, and unification. A plain variable is bound here; an attributed one looks like
//! a structure that does not match, and takes the slow path from there.

use binwam_compiler::{HEAP_MARGIN, In, Ins, Label, Literal, Out, Outs};
use binwam_term::{Address, Cell, TrailEntry};

use super::{Emulator, Next};

/// How a term meets a functor.
enum Mode {
    /// It is such a structure, at this address.
    Read(Address),
    /// It was a variable, and is now bound to the functor, which has been pushed.
    Write,
    Other(Next),
}

impl Emulator {
    #[inline(always)]
    pub(super) fn put(&mut self, target: Out, cell: Cell) -> Next {
        self.set(target, cell);
        self.next()
    }

    #[inline(always)]
    pub(super) fn move_two(&mut self, targets: [Out; 2], sources: [In; 2]) -> Next {
        let (first, second) = (self.get(sources[0]), self.get(sources[1]));
        self.set(targets[0], first);
        self.put(targets[1], second)
    }

    #[inline(always)]
    pub(super) fn push_cell(&mut self, cell: Cell) -> Next {
        self.push(cell);
        self.next()
    }

    #[inline(always)]
    pub(super) fn put_structure(&mut self, target: Out, head: Cell) -> Next {
        self.set(target, self.here());
        self.push_cell(head)
    }

    #[inline(always)]
    pub(super) fn put_pair(&mut self, target: Out, functor: Cell, first: In, second: In) -> Next {
        let (structure, first, second) = (self.here(), self.get(first), self.get(second));
        self.push(functor);
        self.push(first);
        self.push(second);
        self.put(target, structure)
    }

    #[inline(always)]
    pub(super) fn push_values(&mut self, sources: &Ins) -> Next {
        let start = self.top();
        self.top += 8 * sources
            .0
            .each(|position, register| self.store(start + position, self.get(In(register))));
        self.next()
    }

    #[inline(always)]
    pub(super) fn push_literal(&mut self, count: u16, cells: Literal) -> Next {
        // SAFETY: the code owns that many cells.
        for &cell in unsafe { std::slice::from_raw_parts(cells.0, count.into()) } {
            self.push_singly(if cell.is_reference() {
                Cell::reference(self.above_top(cell.address().bytes()))
            } else {
                cell
            });
        }
        self.next()
    }

    #[inline(always)]
    pub(super) fn has_room(&self, cells: usize) -> bool {
        self.top + (cells + HEAP_MARGIN) * 8 <= self.engine().heap.cells.capacity_bytes()
    }

    #[inline(always)]
    pub(super) fn reserve(&mut self, cells: usize) -> Next {
        if self.has_room(cells) { self.next() } else { self.slow() }
    }

    #[inline(always)]
    pub(super) fn load_arguments(&mut self, source: In, skip: u8, targets: &Outs) -> Next {
        let first = self.get(source).address() + 1 + skip.into();
        targets
            .0
            .each(|position, register| self.set(Out(register), self.load_term(first + position)));
        self.next()
    }

    #[inline(always)]
    pub(super) fn load_pair(&mut self, structure: Address, targets: [Out; 2]) -> Next {
        let (first, second) = (self.load(structure + 1), self.load_term(structure + 2));
        self.set(targets[0], first);
        self.put(targets[1], second)
    }

    /// Binds a plain variable. Tells whether it could: the trail may be full.
    #[inline(always)]
    #[must_use]
    fn bind(&mut self, variable: Cell, value: Cell) -> bool {
        let heap = &mut self.engine().heap;
        if variable.address() < heap.boundary {
            let used = heap.trail.used_bytes();
            if used == heap.trail.capacity_bytes() {
                return false;
            }
            // SAFETY: the trail has room.
            unsafe {
                heap.trail
                    .base()
                    .byte_add(used)
                    .write(TrailEntry { address: variable.address(), old: variable });
                heap.trail.set_used_bytes(used + size_of::<TrailEntry>());
            }
        }
        self.store(variable.address(), value);
        true
    }

    /// Unifies two terms, if that is simple. Otherwise changes nothing.
    #[inline(always)]
    fn unify_simply(&mut self, left: Cell, right: Cell) -> Option<bool> {
        let ((a, a_content), (b, b_content)) = (self.resolve(left), self.resolve(right));
        if a == b {
            Some(true)
        } else if a_content.is_reference() && !(b_content.is_reference() && b.bits() > a.bits()) {
            self.bind(a, b).then_some(true)
        } else if b_content.is_reference() {
            self.bind(b, a).then_some(true)
        } else if a_content == b_content
            || a_content == Cell::ATTRIBUTED
            || b_content == Cell::ATTRIBUTED
        {
            None
        } else {
            Some(false)
        }
    }

    #[inline(always)]
    fn unify_terms(&mut self, left: Cell, right: Cell) -> bool {
        match self.unify_simply(left, right) {
            Some(unified) => unified,
            None => self.outside(|carrier| carrier.unify(left, right)),
        }
    }

    #[inline(always)]
    pub(super) fn unify(&mut self, left: In, right: In, fail: Label) -> Next {
        let unified = self.unify_terms(self.get(left), self.get(right));
        self.require(unified, fail)
    }

    #[inline(always)]
    pub(super) fn get_constant(&mut self, source: In, constant: Cell, fail: Label) -> Next {
        let (term, content) = self.resolve(self.get(source));
        if term == constant || content.is_reference() && self.bind(term, constant) {
            self.next()
        } else if content.is_reference() || content == Cell::ATTRIBUTED {
            self.slow()
        } else {
            self.fail(fail)
        }
    }

    /// If the variable is the heap's top cell and needs no trailing, the structure overlaps it.
    #[inline(always)]
    fn meet(&mut self, source: In, functor: Cell, fail: Label) -> Mode {
        let (term, content) = self.resolve(self.get(source));
        if content == functor {
            return Mode::Read(term.address());
        }
        if content.is_reference() {
            if term.address().bytes() + 8 == self.top
                && term.address() >= self.engine().heap.boundary
            {
                self.store(term.address(), functor);
                return Mode::Write;
            }
            if !self.bind(term, self.here()) {
                return Mode::Other(self.slow());
            }
        } else if content == Cell::ATTRIBUTED {
            std::hint::cold_path();
            let structure = self.here();
            self.outside(|carrier| carrier.bind_attributed(term, structure));
        } else {
            return Mode::Other(self.fail(fail));
        }
        self.push(functor);
        Mode::Write
    }

    #[inline(always)]
    pub(super) fn get_structure(
        &mut self,
        source: In,
        target: Out,
        functor: Cell,
        fail: Label,
        write: Label,
    ) -> Next {
        match self.meet(source, functor, fail) {
            Mode::Read(structure) => self.put(target, Cell::reference(structure)),
            Mode::Write => self.jump(write),
            Mode::Other(next) => next,
        }
    }

    #[inline(always)]
    pub(super) fn get_pair(
        &mut self,
        source: In,
        targets: [Out; 2],
        functor: Cell,
        fail: Label,
        write: Label,
    ) -> Next {
        match self.meet(source, functor, fail) {
            Mode::Read(structure) => self.load_pair(structure, targets),
            Mode::Write => self.jump(write),
            Mode::Other(next) => next,
        }
    }

    #[inline(always)]
    pub(super) fn get_pair_new_new(
        &mut self,
        source: In,
        targets: [Out; 2],
        functor: Cell,
        fail: Label,
    ) -> Next {
        match self.meet(source, functor, fail) {
            Mode::Read(structure) => self.load_pair(structure, targets),
            Mode::Write => {
                self.set(targets[0], self.here());
                self.push(self.here());
                self.put_structure(targets[1], self.here())
            }
            Mode::Other(next) => next,
        }
    }

    #[inline(always)]
    pub(super) fn get_pair_old_new(
        &mut self,
        source: In,
        first: In,
        second: Out,
        functor: Cell,
        fail: Label,
    ) -> Next {
        match self.meet(source, functor, fail) {
            Mode::Read(structure)
                if self.unify_terms(self.load(structure + 1), self.get(first)) =>
            {
                self.put(second, self.load_term(structure + 2))
            }
            Mode::Read(_) => self.fail(fail),
            Mode::Write => {
                self.push(self.get(first));
                self.put_structure(second, self.here())
            }
            Mode::Other(next) => next,
        }
    }

    #[inline(always)]
    pub(super) fn get_pair_old_old(
        &mut self,
        source: In,
        values: [In; 2],
        functor: Cell,
        fail: Label,
    ) -> Next {
        match self.meet(source, functor, fail) {
            Mode::Read(structure) => {
                let unified = self.unify_terms(self.load(structure + 1), self.get(values[0]))
                    && self.unify_terms(self.load_term(structure + 2), self.get(values[1]));
                self.require(unified, fail)
            }
            Mode::Write => {
                self.push(self.get(values[0]));
                self.push_cell(self.get(values[1]))
            }
            Mode::Other(next) => next,
        }
    }
}
