//! Collections on demand, and a view of the symbol table.

use binwam_machine::{Collection, Error, Flow, builtins};
use binwam_term::{Cell, atoms};

builtins! {
    /// garbage_collect: collects the running engine's whole heap.
    "garbage_collect"/0 | "trim_stacks"/0 => fn garbage_collect(call) {
        call.collect(Collection::Major)
    }

    /// symgc: collects the symbols, engines, hubs, host objects and erased clauses that nothing reaches.
    "symgc"/0 | "garbage_collect_atoms"/0 | "garbage_collect_clauses"/0 => fn symgc(call) {
        call.collect(Collection::Symbols)
    }

    /// '$collect'(+Kind): runs a `minor` or a `major` collection of the running engine's heap.
    "$collect"/1 => fn collect(call) {
        match call.atom_text(0)? {
            "minor" => call.collect(Collection::Minor),
            "major" => call.collect(Collection::Major),
            _ => Err(Error::Domain("collection", call.arg(0))),
        }
    }

    /// symgc_on: lets the symbol collector start by itself, as it does at first.
    "symgc_on"/0 => fn symgc_on(call) {
        call.runtime.change_settings(|settings| settings.collect_symbols = true);
        Ok(Flow::SUCCEED)
    }

    /// symgc_off: has symbols collected only by symgc/0.
    "symgc_off"/0 => fn symgc_off(call) {
        call.runtime.change_settings(|settings| settings.collect_symbols = false);
        Ok(Flow::SUCCEED)
    }

    /// current_blob(?Handle, ?Type): Handle stands for an object of Type, such as engine or hub, that has not been reclaimed.
    "current_blob"/2 => fn current_blob(call) {
        let (given, symbols) = (call.arg(0), call.symbols);
        let handles = if call.is_var(given) { symbols.handles() } else { vec![given] };
        let typed = handles.into_iter().filter_map(|handle| match symbols.any_object(handle) {
            Some(object) => Some([handle, symbols.atom(object.type_name())]),
            None => handle.is_atom().then(|| [handle, symbols.atom("text")]),
        });
        let pairs: Vec<Cell> = typed.map(|pair| call.structure(atoms::MINUS, &pair)).collect();
        let wanted = call.structure(atoms::MINUS, &call.arguments::<2>());
        call.unify_each(wanted, &pairs)
    }

    /// current_atom(?Atom): Atom is an atom that has not been reclaimed.
    "current_atom"/1 => fn current_atom(call) {
        if !call.is_var(call.arg(0)) {
            return Ok(call.arg(0).is_atom().into());
        }
        let mut all = call.symbols.atoms();
        call.reserve(2 * all.len())?;
        // The reserved names, such as that of dicts, have texts that other atoms may have too.
        all.retain(|&atom| call.atom(call.symbols.text(atom)) == atom);
        call.unify_each(call.arg(0), &all)
    }

    /// '$symbol_index'(+Symbol, ?Index): Symbol is now at Index in the symbol table.
    "$symbol_index"/2 => fn symbol_index(call) {
        let symbol = call.arg(0);
        if !symbol.names_symbol() {
            return Err(call.expected("symbol", symbol));
        }
        call.unify_count(1, symbol.index() as usize)
    }
}
