//! A message in the hands of this process.
//!
//! A delivered message stays in the stream, leased to this process. It leaves when it is
//! acknowledged, and goes to another taker when it is given back or the lease runs out.
//!
//! Invariant: a [`Delivery`] that is dropped is given back, unless its lease may have passed to
//! another taker already.

use std::sync::Arc;
use std::time::{Duration, Instant};

use async_nats::Message;
use tokio::time::sleep;

use crate::consumer::Consumer;
use crate::fault::Fault;
use crate::link::{Attempt, Letter};
use crate::taken::Identity;

pub struct Delivery {
    consumer: Arc<Consumer>,
    pub message: Message,
    /// The subject to answer on, until that is done.
    receipt: Option<String>,
    /// The lease began, or was renewed, no earlier than this.
    asked: Instant,
    /// The connection's breaks by then. A broker that has restarted may have forgotten the lease.
    breaks: u64,
}

impl Delivery {
    /// A message that has come for a request, which was made at `asked`, after so many `breaks`.
    pub fn new(consumer: Arc<Consumer>, message: Message, asked: Instant, breaks: u64) -> Delivery {
        let receipt = message.reply.as_ref().map(ToString::to_string);
        Delivery { consumer, message, receipt, asked, breaks }
    }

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
        self.age() < self.consumer.lease * 3 / 4
            && self.breaks == self.consumer.stream.link.breaks()
    }

    /// Renews the lease four times in each of its lengths, for ever.
    pub async fn keep(&mut self) {
        loop {
            sleep(self.consumer.lease / 4).await;
            let link = &self.consumer.stream.link;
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
        self.consumer.stream.link.mention(self.receipt.take().unwrap_or_default(), "+ACK").await;
    }

    /// The work owns all it needs, and the delivery is settled from now on.
    fn answer(&mut self, word: &'static str) -> impl Future<Output = ()> + Send + use<> {
        let letter = self.receipt.take().map(|receipt| Letter::new(receipt, word));
        let consumer = self.consumer.clone();
        async move {
            let (Some(letter), stream) = (letter, &consumer.stream) else { return };
            loop {
                match stream.link.attempt(&letter, Instant::now()).await {
                    Ok(Attempt::Answered(_)) => return,
                    // Later, it could take the message from whoever has it then.
                    _ if word == GIVE_BACK => return,
                    // The consumer has been deleted, or is between two leaders.
                    Ok(Attempt::NobodyThere) => {
                        let position = stream.consumer_info(&consumer.name, Instant::now()).await;
                        if matches!(position, Err(Fault::Missing { .. })) {
                            return;
                        }
                    }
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
            self.consumer.stream.link.tasks.chore(work);
        }
    }
}
