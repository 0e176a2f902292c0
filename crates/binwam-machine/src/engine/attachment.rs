//! State that built-ins keep with an engine, and that refers to its choice points: the tables that
//! it is filling. It goes when the engine finishes, is stopped or is reclaimed.

use std::any::{Any, TypeId};

use binwam_term::Cell;

use super::Level;
use crate::{Call, Step};

pub trait Attachment: Any + Send {
    /// Passes every cell that it holds to the symbol collector, which may rewrite them.
    fn visit_cells(&mut self, visit: &mut dyn FnMut(&mut [Cell]));

    /// An exception has been caught, and the choice points above `level` are gone.
    fn unwound(&mut self, level: usize);

    /// Whether any choice point refers to it. An engine can be copied only if none does.
    fn is_in_use(&self) -> bool;
}

impl Call<'_> {
    /// Lends out the running engine's attachment, which `make` supplies on first use. All callers
    /// use one type. `work` must not park, nor switch engines.
    #[inline(always)]
    pub fn with_attachment<T: Attachment, R>(
        &mut self,
        make: fn(&Call) -> T,
        work: impl FnOnce(&mut Self, &mut T) -> R,
    ) -> R {
        let found = self.core.engine.extras().attachment.take();
        let attachment = found.unwrap_or_else(|| {
            self.core.engine.extras().attachment_type = Some(TypeId::of::<T>());
            Box::new(make(self))
        });
        let own_type = self.core.engine.extras().attachment_type;
        assert!(own_type == Some(TypeId::of::<T>()), "attachments have one type");
        // Giving it back on drop lets the result go straight to the caller, without a copy.
        struct Loan<'c, 'm>(&'c mut Call<'m>, *mut dyn Attachment);
        impl Drop for Loan<'_, '_> {
            #[inline(always)]
            fn drop(&mut self) {
                // SAFETY: it came from a box, and the loan of it has ended.
                self.0.core.engine.extras().attachment = Some(unsafe { Box::from_raw(self.1) });
            }
        }
        let loan = Loan(self, Box::into_raw(attachment));
        // SAFETY: it has this type, and nothing else reaches it until the loan ends.
        work(loan.0, unsafe { &mut *loan.1.cast::<T>() })
    }

    /// The height of the choice stack, which names the newest choice point.
    #[inline]
    pub fn level(&self) -> usize {
        self.core.engine.level().0
    }

    /// Whether the choice point at a level still exists, and has this alternative.
    #[inline]
    pub fn has_choice(&mut self, level: usize, step: &'static Step) -> bool {
        self.core.engine.has_choice(Level(level & !7), step)
    }

    /// The bytes of heap that are newer than the choice point at a level.
    pub fn heap_bytes_since(&mut self, level: usize) -> usize {
        let older = self.core.engine.choice(Level(level & !7)).heap_top.bytes();
        self.cells.used_bytes().saturating_sub(older)
    }
}
