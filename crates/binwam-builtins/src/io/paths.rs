//! File names as text. Only [`matching_files`] looks at the file system.

use binwam_machine::{Call, Error, Flow};

use super::files::{file_of, path_of};
use super::process::variable;
use crate::base::paths::normalized;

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

/// A backslash takes the next character's meaning away, except where it separates folders.
fn is_escape(character: char) -> bool {
    character == '\\' && !std::path::is_separator(character)
}

/// The offsets at which a pattern has `wanted` without an escape before it.
fn unescaped(pattern: &str, wanted: char) -> impl Iterator<Item = usize> {
    let mut is_escaped = false;
    pattern.char_indices().filter_map(move |(offset, character)| {
        let counts = !is_escaped;
        is_escaped = counts && is_escape(character);
        (counts && character == wanted).then_some(offset)
    })
}

/// A pattern as `glob` takes it: without escapes, and with `**` only as a whole part of a path.
fn for_glob(pattern: &str) -> String {
    let (mut text, mut in_class) = (String::new(), false);
    let mut characters = pattern.chars().peekable();
    while let Some(character) = characters.next() {
        if is_escape(character) {
            let plain = characters.next().unwrap_or(character).to_string();
            text += &if in_class { plain } else { glob::Pattern::escape(&plain) };
        } else if character == '*' && !in_class {
            let others = std::iter::from_fn(|| characters.next_if_eq(&'*')).count();
            let is_whole = (text.is_empty() || text.ends_with('/'))
                && characters.peek().is_none_or(|&next| next == '/');
            text += if others == 1 && is_whole { "**" } else { "*" };
        } else {
            in_class = if in_class { character != ']' } else { character == '[' };
            text.push(character);
        }
    }
    text
}

/// The patterns for `glob` that one with `{a,b}` in it stands for. Each pair of braces multiplies
/// them, so their size is bounded.
pub fn alternatives(pattern: &str) -> Result<Vec<String>, Error> {
    const MOST_BYTES: usize = 16 << 20;
    let (mut done, mut waiting, mut bytes) = (Vec::new(), vec![pattern.to_string()], 0usize);
    while let Some(pattern) = waiting.pop() {
        let innermost = unescaped(&pattern, '}').next().and_then(|close| {
            let open = unescaped(&pattern[..close], '{').last()?;
            Some((&pattern[..open], &pattern[open + 1..close], &pattern[close + 1..]))
        });
        match innermost {
            Some((before, choices, after)) => {
                let each = size_of::<String>() + before.len() + after.len();
                bytes = bytes.saturating_add(each.saturating_mul(choices.split(',').count()));
                bytes = bytes.saturating_add(choices.len());
                if bytes > MOST_BYTES {
                    return Err(Error::Resource("memory"));
                }
                let mut start = 0;
                for end in unescaped(choices, ',').chain([choices.len()]) {
                    waiting.push(format!("{before}{}{after}", &choices[start..end]));
                    start = end + 1;
                }
            }
            None => done.push(for_glob(&pattern)),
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
        let (front, back) =
            name.rsplit_once('.').filter(|(_, back)| !back.contains('/')).unwrap_or((&name, ""));
        let fits = match call.is_var(extension) {
            true => call.unified(extension, call.atom(back)),
            false => path_of(call, extension)?.trim_start_matches('.') == back,
        };
        if fits { call.unify_atom(0, front) } else { Ok(Flow::FAIL) }
    }

    /// is_absolute_file_name(@Name): Name is text that names a file from the root.
    "is_absolute_file_name"/1 => fn is_absolute_file_name(call) {
        Ok(path_of(call, call.arg(0))
            .is_ok_and(|name| std::path::Path::new(&name).is_absolute())
            .into())
    }

    /// '$absolute_file_name'(+Name, -Absolute): Absolute names the same file from the root.
    "$absolute_file_name"/2 => fn absolute_file_name(call) {
        let name = file_of(call, call.arg(0))?;
        let path = absolute(&name);
        let slash = if name.ends_with('/') && path != "/" { "/" } else { "" };
        call.unify_atom(1, &(path + slash))
    }

    /// wildcard_match(+Pattern, +Text): Text matches Pattern, with `*`, `?`, `[...]` and `{a,b}`.
    /// A backslash makes the next character plain.
    "wildcard_match"/2 => fn wildcard_match(call) {
        let (patterns, text) =
            (alternatives(&path_of(call, call.arg(0))?)?, path_of(call, call.arg(1))?);
        for pattern in patterns {
            if glob::Pattern::new(&pattern)
                .map_err(|_| Error::Domain("pattern", call.arg(0)))?
                .matches(&text)
            {
                return Ok(Flow::SUCCEED);
            }
        }
        Ok(Flow::FAIL)
    }
}
