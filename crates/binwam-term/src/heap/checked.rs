//! A heap as built-ins, the reader and hosts have it.
//!
//! Invariant: every term that comes in is first admitted, and no method leaves the heap ill formed.
//! A term of some other heap therefore gives a panic or a wrong answer, but reads no foreign memory.

use std::cmp::Ordering;
use std::ops::{ControlFlow, Deref};

use super::{Attributes, RawHeap};
use crate::{Address, Cell, Cells, Compound, Symbols, atoms};

/// Its cells and its trail are out of reach:
///
/// ```compile_fail,E0609
/// binwam_term::Heap::new().cells.truncate(0);
/// ```
/// ```compile_fail,E0599
/// binwam_term::Heap::new().undo_to(0);
/// ```
///
/// It has no size, so that it cannot be exchanged for another under the registers that refer to it:
///
/// ```compile_fail,E0277
/// use binwam_term::Heap;
/// std::mem::swap(&mut *Heap::new(), &mut *Heap::new());
/// ```
#[repr(transparent)]
pub struct Heap([RawHeap]);

impl Deref for Heap {
    type Target = Cells;

    #[inline(always)]
    fn deref(&self) -> &Cells {
        self.raw()
    }
}

#[inline(always)]
fn admit(term: Cell, top: Address) -> Cell {
    /// The low bits of a head, and of a reference that is not aligned.
    const REFUSED: u32 = 1 << 0b111 | 1 << 0b100;
    let low = term.bits() as u32 & 7;
    if if low == 0 { term.bits() >= top.bytes() as u64 } else { REFUSED >> low & 1 == 1 } {
        refuse()
    }
    term
}

#[cold]
#[inline(never)]
fn refuse() -> ! {
    panic!("a cell is no term of this heap")
}

impl Heap {
    pub fn new() -> Box<Heap> {
        // SAFETY: only this type's methods reach the raw heap, and the type is a slice of those.
        unsafe { Box::from_raw(Box::<[_]>::into_raw(Box::new([RawHeap::new()])) as *mut Heap) }
    }

    #[inline(always)]
    pub(super) fn of(raw: &RawHeap) -> &Heap {
        // SAFETY: the type is a transparent wrapper of the slice.
        unsafe { &*(std::ptr::from_ref(std::slice::from_ref(raw)) as *const Heap) }
    }

    #[inline(always)]
    pub(super) fn of_mut(raw: &mut RawHeap) -> &mut Heap {
        // SAFETY: as above.
        unsafe { &mut *(std::ptr::from_mut(std::slice::from_mut(raw)) as *mut Heap) }
    }

    #[inline(always)]
    fn raw(&self) -> &RawHeap {
        // SAFETY: the slice has one element.
        unsafe { &*self.0.as_ptr() }
    }

    #[inline(always)]
    pub(crate) fn raw_mut(&mut self) -> &mut RawHeap {
        // SAFETY: as above.
        unsafe { &mut *self.0.as_mut_ptr() }
    }

    /// Gives a term back, and panics if it refers outside this heap or is a head.
    #[inline(always)]
    pub fn admit(&self, term: Cell) -> Cell {
        admit(term, self.top())
    }

    /// H: where the next cell goes.
    #[inline(always)]
    pub fn top(&self) -> Address {
        self.raw().top()
    }

    /// The bytes that the cells and the trail have room for.
    pub fn capacities(&self) -> [usize; 2] {
        [self.raw().cells.capacity_bytes(), self.raw().trail.capacity_bytes()]
    }

    // Reading.

    /// As [`Cells::resolve`], with one check in the place of one for each reference.
    #[inline(always)]
    pub fn resolve(&self, term: Cell) -> (Cell, Cell) {
        if term.is_reference() { self.raw().resolve(self.admit(term)) } else { (term, term) }
    }

    /// As [`Cells::follow`].
    #[inline(always)]
    pub fn follow(&self, term: Cell) -> Cell {
        self.resolve(term).0
    }

    /// As [`Cells::is_var`].
    #[inline(always)]
    pub fn is_var(&self, term: Cell) -> bool {
        let content = self.resolve(term).1;
        content.is_reference() || content == Cell::ATTRIBUTED
    }

    /// The first element and the rest of a dereferenced list cell, as [`Heap::resolve`] gives them.
    #[inline(always)]
    pub fn split_list(&self, list: Cell) -> [(Cell, Cell); 2] {
        debug_assert!(self.at(list.address()) == atoms::LIST);
        [
            self.resolve(Cell::reference(list.address() + 1)),
            self.resolve(Cell::reference(list.address() + 2)),
        ]
    }

    /// Whether an attributed variable has been bound, and its hooks have yet to run.
    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        !self.raw().woken.is_empty()
    }

    // Building.

    #[inline]
    pub fn new_var(&mut self) -> Cell {
        self.raw_mut().new_var()
    }

    /// Builds `name(args...)`.
    #[inline(always)]
    pub fn structure(&mut self, name: Cell, args: &[Cell]) -> Cell {
        let (top, head) = (self.top(), name.functor(args.len()));
        self.raw_mut().cells.extend_with(args.len() + 1, |position| {
            if position == 0 { head } else { admit(args[position - 1], top) }
        });
        Cell::reference(top)
    }

    /// Builds a structure, given its functor.
    #[inline(always)]
    pub fn headed(&mut self, functor: Cell, args: &[Cell]) -> Cell {
        assert!(functor.is_functor() && functor.functor_arity() == args.len());
        self.structure(functor.name(), args)
    }

    /// Builds a structure whose arguments are fresh variables.
    #[inline]
    pub fn skeleton(&mut self, functor: Cell) -> Cell {
        assert!(functor.is_functor());
        self.raw_mut().skeleton(functor)
    }

    /// Builds a list of N items in 2N+1 cells.
    pub fn list(&mut self, items: &[Cell], tail: Cell) -> Cell {
        self.list_from(items.iter().copied(), tail)
    }

    #[inline]
    pub fn list_from(&mut self, items: impl IntoIterator<Item = Cell>, tail: Cell) -> Cell {
        let (top, tail) = (self.top(), self.admit(tail));
        self.raw_mut().list_from(items.into_iter().map(|item| admit(item, top)), tail)
    }

    /// Builds a list of `length` fresh variables.
    pub fn var_list(&mut self, length: usize, tail: Cell) -> Cell {
        let tail = self.admit(tail);
        self.raw_mut().var_list(length, tail)
    }

    /// Builds a list of `first`, if any, and a structure's arguments.
    #[inline]
    pub fn argument_list(&mut self, first: Option<Cell>, compound: Compound) -> Cell {
        self.admit(compound.term());
        let first = first.map(|first| self.admit(first));
        self.raw_mut().argument_list(first, compound)
    }

    /// Builds the structure that a short, proper list of an atom and at least one argument stands for.
    #[inline]
    pub fn structure_of_list(&mut self, list: Cell) -> Option<Cell> {
        let list = self.admit(list);
        self.raw_mut().structure_of_list(list)
    }

    // Binding.

    /// Binds a variable, dereferenced. One that has attributes loses them, and is not woken.
    #[inline(always)]
    pub fn bind(&mut self, variable: Cell, value: Cell) {
        assert!(variable.is_reference());
        let content = self.at(self.admit(variable).address());
        assert!(content == variable || content == Cell::ATTRIBUTED);
        let value = self.follow(self.admit(value));
        self.raw_mut().assign(variable.address(), value);
    }

    /// Binds an argument of a [`Heap::skeleton`]; the position counts from 0.
    #[inline(always)]
    pub fn fill(&mut self, skeleton: Cell, position: usize, value: Cell) {
        self.bind(Cell::reference(skeleton.address() + 1 + position), value);
    }

    /// Binds a plain variable, dereferenced, to a new [`Heap::skeleton`], which overlaps it if it can.
    #[inline(always)]
    pub fn expand(&mut self, variable: Cell, functor: Cell) -> Cell {
        assert!(functor.is_functor() && variable.is_reference());
        let (address, raw) = (self.admit(variable).address(), self.raw_mut());
        assert!(raw.at(address) == variable);
        if address + 1 == raw.top() && address >= raw.boundary {
            raw.cells.truncate(address.index());
        } else {
            raw.assign(address, Cell::reference(raw.top()));
        }
        raw.skeleton(functor)
    }

    /// Gives a variable these attributes, in place of any it has.
    pub fn set_attributes(&mut self, variable: Cell, attributes: Cell) {
        let (variable, attributes) = (self.admit(variable), self.follow(self.admit(attributes)));
        self.raw_mut().set_attributes(variable, attributes);
    }

    /// Runs `attempt`, then undoes its bindings and drops what it built.
    pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Heap) -> T) -> T {
        self.raw_mut().tentatively(|raw| attempt(raw.checked()))
    }

    /// The variables that `attempt` binds if it succeeds, the last first, each with its value. It must
    /// build nothing. Leaves no binding.
    pub fn bindings_of(
        &mut self,
        attempt: impl FnOnce(&mut Heap) -> bool,
    ) -> Option<Vec<[Cell; 2]>> {
        self.raw_mut().tentatively(|raw| {
            let start = raw.trail.len();
            attempt(raw.checked()).then(|| {
                let made = raw.trail[start..].iter().rev();
                made.map(|entry| [Cell::reference(entry.address), raw.at(entry.address)]).collect()
            })
        })
    }

    // Walking.

    /// Calls `visit` on each distinct variable, depth first and from left to right, with a flag
    /// for attributed ones. It goes on into their attributes if `into_attributes` is set.
    #[inline]
    pub fn each_variable(
        &mut self,
        term: Cell,
        into_attributes: bool,
        visit: impl FnMut(Cell, bool) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let term = self.admit(term);
        self.raw_mut().each_variable(term, into_attributes, visit)
    }

    /// As [`Heap::copy_sharing`] for a structure or variable, with some distinct, dereferenced
    /// variables kept as if they were ground.
    pub fn copy_keeping(&mut self, term: Cell, kept: &[Cell], attributes: Attributes) -> Cell {
        assert!(kept.iter().all(|&own| self.is_var(own) && self.follow(own) == own));
        let term = self.admit(term);
        self.raw_mut().copy_keeping(term, kept, attributes)
    }

    /// `compare/3`
    #[inline(always)]
    pub fn compare(&mut self, symbols: &Symbols, left: Cell, right: Cell) -> Ordering {
        let (left, right) = (self.admit(left), self.admit(right));
        self.raw_mut().compare(symbols, left, right)
    }
}

/// Defines methods that admit their terms, and then call those of the raw heap. Other arguments follow
/// a semicolon.
macro_rules! admitting {
    ($($(#[$doc:meta])* fn $name:ident($($term:ident),+ $(; $other:ident: $kind:ty)?) -> $result:ty;)*) => {
        impl Heap {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(&mut self, $($term: Cell),+ $(, $other: $kind)?) -> $result {
                $(self.admit($term);)+
                self.raw_mut().$name($($term),+ $(, $other)?)
            }
        )*}
    };
}

admitting! {
    /// Unifies two terms. After a failure some bindings may remain, for backtracking to undo.
    fn unify(left, right) -> bool;
    /// [`Heap::unify`] out of line, with a short way for a result that goes to a fresh variable.
    fn unify_apart(left, right) -> bool;
    /// Unifies two terms unless that would make a new cycle.
    fn unify_with_occurs_check(left, right) -> bool;
    /// Whether two terms would unify, hooks aside. Leaves no binding.
    fn can_unify(left, right) -> bool;
    /// `==/2`
    fn identical(left, right) -> bool;
    /// `=@=/2`. The attributes of corresponding variables must be variants too.
    fn is_variant(left, right) -> bool;
    /// A copy that shares nothing with the original.
    fn duplicate(term; attributes: Attributes) -> Cell;
    /// As [`Heap::duplicate`], but the copy refers to the ground structures of the original.
    fn copy_sharing(term; attributes: Attributes) -> Cell;
    /// `term_variables/2`
    fn variables(term) -> Vec<Cell>;
    fn is_ground(term) -> bool;
    fn is_cyclic(term) -> bool;
    /// Whether a dereferenced variable occurs in a term.
    fn occurs(variable, term) -> bool;
    /// Makes an attributed variable plain, without waking it.
    fn remove_attributes(variable) -> ();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn foreign_term() -> Cell {
        let mut other = Heap::new();
        other.var_list(100, atoms::NIL);
        other.new_var()
    }

    #[test]
    #[should_panic = "no term of this heap"]
    fn a_term_of_another_heap_is_not_followed() {
        Heap::new().follow(foreign_term());
    }

    #[test]
    #[should_panic = "no term of this heap"]
    fn a_term_of_another_heap_is_not_stored() {
        Heap::new().structure(atoms::MINUS, &[foreign_term()]);
    }

    #[test]
    #[should_panic = "no term of this heap"]
    fn a_head_is_no_argument() {
        Heap::new().list(&[atoms::LIST], atoms::NIL);
    }

    #[test]
    #[should_panic = "no term of this heap"]
    fn a_term_that_has_been_dropped_is_not_unified() {
        let mut heap = Heap::new();
        let dropped = heap.tentatively(Heap::new_var);
        heap.unify(dropped, atoms::NIL);
    }
}
