//! What a pack of built-ins in another crate uses of the layers.

use binwam_machine::{Builtin, Runtime};
use parking_lot::Mutex;

pub use crate::base::text::{Form, text_of};
pub use crate::io::filters::{Tap, open_tapped, tap_of};

/// The `BUILTINS` of each of a pack's files.
pub type Pack = &'static [&'static [&'static [Builtin]]];

#[derive(Default)]
struct Added(Mutex<Vec<Pack>>);

/// Defines a pack's built-ins in a new runtime, and in each space that it makes.
pub fn add(runtime: &Runtime, pack: Pack) {
    pack.iter().for_each(|builtins| runtime.program.register(builtins));
    runtime.state::<Added>().0.lock().push(pack);
}

pub(crate) fn inherit(space: &Runtime, parent: &Runtime) {
    parent.state::<Added>().0.lock().iter().for_each(|pack| add(space, pack));
}
