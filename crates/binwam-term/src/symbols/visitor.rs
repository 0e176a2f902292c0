//! The symbol collector's way into the objects that hold terms.

use crate::{Cell, StoredTerm};

/// Marks or rewrites the symbols of the terms that it is shown. Only the collector has one:
///
/// ```compile_fail,E0133
/// binwam_term::Visitor::new(&mut |_| {});
/// ```
pub struct Visitor<'v>(&'v mut dyn FnMut(&mut [Cell]));

impl<'v> Visitor<'v> {
    /// # Safety
    /// `visit` may only replace a symbol by another of its kind. Before an [`Object`](crate::Object)
    /// that is an engine is given the visitor, the world must be stopped.
    pub unsafe fn new(visit: &'v mut dyn FnMut(&mut [Cell])) -> Visitor<'v> {
        Visitor(visit)
    }

    #[inline]
    pub fn cells(&mut self, cells: &mut [Cell]) {
        (self.0)(cells);
    }

    #[inline]
    pub fn term(&mut self, term: &mut StoredTerm) {
        self.cells(term.cells_mut());
    }
}
