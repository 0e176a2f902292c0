//! Taking messages from a stream, through a pull consumer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use async_nats::{StatusCode, Subscriber};
use futures_util::StreamExt;
use parking_lot::Mutex;
use tokio::time::timeout;

use crate::consumer::Consumer;
use crate::delivery::Delivery;
use crate::fault::Fault;

/// The longest that one request waits on the broker. It cannot be withdrawn without the risk of
/// missing a message, so it is short, and runs to its end even if its thread no longer waits.
const LONGEST_PULL: Duration = Duration::from_millis(500);

pub struct Reader {
    pub consumer: Arc<Consumer>,
    /// Subscriptions on which no request is outstanding, with their subjects.
    idle: Mutex<Vec<(String, Subscriber)>>,
}

impl Reader {
    pub fn new(consumer: Arc<Consumer>) -> Reader {
        Reader { consumer, idle: Mutex::default() }
    }

    /// Up to `most` messages that are there now, or else the first that comes within `wait` or the
    /// length of a pull. None means that the broker has said so.
    pub async fn fetch(&self, most: usize, wait: Duration) -> Result<Vec<Delivery>, Fault> {
        if most > 1 && !wait.is_zero() {
            let present = self.pull(most, Duration::ZERO).await?;
            return if present.is_empty() { self.pull(1, wait).await } else { Ok(present) };
        }
        self.pull(most, wait).await
    }

    async fn pull(&self, most: usize, wait: Duration) -> Result<Vec<Delivery>, Fault> {
        let (link, since) = (&self.consumer.stream.link, Instant::now());
        let wait = wait.min(LONGEST_PULL).min(self.consumer.lease / 4);
        let mut unanswered = None;
        loop {
            self.consumer.check(since).await?;
            let mut deliveries = Vec::new();
            let exchange = async {
                let limit = wait + link.time_for_answer(since);
                timeout(limit, self.exchange(most, wait, &mut deliveries)).await
            };
            let outcome = link.unbroken(since, exchange).await?;
            if outcome == Some(Ok(Some(()))) || !deliveries.is_empty() {
                return Ok(deliveries);
            }
            let position = self.consumer.position(since).await?;
            let earlier = unanswered.take();
            if matches!(outcome, Some(Err(_))) {
                self.consumer.renew_if_mute(earlier.as_ref(), &position, since).await;
                unanswered = Some(position);
            }
            link.pause(since).await?;
        }
    }

    /// One request. Gives nothing unless it comes to a regular end.
    async fn exchange(
        &self,
        most: usize,
        wait: Duration,
        deliveries: &mut Vec<Delivery>,
    ) -> Option<()> {
        let (link, idle) = (&self.consumer.stream.link, self.idle.lock().pop());
        let (inbox, mut subscriber) = match idle {
            Some(idle) => idle,
            None => {
                let inbox = link.client.new_inbox();
                (inbox.clone(), link.client.subscribe(inbox).await.ok()?)
            }
        };
        let request = match wait.as_millis() {
            0 => format!(r#"{{"batch":{most},"no_wait":true}}"#),
            _ => format!(r#"{{"batch":{most},"expires":{}}}"#, wait.as_nanos()),
        };
        let subject = format!(
            "$JS.API.CONSUMER.MSG.NEXT.{}.{}",
            self.consumer.stream.title, self.consumer.name
        );
        let (asked, breaks) = (Instant::now(), link.breaks());
        link.client.publish_with_reply(subject, inbox.clone(), request.into()).await.ok()?;
        while deliveries.len() < most {
            let message = subscriber.next().await?;
            match (message.status, &message.reply) {
                (_, Some(_)) => {
                    deliveries.push(Delivery::new(self.consumer.clone(), message, asked, breaks))
                }
                (Some(StatusCode::NOT_FOUND | StatusCode::TIMEOUT), _) => break,
                _ => return None,
            }
        }
        self.idle.lock().push((inbox, subscriber));
        Some(())
    }
}
