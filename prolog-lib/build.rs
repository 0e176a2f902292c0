//! Embeds the Prolog files, with the index of their exports, unless a debug build asks to read them
//! from the source tree.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

#[path = "src/scan.rs"]
mod scan;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=BINWAM_LIBRARY_FROM_SOURCE");
    println!("cargo::rustc-check-cfg=cfg(from_source)");
    let is_asked = env::var_os("BINWAM_LIBRARY_FROM_SOURCE").is_some_and(|value| value == "1");
    if is_asked && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some() {
        println!("cargo::rustc-cfg=from_source");
        return Ok(());
    }
    scan::FOLDERS.iter().for_each(|folder| println!("cargo::rerun-if-changed={folder}"));
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let files = scan::files(&root)?;
    let mut code = String::from("Catalog { files: &[\n");
    for (name, _) in &files {
        writeln!(code, "({name:?}, include_str!({:?})),", root.join(format!("{name}.pl")))?;
    }
    writeln!(code, "], exports: &{:?} }}", scan::index(&files))?;
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("catalog.rs"), code)?)
}
