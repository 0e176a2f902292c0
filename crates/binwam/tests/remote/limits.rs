//! Brokers whose operators have set limits, and brokers that put a request off.

use libc::SIGINT;
use serde_json::json;

use crate::Case;
use crate::broker::{Broker, JETSTREAM};
use crate::foreign::Client;
use crate::hubs::{in_order, numbers};
use crate::process::{goal_at, output};
use crate::relay::{Fate, Relay};

pub const CASES: &[Case] = &[
    ("limits/large_terms_are_fetched_in_parts", large_terms_are_fetched_in_parts),
    ("limits/request_batch", request_batch),
    ("limits/set_on_an_open_hub", set_on_an_open_hub),
    ("limits/a_refused_ask_says_why", a_refused_ask_says_why),
    ("limits/duplicate_window", duplicate_window),
    ("limits/a_tell_that_is_put_off", a_tell_that_is_put_off),
    ("limits/a_tell_that_is_put_off_for_good", a_tell_that_is_put_off_for_good),
];

fn limited(limits: &str) -> Broker {
    Broker::with(&JETSTREAM.replace('}', &format!(", limits {{ {limits} }} }}")))
}

/// Small terms come first, so that their size is no guide. The first asker gives most of its terms
/// back, and they reach the second as repeated deliveries.
fn large_terms_are_fetched_in_parts() {
    let mut broker = Broker::with(&format!("{JETSTREAM} max_pending: 12MB"));
    let open = "open_hub(h, [capacity(99), prefetch(200)], H)";
    broker.prints(&format!(
        "{open}, format(string(Text), '~*c', [900000, 0'x]), \
         forall(between(1, 60, N), (N =< 10 -> tell_interactor(H, N-a) ; tell_interactor(H, N-Text))), stop(H)"
    ));
    let first = broker.prints(&format!("{open}, get(H, N-_), say(N)"));
    let rest = broker.prints(&format!("{open}, forall(element_of(H, N-_), say(N))"));
    assert_eq!(numbers(&(first + &rest)), Vec::from_iter(1..=60));
    let log = broker.stop(SIGINT);
    assert!(!log.contains("Slow Consumer"), "{log}");
}

fn request_batch() {
    for most in [3, 100] {
        let broker = limited(&format!("max_request_batch: {most}"));
        let _worker = broker.worker();
        let printed = broker.prints(
            "open_hub(h, [capacity(150), prefetch(200)], H), tell_numbers(H, 1, 150), stop(H), print_all(H), \
             squares(20, Tasks), queue([], Options), multi_all(Tasks, All, Options), length(All, 20)",
        );
        assert_eq!(numbers(&printed), Vec::from_iter(1..=150));
    }
}

/// Puts a consumer with these further settings in the place of the hub's own.
fn replace_takers(broker: &Broker, mut settings: serde_json::Value) {
    let mut client = Client::new(broker);
    (settings["durable_name"], settings["ack_policy"]) = ("takers".into(), "explicit".into());
    let request = json!({ "stream_name": "binwam_1_hub_h", "config": settings }).to_string();
    client.store("$JS.API.CONSUMER.DELETE.binwam_1_hub_h.takers", "", b"");
    client.store("$JS.API.CONSUMER.DURABLE.CREATE.binwam_1_hub_h.takers", "", request.as_bytes());
}

fn set_on_an_open_hub() {
    let broker = Broker::start();
    let mut client = broker.spawn(
        "open_hub(h, [capacity(60), prefetch(60)], H), tell_numbers(H, 1, 60), pause(told), \
         forall(between(1, 60, _), (get(H, N), say(N))), \\+ ask_interactor(H, _, [timeout(0.3)])",
    );
    client.expect("told");
    replace_takers(&broker, json!({ "max_batch": 9, "max_bytes": 900, "max_expires": 50_000_000 }));
    client.resume();
    assert_eq!(numbers(&client.finish(0)), Vec::from_iter(1..=60));
}

fn a_refused_ask_says_why() {
    let broker = Broker::start();
    broker.prints("open_hub(h, [], _)");
    replace_takers(&broker, json!({ "deliver_subject": "elsewhere" }));
    let printed = broker.prints("open_hub(h, [], H), show_error(get(H, _))");
    let is_explained = printed.contains("409 Consumer is push based");
    assert!(printed.starts_with("broker_error(refused,") && is_explained, "{printed}");
}

fn duplicate_window() {
    let broker = limited("duplicate_window: 30s");
    let _worker = broker.worker();
    let goal = "open_hub(h, [], H), call_worker(square(3, X), []), tell_interactor(H, X), get(H, Y), say(Y)";
    assert_eq!(broker.prints(goal), "9\n");
    assert_eq!(
        Client::new(&broker).stream("hub_h")["config"]["duplicate_window"],
        30_000_000_000_u64
    );
}

const TOO_MANY: Fate = Fate::Answered(
    r#"{"error":{"code":429,"err_code":10167,"description":"too many requests"},"stream":"binwam_1_hub_h","seq":0}"#,
);
const IN_PROCESS: Fate = Fate::Answered(
    r#"{"error":{"code":409,"err_code":10158,"description":"duplicate message id is in process"},"stream":"binwam_1_hub_h","seq":0}"#,
);
const NOTED: Fate = Fate::Answered(r#"{"stream":"binwam_1_hub_h","seq":0,"duplicate":true}"#);

/// The answers are those of later servers. The last term is stored unanswered, and seems to be
/// still in process when it is sent again.
fn a_tell_that_is_put_off() {
    let broker = Broker::start();
    let relay = Relay::start(&broker, |number| match number {
        1..=3 => TOO_MANY,
        5..=6 => IN_PROCESS,
        8..=9 | 12 => NOTED,
        11 => Fate::AnswerLost,
        _ => Fate::Passed,
    });
    let goal = "open_hub(h, [capacity(9)], H), tell_numbers(H, 1, 4), stop(H), print_all(H)";
    assert_eq!(output(&mut goal_at(&relay.url, goal), 0), in_order(1..=4));
    assert!(relay.finish() >= 13);
}

fn a_tell_that_is_put_off_for_good() {
    let broker = Broker::start();
    let relay = Relay::start(&broker, |_| TOO_MANY);
    let goal = "open_hub(h, [broker_timeout(3)], H), show_error(tell_interactor(H, a))";
    let printed = output(&mut goal_at(&relay.url, goal), 0);
    assert!(
        printed.starts_with("broker_error(refused,") && printed.contains("too many requests"),
        "{printed}"
    );
    assert!((2..60).contains(&relay.finish()), "it must try again, ever less often");
}
