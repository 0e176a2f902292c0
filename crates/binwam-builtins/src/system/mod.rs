//! Loading, modules, flags, operators and statistics. The parts that run goals are in
//! `prolog-lib/system`.

mod clauses;
mod consult;
mod context;
mod debugging;
pub mod declarations;
mod expansion;
pub mod files;
pub mod flags;
mod grammar;
mod lambdas;
pub mod library;
pub mod manual;
mod memory;
mod modules;
mod operators;
pub mod predicates;
mod protected;
pub mod single_sided;
mod statistics;
pub mod syntax;

use binwam_machine::Runtime;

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
    statistics::start_clock(runtime);
    for builtins in [
        BUILTINS,
        consult::BUILTINS,
        context::BUILTINS,
        debugging::BUILTINS,
        declarations::BUILTINS,
        expansion::BUILTINS,
        files::BUILTINS,
        flags::BUILTINS,
        grammar::BUILTINS,
        library::BUILTINS,
        manual::BUILTINS,
        memory::BUILTINS,
        modules::BUILTINS,
        operators::BUILTINS,
        predicates::BUILTINS,
        single_sided::BUILTINS,
        statistics::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
    protected::install(runtime);
    runtime.set_autoloader(library::autoload);
}
