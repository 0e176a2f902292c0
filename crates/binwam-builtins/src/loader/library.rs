//! Loads the files of `prolog-lib`, on the first call of an export or for `use_module/1,2`.
//!
//! This runs no Prolog and never parks, so it may happen in the middle of any call. Hence these
//! files hold only clauses and declarations. Their modules see `system`, never `user`.

use binwam_machine::{Call, Error, Flow, Origin, Predicate, Property};
use binwam_prolog_lib::File;
use binwam_syntax::{Dialect, Position, ReadOptions, Reader};
use binwam_term::{Cell, View, atoms};

use super::clauses::SourceClause;
use super::modules::{self, Import};
use crate::base::host::Host;
use crate::base::operators;
use crate::base::syntax::{self, ModuleFlags};
use crate::database::interfaces::{self, Class};
use crate::database::{declarations, libraries};

pub(super) fn autoload<'m>(
    call: &mut Call<'m>,
    functor: Cell,
) -> Result<Option<&'m Predicate>, Error> {
    let name = call.symbols.text(functor.name());
    let Some(file) = binwam_prolog_lib::exporter(name, functor.arity()) else { return Ok(None) };
    let module = load(call, file)?;
    Ok(call.runtime.program.definition(module, functor))
}

/// Whether `system/undefined.pl` has anything to try.
pub(super) fn may_rescue(call: &Call) -> bool {
    let program = &call.runtime.program;
    let hook = program.definition(atoms::USER, atoms::EXCEPTION.functor(3));
    let folders = program.find(call.atom("$undefined"), call.atom("folder").functor(1));
    Host::of(call.runtime).swi_library().is_some()
        || hook.into_iter().chain(folders).any(|found| found.clause_count() > 0)
}

/// The file for the `dcg/basics` of `library(dcg/basics)`.
fn find(call: &Call, path: Cell) -> Option<File> {
    let path = super::files::segments(call, path).ok()?;
    let path = path.strip_suffix(".pl").unwrap_or(&path);
    ["library/", "system/"].into_iter().find_map(|folder| {
        binwam_prolog_lib::files().find(|file| file.name.strip_prefix(folder) == Some(path))
    })
}

/// Loads a file unless that has been done, and gives its module.
pub(super) fn load(call: &mut Call, file: File) -> Result<Cell, Error> {
    let (runtime, symbols) = (call.runtime, call.symbols);
    let _loading = runtime.program.loading();
    if let Some(module) = libraries::module_of(call, file) {
        return Ok(module);
    }
    let _span = tracing::info_span!("load library", file.name).entered();
    let (mut reader, mut origin, mut module) = (Reader::new(), Position::START, atoms::SYSTEM);
    let mut syntax = syntax::of(call, module);
    loop {
        let mut scratch = call.scratch();
        let call = &mut *scratch;
        let options = ReadOptions { origin, ..ReadOptions::new(Dialect::Swi) };
        let text = &file.text[origin.offset..];
        let reading = match reader.read(text, call, symbols, syntax.operators(), &options) {
            Ok(Some(reading)) => reading,
            Ok(None) => return Ok(module),
            Err(error) => {
                let formal = syntax::error_formal(call, &error);
                return Err(Error::Explained(
                    formal,
                    call.atom(&format!("{}.pl:{error}", file.name)),
                ));
            }
        };
        origin = reading.end;
        let outcome = match call.matching(reading.term, atoms::NECK) {
            // Expanding these would run Prolog.
            _ if reading.has_functions || !reading.quotations.is_empty() => {
                Err(Error::Domain("clause_without_dict_functions", reading.term))
            }
            Some([directive]) => {
                obey(call, file, &mut module, directive).map(|()| syntax = syntax::of(call, module))
            }
            None => add(call, module, reading.term),
        };
        let place = || format!("{}.pl:{}", file.name, reading.start.line);
        outcome.map_err(|error| call.explained(error, &place()))?;
        scratch.discard();
    }
}

fn add(call: &mut Call, module: Cell, term: Cell) -> Result<(), Error> {
    let clause = SourceClause::new(call, module, term)?;
    if clause.predicate.module() == module {
        call.runtime.program.set_property(clause.predicate, Property::Library, true);
    }
    clause.add(call, Origin::default())
}

fn obey(call: &mut Call, file: File, module: &mut Cell, directive: Cell) -> Result<(), Error> {
    let program = &call.runtime.program;
    let unknown = Error::Domain("library_directive", directive);
    let View::Compound(compound) = call.view(directive) else { return Err(unknown) };
    let arguments: Vec<Cell> = call.args(compound).map(|argument| call.follow(argument)).collect();
    match (call.symbols.text(compound.name()), &arguments[..]) {
        ("module", &[name, exports]) => *module = start_module(call, file, name, exports)?,
        (name @ ("use_module" | "reexport"), &[library, ref selection @ ..]) => {
            let path = call.matching(library, call.atom("library")).map(|[path]| path);
            let used = path.and_then(|path| find(call, path));
            let from = load(call, used.ok_or(Error::Existence("source_sink", library))?)?;
            let selection = selection.first().copied().unwrap_or_else(|| call.atom("all"));
            Import { from, into: *module, reexport: name == "reexport", complaints: Vec::new() }
                .run(call, selection)?;
        }
        ("op", &[priority, specifier, names]) => {
            operators::define(call, *module, [priority, specifier, names])?
        }
        ("meta_predicate", &[heads]) => declarations::declare_meta(call, *module, heads)?,
        // The index of exports has taken note of it.
        ("set_module", [_]) => {}
        (name, &[indicators]) => {
            let properties = declarations::properties(name).ok_or(unknown)?;
            for (module, functor) in declarations::indicated(call, *module, indicators)? {
                let predicate = program.predicate(module, functor);
                properties
                    .iter()
                    .for_each(|&property| program.set_property(predicate, property, true));
            }
        }
        _ => return Err(unknown),
    }
    Ok(())
}

/// Whether the program keeps a library's module name for itself: it has a module of that name, or
/// has defined something there that the library may define or call, other than one of its hooks.
fn is_taken(call: &Call, file: File, module: Cell) -> bool {
    let program = &call.runtime.program;
    let clashes = |own: &Predicate| {
        let name = call.symbols.text(own.functor().name());
        let hook = format!("\n:- multifile {name}/{}.", own.arity());
        file.text.contains(name) && !file.text.contains(&hook)
    };
    let is_own = |own: &&Predicate| own.module() == module && own.has(Property::Defined);
    program.find_module(module).is_some()
        && (interfaces::interface(call, module).file.is_some()
            || program.predicates().into_iter().filter(is_own).any(clashes))
}

/// Moves a library that has been loaded to another module, since the file at `path` wants its name.
/// Whether it was loaded depends on what the system happened to need, which no program can know.
pub(super) fn give_up_name(call: &mut Call, module: Cell, path: &str) -> Result<(), Error> {
    let program = &call.runtime.program;
    let _loading = program.loading();
    let has_name = |file: &File| libraries::module_of(call, *file) == Some(module);
    let Some(file) = binwam_prolog_lib::files().find(has_name) else { return Ok(()) };
    if interfaces::class(call, module) == Class::System {
        return Ok(());
    }
    let predicates = program.predicates();
    for own in predicates.iter().filter(|own| own.module() == module) {
        if own.has(Property::Multifile) {
            let from_library = own.clauses().into_iter().filter(|clause| clause.origin().file == 0);
            from_library.for_each(|clause| _ = program.erase(&clause));
        } else {
            program.abolish(own);
        }
        program.set_property(own, Property::Library, false);
        program.set_meta_arguments(own, 0);
    }
    libraries::forget(call, file);
    interfaces::change(call, module, |interface| interface.file = Some(path.into()));
    program.set_parent(module, atoms::USER);
    let moved = load(call, file)?;
    for alias in predicates {
        if alias.imported().is_some_and(|source| source.module() == module) {
            program.import(alias.module(), program.predicate(moved, alias.functor()));
        }
    }
    Ok(())
}

fn start_module(call: &mut Call, file: File, name: Cell, exports: Cell) -> Result<Cell, Error> {
    let (runtime, text) = (call.runtime, call.atom_text_of(name)?);
    let is_taken = is_taken(call, file, name);
    let module = if is_taken { call.atom(&format!("${}", file.name)) } else { call.atom(text) };
    runtime.program.set_parent(module, atoms::SYSTEM);
    syntax::set_flags(call, module, ModuleFlags::new(Dialect::Swi));
    libraries::note_loaded(call, file, module);
    let class = if file.name.starts_with("system/") { Class::System } else { Class::Library };
    modules::declare(call, module, exports, class, &format!("{}.pl", file.name))?;
    Ok(module)
}

binwam_machine::builtins! {
    /// '$unknown_call'(+Module, +Goal): does what the flag unknown says of a goal that nothing defines.
    "$unknown_call"/2 => fn unknown_call(call) {
        let predicate = call.predicate_of(call.atom_arg(0)?, call.arg(1))?;
        call.unknown_procedure(predicate.module(), predicate.functor())
    }

    /// '$load_library'(+Path, -Module): library(Path) comes with the system, and is now loaded as Module.
    "$load_library"/2 => fn load_library(call) {
        let Some(file) = find(call, call.arg(0)) else { return Ok(Flow::FAIL) };
        let module = load(call, file)?;
        call.unify_arg(1, module)
    }

    /// '$library_exists'(+Path): library(Path) is one of the libraries that come with the system.
    "$library_exists"/1 => fn library_exists(call) {
        let found = find(call, call.arg(0));
        Ok(found.is_some_and(|file| file.name.starts_with("library/")).into())
    }
}
