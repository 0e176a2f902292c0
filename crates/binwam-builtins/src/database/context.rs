//! The context module: the one in which a goal's module-sensitive arguments are looked up.
//!
//! Compiled code has no context but its own module. So when another module calls a transparent
//! predicate, `system/context.pl` interprets its clauses, and calls each goal with `@/2`.

use binwam_machine::{Call, ClauseAction, Error, Predicate, Property};
use binwam_term::{Cell, View, atoms};

/// The goal, with its meta-arguments qualified by `context`.
fn qualify(call: &mut Call, predicate: &Predicate, goal: Cell, context: Cell) -> Cell {
    let View::Compound(compound) = call.view(goal) else { return goal };
    let mut arguments: Vec<Cell> = call.args(compound).collect();
    for (position, argument) in arguments.iter_mut().enumerate().take(64) {
        if predicate.meta_arguments() >> position & 1 == 1
            && call.resolve(*argument).1 != atoms::QUALIFIED
        {
            *argument = call.structure(atoms::COLON, &[context, *argument]);
        }
    }
    call.headed(compound.functor, &arguments)
}

binwam_machine::builtins! {
    /// context_module(?Module): Module is that of the calling clause or, in a transparent predicate, of its caller.
    "context_module"/1 => fn context_module(call) {
        call.unify_arg(0, call.module())
    }

    /// strip_module(:Term, ?Module, ?Plain): Plain is Term without its modules, of which Module is the innermost.
    #[kind = Determinate]
    "strip_module"/3 => fn strip_module(call) {
        let (module, plain) = call.strip_module(call.module(), call.arg(0));
        if call.matching(plain, atoms::COLON).is_some_and(|[module, _]| module.is_atom()) {
            return Err(Error::Type("acyclic_term", call.arg(0)));
        }
        Ok((call.unified(call.arg(1), module) && call.unified(call.arg(2), plain)).into())
    }

    /// @(:Goal, +Module): calls the predicate that Goal means, as if Module were the caller.
    "@"/2 => fn in_context(call) {
        let ((module, goal), context) =
            (call.strip_module(call.module(), call.arg(0)), call.atom_arg(1)?);
        let functor = call.functor_of(goal)?;
        let connectives = [atoms::COMMA, atoms::SEMICOLON, atoms::ARROW, atoms::SOFT_ARROW];
        if module != context && connectives.iter().any(|name| functor == name.functor(2)) {
            let body = call.to_body(goal)?;
            let goal = call.term("$call_body", &[module, body, context]);
            return call.solve_in(atoms::SYSTEM, goal);
        }
        match call.resolve_predicate(module, functor)? {
            None => call.solve_in(module, goal),
            Some(predicate) if predicate.builtin().is_some() => call.solve_in(context, goal),
            Some(predicate)
                if predicate.has(Property::Transparent) && predicate.meta_arguments() == 0 =>
            {
                let goal = call.term("$call_transparent", &[predicate.module(), goal, context]);
                call.solve_in(atoms::SYSTEM, goal)
            }
            Some(predicate) => {
                let goal = qualify(call, predicate, goal, context);
                call.solve_in(module, goal)
            }
        }
    }

    /// '$has_foreign_body'(+Module, +Head): a clause of this transparent predicate was written in another module.
    "$has_foreign_body"/2 => fn has_foreign_body(call) {
        Ok(call.predicate_of(call.atom_arg(0)?, call.arg(1))?.has(Property::ForeignBody).into())
    }

    /// '$own_clause'(+Module, +Head, ?Body): as clause/2, whatever the flags say about static predicates.
    "$own_clause"/3 => fn own_clause(call) {
        let predicate = call.predicate_of(call.atom_arg(0)?, call.arg(1))?;
        call.match_clauses(predicate, call.arg(1), call.arg(2), None, ClauseAction::Inspect)
    }

    /// apply(:Closure, +Arguments): calls Closure with the arguments in a list added.
    "apply"/2 => fn apply(call) {
        let (module, closure) = call.strip_module(call.module(), call.arg(0));
        let (name, added) = (call.functor_of(closure)?.name(), call.items(1)?);
        let mut arguments: Vec<Cell> =
            call.compound_of(closure).map(|own| call.args(own).collect()).unwrap_or_default();
        arguments.extend(added);
        if arguments.len() > binwam_machine::MAX_PREDICATE_ARITY {
            return Err(Error::Representation("max_procedure_arity"));
        }
        let goal = if arguments.is_empty() { name } else { call.structure(name, &arguments) };
        call.solve_in(module, goal)
    }
}
