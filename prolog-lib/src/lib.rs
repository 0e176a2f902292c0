//! The Prolog files of binwam, and an index of what they export.
//!
//! `library/NAME.pl` is `library(NAME)`; `system/NAME.pl` holds built-ins. They are embedded, except in
//! a debug build of binwam's own workspace, which reads them so that editing one needs no rebuild.

#[cfg(any(from_source, test))]
mod scan;

struct Catalog {
    /// Names and texts.
    files: &'static [(&'static str, &'static str)],
    /// Name, arity and position in `files`, in order.
    exports: &'static [(&'static str, usize, usize)],
}

#[cfg(not(from_source))]
static CATALOG: Catalog = include!(concat!(env!("OUT_DIR"), "/catalog.rs"));

#[cfg(from_source)]
static CATALOG: std::sync::LazyLock<Catalog> = std::sync::LazyLock::new(|| {
    let files = scan::files(env!("CARGO_MANIFEST_DIR").as_ref())
        .expect("a debug build finds its Prolog files in the source tree");
    let exports = scan::index(&files).into_iter();
    let exports = exports.map(|(name, arity, file)| (&*name.leak(), arity, file));
    let files = files.into_iter().map(|(name, text)| (&*name.leak(), &*text.leak()));
    Catalog { files: Vec::leak(files.collect()), exports: Vec::leak(exports.collect()) }
});

/// One Prolog file, which is one module.
#[derive(Clone, Copy)]
pub struct File {
    /// Its path without the extension, such as `library/dcg/basics`.
    pub name: &'static str,
    pub text: &'static str,
}

pub fn files() -> impl Iterator<Item = File> {
    CATALOG.files.iter().map(|&(name, text)| File { name, text })
}

/// The file to load for an undefined predicate.
pub fn exporter(name: &str, arity: usize) -> Option<File> {
    let exports = CATALOG.exports;
    let position = exports.binary_search_by_key(&(name, arity), |export| (export.0, export.1));
    files().nth(exports[position.ok()?].2)
}

/// The name and arity of every predicate that autoloads.
pub fn exports() -> impl Iterator<Item = (&'static str, usize)> {
    CATALOG.exports.iter().map(|export| (export.0, export.1))
}
