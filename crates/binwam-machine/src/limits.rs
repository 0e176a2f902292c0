//! The limits on one engine's memory and on the runtime's, and when they are looked at.
//!
//! Running code checks neither. They are checked when a heap fills, when another area grows, and
//! before a built-in allocates much.

use binwam_compiler::HEAP_MARGIN;
use binwam_term::PinnedTerm;

use crate::Error;
use crate::carrier::Carrier;

/// An engine smaller than this is never blamed for the runtime's memory.
pub(crate) const BLAMELESS_BYTES: usize = 1 << 20;

impl Carrier {
    /// The bytes that the running engine may hold.
    pub fn stack_limit(&self) -> usize {
        self.task
            .engine
            .extras
            .as_ref()
            .and_then(|extras| extras.stack_limit)
            .unwrap_or(self.settings.stack_limit)
    }

    /// Limits are checked when a heap fills, which other collections may keep it from ever doing. So
    /// after one of those, a limit that has been passed stops the next safepoint.
    pub fn mind_limits(&mut self) {
        let used = self.task.engine.used_bytes();
        if used > self.stack_limit() || used > BLAMELESS_BYTES && self.allow_bytes(0).is_err() {
            self.task.engine.limit = 0;
            self.ask_attention();
        }
    }

    /// A choice stack, trail or bag has been given more memory; the next safepoint checks the limits.
    #[cold]
    pub fn area_grew(&mut self) {
        if self.task.engine.used_bytes() - self.task.engine.heap.cells.used_bytes()
            > self.settings.minor_threshold.min(self.stack_limit() / 4)
        {
            self.task.engine.limit = 0;
            self.ask_attention();
        }
    }

    pub fn allow_bytes(&self, bytes: usize) -> Result<(), Error> {
        if self.runtime.memory_used().saturating_add(bytes) > self.settings.memory_limit
            || !self.task.budget_allows(bytes)
        {
            Err(Error::Resource("memory"))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<(), Error> {
        let bytes = cells.saturating_mul(8);
        if bytes < BLAMELESS_BYTES / 16 {
            return Ok(());
        }
        // The heap may be mostly garbage, so only what is sure to be live counts.
        if bytes > self.stack_limit() {
            return Err(Error::Resource("stack"));
        }
        self.allow_bytes(bytes)?;
        let area = &mut self.task.engine.heap.cells;
        let needed = area.len() + cells + HEAP_MARGIN;
        if needed * 8 <= area.capacity_bytes() || area.try_set_capacity(needed) {
            Ok(())
        } else {
            Err(Error::Resource("memory"))
        }
    }

    /// After the running engine has grown: raises an error if it has taken the runtime past its limit.
    pub fn check_growth(&mut self, doomed: &mut Vec<PinnedTerm>) -> Result<(), Error> {
        let limit = self.settings.memory_limit;
        if self.task.engine.used_bytes() <= BLAMELESS_BYTES || self.runtime.memory_used() <= limit {
            return Ok(());
        }
        // Much of it may be garbage. Going on is only worth it with some room to spare.
        self.collect_symbols(doomed);
        self.allow_bytes(limit / 16)
    }
}
