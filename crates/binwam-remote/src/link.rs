//! A connection to a broker, and requests that outlast its breaks.
//!
//! The client reconnects by itself, for ever, but forgets the requests that were under way. So each
//! request is safe to repeat, and is repeated until the link's patience has run out.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use async_nats::connection::State;
use async_nats::{Client, ConnectErrorKind, Event, HeaderMap, Request, RequestErrorKind};
use bytes::Bytes;
use parking_lot::Mutex;
use serde_json::Value;
use tokio::sync::{OnceCell, Semaphore, watch};
use tokio::time::{sleep, timeout};

use crate::access::Access;
use crate::fault::Fault;
use crate::tasks::Tasks;

/// Between two looks at a broker that is away.
const PAUSE: Duration = Duration::from_millis(25);
/// How long an answer may take before it is first given up for lost.
const SILENCE: Duration = Duration::from_secs(2);
/// The client takes a connection for broken when three pings in a row get no answer.
const PING_INTERVAL: Duration = Duration::from_secs(2);
const DEFAULT_PATIENCE: Duration = Duration::from_secs(10);
/// A cluster takes up to 9 s to start replacing a leader that has died, and may need a second ballot.
const DEFAULT_PATIENCE_WITH_CLUSTER: Duration = Duration::from_secs(30);
/// The longest wait before a request that the broker has put off is made again.
const LONGEST_BACK_OFF: Duration = Duration::from_millis(500);

/// A broker cuts a connection that has more than `max_pending` to be sent, 64 MiB by default. So
/// only so many fetches of several messages are under way on one, each of so many bytes at most.
const BULK_FETCHES: usize = 3;
pub const BULK_BYTES: usize = 8 << 20;

#[derive(Default)]
struct Health {
    /// How often the connection has broken.
    breaks: watch::Sender<u64>,
    /// The last thing that went wrong since then.
    complaint: Mutex<Option<String>>,
}

type Connection = (Client, Arc<Health>, Arc<Semaphore>);

/// One for each way of access.
#[derive(Default)]
pub struct Connections(Mutex<HashMap<Access, Arc<OnceCell<Connection>>>>);

impl Connections {
    pub async fn link(
        &self,
        access: Access,
        patience: Option<Duration>,
        tasks: Tasks,
    ) -> Result<Arc<Link>, Fault> {
        let (address, known) =
            (access.address(), self.0.lock().entry(access.clone()).or_default().clone());
        let limit = patience.unwrap_or(DEFAULT_PATIENCE);
        let connection = timeout(limit, known.get_or_try_init(|| connect(&access))).await;
        match connection.unwrap_or_else(|_| Err(("unreachable", "timed out".into()))).cloned() {
            Ok((client, health, bulk)) => {
                let patience = patience.unwrap_or(match client.server_info().cluster {
                    Some(_) => DEFAULT_PATIENCE_WITH_CLUSTER,
                    None => DEFAULT_PATIENCE,
                });
                let put_off = Mutex::default();
                Ok(Arc::new(Link { client, health, bulk, address, patience, put_off, tasks }))
            }
            Err((kind, reason)) => Err(Fault::Broker { kind, address, reason }),
        }
    }
}

async fn connect(access: &Access) -> Result<Connection, (&'static str, String)> {
    let health = Arc::new(Health::default());
    let watched = health.clone();
    let own = access.clone();
    let options = tokio::task::spawn_blocking(move || own.connect_options()).await;
    let options = options.map_err(|why| why.to_string()).flatten();
    let options = options.map_err(|why| ("unauthorized", why))?;
    let options = options
        .name("binwam")
        .ping_interval(PING_INTERVAL)
        .reconnect_delay_callback(|attempts| PAUSE * attempts.min(20) as u32)
        .event_callback(move |event| {
            match event {
                Event::Disconnected => watched.breaks.send_modify(|breaks| *breaks += 1),
                Event::Connected => *watched.complaint.lock() = None,
                Event::ServerError(error) => *watched.complaint.lock() = Some(error.to_string()),
                Event::ClientError(error) => *watched.complaint.lock() = Some(error.to_string()),
                _ => {}
            }
            async {}
        });
    match options.connect(access.servers()).await {
        Ok(client) => Ok((client, health, Arc::new(Semaphore::new(BULK_FETCHES)))),
        Err(error) => match error.kind() {
            ConnectErrorKind::Authentication => Err(("unauthorized", error.kind().to_string())),
            ConnectErrorKind::AuthorizationViolation => {
                Err(("unauthorized", "it does not accept these credentials".into()))
            }
            _ => Err(("unreachable", error.to_string())),
        },
    }
}

/// A message on its way to the broker.
#[derive(Clone)]
pub struct Letter {
    pub subject: String,
    pub headers: Option<HeaderMap>,
    pub payload: Bytes,
}

impl Letter {
    pub fn new(subject: impl Into<String>, payload: impl Into<Bytes>) -> Letter {
        Letter { subject: subject.into(), headers: None, payload: payload.into() }
    }

    pub fn with(mut self, header: &'static str, value: impl ToString) -> Letter {
        self.headers.get_or_insert_default().insert(header, value.to_string());
        self
    }

    /// What the broker's limit counts: the payload, and the headers as they are sent.
    fn size(&self) -> usize {
        let block = self.headers.iter().map(|headers| {
            let lines = headers.iter().flat_map(|(name, values)| {
                values.iter().map(move |value| format!("{name}: {value}\r\n").len())
            });
            "NATS/1.0\r\n\r\n".len() + lines.sum::<usize>()
        });
        self.payload.len() + block.sum::<usize>()
    }
}

pub enum Attempt {
    Answered(Bytes),
    /// Nothing on the broker listens to the subject.
    NobodyThere,
    /// The letter may or may not have arrived.
    Silence,
}

/// JetStream's no.
pub struct Refusal {
    pub code: u64,
    pub reason: String,
    /// Whether asking again may help, as while the broker starts, stops or is overloaded.
    pub is_passing: bool,
}

impl Refusal {
    /// Tells a reply from a refusal.
    pub fn check(reply: &[u8]) -> Result<Value, Refusal> {
        let reply: Value = serde_json::from_slice(reply).unwrap_or_default();
        let error = &reply["error"];
        if reply.is_object() && error.is_null() {
            return Ok(reply);
        }
        /// The server is not the leader; the stream's is offline; the consumer's is.
        const AWAY: [u64; 3] = [10009, 10118, 10119];
        let code = error["err_code"].as_u64().unwrap_or_default();
        Err(Refusal {
            code,
            reason: error["description"].as_str().unwrap_or("the reply is not JetStream's").into(),
            is_passing: error["code"] == 503 || error["code"] == 429 || AWAY.contains(&code),
        })
    }
}

/// A connection, and how long one user of it waits for the broker.
pub struct Link {
    pub client: Client,
    health: Arc<Health>,
    /// The turns for fetches of several messages.
    pub bulk: Arc<Semaphore>,
    address: String,
    pub patience: Duration,
    /// When the broker last put a request off, and why.
    put_off: Mutex<Option<(Instant, String)>>,
    pub tasks: Tasks,
}

impl Link {
    pub fn fault(&self, kind: &'static str, reason: String) -> Fault {
        Fault::Broker { kind, address: self.address.clone(), reason }
    }

    pub fn is_connected(&self) -> bool {
        self.client.connection_state() == State::Connected
    }

    pub fn breaks(&self) -> u64 {
        *self.health.breaks.borrow()
    }

    /// How long to wait for an answer that is due now, in an operation that began at `since`.
    pub fn time_for_answer(&self, since: Instant) -> Duration {
        let spent = since.elapsed();
        SILENCE.max(spent).min(self.patience.saturating_sub(spent)).max(PAUSE)
    }

    /// Comes before a further attempt, and raises the error if there is to be none.
    pub async fn pause(&self, since: Instant) -> Result<(), Fault> {
        if since.elapsed() >= self.patience {
            // The last attempt may have had too little time to be refused like those before it.
            if let Some((when, reason)) = &*self.put_off.lock()
                && *when >= since
                && when.elapsed() < LONGEST_BACK_OFF + SILENCE
            {
                return Err(self.fault("refused", reason.clone()));
            }
            let mut reason = format!("no answer for {} s", self.patience.as_secs_f64());
            reason.extend(self.health.complaint.lock().iter().map(|last| format!("; {last}")));
            return Err(self.fault("unreachable", reason));
        }
        sleep(PAUSE).await;
        Ok(())
    }

    /// As [`Link::pause`], after a refusal. The pauses grow, to spare a broker that is overloaded.
    pub async fn pause_after(&self, refusal: Refusal, since: Instant) -> Result<(), Fault> {
        if refusal.is_passing && self.pause(since).await.is_ok() {
            *self.put_off.lock() = Some((Instant::now(), refusal.reason));
            sleep(LONGEST_BACK_OFF.min(since.elapsed() / 4)).await;
            return Ok(());
        }
        Err(self.fault("refused", refusal.reason))
    }

    pub async fn connected(&self, since: Instant) -> Result<(), Fault> {
        while !self.is_connected() {
            self.pause(since).await?;
        }
        Ok(())
    }

    /// Runs `work` once there is a connection. Gives nothing if that breaks first.
    pub async fn unbroken<T>(
        &self,
        since: Instant,
        work: impl Future<Output = T>,
    ) -> Result<Option<T>, Fault> {
        self.connected(since).await?;
        let mut breaks = self.health.breaks.subscribe();
        tokio::select! {
            biased;
            result = work => Ok(Some(result)),
            _ = breaks.changed() => Ok(None),
        }
    }

    /// A larger letter would make the broker drop the connection.
    pub fn check_size(&self, letter: &Letter) -> Result<(), Fault> {
        let (bytes, limit) = (letter.size(), self.client.max_payload());
        if bytes > limit { Err(Fault::TooLarge { bytes, limit }) } else { Ok(()) }
    }

    pub async fn attempt(&self, letter: &Letter, since: Instant) -> Result<Attempt, Fault> {
        let exchange = async {
            let Letter { subject, headers, payload } = letter.clone();
            let timeout = Some(Some(self.time_for_answer(since)));
            let request = Request { payload: Some(payload), headers, timeout, inbox: None };
            self.client.send_request(subject, request).await
        };
        match self.unbroken(since, exchange).await?.map(|reply| reply.map_err(|why| why.kind())) {
            Some(Ok(reply)) => Ok(Attempt::Answered(reply.payload)),
            Some(Err(RequestErrorKind::NoResponders)) => Ok(Attempt::NobodyThere),
            _ => self.check_size(letter).map(|()| Attempt::Silence),
        }
    }

    /// A request of JetStream's interface. Gives nothing if it is refused with one of `expected`.
    pub async fn api(
        &self,
        operation: String,
        request: &Value,
        expected: &[u64],
        since: Instant,
    ) -> Result<Option<Value>, Fault> {
        let payload = if request.is_null() { String::new() } else { request.to_string() };
        let letter = Letter::new(format!("$JS.API.{operation}"), payload);
        loop {
            match self.attempt(&letter, since).await? {
                Attempt::Answered(reply) => match Refusal::check(&reply) {
                    Ok(reply) => return Ok(Some(reply)),
                    Err(refusal) if expected.contains(&refusal.code) => return Ok(None),
                    Err(refusal) => self.pause_after(refusal, since).await?,
                },
                Attempt::NobodyThere if !self.client.server_info().jetstream => {
                    let reason = "it runs without JetStream; start it with -js";
                    return Err(self.fault("refused", reason.into()));
                }
                Attempt::NobodyThere | Attempt::Silence => self.pause(since).await?,
            }
        }
    }

    /// Sends a message that gets no answer, and may be lost.
    pub async fn mention(&self, subject: String, payload: impl Into<Bytes>) {
        if self.is_connected() {
            let _ = self.client.publish(subject, payload.into()).await;
        }
    }
}
