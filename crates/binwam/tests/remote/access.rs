//! Getting to a broker: credentials, TLS, closed ports and the sandbox.

use std::net::TcpListener;
use std::process::Command;

use crate::Case;
use crate::broker::{Broker, Folder, JETSTREAM};
use crate::process::{binwam, goal_at, output};

pub const CASES: &[Case] = &[
    ("access/password", password),
    ("access/token", token),
    ("access/tls", tls),
    ("access/without_jetstream", without_jetstream),
];

pub const CASES_WITHOUT_BROKER: &[Case] = &[
    ("access/closed_port", closed_port),
    ("access/silent_port", silent_port),
    ("access/sandbox", sandbox),
];

const ROUND_TRIP: &str = "tell_interactor(H, hello), get(H, hello)";

fn listener() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let place = listener.local_addr().unwrap().to_string();
    (listener, place)
}

#[track_caller]
fn assert_discreet(printed: &str, wanted: &str) {
    assert!(printed.contains(wanted) && !printed.contains("sesame"), "{printed}");
}

fn password() {
    let broker = Broker::with(&format!(
        "{JETSTREAM} authorization {{ user: ali, password: \"open/sesame\" }}"
    ));
    let with_login = |login| broker.url().replace("//", &format!("//{login}@"));
    let plain = format!("open_hub(h, [], H), {ROUND_TRIP}");
    let timeline = broker.folder.0.join("timeline.json");
    output(goal_at(&with_login("ali:open%2Fsesame"), &plain).arg("--timeline").arg(&timeline), 0);
    assert_discreet(&std::fs::read_to_string(timeline).unwrap(), "{");
    output(broker.goal(&plain).envs([("NATS_USER", "ali"), ("NATS_PASSWORD", "open/sesame")]), 0);
    broker.prints(&format!("open_hub(h, [user(ali), password(\"open/sesame\")], H), {ROUND_TRIP}"));

    let refused = format!("broker_error(unauthorized,'{}')", broker.url());
    let wrong = with_login("ali:shut-sesame");
    assert_discreet(&output(&mut goal_at(&wrong, "show_error(open_hub(h, [], _))"), 0), &refused);
    // A goal that is not caught is printed, with its options.
    for goal in [
        format!("hub(_, [url('{wrong}'), name(h)])"),
        "open_hub(h, [user(ali), password('shut sesame')], _)".into(),
    ] {
        assert_discreet(&output(&mut broker.goal(&goal), 2), "Cannot log in to the broker");
    }
    let worker = [&format!("--worker={wrong}"), "--queue=jobs", "worker.pl"];
    assert_discreet(&output(binwam().args(worker), 2), "Cannot log in to the broker");
}

fn token() {
    let broker = Broker::with(&format!("{JETSTREAM} authorization {{ token: sesame }}"));
    let plain = format!("open_hub(h, [], H), {ROUND_TRIP}");
    output(&mut goal_at(&broker.url().replace("//", "//sesame@"), &plain), 0);
    output(broker.goal(&plain).env("NATS_TOKEN", "sesame"), 0);
    let failing = format!("open_hub(h, [token(sesame)], H), {ROUND_TRIP}, fail");
    assert_discreet(&output(&mut broker.goal(&failing), 1), "token(***)");
    for options in ["", "credentials(sesame)", "nkey(sesame)"] {
        let printed = broker.prints(&format!("show_error(open_hub(h, [{options}], _))"));
        assert_discreet(&printed, "unauthorized");
    }
}

/// The broker shows a certificate, and demands one.
fn tls() {
    let keys = Folder::fresh();
    let certify = |name: &str, more: &str| {
        let words = format!(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \
             -subj /CN={name} -keyout {name}.key -out {name}.pem {more}"
        );
        output(Command::new("openssl").current_dir(&keys.0).args(words.split_whitespace()), 0);
    };
    certify("authority", "");
    certify(
        "own",
        "-CA authority.pem -CAkey authority.key \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
    );
    let [authority, certificate, key] =
        ["authority.pem", "own.pem", "own.key"].map(|name| keys.0.join(name).display().to_string());
    let broker = Broker::with(&format!(
        "{JETSTREAM} tls {{ cert_file: '{certificate}', key_file: '{key}', ca_file: '{authority}', verify: true, timeout: 30 }}"
    ));
    let (trust, identity) =
        (format!("tls_ca('{authority}')"), format!("tls_cert('{certificate}'), tls_key('{key}')"));
    broker.prints(&format!("open_hub(h, [{trust}, {identity}], H), {ROUND_TRIP}"));
    let mut command =
        goal_at(&broker.url().replace("nats", "tls"), &format!("open_hub(h, [], H), {ROUND_TRIP}"));
    output(
        command.envs([("NATS_CA", authority), ("NATS_CERT", certificate), ("NATS_KEY", key)]),
        0,
    );
    for (broker, options) in
        [(&broker, &*trust), (&broker, &identity), (&Broker::start(), "tls(true)")]
    {
        let printed = broker.prints(&format!("show_error(open_hub(h, [{options}], _))"));
        assert!(printed.starts_with("broker_error("), "{options}: {printed}");
    }
}

fn without_jetstream() {
    let printed = Broker::with("debug: false").prints("show_error(open_hub(h, [], _))");
    assert!(printed.contains("start it with -js"), "{printed}");
}

fn closed_port() {
    let (_, place) = listener();
    let (url, error) = (
        format!("nats://ali:sesame@{place}"),
        format!("broker_error(unreachable,'nats://{place}')"),
    );
    for goal in ["show_error(open_hub(h, [], _))", "show_error(call_worker(true, []))"] {
        assert_discreet(&output(&mut goal_at(&url, goal), 0), &error);
    }
    let worker = [&format!("--worker={url}"), "--queue=jobs", "worker.pl"];
    assert_discreet(&output(binwam().args(worker), 2), "Cannot reach the broker");
    let malformed = output(&mut goal_at("nats://ali:sesame", "show_error(open_hub(h, [], _))"), 0);
    assert_discreet(&malformed, "domain_error(broker_url,");
}

/// It accepts the connection, and never speaks.
fn silent_port() {
    let (_listener, place) = listener();
    let goal = "show_error(open_hub(h, [broker_timeout(0.3)], _))";
    assert!(output(&mut goal_at(&format!("nats://{place}"), goal), 0).contains("timed out"));
}

fn sandbox() {
    let (listener, place) = listener();
    let options = format!("[url('nats://{place}'), name(h), queue(jobs)]");
    let every_built_in = "forall((current_predicate(system:Name/Arity), sub_atom(Name, 0, _, _, '$remote_'), \
                          functor(Head, Name, Arity), \\+ predicate_property(system:Head, number_of_clauses(_))), show_error(Head))";
    for (goal, least) in [
        (format!("show_error(hub(_, {options}))"), 1),
        (format!("show_error(remote_call(jobs, true, {options}))"), 1),
        (format!("show_error(multi_all([], _, {options}))"), 1),
        (format!("remote_callable(say/1), show_error(remote_worker({options}))"), 1),
        (every_built_in.into(), 15),
    ] {
        let printed = output(goal_at("", &goal).arg("--sandbox"), 0);
        let errors: Vec<&str> = printed.lines().step_by(2).collect();
        let is_refusal = |error: &&str| *error == "permission_error(access,sandboxed,network)";
        assert!(errors.len() >= least && errors.iter().all(is_refusal), "{printed}");
    }
    let worker = ["--sandbox", &format!("--worker=nats://{place}"), "--queue=jobs", "worker.pl"];
    assert!(output(binwam().args(worker), 2).contains("network"));
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err(), "a sandbox has connected");
}
