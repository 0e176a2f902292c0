//! A stream's pull consumer, and mending what a broker has left broken in it.
//!
//! Server 2.9 saves a stream's index and a consumer's position separately, each with a delay, and
//! does not reconcile them when it starts. Three states come of that:
//!
//! | State | Left alone | Here |
//! |---|---|---|
//! | The stream's numbering has fallen behind the consumer | New messages are never delivered | A new consumer, before anything is stored |
//! | An acknowledged message is still in the stream | It takes up room, and keeps a hub from ending | It is deleted |
//! | The consumer awaits the acknowledgement of a message that has gone | The last state cannot be recognized | A new consumer, after two leases |
//!
//! A consumer that is made while another process is still making its stream can be mute: it counts
//! deliveries, and sends nothing. It too is replaced.
//!
//! A new consumer delivers all that the stream holds, so making one loses nothing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serde_json::Value;

use crate::fault::Fault;
use crate::streams::{Stream, number};

pub struct Consumer {
    pub stream: Arc<Stream>,
    pub name: String,
    pub lease: Duration,
    /// The one subject that a batch's consumer reads. Any other consumer is shared, and reads all.
    subject: Option<String>,
    /// The connection's breaks when the consumer was last checked.
    checked: tokio::sync::Mutex<Option<u64>>,
    /// The consumer's count of deliveries, and since when it has been so while it awaited any
    /// acknowledgement.
    stall: Mutex<Option<(u64, Instant)>>,
}

/// Whether both positions are of one consumer, from which nothing has ever been acknowledged.
fn is_mute(earlier: &Value, later: &Value) -> bool {
    earlier["created"] == later["created"] && number(&later["ack_floor"]["consumer_seq"]) == 0
}

impl Consumer {
    pub async fn open(
        stream: Arc<Stream>,
        name: &str,
        lease: Option<Duration>,
        subject: Option<&str>,
    ) -> Result<Arc<Consumer>, Fault> {
        let lease = stream.open_consumer(name, lease, subject).await?;
        let (name, subject) = (name.into(), subject.map(String::from));
        let (checked, stall) = Default::default();
        Ok(Arc::new(Consumer { stream, name, lease, subject, checked, stall }))
    }

    async fn make_consumer(&self, since: Instant) -> Result<(), Fault> {
        self.stream.info(since).await?;
        self.stream
            .open_consumer(&self.name, Some(self.lease), self.subject.as_deref())
            .await
            .map(drop)
    }

    async fn renew(&self, since: Instant) -> Result<(), Fault> {
        self.stream.delete_consumer(&self.name).await?;
        self.make_consumer(since).await
    }

    /// Takes the consumer's position after a request that it left unanswered, and its position after
    /// the request before, if that went the same way.
    pub async fn renew_if_mute(&self, earlier: Option<&Value>, position: &Value, since: Instant) {
        if earlier.is_some_and(|earlier| is_mute(earlier, position)) {
            // Other processes renew it at the same moment, and the next request shows how that ended.
            let _ = self.renew(since).await;
        }
    }

    /// A shared consumer is missing if a process died while it renewed it.
    pub async fn position(&self, since: Instant) -> Result<Value, Fault> {
        match self.stream.consumer_info(&self.name, since).await {
            Err(Fault::Missing { .. }) if self.subject.is_none() => {
                self.make_consumer(since).await?;
                self.stream.consumer_info(&self.name, since).await
            }
            position => position,
        }
    }

    /// Comes before storing or taking a message. It asks the broker only once after each break.
    pub async fn check(&self, since: Instant) -> Result<(), Fault> {
        /// All processes check at the same moment, and one may delete what another is making.
        const MOST_COLLISIONS: usize = 4;
        for _ in 0..MOST_COLLISIONS {
            if self.check_once(since).await.is_ok() {
                return Ok(());
            }
            self.stream.link.pause(since).await?;
        }
        self.check_once(since).await
    }

    async fn check_once(&self, since: Instant) -> Result<(), Fault> {
        let mut checked = self.checked.lock().await;
        self.stream.link.connected(since).await?;
        let breaks = self.stream.link.breaks();
        let is_suspect = match (*checked, &self.subject) {
            (Some(known), _) if known == breaks => return Ok(()),
            // Workers store a batch's results without this check, so its consumer cannot be judged.
            (known, Some(_)) => known.is_some(),
            (_, None) => {
                let delivered = number(&self.position(since).await?["delivered"]["stream_seq"]);
                delivered > number(&self.stream.info(since).await?["state"]["last_seq"])
            }
        };
        if is_suspect {
            self.renew(since).await?;
        }
        *checked = Some(breaks);
        Ok(())
    }

    /// For a hub that is full or will not end. Deletes its oldest message if that has been
    /// acknowledged, and tells whether it has gone.
    pub async fn sweep(&self) -> Result<bool, Fault> {
        let since = Instant::now();
        self.check(since).await?;
        let (state, position) =
            (self.stream.info(since).await?["state"].take(), self.position(since).await?);
        let [messages, first, last] =
            ["messages", "first_seq", "last_seq"].map(|key| number(&state[key]));
        let awaited = number(&position["num_ack_pending"]);
        let delivered = &position["delivered"];
        if messages > 0
            && awaited == 0
            && (first..=last).contains(&number(&delivered["stream_seq"]))
        {
            self.stream.delete_message(first).await?;
            return Ok(self.stream.info(since).await?["state"]["first_seq"] != first);
        }
        // No asker keeps a term for a whole lease, so a real one would have been delivered again.
        if self.has_stalled((awaited > 0).then(|| number(&delivered["consumer_seq"]))) {
            self.renew(since).await?;
        }
        Ok(false)
    }

    fn has_stalled(&self, deliveries: Option<u64>) -> bool {
        let mut stall = self.stall.lock();
        if stall.map(|(known, _)| known) != deliveries {
            *stall = deliveries.map(|deliveries| (deliveries, Instant::now()));
        }
        stall.take_if(|(_, since)| since.elapsed() > 2 * self.lease).is_some()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::is_mute;

    #[test]
    fn a_consumer_that_has_worked_or_been_replaced_is_not_mute() {
        let position = |created: &str, acknowledged: u64| {
            let floor = json!({ "consumer_seq": acknowledged });
            json!({ "created": created, "ack_floor": floor })
        };
        assert!(is_mute(&position("first", 0), &position("first", 0)));
        assert!(!is_mute(&position("first", 0), &position("second", 0)));
        assert!(!is_mute(&position("first", 3), &position("first", 3)));
    }
}
