//! A JetStream stream: making it and its consumers, looking at them, and changing them.
//!
//! The requests are those of server 2.9, which later ones keep. Settings are changed as JSON, so
//! what a later server has added to them stays.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tokio::time::sleep;

use crate::fault::Fault;
use crate::layout::{self, Role};
use crate::link::Link;

/// JetStream's error codes.
pub mod code {
    pub const CONSUMER_NAME_IN_USE: u64 = 10013;
    pub const NO_CONSUMER: u64 = 10014;
    pub const NO_MESSAGE: u64 = 10043;
    pub const MESSAGE_NOT_DELETED: u64 = 10057;
    pub const STREAM_NAME_IN_USE: u64 = 10058;
    pub const NO_STREAM: u64 = 10059;
    pub const SUBJECTS_OVERLAP: u64 = 10065;
    pub const NOT_STORED: u64 = 10077;
    pub const SECOND_UNFILTERED_CONSUMER: u64 = 10099;
    pub const FILTER_NOT_UNIQUE: u64 = 10100;
    pub const IDENTIFIER_IN_PROCESS: u64 = 10158;
}

/// A broker that is shutting down may deny a stream, so that is believed only if it lasts.
const SECOND_LOOK: Duration = Duration::from_millis(250);

/// What the options ask of a hub or a queue. What they leave open is taken as it is found.
pub struct Wanted {
    pub name: String,
    pub lease: Option<Duration>,
    pub replicas: Option<usize>,
}

pub struct Stream {
    pub link: Arc<Link>,
    role: Role,
    /// That of the hub or the queue.
    pub name: String,
    /// That of the stream.
    pub title: String,
    pub is_replicated: bool,
}

pub fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_default()
}

impl Stream {
    /// Finds the stream, or else makes it, with its settings adjusted. Gives the settings it has.
    pub async fn open(
        link: &Arc<Link>,
        role: Role,
        wanted: &Wanted,
        adjust: impl FnOnce(&mut Value),
    ) -> Result<(Arc<Stream>, Value), Fault> {
        let (name, title) = (wanted.name.clone(), role.stream(&wanted.name));
        let mut settings = role.settings(&name, wanted.replicas.unwrap_or(1));
        adjust(&mut settings);
        let mut stream = Stream { link: link.clone(), role, name, title, is_replicated: false };
        let [look, make] = ["INFO", "CREATE"].map(|verb| format!("STREAM.{verb}.{}", stream.title));
        let taken = [code::STREAM_NAME_IN_USE, code::SUBJECTS_OVERLAP];
        let found = stream.find_or_make(look, make, &settings, &taken).await?;
        if found["retention"] != "workqueue" || found["discard"] != "new" {
            return Err(stream.conflict("its stream is not a work queue that refuses when full"));
        }
        stream.agree("replicas", wanted.replicas, number(&found["num_replicas"]) as usize)?;
        stream.is_replicated = number(&found["num_replicas"]) > 1;
        Ok((Arc::new(stream), found))
    }

    /// Finds a consumer, or else makes it. Gives the settings it has.
    pub async fn open_consumer(
        &self,
        name: &str,
        lease: Option<Duration>,
        subject: Option<&str>,
    ) -> Result<Value, Fault> {
        let settings =
            layout::consumer_settings(name, lease.unwrap_or(layout::DEFAULT_LEASE), subject);
        let request = json!({ "stream_name": self.title, "config": settings });
        let [look, make] =
            ["INFO", "DURABLE.CREATE"].map(|verb| format!("CONSUMER.{verb}.{}.{name}", self.title));
        let taken =
            [code::CONSUMER_NAME_IN_USE, code::SECOND_UNFILTERED_CONSUMER, code::FILTER_NOT_UNIQUE];
        let found = self.find_or_make(look, make, &request, &taken).await?;
        let own = layout::lease(&found).as_secs_f64();
        self.agree("lease", lease.map(|lease| lease.as_secs_f64()), own)?;
        Ok(found)
    }

    /// Another process may be making the same thing, and then making it is refused with one of `taken`.
    async fn find_or_make(
        &self,
        look: String,
        make: String,
        request: &Value,
        taken: &[u64],
    ) -> Result<Value, Fault> {
        let (link, since) = (&self.link, Instant::now());
        let mut found = link.api(look.clone(), &Value::Null, &ABSENT, since).await?;
        if found.is_none() {
            found = link.api(make.clone(), request, taken, since).await?;
        }
        if found.is_none() {
            sleep(SECOND_LOOK).await;
            found = link.api(look, &Value::Null, &ABSENT, since).await?;
        }
        if found.is_none() {
            found = link.api(make, request, &[], since).await?;
        }
        Ok(found.ok_or_else(|| self.missing())?["config"].take())
    }

    pub fn conflict(&self, reason: &str) -> Fault {
        Fault::Conflict { kind: self.role.kind(), name: self.name.clone(), reason: reason.into() }
    }

    pub fn missing(&self) -> Fault {
        Fault::Missing { kind: self.role.kind(), name: self.name.clone() }
    }

    /// Checks an option, if it was given, against what the stream was made with.
    pub fn agree<T: PartialEq + std::fmt::Display>(
        &self,
        option: &str,
        wanted: Option<T>,
        found: T,
    ) -> Result<(), Fault> {
        match wanted {
            Some(wanted) if wanted != found => {
                Err(self.conflict(&format!("it exists with {option}({found})")))
            }
            _ => Ok(()),
        }
    }

    async fn look(&self, operation: String, since: Instant) -> Result<Value, Fault> {
        let look = || self.link.api(operation.clone(), &Value::Null, &ABSENT, since);
        if let Some(found) = look().await? {
            return Ok(found);
        }
        sleep(SECOND_LOOK).await;
        look().await?.ok_or_else(|| self.missing())
    }

    pub async fn info(&self, since: Instant) -> Result<Value, Fault> {
        self.look(format!("STREAM.INFO.{}", self.title), since).await
    }

    pub async fn consumer_info(&self, name: &str, since: Instant) -> Result<Value, Fault> {
        self.look(format!("CONSUMER.INFO.{}.{name}", self.title), since).await
    }

    /// A change to something that may have gone already.
    async fn change(&self, operation: String, request: &Value) -> Result<(), Fault> {
        self.link.api(operation, request, &GONE, Instant::now()).await.map(drop)
    }

    /// Returns when the leader has stored or dropped all that it had been sent. The deletion of a
    /// message goes through the same replicated log as messages do, and none has the number 0.
    pub async fn settle(&self, since: Instant) -> Result<(), Fault> {
        let (operation, request) = self.deletion(0);
        self.link.api(operation, &request, &GONE, since).await.map(drop)
    }

    pub async fn update(&self, settings: &Value) -> Result<(), Fault> {
        self.change(format!("STREAM.UPDATE.{}", self.title), settings).await
    }

    pub async fn delete(&self) -> Result<(), Fault> {
        self.change(format!("STREAM.DELETE.{}", self.title), &Value::Null).await
    }

    pub async fn delete_consumer(&self, name: &str) -> Result<(), Fault> {
        self.change(format!("CONSUMER.DELETE.{}.{name}", self.title), &Value::Null).await
    }

    pub async fn delete_message(&self, sequence: u64) -> Result<(), Fault> {
        let (operation, request) = self.deletion(sequence);
        self.change(operation, &request).await
    }

    fn deletion(&self, sequence: u64) -> (String, Value) {
        (format!("STREAM.MSG.DELETE.{}", self.title), json!({ "seq": sequence, "no_erase": true }))
    }
}

const ABSENT: [u64; 2] = [code::NO_STREAM, code::NO_CONSUMER];
const GONE: [u64; 4] =
    [code::NO_STREAM, code::NO_CONSUMER, code::NO_MESSAGE, code::MESSAGE_NOT_DELETED];
