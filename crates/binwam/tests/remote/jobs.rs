//! Callers and workers.

use std::time::Duration;

use libc::{SIGINT, SIGKILL, SIGTERM};

use crate::Case;
use crate::broker::Broker;
use crate::foreign::Client;
use crate::process::{Process, binwam, eventually, output, repository};

pub const CASES: &[Case] = &[
    ("jobs/every_result_arrives_once", every_result_arrives_once),
    ("jobs/calls", calls),
    ("jobs/a_long_job_is_not_taken_for_dead", a_long_job_is_not_taken_for_dead),
    ("jobs/a_job_that_kills_workers_fails", a_job_that_kills_workers_fails),
    ("jobs/a_worker_outlasts_the_broker", a_worker_outlasts_the_broker),
    ("jobs/a_caller_withdraws_its_jobs", a_caller_withdraws_its_jobs),
    ("jobs/a_worker_checks_its_program", a_worker_checks_its_program),
    ("jobs/a_caller_says_that_there_is_no_worker", a_caller_says_that_there_is_no_worker),
    ("jobs/a_terminated_worker_finishes_its_job", a_terminated_worker_finishes_its_job),
    ("jobs/a_terminated_worker_hands_its_job_back", a_terminated_worker_hands_its_job_back),
    ("jobs/progress", progress),
    ("jobs/the_manuals_example", the_manuals_example),
];

/// Three workers and 2,000 jobs. A worker is killed with a job in hand; the broker is killed once
/// and shut down once, each time with a window of jobs under way.
fn every_result_arrives_once() {
    let mut broker = Broker::start();
    let mut workers = Vec::from([(); 3].map(|()| broker.worker()));
    let mut caller = broker.spawn("two_thousand_jobs");
    let mut holder = None;
    eventually(|| {
        holder = std::fs::read_to_string(broker.folder.0.join("holder"))
            .ok()
            .and_then(|id| id.parse().ok());
        holder.is_some()
    });
    workers.retain(|worker| Some(worker.id()) != holder);
    assert_eq!(workers.len(), 2);
    for (checkpoint, signal) in [("700", SIGKILL), ("1400", SIGINT)] {
        caller.expect(checkpoint);
        broker.restart(signal);
        caller.resume();
    }
    assert_eq!(caller.finish(0), "700\n1400\neach_once(2000)\n");
}

fn calls() {
    let broker = Broker::start();
    let mut trusting = broker.worker_command("trusting", &["worker.pl", "trusting.pl"]);
    let _workers = [broker.worker(), broker.worker(), Process::start(&mut trusting)];
    output(broker.goal("run_tests").args(["worker.pl", "job_tests.pl"]), 0);
}

/// It takes more than two leases, and a second delivery would be its failure.
fn a_long_job_is_not_taken_for_dead() {
    let broker = Broker::start();
    let _workers = [broker.worker(), broker.worker()];
    assert_eq!(broker.prints("call_worker(busy(5), [tries(1)]), say(done)"), "done\n");
}

fn a_job_that_kills_workers_fails() {
    let broker = Broker::start();
    let _workers = [(); 3].map(|()| broker.worker());
    let printed = broker
        .prints("show_error(call_worker(die, [tries(2)])), call_worker(square(3, X), []), say(X)");
    assert!(
        printed.starts_with("remote_job_failed(die,2)\n") && printed.ends_with("9\n"),
        "{printed}"
    );
    assert!(printed.contains("given to a worker 2 times"), "{printed}");
    assert_eq!(std::fs::read_to_string(broker.folder.0.join("deaths")).unwrap(), "xx");
}

fn a_worker_outlasts_the_broker() {
    let mut broker = Broker::start();
    let mut command = broker.worker_command("jobs", &["worker.pl"]);
    let mut worker =
        Process::start(command.args(["-g", "remote_worker_options([broker_timeout(3)])"]));
    let call = "call_worker(square(4, X), []), say(X)";
    assert_eq!(broker.prints(call), "16\n");
    broker.stop(SIGKILL);
    worker.expect("the worker goes on trying");
    std::fs::remove_dir_all(broker.folder.0.join("store")).unwrap();
    broker.run();
    assert_eq!(broker.prints(call), "16\n");
}

fn a_caller_withdraws_its_jobs() {
    let broker = Broker::start();
    let mut caller = broker.spawn(
        "squares(100, Tasks), queue([timeout(2)], Options), \
         catch(multi_all(Tasks, _, Options), Ball, pause(Ball))",
    );
    caller.expect("time_limit_exceeded");
    let mut client = Client::new(&broker);
    eventually(|| client.stream("jobs_jobs")["state"]["messages"] == 0);
    eventually(|| client.stream("results_jobs")["state"]["consumer_count"] == 0);
    assert_ne!(client.stream("jobs_jobs")["state"]["last_seq"], 0);
}

fn a_worker_checks_its_program() {
    let broker = Broker::start();
    for (goal, complaint) in [
        ("true", "runs only the predicates that its program lists"),
        ("remote_worker_options([grace(-1)])", "grace"),
        ("remote_callable(absent/1)", "Unknown procedure: absent/1"),
        ("remote_callable(findall/3)", "it calls an argument"),
        ("remote_callable((',')/2)", "it calls an argument"),
    ] {
        let printed = output(broker.worker_command("jobs", &[]).args(["-g", goal]), 2);
        assert!(printed.contains(complaint), "{printed}");
    }
    let printed = output(&mut broker.worker_command("jobs", &["worker.pl", "faulty.pl"]), 1);
    assert!(printed.contains("the worker does not start"), "{printed}");
    assert!(output(binwam().arg("--queue=jobs"), 2).contains("--worker"));
}

/// Once before any has come, and once when the only one has died with a job; not while that is busy.
fn a_caller_says_that_there_is_no_worker() {
    let (broker, warning) = (Broker::start(), "The queue jobs has no worker");
    let mut caller = broker.spawn(
        "assertz(wants_warnings), call_worker(nap(6), []), say(rested), call_worker(step(300), []), say(done)",
    );
    caller.expect(warning);
    let worker = broker.worker();
    caller.expect("rested");
    eventually(|| broker.folder.0.join("holder").exists());
    assert_eq!(caller.transcript.matches(warning).count(), 1, "{}", caller.transcript);
    drop(worker);
    caller.expect(warning);
    let _worker = broker.worker();
    assert_eq!(caller.finish(0).matches(warning).count(), 2);
}

/// Its lease is so long that no job comes back by itself.
fn worker_with_grace(broker: &Broker, seconds: &str) -> Process {
    let options = format!("[grace({seconds}), lease(3600), queue(long)]");
    let goal = format!("queue({options}, Options), remote_worker(Options)");
    Process::start(broker.goal(&goal).arg("worker.pl"))
}

const GATED: &str = "queue([queue(long), lease(3600)], O), multi_findall([(A :- gated(A)), (B :- gated(B))], Ids, O), say(Ids)";

/// It leaves the next job for another.
fn a_terminated_worker_finishes_its_job() {
    let broker = Broker::start();
    let (mut first, caller) = (worker_with_grace(&broker, "600"), broker.spawn(GATED));
    first.expect("started");
    first.signal(SIGTERM);
    // The signal must have been seen before the job ends.
    std::thread::sleep(Duration::from_secs(2));
    std::fs::write(broker.folder.0.join("gate"), "").unwrap();
    let id = first.id();
    assert_eq!(first.die_of(SIGTERM), "started\n");
    let second = worker_with_grace(&broker, "600");
    assert_eq!(caller.finish(0), format!("[[{id}],[{}]]\n", second.id()));
}

fn a_terminated_worker_hands_its_job_back() {
    let broker = Broker::start();
    let (mut first, caller) = (worker_with_grace(&broker, "0.2"), broker.spawn(GATED));
    first.expect("started");
    first.signal(SIGTERM);
    first.die_of(SIGTERM);
    std::fs::write(broker.folder.0.join("gate"), "").unwrap();
    let second = worker_with_grace(&broker, "600");
    assert_eq!(caller.finish(0), format!("[[{0}],[{0}]]\n", second.id()));
    // One that is idle does not wait out its grace.
    second.signal(SIGTERM);
    second.die_of(SIGTERM);
}

/// It is shown on request, and otherwise only on a terminal.
fn progress() {
    let broker = Broker::start();
    let _worker = broker.worker();
    let goal = |options| {
        format!("queue({options}, O), multi_all([(a :- square(1, _)), (b :- nap(1.5))], _, O)")
    };
    assert_eq!(broker.prints(&goal("[]")), "");
    let printed = broker.prints(&goal("[progress(true)]"));
    assert!(
        printed.contains("1 of 2 jobs done (50%)") && printed.ends_with("\r\x1b[K\n"),
        "{printed:?}"
    );
}

fn the_manuals_example() {
    let (broker, file) = (Broker::start(), repository().join("docs/remote/queens.pl"));
    let mut command = broker.worker_command("queens", &[file.to_str().unwrap()]);
    let _workers = [(); 2].map(|()| Process::start(&mut command));
    let page = std::fs::read_to_string(repository().join("docs/remote.md")).unwrap();
    let excerpt = page.split("```").find(|block| block.contains("count(URL, N)")).unwrap();
    assert!(std::fs::read_to_string(&file).unwrap().contains(excerpt.trim_start_matches("prolog")));
    let goal = format!("count('{}', 9)", broker.url());
    let printed = output(binwam().args(["-g", &goal, "-t", "halt"]).arg(file), 0);
    assert_eq!(printed.lines().last(), Some("352 solutions"), "{printed}");
}
