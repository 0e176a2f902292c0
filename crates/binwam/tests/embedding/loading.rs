//! Consulting, in and out of a sandbox.

use std::path::PathBuf;

use binwam::{ErrorKind, Runtime};

use crate::{Capture, first, formal, is_alone, raised};

const NO_FILES: &str = "permission_error(access,sandboxed,files)";

fn file(name: &str, text: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path
}

#[test]
fn errors_and_warnings_are_values_and_not_printed() {
    let errors = Capture::default();
    let runtime = Runtime::builder().error_output(errors.clone()).build();
    let text = "a(X).\nb c.\n:- foo.\n  atom_length(a, b).\n:- initialization(throw(x)).\nlast.";
    let error = runtime.consult_text("my rules", text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Load);
    assert!(error.to_string().starts_with("my rules:2:3: Syntax error"), "{error}");
    let found = error.diagnostics().iter();
    let found: Vec<_> =
        found.map(|it| format!("{} {}", it.position().unwrap(), it.is_error())).collect();
    let expected = ["1:1 false", "2:3 true", "3:1 true", "4:3 true", "5 true"];
    assert_eq!(found, expected.map(|rest| format!("my rules:{rest}")));
    assert_eq!((first(&runtime, "last"), errors.take()), ("true".into(), "".into()));
}

#[test]
fn a_missing_file_is_an_error() {
    for is_sandboxed in [false, true] {
        let error = Runtime::builder().sandbox(is_sandboxed).build().consult_file("absent");
        assert_eq!(formal(&error.unwrap_err()), "existence_error(source_sink,absent)");
    }
}

#[test]
fn a_sandbox_loads_what_the_host_names_and_nothing_else() {
    let library = file("embedded_module.pl", ":- module(embedded_module, [m/1]). m(1).");
    let rules = file("embedded_rules.pl", ":- use_module(embedded_module). r(X) :- m(X).");
    let runtime = Runtime::builder().sandbox(true).build();
    assert_eq!(formal(&runtime.consult_file(&rules).unwrap_err()), NO_FILES);
    let query = runtime.query("open(File, read, _)").bind("File", rules.to_str().unwrap());
    assert_eq!(formal(&query.once().unwrap_err()), NO_FILES);
    let included = format!(":- include({:?}).", library.to_str().unwrap());
    assert_eq!(formal(&runtime.consult_text("untrusted", &included).unwrap_err()), NO_FILES);

    runtime.consult_file(library.with_extension("")).unwrap();
    runtime.consult_file(&rules).unwrap();
    assert_eq!(first(&runtime, "r(_X), last([a, _X], Y)"), "Y = 1");
    let query = "hub(_H), new_logic_thread(_H, _, shell(true), 1, no), get(_H, _)";
    assert_eq!(raised(&runtime, query), "permission_error(access,sandboxed,processes)");
}

#[test]
fn a_sandbox_has_no_standard_input() {
    if !is_alone("loading::a_sandbox_has_no_standard_input") {
        return;
    }
    let sandbox = Runtime::builder().sandbox(true).build();
    for query in [
        "read(X)",
        "stream_property(_S, input), read(_S, X)",
        "thread_create((read(_T), thread_exit(_T)), _Id), thread_join(_Id, exited(X))",
        "hub(_H), new_logic_thread(_H, _T, read(_T), 1, no), get(_H, the(X))",
        "get_single_char(-1), consult(user), \\+ current_predicate(secret/0), X = end_of_file",
    ] {
        assert_eq!(first(&sandbox, query), "X = end_of_file", "{query}");
    }
    assert_eq!(first(&Runtime::new(), "read(X)"), "X = secret");
}
