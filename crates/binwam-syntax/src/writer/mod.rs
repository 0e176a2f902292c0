//! Writes terms as text.
//!
//! What remains to be written is a stack of [`Task`]s, so depth costs no Rust stack, and the
//! length of a list costs no memory at all.

mod cycles;
mod extensions;
mod names;
mod options;
mod output;
mod shape;

use binwam_term::number::{Number, Work};
use binwam_term::{Cell, Cells, Symbols};
use hashbrown::HashMap;

use crate::characters::{is_alphanumeric, is_variable_name};
use crate::dict::{DICT_NAME, FUNCTION_NAME};
use crate::{ARGUMENT_PRIORITY, Dialect, Fixity, MAX_PRIORITY, Operator, OperatorTable};
use cycles::RepeatWatch;
use names::{Lettered, Names};
use output::{After, Output};
use shape::{Compound, Shape, Terms};

pub use options::WriteOptions;

const CHECK_BYTES: usize = 1 << 20;

/// Appends a term to `text`. The cells are those of a heap or of a stored term. Tells whether it
/// was finished: [`WriteOptions::max_bytes`] or a hook may leave only its start written.
pub fn write_term(
    text: &mut String,
    term: Cell,
    cells: &Cells,
    symbols: &Symbols,
    operators: &OperatorTable,
    options: &WriteOptions,
) -> bool {
    let mut writer = Writer {
        terms: Terms { cells, symbols },
        operators,
        options,
        start: text.len(),
        unchecked_until: options.max_bytes.min(text.len() + CHECK_BYTES),
        out: Output::new(text, options),
        tasks: Vec::new(),
        names: Names::default(),
        cuts: HashMap::new(),
        watch: (options.max_depth == 0).then(RepeatWatch::default),
        repeated: false,
        is_stopped: false,
        minus_operand: None,
    };
    writer.whole(term);
    if writer.is_full() {
        return false;
    }
    if options.fullstop {
        writer.out.token(if options.nl { "." } else { ". " });
    }
    if options.nl {
        writer.out.attach("\n");
    }
    true
}

/// The place that a term is written into.
#[derive(Clone, Copy)]
struct Slot {
    /// The highest priority that needs no brackets here.
    priority: u16,
    /// 1 for the whole term, and one more for each level of nesting or list element passed.
    depth: usize,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Argument,
    /// Left of an operator of this priority.
    LeftOperand(u16),
    /// Right of an operator of this priority.
    RightOperand(u16),
    /// Beside an operator that is not this writer's business.
    Operand,
}

impl Slot {
    fn argument(depth: usize) -> Slot {
        Slot { priority: ARGUMENT_PRIORITY, depth, role: Role::Argument }
    }
}

enum Task<'a> {
    Term(Cell, Slot),
    Close(&'static str),
    Infix(&'a str),
    Postfix(&'a str),
    /// The arguments from this index on, all at this depth, and the closing bracket.
    Arguments(Compound<'a>, usize, usize),
    /// What follows a list element that was at this depth.
    ListRest(Cell, usize),
    /// A dict's entries from this index on, all at this depth, and its braces.
    Entries(Compound<'a>, usize, usize),
    /// That of `Dict.Function`.
    Dot {
        opens_bracket: bool,
    },
    /// A block operator comes next.
    Block,
}

struct Writer<'a> {
    terms: Terms<'a>,
    operators: &'a OperatorTable,
    options: &'a WriteOptions<'a>,
    /// The length that the text had before this term.
    start: usize,
    out: Output<'a>,
    tasks: Vec<Task<'a>>,
    names: Names<'a>,
    /// The number of each compound term that is written as a variable to cut a cycle.
    cuts: HashMap<usize, usize>,
    /// Present until it is known that writing will end.
    watch: Option<RepeatWatch>,
    /// Whether the watch has just seen a compound term again.
    repeated: bool,
    /// The text is too long, or a hook has given up.
    is_stopped: bool,
    /// The length beyond which that is next looked into.
    unchecked_until: usize,
    /// In ISO mode, the task that follows the operand of the latest prefix minus.
    minus_operand: Option<usize>,
}

impl<'a> Writer<'a> {
    fn whole(&mut self, term: Cell) {
        for &(name, variable) in self.options.variable_names {
            if let Shape::Variable(place) = self.terms.shape(variable) {
                self.names.give(place, name);
            }
        }
        let mut cuts = Vec::new();
        if self.options.cycles && self.options.max_depth > 0 {
            cuts = cycles::cut_points(self.terms, term);
        }
        if self.options.letter_variables {
            self.names.count();
        }
        self.pass(term, &mut cuts);
        if self.options.letter_variables && !self.is_full() && self.names.assign_letters() {
            self.pass(term, &mut cuts);
        }
    }

    /// Writes the term from the start, on the assumption that it has no cycles until it shows one.
    fn pass(&mut self, term: Cell, cuts: &mut Vec<Compound<'a>>) {
        self.restart();
        if cuts.is_empty() {
            let role = if self.options.as_operand { Role::Operand } else { Role::Argument };
            self.term(term, Slot { priority: self.options.priority, depth: 1, role });
            self.run();
            if std::mem::take(&mut self.repeated) {
                self.watch = None;
                *cuts = cycles::cut_points(self.terms, term);
            }
            if cuts.is_empty() {
                return self.run();
            }
            self.restart();
            if self.options.letter_variables {
                self.names.count();
            }
        }
        self.cyclic(term, cuts);
    }

    fn restart(&mut self) {
        self.tasks.clear();
        self.out.restart(self.start);
    }

    /// Writes `@(Template, [Variable = Value, ...])`.
    fn cyclic(&mut self, term: Cell, cuts: &[Compound<'a>]) {
        self.cuts = cuts.iter().zip(1..).map(|(cut, number)| (cut.place, number)).collect();
        self.out.token("@(");
        self.term(term, Slot::argument(1));
        self.run();
        for (&cut, number) in cuts.iter().zip(1..) {
            if self.is_full() {
                return;
            }
            self.comma();
            self.out.attach(if number == 1 { "[" } else { "" });
            self.cut_variable(number);
            self.out.attach("=");
            self.compound(cut, Slot { priority: 699, depth: 1, role: Role::Operand });
            self.run();
        }
        self.out.attach("])");
    }

    fn cut_variable(&mut self, number: usize) {
        let prefix = if self.options.numbervars { "S_" } else { "_S" };
        self.out.display('_', format_args!("{prefix}{number}"));
    }

    #[inline]
    fn is_full(&mut self) -> bool {
        let length = self.out.text.len();
        if length > self.unchecked_until {
            std::hint::cold_path();
            self.unchecked_until = self.options.max_bytes.min(length + CHECK_BYTES);
            self.is_stopped |= length > self.options.max_bytes
                || self.options.goes_on.is_some_and(|goes_on| !goes_on(length));
        }
        self.is_stopped
    }

    /// Does tasks until none is left, the text is full, or the term may be cyclic.
    fn run(&mut self) {
        while !self.repeated
            && !self.is_full()
            && let Some(task) = self.tasks.pop()
        {
            match task {
                Task::Term(term, slot) => self.term(term, slot),
                Task::Close(bracket) => self.out.attach(bracket),
                Task::Infix(name) => self.infix(name),
                Task::Postfix(name) => _ = self.out.atom(name),
                Task::Arguments(compound, index, depth) => self.arguments(compound, index, depth),
                Task::ListRest(tail, depth) => self.list_rest(tail, depth),
                Task::Entries(dict, index, depth) => self.entries(dict, index, depth),
                Task::Dot { opens_bracket } => {
                    self.out.token(if opens_bracket { ".(" } else { "." });
                }
                Task::Block => self.out.after = After::BlockOperand,
            }
        }
    }

    fn beyond_limit(&self, depth: usize) -> bool {
        self.options.max_depth != 0 && depth > self.options.max_depth
    }

    fn visit(&mut self, compound: Compound) {
        self.repeated |= self.watch.as_mut().is_some_and(|watch| watch.repeats(compound.place));
    }

    /// Writes the start of a term, and leaves tasks for the rest.
    fn term(&mut self, term: Cell, slot: Slot) {
        if self.beyond_limit(slot.depth) {
            self.out.token("...");
            return;
        }
        let shape = self.terms.shape(term);
        if let Some(portray) = self.options.portray
            && let Some(text) = portray(term)
        {
            self.out.token(&text);
            return;
        }
        match shape {
            Shape::Variable(place) => self.names.write(place, &mut self.out),
            Shape::Atom(DICT_NAME) if !self.options.quoted => _ = self.out.token("dict"),
            Shape::Atom(name) => {
                if slot.role != Role::Argument && self.operators.get(name).any() {
                    self.open_bracket();
                }
                self.out.atom(name);
            }
            Shape::String(text) => self.out.string(text),
            Shape::Number(number) => self.number(&number),
            Shape::Handle(handle) => {
                self.out.display('<', self.terms.symbols.describe_handle(handle))
            }
            Shape::Compound(compound) => match self.cuts.get(&compound.place) {
                Some(&number) => self.cut_variable(number),
                None => self.compound(compound, slot),
            },
        }
    }

    fn number(&mut self, number: &Number) {
        let signed = match number {
            Number::Float(float) => float.is_sign_negative() && !float.is_nan(),
            _ => number.is_negative(),
        };
        // The standard reads even `- 1` as a number, so the whole operand goes in brackets.
        if !signed
            && self.out.after == After::Minus
            && let Some(index) = self.minus_operand
        {
            self.out.token("(");
            self.tasks[index] = Task::Close(")");
        }
        let first = if signed { '-' } else { '0' };
        match self.options.spell_long.filter(|_| Work::writing(number).is_long()) {
            None => self.out.display(first, number),
            Some(spell) => match spell(number.clone()) {
                Some(digits) => self.out.display(first, &digits),
                None => self.is_stopped = true,
            },
        }
    }

    fn open_bracket(&mut self) {
        self.out.token("(");
        self.tasks.push(Task::Close(")"));
    }

    fn comma(&mut self) {
        self.out.attach(if self.options.space_after_comma { ", " } else { "," });
    }

    fn compound(&mut self, compound: Compound<'a>, slot: Slot) {
        self.visit(compound);
        let options = self.options;
        let depth = slot.depth + 1;
        let list_as_compound = options.no_lists || (options.ignore_ops && options.dialect.is_iso());
        match (compound.name, compound.arity) {
            (".", 2) if options.dotlists => _ = self.out.token("."),
            (".", 2) if !list_as_compound => {
                self.out.token("[");
                return self.element(compound, depth);
            }
            (".", 2) if !options.dialect.is_iso() => _ = self.out.atom("[|]"),
            ("{}", 1) if options.brace_terms || options.dialect.is_iso() && !options.ignore_ops => {
                self.out.token("{");
                self.tasks.push(Task::Close("}"));
                let slot = Slot { priority: MAX_PRIORITY, ..Slot::argument(depth) };
                return self.push_argument(compound, 0, slot);
            }
            (DICT_NAME, _) if self.dict(compound, depth) => return,
            (FUNCTION_NAME, 2) if self.function(compound, slot) => return,
            ("[]" | "{}", 2 | 3) if self.block(compound, slot) => return,
            ("$VAR", 1) if options.numbervars && self.numbered_variable(compound) => return,
            _ => match self.operator_of(compound) {
                Some(operator) => return self.operation(compound, operator, slot),
                None => _ = self.out.atom(compound.name),
            },
        }
        self.out.attach("(");
        self.tasks.push(Task::Arguments(compound, 0, depth));
    }

    fn push_argument(&mut self, compound: Compound, index: usize, slot: Slot) {
        self.tasks.push(Task::Term(self.terms.argument(compound, index), slot));
    }

    fn arguments(&mut self, compound: Compound<'a>, index: usize, depth: usize) {
        if index == compound.arity {
            return self.out.attach(")");
        }
        if index > 0 {
            self.comma();
        }
        self.tasks.push(Task::Arguments(compound, index + 1, depth));
        self.term(self.terms.argument(compound, index), Slot::argument(depth));
    }

    fn element(&mut self, pair: Compound, depth: usize) {
        self.tasks.push(Task::ListRest(self.terms.argument(pair, 1), depth));
        self.push_argument(pair, 0, Slot::argument(depth));
    }

    fn list_rest(&mut self, tail: Cell, depth: usize) {
        match self.terms.shape(tail) {
            Shape::Atom("[]") => self.out.attach("]"),
            _ if self.beyond_limit(depth + 1) => self.out.attach("|...]"),
            Shape::Compound(pair @ Compound { name: ".", arity: 2, .. })
                if !self.cuts.contains_key(&pair.place) =>
            {
                self.visit(pair);
                self.comma();
                self.element(pair, depth + 1);
            }
            _ => {
                self.out.attach("|");
                self.tasks.push(Task::Close("]"));
                self.term(tail, Slot::argument(depth + 1));
            }
        }
    }

    /// Writes `'$VAR'(N)` as a variable, if its argument allows that.
    fn numbered_variable(&mut self, compound: Compound) -> bool {
        let extended = !self.options.dialect.is_iso();
        match self.terms.shape(self.terms.argument(compound, 0)) {
            Shape::Number(Number::Int(number @ 0..)) => {
                self.out.display('A', Lettered(number.unsigned_abs()));
            }
            Shape::Number(Number::Int(number)) if extended => {
                self.out.display('S', format_args!("S_{}", number.unsigned_abs()));
            }
            Shape::Atom(name) if extended && is_variable_name(name) => _ = self.out.token(name),
            _ => return false,
        }
        true
    }

    fn operator_of(&self, compound: Compound) -> Option<Operator> {
        match compound.arity {
            _ if self.options.ignore_ops => None,
            1 => {
                let definitions = self.operators.get(compound.name);
                match self.options.dialect.is_iso() {
                    true => definitions.postfix.or(definitions.prefix),
                    false => definitions.prefix.or(definitions.postfix),
                }
            }
            2 => self.operators.get(compound.name).infix,
            _ => None,
        }
    }

    /// Whether an operator term needs brackets in this slot.
    fn needs_brackets(&self, operator: Operator, slot: Slot) -> bool {
        // `fy 1 yf` fits two terms when the priorities are equal. The dialects read it
        // differently, and the term that a dialect would not choose gets brackets.
        let misread = match (slot.role, self.options.dialect) {
            (Role::LeftOperand(outer), Dialect::Iso) => outer <= operator.right(),
            (Role::RightOperand(outer), Dialect::Swi) => outer <= operator.left(),
            _ => false,
        };
        misread || operator.priority > slot.priority
    }

    fn operation(&mut self, compound: Compound<'a>, operator: Operator, slot: Slot) {
        if self.needs_brackets(operator, slot) {
            self.open_bracket();
        }
        let depth = slot.depth + 1;
        let left =
            Slot { priority: operator.left(), depth, role: Role::LeftOperand(operator.priority) };
        let right =
            Slot { priority: operator.right(), depth, role: Role::RightOperand(operator.priority) };
        match operator.specifier.fixity() {
            Fixity::Prefix => {
                self.out.atom(compound.name);
                let minus = compound.name == "-";
                self.out.after = if minus { After::Minus } else { After::PrefixOperator };
                if minus && self.options.dialect.is_iso() {
                    self.minus_operand = Some(self.tasks.len());
                    self.tasks.push(Task::Close(""));
                }
                self.push_argument(compound, 0, right);
            }
            Fixity::Infix => {
                self.push_argument(compound, 1, right);
                self.tasks.push(Task::Infix(compound.name));
                self.push_argument(compound, 0, left);
            }
            Fixity::Postfix => {
                self.tasks.push(Task::Postfix(compound.name));
                self.push_argument(compound, 0, left);
            }
        }
    }

    fn infix(&mut self, name: &str) {
        match name {
            "," => self.comma(),
            "{}" => self.out.attach(" {} "),
            "|" => self.out.attach(if self.options.space_after_comma { "| " } else { "|" }),
            _ if self.options.dialect.is_iso() && name.starts_with(is_alphanumeric) => {
                self.out.attach(" ");
                self.out.atom(name);
                self.out.attach(" ");
            }
            // In SWI-Prolog an operator that needs a space before it gets one after it too.
            _ => {
                if self.out.atom(name) && !self.options.dialect.is_iso() {
                    self.out.attach(" ");
                }
            }
        }
    }
}
