//! Whether a queue has any worker.
//!
//! To the broker, a worker that runs a long job looks like one that has died with it, so workers
//! answer a roll call. One that does not is still seen by the jobs that it takes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::StreamExt;
use tokio::sync::oneshot;

use crate::consumer::Consumer;
use crate::layout;
use crate::link::{Attempt, Letter, Link};
use crate::streams::number;

pub const LOOK_INTERVAL: Duration = Duration::from_secs(1);
/// For how long a queue must have had no worker before that is worth saying.
const ABSENCE: Duration = Duration::from_secs(2);

/// Answers the roll calls of a queue, until it is dropped.
pub struct Presence {
    _stay: oneshot::Sender<()>,
}

impl Presence {
    pub async fn begin(link: &Arc<Link>, queue: &str) -> Presence {
        let (link, (stay, left)) = (link.clone(), oneshot::channel());
        if let Ok(calls) = link.client.subscribe(layout::roll_call(queue)).await {
            let answers = calls.take_until(left).for_each(move |call| {
                let link = link.clone();
                async move {
                    if let Some(caller) = call.reply {
                        link.mention(caller.to_string(), "").await;
                    }
                }
            });
            tokio::spawn(answers);
        }
        Presence { _stay: stay }
    }
}

/// A caller's watch on its queue.
#[derive(Default)]
pub struct Lookout {
    /// The count of deliveries, and since when it has been so with no sign of a worker.
    quiet: Option<(u64, Instant)>,
    has_told: bool,
}

impl Lookout {
    /// Looks once more. It is true once in each absence of workers.
    pub async fn finds_none(&mut self, jobs: &Consumer) -> bool {
        let (stream, now) = (&jobs.stream, Instant::now());
        let call = Letter::new(layout::roll_call(&stream.name), "");
        if let Ok(Attempt::Answered(_)) = stream.link.attempt(&call, now).await {
            *self = Lookout::default();
            return false;
        }
        let position = stream.consumer_info(&jobs.name, now).await;
        // If the broker has been away, the workers may not be back yet.
        let position = position.ok().filter(|_| now.elapsed() < 3 * LOOK_INTERVAL);
        let Some(position) = position.filter(|position| number(&position["num_waiting"]) == 0)
        else {
            self.quiet = None;
            return false;
        };
        let deliveries = number(&position["delivered"]["consumer_seq"]);
        let Some((_, since)) = self.quiet.filter(|&(known, _)| known == deliveries) else {
            self.quiet = Some((deliveries, now));
            return false;
        };
        // Whoever holds a job counts as alive for a lease.
        let is_any_held = number(&position["num_ack_pending"]) > 0;
        let limit = if is_any_held { ABSENCE.max(jobs.lease) } else { ABSENCE };
        now - since >= limit && !std::mem::replace(&mut self.has_told, true)
    }
}
