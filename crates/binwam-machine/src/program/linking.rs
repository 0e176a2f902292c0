//! Finding what a call means, and compiling it on its first use.
//!
//! Invariant: whatever could change where a functor's calls go unlinks all predicates that it may
//! concern, under the tables' write lock; links are made under the read lock.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use binwam_compiler::{Callee, Code, Environment, Extent, Functions, Kind, Source, compile};
use binwam_term::{Cell, atoms};

use super::predicate::Unit;
use super::route::{Route, Way};
use super::{Clause, Predicate, Program, Property};
use crate::carrier::Carrier;
use crate::goto::Goto;
use crate::runtime::DEFAULT_NATIVE_THRESHOLD;
use crate::{Builtin, Call, Error, Flow, OccursCheck, Outcome, Runtime, Unknown};

/// The most clauses that are compiled together. Larger predicates run from the clause store,
/// whose indexes cost less to build.
const MAX_COMPILED_CLAUSES: usize = 256;

/// Control predicates that the compiler expands, and that a program may redefine.
const EXPANDED: [Cell; 4] = [
    atoms::NOT.functor(1),
    atoms::IGNORE.functor(1),
    atoms::FORALL.functor(2),
    atoms::DETERMINISTIC.functor(1),
];

/// A thread's recent look-ups of predicates by module and functor. Machine code reads it too, for
/// `call/N`, so it holds no control construct.
#[repr(transparent)]
pub(crate) struct GoalCache([*const Predicate; 1 << GoalCache::BITS]);

impl GoalCache {
    pub const BITS: u32 = 9;
    pub const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    pub const MODULE_TURN: u32 = 13;

    #[inline(always)]
    fn slot(module: Cell, functor: Cell) -> usize {
        let key = functor.bits() ^ module.bits().rotate_right(GoalCache::MODULE_TURN);
        (key.wrapping_mul(GoalCache::MULTIPLIER) >> (64 - GoalCache::BITS)) as usize
    }
}

impl Default for GoalCache {
    fn default() -> GoalCache {
        GoalCache([std::ptr::null(); _])
    }
}

impl Environment for Runtime {
    fn callee(&self, module: Cell, functor: Cell) -> Callee {
        self.program.predicate(module, functor).to_callee()
    }

    fn may_expand(&self, module: Cell, functor: Cell) -> bool {
        match functor {
            // The strict findall/3 and compare/3 check their outputs first.
            _ if [atoms::FINDALL.functor(3), atoms::COMPARE.functor(3)].contains(&functor) => {
                !self.settings().arithmetic.iso
            }
            _ if EXPANDED.contains(&functor) => self
                .program
                .definition(module, functor)
                .is_none_or(|found| found.builtin().is_some()),
            _ => true,
        }
    }

    fn kind_of(&self, module: Cell, functor: Cell) -> Kind {
        let builtin = self.program.definition(module, functor).and_then(Predicate::builtin);
        builtin.map_or(Kind::General, |builtin| builtin.kind)
    }

    fn functions(&self) -> &Functions {
        &self.functions
    }
}

impl Program {
    /// The defined predicate that a goal means in a module, without loading any library.
    pub fn definition(&self, module: Cell, functor: Cell) -> Option<&Predicate> {
        let own_or_imported = |module| {
            std::iter::successors(self.find(module, functor), |found| found.imported())
                .find(|found| found.has(Property::Defined))
        };
        self.ancestry(module).find_map(own_or_imported)
    }

    /// Unlinks every predicate whose calls do, or now might, go to this one.
    pub(super) fn unlink_callers(&self, predicate: &Predicate) {
        let mut tables = self.tables.write();
        tables.changes += 1;
        tables.possible_callers(predicate).for_each(Predicate::unlink);
    }

    pub(super) fn definition_changed(&self, predicate: &Predicate) {
        self.unlink_callers(predicate);
        let functor = predicate.functor();
        let hidden = self.find(atoms::SYSTEM, functor).and_then(Predicate::builtin);
        if EXPANDED.contains(&functor)
            || hidden.is_some_and(|builtin| builtin.kind != Kind::General)
        {
            for compiled in self.all_predicates().into_iter().filter(|own| own.has_code()) {
                let mut writer = compiled.store.lock();
                if EXPANDED.contains(&functor) || compiled.calls_directly(functor) {
                    self.discard_code(compiled, &mut writer);
                }
            }
        }
    }

    /// Makes every call work out again where to go.
    pub(crate) fn unlink_all(&self) {
        let mut tables = self.tables.write();
        tables.changes += 1;
        tables.predicates.iter().for_each(|predicate| predicate.unlink());
    }

    /// Tells the back end where calls go, now that a predicate has machine code: its own calls, and
    /// those that reach it under any module.
    pub(crate) fn relink_native(&self, owner: &Predicate, callees: impl Iterator<Item = Callee>) {
        let tables = self.tables.read();
        let callees = callees.map(Predicate::from_callee);
        tables.possible_callers(owner).chain(callees).for_each(crate::backend::relink);
    }

    /// Makes a link, unless something has changed since `changes` was read.
    fn link(&self, changes: u64, link: impl FnOnce()) {
        let tables = self.tables.read();
        if tables.changes == changes {
            link();
        }
    }
}

impl Carrier {
    /// A module's own predicate for a goal's functor, unless no module has heard of that.
    #[inline]
    pub fn known_predicate<'p>(&mut self, module: Cell, functor: Cell) -> Option<&'p Predicate> {
        // SAFETY: predicates last as long as the program.
        match unsafe { self.goals.0[GoalCache::slot(module, functor)].as_ref() } {
            Some(known) if known.functor() == functor && known.module() == module => Some(known),
            _ => self.look_up_goal(module, functor),
        }
    }

    #[cold]
    fn look_up_goal<'p>(&mut self, module: Cell, functor: Cell) -> Option<&'p Predicate> {
        let program = &self.shared().program;
        let is_known = || program.tables.read().with_functor(functor).next().is_some();
        let predicate = program
            .find(module, functor)
            .or_else(|| is_known().then(|| program.predicate(module, functor)))?;
        if !crate::control::is_control(functor) {
            self.goals.0[GoalCache::slot(module, functor)] = predicate;
        }
        Some(predicate)
    }

    /// Runs a call that has arrived at a predicate's stub.
    #[inline(always)]
    pub fn serve(&mut self, predicate: &Predicate) -> Goto {
        (self.live, self.served) = (predicate.arity(), predicate);
        match predicate.route.get() {
            Route::Builtin(builtin) => self.run_builtin(predicate, builtin),
            _ => self.serve_clauses(predicate),
        }
    }

    #[inline(always)]
    fn run_builtin(&mut self, predicate: &Predicate, builtin: &Builtin) -> Goto {
        self.service(predicate.module(), Some(predicate.functor()), |call| {
            call.origin = predicate.service();
            (builtin.run)(call)
        })
    }

    #[inline(never)]
    fn serve_clauses(&mut self, predicate: &Predicate) -> Goto {
        let (module, mut route) = (predicate.module(), predicate.route.get());
        loop {
            return match route {
                Route::Unlinked => self.service(module, None, |call| call.link(predicate)),
                Route::Builtin(builtin) => self.run_builtin(predicate, builtin),
                Route::Debugger(target) => {
                    if !(self.settings.debugging && self.is_watched(predicate, target)) {
                        route = Route::unwatched(predicate, target);
                        continue;
                    }
                    self.service(module, None, |call| call.call_debugger(predicate))
                }
                Route::Detour(target) => {
                    self.qualify(module, target);
                    self.service(module, None, |call| call.make_detour(target))
                }
                Route::Clauses { target, is_meta, way } => {
                    if is_meta {
                        self.qualify(module, target);
                    }
                    self.run_clauses(target, way, Some(predicate).filter(|_| !is_meta))
                }
            };
        }
    }

    /// Enters a predicate's clauses. If they are compiled, later calls of `caller` go straight there.
    #[inline(always)]
    fn run_clauses(&mut self, target: &Predicate, way: Way, caller: Option<&Predicate>) -> Goto {
        if way == Way::Tabled {
            let target = Predicate::from_callee(target.to_callee());
            return self.service(caller.unwrap_or(target).module(), None, |call| {
                if target.has(Property::Det) {
                    call.promise_determinism(target);
                }
                match call.runtime.tabler.get().filter(|_| target.has(Property::Tabled)) {
                    Some(tabler) => tabler(call, target),
                    None => call.run_clauses(target),
                }
            });
        }
        let checks_occurs = self.settings.occurs_check != OccursCheck::False;
        let slot = &target.units[usize::from(checks_occurs)];
        // SAFETY: a unit that has been replaced lasts until the world next stops.
        let unit = match unsafe { slot.load(Acquire).as_ref() } {
            Some(unit) => unit,
            None if way == Way::Static || self.is_hot(target) => {
                self.compile(target, checks_occurs)
            }
            None => {
                let target = self.task.localized(target, &self.runtime.program);
                return self.dispatch(target);
            }
        };
        let Some(code) = &unit.code else { return self.dispatch(target) };
        if let Some(predicate) = caller.filter(|_| !self.settings.debugging) {
            let _tables = self.runtime.program.tables.read();
            if let Route::Clauses {
                target: linked,
                is_meta: false,
                way: Way::Static | Way::Dynamic,
            } = predicate.route.get()
                && std::ptr::eq(linked, target)
                && std::ptr::eq(slot.load(Acquire), unit)
                && (self.runtime.settings().occurs_check != OccursCheck::False) == checks_occurs
            {
                predicate.entry.store(self.landing_of(code.entry()).cast_mut(), Release);
                crate::backend::relink(predicate);
            }
        }
        Goto::at(self.landing_of(code.entry()))
    }

    /// Counts a call of a dynamic predicate, and tells whether it has had so many since it last changed
    /// that compiling it whole should pay.
    #[inline(always)]
    fn is_hot(&self, predicate: &Predicate) -> bool {
        let clauses = predicate.clause_count();
        if clauses > MAX_COMPILED_CLAUSES {
            return false;
        }
        let calls = predicate.calls.load(Relaxed) + 1;
        let per_clause =
            self.settings.native_threshold.unwrap_or(DEFAULT_NATIVE_THRESHOLD) as u64 + 1;
        let is_due = u64::from(calls)
            > (per_clause * (clauses as u64 + 1)) << predicate.setbacks.load(Relaxed);
        predicate.calls.store(if is_due { 0 } else { calls % u32::MAX }, Relaxed);
        is_due
            && !predicate.has(Property::ThreadLocal)
            && predicate.store.needs_only_first_argument()
    }

    /// The goal that calls a predicate with the arguments in the registers.
    pub fn goal_in_registers(&mut self, predicate: &Predicate) -> Cell {
        let (engine, registers) = self.roots();
        match &registers[1..] {
            [] => predicate.functor().name(),
            arguments => engine.heap.headed(predicate.functor(), arguments),
        }
    }

    fn qualify(&mut self, module: Cell, target: &Predicate) {
        let mut arguments = target.meta_arguments();
        while let register @ ..=64 = arguments.trailing_zeros() as usize + 1
            && register <= target.arity()
        {
            arguments &= arguments - 1;
            let argument = self.register(register);
            let heap = &mut self.task.engine.heap;
            let inner = heap.matching(argument, atoms::COLON).map(|[_, inner]| inner);
            if inner.is_none_or(|inner| heap.resolve(inner).1 == atoms::QUALIFIED) {
                // Only the innermost module is kept, even if it is not an atom.
                let (module, plain) = heap.strip_module(module, argument);
                let is_qualified = heap.resolve(plain).1 == atoms::QUALIFIED;
                self.registers()[register] = if is_qualified {
                    plain
                } else {
                    heap.structure(atoms::COLON, &[module, plain])
                };
            }
        }
    }

    #[cold]
    fn compile<'p>(&mut self, predicate: &'p Predicate, checks_occurs: bool) -> &'p Unit {
        let (_writer, slot) =
            (predicate.store.lock(), &predicate.units[usize::from(checks_occurs)]);
        if slot.load(Acquire).is_null() {
            let clauses = if predicate.clause_count() <= MAX_COMPILED_CLAUSES {
                predicate.store.clauses_locked()
            } else {
                Vec::new()
            };
            let sources: Vec<&Clause> = clauses.iter().map(|clause| &**clause).collect();
            let extent = Extent::Predicate(predicate.arity());
            let whole = clauses.len() == predicate.clause_count();
            let code = whole
                .then(|| self.runtime.compile(predicate, extent, &sources, checks_occurs))
                .flatten();
            slot.store(Box::into_raw(Box::new(Unit { code, _clauses: clauses })), Release);
        }
        // SAFETY: it was just seen or made, under the lock, and lasts until the world next stops.
        unsafe { &*slot.load(Acquire) }
    }

    pub(super) fn clause_code<'c>(
        &self,
        clause: &'c Clause,
        predicate: &Predicate,
    ) -> Option<&'c Code> {
        clause
            .code
            .get_or_init(|| self.runtime.compile(predicate, Extent::Clause, &[clause], false))
            .as_deref()
    }
}

impl Runtime {
    /// Nothing if it is too large. The code must not outlive the clauses.
    fn compile(
        &self,
        predicate: &Predicate,
        extent: Extent,
        clauses: &[&Clause],
        checks_occurs: bool,
    ) -> Option<Box<Code>> {
        let sources: Vec<Source> = clauses
            .iter()
            .map(|clause| Source { checks_occurs, ..clause.source(predicate.module()) })
            .collect();
        let mut code = compile(extent, &sources, self).ok()?;
        code.owner = predicate.to_callee();
        self.statistics.program_bytes.fetch_add(code.bytes(), Relaxed);
        code.sources =
            clauses.iter().map(|&clause| std::ptr::from_ref(clause).expose_provenance()).collect();
        Some(code)
    }
}

impl<'m> Call<'m> {
    /// The defined predicate that a goal means in a module, loading its library if need be.
    pub fn resolve_predicate(
        &mut self,
        module: Cell,
        functor: Cell,
    ) -> Result<Option<&'m Predicate>, Error> {
        let runtime = self.runtime;
        let _loading = runtime.program.loading();
        match (runtime.program.definition(module, functor), runtime.autoloader.get()) {
            (None, Some(autoload)) => autoload(self, functor),
            (found, _) => Ok(found),
        }
    }

    /// Goes on with a tabled predicate's own clauses, for the arguments that it was called with.
    pub fn run_clauses(&mut self, predicate: &Predicate) -> Outcome {
        assert_eq!(self.arity(), predicate.arity());
        let way = Way::of_clauses(predicate);
        self.go(|carrier| carrier.run_clauses(predicate, way, None))
    }

    /// As [`Program::definition`] for a module's own predicate, but without a lock once it is known.
    #[inline]
    pub fn definition_of(&mut self, predicate: &'m Predicate) -> Option<&'m Predicate> {
        if predicate.has(Property::Defined) {
            return Some(predicate);
        }
        self.runtime.program.definition(predicate.module(), predicate.functor())
    }

    /// Hands the call to `system:'$call_wrapped'(Module, Goal, Caller)`, or to `'$call_transparent'/3`.
    #[cold]
    fn make_detour(&mut self, target: &Predicate) -> Outcome {
        let goal = self.carrier.goal_in_registers(target);
        let name =
            if target.has(Property::Wrapped) { "$call_wrapped" } else { "$call_transparent" };
        let goal = self.term(name, &[target.module(), goal, self.module()]);
        self.solve_in(atoms::SYSTEM, goal)
    }

    /// Goes on with a goal of `target` as if the module `caller` had called it, and it had no wrappers.
    pub fn solve_unwrapped(&mut self, caller: Cell, target: &'m Predicate, goal: Cell) -> Outcome {
        assert!(self.functor_of(goal)? == target.functor());
        let own = self.runtime.program.predicate(caller, target.functor());
        self.carrier.load_arguments(goal);
        (self.carrier.live, self.carrier.served) = (target.arity(), own);
        match Route::unwrapped(own, target) {
            Route::Builtin(builtin) => self.go(|carrier| carrier.run_builtin(own, builtin)),
            Route::Clauses { way, .. } => self.go(|carrier| carrier.run_clauses(target, way, None)),
            _ => {
                let goal = self.term("$call_transparent", &[target.module(), goal, caller]);
                self.solve_in(atoms::SYSTEM, goal)
            }
        }
    }

    /// Links a predicate that is to be called directly, and gives its built-in if it still leads to one.
    #[cold]
    pub(crate) fn link_builtin(&mut self, predicate: &Predicate) -> Option<&'static Builtin> {
        let changes = self.runtime.program.tables.read().changes;
        let target = self.runtime.program.definition(predicate.module(), predicate.functor())?;
        self.link_to(predicate, target, changes);
        predicate.linked_builtin()
    }

    fn link_to(&self, predicate: &Predicate, target: &Predicate, changes: u64) {
        let route = Route::new(predicate, target, &self.runtime.settings());
        self.runtime.program.link(changes, || {
            if !std::ptr::eq(predicate, target) {
                target.is_shared.store(true, Release);
            }
            predicate.route.set(route);
        });
    }

    #[cold]
    fn link(&mut self, predicate: &Predicate) -> Outcome {
        let program = &self.runtime.program;
        let changes = program.tables.read().changes;
        if let Some(target) = self
            .resolve_predicate(predicate.module(), predicate.functor())?
            .filter(|target| target.has(Property::Defined))
        {
            self.link_to(predicate, target, changes);
            return self.go(|_| Goto::at(predicate.service()));
        }
        if self.settings().debugging && self.carrier.is_watched(predicate, predicate) {
            return self.call_debugger(predicate);
        }
        if self.may_rescue() {
            let goal = self.carrier.goal_in_registers(predicate);
            let goal = self.term("$undefined_call", &[predicate.module(), goal]);
            return self.solve_in(atoms::SYSTEM, goal);
        }
        self.unknown_procedure(predicate.module(), predicate.functor())
    }

    fn may_rescue(&self) -> bool {
        self.runtime.rescuer.get().is_some_and(|may_rescue| may_rescue(self))
    }

    /// The predicate for a goal whose functor no module has heard of, if a library defines it or the
    /// debugger or a rescue needs one.
    #[cold]
    pub(crate) fn new_predicate(
        &mut self,
        module: Cell,
        functor: Cell,
    ) -> Result<Option<&'m Predicate>, Error> {
        let is_needed = self.settings().debugging
            || self.resolve_predicate(module, functor)?.is_some()
            || self.may_rescue();
        Ok(is_needed.then(|| self.runtime.program.predicate(module, functor)))
    }

    /// Does what the flag `unknown` says of a call that nothing defines.
    #[cold]
    pub fn unknown_procedure(&mut self, module: Cell, functor: Cell) -> Outcome {
        let mut indicator = self.indicator(functor);
        if module != atoms::USER {
            indicator = self.structure(atoms::COLON, &[module, indicator]);
        }
        match self.runtime.program.unknown(module) {
            Unknown::Fail => Ok(Flow::FAIL),
            Unknown::Warning if module != atoms::SYSTEM => {
                let warning = self.term("$unknown_procedure", &[indicator]);
                self.solve_in(atoms::SYSTEM, warning)
            }
            _ => {
                let symbols = self.symbols;
                let formal = Error::Existence("procedure", indicator).formal(self, symbols);
                Err(Error::Ball(self.structure(atoms::ERROR, &[formal, indicator])))
            }
        }
    }

    /// A predicate's binary clauses, as terms; nothing if it is too large to compile.
    pub fn binary_clauses(&mut self, predicate: &Predicate) -> Option<Vec<Cell>> {
        let (clauses, runtime) = (predicate.clauses(), self.runtime);
        let sources: Vec<Source> =
            clauses.iter().map(|clause| clause.source(predicate.module())).collect();
        binwam_compiler::binary_clauses(&sources, runtime, &runtime.symbols, self).ok()
    }

    /// A predicate's BinWAM code as text: one unit, or one for each clause if the clause store
    /// chooses among them. A clause that is too large to compile has none. `show` writes an atomic cell.
    pub fn disassemble(
        &self,
        predicate: &Predicate,
        show: &dyn Fn(Cell) -> String,
    ) -> Vec<Option<String>> {
        let name = |callee| {
            let functor = Predicate::from_callee(callee).functor();
            format!("{}/{}", show(functor.name()), functor.arity())
        };
        let text = |code: Box<Code>| binwam_compiler::disassemble(&code, show, &name);
        let clauses = predicate.clauses();
        let sources: Vec<Source> =
            clauses.iter().map(|clause| clause.source(predicate.module())).collect();
        if !predicate.has(Property::Dynamic)
            && sources.len() <= MAX_COMPILED_CLAUSES
            && let Ok(code) = compile(Extent::Predicate(predicate.arity()), &sources, self.runtime)
        {
            return vec![Some(text(code))];
        }
        sources
            .iter()
            .map(|source| compile(Extent::Clause, &[*source], self.runtime).ok().map(text))
            .collect()
    }
}
