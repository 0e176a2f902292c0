//! Finds the Prolog files and the exports in their `module/2` headers. The build script and debug
//! builds share it. It knows only as much syntax as an export list needs.

use std::path::Path;
use std::{fs, io};

/// No two of their files may autoload one predicate.
pub const FOLDERS: [&str; 2] = ["system", "library"];

/// A file with this line is loaded only by `use_module/1,2`.
const NOT_AUTOLOADED: &str = "\n:- set_module(autoload(false)).";

/// Each file's name, such as `library/dcg/basics`, and text. Shallower files come first.
pub fn files(root: &Path) -> io::Result<Vec<(String, String)>> {
    let mut folders = FOLDERS.map(String::from).to_vec();
    let mut files = Vec::new();
    while !folders.is_empty() {
        let folder = folders.remove(0);
        let mut entries = fs::read_dir(root.join(&folder))?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
            if entry.file_type()?.is_dir() {
                folders.push(name);
            } else if let Some(name) = name.strip_suffix(".pl") {
                files.push((name.to_owned(), fs::read_to_string(entry.path())?));
            }
        }
    }
    Ok(files)
}

/// The name, arity and file number of each predicate that autoloads, in order.
pub fn index(files: &[(String, String)]) -> Vec<(String, usize, usize)> {
    let mut index = Vec::new();
    for (number, (_, text)) in files.iter().enumerate() {
        if !text.contains(NOT_AUTOLOADED) {
            let items = export_items(text);
            let exports = items.iter().filter_map(|item| indicator(item));
            index.extend(exports.map(|(name, arity)| (name, arity, number)));
        }
    }
    index.sort();
    index
}

/// The elements of the export list, without layout and comments.
fn export_items(text: &str) -> Vec<String> {
    let start = text.match_indices(":- module(").map(|(start, _)| start);
    let mut start = start.filter(|&start| start == 0 || text[..start].ends_with('\n'));
    let Some((_, list)) = start.next().and_then(|start| text[start..].split_once('[')) else {
        return Vec::new();
    };
    let (mut items, mut item) = (Vec::new(), String::new());
    let (mut depth, mut quoted, mut characters) = (0, false, list.chars());
    while let Some(character) = characters.next() {
        match character {
            '\'' => quoted = !quoted,
            '\\' if quoted => item.extend(characters.next()),
            _ if quoted => item.push(character),
            '%' => _ = characters.find(|&character| character == '\n'),
            ',' if depth == 0 => items.push(std::mem::take(&mut item)),
            ']' if depth == 0 => break,
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ if character.is_whitespace() => {}
            _ => item.push(character),
        }
    }
    items.push(item);
    items
}

fn indicator(item: &str) -> Option<(String, usize)> {
    let (name, arity) = item.rsplit_once('/')?;
    let arity: usize = arity.parse().ok()?;
    Some(match name.strip_suffix('/') {
        Some(name) if name.ends_with(|last: char| last.is_alphanumeric() || last == '_') => {
            (name.to_owned(), arity + 2)
        }
        _ => (name.to_owned(), arity),
    })
}

#[cfg(test)]
#[test]
fn the_index_has_predicates_and_nonterminals_but_no_operators() {
    let text = "% a :- module(x, [y/1]).\n:- module(m, [a/1, % b/2,\n (/)/2, '$c,d'/0, e//1, op(200, xfy, /)]).";
    let found = index(&[("m".into(), text.into())]);
    let found: Vec<_> = found.iter().map(|(name, arity, _)| format!("{name} {arity}")).collect();
    assert_eq!(found, ["$c,d 0", "/ 2", "a 1", "e 3"]);
}

#[cfg(test)]
#[test]
fn no_two_files_autoload_one_predicate() {
    let files = files(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap();
    for pair in index(&files).windows(2) {
        assert_ne!((&pair[0].0, pair[0].1), (&pair[1].0, pair[1].1));
    }
}
