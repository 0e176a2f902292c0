//! Threads as a program sees them: their names, states and signals.
//!
//! A thread exists from its creation until it is joined, or until it ends if it is detached. For
//! that long the registry pins its handle, so that the symbol collector traces its messages.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use binwam_machine::{Call, Error, Flow, Runtime, Waker, builtins};
use binwam_term::{Cell, Object, PinnedTerm, Visitor, atoms};
use parking_lot::Mutex;

use super::hubs::Hub;
use super::mailbox::Waiters;
use super::properties::{check_property, each_property};
use super::signals::{self, Signals};
use crate::base::names::Scope;

#[derive(Default)]
struct Life {
    /// `true`, `false`, `exception(Ball)` or `exited(Term)`, once its goal has ended.
    status: Option<PinnedTerm>,
    /// Whether its exit hooks have run and its machine is gone.
    is_over: bool,
    is_detached: bool,
    joiners: Waiters,
}

pub struct Thread {
    pub id: usize,
    pub worker: Arc<Waker>,
    /// Its own message queue, which has its alias.
    pub inbox: Hub,
    pub signals: Mutex<Signals>,
    life: Mutex<Life>,
    /// How many mutexes it holds.
    pub locks: AtomicUsize,
}

impl Object for Thread {
    fn type_name(&self) -> &'static str {
        "thread"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        self.inbox.visit_cells(visitor);
    }

    fn bytes(&self) -> usize {
        size_of::<Waker>() + self.inbox.bytes()
    }
}

#[derive(Default)]
pub struct Registry {
    threads: Mutex<BTreeMap<usize, (Arc<Thread>, PinnedTerm)>>,
    pub created: AtomicUsize,
    pub running: AtomicUsize,
}

/// How many threads are running, and how many have been created.
pub fn counts(call: &mut Call) -> [usize; 2] {
    current(call);
    let registry = call.runtime.state::<Registry>();
    [&registry.running, &registry.created].map(|count| count.load(Relaxed))
}

impl Registry {
    pub fn all(&self) -> Vec<Arc<Thread>> {
        self.threads.lock().values().map(|(thread, _)| thread.clone()).collect()
    }

    pub fn by_id(&self, id: usize) -> Option<Arc<Thread>> {
        self.threads.lock().get(&id).map(|(thread, _)| thread.clone())
    }
}

/// A machine's thread. One that the host started is made on first use, and ends with its machine.
#[derive(Default)]
struct Own {
    thread: Option<Arc<Thread>>,
    host: Weak<Runtime>,
}

impl Drop for Own {
    fn drop(&mut self) {
        if let (Some(thread), Some(runtime)) = (&self.thread, self.host.upgrade()) {
            thread.end(&runtime);
        }
    }
}

/// The running thread. The first that the host started is `main`.
pub fn current(call: &mut Call) -> Arc<Thread> {
    if let Some(thread) = &call.local::<Own>().thread {
        return thread.clone();
    }
    let worker = call.waker().clone();
    let thread = Thread::register(call, &worker, Some("main"), true, usize::MAX)
        .or_else(|| Thread::register(call, &worker, None, true, usize::MAX))
        .expect("a thread without an alias is never refused");
    let host = Arc::downgrade(call.shared_runtime());
    let own = call.local::<Own>();
    (own.thread, own.host) = (Some(thread.clone()), host);
    thread
}

/// For a thread that the host started, before its machine is dropped.
pub fn unlock_own_mutexes(call: &mut Call) {
    if let Some(thread) = call.local::<Own>().thread.clone() {
        super::mutexes::unlock_all(call, &thread);
    }
}

impl Thread {
    /// Gives nothing if the alias is taken.
    pub fn register(
        call: &mut Call,
        worker: &Arc<Waker>,
        alias: Option<&str>,
        is_detached: bool,
        capacity: usize,
    ) -> Option<Arc<Thread>> {
        let registry = call.runtime.state::<Registry>();
        let thread = Arc::new(Thread {
            id: registry.created.fetch_add(1, Relaxed) + 1,
            worker: worker.clone(),
            inbox: Hub::new("message_queue", capacity, alias.map(str::to_owned)),
            signals: Mutex::default(),
            life: Mutex::new(Life { is_detached, ..Life::default() }),
            locks: AtomicUsize::new(0),
        });
        let handle = call.symbols.handle(&thread);
        if alias.is_some_and(|alias| !Scope::Receivers.claim(call, alias, handle, |_| true)) {
            return None;
        }
        registry.running.fetch_add(1, Relaxed);
        registry.threads.lock().insert(thread.id, (thread.clone(), call.pin(handle)));
        Some(thread)
    }

    /// Makes this the thread of the machine that `call` runs on.
    pub fn adopt(self: &Arc<Thread>, call: &mut Call) {
        call.local::<Own>().thread = Some(self.clone());
    }

    /// Its alias, or else its handle.
    pub fn name(self: &Arc<Thread>, call: &Call) -> Cell {
        self.inbox.alias.get().map_or_else(|| call.symbols.handle(self), |alias| call.atom(alias))
    }

    pub fn is_detached(&self) -> bool {
        self.life.lock().is_detached
    }

    pub fn set_status(&self, status: PinnedTerm) {
        self.life.lock().status = Some(status);
    }

    /// Lets joiners go on. Uses no cell, so it may be called without a machine.
    pub fn end(&self, runtime: &Runtime) {
        runtime.state::<Registry>().running.fetch_sub(1, Relaxed);
        let mut life = self.life.lock();
        life.is_over = true;
        life.joiners.wake_all();
        if life.is_detached {
            self.forget(runtime, &mut life);
        }
    }

    fn forget(&self, runtime: &Runtime, life: &mut Life) {
        life.status = None;
        self.signals.lock().clear();
        self.inbox.mailbox.close();
        // Nothing may trace it from now on.
        self.inbox.mailbox.clear();
        if runtime.state::<Registry>().threads.lock().remove(&self.id).is_some()
            && let Some(alias) = self.inbox.alias.get()
        {
            Scope::Receivers.release(runtime, alias);
        }
    }

    fn exists(&self) -> bool {
        !self.inbox.mailbox.is_closed()
    }
}

/// The thread that a handle, an alias or a number stands for.
pub fn find(call: &mut Call, term: Cell) -> Result<Arc<Thread>, Error> {
    // The first thread has no name until it needs one.
    current(call);
    let thread = match term.as_small() {
        Some(id) => call.runtime.state::<Registry>().by_id(id as usize),
        None => call.symbols.shared_object::<Thread>(Scope::Receivers.resolve(call, term)),
    };
    match thread {
        Some(thread) if thread.exists() => Ok(thread),
        None if !term.is_atom() && !term.is_small() => Err(call.expected("thread", term)),
        _ => Err(Error::Existence("thread", term)),
    }
}

const PROPERTIES: [&str; 5] = ["id", "alias", "status", "detached", "engine"];

fn properties(call: &mut Call, thread: &Thread) -> Vec<Cell> {
    let life = thread.life.lock();
    let status = match &life.status {
        Some(status) => status.load(call),
        None => call.atom("running"),
    };
    let values = [
        Some(Cell::count(thread.id)),
        thread.inbox.alias.get().map(|alias| call.atom(alias)),
        Some(status),
        Some(if life.is_detached { atoms::TRUE } else { atoms::FALSE }),
        Some(atoms::FALSE),
    ];
    PROPERTIES
        .iter()
        .zip(values)
        .filter_map(|(name, value)| Some(call.term(name, &[value?])))
        .collect()
}

/// This thread's exit hooks, oldest first.
#[derive(Default)]
pub struct ExitHooks(pub Vec<PinnedTerm>);

/// `Module:Goal` for a goal that may be called.
pub fn qualified(call: &mut Call, goal: Cell) -> Result<Cell, Error> {
    let (module, goal) = call.strip_module(call.module(), goal);
    call.functor_of(goal)?;
    Ok(call.structure(atoms::COLON, &[module, goal]))
}

builtins! {
    /// thread_self(?Thread): Thread is the running thread's alias, or else its handle.
    "thread_self"/1 => fn thread_self(call) {
        let (own, given) = (current(call), call.arg(0));
        if call.is_var(given) {
            return call.unify(given, own.name(call));
        }
        Ok(find(call, given).is_ok_and(|thread| thread.id == own.id).into())
    }

    /// thread_alias(+Alias): gives the running thread, which has no alias yet, this one.
    "thread_alias"/1 => fn thread_alias(call) {
        let (thread, alias) = (current(call), call.atom_text(0)?.to_owned());
        if thread.inbox.alias.get().is_some() {
            return Err(Error::Permission("re-alias", "thread", thread.name(call)));
        }
        if !Scope::Receivers.claim(call, &alias, call.symbols.handle(&thread), |_| true) {
            return Err(Error::Permission("create", "thread", call.arg(0)));
        }
        thread.inbox.alias.get_or_init(|| alias);
        Ok(Flow::SUCCEED)
    }

    /// is_thread(@Term): Term stands for a thread that has not been joined.
    "is_thread"/1 => fn is_thread(call) {
        Ok(find(call, call.arg(0)).is_ok().into())
    }

    /// thread_join(+Thread, ?Status): waits for Thread to end, and frees it. Status is true, false, exception(Ball) or exited(Term).
    "thread_join"/2 => fn thread_join(call) {
        let thread = find(call, call.arg(0))?;
        let mut life = thread.life.lock();
        if life.is_detached || Arc::ptr_eq(&thread.worker, call.waker()) {
            return Err(Error::Permission("join", "thread", call.arg(0)));
        }
        if !life.is_over {
            life.joiners.enlist(call.waker());
            drop(life);
            return call.wait_and_repeat(None);
        }
        let status = life.status.take().ok_or(Error::Existence("thread", call.arg(0)))?.load(call);
        thread.forget(call.runtime, &mut life);
        call.unify_arg(1, status)
    }

    /// thread_detach(+Thread): has Thread freed when it ends, without being joined.
    "thread_detach"/1 => fn thread_detach(call) {
        let thread = find(call, call.arg(0))?;
        let mut life = thread.life.lock();
        life.is_detached = true;
        life.joiners.wake_all();
        if life.is_over {
            thread.forget(call.runtime, &mut life);
        }
        Ok(Flow::SUCCEED)
    }

    /// thread_exit(+Term): ends the running thread, after its cleanup handlers, with the status exited(Term).
    "thread_exit"/1 => fn thread_exit(call) {
        let thread = current(call);
        if call.local::<Own>().host.strong_count() > 0 {
            return Err(Error::Permission("exit", "thread", thread.name(call)));
        }
        let status = call.term("exited", &[call.arg(0)]);
        Err(Error::Ball(call.structure(atoms::UNWIND, &[status])))
    }

    /// thread_at_exit(:Goal): has the running thread call Goal when it ends.
    "thread_at_exit"/1 => fn thread_at_exit(call) {
        let goal = qualified(call, call.arg(0))?;
        call.check_memory()?;
        let goal = call.pin(goal);
        call.local::<ExitHooks>().0.push(goal);
        Ok(Flow::SUCCEED)
    }

    /// thread_signal(+Thread, :Goal): has Thread call Goal at once, even if it is busy or waiting.
    "thread_signal"/2 => fn thread_signal(call) {
        call.check_memory()?;
        let (thread, goal) = (find(call, call.arg(0))?, qualified(call, call.arg(1))?);
        if thread.life.lock().status.is_some() {
            return Err(Error::Existence("thread", call.arg(0)));
        }
        signals::send(call, &thread, goal);
        Ok(Flow::SUCCEED)
    }

    /// thread_property(?Thread, ?Property): Property is id(Number), alias(Name), status(Status), detached(Bool) or engine(false).
    "thread_property"/2 => fn thread_property(call) {
        check_property(call, call.arg(1), "thread_property", &PROPERTIES)?;
        current(call);
        let threads = match call.arg(0) {
            unbound if call.is_var(unbound) => call.runtime.state::<Registry>().all(),
            thread => vec![find(call, thread)?],
        };
        let threads =
            threads.iter().map(|thread| (thread.name(call), properties(call, thread))).collect();
        each_property(call, threads)
    }
}
