//! Streams, reading and writing, files and the operating system.
//!
//! Invariant: no built-in here waits for a device, or for a stream that another thread is using,
//! without parking first. The exception is `stream_property/2`, which reads ahead in a stream that
//! can be repositioned, to learn whether it is at its end.

mod binary;
mod characters;
pub mod console;
mod files;
mod format;
pub mod hosted;
mod lines;
mod open;
mod paths;
mod port;
mod positions;
mod process;
mod properties;
mod read;
mod seeking;
mod settings;
mod sink;
mod spelling;
mod stream;
mod table;
mod terminal;
mod time;
mod write;

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use binwam_machine::Runtime;

pub use files::modified;
use stream::Output;
pub use stream::{BROKEN_PIPE_STATUS, Encoding, decode_source};
use table::Table;
pub use table::ThreadStreams;

pub fn install(runtime: &Runtime) {
    for builtins in [
        binary::BUILTINS,
        characters::BUILTINS,
        console::BUILTINS,
        files::BUILTINS,
        format::BUILTINS,
        lines::BUILTINS,
        open::BUILTINS,
        paths::BUILTINS,
        process::BUILTINS,
        properties::BUILTINS,
        read::BUILTINS,
        seeking::BUILTINS,
        sink::BUILTINS,
        spelling::BUILTINS,
        terminal::BUILTINS,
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
    let _ = channel.output().and_then(|output| output.put_text(text).and_then(|()| output.flush()));
}

/// Flushes every output stream. It blocks, so the thread must be parked or about to exit. A failure
/// is reported on standard error. `false` means that output has been lost, now or earlier, without
/// the program having been told.
pub fn flush_all(runtime: &Runtime) -> bool {
    /// A thread that holds a stream for longer is stuck on its device.
    const PATIENCE: Duration = Duration::from_secs(1);
    let table = Table::of(runtime);
    for stream in table.all().iter().filter(|stream| !stream.is_input()) {
        if let Some(mut channel) = stream.channel.try_lock_for(PATIENCE) {
            stream.report(channel.output().and_then(Output::flush));
        }
    }
    !table.lost_output.load(Relaxed)
}

/// What must happen before the process exits: [`flush_all`], whose result this gives, and deleting
/// the files that `tmp_file/2` named.
pub fn shut_down(runtime: &Runtime) -> bool {
    let intact = flush_all(runtime);
    for file in Table::of(runtime).temporary_files.lock().drain(..) {
        // The program may never have made it, or have deleted it.
        let _ = std::fs::remove_file(file);
    }
    intact
}
