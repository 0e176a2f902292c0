//! Gathering the answers of `findall/3` in the running engine's bags, within its limits.

use binwam_compiler::HEAP_MARGIN;
use binwam_term::{Cell, atoms};

use crate::Error;
use crate::carrier::Carrier;
use crate::engine::Engine;
use crate::limits::BLAMELESS_BYTES;

impl Carrier {
    /// Adds a `findall/3` answer.
    #[inline]
    pub fn add_to_bag(&mut self, answer: Cell) -> Result<(), Error> {
        let Engine { extras: Some(extras), heap, .. } = &mut *self.task.engine else {
            return Ok(());
        };
        let before = extras.bags.cells.used_bytes();
        extras.bags.add(heap, answer);
        let after = extras.bags.cells.used_bytes();
        if before / BLAMELESS_BYTES == after / BLAMELESS_BYTES {
            Ok(())
        } else {
            self.bags_grew(before, after)
        }
    }

    #[cold]
    fn bags_grew(&mut self, before: usize, after: usize) -> Result<(), Error> {
        if after > self.stack_limit() {
            return Err(Error::Resource("stack"));
        }
        if let Engine { extras: Some(extras), heap, .. } = &mut *self.task.engine {
            extras.bags.borrow_from(heap);
            if before < BLAMELESS_BYTES {
                extras.bags.make_way_for(heap);
            }
        }
        self.after_moving_heap();
        self.task.engine.account(&self.runtime.statistics);
        // Closing the bag may copy it.
        self.allow_bytes(after)
    }

    #[inline]
    pub fn close_bag(&mut self) -> Cell {
        let Engine { extras: Some(extras), heap, .. } = &mut *self.task.engine else {
            return atoms::NIL;
        };
        let list = extras.bags.close(heap);
        self.after_moving_heap();
        list
    }

    /// The heap has other memory, which may end below its limit.
    #[inline]
    fn after_moving_heap(&mut self) {
        self.task.engine.keep_margin();
        let end = self.task.engine.heap.cells.capacity_bytes() - HEAP_MARGIN * 8;
        if self.task.engine.limit > end {
            self.task.engine.limit = end;
            self.ask_attention();
        }
    }
}
