//! Finding source files, and unloading them.

use std::path::{Path, PathBuf};

use binwam_machine::{Call, Error, Flow, Outcome, Property};
use binwam_term::{Cell, atoms};

use crate::base::host::{Host, sandbox};
use crate::base::paths::locate;
use crate::base::text::has_stored_text;
use crate::database::sources::{self, number, owner_of};
use crate::terms::most_general;

/// Erases a file's clauses. What it alone defined is undefined again, unless it is dynamic.
pub(super) fn unload(call: &Call, owner: u32) {
    let program = &call.runtime.program;
    let defined = sources::take_definitions(call, owner);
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

fn unify_located(call: &mut Call, path: Option<PathBuf>) -> Outcome {
    path.map_or(Ok(Flow::FAIL), |path| call.unify_atom(2, &path.to_string_lossy()))
}

/// Whether a file is one of SWI-Prolog's libraries.
pub(super) fn is_swi_library(call: &Call, path: &str) -> bool {
    Host::of(call.runtime).swi_library().is_some_and(|library| library.holds(Path::new(path)))
}

binwam_machine::builtins! {
    /// '$swi_library_folders'(-Folders): where SWI-Prolog's libraries are looked for, if anywhere.
    "$swi_library_folders"/1 => fn swi_library_folders(call) {
        let library = Host::of(call.runtime).swi_library();
        let folders = library.into_iter().flat_map(|library| library.folders());
        let folders: Vec<Cell> = folders.map(|path| call.atom(&path.to_string_lossy())).collect();
        call.unify_list(0, &folders)
    }

    /// '$is_swi_library'(+Path): the file is one of SWI-Prolog's libraries.
    "$is_swi_library"/1 => fn in_swi_library(call) {
        Ok(is_swi_library(call, call.atom_text(0)?).into())
    }

    /// '$swi_library_text'(+Path, -Text): Text is that of one of SWI-Prolog's libraries.
    "$swi_library_text"/2 => fn swi_library_text(call) {
        let path = call.atom_text(0)?.to_owned();
        if !is_swi_library(call, &path) {
            return Ok(Flow::FAIL);
        }
        call.blocking(move || std::fs::read(path), |call, bytes| match bytes {
            Ok(bytes) => call.unify_arg(1, call.symbols.string(&String::from_utf8_lossy(&bytes))),
            Err(_) => Ok(Flow::FAIL),
        })
    }

    /// '$locate_source'(+Folder, +Name, -Path): Path is the existing source file that Name means in Folder.
    "$locate_source"/3 => fn locate_source(call) {
        let (folder, name) = (PathBuf::from(call.atom_text(0)?), segments(call, call.arg(1))?);
        if sandbox::is_sandboxed(call.runtime) {
            let path = sandbox::locate(call, &folder, &name)?;
            return unify_located(call, path);
        }
        let name = crate::io::expanded_name(call, name)?;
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

    /// '$unload'(+Path): erases the clauses that came from a file, and frees the name of its module.
    "$unload"/1 => fn unload_path(call) {
        let path = call.atom_text(0)?;
        unload(call, number(call, path, 0));
        super::modules::release(call, path);
        Ok(Flow::SUCCEED)
    }

    /// '$file_predicates'(+Path, -Heads): the Module:Head of each predicate that a file gave clauses.
    "$file_predicates"/2 => fn file_predicates(call) {
        let owner = number(call, call.atom_text(0)?, 0);
        let mut heads = Vec::new();
        for key in sources::definitions(call, owner) {
            let predicate = key.predicate(call);
            let head = most_general(call, predicate.functor());
            heads.push(call.structure(atoms::COLON, &[predicate.module(), head]));
        }
        call.unify_list(1, &heads)
    }
}
