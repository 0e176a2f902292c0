//! SWI-Prolog's message queues: hubs from which a thread takes the oldest term that unifies.

use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome, Step, builtins};
use binwam_term::{Cell, atoms};

use super::hubs::{Hub, Message, wait_for_room};
use super::mailbox::{Put, Taken};
use super::options::Options;
use super::properties::{check_property, each_property};
use super::threads::{self, Thread};
use super::waiting::Deadline;
use crate::base::names::Scope;

const KIND: &str = "message_queue";

/// The queue that a term stands for: a queue or a hub, or a thread's own.
#[inline]
fn queue_of<'m>(call: &mut Call<'m>, term: Cell) -> Result<&'m Hub, Error> {
    let symbols = call.symbols;
    let handle = Scope::Receivers.resolve(call, term);
    if let Some(queue) = symbols.object::<Hub>(handle).filter(|hub| hub.remote.is_none()) {
        return Ok(queue);
    }
    let handle = match handle.as_small() {
        Some(..=0) => return Err(Error::Type(KIND, term)),
        None if !handle.is_atom() => handle,
        _ => symbols.handle(&threads::find(call, term).map_err(|_| Error::Existence(KIND, term))?),
    };
    symbols
        .object::<Thread>(handle)
        .map(|thread| &thread.inbox)
        .ok_or_else(|| call.expected(KIND, term))
}

fn open_queue<'m>(call: &mut Call<'m>, term: Cell) -> Result<&'m Hub, Error> {
    Some(queue_of(call, term)?)
        .filter(|queue| !queue.mailbox.is_closed())
        .ok_or(Error::Existence(KIND, term))
}

fn own_queue(call: &mut Call) -> Cell {
    call.symbols.handle(&threads::current(call))
}

/// The cells of these steps are the queue, the term and the deadline.
static SEND: Step = Step::new(|call| send(call, Deadline::at(call, 2)?));
static RECEIVE: Step = Step::new(|call| receive(call, call.arguments(), Deadline::at(call, 2)?));

fn send(call: &mut Call, deadline: Deadline) -> Outcome {
    let [queue, term] = call.arguments();
    match queue_of(call, queue)?.offer(call, term, None, deadline)? {
        Put::Done => Ok(Flow::SUCCEED),
        Put::Closed => Err(Error::Existence(KIND, queue)),
        put => wait_for_room(call, put, &SEND, [queue, term], deadline),
    }
}

/// Whether a message unifies with a pattern, which is left as it was. One that is too large to
/// load counts as wanted, so that taking it raises the error.
fn matches(call: &mut Call, message: &Message, pattern: Cell) -> bool {
    if call.is_var(pattern) {
        return true;
    }
    let mut call = call.scratch();
    let found = message.load(&mut call).ok().is_none_or(|term| call.can_unify(pattern, term));
    call.discard();
    found
}

fn has_attributes(call: &mut Call, term: Cell) -> bool {
    call.variables(term).into_iter().any(|variable| call.attributes(variable).is_some())
}

fn receive(call: &mut Call, [name, pattern]: [Cell; 2], deadline: Deadline) -> Outcome {
    let (queue, worker) = (queue_of(call, name)?, call.waker().clone());
    if has_attributes(call, pattern) {
        let goal = call.term("$receive_constrained", &[name, pattern, deadline.to_cell()]);
        return call.solve_in(atoms::SYSTEM, goal);
    }
    queue.expect(call, deadline);
    let waits = !deadline.has_passed();
    match queue.mailbox.take(&worker, waits, |message| matches(call, message, pattern)) {
        Taken::Message(message) => {
            let term = message.open(call)?;
            call.unify(pattern, term)
        }
        Taken::Closed => Err(Error::Existence(KIND, name)),
        Taken::Nothing if !waits => Ok(Flow::FAIL),
        Taken::Nothing => {
            call.wait(deadline.instant(), &RECEIVE, &[name, pattern, deadline.to_cell()])
        }
    }
}

/// Unifies a pattern with the oldest message that fits it, and leaves the message.
fn peek(call: &mut Call, name: Cell, pattern: Cell) -> Outcome {
    if has_attributes(call, pattern) {
        let goal = call.term("$peek_constrained", &[name, pattern]);
        return call.solve_in(atoms::SYSTEM, goal);
    }
    let (mailbox, waker) = (&open_queue(call, name)?.mailbox, call.waker().clone());
    let load = |message: &Message| matches(call, message, pattern).then(|| message.load(call));
    let found = mailbox.look(&waker, false, |_| false, load);
    found.map_or(Ok(Flow::FAIL), |term| call.unify(pattern, term?))
}

fn properties(call: &mut Call, queue: &Hub) -> Vec<Cell> {
    let mut properties =
        Vec::from_iter(queue.alias.get().map(|alias| call.term("alias", &[call.atom(alias)])));
    properties.push(call.term("size", &[Cell::count(queue.mailbox.length())]));
    if queue.mailbox.capacity() != usize::MAX {
        properties
            .push(call.term("max_size", &[call.symbols.integer(queue.mailbox.capacity() as i64)]));
    }
    properties
}

builtins! {
    /// message_queue_create(?Queue, +Options): Queue is a new message queue. The options are alias(Name) and max_size(N); an atom for Queue is an alias too.
    "message_queue_create"/1 | "message_queue_create"/2 => fn message_queue_create(call) {
        let (name, options) = (call.arg(0), Options::at(call, 1)?);
        if !call.is_var(name) && !name.is_atom() {
            return Err(Error::Uninstantiation(name));
        }
        let alias = options.alias(call)?.or(name.is_atom().then_some(name));
        let text = alias.map(|alias| call.symbols.text(alias));
        let capacity = options.positive(call, "max_size")?.unwrap_or(usize::MAX);
        let handle =
            call.symbols.handle(&Arc::new(Hub::new(KIND, capacity, text.map(str::to_owned))));
        threads::current(call);
        if let Some((alias, text)) = alias.zip(text)
            && !Scope::Receivers.claim(call, text, handle, |_| true)
        {
            return Err(Error::Permission("create", KIND, alias));
        }
        call.unify(name, alias.unwrap_or(handle))
    }

    /// message_queue_destroy(+Queue): drops Queue's messages. Threads that wait on it get an existence error.
    "message_queue_destroy"/1 => fn message_queue_destroy(call) {
        let name = call.arg(0);
        let queue = open_queue(call, name)?;
        if call.symbols.object::<Hub>(Scope::Receivers.resolve(call, name)).is_none() {
            return Err(Error::Permission("destroy", "thread_message_queue", name));
        }
        queue.stop();
        queue.mailbox.clear();
        queue.alias.get().into_iter().for_each(|alias| Scope::Receivers.release(call.runtime, alias));
        Ok(Flow::SUCCEED)
    }

    /// message_queue_set(+Queue, +Property): Property is max_size(N), where 0 is no limit.
    "message_queue_set"/2 => fn message_queue_set(call) {
        let (queue, property) = (open_queue(call, call.arg(0))?, call.arg(1));
        call.compound(1)?;
        let size = call.matching(property, call.atom("max_size"));
        let [size] = size.ok_or(Error::Domain("message_queue_property", property))?;
        let size = call.count_of(size)?;
        queue.mailbox.set_capacity(if size == 0 { usize::MAX } else { size });
        Ok(Flow::SUCCEED)
    }

    /// message_queue_property(?Queue, ?Property): Property is alias(Name), size(N) or max_size(N).
    "message_queue_property"/2 => fn message_queue_property(call) {
        check_property(
            call,
            call.arg(1),
            "message_queue_property",
            &["alias", "size", "max_size"],
        )?;
        let (name, symbols) = (call.arg(0), call.symbols);
        let mut queues = Vec::new();
        if call.is_var(name) {
            let all = symbols
                .handles()
                .into_iter()
                .filter_map(|handle| Some((handle, symbols.object::<Hub>(handle)?)));
            for (handle, queue) in all.filter(|(_, queue)| !queue.mailbox.is_closed()) {
                queues.push((
                    queue.alias.get().map_or(handle, |alias| call.atom(alias)),
                    properties(call, queue),
                ));
            }
        } else {
            let queue = open_queue(call, name)?;
            queues.push((name, properties(call, queue)));
        }
        each_property(call, queues)
    }

    /// thread_send_message(+Queue, +Term, +Options): adds a copy of Term to a queue or a thread's own, waiting while that is full. Fails after timeout(Seconds) or at deadline(Time).
    "thread_send_message"/2 | "thread_send_message"/3 => fn thread_send_message(call) {
        call.check_memory()?;
        send(call, Deadline::from_options(call, 2)?)
    }

    /// thread_get_message(?Term): thread_get_message/2 on the running thread's own queue.
    "thread_get_message"/1 => fn get_own_message(call) {
        let queue = own_queue(call);
        receive(call, [queue, call.arg(0)], Deadline::NEVER)
    }

    /// thread_get_message(+Queue, ?Term, +Options): takes the oldest message that unifies with Term, waiting for one. Fails after timeout(Seconds) or at deadline(Time).
    "thread_get_message"/2 | "thread_get_message"/3 => fn thread_get_message(call) {
        receive(call, call.arguments(), Deadline::from_options(call, 2)?)
    }

    /// thread_peek_message(?Term): thread_peek_message/2 on the running thread's own queue.
    "thread_peek_message"/1 => fn peek_own_message(call) {
        let queue = own_queue(call);
        peek(call, queue, call.arg(0))
    }

    /// thread_peek_message(+Queue, ?Term): Term unifies with a message in Queue, which stays there.
    "thread_peek_message"/2 => fn thread_peek_message(call) {
        peek(call, call.arg(0), call.arg(1))
    }

    /// '$next_message'(+Queue, +After, +Deadline, -Serial, -Term): waits for a message with a serial number above After, and leaves it in Queue.
    "$next_message"/5 => fn next_message(call) {
        let (queue, worker) = (open_queue(call, call.arg(0))?, call.waker().clone());
        let (after, deadline) = (call.count(1)?, Deadline::at(call, 2)?);
        let load = |message: &Message| Some((message.serial, message.load(call)));
        let waits = !deadline.has_passed();
        let found = queue.mailbox.look(&worker, waits, |message| message.serial <= after, load);
        match found {
            Some((serial, term)) => Ok((call.unified(call.arg(3), Cell::count(serial))
                && call.unified(call.arg(4), term?))
            .into()),
            None if !waits || queue.mailbox.is_closed() => Ok(Flow::FAIL),
            None => call.wait_and_repeat(deadline.instant()),
        }
    }

    /// '$remove_message'(+Queue, +Serial): removes a message. Fails if another thread has taken it.
    "$remove_message"/2 => fn remove_message(call) {
        let (queue, serial) = (open_queue(call, call.arg(0))?, call.count(1)?);
        Ok(matches!(
            queue.mailbox.take(call.waker(), false, |message| message.serial == serial),
            Taken::Message(_)
        )
        .into())
    }
}
