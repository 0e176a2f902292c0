//! Reading terms, from streams and from text.
//!
//! One clause's text is taken from the stream before any cell is made, so waiting for it holds none.
//! After a syntax error the stream is past the faulty clause.

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_syntax::{Position, Quotes, ReadOptions, Reader, Reading, SyntaxError};
use binwam_term::{Cell, atoms};
use hashbrown::HashMap;

use super::lines::text_limit;
use super::port::{Port, Unit};
use super::positions::{comments, place_after, subterm_positions};
use super::seeking::position_term;
use super::stream::{Fault, Input, Place};
use super::write::Request;
use crate::base::notation;
use crate::base::options::{Choice, as_list, options_of};
use crate::base::syntax::{self, Syntax, bindings};
use crate::base::text::{Form, text_of};

#[derive(Clone, Copy, PartialEq, Eq)]
enum OnError {
    Raise,
    /// Print the error and fail.
    Fail,
    Quiet,
    /// Print the error and read the next clause.
    Continue,
}

const ON_ERROR: &[(&str, OnError)] = &[
    ("error", OnError::Raise),
    ("fail", OnError::Fail),
    ("quiet", OnError::Quiet),
    ("dec10", OnError::Continue),
];

/// The options that ask about the term that was read.
const QUESTIONS: &[&str] = &[
    "quasi_quotations",
    "variables",
    "variable_names",
    "singletons",
    "term_position",
    "subterm_positions",
    "comments",
];

/// A list of read options, understood.
struct Asked<'m, 's> {
    module: Cell,
    syntax: &'s Syntax,
    options: ReadOptions<'s>,
    on_error: OnError,
    cycles: bool,
    questions: Vec<Choice<'m>>,
}

/// Text to read, and where it came from.
struct Origin<'t> {
    text: &'t str,
    start: Place,
    port: Option<&'t Port>,
}

/// Runs `work` with the options in a list.
fn with_options<'m>(
    call: &mut Call<'m>,
    list: Cell,
    work: impl FnOnce(&mut Call<'m>, Asked<'m, '_>) -> Outcome,
) -> Outcome {
    let choices = options_of(call, list, "read_option")?;
    let module = match choices.iter().rfind(|choice| choice.name == "module") {
        Some(choice) => call.atom_of(choice.value)?,
        None => syntax::source_module(call),
    };
    let syntax = syntax::of(call, module);
    let mut asked = Asked {
        module,
        syntax: &syntax,
        options: syntax.read_options(),
        on_error: OnError::Raise,
        cycles: false,
        questions: Vec::new(),
    };
    for choice in choices {
        let options = &mut asked.options;
        let quotes = |domain| choice.parsed(call, domain, Quotes::from_name);
        options.spans |= choice.name == "subterm_positions";
        match choice.name {
            "module" => {}
            // `.(a,[])` is a list in any case.
            "dotlists" if !call.is_iso() => _ = choice.flag(call)?,
            "double_quotes" => options.double_quotes = quotes("double_quotes")?,
            "back_quotes" => options.back_quotes = quotes("back_quotes")?,
            "backquoted_string" if choice.flag(call)? => options.back_quotes = Quotes::String,
            "character_escapes" => options.character_escapes = choice.flag(call)?,
            "var_prefix" => options.var_prefix = choice.flag(call)?,
            "cycles" => asked.cycles = choice.flag(call)?,
            "syntax_errors" => asked.on_error = choice.among(call, "syntax_errors", ON_ERROR)?,
            name if QUESTIONS.contains(&name) => asked.questions.push(choice),
            _ => choice.unknown(call)?,
        }
    }
    work(call, asked)
}

fn message_goal(call: &mut Call, kind: &str, message: Cell) -> Cell {
    let goal = call.term("print_message", &[call.atom(kind), message]);
    call.structure(atoms::COLON, &[atoms::SYSTEM, goal])
}

impl Asked<'_, '_> {
    /// Reads the first clause of the text, and unifies `target` with it.
    fn read(&self, call: &mut Call, origin: &Origin, target: Cell) -> Outcome {
        // No token makes more than two cells a byte.
        call.reserve(2 * origin.text.len())?;
        let (mut reader, symbols) = (Reader::new(), call.symbols);
        let options = ReadOptions { full_stop_optional: origin.port.is_none(), ..self.options };
        match reader.read(origin.text, call, symbols, self.syntax.operators(), &options) {
            Ok(reading) => {
                let end = Position::START.after(if reading.is_none() { origin.text } else { "" });
                let at_end = Reading {
                    term: atoms::END_OF_FILE,
                    variables: &[],
                    spans: &[],
                    has_functions: false,
                    quotations: &[],
                    start: end,
                    end,
                    consumed: end.offset,
                };
                self.deliver(call, origin, reading.unwrap_or(at_end), target)
            }
            Err(error) => self.refuse(call, origin, &error),
        }
    }

    fn deliver(&self, call: &mut Call, origin: &Origin, reading: Reading, target: Cell) -> Outcome {
        let (Reading { mut term, variables, .. }, mut warning) = (reading, None);
        let (mut answers, mut goals) = (Vec::new(), Vec::new());
        if !self.questions.iter().any(|question| question.name == "quasi_quotations") {
            goals.extend(self.quotation_goal(call, origin, &reading));
        }
        for question in &self.questions {
            let answer = match question.name {
                "quasi_quotations" => notation::quotation_list(call, &reading),
                "variables" if !goals.is_empty() => {
                    goals.push(call.term("term_variables", &[term, question.value]));
                    continue;
                }
                "variables" => {
                    let all = call.variables(term);
                    call.list_of(&all)
                }
                "variable_names" => bindings(call, variables.iter()),
                "singletons" if question.value == call.atom("warning") => {
                    warning = syntax::singleton_warning(call, &reading)
                        .map(|message| message_goal(call, "warning", message));
                    continue;
                }
                "singletons" => bindings(call, variables.iter().filter(|own| own.occurrences == 1)),
                "term_position" => position_term(
                    call,
                    place_after(origin.start, &origin.text[..reading.start.offset]),
                ),
                "subterm_positions" => {
                    subterm_positions(call, reading.spans, origin.text, origin.start.characters)
                }
                _ => {
                    let text = &origin.text[..reading.consumed];
                    comments(call, self.options.scanner(), text, origin.start)
                }
            };
            answers.push((question.value, answer));
        }
        if self.cycles
            && let Some([template, substitutions]) = call.matching(term, call.atom("@"))
        {
            for substitution in call.items_of(substitutions)? {
                let sides = call.matching(substitution, atoms::EQUALS);
                let [variable, value] = sides.ok_or(Error::Type("substitution", substitution))?;
                answers.push((variable, value));
            }
            term = template;
        }
        answers.push((target, term));
        if !goals.is_empty() {
            goals.extend(
                answers.iter().map(|&pair| call.structure(atoms::EQUALS, &[pair.0, pair.1])),
            );
            let last = warning.unwrap_or(atoms::TRUE);
            let all =
                goals.iter().rfold(last, |rest, &goal| call.structure(atoms::COMMA, &[goal, rest]));
            return call.solve_in(atoms::SYSTEM, all);
        }
        match (answers.into_iter().all(|(asked, answer)| call.unified(asked, answer)), warning) {
            (true, Some(goal)) => call.solve_later(goal),
            (unified, _) => Ok(unified.into()),
        }
    }

    fn quotation_goal(&self, call: &mut Call, origin: &Origin, reading: &Reading) -> Option<Cell> {
        reading.quotations.first()?;
        let name = origin.port.and_then(|port| port.stream.label.lock().file_name.clone());
        let file = name.map_or(atoms::NIL, |name| call.atom(&name));
        notation::quotation_goal(call, reading, [self.module, file], |at| {
            let lead = if at.line == 1 { origin.start.column } else { 0 };
            [origin.start.line.max(1) + at.line - 1, lead + at.column]
        })
    }

    fn refuse(&self, call: &mut Call, origin: &Origin, error: &SyntaxError) -> Outcome {
        let raised = match origin.port {
            None => syntax::text_error(call, error, origin.text),
            Some(port) => {
                let at = place_after(origin.start, &origin.text[..error.position.offset]);
                let [line, column, offset] = [at.line, at.column, at.characters].map(Cell::count);
                let context = match port.stream.label.lock().file_name.as_deref() {
                    Some(name) => call.term("file", &[call.atom(name), line, column, offset]),
                    None => call.term("stream", &[port.handle(call), line, column, offset]),
                };
                let formal = syntax::error_formal(call, error);
                Error::Ball(call.structure(atoms::ERROR, &[formal, context]))
            }
        };
        let next = match (self.on_error, origin.port) {
            (OnError::Raise, _) => return Err(raised),
            (OnError::Quiet, _) => return Ok(Flow::FAIL),
            (OnError::Continue, Some(port)) => {
                let last = call.arity() - 1;
                call.term("read_term", &[port.handle(call), call.arg(last - 1), call.arg(last)])
            }
            _ => atoms::FAIL,
        };
        let symbols = call.symbols;
        let ball = raised.ball(None, call, symbols);
        let goals = [message_goal(call, "error", ball), next];
        let goal = call.structure(atoms::COMMA, &goals);
        call.solve(goal)
    }
}

/// Takes a clause's text from the stream, and goes on with `then`.
fn gather(
    call: &mut Call,
    named: bool,
    list: Cell,
    then: fn(&mut Call, &Port, (String, Place)) -> Outcome,
) -> Outcome {
    if named && call.is_var(call.arg(0)) {
        return Err(Error::Instantiation);
    }
    with_options(call, list, |call, Asked { options, .. }| {
        let (mut scanner, conversion) = (options.scanner(), options.char_conversion.cloned());
        let (mut text, mut start, limit) = (String::new(), None, text_limit(call));
        let work = move |input: &mut Input| {
            let start = *start.get_or_insert(input.place);
            let mut ended = false;
            while let Some(character) = input.get_if(|next| {
                let next = conversion.as_ref().map_or(next, |table| table.next_for(&scanner, next));
                ended = scanner.push(next);
                !ended
            })? {
                if text.len() > limit {
                    return Err(Fault::TooLong);
                }
                text.push(character);
            }
            input.past_end = !ended && scanner.is_blank();
            Ok((std::mem::take(&mut text), start))
        };
        Port::input(call, named, Unit::Text)?.read(call, work, then)
    })
}

fn read_text(call: &mut Call, source: Cell, target: Cell, list: Cell) -> Outcome {
    let text = if source == atoms::NIL { "[]".into() } else { text_of(call, source)?.to_string() };
    let origin = Origin { text: &text, start: Place { line: 0, ..Place::START }, port: None };
    with_options(call, list, |call, asked| asked.read(call, &origin, target))
}

/// Relates a term in the first argument to its text in the second.
fn term_to_text(call: &mut Call, form: Form, list: Cell) -> Outcome {
    let [term, source] = call.arguments();
    if !call.is_var(source) {
        return read_text(call, source, term, list);
    }
    let list = as_list(call, list)?;
    call.items_of(list)?;
    let quoted = call.term("quoted", &[atoms::TRUE]);
    let (list, mut text) = (call.list(&[quoted], list), String::new());
    Request::of(call, list)?.doubling_quotes().write(call, &mut text, term, &HashMap::new())?;
    form.unify(call, 1, &text)
}

binwam_machine::builtins! {
    /// read(+Stream, -Term): reads a term and its full stop, or gives `end_of_file`.
    "read"/1 | "read"/2 => fn read(call) {
        gather(call, call.arity() == 2, atoms::NIL, |call, port, (text, start)| {
            let (origin, target) =
                (Origin { text: &text, start, port: Some(port) }, call.arg(call.arity() - 1));
            with_options(call, atoms::NIL, |call, asked| asked.read(call, &origin, target))
        })
    }

    /// read_term(+Stream, -Term, +Options): as read/2. Options steer the reading, or ask about the term.
    "read_term"/2 | "read_term"/3 | "read_clause"/3 => fn read_term(call) {
        gather(call, call.arity() == 3, call.arg(call.arity() - 1), |call, port, (text, start)| {
            let (origin, last) =
                (Origin { text: &text, start, port: Some(port) }, call.arity() - 1);
            with_options(call, call.arg(last), |call, asked| {
                asked.read(call, &origin, call.arg(last - 1))
            })
        })
    }

    /// read_term_from_atom(+Text, -Term, +Options): as read_term/2, from Text, which needs no full stop.
    "read_term_from_atom"/3 => fn read_term_from_atom(call) {
        read_text(call, call.arg(0), call.arg(1), call.arg(2))
    }

    /// atom_to_term(+Text, -Term, -Bindings): Text spells Term, whose variables Bindings names.
    "atom_to_term"/3 => fn atom_to_term(call) {
        let option = call.term("variable_names", &[call.arg(2)]);
        let list = call.list_of(&[option]);
        read_text(call, call.arg(0), call.arg(1), list)
    }

    /// term_to_atom(?Term, ?Atom): Atom spells Term. It is read if it is bound, and written if not.
    "term_to_atom"/2 => fn term_to_atom(call) {
        term_to_text(call, Form::Atom, atoms::NIL)
    }

    /// term_string(?Term, ?String, +Options): as term_to_atom/2, with a string, and with options for
    /// reading or writing.
    "term_string"/2 | "term_string"/3 => fn term_string(call) {
        term_to_text(call, Form::String, if call.arity() == 3 { call.arg(2) } else { atoms::NIL })
    }
}
