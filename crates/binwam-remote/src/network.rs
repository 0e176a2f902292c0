//! The thread on which all talk with brokers happens.
//!
//! Invariant: dropping the [`Network`] ends the thread, after the chores are done or [`GRACE`] is over.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use tokio::runtime::{Builder, Handle};
use tokio::sync::watch;

use crate::link::Connections;

/// How long a program that ends waits for a broker to take its last acknowledgements.
const GRACE: Duration = Duration::from_secs(2);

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
enum Phase {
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

pub struct Network {
    pub tasks: Tasks,
    pub connections: Arc<Connections>,
    thread: Option<JoinHandle<()>>,
}

impl Network {
    pub fn start() -> std::io::Result<Network> {
        const NAME: &str = "binwam-network";
        let executor = Builder::new_current_thread().enable_all().thread_name(NAME).build()?;
        let tasks = Tasks {
            handle: executor.handle().clone(),
            chores: Outstanding::default(),
            phase: watch::Sender::new(Phase::Running),
        };
        let own = tasks.clone();
        let thread = std::thread::Builder::new().name(NAME.into()).spawn(move || {
            executor.block_on(async {
                own.closing().await;
                own.chores.finished(GRACE).await;
            });
            // A look-up of a host's name cannot be interrupted.
            executor.shutdown_timeout(GRACE);
            own.phase.send_replace(Phase::Closed);
        })?;
        Ok(Network { tasks, connections: Arc::default(), thread: Some(thread) })
    }
}

impl Drop for Network {
    fn drop(&mut self) {
        self.tasks.phase.send_replace(Phase::Closing);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
