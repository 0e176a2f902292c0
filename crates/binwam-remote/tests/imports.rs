//! The crate's files do not import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Imports = BTreeMap<String, BTreeSet<String>>;

/// The first name of each path that starts at the crate's root, in a `use` or anywhere else.
fn names_from_root(source: &str) -> BTreeSet<String> {
    let code = source.split("#[cfg(test)]\nmod tests").next().unwrap();
    let code: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join(" ").replace("super::", "crate::");
    let name = |path: &str| -> String {
        let is_letter = |letter: &char| letter.is_alphanumeric() || "_*".contains(*letter);
        path.trim_start().chars().take_while(is_letter).collect()
    };
    let mut names = BTreeSet::new();
    for path in code.split("crate::").skip(1) {
        names.insert(name(path));
        let mut depth = 0;
        for (at, letter) in path.char_indices() {
            depth += i32::from(letter == '{') - i32::from(letter == '}');
            match (depth, letter) {
                (..=0, _) => break,
                (1, '{' | ',') => _ = names.insert(name(&path[at + 1..])),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

/// A name that is no file's is defined in `lib.rs`, which has all the others.
fn imports(sources: &BTreeMap<String, String>) -> Imports {
    let file = |name: String| if sources.contains_key(&name) { name } else { "lib".into() };
    let of = |name: &String, source| -> BTreeSet<String> {
        let used =
            if name == "lib" { sources.keys().cloned().collect() } else { names_from_root(source) };
        used.into_iter().map(file).filter(|other| other != name).collect()
    };
    sources.iter().map(|(name, source)| (name.clone(), of(name, source))).collect()
}

/// The files that are on a circle, or between two.
fn tangled(mut imports: Imports) -> Vec<String> {
    loop {
        let left = imports.clone();
        imports.retain(|name, used| {
            used.iter().any(|other| left.contains_key(other))
                && left.values().any(|used| used.contains(name))
        });
        if imports.len() == left.len() {
            return imports.into_keys().collect();
        }
    }
}

#[test]
fn there_is_no_circle() {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap();
    let sources = folder.map(|entry| entry.unwrap().path()).map(|path| {
        let source = fs::read_to_string(&path).expect("src has only files");
        (path.file_stem().unwrap().to_string_lossy().into(), source)
    });
    let imports = imports(&sources.collect());
    assert!(imports["hub"].contains("link"), "{imports:?}");
    assert_eq!(tangled(imports), [""; 0]);
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    for (source, circle) in [
        ("use crate::c::{a, C}; // as in\n// crate::a", &[][..]),
        ("use crate::a::A;", &["a", "b"]),
        ("use crate::{\n    c::{C, D},\n    a,\n};", &["a", "b"]),
        ("fn f() { super::a::g() }", &["a", "b"]),
        ("fn f() { crate::g() }", &["a", "b", "lib"]),
    ] {
        let files = [("lib", ""), ("a", "use crate::b;"), ("b", source), ("c", "")];
        let sources = files.map(|(name, source)| (name.into(), source.into())).into();
        assert_eq!(tangled(imports(&sources)), circle, "{source}");
    }
}
