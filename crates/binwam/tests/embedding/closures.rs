//! Rust closures as predicates, and Rust values as handles.

use binwam::{Error, Hub, Runtime, Term};

use crate::{Census, PATIENCE, first, raised, with_rules};

#[test]
fn outputs_may_hold_the_inputs_variables() {
    let runtime = Runtime::new();
    let swap = |runtime: &Runtime, [pair]: [Term; 1]| {
        runtime.query("garbage_collect_atoms").once()?;
        Ok(Some([Term::compound("-", pair.args().rev())]))
    };
    runtime.define("swap", swap).unwrap();
    assert_eq!(first(&runtime, "dif(A, 0), swap(A-f(B), f(1)-2)"), "A = 2, B = 1");
    assert_eq!(first(&runtime, "dif(A, 0), swap(A-1, 1-0)"), "false");
}

#[test]
fn errors_and_panics_are_exceptions() {
    let runtime = Runtime::new();
    runtime.define("inverse", |_, [n]| Ok(Some([(100 / n.to::<i32>()?).into()]))).unwrap();
    let query = "catch(inverse(a, _), error(Formal, context(Place, _)), true)";
    assert_eq!(first(&runtime, query), "Formal = type_error(i32,a), Place = inverse/2");
    assert_eq!(raised(&runtime, "inverse(0, _)"), "host_panic(\"attempt to divide by zero\")");
    let inverses =
        |_: &Runtime, []: [Term; 0]| Ok([2, 0].into_iter().map(|n| Ok([(4 / n).into()])));
    runtime.define_backtracking("inverses", inverses).unwrap();
    let query = "findall(_X, catch(inverses(_X), error(host_panic(_), _), _X = caught), All)";
    assert_eq!(first(&runtime, query), "All = [2,caught]");
}

#[test]
fn a_definition_replaces_any_but_the_standards() {
    let runtime = with_rules("caller(X) :- append(X). append(old).");
    assert_eq!(first(&runtime, "caller(X)"), "X = old");
    runtime.define("append", |_, []| Ok(Some(["new".into()]))).unwrap();
    assert_eq!(first(&runtime, "findall(_X, caller(_X), All)"), "All = [new]");
    let error = runtime.define("atom_length", |_, [_]| Ok(Some([0.into()]))).unwrap_err();
    assert_eq!(crate::formal(&error), "permission_error(modify,static_procedure,atom_length/2)");
    let query = "hub(_H), new_logic_thread(_H, _X, caller(_X), 1, no), get(_H, A)";
    assert_eq!(first(&runtime, query), "A = the(new)");
}

#[test]
fn iterators_are_lazy_and_dropped_at_once() {
    let (runtime, census) = (Runtime::new(), Census::default());
    let own = census.clone();
    let below = move |_: &Runtime, [end]: [Term; 1]| {
        let token = own.token();
        Ok((0..end.to::<u64>()?).map(move |n| Ok([(n + token.0.alive() as u64).into()])))
    };
    runtime.define_backtracking("below", below).unwrap();
    assert_eq!(first(&runtime, "below(1_000_000_000_000, 5), !, below(9, X)"), "X = 1");
    assert_eq!(first(&runtime, "catch((below(9, _), throw(x)), x, true), below(9, X)"), "X = 1");
    assert_eq!(first(&runtime, "call_cleanup(below(2, 2), Det = true)"), "Det = true");
    assert_eq!((first(&runtime, "below(0, _)"), census.alive()), ("false".into(), 0));
}

#[test]
fn closures_call_back_to_a_bounded_depth() {
    let runtime = with_rules("down(0, 0) :- !.\ndown(N, S) :- M is N - 1, via(M, T), S is T + N.");
    let via = |runtime: &Runtime, [n]: [Term; 1]| {
        Ok(runtime.query("down(N, S)").bind("N", n).once()?.map(|answer| [answer["S"].clone()]))
    };
    runtime.define("via", via).unwrap();
    assert_eq!(first(&runtime, "down(50, S)"), "S = 1275");
    assert_eq!(raised(&runtime, "down(-1, _)"), "resource_error(nested_closures)");
    let each = |runtime: &Runtime, [list]: [Term; 1]| {
        let answers = runtime.query("member(X, List)").bind("List", list).answers()?;
        Ok(answers.map(|answer| Ok([answer?["X"].clone()])))
    };
    runtime.define_backtracking("each", each).unwrap();
    assert_eq!(first(&runtime, "each([1, 2, 3], X), X > 1"), "X = 2");
}

#[test]
fn a_blocked_closure_holds_up_no_collection() {
    let (runtime, entered, leave) = (Runtime::new(), Hub::new(), Hub::new());
    let hubs = (entered.clone(), leave.clone());
    let wait = move |_: &Runtime, []: [Term; 0]| {
        hubs.0.tell("in")?;
        Ok(hubs.1.ask()?.map(|term| [term]))
    };
    runtime.define("wait", wait).unwrap();
    std::thread::scope(|scope| {
        let waiter = scope.spawn(|| first(&runtime, "atom_concat(fre, sh, A), wait(B)"));
        entered.ask_timeout(PATIENCE).unwrap();
        first(&runtime, "garbage_collect_atoms");
        leave.tell("out").unwrap();
        assert_eq!(waiter.join().unwrap(), "A = fresh, B = out");
    });
}

#[test]
fn the_inner_predicates_believe_nothing() {
    let runtime = Runtime::new();
    runtime.define::<1, 0>("one", |_, [_]| Err(Error::throw("ran"))).unwrap();
    for goal in [
        "'$host_call'(H, in(a, b), _)",
        "'$host_call'(H, _, _)",
        "'$host_open'(H, in(a), _)",
        "'$host_next'(H, _, _)",
        "'$host_close'(H)",
        "'$host_call'(a, b, c)",
    ] {
        raised(&runtime, &format!("clause(one(_), _:'$host_call'(H, _, _)), {goal}"));
    }
}

#[test]
fn handles_are_dropped_when_unreachable() {
    let (runtime, census) = (Runtime::new(), Census::default());
    let own = census.clone();
    runtime.define("fresh", move |_, []| Ok(Some([own.handle()]))).unwrap();
    first(&runtime, "fresh(_Kept), recorda(key, _Kept), forall(between(1, 20000, _), fresh(_))");
    assert!(census.alive() < 10_000, "{}", census.alive());
    first(&runtime, "garbage_collect_atoms");
    assert_eq!(census.alive(), 1);
    first(&runtime, "recorded(key, _, _Ref), erase(_Ref)");
    // The first collection frees the record, and the second what that held.
    first(&runtime, "garbage_collect_atoms, garbage_collect_atoms");
    assert_eq!(census.alive(), 0);
}

#[test]
fn a_handle_may_panic_as_it_is_dropped() {
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("as expected");
        }
    }
    let runtime = Runtime::new();
    runtime.query("atomic(H)").bind("H", Term::handle(Bomb)).once().unwrap();
    assert_eq!(first(&runtime, "garbage_collect_atoms"), "true");
}
