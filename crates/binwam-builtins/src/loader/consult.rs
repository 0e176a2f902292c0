//! Reading a source file into the program.
//!
//! Plain clauses go from the reader to the clause store in a loop here, which drops each one's
//! cells. It returns to `system/load.pl` only with what needs Prolog: a directive, a term for an
//! expansion hook, a message, or now and then nothing, so that the engine reaches a safepoint.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use binwam_machine::{Call, Error, Flow, Origin, Outcome, Predicate, Property};
use binwam_syntax::{ReadOptions, Reader, Reading, SyntaxError};
use binwam_term::{Cell, atoms};
use hashbrown::HashSet;

use super::clauses::SourceClause;
use super::expansion::Hooks;
use super::files;
use super::input::Input;
use super::modules::message;
use crate::base::{notation, syntax};
use crate::database::interfaces::{self, Class};
use crate::database::predicates::{self, Key};
use crate::database::sources;
use crate::io::{Encoding, decode_source, source_comments};

/// How many clauses are added between safepoints.
const BATCH: usize = 4096;
/// How long a load runs before it shows its progress, and between updates.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

/// A file that is being loaded.
struct Load {
    owner: u32,
    /// The file, and those that it is in the middle of including.
    inputs: Vec<Input>,
    defined: HashSet<Key>,
    /// The predicate of the last clause.
    current: Option<Key>,
    last_progress: Instant,
    shows_progress: bool,
    /// How many clauses could not be read, for want of a missing library's operators as it seems.
    unread: usize,
}

/// A thread's loads, the innermost last.
#[derive(Default)]
struct Loads {
    stack: Vec<Load>,
    ignores_singletons: bool,
    ignores_discontiguous: bool,
    /// Whether a library was not found during the outermost load.
    lacks_library: bool,
}

fn error_message(call: &mut Call, error: Error) -> Cell {
    let symbols = call.symbols;
    let parts = [atoms::ERROR, error.ball(None, call, symbols)];
    call.structure(atoms::MINUS, &parts)
}

/// `error(syntax_error(Message), source(File, Line, Column, Diagnosis))`, as a message.
fn syntax_message(
    call: &mut Call,
    error: &SyntaxError,
    input: &Input,
    options: &ReadOptions,
) -> Cell {
    let texts = input.text.split_at(options.origin.offset - input.dropped);
    let diagnosis = syntax::diagnosis(call, error, texts.into(), options);
    let [line, column] = [error.position.line, error.position.column].map(Cell::count);
    let place = [call.atom(&input.path), line, column, diagnosis];
    let parts = [syntax::error_formal(call, error), call.term("source", &place)];
    message(call, "error", "error", &parts)
}

fn singleton_message(call: &mut Call, reading: &Reading) -> Option<Cell> {
    let warning = syntax::singleton_warning(call, reading)?;
    let parts = [call.atom("warning"), warning];
    Some(call.structure(atoms::MINUS, &parts))
}

/// `term(Term, Bindings)`
fn term_event(call: &mut Call, reading: &Reading) -> Cell {
    let bindings = syntax::bindings(call, reading.variables.iter());
    call.term("term", &[reading.term, bindings])
}

/// `quoted(Goal, Event)`, where Goal parses the quasi-quotations in the term of Event.
fn quoted_event(call: &mut Call, reading: &Reading, module: Cell, path: &str) -> Cell {
    let source = [module, call.atom(path)];
    let goal = notation::quotation_goal(call, reading, source, |at| [at.line, at.column]);
    let parts = [goal.unwrap_or(atoms::TRUE), term_event(call, reading)];
    call.term("quoted", &parts)
}

impl Load {
    fn input(&mut self) -> &mut Input {
        self.inputs.last_mut().expect("a load keeps its own file")
    }

    /// Adds clauses until something needs Prolog, and gives that. While `skipping`, gives only
    /// directives.
    fn advance(
        &mut self,
        call: &mut Call,
        loads: &Loads,
        skipping: bool,
        messages: &mut Vec<Cell>,
    ) -> Cell {
        let (module, symbols) = (syntax::source_module(call), call.symbols);
        let (syntax, hooks) = (syntax::of(call, module), Hooks::of(call, module));
        let mut reader = Reader::new();
        for _ in 0..BATCH {
            let mut scratch = call.scratch();
            let (call, depth, input) = (&mut *scratch, self.inputs.len(), self.input());
            let options = ReadOptions { origin: input.next, ..syntax.read_options() };
            let text = input.rest();
            let reading = match reader.read(text, call, symbols, syntax.operators(), &options) {
                Ok(Some(reading)) if reading.term != atoms::END_OF_FILE => reading,
                Ok(_) if depth == 1 => {
                    if self.unread > 0 {
                        let count = [Cell::count(self.unread)];
                        messages.push(message(call, "warning", "unread_clauses", &count));
                    }
                    return atoms::END_OF_FILE;
                }
                Ok(_) => {
                    self.inputs.pop();
                    continue;
                }
                Err(error) => {
                    (input.start, input.next) = (error.position, error.resume);
                    if !skipping && loads.lacks_library && input.may_lack_operator(&error) {
                        self.unread += 1;
                    } else if !skipping {
                        messages.push(syntax_message(call, &error, input, &options));
                    }
                    break;
                }
            };
            if hooks.comments && !skipping {
                let text = &input.rest()[..reading.end.offset - input.next.offset];
                let comments = source_comments(call, options.scanner(), text, input.next);
                if comments != atoms::NIL {
                    let parts = [comments, reading.term];
                    messages.push(call.term("comments", &parts));
                }
            }
            (input.start, input.next) = (reading.start, reading.end);
            let functor = call.resolve(call.strip_module(module, reading.term).1).1;
            let is_directive =
                functor == atoms::NECK.functor(1) || functor == atoms::QUERY.functor(1);
            if !skipping && !loads.ignores_singletons {
                messages.extend(singleton_message(call, &reading));
            }
            if !skipping && !reading.quotations.is_empty() {
                return quoted_event(call, &reading, module, &input.path);
            }
            let is_special = functor == atoms::LIST || reading.has_functions;
            if is_directive || (!skipping && (is_special || hooks.want(call, reading.term))) {
                return term_event(call, &reading);
            }
            if !skipping {
                match self.add(
                    call,
                    module,
                    reading.term,
                    loads.ignores_discontiguous,
                    None,
                    messages,
                ) {
                    Ok(predicate) if hooks.names.contains(&predicate.functor().name()) => break,
                    Ok(_) => {}
                    Err(error @ Error::Resource(_)) => {
                        let symbols = call.symbols;
                        let ball = error.ball(None, call, symbols);
                        return call.term("throw", &[ball]);
                    }
                    Err(error) => messages.push(error_message(call, error)),
                }
            }
            if !messages.is_empty() {
                break;
            }
            scratch.discard();
        }
        self.input().drop_read_text();
        self.progress(call)
    }

    /// `progress(File, Percent)` if it is time to show that, or else `true`.
    fn progress(&mut self, call: &mut Call) -> Cell {
        if self.last_progress.elapsed() < PROGRESS_DELAY || !std::io::stderr().is_terminal() {
            return atoms::TRUE;
        }
        let input = self.input();
        let parts = [
            call.atom(&input.path),
            Cell::count(input.next.offset * 100 / (input.dropped + input.text.len()).max(1)),
        ];
        // A file that is slow for its directives' sake has its own output to show.
        if input.next.line < BATCH {
            return atoms::TRUE;
        }
        (self.last_progress, self.shows_progress) = (Instant::now(), true);
        call.term("progress", &parts)
    }

    #[inline]
    fn add<'m>(
        &mut self,
        call: &mut Call<'m>,
        module: Cell,
        term: Cell,
        may_scatter: bool,
        origin: Option<Origin>,
        messages: &mut Vec<Cell>,
    ) -> Result<&'m Predicate, Error> {
        let clause = SourceClause::new(call, module, term)?;
        let (predicate, key) = (clause.predicate, Key::of(clause.predicate));
        if self.current != Some(key) {
            predicates::check_changeable(call, predicate)?;
            let scattered = [Property::Discontiguous, Property::Multifile];
            if self.defined.insert(key) {
                sources::note_definition(call, self.owner, predicate);
                crate::tabling::drop_tables(call, predicate);
                messages.extend(take_over(call, predicate));
            } else if !may_scatter && !scattered.iter().any(|&property| predicate.has(property)) {
                let indicator = predicates::indicator(call, predicate);
                messages.push(message(call, "warning", "discontiguous", &[indicator]));
            }
            self.current = Some(key);
        }
        let input = self.input();
        let here = Origin { file: input.number, line: input.start.line as u32 };
        clause.add(call, origin.unwrap_or(here))?;
        Ok(predicate)
    }
}

/// Readies a predicate for a file's first clause of it. Gives a warning if that replaces something.
fn take_over(call: &mut Call, predicate: &Predicate) -> Option<Cell> {
    if predicate.clause_count() == 0 {
        let source = interfaces::home(predicate);
        if std::ptr::eq(source, predicate)
            || interfaces::class(call, source.module()) != Class::User
        {
            return None;
        }
        let parts = [predicate.module(), predicates::indicator(call, source)];
        return Some(message(call, "warning", "ignored_weak_import", &parts));
    }
    if predicate.has(Property::Multifile) || predicate.has(Property::Dynamic) {
        return None;
    }
    let (program, clauses) = (&call.runtime.program, predicate.clauses());
    clauses.iter().for_each(|clause| _ = program.erase(clause));
    program.set_property(predicate, Property::SingleSided, false);
    let origin = clauses.first()?.origin();
    let path = sources::path_of(call, origin.file)?;
    let parts = [
        predicates::indicator(call, predicate),
        call.atom(&path),
        Cell::count(origin.line as usize),
    ];
    Some(message(call, "warning", "redefine_procedure", &parts))
}

/// Lends out the innermost load. Fails if there is none.
fn with_load(
    call: &mut Call,
    work: impl FnOnce(&mut Call, &Loads, &mut Load) -> Outcome,
) -> Outcome {
    let mut loads = std::mem::take(call.local::<Loads>());
    let mut load = loads.stack.pop();
    let outcome = load.as_mut().map_or(Ok(Flow::FAIL), |load| work(call, &loads, load));
    loads.stack.extend(load);
    *call.local::<Loads>() = loads;
    outcome
}

/// Starts reading a text. The first two arguments are its path, and `load` or `include`.
fn begin(call: &mut Call, text: String, bytes: Option<Vec<u8>>) -> Outcome {
    let path = call.atom_text(0)?;
    if call.atom_text(1)? == "include" {
        return with_load(call, |call, _, load| {
            if load.inputs.iter().any(|input| &*input.path == path) {
                let error = Error::Permission("include", "source_sink", call.arg(0));
                return Err(call.explained(error, "it would include itself"));
            }
            load.inputs.push(Input::new(
                path,
                sources::number(call, path, load.owner),
                text,
                bytes,
            ));
            Ok(Flow::SUCCEED)
        });
    }
    let owner = sources::number(call, path, 0);
    files::unload(call, owner);
    call.local::<Loads>().stack.push(Load {
        owner,
        inputs: vec![Input::new(path, owner, text, bytes)],
        defined: HashSet::new(),
        current: None,
        last_progress: Instant::now(),
        shows_progress: false,
        unread: 0,
    });
    Ok(Flow::SUCCEED)
}

fn encoding_of(call: &Call, name: Cell) -> Result<Encoding, Error> {
    Encoding::from_name(call.atom_text_of(name)?).ok_or(Error::Domain("encoding", name))
}

fn begin_file(call: &mut Call, bytes: std::io::Result<Vec<u8>>) -> Outcome {
    const DIRECTIVE: &[u8] = b"encoding(";
    let bytes = bytes.map_err(|error| {
        let formal = match error.kind() {
            std::io::ErrorKind::NotFound => Error::Existence("source_sink", call.arg(0)),
            std::io::ErrorKind::OutOfMemory => Error::Resource("memory"),
            _ => Error::Permission("open", "source_sink", call.arg(0)),
        };
        call.explained(formal, &error.to_string())
    })?;
    let encoding =
        if call.atom_text(2)? == "default" { None } else { Some(encoding_of(call, call.arg(2))?) };
    let may_recode =
        !bytes.is_ascii() && bytes.windows(DIRECTIVE.len()).any(|part| part == DIRECTIVE);
    let kept = may_recode.then(|| bytes.clone());
    let source = decode_source(bytes, encoding);
    let declares_encoding = may_recode && source.text.contains(":- encoding(");
    let warning = source.warning.filter(|_| !declares_encoding).map(|warning| {
        let parts = [call.arg(0), call.symbols.string(&warning)];
        message(call, "warning", "source_encoding", &parts)
    });
    if call.unify_list(3, warning.as_slice())? == Flow::FAIL {
        return Ok(Flow::FAIL);
    }
    begin(call, source.text, kept)
}

/// Adds the first argument, which may be `'$source_location'(File, Line):Clause`.
fn add_expanded(call: &mut Call, is_auxiliary: bool) -> Outcome {
    let (mut module, mut term, mut place) = (syntax::source_module(call), call.arg(0), None);
    (module, term) = call.strip_module(module, term);
    if let Some([location, clause]) = call.matching(term, atoms::COLON)
        && let Some([file, line]) = call.matching(location, call.atom("$source_location"))
    {
        let line = line.as_small().and_then(|line| u32::try_from(line).ok());
        (term, place) = (clause, call.atom_text_of(file).ok().zip(line));
    }
    if call.local::<Loads>().stack.is_empty() {
        let clause = SourceClause::new(call, module, term)?;
        predicates::check_changeable(call, clause.predicate)?;
        clause.add(call, Origin::default())?;
        return call.unify_list(1, &[]);
    }
    with_load(call, |call, loads, load| {
        let origin = place.map(|(path, line)| {
            let is_own = *load.inputs[0].path == *path;
            let file = if is_own { load.owner } else { sources::number(call, path, load.owner) };
            Origin { file, line }
        });
        let (mut messages, current) = (Vec::new(), load.current);
        let may_scatter = is_auxiliary || loads.ignores_discontiguous;
        if let Err(error) = load.add(call, module, term, may_scatter, origin, &mut messages) {
            messages.push(error_message(call, error));
        }
        if is_auxiliary {
            load.current = current;
        }
        call.unify_list(1, &messages)
    })
}

binwam_machine::builtins! {
    /// '$begin_file'(+Path, +How, +Encoding, -Messages): starts to `load` or `include` a file.
    "$begin_file"/4 => fn begin_path(call) {
        let (path, limit) = (call.atom_text(0)?.to_owned(), call.settings().memory_limit);
        crate::base::host::sandbox::check_source(call, &path)?;
        crate::io::read_file(call, path, limit / 2, |_| None, begin_file)
    }

    /// '$begin_text'(+Name, +How, +Text): as '$begin_file'/4, for a string.
    "$begin_text"/3 => fn begin_text(call) {
        begin(call, call.symbols.text(call.arg(2)).to_owned(), None)
    }

    /// '$end_load'(-Progress): ends the innermost load. Progress tells whether it showed any.
    "$end_load"/1 => fn end_load(call) {
        let loads = call.local::<Loads>();
        let showed = loads.stack.pop().is_some_and(|load| load.shows_progress);
        loads.lacks_library &= !loads.stack.is_empty();
        call.unify_arg(0, if showed { atoms::TRUE } else { atoms::FALSE })
    }

    /// '$advance_load'(+Skipping, -Messages, -Event): loads clauses up to the next event.
    "$advance_load"/3 => fn advance_load(call) {
        let skipping = call.bool_of(call.arg(0))?;
        with_load(call, |call, loads, load| {
            let mut messages = Vec::new();
            load.inputs.iter_mut().for_each(Input::follow_stream);
            let event = load.advance(call, loads, skipping, &mut messages);
            load.inputs.iter().for_each(Input::lead_stream);
            let messages = call.list_of(&messages);
            Ok((call.unified(call.arg(1), messages) && call.unified(call.arg(2), event)).into())
        })
    }

    /// '$add_source_clause'(:Clause, -Messages): adds a clause as part of the file being loaded, or of none.
    "$add_source_clause"/2 => fn add_source_clause(call) {
        add_expanded(call, false)
    }

    /// '$add_auxiliary_clause'(:Clause, -Messages): the same, for one that may stand among another predicate's.
    "$add_auxiliary_clause"/2 => fn add_auxiliary_clause(call) {
        add_expanded(call, true)
    }

    /// '$load_stream'(-Stream): Stream reads on in the file being loaded, and the loader passes over what it reads.
    "$load_stream"/1 => fn load_stream(call) {
        with_load(call, |call, _, load| {
            let stream = load.input().stream(call);
            call.unify_arg(0, stream)
        })
    }

    /// '$end_source': passes over the rest of the file being loaded.
    "$end_source"/0 => fn end_source(call) {
        with_load(call, |_, _, load| {
            let input = load.input();
            input.next = input.next.after(input.rest());
            Ok(Flow::SUCCEED)
        })
    }

    /// '$note_missing_library': from here on, a syntax error that an operator would mend is only counted.
    "$note_missing_library"/0 => fn note_missing_library(call) {
        let loads = call.local::<Loads>();
        loads.lacks_library = !loads.stack.is_empty();
        Ok(Flow::SUCCEED)
    }

    /// '$set_source_encoding'(+Encoding): the rest of the file being loaded has this encoding.
    "$set_source_encoding"/1 => fn set_source_encoding(call) {
        let encoding = encoding_of(call, call.arg(0))?;
        with_load(call, |_, _, load| {
            load.input().recode(encoding);
            Ok(Flow::SUCCEED)
        })
    }

    /// '$load_position'(-Position): Position is at(Source, File, Line, Column, Offset), for the last term that was loaded.
    "$load_position"/1 => fn load_position(call) {
        with_load(call, |call, _, load| {
            let (source, input) = (call.atom(&load.inputs[0].path), load.input());
            let [line, column, offset] =
                [input.start.line, input.start.column, input.start.offset].map(Cell::count);
            let position = call.term("at", &[source, call.atom(&input.path), line, column, offset]);
            call.unify_arg(0, position)
        })
    }

    /// '$style'(+Check, -Old, ?New): switches the warning `singleton` or `discontiguous` on or off.
    "$style"/3 => fn style(call) {
        let is_singleton = call.atom_text(0)? == "singleton";
        let new = if call.is_var(call.arg(2)) { None } else { Some(call.bool_of(call.arg(2))?) };
        let loads = call.local::<Loads>();
        let ignores = if is_singleton {
            &mut loads.ignores_singletons
        } else {
            &mut loads.ignores_discontiguous
        };
        let ignored = std::mem::replace(ignores, new.map_or(*ignores, |checks| !checks));
        call.unify_arg(1, if ignored { atoms::FALSE } else { atoms::TRUE })
    }
}
