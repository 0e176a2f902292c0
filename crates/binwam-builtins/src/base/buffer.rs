//! Room to make a text in, without an allocation for each.

use std::ops::{Deref, DerefMut};

/// The most memory that a thread keeps.
const KEPT_BYTES: usize = 1 << 16;

thread_local!(static SPARE: std::cell::Cell<String> = const { std::cell::Cell::new(String::new()) });

/// An empty text whose memory the thread keeps for the next, unless it has grown large.
pub struct Buffer(String);

impl Buffer {
    #[inline(always)]
    pub fn borrow() -> Buffer {
        Buffer(SPARE.try_with(|spare| spare.take()).unwrap_or_default())
    }
}

impl Deref for Buffer {
    type Target = String;

    #[inline(always)]
    fn deref(&self) -> &String {
        &self.0
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut String {
        &mut self.0
    }
}

impl Drop for Buffer {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.capacity() <= KEPT_BYTES {
            self.0.clear();
            let _ = SPARE.try_with(|spare| spare.set(std::mem::take(&mut self.0)));
        }
    }
}
