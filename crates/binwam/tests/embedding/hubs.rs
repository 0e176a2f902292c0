//! Hubs between Rust threads and Prolog threads.

use binwam::{ErrorKind, Hub, Runtime, Term};

use crate::{PATIENCE, formal, with_rules};

const RELAY: &str = "
    relay(In, Out) :- get(In, T), ( T == no -> stop(Out) ; tell_interactor(Out, T), relay(In, Out) ).";

#[test]
fn terms_pass_through_two_runtimes_in_order() {
    let (hubs, runtimes) = ([(); 3].map(|()| Hub::new()), [(); 2].map(|()| with_rules(RELAY)));
    for (runtime, pair) in runtimes.iter().zip(hubs.windows(2)) {
        let query = runtime.query("thread_create(relay(In, Out), _, [detached(true)])");
        query.bind("In", &pair[0]).bind("Out", &pair[1]).once().unwrap();
    }
    let fixed =
        [Term::handle(7), Term::string("s"), u128::MAX.into(), 1e300.into(), Hub::new().into()];
    let message = |number: i32| Term::compound("m", [number.into(), Term::list(&fixed)]);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            (0..200).for_each(|number| hubs[0].tell(message(number)).unwrap());
            hubs[0].stop();
        });
        let received = std::iter::from_fn(|| hubs[2].ask_timeout(PATIENCE).unwrap());
        assert_eq!(received.collect::<Vec<_>>(), (0..200).map(message).collect::<Vec<_>>());
    });
    assert_eq!(hubs[0].tell(1).unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn many_tellers_lose_nothing() {
    let hub = &Hub::new();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (1..=100).for_each(|number| hub.tell(number).unwrap()));
        }
        let next = |_| hub.ask_timeout(PATIENCE).unwrap().unwrap().as_i64().unwrap();
        assert_eq!((0..400).map(next).sum::<i64>(), 4 * 5050);
    });
}

#[test]
fn stopping_ends_busy_logic_threads() {
    let (runtime, hub) = (Runtime::new(), Hub::new());
    runtime.query("new_logic_thread(H, _, (repeat, fail))").bind("H", &hub).once().unwrap();
    hub.stop();
    assert!(runtime.query("join_hub(H)").bind("H", &hub).once().unwrap().is_some());
}

#[test]
fn cycles_pass_and_engines_do_not() {
    let (runtime, hub) = (Runtime::new(), Hub::new());
    let answer = runtime.query("X = f(X, a), new_engine(_, true, E)").once().unwrap().unwrap();
    hub.tell(&answer["X"]).unwrap();
    assert_eq!(hub.ask().unwrap().as_ref(), answer.term("X"));
    assert!(formal(&hub.tell(&answer["E"]).unwrap_err()).starts_with("permission_error(export,"));
}
