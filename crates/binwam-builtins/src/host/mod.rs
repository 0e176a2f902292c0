//! What the program that made a runtime has decided for it.
//!
//! Invariant: a runtime gets its [`Host`] before any built-in, and keeps it. So does every space
//! that descends from it.

pub mod sandbox;

use std::sync::{Arc, OnceLock};

use binwam_machine::Runtime;

use sandbox::Sandbox;

#[derive(Default)]
pub struct Host {
    sandbox: Option<Sandbox>,
}

#[derive(Default)]
struct Hosting(OnceLock<Arc<Host>>);

impl Host {
    pub fn new(is_sandboxed: bool) -> Host {
        Host { sandbox: is_sandboxed.then(Sandbox::default) }
    }

    /// Becomes the host of a runtime that has no built-ins yet.
    pub fn adopt(self, runtime: &Runtime) {
        attach(Arc::new(self), runtime);
    }

    pub fn of(runtime: &Runtime) -> &Arc<Host> {
        runtime.state::<Hosting>().0.get_or_init(Arc::default)
    }
}

/// Gives a space that has no built-ins yet the host of the runtime that made it.
pub(crate) fn inherit(space: &Runtime, parent: &Runtime) {
    attach(Host::of(parent).clone(), space);
}

fn attach(host: Arc<Host>, runtime: &Runtime) {
    if host.sandbox.is_some() {
        runtime.program.screen_builtins(sandbox::screen);
    }
    assert!(runtime.state::<Hosting>().0.set(host).is_ok(), "a runtime has one host");
}
