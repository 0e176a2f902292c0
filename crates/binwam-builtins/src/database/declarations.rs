//! Declaring predicates: `dynamic/1` and its kin, and `meta_predicate/1`.

use binwam_machine::{Call, Error, Flow, MAX_PREDICATE_ARITY, Outcome, Predicate, Property};
use binwam_term::{Cell, PinnedTerm, View, atoms};
use hashbrown::HashMap;
use parking_lot::RwLock;

use super::predicates::{Key, check_changeable};

/// The heads given to `meta_predicate/1`.
#[derive(Default)]
struct MetaHeads(RwLock<HashMap<Key, PinnedTerm>>);

/// The functor that `Name/Arity` or `Name//Arity` stands for.
pub fn functor_of_indicator(call: &Call, term: Cell) -> Result<Cell, Error> {
    let ([name, arity], extra) = match call.matching(term, atoms::SLASH) {
        Some(parts) => (parts, 0),
        None => match call.matching(term, atoms::DOUBLE_SLASH) {
            Some(parts) => (parts, 2),
            None => return Err(call.expected("predicate_indicator", term)),
        },
    };
    if call.is_var(arity) {
        return Err(Error::Instantiation);
    }
    let name = call.atom_of(name)?;
    match call.integer_of(arity)? {
        ..0 => Err(Error::Domain("not_less_than_zero", arity)),
        arity if arity as usize + extra <= MAX_PREDICATE_ARITY => {
            Ok(name.functor(arity as usize + extra))
        }
        _ => Err(Error::Representation("max_procedure_arity")),
    }
}

/// The parts of a conjunction or list, each with its module. Options after `as` are left out,
/// and so is a structure that comes up again.
fn parts(call: &mut Call, module: Cell, term: Cell) -> Result<Vec<(Cell, Cell)>, Error> {
    split(call, module, term, false)
}

/// As [`parts`]. If it `keeps_options`, all that one `as` follows is one part.
fn split(
    call: &mut Call,
    module: Cell,
    term: Cell,
    keeps_options: bool,
) -> Result<Vec<(Cell, Cell)>, Error> {
    if call.is_cyclic(term) {
        return Err(Error::Representation("acyclic_term"));
    }
    let (mut pending, mut parts, with_options) =
        (vec![(module, term)], Vec::new(), call.atom("as"));
    let mut seen = hashbrown::HashSet::new();
    while let Some((module, term)) = pending.pop() {
        let (module, term) = call.strip_module(module, term);
        if !seen.insert((module, term)) {
            continue;
        }
        // `'.'(:, +)` is a head, not a list.
        let continues = |&[_, rest]: &[Cell; 2]| rest == atoms::NIL || !rest.is_atom();
        if let Some([first, rest]) = call
            .matching(term, atoms::COMMA)
            .or_else(|| call.matching(term, atoms::DOT).filter(continues))
        {
            pending.extend([(module, rest), (module, first)]);
        } else if let Some([declared, _]) =
            call.matching(term, with_options).filter(|_| !keeps_options)
        {
            pending.push((module, declared));
        } else if term != atoms::NIL {
            parts.push((module, term));
        }
    }
    Ok(parts)
}

/// The module and functor of each predicate indicator in a declaration.
pub fn indicated(call: &mut Call, module: Cell, term: Cell) -> Result<Vec<(Cell, Cell)>, Error> {
    let mut found = Vec::new();
    for (mut module, mut part) in parts(call, module, term)? {
        // `(Module:Name)/Arity`, as it reads where `:` binds tighter than `/`.
        for slash in [atoms::SLASH, atoms::DOUBLE_SLASH] {
            if let Some([name, arity]) = call.matching(part, slash) {
                let (inner, name) = call.strip_module(module, name);
                (module, part) = (inner, call.structure(slash, &[name, arity]));
            }
        }
        found.push((module, functor_of_indicator(call, part)?));
    }
    Ok(found)
}

/// The properties that a declaration of this name gives.
pub fn properties(declaration: &str) -> Option<&'static [Property]> {
    use Property::*;
    Some(match declaration {
        "dynamic" => &[Dynamic, Defined],
        "thread_local" => &[Dynamic, ThreadLocal, Defined],
        "multifile" => &[Multifile, Defined],
        "discontiguous" => &[Discontiguous, Defined],
        "module_transparent" => &[Transparent],
        "det" => &[Det],
        "public" => &[Public],
        "volatile" => &[Volatile],
        _ => return None,
    })
}

fn declare(call: &mut Call, declaration: &str) -> Outcome {
    let (parts, with_options) = (split(call, call.module(), call.arg(0), true)?, call.atom("as"));
    if parts.iter().any(|&(_, part)| call.matching::<2>(part, with_options).is_some()) {
        let qualified = |(module, part)| call.structure(atoms::COLON, &[module, part]);
        let parts: Vec<Cell> = parts.into_iter().map(qualified).collect();
        let arguments = [call.atom(declaration), call.list_of(&parts)];
        let goal = call.term("$declare_as", &arguments);
        return call.solve_in(atoms::SYSTEM, goal);
    }
    let (program, properties) =
        (&call.runtime.program, properties(declaration).unwrap_or_default());
    for (module, functor) in indicated(call, call.module(), call.arg(0))? {
        call.check_memory()?;
        let predicate = program.predicate(module, functor);
        if properties.iter().all(|&property| predicate.has(property)) {
            continue;
        }
        if !matches!(properties, [Property::Public | Property::Volatile]) {
            check_changeable(call, predicate)?;
        }
        let newly = |property| properties.contains(&property) && !predicate.has(property);
        if predicate.clause_count() > 0
            && (newly(Property::ThreadLocal) || (newly(Property::Dynamic) && call.is_iso()))
        {
            let indicator = super::predicates::indicator(call, predicate);
            return Err(Error::Permission("modify", "static_procedure", indicator));
        }
        properties.iter().for_each(|&property| program.set_property(predicate, property, true));
    }
    Ok(Flow::SUCCEED)
}

/// Whether an argument with this specifier arrives with its module.
fn is_module_sensitive(call: &Call, specifier: Cell) -> Result<bool, Error> {
    match (specifier.as_small(), call.atom_text_of(specifier)) {
        (Some(0..=9), _) | (_, Ok(":" | "^" | "//")) => Ok(true),
        (_, Ok("+" | "-" | "?" | "*" | "@" | "++" | "--")) => Ok(false),
        (_, Err(Error::Instantiation)) => Err(Error::Instantiation),
        _ => Err(Error::Domain("meta_argument_specifier", specifier)),
    }
}

pub fn declare_meta(call: &mut Call, module: Cell, heads: Cell) -> Result<(), Error> {
    for (module, head) in parts(call, module, heads)? {
        let predicate = call.predicate_of(module, head)?;
        let mut arguments = 0;
        if let View::Compound(compound) = call.view(head) {
            for position in 0..compound.arity() {
                if is_module_sensitive(call, call.deref_arg(compound, position))? {
                    let bit = 1u64.checked_shl(position as u32);
                    arguments |= bit.ok_or(Error::Representation("max_meta_argument"))?;
                }
            }
        }
        call.runtime.program.set_meta_arguments(predicate, arguments);
        let head = call.pin(head);
        call.runtime.state::<MetaHeads>().0.write().insert(Key::of(predicate), head);
    }
    Ok(())
}

/// Forgets the `meta_predicate/1` declarations of a module.
pub fn forget_meta_heads(call: &Call, module: Cell) {
    let mut heads = call.runtime.state::<MetaHeads>().0.write();
    heads.retain(|key, _| key.predicate(call).module() != module);
}

pub fn meta_head(call: &mut Call, predicate: &Predicate) -> Option<Cell> {
    let heads = call.runtime.state::<MetaHeads>().0.read();
    heads.get(&Key::of(predicate)).map(|head| head.load(call))
}

binwam_machine::builtins! {
    /// dynamic(:Indicators): these predicates may be changed while the program runs.
    "dynamic"/1 => fn dynamic(call) { declare(call, "dynamic") }
    /// thread_local(:Indicators): these predicates are dynamic, and each thread has its own clauses.
    "thread_local"/1 => fn thread_local(call) { declare(call, "thread_local") }
    /// multifile(:Indicators): these predicates may have clauses in several files.
    "multifile"/1 => fn multifile(call) { declare(call, "multifile") }
    /// discontiguous(:Indicators): the clauses of these predicates need not stand together.
    "discontiguous"/1 => fn discontiguous(call) { declare(call, "discontiguous") }
    /// module_transparent(:Indicators): in these predicates the context module is the caller's.
    "module_transparent"/1 => fn module_transparent(call) { declare(call, "module_transparent") }
    /// public(:Indicators): gives these predicates the property `public`, for tools that read programs.
    "public"/1 => fn public(call) { declare(call, "public") }
    /// volatile(:Indicators): gives these predicates the property `volatile`, which has no effect.
    "volatile"/1 => fn volatile(call) { declare(call, "volatile") }
    /// det(:Indicators): a call of these predicates that fails or leaves a choice point raises a determinism_error.
    "det"/1 => fn det(call) { declare(call, "det") }

    /// redefine_system_predicate(:Head): lets the module define a standard predicate, as it may any other. Control constructs, and the tests and arithmetic that are compiled in place, cannot be.
    "redefine_system_predicate"/1 => fn redefine_system_predicate(call) {
        let predicate = match indicated(call, call.module(), call.arg(0)).as_deref() {
            Ok(&[(module, functor)]) => call.runtime.program.predicate(module, functor),
            _ => call.predicate_of(call.module(), call.arg(0))?,
        };
        super::protected::release(call, predicate).map(|()| Flow::SUCCEED)
    }

    /// meta_predicate(:Heads): the arguments marked 0 to 9, `:`, `^` or `//` arrive as Module:Term.
    "meta_predicate"/1 => fn meta_predicate(call) {
        for (module, head) in parts(call, call.module(), call.arg(0))? {
            let predicate = call.predicate_of(module, head)?;
            check_changeable(call, predicate)?;
        }
        declare_meta(call, call.module(), call.arg(0))?;
        Ok(Flow::SUCCEED)
    }

    /// '$indicated'(:Indicators, -Heads): Heads has a Module:Head for each predicate of a declaration.
    "$indicated"/2 => fn indicated_heads(call) {
        let mut heads = Vec::new();
        for (module, functor) in indicated(call, call.module(), call.arg(0))? {
            let head = crate::terms::most_general(call, functor);
            heads.push(call.structure(atoms::COLON, &[module, head]));
        }
        call.unify_list(1, &heads)
    }
}
