//! Making dicts and looking into them. [`binwam_syntax::dict`] has their layout.

use std::collections::BTreeMap;

use binwam_syntax::dict::DICT_NAME;
use binwam_term::Cell;
use binwam_term::number::Number;

use super::graph::Part;
use super::{Term, Value};
use crate::{Error, ErrorKind, Result};

/// A dict's key. The derived order is the standard order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key<'t> {
    Integer(i64),
    Atom(&'t str),
}

impl<'t> Key<'t> {
    fn of(part: Part<'t>) -> Option<Key<'t>> {
        match part {
            Part::Leaf(&Value::Number(Number::Int(value))) => {
                Cell::try_small(value).map(|_| Key::Integer(value))
            }
            _ => part.atom().map(Key::Atom),
        }
    }
}

impl<'t> Part<'t> {
    pub fn is_dict(self) -> bool {
        self.functor().is_some_and(|(name, arity)| name == DICT_NAME && arity % 2 == 1)
    }

    /// The keys and values of a dict, or of a list of `Key-Value` or `Key=Value`.
    pub fn entries(self) -> Option<Vec<[Part<'t>; 2]>> {
        if self.is_dict() {
            let values = (1..self.args().len()).step_by(2);
            return Some(values.map(|value| [self.arg(value + 1), self.arg(value)]).collect());
        }
        let entry = |item: Part<'t>| {
            matches!(item.functor(), Some(("-" | "=", 2))).then(|| [item.arg(0), item.arg(1)])
        };
        self.items()?.into_iter().map(entry).collect()
    }
}

impl Term {
    /// `Tag{Key:Value, ...}`. The tag is usually an atom or [`Term::variable`].
    ///
    /// # Errors
    /// If a key is neither an atom nor an integer of 62 bits, or occurs twice.
    ///
    /// ```
    /// let point = binwam::Term::dict("point", [("y", 2), ("x", 1)])?;
    /// assert_eq!(point.to_string(), "point{x:1,y:2}");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn dict<K: Into<Term>, V: Into<Term>>(
        tag: impl Into<Term>,
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Term> {
        let entries: Vec<[Term; 2]> =
            entries.into_iter().map(|(key, value)| [value.into(), key.into()]).collect();
        let mut sorted = BTreeMap::new();
        for entry @ [_, key] in &entries {
            let (formal, fault) = match Key::of(key.part()).map(|key| sorted.insert(key, entry)) {
                Some(None) => continue,
                Some(_) => (Term::compound("duplicate_key", [key]), "occurs twice"),
                None => {
                    let formal = Term::compound("type_error", [&"dict-key".into(), key]);
                    (formal, "is neither an atom nor a small integer")
                }
            };
            let message = format!("the key {key:?} {fault}");
            return Err(Error::formal(ErrorKind::Conversion, formal, message));
        }
        let parts = sorted.into_values().flatten().cloned();
        Ok(Term::compound(DICT_NAME, [tag.into()].into_iter().chain(parts)))
    }

    /// The tag of a dict.
    ///
    /// ```
    /// let point = binwam::Term::dict("point", [("x", 1)])?;
    /// assert_eq!(point.tag(), Some("point".into()));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn tag(&self) -> Option<Term> {
        self.arg(0).filter(|_| self.part().is_dict())
    }

    /// The value that a dict has for a key.
    ///
    /// ```
    /// let point = binwam::Term::dict("point", [("x", 1)])?;
    /// assert_eq!((point.get("x"), point.get("y")), (Some(1.into()), None));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn get(&self, key: impl Into<Term>) -> Option<Term> {
        let (dict, key) = (Some(self.part()).filter(|it| it.is_dict())?, key.into());
        let (wanted, mut range) = (Key::of(key.part())?, 0..dict.args().len() / 2);
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            match Key::of(dict.arg(2 + 2 * middle))?.cmp(&wanted) {
                std::cmp::Ordering::Less => range.start = middle + 1,
                std::cmp::Ordering::Equal => return self.arg(1 + 2 * middle),
                std::cmp::Ordering::Greater => range.end = middle,
            }
        }
        None
    }

    /// The keys and values of a dict, in the standard order of the keys.
    ///
    /// ```
    /// let point = binwam::Term::dict("point", [("x", 1)])?;
    /// assert_eq!(point.to_entries(), Some(vec![("x".into(), 1.into())]));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn to_entries(&self) -> Option<Vec<(Term, Term)>> {
        let entries = Some(self.part()).filter(|it| it.is_dict())?.entries()?.into_iter();
        Some(entries.map(|[key, value]| (key.to_term(), value.to_term())).collect())
    }
}
