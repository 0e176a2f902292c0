//! What Tab completes: the name of a predicate, or between quotes that of a file.

use std::sync::Weak;

use binwam_machine::{Machine, Runtime};
use binwam_term::atoms;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

pub struct Names {
    runtime: Weak<Runtime>,
    files: FilenameCompleter,
}

impl Names {
    pub fn new(runtime: Weak<Runtime>) -> Names {
        Names { runtime, files: FilenameCompleter::new() }
    }

    fn predicates(&self, module: Option<&str>, prefix: &str) -> Vec<String> {
        let Some(runtime) = self.runtime.upgrade() else { return Vec::new() };
        Machine::new(&runtime).with_call(|call| {
            let module = module.map(|name| call.atom(name));
            let module = module.filter(|&name| runtime.program.find_module(name).is_some());
            binwam_builtins::predicate_names(call, module.unwrap_or(atoms::USER), prefix)
        })
    }
}

/// Splits off the letters, digits and underscores at the end.
fn last_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(|last: char| last.is_alphanumeric() || last == '_').len())
}

impl Completer for Names {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..at];
        if ['\'', '"'].iter().any(|&quote| typed.matches(quote).count() % 2 == 1) {
            return self.files.complete_path(line, at);
        }
        let (before, prefix) = last_word(typed);
        if !prefix.starts_with(char::is_lowercase) {
            return Ok((at, Vec::new()));
        }
        let module = before.strip_suffix(':').map(|before| last_word(before).1);
        let pair = |name: String| Pair { display: name.clone(), replacement: name };
        Ok((before.len(), self.predicates(module, prefix).into_iter().map(pair).collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}
