//! Defining and finding operators and character conversions.

use binwam_machine::{Call, Error, Flow};
use binwam_syntax::{OperatorError, Specifier};
use binwam_term::{Cell, ListEnd, atoms};

use super::syntax;

fn specifier_of(call: &Call, term: Cell) -> Result<Specifier, Error> {
    Specifier::from_name(call.atom_text_of(term)?).ok_or(Error::Domain("operator_specifier", term))
}

/// `op/3` in a module. Nothing is defined unless every name is allowed.
pub fn define(call: &mut Call, module: Cell, declaration: [Cell; 3]) -> Result<(), Error> {
    let [priority, specifier, names] = declaration;
    let (module, names) = call.strip_module(module, names);
    let names = match call.list_items(names) {
        (items, ListEnd::Nil) if call.is_iso() || !items.is_empty() => items,
        (_, ListEnd::Var(_)) => return Err(Error::Instantiation),
        _ if names.is_atom() => vec![names],
        _ => return Err(Error::Type("list", names)),
    };
    if call.is_var(specifier) || names.iter().any(|&name| call.is_var(name)) {
        return Err(Error::Instantiation);
    }
    let out_of_range = Error::Domain("operator_priority", priority);
    let number = match call.integer_of(priority) {
        Ok(number @ 0..=1200) => number,
        Ok(_) | Err(Error::Representation(_)) => return Err(out_of_range),
        Err(error) => return Err(error),
    };
    let specifier = specifier_of(call, specifier)?;
    let mut definitions = Vec::new();
    for name in names {
        let (module, name) = call.strip_module(module, name);
        let (text, syntax) = (call.atom_text_of(name)?, syntax::of(call, module));
        let operator = syntax.operators().check(number, specifier, text, syntax.dialect);
        let operator = operator.map_err(|error| match error {
            OperatorError::Priority => out_of_range,
            OperatorError::Modify => Error::Permission("modify", "operator", name),
            OperatorError::Create => Error::Permission("create", "operator", name),
        })?;
        definitions.push((module, text, operator));
    }
    for (module, name, operator) in definitions {
        syntax::define_operator(call, module, name, operator);
    }
    Ok(())
}

fn character_of(call: &Call, term: Cell) -> Result<char, Error> {
    let mut characters = call.atom_text_of(term).unwrap_or_default().chars();
    match (characters.next(), characters.next()) {
        (Some(character), None) => Ok(character),
        _ if call.is_iso() && !call.is_var(term) => Err(Error::Representation("character")),
        _ => Err(call.expected("character", term)),
    }
}

/// The module for an operator that is given none: while a file loads, the file's.
fn context(call: &Call) -> Cell {
    match syntax::source_module(call) {
        atoms::USER => call.module(),
        module => module,
    }
}

binwam_machine::builtins! {
    /// op(+Priority, +Specifier, :Names): makes a name, or each in a list, an operator of the module. Priority 0 removes it.
    "op"/3 => fn op(call) {
        define(call, syntax::source_module(call), call.arguments())?;
        Ok(Flow::SUCCEED)
    }

    /// current_op(?Priority, ?Specifier, :Name): Name is such an operator in the module.
    "current_op"/3 => fn current_op(call) {
        let [priority, specifier, name] = call.arguments();
        let (module, name) = call.strip_module(context(call), name);
        if !call.is_iso() && !call.is_var(priority) {
            call.integer_of(priority)?;
        }
        if !call.is_iso() && !call.is_var(specifier) {
            call.atom_of(specifier)?;
        }
        if !call.is_var(priority) && !matches!(priority.as_small(), Some(0..=1200)) {
            return Err(Error::Domain("operator_priority", priority));
        }
        if !call.is_var(specifier) && specifier_of(call, specifier).is_err() {
            return Err(Error::Domain("operator_specifier", specifier));
        }
        let syntax = syntax::of(call, module);
        let found = if call.is_var(name) {
            syntax.operators().all()
        } else {
            let text = call.atom_text_of(name)?;
            syntax.operators().get(text).iter().map(|operator| (text, operator)).collect()
        };
        let mut solutions = Vec::new();
        for (name, operator) in found {
            let parts = [
                Cell::count(operator.priority.into()),
                call.atom(operator.specifier.name()),
                call.atom(name),
            ];
            solutions.push(call.term("op", &parts));
        }
        let wanted = call.term("op", &[priority, specifier, name]);
        call.unify_each(wanted, &solutions)
    }

    /// char_conversion(+From, +To): while the flag char_conversion is on, an unquoted From is read as To.
    "char_conversion"/2 => fn char_conversion(call) {
        let (from, to) = (character_of(call, call.arg(0))?, character_of(call, call.arg(1))?);
        let (mut conversion, converts) = syntax::conversion(call);
        conversion.set(from, to);
        syntax::set_conversion(call, conversion, converts);
        Ok(Flow::SUCCEED)
    }

    /// current_char_conversion(?From, ?To): From is converted to To. Enumerates Latin-1 and the characters that change.
    "current_char_conversion"/2 => fn current_char_conversion(call) {
        let given = |position| match call.arg(position) {
            term if call.is_var(term) => Ok(None),
            term => character_of(call, term).map(Some).map_err(|_| Error::Type("character", term)),
        };
        let (from, to, conversion) = (given(0)?, given(1)?, syntax::conversion(call).0);
        let changed = conversion.iter().map(|(from, _)| from);
        let mut sources: Vec<char> = match from {
            Some(from) => vec![from],
            None => ('\0'..='\u{ff}').chain(changed).chain(to).collect(),
        };
        sources.sort_unstable();
        sources.dedup();
        let symbols = call.symbols;
        let pair =
            |from| [from, conversion.get(from)].map(|character| symbols.char_atom(character));
        let pairs: Vec<Cell> =
            sources.into_iter().map(|from| call.structure(atoms::MINUS, &pair(from))).collect();
        let wanted = call.structure(atoms::MINUS, &call.arguments::<2>());
        call.unify_each(wanted, &pairs)
    }
}
