//! Looking into a term.

use std::any::Any;

use binwam_term::number::Number;

use super::graph::Part;
use super::{Term, Value};
use crate::Hub;

/// What sort of thing a [`Term`] is.
///
/// ```
/// use binwam::{Term, TermKind};
///
/// assert_eq!(Term::list([1]).kind(), TermKind::Compound);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermKind {
    /// An unbound variable.
    Variable,
    /// An integer of any size.
    Integer,
    /// A float.
    Float,
    /// A fraction, such as `1r3`.
    Rational,
    /// An exact decimal number.
    Decimal,
    /// An atom. The empty list is one.
    Atom,
    /// A string.
    String,
    /// A compound term. Any other list is one, named `'.'`.
    Compound,
    /// A dict. [`Term::tag`], [`Term::get`] and [`Term::to_entries`] look into it.
    Dict,
    /// A Rust value, a hub, an engine, a stream or another object.
    Handle,
}

impl Term {
    /// What sort of term this is.
    ///
    /// ```
    /// assert_eq!(binwam::Term::from(1.5).kind(), binwam::TermKind::Float);
    /// ```
    pub fn kind(&self) -> TermKind {
        match &self.0 {
            Value::Variable(_) => TermKind::Variable,
            Value::Number(Number::Int(_) | Number::Big(_)) => TermKind::Integer,
            Value::Number(Number::Float(_)) => TermKind::Float,
            Value::Number(Number::Rational(_)) => TermKind::Rational,
            Value::Number(Number::Decimal(_)) => TermKind::Decimal,
            Value::Atom(_) => TermKind::Atom,
            Value::String(_) => TermKind::String,
            Value::Compound(..) if self.part().is_dict() => TermKind::Dict,
            Value::Compound(..) => TermKind::Compound,
            Value::Host(_) | Value::Hub(_) | Value::Native(_) => TermKind::Handle,
        }
    }

    /// The value of an integer that fits.
    ///
    /// ```
    /// assert_eq!(binwam::Term::from(7).as_i64(), Some(7));
    /// assert_eq!(binwam::Term::from(u64::MAX).as_i64(), None);
    /// ```
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        if let Value::Number(Number::Int(value)) = self.0 { Some(value) } else { None }
    }

    /// The float that is nearest to any number.
    ///
    /// ```
    /// assert_eq!(binwam::Term::from(7).as_f64(), Some(7.0));
    /// ```
    pub fn as_f64(&self) -> Option<f64> {
        if let Value::Number(number) = &self.0 { Some(number.to_f64()) } else { None }
    }

    /// The text of an atom or a string.
    ///
    /// ```
    /// assert_eq!(binwam::Term::atom("Tom").as_str(), Some("Tom"));
    /// ```
    pub fn as_str(&self) -> Option<&str> {
        self.part().text()
    }

    /// The name and arity of a compound term.
    ///
    /// ```
    /// assert_eq!(binwam::Term::compound("-", [1, 2]).functor(), Some(("-", 2)));
    /// ```
    pub fn functor(&self) -> Option<(&str, usize)> {
        self.part().functor()
    }

    /// An argument of a compound term, counted from 0.
    ///
    /// ```
    /// let pair = binwam::Term::compound("-", [1, 2]);
    /// assert_eq!((pair.arg(1), pair.arg(2)), (Some(2.into()), None));
    /// ```
    pub fn arg(&self, position: usize) -> Option<Term> {
        (position < self.functor()?.1).then(|| self.part().arg(position).to_term())
    }

    /// The arguments of a compound term. Any other has none.
    ///
    /// ```
    /// let pair = binwam::Term::compound("-", [1, 2]);
    /// assert_eq!(pair.args().filter_map(|term| term.as_i64()).sum::<i64>(), 3);
    /// ```
    pub fn args(&self) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator {
        self.part().args().map(Part::to_term)
    }

    /// The elements of a proper list.
    ///
    /// ```
    /// assert_eq!(binwam::Term::list(["a"]).to_list(), Some(vec!["a".into()]));
    /// assert_eq!(binwam::Term::atom("a").to_list(), None);
    /// ```
    pub fn to_list(&self) -> Option<Vec<Term>> {
        Some(self.part().items()?.into_iter().map(Part::to_term).collect())
    }

    /// The value that was given to [`Term::handle`], if it is a `T`.
    ///
    /// ```
    /// let handle = binwam::Term::handle(7_u8);
    /// assert_eq!((handle.as_handle::<u8>(), handle.as_handle::<i8>()), (Some(&7), None));
    /// ```
    pub fn as_handle<T: Any>(&self) -> Option<&T> {
        if let Value::Host(value) = &self.0 { value.get() } else { None }
    }

    /// The hub that this term stands for, if Rust made it.
    ///
    /// ```
    /// let hub = binwam::Hub::new();
    /// binwam::Term::from(&hub).to_hub().unwrap().tell(1)?;
    /// assert_eq!(hub.ask()?, Some(1.into()));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn to_hub(&self) -> Option<Hub> {
        if let Value::Hub(link) = &self.0 { Some(Hub(link.clone())) } else { None }
    }
}
