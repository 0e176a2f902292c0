//! From cells to owned terms. Sharing and cycles are kept, so the result is never
//! much larger than the original. Attributes of variables are left behind.

use std::sync::Arc;

use binwam_builtins::host::{HubLink, PortableTerm, Symbol};
use binwam_machine::Call;
use binwam_term::number::Number;
use binwam_term::{
    Address, Attributes, Cell, Cells, Compound, Heap, Kind, PinnedTerm, StoredTerm, Symbols, View,
};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::graph::{Graph, SHORT_TEXT, Slot, Text, text_weight};
use super::{Native, Term, Value, Variable, new_family};

pub type Terms = SmallVec<[Term; 2]>;

/// What the symbol cells mean.
#[derive(Clone, Copy)]
enum Table<'t> {
    Live(&'t Arc<Symbols>),
    Portable(&'t [Symbol]),
}

pub struct Exporter<'t> {
    cells: &'t Cells,
    table: Table<'t>,
    slots: Vec<Slot>,
    /// Compound terms whose arguments are still to be filled in, with the positions of their heads.
    pending: SmallVec<[(Compound, usize); 4]>,
    /// The position of each compound term's head, and the number of each variable.
    seen: HashMap<Address, usize>,
    long_texts: HashMap<u32, Text>,
    /// That of its variables, if it has found any.
    pub family: Option<u64>,
    pub variables: Vec<Cell>,
}

impl<'t> Exporter<'t> {
    #[inline]
    pub fn of(call: &'t Call) -> Exporter<'t> {
        Exporter::new(call, Table::Live(&call.runtime.symbols))
    }

    #[inline]
    fn new(cells: &'t Cells, table: Table<'t>) -> Exporter<'t> {
        Exporter {
            cells,
            table,
            slots: Vec::new(),
            pending: SmallVec::new(),
            seen: HashMap::new(),
            long_texts: HashMap::new(),
            family: None,
            variables: Vec::new(),
        }
    }

    pub fn term(mut self, root: Cell) -> Term {
        self.terms([root]).swap_remove(0)
    }

    /// The arguments of a term, if it has any.
    pub fn arguments(&mut self, term: Cell) -> Terms {
        let View::Compound(compound) = self.cells.view(term) else { return Terms::new() };
        self.terms(self.cells.args(compound))
    }

    fn terms(&mut self, roots: impl IntoIterator<Item = Cell>) -> Terms {
        let (mut terms, mut heads) = (Terms::new(), SmallVec::<[(usize, usize); 4]>::new());
        for root in roots {
            match self.slot(root) {
                Slot::Term(term) => terms.push(term),
                Slot::Link(head) | Slot::Head(_, head) => {
                    heads.push((terms.len(), head));
                    terms.push(Term::from(0));
                }
            }
        }
        if heads.is_empty() {
            return terms;
        }
        while let Some((compound, head)) = self.pending.pop() {
            for (position, argument) in self.cells.args(compound).enumerate() {
                self.slots[head + 1 + position] = self.slot(argument);
            }
        }
        let texts: usize = self.long_texts.values().map(|text| text_weight(text)).sum();
        let weight = self.slots.len() + texts;
        let graph = Arc::new(Graph { slots: std::mem::take(&mut self.slots), weight });
        for (position, head) in heads {
            terms[position] = Term(Value::Compound(graph.clone(), head));
        }
        terms
    }

    #[inline]
    fn slot(&mut self, term: Cell) -> Slot {
        match self.cells.view(term) {
            View::Atomic(cell) => Slot::Term(Term(self.leaf(cell))),
            View::Var(cell) => Slot::Term(Term(self.variable(cell))),
            View::Compound(compound) => Slot::Link(self.head(compound)),
        }
    }

    fn variable(&mut self, cell: Cell) -> Value {
        let number = *self.seen.entry(cell.address()).or_insert_with(|| {
            self.variables.push(cell);
            self.variables.len() - 1
        });
        Value::Variable(Variable { family: *self.family.get_or_insert_with(new_family), number })
    }

    fn head(&mut self, compound: Compound) -> usize {
        let head = *self.seen.entry(compound.address).or_insert(self.slots.len());
        if head == self.slots.len() {
            let name = self.text(compound.name());
            self.slots.push(Slot::Head(name, compound.arity()));
            self.slots.resize_with(head + 1 + compound.arity(), || Slot::Link(head));
            self.pending.push((compound, head));
        }
        head
    }

    fn text(&mut self, cell: Cell) -> Text {
        let text = match self.table {
            Table::Live(symbols) => symbols.text(cell),
            Table::Portable(symbols) => match &symbols[cell.index() as usize] {
                Symbol::Atom(text) | Symbol::String(text) => text,
                _ => "",
            },
        };
        if text.len() <= SHORT_TEXT {
            return text.into();
        }
        self.long_texts.entry(cell.index()).or_insert_with(|| text.into()).clone()
    }

    #[inline]
    fn leaf(&mut self, cell: Cell) -> Value {
        if let Some(value) = cell.as_small() {
            return Value::Number(Number::Int(value));
        }
        if let Some(value) = cell.as_immediate_float() {
            return Value::Number(Number::Float(value));
        }
        match self.table {
            Table::Live(_) if cell.is_atom() => Value::Atom(self.text(cell)),
            Table::Live(_) if cell.is(Kind::String) => Value::String(self.text(cell)),
            Table::Live(symbols) => {
                symbols.number(cell).map_or_else(|| handle(cell, symbols), Value::Number)
            }
            Table::Portable(symbols) => match &symbols[cell.index() as usize] {
                Symbol::Atom(_) => Value::Atom(self.text(cell)),
                Symbol::String(_) => Value::String(self.text(cell)),
                Symbol::Number(number) => Value::Number(number.clone()),
                Symbol::Hub(link) => Value::Hub(link.clone()),
                Symbol::Host(value) => Value::Host(value.clone()),
            },
        }
    }
}

fn handle(cell: Cell, symbols: &Arc<Symbols>) -> Value {
    let portable = symbols.shared_object(cell).map(Value::Host);
    portable.or_else(|| HubLink::behind(cell, symbols).map(Value::Hub)).unwrap_or_else(|| {
        let stored = StoredTerm::new(&mut Heap::new(), cell, Attributes::Drop);
        Value::Native(Arc::new(Native {
            handle: PinnedTerm::pin(stored, symbols),
            symbols: symbols.clone(),
            printed: symbols.describe_handle(cell).to_string(),
        }))
    })
}

pub fn from_portable(term: PortableTerm) -> Term {
    let ((mut shape, symbols), mut positions) = (term.into_parts(), 0..);
    #[allow(unsafe_code)]
    // SAFETY: the cells are only read here, as positions among the symbols.
    shape.replace_symbols(|_| unsafe { Cell::symbol(Kind::Atom, positions.next().unwrap_or(0)) });
    Exporter::new(&shape, Table::Portable(&symbols)).term(shape.root())
}
