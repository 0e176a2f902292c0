//! What a person meets: the program in a pseudo-terminal, and the examples in the manual.

#![cfg(unix)]

mod editing;
mod examples;
mod interrupts;
mod markdown;
mod session;
mod tracing;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

const BINWAM: &str = env!("CARGO_BIN_EXE_binwam");

/// Whatever takes longer hangs.
const PATIENCE: Duration = Duration::from_secs(120);

/// An empty folder for the running test, or for a part of it.
fn scratch(part: &str) -> PathBuf {
    let test = std::thread::current().name().unwrap_or("main").replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test).join(part);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder.canonicalize().unwrap()
}
