//! The likely causes of syntax errors.

use binwam_syntax::{Diagnosis, Dialect, ReadOptions};

use crate::World;

fn diagnose(text: &str) -> Diagnosis {
    let error = World::new(Dialect::Swi).read(text).unwrap_err();
    error.diagnose("", text, &ReadOptions::default())
}

#[test]
fn common_slips_are_named() {
    for (text, cause) in [
        ("a(1) % one\n\n/* two */\na(2).", "a full stop is missing at the end of line 1"),
        ("a :-\n    b\n    c.", "a comma is missing at the end of line 2"),
        ("a :- write (x).", "there must be no space between `write` and its `(`"),
        ("a :- Goal(x).", "`Goal` is a variable, as it starts with a capital or `_`; use call/N"),
        ("a :- 1 <= 2.", "`<=` is written `=<`"),
        ("a :- 1 != 2.", "`!=` is written `\\=`, `\\==` or `=\\=`"),
        ("a :- X #= 2.", "`#=` is not an infix operator; op/3 declares one"),
        ("a :- f(g(x).", "a `)` is missing"),
        ("a([1, 2,]).", "there is a comma too many"),
        ("a :- b, .", "there is a comma too many"),
        ("a :- b,\nc :- d.", "the clause before this one ends in a comma, not in a full stop"),
        ("a :- write('b).\nc :- write('d').", "a quote on line 1 is not closed"),
        ("a(one two).", "a comma or an operator is missing"),
    ] {
        assert_eq!(diagnose(text).cause.as_deref(), Some(cause), "{text}");
    }
}

#[test]
fn a_long_line_is_clipped_around_the_error() {
    let Diagnosis { before, after, .. } =
        diagnose(&format!("[{0}a b{1}].", "é,".repeat(99), ",c".repeat(99)));
    assert_eq!(before, format!("...{}a ", "é,".repeat(29)));
    assert_eq!(after, format!("b{},...", ",c".repeat(29)));
}
