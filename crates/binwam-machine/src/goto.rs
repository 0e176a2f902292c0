//! How the machine goes on after Rust code. Built-ins never see this; they give a
//! [`Flow`](crate::Flow).

use binwam_compiler::Instruction;

/// One of the constants, or the address of an instruction for which the registers are ready.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub(crate) struct Goto(pub usize);

impl Goto {
    pub const FAIL: Goto = Goto(0);
    pub const SUCCEED: Goto = Goto(1);
    /// The task's goal has ended.
    pub const EXIT: Goto = Goto(2);
    /// These three are only ever in a call: it has yet to decide, and has the registers to itself, or is
    /// direct, or is direct and may be within a guard.
    pub const UNDECIDED: Goto = Goto(usize::MAX - 2);
    pub const DIRECT: Goto = Goto(usize::MAX - 1);
    pub const GUARDED: Goto = Goto(usize::MAX);

    #[inline(always)]
    pub fn is_decided(self) -> bool {
        self.0 < Goto::UNDECIDED.0
    }

    #[inline(always)]
    pub fn is_direct(self) -> bool {
        self.0 > Goto::UNDECIDED.0
    }

    #[inline(always)]
    pub fn at(instruction: *const Instruction) -> Goto {
        Goto(instruction.expose_provenance())
    }
}

impl From<bool> for Goto {
    #[inline(always)]
    fn from(succeeded: bool) -> Goto {
        Goto(succeeded.into())
    }
}
