//! The source files that have been loaded, and what each defined.
//!
//! Files are numbered from 1, as [`Origin`](binwam_machine::Origin) has it. A file that is
//! included has a number for each file that includes it, and that one owns its clauses.

use std::sync::Arc;

use binwam_machine::{Call, Predicate};
use hashbrown::HashMap;
use parking_lot::RwLock;

use super::predicates::Key;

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

pub fn number(call: &Call, path: &str, includer: u32) -> u32 {
    let Files { files, numbers } = &mut *files(call).write();
    *numbers.entry((path.into(), includer)).or_insert_with(|| {
        let number = files.len() as u32 + 1;
        let owner = if includer == 0 { number } else { includer };
        files.push(File { path: path.into(), owner, predicates: Vec::new() });
        number
    })
}

pub fn note_definition(call: &Call, owner: u32, predicate: &Predicate) {
    files(call).write().files[owner as usize - 1].predicates.push(Key::of(predicate));
}

/// The predicates that a file has given clauses.
pub fn definitions(call: &Call, owner: u32) -> Vec<Key> {
    files(call).read().files[owner as usize - 1].predicates.clone()
}

/// As [`definitions`], and forgets them.
pub fn take_definitions(call: &Call, owner: u32) -> Vec<Key> {
    std::mem::take(&mut files(call).write().files[owner as usize - 1].predicates)
}
