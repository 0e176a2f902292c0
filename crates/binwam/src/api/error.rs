//! What goes wrong, as values. Every error has a term, so that a closure can pass any on to Prolog.

use std::fmt;

use binwam_machine::{Call, Overrun};

use crate::term::export::Exporter;
use crate::{Diagnostic, Term};

/// The result of anything that can fail with an [`Error`].
///
/// ```
/// fn count(runtime: &binwam::Runtime) -> binwam::Result<usize> {
///     Ok(runtime.query("member(_, [a, b])").answers()?.count())
/// }
/// assert_eq!(count(&binwam::Runtime::new()).unwrap(), 2);
/// ```
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something did not give a result. The runtime is unaffected, and takes the next query.
///
/// `Display` gives the position, if there is one, and a message for people.
///
/// ```
/// let error = binwam::Runtime::new().query("X is foo + 1").once().unwrap_err();
/// assert_eq!(error.kind(), binwam::ErrorKind::Exception);
/// assert_eq!(error.term().arg(0).unwrap().to_string(), "type_error(evaluable,foo/0)");
/// ```
#[derive(Clone)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub term: Term,
    /// Without one, the term speaks for itself.
    pub message: Option<String>,
    pub position: Option<Position>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What sort of [`Error`] it is.
///
/// ```
/// let error = binwam::Runtime::new().query("halt(3)").once().unwrap_err();
/// assert_eq!(error.kind(), binwam::ErrorKind::Halted(3));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text of a query is not a term.
    Syntax,
    /// Prolog raised an exception and did not catch it.
    Exception,
    /// Loading reported errors; see [`Error::diagnostics`].
    Load,
    /// A query has no variable of the name that was given.
    UnknownVariable,
    /// A term is not of the type that was asked for, or cannot go where it was sent.
    Conversion,
    /// Prolog called `halt/1` with this status. That ends the query, and nothing else.
    Halted(i32),
    /// The budget's inferences have been used.
    OutOfInferences,
    /// The budget's time has been used.
    OutOfTime,
    /// The budget's memory has been passed.
    OutOfMemory,
    /// The budget has been cancelled.
    Cancelled,
    /// The hub has been stopped, or the query has ended.
    Stopped,
    /// A wait on a hub lasted as long as it was allowed.
    TimedOut,
}

/// A place in a query or a source. It displays as `source:line:column`.
///
/// ```
/// let error = binwam::Runtime::new().consult_text("rules", "a.\nb c.").unwrap_err();
/// assert_eq!(error.position().unwrap().to_string(), "rules:2:3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub(crate) source: Option<String>,
    pub(crate) line: usize,
    pub(crate) column: Option<usize>,
}

impl Position {
    /// The file's path, or the name that a text was consulted under. A query has none.
    ///
    /// ```
    /// let error = binwam::Runtime::new().consult_text("rules", "a b.").unwrap_err();
    /// assert_eq!(error.position().unwrap().source(), Some("rules"));
    /// ```
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The line, counted from 1.
    ///
    /// ```
    /// let error = binwam::Runtime::new().query("true,\na b").once().unwrap_err();
    /// assert_eq!(error.position().unwrap().line(), 2);
    /// ```
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character on the line, counted from 1, if it is known.
    ///
    /// ```
    /// let error = binwam::Runtime::new().query("a b").once().unwrap_err();
    /// assert_eq!(error.position().unwrap().column(), Some(3));
    /// ```
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// From the `at(File, Line, Column)` of `system/embedding.pl`.
    pub(crate) fn from_term(place: &Term) -> Option<Position> {
        let [source, line, column] = place.matching("at")?;
        let count = |term: Term| usize::try_from(term.as_i64()?).ok();
        let source = source.as_str().map(String::from);
        Some(Position {
            source,
            line: count(line)?,
            column: count(column).map(|column| column + 1),
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.source().unwrap_or("query"), self.line)?;
        self.column.map_or(Ok(()), |column| write!(out, ":{column}"))
    }
}

impl Error {
    /// For a closure to return: Prolog gets `ball` as an exception.
    ///
    /// ```
    /// use binwam::{Error, Runtime};
    ///
    /// let runtime = Runtime::new();
    /// runtime.define::<0, 0>("refuse", |_, []| Err(Error::throw("no_way")))?;
    /// assert!(runtime.query("catch(refuse, no_way, true)").once()?.is_some());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn throw(ball: impl Into<Term>) -> Error {
        Error::new(ErrorKind::Exception, ball.into(), None)
    }

    /// For a closure to return: Prolog gets `error(host_error(Message), _)`, with a string.
    ///
    /// ```
    /// use binwam::{Error, Runtime};
    ///
    /// let runtime = Runtime::new();
    /// runtime.define("parse", |_, [text]| {
    ///     let number: u8 = text.to::<&str>()?.parse().map_err(Error::other)?;
    ///     Ok(Some([number.into()]))
    /// })?;
    /// let answer = runtime.query("catch(parse(x, _), error(host_error(Why), _), true)").once()?;
    /// assert_eq!(answer.unwrap()["Why"].as_str(), Some("invalid digit found in string"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn other(message: impl fmt::Display) -> Error {
        let message = message.to_string();
        let formal = Term::compound("host_error", [Term::string(&message)]);
        Error::formal(ErrorKind::Exception, formal, message)
    }

    /// What sort of error this is.
    ///
    /// ```
    /// let error = binwam::Runtime::new().query("foo(").once().unwrap_err();
    /// assert_eq!(error.kind(), binwam::ErrorKind::Syntax);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The exception's ball, or a term that describes any other kind of error.
    ///
    /// ```
    /// let error = binwam::Runtime::new().query("throw(oops(1))").once().unwrap_err();
    /// assert_eq!(error.term().to_string(), "oops(1)");
    /// ```
    pub fn term(&self) -> &Term {
        &self.0.term
    }

    /// Where a text is faulty; for an exception, the innermost consulted clause that it left.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// runtime.consult_text("rules", "\nhalf(X, Y) :- Y is X / 2.")?;
    /// let error = runtime.query("half(a, _)").once().unwrap_err();
    /// assert_eq!(error.position().unwrap().to_string(), "rules:2");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn position(&self) -> Option<&Position> {
        self.0.position.as_ref()
    }

    /// After a load, all its errors and warnings in their order. The term and the position are
    /// those of the first error.
    ///
    /// ```
    /// let error = binwam::Runtime::new().consult_text("rules", "a b. c d.").unwrap_err();
    /// assert_eq!(error.diagnostics().len(), 2);
    /// ```
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    pub(crate) fn new(kind: ErrorKind, term: Term, message: Option<String>) -> Error {
        Error(Box::new(Details { kind, term, message, position: None, diagnostics: Vec::new() }))
    }

    /// With the term `error(Formal, _)`.
    pub(crate) fn formal(kind: ErrorKind, formal: Term, message: String) -> Error {
        Error::new(kind, Term::compound("error", [formal, Term::variable()]), Some(message))
    }

    pub(crate) fn from_machine(call: &mut Call, error: binwam_machine::Error) -> Error {
        let symbols = call.symbols;
        let ball = error.ball(None, call, symbols);
        Error::throw(Exporter::of(call).term(ball))
    }

    pub(crate) fn unknown_variable(name: &str) -> Error {
        let formal = Term::compound("existence_error", ["variable", name]);
        Error::formal(ErrorKind::UnknownVariable, formal, format!("there is no variable {name}"))
    }

    pub(crate) fn stopped(what: &str) -> Error {
        let message = format!("the {what} has been stopped");
        Error::formal(ErrorKind::Stopped, Term::compound("stopped", [what]), message)
    }

    pub(crate) fn halted(status: i32) -> Error {
        let message = format!("the query called halt({status})");
        Error::new(ErrorKind::Halted(status), Term::compound("halt", [status]), Some(message))
    }

    pub(crate) fn overran(overrun: Overrun) -> Error {
        let (kind, message) = match overrun {
            Overrun::Inferences => (ErrorKind::OutOfInferences, "has no inferences left"),
            Overrun::Time => (ErrorKind::OutOfTime, "has no time left"),
            Overrun::Memory => (ErrorKind::OutOfMemory, "has no memory left"),
            Overrun::Cancelled => (ErrorKind::Cancelled, "has been cancelled"),
        };
        let term = Term::compound("over_budget", [overrun.name()]);
        Error::new(kind, term, Some(format!("the budget {message}")))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.position().map_or(Ok(()), |position| write!(out, "{position}: "))?;
        match &self.0.message {
            Some(message) => out.write_str(message),
            None => write!(out, "Unhandled exception: {:?}", self.term()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = out.debug_struct("Error");
        fields.field("kind", &self.kind()).field("message", &self.to_string());
        fields.field("term", self.term()).finish_non_exhaustive()
    }
}

impl std::error::Error for Error {}
