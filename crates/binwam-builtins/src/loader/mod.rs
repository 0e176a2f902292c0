//! Consulting, modules, expansion, grammars and lambdas. The parts that run goals are in
//! `prolog-lib/system`.

mod clauses;
mod consult;
mod expansion;
mod files;
mod grammar;
mod guards;
mod input;
mod lambdas;
mod library;
mod modules;

use binwam_machine::Runtime;

use crate::base::syntax;

binwam_machine::builtins! {
    /// '$halt'(+Status): ends the run at once.
    "$halt"/1 => fn halt(call) {
        let status = call.integer(0)?;
        call.halt(status as i32)
    }

    /// '$parse'(+Atom, -Term): Term is what Atom reads as in the toplevel's module.
    "$parse"/2 => fn parse(call) {
        let term = syntax::parse(call, syntax::source_module(call), call.atom_text(0)?)?;
        call.unify_arg(1, term)
    }
}

pub fn install(runtime: &Runtime) {
    for builtins in [
        BUILTINS,
        consult::BUILTINS,
        expansion::BUILTINS,
        files::BUILTINS,
        grammar::BUILTINS,
        library::BUILTINS,
        modules::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
    runtime.set_autoloader(library::autoload);
    runtime.set_rescuer(library::may_rescue);
    crate::database::libraries::LOAD.get_or_init(|| library::load);
}
