//! Rust code in the place of a continuation or an alternative.

use binwam_compiler::Instruction;
use binwam_term::Cell;

use crate::{Call, Outcome};

/// The rest of a built-in: what it does when a goal that it started succeeds
/// ([`Call::push_continuation`]) or on backtracking ([`Call::push_choice`]). The cells given there
/// arrive as the arguments of the [`Call`], kept up to date by the collectors.
///
/// A step must be a `static`, since its address is its identity.
#[repr(C)]
pub struct Step {
    code: [Instruction; 4],
    pub(crate) run: fn(&mut Call) -> Outcome,
    /// Whether its choice points end with a cursor into the clause store.
    pub(crate) has_cursor: bool,
    /// Whether its choice point is still there when it runs, for it to change or remove.
    pub(crate) keeps_choice: bool,
    pub(crate) is_delimiter: bool,
    /// Whether it starts a `Residual`: the one kind of step that is not a static, and lives as code does.
    pub(crate) is_residual: bool,
}

const RESUME: usize = 1;
const RETRY: usize = 3;

impl Step {
    pub const fn new(run: fn(&mut Call) -> Outcome) -> Step {
        let landing = Instruction::LANDING;
        Step {
            code: [landing, Instruction::ResumeStep, landing, Instruction::RetryStep],
            run,
            has_cursor: false,
            keeps_choice: false,
            is_delimiter: false,
            is_residual: false,
        }
    }

    /// A step that ends what [`Call::capture`] takes, and that `shift/1` does not pass.
    pub const fn delimiter(run: fn(&mut Call) -> Outcome) -> Step {
        Step { is_delimiter: true, ..Step::new(run) }
    }

    pub(crate) const fn with_cursor(run: fn(&mut Call) -> Outcome) -> Step {
        Step { has_cursor: true, ..Step::new(run) }
    }

    pub(crate) const fn keeping_choice(self) -> Step {
        Step { keeps_choice: true, ..self }
    }

    pub(crate) const fn residual(run: fn(&mut Call) -> Outcome) -> Step {
        Step { is_residual: true, ..Step::new(run) }
    }

    /// The head of a continuation that holds `cells` cells and the continuation after it.
    #[inline]
    pub(crate) fn head(&'static self, cells: usize) -> Cell {
        let arity = u8::try_from(cells + 1).expect("a step takes fewer than 255 cells");
        // SAFETY: a step takes a frame of any size.
        unsafe { Cell::continuation(self.instruction(RESUME).expose_provenance(), arity) }
    }

    #[inline(always)]
    pub(crate) fn resumes_at(&'static self, at: *const Instruction) -> bool {
        self.instruction(RESUME) == at
    }

    #[inline]
    pub(crate) fn alternative(&'static self) -> *const Instruction {
        self.instruction(RETRY)
    }

    #[inline]
    fn instruction(&'static self, position: usize) -> *const Instruction {
        std::ptr::from_ref(self).cast::<Instruction>().wrapping_add(position)
    }

    /// # Safety
    /// The instruction must be a live `ResumeStep`, and the step not be kept across a safepoint.
    #[inline(always)]
    pub(crate) unsafe fn resumed_at(instruction: *const Instruction) -> &'static Step {
        // SAFETY: that instruction occurs only in steps. They are statics, but for residuals, which
        // last until a symbol collection finds nothing that names them.
        unsafe { &*instruction.sub(RESUME).cast() }
    }

    /// The step that an instruction belongs to, if any.
    ///
    /// # Safety
    /// The instruction must be alive, and the step not be kept across a safepoint.
    #[inline]
    pub(crate) unsafe fn containing(instruction: *const Instruction) -> Option<&'static Step> {
        // SAFETY: these two instructions occur only in steps, which last as `resumed_at` says.
        unsafe {
            match *instruction {
                Instruction::ResumeStep => Some(Step::resumed_at(instruction)),
                Instruction::RetryStep => Some(&*instruction.sub(RETRY).cast()),
                _ => None,
            }
        }
    }
}
