//! `format/1,2,3`.
//!
//! The whole text is made before any of it is written, so one call's output is never interleaved
//! with another thread's. So directives that run Prolog (`~@`, a program's own, and `~p` or `~W` when
//! hooks have a say) take several passes: each is given what the goals so far wrote, and gathers further
//! goals. It stops at one that must know its column, or may bind later arguments.

mod columns;
pub mod numbers;
pub mod own_directives;

use std::str::Chars;

use binwam_machine::{Call, Error, Outcome};
use binwam_syntax::{Dialect, WriteOptions};
use binwam_term::number::{Number, Work};
use binwam_term::{Cell, ListEnd, atoms};
use hashbrown::HashMap;

use super::port::{Port, Unit};
use super::sink::Sink;
use super::write::{Request, print_options, write_in_style};
use crate::base::text::{as_code, has_stored_text, interruptible_text, text_of};
use columns::Page;

/// The most bytes that padding or digits can take for each column that a directive asks for.
const BYTES_PER_COLUMN: usize = 4;

struct Formatter<'c, 'm, 'p> {
    call: &'c mut Call<'m>,
    page: Page<'p>,
    port: Option<&'p Port>,
    /// The list of those that are left.
    arguments: Cell,
    /// What the goals that have run wrote.
    written: std::vec::IntoIter<Cell>,
    /// A goal for each further directive that might run Prolog.
    goals: Vec<Cell>,
    runs_prolog: bool,
    /// Whether this pass can go no further.
    is_waiting: bool,
}

impl Formatter<'_, '_, '_> {
    fn run(&mut self, mut template: &str) -> Result<(), Error> {
        while let Some(at) = template.bytes().position(|byte| byte == b'~' || byte == b'\t') {
            self.page.text.push_str(&template[..at]);
            let mut rest = template[at + 1..].chars();
            if template.as_bytes()[at] == b'~' {
                self.after_tilde(&mut rest)?;
            } else {
                self.page.add_tab();
            }
            if self.is_waiting {
                return Ok(());
            }
            self.allow_more(0)?;
            template = rest.as_str();
        }
        self.page.text.push_str(template);
        if self.arguments == atoms::NIL { Ok(()) } else { Err(self.error("too many arguments")) }
    }

    #[inline]
    fn after_tilde(&mut self, rest: &mut Chars) -> Result<(), Error> {
        let count = self.count(rest)?;
        let has_colon = rest.as_str().starts_with(':');
        let letter = rest.nth(has_colon.into());
        let letter = letter.ok_or_else(|| self.error("truncated format specification"))?;
        if let Some(predicate) = own_directives::find(self.call, letter) {
            return self.own_directive(predicate, count);
        }
        match letter {
            'd' | 'D' if has_colon => self.local_number('d', count),
            'f' if has_colon => self.local_number('f', count),
            '|' | '+' => {
                let target = match letter {
                    '|' => count.unwrap_or_else(|| self.page.column()),
                    _ => self.page.last_stop() + count.unwrap_or(8),
                };
                if has_colon {
                    self.page.wrap_if_past(target);
                }
                self.page.stop_at(target);
                Ok(())
            }
            _ => self.directive(letter, count),
        }
    }

    /// Writes a number as the stream's locale, or else the thread's, has it.
    fn local_number(&mut self, letter: char, count: Option<usize>) -> Result<(), Error> {
        let own = self.port.and_then(|port| port.stream.label.lock().locale.clone());
        let (locale, start) =
            (own.unwrap_or_else(|| super::locales::current(self.call)), self.page.text.len());
        self.directive(letter, count)?;
        self.allow_more((self.page.text.len() - start).saturating_mul(locale.growth()))?;
        let number = locale.spell(&self.page.text[start..]);
        self.page.text.replace_range(start.., &number);
        Ok(())
    }

    fn allow_more(&self, bytes: usize) -> Result<(), Error> {
        self.call.allow_text(self.page.text.len().saturating_add(bytes))
    }

    fn error(&mut self, message: &str) -> Error {
        let message = self.call.atom(message);
        Error::Formal(self.call.term("format", &[message]))
    }

    fn wrong_type(&mut self, letter: char, argument: Cell) -> Error {
        let letter = self.call.symbols.char_atom(letter);
        Error::Formal(self.call.term("format_argument_type", &[letter, argument]))
    }

    #[inline]
    fn argument(&mut self) -> Result<Cell, Error> {
        let Some([first, rest]) = self.call.matching(self.arguments, atoms::DOT) else {
            return Err(self.error("not enough arguments"));
        };
        self.arguments = rest;
        Ok(first)
    }

    /// The number between a tilde and its letter: digits, `*`, or a back quote and a character.
    fn count(&mut self, rest: &mut Chars) -> Result<Option<usize>, Error> {
        let text = rest.as_str();
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let count = if digits > 0 {
            *rest = text[digits..].chars();
            text[..digits].parse().unwrap_or(usize::MAX)
        } else if text.starts_with('*') {
            rest.next();
            let count = self.argument()?.as_small().and_then(|count| usize::try_from(count).ok());
            count.ok_or_else(|| self.error("no or negative integer for `*' argument"))?
        } else if text.starts_with('`') {
            return Ok(rest.nth(1).map(|character| character as usize));
        } else {
            return Ok(None);
        };
        self.allow_more(count.saturating_mul(BYTES_PER_COLUMN))?;
        Ok(Some(count))
    }

    fn directive(&mut self, letter: char, count: Option<usize>) -> Result<(), Error> {
        match letter {
            'w' => self.term(WriteOptions::write)?,
            'q' => self.term(WriteOptions::writeq)?,
            'k' => self.term(WriteOptions::canonical)?,
            'p' | 'W' => self.hooked(letter)?,
            '@' => {
                let goal = self.argument()?;
                self.output_of(goal, false);
            }
            'a' | 's' => self.text(letter, count)?,
            'd' | 'D' | 'I' | 'r' | 'R' => self.integer(letter, count)?,
            'E' | 'G' => {
                let start = self.page.text.len();
                self.directive(letter.to_ascii_lowercase(), count)?;
                self.page.text[start..].make_ascii_uppercase();
            }
            'e' | 'f' | 'g' => {
                let argument = self.argument()?;
                let (number, count) = (self.call.evaluate(argument)?, count.unwrap_or(6));
                let is_laborious = numbers::is_laborious(&number, count);
                let spell = numbers::spelling(letter);
                self.spell(number, is_laborious, move |number| spell(number, count))?;
            }
            'c' => {
                let code = self.argument()?;
                let character = as_code(code).ok_or_else(|| self.wrong_type(letter, code))?;
                self.repeat(character, count);
            }
            'n' => self.repeat('\n', count),
            'N' => {
                let ended = usize::from(self.page.column() == 0);
                self.repeat('\n', Some(count.unwrap_or(1).saturating_sub(ended)));
            }
            '~' => self.page.text.push('~'),
            'i' => _ = self.argument()?,
            't' => {
                let fill = count.map_or(Some(' '), |code| char::from_u32(code.try_into().ok()?));
                self.page.add_fill(fill.ok_or(Error::Representation("character_code"))?);
            }
            _ => {
                let letter = self.call.symbols.char_atom(letter);
                return Err(Error::Existence("format_character", letter));
            }
        }
        Ok(())
    }

    fn repeat(&mut self, character: char, count: Option<usize>) {
        self.page.text.extend(std::iter::repeat_n(character, count.unwrap_or(1)));
    }

    fn term(&mut self, style: fn(Dialect) -> WriteOptions<'static>) -> Result<(), Error> {
        let (term, text) = (self.argument()?, &mut self.page.text);
        if let Some(integer) = term.as_small() {
            text.push_str(itoa::Buffer::new().format(integer));
        } else if has_stored_text(term) && !style(Dialect::Swi).quoted {
            text.push_str(self.call.symbols.text(term));
        } else {
            write_in_style(self.call, self.port, text, term, style)?;
        }
        Ok(())
    }

    /// Adds what the next goal wrote, and tells whether it has run.
    fn take_written(&mut self) -> bool {
        let text = self.written.next().map(|text| self.call.symbols.text(text));
        text.inspect(|text| self.page.text.push_str(text)).is_some()
    }

    fn hooked(&mut self, letter: char) -> Result<(), Error> {
        let term = self.argument()?;
        let options = if letter == 'p' { print_options(self.call) } else { self.argument()? };
        if !self.take_written() {
            let request = Request::of(self.call, options)?;
            self.runs_prolog |= request.needs_hooks(self.call);
            if !self.runs_prolog {
                request.write(self.call, &mut self.page.text, term, &HashMap::new())?;
            }
            self.goals.push(self.call.term("write_term", &[term, options]));
        }
        Ok(())
    }

    /// A goal's output starts in the present column, which is known once the goals before it have run.
    fn output_of(&mut self, goal: Cell, keeps_bindings: bool) {
        self.is_waiting = !self.take_written();
        if self.is_waiting && !std::mem::replace(&mut self.runs_prolog, true) {
            let column = Cell::count(self.page.column());
            let name = if keeps_bindings { "binding" } else { "placed" };
            self.goals.push(self.call.term(name, &[column, goal]));
        }
    }

    #[cold]
    fn own_directive(
        &mut self,
        (module, functor): (Cell, Cell),
        count: Option<usize>,
    ) -> Result<(), Error> {
        let mut arguments = vec![count.map_or_else(|| self.call.atom("default"), Cell::count)];
        for _ in 1..functor.arity() {
            arguments.push(self.argument()?);
        }
        let goal = self.call.structure(functor.name(), &arguments);
        let goal = self.call.structure(atoms::COLON, &[module, goal]);
        self.output_of(goal, true);
        Ok(())
    }

    fn text(&mut self, letter: char, count: Option<usize>) -> Result<(), Error> {
        let term = self.argument()?;
        let text = match letter {
            _ if self.call.is_var(term) => return Err(Error::Instantiation),
            'a' => interruptible_text(self.call, term)?.or_else(|| text_of(self.call, term).ok()),
            _ => text_of(self.call, term).ok().filter(|_| !term.is_number()),
        };
        let text = text.ok_or_else(|| self.wrong_type(letter, term))?;
        match count.filter(|_| letter == 's') {
            Some(width) => self.page.text.extend(text.chars().take(width)),
            None => self.page.text.push_str(&text),
        }
        Ok(())
    }

    fn integer(&mut self, letter: char, count: Option<usize>) -> Result<(), Error> {
        let term = self.argument()?;
        if let (Some(integer), 'd', None) = (term.as_small(), letter, count) {
            self.page.text.push_str(itoa::Buffer::new().format(integer));
            return Ok(());
        }
        let integer = Some(self.call.evaluate(term)?).filter(Number::is_integer);
        let integer = integer.ok_or_else(|| self.wrong_type(letter, term))?;
        let radix = count.unwrap_or(8);
        if matches!(letter, 'r' | 'R') && !(2..=36).contains(&radix) {
            return Err(Error::Domain("radix", Cell::count(radix)));
        }
        self.spell(integer, false, move |integer| {
            let decimal = || numbers::with_point(&integer.to_string(), count.unwrap_or(0));
            match letter {
                'd' => decimal(),
                'D' => numbers::grouped(&decimal(), 3, ','),
                'I' => numbers::grouped(&integer.to_string(), count.unwrap_or(3), '_'),
                'r' => numbers::in_radix(integer, radix),
                _ => numbers::in_radix(integer, radix).to_uppercase(),
            }
        })
    }

    /// Finding a huge number's digits, or very many of any, can be interrupted.
    fn spell(
        &mut self,
        number: Number,
        is_laborious: bool,
        digits: impl FnOnce(&Number) -> String + Send + 'static,
    ) -> Result<(), Error> {
        let is_long = is_laborious || Work::writing(&number).is_long();
        let work = move || digits(&number);
        *self.page.text += &if is_long { self.call.aside(work)? } else { work() };
        Ok(())
    }
}

/// `named` tells whether the first argument is the destination. The template follows.
fn format_to(call: &mut Call, named: bool, written: Vec<Cell>) -> Outcome {
    let (mut port, mut sink) = (None, None);
    if named && call.compound(0).is_ok() {
        sink = Some(Sink::of(call, call.arg(0))?);
    } else {
        port = Some(Port::output(call, named, Unit::Text)?);
    }
    let template = call.arg(usize::from(named));
    let given = if call.arity() > 1 { call.arg(usize::from(named) + 1) } else { atoms::NIL };
    let (module, list) = match call.strip_module(call.module(), given) {
        (module, list) if call.walk_list(list, |_| {}) == ListEnd::Nil => (module, list),
        _ => (call.module(), call.list_of(&[given])),
    };
    if template.is_number() {
        return Err(Error::Type("text", template));
    }
    let text = text_of(call, template)?;
    let mut formatter = Formatter {
        arguments: list,
        call,
        page: Page::new(port.as_ref()),
        port: port.as_ref(),
        goals: Vec::new(),
        runs_prolog: false,
        is_waiting: false,
        written: written.clone().into_iter(),
    };
    let result = formatter.run(&text);
    let Formatter { page: Page { text, .. }, goals, runs_prolog, .. } = formatter;
    if runs_prolog {
        let destination = port.map_or_else(|| call.arg(0), |port| port.handle(call));
        let parts =
            [module, call.list_of(&written), call.list_of(&goals), destination, template, list];
        let goal = call.term("$format_calling", &parts);
        return call.solve_in(atoms::SYSTEM, goal);
    }
    match (port, sink, result) {
        (Some(port), _, Ok(())) => port.write(call, &text),
        (_, Some(sink), Ok(())) => sink.fill(call, &text),
        (port, _, result) => {
            // What came before the faulty directive is written, as it shows where that is.
            if let Some(port) = port {
                port.stream.glance_at_output(|output| output.put_text(&text));
            }
            result.map(|()| false.into())
        }
    }
}

binwam_machine::builtins! {
    /// format(+Output, +Template, :Arguments): writes Template, in which each directive that starts
    /// with `~` stands for an argument or for layout. Output is a stream, or a sink such as `atom(A)`.
    /// N is a count: digits, `*` for the next argument, or a back quote and a character.
    /// `~w` writes a term; `~q` quotes it; `~p` prints it; `~k` writes it canonically.
    /// `~W` takes a term and the options of write_term/2.
    /// `~a` writes an atom; `~s` a string or a list of codes; `~Nc` a character code N times.
    /// `~Nd` writes an integer, with a point before its last N digits; `~ND` adds commas.
    /// `~NI` writes an integer in groups of N digits; `~Nr` and `~NR` write it in radix N.
    /// `~Nf` writes a number with N digits after the point; `~Ne` and `~Ng` as C does.
    /// `~:d` and `~:f` group digits as the locale does.
    /// `~Nn` writes N newlines; `~N` one unless the line is empty; `~~` a tilde.
    /// `~i` skips an argument; `~@` calls it, and inserts its output.
    /// `~t` is a place for padding; `~N|` a column stop at N; `~N+` one N past the last.
    "format"/1 | "format"/2 | "format"/3 => fn format(call) {
        format_to(call, call.arity() == 3, Vec::new())
    }

    /// '$format'(+Output, +Template, +Arguments, +Written): as format/3, given a string for each of
    /// the first directives that might run Prolog.
    "$format"/4 => fn format_written(call) {
        format_to(call, true, call.items(3)?)
    }
}
