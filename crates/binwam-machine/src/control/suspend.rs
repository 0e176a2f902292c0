//! Running a goal between two instructions of a clause.
//!
//! The live registers go into a continuation that takes the clause up again. Inside a guard, the
//! guard first gets the choice point that it was compiled to avoid, since the goal may overwrite
//! every register and leave choices of its own.

use binwam_compiler::{Instruction, RegisterSet, suspension_at};
use binwam_term::{Address, Cell, Kind, View, atoms};

use crate::Step;
use crate::carrier::Carrier;
use crate::engine::Level;
use crate::goto::Goto;
use crate::registers::Guard;

/// Its cells are the guard's level or `[]`, and a structure of saved registers.
pub(super) static RESUME: Step = Step::new(|call| {
    let [level, saved] = call.arguments();
    let View::Compound(saved) = call.view(saved) else {
        unreachable!("the registers are in a structure")
    };
    let cells: Vec<Cell> = call.args(saved).collect();
    if level != atoms::NIL {
        *call.carrier.guard() =
            Guard { heap_top: Guard::HAS_CHOICE, trail_top: level.to_count(), ..Guard::default() };
    }
    let code = call.resolve(cells[0]).1.code();
    call.go(|carrier| carrier.load_saved(code, &cells[1..]))
});

/// The alternative of a guard's choice point. Its cells are the code, and saved registers.
static UNDONE: Step = Step::new(|call| {
    let cells = call.carrier.roots().1[1..].to_vec();
    call.go(|carrier| carrier.load_saved(cells[0].code(), &cells[1..]))
});

impl Carrier {
    /// Each register's number and value, after `first`.
    fn save(&mut self, first: Cell, registers: RegisterSet) -> Vec<Cell> {
        let mut cells = vec![first];
        for register in registers.iter() {
            let mut value = self.register(register);
            if value.is(Kind::Scratch) {
                value =
                    self.runtime.symbols.number_cell(self.scratch[value.index() as usize].clone());
            }
            cells.extend([Cell::count(register), value]);
        }
        cells
    }

    fn load_saved(&mut self, code: usize, cells: &[Cell]) -> Goto {
        for pair in cells.chunks(2) {
            self.registers()[pair[0].to_count()] = pair[1];
        }
        Goto(code)
    }

    /// Makes the continuation go on from an instruction, with the registers as they are now.
    ///
    /// # Safety
    /// `at` must be an instruction of the running clause that starts a goal or ends its guard.
    pub unsafe fn suspend(&mut self, at: *const Instruction) {
        // The head of a continuation is how the symbol collector knows that code is in use.
        // SAFETY: the code is running, and this head is never returned to.
        let code =
            |at: *const Instruction| unsafe { Cell::continuation(at.expose_provenance(), 0) };
        // SAFETY: the caller's promise.
        let suspension = unsafe { suspension_at(at) };
        let mut level = atoms::NIL;
        if let Some(undo) = suspension.undo {
            if self.guard().heap_top != Guard::HAS_CHOICE {
                let (second, below) = (undo.wrapping_add(1), self.task.engine.level());
                // SAFETY: the second branch follows its `Undo`.
                let saved = self.save(code(second), unsafe { suspension_at(second) }.live);
                self.push_choice(&UNDONE, &saved);
                let Guard { heap_top, trail_top, .. } = *self.guard();
                let top = Address::of_index(heap_top / 8);
                let choice = self.task.engine.choice(self.task.engine.level());
                (choice.heap_top, choice.trail_top) = (top, trail_top);
                self.task.engine.heap.boundary = top;
                self.guard().trail_top = below.0;
            }
            level = Level(self.guard().trail_top).to_cell();
        }
        let place = self.task.engine.heap.headed(code(at), &[]);
        let saved = self.save(place, suspension.live);
        let saved = self.task.engine.heap.structure(atoms::CONTINUATION, &saved);
        self.push_continuation(&RESUME, &[level, saved]);
    }

    /// If variables have been woken, runs their hooks and then goes on from `at`.
    ///
    /// # Safety
    /// As for [`Carrier::suspend`].
    pub unsafe fn wake_before(&mut self, at: *const Instruction, once: bool) -> Option<Goto> {
        let mut goal = self.task.engine.woken_goal()?;
        if once {
            goal = self.task.engine.heap.structure(atoms::ARROW, &[goal, atoms::TRUE]);
        }
        // SAFETY: the caller's promise.
        unsafe { self.suspend(at) };
        self.push_goal(atoms::SYSTEM, goal);
        Some(Goto::SUCCEED)
    }
}
