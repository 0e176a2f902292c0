//! A runtime as the host holds it, and what happens when the host lets go.

use std::fmt;
use std::sync::Arc;

use binwam_builtins::host::Host;

use super::seat::Seats;
use crate::{Budget, Builder, Query};

/// A Prolog system: clauses, operators, flags, atoms and threads.
///
/// Clones are the same system, and any number of threads may query it at once. Separate runtimes
/// share nothing. When the last clone and the last open query have gone, the runtime ends its
/// Prolog threads, waits for them, and frees everything. So a closure or a handle that owns a clone
/// of its own runtime keeps that alive for ever; closures are lent one instead.
///
/// ```
/// let runtime = binwam::Runtime::new();
/// runtime.consult_text("family", "parent(tom, bob). parent(tom, liz).")?;
///
/// let mut children = Vec::new();
/// for answer in runtime.query("parent(Parent, Child)").bind("Parent", "tom").answers()? {
///     children.push(answer?.get::<String>("Child")?);
/// }
/// assert_eq!(children, ["bob", "liz"]);
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone)]
pub struct Runtime {
    /// Nothing in what a closure is lent, or busy threads would keep each other going.
    _lease: Option<Arc<Lease>>,
    pub(super) shared: Arc<Shared>,
    pub(super) budget: Option<Arc<binwam_machine::Budget>>,
}

pub(super) struct Shared {
    pub seats: Seats,
    pub core: Arc<binwam_machine::Runtime>,
}

impl Drop for Shared {
    fn drop(&mut self) {
        binwam_builtins::shut_down(&self.core);
    }
}

/// Prolog threads may run for as long as this exists.
struct Lease(Arc<Shared>);

impl Drop for Lease {
    fn drop(&mut self) {
        Host::of(&self.0.core).end_threads();
    }
}

impl Runtime {
    /// A runtime with full access to the system, and the process's standard streams.
    ///
    /// ```
    /// let (first, second) = (binwam::Runtime::new(), binwam::Runtime::new());
    /// first.query("assertz(mine)").once()?;
    /// assert!(second.query("current_predicate(mine/0)").once()?.is_none());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn new() -> Runtime {
        Runtime::builder().build()
    }

    /// For a runtime with a sandbox, limits or its own output.
    ///
    /// ```
    /// let quiet = binwam::Runtime::builder().output(std::io::sink()).build();
    /// assert!(quiet.query("writeln(unseen)").once()?.is_some());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn builder() -> Builder {
        Builder::new()
    }

    /// A query in the module `user`. The text is one term, with or without a full stop; values
    /// belong in [`Query::bind`]. Text that was used lately is not read again.
    ///
    /// ```
    /// let answer = binwam::Runtime::new().query("X is 6 * 7").once()?.unwrap();
    /// assert_eq!(answer.get::<i32>("X")?, 42);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    #[inline]
    pub fn query<'q>(&'q self, text: &'q str) -> Query<'q> {
        Query::new(self, text)
    }

    /// A clone whose queries and loads are charged to `budget`, in the place of any that this has.
    ///
    /// ```
    /// use binwam::{Budget, ErrorKind, Limits, Runtime};
    ///
    /// let limited = Runtime::new().within(&Budget::new(Limits::new().inferences(100_000)));
    /// let error = limited.consult_text("untrusted", ":- repeat, fail.").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::OutOfInferences);
    /// ```
    #[must_use]
    pub fn within(&self, budget: &Budget) -> Runtime {
        Runtime { budget: Some(budget.0.clone()), ..self.clone() }
    }

    /// The budget that this clone's work is charged to. A closure that takes long can watch it.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// assert!(runtime.budget().is_none());
    /// assert!(runtime.within(&binwam::Budget::default()).budget().is_some());
    /// ```
    pub fn budget(&self) -> Option<Budget> {
        self.budget.clone().map(Budget)
    }

    pub(super) fn around(core: Arc<binwam_machine::Runtime>) -> Runtime {
        let shared = Arc::new(Shared { seats: Seats::new(&core), core });
        Runtime { _lease: Some(Arc::new(Lease(shared.clone()))), shared, budget: None }
    }

    pub(super) fn lent(
        shared: Arc<Shared>,
        budget: Option<Arc<binwam_machine::Budget>>,
    ) -> Runtime {
        Runtime { _lease: None, shared, budget }
    }
}

impl Default for Runtime {
    fn default() -> Runtime {
        Runtime::new()
    }
}

impl fmt::Debug for Runtime {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Runtime").field("budget", &self.budget()).finish_non_exhaustive()
    }
}

#[cfg(test)]
#[test]
fn every_built_in_is_classified_for_the_sandbox() {
    let names = |runtime: &binwam_machine::Runtime| -> std::collections::BTreeSet<&'static str> {
        let predicates = runtime.program.predicates().into_iter();
        predicates.filter_map(|predicate| Some(predicate.builtin()?.name)).collect()
    };
    let bare = binwam_machine::Runtime::new(Default::default());
    let mut added = &names(&Runtime::new().shared.core) - &names(&bare);
    added.retain(|name| !binwam_builtins::host::sandbox::is_classified(name));
    assert!(added.is_empty(), "see binwam-builtins/src/base/host/harmless.txt about {added:?}");
}
