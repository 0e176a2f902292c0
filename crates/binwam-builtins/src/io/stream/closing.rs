//! The end of a stream: by `close/1`, by the symbol collector, or at halt.
//!
//! A close that must wait, for a reader or for a command, runs on a thread of its own, so whoever
//! asked for it is free to stop waiting.
//!
//! Invariant: output is delivered or its loss is told: by the built-in, or else on standard error.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use parking_lot::{Condvar, Mutex, MutexGuard};

use super::{Channel, Fault, GLANCE, Output, Stream, Waiter, describe};

/// How long a halt waits for a reader that the program has given up on, or that holds up a thread.
const LAST_CHANCE: Duration = Duration::from_secs(2);

/// What a runtime's streams leave for its halt.
#[derive(Default)]
pub struct Aftermath {
    /// Set when output was lost and no built-in was there to raise the error.
    lost_output: AtomicBool,
    /// The streams that its table lacks: those that are being closed, and those of its spaces.
    strays: Mutex<Vec<Weak<Stream>>>,
    /// In a space, that of the first space, which stands for it.
    first: OnceLock<Arc<Aftermath>>,
}

impl Aftermath {
    fn shared(self: &Arc<Self>) -> &Arc<Aftermath> {
        self.first.get().unwrap_or(self)
    }

    pub fn descend_from(&self, parent: &Arc<Aftermath>) {
        self.first.get_or_init(|| parent.shared().clone());
    }

    pub fn is_in_space(&self) -> bool {
        self.first.get().is_some()
    }

    pub fn adopt(self: &Arc<Self>, stream: &Arc<Stream>) {
        let mut strays = self.shared().strays.lock();
        if strays.len() == strays.capacity() {
            strays.retain(|known| known.strong_count() > 0);
            let live = strays.len();
            strays.reserve(live);
        }
        strays.push(Arc::downgrade(stream));
    }

    pub fn strays(&self) -> Vec<Arc<Stream>> {
        self.strays.lock().iter().filter_map(Weak::upgrade).collect()
    }

    pub fn has_lost_output(&self) -> bool {
        self.lost_output.load(Relaxed)
    }
}

/// How far a close has come.
#[derive(Default)]
pub(super) struct Ending {
    /// What went wrong, until somebody has been told.
    failure: Mutex<Option<Fault>>,
    is_over: Mutex<bool>,
    ended: Condvar,
}

impl Stream {
    /// Blocks briefly. Starts to flush and close; [`Stream::has_ended`] tells when that is done.
    pub fn close(self: &Arc<Self>) {
        if !self.close_at_once() {
            self.close_in_background();
        }
    }

    /// Waits for up to `patience`.
    pub fn has_ended(&self, patience: Duration) -> bool {
        let mut is_over = self.ending.is_over.lock();
        self.ending.ended.wait_while_for(&mut is_over, |is_over| !*is_over, patience);
        *is_over
    }

    /// What has gone wrong in closing. The caller must pass it on.
    pub fn take_failure(&self) -> Result<(), Fault> {
        self.ending.failure.lock().take().map_or(Ok(()), Err)
    }

    fn close_at_once(&self) -> bool {
        let is_plain = |channel: MutexGuard<Channel>| !channel.device().may_linger();
        self.channel.try_lock().is_some_and(is_plain) && self.try_close(Duration::ZERO)
    }

    fn close_in_background(self: &Arc<Self>) {
        self.aftermath.adopt(self);
        let closing = |own: Arc<Stream>| move || while !own.try_close(GLANCE) {};
        let thread = std::thread::Builder::new().name("binwam close".into());
        if thread.spawn(closing(self.clone())).is_err() {
            closing(self.clone())();
        }
    }

    /// Gives `false` if output is left after `patience`. Between two tries, a halt can take over.
    fn try_close(&self, patience: Duration) -> bool {
        let note = |result: Result<(), Fault>| {
            if let Err(fault) = result {
                self.ending.failure.lock().get_or_insert(fault);
            }
        };
        let waiter = &mut Waiter::at_most(patience);
        let Ok(mut channel) = self.lock(waiter) else { return false };
        match channel.output().map_or(Ok(()), |output| output.flush(waiter)) {
            Err(Fault::Interrupted) => {
                MutexGuard::unlock_fair(channel);
                return false;
            }
            flushed => note(flushed),
        }
        let mut own = std::mem::replace(&mut *channel, Channel::Closed);
        drop(channel);
        note(own.release());
        *self.ending.is_over.lock() = true;
        self.ending.ended.notify_all();
        true
    }

    /// Blocks. The last flush, which gives up on a reader that takes nothing for `patience`.
    pub fn flush_at_halt(&self, patience: Duration) {
        let short = if self.is_standard { patience } else { LAST_CHANCE.min(patience) };
        let patience = if self.is_given_up() { short } else { patience };
        let flushed = self.lock(&mut Waiter::at_most(short)).and_then(|mut channel| {
            let flush = |output: &mut Output| {
                output
                    .flush(&mut Waiter::unless_stalled(patience))
                    .inspect_err(|_| output.discard())
            };
            channel.output().and_then(flush)
        });
        self.report(flushed.map_err(|fault| match fault {
            Fault::Interrupted => Fault::Io(io::Error::other("its reader has stopped reading")),
            fault => fault,
        }));
        self.report(self.take_failure());
    }

    /// Tells the user of a failed write that no built-in can raise. A standard stream whose reader
    /// has gone is no news, and the next write that a built-in flushes will end the process.
    pub fn report(&self, result: Result<(), Fault>) {
        if let Err(Fault::Io(error)) = result
            && !(self.is_standard && error.kind() == ErrorKind::BrokenPipe)
        {
            self.aftermath.shared().lost_output.store(true, Relaxed);
            let name = self.label.lock().file_name.clone();
            let unnamed = if self.is_standard { "standard output" } else { "a stream" };
            let name = name.as_deref().unwrap_or(unnamed);
            let _ = writeln!(io::stderr(), "ERROR: cannot write to {name}: {}", describe(&error));
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if !self.close_at_once() {
            let channel = std::mem::replace(self.channel.get_mut(), Channel::Closed);
            let heir = Arc::new(Stream::new(self.mode, channel, self.aftermath.clone()));
            *heir.label.lock() = self.label.get_mut().clone();
            heir.set_given_up(self.is_given_up());
            heir.close_in_background();
        }
        self.report(self.take_failure());
    }
}
