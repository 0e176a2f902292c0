//! Consulting, with what the loader has to say as values. `system/embedding.pl` gathers that.

use std::fmt;
use std::path::Path;

use binwam_builtins::host::sandbox;

use super::seat::Task;
use crate::term::import::Importer;
use crate::{Error, ErrorKind, Position, Result, Runtime, Term};

/// An error or a warning from a load. It displays as its position and its message.
///
/// ```
/// let warnings = binwam::Runtime::new().consult_text("rules", "likes(X, pizza).")?;
/// assert!(warnings[0].to_string().starts_with("rules:1:1: Singleton"));
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    term: Term,
    message: String,
    position: Option<Position>,
}

impl Diagnostic {
    /// Whether it is an error, and not a warning.
    ///
    /// ```
    /// let error = binwam::Runtime::new().consult_text("rules", ":- fail. a b.").unwrap_err();
    /// let kinds: Vec<bool> = error.diagnostics().iter().map(|it| it.is_error()).collect();
    /// assert_eq!(kinds, [false, true]);
    /// ```
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The term that `print_message/2` was given.
    ///
    /// ```
    /// let warnings = binwam::Runtime::new().consult_text("rules", "a. b. a.")?;
    /// assert_eq!(warnings[0].term().functor(), Some(("discontiguous", 1)));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// What it says to people, without the position. It may have several lines.
    ///
    /// ```
    /// let error = binwam::Runtime::new().consult_text("rules", "a b.").unwrap_err();
    /// assert!(error.diagnostics()[0].message().starts_with("Syntax error"));
    /// ```
    pub fn message(&self) -> &str {
        &self.message
    }

    /// That of a syntax error, or else of the clause or directive.
    ///
    /// ```
    /// let warnings = binwam::Runtime::new().consult_text("rules", "a.\n:- fail.")?;
    /// assert_eq!(warnings[0].position().unwrap().line(), 2);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn position(&self) -> Option<&Position> {
        self.position.as_ref()
    }

    fn from_report(report: &Term) -> Option<Diagnostic> {
        let [kind, term, text, place] = report.matching("report")?;
        let (text, position) = (text.as_str()?, Position::from_term(&place));
        let after_place = |position: &Position| {
            let rest = text.strip_prefix(&format!("{}:{}:", position.source()?, position.line))?;
            Some(rest.split_once(' ')?.1)
        };
        let message = position.as_ref().and_then(after_place).unwrap_or(text).into();
        Some(Diagnostic { is_error: kind.as_str() == Some("error"), term, message, position })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.position().map_or(Ok(()), |position| write!(out, "{position}: "))?;
        out.write_str(&self.message)
    }
}

impl Runtime {
    /// Loads Prolog text as `consult/1` loads a file, and gives the warnings. The clauses replace
    /// those that were last loaded under the same name.
    ///
    /// # Errors
    /// [`ErrorKind::Load`] if any error was reported; the rest of the text is loaded all the same.
    /// Otherwise, as for a query.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// runtime.consult_text("rates", "rate(5).")?;
    /// runtime.consult_text("rates", "rate(7).")?;
    /// assert_eq!(runtime.query("rate(R)").once()?.unwrap().to_string(), "R = 7");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn consult_text(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>> {
        self.load(Term::compound("text", [Term::atom(name), Term::string(text)]))
    }

    /// As [`Runtime::consult_text`], for a file; `.pl` may be left off. A sandbox may load this file
    /// from now on, but none that it includes or imports until the host has consulted that too.
    ///
    /// # Errors
    /// Also if the file cannot be read, or its path is not Unicode.
    ///
    /// ```
    /// let path = std::env::temp_dir().join(format!("rates-{}.pl", std::process::id()));
    /// std::fs::write(&path, "rate(5).")?;
    /// let runtime = binwam::Runtime::new();
    /// runtime.consult_file(&path)?;
    /// assert!(runtime.query("rate(5)").once()?.is_some());
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn consult_file(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>> {
        let path = path.as_ref();
        let Some(name) = path.to_str() else {
            let formal = Term::compound("domain_error", ["file_name", &path.to_string_lossy()]);
            let message = format!("the path {} is not Unicode", path.display());
            return Err(Error::formal(ErrorKind::Conversion, formal, message));
        };
        // To `consult/1`, that name is standard input.
        let name = if name == "user" { "./user" } else { name };
        sandbox::grant(&self.shared.core, name);
        self.load(Term::compound("file", [name]))
    }

    fn load(&self, source: Term) -> Result<Vec<Diagnostic>> {
        let delivery = self.perform(|call, _| {
            let source = Importer::new(call.symbols).term(call, &source)?;
            let reports = call.new_var();
            let goal = call.term("$host_load", &[source, reports]);
            Ok(Task::new(call, self, goal, &[reports]))
        })?;
        let reports = delivery.and_then(|delivery| delivery.terms[0].to_list());
        let reports = reports.ok_or_else(|| Error::stopped("load"))?;
        let diagnostics: Vec<_> = reports.iter().filter_map(Diagnostic::from_report).collect();
        let Some(first) = diagnostics.iter().find(|own| own.is_error).cloned() else {
            return Ok(diagnostics);
        };
        let mut error = Error::new(ErrorKind::Load, first.term, Some(first.message));
        (error.0.position, error.0.diagnostics) = (first.position, diagnostics);
        Err(error)
    }
}
