//! Finding predicates and their properties, and showing their code.

use binwam_machine::{Call, Error, Flow, MAX_PREDICATE_ARITY, Predicate, Property};
use binwam_term::{Cell, Pinned, atoms};

use super::protected::protector;
use super::{declarations, interfaces, libraries, sources};
use crate::base::syntax;
use crate::terms::most_general;

/// Names a predicate in a table that threads share. Its module and functor are pinned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key([Pinned; 2]);

impl Key {
    pub fn of(predicate: &Predicate) -> Key {
        Key(predicate.names())
    }

    pub fn predicate<'m>(self, call: &Call<'m>) -> &'m Predicate {
        let [module, functor] = self.0.map(Pinned::cell);
        call.runtime.program.predicate(module, functor)
    }
}

/// `Name/Arity`, with the module unless that is `user`.
pub fn indicator(call: &mut Call, predicate: &Predicate) -> Cell {
    let indicator = call.indicator(predicate.functor());
    match predicate.module() {
        atoms::USER => indicator,
        module => call.structure(atoms::COLON, &[module, indicator]),
    }
}

/// Refuses to let a program define a standard predicate, or change the system's own.
pub fn check_changeable(call: &mut Call, predicate: &Predicate) -> Result<(), Error> {
    let open = predicate.has(Property::Multifile) || predicate.has(Property::Dynamic);
    let culprit = if protector(call, predicate).is_some() {
        call.indicator(predicate.functor())
    } else if predicate.builtin().is_some() || (predicate.has(Property::Library) && !open) {
        indicator(call, predicate)
    } else {
        return Ok(());
    };
    Err(Error::Permission("modify", "static_procedure", culprit))
}

fn is_built_in(call: &Call, predicate: &Predicate) -> bool {
    predicate.builtin().is_some()
        || (!predicate.has(Property::Multifile)
            && (interfaces::class(call, predicate.module()) == interfaces::Class::System
                || protector(call, predicate).is_some()))
}

/// The properties of a defined predicate, as seen from a module; perhaps only those with one name.
fn properties<'m>(
    call: &mut Call<'m>,
    module: Cell,
    predicate: &'m Predicate,
    wanted: Option<&str>,
) -> Vec<Cell> {
    use Property::*;
    let wants = |names: &[&str]| wanted.is_none_or(|wanted| names.contains(&wanted));
    let is_native = predicate.builtin().is_some();
    let built_in = wants(&["built_in", "system", "implementation_module", "imported_from"])
        && is_built_in(call, predicate);
    let plain = [
        ("defined", true),
        ("visible", true),
        ("static", !predicate.has(Dynamic)),
        ("dynamic", predicate.has(Dynamic)),
        ("built_in", built_in),
        ("system", built_in),
        ("iso", wants(&["iso"]) && protector(call, predicate).is_some()),
        ("foreign", is_native),
        ("interpreted", !is_native),
        ("thread_local", predicate.has(ThreadLocal)),
        ("multifile", predicate.has(Multifile)),
        ("discontiguous", predicate.has(Discontiguous)),
        ("exported", predicate.has(Exported)),
        ("transparent", predicate.has(Transparent) || predicate.meta_arguments() != 0),
        ("tabled", predicate.has(Tabled)),
        ("det", predicate.has(Det)),
        ("public", predicate.has(Public)),
        ("volatile", predicate.has(Volatile)),
        ("ssu", predicate.has(SingleSided)),
        ("non_terminal", predicate.has(NonTerminal)),
    ];
    let plain = plain.into_iter().filter(|&(name, holds)| holds && wants(&[name]));
    let mut found: Vec<Cell> = plain.map(|(name, _)| call.atom(name)).collect();
    let home = if built_in { atoms::SYSTEM } else { predicate.module() };
    let own = (!is_native).then(|| call.localized(predicate));
    let clauses = |own: &Predicate| own.clause_count().saturating_sub(own.has(SingleSided).into());
    let count = own.map(clauses).filter(|&count| count > 0 || predicate.has(Dynamic));
    let valued = [
        ("implementation_module", Some(home)),
        ("imported_from", (home != module && predicate.module() != module).then_some(home)),
        (
            "meta_predicate",
            wants(&["meta_predicate"]).then(|| declarations::meta_head(call, predicate)).flatten(),
        ),
        ("number_of_clauses", count.map(Cell::count)),
        ("last_modified_generation", own.map(|own| Cell::count(own.generation() as usize))),
    ];
    let valued = valued.into_iter().filter(|(name, _)| wants(&[name]));
    found.extend(valued.filter_map(|(name, value)| Some(call.term(name, &[value?]))));
    found
}

/// The properties that take a walk over the clauses.
fn clause_properties<'m>(call: &mut Call<'m>, predicate: &'m Predicate) -> Vec<Cell> {
    if predicate.builtin().is_some() {
        return Vec::new();
    }
    let clauses = call.localized(predicate).clauses();
    let rules = clauses.iter().filter(|clause| clause.is_rule()).count();
    let rules = rules.saturating_sub(predicate.has(Property::SingleSided).into());
    let mut found = vec![call.term("number_of_rules", &[Cell::count(rules)])];
    if let Some(origin) = clauses.first().map(|clause| clause.origin())
        && let Some(path) = sources::path_of(call, origin.file)
    {
        found.push(call.term("file", &[call.atom(&path)]));
        found.push(call.term("line_count", &[Cell::count(origin.line as usize)]));
    }
    found
}

/// The defined predicate that a head means, if any, with its library loaded.
fn meaning<'m>(
    call: &mut Call<'m>,
    module: Cell,
    head: Cell,
) -> Result<Option<&'m Predicate>, Error> {
    let (module, head) = call.strip_module(module, head);
    let functor = call.functor_of(head)?;
    call.resolve_predicate(module, functor)
}

/// Whether `current_predicate/1` counts a predicate, which must be defined.
fn is_current(call: &Call, module: Cell, predicate: &Predicate) -> bool {
    let is_empty_hook = predicate.has(Property::Multifile) && predicate.clause_count() == 0;
    !is_empty_hook && (module == predicate.module() || !is_built_in(call, predicate))
}

/// The module and functor of each current predicate that fits what is given.
fn current(
    call: &Call,
    module: Option<Cell>,
    name: Option<Cell>,
    arity: Option<usize>,
) -> Vec<(Cell, Cell)> {
    let program = &call.runtime.program;
    if let (Some(module), Some(name), Some(arity)) = (module, name, arity) {
        let functor = name.functor(arity);
        // Outside the strict standard, programs ask this to learn whether a predicate exists.
        let counts =
            |found| is_current(call, module, found) || (!call.is_iso() && is_built_in(call, found));
        let exists = match program.definition(module, functor) {
            Some(found) => counts(found),
            None => !call.is_iso() && libraries::is_system_export(call, functor),
        };
        return if exists { vec![(module, functor)] } else { Vec::new() };
    }
    let fits = |own: &&Predicate| {
        module.is_none_or(|module| module == own.module())
            && arity.is_none_or(|arity| arity == own.arity())
            && (own.has(Property::Defined) || (own.imported().is_some() && module.is_some()))
            && (module.is_some() || !is_built_in(call, own))
            && program
                .definition(own.module(), own.functor())
                .is_some_and(|found| is_current(call, own.module(), found))
    };
    let candidates =
        name.map_or_else(|| program.predicates(), |name| program.predicates_named(name));
    candidates.into_iter().filter(fits).map(|own| (own.module(), own.functor())).collect()
}

/// Takes `Module:` off a term. The module may be a variable.
fn split_module(call: &Call, module: Cell, term: Cell) -> [Cell; 2] {
    let (module, term) = call.strip_module(module, term);
    call.matching(term, atoms::COLON)
        .filter(|&[module, _]| call.is_var(module))
        .unwrap_or([module, term])
}

binwam_machine::builtins! {
    /// current_predicate(:Indicator): the program has a predicate Name/Arity or Name//Arity. Loads no library.
    "current_predicate"/1 => fn current_predicate(call) {
        let [module, mut indicator] = split_module(call, call.module(), call.arg(0));
        let wrong = Error::Type("predicate_indicator", call.arg(0));
        if call.is_var(indicator) {
            let general = call.skeleton(atoms::INDICATOR);
            call.unified(indicator, general);
            indicator = general;
        }
        let ([name, arity], extra) = match call.matching(indicator, atoms::SLASH) {
            Some(parts) => (parts, 0),
            None => (call.matching(indicator, atoms::DOUBLE_SLASH).ok_or(wrong)?, 2),
        };
        let [module, name] = split_module(call, module, name);
        let given = |term| Some(term).filter(|&term| !call.is_var(term));
        if given(name).is_some_and(|name| !name.is_atom())
            || given(arity).is_some_and(|arity| !arity.is_integer())
        {
            return Err(wrong);
        }
        let count = match given(arity).map(Cell::as_small) {
            Some(Some(..0)) => return Err(Error::Domain("not_less_than_zero", arity)),
            Some(Some(count)) if count as usize + extra <= MAX_PREDICATE_ARITY => {
                Some(count as usize + extra)
            }
            Some(_) => return Ok(Flow::FAIL),
            None => None,
        };
        let mut solutions = Vec::new();
        for (module, functor) in current(call, given(module), given(name), count) {
            if let Some(arity) = functor.arity().checked_sub(extra) {
                solutions.push(
                    call.structure(atoms::SLASH, &[module, functor.name(), Cell::count(arity)]),
                );
            }
        }
        let wanted = call.structure(atoms::SLASH, &[module, name, arity]);
        call.unify_each(wanted, &solutions)
    }

    /// '$predicate_property'(+Module, +Head, ?Property): the predicate that Head means in Module is defined, and has Property.
    "$predicate_property"/3 => fn predicate_property(call) {
        let (module, property) = (call.atom_arg(0)?, call.arg(2));
        let Some(predicate) = meaning(call, module, call.arg(1))? else { return Ok(Flow::FAIL) };
        let name = call.functor_of(property).map(|functor| call.symbols.text(functor.name()));
        let mut found = properties(call, module, predicate, name.ok());
        if matches!(name, Err(_) | Ok("file" | "line_count" | "number_of_rules")) {
            found.extend(clause_properties(call, predicate));
        }
        call.unify_each(property, &found)
    }

    /// '$meta_head'(+Module, +Goal, -Head): Goal means a predicate with this meta_predicate/1 declaration.
    "$meta_head"/3 => fn meta_head(call) {
        let (module, goal) = (call.atom_arg(0)?, call.arg(1));
        // A declaration counts before the predicate has clauses.
        let own = call.runtime.program.find(module, call.functor_of(goal)?);
        let predicate = match own.filter(|own| own.meta_arguments() != 0) {
            None => meaning(call, module, goal)?,
            declared => declared,
        };
        match predicate.and_then(|predicate| declarations::meta_head(call, predicate)) {
            Some(head) => call.unify_arg(2, head),
            None => Ok(Flow::FAIL),
        }
    }

    /// '$mentioned_predicate'(?Module, -Head, ?Defined): Module has or calls Head; Defined tells whether it has or imports it.
    "$mentioned_predicate"/3 => fn mentioned_predicate(call) {
        let mut solutions = Vec::new();
        for own in call.runtime.program.predicates() {
            if call.is_var(call.arg(0)) || call.arg(0) == own.module() {
                let defined = if own.has(Property::Defined) || own.imported().is_some() {
                    atoms::TRUE
                } else {
                    atoms::FALSE
                };
                let head = most_general(call, own.functor());
                solutions.push(call.structure(atoms::COLON, &[own.module(), head, defined]));
            }
        }
        let wanted = call.structure(atoms::COLON, &call.arguments::<3>());
        call.unify_each(wanted, &solutions)
    }

    /// '$binary_clauses'(:Head, -Clauses): the predicate's binary clauses. Fails if it is too large to compile.
    "$binary_clauses"/2 => fn binary_clauses(call) {
        let predicate =
            meaning(call, call.module(), call.arg(0))?.map(|found| call.localized(found));
        match predicate.and_then(|predicate| call.binary_clauses(predicate)) {
            Some(clauses) => call.unify_list(1, &clauses),
            None => Ok(Flow::FAIL),
        }
    }

    /// '$disassemble'(:Head, -Units): the predicate's units of code, each a string, or `none` if it is too large to compile.
    "$disassemble"/2 => fn disassemble(call) {
        let Some(predicate) = meaning(call, call.module(), call.arg(0))? else {
            return Ok(Flow::FAIL);
        };
        let predicate = call.localized(predicate);
        let units = call.disassemble(predicate, &|atomic| syntax::quoted(call, atomic));
        let cell = |unit: Option<String>| {
            unit.map_or_else(|| call.atom("none"), |text| call.symbols.string(&text))
        };
        let units: Vec<Cell> = units.into_iter().map(cell).collect();
        call.unify_list(1, &units)
    }
}
