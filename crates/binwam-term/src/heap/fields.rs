//! Assignment to the arguments of records: structures that a built-in makes for its own use, and
//! whose last argument is atomic, so that none of their cells is another structure's head.

use super::Heap;
use crate::{Address, Cell};

impl Heap {
    /// Replaces one small integer by another, until backtracking.
    #[inline(always)]
    pub fn assign_small(&mut self, address: Address, value: Cell) {
        assert!(value.is_small() && self.at(address).is_small());
        self.raw_mut().assign(address, value);
    }

    /// Replaces one small integer by another, for good.
    #[inline(always)]
    pub fn overwrite_small(&mut self, address: Address, value: Cell) {
        assert!(value.is_small() && self.at(address).is_small());
        self.raw_mut().set(address, value);
    }

    /// Replaces an argument, counted from 1 and not the last, until backtracking. The value is atomic
    /// or refers straight to a functor, so no chain of references can close on itself.
    #[inline]
    pub fn assign_field(&mut self, record: Address, position: usize, value: Cell) {
        let head = self.at(record);
        assert!(head.is_functor() && (1..head.functor_arity()).contains(&position));
        assert!(!self.admit(value).is_reference() || self.at(value.address()).is_functor());
        self.raw_mut().assign(record + position, value);
    }
}
