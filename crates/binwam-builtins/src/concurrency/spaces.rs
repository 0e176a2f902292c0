//! Spaces: further runtimes in the same process, each with its own code and symbol table.
//!
//! A space's collections stop only its own threads. Nothing but portable terms and shared hubs
//! passes from one space to another.

use std::sync::{Arc, OnceLock};

use binwam_machine::{
    Call, End, Error, Flow, Machine, Origin, Predicate, Property, Runtime, builtins,
};
use binwam_term::{Cell, atoms};
use parking_lot::Mutex;

use super::hubs::Hub;
use super::portable::PortableTerm;
use super::spawn::spawn_on_hub;
use crate::database::declarations;

/// Gives a new space the host of the runtime that makes it, and every built-in.
pub(super) static FURNISH: OnceLock<fn(&Runtime, &Runtime)> = OnceLock::new();

/// The runtime that the host made, in a space that descends from it.
#[derive(Default)]
struct Ancestor(OnceLock<Arc<Runtime>>);

/// The space that the host made: this one, or the one that it descends from.
pub fn first_space(runtime: &Arc<Runtime>) -> &Arc<Runtime> {
    runtime.state::<Ancestor>().0.get().unwrap_or(runtime)
}

const COPIED_PROPERTIES: [Property; 11] = {
    use Property::*;
    [
        Defined,
        Dynamic,
        ThreadLocal,
        Multifile,
        Discontiguous,
        Exported,
        Transparent,
        Det,
        ForeignBody,
        SingleSided,
        NonTerminal,
    ]
};

/// A predicate on its way to another space.
struct Definition {
    module: Box<str>,
    name: Box<str>,
    arity: usize,
    imported_from: Option<Box<str>>,
    properties: Vec<Property>,
    meta_arguments: u64,
    meta_head: Option<PortableTerm>,
    clauses: Vec<PortableTerm>,
}

/// The program that a new space has yet to install.
#[derive(Default)]
struct Image(Mutex<Vec<Definition>>);

/// What is not the same in every space: the program's predicates and imports, and the clauses that
/// libraries have been given.
fn image(call: &mut Call) -> Result<Vec<Definition>, Error> {
    let may_differ = |predicate: &&Predicate| match predicate.has(Property::Library) {
        true => predicate.has(Property::Dynamic) || predicate.has(Property::Multifile),
        false => {
            predicate.builtin().is_none()
                && (predicate.has(Property::Defined) || predicate.imported().is_some())
        }
    };
    let predicates = call.runtime.program.predicates();
    predicates
        .into_iter()
        .filter(may_differ)
        .map(|predicate| Definition::of(call, predicate))
        .collect()
}

impl Definition {
    fn of(call: &mut Call, predicate: &Predicate) -> Result<Definition, Error> {
        let symbols = call.symbols;
        // A clause that holds a handle of this space, such as a stream, means nothing in another.
        let clauses = predicate.clauses();
        let clauses = clauses
            .iter()
            .filter_map(|clause| PortableTerm::new(clause.term().clone(), symbols).ok());
        let clauses: Vec<PortableTerm> = clauses.collect();
        Hub::share(clauses.iter().flat_map(PortableTerm::hubs).collect(), symbols)?;
        let meta_head = declarations::meta_head(call, predicate);
        Ok(Definition {
            module: symbols.text(predicate.module()).into(),
            name: symbols.text(predicate.functor()).into(),
            arity: predicate.arity(),
            imported_from: predicate.imported().map(|source| symbols.text(source.module()).into()),
            properties: COPIED_PROPERTIES
                .into_iter()
                .filter(|&property| predicate.has(property))
                .collect(),
            meta_arguments: predicate.meta_arguments(),
            meta_head: meta_head.map(|head| PortableTerm::export(call, head)).transpose()?,
            clauses,
        })
    }

    fn install(self, call: &mut Call) -> Result<(), Error> {
        let program = &call.runtime.program;
        let (module, functor) =
            (call.atom(&self.module), call.atom(&self.name).functor(self.arity));
        let predicate = program.predicate(module, functor);
        if let Some(source) = &self.imported_from {
            program.import(module, program.predicate(call.atom(source), functor));
        }
        self.properties
            .iter()
            .for_each(|&property| program.set_property(predicate, property, true));
        if let Some(head) = &self.meta_head {
            let head = head.load(call);
            declarations::declare_meta(call, module, head)?;
        }
        if self.meta_arguments != predicate.meta_arguments() {
            program.set_meta_arguments(predicate, self.meta_arguments);
        }
        predicate.clauses().iter().for_each(|clause| _ = program.erase(clause));
        for clause in &self.clauses {
            let mut call = call.scratch();
            let clause = clause.load(&mut call);
            let [head, body] = call.matching(clause, atoms::NECK).unwrap_or([clause, atoms::TRUE]);
            call.add_clause(predicate, head, body, End::Back, Origin::default())?;
            call.discard();
        }
        Ok(())
    }
}

builtins! {
    /// '$new_space'(+Hub, +Goal, +CopiesProgram): runs Goal in a new space, in a thread of Hub's. The copy of the program is for '$install_program'.
    "$new_space"/3 => fn new_space(call) {
        let hub = call
            .symbols
            .shared_object::<Hub>(call.arg(0))
            .ok_or_else(|| call.expected("hub", call.arg(0)))?;
        let goal = PortableTerm::export(call, call.arg(1))?;
        let definitions = if call.bool_of(call.arg(2))? { image(call)? } else { Vec::new() };
        // The first space must have its `main` thread, to which a halt is passed on.
        super::threads::current(call);
        let space = Runtime::new(call.runtime.settings());
        FURNISH.get().expect("it is set before this is registered")(&space, call.runtime);
        super::remote::inherit(&space, call.runtime);
        space.state::<Ancestor>().0.get_or_init(|| first_space(call.shared_runtime()).clone());
        *space.state::<Image>().0.lock() = definitions;
        let budget = call.budget().cloned();
        let started = Machine::new(&space).with_call(|call| {
            let goal = goal.load(call);
            spawn_on_hub(call, goal, hub, budget).is_ok()
        });
        if started { Ok(Flow::SUCCEED) } else { Err(Error::Resource("threads")) }
    }

    /// '$install_program': adds the copy of the program that this space was started with.
    "$install_program"/0 => fn install_program(call) {
        let definitions = std::mem::take(&mut *call.runtime.state::<Image>().0.lock());
        definitions.into_iter().try_for_each(|definition| definition.install(call))?;
        Ok(Flow::SUCCEED)
    }

    /// '$module_names'(-Modules): Modules are all modules, the system's too.
    "$module_names"/1 => fn module_names(call) {
        let names: Vec<Cell> =
            call.runtime.program.modules().iter().map(|module| module.name).collect();
        call.unify_list(0, &names)
    }
}
