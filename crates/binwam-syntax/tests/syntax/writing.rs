//! The text that terms are written as.

use binwam_syntax::{Dialect, ReadOptions, WriteOptions, write_term};

use crate::{World, cases};

fn check_writeq(dialect: Dialect, table: &str) {
    let mut world = World::new(dialect);
    for (text, expected) in cases(table) {
        assert_eq!(world.rewrite(text, &WriteOptions::writeq(dialect)), expected, "{dialect:?}");
    }
}

#[test]
fn both_dialects_space_and_bracket_alike() {
    let table = r"
        a :- b, c ; d -> e ⇒ a:-b,c;d->e
        1 - (2 - 3) - -4 ⇒ 1-(2-3)- -4
        -(-(a)) ⇒ - -a
        -(-1) ⇒ - -1
        -(-) ⇒ - (-)
        \+ (a, b) ⇒ \+ (a,b)
        a = (\+ b) ⇒ a=(\+b)
        (*) = (*) ⇒ (*)=(*)
        f(:-, (a, b), [- | -], {-}) ⇒ f(:-,(a,b),[-|-],{-})
        a mod (b + c) ⇒ a mod (b+c)
        ['', 'A', '.', '/*', ',', '|', ;, [], {}, é] ⇒ ['','A','.','/*',',','|',;,[],{},é]
        '\a\t\n\\' ⇒ '\a\t\n\\'
        ['$VAR'(1), '$VAR'(27), '$VAR'(x)] ⇒ [B,B1,'$VAR'(x)]
    ";
    check_writeq(Dialect::Swi, table);
    check_writeq(Dialect::Iso, table);
}

#[test]
fn the_dialects_differ_in_the_corners() {
    let swi = r"
        -(1) ⇒ - 1
        -(1 ^ 2) ⇒ - 1^2
        - {a} ⇒ - {a}
        @ - a ⇒ @ - a
        f(x) is [a] ⇒ f(x)is[a]
        'a''\x7f\\xa0\' ⇒ 'a\'\x7F\\xA0\'
        '$VAR'('Foo') ⇒ Foo
    ";
    let iso = r"
        -(1) ⇒ - (1)
        -(-(1 ^ 2)) ⇒ - - (1^2)
        - {a} ⇒ -{a}
        @ - a ⇒ @ -a
        f(x) is [a] ⇒ f(x) is [a]
        'a''\x7f\' ⇒ 'a''\x7f\'
        '$VAR'('Foo') ⇒ '$VAR'('Foo')
    ";
    check_writeq(Dialect::Swi, swi);
    check_writeq(Dialect::Iso, iso);
}

#[test]
fn options_change_the_text() {
    let mut world = World::new(Dialect::Swi);
    let plain = WriteOptions::default();
    let quoted = WriteOptions { quoted: true, ..plain };
    for (text, options, expected) in [
        ("f('a b', \"c\", '$VAR'(1))", plain, "f(a b,c,$VAR(1))"),
        ("[1+2, {a}]", WriteOptions { ignore_ops: true, ..plain }, "[+(1,2),{a}]"),
        ("[1+2, {a}]", WriteOptions::canonical(Dialect::Iso), "'.'(+(1,2),'.'({}(a),[]))"),
        ("[a]", WriteOptions { dotlists: true, ..quoted }, ".(a,[])"),
        ("[a]", WriteOptions { no_lists: true, ..quoted }, "'[|]'(a,[])"),
        ("f([a,b], (c,d))", WriteOptions { space_after_comma: true, ..plain }, "f([a, b], (c, d))"),
        ("a+b", WriteOptions { priority: 499, ..plain }, "(a+b)"),
        ("+", WriteOptions { as_operand: true, ..plain }, "(+)"),
        ("+", WriteOptions { fullstop: true, nl: true, ..plain }, "+ .\n"),
        ("[1,2,3,4]", WriteOptions { max_depth: 3, ..plain }, "[1,2|...]"),
        ("f(g(h(i)))", WriteOptions { max_depth: 2, ..plain }, "f(g(...))"),
        ("1+2+3", WriteOptions { max_depth: 2, ..plain }, "... + ... + 3"),
        (r"'\x1\'", quoted, r"'\u0001'"),
        (r"'\n'''", WriteOptions { character_escapes: false, ..quoted }, "'\n'''"),
    ] {
        assert_eq!(world.rewrite(text, &options), expected);
    }
}

#[test]
fn portray_replaces_subterms_and_partial_continues_text() {
    let mut world = World::new(Dialect::Swi);
    let (secret, term) = (world.read("secret").unwrap(), world.read("f(secret, b)").unwrap());
    let hide = |cell| (cell == secret).then(|| "***".to_string());
    let options = WriteOptions { portray: Some(&hide), partial: true, ..Default::default() };
    let mut text = String::from("a");
    write_term(&mut text, term, &world.heap, &world.symbols, &world.table, &options);
    assert_eq!(text, "a f(***,b)");
}

#[test]
fn variables_take_their_names_and_cycles_are_cut() {
    let mut world = World::new(Dialect::Swi);
    let World { heap, symbols, table, reader, .. } = &mut world;
    let options = ReadOptions::default();
    let reading = reader.read_whole("f(X, Y)", heap, symbols, table, &options).unwrap();
    let (term, x, y) = (reading.term, reading.variables[0].cell, reading.variables[1].cell);
    let names = [("First", x), ("Other", x), ("Second", y)];
    let named = WriteOptions { variable_names: &names, ..Default::default() };
    assert_eq!(world.write(term, &named), "f(First,Second)");

    let element = world.read("a").unwrap();
    let list = world.heap.list(&[element], y);
    assert!(world.heap.unify(x, term));
    assert!(world.heap.unify(y, list));
    let writeq = WriteOptions::writeq(Dialect::Swi);
    assert_eq!(world.write(term, &writeq), "@(S_1,[S_1=f(S_1,S_2),S_2=[a|S_2]])");
    let limited = WriteOptions { max_depth: 3, ..writeq };
    assert_eq!(world.write(list, &limited), "[a,a|...]");
    assert_eq!(
        world.write(list, &WriteOptions { cycles: true, ..limited }),
        "@(S_1,[S_1=[a|S_1]])"
    );
}

#[test]
fn a_shared_subterm_is_no_cycle() {
    let mut world = World::new(Dialect::Swi);
    let shared = world.read("g(X, h(X))").unwrap();
    let nil = world.read("[]").unwrap();
    let list = world.heap.list(&[shared; 20], nil);
    assert_eq!(world.structure(list), format!("[{}]", ["g(A,h(A))"; 20].join(",")));
}
