//! From owned terms to cells. Sharing and cycles are kept.

use binwam_builtins::host::{PortableTerm, Symbol};
use binwam_term::number::Number;
use binwam_term::{Attributes, Cell, Heap, Kind, StoredTerm, Symbols, atoms};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::graph::Part;
use super::{Term, Value, Variable};
use crate::{Error, ErrorKind};

/// Why a term cannot go where it was sent.
pub(crate) enum Refusal {
    TooManyArguments,
    ForeignHandle(Term),
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        let (formal, message) = match refusal {
            Refusal::TooManyArguments => (
                Term::compound("representation_error", ["max_arity"]),
                format!("a compound term may have at most {} arguments", Cell::MAX_ARITY),
            ),
            Refusal::ForeignHandle(handle) => {
                let message = format!("{handle} cannot leave the runtime that made it");
                let parts = ["export".into(), "handle".into(), handle];
                (Term::compound("permission_error", parts), message)
            }
        };
        Error::formal(ErrorKind::Conversion, formal, message)
    }
}

/// Gives symbols their cells.
pub trait Interner {
    fn atom(&mut self, name: &str) -> Cell;

    /// For a string, a handle, or a number that is not immediate.
    fn leaf(&mut self, leaf: &Value) -> Result<Cell, Refusal>;
}

impl Interner for &Symbols {
    #[inline]
    fn atom(&mut self, name: &str) -> Cell {
        if name == "." { atoms::DOT } else { Symbols::atom(self, name) }
    }

    fn leaf(&mut self, leaf: &Value) -> Result<Cell, Refusal> {
        Ok(match leaf {
            Value::String(text) => self.string(text),
            Value::Number(number) => self.number_cell(number.clone()),
            Value::Host(value) => self.handle(value),
            Value::Hub(link) => link.handle(self),
            Value::Native(native) if std::ptr::eq(&*native.symbols, *self) => native.handle.root(),
            _ => return Err(Refusal::ForeignHandle(Term(leaf.clone()))),
        })
    }
}

#[allow(unsafe_code)]
fn append(symbols: &mut Vec<Symbol>, symbol: Symbol) -> Cell {
    symbols.push(symbol);
    // SAFETY: it goes into a portable term, whose symbols are replaced before it is loaded.
    unsafe { Cell::symbol(Kind::Atom, symbols.len() as u32 - 1) }
}

impl Interner for &mut Vec<Symbol> {
    fn atom(&mut self, name: &str) -> Cell {
        append(self, Symbol::Atom(name.into()))
    }

    fn leaf(&mut self, leaf: &Value) -> Result<Cell, Refusal> {
        let symbol = match leaf {
            Value::String(text) => Symbol::String((**text).into()),
            Value::Number(number) => Symbol::Number(number.clone()),
            Value::Host(value) => Symbol::Host(value.clone()),
            Value::Hub(link) => Symbol::Hub(link.clone()),
            _ => return Err(Refusal::ForeignHandle(Term(leaf.clone()))),
        };
        Ok(append(self, symbol))
    }
}

/// The terms that one importer builds share their variables. It must not outlive any of them.
pub struct Importer<I> {
    interner: I,
    variables: HashMap<Variable, Cell>,
    /// By [`Part::address`].
    built: HashMap<usize, Cell>,
}

/// Compound terms whose arguments are still to be filled in.
type Pending<'t> = SmallVec<[(Part<'t>, Cell); 4]>;

impl<I: Interner> Importer<I> {
    #[inline]
    pub fn new(interner: I) -> Importer<I> {
        Importer { interner, variables: HashMap::new(), built: HashMap::new() }
    }

    /// Has a family's variables stand for those that they were exported from.
    pub fn recognize(&mut self, family: u64, variables: Vec<Cell>) {
        let known = |(number, cell)| (Variable { family, number }, cell);
        self.variables.extend(variables.into_iter().enumerate().map(known));
    }

    pub fn term(&mut self, heap: &mut Heap, term: &Term) -> Result<Cell, Refusal> {
        let mut pending = Pending::new();
        let root = self.cell(heap, term.part(), &mut pending)?;
        while let Some((part, skeleton)) = pending.pop() {
            for (position, argument) in part.args().enumerate() {
                let argument = self.cell(heap, argument, &mut pending)?;
                heap.fill(skeleton, position, argument);
            }
        }
        Ok(root)
    }

    #[inline]
    fn cell<'t>(
        &mut self,
        heap: &mut Heap,
        part: Part<'t>,
        pending: &mut Pending<'t>,
    ) -> Result<Cell, Refusal> {
        let Part::Leaf(leaf) = part else { return self.skeleton(heap, part, pending) };
        let ready = match leaf {
            Value::Number(Number::Int(value)) => Cell::try_small(*value),
            Value::Number(Number::Float(value)) => Cell::try_float(*value),
            Value::Atom(name) => Some(self.interner.atom(name)),
            Value::Variable(variable) => {
                Some(*self.variables.entry(*variable).or_insert_with(|| heap.new_var()))
            }
            _ => None,
        };
        ready.map_or_else(|| self.interner.leaf(leaf), Ok)
    }

    fn skeleton<'t>(
        &mut self,
        heap: &mut Heap,
        part: Part<'t>,
        pending: &mut Pending<'t>,
    ) -> Result<Cell, Refusal> {
        let functor = part.functor().filter(|functor| functor.1 <= Cell::MAX_ARITY);
        let (name, arity) = functor.ok_or(Refusal::TooManyArguments)?;
        Ok(*self.built.entry(part.address()).or_insert_with(|| {
            let skeleton = heap.skeleton(self.interner.atom(name).functor(arity));
            pending.push((part, skeleton));
            skeleton
        }))
    }
}

pub fn to_portable(term: &Term) -> Result<PortableTerm, Refusal> {
    let (mut heap, mut symbols) = (Heap::new(), Vec::new());
    let root = Importer::new(&mut symbols).term(&mut heap, term)?;
    Ok(PortableTerm::from_indexed(StoredTerm::new(&mut heap, root, Attributes::Drop), &symbols))
}
