//! Hubs and job queues on a NATS broker with JetStream. `docs/remote.md` describes their behaviour,
//! and `docs/remote-format.md` what they store.
//!
//! A built-in encodes its term, hands the rest to a task on the one network thread, and sleeps in
//! the machine on a [`ticket`]. Tasks hold no cell, so no collector need know of them.
//!
//! Invariant: no thread or connection exists until something remote is opened, and none outlives
//! the last space of the runtime. Every built-in is named `$remote_...`, by which a sandbox refuses it.
//!
//! No file imports one that imports it, however indirectly; `tests/imports.rs` checks that.

#![forbid(unsafe_code)]

mod access;
mod codec;
mod consumer;
mod delivery;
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
mod presence;
mod reader;
mod storing;
mod streams;
mod taken;
mod tasks;
mod ticket;

use std::sync::Arc;

use binwam_builtins::remote::Provider;
use binwam_machine::Runtime;

use network::Service;

impl Provider for Service {
    fn install(self: Arc<Service>, runtime: &Runtime) {
        self.attach(runtime);
        for builtins in [hub_predicates::BUILTINS, job_predicates::BUILTINS, ticket::BUILTINS] {
            runtime.program.register(builtins);
        }
    }

    fn shut_down(&self) {
        self.stop();
    }
}

/// Defines the built-ins of this crate in a new runtime, and in each space that it makes.
pub fn install(runtime: &Runtime) {
    binwam_builtins::remote::provide(runtime, Arc::new(Service::default()));
}
