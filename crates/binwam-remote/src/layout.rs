//! The names, settings and headers under which things lie on a broker: version 1 of the layout.
//!
//! Invariant: all of this is a stored format, which `docs/remote-format.md` specifies. A release
//! that changes any of it uses another number in its names, and goes on reading these.

use std::time::Duration;

use async_nats::HeaderMap;
use serde_json::{Value, json};

pub const MESSAGE_ID: &str = "Nats-Msg-Id";
/// On a hub's message: `exception` if it is a ball to throw.
pub const KIND: &str = "Binwam-Kind";
pub const EXCEPTION: &str = "exception";
/// On a job and on its result: the job's number within its batch.
pub const JOB: &str = "Binwam-Job";
/// On a job: how often it may be delivered.
pub const TRIES: &str = "Binwam-Tries";

pub const DEFAULT_LEASE: Duration = Duration::from_secs(10);
/// How long results wait for a caller that has gone.
const RESULT_LIFE: Duration = Duration::from_secs(24 * 3600);
const MOST_WAITING: usize = 16_384;
/// The consumer that all askers of a hub, or all workers of a queue, share.
pub const TAKERS: &str = "takers";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Binary,
    Json,
}

impl Format {
    pub const ALL: [Format; 2] = [Format::Binary, Format::Json];

    pub fn name(self) -> &'static str {
        match self {
            Format::Binary => "binary",
            Format::Json => "json",
        }
    }
}

/// What a hub's stream says of the hub.
pub struct Shape {
    pub format: Format,
    /// Negative if an operator has lifted the limit.
    pub capacity: i64,
    /// Whether the stream has no limit, so that tellers must see to the capacity.
    pub is_counted_by_tellers: bool,
}

impl Shape {
    pub fn write(&self, settings: &mut Value) {
        let mut description = format!("binwam 1 hub {}", self.format.name());
        if self.is_counted_by_tellers {
            description += &format!(" of {}", self.capacity);
        } else {
            settings["max_msgs"] = self.capacity.into();
        }
        settings["description"] = description.into();
    }

    pub fn read(settings: &Value) -> Option<Shape> {
        let words = settings["description"].as_str()?.strip_prefix("binwam 1 hub ")?;
        let (name, capacity) = match words.split_once(" of ") {
            Some((name, capacity)) => (name, capacity.parse().ok()?),
            None => (words, settings["max_msgs"].as_i64()?),
        };
        let format = Format::ALL.into_iter().find(|format| format.name() == name)?;
        Some(Shape { format, capacity, is_counted_by_tellers: name != words })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Hub,
    Jobs,
    Results,
}

/// Whether this may be part of a subject, and of the name of a file on the broker.
pub fn is_name(name: &str) -> bool {
    (1..=128).contains(&name.len())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

fn nanoseconds(duration: Duration) -> u64 {
    duration.as_nanos() as u64
}

impl Role {
    fn word(self) -> &'static str {
        match self {
            Role::Hub => "hub",
            Role::Jobs => "jobs",
            Role::Results => "results",
        }
    }

    /// What an error calls it.
    pub fn kind(self) -> &'static str {
        if self == Role::Hub { "remote_hub" } else { "remote_queue" }
    }

    pub fn stream(self, name: &str) -> String {
        format!("binwam_1_{}_{name}", self.word())
    }

    /// Jobs and results have their batch as a further token.
    pub fn subject(self, name: &str) -> String {
        format!("binwam.1.{}.{name}", self.word())
    }

    /// The settings of a new stream. A hub adds its [`Shape`]. The duplicate window is left to
    /// the broker, which makes it two minutes unless its operator allows less.
    pub fn settings(self, name: &str, replicas: usize) -> Value {
        let batches = if self == Role::Hub { "" } else { ".*" };
        json!({
            "name": self.stream(name),
            "description": format!("binwam 1 {}", self.word()),
            "subjects": [self.subject(name) + batches],
            "retention": "workqueue",
            "storage": "file",
            "discard": "new",
            "max_age": if self == Role::Results { nanoseconds(RESULT_LIFE) } else { 0 },
            "num_replicas": replicas,
        })
    }
}

/// The settings of a new consumer. One with a subject is a batch's, and goes if it is abandoned.
pub fn consumer_settings(name: &str, lease: Duration, subject: Option<&str>) -> Value {
    let mut settings = json!({
        "durable_name": name,
        "deliver_policy": "all",
        "ack_policy": "explicit",
        "ack_wait": nanoseconds(lease),
        "max_deliver": -1,
        "max_ack_pending": -1,
        "max_waiting": MOST_WAITING,
    });
    if let Some(subject) = subject {
        settings["filter_subject"] = subject.into();
        settings["inactive_threshold"] = nanoseconds(RESULT_LIFE).into();
    }
    settings
}

pub fn lease(settings: &Value) -> Duration {
    Duration::from_nanos(settings["ack_wait"].as_u64().unwrap_or_default())
}

const STOPPED: &str = "binwam.1.stopped.";

/// The subject of a stopped hub's stream, which so takes no more terms. A message on it would be
/// stored, so [`stop_notice`] is another.
pub fn stopped_subject(name: &str) -> String {
    format!("{STOPPED}{name}")
}

pub fn is_stopped(settings: &Value) -> bool {
    settings["subjects"][0].as_str().is_some_and(|subject| subject.starts_with(STOPPED))
}

/// Notices are not stored, and a party may do without them.
pub fn stop_notice(name: &str) -> String {
    format!("binwam.1.notice.{name}.stop")
}

pub fn room_notice(name: &str) -> String {
    format!("binwam.1.notice.{name}.room")
}

pub fn taken_notice(name: &str) -> String {
    format!("binwam.1.notice.{name}.taken")
}

/// Every worker of the queue answers a request on this subject, even while it runs a job.
pub fn roll_call(name: &str) -> String {
    format!("binwam.1.notice.{name}.workers")
}

pub fn header<'h>(headers: &'h Option<HeaderMap>, name: &str) -> Option<&'h str> {
    Some(headers.as_ref()?.get(name)?.as_str())
}
