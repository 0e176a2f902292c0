//! Errors, as built-ins report them. They become terms only when they are thrown.

use binwam_term::number::ArithError;
use binwam_term::{Cell, Heap, Symbols, atoms};

/// All but [`Error::Ball`] are thrown as `error(Formal, context(system:Name/Arity, Message))`.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    Instantiation,
    Uninstantiation(Cell),
    Type(&'static str, Cell),
    Domain(&'static str, Cell),
    Existence(&'static str, Cell),
    /// The action, the kind of object, and the object.
    Permission(&'static str, &'static str, Cell),
    Representation(&'static str),
    Evaluation(&'static str),
    Resource(&'static str),
    Syntax(&'static str),
    /// Any other formal term.
    Formal(Cell),
    /// A formal term, and the context's message.
    Explained(Cell, Cell),
    /// A term to throw as it is.
    Ball(Cell),
}

impl Error {
    pub fn from_arithmetic(error: ArithError, symbols: &Symbols) -> Error {
        match error {
            ArithError::Type(expected, culprit) => {
                Error::Type(expected, symbols.number_cell(culprit))
            }
            ArithError::Domain(expected, culprit) => {
                Error::Domain(expected, symbols.number_cell(culprit))
            }
            ArithError::Evaluation(what) => Error::Evaluation(what),
            ArithError::TooLarge => Error::Resource("memory"),
            ArithError::TooSlow => Error::Resource(crate::aside::TIME),
        }
    }

    /// The first argument of `error/2`, or the ball.
    pub fn formal(self, heap: &mut Heap, symbols: &Symbols) -> Cell {
        let atom = |text| symbols.atom(text);
        let mut formal = |name, args: &[Cell]| heap.structure(atom(name), args);
        match self {
            Error::Instantiation => atom("instantiation_error"),
            Error::Uninstantiation(culprit) => formal("uninstantiation_error", &[culprit]),
            Error::Type(expected, culprit) => formal("type_error", &[atom(expected), culprit]),
            Error::Domain(expected, culprit) => formal("domain_error", &[atom(expected), culprit]),
            Error::Existence(kind, culprit) => formal("existence_error", &[atom(kind), culprit]),
            Error::Permission(action, kind, culprit) => {
                formal("permission_error", &[atom(action), atom(kind), culprit])
            }
            Error::Representation(what) => formal("representation_error", &[atom(what)]),
            Error::Evaluation(what) => formal("evaluation_error", &[atom(what)]),
            Error::Resource(what) => formal("resource_error", &[atom(what)]),
            Error::Syntax(what) => formal("syntax_error", &[atom(what)]),
            Error::Formal(term) | Error::Explained(term, _) | Error::Ball(term) => term,
        }
    }

    /// The term to throw, given the functor of the built-in that failed.
    pub fn ball(self, culprit: Option<Cell>, heap: &mut Heap, symbols: &Symbols) -> Cell {
        let formal = self.formal(heap, symbols);
        let message = match self {
            Error::Ball(ball) => return ball,
            Error::Explained(_, message) => message,
            _ => heap.new_var(),
        };
        let place = match culprit {
            Some(functor) => {
                let indicator = indicator(heap, functor);
                heap.structure(atoms::COLON, &[atoms::SYSTEM, indicator])
            }
            None => heap.new_var(),
        };
        let context = heap.structure(atoms::CONTEXT, &[place, message]);
        heap.structure(atoms::ERROR, &[formal, context])
    }
}

/// `Name/Arity`
pub(crate) fn indicator(heap: &mut Heap, functor: Cell) -> Cell {
    heap.structure(atoms::SLASH, &[functor.name(), Cell::count(functor.arity())])
}
