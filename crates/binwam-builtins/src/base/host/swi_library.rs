//! The folder in which the host has SWI-Prolog's libraries, which are searched after binwam's own.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::paths::normalized;

#[derive(Clone, Debug)]
pub struct SwiLibrary {
    root: PathBuf,
    /// Where `library(Name)` is looked for, in order.
    folders: Vec<PathBuf>,
}

impl SwiLibrary {
    /// Takes SWI-Prolog's `library` folder, or its home, which holds that.
    pub fn at(folder: &Path) -> io::Result<SwiLibrary> {
        std::fs::read_dir(folder)?;
        let given = normalized(folder).ok_or(io::ErrorKind::NotFound)?;
        let root = if given.join("swipl.home").is_file() { given.join("library") } else { given };
        // From version 9.2 on, each package has a folder in `ext`.
        let packages = std::fs::read_dir(root.join("ext")).into_iter().flatten().flatten();
        let mut packages: Vec<PathBuf> = packages.map(|entry| entry.path()).collect();
        packages.sort();
        let folders = [root.clone(), root.join("clp")].into_iter().chain(packages).collect();
        Ok(SwiLibrary { root, folders })
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// Whether a path, as it is written, is that of a Prolog file in here.
    pub(crate) fn holds(&self, path: &Path) -> bool {
        path.starts_with(&self.root)
            && path.extension().is_some_and(|extension| extension == "pl")
            && normalized(path).is_some_and(|normal| normal == path)
    }
}
