//! One answer of a query.

use std::fmt;
use std::ops::Index;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use smallvec::SmallVec;

use super::seat::Delivery;
use crate::term::export::Terms;
use crate::{Error, Result, Term};

#[derive(Clone)]
pub(super) struct Names {
    /// Those of all the variables in a query's text.
    pub all: Arc<[Box<str>]>,
    /// The positions of those that its answers hold.
    pub shown: SmallVec<[u32; 4]>,
}

/// The values of a query's variables, or else a term that it has yielded.
///
/// Parameters, and variables whose names start with `_`, are left out. So are constraints on
/// variables; `copy_term/3` turns those into goals. Indexing by a name gives its [`Term`], and
/// panics if there is none.
///
/// ```
/// let answer = binwam::Runtime::new().query("X = f(_Y), _Y = 1").once()?.unwrap();
/// assert_eq!(answer["X"].functor(), Some(("f", 1)));
/// assert_eq!(answer.to_string(), "X = f(1)");
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone)]
pub struct Answer {
    names: Names,
    terms: Terms,
    is_yielded: bool,
}

impl Answer {
    #[inline]
    pub(super) fn new(mut names: Names, Delivery { terms, is_yielded }: Delivery) -> Answer {
        if is_yielded {
            names.shown.clear();
        }
        Answer { names, terms, is_yielded }
    }

    /// A variable's value as Rust data; see [`Term::to`].
    ///
    /// # Errors
    /// If there is no such variable, or its value is not a `T`.
    ///
    /// ```
    /// let answer = binwam::Runtime::new().query("numlist(1, 3, List)").once()?.unwrap();
    /// assert_eq!(answer.get::<Vec<u8>>("List")?, [1, 2, 3]);
    /// assert!(answer.get::<String>("List").is_err());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn get<'a, T: Deserialize<'a>>(&'a self, variable: &str) -> Result<T> {
        self.term(variable).ok_or_else(|| Error::unknown_variable(variable))?.to()
    }

    /// A variable's value, if the answer has that variable.
    ///
    /// ```
    /// let answer = binwam::Runtime::new().query("X = 1").once()?.unwrap();
    /// assert_eq!((answer.term("X"), answer.term("Y")), (Some(&1.into()), None));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn term(&self, variable: &str) -> Option<&Term> {
        self.bindings().find(|(name, _)| *name == variable).map(|(_, term)| term)
    }

    /// The whole answer as a struct or a map. The field `due_date` gets the variable `DueDate`.
    ///
    /// # Errors
    /// As [`Term::to`].
    ///
    /// ```
    /// #[derive(serde::Deserialize, Debug, PartialEq)]
    /// struct Split {
    ///     first_part: String,
    ///     length: usize,
    /// }
    ///
    /// let runtime = binwam::Runtime::new();
    /// let answer = runtime.query("sub_atom(hello, 0, Length, 3, FirstPart)").once()?.unwrap();
    /// assert_eq!(answer.to::<Split>()?, Split { first_part: "he".into(), length: 2 });
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn to<T: DeserializeOwned>(&self) -> Result<T> {
        let pair = |(name, term): (&str, &Term)| Term::compound("=", [name.into(), term.clone()]);
        Term::list(self.bindings().map(pair)).to()
    }

    /// Each variable's name and value, in the order of the text.
    ///
    /// ```
    /// let answer = binwam::Runtime::new().query("B = 1, A = 2").once()?.unwrap();
    /// assert_eq!(answer.bindings().map(|(name, _)| name).collect::<Vec<_>>(), ["B", "A"]);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn bindings(&self) -> impl ExactSizeIterator<Item = (&str, &Term)> {
        let names = self.names.shown.iter().map(|&position| &*self.names.all[position as usize]);
        names.zip(&self.terms)
    }

    /// The term, if the query gave this answer by `engine_yield/1` or `return/1`. Such an answer has
    /// no variables, and the query goes on from there when it is asked again.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// let mut answers = runtime.query("engine_yield(halfway), X = done").answers()?;
    /// assert_eq!(answers.next().unwrap()?.yielded(), Some(&"halfway".into()));
    /// assert_eq!(answers.next().unwrap()?.yielded(), None);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn yielded(&self) -> Option<&Term> {
        self.terms.first().filter(|_| self.is_yielded)
    }

    fn write(
        &self,
        out: &mut fmt::Formatter,
        write_term: fn(&Term, &mut fmt::Formatter) -> fmt::Result,
    ) -> fmt::Result {
        if let Some(term) = self.yielded() {
            return write_term(term, out);
        }
        for (position, (name, term)) in self.bindings().enumerate() {
            write!(out, "{}{name} = ", if position == 0 { "" } else { ", " })?;
            write_term(term, out)?;
        }
        if self.terms.is_empty() { out.write_str("true") } else { Ok(()) }
    }
}

impl Index<&str> for Answer {
    type Output = Term;

    #[track_caller]
    fn index(&self, variable: &str) -> &Term {
        let Some(term) = self.term(variable) else { panic!("there is no variable {variable}") };
        term
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out, fmt::Display::fmt)
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out, fmt::Debug::fmt)
    }
}
