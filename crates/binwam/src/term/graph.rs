//! How compound terms are stored, and a borrowed view for walking them.
//!
//! ```text
//! f(a, [b]):   | f/2 | a | link 3 | './2' | b | [] |
//! ```

use std::ops::Deref;
use std::sync::Arc;

use compact_str::CompactString;

use super::{Term, Value};

/// The longest text that needs no allocation.
pub const SHORT_TEXT: usize = size_of::<CompactString>();

/// Cloning one never copies more than a few words.
#[derive(Clone)]
pub enum Text {
    Short(CompactString),
    Long(Arc<str>),
    /// The `none` that keeps the place of a field that serde skipped.
    Skipped,
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Text {
        if text.len() <= SHORT_TEXT { Text::Short(text.into()) } else { Text::Long(text.into()) }
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::Short(text) => text,
            Text::Long(text) => text,
            Text::Skipped => "none",
        }
    }
}

/// How many slots a text is worth, beyond its own.
pub fn text_weight(text: &str) -> usize {
    text.len() / size_of::<Slot>()
}

pub enum Slot {
    /// A name and an arity. The arguments follow.
    Head(Text, usize),
    /// An argument that is the compound term whose head is at this position.
    Link(usize),
    Term(Term),
}

pub struct Graph {
    pub slots: Vec<Slot>,
    /// Roughly the slots that went into it.
    pub weight: usize,
}

impl Graph {
    /// The term whose head is the first slot.
    pub fn built(slots: Vec<Slot>) -> Term {
        let weight = |slot: &Slot| if let Slot::Term(term) = slot { term.weight() } else { 1 };
        let weight = slots.iter().map(weight).fold(0, usize::saturating_add);
        Term(Value::Compound(Arc::new(Graph { slots, weight }), 0))
    }
}

impl Drop for Graph {
    fn drop(&mut self) {
        let (mut slots, mut pending) = (std::mem::take(&mut self.slots), Vec::new());
        loop {
            for slot in slots {
                if let Slot::Term(Term(Value::Compound(graph, _))) = slot {
                    pending.extend(Arc::into_inner(graph));
                }
            }
            let Some(mut graph) = pending.pop() else { return };
            slots = std::mem::take(&mut graph.slots);
        }
    }
}

/// A term or one of its subterms.
#[derive(Clone, Copy)]
pub enum Part<'t> {
    /// Never a compound term.
    Leaf(&'t Value),
    Node(&'t Arc<Graph>, usize),
}

impl Term {
    #[inline]
    pub(super) fn part(&self) -> Part<'_> {
        match &self.0 {
            Value::Compound(graph, head) => Part::Node(graph, *head),
            leaf => Part::Leaf(leaf),
        }
    }

    pub(super) fn weight(&self) -> usize {
        match &self.0 {
            Value::Compound(graph, _) => graph.weight,
            Value::Atom(text) | Value::String(text) => 1 + text_weight(text),
            _ => 1,
        }
    }
}

impl<'t> Part<'t> {
    pub fn to_term(self) -> Term {
        match self {
            Part::Leaf(value) => Term(value.clone()),
            Part::Node(graph, head) => Term(Value::Compound(graph.clone(), head)),
        }
    }

    /// The name and arity of a compound term.
    pub fn functor(self) -> Option<(&'t str, usize)> {
        let Part::Node(graph, head) = self else { return None };
        let Slot::Head(name, arity) = &graph.slots[head] else { unreachable!("a node has a head") };
        Some((name, *arity))
    }

    pub fn atom(self) -> Option<&'t str> {
        if let Part::Leaf(Value::Atom(name)) = self { Some(name) } else { None }
    }

    pub fn is_skipped(self) -> bool {
        matches!(self, Part::Leaf(Value::Atom(Text::Skipped)))
    }

    /// That of an atom or a string.
    pub fn text(self) -> Option<&'t str> {
        if let Part::Leaf(Value::String(text)) = self { Some(text) } else { self.atom() }
    }

    /// The position must be below the arity.
    pub fn arg(self, position: usize) -> Part<'t> {
        let Part::Node(graph, head) = self else { unreachable!("only a node has arguments") };
        match &graph.slots[head + 1 + position] {
            Slot::Link(head) => Part::Node(graph, *head),
            Slot::Term(term) => term.part(),
            Slot::Head(..) => unreachable!("an argument is not a head"),
        }
    }

    pub fn args(self) -> impl DoubleEndedIterator<Item = Part<'t>> + ExactSizeIterator {
        (0..self.functor().map_or(0, |functor| functor.1)).map(move |position| self.arg(position))
    }

    /// The same for two compound terms exactly when they are stored in the same place.
    pub fn address(self) -> usize {
        match self {
            Part::Leaf(value) => std::ptr::from_ref(value).addr(),
            Part::Node(graph, head) => std::ptr::from_ref(&graph.slots[head]).addr(),
        }
    }

    /// The elements of a proper list.
    pub fn items(mut self) -> Option<Vec<Part<'t>>> {
        let (mut items, mut landmark) = (Vec::new(), self.address());
        while self.functor() == Some((".", 2)) {
            items.push(self.arg(0));
            self = self.arg(1);
            if self.address() == landmark {
                return None;
            }
            if items.len().is_power_of_two() {
                landmark = self.address();
            }
        }
        (self.atom() == Some("[]")).then_some(items)
    }
}
