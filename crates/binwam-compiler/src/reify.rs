//! Turning the compiler's trees back into terms on a heap.

use binwam_term::{Cell, Heap, Symbols, atoms};
use hashbrown::HashMap;

use crate::ir::{Goal, Primitive, Term};
use crate::normalize::{ORDER_TESTS, TYPE_TESTS};

pub struct Reifier<'h> {
    pub symbols: &'h Symbols,
    pub heap: &'h mut Heap,
    variables: HashMap<u16, Cell>,
}

impl<'h> Reifier<'h> {
    pub fn new(symbols: &'h Symbols, heap: &'h mut Heap) -> Reifier<'h> {
        Reifier { symbols, heap, variables: HashMap::new() }
    }

    pub fn forget_variables(&mut self) {
        self.variables.clear();
    }

    /// The goal that means what a primitive does.
    pub fn primitive(&mut self, goal: Goal) -> Cell {
        let name = match goal.primitive {
            Primitive::Unify => atoms::EQUALS,
            Primitive::Type(test) => TYPE_TESTS[test as usize].0,
            Primitive::Order(relation) => ORDER_TESTS[relation.0 as usize - 1],
            Primitive::Compare(relation) => relation.arithmetic_name(),
            Primitive::Is => atoms::IS,
            Primitive::CompareTerms => atoms::COMPARE,
            Primitive::Functor => atoms::FUNCTOR,
            Primitive::Argument => atoms::ARG,
            Primitive::GetLevel => atoms::CURRENT_LEVEL,
            Primitive::Cut => atoms::CUT_TO,
            Primitive::SoftCut => self.symbols.atom("$soft_cut"),
            Primitive::OpenBag => self.symbols.atom("$open_bag"),
            Primitive::AddToBag => self.symbols.atom("$add_to_bag"),
            Primitive::CloseBag => self.symbols.atom("$close_bag"),
            Primitive::Builtin { module, name, .. } => {
                let goal = self.goal(name, goal.args, None);
                return self.heap.structure(atoms::COLON, &[module, goal]);
            }
        };
        self.goal(name, goal.args, None)
    }

    /// `name(args..., last)`, or the atom if that has no arguments.
    pub fn goal(&mut self, name: Cell, args: &[Term], last: Option<Cell>) -> Cell {
        let args: Vec<Cell> = args.iter().map(|arg| self.term(*arg)).chain(last).collect();
        if args.is_empty() { name } else { self.heap.structure(name, &args) }
    }

    pub fn term(&mut self, term: Term) -> Cell {
        match term {
            Term::Atomic(cell) => cell,
            Term::Structure(functor, args) => {
                let args: Vec<Cell> = args.iter().map(|arg| self.term(*arg)).collect();
                self.heap.headed(functor, &args)
            }
            Term::Var(variable) => {
                *self.variables.entry(variable.0).or_insert_with(|| self.heap.new_var())
            }
        }
    }
}
