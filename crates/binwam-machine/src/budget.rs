//! Budgets: limits on the work for one query, whichever engines and threads do it.
//!
//! Running code pays nothing for one. A thread looks at its budget whenever a safepoint stops it,
//! which the ticker brings about every millisecond, and again before it reports how its goal ended.
//!
//! Invariant: an overrun is final. The thread throws `'$unwind'(over_budget(What))`, so that cleanup
//! handlers run, and soon afterwards ends its goal whatever that is doing.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use binwam_term::{PinnedTerm, atoms};
use parking_lot::Mutex;
use smallvec::SmallVec;

use crate::carrier::Carrier;
use crate::goto::Goto;
use crate::registers::Request;
use crate::task::Task;
use crate::ticker::{self, Listener};
use crate::{Call, Error, Exit, Runtime, Waker};

/// What cleanup handlers may take after an overrun: calls and returns, and time.
const GRACE_SAFEPOINTS: usize = 20_000;
const GRACE_TIME: Duration = Duration::from_millis(500);
/// Roughly what each thread, and each space, takes beside what the runtime counts.
const THREAD_BYTES: usize = 64 << 10;
const SPACE_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Limits {
    pub inferences: Option<u64>,
    /// Time by the clock during which at least one thread works, or waits, for it.
    pub time: Option<Duration>,
    /// Bytes in its engines, plus the growth of the runtime's symbols, clauses and tables while it
    /// runs. A single allocation is refused only if it passes the limit on its own.
    pub memory: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Overrun {
    Inferences,
    Time,
    Memory,
    Cancelled,
}

impl Overrun {
    pub fn name(self) -> &'static str {
        ["inferences", "time", "memory", "cancelled"][self as usize]
    }
}

/// A runtime in which threads are working for a budget.
struct Site {
    /// Its address. Those threads keep it alive.
    runtime: usize,
    tasks: usize,
    /// Its bytes outside engines when the first of them started, and when one last looked.
    before: usize,
    latest: usize,
}

impl Site {
    fn growth(&self) -> isize {
        self.latest.wrapping_sub(self.before) as isize
    }
}

/// Who is working for a budget, and what earlier spells of work have taken.
#[derive(Default)]
struct Work {
    tasks: SmallVec<[Arc<Waker>; 1]>,
    is_ticking: bool,
    time: Duration,
    /// When the present spell began, if time is limited.
    since: Option<Instant>,
    /// Only if memory is limited.
    sites: SmallVec<[Site; 1]>,
    /// The runtime of its first work, and what earlier spells left there. Other spaces are freed.
    home: usize,
    left_at_home: isize,
}

impl Work {
    fn time(&self) -> Duration {
        self.time + self.since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    /// Brings a runtime's site up to date, and gives its position.
    fn survey(&mut self, runtime: &Runtime) -> usize {
        let engines = runtime.statistics.engine_bytes.load(Relaxed);
        let latest = runtime.memory_used().saturating_sub(engines);
        let runtime = std::ptr::from_ref(runtime).addr();
        if self.home == 0 {
            self.home = runtime;
        }
        let known = self.sites.iter().position(|site| site.runtime == runtime);
        let position = known.unwrap_or_else(|| {
            self.sites.push(Site { runtime, tasks: 0, before: latest, latest });
            self.sites.len() - 1
        });
        self.sites[position].latest = latest;
        position
    }

    fn enter(&mut self, runtime: &Runtime) {
        let position = self.survey(runtime);
        self.sites[position].tasks += 1;
    }

    fn leave(&mut self, runtime: &Runtime) {
        let position = self.survey(runtime);
        self.sites[position].tasks -= 1;
        if self.sites[position].tasks == 0 {
            let site = self.sites.swap_remove(position);
            self.left_at_home += if site.runtime == self.home { site.growth() } else { 0 };
        }
    }

    fn bytes_outside_engines(&self) -> usize {
        let growth = self.left_at_home + self.sites.iter().map(Site::growth).sum::<isize>();
        growth.max(0) as usize
            + THREAD_BYTES * self.tasks.len().saturating_sub(1)
            + SPACE_BYTES * self.sites.len().saturating_sub(1)
    }
}

#[derive(Default)]
pub struct Budget {
    limits: Limits,
    overrun: OnceLock<Overrun>,
    inferences: AtomicU64,
    pub(crate) engine_bytes: AtomicUsize,
    work: Mutex<Work>,
}

impl Budget {
    /// One without limits serves for cancelling, and involves no clock.
    pub fn new(limits: Limits) -> Arc<Budget> {
        Arc::new(Budget { limits, ..Budget::default() })
    }

    /// Ends all work for it, from any thread.
    pub fn cancel(&self) {
        self.declare(Overrun::Cancelled, &self.work.lock());
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// A budget for the cleanup handlers of work that this one no longer pays for.
    pub fn grace(&self) -> Arc<Budget> {
        let inferences = Some(GRACE_SAFEPOINTS as u64);
        Budget::new(Limits { inferences, time: Some(GRACE_TIME), ..self.limits })
    }

    pub fn overrun(&self) -> Option<Overrun> {
        self.overrun.get().copied()
    }

    /// As last reported by its threads; exact when none is running.
    pub fn inferences(&self) -> u64 {
        self.inferences.load(Relaxed)
    }

    fn declare(&self, overrun: Overrun, work: &Work) {
        if self.overrun.set(overrun).is_ok() {
            for waker in &work.tasks {
                waker.request(Request::Budget);
                waker.wake();
            }
        }
    }

    fn check_time(&self, work: &Work) {
        if self.limits.time.is_some_and(|limit| work.time() > limit) {
            self.declare(Overrun::Time, work);
        }
    }
}

impl Listener for Budget {
    fn tick(&self) -> bool {
        let mut work = self.work.lock();
        self.check_time(&work);
        work.tasks.iter().for_each(|waker| waker.remind(Request::Budget));
        work.is_ticking = !work.tasks.is_empty();
        work.is_ticking
    }
}

/// A thread's share in a budget.
pub(crate) struct Allowance {
    budget: Arc<Budget>,
    /// The thread's inference count when it last reported.
    reported: u64,
    /// Once it has thrown for an overrun: when, and how many safepoints are left.
    grace: Option<(Instant, usize)>,
}

impl Call<'_> {
    /// What this thread's work is charged to. A thread that it starts must run within it too.
    pub fn budget(&self) -> Option<&Arc<Budget>> {
        self.carrier.task.allowance.as_ref().map(|allowance| &allowance.budget)
    }
}

impl Task {
    pub fn draw_on(&mut self, budget: &Arc<Budget>, runtime: &Runtime) -> Result<(), Overrun> {
        let mut work = budget.work.lock();
        if let Some(overrun) = budget.overrun() {
            return Err(overrun);
        }
        if work.tasks.is_empty() {
            work.since = budget.limits.time.map(|_| Instant::now());
        }
        if budget.limits.memory.is_some() {
            work.enter(runtime);
        }
        work.tasks.push(self.waker.clone());
        let needs_ticks =
            budget.limits != Limits::default() && !std::mem::replace(&mut work.is_ticking, true);
        drop(work);
        // Without the ticker no limit could be kept.
        if needs_ticks && !ticker::listen(budget.clone()) {
            budget.cancel();
        }
        if budget.limits.memory.is_some() {
            self.engine.charge_to(Some(budget.clone()), &runtime.statistics);
        }
        let reported = self.waker.inferences();
        self.allowance = Some(Allowance { budget: budget.clone(), reported, grace: None });
        Ok(())
    }

    /// Ends the task's work for its budget, if it has one, and tells whether that has run out.
    pub fn settle_budget(&mut self, runtime: &Runtime) -> Option<Overrun> {
        self.report_inferences();
        let budget = self.allowance.take()?.budget;
        if budget.limits.memory.is_some() {
            self.engine.charge_to(None, &runtime.statistics);
        }
        let mut work = budget.work.lock();
        work.tasks.retain(|waker| !Arc::ptr_eq(waker, &self.waker));
        budget.check_time(&work);
        if work.tasks.is_empty() {
            (work.time, work.since) = (work.time(), None);
        }
        if budget.limits.memory.is_some() {
            work.leave(runtime);
        }
        budget.overrun()
    }

    fn report_inferences(&mut self) {
        let Some(Allowance { budget, reported, .. }) = &mut self.allowance else { return };
        let made = self.waker.inferences() - std::mem::replace(reported, self.waker.inferences());
        let total = budget.inferences.fetch_add(made, Relaxed) + made;
        if budget.limits.inferences.is_some_and(|limit| total > limit) {
            budget.declare(Overrun::Inferences, &budget.work.lock());
        }
    }

    fn memory_charged(&self, budget: &Budget, runtime: &Runtime) -> usize {
        let mut work = budget.work.lock();
        work.survey(runtime);
        budget.engine_bytes.load(Relaxed) + work.bytes_outside_engines()
    }

    /// The task's budget, if that has any limit. The engines that it makes belong to that.
    #[inline]
    pub fn limited_budget(&self) -> Option<&Arc<Budget>> {
        Some(&self.allowance.as_ref()?.budget).filter(|budget| budget.limits != Limits::default())
    }

    /// The task's budget, if that limits memory.
    #[inline]
    pub fn memory_budget(&self) -> Option<&Arc<Budget>> {
        let budget = &self.allowance.as_ref()?.budget;
        budget.limits.memory.map(|_| budget)
    }

    #[inline]
    pub fn budgeted_bytes(&self) -> usize {
        self.memory_budget().and_then(|budget| budget.limits.memory).unwrap_or(usize::MAX)
    }

    /// Whether that much may be allocated at once. Asking for more is an overrun.
    pub fn budget_allows(&self, bytes: usize) -> bool {
        let passed = self.memory_budget().filter(|_| bytes > self.budgeted_bytes());
        passed.inspect(|budget| budget.declare(Overrun::Memory, &budget.work.lock())).is_none()
    }

    pub fn is_over_budget(&self) -> bool {
        self.allowance.as_ref().is_some_and(|allowance| allowance.budget.overrun().is_some())
    }
}

impl Carrier {
    /// At a safepoint. Garbage does not count, so this may collect.
    #[inline]
    pub fn check_budget(&mut self, doomed: &mut Vec<PinnedTerm>) -> Option<Overrun> {
        self.registers.take_request(Request::Budget);
        self.task.report_inferences();
        let limit = self.task.budgeted_bytes();
        if self.task.memory_budget().is_some() {
            self.task.engine.account(&self.runtime.statistics);
        }
        if let Some(budget) = self.task.memory_budget().cloned()
            && budget.overrun().is_none()
            && self.task.memory_charged(&budget, &self.runtime) > limit
        {
            self.collect_symbols(doomed);
            // With little room left, every nursery would bring another collection.
            if self.task.memory_charged(&budget, &self.runtime) > limit - limit / 8 {
                budget.declare(Overrun::Memory, &budget.work.lock());
            }
        }
        self.task.allowance.as_ref()?.budget.overrun()
    }

    /// At each safepoint after an overrun: the way on, unless cleanup handlers still have time.
    pub fn give_up(&mut self, overrun: Overrun) -> Option<Goto> {
        self.registers.remind(Request::Budget);
        let grace = &mut self.task.allowance.as_mut()?.grace;
        let Some((since, safepoints_left)) = grace else {
            *grace = Some((Instant::now(), GRACE_SAFEPOINTS));
            let mut call = Call::new(self, atoms::SYSTEM);
            let reason = call.term("over_budget", &[call.atom(overrun.name())]);
            let ball = call.structure(atoms::UNWIND, &[reason]);
            return Some(self.raise(Error::Ball(ball), None));
        };
        *safepoints_left -= 1;
        let is_over = *safepoints_left == 0 || since.elapsed() > GRACE_TIME;
        is_over.then(|| self.leave_with(Exit::Overran(overrun)))
    }
}
