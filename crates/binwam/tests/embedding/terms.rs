//! Owned terms, and serde.

use std::collections::BTreeMap;

use binwam::{ErrorKind, Runtime, Term, TermKind};
use serde::{Deserialize, Serialize};

use crate::{first, formal};

fn value_of(runtime: &Runtime, query: &str) -> Term {
    runtime.query(query).once().unwrap().unwrap()["X"].clone()
}

fn round_trip(runtime: &Runtime, term: &Term) -> Term {
    runtime.query("X = Y").bind("Y", term).once().unwrap().unwrap()["X"].clone()
}

#[test]
fn every_kind_survives_its_runtime_and_enters_another() {
    let text = "['a b',\"s\",-1,4611686018427387904,1000000000000000000000000,1.5,1.0e+300,1r3,f(),{a},\
                'an atom that is too long to be kept inline',[]]";
    let term = value_of(&Runtime::new(), &format!("X = {text}"));
    assert_eq!(term.to_string(), text);
    assert_eq!(round_trip(&Runtime::new(), &term), term);
    assert_ne!(Term::from(1), Term::from(1.0));
    assert_ne!(Term::atom("s"), Term::string("s"));
}

#[test]
fn variables_keep_their_sharing() {
    let runtime = Runtime::new();
    let answer = runtime.query("X = f(Y, _), freeze(Y, fail)").once().unwrap().unwrap();
    assert_eq!(answer["X"].arg(0).as_ref(), answer.term("Y"));
    assert_ne!(answer["X"].arg(1).as_ref(), answer.term("Y"));
    let query = runtime.query("B = 1, A = f(C, _)").bind("A", &answer["X"]).bind("B", &answer["Y"]);
    assert_eq!(query.once().unwrap().unwrap().to_string(), "C = 1");
}

#[test]
fn deep_terms_need_no_stack() {
    const DEPTH: usize = 200_000;
    let deep = (0..DEPTH).fold(Term::atom("a"), |inner, _| Term::compound("f", [inner, 0.into()]));
    let copy = round_trip(&Runtime::new(), &deep);
    assert!(copy == deep);
    assert_eq!(copy.to_string().len(), 1 + "f(,0)".len() * DEPTH);
    assert!(format!("{copy:?}").len() < 200);
    assert_eq!(copy.to::<serde_json::Value>().unwrap_err().kind(), ErrorKind::Conversion);
    let long: Vec<usize> = (0..DEPTH).collect();
    assert_eq!(Term::from_serde(&long).unwrap().to::<Vec<usize>>().unwrap(), long);
}

#[test]
fn cyclic_and_shared_terms_stay_small() {
    let runtime = Runtime::new();
    let cycle = value_of(&runtime, "X = [a, b | X]");
    assert_eq!(cycle, value_of(&runtime, "X = [a, b, a, b | X]"));
    assert_ne!(cycle, value_of(&runtime, "X = [a, b, a | X]"));
    assert_eq!(round_trip(&runtime, &cycle), cycle);
    assert_eq!(cycle.to_list(), None);
    assert!(cycle.to_string().starts_with("@("));
    assert!(cycle.to::<Vec<String>>().is_err() && cycle.to::<serde_json::Value>().is_err());

    let doubled = (0..80).fold(Term::from(0), |half, _| Term::list([&half, &half]));
    let copy = round_trip(&runtime, &doubled);
    assert!(copy == doubled);
    assert!(copy.to::<serde_json::Value>().unwrap_err().to_string().contains("shares"));
}

#[test]
fn a_runtimes_own_handles_stay_valid_and_stay_there() {
    let runtime = Runtime::new();
    let engine = value_of(&runtime, "new_engine(_N, between(1, 3, _N), X)");
    assert_eq!(engine.kind(), TermKind::Handle);
    first(&runtime, "garbage_collect_atoms");
    let answer = runtime.query("get(E, A), term_to_atom(E, Text)").bind("E", &engine).once();
    assert_eq!(answer.unwrap().unwrap().to_string(), format!("A = the(1), Text = '{engine}'"));
    drop(runtime);
    let error = Runtime::new().query("get(E, _)").bind("E", &engine).once().unwrap_err();
    assert_eq!(formal(&error), format!("permission_error(export,handle,{engine})"));
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
enum Shape {
    Point,
    Circle(f64),
    Segment(i8, i8),
    HTTPBox { width: u64 },
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Id(u128);

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct LineItem {
    id: Id,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    shapes: Vec<Shape>,
    marks: BTreeMap<char, (bool, Option<Option<()>>)>,
}

#[test]
fn serde_goes_both_ways() {
    let item = LineItem {
        id: Id(1 << 100),
        note: None,
        shapes: vec![
            Shape::Point,
            Shape::Circle(0.5),
            Shape::Segment(-1, 1),
            Shape::HTTPBox { width: u64::MAX },
        ],
        marks: [('a', (true, Some(None))), ('b', (false, Some(Some(()))))].into(),
    };
    let term = round_trip(&Runtime::new(), &Term::from_serde(&item).unwrap());
    let text = "line_item(1267650600228229401496703205376,none,\
                [point,circle(0.5),segment(-1,1),http_box(18446744073709551615)],\
                [a-[true,some(none)],b-[false,some(some([]))]])";
    assert_eq!(term.to_string(), text);
    assert_eq!(term.to::<LineItem>().unwrap(), item);
}

#[test]
fn serde_takes_what_prolog_programs_write() {
    let runtime = Runtime::new();
    let term = value_of(&runtime, "X = [marks=[a=(true-_)], id-7, shapes=[circle(1)], note=\"n\"]");
    let marks = [('a', (true, None))].into();
    let item =
        LineItem { id: Id(7), note: Some("n".into()), shapes: vec![Shape::Circle(1.0)], marks };
    assert_eq!(term.to::<LineItem>().unwrap(), item);
    let any = value_of(&runtime, "X = f([1, 2.5], true, a, _)").to::<serde_json::Value>().unwrap();
    assert_eq!(any, serde_json::json!({"f": [[1, 2.5], true, "a", null]}));
}

#[test]
fn a_mismatch_names_the_subterm() {
    let runtime = Runtime::new();
    let error =
        |text: &str| value_of(&runtime, &format!("X = {text}")).to::<Vec<Shape>>().unwrap_err();
    assert_eq!(error("[segment(1, 300)]").to_string(), "expected i8, found 300");
    assert_eq!(formal(&error("[segment(1, 1.0)]")), "type_error(i8,1.0)");
    assert_eq!(formal(&error("[circle(_)]")), "instantiation_error");
    for text in
        ["[square]", "[point(1)]", "[circle]", "[segment(1)]", "[segment(1, 2, 3)]", "[point|_]"]
    {
        assert_eq!(error(text).kind(), ErrorKind::Conversion);
    }
}
