//! Memory for machine code: one anonymous file, mapped once to write and once to execute, so that
//! no page is ever both through the same mapping. It is small enough for 32-bit jumps to span.

use std::collections::BTreeMap;
use std::ops::Range;

const MOST_BYTES: usize = 128 << 20;
/// The share of a limit on the address space that each of the two mappings may take.
const ADDRESS_SPACE_SHARE: usize = 32;
/// Every block starts on a multiple of this.
const ALIGNMENT: usize = 64;

pub struct CodeMemory {
    executable: usize,
    writable: usize,
    bytes: usize,
    /// The start and end of each free block, as executable addresses. No two touch.
    free: BTreeMap<usize, usize>,
}

impl CodeMemory {
    /// Nothing if the system refuses.
    pub fn new() -> Option<CodeMemory> {
        let limit_on = |resource| {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: it writes to a local.
            unsafe { libc::getrlimit(resource, &mut limit) };
            limit.rlim_cur as usize
        };
        // Past a limit on file sizes, growing the file would raise a signal.
        let bytes = MOST_BYTES
            .min(limit_on(libc::RLIMIT_AS) / ADDRESS_SPACE_SHARE)
            .min(limit_on(libc::RLIMIT_FSIZE));
        // SAFETY: these calls create new mappings of a new file, and touch no existing memory.
        let [executable, writable] = unsafe {
            let file = libc::memfd_create(c"binwam-code".as_ptr(), libc::MFD_CLOEXEC);
            if file < 0 {
                return None;
            }
            let sized = libc::ftruncate(file, bytes as libc::off_t) == 0;
            let map = |access| {
                libc::mmap(
                    std::ptr::null_mut(),
                    bytes,
                    libc::PROT_READ | access,
                    libc::MAP_SHARED,
                    file,
                    0,
                )
            };
            let views = [libc::PROT_EXEC, libc::PROT_WRITE].map(map);
            libc::close(file);
            if !sized || views.contains(&libc::MAP_FAILED) {
                views
                    .into_iter()
                    .filter(|&view| view != libc::MAP_FAILED)
                    .for_each(|view| _ = libc::munmap(view, bytes));
                return None;
            }
            views.map(|view| view.expose_provenance())
        };
        Some(CodeMemory {
            executable,
            writable,
            bytes,
            free: BTreeMap::from([(executable, executable + bytes)]),
        })
    }

    pub fn allocate(&mut self, bytes: usize) -> Option<Range<usize>> {
        let bytes = bytes.next_multiple_of(ALIGNMENT);
        let (&start, &end) = self.free.iter().find(|(start, end)| *end - *start >= bytes)?;
        self.free.remove(&start);
        if start + bytes < end {
            self.free.insert(start + bytes, end);
        }
        Some(start..start + bytes)
    }

    pub fn release(&mut self, Range { start, end }: Range<usize>) {
        let end = self.free.remove(&end).unwrap_or(end);
        let before =
            self.free.range(..start).next_back().filter(|(_, before_end)| **before_end == start);
        self.free.insert(before.map_or(start, |(before_start, _)| *before_start), end);
    }

    fn to_write(&self, address: usize, bytes: usize) -> *mut u8 {
        assert!(self.executable <= address && address + bytes <= self.executable + self.bytes);
        std::ptr::with_exposed_provenance_mut(self.writable + (address - self.executable))
    }

    /// Fills a block that nothing runs yet.
    pub fn write(&mut self, address: usize, code: &[u8]) {
        // SAFETY: the range is within the writable mapping.
        unsafe {
            self.to_write(address, code.len()).copy_from_nonoverlapping(code.as_ptr(), code.len())
        };
    }

    /// Changes an aligned word of code that other threads may be running.
    pub fn patch(&mut self, address: usize, word: u32) {
        assert!(address.is_multiple_of(4));
        // SAFETY: the word is within the writable mapping, and aligned.
        unsafe { std::sync::atomic::AtomicU32::from_ptr(self.to_write(address, 4).cast()) }
            .store(word, std::sync::atomic::Ordering::Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn released_blocks_merge_and_are_reused() {
        let Some(mut memory) = CodeMemory::new() else { return };
        let [first, second, third] = [100, 200, 300].map(|bytes| memory.allocate(bytes).unwrap());
        memory.release(first.clone());
        memory.release(second.clone());
        assert_eq!(memory.allocate(second.end - first.start), Some(first.start..third.start));
        assert_eq!(memory.allocate(MOST_BYTES), None);
    }
}
