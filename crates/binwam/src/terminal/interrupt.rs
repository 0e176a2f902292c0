//! Ctrl-C while the toplevel runs on a terminal.
//!
//! It signals one goal to the toplevel's thread. A signal waits during a cleanup handler and during
//! a built-in that computes, so insisting ends the process.

use std::io::Write;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use binwam_machine::Waker;
use binwam_term::PinnedTerm;
use signal_hook::consts::SIGINT;
use signal_hook::iterator::Signals;

/// Presses that follow each other faster than this count as one.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Default)]
enum State {
    #[default]
    Idle,
    Aimed(Arc<Waker>, PinnedTerm),
    /// The signal was sent then, and the toplevel has not come back.
    Sent(Instant),
    Warned(Instant),
    /// The toplevel has ended for good.
    Halting,
}

#[derive(Default)]
pub struct Interrupts(Mutex<State>);

impl Interrupts {
    /// Without a thread or a handler, Ctrl-C keeps its usual meaning.
    pub fn start() -> Arc<Interrupts> {
        let interrupts = Arc::new(Interrupts::default());
        let (own, (sender, receiver)) = (interrupts.clone(), std::sync::mpsc::channel::<Signals>());
        let listen =
            move || receiver.recv().map(|mut signals| signals.forever().for_each(|_| own.press()));
        if std::thread::Builder::new().name("interrupts".into()).spawn(listen).is_ok() {
            let _ = Signals::new([SIGINT]).map(|signals| sender.send(signals));
        }
        interrupts
    }

    pub fn aim(&self, target: Option<(Arc<Waker>, PinnedTerm)>) {
        let mut state = self.state();
        if !matches!(*state, State::Halting) {
            *state = target.map_or(State::Idle, |(worker, goal)| State::Aimed(worker, goal));
        }
    }

    pub fn let_through(&self) {
        *self.state() = State::Halting;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn press(&self) {
        let (mut state, now) = (self.state(), Instant::now());
        *state = match std::mem::take(&mut *state) {
            State::Aimed(worker, goal) => {
                worker.signal(goal);
                State::Sent(now)
            }
            State::Sent(when) if when.elapsed() > GRACE => {
                let warning = "% The goal cannot be stopped just now. Ctrl-C again ends binwam.";
                let _ = writeln!(std::io::stderr(), "\n{warning}");
                State::Warned(now)
            }
            State::Warned(when) if when.elapsed() > GRACE => end_process(),
            State::Halting => end_process(),
            unchanged => unchanged,
        };
    }
}

fn end_process() -> State {
    let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    State::Halting
}
