//! An [`Entry::Clause`](super::Entry::Clause) that a restored engine can go on at, and the goals that
//! such clauses have for instructions. The clause is interpreted; what it calls is compiled.

use binwam_term::{Cell, PinnedTerm, atoms};

use crate::engine::Level;
use crate::{Call, Flow, Outcome, Step};

/// It lies in the graveyard from the start, which frees it once no engine reaches it.
#[repr(C)]
pub(crate) struct Residual {
    pub step: Step,
    pub clause: PinnedTerm,
}

impl Residual {
    pub fn new(clause: PinnedTerm) -> Box<Residual> {
        Box::new(Residual { step: Step::residual(run), clause })
    }

    pub fn of(step: &Step) -> Option<&Residual> {
        let address = std::ptr::from_ref(step).addr();
        // SAFETY: such a step is the first field of a residual, whose address was exposed.
        step.is_residual.then(|| unsafe { &*std::ptr::with_exposed_provenance(address) })
    }

    pub fn addresses(&self) -> std::ops::Range<usize> {
        let start = std::ptr::from_ref(self).expose_provenance();
        start..start + size_of::<Step>()
    }
}

fn run(call: &mut Call) -> Outcome {
    // SAFETY: a step's origin is its own instruction, which is running.
    let Some(residual) = unsafe { Step::containing(call.origin) }.and_then(Residual::of) else {
        unreachable!("only residuals run this")
    };
    let clause = residual.clause.load(call);
    let Some([head, body]) = call.matching(clause, atoms::NECK) else { return Ok(Flow::FAIL) };
    let matched = (0..call.arity()).all(|position| {
        call.unified(Cell::reference(head.address() + 1 + position), call.arg(position))
    });
    let level = call.carrier.task.engine.level();
    call.carrier.push_body(atoms::SYSTEM, body, level);
    Ok(matched.into())
}

crate::builtins! {
    /// '$soft_cut'(+Level): takes the alternative from the choice point at Level.
    "$soft_cut"/1 => fn soft_cut(call) {
        let level = Level(call.count(0)?);
        if call.carrier.task.engine.real_level(level) == level {
            call.carrier.task.engine.soft_cut_checked(level);
        }
        Ok(Flow::SUCCEED)
    }

    /// '$open_bag': starts to gather answers, as findall/3 does.
    "$open_bag"/0 => fn open_bag(call) {
        call.carrier.task.engine.extras().bags.open();
        Ok(Flow::SUCCEED)
    }

    /// '$add_to_bag'(+Answer): gathers a copy of Answer.
    "$add_to_bag"/1 => fn add_to_bag(call) {
        call.carrier.add_to_bag(call.arg(0)).map(|()| Flow::SUCCEED)
    }

    /// '$close_bag'(?Answers): Answers is what has been gathered since the last '$open_bag'.
    "$close_bag"/1 => fn close_bag(call) {
        let list = call.carrier.close_bag();
        call.unify_arg(0, list)
    }
}
