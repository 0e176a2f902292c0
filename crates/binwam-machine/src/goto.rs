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
