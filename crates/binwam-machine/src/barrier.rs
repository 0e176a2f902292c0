//! A memory barrier in two unequal halves, for a race between something frequent and something rare.
//!
//! Each switch of engines sets the heap limit and then looks for requests; another thread makes a
//! request and then lowers the limit. One of the two must see the other. Where the system can make
//! all of a process's threads order their memory accesses, the rare side pays for both.

use std::sync::Once;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, compiler_fence, fence};

static IS_LOPSIDED: AtomicBool = AtomicBool::new(false);

#[cfg(target_os = "linux")]
fn system_barrier(register: bool) -> bool {
    const PRIVATE_EXPEDITED: libc::c_int = 1 << 3;
    const REGISTER_PRIVATE_EXPEDITED: libc::c_int = 1 << 4;
    let command = if register { REGISTER_PRIVATE_EXPEDITED } else { PRIVATE_EXPEDITED };
    // SAFETY: the call takes no pointers.
    unsafe { libc::syscall(libc::SYS_membarrier, command, 0, 0) == 0 }
}

#[cfg(not(target_os = "linux"))]
fn system_barrier(_register: bool) -> bool {
    false
}

/// Must come before either half is used.
pub(crate) fn prepare() {
    static PREPARED: Once = Once::new();
    PREPARED.call_once(|| IS_LOPSIDED.store(system_barrier(true), Relaxed));
}

#[inline(always)]
pub(crate) fn light_barrier() {
    if IS_LOPSIDED.load(Relaxed) { compiler_fence(SeqCst) } else { fence(SeqCst) }
}

pub(crate) fn heavy_barrier() {
    fence(SeqCst);
    if IS_LOPSIDED.load(Relaxed) {
        system_barrier(false);
    }
}
