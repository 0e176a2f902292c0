//! Writing terms.
//!
//! The writer runs no Prolog. When hooks have a say, `'$write_portrayed'/4` asks them first and
//! comes back with the text of each subterm that they took on.

use binwam_machine::{Call, Error, Outcome};
use binwam_syntax::characters::is_variable_name;
use binwam_syntax::{Dialect, MAX_PRIORITY, WriteOptions};
use binwam_term::number::Number;
use binwam_term::{Cell, ListEnd, atoms};
use hashbrown::HashMap;

use super::format::numbers;
use super::port::{Port, Unit};
use crate::base::buffer::Buffer;
use crate::base::options::{Choice, named, options_of};
use crate::base::text::has_stored_text;
use crate::base::writing::{self, FloatFormat};
use crate::base::{flags, syntax};

/// What is shown of an attributed variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attributes {
    Ignore,
    Dots,
    Write,
    Portray,
}

const ATTRIBUTES: &[(&str, Attributes)] = &[
    ("ignore", Attributes::Ignore),
    ("dots", Attributes::Dots),
    ("write", Attributes::Write),
    ("portray", Attributes::Portray),
];

/// A list of write options, understood.
pub struct Request<'m> {
    options: WriteOptions<'static>,
    module: Cell,
    names: Vec<(&'m str, Cell)>,
    attributes: Attributes,
    floats: FloatFormat,
    portray: bool,
    portray_handles: bool,
    portray_goal: Option<Cell>,
}

impl<'m> Request<'m> {
    /// With what the flags say, and no option.
    fn in_style(call: &mut Call<'m>, style: fn(Dialect) -> WriteOptions<'static>) -> Request<'m> {
        let module = syntax::source_module(call);
        let mut flag = |name| writing::may_be_set().then(|| flags::text(call, name))?;
        let attributes = flag("write_attributes").and_then(|name| named(ATTRIBUTES, name));
        let floats = flag("float_format").and_then(FloatFormat::from_text);
        Request {
            options: syntax::of(call, module).write_options(style),
            module,
            names: Vec::new(),
            attributes: attributes.unwrap_or(Attributes::Ignore),
            floats: floats.unwrap_or(FloatFormat::Shortest),
            portray: false,
            portray_handles: false,
            portray_goal: None,
        }
    }

    pub fn of(call: &mut Call<'m>, list: Cell) -> Result<Request<'m>, Error> {
        let mut request = Request::in_style(call, WriteOptions::new);
        request.options.unicode_escapes = flags::is_true(call, "character_escapes_unicode");
        let choices = options_of(call, list, "write_option")?;
        choices.iter().try_for_each(|choice| request.take(call, choice))?;
        if request.portray && !choices.iter().any(|choice| choice.name == "numbervars") {
            request.options.numbervars = true;
        }
        Ok(request)
    }

    /// For `term_to_atom/2` and its kin, which write a quote within quotes twice.
    pub fn doubling_quotes(mut self) -> Request<'m> {
        self.options.doubles_quotes = true;
        self
    }

    fn take(&mut self, call: &Call<'m>, choice: &Choice<'m>) -> Result<(), Error> {
        let options = &mut self.options;
        match choice.name {
            "quoted" => options.quoted = choice.flag(call)?,
            "ignore_ops" => options.ignore_ops = choice.flag(call)?,
            "numbervars" => options.numbervars = choice.flag(call)?,
            "cycles" => options.cycles = choice.flag(call)?,
            "dotlists" => options.dotlists = choice.flag(call)?,
            "no_lists" => options.no_lists = choice.flag(call)?,
            "brace_terms" => options.brace_terms = choice.flag(call)?,
            "character_escapes" => options.character_escapes = choice.flag(call)?,
            "character_escapes_unicode" => options.unicode_escapes = choice.flag(call)?,
            "quote_non_ascii" => options.quote_non_latin = choice.flag(call)?,
            "back_quotes" => options.back_quoted_strings = choice.word(call)? == "string",
            "float_format" => {
                self.floats = choice.parsed(call, "float_format", FloatFormat::from_text)?
            }
            "partial" => options.partial = choice.flag(call)?,
            "fullstop" => options.fullstop = choice.flag(call)?,
            "nl" => options.nl = choice.flag(call)?,
            "max_depth" => options.max_depth = choice.count(call)?,
            "spacing" => {
                let names = [("standard", false), ("next_argument", true)];
                options.space_after_comma = choice.among(call, "spacing", &names)?;
            }
            "priority" => {
                let priority = u16::try_from(choice.count(call)?).ok();
                let refusal = choice.refuse(call, Error::Domain("operator_priority", choice.value));
                options.priority =
                    priority.filter(|&given| given <= MAX_PRIORITY).ok_or(refusal)?;
                options.as_operand = options.priority < binwam_syntax::ARGUMENT_PRIORITY;
            }
            "module" => self.module = call.atom_of(choice.value)?,
            "variable_names" => self.names = variable_names(call, choice)?,
            "attributes" => self.attributes = choice.among(call, "write_option", ATTRIBUTES)?,
            "portray" | "portrayed" => self.portray = choice.flag(call)?,
            "blobs" => {
                let names = [("default", false), ("portray", true)];
                self.portray_handles = choice.among(call, "write_option", &names)?;
            }
            "portray_goal" => {
                call.functor_of(choice.value)?;
                self.portray_goal = Some(choice.value);
            }
            _ => choice.unknown(call)?,
        }
        Ok(())
    }

    /// Which subterms the portray hook is asked about: `all`, `handles` or `none`.
    fn portrayed(&self, call: &Call) -> &'static str {
        let hook = || call.runtime.program.definition(atoms::USER, call.atom("portray").functor(1));
        let has_hook = || hook().is_some_and(|hook| hook.clause_count() > 0);
        match (self.portray, self.portray_handles, self.portray_goal) {
            (false, false, None) => "none",
            (_, _, None) if !has_hook() => "none",
            (false, true, _) => "handles",
            _ => "all",
        }
    }

    /// Whether Prolog hooks must be asked before the term can be written.
    pub fn needs_hooks(&self, call: &Call) -> bool {
        self.attributes == Attributes::Portray || self.portrayed(call) != "none"
    }

    /// Appends a term. `portrayed` has the text of the subterms that hooks took on.
    pub fn write(
        &self,
        call: &Call,
        text: &mut String,
        term: Cell,
        portrayed: &HashMap<Cell, &str>,
    ) -> Result<(), Error> {
        let syntax = syntax::of(call, self.module);
        let plain = WriteOptions { variable_names: &self.names, ..self.options };
        let inner = WriteOptions { partial: false, fullstop: false, nl: false, ..plain };
        // A part that is too long makes the whole so.
        let write_inner = |text: &mut String, term| _ = syntax.write(call, text, term, &inner);
        let portray = |term: Cell| {
            let given = portrayed.get(&call.follow(term));
            let attributes =
                call.attributes(term).filter(|_| self.attributes != Attributes::Ignore);
            let Some(attributes) = attributes else {
                return given.map(|text| text.to_string()).or_else(|| self.float_text(call, term));
            };
            let mut text = String::new();
            write_inner(&mut text, term);
            text.push('{');
            match self.attributes {
                Attributes::Write => write_inner(&mut text, attributes),
                _ => text.push_str(given.unwrap_or(&"...")),
            }
            Some(text + "}")
        };
        let hooked = !portrayed.is_empty()
            || self.attributes != Attributes::Ignore
            || self.floats != FloatFormat::Shortest;
        let options = WriteOptions { portray: hooked.then_some(&portray as _), ..plain };
        syntax.write(call, text, term, &options)
    }

    /// Nothing for another term, or for a float that is written as usual.
    fn float_text(&self, call: &Call, term: Cell) -> Option<String> {
        let FloatFormat::Directive(letter, count) = self.floats else { return None };
        let is_finite = |number: &Number| matches!(number, Number::Float(it) if it.is_finite());
        let number = call.symbols.number(call.follow(term)).filter(is_finite)?;
        let mut text = numbers::spelling(letter)(&number, count);
        // Only `~0f` asks for what reads as an integer.
        if letter != 'f' && !text.contains('.') {
            text.insert_str(text.find('e').unwrap_or(text.len()), ".0");
        }
        Some(text)
    }

    /// Writes a term to a stream.
    fn send(
        mut self,
        call: &mut Call,
        port: Port,
        term: Cell,
        portrayed: &HashMap<Cell, &str>,
    ) -> Outcome {
        let known = port.stream.glance_at_output(|output| (output.encoding.highest(), output.last));
        let (highest, last) = known.unwrap_or((char::MAX, None));
        self.options.highest_character = highest;
        let mut text: String = last.filter(|_| self.options.partial).into_iter().collect();
        let start = text.len();
        self.write(call, &mut text, term, portrayed)?;
        port.write(call, &text[start..])
    }
}

fn variable_names<'m>(call: &Call<'m>, choice: &Choice<'m>) -> Result<Vec<(&'m str, Cell)>, Error> {
    let (items, end) = call.list_items(choice.value);
    if !matches!(end, ListEnd::Nil) {
        let error = call.items_of(choice.value).err().unwrap_or(Error::Instantiation);
        return Err(choice.refuse(call, error));
    }
    let name = |item| {
        let [name, variable] =
            call.matching(item, atoms::EQUALS).ok_or(call.expected("variable_assignment", item))?;
        let text = call.atom_text_of(name)?;
        if !call.is_iso() && !is_variable_name(text) {
            return Err(Error::Domain("variable_name", name));
        }
        Ok((text, variable))
    };
    items.into_iter().map(|item| name(item).map_err(|error| choice.refuse(call, error))).collect()
}

/// Appends a term as `write/1` or one of its kin would write it to the port. It asks no hook.
pub fn write_in_style(
    call: &mut Call,
    port: Option<&Port>,
    text: &mut String,
    term: Cell,
    style: fn(Dialect) -> WriteOptions<'static>,
) -> Result<(), Error> {
    let (syntax, start) = (syntax::current(call), text.len());
    let options = syntax.write_options(style);
    // What is canonical must read back as it was.
    let follows_flags = writing::may_be_set() && !options.ignore_ops;
    let mut request = follows_flags.then(|| Request::in_style(call, style));
    let mut write = |text: &mut String, options| match &mut request {
        Some(request) => {
            request.options = options;
            request.write(call, text, term, &HashMap::new())
        }
        None => syntax.write(call, text, term, &options),
    };
    write(text, options)?;
    if options.quoted && !text[start..].is_ascii() {
        let highest =
            port.and_then(|port| port.stream.glance_at_output(|it| it.encoding.highest()));
        if let Some(highest_character) = highest.filter(|&highest| highest != char::MAX) {
            text.truncate(start);
            write(text, WriteOptions { highest_character, ..options })?;
        }
    }
    Ok(())
}

/// Writes the last argument to the stream in the first, if there are two.
fn write_styled(
    call: &mut Call,
    style: fn(Dialect) -> WriteOptions<'static>,
    ending: &str,
) -> Outcome {
    let (port, term) =
        (Port::output(call, call.arity() == 2, Unit::Text)?, call.arg(call.arity() - 1));
    if !style(Dialect::Swi).quoted && ending.is_empty() {
        if has_stored_text(term) {
            return port.write(call, call.symbols.text(term));
        } else if let Some(integer) = term.as_small() {
            return port.write(call, itoa::Buffer::new().format(integer));
        }
    }
    let mut text = Buffer::borrow();
    write_in_style(call, Some(&port), &mut text, term, style)?;
    text.push_str(ending);
    port.write(call, &text)
}

fn write_with_options(call: &mut Call, port: Port, term: Cell, list: Cell) -> Outcome {
    let request = Request::of(call, list)?;
    if !request.needs_hooks(call) {
        return request.send(call, port, term, &HashMap::new());
    }
    let module = call.module();
    let goal = request.portray_goal.map(|goal| call.structure(atoms::COLON, &[module, goal]));
    let attributes =
        if request.attributes == Attributes::Portray { atoms::TRUE } else { atoms::FALSE };
    let hooks = [call.atom(request.portrayed(call)), goal.unwrap_or(atoms::NIL), attributes, list];
    let parts = [port.handle(call), term, list, call.term("hooks", &hooks)];
    let goal = call.term("$write_portrayed", &parts);
    call.solve_in(atoms::SYSTEM, goal)
}

/// The options that `print/1` writes with.
pub fn print_options(call: &mut Call) -> Cell {
    flags::get(call, "print_write_options").unwrap_or(atoms::NIL)
}

binwam_machine::builtins! {
    /// write(+Stream, @Term): writes Term with operators and without quotes.
    "write"/1 | "write"/2 => fn write(call) {
        write_styled(call, WriteOptions::write, "")
    }

    /// writeln(+Stream, @Term): writes Term as write/2 does, and ends the line.
    "writeln"/1 | "writeln"/2 => fn writeln(call) {
        write_styled(call, WriteOptions::write, "\n")
    }

    /// writeq(+Stream, @Term): writes Term with operators, and with the quotes needed to read it back.
    "writeq"/1 | "writeq"/2 => fn writeq(call) {
        write_styled(call, WriteOptions::writeq, "")
    }

    /// write_canonical(+Stream, @Term): writes Term so that it reads back whatever the operators are.
    "write_canonical"/1 | "write_canonical"/2 => fn write_canonical(call) {
        write_styled(call, WriteOptions::canonical, "")
    }

    /// print(+Stream, @Term): writes Term with the options in the flag `print_write_options`, which
    /// let portray/1 have a say.
    "print"/1 | "print"/2 => fn print(call) {
        let (port, options) =
            (Port::output(call, call.arity() == 2, Unit::Text)?, print_options(call));
        write_with_options(call, port, call.arg(call.arity() - 1), options)
    }

    /// write_term(+Stream, @Term, +Options): writes Term as Options say.
    "write_term"/2 | "write_term"/3 => fn write_term(call) {
        let last = call.arity() - 1;
        let port = Port::output(call, last == 2, Unit::Text)?;
        write_with_options(call, port, call.arg(last - 1), call.arg(last))
    }

    /// '$write_term'(+Stream, @Term, +Options, +Portrayed): as write_term/3, but asks no hook.
    /// Portrayed is a list of `Subterm-String`.
    "$write_term"/4 => fn write_portrayed(call) {
        let (port, symbols) = (Port::output(call, true, Unit::Text)?, call.symbols);
        let pairs = call.items(3)?.into_iter().filter_map(|pair| call.matching(pair, atoms::MINUS));
        let portrayed = pairs.map(|[subterm, text]| (subterm, symbols.text(text))).collect();
        Request::of(call, call.arg(2))?.send(call, port, call.arg(1), &portrayed)
    }

    /// write_length(@Term, -Length, +Options): write_term/2 would write Length characters. Fails if
    /// that exceeds the option `max_length(N)`.
    "write_length"/3 => fn write_length(call) {
        let (mut request, mut most) = (Request::of(call, call.arg(2))?, usize::MAX);
        for choice in options_of(call, call.arg(2), "write_option")? {
            if choice.name == "max_length" {
                most = most.min(choice.count(call)?);
            }
        }
        request.options.max_bytes = most.saturating_mul(char::MAX_LEN_UTF8);
        let mut text = String::new();
        let written = request.write(call, &mut text, call.arg(0), &HashMap::new());
        let length = text.chars().count();
        if length > most {
            return Ok(false.into());
        }
        written?;
        call.unify_count(1, length)
    }

    /// nl(+Stream): ends the line.
    "nl"/0 | "nl"/1 => fn nl(call) {
        Port::output(call, call.arity() == 1, Unit::Text)?.write(call, "\n")
    }

    /// flush_output(+Stream): passes on all that has been written to Stream.
    "flush_output"/0 | "flush_output"/1 | "ttyflush"/0 => fn flush_output(call) {
        Port::output(call, call.arity() == 1, Unit::Any)?.flush(call)
    }
}
