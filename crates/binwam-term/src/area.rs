//! A growable stack of plain words whose layout is fixed, so that the emulator and machine code
//! can work on it directly. Heaps, trails and choice stacks are areas.
//!
//! Invariant: the first `used` bytes are initialized, and `used <= capacity`.

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

/// The size from which an area asks for huge pages. Filling and walking a large heap otherwise
/// spends a third of its time on page faults and translations.
const HUGE_BYTES: usize = 2 * HUGE_PAGE_BYTES;
const HUGE_PAGE_BYTES: usize = 2 << 20;

/// For memory that the caller has just allocated. Does nothing if that is small.
#[inline]
pub fn prefer_huge_pages(start: *mut u8, bytes: usize) {
    if bytes >= HUGE_BYTES {
        advise_huge_pages(start, bytes);
    }
}

#[cold]
#[allow(unused_variables)]
fn advise_huge_pages(start: *mut u8, bytes: usize) {
    #[cfg(target_os = "linux")]
    // SAFETY: the advice changes no contents. It covers whole pages, so that the allocator's
    // mapping stays in one piece and can still be moved without copying.
    unsafe {
        let skew = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        libc::madvise(start.wrapping_sub(skew).cast(), bytes + skew, libc::MADV_HUGEPAGE);
    }
}

#[repr(C)]
pub struct Area<T: Copy> {
    base: NonNull<T>,
    used: usize,
    capacity: usize,
}

impl<T: Copy> Area<T> {
    const ITEM: usize = size_of::<T>();
    pub const BASE_OFFSET: usize = std::mem::offset_of!(Self, base);
    pub const USED_OFFSET: usize = std::mem::offset_of!(Self, used);
    pub const CAPACITY_OFFSET: usize = std::mem::offset_of!(Self, capacity);

    #[inline]
    pub const fn new() -> Self {
        Area { base: NonNull::dangling(), used: 0, capacity: 0 }
    }

    #[inline]
    pub fn with_capacity(items: usize) -> Self {
        let mut area = Area::new();
        area.set_capacity(items);
        area
    }

    /// An area with these items, and room for so many more.
    pub fn copy_of(items: &[T], room: usize) -> Self {
        let mut area = Area::with_capacity(items.len() + room);
        area.refill(items);
        area
    }

    /// Replaces all its items.
    pub fn refill(&mut self, items: &[T]) {
        self.truncate(0);
        self.extend_with(items.len(), |position| items[position]);
    }

    #[inline(always)]
    pub fn base(&self) -> *mut T {
        self.base.as_ptr()
    }

    #[inline(always)]
    pub fn used_bytes(&self) -> usize {
        self.used
    }

    #[inline(always)]
    pub fn capacity_bytes(&self) -> usize {
        self.capacity
    }

    /// # Safety
    /// That many bytes must be within the capacity and initialized.
    #[inline(always)]
    pub unsafe fn set_used_bytes(&mut self, used: usize) {
        debug_assert!(used <= self.capacity && used.is_multiple_of(Self::ITEM));
        self.used = used;
    }

    #[inline(always)]
    pub fn truncate(&mut self, items: usize) {
        self.used = self.used.min(items * Self::ITEM);
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.used == self.capacity {
            self.grow(1);
        }
        // SAFETY: there is room for one more item.
        unsafe { self.base.byte_add(self.used).write(item) };
        self.used += Self::ITEM;
    }

    /// Appends `count` items, each made from its position among them.
    #[inline(always)]
    pub fn extend_with(&mut self, count: usize, mut item: impl FnMut(usize) -> T) {
        self.reserve(count);
        // SAFETY: `used` is within the allocation.
        let end = unsafe { self.base.byte_add(self.used) };
        for position in 0..count {
            // SAFETY: there is room for `count` more items.
            unsafe { end.add(position).write(item(position)) };
        }
        self.used += count * Self::ITEM;
    }

    /// Appends items two by two, with the top in a register.
    #[inline(always)]
    pub fn extend_pairs(&mut self, pairs: impl Iterator<Item = [T; 2]>) {
        self.reserve(2 * pairs.size_hint().0 + 1);
        let (mut base, mut used, mut capacity) = (self.base, self.used, self.capacity);
        for pair in pairs {
            if used + 2 * Self::ITEM > capacity {
                self.used = used;
                self.grow(2);
                (base, capacity) = (self.base, self.capacity);
            }
            // SAFETY: there is room for two more items.
            unsafe { base.byte_add(used).cast().write(pair) };
            used += 2 * Self::ITEM;
        }
        self.used = used;
    }

    #[inline(always)]
    pub fn reserve(&mut self, items: usize) {
        if items > (self.capacity - self.used) / Self::ITEM {
            self.grow(items);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, items: usize) {
        let needed = self.len().saturating_add(items);
        if !self.try_set_capacity(needed.max(self.len() + self.len() / 2).max(8)) {
            self.set_capacity(needed);
        }
    }

    /// Grows or shrinks to room for `items`, but never below what is in use.
    pub fn set_capacity(&mut self, items: usize) {
        if !self.try_set_capacity(items) {
            alloc::handle_alloc_error(Layout::array::<T>(items).unwrap_or(Layout::new::<T>()));
        }
    }

    /// As [`Area::set_capacity`], but reports whether the system had the memory.
    #[must_use]
    pub fn try_set_capacity(&mut self, items: usize) -> bool {
        let Ok(layout) = Layout::array::<T>(items.max(self.len())) else { return false };
        if layout.size() == self.capacity {
            return true;
        }
        // SAFETY: a capacity above zero was allocated with `self.layout()`, and no request is for
        // zero bytes.
        let base = unsafe {
            if layout.size() == 0 {
                alloc::dealloc(self.base().cast(), self.layout());
                NonNull::<T>::dangling().as_ptr().cast()
            } else if self.capacity == 0 {
                alloc::alloc(layout)
            } else {
                alloc::realloc(self.base().cast(), self.layout(), layout.size())
            }
        };
        let Some(base) = NonNull::new(base.cast()) else { return false };
        (self.base, self.capacity) = (base, layout.size());
        prefer_huge_pages(self.base().cast(), self.capacity);
        true
    }

    fn layout(&self) -> Layout {
        // SAFETY: this size and alignment were a valid layout when the area was allocated.
        unsafe { Layout::from_size_align_unchecked(self.capacity, align_of::<T>()) }
    }
}

impl Area<crate::Cell> {
    /// Lets the system take back the whole huge pages among these cells, which may then read as 0.
    #[allow(unused_variables)]
    pub fn discard(&mut self, cells: std::ops::Range<usize>) {
        const PAGE: usize = HUGE_PAGE_BYTES;
        let range = self[cells].as_mut_ptr_range();
        let (start, end) = (
            range.start.map_addr(|start| start.next_multiple_of(PAGE)),
            range.end.addr() / PAGE * PAGE,
        );
        #[cfg(target_os = "linux")]
        if start.addr() < end {
            // SAFETY: the pages lie within the area, and any bits make a cell.
            unsafe { libc::madvise(start.cast(), end - start.addr(), libc::MADV_DONTNEED) };
        }
    }
}

impl<T: Copy> Default for Area<T> {
    fn default() -> Self {
        Area::new()
    }
}

impl<T: Copy> Deref for Area<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the module's invariant.
        unsafe { std::slice::from_raw_parts(self.base(), self.used / Self::ITEM) }
    }
}

impl<T: Copy> DerefMut for Area<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the module's invariant.
        unsafe { std::slice::from_raw_parts_mut(self.base(), self.used / Self::ITEM) }
    }
}

impl<T: Copy> Drop for Area<T> {
    fn drop(&mut self) {
        if self.capacity != 0 {
            // SAFETY: the area was allocated with this layout.
            unsafe { alloc::dealloc(self.base().cast(), self.layout()) };
        }
    }
}
