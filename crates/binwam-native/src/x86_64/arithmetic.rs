//! Arithmetic. Small integers are in line, on their tagged cells, where an overflow of 64 bits is
//! one of 62. Floats go through the shared routines, and everything else through Rust.

use binwam_compiler::{In, Label, Out, Relation};
use binwam_term::Cell;
use binwam_term::number::{Binary, Unary};
use dynasmrt::DynamicLabel;

use super::Translator;
use super::assembler::*;
use super::routines::Routine;

#[derive(Clone, Copy)]
pub enum Right {
    Register(In),
    Integer(Cell),
}

impl Right {
    /// The value, if it is a constant that is small even as a tagged 32-bit immediate.
    fn short(self) -> Option<i32> {
        let Right::Integer(cell) = self else { return None };
        cell.as_small().filter(|value| value.abs() < 1 << 28).map(|value| value as i32)
    }
}

fn float_routine(function: Binary) -> Option<Routine> {
    match function {
        Binary::Add => Some(Routine::AddFloats),
        Binary::Subtract => Some(Routine::SubtractFloats),
        Binary::Multiply => Some(Routine::MultiplyFloats),
        Binary::Divide => Some(Routine::DivideFloats),
        _ => None,
    }
}

impl Translator<'_> {
    /// A machine register, its own or `scratch`, with a register's small integer; any other term
    /// goes to `other`. Uses `rcx`.
    pub(super) fn integer(&mut self, source: In, scratch: u8, other: DynamicLabel) -> u8 {
        if self.facts.is_integer(source.0) {
            return self.asm.read(source.0, scratch);
        }
        let keeps_value = !self.facts.guarded;
        let cell = if keeps_value { self.asm.home(source.0, scratch) } else { scratch };
        self.asm.fetch(cell, source.0);
        let again = self.asm.here();
        let indirect = self.defer(move |this| {
            let atomic = this.asm.label();
            this.asm.test_reference(cell);
            x64!(this.asm; jnz =>other);
            this.asm.chase(cell, RCX, atomic, other);
            x64!(this.asm; jmp =>other; =>atomic);
            if keeps_value {
                this.asm.assign(source.0, cell);
            }
            x64!(this.asm; jmp =>again);
        });
        self.asm.test_small(cell);
        x64!(self.asm; jnz =>indirect);
        self.facts.set_integer(source.0, keeps_value);
        cell
    }

    /// As `integer`, with `rdx` as the scratch register.
    fn right_integer(&mut self, right: Right, other: DynamicLabel) -> u8 {
        match right {
            Right::Register(source) => self.integer(source, RDX, other),
            Right::Integer(cell) => {
                self.asm.immediate(RDX, cell.bits());
                RDX
            }
        }
    }

    fn call_on_floats(&mut self, routine: Routine, left: In, right: Right) {
        self.asm.fetch(RAX, left.0);
        match right {
            Right::Register(source) => self.asm.fetch(RDX, source.0),
            Right::Integer(cell) => self.asm.immediate(RDX, cell.bits()),
        }
        self.call(routine);
    }

    fn apply_generally(&mut self, function: Binary, target: Out, left: In, right: Right) {
        let Some(routine) = float_routine(function) else {
            return self.run_slowly(Label::BACKTRACK);
        };
        let slowly = self.slowly(Label::BACKTRACK);
        self.call_on_floats(routine, left, right);
        x64!(self.asm; jc =>slowly);
        self.assign(target.0, RAX);
    }

    fn assign_integer(&mut self, target: Out, value: u8) {
        self.asm.assign(target.0, value);
        self.facts.set_integer(target.0, true);
    }

    pub(super) fn apply(&mut self, function: Binary, target: Out, left: In, right: Right) {
        use Binary::*;
        if !matches!(
            function,
            Add | Subtract
                | Multiply
                | IntDivide
                | Mod
                | Rem
                | Min
                | Max
                | BitAnd
                | BitOr
                | Xor
                | ShiftLeft
                | ShiftRight
        ) {
            return self.apply_generally(function, target, left, right);
        }
        let other = self.defer(move |this| {
            this.apply_generally(function, target, left, right);
            this.rejoin();
        });
        let left = self.integer(left, RAX, other);
        match (function, right.short()) {
            (Add, Some(value)) => x64!(self.asm; mov rax, Rq(left); add rax, 4 * value; jo =>other),
            (Subtract, Some(value)) => {
                x64!(self.asm; mov rax, Rq(left); sub rax, 4 * value; jo =>other)
            }
            (Multiply, Some(value)) => {
                x64!(self.asm
                    ; lea rax, [BYTE Rq(left) - 1]
                    ; imul rax, rax, value
                    ; jo =>other
                    ; or rax, 1
                )
            }
            (ShiftRight, Some(bits @ 0..62)) => {
                x64!(self.asm; mov rax, Rq(left); sar rax, bits as i8; and rax, -4; or rax, 1)
            }
            (Mod, Some(divisor @ 1..)) if divisor.count_ones() == 1 => {
                x64!(self.asm; mov rax, Rq(left); and rax, 4 * divisor - 3)
            }
            (IntDivide | Mod | Rem, Some(divisor @ 2..)) => {
                self.divide_by_constant(function, left, divisor)
            }
            _ => {
                let right = self.right_integer(right, other);
                self.asm.copy(RAX, left);
                self.on_integers(function, right, other);
            }
        }
        self.assign_integer(target, RAX);
    }

    /// `rax = rax function right`
    fn on_integers(&mut self, function: Binary, right: u8, other: DynamicLabel) {
        match function {
            Binary::Add => x64!(self.asm; sub rax, 1; add rax, Rq(right); jo =>other),
            Binary::Subtract => x64!(self.asm; sub rax, Rq(right); jo =>other; or rax, 1),
            Binary::Multiply => {
                x64!(self.asm
                    ; sar rax, 2
                    ; lea rcx, [BYTE Rq(right) - 1]
                    ; imul rax, rcx
                    ; jo =>other
                    ; or rax, 1
                )
            }
            Binary::Min => x64!(self.asm; cmp rax, Rq(right); cmovg rax, Rq(right)),
            Binary::Max => x64!(self.asm; cmp rax, Rq(right); cmovl rax, Rq(right)),
            Binary::BitAnd => x64!(self.asm; and rax, Rq(right)),
            Binary::BitOr => x64!(self.asm; or rax, Rq(right)),
            Binary::Xor => x64!(self.asm; xor rax, Rq(right); or rax, 1),
            Binary::ShiftLeft | Binary::ShiftRight => {
                x64!(self.asm; mov rcx, Rq(right); sar rcx, 2; cmp rcx, 62; jae =>other);
                if function == Binary::ShiftLeft {
                    x64!(self.asm
                        ; mov edx, 1
                        ; shl rdx, cl
                        ; sub rax, 1
                        ; imul rax, rdx
                        ; jo =>other
                        ; or rax, 1
                    );
                } else {
                    x64!(self.asm; sar rax, cl; and rax, -4; or rax, 1);
                }
            }
            _ => {
                x64!(self.asm
                    ; mov rcx, Rq(right)
                    ; sar rcx, 2
                    ; test rcx, rcx
                    ; jle =>other
                    ; sar rax, 2
                );
                self.divide(function);
            }
        }
    }

    /// Divides the plain integer in `rax` by the positive one in `rcx`, and tags the result.
    fn divide(&mut self, function: Binary) {
        x64!(self.asm; cqo; idiv rcx);
        match function {
            Binary::IntDivide => {}
            Binary::Mod => x64!(self.asm; lea rax, [rdx + rcx]; test rdx, rdx; cmovns rax, rdx),
            _ => x64!(self.asm; mov rax, rdx),
        }
        x64!(self.asm; lea rax, [rax * 4 + 1]);
    }

    /// Multiplies by the reciprocal, rounded up to `64 + shift` bits, which is exact for a dividend
    /// that is not negative and so has at most 61 bits.
    fn divide_by_constant(&mut self, function: Binary, left: u8, divisor: i32) {
        let shift = (divisor as u32 - 1).ilog2();
        let reciprocal = (1u128 << (64 + shift)).div_ceil(divisor as u128) as u64;
        let done = self.asm.label();
        let negative = self.defer(move |this| {
            x64!(this.asm; mov rax, rcx; mov ecx, divisor);
            this.divide(function);
            x64!(this.asm; jmp =>done);
        });
        x64!(self.asm
            ; mov rcx, Rq(left)
            ; sar rcx, 2
            ; js =>negative
            ; mov rax, QWORD reciprocal as i64
            ; mul rcx
            ; shr rdx, shift as i8
        );
        if function == Binary::IntDivide {
            x64!(self.asm; lea rax, [rdx * 4 + 1]);
        } else {
            x64!(self.asm; imul rdx, rdx, divisor; sub rcx, rdx; lea rax, [rcx * 4 + 1]);
        }
        self.asm.place(done);
    }

    pub(super) fn apply_unary(&mut self, function: Unary, target: Out, source: In) {
        if !matches!(function, Unary::Negate | Unary::Abs | Unary::BitNot) {
            return self.apply_unary_generally(function, target, source);
        }
        let other = self.defer(move |this| {
            this.apply_unary_generally(function, target, source);
            this.rejoin();
        });
        let value = self.integer(source, RDX, other);
        if function == Unary::BitNot {
            x64!(self.asm; mov rax, Rq(value); xor rax, -4);
        } else {
            x64!(self.asm; mov eax, 2; sub rax, Rq(value); jo =>other);
        }
        if function == Unary::Abs {
            x64!(self.asm; cmovs rax, Rq(value));
        }
        self.assign_integer(target, RAX);
    }

    fn apply_unary_generally(&mut self, function: Unary, target: Out, source: In) {
        let routine = match function {
            Unary::Sqrt => Routine::SquareRoot,
            Unary::Float => Routine::ToFloat,
            Unary::Negate => Routine::NegateFloat,
            Unary::Abs => Routine::AbsFloat,
            Unary::Truncate => Routine::TruncateFloat,
            _ => return self.run_slowly(Label::BACKTRACK),
        };
        let slowly = self.slowly(Label::BACKTRACK);
        self.asm.fetch(RAX, source.0);
        self.call(routine);
        x64!(self.asm; jc =>slowly);
        self.assign(target.0, RAX);
    }

    pub(super) fn evaluate(&mut self, target: Out, source: In) {
        let slowly = self.slowly(Label::BACKTRACK);
        let value = self.integer(source, RAX, slowly);
        self.assign_integer(target, value);
    }

    /// Sets the flags as a signed comparison of two small integers does.
    pub(super) fn compare_integers(&mut self, left: In, right: Right, other: DynamicLabel) {
        let left = self.integer(left, RAX, other);
        match right {
            Right::Integer(cell) => self.asm.compare_with(left, cell.bits()),
            Right::Register(source) => {
                let right = self.integer(source, RDX, other);
                x64!(self.asm; cmp Rq(left), Rq(right));
            }
        }
    }

    pub(super) fn unless_related(&mut self, relation: Relation, fail: Label) {
        let fail = self.target(fail);
        match relation {
            Relation::LESS => x64!(self.asm; jge =>fail),
            Relation::EQUAL => x64!(self.asm; jne =>fail),
            Relation::LESS_EQUAL => x64!(self.asm; jg =>fail),
            Relation::GREATER => x64!(self.asm; jle =>fail),
            Relation::UNEQUAL => x64!(self.asm; je =>fail),
            _ => x64!(self.asm; jl =>fail),
        }
    }

    /// As a switch, it has a label for operands that are not immediate numbers.
    pub(super) fn compare(
        &mut self,
        left: In,
        right: Right,
        relation: Relation,
        fail: Label,
        unknown: Option<Label>,
    ) {
        let other = self.defer(move |this| {
            let undecided = match unknown {
                Some(unknown) => this.target(unknown),
                None => this.slowly(fail),
            };
            let fail = this.target(fail);
            this.call_on_floats(Routine::CompareFloats, left, right);
            x64!(this.asm; jc =>undecided; test al, relation.0 as i8; jz =>fail);
            this.rejoin();
        });
        self.compare_integers(left, right, other);
        self.unless_related(relation, fail);
    }
}
