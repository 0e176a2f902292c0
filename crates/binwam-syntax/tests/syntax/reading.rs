//! What texts read as, and what is reported about those that cannot be read.

use binwam_syntax::Specifier::*;
use binwam_syntax::{
    CharConversion, Dialect, ErrorKind, Position, Quotes, ReadOptions, WriteOptions, parse_number,
};

use crate::{World, cases};

fn check(world: &mut World, table: &str) {
    for (text, expected) in cases(table) {
        assert_eq!(world.outcome(text), expected, "{text} in {:?}", world.dialect);
    }
}

#[test]
fn both_dialects_agree_on_the_core() {
    let table = r#"
        a :- b, c ; d -> e ⇒ :-(a,;(','(b,c),->(d,e)))
        1 - 2 - 3 ^ 4 ^ 5 ⇒ -(-(1,2),^(3,^(4,5)))
        a -1 ⇒ -(a,1)
        -1 ^ 2 ⇒ ^(-1,2)
        - a ^ 2 ⇒ -(^(a,2))
        -(1) ^ 2 ⇒ ^(-(1),2)
        - (1, 2) ⇒ -(','(1,2))
        a =(b) ⇒ =(a,b)
        [-, + | *] ⇒ [-,+|*]
        [ ](a) ⇒ [](a)
        '[]' ⇒ []
        '.'(a, []) ⇒ [a]
        {a, b | c} ⇒ {}('|'(','(a,b),c))
        f(X, _, Y, X, _) ⇒ f(A,_,_,A,_)
        [0'a, 0''', 0'\n, 0'\x41\, 0' , 0b11, 0o17, 0xfF] ⇒ [97,39,10,65,32,3,15,255]
        [-9223372036854775808, 9223372036854775808] ⇒ [-9223372036854775808,9223372036854775808]
        [1.5e3, 1.0E-2, -0.0] ⇒ [1500.0,0.01,-0.0]
        'a''b\101\\x42\\\' ⇒ 'a\'bAB\\'
        /* a */ b % c ⇒ b
        f(été, Été, +→) ⇒ f(été,_,'+→')
        a = b = c ⇒ operator_clash
        a = \+ b ⇒ operator_clash
        f (a) ⇒ operator_expected
        X(a) ⇒ operator_expected
        f(a] ⇒ operator_expected
        a) ⇒ cannot_start_term
        [a,] ⇒ cannot_start_term
        f(,) ⇒ quoted_punctuation
        [a|b,c] ⇒ list_rest
        a = ⇒ operator_balance
        a. b ⇒ end_of_clause_expected
        'a ⇒ end_of_file_in_quoted
        a /* b ⇒ end_of_file_in_block_comment
        '\q' ⇒ undefined_char_escape
        '\xD800\' ⇒ illegal_character_code
        1.0e999 ⇒ float_overflow
    "#;
    check(&mut World::new(Dialect::Swi), table);
    check(&mut World::new(Dialect::Iso), table);
}

#[test]
fn the_default_dialect_has_extensions_and_leniency() {
    let table = r#"
        - 1 ⇒ -(1)
        - = - ⇒ =(-,-)
        dynamic = a ⇒ =(dynamic,a)
        :- dynamic mod/2 ⇒ :-(dynamic(/(mod,2)))
        '-' - a ⇒ -(-,a)
        f(a :- b, c | d) ⇒ f(:-(a,b),'|'(c,d))
        f( ) ⇒ f()
        ["a", `a`] ⇒ ["a",[97]]
        [1_000_ 000, 1 000, 16'ff, 0'', 1e3] ⇒ [1000000,1000,255,39,1000.0]
        [2r4, -4r2, -1.0Inf, 1.5NaN] ⇒ [1r2,-2,-1.0Inf,1.5NaN]
        1r0 ⇒ illegal_number
        0xg ⇒ illegal_number
        '\u00e' ⇒ undefined_char_escape
        '\e\s\u00e9\U00000041\c   b\x41' ⇒ '\x1B\ éAbA'
        /* a /* b */ c */ d ⇒ d
    "#;
    check(&mut World::new(Dialect::Swi), table);
}

#[test]
fn iso_mode_is_strict() {
    let table = r#"
        - 1 ⇒ -1
        '-'1 ⇒ -1
        - (1) ⇒ -(1)
        '-' a ⇒ -(a)
        "a" ⇒ [97]
        (-) = (-) ⇒ =(-,-)
        /* a /* b */ c ⇒ c
        - = - ⇒ operator_clash
        - - ⇒ operator_clash
        f(a :- b) ⇒ operator_clash
        f() ⇒ cannot_start_term
        1e3 ⇒ operator_expected
        1_000 ⇒ operator_expected
        0'' ⇒ operator_expected
        '\e' ⇒ undefined_char_escape
        '\x41' ⇒ undefined_char_escape
    "#;
    let mut world = World::new(Dialect::Iso);
    check(&mut world, table);
    assert_eq!(world.outcome("'a\nb'"), "illegal_character");
    assert_eq!(world.outcome("'a\\\n b'"), "'a b'");
    assert_eq!(world.outcome("0'\\\n+'1"), "+(0,1)");
}

#[test]
fn equal_priorities_group_by_dialect() {
    for (dialect, expected) in [(Dialect::Iso, "fy(yf(1))"), (Dialect::Swi, "yf(fy(1))")] {
        let mut world = World::new(dialect);
        world.op(9, Fy, "fy");
        world.op(9, Yf, "yf");
        assert_eq!(world.outcome("fy 1 yf"), expected);
        for text in ["fy(yf(1))", "yf(fy(1))"] {
            let written = world.rewrite(text, &WriteOptions::writeq(dialect));
            assert_eq!(written == "fy 1 yf", text == expected, "{written}");
        }
    }
}

#[test]
fn flags_change_the_reading() {
    let mut world = World::new(Dialect::Swi);
    let mut conversion = CharConversion::default();
    conversion.set('×', '*');
    conversion.set('。', '.');
    let plain = ReadOptions::default();
    for (text, options, expected) in [
        (r#""ab""#, ReadOptions { double_quotes: Quotes::Chars, ..plain }, "[a,b]"),
        (r#""ab""#, ReadOptions { double_quotes: Quotes::Atom, ..plain }, "ab"),
        ("`ab`", ReadOptions { back_quotes: Quotes::String, ..plain }, r#""ab""#),
        (r"'a\'", ReadOptions { character_escapes: false, ..plain }, r"'a\\'"),
        ("Foo(Bar, _x)", ReadOptions { var_prefix: true, ..plain }, "'Foo'('Bar',_)"),
        ("a×'×'。 ", ReadOptions { char_conversion: Some(&conversion), ..plain }, "*(a,×)"),
    ] {
        let term = world.read_with(text, &options).unwrap();
        assert_eq!(world.structure(term), expected);
    }
}

#[test]
fn odd_characters_are_layout_or_named() {
    let mut world = World::new(Dialect::Swi);
    assert_eq!(world.outcome("\u{feff}a\u{a0}=\u{a0}b.\u{a0}"), "=(a,b)");
    let error = world.read("é(“a”)").unwrap_err();
    assert_eq!(error.to_string(), "1:2: typographic quote “ (U+201C): use \"");
}

#[test]
fn reading_goes_on_after_an_error_and_keeps_its_place() {
    let World { mut heap, symbols, table, mut reader, .. } = World::new(Dialect::Swi);
    let text = "% first\n  p(X, Y, X, _, _Z).\nq(é b, '. ').\nr. % last";
    let mut origin = Position::START;
    let mut log = Vec::new();
    loop {
        let options = ReadOptions { origin, ..ReadOptions::default() };
        match reader.read(&text[origin.offset..], &mut heap, &symbols, &table, &options) {
            Ok(None) => break,
            Ok(Some(reading)) => {
                let names =
                    reading.variables.iter().map(|v| format!(" {}{}", v.name, v.occurrences));
                let Position { line, column, .. } = reading.start;
                log.push(format!("{line}:{column}{}", names.collect::<String>()));
                assert_eq!(origin.offset + reading.consumed, reading.end.offset);
                origin = reading.end;
            }
            Err(error) => {
                log.push(error.to_string());
                origin = error.resume;
            }
        }
    }
    assert_eq!(log, ["2:2 X2 Y1 _Z1", "3:4: operator expected", "4:0"]);
    let unfinished = reader.read("a", &mut heap, &symbols, &table, &Default::default());
    assert_eq!(unfinished.unwrap_err().kind, ErrorKind::EndOfFile);
}

#[test]
fn numbers_parse_alone() {
    let parse = |text, dialect| parse_number(text, dialect).ok().map(|number| number.to_string());
    for (text, swi, iso) in [
        (" /**/ -0x1f", Some("-31"), Some("-31")),
        ("0'a", Some("97"), Some("97")),
        ("+1", Some("1"), None),
        ("- 1", None, Some("-1")),
        ("1e2", Some("100.0"), None),
        ("1 ", None, None),
        ("1.", None, None),
        ("-", None, None),
        ("", None, None),
    ] {
        assert_eq!(parse(text, Dialect::Swi).as_deref(), swi, "{text}");
        assert_eq!(parse(text, Dialect::Iso).as_deref(), iso, "{text}");
    }
}

#[test]
fn huge_terms_need_no_rust_stack() {
    const SIZE: usize = 200_000;
    let mut world = World::new(Dialect::Swi);
    let nested = |open: &str, close: &str| format!("{}a{}", open.repeat(SIZE), close.repeat(SIZE));
    for text in [
        nested("f(", ",b)"),
        nested("[", "]"),
        nested("{", "}"),
        nested("a^", ""),
        nested("", "+a"),
        format!("[{}]", nested("1,", "")),
    ] {
        assert!(world.rewrite(&text, &WriteOptions::default()) == text, "{}", &text[..9]);
    }
    let variables: String = (0..SIZE).map(|number| format!("V{},", number % (SIZE / 2))).collect();
    let World { heap, symbols, table, reader, .. } = &mut world;
    let text = format!("[{variables}a].");
    let reading = reader.read(&text, heap, symbols, table, &Default::default());
    let variables = reading.unwrap().unwrap().variables;
    assert_eq!(variables.len(), SIZE / 2);
    assert!(variables.iter().all(|variable| variable.occurrences == 2));
}
