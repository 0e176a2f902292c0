//! The built-ins under `library(remote)` and `library(remote_worker)`.

use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, builtins};
use binwam_term::{Cell, Object};

use crate::codec;
use crate::jobs::{Batch, DEFAULT_TRIES, Post};
use crate::options::{Opening, options};
use crate::ticket;

/// The batch or the post that is the first argument.
fn subject<T: Object>(call: &Call) -> Result<Arc<T>, Error> {
    call.symbols
        .shared_object(call.arg(0))
        .ok_or_else(|| call.expected("remote_queue", call.arg(0)))
}

builtins! {
    /// '$remote_open_batch'(+Options, -Ticket): starts to open a queue for the jobs of one call.
    "$remote_open_batch"/2 => fn open_batch(call) {
        let options = options(call)?;
        let opening = Opening::new(call, &options, "queue")?;
        let (tries, accepts_code) =
            (options.positive(call, "tries")?.unwrap_or(DEFAULT_TRIES), opening.accepts_code);
        opening.start(call, move |link, wanted| Batch::open(link, wanted, tries, accepts_code))
    }

    /// '$remote_submit'(+Batch, +Number, +Job): starts to store a job. Whether it may hold code is for the worker to say.
    "$remote_submit"/3 => fn submit(call) {
        let (batch, number) = (subject::<Batch>(call)?, call.count(1)?);
        let payload = codec::encode(call, call.arg(2), true)?;
        batch.submit(number, payload).map(|()| Flow::SUCCEED).map_err(|fault| fault.error(call))
    }

    /// '$remote_collect'(+Batch, -Ticket): starts a short wait for results.
    "$remote_collect"/2 => fn collect(call) {
        let batch = subject::<Batch>(call)?;
        ticket::issue(
            call,
            1,
            &batch.clone().link().tasks,
            |_| async move { batch.collect().await },
        )
    }

    /// '$remote_result'(+Batch, -Number, -Result): takes a result that has been collected.
    "$remote_result"/3 => fn result(call) {
        let batch = subject::<Batch>(call)?;
        let Some((number, payload)) = batch.next_result() else { return Ok(Flow::FAIL) };
        let result = codec::decode(call, &payload, batch.accepts_code)?;
        Ok((call.unified(call.arg(1), Cell::count(number)) && call.unified(call.arg(2), result))
            .into())
    }

    /// '$remote_unserved'(+Batch, -Queue): Queue has been without a worker for some seconds. Succeeds once each time.
    "$remote_unserved"/2 => fn unserved(call) {
        let batch = subject::<Batch>(call)?;
        let Some(queue) = batch.unserved_queue() else { return Ok(Flow::FAIL) };
        call.unify_arg(1, call.atom(queue))
    }

    /// '$remote_close_batch'(+Batch): withdraws the jobs that have no result yet.
    "$remote_close_batch"/1 => fn close_batch(call) {
        subject::<Batch>(call)?.close();
        Ok(Flow::SUCCEED)
    }

    /// '$remote_open_post'(+Options, -Ticket): starts to open a queue for a worker.
    "$remote_open_post"/2 => fn open_post(call) {
        let options = options(call)?;
        let opening = Opening::new(call, &options, "queue")?;
        let accepts_code = opening.accepts_code;
        opening.start(call, move |link, wanted| Post::open(link, wanted, accepts_code))
    }

    /// '$remote_take'(+Post, -Ticket): starts a short wait for a job. The reply is no if a message that is not a job has been discarded.
    "$remote_take"/2 => fn take(call) {
        let post = subject::<Post>(call)?;
        ticket::issue(call, 1, &post.clone().link().tasks, |_| async move { post.take().await })
    }

    /// '$remote_job'(+Post, -Job): Job is the(Term) for the job in hand, or spent(Tries) if that may not be tried again. Fails if there is none.
    "$remote_job"/2 => fn job(call) {
        let post = subject::<Post>(call)?;
        let (name, content) = match post.job() {
            Some(Ok(payload)) => ("the", codec::decode(call, &payload, post.accepts_code)?),
            Some(Err(tries)) => ("spent", Cell::count(tries)),
            None => return Ok(Flow::FAIL),
        };
        let job = call.term(name, &[content]);
        call.unify_arg(1, job)
    }

    /// '$remote_finish'(+Post, +Result, -Ticket): starts to store the result of the job in hand, and then to acknowledge the job.
    "$remote_finish"/3 => fn finish(call) {
        let post = subject::<Post>(call)?;
        let payload = codec::encode(call, call.arg(1), post.accepts_code)?;
        let Some(letter) = post.result(payload) else { return Ok(Flow::FAIL) };
        post.link().check_size(&letter).map_err(|fault| fault.error(call))?;
        ticket::issue(
            call,
            2,
            &post.clone().link().tasks,
            |_| async move { post.finish(letter).await },
        )
    }

    /// '$remote_without_handles'(+Ball, -Copy): Copy has an atom in the place of each handle in Ball.
    "$remote_without_handles"/2 => fn without_handles(call) {
        let copy = binwam_builtins::remote::without_handles(call, call.arg(0));
        call.unify_arg(1, copy)
    }

    /// '$remote_leave'(+Post): gives back the job in hand, and any that is on its way.
    "$remote_leave"/1 => fn leave(call) {
        subject::<Post>(call)?.leave();
        Ok(Flow::SUCCEED)
    }
}
