//! Which files of `prolog-lib` a runtime has loaded.

use std::sync::OnceLock;

use binwam_machine::{Call, Error};
use binwam_prolog_lib::File;
use binwam_term::{Cell, Pinned};
use hashbrown::HashMap;
use parking_lot::Mutex;

type Loader = fn(&mut Call, File) -> Result<Cell, Error>;

/// A hook that loads a file unless that has been done, and gives its module.
pub static LOAD: OnceLock<Loader> = OnceLock::new();

/// Each loaded file's module. Changed only under the program's loading lock.
#[derive(Default)]
struct Loaded(Mutex<HashMap<&'static str, Pinned>>);

pub fn note_loaded(call: &Call, file: File, module: Cell) {
    call.runtime.state::<Loaded>().0.lock().insert(file.name, call.symbols.pin_for_good(module));
}

pub fn forget(call: &Call, file: File) {
    call.runtime.state::<Loaded>().0.lock().remove(file.name);
}

/// The module of a file, if that has been loaded.
pub fn module_of(call: &Call, file: File) -> Option<Cell> {
    let loaded = call.runtime.state::<Loaded>().0.lock();
    loaded.get(file.name).map(|module| module.cell())
}

/// The name of each file that has been loaded, with its module.
pub fn loaded_files(call: &Call) -> Vec<(&'static str, Cell)> {
    let loaded = call.runtime.state::<Loaded>().0.lock();
    loaded.iter().map(|(&name, module)| (name, module.cell())).collect()
}

/// Loads the file that [`loaded_files`] would name so.
pub fn load_file(call: &mut Call, name: &str) -> Result<Cell, Error> {
    match (LOAD.get(), binwam_prolog_lib::files().find(|file| file.name == name)) {
        (Some(load), Some(file)) => load(call, file),
        _ => Err(Error::Existence("source_sink", call.atom(name))),
    }
}

/// Whether a functor is that of a built-in written in Prolog.
pub fn is_system_export(call: &Call, functor: Cell) -> bool {
    binwam_prolog_lib::exporter(call.symbols.text(functor.name()), functor.arity())
        .is_some_and(|file| file.name.starts_with("system/"))
}
