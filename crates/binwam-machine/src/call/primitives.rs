//! The predicates that the compiler turns into instructions, for when they are called instead.

use std::cmp::Ordering;

use binwam_compiler::{Relation, Type};
use binwam_term::{Cell, Compound, View, atoms};

use crate::{Call, Error, Flow, Outcome, Portable, Step};

/// The atom that `compare/3` gives.
pub fn order_atom(ordering: Ordering) -> Cell {
    [atoms::LESS, atoms::EQUALS, atoms::GREATER][(ordering as i8 + 1) as usize]
}

impl Call<'_> {
    pub(crate) fn name_and_arity(&mut self, term: Cell) -> Result<(Cell, Cell), Error> {
        match self.view(term) {
            View::Var(_) => Err(Error::Instantiation),
            View::Atomic(atomic) => Ok((atomic, Cell::ZERO)),
            View::Compound(compound) if compound.arity() == 0 => {
                Err(Error::Domain("compound_non_zero_arity", term))
            }
            View::Compound(compound) => Ok((compound.name(), Cell::count(compound.arity()))),
        }
    }

    pub(crate) fn new_term(&mut self, name: Cell, arity: Cell) -> Result<Cell, Error> {
        if self.is_var(name) || self.is_var(arity) {
            return Err(Error::Instantiation);
        }
        if name.is_reference() {
            return Err(Error::Type("atomic", name));
        }
        let count = match self.integer_of(arity) {
            Ok(0) => return Ok(name),
            Ok(..0) => return Err(Error::Domain("not_less_than_zero", arity)),
            Ok(count) if count as usize <= Cell::MAX_ARITY => count as usize,
            Ok(_) | Err(Error::Representation(_)) => {
                return Err(Error::Representation("max_arity"));
            }
            Err(error) => return Err(error),
        };
        if !name.is_atom() {
            return Err(Error::Type(if self.is_iso() { "atom" } else { "callable" }, name));
        }
        self.reserve(count + 1)?;
        let name = if self.names_list(name, arity) { atoms::DOT } else { name };
        Ok(self.skeleton(name.functor(count)))
    }

    /// Whether these are `'[|]'` and 2, as SWI-Prolog calls the functor of lists.
    #[inline]
    fn names_list(&self, name: Cell, arity: Cell) -> bool {
        name == atoms::LIST_ALIAS && self.follow(arity) == Cell::count(2) && !self.is_iso()
    }

    pub(crate) fn functor(&mut self, term: Cell, name: Cell, arity: Cell) -> Result<bool, Error> {
        if self.is_var(term) {
            let built = self.new_term(name, arity)?;
            return Ok(self.unified(term, built));
        }
        let parts = self.name_and_arity(term)?;
        let is_alias = parts.0 == atoms::DOT && self.names_list(self.follow(name), parts.1);
        Ok((is_alias || self.unified(name, parts.0)) && self.unified(arity, parts.1))
    }

    /// The argument at a given position, counted from 1.
    pub(crate) fn argument(&mut self, position: Cell, term: Cell) -> Result<Option<Cell>, Error> {
        if self.is_var(position) {
            return Err(Error::Instantiation);
        }
        let compound = self.compound_of(term)?;
        if !position.is_integer() {
            return Err(Error::Type("integer", position));
        }
        if self.number_of(position)?.is_negative() {
            return Err(Error::Domain("not_less_than_zero", position));
        }
        let position =
            position.as_small().filter(|position| (1..=compound.arity() as i64).contains(position));
        Ok(position.map(|position| self.deref_arg(compound, position as usize - 1)))
    }
}

/// Its cells are those of `arg/3`, and the next position.
static NEXT_ARGUMENT: Step =
    Step::new(|call| each_argument(call, call.compound(1)?, call.arg(3).to_count()));

fn each_argument(call: &mut Call, compound: Compound, position: usize) -> Outcome {
    let [number, term, argument] = call.arguments();
    if position < compound.arity() {
        call.push_choice(&NEXT_ARGUMENT, &[number, term, argument, Cell::count(position + 1)]);
    }
    let found = position <= compound.arity()
        && call.unified(call.deref_arg(compound, position - 1), argument);
    Ok((found && call.unified(number, Cell::count(position))).into())
}

fn has_type(call: &mut Call, test: Type) -> Outcome {
    Ok(if call.is_var(call.arg(0)) {
        test == Type::Var
    } else {
        test.admits(call.resolve(call.arg(0)).1)
    }
    .into())
}

fn in_order(call: &mut Call, relation: Relation) -> Outcome {
    Ok(relation.holds(call.compare(call.arg(0), call.arg(1))).into())
}

fn in_relation(call: &mut Call, relation: Relation) -> Outcome {
    let (left, right) = (value(call, 0)?, value(call, 1)?);
    Ok(relation.holds_partial(left.compare(&right)).into())
}

/// An error names the function that raised it, as it does in compiled code.
#[inline]
fn value(call: &mut Call, position: usize) -> Result<binwam_term::number::Number, Error> {
    let symbols = call.symbols;
    let expression = call.arg(position);
    call.carrier.evaluate(expression).map_err(|(error, function)| {
        if function.is_some() { Error::Ball(error.ball(function, call, symbols)) } else { error }
    })
}

pub(crate) static STEPS: [Portable; 1] = [Portable::Named(&NEXT_ARGUMENT, "arg", "tttn")];

crate::builtins! {
    /// ?Left = ?Right: unifies the two terms.
    #[kind = Determinate]
    "="/2 => fn unify(call) { call.unify(call.arg(0), call.arg(1)) }

    /// ?Left \= ?Right: the two terms do not unify.
    "\\="/2 => fn not_unifiable(call) {
        let [left, right] = call.arguments();
        let (unified, woke) =
            call.tentatively(|heap| (heap.unify(left, right), heap.has_woken()));
        if !(unified && (woke || call.settings().occurs_check != crate::OccursCheck::False)) {
            return Ok((!unified).into());
        }
        let equation = call.structure(atoms::EQUALS, &[left, right]);
        let goal = call.structure(atoms::NOT_PROVABLE, &[equation]);
        call.solve(goal)
    }

    /// var(@Term): Term is an unbound variable.
    "var"/1 => fn is_var(call) { has_type(call, Type::Var) }
    /// nonvar(@Term): Term is not an unbound variable.
    "nonvar"/1 => fn is_nonvar(call) { has_type(call, Type::Nonvar) }
    /// atom(@Term): Term is an atom.
    "atom"/1 => fn is_atom(call) { has_type(call, Type::Atom) }
    /// number(@Term): Term is an integer, a rational number or a float.
    "number"/1 => fn is_number(call) { has_type(call, Type::Number) }
    /// integer(@Term): Term is an integer.
    "integer"/1 => fn is_integer(call) { has_type(call, Type::Integer) }
    /// float(@Term): Term is a float.
    "float"/1 => fn is_float(call) { has_type(call, Type::Float) }
    /// atomic(@Term): Term is neither a variable nor a structure.
    "atomic"/1 => fn is_atomic(call) { has_type(call, Type::Atomic) }
    /// compound(@Term): Term is a structure.
    "compound"/1 => fn is_compound(call) { has_type(call, Type::Compound) }
    /// callable(@Term): Term is an atom or a structure.
    "callable"/1 => fn is_callable(call) { has_type(call, Type::Callable) }

    /// @Left == @Right: the two terms are identical.
    "=="/2 => fn identical(call) {
        let [left, right] = call.arguments();
        Ok(call.identical(left, right).into())
    }
    /// @Left \== @Right: the two terms are not identical.
    "\\=="/2 => fn not_identical(call) { Ok((identical(call)? == Flow::FAIL).into()) }
    /// @Left @< @Right: Left comes before Right in the standard order.
    "@<"/2 => fn before(call) { in_order(call, Relation::LESS) }
    /// @Left @> @Right: Left comes after Right in the standard order.
    "@>"/2 => fn after(call) { in_order(call, Relation::GREATER) }
    /// @Left @=< @Right: Left does not come after Right in the standard order.
    "@=<"/2 => fn not_after(call) { in_order(call, Relation::LESS_EQUAL) }
    /// @Left @>= @Right: Left does not come before Right in the standard order.
    "@>="/2 => fn not_before(call) { in_order(call, Relation::GREATER_EQUAL) }

    /// compare(?Order, @Left, @Right): Order is <, = or >, as the terms stand in the standard order.
    "compare"/3 => fn compare(call) {
        let order = call.arg(0);
        if !call.is_var(order)
            && !matches!(call.atom_of(order)?, atoms::LESS | atoms::EQUALS | atoms::GREATER)
        {
            return Err(Error::Domain("order", order));
        }
        let ordering = call.compare(call.arg(1), call.arg(2));
        call.unify(order, order_atom(ordering))
    }

    /// ?Value is +Expression: Value is what Expression evaluates to.
    "is"/2 => fn is(call) {
        if let Some(value) = call.carrier.evaluate_simply(call.arg(1)) {
            return call.unify_arg(0, value);
        }
        let number = value(call, 1)?;
        call.unify_arg(0, call.symbols.number_cell(number))
    }
    /// +Left < +Right: Left evaluates to less than Right.
    "<"/2 => fn less(call) { in_relation(call, Relation::LESS) }
    /// +Left > +Right: Left evaluates to more than Right.
    ">"/2 => fn greater(call) { in_relation(call, Relation::GREATER) }
    /// +Left =< +Right: Left evaluates to at most Right.
    "=<"/2 => fn at_most(call) { in_relation(call, Relation::LESS_EQUAL) }
    /// +Left >= +Right: Left evaluates to at least Right.
    ">="/2 => fn at_least(call) { in_relation(call, Relation::GREATER_EQUAL) }
    /// +Left =:= +Right: the two evaluate to equal numbers.
    "=:="/2 => fn equal(call) { in_relation(call, Relation::EQUAL) }
    /// +Left =\= +Right: the two evaluate to different numbers.
    "=\\="/2 => fn unequal(call) { in_relation(call, Relation::UNEQUAL) }

    /// functor(?Term, ?Name, ?Arity): Term has this name and arity.
    "functor"/3 => fn functor(call) {
        let [term, name, arity] = call.arguments();
        Ok(call.functor(term, name, arity)?.into())
    }

    /// arg(?Position, +Term, ?Argument): Argument stands at Position in Term, counting from 1.
    "arg"/3 => fn arg(call) {
        if call.is_var(call.arg(0)) && !call.is_iso() {
            return each_argument(call, call.compound(1)?, 1);
        }
        match call.argument(call.arg(0), call.arg(1))? {
            Some(argument) => call.unify_arg(2, argument),
            None => Ok(Flow::FAIL),
        }
    }
}
