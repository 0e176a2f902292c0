//! A heap as the machine has it: all fields open, and no term checked before it is followed.

use std::ops::Deref;

use super::{Heap, Overwritten};
use crate::{Address, Area, Cell, Cells, Compound, atoms};

/// A cell to put back on backtracking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct TrailEntry {
    pub address: Address,
    pub old: Cell,
}

/// An attributed variable that was bound, and whose hooks have yet to run.
#[derive(Clone, Copy)]
pub struct Woken {
    /// Where the binding was trailed. If that entry is gone, the binding was undone.
    trail_position: usize,
    pub variable: Address,
}

/// Its methods trust their callers, so only `unsafe` code can come by one:
///
/// ```compile_fail,E0133
/// binwam_term::RawHeap::new();
/// ```
#[repr(C)]
#[non_exhaustive]
pub struct RawHeap {
    pub cells: Area<Cell>,
    pub trail: Area<TrailEntry>,
    /// HB: bindings of cells below it are trailed.
    pub boundary: Address,
    /// Trail entries below this many bytes have been there since the last collection.
    pub trail_line: usize,
    pub woken: Area<Woken>,
    /// Set once a comparison has shown the order of two variables; collections must then keep it.
    pub order_seen: bool,
}

impl Deref for RawHeap {
    type Target = Cells;

    #[inline(always)]
    fn deref(&self) -> &Cells {
        Cells::new(&self.cells)
    }
}

impl RawHeap {
    /// # Safety
    /// Whoever gets at it must keep the invariants of the module `heap`, and give its methods only
    /// its own terms.
    #[inline]
    pub const unsafe fn new() -> RawHeap {
        RawHeap {
            cells: Area::new(),
            trail: Area::new(),
            boundary: Address::of_index(0),
            trail_line: 0,
            woken: Area::new(),
            order_seen: false,
        }
    }

    /// The same heap, for code that is not trusted.
    #[inline(always)]
    pub fn checked(&mut self) -> &mut Heap {
        Heap::of_mut(self)
    }

    #[inline(always)]
    pub fn as_checked(&self) -> &Heap {
        Heap::of(self)
    }

    /// A twin, with room for so many more cells.
    pub fn copy_with_room(&self, cells: usize) -> RawHeap {
        RawHeap {
            cells: Area::copy_of(&self.cells, cells),
            trail: Area::copy_of(&self.trail, 0),
            woken: Area::copy_of(&self.woken, 0),
            ..*self
        }
    }

    /// As [`Cells::resolve`], relying on the invariant that a heap's references stay within it.
    #[inline(always)]
    pub fn resolve(&self, term: Cell) -> (Cell, Cell) {
        term.resolve_with(|address| {
            debug_assert!(address < self.top());
            // SAFETY: every term that is in use refers below the top.
            unsafe { *self.cells.base().byte_add(address.bytes()) }
        })
    }

    /// As [`Cells::follow`].
    #[inline(always)]
    pub fn follow(&self, term: Cell) -> Cell {
        self.resolve(term).0
    }

    /// The first element and the rest of a dereferenced list cell, as [`RawHeap::resolve`] gives them.
    #[inline(always)]
    pub fn split_list(&self, list: Cell) -> [(Cell, Cell); 2] {
        debug_assert!(self.at(list.address()) == atoms::LIST);
        [
            self.resolve(Cell::reference(list.address() + 1)),
            self.resolve(Cell::reference(list.address() + 2)),
        ]
    }

    /// As [`Cells::is_var`].
    #[inline(always)]
    pub fn is_var(&self, term: Cell) -> bool {
        let content = self.resolve(term).1;
        content.is_reference() || content == Cell::ATTRIBUTED
    }

    /// H: where the next cell goes.
    #[inline(always)]
    pub fn top(&self) -> Address {
        Address::at_byte(self.cells.used_bytes())
    }

    #[inline]
    pub fn new_var(&mut self) -> Cell {
        let variable = Cell::reference(self.top());
        self.cells.push(variable);
        variable
    }

    /// Builds `name(args...)`.
    #[inline(always)]
    pub fn structure(&mut self, name: Cell, args: &[Cell]) -> Cell {
        self.headed(name.functor(args.len()), args)
    }

    /// Builds a structure of any kind, given its head.
    #[inline(always)]
    pub fn headed(&mut self, head: Cell, args: &[Cell]) -> Cell {
        debug_assert!(head.is_head() && head.arity() == args.len());
        let address = self.top();
        self.cells.extend_with(args.len() + 1, |position| {
            if position == 0 { head } else { args[position - 1] }
        });
        Cell::reference(address)
    }

    /// Builds a structure whose arguments are fresh variables.
    #[inline]
    pub fn skeleton(&mut self, functor: Cell) -> Cell {
        let address = self.top();
        self.cells.push(functor);
        self.cells.extend_with(functor.arity(), |position| Cell::reference(address + 1 + position));
        Cell::reference(address)
    }

    /// Builds a list of N items in 2N+1 cells.
    pub fn list(&mut self, items: &[Cell], tail: Cell) -> Cell {
        self.list_from(items.iter().copied(), tail)
    }

    #[inline]
    pub fn list_from(&mut self, items: impl IntoIterator<Item = Cell>, tail: Cell) -> Cell {
        let start = self.top();
        self.cells.extend_pairs(items.into_iter().map(|item| [atoms::LIST, item]));
        if self.top() == start {
            return tail;
        }
        self.cells.push(tail);
        Cell::reference(start)
    }

    /// Builds a list of `first`, if any, and a structure's arguments.
    #[inline]
    pub fn argument_list(&mut self, first: Option<Cell>, compound: Compound) -> Cell {
        let start = self.top();
        let push = |cells: &mut Area<Cell>, item| {
            cells.extend_with(2, |position| [atoms::LIST, item][position])
        };
        first.into_iter().for_each(|first| push(&mut self.cells, first));
        for position in 0..compound.arity() {
            let argument = self.term_at(compound.address + 1 + position);
            push(&mut self.cells, argument);
        }
        self.cells.push(atoms::NIL);
        self.follow(Cell::reference(start))
    }

    /// Builds the structure that a short, proper list of an atom and at least one argument stands for.
    #[inline]
    pub fn structure_of_list(&mut self, list: Cell) -> Option<Cell> {
        const SHORT: usize = 64;
        let (list, content) = self.resolve(list);
        let [(name, _), mut rest] = (content == atoms::LIST).then(|| self.split_list(list))?;
        let (start, mut arity) = (self.top(), 0);
        self.cells.push(name);
        while rest.1 == atoms::LIST && arity < SHORT {
            let [(argument, _), tail] = self.split_list(rest.0);
            self.cells.push(argument);
            (rest, arity) = (tail, arity + 1);
        }
        if rest.1 != atoms::NIL || arity == 0 || !name.is_atom() {
            self.cells.truncate(start.index());
            return None;
        }
        self.set(start, name.functor(arity));
        Some(Cell::reference(start))
    }

    /// Builds a list of `length` fresh variables.
    pub fn var_list(&mut self, length: usize, tail: Cell) -> Cell {
        let start = self.top();
        self.list_from((0..length).map(|position| Cell::reference(start + 2 * position + 1)), tail)
    }

    /// Appends cells that refer only to each other and used to start at `origin`.
    #[inline]
    pub fn paste(&mut self, cells: &[Cell], origin: Address) -> Address {
        let start = self.top();
        let shift = (start.bytes() as u64).wrapping_sub(origin.bytes() as u64);
        self.cells.extend_with(cells.len(), |position| {
            // Most terms are too short to repay a vectorized loop, which a volatile read prevents.
            // SAFETY: it is a reference.
            let cell = unsafe { std::ptr::read_volatile(&cells[position]) };
            Cell::of_bits(cell.bits().wrapping_add(if cell.is_reference() { shift } else { 0 }))
        });
        start
    }

    /// Overwrites a cell for good.
    #[inline(always)]
    pub fn set(&mut self, address: Address, cell: Cell) {
        self.cells[address.index()] = cell;
    }

    /// Overwrites a cell until backtracking. This binds a plain variable.
    #[inline(always)]
    pub fn assign(&mut self, address: Address, cell: Cell) {
        let old = std::mem::replace(&mut self.cells[address.index()], cell);
        if address < self.boundary {
            self.trail.push(TrailEntry { address, old });
        }
    }

    /// Undoes the trail down to a length in bytes.
    #[inline(always)]
    pub fn undo_to(&mut self, trail_top: usize) {
        let mut used = self.trail.used_bytes();
        if used <= trail_top {
            return;
        }
        assert!(trail_top.is_multiple_of(size_of::<TrailEntry>()));
        while used > trail_top {
            used -= size_of::<TrailEntry>();
            // SAFETY: `used` is within the trail, and a trailed address is below the heap's top,
            // which only comes down after the entry has been undone.
            unsafe {
                let entry = self.trail.base().byte_add(used).read();
                debug_assert!(entry.address.bytes() < self.cells.capacity_bytes());
                self.cells.base().byte_add(entry.address.bytes()).write(entry.old);
            }
        }
        // SAFETY: the trail got shorter.
        unsafe { self.trail.set_used_bytes(used) };
        self.trail_line = self.trail_line.min(used);
    }

    /// Runs `attempt`, then undoes its bindings and drops what it built.
    pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut RawHeap) -> T) -> T {
        let (top, boundary) = (self.top(), self.boundary);
        let trail_top = self.trail.used_bytes();
        self.boundary = top;
        let result = attempt(self);
        self.undo_to(trail_top);
        self.boundary = boundary;
        self.cells.truncate(top.index());
        self.drop_undone_wakes();
        result
    }

    /// Gives a variable these attributes, in place of any it has.
    pub fn set_attributes(&mut self, variable: Cell, attributes: Cell) {
        let (variable, content) = self.resolve(variable);
        if content == Cell::ATTRIBUTED {
            self.assign(variable.address() + 1, attributes);
        } else {
            assert!(variable.is_reference() && content == variable);
            let attributed = self.headed(Cell::ATTRIBUTED, &[attributes, Cell::ZERO]);
            self.assign(variable.address(), attributed);
        }
    }

    /// Makes an attributed variable plain, without waking it.
    pub fn remove_attributes(&mut self, variable: Cell) {
        let (variable, content) = self.resolve(variable);
        if content == Cell::ATTRIBUTED {
            let plain = self.new_var();
            self.assign(variable.address(), plain);
        }
    }

    /// Binds an attributed variable and queues its hooks.
    #[cold]
    pub fn bind_attributed(&mut self, variable: Address, value: Cell) {
        self.drop_undone_wakes();
        self.woken.push(Woken { trail_position: self.trail.len(), variable });
        self.trail.push(TrailEntry { address: variable, old: Cell::ATTRIBUTED });
        self.set(variable, value);
    }

    /// Forgets woken variables whose binding was undone, which spares backtracking from doing so.
    #[inline]
    pub fn drop_undone_wakes(&mut self) {
        while let Some(&Woken { trail_position, variable }) = self.woken.last()
            && self.trail.get(trail_position)
                != Some(&TrailEntry { address: variable, old: Cell::ATTRIBUTED })
        {
            self.woken.truncate(self.woken.len() - 1);
        }
    }

    /// Whether argument `position` holds the head of an overlapped structure, which others may
    /// refer to and so must not be overwritten.
    #[inline]
    pub fn is_overlapped(&self, compound: Compound, position: usize) -> bool {
        self.at(compound.address + 1 + position).is_head()
    }

    /// Builds, at the top, a twin of a structure whose arguments refer to the original's cells.
    pub fn twin(&mut self, compound: Compound) -> Compound {
        let address = self.top();
        self.cells.push(compound.functor);
        self.cells.extend_with(compound.arity(), |position| {
            Cell::reference(compound.address + 1 + position)
        });
        Compound { address, ..compound }
    }

    /// Bytes of memory that the heap and its trail hold.
    pub fn bytes(&self) -> usize {
        self.cells.capacity_bytes() + self.trail.capacity_bytes()
    }

    #[inline(always)]
    pub(super) fn overwrite(&mut self, log: &mut Overwritten, address: Address, cell: Cell) {
        log.push((address, std::mem::replace(&mut self.cells[address.index()], cell)));
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, log: &mut Overwritten) {
        while let Some((address, cell)) = log.pop() {
            self.set(address, cell);
        }
    }
}
