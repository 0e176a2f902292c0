//! The goals that `thread_signal/2` has sent, which a thread can look at, remove or hold back.
//!
//! They wait here, and the machine is sent one `'$next_signal'` for each. That may find nothing to do,
//! so releasing those that were held back simply sends more.

use std::collections::VecDeque;

use binwam_machine::{Call, Flow, builtins};
use binwam_term::{Cell, PinnedTerm, atoms};

use super::threads::{self, Thread};

/// Each is `Module:Goal`. The oldest is first.
pub type Signals = VecDeque<PinnedTerm>;

/// The patterns of `sig_block/1`, each `Module:Goal`.
#[derive(Default)]
struct Blocked(Vec<PinnedTerm>);

pub fn send(call: &mut Call, thread: &Thread, goal: Cell) {
    let goal = call.pin(goal);
    thread.signals.lock().push_back(goal);
    prompt(call, thread);
}

fn prompt(call: &mut Call, thread: &Thread) {
    let next = call.atom("$next_signal");
    thread.worker.signal(call.pin(next));
}

/// The first argument, with its module. A variable stands for the goals of every module.
fn pattern(call: &mut Call) -> Cell {
    match call.strip_module(call.module(), call.arg(0)) {
        (_, plain) if call.is_var(plain) || call.matching::<2>(plain, atoms::COLON).is_some() => {
            plain
        }
        (module, plain) => call.structure(atoms::COLON, &[module, plain]),
    }
}

fn unifies(call: &mut Call, stored: &PinnedTerm, term: Cell) -> bool {
    call.tentatively(|heap| {
        let known = stored.load(heap);
        heap.unify(known, term)
    })
}

/// Without the module, if that is the caller's.
fn shown(call: &mut Call, signal: &PinnedTerm) -> Cell {
    let goal = signal.load(call);
    match call.matching(goal, atoms::COLON) {
        Some([module, plain]) if module == call.module() => plain,
        _ => goal,
    }
}

builtins! {
    /// '$next_signal': calls the oldest of this thread's signals that is not blocked, if there is one.
    "$next_signal"/0 => fn next_signal(call) {
        let (thread, Blocked(blocked)) = (threads::current(call), std::mem::take(call.local()));
        let mut signals = thread.signals.lock();
        let position = signals.iter().position(|signal| {
            blocked.is_empty() || {
                let goal = signal.load(call);
                !blocked.iter().any(|pattern| unifies(call, pattern, goal))
            }
        });
        let signal = position.and_then(|position| signals.remove(position));
        // An exception may have discarded the prompt for one of the others.
        if signal.is_some() && !signals.is_empty() && !thread.worker.has_signal() {
            prompt(call, &thread);
        }
        drop(signals);
        *call.local() = Blocked(blocked);
        let goal = signal.map_or(atoms::TRUE, |signal| signal.load(call));
        call.solve(goal)
    }

    /// sig_pending(-Goals): Goals have been sent to this thread by thread_signal/2, and have yet to run.
    "sig_pending"/1 => fn sig_pending(call) {
        let thread = threads::current(call);
        let goals: Vec<Cell> = thread.signals.lock().iter().map(|goal| shown(call, goal)).collect();
        call.unify_list(0, &goals)
    }

    /// sig_remove(:Pattern, -Goals): Goals were the pending signals that unify with Pattern, and will not run.
    "sig_remove"/2 => fn sig_remove(call) {
        let (thread, pattern, mut goals) = (threads::current(call), pattern(call), Vec::new());
        thread.signals.lock().retain(|signal| {
            let goes = unifies(call, signal, pattern);
            goals.extend(goes.then(|| shown(call, signal)));
            !goes
        });
        call.unify_list(1, &goals)
    }

    /// sig_block(:Pattern): signals that unify with Pattern stay pending in this thread.
    "sig_block"/1 => fn sig_block(call) {
        let pattern = pattern(call);
        let pattern = call.pin(pattern);
        call.local::<Blocked>().0.push(pattern);
        Ok(Flow::SUCCEED)
    }

    /// sig_unblock(:Pattern): undoes sig_block/1 for the instances of Pattern, and runs the signals that they held back.
    "sig_unblock"/1 => fn sig_unblock(call) {
        let (general, Blocked(mut blocked)) = (pattern(call), std::mem::take(call.local()));
        blocked.retain(|stored| {
            !call.tentatively(|heap| {
                let [unified, untouched] = [stored.load(heap), stored.load(heap)];
                heap.unify(general, unified) && heap.is_variant(unified, untouched)
            })
        });
        *call.local() = Blocked(blocked);
        let thread = threads::current(call);
        let pending = thread.signals.lock().len();
        (0..pending).for_each(|_| prompt(call, &thread));
        Ok(Flow::SUCCEED)
    }
}
