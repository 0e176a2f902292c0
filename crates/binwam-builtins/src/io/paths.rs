//! File names as text. Only [`matching_files`] looks at the file system.

use binwam_machine::{Call, Error, Flow};

use super::files::path_of;
use super::process::variable;
use crate::system::files::normalized;

/// A name from the root, without `.`, `..` or doubled slashes. Links are not followed.
pub fn absolute(name: &str) -> String {
    let path = normalized(&std::path::Path::new(".").join(name));
    path.map_or_else(|| name.into(), |path| path.to_string_lossy().into_owned())
}

/// The directory and the last part of a name.
fn split(name: &str) -> (&str, &str) {
    match name.trim_end_matches('/').rsplit_once('/') {
        None if name.starts_with('/') => ("/", "/"),
        None => (".", name.trim_end_matches('/')),
        Some((directory, base)) => match directory.trim_end_matches('/') {
            "" => ("/", base),
            directory => (directory, base),
        },
    }
}

/// Replaces a leading `~`, and each `$Name` or `${Name}`, from the environment.
pub fn expand_variables(call: &Call, pattern: &str) -> Result<String, Error> {
    let value = |name: &str| {
        variable(call, name).ok_or_else(|| Error::Existence("variable", call.atom(name)))
    };
    let (mut text, mut rest) = match pattern.strip_prefix('~') {
        Some(rest) if rest.is_empty() || rest.starts_with('/') => (value("HOME")?, rest),
        _ => (String::new(), pattern),
    };
    while let Some((before, after)) = rest.split_once('$') {
        let word = after.find(|next: char| !next.is_alphanumeric() && next != '_');
        let braced = after.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let (name, after) = braced.unwrap_or(after.split_at(word.unwrap_or(after.len())));
        text += before;
        text += &if name.is_empty() { "$".into() } else { value(name)? };
        rest = after;
    }
    Ok(text + rest)
}

/// The patterns that one with `{a,b}` in it stands for. Each pair of braces multiplies them, so
/// their size is bounded.
pub fn alternatives(pattern: &str) -> Result<Vec<String>, Error> {
    const MOST_BYTES: usize = 16 << 20;
    let (mut done, mut waiting, mut bytes) = (Vec::new(), vec![pattern.to_string()], 0usize);
    while let Some(pattern) = waiting.pop() {
        let innermost = pattern.split_once('}').and_then(|(front, after)| {
            front.rsplit_once('{').map(|(before, choices)| (before, choices, after))
        });
        match innermost {
            Some((before, choices, after)) => {
                let each = size_of::<String>() + before.len() + after.len();
                bytes = bytes.saturating_add(each.saturating_mul(choices.split(',').count()));
                bytes = bytes.saturating_add(choices.len());
                if bytes > MOST_BYTES {
                    return Err(Error::Resource("memory"));
                }
                waiting.extend(choices.split(',').map(|choice| format!("{before}{choice}{after}")))
            }
            None => done.push(pattern),
        }
    }
    Ok(done)
}

/// Blocks. The names that match a pattern, which has these alternatives, in order.
pub fn matching_files(pattern: &str, alternatives: &[String]) -> Vec<String> {
    if !pattern.contains(['*', '?', '[', '{']) {
        return vec![pattern.to_string()];
    }
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    let here = if pattern.starts_with("./") { "./" } else { "" };
    let mut names: Vec<String> = alternatives
        .iter()
        .filter_map(|pattern| glob::glob_with(pattern, options).ok())
        .flat_map(Iterator::flatten)
        .map(|path| format!("{here}{}", path.to_string_lossy().trim_start_matches("./")))
        .collect();
    names.sort();
    names.dedup();
    names
}

binwam_machine::builtins! {
    /// file_base_name(+Path, -Name): Name is the last part of Path.
    "file_base_name"/2 => fn file_base_name(call) {
        call.unify_atom(1, split(&path_of(call, call.arg(0))?).1)
    }

    /// file_directory_name(+Path, -Directory): Directory is Path without its last part.
    "file_directory_name"/2 => fn file_directory_name(call) {
        call.unify_atom(1, split(&path_of(call, call.arg(0))?).0)
    }

    /// file_name_extension(?Base, ?Extension, ?Name): Name is Base with Extension, which is not added twice.
    "file_name_extension"/3 => fn file_name_extension(call) {
        let [base, extension, name] = call.arguments();
        if call.is_var(name) {
            let (base, extension) = (path_of(call, base)?, path_of(call, extension)?);
            let ending = format!(".{}", extension.strip_prefix('.').unwrap_or(&extension));
            let ending = if extension.is_empty() || base.ends_with(&ending) { "" } else { &ending };
            return call.unify_atom(2, &(base + ending));
        }
        let name = path_of(call, name)?;
        let (front, back) = name.rsplit_once('.').filter(|(_, back)| !back.contains('/')).unwrap_or((&name, ""));
        let fits = match call.is_var(extension) {
            true => call.unified(extension, call.atom(back)),
            false => path_of(call, extension)?.trim_start_matches('.') == back,
        };
        if fits { call.unify_atom(0, front) } else { Ok(Flow::FAIL) }
    }

    /// is_absolute_file_name(@Name): Name is text that names a file from the root.
    "is_absolute_file_name"/1 => fn is_absolute_file_name(call) {
        Ok(path_of(call, call.arg(0)).is_ok_and(|name| std::path::Path::new(&name).is_absolute()).into())
    }

    /// '$absolute_file_name'(+Name, -Absolute): Absolute names the same file from the root.
    "$absolute_file_name"/2 => fn absolute_file_name(call) {
        let name = path_of(call, call.arg(0))?;
        let path = absolute(&name);
        let slash = if name.ends_with('/') && path != "/" { "/" } else { "" };
        call.unify_atom(1, &(path + slash))
    }

    /// wildcard_match(+Pattern, +Text): Text matches Pattern, with `*`, `?`, `[...]` and `{a,b}`.
    "wildcard_match"/2 => fn wildcard_match(call) {
        let (patterns, text) = (alternatives(&path_of(call, call.arg(0))?)?, path_of(call, call.arg(1))?);
        for pattern in patterns {
            if glob::Pattern::new(&pattern).map_err(|_| Error::Domain("pattern", call.arg(0)))?.matches(&text) {
                return Ok(Flow::SUCCEED);
            }
        }
        Ok(Flow::FAIL)
    }
}
