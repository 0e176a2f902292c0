//! Taking messages from a stream, through a pull consumer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use async_nats::Subscriber;
use futures_util::StreamExt;
use parking_lot::Mutex;
use serde_json::json;
use tokio::time::timeout;

use crate::consumer::Consumer;
use crate::delivery::Delivery;
use crate::fault::Fault;
use crate::link::{BULK_BYTES, Link, Refusal};

/// The longest that one request waits on the broker. It cannot be withdrawn without the risk of
/// missing a message, so it is short, and runs to its end even if its thread no longer waits.
const LONGEST_PULL: Duration = Duration::from_millis(500);
/// A fetch that gets no turn for several messages within this time takes one.
const WAIT_FOR_TURN: Duration = Duration::from_millis(100);

/// What one request asks for, before the consumer's limits.
#[derive(Clone, Copy)]
struct Pull {
    messages: usize,
    bytes: Option<usize>,
    wait: Duration,
}

enum Ending {
    Regular,
    Refused(Refusal),
    /// The connection has broken, or no server has the consumer just now.
    Lost,
    Unanswered,
}

impl Ending {
    /// What a status message means. Nothing if it ends no request that is still open.
    fn read(status: u16, text: &str) -> Option<Ending> {
        let text_starts = |start| text.starts_with(start);
        Some(match status {
            // It comes after the last message of a request, so the next one finds it.
            409 if text_starts("Batch Completed") => return None,
            409 if text_starts("Message Size Exceeds MaxBytes") => Ending::Regular,
            404 | 408 => Ending::Regular,
            503 => Ending::Lost,
            409 if ["Leadership Change", "Consumer Deleted", "Server Shutdown"]
                .into_iter()
                .any(text_starts) =>
            {
                Ending::Lost
            }
            // The next request heeds new limits, and others may have stopped waiting by then.
            _ => Ending::Refused(Refusal {
                code: 0,
                reason: format!("{status} {text}"),
                is_passing: status == 429 || text_starts("Exceeded Max"),
            }),
        })
    }
}

pub struct Reader {
    pub consumer: Arc<Consumer>,
    /// Subscriptions on which no request is outstanding, with their subjects.
    idle: Mutex<Vec<(String, Subscriber)>>,
}

impl Reader {
    pub fn new(consumer: Arc<Consumer>) -> Reader {
        Reader { consumer, idle: Mutex::default() }
    }

    fn link(&self) -> &Link {
        &self.consumer.stream.link
    }

    /// Up to `most` messages that are there now, or else the first that comes within `wait` or the
    /// length of a pull. None means that the broker has said so.
    pub async fn fetch(&self, most: usize, wait: Duration) -> Result<Vec<Delivery>, Fault> {
        if most > 1
            && let Ok(_turn) = timeout(WAIT_FOR_TURN, self.link().bulk.acquire()).await
        {
            let present = self.fetch_present(most).await?;
            if !present.is_empty() || wait.is_zero() {
                return Ok(present);
            }
        }
        let wait = wait.min(LONGEST_PULL).min(self.consumer.lease / 4);
        self.pull(Pull { messages: 1, bytes: None, wait }).await
    }

    /// Server 2.9 loses its place if `max_bytes` stops it at a message that it has delivered before,
    /// and then delivers another twice. Such messages come first. So one request asks for as many as
    /// fit whatever their size; and if it gets beyond those, a second for as many as seem to fit.
    async fn fetch_present(&self, most: usize) -> Result<Vec<Delivery>, Fault> {
        let fitting = (BULK_BYTES / self.link().client.max_payload().max(1)).clamp(1, most);
        let first = Pull { messages: fitting, bytes: None, wait: Duration::ZERO };
        let mut deliveries = self.pull(first).await?;
        if deliveries.len() < fitting || deliveries.iter().all(|delivery| delivery.count() > 1) {
            return Ok(deliveries);
        }
        let sizes = deliveries.iter().map(|delivery| delivery.message.length);
        let room = BULK_BYTES.saturating_sub(sizes.clone().sum());
        let room = room.min(self.consumer.limits().bytes);
        let messages = (room / (2 * sizes.fold(1, usize::max))).min(most - fitting);
        if messages > 0 {
            let (second, since) = (Pull { messages, bytes: Some(room), ..first }, Instant::now());
            if let Ending::Refused(_) = self.attempt(second, since, &mut deliveries).await? {
                self.consumer.position(since).await?;
            }
        }
        Ok(deliveries)
    }

    async fn pull(&self, pull: Pull) -> Result<Vec<Delivery>, Fault> {
        let (consumer, since) = (&self.consumer, Instant::now());
        let mut unanswered = None;
        loop {
            consumer.check(since).await?;
            let mut deliveries = Vec::new();
            let ending = self.attempt(pull, since, &mut deliveries).await?;
            if matches!(ending, Ending::Regular) || !deliveries.is_empty() {
                return Ok(deliveries);
            }
            let position = consumer.position(since).await?;
            let earlier = unanswered.take();
            if let Ending::Unanswered = ending {
                consumer.renew_if_mute(earlier.as_ref(), &position, since).await;
                unanswered = Some(position);
            }
            match ending {
                Ending::Refused(refusal) => self.link().pause_after(refusal, since).await?,
                _ => self.link().pause(since).await?,
            }
        }
    }

    async fn attempt(
        &self,
        pull: Pull,
        since: Instant,
        deliveries: &mut Vec<Delivery>,
    ) -> Result<Ending, Fault> {
        let exchange = async {
            let limit = pull.wait + self.link().time_for_answer(since);
            timeout(limit, self.exchange(pull, deliveries))
                .await
                .unwrap_or(Some(Ending::Unanswered))
        };
        Ok(self.link().unbroken(since, exchange).await?.flatten().unwrap_or(Ending::Lost))
    }

    /// One request. Nothing means that it is lost.
    async fn exchange(&self, pull: Pull, deliveries: &mut Vec<Delivery>) -> Option<Ending> {
        let (link, consumer, idle) = (self.link(), &self.consumer, self.idle.lock().pop());
        let (inbox, mut subscriber) = match idle {
            Some(idle) => idle,
            None => {
                let inbox = link.client.new_inbox();
                (inbox.clone(), link.client.subscribe(inbox).await.ok()?)
            }
        };
        let limits = consumer.limits();
        let mut messages = pull.messages.min(limits.messages);
        let mut request = match pull.wait.min(limits.wait) {
            wait if wait.as_millis() == 0 => json!({ "batch": messages, "no_wait": true }),
            wait => json!({ "batch": messages, "expires": wait.as_nanos() as u64 }),
        };
        if let Some(bytes) = pull.bytes {
            request["max_bytes"] = bytes.into();
        }
        let subject =
            format!("$JS.API.CONSUMER.MSG.NEXT.{}.{}", consumer.stream.title, consumer.name);
        let (asked, breaks) = (Instant::now(), link.breaks());
        link.client
            .publish_with_reply(subject, inbox.clone(), request.to_string().into())
            .await
            .ok()?;
        let mut bytes = pull.bytes.unwrap_or(usize::MAX);
        while messages > 0 && bytes > 0 {
            let message = subscriber.next().await?;
            if message.reply.is_some() {
                (messages, bytes) = (messages - 1, bytes.saturating_sub(message.length));
                deliveries.push(Delivery::new(consumer.clone(), message, asked, breaks));
                continue;
            }
            match Ending::read(message.status?.as_u16(), &message.description.unwrap_or_default()) {
                None => {}
                Some(Ending::Regular) => break,
                ending => return ending,
            }
        }
        self.idle.lock().push((inbox, subscriber));
        Some(Ending::Regular)
    }
}
