//! Destructive assignment: to arguments, and to global variables, which are arguments of one
//! structure that each engine has.

use binwam_term::{Address, Cell, Compound, View, atoms};

use super::Engine;

impl Engine {
    /// Keeps everything now on the heap from being reclaimed by backtracking.
    fn freeze(&mut self) {
        let top = self.heap.top();
        (self.frozen, self.line, self.heap.boundary) = (top, top, top);
    }

    /// Overwrites a cell in a way that backtracking does not undo.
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
    /// structure's head, so the outer structure first moves to the top.
    fn assignable(&mut self, mut compound: Compound, position: usize) -> Address {
        if self.heap.is_overlapped(compound, position) {
            let twin = self.heap.twin(compound);
            self.write_for_good(compound.address, twin.term());
            compound = twin;
        }
        compound.address + 1 + position
    }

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

    pub fn global(&self, number: usize) -> Option<Cell> {
        let table = self.global_table().filter(|table| number < table.arity())?;
        let View::Compound(slot) = self.heap.view(self.heap.arg(table, number)) else {
            return None;
        };
        Some(self.heap.follow(self.heap.arg(slot, 0))).filter(|&value| value != atoms::UNSET)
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
        if self.global_table().is_none_or(|table| number >= table.arity()) {
            let mut slots: Vec<Cell> =
                self.global_table().map_or(Vec::new(), |table| self.heap.args(table).collect());
            slots.resize((number + 1).next_power_of_two(), atoms::NIL);
            self.set_global_table(slots);
        }
        if let Some(table) = self.global_table()
            && let View::Compound(slot) = self.heap.view(self.heap.arg(table, number))
        {
            self.set_argument(slot, 0, value, backtrackable);
        }
    }
}
