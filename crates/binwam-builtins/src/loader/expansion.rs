//! Finding the expansion hooks that are in force. `system/expand.pl` calls them.

use binwam_machine::Call;
use binwam_term::{Cell, atoms};

use crate::base::{flags, syntax};
use crate::database::interfaces;

/// The module and arity of each hook of this name that has clauses, the innermost first.
fn definitions(call: &Call, module: Cell, name: Cell) -> Vec<[Cell; 2]> {
    let program = &call.runtime.program;
    let own = |module| [4, 2].map(|arity| program.find(module, name.functor(arity)));
    let hooks = program.ancestry(module).flat_map(own).flatten();
    let active = hooks.filter(|hook| interfaces::home(hook).clause_count() > 0);
    active.map(|hook| [hook.module(), Cell::count(hook.arity())]).collect()
}

/// Which terms a module's expansion hooks may want to see.
#[derive(Clone, Copy)]
pub(super) struct Hooks {
    terms: bool,
    goals: bool,
    /// Whether `prolog:comment_hook/3` has clauses.
    pub comments: bool,
    pub names: [Cell; 3],
}

impl Hooks {
    pub fn of(call: &mut Call, module: Cell) -> Hooks {
        let names =
            ["term_expansion", "goal_expansion", "comment_hook"].map(|name| call.atom(name));
        let [terms, goals] =
            [names[0], names[1]].map(|name| !definitions(call, module, name).is_empty());
        let comment_hook = call.runtime.program.find(call.atom("prolog"), names[2].functor(3));
        let comments = comment_hook.is_some_and(|hook| hook.clause_count() > 0);
        Hooks { terms, comments, goals: goals || flags::is_true(call, "optimise"), names }
    }

    #[inline]
    pub fn want(self, call: &Call, term: Cell) -> bool {
        let is_rule = || {
            let functor = call.resolve(call.strip_module(atoms::USER, term).1).1;
            let necks = [atoms::NECK, atoms::GRAMMAR_ARROW, atoms::COMMIT_ARROW];
            necks.iter().any(|name| functor == name.functor(2))
        };
        self.terms || (self.goals && is_rule())
    }
}

binwam_machine::builtins! {
    /// '$has_expansion_hooks': the module being loaded sees a term or goal expansion hook.
    "$has_expansion_hooks"/0 => fn has_expansion_hooks(call) {
        let hooks = Hooks::of(call, syntax::source_module(call));
        Ok((hooks.terms || hooks.goals).into())
    }

    /// '$expansion_hooks'(+Module, +Name, -Hooks): each hook that Module sees, as Module/Arity.
    "$expansion_hooks"/3 => fn expansion_hooks(call) {
        let hooks = definitions(call, call.atom_arg(0)?, call.atom_arg(1)?);
        let hooks: Vec<Cell> =
            hooks.iter().map(|hook| call.structure(atoms::SLASH, hook)).collect();
        call.unify_list(2, &hooks)
    }
}
