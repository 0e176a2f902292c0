//! Copies the real protocols' source, with their synchronization primitives swapped for modelled ones.

use std::path::Path;
use std::{env, fs, io};

const SOURCES: [(&str, &str); 5] = [
    ("line.rs", "../../crates/binwam-machine/src/line.rs"),
    ("registers.rs", "../../crates/binwam-machine/src/registers.rs"),
    ("waker.rs", "../../crates/binwam-machine/src/waker.rs"),
    ("world.rs", "../../crates/binwam-machine/src/world.rs"),
    ("mailbox.rs", "../../crates/binwam-builtins/src/concurrency/mailbox.rs"),
];

const SWAPS: [(&str, &str); 7] = [
    ("std::sync::atomic::", "shuttle::sync::atomic::"),
    ("parking_lot::", "crate::shims::"),
    ("crossbeam_channel::", "crate::shims::"),
    ("binwam_term::", "crate::shims::"),
    ("crate::barrier::", "crate::shims::"),
    ("crate::carrier::", "crate::shims::"),
    ("binwam_machine::", "crate::"),
];

fn main() -> io::Result<()> {
    let folder = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    for (name, path) in SOURCES {
        println!("cargo::rerun-if-changed={path}");
        // An included file cannot have inner doc comments.
        let text = fs::read_to_string(path)?.replace("//!", "//");
        let text = SWAPS.iter().fold(text, |text, (real, model)| text.replace(real, model));
        fs::write(Path::new(&folder).join(name), text)?;
    }
    Ok(())
}
