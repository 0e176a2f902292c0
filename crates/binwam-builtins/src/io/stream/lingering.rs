//! Bytes that linger in the buffer of a standard stream, while the program waits or computes.
//!
//! The first byte in an empty buffer rings a bell, and whoever owns the process calls [`flush`] a
//! moment later. So a program pays one test for each write, and an idle one is never polled.
//!
//! Invariant: while a buffer has bytes that could be written, the bell has rung or [`flush`] has
//! asked to be called again. It forgets the ringing before it looks at the buffers.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, OnceLock};

use parking_lot::{RwLock, RwLockReadGuard};

use super::Stream;

static BELL: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();
static HAS_RUNG: AtomicBool = AtomicBool::new(false);
/// Written while [`flush`] holds a channel.
static TURN: RwLock<()> = RwLock::new(());

/// The bell must not block.
pub fn set_bell(bell: impl Fn() + Send + Sync + 'static) {
    let _ = BELL.set(Box::new(bell));
}

#[cold]
pub(super) fn ring() {
    if let Some(bell) = BELL.get()
        && !HAS_RUNG.swap(true, SeqCst)
    {
        bell();
    }
}

/// Keeps [`flush`] from the channels, so that it is not taken for a thread that is blocked on one.
pub(super) fn exclude() -> RwLockReadGuard<'static, ()> {
    TURN.read()
}

/// Writes what the readers take at once. Gives `false` if it must be called again.
pub fn flush(streams: impl FnOnce() -> Vec<Arc<Stream>>) -> bool {
    HAS_RUNG.store(false, SeqCst);
    let is_done = |stream: &Arc<Stream>| {
        let Some(_turn) = TURN.try_write() else { return false };
        let Some(mut channel) = stream.channel.try_lock() else { return false };
        channel.output().map_or(true, |output| output.offer())
    };
    streams().iter().filter(|stream| !is_done(stream)).count() == 0
}
