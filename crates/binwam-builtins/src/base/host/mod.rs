//! What the program that made a runtime has decided for it.
//!
//! Invariant: a runtime gets its [`Host`] before any built-in, and keeps it. So does every space
//! that descends from it.

mod crew;
pub mod sandbox;
mod swi_library;
mod values;

use std::sync::{Arc, OnceLock};

use binwam_machine::{Budget, Builtin, Runtime};

pub use crew::Duty;
pub use swi_library::SwiLibrary;
pub use values::{HostValue, Writer};

use crew::Crew;
use sandbox::Sandbox;

#[derive(Default)]
pub struct Host {
    sandbox: Option<Sandbox>,
    embedding: Option<(Embedding, Arc<Crew>)>,
    swi_library: Option<SwiLibrary>,
}

/// What a host asks for when the process is not the runtime's own. Then a halt ends only the goal
/// or the thread that calls it, and a sandbox has no standard input.
pub struct Embedding {
    pub builtins: &'static [&'static [Builtin]],
    /// In the place of the process's standard output and error.
    pub writers: [Option<Writer>; 2],
}

#[derive(Default)]
struct Hosting(OnceLock<Arc<Host>>);

impl Host {
    pub fn new(is_sandboxed: bool) -> Host {
        Host { sandbox: is_sandboxed.then(Sandbox::default), ..Host::default() }
    }

    pub fn embedded(self, embedding: Embedding) -> Host {
        Host { embedding: Some((embedding, Arc::default())), ..self }
    }

    pub fn with_swi_library(self, swi_library: Option<SwiLibrary>) -> Host {
        Host { swi_library, ..self }
    }

    pub(crate) fn swi_library(&self) -> Option<&SwiLibrary> {
        self.swi_library.as_ref()
    }

    pub(crate) fn is_embedded(&self) -> bool {
        self.embedding.is_some()
    }

    pub(crate) fn embedding(&self) -> Option<&Embedding> {
        self.embedding.as_ref().map(|(embedding, _)| embedding)
    }

    pub(crate) fn error_writer(&self) -> Option<Writer> {
        self.embedding.as_ref()?.0.writers[1].clone()
    }

    /// Takes note of a thread that is about to start, if the host may come to end it.
    pub(crate) fn enlist(&self, budget: Option<&Arc<Budget>>) -> Option<Duty> {
        self.embedding.as_ref().map(|(_, crew)| crew.enlist(budget))
    }

    /// Ends the threads that Prolog has started, and any that it will. Waits for them unless the
    /// caller is one. It must not be running a machine.
    pub fn end_threads(&self) {
        self.embedding.iter().for_each(|(_, crew)| crew.disband());
    }

    pub fn of(runtime: &Runtime) -> &Arc<Host> {
        runtime.state::<Hosting>().0.get_or_init(Arc::default)
    }
}

/// Gives a runtime that has no built-ins yet its host.
pub(crate) fn attach(host: Arc<Host>, runtime: &Runtime) {
    if host.sandbox.is_some() {
        runtime.program.screen_builtins(sandbox::screen);
    }
    if let Some(embedding) = host.embedding() {
        runtime.program.register(embedding.builtins);
    }
    assert!(runtime.state::<Hosting>().0.set(host).is_ok(), "a runtime has one host");
}
