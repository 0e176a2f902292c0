//! Memory for machine code: one region, mapped once to write and once to execute, so that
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

/// The view to execute and the view to write.
type Views = [*mut libc::c_void; 2];

fn map_file(bytes: usize) -> Views {
    // SAFETY: these calls create new mappings of a new file, and touch no existing memory.
    unsafe {
        let file = libc::memfd_create(c"binwam-code".as_ptr(), libc::MFD_CLOEXEC);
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
        let sized = libc::ftruncate(file, bytes as libc::off_t) == 0;
        let views = if sized {
            [libc::PROT_EXEC, libc::PROT_WRITE].map(map)
        } else {
            [libc::MAP_FAILED; 2]
        };
        libc::close(file);
        views
    }
}

fn map_anonymous(bytes: usize) -> Views {
    let flags = libc::MAP_SHARED | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: these calls create a new mapping and a second view of it, and touch no existing memory.
    unsafe {
        let executable = libc::mmap(
            std::ptr::null_mut(),
            bytes,
            libc::PROT_READ | libc::PROT_EXEC,
            flags,
            -1,
            0,
        );
        let writable = libc::mremap(executable, 0, bytes, libc::MREMAP_MAYMOVE);
        if libc::mprotect(writable, bytes, libc::PROT_READ | libc::PROT_WRITE) != 0 {
            libc::munmap(writable, bytes);
            return [executable, libc::MAP_FAILED];
        }
        [executable, writable]
    }
}

impl CodeMemory {
    /// Nothing if the system refuses. `perf` consults a map of names only for memory that has no
    /// file, which not every system can map twice.
    pub fn new(for_perf: bool) -> Option<CodeMemory> {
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
        let views = if for_perf { map_anonymous(bytes) } else { map_file(bytes) };
        if views.contains(&libc::MAP_FAILED) {
            for view in views.into_iter().filter(|&view| view != libc::MAP_FAILED) {
                // SAFETY: it has just been mapped, and is not in use.
                unsafe { libc::munmap(view, bytes) };
            }
            return None;
        }
        let [executable, writable] = views.map(|view| view.expose_provenance());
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
        let Some(mut memory) = CodeMemory::new(false) else { return };
        let [first, second, third] = [100, 200, 300].map(|bytes| memory.allocate(bytes).unwrap());
        memory.release(first.clone());
        memory.release(second.clone());
        assert_eq!(memory.allocate(second.end - first.start), Some(first.start..third.start));
        assert_eq!(memory.allocate(MOST_BYTES), None);
    }
}
