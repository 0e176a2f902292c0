//! Reading the text of a query, and remembering what it read as.

use std::sync::Arc;

use binwam_builtins::host::{self, Syntax};
use binwam_machine::Call;
use binwam_syntax::Reader;
use binwam_term::{Cell, PinnedTerm, atoms};
use hashbrown::HashMap;

use crate::{Error, ErrorKind, Position, Result};

/// How many texts a machine remembers, and how long each may be.
const MOST_TEXTS: usize = 256;
const LONGEST_TEXT: usize = 4096;

/// A text that has been read.
struct Reading {
    /// A structure of the goal and its named variables.
    term: PinnedTerm,
    names: Arc<[Box<str>]>,
    /// The operators and flags that it was read with.
    syntax: Arc<Syntax>,
}

#[derive(Default)]
pub struct Texts(HashMap<Box<str>, Reading>);

impl Texts {
    /// A fresh instance of [`Reading::term`], and the names.
    pub fn instance(&mut self, call: &mut Call, text: &str) -> Result<(Cell, Arc<[Box<str>]>)> {
        let syntax = host::syntax_of(call, atoms::USER);
        if let Some(known) = self.0.get(text).filter(|known| Arc::ptr_eq(&known.syntax, &syntax)) {
            return Ok((known.term.load(call), known.names.clone()));
        }
        let (term, names) = read(call, text, &syntax)?;
        if self.0.len() == MOST_TEXTS {
            self.0.clear();
        }
        if text.len() <= LONGEST_TEXT {
            self.0.insert(
                text.into(),
                Reading { term: call.pin(term), names: names.clone(), syntax },
            );
        }
        Ok((term, names))
    }
}

fn read(call: &mut Call, text: &str, syntax: &Syntax) -> Result<(Cell, Arc<[Box<str>]>)> {
    let (mut reader, symbols) = (Reader::new(), call.symbols);
    match reader.read_whole(text, call, symbols, syntax.operators(), &syntax.read_options()) {
        Ok(reading) if reading.variables.len() >= Cell::MAX_ARITY => {
            Err(Error::from_machine(call, binwam_machine::Error::Representation("max_arity")))
        }
        Ok(reading) => {
            let variables = reading.variables.iter();
            let cells = variables.clone().map(|variable| variable.cell);
            let goal = host::query_goal(call, &reading, atoms::USER);
            let cells: Vec<Cell> = [goal].into_iter().chain(cells).collect();
            let names = variables.map(|variable| variable.name.as_str().into()).collect();
            Ok((call.structure(atoms::QUERY, &cells), names))
        }
        Err(fault) => {
            let ball = host::text_error(call, &fault, text);
            let mut error = Error::from_machine(call, ball);
            let (line, column) = (fault.position.line, Some(fault.position.column + 1));
            error.0.kind = ErrorKind::Syntax;
            error.0.message = Some(format!("Syntax error: {}", fault.kind));
            error.0.position = Some(Position { source: None, line, column });
            Err(error)
        }
    }
}
