//! Which functors are evaluable.

use binwam_term::number::{Binary, Nullary, Ternary, Unary};
use binwam_term::{Cell, Pinned, Symbols};
use hashbrown::HashMap;

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Nullary(Nullary),
    Unary(Unary),
    Binary(Binary),
    Ternary(Ternary),
}

pub struct Functions(HashMap<Pinned, Function>);

impl Functions {
    pub fn new(symbols: &Symbols) -> Functions {
        let key =
            |name: &str, arity: usize| symbols.pin_for_good(symbols.atom(name).functor(arity));
        let mut table = HashMap::with_capacity(128);
        table.extend(
            Nullary::ALL
                .iter()
                .map(|&(name, function)| (key(name, 0), Function::Nullary(function))),
        );
        table.extend(
            Unary::ALL.iter().map(|&(name, function)| (key(name, 1), Function::Unary(function))),
        );
        table.extend(
            Binary::ALL.iter().map(|&(name, function)| (key(name, 2), Function::Binary(function))),
        );
        table.extend(
            Ternary::ALL
                .iter()
                .map(|&(name, function)| (key(name, 3), Function::Ternary(function))),
        );
        Functions(table)
    }

    /// The function of a functor; an atom's has arity 0.
    #[inline]
    pub fn get(&self, functor: Cell) -> Option<Function> {
        self.0.get(&functor).copied()
    }

    pub fn functors(&self) -> impl Iterator<Item = Cell> {
        self.0.keys().map(|functor| functor.cell())
    }
}
