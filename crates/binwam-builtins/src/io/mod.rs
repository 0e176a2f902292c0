//! Streams, reading and writing, files and the operating system.
//!
//! Invariant: no built-in here waits for a device, or for a stream that another thread is using,
//! without parking first, and a signal or a budget ends each such wait. The exception is
//! `stream_property/2`, which reads ahead in a stream that can be repositioned, to learn whether it
//! is at its end.

mod binary;
mod characters;
pub mod console;
mod file_attributes;
mod files;
pub mod filters;
mod format;
pub mod hosted;
mod interruptible;
mod lines;
mod locales;
mod memory_files;
mod open;
mod pairs;
mod paths;
mod port;
mod positions;
mod process;
mod properties;
mod read;
mod seeking;
mod settings;
mod sink;
mod source_stream;
mod spelling;
mod stream;
mod table;
mod terminal;
pub mod termination;
mod time;
mod whole_files;
mod write;
mod zones;

use std::time::Duration;

use binwam_machine::Runtime;

use crate::base::host::Host;

pub use files::{expanded_name, modified};
pub use source_stream::{SourceStream, source_comments};
use stream::Waiter;
pub use stream::{BROKEN_PIPE_STATUS, Encoding, decode_source};
use table::Table;
pub use table::ThreadStreams;
pub use whole_files::read_file;

pub fn install(runtime: &Runtime) {
    for builtins in [
        binary::BUILTINS,
        characters::BUILTINS,
        console::BUILTINS,
        file_attributes::BUILTINS,
        files::BUILTINS,
        format::BUILTINS,
        format::own_directives::BUILTINS,
        lines::BUILTINS,
        locales::BUILTINS,
        memory_files::BUILTINS,
        open::BUILTINS,
        pairs::BUILTINS,
        paths::BUILTINS,
        process::BUILTINS,
        properties::BUILTINS,
        read::BUILTINS,
        seeking::BUILTINS,
        sink::BUILTINS,
        spelling::BUILTINS,
        terminal::BUILTINS,
        termination::BUILTINS,
        time::BUILTINS,
        write::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}

/// Writes text to the process's standard error, after flushing its standard output. It does not
/// park: it is for a thread that is parked already, and for rare messages from one that cannot.
pub fn print_error(runtime: &Runtime, text: &str) {
    let stream = &Table::of(runtime).standard[2];
    let mut channel = stream.channel.lock();
    // There is nowhere left to report a failure.
    let _ = channel.output().and_then(|output| {
        output.put_text(text)?;
        output.flush(&mut Waiter::default())
    });
}

/// Has the first space see to the output of a new one at halt.
pub fn inherit(space: &Runtime, parent: &Runtime) {
    let table = Table::of(space);
    table.aftermath.descend_from(&Table::of(parent).aftermath);
    table.standard[1..].iter().for_each(|stream| table.aftermath.adopt(stream));
}

/// What must happen before the process exits: flushing every output stream, and deleting the files
/// that `tmp_file/2` named. It blocks. `false` means that output has been lost, now or earlier,
/// without the program having been told; that is reported on standard error.
pub fn shut_down(runtime: &Runtime) -> bool {
    /// The program's user can end the process, but nothing can interrupt a host that drops a runtime.
    const HOST_PATIENCE: Duration = Duration::from_secs(10);
    /// Whoever has sent a signal is waiting.
    const HASTE: Duration = Duration::from_millis(500);
    let patience = match Host::of(runtime).is_embedded() {
        true => HOST_PATIENCE,
        false if termination::is_requested() => HASTE,
        false => Duration::MAX,
    };
    // A program may halt inside `with_tty_raw/1`.
    let _ = terminal::set_raw(false);
    let table = Table::of(runtime);
    let streams = table.all().into_iter().chain(table.aftermath.strays());
    let mut outputs: Vec<_> = streams.filter(|stream| !stream.is_input()).collect();
    // Files first, since no reader can hold them up.
    outputs.sort_by_cached_key(|stream| !stream.label.lock().can_reposition);
    outputs.iter().for_each(|stream| stream.flush_at_halt(patience));
    for file in table.temporary_files.lock().drain(..) {
        // The program may never have made it, or have deleted it.
        let _ = std::fs::remove_file(file);
    }
    !table.aftermath.has_lost_output()
}
