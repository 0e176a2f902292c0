//! Taking messages from a stream, through a pull consumer.
//!
//! A delivered message stays in the stream, leased to this process. It leaves when it is
//! acknowledged, and goes to another taker when it is given back or the lease runs out.
//!
//! Invariant: a [`Delivery`] that is dropped is given back, unless its lease may have passed to
//! another taker already.

use std::sync::Arc;
use std::time::{Duration, Instant};

use async_nats::{Message, StatusCode, Subscriber};
use futures_util::StreamExt;
use parking_lot::Mutex;
use tokio::time::{sleep, timeout};

use crate::fault::Fault;
use crate::link::{Attempt, Letter};
use crate::repair::Repairs;
use crate::streams::Stream;
use crate::taken::Identity;

/// The longest that one request waits on the broker. It cannot be withdrawn without the risk of
/// missing a message, so it is short, and runs to its end even if its thread no longer waits.
const LONGEST_PULL: Duration = Duration::from_millis(500);

pub struct Reader {
    pub stream: Arc<Stream>,
    pub consumer: String,
    pub lease: Duration,
    /// The one subject that a batch's consumer reads. Any other consumer is shared, and reads all.
    pub subject: Option<String>,
    pub repairs: Repairs,
    /// Subscriptions on which no request is outstanding, with their subjects.
    idle: Mutex<Vec<(String, Subscriber)>>,
}

impl Reader {
    pub async fn open(
        stream: Arc<Stream>,
        consumer: &str,
        lease: Option<Duration>,
        subject: Option<&str>,
    ) -> Result<Arc<Reader>, Fault> {
        let lease = stream.open_consumer(consumer, lease, subject).await?;
        let (consumer, subject) = (consumer.into(), subject.map(String::from));
        let (repairs, idle) = Default::default();
        Ok(Arc::new(Reader { stream, consumer, lease, subject, repairs, idle }))
    }

    /// Up to `most` messages that are there now, or else the first that comes within `wait` or the
    /// length of a pull. None means that the broker has said so.
    pub async fn fetch(
        self: &Arc<Self>,
        most: usize,
        wait: Duration,
    ) -> Result<Vec<Delivery>, Fault> {
        if most > 1 && !wait.is_zero() {
            let present = self.pull(most, Duration::ZERO).await?;
            return if present.is_empty() { self.pull(1, wait).await } else { Ok(present) };
        }
        self.pull(most, wait).await
    }

    async fn pull(self: &Arc<Self>, most: usize, wait: Duration) -> Result<Vec<Delivery>, Fault> {
        let (link, since) = (&self.stream.link, Instant::now());
        let wait = wait.min(LONGEST_PULL).min(self.lease / 4);
        let mut unanswered = None;
        loop {
            self.check(since).await?;
            let mut deliveries = Vec::new();
            let exchange = async {
                let limit = wait + link.time_for_answer(since);
                timeout(limit, self.exchange(most, wait, &mut deliveries)).await
            };
            let outcome = link.unbroken(since, exchange).await?;
            if outcome == Some(Ok(Some(()))) || !deliveries.is_empty() {
                return Ok(deliveries);
            }
            let position = self.position(since).await?;
            let earlier = unanswered.take();
            if matches!(outcome, Some(Err(_))) {
                self.renew_if_mute(earlier.as_ref(), &position, since).await;
                unanswered = Some(position);
            }
            link.pause(since).await?;
        }
    }

    /// One request. Gives nothing unless it comes to a regular end.
    async fn exchange(
        self: &Arc<Self>,
        most: usize,
        wait: Duration,
        deliveries: &mut Vec<Delivery>,
    ) -> Option<()> {
        let (link, idle) = (&self.stream.link, self.idle.lock().pop());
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
        let subject = format!("$JS.API.CONSUMER.MSG.NEXT.{}.{}", self.stream.title, self.consumer);
        let (asked, breaks) = (Instant::now(), link.breaks());
        link.client.publish_with_reply(subject, inbox.clone(), request.into()).await.ok()?;
        while deliveries.len() < most {
            let message = subscriber.next().await?;
            match (message.status, &message.reply) {
                (_, Some(receipt)) => {
                    let receipt = Some(receipt.to_string());
                    deliveries.push(Delivery {
                        reader: self.clone(),
                        message,
                        receipt,
                        asked,
                        breaks,
                    });
                }
                (Some(StatusCode::NOT_FOUND | StatusCode::TIMEOUT), _) => break,
                _ => return None,
            }
        }
        self.idle.lock().push((inbox, subscriber));
        Some(())
    }
}

pub struct Delivery {
    reader: Arc<Reader>,
    pub message: Message,
    /// The subject to answer on, until that is done.
    receipt: Option<String>,
    /// The lease began, or was renewed, no earlier than this.
    asked: Instant,
    /// The connection's breaks by then. A broker that has restarted may have forgotten the lease.
    breaks: u64,
}

impl Delivery {
    /// A number from the receipt, counted from the number of deliveries. That subject is
    /// `$JS.ACK.STREAM.CONSUMER.DELIVERIES.SEQUENCE._.TIME._`, or has two more tokens after `ACK`.
    fn field(&self, position: usize) -> u64 {
        let tokens: Vec<&str> =
            self.receipt.iter().flat_map(|receipt| receipt.split('.')).collect();
        let first = if tokens.len() > 9 { 6 } else { 4 };
        tokens.get(first + position).and_then(|token| token.parse().ok()).unwrap_or_default()
    }

    /// How often the message has been delivered, this time included.
    pub fn count(&self) -> u64 {
        self.field(0)
    }

    pub fn identity(&self) -> Identity {
        (self.field(1), self.field(3))
    }

    pub fn age(&self) -> Duration {
        self.asked.elapsed()
    }

    /// Whether the lease still holds, with time left for an answer to arrive.
    pub fn is_held(&self) -> bool {
        self.age() < self.reader.lease * 3 / 4 && self.breaks == self.reader.stream.link.breaks()
    }

    /// Renews the lease four times in each of its lengths, for ever.
    pub async fn keep(&mut self) {
        loop {
            sleep(self.reader.lease / 4).await;
            let link = &self.reader.stream.link;
            (self.asked, self.breaks) = (Instant::now(), link.breaks());
            link.mention(self.receipt.clone().unwrap_or_default(), "+WPI").await;
        }
    }

    /// Removes the message from the stream, however long the broker is away.
    pub async fn acknowledge(mut self) {
        self.answer("+ACK").await;
    }

    /// As [`Delivery::acknowledge`], for a message that does no harm if it comes again.
    pub async fn acknowledge_unconfirmed(mut self) {
        self.reader.stream.link.mention(self.receipt.take().unwrap_or_default(), "+ACK").await;
    }

    /// The work owns all it needs, and the delivery is settled from now on.
    fn answer(&mut self, word: &'static str) -> impl Future<Output = ()> + Send + use<> {
        /// A consumer that stays absent for so many looks has been deleted.
        const MOST_ABSENCES: usize = 10;
        let letter = self.receipt.take().map(|receipt| Letter::new(receipt, word));
        let link = self.reader.stream.link.clone();
        async move {
            let Some(letter) = letter else { return };
            let mut absences = 0;
            while absences < MOST_ABSENCES {
                match link.attempt(&letter, Instant::now()).await {
                    Ok(Attempt::Answered(_)) => return,
                    // Later, it could take the message from whoever has it then.
                    _ if word == GIVE_BACK => return,
                    Ok(Attempt::NobodyThere) => absences += 1,
                    _ => {}
                }
                sleep(Duration::from_millis(50)).await;
            }
        }
    }
}

const GIVE_BACK: &str = "-NAK";

impl Drop for Delivery {
    fn drop(&mut self) {
        if self.receipt.is_some() && self.is_held() {
            let work = self.answer(GIVE_BACK);
            self.reader.stream.link.tasks.chore(work);
        }
    }
}
