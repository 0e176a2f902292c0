//! A layer uses only those below it.
//!
//! A file can leave its layer only by a path through the crate's root. So this finds every such path,
//! whether it starts with `crate` or climbs by `super`, and looks at the name that follows.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up.
const LAYERS: [&str; 8] =
    ["base", "terms", "database", "tabling", "binary", "io", "loader", "concurrency"];

/// The files that put the layers together.
const ROOT_FILES: [&str; 3] = ["host.rs", "lib.rs", "packs.rs"];

/// The length of the comment or literal that a text starts with.
fn skipped(text: &str) -> Option<usize> {
    let through = |from: usize, end: &str| Some(from + text[from..].find(end)? + end.len());
    let raw = text.strip_prefix("br").or(text.strip_prefix('r'));
    let fence = raw.map(|rest| &rest[..rest.len() - rest.trim_start_matches('#').len()]);
    let mut characters = text.char_indices();
    match (characters.next()?.1, raw.zip(fence)) {
        ('/', _) if text.starts_with("//") => through(0, "\n").or(Some(text.len())),
        ('/', _) if text.starts_with("/*") => through(2, "*/"),
        (_, Some((rest, fence))) if rest[fence.len()..].starts_with('"') => {
            through(text.len() - rest.len() + fence.len() + 1, &format!("\"{fence}"))
        }
        ('"', _) => loop {
            match characters.next()? {
                (_, '\\') => _ = characters.next(),
                (position, '"') => return Some(position + 1),
                _ => {}
            }
        },
        ('\'', _) if text.starts_with("'\\") => through(3, "'"),
        ('\'', _) => characters.nth(1).filter(|next| next.1 == '\'').map(|next| next.0 + 1),
        _ => None,
    }
}

/// Words, `::` and single marks.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(length) = skipped(text) {
            text = &text[length..];
            continue;
        }
        let word = text.find(|next: char| !next.is_alphanumeric() && next != '_');
        let length = match word.unwrap_or(text.len()) {
            0 if text.starts_with("::") => 2,
            0 => first.len_utf8(),
            length => length,
        };
        tokens.extend((!first.is_whitespace()).then(|| &text[..length]));
        text = &text[length..];
    }
    tokens
}

/// Follows the rest of a path from a module `depth` below the root, and notes each name that it takes
/// from the root. Taking the root itself is noted as `crate`.
fn follow<'t>(rest: &[&'t str], depth: usize, found: &mut Vec<&'t str>) {
    match rest {
        ["::", "{", group @ ..] => {
            let (mut nesting, mut start) = (0, 0);
            for (position, &token) in group.iter().enumerate() {
                if nesting == 0 && matches!(token, "," | "}") {
                    if start < position {
                        follow(&[&["::"], &group[start..position]].concat(), depth, found);
                    }
                    start = position + 1;
                }
                match token {
                    "{" => nesting += 1,
                    "}" if nesting == 0 => break,
                    "}" => nesting -= 1,
                    _ => {}
                }
            }
        }
        ["::", "super", rest @ ..] => follow(rest, depth.saturating_sub(1), found),
        ["::", "self", rest @ ..] => follow(rest, depth, found),
        _ if depth > 0 => {}
        ["::", name, ..] => found.push(name),
        _ => found.push("crate"),
    }
}

/// What a file takes from the root, other than its own layer and those below. `path` is within `src`.
fn trespasses<'t>(path: &Path, text: &'t str) -> Vec<&'t str> {
    let layer = LAYERS.iter().position(|layer| path.starts_with(layer));
    let layer = layer.unwrap_or_else(|| panic!("{} is in no layer", path.display()));
    let file_depth = path.components().count() - usize::from(path.ends_with("mod.rs"));
    // For each open brace, whether it is a module's.
    let (tokens, mut braces, mut found) = (tokens(text), Vec::new(), Vec::new());
    for (position, &token) in tokens.iter().enumerate() {
        let (before, rest) = (&tokens[..position], &tokens[position + 1..]);
        let depth = file_depth + braces.iter().filter(|&&is_module| is_module).count();
        match (before, token) {
            ([.., "mod", _], "{") => braces.push(true),
            (_, "{") => braces.push(false),
            (_, "}") => _ = braces.pop(),
            ([.., "pub", "("] | [.., "::"], _) => {}
            ([.., "#", "["], "path") => found.push("#[path]"),
            (_, "crate") => follow(rest, 0, &mut found),
            (_, "super") => follow(rest, depth - 1, &mut found),
            (_, "self") => follow(rest, depth, &mut found),
            _ => {}
        }
    }
    assert!(braces.is_empty(), "{} was misread", path.display());
    found.retain(|name| !LAYERS[..=layer].contains(name));
    found
}

fn rust_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        match entry.unwrap().path() {
            path if path.is_dir() => rust_files(&path, found),
            path if path.extension().is_some_and(|extension| extension == "rs") => found.push(path),
            _ => {}
        }
    }
}

#[test]
fn no_layer_uses_one_above_it() {
    let (source, mut files) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    rust_files(&source, &mut files);
    assert!(LAYERS.iter().all(|layer| files.contains(&source.join(layer).join("mod.rs"))));
    let mut faults = Vec::new();
    for file in &files {
        let path = file.strip_prefix(&source).unwrap();
        if !ROOT_FILES.iter().any(|root| path == Path::new(root)) {
            let text = fs::read_to_string(file).unwrap();
            let names = trespasses(path, &text).into_iter();
            faults.extend(names.map(|name| format!("{} uses {name}", path.display())));
        }
    }
    assert!(faults.is_empty(), "move it down, or offer a hook:\n{}", faults.join("\n"));
}

#[test]
fn every_way_up_is_found() {
    for (path, text, name) in [
        ("terms/a.rs", "use crate::io::Port;", "io"),
        ("terms/a.rs", "use crate::{base::{a, b}, io::{c, d}};", "io"),
        ("terms/a.rs", "fn f() { crate::loader::load() }", "loader"),
        ("terms/a.rs", "fn f() { crate::quoted() }", "quoted"),
        ("terms/a.rs", "use crate::host::Host;", "host"),
        ("terms/a.rs", "use crate::*;", "*"),
        ("terms/a.rs", "use crate as root;", "crate"),
        ("terms/a.rs", "extern crate self as root;", "crate"),
        ("terms/a.rs", "use super::super::io;", "io"),
        ("terms/a.rs", "use self::super::super::io;", "io"),
        ("terms/a.rs", "use super::{b, super::io};", "io"),
        ("terms/a.rs", "#[path = \"../io/port.rs\"] mod port;", "#[path]"),
        ("terms/a.rs", "fn f<'a>() { '\"'; '\\''; r#\"\"\"#; \"\\\"\"; crate::io::f() }", "io"),
        ("terms/mod.rs", "use super::database;", "database"),
        ("terms/mod.rs", "mod tests {} use super::install;", "install"),
        ("io/stream/a.rs", "use super::super::super::concurrency;", "concurrency"),
    ] {
        assert_eq!(trespasses(path.as_ref(), text), [name], "{text}");
    }
}

#[test]
fn ways_down_and_within_are_allowed() {
    let text = "use crate::{base::io, terms}; // crate::io
        pub(crate) fn f(self) { \"crate::io\"; } pub(super) mod tests { use super::*; }";
    assert_eq!(trespasses("terms/mod.rs".as_ref(), text), [""; 0]);
}
