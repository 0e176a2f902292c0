//! The symbol table's storage: segments of doubling size, so that an entry stays put while the
//! table grows and can be read without a lock.

use std::alloc::{self, Layout};
use std::cell::UnsafeCell;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32};

use parking_lot::Mutex;

use super::Content;
use prefixes::FIRST_SEGMENT_BITS;

/// Where machine code finds a text's prefix. Add `1 << FIRST_SEGMENT_BITS` to the symbol's index: the
/// highest bit chooses the segment, and the others the entry there.
pub mod prefixes {
    pub const FIRST_SEGMENT_BITS: usize = 11;
    pub const ENTRY_BYTES: usize = size_of::<super::Entry>();
    pub const OFFSET: usize = std::mem::offset_of!(super::Entry, prefix);
}

const SEGMENTS: usize = 33 - FIRST_SEGMENT_BITS;

pub(super) struct Entry {
    content: UnsafeCell<Content>,
    pins: AtomicU32,
    /// See [`Content::prefix`]. It is written with the content.
    prefix: AtomicU32,
}

pub(super) struct Slots {
    segments: [AtomicPtr<Entry>; SEGMENTS],
    /// Entries below this index are initialized.
    end: AtomicU32,
    /// Free slots below `end` that no pool has reserved, the lowest last.
    holes: Mutex<Vec<u32>>,
}

/// An index's segment, and its position there.
#[inline(always)]
fn locate(index: u32) -> (usize, usize) {
    let shifted = index as usize + (1 << FIRST_SEGMENT_BITS);
    let bits = shifted.ilog2() as usize;
    (bits - FIRST_SEGMENT_BITS, shifted - (1 << bits))
}

fn layout(segment: usize) -> Layout {
    Layout::array::<Entry>(1 << (segment + FIRST_SEGMENT_BITS))
        .expect("a segment fits the address space")
}

impl Slots {
    pub fn new() -> Slots {
        Slots { segments: Default::default(), end: AtomicU32::new(0), holes: Mutex::default() }
    }

    #[inline]
    pub fn end(&self) -> u32 {
        self.end.load(Acquire)
    }

    #[inline(always)]
    fn entry(&self, index: u32) -> &Entry {
        assert!(index < self.end.load(Acquire), "a stale symbol cell");
        let (segment, position) = locate(index);
        // SAFETY: entries below `end` are allocated and initialized.
        unsafe { &*self.segments.get_unchecked(segment).load(Relaxed).add(position) }
    }

    /// Passes each slot's index, content and number of pins.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(u32, &Content, u32)) {
        self.each_entry(|index, entry| {
            // SAFETY: as in `content`.
            visit(index, unsafe { &*entry.content.get() }, entry.pins.load(Relaxed))
        });
    }

    /// As [`Slots::each`], for changes that leave a content as it is or make it free.
    ///
    /// # Safety
    /// Nobody else may be using the contents.
    #[inline(always)]
    pub unsafe fn each_mut(&self, mut visit: impl FnMut(u32, &mut Content)) {
        // SAFETY: the caller has the contents to itself.
        self.each_entry(|index, entry| visit(index, unsafe { &mut *entry.content.get() }));
    }

    #[inline(always)]
    fn each_entry(&self, mut visit: impl FnMut(u32, &Entry)) {
        let (mut start, end) = (0, self.end());
        while start < end {
            let segment = locate(start).0;
            let count = ((end - start) as usize).min(1 << (segment + FIRST_SEGMENT_BITS));
            // SAFETY: `start` is the segment's first index, and entries below `end` are initialized.
            let entries =
                unsafe { std::slice::from_raw_parts(self.segments[segment].load(Relaxed), count) };
            entries.iter().zip(start..).for_each(|(entry, index)| visit(index, entry));
            start += count as u32;
        }
    }

    #[inline(always)]
    pub fn content(&self, index: u32) -> &Content {
        // SAFETY: a content is written only before its index is given out, or with the world stopped.
        unsafe { &*self.entry(index).content.get() }
    }

    #[inline(always)]
    pub fn pins(&self, index: u32) -> &AtomicU32 {
        &self.entry(index).pins
    }

    #[inline(always)]
    pub fn prefix(&self, index: u32) -> u32 {
        self.entry(index).prefix.load(Relaxed)
    }

    pub fn segments(&self) -> *const () {
        self.segments.as_ptr().cast()
    }

    /// Replaces a slot's content, and gives the old one.
    ///
    /// # Safety
    /// Nobody else may be using the slot.
    #[inline(always)]
    pub unsafe fn fill(&self, index: u32, content: Content) -> Content {
        let entry = self.entry(index);
        entry.prefix.store(content.prefix(), Relaxed);
        // SAFETY: the caller has the slot to itself.
        unsafe { entry.content.get().replace(content) }
    }

    /// Has a free slot's content made in place, and gives it.
    ///
    /// # Safety
    /// Nobody else may be using the slot.
    #[inline(always)]
    pub unsafe fn fill_free(&self, index: u32, make: impl FnOnce(&mut Content)) -> &Content {
        let entry = self.entry(index);
        // SAFETY: the caller has the slot to itself. Writing it first tells the compiler that there
        // is nothing to drop.
        let content = unsafe {
            entry.content.get().write(Content::Free);
            &mut *entry.content.get()
        };
        make(content);
        entry.prefix.store(content.prefix(), Relaxed);
        content
    }

    /// Reserves at most `count` free slots, and at least one, lowest last.
    #[cold]
    pub fn take(&self, count: usize, into: &mut Vec<u32>) {
        let mut holes = self.holes.lock();
        if !holes.is_empty() {
            let kept = holes.len().saturating_sub(count);
            into.extend(holes.drain(kept..));
            return;
        }
        let start = self.end();
        let end = start.checked_add(count as u32).expect("fewer than 2^32 symbols");
        for index in start..end {
            let (segment, position) = locate(index);
            let slot = &self.segments[segment];
            if slot.load(Relaxed).is_null() {
                // SAFETY: the layout is not empty.
                let entries = unsafe { alloc::alloc(layout(segment)) };
                if entries.is_null() {
                    alloc::handle_alloc_error(layout(segment));
                }
                crate::prefer_huge_pages(entries, layout(segment).size());
                slot.store(entries.cast(), Relaxed);
            }
            let entry = Entry {
                content: UnsafeCell::new(Content::Free),
                pins: AtomicU32::new(0),
                prefix: AtomicU32::new(0),
            };
            // SAFETY: the position is within its segment, and nobody reads at or above `end`.
            unsafe { slot.load(Relaxed).add(position).write(entry) };
        }
        self.end.store(end, Release);
        into.extend((start..end).rev());
    }

    /// Ends the table at `end`, with these holes below it, and frees the segments above `spare`.
    ///
    /// # Safety
    /// Every slot from `end` on must be free and out of use, and `spare` at least `end`.
    pub unsafe fn shrink(&self, end: u32, spare: u32, holes: Vec<u32>) {
        *self.holes.lock() = holes;
        self.end.store(end, Release);
        // SAFETY: those segments hold only free slots.
        unsafe { self.free_segments(locate(spare).0 + 1) };
    }

    unsafe fn free_segments(&self, first: usize) {
        for segment in first..SEGMENTS {
            let entries = self.segments[segment].swap(std::ptr::null_mut(), Relaxed);
            if !entries.is_null() {
                // SAFETY: it was allocated with this layout, and the caller is done with it.
                unsafe { alloc::dealloc(entries.cast(), layout(segment)) };
            }
        }
    }
}

impl Drop for Slots {
    fn drop(&mut self) {
        // SAFETY: nobody else has the table.
        unsafe {
            self.each_mut(|_, content| *content = Content::Free);
            self.free_segments(0);
        }
    }
}
