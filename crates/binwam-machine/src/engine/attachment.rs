//! State that built-ins keep with an engine, and that refers to its choice points: the tables that
//! it is filling. It goes when the engine finishes, is stopped or is reclaimed.

use std::any::{Any, TypeId};

use binwam_term::Visitor;

use super::Level;
use crate::{Call, Step};

pub trait Attachment: Any + Send {
    /// Shows every term that it holds to the symbol collector, which may rewrite them.
    fn visit_cells(&mut self, visitor: &mut Visitor);

    /// An exception has been caught, and the choice points above `level` are gone.
    fn unwound(&mut self, level: usize);

    /// Whether any choice point refers to it. An engine can be copied only if none does.
    fn is_in_use(&self) -> bool;
}

impl Call<'_> {
    /// Lends out the running engine's attachment, which `make` supplies on first use. All callers
    /// use one type. An attachment that `work` makes in the meantime is dropped.
    #[inline(always)]
    pub fn with_attachment<T: Attachment, R>(
        &mut self,
        make: fn(&Call) -> T,
        work: impl FnOnce(&mut Self, &mut T) -> R,
    ) -> R {
        let found = self.carrier.task.engine.extras().attachment.take();
        let attachment = found.unwrap_or_else(|| {
            self.carrier.task.engine.extras().attachment_type = Some(TypeId::of::<T>());
            Box::new(make(self))
        });
        let own_type = self.carrier.task.engine.extras().attachment_type;
        assert!(own_type == Some(TypeId::of::<T>()), "attachments have one type");
        // Giving it back on drop lets the result go straight to the caller, without a copy.
        struct Loan<'c, 'm, T: Attachment>(&'c mut Call<'m>, *mut T);
        impl<T: Attachment> Drop for Loan<'_, '_, T> {
            #[inline(always)]
            fn drop(&mut self) {
                let extras = self.0.carrier.task.engine.extras();
                // SAFETY: it came from a box of this type, and the loan of it has ended.
                extras.attachment = Some(unsafe { Box::from_raw(self.1) });
                extras.attachment_type = Some(TypeId::of::<T>());
            }
        }
        let loan = Loan(self, Box::into_raw(attachment).cast::<T>());
        // SAFETY: it has this type, and nothing else reaches it until the loan ends.
        work(loan.0, unsafe { &mut *loan.1 })
    }

    /// The height of the choice stack, which names the newest choice point.
    #[inline]
    pub fn level(&self) -> usize {
        self.carrier.task.engine.level().0
    }

    /// Whether the choice point at a level still exists, and has this alternative.
    #[inline]
    pub fn has_choice(&mut self, level: usize, step: &'static Step) -> bool {
        self.carrier.task.engine.has_choice(Level(level & !7), step)
    }

    /// The bytes of heap that are newer than the choice point at a level.
    pub fn heap_bytes_since(&mut self, level: usize) -> usize {
        let older = self.carrier.task.engine.choice(Level(level & !7)).heap_top.bytes();
        self.top().bytes().saturating_sub(older)
    }
}
