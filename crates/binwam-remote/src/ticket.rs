//! How a Prolog thread waits for a task: it holds a ticket, and sleeps in the machine until the task
//! has left its reply there. So it is parked, and a signal or a budget ends the wait.

use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome, Waker, builtins};
use binwam_term::{Object, atoms};
use parking_lot::Mutex;

use crate::fault::Fault;
use crate::tasks::Tasks;

pub enum Reply {
    Yes,
    No,
    /// The hub is stopped and empty.
    Ended,
    Hub(Arc<dyn Object>),
    Handle(Arc<dyn Object>),
}

#[derive(Default)]
struct State {
    reply: Option<Result<Reply, Fault>>,
    waiter: Option<Arc<Waker>>,
    is_finished: bool,
    is_cancelled: bool,
}

#[derive(Default)]
pub struct Ticket(Mutex<State>);

impl Object for Ticket {
    fn type_name(&self) -> &'static str {
        "ticket"
    }
}

impl Ticket {
    pub fn start<F: Future<Output = Result<Reply, Fault>> + Send + 'static>(
        tasks: &Tasks,
        work: impl FnOnce(Arc<Ticket>) -> F,
    ) -> Arc<Ticket> {
        let ticket = Arc::new(Ticket::default());
        let (own, work) = (ticket.clone(), work(ticket.clone()));
        if tasks.is_closed() {
            let (address, reason) = ("closed".into(), "the system has been shut down".into());
            own.finish(Err(Fault::Broker { kind: "unreachable", address, reason }));
        } else {
            tasks.handle.spawn(async move { own.finish(work.await) });
        }
        ticket
    }

    fn finish(&self, reply: Result<Reply, Fault>) {
        let mut state = self.0.lock();
        state.is_finished = true;
        state.reply = Some(reply).filter(|_| !state.is_cancelled);
        let waiter = state.waiter.take();
        drop(state);
        waiter.inspect(|waiter| waiter.wake());
    }

    pub fn is_finished(&self) -> bool {
        self.0.lock().is_finished
    }

    /// Whether nobody wants the reply any more. A task that could go on for long looks now and then.
    pub fn is_cancelled(&self) -> bool {
        self.0.lock().is_cancelled
    }

    /// Has a thread woken when the task finishes. `false` means that it has finished.
    pub fn enlist(&self, worker: &Arc<Waker>) -> bool {
        let mut state = self.0.lock();
        state.waiter = (!state.is_finished).then(|| worker.clone());
        !state.is_finished
    }

    /// The reply, or nothing if the thread is to wait. One that has been taken reads as `Yes`.
    pub fn poll(&self, call: &mut Call) -> Result<Option<Reply>, Error> {
        if self.enlist(call.waker()) {
            return Ok(None);
        }
        let reply = self.0.lock().reply.take();
        reply.unwrap_or(Ok(Reply::Yes)).map(Some).map_err(|fault| fault.error(call))
    }
}

/// Starts a task, and unifies an argument with its ticket.
pub fn issue<F: Future<Output = Result<Reply, Fault>> + Send + 'static>(
    call: &mut Call,
    position: usize,
    tasks: &Tasks,
    work: impl FnOnce(Arc<Ticket>) -> F,
) -> Outcome {
    let ticket = call.symbols.new_handle(Ticket::start(tasks, work));
    call.unify_arg(position, ticket)
}

builtins! {
    /// '$remote_await'(+Ticket, -Value): waits for a task. Value is what it has opened, or `true`. Fails if its reply is no.
    "$remote_await"/2 => fn await_reply(call) {
        let value = match call.object::<Ticket>(0, "ticket")?.poll(call)? {
            None => return call.wait_and_repeat(None),
            Some(Reply::No | Reply::Ended) => return Ok(Flow::FAIL),
            Some(Reply::Yes) => atoms::TRUE,
            Some(Reply::Hub(hub)) => binwam_builtins::remote::new_hub(call, hub),
            Some(Reply::Handle(object)) => call.symbols.new_handle(object),
        };
        call.unify_arg(1, value)
    }

    /// '$remote_cancel'(+Ticket): nobody will wait for this task.
    "$remote_cancel"/1 => fn cancel(call) {
        let mut state = call.object::<Ticket>(0, "ticket")?.0.lock();
        (state.is_cancelled, state.reply, state.waiter) = (true, None, None);
        Ok(Flow::SUCCEED)
    }
}
