//! A party that is not Prolog. It speaks the broker's text protocol, and knows only what
//! `docs/remote-format.md` says, so these tests also hold that format still.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value, json};

use crate::Case;
use crate::broker::Broker;
use crate::process::{PATIENCE, eventually};

pub const CASES: &[Case] = &[
    ("foreign/json", json),
    ("foreign/bad_messages", bad_messages),
    ("foreign/layout_of_a_hub", layout_of_a_hub),
    ("foreign/layout_of_a_job", layout_of_a_job),
];

pub struct Client(BufReader<TcpStream>);

pub struct Message {
    subject: String,
    receipt: String,
    headers: String,
    payload: Vec<u8>,
}

impl Client {
    pub fn new(broker: &Broker) -> Client {
        let mut stream = TcpStream::connect(format!("127.0.0.1:{}", broker.port)).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
            .write_all(b"CONNECT {\"verbose\":false,\"headers\":true}\r\nSUB inbox 1\r\n")
            .unwrap();
        Client(BufReader::new(stream))
    }

    /// `headers` are lines that end with CR LF.
    fn request(&mut self, subject: &str, headers: &str, payload: &[u8]) -> Message {
        self.try_request(subject, headers, payload).expect("the broker answers")
    }

    /// For a request that a cluster may leave unanswered.
    pub fn look(broker: &Broker, subject: &str, payload: &[u8]) -> Option<Value> {
        let mut client = Client::new(broker);
        client.0.get_ref().set_read_timeout(Some(Duration::from_secs(2))).unwrap();
        serde_json::from_slice(&client.try_request(subject, "", payload)?.payload).ok()
    }

    fn try_request(&mut self, subject: &str, headers: &str, payload: &[u8]) -> Option<Message> {
        let headers =
            if headers.is_empty() { String::new() } else { format!("NATS/1.0\r\n{headers}\r\n") };
        let start = match headers.len() {
            0 => format!("PUB {subject} inbox {}\r\n", payload.len()),
            size => format!("HPUB {subject} inbox {size} {}\r\n{headers}", size + payload.len()),
        };
        self.0.get_mut().write_all(&[start.as_bytes(), payload, b"\r\n"].concat()).unwrap();
        loop {
            let mut line = String::new();
            self.0.read_line(&mut line).ok()?;
            let mut words: Vec<&str> = line.split_whitespace().collect();
            match words[0] {
                "PING" => self.0.get_mut().write_all(b"PONG\r\n").unwrap(),
                "INFO" => {}
                verb => {
                    let mut size = || words.pop().unwrap().parse::<usize>().expect(&line);
                    let (total, header_size) = (size(), if verb == "HMSG" { size() } else { 0 });
                    let mut bytes = vec![0; total + 2];
                    self.0.read_exact(&mut bytes).ok()?;
                    return Some(Message {
                        subject: words[1].into(),
                        receipt: words.get(3).copied().unwrap_or_default().into(),
                        headers: String::from_utf8_lossy(&bytes[..header_size]).into(),
                        payload: bytes[header_size..total].into(),
                    });
                }
            }
        }
    }

    fn reply(&mut self, subject: &str, headers: &str, payload: &[u8]) -> Value {
        serde_json::from_slice(&self.request(subject, headers, payload).payload).unwrap()
    }

    pub fn stream(&mut self, name: &str) -> Value {
        self.reply(&format!("$JS.API.STREAM.INFO.binwam_1_{name}"), "", b"")
    }

    pub fn store(&mut self, subject: &str, headers: &str, payload: &[u8]) {
        let reply = self.reply(subject, headers, payload);
        assert!(reply["error"].is_null(), "{reply}");
    }

    pub fn fetch(&mut self, stream: &str) -> Message {
        self.request(&format!("$JS.API.CONSUMER.MSG.NEXT.binwam_1_{stream}.takers"), "", b"1")
    }

    /// Fetches the next message of a stream, and acknowledges it.
    pub fn take(&mut self, stream: &str) -> Message {
        let message = self.fetch(stream);
        self.request(&message.receipt, "", b"+ACK");
        message
    }
}

fn json() {
    let broker = Broker::start();
    let mut prolog = broker.spawn(
        "open_hub(in, [format(json)], In), open_hub(out, [format(json)], Out), say(open), \
         get(In, X), say(X), tell_interactor(Out, json([echo=X, atom-a, term=f(1, _{k:[], 1:2})]))",
    );
    prolog.expect("open");
    let mut client = Client::new(&broker);
    let sent = r#"{"z":[1,-2.5,0.1,true,null],"text":"a\"\n€","big":123456789012345678901234567890,"t":{"$functor":"p","$args":[{}]}}"#;
    client.store(
        "binwam.1.hub.in",
        "",
        sent.replace(',', " ,\n").replace('€', "\\u20ac").as_bytes(),
    );
    let echo = format!(
        r#"{{"echo":{sent},"atom":"a","term":{{"$functor":"f","$args":[1,{{"1":2,"k":[]}}]}}}}"#
    );
    assert_eq!(String::from_utf8(client.take("hub_out").payload).unwrap(), echo);
    let term = r#"json([z=[1,-2.5,0.1,true,null],text="a\"\n€",big=123456789012345678901234567890,t=p(json([]))])"#;
    assert_eq!(prolog.finish(0), format!("open\n{term}\n"));
}

/// They are reported, and stop neither a hub nor a worker.
fn bad_messages() {
    let (broker, deep) = (Broker::start(), "[".repeat(100_000) + &"]".repeat(100_000));
    broker.prints("open_hub(j, [format(json), capacity(9)], _), open_hub(b, [], _)");
    let mut client = Client::new(&broker);
    for payload in ["{\"a\":", "1e999", &deep] {
        client.store("binwam.1.hub.j", "", payload.as_bytes());
    }
    client.store("binwam.1.hub.b", "", b"junk");
    let printed = broker.prints(
        "open_hub(j, [], J), open_hub(b, [], B), \
         forall(member(H, [J, J, B]), catch(get(H, _), E, say(E))), get(J, [[_]]), tell_interactor(B, a)",
    );
    let errors = r#"error(syntax_error(malformed_json),message("{\"a\":"))
error(syntax_error(malformed_json),message("1e999"))
error(syntax_error(not_binary_data),message("junk"))
"#;
    assert_eq!(printed, errors);

    let mut worker = broker.worker();
    broker.prints("call_worker(square(1, _), [])");
    client.store("binwam.1.jobs.jobs.nobody", "", b"junk");
    worker.expect("was not a job");
    client.store("binwam.1.jobs.jobs.nobody", "Binwam-Job: 1\r\n", b"junk");
    assert_eq!(broker.prints("call_worker(square(5, X), []), say(X)"), "25\n");
    eventually(|| client.stream("jobs_jobs")["state"]["messages"] == 0);
}

#[track_caller]
fn assert_has(settings: &Value, wanted: Value) {
    for (name, value) in wanted.as_object().unwrap() {
        assert_eq!(&settings[name], value, "{name}");
    }
}

fn layout_of_a_hub() {
    let broker = Broker::start();
    broker.prints("open_hub(h, [capacity(2)], H), tell_interactor(H, hello)");
    let mut client = Client::new(&broker);
    let settings = json!({
        "description": "binwam 1 hub binary", "subjects": ["binwam.1.hub.h"], "retention": "workqueue",
        "storage": "file", "discard": "new", "max_msgs": 2, "max_age": 0, "duplicate_window": 120_000_000_000_u64,
    });
    assert_has(&client.stream("hub_h")["config"], settings);
    let takers = client.reply("$JS.API.CONSUMER.INFO.binwam_1_hub_h.takers", "", b"");
    assert_has(
        &takers["config"],
        json!({ "ack_policy": "explicit", "ack_wait": 10_000_000_000_u64, "max_deliver": -1 }),
    );

    // A tell that is repeated is stored once, even if the first has been taken.
    let told = client.take("hub_h");
    let identifier = told.headers.lines().find(|line| line.starts_with("Nats-Msg-Id: ")).unwrap();
    let again = client.reply("binwam.1.hub.h", &format!("{identifier}\r\n"), &told.payload);
    assert_eq!(again["duplicate"], true);
    client.store("binwam.1.hub.h", "Binwam-Kind: exception\r\n", &told.payload);
    assert_eq!(
        broker.prints("open_hub(h, [], H), stop(H), catch(get(H, _), E, say(E))"),
        "hello\n"
    );
    assert_has(&client.stream("hub_h")["config"], json!({ "subjects": ["binwam.1.stopped.h"] }));
}

/// The payloads are those of the first release: `job(first, [X], square(7, X))` and `answers([[49]])`.
fn layout_of_a_job() {
    let folder = crate::process::repository().join("tests/remote/support");
    let [job, result] =
        ["job.v1", "result.v1"].map(|name| std::fs::read(folder.join(name)).unwrap());
    let broker = Broker::start();
    broker.prints("queue([], O), multi_all([], [], O)");
    let (caller, mut client) =
        (broker.spawn("call_worker(square(7, X), []), say(X)"), Client::new(&broker));
    let sent = client.take("jobs_jobs");
    let batch = sent.subject.strip_prefix("binwam.1.jobs.jobs.").unwrap();
    for header in
        ["Binwam-Job: 1\r\n", "Binwam-Tries: 3\r\n", &format!("Nats-Msg-Id: {batch}.1\r\n")]
    {
        assert!(sent.headers.contains(header), "{}", sent.headers);
    }
    // A result for no job of the batch is not counted.
    let results = format!("binwam.1.results.jobs.{batch}");
    client.store(&results, "Binwam-Job: 2\r\n", b"junk");
    client.store(&results, "Binwam-Job: 1\r\n", &result);
    assert_eq!(caller.finish(0), "49\n");

    let _worker = broker.worker();
    client.store("binwam.1.jobs.jobs.old", "Binwam-Job: 8\r\n", &job);
    let takers = json!({ "stream_name": "binwam_1_results_jobs", "config": {
        "durable_name": "takers", "ack_policy": "explicit", "filter_subject": "binwam.1.results.jobs.old" } });
    client.store(
        "$JS.API.CONSUMER.DURABLE.CREATE.binwam_1_results_jobs.takers",
        "",
        takers.to_string().as_bytes(),
    );
    let answered = client.take("results_jobs");
    assert!(answered.headers.contains("Binwam-Job: 8\r\n"), "{}", answered.headers);
    assert_eq!(answered.payload, result);
}
