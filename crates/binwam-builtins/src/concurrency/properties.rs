//! What the `..._property/2` predicates of threads, queues and mutexes share.

use binwam_machine::{Call, Error, Outcome};
use binwam_term::{Cell, atoms};

/// Checks that a property is unbound or one of `names`, each of which has one argument.
pub fn check_property(
    call: &Call,
    property: Cell,
    domain: &'static str,
    names: &[&str],
) -> Result<(), Error> {
    let is_known = |name: &&str| call.matching::<1>(property, call.atom(name)).is_some();
    if call.is_var(property) || names.iter().any(is_known) {
        Ok(())
    } else {
        Err(Error::Domain(domain, property))
    }
}

/// Unifies the first two arguments with each object and each of its properties in turn.
pub fn each_property(call: &mut Call, objects: Vec<(Cell, Vec<Cell>)>) -> Outcome {
    let mut pairs = Vec::new();
    for (object, properties) in objects {
        let object = if call.is_var(call.arg(0)) { object } else { call.arg(0) };
        pairs.extend(
            properties
                .into_iter()
                .map(|property| call.structure(atoms::MINUS, &[object, property])),
        );
    }
    let wanted = call.structure(atoms::MINUS, &call.arguments::<2>());
    call.unify_each(wanted, &pairs)
}
