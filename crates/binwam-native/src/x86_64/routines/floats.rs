//! The routines for immediate floats.

use binwam_term::Cell;
use dynasmrt::DynamicLabel;

use super::{Generator, Routine};
use crate::x86_64::assembler::*;

/// The bits of the cell for 0.0, which is not encoded as other floats are.
fn float_zero() -> u64 {
    Cell::try_float(0.0).map_or(0, Cell::bits)
}

impl Generator {
    /// Puts the number in `cell` in an SSE register. An integer that may not convert exactly goes
    /// to `refuse`, as does any other term; one that does goes on at `integer`, a float after it.
    fn load_double(&mut self, cell: u8, double: u8, integer: DynamicLabel, refuse: DynamicLabel) {
        let (atomic, float) = (self.asm.label(), self.asm.label());
        let zero = float_zero();
        x64!(self.asm
            ; lea ecx, [BYTE Rq(cell) - 2]
            ; test cl, 3
            ; jz =>float
            ; test Rb(cell), 3
            ; jnz =>atomic
        );
        self.asm.chase(cell, RCX, atomic, refuse);
        x64!(self.asm
            ; jmp =>refuse
            ; =>atomic
            ; lea ecx, [BYTE Rq(cell) - 2]
            ; test cl, 3
            ; jz =>float
            ; test Rb(cell), 2
            ; jnz =>refuse
            ; sar Rq(cell), 2
            ; mov rcx, Rq(cell)
            ; sar rcx, 53
            ; inc rcx
            ; cmp rcx, 1
            ; ja =>refuse
            ; xorps Rx(double), Rx(double)
            ; cvtsi2sd Rx(double), Rq(cell)
            ; jmp =>integer
            ; =>float
            ; xorps Rx(double), Rx(double)
            ; mov rcx, QWORD zero as i64
            ; cmp Rq(cell), rcx
            ; je >zero
            ; bt Rq(cell), 63
            ; sbb Rq(cell), 0
            ; ror Rq(cell), 3
            ; movq Rx(double), Rq(cell)
            ; zero:
        );
    }

    pub(super) fn floats(&mut self) {
        for routine in [
            Routine::AddFloats,
            Routine::SubtractFloats,
            Routine::MultiplyFloats,
            Routine::DivideFloats,
            Routine::CompareFloats,
        ] {
            let [left_integer, ready, refuse] = std::array::from_fn(|_| self.asm.label());
            self.start(routine);
            let general = self.asm.label();
            self.load_two_floats(general);
            self.asm.place(ready);
            self.finish_floats(routine, refuse);
            self.asm.place(general);
            self.load_double(RAX, 0, left_integer, refuse);
            self.load_double(RDX, 1, ready, refuse);
            x64!(self.asm; jmp =>ready);
            self.asm.place(left_integer);
            self.load_double(RDX, 1, refuse, refuse);
            x64!(self.asm; jmp =>ready; =>refuse; stc; ret);
        }
    }

    pub(super) fn unary_floats(&mut self) {
        use Routine::*;
        for routine in [SquareRoot, ToFloat, NegateFloat, AbsFloat, TruncateFloat] {
            let (ready, refuse) = (self.asm.label(), self.asm.label());
            self.start(routine);
            let integer = if matches!(routine, SquareRoot | ToFloat) { ready } else { refuse };
            self.load_double(RAX, 0, integer, refuse);
            self.asm.place(ready);
            match routine {
                SquareRoot => x64!(self.asm; sqrtsd xmm0, xmm0),
                NegateFloat => x64!(self.asm; movq rax, xmm0; btc rax, 63; movq xmm0, rax),
                AbsFloat => x64!(self.asm; psllq xmm0, 1; psrlq xmm0, 1),
                _ => {}
            }
            if matches!(routine, TruncateFloat) {
                // A float that is out of range converts to the least integer, which overflows here.
                x64!(self.asm; cvttsd2si rax, xmm0; imul rax, rax, 4; jo =>refuse; or rax, 1; ret);
            } else {
                self.return_float(refuse);
            }
            x64!(self.asm; =>refuse; stc; ret);
        }
    }

    /// The common case, with no jump: both operands are floats, and neither is zero.
    fn load_two_floats(&mut self, other: DynamicLabel) {
        let zero = float_zero();
        for cell in [RAX, RDX] {
            x64!(self.asm; lea ecx, [BYTE Rq(cell) - 2]; test cl, 3; jnz =>other);
        }
        x64!(self.asm
            ; mov rcx, QWORD zero as i64
            ; cmp rax, rcx
            ; je =>other
            ; cmp rdx, rcx
            ; je =>other
        );
        for (double, cell) in [(0u8, RAX), (1, RDX)] {
            x64!(self.asm
                ; bt Rq(cell), 63
                ; sbb Rq(cell), 0
                ; ror Rq(cell), 3
                ; movq Rx(double), Rq(cell)
            );
        }
    }

    fn finish_floats(&mut self, routine: Routine, refuse: DynamicLabel) {
        match routine {
            Routine::AddFloats => x64!(self.asm; addsd xmm0, xmm1),
            Routine::SubtractFloats => x64!(self.asm; subsd xmm0, xmm1),
            Routine::MultiplyFloats => x64!(self.asm; mulsd xmm0, xmm1),
            Routine::DivideFloats => x64!(self.asm; divsd xmm0, xmm1),
            _ => {
                return x64!(self.asm
                    ; ucomisd xmm0, xmm1
                    ; mov eax, 2
                    ; mov ecx, 1
                    ; cmovb eax, ecx
                    ; mov ecx, 4
                    ; cmova eax, ecx
                    ; clc
                    ; ret
                );
            }
        }
        self.return_float(refuse);
    }

    /// As `Cell::try_float`, for `xmm0`.
    fn return_float(&mut self, refuse: DynamicLabel) {
        let zero = float_zero();
        x64!(self.asm
            ; movq rax, xmm0
            ; mov rcx, rax
            ; shr rcx, 60
            ; and ecx, 7
            ; sub ecx, 3
            ; cmp ecx, 1
            ; ja >unusual
            ; rol rax, 3
            ; and rax, -4
            ; or rax, 2
            ; mov rcx, QWORD zero as i64
            ; cmp rax, rcx
            ; je =>refuse
            ; clc
            ; ret
            ; unusual:
            ; test rax, rax
            ; jnz =>refuse
            ; mov rax, QWORD zero as i64
            ; ret
        );
    }
}
