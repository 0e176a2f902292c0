//! One thread for the whole process that ticks every millisecond, for budgets and the profiler. It
//! exists only while something listens.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

const PERIOD: Duration = Duration::from_millis(1);
/// How many ticks the thread waits for a new listener before it ends.
const IDLE_TICKS: usize = 200;

pub(crate) trait Listener: Send + Sync {
    /// Must not block. Tells whether it wants the next tick too.
    fn tick(&self) -> bool;
}

/// Nothing while there is no thread.
static LISTENERS: Mutex<Option<Vec<Arc<dyn Listener>>>> = Mutex::new(None);

/// Tells whether the system had a thread for it.
pub(crate) fn listen(listener: Arc<dyn Listener>) -> bool {
    let mut listeners = LISTENERS.lock();
    if listeners.is_none()
        && std::thread::Builder::new().name("binwam ticker".into()).spawn(run).is_err()
    {
        return false;
    }
    listeners.get_or_insert_default().push(listener);
    true
}

fn run() {
    let mut idle = 0;
    loop {
        std::thread::sleep(PERIOD);
        let mut guard = LISTENERS.lock();
        let listeners = guard.get_or_insert_default();
        idle = if listeners.is_empty() { idle + 1 } else { 0 };
        listeners.retain(|listener| listener.tick());
        if idle == IDLE_TICKS {
            *guard = None;
            return;
        }
    }
}
