//! Modules: their files and exports, and importing from them.
//!
//! An import is a link from the importer's predicate to the exporter's. A module's own definition
//! always wins over it, whichever came first.

use std::sync::Arc;

use binwam_machine::{Call, End, Error, Flow, Origin, Predicate, Property};
use binwam_term::{Cell, View, atoms};

use crate::base::{operators, syntax};
use crate::database::declarations::{forget_meta_heads, functor_of_indicator, indicated};
use crate::database::interfaces::{self, Class, Interface, change, class, home, interface};
use crate::database::predicates::{self, Key};
use crate::terms::most_general;

fn clear(call: &Call, module: Cell) {
    for old in interface(call, module).exports {
        call.runtime.program.set_property(old.predicate(call), Property::Exported, false);
    }
    change(call, module, |interface| *interface = Interface::default());
}

/// Lets another file declare the program's modules that this one has.
pub(super) fn release(call: &Call, path: &str) {
    for module in call.runtime.program.modules() {
        let Interface { class, file, .. } = interface(call, module.name);
        if class == Class::User && file.is_some_and(|file| *file == *path) {
            clear(call, module.name);
        }
    }
}

/// Starts a module afresh, as `module/2` does.
pub(super) fn declare(
    call: &mut Call,
    module: Cell,
    exports: Cell,
    class: Class,
    file: &str,
) -> Result<(), Error> {
    clear(call, module);
    change(call, module, |interface| {
        *interface = Interface { class, file: Some(file.into()), ..Interface::default() }
    });
    for item in call.items_of(exports)? {
        if let Some(declaration) = call.matching(item, call.atom("op")) {
            operators::define(call, module, declaration)?;
            export_operator(call, module, item);
        } else {
            export(call, module, functor_of_indicator(call, item)?);
        }
    }
    Ok(())
}

fn export(call: &Call, module: Cell, functor: Cell) {
    let predicate = call.runtime.program.predicate(module, functor);
    if !predicate.has(Property::Exported) {
        call.runtime.program.set_property(predicate, Property::Exported, true);
        change(call, module, |interface| interface.exports.push(Key::of(predicate)));
    }
}

fn export_operator(call: &mut Call, module: Cell, declaration: Cell) {
    let declaration = Arc::new(call.pin(declaration));
    change(call, module, |interface| interface.operators.push(declaration));
}

/// One use of a module by another.
pub(super) struct Import {
    pub from: Cell,
    pub into: Cell,
    pub reexport: bool,
    /// Messages, as `Kind-Term`, about what was not imported.
    pub complaints: Vec<Cell>,
}

impl Import {
    /// Imports what `selection` says: `all`, a list, or `except(List)`.
    pub fn run(&mut self, call: &mut Call, selection: Cell) -> Result<(), Error> {
        let except = call.matching(selection, call.atom("except")).map(|[list]| list);
        let all = selection == call.atom("all");
        let items = if all { Vec::new() } else { call.items_of(except.unwrap_or(selection))? };
        let takes_the_rest = all || except.is_some();
        let (mut named, mut named_operators) = (Vec::new(), Vec::new());
        for item in items {
            if let Some([original, name]) = call.matching(item, call.atom("as")) {
                let functor = functor_of_indicator(call, original)?;
                named.push(functor);
                self.rename(call, functor, call.atom_of(name)?)?;
            } else if call.matching::<3>(item, call.atom("op")).is_some() {
                named_operators.push(item);
            } else {
                named.push(functor_of_indicator(call, item)?);
                if !takes_the_rest {
                    self.predicate(call, named[named.len() - 1]);
                }
            }
        }
        let interface = interface(call, self.from);
        for key in interface.exports.iter().filter(|_| takes_the_rest) {
            let functor = key.predicate(call).functor();
            if !named.contains(&functor) {
                self.predicate(call, functor);
            }
        }
        let mut declarations: Vec<Cell> =
            interface.operators.iter().map(|term| term.load(call)).collect();
        declarations.retain(|&declaration| {
            named_operators.iter().any(|&named| call.can_unify(named, declaration))
                != takes_the_rest
        });
        declarations.extend(
            named_operators.iter().filter(|&&named| !takes_the_rest && call.is_ground(named)),
        );
        for declaration in declarations {
            if let Some(parts) = call.matching(declaration, call.atom("op")) {
                operators::define(call, self.into, parts)?;
            }
            if self.reexport {
                export_operator(call, self.into, declaration);
            }
        }
        Ok(())
    }

    fn predicate(&mut self, call: &mut Call, functor: Cell) {
        let program = &call.runtime.program;
        let (source, alias) =
            (program.predicate(self.from, functor), program.predicate(self.into, functor));
        let (new, old) = (home(source), alias.imported().map(home));
        let is_programs = |predicate: &Predicate| class(call, predicate.module()) == Class::User;
        match old.filter(|old| !std::ptr::eq(*old, new) && is_programs(old)) {
            Some(old) if is_programs(new) => {
                let parts = [predicates::indicator(call, new), self.into, old.module()];
                self.complain(call, "error", "import_conflict", &parts);
            }
            Some(_) => {}
            None => {
                if alias.clause_count() > 0 && is_programs(new) && !std::ptr::eq(alias, new) {
                    let parts = [self.into, predicates::indicator(call, new)];
                    self.complain(call, "warning", "ignored_weak_import", &parts);
                }
                program.import(self.into, source);
            }
        }
        if self.reexport {
            export(call, self.into, functor);
        }
    }

    /// Defines a predicate of another name that calls the exporter's.
    fn rename(&mut self, call: &mut Call, functor: Cell, name: Cell) -> Result<(), Error> {
        if name == functor.name() {
            self.predicate(call, functor);
            return Ok(());
        }
        let program = &call.runtime.program;
        let bridge = program.predicate(self.into, name.functor(functor.arity()));
        predicates::check_changeable(call, bridge)?;
        let goal = most_general(call, functor);
        let head = match call.view(goal) {
            View::Compound(goal) => {
                let arguments: Vec<Cell> = call.args(goal).collect();
                call.structure(name, &arguments)
            }
            _ => name,
        };
        let body = call.structure(atoms::COLON, &[self.from, goal]);
        program.abolish(bridge);
        call.add_clause(bridge, head, body, End::Back, Origin::default())?;
        if let Some(original) = program.definition(self.from, functor) {
            program.set_meta_arguments(bridge, original.meta_arguments());
        }
        if self.reexport {
            export(call, self.into, bridge.functor());
        }
        Ok(())
    }

    fn complain(&mut self, call: &mut Call, kind: &str, name: &str, arguments: &[Cell]) {
        self.complaints.push(message(call, kind, name, arguments));
    }
}

/// `Kind-Message`, for `system/load.pl` to print.
pub(super) fn message(call: &mut Call, kind: &str, name: &str, arguments: &[Cell]) -> Cell {
    let parts = [call.atom(kind), call.term(name, arguments)];
    call.structure(atoms::MINUS, &parts)
}

binwam_machine::builtins! {
    /// '$declare_module'(+Module, +Exports, +File): starts a module, unless another file has.
    "$declare_module"/3 => fn declare_module(call) {
        let (module, file) = (call.atom_arg(0)?, call.atom_text(2)?);
        super::library::give_up_name(call, module, file)?;
        let old = interface(call, module).file;
        if module == atoms::SYSTEM || old.as_deref().is_some_and(|old| old != file) {
            let message = format!("it belongs to {}", old.as_deref().unwrap_or("the system"));
            return Err(call.explained(Error::Permission("redefine", "module", module), &message));
        }
        // As binwam's libraries do, these see nothing of what a program has done to `user`.
        let is_library = super::files::is_swi_library(call, file) && module != atoms::USER;
        let (class, parent) =
            if is_library { (Class::Library, atoms::SYSTEM) } else { (Class::User, atoms::USER) };
        if is_library {
            call.runtime.program.set_parent(module, parent);
        }
        syntax::set_flags(call, module, syntax::of(call, parent).flags);
        declare(call, module, call.arg(1), class, file)?;
        Ok(Flow::SUCCEED)
    }

    /// '$set_module_class'(+Module, +IsLibrary): whether a module counts as a library, whose exports give way in silence.
    "$set_module_class"/2 => fn set_module_class(call) {
        let (module, is_library) = (call.atom_arg(0)?, call.bool_of(call.arg(1))?);
        if class(call, module) != Class::System {
            let class = if is_library { Class::Library } else { Class::User };
            change(call, module, |interface| interface.class = class);
        }
        Ok(Flow::SUCCEED)
    }

    /// '$import'(+From, +Into, +Selection, +Reexport, -Complaints): imports `all`, a list, or `except(List)`.
    "$import"/5 => fn import(call) {
        let (from, into, reexport) =
            (call.atom_arg(0)?, call.atom_arg(1)?, call.bool_of(call.arg(3))?);
        let mut import = Import { from, into, reexport, complaints: Vec::new() };
        import.run(call, call.arg(2))?;
        call.unify_list(4, &import.complaints)
    }

    /// export(:Indicators): adds predicates to their module's exports.
    "export"/1 => fn export_predicates(call) {
        for (module, functor) in indicated(call, call.module(), call.arg(0))? {
            export(call, module, functor);
        }
        Ok(Flow::SUCCEED)
    }

    /// import(+Module:Indicator): makes a predicate of Module visible in the caller's module.
    "import"/1 => fn import_predicate(call) {
        for (from, functor) in indicated(call, call.module(), call.arg(0))? {
            let mut import =
                Import { from, into: call.module(), reexport: false, complaints: Vec::new() };
            import.predicate(call, functor);
            if !import.complaints.is_empty() {
                let into = call.term("import_into", &[call.module()]);
                let parts = [into, call.atom("procedure"), call.arg(0)];
                return Err(Error::Formal(call.term("permission_error", &parts)));
            }
        }
        Ok(Flow::SUCCEED)
    }

    /// current_module(?Module): Module exists.
    "current_module"/1 => fn current_module(call) {
        let (module, program) = (call.arg(0), &call.runtime.program);
        if !call.is_var(module) {
            return Ok((module.is_atom() && program.find_module(module).is_some()).into());
        }
        let names = program.modules().into_iter().map(|module| module.name);
        let shown: Vec<Cell> =
            names.filter(|&name| !call.symbols.text(name).starts_with('$')).collect();
        call.unify_each(module, &shown)
    }

    /// '$module_properties'(+Module, -Properties): the answers of module_property/2.
    "$module_properties"/2 => fn module_properties(call) {
        let module = call.atom_arg(0)?;
        let interface = interface(call, module);
        let class = call.atom(["user", "library", "system"][class(call, module) as usize]);
        let exports: Vec<Cell> = interface
            .exports
            .iter()
            .map(|key| call.indicator(key.predicate(call).functor()))
            .collect();
        let operators: Vec<Cell> = interface.operators.iter().map(|term| term.load(call)).collect();
        let mut found = vec![("class", class), ("exports", call.list_of(&exports))];
        found.extend(interface.file.map(|file| ("file", call.atom(&file))));
        found.extend(
            (!operators.is_empty()).then(|| ("exported_operators", call.list_of(&operators))),
        );
        let found: Vec<Cell> =
            found.into_iter().map(|(name, value)| call.term(name, &[value])).collect();
        call.unify_list(1, &found)
    }

    /// '$destroy_module'(+Module): removes a module of the program, with all that it holds.
    "$destroy_module"/1 => fn destroy_module(call) {
        let module = call.atom_arg(0)?;
        if module == atoms::USER || class(call, module) != Class::User {
            return Err(Error::Permission("destroy", "module", module));
        }
        interfaces::forget(call, module);
        forget_meta_heads(call, module);
        syntax::forget_module(call, module);
        call.runtime.program.remove_module(module);
        Ok(Flow::SUCCEED)
    }

    /// import_module(+Module, ?Parent): what Module neither defines nor imports is looked for in Parent.
    "import_module"/2 => fn import_module(call) {
        let program = &call.runtime.program;
        let parents = program.parents(program.module(call.atom_arg(0)?).name);
        call.unify_each(call.arg(1), &parents)
    }

    /// '$set_parent'(+Module, +Parents): import_module/2 gives this module, or those in this list.
    "$set_parent"/2 => fn set_parent(call) {
        let (module, given) = (call.atom_arg(0)?, call.arg(1));
        let parents = if given.is_atom() { vec![given] } else { call.items(1)? };
        parents.iter().try_for_each(|&parent| call.atom_of(parent).map(drop))?;
        if !call.runtime.program.set_parents(module, &parents) {
            return Err(call.explained(
                Error::Permission("add_import", "module", given),
                "it would make a cycle",
            ));
        }
        syntax::forget_snapshots(call);
        Ok(Flow::SUCCEED)
    }

    /// '$set_source_module'(-Old, +New): changes the module that clauses and queries are read into.
    "$set_source_module"/2 => fn set_source_module(call) {
        if !call.unified(call.arg(0), syntax::source_module(call)) {
            return Ok(Flow::FAIL);
        }
        syntax::set_source_module(call, call.atom_arg(1)?);
        Ok(Flow::SUCCEED)
    }

    /// '$current_source_module'(?Module): clauses and queries are read into Module.
    "$current_source_module"/1 => fn current_source_module(call) {
        call.unify_arg(0, syntax::source_module(call))
    }
}
