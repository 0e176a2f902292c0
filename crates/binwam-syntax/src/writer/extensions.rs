//! The writer's part in dicts, their functions and block operators.
//!
//! One that the reader would not read back in its own notation is left to be written as any other
//! compound term.

use binwam_term::number::Number;
use binwam_term::{Address, Cell, atoms};

use super::output::After;
use super::shape::{Compound, Shape};
use super::{Role, Slot, Task, Writer};
use crate::characters::{is_symbol, needs_quotes};
use crate::dict::{DICT_NAME, Dict, FUNCTION_NAME};
use crate::{Fixity, Operator};

impl<'a> Writer<'a> {
    /// Starts `Tag{Key:Value, ...}`, if the term is a dict.
    #[cold]
    pub(super) fn dict(&mut self, compound: Compound<'a>, depth: usize) -> bool {
        let (cells, options) = (self.terms.cells, self.options);
        let dict = Dict::of(cells, Cell::reference(Address::of_index(compound.place)));
        let Some(dict) = dict.filter(|dict| dict.is_well_formed(cells, self.terms.symbols)) else {
            return false;
        };
        let tag = dict.tag(cells);
        let (is_readable, operator) = match self.terms.shape(tag) {
            Shape::Variable(_) => (true, None),
            Shape::Compound(Compound { name: "$VAR", arity: 1, .. }) => (options.numbervars, None),
            // Only quotes that an atom does not need keep it from being an operator.
            Shape::Atom(name) if self.operators.get(name).any() => {
                (!needs_quotes(name), Some(name))
            }
            Shape::Atom(_) => (tag != atoms::DICT, None),
            _ => (false, None),
        };
        if options.quoted && (options.dialect.is_iso() || !is_readable) {
            return false;
        }
        self.tasks.push(Task::Entries(compound, 0, depth));
        match operator {
            Some(name) if options.quoted => _ = self.out.quoted(name, '\''),
            _ => {
                self.tasks.push(Task::Term(tag, Slot { priority: 0, ..Slot::argument(depth - 1) }))
            }
        }
        true
    }

    pub(super) fn entries(&mut self, dict: Compound<'a>, index: usize, depth: usize) {
        if index == 0 {
            self.out.attach("{");
        }
        if index == dict.arity / 2 {
            return self.out.attach("}");
        }
        if index > 0 {
            self.comma();
        }
        let position = Dict::value_position(index);
        match self.terms.shape(self.terms.argument(dict, position + 1)) {
            Shape::Atom(name) => _ = self.out.atom(name),
            Shape::Number(number) => self.number(&number),
            _ => unreachable!("the keys have been checked"),
        }
        self.out.token(":");
        self.out.after = After::Colon;
        self.tasks.push(Task::Entries(dict, index + 1, depth));
        self.push_argument(dict, position, Slot::argument(depth));
    }

    /// Starts `Dict.Function`.
    #[cold]
    pub(super) fn function(&mut self, compound: Compound<'a>, slot: Slot) -> bool {
        if self.options.quoted && (self.options.dialect.is_iso() || self.operators.get(".").any()) {
            return false;
        }
        let (operator, depth) = (Operator::FUNCTION, slot.depth + 1);
        if self.needs_brackets(operator, slot) {
            self.open_bracket();
        }
        let follows_number =
            matches!(self.terms.shape(self.terms.argument(compound, 0)), Shape::Number(_));
        let is_bare = match self.terms.shape(self.terms.argument(compound, 1)) {
            Shape::Number(number) => matches!(number, Number::Int(0..)) && !follows_number,
            Shape::Atom(name) => !name.starts_with(is_symbol),
            Shape::Compound(Compound { name: DICT_NAME | FUNCTION_NAME | "[]" | "{}", .. }) => {
                false
            }
            Shape::Compound(Compound { name: "$VAR", .. }) => true,
            Shape::Compound(inner) => {
                !inner.name.starts_with(is_symbol) && self.operator_of(inner).is_none()
            }
            _ => true,
        };
        self.tasks.push(Task::Close(if is_bare { "" } else { ")" }));
        self.push_argument(compound, 1, Slot::argument(depth));
        self.tasks.push(Task::Dot { opens_bracket: !is_bare });
        let role = Role::LeftOperand(operator.priority);
        self.push_argument(compound, 0, Slot { priority: operator.left(), depth, role });
        true
    }

    /// Starts `Left[...]` or `Left{...}`, if its name is an operator that the term fits.
    #[cold]
    pub(super) fn block(&mut self, compound: Compound<'a>, slot: Slot) -> bool {
        let (definitions, options) = (self.operators.get(compound.name), self.options);
        let Some(operator) = definitions.postfix.or(definitions.infix) else { return false };
        let is_infix = operator.specifier.fixity() == Fixity::Infix;
        let fits = match self.terms.shape(self.terms.argument(compound, 0)) {
            Shape::Compound(Compound { name: ".", arity: 2, .. }) => compound.name == "[]",
            Shape::Compound(Compound { name: "{}", arity: 1, .. }) => compound.name == "{}",
            _ => false,
        };
        let is_plain =
            options.ignore_ops || options.no_lists || options.dotlists || options.dialect.is_iso();
        if !fits || is_plain || is_infix != (compound.arity == 3) {
            return false;
        }
        if self.needs_brackets(operator, slot) {
            self.open_bracket();
        }
        let depth = slot.depth + 1;
        if is_infix {
            let role = Role::RightOperand(operator.priority);
            self.push_argument(compound, 2, Slot { priority: operator.right(), depth, role });
        }
        self.push_argument(compound, 0, Slot::argument(depth));
        self.tasks.push(Task::Block);
        let role = Role::LeftOperand(operator.priority);
        self.push_argument(compound, 1, Slot { priority: operator.left(), depth, role });
        true
    }
}
