//! Dicts, their functions, block operators and quasi-quotations.

use binwam_syntax::{ClauseScanner, Dialect, ReadOptions, Specifier, WriteOptions};

use crate::{World, cases};

#[test]
fn dicts_and_functions_are_read() {
    let mut world = World::new(Dialect::Swi);
    for (text, expected) in cases(
        r#"
        t{b:1, a:2, 3:x, -1:y} ⇒ t{-1:y,3:x,a:2,b:1}
        X{a:X} ⇒ A{a:A}
        'a b'{ } ⇒ 'a b'{}
        t{a:-1, dynamic : (a,b), []:mod} ⇒ t{[]:mod,a: -1,dynamic:','(a,b)}
        t{a:1,} ⇒ key_expected
        t{A:1} ⇒ key_expected
        t{1.5:1} ⇒ key_domain
        t{9223372036854775807:1} ⇒ key_domain
        t{a} ⇒ colon_expected
        t{a:=1} ⇒ colon_expected
        t{a:1, a:1} ⇒ duplicate_key
        t{a:1 ⇒ operator_expected
        t {a:1} ⇒ operator_expected
        - X.a.f(1) + 2 ⇒ +(-(_.a.f(1)),2)
        X.table - X.mod ⇒ -(A.table,A.mod)
        X.0.1 ⇒ _.0.1
        '[|]'(a, '[|]'(b, [])) ⇒ [a,b]
        '[|]'(a) ⇒ '[|]'(a)
        "#,
    ) {
        assert_eq!(world.outcome(text), expected, "{text}");
    }
}

#[test]
fn what_an_operator_explains_is_no_dict() {
    let mut world = World::new(Dialect::Swi);
    for (text, expected) in [("-{a}", "-({}(a))"), ("\\+{a:1}", "\\+({}(:(a,1)))")] {
        assert_eq!(world.outcome(text), expected);
    }
    assert_eq!(world.outcome("a={b}"), "=(a,{}(b))");
    assert_eq!(world.rewrite("'-'{a:1}", &WriteOptions::writeq(Dialect::Swi)), "'-'{a:1}");
    world.op(200, Specifier::Xfy, ".");
    assert_eq!(world.outcome("a.b.[]"), "[a,b]");
}

#[test]
fn the_standard_has_none_of_them() {
    let mut world = World::new(Dialect::Iso);
    for text in ["t{a:1}", "_{}", "X.a", "{|a||b|}"] {
        assert!(world.read(text).is_err(), "{text}");
    }
    assert_eq!(world.outcome("'[|]'(a,b)"), "'[|]'(a,b)");
}

#[test]
fn block_operators_are_read_and_written() {
    let mut world = World::new(Dialect::Swi);
    world.op(100, Specifier::Yf, "[]");
    world.op(200, Specifier::Xfy, "{}");
    for (text, expected) in cases(
        "
        a[1][2] ⇒ []([2],[]([1],a))
        -a[1|b] ⇒ -([]([1|b],a))
        (a+b)[] ⇒ [](+(a,b))
        f(x){y}z ⇒ {}({}(y),f(x),z)
        a {b}c+d ⇒ +({}({}(b),a,c),d)
        ",
    ) {
        assert_eq!(world.outcome(text), expected, "{text}");
        assert_eq!(world.rewrite(text, &WriteOptions::writeq(Dialect::Swi)), text);
    }
}

#[test]
fn a_quotation_may_hold_any_text() {
    let clause = "f({|a([x|y])||it's. % \" |\n||}, {|b||/*|}).";
    let text = format!("{clause} next.");
    assert_eq!(ClauseScanner::new(Dialect::Swi).push_text(&text), Some(clause.len()));

    let mut world = World::new(Dialect::Swi);
    let World { heap, symbols, table, reader, .. } = &mut world;
    let reading = reader.read(&text, heap, symbols, table, &ReadOptions::default());
    let quotations = reading.unwrap().unwrap().quotations.iter();
    let found: Vec<_> =
        quotations.map(|it| (symbols.text(it.text), it.start.line, it.start.column)).collect();
    assert_eq!(found, [("it's. % \" |\n|", 1, 14), ("/*", 2, 10)]);
    assert_eq!(world.outcome("{|a|}"), "double_bar_expected");
    assert_eq!(world.outcome("{|a||b"), "end_of_file_in_quasi_quotation");
}
