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
use crate::layout;
use crate::streams::{Stream, number};

/// The most that one request may ask for, which an operator can limit.
#[derive(Clone, Copy)]
pub struct Limits {
    pub messages: usize,
    pub bytes: usize,
    pub wait: Duration,
}

impl Limits {
    fn read(settings: &Value) -> Limits {
        let limit = |key| settings[key].as_u64().filter(|&most| most > 0).unwrap_or(u64::MAX);
        let size = |key| limit(key).try_into().unwrap_or(usize::MAX);
        let wait = Duration::from_nanos(limit("max_expires"));
        Limits { messages: size("max_batch"), bytes: size("max_bytes"), wait }
    }
}

pub struct Consumer {
    pub stream: Arc<Stream>,
    pub name: String,
    pub lease: Duration,
    /// The one subject that a batch's consumer reads. Any other consumer is shared, and reads all.
    subject: Option<String>,
    /// As they were when the consumer was last looked at.
    limits: Mutex<Limits>,
    /// The connection's breaks when the consumer was last checked.
    checked: tokio::sync::Mutex<Option<u64>>,
    /// The position in which the consumer has been awaiting an acknowledgement, and since when.
    stall: Mutex<Option<(Value, Instant)>>,
}

/// Whether both positions are of one consumer under one leader. None delivers during an election,
/// so time across one says nothing against it.
fn is_same(earlier: &Value, later: &Value) -> bool {
    earlier["created"] == later["created"]
        && earlier["cluster"]["leader"] == later["cluster"]["leader"]
}

/// Whether both positions are of one consumer, from which nothing has ever been acknowledged.
fn is_mute(earlier: &Value, later: &Value) -> bool {
    is_same(earlier, later) && number(&later["ack_floor"]["consumer_seq"]) == 0
}

impl Consumer {
    pub async fn open(
        stream: Arc<Stream>,
        name: &str,
        lease: Option<Duration>,
        subject: Option<&str>,
    ) -> Result<Arc<Consumer>, Fault> {
        let settings = stream.open_consumer(name, lease, subject).await?;
        let (lease, limits) = (layout::lease(&settings), Mutex::new(Limits::read(&settings)));
        let (name, subject) = (name.into(), subject.map(String::from));
        let (checked, stall) = Default::default();
        Ok(Arc::new(Consumer { stream, name, lease, subject, limits, checked, stall }))
    }

    pub fn limits(&self) -> Limits {
        *self.limits.lock()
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
        let position = match self.stream.consumer_info(&self.name, since).await {
            Err(Fault::Missing { .. }) if self.subject.is_none() => {
                self.make_consumer(since).await?;
                self.stream.consumer_info(&self.name, since).await
            }
            position => position,
        }?;
        *self.limits.lock() = Limits::read(&position["config"]);
        Ok(position)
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
                self.is_beyond_the_end(delivered, since).await?
            }
        };
        if is_suspect {
            self.renew(since).await?;
        }
        *checked = Some(breaks);
        Ok(())
    }

    /// A consumer on another server may be ahead of the stream's leader for a moment.
    async fn is_beyond_the_end(&self, sequence: u64, since: Instant) -> Result<bool, Fault> {
        let end =
            async || self.stream.info(since).await.map(|info| number(&info["state"]["last_seq"]));
        if sequence <= end().await? {
            return Ok(false);
        }
        self.stream.settle(since).await?;
        Ok(sequence > end().await?)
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
        if self.has_stalled(position) {
            self.renew(since).await?;
        }
        Ok(false)
    }

    fn has_stalled(&self, position: Value) -> bool {
        let deliveries = |position: &Value| number(&position["delivered"]["consumer_seq"]);
        let mut stall = self.stall.lock();
        stall.take_if(|(known, _)| {
            !is_same(known, &position) || deliveries(known) != deliveries(&position)
        });
        if number(&position["num_ack_pending"]) == 0 {
            *stall = None;
        } else {
            stall.get_or_insert((position, Instant::now()));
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
        let mut after_election = position("first", 0);
        after_election["cluster"]["leader"] = "other".into();
        assert!(!is_mute(&position("first", 0), &after_election));
    }
}
