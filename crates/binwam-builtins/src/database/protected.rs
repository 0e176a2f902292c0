//! What a new runtime knows of predicates before any is loaded: which ones no program may
//! redefine, and which ones are hooks.

use binwam_machine::{Call, Error, Predicate, Property, Runtime};
use binwam_term::{Cell, atoms};
use hashbrown::HashSet;
use parking_lot::RwLock;

use super::predicates::Key;

/// The control constructs and built-ins of ISO 13211-1 and its corrigenda, by arity.
const STANDARD: [&str; 9] = [
    "! true fail false repeat halt nl flush_output at_end_of_stream",
    r"call once \+ throw var nonvar atom number integer float atomic compound callable ground
      acyclic_term asserta assertz retract retractall abolish current_predicate current_input
      current_output set_input set_output close flush_output at_end_of_stream get_char peek_char
      put_char nl get_code peek_code put_code get_byte peek_byte put_byte read write writeq
      write_canonical halt",
    r", ; -> *-> : call = \= unify_with_occurs_check subsumes_term == \== @< @> @=< @>= sort keysort
      =.. copy_term term_variables is =:= =\= < > =< >= clause close stream_property
      set_stream_position get_char peek_char put_char get_code peek_code put_code get_byte peek_byte
      put_byte read_term read write_term write writeq write_canonical char_conversion
      current_char_conversion atom_length atom_chars atom_codes char_code number_chars number_codes
      set_prolog_flag current_prolog_flag",
    "call catch compare functor arg findall bagof setof open read_term write_term op current_op
     atom_concat",
    "call open",
    "call sub_atom",
    "call",
    "call",
    "call",
];

/// Those of them that the compiler or `call/1` does not always call.
const IN_PLACE: &str = r"! true fail false call once \+ var nonvar atom number integer float atomic
    compound callable , ; -> *-> : = \= == \== @< @> @=< @>= is =:= =\= < > =< >= compare functor arg
    findall";

/// The predicates that `redefine_system_predicate/1` has named.
#[derive(Default)]
struct Released(RwLock<HashSet<Key>>);

/// The system's predicate, if it keeps a module from having its own.
pub fn protector<'m>(call: &Call<'m>, own: &Predicate) -> Option<&'m Predicate> {
    let standard = call.runtime.program.find(atoms::SYSTEM, own.functor());
    standard.filter(|standard| {
        standard.has(Property::Protected)
            && !call.runtime.state::<Released>().0.read().contains(&Key::of(own))
    })
}

pub fn release(call: &mut Call, own: &Predicate) -> Result<(), Error> {
    let name = call.symbols.text(own.functor().name());
    let is_in_place = IN_PLACE.split_ascii_whitespace().any(|known| known == name);
    if protector(call, own).is_some() && (is_in_place || own.module() == atoms::SYSTEM) {
        return Err(Error::Permission(
            "redefine",
            "built_in_procedure",
            call.indicator(own.functor()),
        ));
    }
    call.runtime.state::<Released>().0.write().insert(Key::of(own));
    Ok(())
}

/// Predicates that programs define and the system calls.
const HOOKS: [(&str, &str, usize); 14] = [
    ("system", "term_expansion", 2),
    ("system", "term_expansion", 4),
    ("system", "goal_expansion", 2),
    ("system", "goal_expansion", 4),
    ("user", "term_expansion", 2),
    ("user", "term_expansion", 4),
    ("user", "goal_expansion", 2),
    ("user", "goal_expansion", 4),
    ("user", "message_hook", 3),
    ("user", "file_search_path", 2),
    ("user", "library_directory", 1),
    ("user", "portray", 1),
    ("prolog", "message", 3),
    ("prolog", "error_message", 3),
];

pub(super) fn install(runtime: &Runtime) {
    let (program, symbols) = (&runtime.program, &runtime.symbols);
    let give = |predicate: &Predicate, property| program.set_property(predicate, property, true);
    for (arity, names) in STANDARD.iter().enumerate() {
        for name in names.split_ascii_whitespace() {
            let functor: Cell = symbols.atom(name).functor(arity);
            give(program.predicate(atoms::SYSTEM, functor), Property::Protected);
        }
    }
    for (module, name, arity) in HOOKS {
        let hook = program.predicate(symbols.atom(module), symbols.atom(name).functor(arity));
        for property in [Property::Dynamic, Property::Multifile, Property::Defined] {
            give(hook, property);
        }
    }
    let hook = program.predicate(atoms::USER, symbols.atom("thread_message_hook").functor(3));
    for property in [Property::Dynamic, Property::ThreadLocal, Property::Defined] {
        give(hook, property);
    }
}
