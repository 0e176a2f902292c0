//! The thread on which all talk with brokers happens.
//!
//! Invariant: dropping the [`Network`] ends the thread, after the chores are done or [`GRACE`] is over.

use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::Duration;

use binwam_machine::{Call, Error, Runtime};
use parking_lot::Mutex;
use tokio::runtime::Builder;

use crate::link::Connections;
use crate::tasks::{Phase, Tasks};

/// How long a program that ends waits for a broker to take its last acknowledgements.
const GRACE: Duration = Duration::from_secs(2);

/// What a runtime and its spaces share.
#[derive(Default)]
pub struct Service(Mutex<Option<Network>>);

#[derive(Default)]
struct Installed(OnceLock<Arc<Service>>);

impl Service {
    pub fn attach(self: Arc<Service>, runtime: &Runtime) {
        runtime.state::<Installed>().0.get_or_init(|| self);
    }

    pub fn stop(&self) {
        let network = self.0.lock().take();
        drop(network);
    }
}

/// The network thread, which starts now if it is not running, and its connections.
pub fn running(call: &Call) -> Result<(Tasks, Arc<Connections>), Error> {
    let mut network = call.runtime.state::<Installed>().0.get_or_init(Arc::default).0.lock();
    let network = match &mut *network {
        Some(network) => network,
        none => none.insert(Network::start().map_err(|_| Error::Resource("threads"))?),
    };
    Ok((network.tasks.clone(), network.connections.clone()))
}

struct Network {
    tasks: Tasks,
    connections: Arc<Connections>,
    thread: Option<JoinHandle<()>>,
}

impl Network {
    fn start() -> std::io::Result<Network> {
        const NAME: &str = "binwam-network";
        let executor = Builder::new_current_thread().enable_all().thread_name(NAME).build()?;
        let tasks = Tasks::new(executor.handle().clone());
        let own = tasks.clone();
        let thread = std::thread::Builder::new().name(NAME.into()).spawn(move || {
            executor.block_on(async {
                own.closing().await;
                own.finished(GRACE).await;
            });
            // A look-up of a host's name cannot be interrupted.
            executor.shutdown_timeout(GRACE);
            own.enter(Phase::Closed);
        })?;
        Ok(Network { tasks, connections: Arc::default(), thread: Some(thread) })
    }
}

impl Drop for Network {
    fn drop(&mut self) {
        self.tasks.enter(Phase::Closing);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
