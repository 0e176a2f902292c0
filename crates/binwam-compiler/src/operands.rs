//! The kinds of operand. An operand's type says what the instruction does with it, which is all
//! that the assembler, the disassembler and the liveness analysis need to know.

use std::cmp::Ordering;

use binwam_term::number::{Binary, Unary};
use binwam_term::{Cell, atoms};

/// The number of a register. X0 holds the continuation, and X1 onwards a call's arguments.
pub type Register = u8;

pub const CONTINUATION: Register = 0;
/// Takes values that nobody reads.
pub const DISCARD: Register = 255;

/// A register that is read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct In(pub Register);

/// A register that is written, unless the instruction branches. All reads come first.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Out(pub Register);

/// A few registers, within the instruction.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(C)]
pub struct Registers {
    count: u8,
    registers: [Register; Registers::MAX],
}

impl Registers {
    pub const MAX: usize = 10;

    pub fn new(list: &[Register]) -> Registers {
        let mut registers = [0; Registers::MAX];
        registers[..list.len()].copy_from_slice(list);
        Registers { count: list.len() as u8, registers }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[Register] {
        // SAFETY: `new` checked the count.
        unsafe { self.registers.get_unchecked(..self.count as usize) }
    }

    /// Calls `visit` with each position and register, unrolled.
    #[inline(always)]
    pub fn each(&self, visit: impl FnMut(usize, Register)) -> usize {
        self.each_of(self.count as usize, visit)
    }

    /// As `each`, for the first `count`.
    #[inline(always)]
    pub fn each_of(&self, count: usize, mut visit: impl FnMut(usize, Register)) -> usize {
        // Written out, since a loop would be unrolled for lengths that it never has.
        macro_rules! unrolled {
            ($($position:literal)*) => {$(
                if count == $position {
                    return count;
                }
                visit($position, self.registers[$position]);
            )*};
        }
        unrolled!(0 1 2 3 4 5 6 7 8 9);
        Registers::MAX
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Ins(pub Registers);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Outs(pub Registers);

/// What a continuation holds: registers whose values it takes, then `fresh` more that are set to
/// new variables inside it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Captured {
    pub registers: Registers,
    pub fresh: u8,
}

impl Captured {
    #[inline(always)]
    pub fn split(&self) -> (&[Register], &[Register]) {
        let all = self.registers.as_slice();
        all.split_at(all.len() - self.fresh as usize)
    }
}

/// A place to go on from with the registers as they are, as a distance in instructions.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Label(pub i16);

impl Label {
    pub const BACKTRACK: Label = Label(0);
}

/// A place that a continuation or choice point names. A `Landing` precedes it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Entry(pub Label);

/// The address of a predicate, which the compiler only passes on.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Callee(pub usize);

/// Cells that the code owns. A reference among them is a distance from its own position.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Literal(pub *const Cell);

/// A hash table from constants and functors to labels, which the code owns. Its size is a power of
/// two, it is probed linearly, and a slot with key 0 ends the search.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Table(pub *const Case);

#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Case {
    pub key: u64,
    pub label: Label,
}

impl Table {
    pub const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

    /// Where the search for a key starts, in a table of `2^bits` slots.
    #[inline(always)]
    pub fn home(key: u64, bits: u8) -> usize {
        (key.wrapping_mul(Table::MULTIPLIER) >> (64 - bits)) as usize
    }
}

/// The outcomes of a comparison that count as success.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Relation(pub u8);

impl Relation {
    pub const LESS: Relation = Relation(1);
    pub const EQUAL: Relation = Relation(2);
    pub const LESS_EQUAL: Relation = Relation(3);
    pub const GREATER: Relation = Relation(4);
    pub const UNEQUAL: Relation = Relation(5);
    pub const GREATER_EQUAL: Relation = Relation(6);

    #[inline(always)]
    pub fn holds(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }

    /// As `holds`, where NaN may leave two numbers unordered.
    #[inline(always)]
    pub fn holds_partial(self, ordering: Option<Ordering>) -> bool {
        ordering.map_or(self == Relation::UNEQUAL, |ordering| self.holds(ordering))
    }

    pub fn negated(self) -> Relation {
        Relation(self.0 ^ 7)
    }

    /// The relation with its operands swapped.
    pub fn mirrored(self) -> Relation {
        Relation(self.0 & 2 | self.0 >> 2 | (self.0 & 1) << 2)
    }

    /// The arithmetic comparison that tests this relation.
    #[inline(always)]
    pub fn arithmetic_name(self) -> Cell {
        use atoms::*;
        [LESS, NUMBER_EQUAL, LESS_EQUAL, GREATER, NUMBER_UNEQUAL, GREATER_EQUAL]
            [self.0 as usize - 1]
    }

    /// The relation that a goal with this functor tests, if that is an arithmetic comparison.
    #[inline(always)]
    pub fn of_arithmetic(functor: Cell) -> Option<Relation> {
        (1..7).map(Relation).find(|relation| relation.arithmetic_name().functor(2) == functor)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
}

impl Type {
    /// Whether a bound term has this type, given the term if atomic and its head if not.
    #[inline(always)]
    pub fn admits(self, principal: Cell) -> bool {
        match self {
            Type::Var => false,
            Type::Nonvar => true,
            Type::Atom => principal.is_atom(),
            Type::Number => principal.is_number(),
            Type::Integer => principal.is_integer(),
            Type::Float => principal.is_float(),
            Type::Atomic => !principal.is_head(),
            Type::Compound => principal.is_head(),
            Type::Callable => principal.is_atom() || principal.is_head(),
        }
    }
}

/// Whether an evaluation's result becomes a term. An intermediate one is never interned.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stage {
    Intermediate,
    Final,
}

/// Any operand, as the table's generic accessors give it.
pub enum Operand<'i> {
    In(&'i mut In),
    Out(&'i mut Out),
    Ins(&'i mut Ins),
    Outs(&'i mut Outs),
    Captured(&'i mut Captured),
    Label(&'i mut Label),
    Entry(&'i mut Entry),
    Cell(&'i mut Cell),
    Callee(&'i mut Callee),
    Relation(&'i mut Relation),
    Other(&'i dyn std::fmt::Debug),
}

pub(crate) trait AsOperand {
    fn as_operand(&mut self) -> Operand<'_>;
}

macro_rules! operands {
    (named: $($named:ident)*; other: $($other:ident)*) => {
        $(impl AsOperand for $named {
            fn as_operand(&mut self) -> Operand<'_> {
                Operand::$named(self)
            }
        })*
        $(impl AsOperand for $other {
            fn as_operand(&mut self) -> Operand<'_> {
                Operand::Other(self)
            }
        })*
    };
}

operands! {
    named: In Out Ins Outs Captured Label Entry Cell Callee Relation;
    other: bool u8 u16 u32 usize Literal Table Type Stage Unary Binary
}
