//! What the program that makes a runtime uses of the layers.

use std::sync::Arc;

use binwam_machine::{Call, End, Error, Origin, Runtime};
use binwam_term::{Cell, atoms};

pub use crate::base::host::{Duty, Embedding, Host, HostValue, SwiLibrary, Writer, sandbox};
pub use crate::base::notation::query_goal;
pub use crate::base::statistics::COUNT_NATIVE_UNITS;
pub use crate::base::syntax::{Syntax, of as syntax_of, text_error};
pub use crate::concurrency::{Heard, HubLink, PortableTerm, Symbol, Told};
pub use crate::io::hosted::flush_standard_output;

impl Host {
    /// Becomes the host of a runtime that has no built-ins yet.
    pub fn adopt(self, runtime: &Runtime) {
        attach(Arc::new(self), runtime);
    }
}

/// Gives a space that has no built-ins yet the host of the runtime that made it.
pub(crate) fn inherit(space: &Runtime, parent: &Runtime) {
    attach(Host::of(parent).clone(), space);
    crate::io::inherit(space, parent);
}

fn attach(host: Arc<Host>, runtime: &Runtime) {
    crate::base::host::attach(host, runtime);
    if let Some(embedding) = Host::of(runtime).embedding() {
        crate::io::hosted::connect(runtime, &embedding.writers, !sandbox::is_sandboxed(runtime));
    }
}

/// Makes `Head :- Body` the one clause of a static predicate of `user`.
pub fn define(call: &mut Call, head: Cell, body: Cell) -> Result<(), Error> {
    let predicate = call.predicate_of(atoms::USER, head)?;
    crate::database::predicates::check_changeable(call, predicate)?;
    crate::tabling::drop_tables(call, predicate);
    call.runtime.program.abolish(predicate);
    call.add_clause(predicate, head, body, End::Back, Origin::default()).map(drop)
}

/// Gives up what a thread of the host's holds, before its machine is dropped.
pub fn retire(call: &mut Call) {
    crate::concurrency::unlock_own_mutexes(call);
    crate::base::syntax::set_source_module(call, atoms::USER);
}
