//! From the name of a source to the path of its file.

use std::path::{Component, Path, PathBuf};

/// An absolute path without `.` and `..`. Symbolic links are kept.
pub fn normalized(path: &Path) -> Option<PathBuf> {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    Some(normal)
}

/// The files that a source's name may mean, the likeliest first.
pub fn candidates(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    normalized(path).into_iter().flat_map(|path| {
        [".pl", ".prolog", ""].map(|extension| {
            let mut candidate = path.clone().into_os_string();
            candidate.push(extension);
            PathBuf::from(candidate)
        })
    })
}

/// The source file that `name` means, seen from a folder.
pub fn locate(folder: &Path, name: &str) -> Option<PathBuf> {
    let home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    candidates(&home.unwrap_or_else(|| folder.join(name)))
        .find(|candidate| candidate.exists() && !candidate.is_dir())
}
