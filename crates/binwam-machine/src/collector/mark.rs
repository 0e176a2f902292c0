//! Marking, from the registers down through the choice points.
//!
//! When a choice point's turn comes, everything that forward execution can reach has been marked. A
//! cell that was bound since and is still unmarked will only be seen again unbound, so it is reset
//! at once (early reset). The trail loses those entries, and any that no backtracking needs.
//! References are shortened past dead bindings that are never undone.

use binwam_term::{Address, Cell, TrailEntry, atoms};
use hashbrown::HashSet;

use super::{Workspace, prefetch};
use crate::engine::{Engine, Level, is_former_head};

/// Stands in the trail for an entry that is to go.
pub(super) const DROPPED: Address = Address::BEYOND;

impl Workspace {
    #[inline(always)]
    pub(super) fn position(&self, address: Address) -> usize {
        address.index() - self.floor.index()
    }

    #[inline(always)]
    pub(super) fn is_young(&self, cell: Cell) -> bool {
        cell.is_reference() && cell.address() >= self.floor
    }

    pub(super) fn mark(&mut self, engine: &mut Engine, registers: &mut [Cell], note_inner: bool) {
        let cells = self.position(engine.heap.top());
        self.marked.reset(cells);
        self.trailed.reset(cells);
        self.inner.reset(if note_inner { cells } else { 0 });
        self.prune_trail(engine);
        if note_inner {
            self.mark_all::<true>(engine, registers)
        } else {
            self.mark_all::<false>(engine, registers)
        }
    }

    /// Lists the choice points to look at, notes the old cells that the trail knows of, and drops
    /// the entries that backtracking does not need: those for cells that it reclaims, and all but
    /// the first for one cell between two choice points.
    fn prune_trail(&mut self, engine: &mut Engine) {
        self.choices.clear();
        self.remembered.clear();
        let mut assigned = None;
        let (mut level, mut end) = (engine.level(), engine.heap.trail.len());
        loop {
            let choice = *engine.choice(level);
            let (start, boundary) =
                (choice.trail_top / size_of::<TrailEntry>(), choice.heap_top.max(engine.frozen));
            for entry in &mut engine.heap.trail[start.max(self.trail_floor)..end] {
                let (address, is_binding) =
                    (entry.address, entry.old == Cell::reference(entry.address));
                if address < self.floor {
                    self.remembered.push(address);
                }
                if address >= boundary
                    || !is_binding
                        && !assigned.get_or_insert_with(HashSet::new).insert((level.0, address))
                {
                    entry.address = DROPPED;
                } else if address >= self.floor {
                    self.trailed.set(address.index() - self.floor.index());
                }
            }
            if level == Level::BASE || choice.heap_top <= self.floor && start <= self.trail_floor {
                self.choices.push(level);
                return;
            }
            self.choices.push(level);
            (level, end) = (choice.previous, start.max(self.trail_floor));
        }
    }

    fn mark_all<const INNER: bool>(&mut self, engine: &mut Engine, registers: &mut [Cell]) {
        let cells: *mut [Cell] = &raw mut *engine.heap.cells;
        // SAFETY: nothing else below touches the heap's cells, and they do not move.
        let cells = unsafe { &mut *cells };
        for root in registers.iter_mut().chain(&mut engine.saved).chain([&mut engine.globals]) {
            self.mark_root::<INNER>(cells, root);
        }
        for position in 0..self.remembered.len() {
            let address = self.remembered[position];
            self.queue(address, cells[address.index()]);
            self.drain::<INNER>(cells);
        }
        // A cleanup handler may run with the bindings of now, so none of them may be reset.
        let mut handler = engine.cleanup_level;
        while handler >= self.choices[self.choices.len() - 1] {
            engine
                .saved_cells(handler)
                .iter_mut()
                .for_each(|root| self.mark_root::<INNER>(cells, root));
            handler = engine.previous_handler(handler);
        }

        let mut end = engine.heap.trail.len();
        for position in 0..self.choices.len() {
            let level = self.choices[position];
            let start =
                (engine.choice(level).trail_top / size_of::<TrailEntry>()).max(self.trail_floor);
            let segment = &mut engine.heap.trail[start..end];
            for entry in segment.iter_mut().rev().filter(|entry| entry.address != DROPPED) {
                if entry.address >= self.floor && !self.marked.get(self.position(entry.address)) {
                    cells[entry.address.index()] = entry.old;
                    entry.address = DROPPED;
                }
            }
            for entry in segment.iter_mut().filter(|entry| entry.address != DROPPED) {
                if !entry.old.is_head() {
                    self.mark_root::<INNER>(cells, &mut entry.old);
                } else if entry.address >= self.floor {
                    self.mark_arguments::<INNER>(cells, entry.address, entry.old.arity());
                    self.drain::<INNER>(cells);
                }
            }
            engine
                .saved_cells(level)
                .iter_mut()
                .for_each(|root| self.mark_root::<INNER>(cells, root));
            end = start;
        }
        self.shorten_chains(cells);
    }

    #[inline(always)]
    fn mark_root<const INNER: bool>(&mut self, cells: &mut [Cell], root: &mut Cell) {
        if self.is_young(*root) {
            self.mark_through::<INNER>(cells, root);
            self.drain::<INNER>(cells);
        }
    }

    /// Marks what a reference to a young cell leads to, and not the bindings on the way.
    #[inline(always)]
    fn mark_through<const INNER: bool>(&mut self, cells: &[Cell], place: *mut Cell) {
        // SAFETY: it is a root or a cell of the heap, and neither moves during marking.
        let reference = unsafe { *place };
        let target = self.past_bindings(cells, reference, |_| true);
        if target != reference {
            self.chains.push((place, reference));
        }
        if self.is_young(target) {
            self.mark_cell::<INNER>(cells, target.address());
        }
    }

    /// Follows a reference to a young cell past bindings that are never undone, while `passes` holds.
    #[inline(always)]
    fn past_bindings(
        &self,
        cells: &[Cell],
        mut reference: Cell,
        passes: impl Fn(Address) -> bool,
    ) -> Cell {
        loop {
            let next = cells[reference.address().index()];
            if next.is_head()
                || next == reference
                || self.trailed.get(self.position(reference.address()))
                || !passes(reference.address())
            {
                return reference;
            }
            if !self.is_young(next) {
                return next;
            }
            reference = next;
        }
    }

    /// Leads references past the cells that have turned out dead. One that is live may be an argument
    /// that `setarg/3` will replace, and who refers to it must see that, collection or none.
    fn shorten_chains(&mut self, cells: &[Cell]) {
        let mut chains = std::mem::take(&mut self.chains);
        let passes =
            |address| !self.marked.get(self.position(address)) || is_former_head(cells, address);
        for (_, reference) in &mut chains {
            *reference = self.past_bindings(cells, *reference, passes);
        }
        // SAFETY: as in `mark_through`; and `cells` is not read again.
        chains.drain(..).for_each(|(place, shortened)| unsafe { *place = shortened });
        self.chains = chains;
    }

    /// Marks a cell, and if it is a head, its arguments and whatever overlaps them.
    #[inline(always)]
    fn mark_cell<const INNER: bool>(&mut self, cells: &[Cell], address: Address) {
        if self.marked.set(self.position(address)) {
            match cells[address.index()] {
                head if head.is_head() => {
                    self.mark_arguments::<INNER>(cells, address, head.arity())
                }
                cell => self.queue(address, cell),
            }
        }
    }

    /// Queues a cell that has just been marked, if it refers to another young one.
    #[inline(always)]
    fn queue(&mut self, address: Address, cell: Cell) {
        if self.is_young(cell) && cell.address() != address {
            self.stack.push(address);
        }
    }

    #[inline(always)]
    fn mark_arguments<const INNER: bool>(
        &mut self,
        cells: &[Cell],
        mut address: Address,
        mut left: usize,
    ) {
        while left > 0 {
            let position = self.position(address) + 1;
            if INNER {
                self.inner.set_run(position, left);
            }
            // An argument that was marked before is queued again, which happens to it only once.
            let last_is_new = self.marked.set_run(position, left);
            let (&last, others) =
                cells[address.index() + 1..][..left].split_last().expect("there is one");
            for (offset, &cell) in (1..).zip(others) {
                self.queue(address + offset, cell);
            }
            (address, left) = (address + left, 0);
            if last.is_head() && last_is_new {
                left = last.arity()
                    + if last == atoms::LIST { self.plain_run(cells, address) } else { 0 };
            } else {
                self.queue(address, last);
            }
        }
    }

    /// How many cells lie in the unmarked list cells that overlap this one, as far as the elements
    /// before them are atomic. A text is then marked in one go.
    #[inline(always)]
    fn plain_run(&self, cells: &[Cell], list: Address) -> usize {
        let mut tail = list + 2;
        while cells[tail.index()] == atoms::LIST
            && !cells[tail.index() - 1].is_reference()
            && !self.marked.get(self.position(tail))
        {
            tail = tail + 2;
        }
        tail.index() - list.index() - 2
    }

    /// Follows the queued references. Each waits its turn in a short ring, while the processor
    /// fetches what it refers to.
    fn drain<const INNER: bool>(&mut self, cells: &mut [Cell]) {
        let mut ring = [Address::default(); 16];
        let (mut taken, mut put) = (0, 0);
        loop {
            while put - taken < ring.len()
                && let Some(address) = self.stack.pop()
            {
                prefetch(cells, cells[address.index()]);
                ring[put % ring.len()] = address;
                put += 1;
            }
            if taken == put {
                return;
            }
            let mut address = ring[taken % ring.len()];
            taken += 1;
            loop {
                let place = &raw mut cells[address.index()];
                self.mark_through::<INNER>(cells, place);
                // A lone chain, such as a continuation, has nothing to wait behind.
                match self.stack[..] {
                    [only] if taken == put => address = only,
                    _ => break,
                }
                self.stack.clear();
            }
        }
    }

    /// Closes the gaps that dropped entries leave in the trail.
    pub(super) fn compact_trail(&self, engine: &mut Engine) {
        let (mut read, mut kept) = (self.trail_floor, self.trail_floor);
        for level in self.choices.iter().rev().map(Some).chain([None]) {
            let end = level.map_or(engine.heap.trail.len(), |&level| {
                engine.choice(level).trail_top / size_of::<TrailEntry>()
            });
            if end < read {
                continue;
            }
            for position in read..end {
                let entry = engine.heap.trail[position];
                engine.heap.trail[kept] = entry;
                kept += usize::from(entry.address != DROPPED);
            }
            read = end;
            if let Some(&level) = level {
                engine.choice(level).trail_top = kept * size_of::<TrailEntry>();
            }
        }
        engine.heap.trail.truncate(kept);
    }
}
