//! Terms that the host owns. They belong to no heap and no runtime, so no collection touches them.
//!
//! Invariant: a graph refers to other graphs only if they are older, so counting references frees
//! them all. Cycles are links within one graph. No walk recurses.

mod access;
mod buffered;
mod compare;
mod convert;
mod deserialize;
mod dicts;
mod display;
pub(crate) mod export;
mod graph;
mod guesses;
pub(crate) mod import;
mod mapping;
mod parts;
mod serialize;

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use binwam_builtins::host::{HostValue, HubLink};
use binwam_term::number::Number;
use binwam_term::{PinnedTerm, Symbols};

pub use access::TermKind;
use graph::{Graph, Slot, Text};

/// A Prolog term that the caller owns.
///
/// It is immutable and cheap to clone, and outlives the query and the runtime that it came from.
/// It may be of any depth, and cyclic. Numbers, `bool` and text convert with [`From`], text to an
/// atom; any other data with [`Term::from_serde`] and [`Term::to`].
///
/// `==` is Prolog's `==/2`. `Display` writes as `writeq/1` does with the standard operators, and a
/// precision limits the depth. A text of more than 1 GiB is cut off, and ends in `...`.
///
/// ```
/// use binwam::Term;
///
/// let term = Term::compound("point", [Term::from(1), Term::list(["a", "B"])]);
/// assert_eq!(term.to_string(), "point(1,[a,'B'])");
/// assert_eq!(term.arg(0), Some(Term::from(1)));
/// ```
#[derive(Clone)]
pub struct Term(pub(crate) Value);

#[derive(Clone)]
pub(crate) enum Value {
    Variable(Variable),
    Number(Number),
    Atom(Text),
    String(Text),
    /// With the position of its head.
    Compound(Arc<Graph>, usize),
    Host(Arc<HostValue>),
    Hub(HubLink),
    Native(Arc<Native>),
}

/// The variables that leave a heap together are a family, numbered in the order of their finding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Variable {
    pub family: u64,
    pub number: usize,
}

fn new_family() -> u64 {
    static FAMILIES: AtomicU64 = AtomicU64::new(0);
    FAMILIES.fetch_add(1, Relaxed)
}

/// A handle that means something in one runtime only, such as an engine or a stream.
pub(crate) struct Native {
    handle: PinnedTerm,
    symbols: Arc<Symbols>,
    printed: String,
}

impl Term {
    /// An atom.
    ///
    /// ```
    /// assert_eq!(binwam::Term::atom("two words").to_string(), "'two words'");
    /// ```
    pub fn atom(name: &str) -> Term {
        Term(Value::Atom(name.into()))
    }

    /// A string, which is what `"text"` reads as.
    ///
    /// ```
    /// assert_eq!(binwam::Term::string("text").to_string(), "\"text\"");
    /// ```
    pub fn string(text: &str) -> Term {
        Term(Value::String(text.into()))
    }

    /// A fresh variable. Its clones are the same variable.
    ///
    /// ```
    /// use binwam::Term;
    ///
    /// let shared = Term::variable();
    /// let term = Term::compound("f", [shared.clone(), shared, Term::variable()]);
    /// assert_eq!(term.to_string(), "f(A,A,_)");
    /// ```
    pub fn variable() -> Term {
        Term(Value::Variable(Variable { family: new_family(), number: 0 }))
    }

    /// `name(Argument, ...)`
    ///
    /// ```
    /// assert_eq!(binwam::Term::compound("+", [1, 2]).to_string(), "1+2");
    /// ```
    pub fn compound(name: &str, arguments: impl IntoIterator<Item: Into<Term>>) -> Term {
        let mut slots = vec![Slot::Link(0)];
        slots.extend(arguments.into_iter().map(|argument| Slot::Term(argument.into())));
        slots[0] = Slot::Head(name.into(), slots.len() - 1);
        Graph::built(slots)
    }

    /// A proper list.
    ///
    /// ```
    /// assert_eq!(binwam::Term::list(1..=3).to_string(), "[1,2,3]");
    /// ```
    pub fn list(items: impl IntoIterator<Item: Into<Term>>) -> Term {
        let mut slots = Vec::new();
        for item in items {
            let next = Slot::Link(slots.len() + 3);
            slots.extend([Slot::Head(".".into(), 2), Slot::Term(item.into()), next]);
        }
        let Some(last) = slots.last_mut() else { return Term::atom("[]") };
        *last = Slot::Term(Term::atom("[]"));
        Graph::built(slots)
    }

    /// Any Rust value, as an atomic term that Prolog can store and pass on but not look into.
    ///
    /// The value is dropped when the last `Term` for it has gone and a runtime's collector finds it
    /// unreachable, or with the runtime. [`Term::as_handle`] gives it back.
    ///
    /// ```
    /// use binwam::{Runtime, Term};
    ///
    /// let runtime = Runtime::new();
    /// let path = Term::handle(std::path::PathBuf::from("rules.pl"));
    /// runtime.query("assertz(kept(Path))").bind("Path", &path).once()?;
    /// assert_eq!(runtime.query("kept(X)").once()?.unwrap()["X"], path);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn handle(value: impl Any + Send + Sync) -> Term {
        Term(Value::Host(HostValue::new(value)))
    }

    /// The arguments, if this is a compound term with that name and `N` of them.
    pub(crate) fn matching<const N: usize>(&self, name: &str) -> Option<[Term; N]> {
        let part = self.part();
        (part.functor() == Some((name, N)))
            .then(|| std::array::from_fn(|position| part.arg(position).to_term()))
    }
}
