//! Embeds the Prolog files, with the index of their exports, unless debug assertions are on.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

#[path = "src/scan.rs"]
mod scan;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some() {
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
