//! Destructive assignment: to arguments, and to global variables, which are arguments of one
//! structure that each engine has.

use binwam_term::{Address, Cell, Compound, TrailEntry, View, atoms};

use super::{Engine, Level};

/// The second argument of a global variable's slot, once that has been assigned until backtracking.
const MAY_BE_TRAILED: Cell = Cell::small(1);

/// Whether a cell was the head of a structure that has moved, so that others may refer to it.
#[inline(always)]
pub(crate) fn is_former_head(cells: &[Cell], address: Address) -> bool {
    let cell = cells[address.index()];
    let before = cell.is_reference().then(|| cell.address().index().checked_sub(1)).flatten();
    before.is_some_and(|index| cells[index] == atoms::MOVED)
}

impl Engine {
    /// Keeps everything now on the heap from being reclaimed by backtracking.
    fn freeze(&mut self) {
        if self.line > self.frozen {
            self.disarm_remembered();
        }
        let top = self.heap.top();
        (self.frozen, self.line, self.heap.boundary) = (top, top, top);
    }

    /// Some trail entries are there only for a minor collection: backtracking would reclaim their
    /// cells. Those cells are about to outlast it, with the values they have now, so the entries
    /// turn to a cell that nothing uses.
    #[cold]
    fn disarm_remembered(&mut self) {
        let (mut level, mut end) = (self.level(), self.heap.trail.len());
        let (floor, mut unused) = (self.heap.trail_line / size_of::<TrailEntry>(), None);
        while end > floor {
            let choice = *self.choice(level);
            let start = floor.max(choice.trail_top / size_of::<TrailEntry>());
            let reclaimed = choice.heap_top.max(self.frozen);
            for entry in &mut self.heap.trail[start..end] {
                // A variable that is woken needs its entry.
                if entry.address >= reclaimed && entry.old != Cell::ATTRIBUTED {
                    let address = *unused.get_or_insert_with(|| {
                        self.heap.cells.push(atoms::NIL);
                        Address::of_index(self.heap.cells.len() - 1)
                    });
                    *entry = TrailEntry { address, old: atoms::NIL };
                }
            }
            if level == Level::BASE {
                return;
            }
            (level, end) = (choice.previous, start);
        }
    }

    /// Overwrites a cell in a way that backtracking does not undo.
    #[inline(always)]
    fn write_for_good(&mut self, address: Address, cell: Cell) {
        if !cell.is_reference() {
            self.heap.set(address, cell);
        } else if address >= self.choice(self.level()).heap_top.max(self.frozen) {
            // Backtracking reclaims the cell itself; only a minor collection needs to know.
            self.heap.assign(address, cell);
        } else {
            self.freeze();
            self.heap.set(address, cell);
        }
    }

    /// The cell of an argument, ready to be overwritten. An overlapped last argument is another
    /// structure's head, or was, so the outer structure first moves to the top.
    #[inline(always)]
    fn assignable(&mut self, compound: Compound, position: usize) -> Address {
        let own = compound.address + 1 + position;
        let is_a_head =
            self.heap.is_overlapped(compound, position) || is_former_head(&self.heap.cells, own);
        if is_a_head { self.move_to_top(compound) + 1 + position } else { own }
    }

    /// The old head leads to the new one through a cell that follows a mark. A collection that drops
    /// the mark also collects the old head, and so leads all references past it.
    #[cold]
    fn move_to_top(&mut self, compound: Compound) -> Address {
        let twin = self.heap.twin(compound);
        self.heap.cells.push(atoms::MOVED);
        let link = Cell::reference(self.heap.top());
        self.heap.cells.push(twin.term());
        if compound.address < self.line {
            self.freeze();
        }
        self.write_for_good(compound.address, link);
        twin.address
    }

    #[inline]
    pub fn set_argument(
        &mut self,
        compound: Compound,
        position: usize,
        value: Cell,
        backtrackable: bool,
    ) {
        let address = self.assignable(compound, position);
        let value = self.heap.follow(value);
        if backtrackable {
            self.heap.assign(address, value);
        } else {
            self.write_for_good(address, value);
        }
    }

    fn global_table(&self) -> Option<Compound> {
        if let View::Compound(table) = self.heap.view(self.globals) { Some(table) } else { None }
    }

    #[inline(always)]
    fn global_slot(&self, number: usize) -> Option<Compound> {
        let (table, head) = self.heap.resolve(self.globals);
        let is_there = head.is_functor() && number < head.functor_arity();
        let (slot, functor) =
            self.heap.resolve(is_there.then(|| Cell::reference(table.address() + 1 + number))?);
        functor.is_functor().then(|| Compound { functor, address: slot.address() })
    }

    #[inline]
    pub fn global(&self, number: usize) -> Option<Cell> {
        let value = self.heap.follow(Cell::reference(self.global_slot(number)?.address + 1));
        (value != atoms::UNSET).then_some(value)
    }

    /// Makes a slot for each `[]`.
    fn set_global_table(&mut self, mut slots: Vec<Cell>) {
        for slot in slots.iter_mut().filter(|slot| **slot == atoms::NIL) {
            *slot = self.heap.structure(atoms::GLOBALS, &[atoms::UNSET, Cell::ZERO]);
        }
        self.globals = self.heap.structure(atoms::GLOBALS, &slots);
        self.freeze();
    }

    /// Gives a restored engine its slots, under this runtime's numbers. Tells whether they are slots.
    pub fn restore_globals(&mut self, numbered: &[(usize, Cell)]) -> bool {
        let Some(last) = numbered.iter().map(|&(number, _)| number).max() else { return true };
        let mut slots = vec![atoms::NIL; (last + 1).next_power_of_two()];
        numbered.iter().for_each(|&(number, slot)| slots[number] = slot);
        let is_slot =
            |&(_, slot): &(usize, Cell)| self.heap.matching::<2>(slot, atoms::GLOBALS).is_some();
        let are_slots = numbered.iter().all(is_slot);
        self.set_global_table(slots);
        are_slots
    }

    /// Each variable has a slot structure of its own, so that the table can be replaced by a
    /// larger one while the trail still refers to the slots.
    pub fn set_global(&mut self, number: usize, value: Cell, backtrackable: bool) {
        if self.global_slot(number).is_none() {
            std::hint::cold_path();
            let mut slots: Vec<Cell> =
                self.global_table().map_or(Vec::new(), |table| self.heap.args(table).collect());
            slots.resize(slots.len().max((number + 1).next_power_of_two()), atoms::NIL);
            self.set_global_table(slots);
        }
        let Some(slot) = self.global_slot(number) else { return };
        if backtrackable {
            self.heap.set(slot.address + 2, MAY_BE_TRAILED);
        } else if self.heap.at(slot.address + 2) == MAY_BE_TRAILED {
            return self.replace_slot(number, value);
        }
        self.set_argument(slot, 0, value, backtrackable);
    }

    /// Leaves the old slot to the trail, so that backtracking cannot bring an earlier value back.
    #[cold]
    fn replace_slot(&mut self, number: usize, value: Cell) {
        let slot = self.heap.structure(atoms::GLOBALS, &[self.heap.follow(value), Cell::ZERO]);
        if let Some(table) = self.global_table() {
            self.set_argument(table, number, slot, false);
        }
    }
}
