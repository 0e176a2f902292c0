//! Changing the program: clauses, declarations and imports.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release};

use binwam_term::{Attributes, Cell, StoredTerm, atoms};

use super::graveyard::Retired;
use super::store::{Writer, share};
use super::{Clause, End, Origin, Predicate, Program, Property};
use crate::task::Task;
use crate::{Call, Error, MAX_PREDICATE_ARITY};

impl Program {
    pub fn set_property(&self, predicate: &Predicate, property: Property, value: bool) {
        if predicate.has(property) == value || !predicate.change(property, value) {
            return;
        }
        if matches!(
            property,
            Property::Defined
                | Property::Dynamic
                | Property::ThreadLocal
                | Property::Transparent
                | Property::Tabled
                | Property::Wrapped
                | Property::Det
                | Property::ForeignBody
        ) {
            self.discard_code(predicate, &mut predicate.store.lock());
            self.definition_changed(predicate);
        }
    }

    /// Has calls qualify these arguments with the caller's module. Bit 0 is the first.
    pub fn set_meta_arguments(&self, predicate: &Predicate, arguments: u64) {
        predicate.meta_arguments.store(arguments, Relaxed);
        self.unlink_callers(predicate);
    }

    /// Makes a predicate visible in another module, unless that defines its own.
    pub fn import(&self, module: Cell, predicate: &Predicate) {
        let alias = self.predicate(module, predicate.functor());
        let mut sources = std::iter::successors(Some(predicate), |source| source.imported());
        if !sources.any(|source| std::ptr::eq(source, alias))
            && !alias.imported().is_some_and(|old| std::ptr::eq(old, predicate))
        {
            predicate.is_shared.store(true, Release);
            alias.imported.store(std::ptr::from_ref(predicate).cast_mut(), Release);
            self.definition_changed(alias);
        }
    }

    /// Leaves a module as if it had never been made. Its predicates stay, undefined, since code may
    /// hold their addresses.
    pub fn remove_module(&self, module: Cell) {
        let mut predicates = self.predicates();
        predicates.retain(|predicate| predicate.module() == module);
        self.set_parent(module, atoms::USER);
        for predicate in &predicates {
            self.abolish(predicate);
            for property in [Property::Exported, Property::Transparent, Property::Spied] {
                self.set_property(predicate, property, false);
            }
            if predicate.meta_arguments() != 0 {
                self.set_meta_arguments(predicate, 0);
            }
            if !predicate.imported.swap(std::ptr::null_mut(), Release).is_null() {
                self.definition_changed(predicate);
            }
        }
        self.tables.write().modules.remove(&module);
    }

    /// Tells whether the clause was still there.
    pub fn erase(&self, clause: &Clause) -> bool {
        self.take(clause, 0)
    }

    /// As `erase`, on behalf of the task with this serial number.
    pub(super) fn take(&self, clause: &Clause, taker: u32) -> bool {
        let predicate = clause.predicate(self);
        let mut writer = predicate.store.lock();
        if !clause.is_erased() {
            clause.taker.store(taker, Relaxed);
        }
        let erased = predicate.store.erase(&mut writer, clause);
        self.discard_code(predicate, &mut writer);
        erased
    }

    /// Erases a predicate's clauses, and leaves it undefined and undeclared.
    pub fn abolish(&self, predicate: &Predicate) {
        predicate.clauses().iter().for_each(|clause| _ = self.erase(clause));
        use Property::*;
        for property in [
            Dynamic,
            ThreadLocal,
            Multifile,
            Discontiguous,
            Tabled,
            SingleSided,
            NonTerminal,
            Det,
            ForeignBody,
            Public,
            Volatile,
            Defined,
        ] {
            self.set_property(predicate, property, false);
        }
    }

    /// Drops the code that was compiled for the whole predicate, and buries what the change replaced.
    #[inline]
    pub(super) fn discard_code(&self, predicate: &Predicate, writer: &mut Writer) {
        /// Each setback doubles the calls that it takes to compile a dynamic predicate again.
        const MOST_SETBACKS: u8 = 20;
        predicate.calls.store(0, Relaxed);
        if predicate.has_code() {
            let units = predicate.units.iter().map(|unit| unit.swap(std::ptr::null_mut(), Release));
            // SAFETY: the predicate owned them, and the store's lock is held.
            let units =
                units.filter(|unit| !unit.is_null()).map(|unit| unsafe { Box::from_raw(unit) });
            writer.retired.extend(units.map(Retired::Unit));
            predicate
                .setbacks
                .store(MOST_SETBACKS.min(predicate.setbacks.load(Relaxed) + 1), Relaxed);
            self.unlink_callers(predicate);
        }
        self.bury(predicate, writer);
    }

    /// An empty predicate for one thread's clauses of a thread-local one.
    fn new_local(&self, shared: &Predicate) -> *const Predicate {
        let mut tables = self.tables.write();
        tables.spare_locals.get_mut(&std::ptr::from_ref(shared)).and_then(Vec::pop).unwrap_or_else(
            || {
                let local = tables.create(shared.module, shared.functor);
                for property in [Property::Defined, Property::Dynamic, Property::ThreadsOwn] {
                    // SAFETY: the tables own it.
                    unsafe { &*local }.change(property, true);
                }
                local
            },
        )
    }
}

impl Task {
    /// The predicate that holds this thread's clauses of `predicate`.
    #[inline]
    pub(super) fn localized<'p>(
        &mut self,
        predicate: &'p Predicate,
        program: &Program,
    ) -> &'p Predicate {
        if !predicate.has(Property::ThreadLocal) {
            return predicate;
        }
        // SAFETY: predicates all last equally long.
        unsafe {
            &**self
                .local_predicates
                .entry(predicate)
                .or_insert_with(|| program.new_local(predicate))
        }
    }

    pub fn drop_local_predicates(&mut self, program: &Program) {
        for (shared, local) in self.local_predicates.drain() {
            // SAFETY: predicates last as long as the program.
            unsafe { &*local }.clauses().iter().for_each(|clause| _ = program.erase(clause));
            program.tables.write().spare_locals.entry(shared).or_default().push(local);
        }
    }
}

impl<'m> Call<'m> {
    /// The predicate that holds this thread's clauses: `predicate` itself unless it is thread-local.
    pub fn localized(&mut self, predicate: &'m Predicate) -> &'m Predicate {
        self.carrier.task.localized(predicate, &self.runtime.program)
    }

    /// Erases a clause so that no other thread's `retract/1` gets it. Tells whether it was still there.
    pub fn take_clause(&self, clause: &Clause) -> bool {
        self.runtime.program.take(clause, self.carrier.task.serial)
    }

    /// As [`Call::predicate_of`], but nothing is created for a functor that no module has heard of.
    #[inline]
    pub fn known_predicate_of(
        &mut self,
        module: Cell,
        head: Cell,
    ) -> Result<Option<&'m Predicate>, Error> {
        let (module, functor) = self.procedure_of(module, head)?;
        Ok(self.carrier.known_predicate(module, functor))
    }

    /// A module's own predicate for a head, created undefined if need be.
    #[inline]
    pub fn predicate_of(&mut self, module: Cell, head: Cell) -> Result<&'m Predicate, Error> {
        let (module, functor) = self.procedure_of(module, head)?;
        match self.carrier.known_predicate(module, functor) {
            Some(predicate) => Ok(predicate),
            None => self.check_memory().map(|()| self.runtime.program.predicate(module, functor)),
        }
    }

    #[inline(always)]
    fn procedure_of(&self, module: Cell, head: Cell) -> Result<(Cell, Cell), Error> {
        let (module, head) = self.strip_module(module, head);
        match self.functor_of(head)? {
            atoms::QUALIFIED => Err(self.expected("module", self.term_at(head.address() + 1))),
            functor if functor.arity() > MAX_PREDICATE_ARITY => {
                Err(Error::Representation("max_procedure_arity"))
            }
            functor => Ok((module, functor)),
        }
    }

    /// Takes a clause apart: gives its module's own predicate, its head without any module, and its
    /// body, which is checked, and qualified if it belongs to another module than the head.
    #[inline]
    pub fn split_clause(
        &mut self,
        module: Cell,
        clause: Cell,
    ) -> Result<(&'m Predicate, Cell, Cell), Error> {
        let (module, clause) = self.strip_module(module, clause);
        let [head, mut body] = self.matching(clause, atoms::NECK).unwrap_or([clause, atoms::TRUE]);
        let predicate = self.predicate_of(module, head)?;
        if body != atoms::TRUE {
            body = self.to_body(body)?;
            if predicate.module() != module {
                body = self.structure(atoms::COLON, &[module, body]);
            }
        }
        Ok((predicate, self.strip_module(module, head).1, body))
    }

    /// Adds a clause to a predicate, static or dynamic; whether that is permitted is the caller's
    /// business. Head and body are as [`Call::split_clause`] gives them.
    pub fn add_clause(
        &mut self,
        predicate: &'m Predicate,
        head: Cell,
        body: Cell,
        end: End,
        origin: Origin,
    ) -> Result<Arc<Clause>, Error> {
        assert!(self.functor_of(head).is_ok_and(|functor| functor == predicate.functor()));
        self.check_memory()?;
        let as_fact = body == atoms::TRUE && predicate.functor() != atoms::RULE;
        let clause = if as_fact { head } else { self.structure(atoms::NECK, &[head, body]) };
        let term = StoredTerm::new(self, clause, Attributes::Drop);
        if term.may_be_cyclic() && self.is_cyclic(clause) {
            return Err(Error::Representation("cyclic_term"));
        }
        let program = &self.runtime.program;
        program.set_property(predicate, Property::Defined, true);
        let predicate = self.localized(predicate);
        self.symbols.pin(term.as_slice());
        let mut writer = predicate.store.lock();
        let clause = predicate
            .store
            .add(&mut writer, end, |born| Clause::new(term, predicate, born, origin));
        program.discard_code(predicate, &mut writer);
        self.runtime.statistics.program_bytes.fetch_add(clause.bytes(), Relaxed);
        Ok(share(clause))
    }
}
