//! Facts: what is known at a point of a trace, and so need not be tested there.

use binwam_compiler::Register;

/// What a trace knows.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Facts {
    /// The registers below 64 that hold a small integer.
    integers: u64,
    /// The alternative of the newest choice point, if this code pushed that.
    pub alternative: Option<usize>,
    /// Whether this is between `Mark` and `Commit`, where a binding may yet be undone and so a
    /// register must not be replaced by its value. It is the same on every path to an instruction.
    pub guarded: bool,
}

impl Facts {
    /// What holds on every path to the same instruction.
    pub fn on_every_path(self) -> Facts {
        Facts { guarded: self.guarded, ..Facts::default() }
    }

    pub fn implies(self, other: Facts) -> bool {
        other.integers & !self.integers == 0
            && other.alternative.is_none_or(|_| other.alternative == self.alternative)
    }

    pub fn is_integer(self, register: Register) -> bool {
        register < 64 && self.integers >> register & 1 == 1
    }

    pub fn set_integer(&mut self, register: Register, known: bool) {
        if register < 64 {
            self.integers = self.integers & !(1 << register) | u64::from(known) << register;
        }
    }
}
