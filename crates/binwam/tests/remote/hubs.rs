//! Hubs that processes share, and what becomes of terms when processes and brokers die.

use libc::{SIGCONT, SIGINT, SIGKILL, SIGSTOP};

use crate::Case;
use crate::broker::{Broker, JETSTREAM};
use crate::process::output;

pub const CASES: &[Case] = &[
    ("hubs/operations", || Broker::start().run_tests("hub_tests.pl")),
    ("hubs/collections_while_waiting", collections_while_waiting),
    ("hubs/each_term_goes_to_one_process", each_term_goes_to_one_process),
    ("hubs/terms_survive_tellers_and_restarts", terms_survive_tellers_and_restarts),
    ("hubs/terms_survive_an_asker", terms_survive_an_asker),
    ("hubs/waiters_outlast_a_restart", waiters_outlast_a_restart),
    ("hubs/a_lost_broker_is_an_error", a_lost_broker_is_an_error),
    ("hubs/size_limit", size_limit),
    #[cfg(target_os = "linux")]
    ("hubs/nothing_starts_until_one_is_opened", nothing_starts_until_one_is_opened),
    #[cfg(target_os = "linux")]
    ("hubs/budgets_and_dropping", crate::hosted::budgets_and_dropping),
];

/// Those that are lines of a text, in order.
pub fn numbers(printed: &str) -> Vec<u32> {
    let mut numbers: Vec<u32> = printed.lines().filter_map(|line| line.parse().ok()).collect();
    numbers.sort_unstable();
    numbers
}

/// What an asker prints that gets these numbers one after another.
pub fn in_order(numbers: impl Iterator<Item = u32>) -> String {
    numbers.map(|number| format!("{number}\n")).collect()
}

fn collections_while_waiting() {
    let broker = Broker::start();
    let printed = output(broker.goal("collect_while_waiting").arg("--gc-stress=7"), 0);
    assert_eq!(printed, "fresh_atom-got(fresh_atom,123456789012345678901234567890)\n");
}

fn each_term_goes_to_one_process() {
    let broker = Broker::start();
    let mut askers = ["", "", ", prefetch(8)"].map(|more| {
        broker.spawn(&format!("open_hub(h, [capacity(20){more}], H), say(open), print_all(H)"))
    });
    askers.iter_mut().for_each(|asker| _ = asker.expect("open"));
    broker.prints("open_hub(h, [], H), tell_numbers(H, 1, 600), stop(H)");
    let printed = askers.map(|asker| asker.finish(0)).concat();
    assert_eq!(numbers(&printed), Vec::from_iter(1..=600));
}

fn terms_survive_tellers_and_restarts() {
    let mut broker = Broker::start();
    let mut teller =
        broker.spawn("open_hub(h, [capacity(9)], H), tell_numbers(H, 1, 4), pause(told)");
    teller.expect("told");
    drop(teller);
    broker.restart(SIGKILL);
    assert_eq!(broker.prints("open_hub(h, [], H), get(H, X), say(X), stop(H)"), "1\n");
    broker.restart(SIGINT);
    assert_eq!(
        broker.prints("open_hub(h, [], H), \\+ tell_interactor(H, 5), print_all(H)"),
        "2\n3\n4\n"
    );
}

/// One asker is killed while it waits, and another while terms that it has not asked for are with it.
fn terms_survive_an_asker() {
    let broker = Broker::start();
    let open = "open_hub(h, [capacity(9), lease(1), prefetch(9)], H)";
    let mut waiter = broker.spawn(&format!("{open}, say(waiting), get(H, _)"));
    waiter.expect("waiting");
    drop(waiter);
    broker.prints(&format!("{open}, tell_numbers(H, 1, 4), stop(H)"));
    let mut holder =
        broker.spawn(&format!("{open}, get(H, X), \\+ tell_interactor(H, 5), pause(X)"));
    let first = holder.line().unwrap();
    drop(holder);
    let rest = broker.prints(&format!("{open}, print_all(H)"));
    assert_eq!(numbers(&(rest + &first)), [1, 2, 3, 4]);
}

fn waiters_outlast_a_restart() {
    let mut broker = Broker::start();
    let open = "open_hub(h, [capacity(3), lease(2)], H)";
    let mut asker = broker.spawn(&format!("{open}, print_all(H)"));
    let teller = broker.spawn(&format!("{open}, tell_numbers(H, 1, 900), stop(H)"));
    for (number, signal) in [("200", SIGINT), ("400", SIGKILL), ("600", SIGKILL)] {
        asker.expect(number);
        broker.restart(signal);
    }
    teller.finish(0);
    let mut numbers = numbers(&asker.finish(0));
    // A tell that is under way when the broker goes may be stored again after it has been taken.
    assert!(numbers.len() <= 903, "{numbers:?}");
    numbers.dedup();
    assert_eq!(numbers, Vec::from_iter(1..=900));
}

/// Whether it has gone or only hangs. The hub works again when it is back.
fn a_lost_broker_is_an_error() {
    let mut broker = Broker::start();
    let mut client = broker.spawn(
        "open_hub(h, [broker_timeout(2), capacity(9)], H), pause(open), \
         show_error(get(H, _)), show_error(tell_interactor(H, a, [timeout(0)])), pause(gone), \
         open_hub(h, [], Patient), tell_interactor(Patient, b), get(Patient, X), pause(got(X)), \
         show_error(get(H, _)), pause(hung)",
    );
    let error = format!("broker_error(unreachable,'{}')", broker.url());
    client.expect("open");
    broker.stop(SIGKILL);
    client.resume();
    [&error, &error, "gone"].into_iter().for_each(|text| _ = client.expect(text));
    broker.run();
    client.resume();
    client.expect("got(b)");
    broker.signal(SIGSTOP);
    client.resume();
    client.expect(&error);
    broker.signal(SIGCONT);
    client.resume();
    client.finish(0);
}

/// The largest term that is let through must be one that the broker takes.
fn size_limit() {
    let broker = Broker::with(&format!("{JETSTREAM} max_payload: 4096"));
    let printed = broker.prints("grow_until_refused");
    let sentence = "at least 4097 bytes with its headers, and the broker's size limit is 4096";
    assert!(printed.contains(sentence) && printed.ends_with("still_works\n"), "{printed}");
}

#[cfg(target_os = "linux")]
fn nothing_starts_until_one_is_opened() {
    use crate::process::{entries, network_threads};
    let broker = Broker::start();
    let mut client = broker.spawn("hub(_), pause(local), open_hub(h, [], _), pause(remote)");
    let mut sockets_and_threads = |stage| {
        client.expect(stage);
        let files = entries(client.id(), "fd").filter_map(|file| std::fs::read_link(file).ok());
        let sockets = files.filter(|target| target.to_string_lossy().starts_with("socket:"));
        let found = (sockets.count(), network_threads(client.id()));
        client.resume();
        found
    };
    let (before, after) = (sockets_and_threads("local"), sockets_and_threads("remote"));
    assert!(before.1 == 0 && after.1 > 0 && after.0 > before.0, "{before:?} {after:?}");
}
