//! What there is to call: for `help/1`, for completion, and for suggestions after a misspelling.

use binwam_machine::{Call, Flow, Property, builtins};
use binwam_term::{Cell, atoms};

/// A predicate that a module can call without naming another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Visible<'m> {
    name: &'m str,
    arity: usize,
    is_system: bool,
}

/// In order, without those whose names mark them as internal. Loads no library.
fn visible<'m>(call: &Call<'m>, module: Cell) -> Vec<Visible<'m>> {
    let (program, symbols) = (&call.runtime.program, call.symbols);
    let ancestry: Vec<Cell> = program.ancestry(module).collect();
    let exports = binwam_prolog_lib::exports();
    let mut found: Vec<_> =
        exports.map(|(name, arity)| Visible { name, arity, is_system: true }).collect();
    for own in program.predicates() {
        if ancestry.contains(&own.module())
            && (own.has(Property::Defined) || own.imported().is_some())
        {
            let (name, is_system) =
                (symbols.text(own.functor().name()), own.module() == atoms::SYSTEM);
            found.push(Visible { name, arity: own.arity(), is_system });
        }
    }
    found.retain(|own| !own.name.starts_with('$'));
    found.sort();
    found.dedup_by_key(|own| (own.name, own.arity));
    found
}

/// The names, in order, of the predicates that a module can call. They start with `prefix`.
pub fn predicate_names(call: &Call, module: Cell, prefix: &str) -> Vec<String> {
    let names = visible(call, module).into_iter().map(|own| own.name);
    let mut names: Vec<_> =
        names.filter(|name| name.starts_with(prefix)).map(String::from).collect();
    names.dedup();
    names
}

/// How many slips of the fingers lie between two names, if few enough to suggest one for the other.
/// Case and underscores do not count, so `sumList` is close to `sum_list`.
fn slips(typed: &str, known: &str) -> Option<usize> {
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    if typed.len() > 2 * known.len() + 2 {
        return None;
    }
    let (typed, known) = (plain(typed), plain(known));
    let allowed = match typed.chars().count() {
        ..3 => 0,
        3..8 => 1,
        _ => 2,
    };
    Some(strsim::osa_distance(&typed, &known)).filter(|&slips| slips <= allowed)
}

builtins! {
    /// '$near_predicates'(+Module, +Name, -Found): Found has near(Slips, Class, Name/Arity) for each predicate that Module can call and whose name is Name or close to it. Class is `program` or `system`.
    "$near_predicates"/3 => fn near_predicates(call) {
        let (module, typed, mut found) = (call.atom_arg(0)?, call.atom_text(1)?, Vec::new());
        for Visible { name, arity, is_system } in visible(call, module) {
            if let Some(slips) = slips(typed, name) {
                let indicator =
                    call.structure(atoms::SLASH, &[call.atom(name), Cell::count(arity)]);
                let class = call.atom(if is_system { "system" } else { "program" });
                found.push(call.term("near", &[Cell::count(slips), class, indicator]));
            }
        }
        call.unify_list(2, &found)
    }

    /// '$built_in_declarations'(-Pairs): Pairs has Text-(Name/Arity) for each predicate that is written in Rust, where Text documents it.
    "$built_in_declarations"/1 => fn built_in_declarations(call) {
        let mut pairs = Vec::new();
        for own in call.runtime.program.predicates() {
            if let Some(builtin) = own.builtin().filter(|_| own.module() == atoms::SYSTEM) {
                let pair =
                    [call.symbols.string(builtin.documentation), call.indicator(own.functor())];
                pairs.push(call.structure(atoms::MINUS, &pair));
            }
        }
        call.unify_list(0, &pairs)
    }

    /// '$library_texts'(-Pairs): Pairs has Name-Text for each Prolog file that comes with the system, with names such as 'library/lists'.
    "$library_texts"/1 => fn library_texts(call) {
        let pair = |file: binwam_prolog_lib::File| {
            call.structure(atoms::MINUS, &[call.atom(file.name), call.symbols.string(file.text)])
        };
        let pairs: Vec<Cell> = binwam_prolog_lib::files().map(pair).collect();
        call.unify_list(0, &pairs)
    }

    /// '$diagnose'(+Text, +Name, +Offset, -Diagnosis): reading Text meets the syntax error Name after Offset characters, and Diagnosis is diagnosis(Sentence, Before, After, Cause), as in a source file.
    "$diagnose"/4 => fn diagnose(call) {
        let (text, offset) = (crate::base::text::text_arg(call, 0)?, call.count(2)?);
        match crate::base::syntax::diagnose_text(call, &text, call.atom_text(1)?, offset)? {
            Some(diagnosis) => call.unify_arg(3, diagnosis),
            None => Ok(Flow::FAIL),
        }
    }
}
