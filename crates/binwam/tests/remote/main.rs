//! Remote hubs and workers, against brokers that these tests start on the loopback interface.
//!
//! Without `nats-server` the tests that need it are skipped, unless `BINWAM_REQUIRE_NATS` is set.
//! The Prolog programs are in the repository's `tests/remote/support`.

mod access;
mod broker;
mod cluster;
mod crashes;
mod foreign;
#[cfg(target_os = "linux")]
mod hosted;
mod hubs;
mod jobs;
mod limits;
mod process;
mod relay;

use libtest_mimic::{Arguments, Trial};

/// A test's name and body.
type Case = (&'static str, fn());

fn main() {
    let mut arguments = Arguments::from_args();
    // Most of a test's time is spent waiting for a lease or a time-out.
    arguments.test_threads.get_or_insert(4);
    let skips = broker::program().is_none() && std::env::var_os("BINWAM_REQUIRE_NATS").is_none();
    if skips && !arguments.list {
        eprintln!("NOTICE: nats-server is not installed, so the tests that need it are SKIPPED.");
    }
    let trial = |&(name, body): &Case| {
        Trial::test(name, move || {
            body();
            Ok(())
        })
    };
    let with_broker = [
        cluster::CASES,
        jobs::CASES,
        hubs::CASES,
        crashes::CASES,
        access::CASES,
        foreign::CASES,
        limits::CASES,
    ]
    .concat();
    let with_broker = with_broker.iter().map(|case| trial(case).with_ignored_flag(skips));
    let trials = with_broker.chain(access::CASES_WITHOUT_BROKER.iter().map(trial));
    libtest_mimic::run(&arguments, trials.collect()).exit()
}
