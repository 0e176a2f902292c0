//! A compiled pattern, and searching with it. Knows no terms.
//!
//! Invariant: every search ends. A pattern that needs no backtracking takes linear time, and any
//! other gives up after a number of backtracks.

use std::ops::Range;
use std::sync::Arc;

use binwam_term::Object;
use fancy_regex::{CompileError, RegexBuilder, RegexInput};
use hashbrown::HashMap;
use parking_lot::Mutex;

use super::options::{Capture, Syntax, Variant};
use super::translate::{Translation, translate};

/// The backtracks that a search may take, besides those for the length of its text.
const MATCH_LIMIT: usize = 10_000_000;
/// Trying each start takes backtracks too.
const BACKTRACKS_PER_BYTE: usize = 64;
/// The backtracks of a search that nothing can interrupt.
pub const QUICK_LIMIT: usize = 50_000;
/// Each call of a group is a copy of it, so a recursive pattern can be far larger than it looks.
const MOST_INSTRUCTIONS: usize = 200_000;

pub enum Failure {
    Malformed(String),
    /// The letter at the end of a group's name stands for no type.
    UnknownType(char),
    /// The resource that was lacking.
    Exhausted(&'static str),
}

impl From<fancy_regex::Error> for Failure {
    fn from(error: fancy_regex::Error) -> Failure {
        use fancy_regex::Error::*;
        Failure::Malformed(match error {
            RuntimeError(_) => return Failure::Exhausted("match_limit"),
            // Its position would be one in the translation.
            ParseError(_, error) => error.to_string(),
            CompileError(error) => match *error {
                fancy_regex::CompileError::InnerError(inner) => match inner.syntax_error() {
                    Some(error) => error.to_string().rsplit("error: ").take(1).collect(),
                    None => "regular expression is too large".into(),
                },
                error => error.to_string(),
            },
            error => error.to_string(),
        })
    }
}

#[derive(Default)]
pub struct Group {
    pub name: Option<String>,
    /// What the end of its name asks for.
    pub capture: Option<Capture>,
}

impl Group {
    fn named(name: &str) -> Result<Group, Failure> {
        let mut backwards = name.chars().rev();
        let (name, capture) = match (backwards.next(), backwards.next()) {
            (Some(letter), Some('_')) => {
                let capture = match letter {
                    'S' => Capture::String,
                    'A' => Capture::Atom,
                    'R' => Capture::Range,
                    'I' | 'F' | 'N' | 'T' => Capture::Term,
                    _ => return Err(Failure::UnknownType(letter)),
                };
                (&name[..name.len() - 2], Some(capture))
            }
            _ => (name, None),
        };
        Ok(Group { name: Some(name.into()), capture })
    }
}

/// The bytes of each group, from 0.
pub type Match = Vec<Option<Range<usize>>>;

pub struct Regex {
    pattern: String,
    pub syntax: Syntax,
    /// From 0, which is the whole match.
    pub groups: Vec<Group>,
    groups_of_slots: Vec<usize>,
    /// By variant and limit. Nothing for one that can never match.
    programs: Mutex<HashMap<(Variant, usize), Program>>,
}

type Program = Option<Arc<fancy_regex::Regex>>;

impl Object for Regex {
    fn type_name(&self) -> &'static str {
        "regex"
    }

    fn bytes(&self) -> usize {
        (16 << 10) + 256 * self.pattern.len()
    }
}

#[derive(Clone, Copy)]
pub struct Search {
    pub variant: Variant,
    pub anchored: bool,
    /// In bytes.
    pub start: usize,
    /// Whether to go on after the first match.
    pub wants_all: bool,
    pub most_matches: usize,
}

pub fn patient_limit(text: &str) -> usize {
    // Rounded, so that few programs serve all lengths.
    MATCH_LIMIT + text.len().max(1 << 16).next_power_of_two().saturating_mul(BACKTRACKS_PER_BYTE)
}

fn translated(pattern: &str, syntax: Syntax, variant: Variant) -> Result<Translation, Failure> {
    translate(pattern, syntax, variant).map_err(|flaw| Failure::Malformed(flaw.into()))
}

impl Regex {
    pub fn new(pattern: &str, syntax: Syntax) -> Result<Regex, Failure> {
        let Translation { groups: found, syntax, .. } =
            translated(pattern, syntax, Variant::default())?;
        let highest = found.of_slots.iter().copied().max().unwrap_or(0);
        let mut groups: Vec<Group> = (0..=highest).map(|_| Group::default()).collect();
        for (name, number) in &found.names {
            groups[*number] = Group::named(name)?;
        }
        let (pattern, groups_of_slots) = (pattern.into(), found.of_slots);
        let regex = Regex { pattern, syntax, groups, groups_of_slots, programs: Mutex::default() };
        regex.program(Variant::default(), QUICK_LIMIT)?;
        Ok(regex)
    }

    fn program(&self, variant: Variant, limit: usize) -> Result<Program, Failure> {
        if let Some(program) = self.programs.lock().get(&(variant, limit)) {
            return Ok(program.clone());
        }
        let built = RegexBuilder::new(&translated(&self.pattern, self.syntax, variant)?.pattern)
            .backtrack_limit(limit)
            .max_prog_size(MOST_INSTRUCTIONS)
            .find_not_empty(variant.not_empty)
            .build();
        let program = match built {
            Err(fancy_regex::Error::CompileError(error))
                if matches!(*error, CompileError::PatternCanNeverMatch) =>
            {
                None
            }
            built => Some(Arc::new(built?)),
        };
        self.programs.lock().insert((variant, limit), program.clone());
        Ok(program)
    }

    fn first(&self, text: &str, search: Search, limit: usize) -> Result<Option<Match>, Failure> {
        let Some(program) = self.program(search.variant, limit)? else { return Ok(None) };
        let anchored = search.anchored || self.syntax.anchored;
        let input = RegexInput::new(text).from_pos(search.start).anchored(anchored);
        let Some(slots) = program.captures_input(input)? else { return Ok(None) };
        let mut found = vec![None; self.groups.len()];
        for (slot, &group) in slots.iter().zip([0].iter().chain(&self.groups_of_slots)) {
            if let Some(slot) = slot {
                found[group] = Some(slot.start().min(slot.end())..slot.end());
            }
        }
        let skipped = text.get(search.start..whole(&found).start).unwrap_or_default();
        let is_late = self.syntax.first_line && self.syntax.newline.find(skipped).is_some();
        Ok((!is_late).then_some(found))
    }

    /// After an empty match, the next must end further on. It gives up once it is not wanted.
    pub fn matches(
        &self,
        text: &str,
        mut search: Search,
        limit: usize,
        is_wanted: impl Fn() -> bool,
    ) -> Result<Vec<Match>, Failure> {
        let (mut matches, never_empty_at_start) = (Vec::new(), search.variant.not_empty_at_start);
        while let Some(found) = self.first(text, search, limit)? {
            let span = whole(&found);
            matches.push(found);
            if !search.wants_all {
                break;
            } else if matches.len() > search.most_matches {
                return Err(Failure::Exhausted("memory"));
            } else if !is_wanted() {
                return Err(Failure::Exhausted("time"));
            }
            search.variant.not_empty_at_start =
                never_empty_at_start || span.is_empty() || span.end == search.start;
            search.start = span.end;
        }
        Ok(matches)
    }
}

pub fn whole(found: &Match) -> Range<usize> {
    found[0].clone().unwrap_or_default()
}
