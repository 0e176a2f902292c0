//! How text is read and written in a module: its operators and its syntax flags.
//!
//! A module sees its own operators, then those of its ancestors. A [`Syntax`] is a snapshot that
//! holds no cell and no lock, so it may be kept across a park.

use std::sync::Arc;

use binwam_machine::{Call, Error};
use binwam_syntax::{
    CharConversion, Diagnosis, Dialect, Operator, OperatorTable, Quotes, ReadOptions, Reader,
    Reading, SyntaxError, Variable, WriteOptions,
};
use binwam_term::number::Number;
use binwam_term::{Cell, Pinned, atoms};
use hashbrown::{HashMap, HashSet};
use parking_lot::RwLock;

use super::notation;

/// The text of one term that is always written to its end, before a signal gets its turn.
const PATIENT_BYTES: usize = 16 << 20;

/// The flags that each module has for itself. A module that has set none has those of `user`.
#[derive(Clone, Copy)]
pub struct ModuleFlags {
    pub double_quotes: Quotes,
    pub back_quotes: Quotes,
    pub character_escapes: bool,
    pub var_prefix: bool,
}

impl ModuleFlags {
    pub fn new(dialect: Dialect) -> ModuleFlags {
        let ReadOptions { double_quotes, back_quotes, character_escapes, var_prefix, .. } =
            ReadOptions::new(dialect);
        ModuleFlags { double_quotes, back_quotes, character_escapes, var_prefix }
    }
}

/// What is in force in one module.
pub struct Syntax {
    table: OperatorTable,
    conversion: Option<CharConversion>,
    pub flags: ModuleFlags,
    pub dialect: Dialect,
}

impl Syntax {
    pub fn operators(&self) -> &OperatorTable {
        &self.table
    }

    /// What `read/1` does.
    pub fn read_options(&self) -> ReadOptions<'_> {
        ReadOptions {
            double_quotes: self.flags.double_quotes,
            back_quotes: self.flags.back_quotes,
            character_escapes: self.flags.character_escapes,
            var_prefix: self.flags.var_prefix,
            char_conversion: self.conversion.as_ref(),
            ..ReadOptions::new(self.dialect)
        }
    }

    /// One of [`WriteOptions::new`], `write`, `writeq` and `canonical`, under the module's flags.
    pub fn write_options<'a>(&self, style: fn(Dialect) -> WriteOptions<'a>) -> WriteOptions<'a> {
        WriteOptions { character_escapes: self.flags.character_escapes, ..style(self.dialect) }
    }

    /// Appends a term to `text`, or as much of it as a text may hold.
    pub fn write(
        &self,
        call: &Call,
        text: &mut String,
        term: Cell,
        options: &WriteOptions,
    ) -> Result<(), Error> {
        let max_bytes = options.max_bytes.min(call.longest_text());
        let failure = std::cell::Cell::new(None);
        let spell_long = |number: Number| {
            call.aside(move || number.to_string()).map_err(|error| failure.set(Some(error))).ok()
        };
        // A text can be so much larger than its heap only if the term shares its parts.
        let goes_on = |length: usize| {
            length < PATIENT_BYTES + 8 * call.top().bytes()
                || call.check_interruption().map_err(|error| failure.set(Some(error))).is_ok()
        };
        let options = WriteOptions {
            max_bytes,
            spell_long: Some(&spell_long),
            goes_on: Some(&goes_on),
            ..*options
        };
        if binwam_syntax::write_term(text, term, call, call.symbols, self.operators(), &options) {
            return Ok(());
        }
        call.allow_text(text.len()).and(Err(failure.get().unwrap_or(Error::Resource("memory"))))
    }
}

/// What a module has declared.
#[derive(Default)]
struct Declared {
    operators: HashMap<(Box<str>, u8), Operator>,
    flags: Option<ModuleFlags>,
}

/// Modules are keyed by the index of their name, which is pinned.
#[derive(Default)]
struct Tables {
    declared: HashMap<u32, Declared>,
    snapshots: HashMap<u32, Arc<Syntax>>,
    /// The modules that went into the snapshot of another.
    inherited: HashSet<u32>,
    /// By thread, for those whose module is not `user`.
    source_modules: HashMap<usize, Pinned>,
    conversion: CharConversion,
    converts: bool,
}

fn tables<'m>(call: &Call<'m>) -> &'m RwLock<Tables> {
    call.runtime.state()
}

/// The syntax of a module, as it is now.
pub fn of(call: &Call, module: Cell) -> Arc<Syntax> {
    let dialect = Dialect::from_iso_flag(call.is_iso());
    let known = tables(call).read().snapshots.get(&module.index()).cloned();
    if let Some(syntax) = known.filter(|syntax| syntax.dialect == dialect) {
        return syntax;
    }
    let program = &call.runtime.program;
    program.module(module);
    let ancestry: Vec<Cell> = program.ancestry(module).collect();
    let mut tables = tables(call).write();
    let (mut table, mut flags) = (OperatorTable::extended(), ModuleFlags::new(dialect));
    for declared in ancestry.iter().rev().filter_map(|name| tables.declared.get(&name.index())) {
        declared.operators.iter().for_each(|((name, _), operator)| table.insert(name, *operator));
        flags = declared.flags.unwrap_or(flags);
    }
    let conversion = tables.converts.then(|| tables.conversion.clone());
    let syntax = Arc::new(Syntax { table, conversion, flags, dialect });
    tables.snapshots.insert(module.index(), syntax.clone());
    tables.inherited.extend(ancestry[1..].iter().map(|ancestor| ancestor.index()));
    syntax
}

/// The syntax for a built-in that is given no module: that of the module being loaded, or else of
/// the toplevel's.
pub fn current(call: &Call) -> Arc<Syntax> {
    of(call, source_module(call))
}

fn thread_key(call: &Call) -> usize {
    Arc::as_ptr(call.waker()).addr()
}

/// The module that this thread's clauses and queries are read into.
pub fn source_module(call: &Call) -> Cell {
    let tables = tables(call).read();
    tables.source_modules.get(&thread_key(call)).map_or(atoms::USER, |module| module.cell())
}

pub fn set_source_module(call: &Call, module: Cell) {
    call.runtime.program.module(module);
    let modules = &mut tables(call).write().source_modules;
    match module {
        atoms::USER => modules.remove(&thread_key(call)),
        _ => modules.insert(thread_key(call), call.symbols.pin_for_good(module)),
    };
}

fn change<T>(call: &Call, change: impl FnOnce(&mut Tables) -> T) -> T {
    let mut tables = tables(call).write();
    (tables.snapshots, tables.inherited) = Default::default();
    change(&mut tables)
}

impl Tables {
    /// Drops the snapshots that a change to a module outdates, and gives the module's own.
    fn outdate(&mut self, module: Cell) -> Option<Arc<Syntax>> {
        let own = self.snapshots.remove(&module.index());
        if self.inherited.contains(&module.index()) {
            (self.snapshots, self.inherited) = Default::default();
        }
        own
    }
}

/// Must follow a change to the ancestry of modules.
pub fn forget_snapshots(call: &Call) {
    change(call, |_| {});
}

pub fn define_operator(call: &Call, module: Cell, name: &str, operator: Operator) {
    call.runtime.program.module(module);
    let mut tables = tables(call).write();
    let operators = &mut tables.declared.entry(module.index()).or_default().operators;
    operators.insert((name.into(), operator.specifier.fixity() as u8), operator);
    if let Some(mut own) = tables.outdate(module)
        && let Some(unshared) = Arc::get_mut(&mut own)
    {
        unshared.table.insert(name, operator);
        tables.snapshots.insert(module.index(), own);
        let ancestors = call.runtime.program.ancestry(module).skip(1);
        tables.inherited.extend(ancestors.map(|ancestor| ancestor.index()));
    }
}

pub fn set_flags(call: &Call, module: Cell, flags: ModuleFlags) {
    call.runtime.program.module(module);
    let mut tables = tables(call).write();
    tables.outdate(module);
    tables.declared.entry(module.index()).or_default().flags = Some(flags);
}

/// Forgets a module's operators and flags.
pub fn forget_module(call: &Call, module: Cell) {
    change(call, |tables| tables.declared.remove(&module.index()));
}

/// The table of `char_conversion/2`, and whether it is in use.
pub fn conversion(call: &Call) -> (CharConversion, bool) {
    let tables = tables(call).read();
    (tables.conversion.clone(), tables.converts)
}

pub fn set_conversion(call: &Call, conversion: CharConversion, converts: bool) {
    change(call, |tables| (tables.conversion, tables.converts) = (conversion, converts));
}

/// A list of `Name = Variable`.
pub fn bindings<'v>(call: &mut Call, variables: impl Iterator<Item = &'v Variable>) -> Cell {
    let pair = |variable: &Variable| {
        call.structure(atoms::EQUALS, &[call.atom(&variable.name), variable.cell])
    };
    let pairs: Vec<Cell> = variables.map(pair).collect();
    call.list_of(&pairs)
}

/// The message `singletons(Term, Names)`, if a term has variables to warn of.
pub fn singleton_warning(call: &mut Call, reading: &Reading) -> Option<Cell> {
    let singletons = reading.variables.iter().filter(|variable| {
        variable.is_unmarked_singleton() && !notation::is_quoted(call, reading, &variable.name)
    });
    let names: Vec<Cell> = singletons.map(|variable| call.atom(&variable.name)).collect();
    (!names.is_empty()).then(|| {
        let parts = [reading.term, call.list_of(&names)];
        call.term("singletons", &parts)
    })
}

/// `syntax_error(Message)`
pub fn error_formal(call: &mut Call, error: &SyntaxError) -> Cell {
    let argument = error.kind.argument().map(|character| call.symbols.char_atom(character));
    let message = call.term(error.kind.name(), argument.or(error.culprit).as_slice());
    call.term("syntax_error", &[message])
}

/// `error(syntax_error(Message), string(Text, Offset))`
pub fn text_error(call: &mut Call, error: &SyntaxError, text: &str) -> Error {
    let offset = text.get(..error.position.offset).unwrap_or(text).chars().count();
    let place = [call.symbols.string(text), Cell::count(offset)];
    let parts = [error_formal(call, error), call.term("string", &place)];
    Error::Ball(call.structure(atoms::ERROR, &parts))
}

/// `diagnosis(Sentence, Before, After, Cause)`: the line before and after the error, and its likely
/// cause or an empty string. `text` starts where the reader started, after `lead`.
pub fn diagnosis(
    call: &mut Call,
    error: &SyntaxError,
    [lead, text]: [&str; 2],
    options: &ReadOptions,
) -> Cell {
    let Diagnosis { before, after, cause } = error.diagnose(lead, text, options);
    let parts = [error.kind.to_string(), before, after, cause.unwrap_or_default()];
    let parts = parts.map(|part| call.symbols.string(&part));
    call.term("diagnosis", &parts)
}

/// The [`diagnosis`] of a text that had the error of this name after `offset` characters, if it
/// still has.
pub fn diagnose_text(
    call: &mut Call,
    text: &str,
    name: &str,
    offset: usize,
) -> Result<Option<Cell>, Error> {
    call.reserve(2 * text.len())?;
    let (syntax, symbols) = (current(call), call.symbols);
    Ok([true, false].into_iter().find_map(|full_stop_optional| {
        let options = ReadOptions { full_stop_optional, ..syntax.read_options() };
        let error = Reader::new().read(text, call, symbols, syntax.operators(), &options).err()?;
        let is_same = text.get(..error.position.offset)?.chars().count() == offset;
        (is_same && error.kind.name() == name)
            .then(|| diagnosis(call, &error, ["", text], &options))
    }))
}

/// Reads the one term that is all of `text`, as a goal to run.
pub fn parse(call: &mut Call, module: Cell, text: &str) -> Result<Cell, Error> {
    let (syntax, symbols) = (of(call, module), call.symbols);
    let mut reader = Reader::new();
    match reader.read_whole(text, call, symbols, syntax.operators(), &syntax.read_options()) {
        Ok(reading) => Ok(notation::query_goal(call, &reading, module)),
        Err(error) => Err(text_error(call, &error, text)),
    }
}

/// A term as `writeq/1` writes it. One that is too long for a text ends in `...`.
pub fn quoted(call: &Call, term: Cell) -> String {
    let (syntax, mut text) = (current(call), String::new());
    if syntax.write(call, &mut text, term, &syntax.write_options(WriteOptions::writeq)).is_err() {
        text.push_str("...");
    }
    text
}
