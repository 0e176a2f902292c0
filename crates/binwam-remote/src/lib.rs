//! Hubs and job queues on a NATS broker with JetStream. `docs/remote.md` describes their behaviour,
//! and `docs/remote-format.md` what they store.
//!
//! A built-in encodes its term, hands the rest to a task on the one network thread, and sleeps in
//! the machine on a [`ticket`]. Tasks hold no cell, so no collector need know of them.
//!
//! Invariant: no thread or connection exists until something remote is opened, and none outlives
//! the last space of the runtime. Every built-in is named `$remote_...`, by which a sandbox refuses it.

#![forbid(unsafe_code)]

mod access;
mod codec;
mod fault;
mod hub;
mod hub_predicates;
mod job_predicates;
mod jobs;
mod json;
mod layout;
mod link;
mod network;
mod options;
mod reader;
mod repair;
mod streams;
mod taken;
mod ticket;

use std::sync::{Arc, OnceLock};

use binwam_builtins::remote::Provider;
use binwam_machine::{Call, Error, Runtime};
use parking_lot::Mutex;

use network::{Network, Tasks};

/// What a runtime and its spaces share.
#[derive(Default)]
struct Service(Mutex<Option<Network>>);

#[derive(Default)]
struct Installed(OnceLock<Arc<Service>>);

impl Provider for Service {
    fn install(self: Arc<Service>, runtime: &Runtime) {
        runtime.state::<Installed>().0.get_or_init(|| self);
        for builtins in [hub_predicates::BUILTINS, job_predicates::BUILTINS, ticket::BUILTINS] {
            runtime.program.register(builtins);
        }
    }

    fn shut_down(&self) {
        let network = self.0.lock().take();
        drop(network);
    }
}

/// Defines the built-ins of this crate in a new runtime, and in each space that it makes.
pub fn install(runtime: &Runtime) {
    binwam_builtins::remote::provide(runtime, Arc::new(Service::default()));
}

/// The network thread, which starts now if it is not running, and its connections.
fn network(call: &Call) -> Result<(Tasks, Arc<link::Connections>), Error> {
    let mut network = call.runtime.state::<Installed>().0.get_or_init(Arc::default).0.lock();
    let network = match &mut *network {
        Some(network) => network,
        none => none.insert(Network::start().map_err(|_| Error::Resource("threads"))?),
    };
    Ok((network.tasks.clone(), network.connections.clone()))
}
