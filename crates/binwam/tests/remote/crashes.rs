//! The states that a broker's store may be in after it was killed. Each is rare, so they are put
//! together here from the files of different moments.

use libc::{SIGINT, SIGKILL};

use crate::Case;
use crate::broker::Broker;
use crate::foreign::Client;
use crate::hubs::numbers;
use crate::process::eventually;

pub const CASES: &[Case] = &[
    ("crashes/forgotten_acknowledgements", forgotten_acknowledgements),
    ("crashes/numbering_falls_behind", numbering_falls_behind),
    ("crashes/a_taken_term_stays", a_taken_term_stays),
    ("crashes/a_missing_term_is_awaited", a_missing_term_is_awaited),
];

/// The folder of a stream's messages, or that of its consumers.
fn part(stream: &str, part: &str) -> String {
    format!("store/jetstream/$G/streams/binwam_1_{stream}/{part}")
}

/// Replaces a folder across a restart.
fn copy(broker: &mut Broker, from: &str, to: &str) {
    broker.stop(SIGINT);
    broker.copy(from, to);
    broker.run();
}

/// The broker's store is put back to before the terms were taken, which is the most that it could
/// forget. The process that asks next is not the one that took them.
fn forgotten_acknowledgements() {
    let mut broker = Broker::start();
    let open = "open_hub(h, [capacity(9)], H)";
    broker.prints(&format!("{open}, tell_numbers(H, 1, 4), stop(H)"));
    broker.stop(SIGINT);
    broker.copy("store", "saved");
    broker.run();
    let mut next = broker.spawn(&format!("{open}, pause(open), print_all(H)"));
    next.expect("open");
    let mut first = broker.spawn(&format!("{open}, get(H, 1), get(H, 2), pause(taken), is_hub(H)"));
    first.expect("taken");
    eventually(|| Client::new(&broker).stream("hub_h")["state"]["messages"] == 2);
    broker.stop(SIGKILL);
    broker.copy("saved", "store");
    broker.run();
    next.resume();
    assert_eq!(numbers(&next.finish(0)), [3, 4]);
}

fn numbering_falls_behind() {
    let (mut broker, open) = (Broker::start(), "open_hub(h, [capacity(9)], H)");
    broker.prints(&format!("{open}, queue([], O), multi_all([], [], O)"));
    broker.stop(SIGINT);
    broker.copy("store", "early");
    broker.run();
    broker.prints(&format!("{open}, tell_numbers(H, 1, 3), forall(between(1, 3, N), get(H, N))"));
    let mut client = broker.spawn(&format!(
        "{open}, squares(4, Tasks), queue([window(1)], Options), \
         multi_fold([_, N-_, N]>>(N =:= 2 -> pause(two) ; true), Tasks, 4, Options), \
         tell_numbers(H, 4, 5), stop(H), print_all(H)"
    ));
    let _worker = broker.worker();
    client.expect("two");
    // Only an empty stream falls behind, so job 3 must be done.
    eventually(|| Client::new(&broker).stream("results_jobs")["state"]["last_seq"] == 3);
    broker.stop(SIGINT);
    for stream in ["hub_h", "jobs_jobs"] {
        broker.copy(&part(stream, "msgs").replacen("store", "early", 1), &part(stream, "msgs"));
    }
    broker.run();
    client.resume();
    assert_eq!(numbers(&client.finish(0)), [4, 5]);
}

fn a_taken_term_stays() {
    let (mut broker, messages) = (Broker::start(), part("hub_h", "msgs"));
    broker.prints("open_hub(h, [], H), tell_interactor(H, 1)");
    copy(&mut broker, &messages, "saved");
    broker.prints("open_hub(h, [], H), get(H, 1)");
    copy(&mut broker, "saved", &messages);
    assert_eq!(
        broker.prints("open_hub(h, [], H), tell_interactor(H, 2), stop(H), print_all(H)"),
        "2\n"
    );
}

/// The stream holds 1 and 3. To the consumer, 1 is taken and 2 is leased.
fn a_missing_term_is_awaited() {
    let (mut broker, consumers) = (Broker::start(), part("hub_h", "obs"));
    broker.prints("open_hub(h, [capacity(3), lease(1)], H), tell_numbers(H, 1, 3), stop(H)");
    copy(&mut broker, "store", "whole");
    let mut client = Client::new(&broker);
    client.take("hub_h");
    client.fetch("hub_h");
    copy(&mut broker, &consumers, "saved");
    copy(&mut broker, "whole", "store");
    Client::new(&broker).store("$JS.API.STREAM.MSG.DELETE.binwam_1_hub_h", "", br#"{"seq":2}"#);
    copy(&mut broker, "saved", &consumers);
    let taken = numbers(&broker.prints("open_hub(h, [], H), print_all(H)"));
    assert!(taken == [3] || taken == [1, 3], "{taken:?}");
}
