//! The thread that looks after the process: it flushes lingering output, and ends the program
//! cleanly on SIGTERM or SIGHUP. On a Ctrl-C that no toplevel takes, the program only says where it was.
//!
//! ```text
//! signal -> goals that hold the halt finish -> the main thread unwinds and halts
//!                                   too slow -> the remaining at_halt/1 goals run -> streams are flushed
//! ```
//!
//! Invariant: the warden runs no Prolog and waits for no stream, so however the program is stuck,
//! each stage ends in time, or at a further signal. The process then dies of the first signal, as it
//! would have with no handler.

use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use binwam_builtins::termination;
use binwam_machine::{Machine, Runtime, Waker};
use binwam_term::PinnedTerm;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

use crate::terminal::Terminal;

/// How long output lingers, and how often a stage is looked at.
const MOMENT: Duration = Duration::from_millis(50);
/// For the program to end by itself.
const GRACE: Duration = Duration::from_secs(5);
/// For each thing that is then done in its place.
const LAST_CHANCE: Duration = Duration::from_secs(2);
/// For the program to say where Ctrl-C found it.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// Signals that follow each other faster than this count as one: supervisors send several.
const BURST: Duration = Duration::from_secs(1);
const STACK_BYTES: usize = 256 << 10;

/// The first signal, or 0.
static CAUSE: AtomicI32 = AtomicI32::new(0);

type Signals = SignalDelivery<UnixStream, SignalOnly>;

struct Warden {
    runtime: Arc<Runtime>,
    terminal: Arc<Terminal>,
    /// Its pipe also carries the bell.
    signals: Signals,
    last_signal: Option<Instant>,
}

/// Without a thread or a pipe, the signals keep their usual meaning.
pub fn start(runtime: &Arc<Runtime>, main: &mut Machine, terminal: &Arc<Terminal>) -> Option<()> {
    let (reader, writer) = UnixStream::pair().ok()?;
    let writer = Arc::new(writer);
    writer.set_nonblocking(true).ok()?;
    let signals = Signals::with_pipe(reader, writer.clone(), SignalOnly, [0; 0]).ok()?;
    let handle = signals.handle();
    let (runtime, terminal) = (runtime.clone(), terminal.clone());
    let warden = Warden { runtime, terminal, signals, last_signal: None };
    let (worker, goal) = (main.waker().clone(), main.with_call(termination::signal));
    let report = main.with_call(|call| call.pin(call.atom("$end_interrupted")));
    let thread = std::thread::Builder::new().name("warden".into()).stack_size(STACK_BYTES);
    thread.spawn(move || warden.serve(&worker, goal, report)).ok()?;
    termination::set_bell(move || _ = (&*writer).write(b"."));
    heeded().try_for_each(|signal| handle.add_signal(signal)).ok()
}

/// A signal that the parent has had ignored, as `nohup` does, stays so. Where the system does not
/// tell which are, SIGHUP and SIGINT are left alone.
fn heeded() -> impl Iterator<Item = i32> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    let ignored = ignored.unwrap_or(1 << (SIGHUP - 1) | 1 << (SIGINT - 1));
    [SIGTERM, SIGHUP, SIGINT].into_iter().filter(move |signal| ignored >> (signal - 1) & 1 == 0)
}

/// If a signal has come, ends the process with it.
pub fn die_if_signalled() {
    let signal = CAUSE.load(SeqCst);
    if signal == 0 {
        return;
    }
    // The first process of a container cannot die of its own signal.
    if std::process::id() != 1 {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    signal_hook::low_level::exit(128 + signal);
}

impl Warden {
    fn serve(mut self, main: &Waker, goal: PinnedTerm, report: PinnedTerm) {
        self.watch();
        if CAUSE.load(SeqCst) == SIGINT {
            main.signal(report);
            self.allow(LAST_WORDS, || false);
            die_if_signalled();
        }
        termination::request();
        self.allow(Duration::MAX, || !termination::is_held());
        main.signal(goal);
        self.allow(GRACE, || false);
        self.delegate(|runtime| {
            Machine::new(runtime).run(|call| Ok(call.atom("$terminate")));
        });
        let terminal = self.terminal.clone();
        self.delegate(move |runtime| {
            terminal.restore();
            binwam_builtins::shut_down(runtime);
        });
        die_if_signalled();
    }

    /// Answers the bell until a signal comes.
    fn watch(&mut self) {
        let mut is_flushed = true;
        loop {
            if is_flushed && self.is_signalled(None) || self.is_signalled_within(MOMENT) {
                return;
            }
            is_flushed = termination::flush_lingering(&self.runtime);
        }
    }

    fn is_signalled_within(&mut self, time: Duration) -> bool {
        let end = Instant::now() + time;
        let left = || end.checked_duration_since(Instant::now()).filter(|left| !left.is_zero());
        std::iter::from_fn(left).any(|left| self.is_signalled(Some(left)))
    }

    /// Waits for the bell or a signal, and tells whether a signal came that counts.
    fn is_signalled(&mut self, patience: Option<Duration>) -> bool {
        let pipe = self.signals.get_read_mut();
        let _ = pipe.set_read_timeout(patience).and_then(|()| pipe.read(&mut [0]));
        let is_own = |signal: &i32| *signal != SIGINT || !self.terminal.takes_interrupts();
        let Some(signal) = self.signals.pending().filter(is_own).last() else { return false };
        let _ = CAUSE.compare_exchange(0, signal, SeqCst, SeqCst);
        let counts = self.last_signal.is_none_or(|last| last.elapsed() > BURST);
        if counts {
            self.last_signal = Some(Instant::now());
        }
        counts
    }

    /// Waits until a stage is over, its time has run out, or a further signal comes.
    fn allow(&mut self, time: Duration, is_over: impl Fn() -> bool) {
        let start = Instant::now();
        while !is_over() && start.elapsed() < time && !self.is_signalled_within(MOMENT) {
            termination::flush_lingering(&self.runtime);
        }
    }

    /// Has another thread do what may never end.
    fn delegate(&mut self, work: impl FnOnce(&Arc<Runtime>) + Send + 'static) {
        let (runtime, (running, end)) = (self.runtime.clone(), mpsc::channel::<()>());
        let _ = std::thread::Builder::new().name("termination".into()).spawn(move || {
            work(&runtime);
            drop(running);
        });
        self.allow(LAST_CHANCE, || end.try_recv() == Err(mpsc::TryRecvError::Disconnected));
    }
}
