//! Moving the marked cells down in address order. A cell's new address is its rank among them.
//! Segments, overlapping and the order of variables all stay as they are.

use binwam_term::{Address, Cell};

use super::Workspace;
use crate::engine::Engine;

impl Workspace {
    /// Where a young address goes; for an unmarked one, where the next marked cell does.
    #[inline(always)]
    fn destination(&self, address: Address) -> Address {
        let position = self.position(address);
        let below = self.marked.words()[position / 64] & !(u64::MAX << (position % 64));
        self.floor + self.ranks[position / 64] + below.count_ones() as usize
    }

    #[inline(always)]
    fn relocated(&self, cell: Cell) -> Cell {
        if self.is_young(cell) { Cell::reference(self.destination(cell.address())) } else { cell }
    }

    pub(super) fn slide(&mut self, engine: &mut Engine, registers: &mut [Cell]) {
        #[cfg(target_arch = "x86_64")]
        if std::arch::is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "popcnt")]
            fn with_popcnt(workspace: &mut Workspace, engine: &mut Engine, registers: &mut [Cell]) {
                workspace.slide_cells(engine, registers);
            }
            // SAFETY: the processor has the feature.
            return unsafe { with_popcnt(self, engine, registers) };
        }
        self.slide_cells(engine, registers);
    }

    #[inline(always)]
    fn slide_cells(&mut self, engine: &mut Engine, registers: &mut [Cell]) {
        let mut rank = 0;
        self.ranks.clear();
        for word in self.marked.words() {
            self.ranks.push(rank);
            rank += word.count_ones() as usize;
        }
        self.compact_trail(engine);
        self.remembered.sort_unstable();
        self.remembered.dedup();

        for root in registers.iter_mut().chain(&mut engine.saved).chain([&mut engine.globals]) {
            *root = self.relocated(*root);
        }
        for &level in &self.choices {
            for root in engine.saved_cells(level) {
                *root = self.relocated(*root);
            }
            let top = &mut engine.choice(level).heap_top;
            *top = self.relocated(Cell::reference(*top)).address();
        }
        engine.frozen = self.relocated(Cell::reference(engine.frozen)).address();
        for entry in &mut engine.heap.trail[self.trail_floor..] {
            entry.address = self.relocated(Cell::reference(entry.address)).address();
            entry.old = self.relocated(entry.old);
        }

        let cells = &mut *engine.heap.cells;
        for address in &self.remembered {
            cells[address.index()] = self.relocated(cells[address.index()]);
        }
        let mut top = self.floor.index();
        for (number, &(mut word)) in self.marked.words().iter().enumerate() {
            let first = self.floor.index() + number * 64;
            if word == u64::MAX {
                let block =
                    std::cell::Cell::from_mut(&mut cells[top..first + 64]).as_slice_of_cells();
                for (to, from) in block[..64].iter().zip(&block[first - top..]) {
                    to.set(self.relocated(from.get()));
                }
                top += 64;
                continue;
            }
            while word != 0 {
                cells[top] = self.relocated(cells[first + word.trailing_zeros() as usize]);
                top += 1;
                word &= word - 1;
            }
        }
        engine.heap.cells.truncate(top);
    }
}
