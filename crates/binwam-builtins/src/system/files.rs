//! The source files that have been loaded, and what each defined.
//!
//! Files are numbered from 1, as [`Origin`](binwam_machine::Origin) has it. A file that is
//! included has a number for each file that includes it, and that one owns its clauses.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome, Predicate, Property};
use binwam_term::{Cell, atoms};
use hashbrown::HashMap;
use parking_lot::RwLock;

use super::predicates::{self, Key};
use crate::host::sandbox;
use crate::terms::text::has_stored_text;

struct File {
    path: Arc<str>,
    owner: u32,
    predicates: Vec<Key>,
}

#[derive(Default)]
struct Files {
    files: Vec<File>,
    /// By path and includer, which is 0 for none.
    numbers: HashMap<(Arc<str>, u32), u32>,
}

fn files<'m>(call: &Call<'m>) -> &'m RwLock<Files> {
    call.runtime.state()
}

/// The path of the file with this number.
pub fn path_of(call: &Call, number: u32) -> Option<Arc<str>> {
    Some(files(call).read().files.get((number as usize).checked_sub(1)?)?.path.clone())
}

/// The file that was being loaded when the one with this number was read; 0 for 0.
pub fn owner_of(call: &Call, number: u32) -> u32 {
    (number as usize).checked_sub(1).map_or(0, |position| files(call).read().files[position].owner)
}

pub(super) fn number(call: &Call, path: &str, includer: u32) -> u32 {
    let Files { files, numbers } = &mut *files(call).write();
    *numbers.entry((path.into(), includer)).or_insert_with(|| {
        let number = files.len() as u32 + 1;
        let owner = if includer == 0 { number } else { includer };
        files.push(File { path: path.into(), owner, predicates: Vec::new() });
        number
    })
}

pub(super) fn note_definition(call: &Call, owner: u32, predicate: &Predicate) {
    files(call).write().files[owner as usize - 1].predicates.push(Key::of(predicate));
}

/// Erases a file's clauses. What it alone defined is undefined again, unless it is dynamic.
pub(super) fn unload(call: &Call, owner: u32) {
    let program = &call.runtime.program;
    let defined = std::mem::take(&mut files(call).write().files[owner as usize - 1].predicates);
    for predicate in defined.into_iter().map(|key| key.predicate(call)) {
        crate::tabling::drop_tables(call, predicate);
        for clause in predicate.clauses() {
            if owner_of(call, clause.origin().file) == owner {
                program.erase(&clause);
            }
        }
        let stays = predicate.has(Property::Dynamic) || predicate.has(Property::Multifile);
        if predicate.clause_count() == 0 && !stays {
            program.abolish(predicate);
            program.set_meta_arguments(predicate, 0);
        }
    }
}

/// The text of a path that may be written `a/b/c` without quotes.
pub(super) fn segments(call: &Call, path: Cell) -> Result<String, Error> {
    /// Far more than any file system allows, so that a cyclic term is refused.
    const MAX_SEGMENTS: usize = 4096;
    let (mut pending, mut parts) = (vec![call.follow(path)], Vec::new());
    while let Some(part) = pending.pop() {
        match call.matching(part, atoms::SLASH) {
            Some([left, right]) if pending.len() + parts.len() < MAX_SEGMENTS => {
                pending.extend([right, left])
            }
            _ if has_stored_text(part) => parts.push(call.symbols.text(part)),
            _ if call.is_var(part) => return Err(Error::Instantiation),
            _ => return Err(Error::Domain("source_sink", path)),
        }
    }
    Ok(parts.join("/"))
}

/// An absolute path without `.` and `..`. Symbolic links are kept.
pub fn normalized(path: &Path) -> Option<PathBuf> {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    Some(normal)
}

/// The files that a source's name may mean, the likeliest first.
pub fn candidates(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    normalized(path).into_iter().flat_map(|path| {
        [".pl", ".prolog", ""].map(|extension| {
            let mut candidate = path.clone().into_os_string();
            candidate.push(extension);
            PathBuf::from(candidate)
        })
    })
}

/// The source file that `name` means, seen from a folder.
pub fn locate(folder: &Path, name: &str) -> Option<PathBuf> {
    let home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    candidates(&home.unwrap_or_else(|| folder.join(name)))
        .find(|candidate| candidate.exists() && !candidate.is_dir())
}

fn unify_located(call: &mut Call, path: Option<PathBuf>) -> Outcome {
    path.map_or(Ok(Flow::FAIL), |path| call.unify_atom(2, &path.to_string_lossy()))
}

binwam_machine::builtins! {
    /// '$locate_source'(+Folder, +Name, -Path): Path is the existing source file that Name means in Folder.
    "$locate_source"/3 => fn locate_source(call) {
        let (folder, name) = (PathBuf::from(call.atom_text(0)?), segments(call, call.arg(1))?);
        if sandbox::is_sandboxed(call.runtime) {
            let path = sandbox::locate(call, &folder, &name)?;
            return unify_located(call, path);
        }
        call.blocking(move || locate(&folder, &name), unify_located)
    }

    /// '$path_atom'(+Segments, -Path): Path is the atom for a path such as a/b/c.
    "$path_atom"/2 => fn path_atom(call) {
        call.unify_atom(1, &segments(call, call.arg(0))?)
    }

    /// '$modified'(+Path, -Time): when a file was last changed, in seconds; 0.0 if that is not known.
    "$modified"/2 => fn modified(call) {
        let path = Some(call.atom_text(0)?).filter(|path| sandbox::may_load(call.runtime, path));
        let path = path.map(PathBuf::from);
        let time = move || crate::io::modified(&path?).ok();
        call.blocking(time, |call, time| call.unify_arg(1, call.symbols.float(time.unwrap_or(0.0))))
    }

    /// '$unload'(+Path): erases the clauses that came from a file.
    "$unload"/1 => fn unload_path(call) {
        unload(call, number(call, call.atom_text(0)?, 0));
        Ok(Flow::SUCCEED)
    }

    /// '$file_predicates'(+Path, -Heads): the Module:Head of each predicate that a file gave clauses.
    "$file_predicates"/2 => fn file_predicates(call) {
        let owner = number(call, call.atom_text(0)?, 0);
        let defined = files(call).read().files[owner as usize - 1].predicates.clone();
        let mut heads = Vec::new();
        for key in defined {
            let predicate = key.predicate(call);
            let head = predicates::most_general(call, predicate.functor());
            heads.push(call.structure(atoms::COLON, &[predicate.module(), head]));
        }
        call.unify_list(1, &heads)
    }
}
