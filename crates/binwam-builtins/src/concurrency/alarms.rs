//! Alarms: signals that a thread or an engine has sent to itself after a time, or after a number of inferences.
//!
//! One clock thread serves a runtime, and ends when it has had nothing to do for a while.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use binwam_machine::{EngineSignaller, Error, Flow, Waker, builtins};
use binwam_term::{Cell, PinnedTerm};
use hashbrown::HashMap;
use parking_lot::{Condvar, Mutex};

use super::threads::qualified;
use super::waiting::{Deadline, seconds};

const LINGER: Duration = Duration::from_secs(1);

/// Who has set an alarm.
enum Target {
    Thread(Arc<Waker>),
    Engine(EngineSignaller),
}

#[derive(Default)]
struct Schedule {
    pending: BTreeMap<(Deadline, usize), (Target, PinnedTerm)>,
    /// The alarms that have been neither handled nor removed. One that has rung may yet be removed.
    active: HashMap<usize, Deadline>,
    last_id: usize,
    /// When the clock thread will next look by itself, unless it has nothing to wait for.
    wakes_at: Option<Deadline>,
    is_served: bool,
    is_abandoned: bool,
}

#[derive(Default)]
struct Clock {
    schedule: Mutex<Schedule>,
    changed: Condvar,
}

/// A runtime's hold on its clock. Dropping it ends the thread.
#[derive(Default)]
struct Timer(Arc<Clock>);

impl Drop for Timer {
    fn drop(&mut self) {
        *self.0.schedule.lock() = Schedule { is_abandoned: true, ..Schedule::default() };
        self.0.changed.notify_one();
    }
}

impl Clock {
    fn serve(&self) {
        let mut schedule = self.schedule.lock();
        while !schedule.is_abandoned {
            schedule.wakes_at = schedule.pending.first_key_value().map(|(key, _)| key.0);
            let Some(first) = schedule.pending.first_entry() else {
                if self.changed.wait_for(&mut schedule, LINGER).timed_out()
                    && schedule.pending.is_empty()
                {
                    schedule.is_served = false;
                    return;
                }
                continue;
            };
            let deadline = first.key().0;
            if deadline.has_passed() {
                match first.remove() {
                    (Target::Thread(waker), goal) => waker.signal(goal),
                    (Target::Engine(engine), goal) => engine.signal(goal),
                }
            } else if let Some(instant) = deadline.instant() {
                self.changed.wait_until(&mut schedule, instant);
            } else {
                self.changed.wait(&mut schedule);
            }
        }
    }
}

/// No inference alarm, as a small integer.
const NO_ALARM: u64 = Cell::MAX_INTEGER as u64;

builtins! {
    /// '$set_alarm'(+Seconds, :Goal, -Id): has the running engine call Goal after Seconds, unless the alarm is removed first.
    "$set_alarm"/3 => fn set_alarm(call) {
        let (deadline, goal) =
            (Deadline::after(seconds(call, call.arg(0))?), qualified(call, call.arg(1))?);
        call.check_memory()?;
        let clock = &call.runtime.state::<Timer>().0;
        let mut schedule = clock.schedule.lock();
        if !schedule.is_served {
            let clock = clock.clone();
            std::thread::Builder::new()
                .name("binwam clock".to_owned())
                .spawn(move || clock.serve())
                .map_err(|_| Error::Resource("threads"))?;
            schedule.is_served = true;
        }
        schedule.last_id += 1;
        let id = schedule.last_id;
        let is_active = call.term("$remove_alarm", &[Cell::count(id)]);
        let signal = call.term(",", &[is_active, goal]);
        schedule.active.insert(id, deadline);
        let target = call.engine_signaller().map_or_else(|| Target::Thread(call.waker().clone()), Target::Engine);
        schedule.pending.insert((deadline, id), (target, call.pin(signal)));
        if schedule.wakes_at.is_none_or(|planned| deadline < planned) {
            schedule.wakes_at = Some(deadline);
            clock.changed.notify_one();
        }
        call.unify_count(2, id)
    }

    /// '$remove_alarm'(+Id): removes an alarm. Fails if it has been handled or removed.
    "$remove_alarm"/1 => fn remove_alarm(call) {
        let (id, clock) = (call.count(0)?, &call.runtime.state::<Timer>().0);
        let mut schedule = clock.schedule.lock();
        let Some(deadline) = schedule.active.remove(&id) else { return Ok(Flow::FAIL) };
        schedule.pending.remove(&(deadline, id));
        if deadline == Deadline::NEVER {
            clock.changed.notify_one();
        }
        Ok(Flow::SUCCEED)
    }

    /// '$inference_alarm'(-Count): the running engine's inference alarm rings at Count.
    "$inference_alarm"/1 => fn inference_alarm(call) {
        call.unify_count(0, call.inference_alarm().min(NO_ALARM) as usize)
    }

    /// '$set_inference_alarm'(+Count, +Limit): has the inference alarm ring at Count, or after Limit more inferences if that is given and sooner.
    "$set_inference_alarm"/1 | "$set_inference_alarm"/2 => fn set_inference_alarm(call) {
        let mut count = call.count(0)? as u64;
        if call.arity() == 2 {
            count = count.min(call.inference_clock().saturating_add(call.count(1)? as u64));
        }
        call.set_inference_alarm(if count >= NO_ALARM { u64::MAX } else { count });
        Ok(Flow::SUCCEED)
    }

    /// '$inference_limit': what the machine calls when the inference alarm rings.
    "$inference_limit"/0 => fn inference_limit(call) {
        Err(Error::Ball(call.atom("inference_limit_exceeded")))
    }
}
