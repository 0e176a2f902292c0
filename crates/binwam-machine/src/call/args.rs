//! A built-in's arguments, with the ISO errors for those of the wrong type. Positions count from 0.
//! Each accessor of an argument has a twin, `..._of`, for any term.

use binwam_term::number::Number;
use binwam_term::{Cell, Compound, ListEnd, Object, View};

use crate::{Call, Error};

impl<'m> Call<'m> {
    /// How many arguments there are.
    #[inline(always)]
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// An argument, dereferenced.
    #[inline(always)]
    pub fn arg(&self, position: usize) -> Cell {
        self.carrier.task.engine.heap.follow(self.argument_register(position))
    }

    #[inline(always)]
    pub(crate) fn argument_register(&self, position: usize) -> Cell {
        assert!(position < self.arity);
        // SAFETY: there are that many, and they outlast the call.
        unsafe { *self.arguments.add(position) }
    }

    /// The first `N` arguments, dereferenced.
    #[inline(always)]
    pub fn arguments<const N: usize>(&self) -> [Cell; N] {
        let mut arguments = [Cell::small(0); N];
        for (position, argument) in arguments.iter_mut().enumerate() {
            *argument = self.arg(position);
        }
        arguments
    }

    /// An instantiation error for a variable, and a type error for any other term.
    #[cold]
    pub fn expected(&self, kind: &'static str, term: Cell) -> Error {
        if self.is_var(term) { Error::Instantiation } else { Error::Type(kind, term) }
    }

    #[inline]
    pub fn atom_of(&self, term: Cell) -> Result<Cell, Error> {
        Some(self.follow(term))
            .filter(|term| term.is_atom())
            .ok_or_else(|| self.expected("atom", term))
    }

    #[inline]
    pub fn atom_arg(&self, position: usize) -> Result<Cell, Error> {
        self.atom_of(self.arg(position))
    }

    #[inline]
    pub fn atom_text_of(&self, term: Cell) -> Result<&'m str, Error> {
        Ok(self.symbols.text(self.atom_of(term)?))
    }

    #[inline]
    pub fn atom_text(&self, position: usize) -> Result<&'m str, Error> {
        self.atom_text_of(self.arg(position))
    }

    /// An integer beyond 64 bits is a representation error.
    #[inline(always)]
    pub fn integer_of(&self, term: Cell) -> Result<i64, Error> {
        term.as_small().map_or_else(|| self.any_integer_of(term), Ok)
    }

    fn any_integer_of(&self, term: Cell) -> Result<i64, Error> {
        match self.symbols.number(self.follow(term)) {
            Some(Number::Int(value)) => Ok(value),
            Some(Number::Big(_)) => Err(Error::Representation("int64_t")),
            _ => Err(self.expected("integer", term)),
        }
    }

    #[inline]
    pub fn integer(&self, position: usize) -> Result<i64, Error> {
        self.integer_of(self.arg(position))
    }

    /// An integer that is not negative.
    #[inline]
    pub fn count_of(&self, term: Cell) -> Result<usize, Error> {
        let negative = Error::Domain("not_less_than_zero", term);
        usize::try_from(self.integer_of(term)?).map_err(|_| negative)
    }

    #[inline]
    pub fn count(&self, position: usize) -> Result<usize, Error> {
        self.count_of(self.arg(position))
    }

    pub fn number_of(&self, term: Cell) -> Result<Number, Error> {
        self.symbols.number(self.follow(term)).ok_or_else(|| self.expected("number", term))
    }

    pub fn number(&self, position: usize) -> Result<Number, Error> {
        self.number_of(self.arg(position))
    }

    /// `true` or `on`, `false` or `off`.
    pub fn bool_of(&self, term: Cell) -> Result<bool, Error> {
        match self.atom_text_of(term) {
            Ok("true" | "on") => Ok(true),
            Ok("false" | "off") => Ok(false),
            _ => Err(self.expected("bool", term)),
        }
    }

    #[inline]
    pub fn compound_of(&self, term: Cell) -> Result<Compound, Error> {
        match self.view(term) {
            View::Compound(compound) => Ok(compound),
            _ => Err(self.expected("compound", term)),
        }
    }

    #[inline]
    pub fn compound(&self, position: usize) -> Result<Compound, Error> {
        self.compound_of(self.arg(position))
    }

    /// The functor of a callable term; an atom's has arity 0.
    #[inline]
    pub fn functor_of(&self, term: Cell) -> Result<Cell, Error> {
        match self.resolve(term).1 {
            functor if functor.is_functor() => Ok(functor),
            name if name.is_atom() => Ok(name.functor(0)),
            _ => Err(self.expected("callable", term)),
        }
    }

    /// The dereferenced elements of a proper list.
    #[inline]
    pub fn items_of(&self, list: Cell) -> Result<Vec<Cell>, Error> {
        match self.list_items(list) {
            (items, ListEnd::Nil) => Ok(items),
            (_, ListEnd::Var(_)) => Err(Error::Instantiation),
            (_, ListEnd::Other(_)) => Err(Error::Type("list", list)),
        }
    }

    #[inline]
    pub fn items(&self, position: usize) -> Result<Vec<Cell>, Error> {
        self.items_of(self.arg(position))
    }

    /// Checks an output that must be a list or a partial list.
    pub fn check_list_or_partial(&self, list: Cell) -> Result<(), Error> {
        match self.walk_list(list, |_| {}) {
            ListEnd::Other(_) => Err(Error::Type("list", list)),
            _ => Ok(()),
        }
    }

    /// The object behind a handle; `kind` names its type in the error.
    #[inline]
    pub fn object<T: Object>(&self, position: usize, kind: &'static str) -> Result<&'m T, Error> {
        self.symbols
            .object(self.arg(position))
            .ok_or_else(|| self.expected(kind, self.arg(position)))
    }
}
