//! A stack for the length of one walk. It starts in the caller's frame, and moves to the allocator
//! only when that is full, so a walk over a small term allocates nothing.

use std::mem::MaybeUninit;

pub(super) type Room<T> = [MaybeUninit<T>; 32];

#[inline(always)]
pub(super) const fn room<T: Copy>() -> Room<T> {
    [MaybeUninit::uninit(); _]
}

pub(super) struct Stack<'r, T: Copy> {
    /// The room, or what `spilled` owns. The first `len` are initialized.
    items: *mut [MaybeUninit<T>],
    len: usize,
    spilled: Vec<T>,
    _room: std::marker::PhantomData<&'r mut Room<T>>,
}

impl<'r, T: Copy> Stack<'r, T> {
    #[inline(always)]
    pub fn new(room: &'r mut Room<T>) -> Self {
        Stack { items: room, len: 0, spilled: Vec::new(), _room: std::marker::PhantomData }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len == self.items.len() {
            self.spilled = larger(std::mem::take(&mut self.spilled), self.items);
            self.items = std::ptr::slice_from_raw_parts_mut(
                self.spilled.as_mut_ptr().cast(),
                self.spilled.capacity(),
            );
        }
        // SAFETY: there is room for one more.
        unsafe { self.items.cast::<T>().add(self.len).write(item) };
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: it has been pushed.
        Some(unsafe { self.items.cast::<T>().add(self.len).read() })
    }
}

/// A vector that starts with a full stack's items, and has room for as many again.
#[cold]
fn larger<T: Copy>(mut spilled: Vec<T>, full: *mut [MaybeUninit<T>]) -> Vec<T> {
    // SAFETY: all the items are initialized, and they are the vector's if it has any capacity.
    unsafe {
        if spilled.capacity() == 0 {
            spilled.extend_from_slice(&*(full as *const [T]));
        } else {
            spilled.set_len(full.len());
        }
    }
    spilled.reserve(full.len());
    spilled
}
