//! Work for the network thread, and counts of what is unfinished.

use std::time::Duration;

use tokio::runtime::Handle;
use tokio::sync::watch;

/// A count of unfinished things.
#[derive(Clone, Default)]
pub struct Outstanding(watch::Sender<usize>);

/// Counts as one until it is dropped.
pub struct Counted(Outstanding);

impl Outstanding {
    pub fn add(&self) -> Counted {
        self.0.send_modify(|count| *count += 1);
        Counted(self.clone())
    }

    pub fn is_none(&self) -> bool {
        *self.0.borrow() == 0
    }

    /// Waits until there is none, but no longer than `limit`.
    pub async fn finished(&self, limit: Duration) {
        let mut count = self.0.subscribe();
        let _ = tokio::time::timeout(limit, count.wait_for(|&count| count == 0)).await;
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.0.send_modify(|count| *count -= 1);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Running,
    Closing,
    Closed,
}

/// A way onto the network thread that does not keep it alive.
#[derive(Clone)]
pub struct Tasks {
    pub handle: Handle,
    chores: Outstanding,
    phase: watch::Sender<Phase>,
}

impl Tasks {
    pub fn new(handle: Handle) -> Tasks {
        Tasks { handle, chores: Outstanding::default(), phase: watch::Sender::new(Phase::Running) }
    }

    pub fn enter(&self, phase: Phase) {
        self.phase.send_replace(phase);
    }

    /// Waits until the chores are done, but no longer than `limit`.
    pub async fn finished(&self, limit: Duration) {
        self.chores.finished(limit).await;
    }

    /// Runs work that nobody waits for, but that should be finished before the thread ends.
    pub fn chore(&self, work: impl Future<Output = ()> + Send + 'static) {
        let counted = self.chores.add();
        self.handle.spawn(async move {
            work.await;
            drop(counted);
        });
    }

    pub async fn closing(&self) {
        let _ = self.phase.subscribe().wait_for(|&phase| phase != Phase::Running).await;
    }

    pub fn is_closed(&self) -> bool {
        *self.phase.borrow() == Phase::Closed
    }
}
