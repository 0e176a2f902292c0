//! Serde's attributes, and dicts.

use std::collections::BTreeMap;
use std::fmt::Debug;

use binwam::{ErrorKind, Runtime, Term, TermKind};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::formal;

fn value_of(runtime: &Runtime, text: &str) -> Term {
    runtime.query(&format!("X = {text}")).once().unwrap().unwrap()["X"].clone()
}

/// Checks that a value comes back from both of its terms, as they are and after a trip through Prolog.
#[track_caller]
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(runtime: &Runtime, value: &T) {
    for term in [Term::from_serde(value).unwrap(), Term::from_serde_with_dicts(value).unwrap()] {
        let copy = runtime.query("X = Y").bind("Y", &term).once().unwrap().unwrap()["X"].clone();
        for term in [term, copy] {
            assert_eq!(term.to::<T>().map_err(|it| it.to_string()).as_ref(), Ok(value), "{term}");
        }
    }
}

fn text<T: Serialize>(value: &T) -> String {
    Term::from_serde(value).unwrap().to_string()
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord, Debug, Clone)]
enum Colour {
    DarkRed,
    None,
    Grey(u8),
    Mixed(Vec<Vec<u8>>),
    Layers { all: Vec<Vec<u8>> },
    Rgb(u8, u8, u8),
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone, Default)]
struct Margins {
    left: Option<u8>,
    right: Option<u8>,
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
struct Marker;

fn port() -> u16 {
    8080
}

fn is_usual(value: &u16) -> bool {
    *value == port()
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
struct Server {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    aliases: Vec<String>,
    #[serde(default = "port", skip_serializing_if = "is_usual")]
    port: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    owner: Option<String>,
    name: String,
}

fn server(port: u16) -> Server {
    Server { aliases: vec![], port, owner: None, name: "none".into() }
}

#[test]
fn a_skipped_field_comes_back_as_its_default() {
    let runtime = Runtime::new();
    assert_eq!(text(&server(8080)), "server(none,none,none,none)");
    check(&runtime, &server(8080));
    check(&runtime, &Server { aliases: vec!["a".into()], owner: Some("b".into()), ..server(1) });
    let error = value_of(&runtime, "grey(none)").to::<Colour>().unwrap_err();
    assert_eq!(formal(&error), "type_error(u8,none)");
    let error = value_of(&runtime, "layers(none)").to::<Colour>().unwrap_err();
    assert_eq!(formal(&error), "type_error(list,none)");
}

#[test]
fn a_skipped_text_is_told_from_the_text_none() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Note {
        #[serde(default, skip_serializing_if = "String::is_empty")]
        text: String,
    }
    let runtime = Runtime::new();
    let empty = Note { text: String::new() };
    assert_eq!(Term::from_serde(&empty).unwrap().to::<Note>().unwrap(), empty);
    assert_eq!(Term::from_serde_with_dicts(&empty).unwrap(), value_of(&runtime, "note{}"));
    assert_eq!(value_of(&runtime, "note{}").to::<Note>().unwrap(), empty);
    check(&runtime, &Note { text: "none".into() });
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
#[serde(tag = "type")]
enum Event {
    Quit,
    KeyPress { key: char, held: bool, repeat: Option<u8> },
    Paint { colour: Colour, label: String, margins: Margins },
    Texts { words: Vec<String>, both: (String, Colour), marker: Marker, nothing: () },
    Counts { by_name: BTreeMap<String, u8>, by_colour: BTreeMap<Colour, bool> },
    Connect(Server),
    Batch { events: Vec<Event> },
    Later { event: Box<Adjacent> },
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
#[serde(tag = "t", content = "c")]
enum Adjacent {
    AtOnce,
    After(Colour),
    Between(u8, Option<u8>),
    Every {
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        days: Vec<u8>,
        colour: Colour,
    },
}

fn colours() -> Vec<Colour> {
    let nested = [vec![], vec![vec![]], vec![vec![1]]];
    let mut all = vec![Colour::DarkRed, Colour::None, Colour::Grey(1), Colour::Rgb(1, 2, 3)];
    all.extend(nested.clone().map(Colour::Mixed));
    all.extend(nested.map(|all| Colour::Layers { all }));
    all
}

fn adjacents() -> Vec<Adjacent> {
    let every = |days| Adjacent::Every { days, colour: Colour::DarkRed };
    let mut all = vec![Adjacent::AtOnce, Adjacent::Between(1, None), every(vec![]), every(vec![1])];
    all.extend(colours().into_iter().map(Adjacent::After));
    all
}

fn events() -> Vec<Event> {
    let words = ["none", "true", "[]", "dark_red", ""].map(String::from);
    let mut all = vec![
        Event::Quit,
        Event::KeyPress { key: 'a', held: true, repeat: None },
        Event::KeyPress { key: 'b', held: false, repeat: Some(2) },
        Event::Texts {
            words: words.to_vec(),
            both: ("dark_red".into(), Colour::DarkRed),
            marker: Marker,
            nothing: (),
        },
        Event::Counts { by_name: [].into(), by_colour: [].into() },
        Event::Counts {
            by_name: [("a".into(), 1), ("none".into(), 2)].into(),
            by_colour: [(Colour::DarkRed, true), (Colour::Grey(2), false)].into(),
        },
        Event::Connect(server(8080)),
        Event::Connect(server(1)),
    ];
    let margins = Margins { left: None, right: Some(1) };
    let paint = |(colour, label)| Event::Paint { colour, label, margins: margins.clone() };
    all.extend(colours().into_iter().zip(words.into_iter().cycle()).map(paint));
    all.extend(adjacents().into_iter().map(|event| Event::Later { event: event.into() }));
    all
}

#[test]
fn tagged_enums_come_back() {
    let runtime = Runtime::new();
    assert_eq!(text(&events()[2]), "event('KeyPress',b,false,some(2))");
    assert_eq!(text(&adjacents()[1]), "adjacent(between,[1,none])");
    adjacents().iter().for_each(|value| check(&runtime, value));
    events().iter().for_each(|value| check(&runtime, value));
    check(&runtime, &events());
    check(&runtime, &Event::Batch { events: events() });
    for written in ["event(quit)", "_{type:quit}", "[type='Quit']"] {
        assert_eq!(value_of(&runtime, written).to::<Event>().unwrap(), Event::Quit);
    }
}

#[test]
fn a_tagged_struct_comes_back() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "type")]
    struct Point {
        x: i8,
    }
    assert_eq!(text(&Point { x: 1 }), "point('Point',1)");
    check(&Runtime::new(), &Point { x: 1 });
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Style {
    colour: Colour,
    margins: Margins,
    title: Option<String>,
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Page {
    number: u8,
    #[serde(flatten)]
    style: Style,
    #[serde(flatten)]
    event: Event,
}

#[test]
fn flattened_fields_come_back() {
    let runtime = Runtime::new();
    let style = |colour| Style { colour, margins: Margins::default(), title: None };
    let page = |colour, event| Page { number: 1, style: style(colour), event };
    let expected = "[number-1,colour-dark_red,margins-margins(none,none),title-none,type-'Quit']";
    assert_eq!(text(&page(Colour::DarkRed, Event::Quit)), expected);
    for (colour, event) in colours().into_iter().zip(events().into_iter().take(8).cycle()) {
        check(&runtime, &page(colour, event));
    }

    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Open<T> {
        id: u8,
        #[serde(flatten)]
        rest: T,
    }
    colours().into_iter().for_each(|rest| check(&runtime, &Open { id: 1, rest }));
    let rest = BTreeMap::from([("a".to_owned(), Some(Colour::DarkRed)), ("b".to_owned(), None)]);
    check(&runtime, &Open { id: 1, rest });
    let open = value_of(&runtime, "[id-1, a-f(none), b-true]").to::<Open<serde_json::Value>>();
    assert_eq!(open.unwrap().rest, serde_json::json!({"a": {"f": ["none"]}, "b": true}));
}

#[test]
fn untagged_enums_are_not_guessed_at() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(untagged)]
    enum Either {
        Width { width: u8 },
        Height { height: u8 },
        Number(u8),
        Text(String),
    }
    let runtime = Runtime::new();
    check(&runtime, &vec![Either::Number(1), Either::Text("none".into())]);
    let height = Either::Height { height: 1 };
    assert_eq!(Term::from_serde_with_dicts(&height).unwrap().to::<Either>().unwrap(), height);
    assert!(Term::from_serde(&height).unwrap().to::<Either>().is_err());
}

#[test]
fn long_lists_of_tagged_enums_come_back() {
    let events: Vec<Event> = events().into_iter().cycle().take(3000).collect();
    let batch = Event::Batch { events: events.clone() };
    assert!(Term::from_serde(&events).unwrap().to::<Vec<Event>>().unwrap() == events);
    assert!(Term::from_serde(&batch).unwrap().to::<Event>().unwrap() == batch);
}

#[test]
fn a_tagged_term_of_another_shape_is_refused() {
    let runtime = Runtime::new();
    for written in [
        "event(stop)",
        "event('KeyPress', a, true)",
        "event('KeyPress', a, true, none, 1)",
        "event('KeyPress', a, none, none)",
        "event('Paint', blue, a, margins(none, none))",
        "event('Paint', dark_red, f(x), margins(none, none))",
        "event('Paint', grey(300), a, margins(none, none))",
    ] {
        let error = value_of(&runtime, written).to::<Event>().expect_err(written);
        assert_eq!(error.kind(), ErrorKind::Conversion);
    }
}

#[test]
fn dicts_go_both_ways() {
    let runtime = Runtime::new();
    let entries = [(Term::from("é"), 1), ("b".into(), 2), (7.into(), 3), ("B".into(), 4)];
    let dict = Term::dict("t", entries.clone()).unwrap();
    assert_eq!(dict, value_of(&runtime, "t{é:1, b:2, 7:3, 'B':4}"));
    assert_eq!((dict.kind(), dict.to_string().as_str()), (TermKind::Dict, "t{7:3,'B':4,b:2,é:1}"));
    assert!(entries.iter().all(|(key, value)| dict.get(key) == Some((*value).into())));
    let json = serde_json::json!({"7": 3, "B": 4, "b": 2, "é": 1});
    assert_eq!(dict.to::<serde_json::Value>().unwrap(), json);
    assert_eq!(formal(&Term::dict("t", [("a", 1), ("a", 2)]).unwrap_err()), "duplicate_key(a)");
    assert_eq!(formal(&Term::dict("t", [(0.5, 1)]).unwrap_err()), "type_error('dict-key',0.5)");

    for _ in 0..2 {
        let answer = runtime.query("X is D.b + D.put(b, 5).b").bind("D", &dict).once().unwrap();
        assert_eq!(answer.unwrap().to_string(), "X = 7");
    }
    let function = runtime.query("term_to_atom(X, 't{a:1}.a')").once().unwrap().unwrap();
    let answer = runtime.query("X = F-t{a:1}.a").bind("F", &function["X"]).once().unwrap();
    assert_eq!(answer.unwrap().to_string(), "X = t{a:1}.a-1");
}
