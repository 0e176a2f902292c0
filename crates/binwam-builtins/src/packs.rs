//! What a pack of built-ins in another crate uses of the layers.

use binwam_machine::{Builtin, Portable, Runtime};
use parking_lot::Mutex;

pub use crate::base::text::{Form, text_of};
pub use crate::io::filters::{Tap, open_tapped, tap_of};
pub use crate::terms::attributes::note_residue;

/// The `BUILTINS` of each of a pack's files.
pub type Pack = &'static [&'static [&'static [Builtin]]];

#[derive(Default)]
struct Added(Mutex<Vec<Pack>>);

/// Defines a pack's built-ins in a new runtime, and in each space that it makes.
pub fn add(runtime: &Runtime, pack: Pack) {
    pack.iter().for_each(|builtins| runtime.program.register(builtins));
    runtime.state::<Added>().0.lock().push(pack);
}

/// Lets engines that are suspended in a pack's steps be saved and restored.
pub fn add_steps(runtime: &Runtime, steps: &'static [Portable]) {
    crate::binary::add_steps(runtime, steps);
}

pub(crate) fn inherit(space: &Runtime, parent: &Runtime) {
    crate::binary::added_steps(parent).into_iter().for_each(|steps| add_steps(space, steps));
    parent.state::<Added>().0.lock().iter().for_each(|pack| add(space, pack));
}
