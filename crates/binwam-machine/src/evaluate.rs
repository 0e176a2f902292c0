//! Evaluating a term as an arithmetic expression. Intermediate values are never interned.

use binwam_compiler::Function;
use binwam_term::number::{ArithError, Binary, Context, Number, Rounding};
use binwam_term::{Cell, Compound, Kind, View, atoms};
use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::Error;
use crate::carrier::Carrier;

/// An error, and the functor of the function that raised it, if one did.
pub(crate) type Fault = (Error, Option<Cell>);

/// The nesting at which an expression is checked for being cyclic.
const SUSPICIOUS_DEPTH: usize = 4096;

/// How many more functions an expression may apply than the heap has cells. Only one that shares its
/// parts can, and it might go on for ever with no safepoint. So from the first repetition on, values
/// are noted, unless they are random, rounded in a direction, or large.
const REPEATED_FUNCTIONS: usize = 1 << 22;
const NOTED_BYTES: usize = 1 << 10;

const ROUND_TOWARD: Cell = atoms::ROUND_TOWARD.functor(2);

/// How deep [`Carrier::evaluate_simply`] goes, which also bounds its work on a cyclic term.
const SIMPLE_DEPTH: usize = 8;

impl Carrier {
    #[inline]
    pub fn evaluate(&mut self, expression: Cell) -> Result<Number, Fault> {
        let (mut term, content) = self.task.engine.heap.resolve(expression);
        if content.is_head() {
            term = self.apply_simply(term, content, SIMPLE_DEPTH).unwrap_or(term);
        } else if term.is(Kind::Scratch) {
            return Ok(self.scratch[term.index() as usize].clone());
        }
        self.runtime.symbols.number(term).map_or_else(|| self.evaluate_term(term), Ok)
    }

    /// The value of a shallow expression, if it and all its parts are immediate numbers.
    #[inline(always)]
    pub fn evaluate_simply(&self, expression: Cell) -> Option<Cell> {
        self.simple_value(expression, SIMPLE_DEPTH)
    }

    #[inline(always)]
    fn simple_value(&self, expression: Cell, depth: usize) -> Option<Cell> {
        let (term, content) = self.task.engine.heap.resolve(expression);
        if content.is_head() {
            self.apply_simply(term, content, depth.checked_sub(1)?)
        } else {
            (term.is_small() || term.as_immediate_float().is_some()).then_some(term)
        }
    }

    fn apply_simply(&self, term: Cell, functor: Cell, depth: usize) -> Option<Cell> {
        const SUM: Cell = atoms::PLUS.functor(2);
        const PRODUCT: Cell = atoms::STAR.functor(2);
        let (first, flags) = (Cell::reference(term.address() + 1), &self.task.arithmetic.flags);
        let function = match functor {
            SUM => Binary::Add,
            atoms::PAIR => Binary::Subtract,
            PRODUCT => Binary::Multiply,
            _ => match self.runtime.functions.get(functor)? {
                Function::Binary(function) => function,
                Function::Unary(function) => {
                    return function.on_cell(self.simple_value(first, depth)?, flags);
                }
                _ => return None,
            },
        };
        let left = self.simple_value(first, depth)?;
        function.on_cells(
            left,
            self.simple_value(Cell::reference(term.address() + 2), depth)?,
            flags,
        )
    }

    #[inline(never)]
    fn evaluate_term(&mut self, expression: Cell) -> Result<Number, Fault> {
        let runtime = self.shared();
        // Functions that wait for operands, each with the number that it has.
        let mut waiting: SmallVec<[(Function, Compound, usize); 8]> = SmallVec::new();
        let mut values: SmallVec<[Number; 8]> = SmallVec::new();
        // Each open `roundtoward/2`, with the number of functions that wait outside it.
        let mut roundings: Vec<(Rounding, usize)> = Vec::new();
        let (mut term, mut checked) = (expression, false);
        let mut functions_left = self.task.engine.heap.cells.len() + REPEATED_FUNCTIONS;
        let (mut noted, seed) = (None::<HashMap<Cell, Number>>, self.task.arithmetic.seed());
        loop {
            match self.task.engine.heap.view(term) {
                View::Var(_) => return Err((Error::Instantiation, None)),
                View::Atomic(atomic) => {
                    let mut value = self.evaluate_atomic(atomic)?;
                    if let Some(&(rounding, _)) = roundings.last()
                        && atomic.is_atom()
                        && let Some(function) = runtime.functions.get(atomic.functor(0))
                    {
                        value = rounded(rounding, function, &[], value);
                    }
                    values.push(value);
                }
                View::Compound(directed) if directed.functor == ROUND_TOWARD => {
                    roundings.push((self.rounding(directed)?, waiting.len()));
                    if roundings.len() == SUSPICIOUS_DEPTH && self.task.engine.heap.is_cyclic(term)
                    {
                        return Err((Error::Type("expression", expression), None));
                    }
                    term = self.task.engine.heap.arg(directed, 0);
                    continue;
                }
                View::Compound(list)
                    if list.functor == atoms::LIST && !self.settings.arithmetic.iso =>
                {
                    values.push(self.evaluate_list(list)?)
                }
                View::Compound(compound) if self.is_decimal_text(compound) => {
                    values.push(self.evaluate_decimal_text(compound)?)
                }
                View::Compound(compound)
                    if let Some(value) =
                        noted.as_ref().and_then(|own| own.get(&compound.term()))
                        && roundings.is_empty() =>
                {
                    values.push(value.clone())
                }
                View::Compound(compound) => {
                    let function = runtime
                        .functions
                        .get(compound.functor)
                        .ok_or_else(|| self.not_evaluable(compound.functor))?;
                    waiting.push((function, compound, 0));
                    functions_left = (functions_left.checked_sub(1))
                        .ok_or((Error::Resource("expression_size"), None))?;
                    if waiting.len() == SUSPICIOUS_DEPTH
                        && !std::mem::replace(&mut checked, true)
                        && self.task.engine.heap.is_cyclic(expression)
                    {
                        return Err((Error::Type("expression", expression), None));
                    }
                }
            }
            term = loop {
                while roundings.pop_if(|open| open.1 >= waiting.len()).is_some() {}
                let Some((function, compound, evaluated)) = waiting.last_mut() else {
                    return Ok(values.swap_remove(0));
                };
                if *evaluated < compound.arity() {
                    *evaluated += 1;
                    break self.task.engine.heap.arg(*compound, *evaluated - 1);
                }
                let first = values.len() - compound.arity();
                let mut value = self.apply(*function, &values[first..])?;
                if let Some(&(rounding, _)) = roundings.last() {
                    value = rounded(rounding, *function, &values[first..], value);
                }
                if functions_left < REPEATED_FUNCTIONS
                    && roundings.is_empty()
                    && self.task.arithmetic.seed() == seed
                    && value.bytes() <= NOTED_BYTES
                {
                    noted.get_or_insert_default().insert(compound.term(), value.clone());
                }
                values.truncate(first);
                values.push(value);
                waiting.pop();
            };
        }
    }

    #[inline]
    fn evaluate_atomic(&mut self, atomic: Cell) -> Result<Number, Fault> {
        let runtime = self.shared();
        if let Some(number) = runtime.symbols.number(atomic) {
            Ok(number)
        } else if atomic.is_atom() {
            let function = runtime.functions.get(atomic.functor(0));
            let function = function.ok_or_else(|| self.not_evaluable(atomic.functor(0)))?;
            self.apply(function, &[])
        } else if atomic.is(Kind::String) {
            only_code(runtime.symbols.text(atomic)).ok_or((Error::Type("character", atomic), None))
        } else {
            Err((Error::Type("evaluable", atomic), None))
        }
    }

    /// Whether a structure is `decimal(String)`.
    #[inline]
    fn is_decimal_text(&self, compound: Compound) -> bool {
        let heap = &self.task.engine.heap;
        compound.functor == atoms::DECIMAL.functor(1)
            && heap.follow(heap.arg(compound, 0)).is(Kind::String)
    }

    #[cold]
    fn evaluate_decimal_text(&self, compound: Compound) -> Result<Number, Fault> {
        let text = self.task.engine.heap.follow(self.task.engine.heap.arg(compound, 0));
        let decimal = binwam_term::number::Decimal::parse(self.runtime.symbols.text(text));
        decimal.map(Number::from).ok_or((Error::Domain("decimal", text), Some(compound.functor)))
    }

    /// `[Code]` or `[Char]`, as `"a"` reads in the traditional modes.
    fn evaluate_list(&mut self, list: Compound) -> Result<Number, Fault> {
        let (heap, symbols) = (&self.task.engine.heap, &self.runtime.symbols);
        let (element, tail) = (heap.follow(heap.arg(list, 0)), heap.follow(heap.arg(list, 1)));
        let error = match tail {
            atoms::NIL if heap.is_var(element) => Error::Instantiation,
            atoms::NIL => Error::Type("character", element),
            _ => return Err((Error::Type("[]", tail), None)),
        };
        let code = element.as_small().filter(|code| (0..=0x10FFFF).contains(code)).map(Number::Int);
        code.or_else(|| only_code(symbols.text(element)).filter(|_| element.is_atom()))
            .ok_or((error, None))
    }

    #[cold]
    fn rounding(&self, directed: Compound) -> Result<Rounding, Fault> {
        let mode = self.task.engine.heap.follow(self.task.engine.heap.arg(directed, 1));
        let error = match self.task.engine.heap.view(mode) {
            View::Var(_) => Error::Instantiation,
            _ if mode.is_atom() => Error::Domain("round", mode),
            _ => Error::Type("atom", mode),
        };
        let named = Rounding::from_name(self.runtime.symbols.text(mode));
        named.filter(|_| mode.is_atom()).ok_or((error, None))
    }

    #[cold]
    fn not_evaluable(&mut self, functor: Cell) -> Fault {
        (
            Error::Type(
                "evaluable",
                crate::error::indicator(self.task.engine.heap.checked(), functor),
            ),
            None,
        )
    }

    #[inline]
    pub fn apply(&mut self, function: Function, operands: &[Number]) -> Result<Number, Fault> {
        apply_in(&mut self.task.arithmetic, function, operands)
            .or_else(|error| self.apply_again(error, function, operands))
    }

    /// After an error, which may only say that the function is too slow to be applied on the spot.
    #[cold]
    fn apply_again(
        &self,
        mut error: ArithError,
        function: Function,
        operands: &[Number],
    ) -> Result<Number, Fault> {
        if let ArithError::TooSlow = error {
            let copies = operands.to_vec();
            let result =
                self.task.calculate_aside(move |context| apply_in(context, function, &copies));
            match result.map_err(|interrupted| (interrupted, None))? {
                Ok(number) => return Ok(number),
                Err(other) => error = other,
            }
        }
        Err(self.fault(error, function, operands.len()))
    }

    #[cold]
    fn fault(&self, error: ArithError, function: Function, arity: usize) -> Fault {
        let name = match function {
            Function::Nullary(function) => function.name(),
            Function::Unary(function) => function.name(),
            Function::Binary(function) => function.name(),
            Function::Ternary(function) => function.name(),
        };
        let symbols = &self.runtime.symbols;
        (Error::from_arithmetic(error, symbols), Some(symbols.atom(name).functor(arity)))
    }
}

#[inline(always)]
fn apply_in(
    context: &mut Context,
    function: Function,
    operands: &[Number],
) -> Result<Number, ArithError> {
    match (function, operands) {
        (Function::Nullary(function), []) => function.apply(context),
        (Function::Unary(function), [x]) => function.apply(x, context),
        (Function::Binary(function), [x, y]) => function.apply(x, y, context),
        (Function::Ternary(function), [x, y, z]) => function.apply(x, y, z, context),
        _ => unreachable!("a function is found under its own arity"),
    }
}

#[cold]
fn rounded(rounding: Rounding, function: Function, operands: &[Number], nearest: Number) -> Number {
    match (function, operands) {
        (Function::Nullary(function), []) => rounding.constant(function, nearest),
        (Function::Unary(function), [x]) => rounding.unary(function, x, nearest),
        (Function::Binary(function), [x, y]) => rounding.binary(function, x, y, nearest),
        _ => nearest,
    }
}

fn only_code(text: &str) -> Option<Number> {
    let mut characters = text.chars();
    characters
        .next()
        .filter(|_| characters.next().is_none())
        .map(|only| Number::Int(u32::from(only).into()))
}
