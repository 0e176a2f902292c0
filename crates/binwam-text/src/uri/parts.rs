//! The five parts of a reference, and resolving one against another, as RFC 3986 has them.
//!
//! Any text has parts. The crates that parse URLs refuse some texts and rewrite others, so they
//! cannot serve here.

use std::borrow::Cow;
use std::fmt;

#[derive(Clone)]
pub struct Parts<'t> {
    pub scheme: Option<&'t str>,
    pub authority: Option<&'t str>,
    pub path: Cow<'t, str>,
    pub query: Option<&'t str>,
    pub fragment: Option<&'t str>,
}

fn cut(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

impl<'t> Parts<'t> {
    /// Appendix B.
    pub fn of(text: &'t str) -> Parts<'t> {
        let (rest, fragment) = cut(text, '#');
        let (rest, query) = cut(rest, '?');
        let (scheme, rest) = match rest.split_once(':') {
            Some((scheme, rest)) if !scheme.is_empty() && !scheme.contains('/') => {
                (Some(scheme), rest)
            }
            _ => (None, rest),
        };
        let (authority, path) = rest.strip_prefix("//").map_or((None, rest), |rest| {
            let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
            (Some(authority), path)
        });
        Parts { scheme, authority, path: path.into(), query, fragment }
    }

    /// Section 5.2.2.
    pub fn resolved(mut self, base: &Parts<'t>) -> Parts<'t> {
        if self.scheme.is_none() && self.authority.is_none() {
            self.authority = base.authority;
            if self.path.is_empty() {
                (self.path, self.query) = (base.path.clone(), self.query.or(base.query));
            } else if !self.path.starts_with('/') {
                self.path = format!("{}{}", base.folder(), self.path).into();
            }
        }
        self.scheme = self.scheme.or(base.scheme);
        self.path = without_dots(&self.path).into();
        self
    }

    fn folder(&self) -> &str {
        match self.path.rfind('/') {
            Some(slash) => &self.path[..=slash],
            None if self.authority.is_some() => "/",
            None => "",
        }
    }
}

/// Section 5.2.4.
pub fn without_dots(mut path: &str) -> String {
    let mut clean = String::with_capacity(path.len());
    while !path.is_empty() {
        let start = usize::from(path.starts_with('/'));
        let end = path[start..].find('/').map_or(path.len(), |slash| start + slash);
        let (segment, rest) = path.split_at(end);
        if segment == "/.." {
            clean.truncate(clean.rfind('/').unwrap_or(0));
        }
        path = match segment {
            "." | ".." => rest.strip_prefix('/').unwrap_or(rest),
            "/." | "/.." if rest.is_empty() => "/",
            "/." | "/.." => rest,
            _ => {
                clean.push_str(segment);
                rest
            }
        };
    }
    clean
}

/// Section 5.3.
impl fmt::Display for Parts<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts = [
            ("", self.scheme, ":"),
            ("//", self.authority, ""),
            ("", Some(&*self.path), ""),
            ("?", self.query, ""),
            ("#", self.fragment, ""),
        ];
        parts.into_iter().try_for_each(|(before, part, after)| {
            part.map_or(Ok(()), |part| write!(out, "{before}{part}{after}"))
        })
    }
}
