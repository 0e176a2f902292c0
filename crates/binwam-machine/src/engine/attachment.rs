//! State that built-ins keep with an engine, and that refers to its choice points: the tables that
//! it is filling. It goes when the engine finishes, is stopped or is reclaimed.

use std::any::Any;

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
    #[inline]
    pub fn with_attachment<T: Attachment, R>(
        &mut self,
        make: fn(&Call) -> T,
        work: impl FnOnce(&mut Self, &mut T) -> R,
    ) -> R {
        let found = self.core.engine.extras().attachment.take();
        let attachment = Some(found.unwrap_or_else(|| Box::new(make(self))));
        // Giving it back on drop lets the result go straight to the caller, without a copy.
        struct Loan<'c, 'm>(&'c mut Call<'m>, Option<Box<dyn Attachment>>);
        impl Drop for Loan<'_, '_> {
            #[inline]
            fn drop(&mut self) {
                self.0.core.engine.extras().attachment = self.1.take();
            }
        }
        let mut loan = Loan(self, attachment);
        let own = loan.1.as_deref_mut().and_then(|own| (own as &mut dyn Any).downcast_mut());
        work(loan.0, own.expect("attachments have one type"))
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
