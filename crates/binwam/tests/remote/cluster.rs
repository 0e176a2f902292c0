//! Hubs and queues with three replicas, on three servers of which one dies.
//!
//! `tools/test_cluster` runs these on another version of the server.

use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use libc::SIGKILL;
use serde_json::Value;

use crate::Case;
use crate::broker::{Broker, JETSTREAM};
use crate::foreign::Client;
use crate::hubs::{in_order, numbers};
use crate::process::{Process, eventually, goal_at, output};
use crate::relay::{Fate, Relay};

pub const CASES: &[Case] = &[
    ("cluster/the_leader_of_a_hub_dies", || a_leader_dies(STREAM)),
    ("cluster/the_leader_of_its_askers_dies", || a_leader_dies(TAKERS)),
    ("cluster/the_leader_of_a_queue_dies", the_leader_of_a_queue_dies),
    ("cluster/a_full_hub", a_full_hub),
];

const STREAM: &str = "STREAM.INFO.binwam_1_hub_h";
const TAKERS: &str = "CONSUMER.INFO.binwam_1_hub_h.takers";

/// Servers must know each other's ports before they start. These are below those that the system
/// gives out, so that no connection takes one meanwhile.
fn free_port() -> u16 {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let next = || COUNT.fetch_add(1, Ordering::Relaxed) + std::process::id() % 200 * 50;
    let mut ports = std::iter::repeat_with(|| 20_000 + (next() % 10_000) as u16);
    ports.find(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok()).unwrap()
}

struct Cluster(Vec<Broker>);

impl Cluster {
    /// Nothing if the servers do not come together, as when one finds its port taken.
    fn form() -> Option<Cluster> {
        let ports = [(); 3].map(|()| free_port());
        let node = |(number, port): (usize, u16)| {
            let routes =
                [1, 2].map(|step| format!("nats://127.0.0.1:{}", ports[(number + step) % 3]));
            let routes = routes.join(", ");
            Broker::with(&format!(
                "{JETSTREAM} server_name: n{number}\n\
                 cluster {{ name: test, listen: 127.0.0.1:{port}, routes: [{routes}] }}"
            ))
        };
        let cluster = Cluster(ports.into_iter().enumerate().map(node).collect());
        let is_up = |node: &Broker| TcpStream::connect(format!("127.0.0.1:{}", node.port)).is_ok();
        let (start, stream) = (Instant::now(), br#"{"name":"probe","num_replicas":3}"#);
        while start.elapsed() < Duration::from_secs(30) && cluster.0.iter().all(is_up) {
            let made = Client::look(&cluster.0[0], "$JS.API.STREAM.CREATE.probe", stream);
            if made.is_some_and(|made| made["config"].is_object()) {
                return Some(cluster);
            }
            std::thread::sleep(Duration::from_millis(200));
        }
        None
    }

    /// Returns when the goal has made its hub or queue, which a young cluster may still refuse.
    fn with(opening: &str) -> Cluster {
        let cluster = (0..3).find_map(|_| Cluster::form()).expect("the servers form a cluster");
        let goal = format!(
            "between(1, 100, _), catch(({opening}), error(broker_error(refused, _), _), (sleep(0.2), fail))"
        );
        output(&mut goal_at(&cluster.url(), &goal), 0);
        cluster
    }

    fn url(&self) -> String {
        self.0.iter().map(Broker::url).collect::<Vec<_>>().join(",")
    }

    /// The server that leads a stream or a consumer, once the other two are up to date.
    fn leader(&self, request: &str) -> usize {
        let mut group = Value::Null;
        eventually(|| {
            let info = Client::look(&self.0[0], &format!("$JS.API.{request}"), b"");
            group = info.unwrap_or_default()["cluster"].take();
            group["leader"].is_string()
                && (0..2).all(|other| group["replicas"][other]["current"] == true)
        });
        group["leader"].as_str().unwrap()[1..].parse().unwrap()
    }
}

#[track_caller]
fn assert_each_once(printed: &str, last: u32) {
    let numbers = numbers(printed);
    let count = |number| numbers.iter().filter(|&&other| other == number).count();
    let wrong: Vec<_> = (1..=last).map(|it| (it, count(it))).filter(|it| it.1 != 1).collect();
    assert!(wrong.is_empty(), "these numbers came so many times: {wrong:?}");
}

/// The hub is full most of the time. Each server has an asker and a teller, so some lose their
/// connection, and others only their leader.
fn a_leader_dies(group: &str) {
    let open = "open_hub(h, [replicas(3), capacity(2), lease(4)], H)";
    let mut cluster = Cluster::with(open);
    let leader = cluster.leader(group);
    let mut askers =
        [0, 1, 2].map(|node| cluster.0[node].spawn(&format!("{open}, say(open), print_all(H)")));
    askers.iter_mut().for_each(|asker| _ = asker.expect("open"));
    let mut tellers = [0, 1, 2].map(|node| {
        let [first, middle, last] = [1, 40, 100].map(|number| 100 * node + number);
        cluster.0[node].spawn(&format!(
            "{open}, pause(open), tell_numbers(H, {first}, {middle}), say(middle), \
             succ({middle}, Next), tell_numbers(H, Next, {last})"
        ))
    });
    tellers.iter_mut().for_each(|teller| _ = teller.expect("open"));
    tellers.iter_mut().for_each(Process::resume);
    tellers[leader].expect("middle");
    cluster.0[leader].stop(SIGKILL);
    tellers.into_iter().for_each(|teller| _ = teller.finish(0));
    output(&mut goal_at(&cluster.url(), "open_hub(h, [], H), stop(H)"), 0);
    assert_each_once(&askers.map(|asker| asker.finish(0)).concat(), 300);
}

fn the_leader_of_a_queue_dies() {
    let mut cluster = Cluster::with("queue([replicas(3)], O), multi_all([], [], O)");
    let leader = cluster.leader("STREAM.INFO.binwam_1_jobs_jobs");
    let _workers: Vec<_> = cluster.0.iter().map(Broker::worker).collect();
    let mut caller = cluster.0[leader].spawn(
        "squares(300, Tasks), queue([window(50), tries(10)], Options), \
         multi_fold([M-_, N-S, N-S]>>(say(M), (M == 100 -> say(midway) ; true)), Tasks, Last-_, Options), say(Last)",
    );
    caller.expect("midway");
    cluster.0[leader].stop(SIGKILL);
    assert_each_once(&caller.finish(0), 300);
}

/// Nearly every tell is refused at first. Then so is one that never hears of it.
fn a_full_hub() {
    let open = "open_hub(h, [replicas(3)], H)";
    let cluster = Cluster::with(open);
    let asker =
        cluster.0[0].spawn(&format!("{open}, forall(between(1, 100, _), (get(H, N), say(N)))"));
    cluster.0[1].prints(&format!("{open}, tell_numbers(H, 1, 100)"));
    assert_eq!(asker.finish(0), in_order(1..=100));

    let relay = Relay::start(&cluster.0[2], |number| match number {
        2 => Fate::AnswerLost,
        _ => Fate::Passed,
    });
    let goal = format!(
        "{open}, tell_interactor(H, 1), \\+ tell_interactor(H, 2, [timeout(0)]), get(H, 1), \
         tell_interactor(H, 3), show_error(open_hub(h, [capacity(2)], _)), stop(H), print_all(H)"
    );
    let printed = output(&mut goal_at(&relay.url, &goal), 0);
    assert!(printed.contains("it exists with capacity(1)"), "{printed}");
    assert_eq!(numbers(&printed), [3]);
}
