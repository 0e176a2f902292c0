//! Regular expressions in PCRE's syntax.
//!
//! A short text is searched on the spot, for a while. Any other search runs aside, where a signal or
//! a budget can abandon it.

mod captures;
mod options;
mod search;
mod translate;

use std::sync::Arc;

use binwam_builtins::packs::text_of;
use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::Cell;
use hashbrown::HashMap;
use parking_lot::Mutex;

use captures::Describer;
use options::{Options, Syntax};
use search::{Failure, Match, QUICK_LIMIT, Regex, Search, patient_limit};

/// The bytes of the longest text, and of the longest pattern, that is dealt with on the spot.
const SHORT: usize = 4 << 10;
/// The cache is emptied when it holds so many patterns.
const MOST_CACHED: usize = 512;

#[derive(Default)]
struct Cache(Mutex<HashMap<Syntax, HashMap<String, Arc<Regex>>>>);

fn error(call: &mut Call, failure: Failure) -> Error {
    match failure {
        Failure::Malformed(why) => Error::Formal(call.term("syntax_error", &[call.atom(&why)])),
        Failure::UnknownType(letter) => {
            Error::Existence("re_type_flag", call.symbols.char_atom(letter))
        }
        Failure::Exhausted(resource) => Error::Resource(resource),
    }
}

fn compile(call: &mut Call, pattern: String, syntax: Syntax) -> Result<Arc<Regex>, Error> {
    let is_short = pattern.len() <= SHORT;
    let work = move || Regex::new(&pattern, syntax);
    let compiled = if is_short { work() } else { call.aside(work)? };
    compiled.map(Arc::new).map_err(|failure| error(call, failure))
}

/// The first argument, which is compiled already or a text.
fn regex(call: &mut Call, syntax: Syntax) -> Result<Arc<Regex>, Error> {
    if let Some(regex) = call.symbols.shared_object(call.arg(0)) {
        return Ok(regex);
    }
    let (runtime, pattern) = (call.runtime, text_of(call, call.arg(0))?);
    let cache = &runtime.state::<Cache>().0;
    if let Some(regex) = cache.lock().get(&syntax).and_then(|known| known.get(&*pattern)) {
        return Ok(regex.clone());
    }
    let pattern = pattern.to_string();
    let regex = compile(call, pattern.clone(), syntax)?;
    let mut cache = cache.lock();
    if cache.values().map(HashMap::len).sum::<usize>() >= MOST_CACHED {
        cache.clear();
    }
    cache.entry(syntax).or_default().insert(pattern, regex.clone());
    Ok(regex)
}

fn find(
    call: &mut Call,
    regex: &Arc<Regex>,
    text: &str,
    search: Search,
) -> Result<Vec<Match>, Error> {
    let is_wanted = || call.check_interruption().is_ok();
    let quick = (text.len() <= SHORT).then(|| regex.matches(text, search, QUICK_LIMIT, is_wanted));
    let found = match quick {
        None | Some(Err(Failure::Exhausted("match_limit"))) => {
            let (regex, text, waiter) = (regex.clone(), text.to_owned(), Arc::new(()));
            let watch = Arc::downgrade(&waiter);
            call.aside(move || {
                regex.matches(&text, search, patient_limit(&text), || watch.strong_count() > 0)
            })?
        }
        Some(found) => found,
    };
    found.map_err(|failure| error(call, failure))
}

/// Searches as the arguments `Regex, Text, Options` say, and goes on with what is found.
fn searching(
    call: &mut Call,
    wants_all: bool,
    then: fn(&mut Call, Describer, &[Match]) -> Outcome,
) -> Outcome {
    let Options { syntax, variant, anchored, capture, start } = Options::of(call, call.arg(2))?;
    let (regex, text) = (regex(call, syntax)?, text_of(call, call.arg(1))?);
    let offset = text.char_indices().nth(start).map(|(offset, _)| offset);
    let start =
        offset.or((start == 0).then_some(0)).ok_or(Error::Domain("offset", Cell::count(start)))?;
    let most_matches = call.longest_text() / (size_of::<Match>() * (regex.groups.len() + 1));
    let search = Search { variant, anchored, start, wants_all, most_matches };
    let matches = find(call, &regex, &text, search)?;
    then(call, Describer::new(&regex, &text, capture), &matches)
}

builtins! {
    /// '$re_compile'(+Pattern, -Regex, +Options): as re_compile/3.
    "$re_compile"/3 => fn re_compile(call) {
        let syntax = Options::of(call, call.arg(2))?.syntax;
        let pattern = text_of(call, call.arg(0))?.to_string();
        let regex = compile(call, pattern, syntax)?;
        call.unify_arg(1, call.symbols.handle(&regex))
    }

    /// '$re_test'(+Regex, +Text, +Options): Text has a match.
    "$re_test"/3 => fn re_test(call) {
        searching(call, false, |_, _, matches| Ok((!matches.is_empty()).into()))
    }

    /// '$re_matches'(+Regex, +Text, +Options, +All, -Matches): each match, or only the first, is a list of Key-Value.
    "$re_matches"/5 => fn re_matches(call) {
        searching(call, call.bool_of(call.arg(3))?, |call, mut describer, matches| {
            let lists = matches.iter().map(|found| describer.groups(call, found));
            let lists: Vec<Cell> = lists.collect::<Result<_, _>>()?;
            call.unify_list(4, &lists)
        })
    }

    /// '$re_pieces'(+Regex, +Text, +Options, +All, -Pieces): as '$re_matches'/5, with the strings around the matches.
    "$re_pieces"/5 => fn re_pieces(call) {
        searching(call, call.bool_of(call.arg(3))?, |call, mut describer, matches| {
            let pieces = describer.pieces(call, matches)?;
            call.unify_list(4, &pieces)
        })
    }

    /// '$re_flush': forgets the patterns that were given as texts.
    "$re_flush"/0 => fn re_flush(call) {
        call.runtime.state::<Cache>().0.lock().clear();
        Ok(Flow::SUCCEED)
    }
}
