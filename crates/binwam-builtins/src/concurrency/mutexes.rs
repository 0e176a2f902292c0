//! Recursive mutexes. A thread that waits for one is parked and takes signals; one that ends
//! unlocks all that it holds.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Error, Flow, Line, builtins};
use binwam_term::{Cell, Object};
use parking_lot::Mutex;

use super::options::Options;
use super::properties::{check_property, each_property};
use super::threads::{self, Thread};
use crate::base::names::Scope;

#[derive(Default)]
struct State {
    /// The thread that holds it, and how many times over.
    holder: Option<(Arc<Thread>, usize)>,
    /// A destroyed mutex lasts until it is unlocked.
    is_destroyed: bool,
    waiters: Line,
}

impl State {
    fn exists(&self) -> bool {
        !self.is_destroyed || self.holder.is_some()
    }

    fn is_free_for(&self, thread: &Thread) -> bool {
        self.holder.as_ref().is_none_or(|(holder, _)| holder.id == thread.id)
    }

    fn try_lock(&mut self, thread: Arc<Thread>) -> bool {
        self.waiters.look_again(&thread.worker);
        let is_free = self.is_free_for(&thread);
        if is_free {
            let (holder, count) = self.holder.get_or_insert((thread, 0));
            holder.locks.fetch_add(usize::from(*count == 0), Relaxed);
            *count += 1;
        }
        is_free
    }

    fn release(&mut self) {
        if let Some((holder, _)) = self.holder.take() {
            holder.locks.fetch_sub(1, Relaxed);
        }
        if self.is_destroyed {
            self.waiters.wake_all();
        } else if let Some(next) = self.waiters.note_change() {
            next.wake();
        }
    }
}

struct Lock {
    alias: Option<String>,
    state: Mutex<State>,
}

impl Object for Lock {
    fn type_name(&self) -> &'static str {
        "mutex"
    }
}

/// Gives nothing if the alias is taken.
fn create(call: &mut Call, alias: Option<&str>) -> Option<Cell> {
    let symbols = call.symbols;
    let handle = symbols
        .new_handle(Arc::new(Lock { alias: alias.map(str::to_owned), state: Mutex::default() }));
    let exists =
        |other| symbols.object::<Lock>(other).is_some_and(|other| other.state.lock().exists());
    alias.is_none_or(|alias| Scope::Mutexes.claim(call, alias, handle, exists)).then_some(handle)
}

/// The mutex that the first argument stands for.
fn find<'m>(call: &Call<'m>) -> Result<&'m Lock, Error> {
    let name = call.arg(0);
    match call.symbols.object::<Lock>(Scope::Mutexes.resolve(call, name)) {
        Some(lock) if lock.state.lock().exists() => Ok(lock),
        None if !name.is_atom() => Err(call.expected("mutex", name)),
        _ => Err(Error::Existence("mutex", name)),
    }
}

/// As [`find`], but an atom that names no mutex gets one.
fn find_or_create<'m>(call: &mut Call<'m>) -> Result<&'m Lock, Error> {
    find(call).or_else(|error| {
        create(call, Some(call.atom_text(0).map_err(|_| error)?));
        find(call)
    })
}

pub fn unlock_all(call: &Call, thread: &Thread) {
    if thread.locks.load(Relaxed) == 0 {
        return;
    }
    for lock in
        call.symbols.handles().into_iter().filter_map(|handle| call.symbols.object::<Lock>(handle))
    {
        let mut state = lock.state.lock();
        if state.is_free_for(thread) {
            state.release();
        }
    }
}

fn properties(call: &mut Call, lock: &Lock) -> Vec<Cell> {
    let holder = lock.state.lock().holder.clone();
    let status = match holder {
        Some((thread, count)) => call.term("locked", &[thread.name(call), Cell::count(count)]),
        None => call.atom("unlocked"),
    };
    let mut properties =
        Vec::from_iter(lock.alias.as_ref().map(|alias| call.term("alias", &[call.atom(alias)])));
    properties.push(call.term("status", &[status]));
    properties
}

builtins! {
    /// mutex_create(?Mutex, +Options): Mutex is a new mutex. The option alias(Name) names it, as does an atom for Mutex.
    "mutex_create"/1 | "mutex_create"/2 => fn mutex_create(call) {
        let name = call.arg(0);
        if !call.is_var(name) && !name.is_atom() {
            return Err(Error::Uninstantiation(name));
        }
        let alias = Options::at(call, 1)?.alias(call)?.or(name.is_atom().then_some(name));
        let handle = create(call, alias.map(|alias| call.symbols.text(alias)))
            .ok_or(Error::Permission("create", "mutex", alias.unwrap_or(name)))?;
        call.unify(name, alias.unwrap_or(handle))
    }

    /// mutex_destroy(+Mutex): Mutex ceases to exist as soon as it is unlocked.
    "mutex_destroy"/1 => fn mutex_destroy(call) {
        let lock = find(call)?;
        let mut state = lock.state.lock();
        state.is_destroyed = true;
        let is_gone = !state.exists();
        drop(state);
        lock.alias
            .iter()
            .filter(|_| is_gone)
            .for_each(|alias| Scope::Mutexes.release(call.runtime, alias));
        Ok(Flow::SUCCEED)
    }

    /// mutex_lock(+Mutex): locks Mutex, waiting while another thread holds it. A thread may lock it many times over.
    "mutex_lock"/1 => fn mutex_lock(call) {
        let thread = threads::current(call);
        let mut state = find_or_create(call)?.state.lock();
        if state.try_lock(thread) {
            return Ok(Flow::SUCCEED);
        }
        state.waiters.join(call.waker());
        drop(state);
        call.wait_and_repeat(None)
    }

    /// mutex_trylock(+Mutex): as mutex_lock/1, but fails instead of waiting.
    "mutex_trylock"/1 => fn mutex_trylock(call) {
        let thread = threads::current(call);
        Ok(find_or_create(call)?.state.lock().try_lock(thread).into())
    }

    /// '$mutex_await'(+Mutex): waits until no other thread holds Mutex.
    "$mutex_await"/1 => fn mutex_await(call) {
        let thread = threads::current(call);
        let mut state = find_or_create(call)?.state.lock();
        if state.is_free_for(&thread) {
            return Ok(Flow::SUCCEED);
        }
        state.waiters.join(call.waker());
        drop(state);
        call.wait_and_repeat(None)
    }

    /// mutex_unlock(+Mutex): undoes one of the running thread's mutex_lock/1.
    "mutex_unlock"/1 => fn mutex_unlock(call) {
        let mut state = find(call)?.state.lock();
        match &mut state.holder {
            Some((holder, count)) if Arc::ptr_eq(&holder.worker, call.waker()) => match count {
                1 => state.release(),
                _ => *count -= 1,
            },
            _ => return Err(Error::Permission("unlock", "mutex", call.arg(0))),
        }
        Ok(Flow::SUCCEED)
    }

    /// mutex_unlock_all: unlocks every mutex that the running thread holds.
    "mutex_unlock_all"/0 => fn mutex_unlock_all(call) {
        let thread = threads::current(call);
        unlock_all(call, &thread);
        Ok(Flow::SUCCEED)
    }

    /// mutex_property(?Mutex, ?Property): Property is alias(Name), status(unlocked) or status(locked(Thread, Count)).
    "mutex_property"/2 => fn mutex_property(call) {
        check_property(call, call.arg(1), "mutex_property", &["alias", "status"])?;
        let (name, symbols) = (call.arg(0), call.symbols);
        let mut locks = Vec::new();
        if call.is_var(name) {
            let all = symbols
                .handles()
                .into_iter()
                .filter_map(|handle| Some((handle, symbols.object::<Lock>(handle)?)));
            for (handle, lock) in all.filter(|(_, lock)| lock.state.lock().exists()) {
                locks.push((
                    lock.alias.as_ref().map_or(handle, |alias| call.atom(alias)),
                    properties(call, lock),
                ));
            }
        } else {
            locks.push((name, properties(call, find(call)?)));
        }
        each_property(call, locks)
    }
}
