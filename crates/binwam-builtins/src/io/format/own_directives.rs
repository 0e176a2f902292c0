//! The directives that a program has defined with `format_predicate/2`.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Error, Flow};
use binwam_term::{Cell, PinnedTerm, atoms};
use parking_lot::RwLock;

use crate::base::text::{any_character, code_cell};

/// Whether any runtime has one. Until then `format/2` does not look.
static ANY_EXISTS: AtomicBool = AtomicBool::new(false);

/// Each is `Module:Head`, with the head at its most general.
#[derive(Default)]
struct Directives(RwLock<BTreeMap<char, PinnedTerm>>);

fn directives<'m>(call: &Call<'m>) -> &'m RwLock<BTreeMap<char, PinnedTerm>> {
    &call.runtime.state::<Directives>().0
}

/// The module and the functor of the predicate for a letter.
#[inline]
pub fn find(call: &mut Call, letter: char) -> Option<(Cell, Cell)> {
    ANY_EXISTS.load(Relaxed).then(|| look_up(call, letter))?
}

#[cold]
fn look_up(call: &mut Call, letter: char) -> Option<(Cell, Cell)> {
    let qualified = directives(call).read().get(&letter)?.load(call);
    let [module, head] = call.matching(qualified, atoms::COLON)?;
    Some((module, call.functor_of(head).ok()?))
}

/// The functor of a head, or of `Name/Arity`.
fn functor_meant(call: &Call, head: Cell) -> Result<Cell, Error> {
    let functor = match call.matching(head, call.atom("/")) {
        Some([name, arity]) if name.is_atom() && arity.is_integer() => {
            let arity = call.count_of(arity)?;
            if arity > binwam_machine::MAX_PREDICATE_ARITY {
                return Err(Error::Representation("max_procedure_arity"));
            }
            name.functor(arity)
        }
        _ => call.functor_of(head)?,
    };
    if functor.arity() == 0 { Err(Error::Domain("format_predicate", head)) } else { Ok(functor) }
}

binwam_machine::builtins! {
    /// format_predicate(+Char, :Head): has format/2 call Head's predicate for the directive `~Char`. It is
    /// given the directive's count or `default`, and then as many arguments as it has room for.
    "format_predicate"/2 => fn format_predicate(call) {
        let letter = any_character(call, call.arg(0))?;
        let (module, head) = call.strip_module(call.module(), call.arg(1));
        let functor = functor_meant(call, head)?;
        let arguments: Vec<Cell> = (0..functor.arity()).map(|_| call.new_var()).collect();
        let head = call.structure(functor.name(), &arguments);
        let qualified = call.structure(atoms::COLON, &[module, head]);
        let pinned = call.pin(qualified);
        directives(call).write().insert(letter, pinned);
        ANY_EXISTS.store(true, Relaxed);
        Ok(Flow::SUCCEED)
    }

    /// current_format_predicate(?Code, :Head): format_predicate/2 has given the directive with this code to Head.
    "current_format_predicate"/2 => fn current_format_predicate(call) {
        let is_qualified = call.matching::<2>(call.arg(1), atoms::COLON).is_some();
        let mut pairs = Vec::new();
        for (&letter, pinned) in directives(call).read().iter() {
            let qualified = pinned.load(call);
            let head = match call.matching(qualified, atoms::COLON) {
                Some([module, head]) if module == call.module() && !is_qualified => head,
                _ => qualified,
            };
            pairs.push(call.structure(atoms::MINUS, &[code_cell(letter), head]));
        }
        let wanted = call.structure(atoms::MINUS, &call.arguments::<2>());
        call.unify_each(wanted, &pairs)
    }
}
