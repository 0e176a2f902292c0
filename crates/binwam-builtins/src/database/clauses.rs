//! The dynamic database: adding, finding and removing clauses, and references to them.
//!
//! A change goes to the predicate that the module defines or imports, never to one that it only
//! inherits. A predicate that is not yet defined becomes dynamic.

use binwam_machine::{
    Call, Clause, ClauseAction, End, Error, Flow, MAX_PREDICATE_ARITY, Origin, Outcome, Predicate,
    Property, Step, builtins,
};
use binwam_term::{Cell, atoms};

use super::records::Record;
use super::{events, predicates, single_sided, sources};
use crate::terms::most_general;

static FAIL: Step = Step::new(|_| Ok(Flow::FAIL));
static SUCCEED: Step = Step::new(|_| Ok(Flow::SUCCEED));

#[inline]
fn is_dynamic(predicate: &Predicate) -> bool {
    predicate.has(Property::Dynamic) || predicate.has(Property::ThreadLocal)
}

/// `Name/Arity`, with its module unless that is `user` or `system`.
fn indicator(call: &mut Call, predicate: &Predicate) -> Cell {
    match predicate.module() {
        atoms::SYSTEM => call.indicator(predicate.functor()),
        _ => predicates::indicator(call, predicate),
    }
}

fn static_procedure(call: &mut Call, predicate: &Predicate) -> Error {
    Error::Permission("modify", "static_procedure", indicator(call, predicate))
}

/// The predicate that a change to `own` goes to, unless that is protected.
fn changed_by<'m>(call: &mut Call<'m>, own: &'m Predicate) -> Result<&'m Predicate, Error> {
    let mut sources = std::iter::successors(Some(own), |source| source.imported());
    let target = sources.find(|source| source.has(Property::Defined)).unwrap_or(own);
    match super::protected::protector(call, own) {
        Some(system) => Err(static_procedure(call, system)),
        _ if target.builtin().is_some() => Err(static_procedure(call, target)),
        _ => Ok(target),
    }
}

/// As [`changed_by`], for a predicate that is dynamic or has no clauses yet.
#[inline]
fn changeable<'m>(call: &mut Call<'m>, own: &'m Predicate) -> Result<&'m Predicate, Error> {
    if is_dynamic(own) {
        return Ok(own);
    }
    if let Some(source) = own.imported().filter(|source| is_dynamic(source))
        && !own.has(Property::Defined)
    {
        return Ok(source);
    }
    let target = changed_by(call, own)?;
    if is_dynamic(target) || target.clause_count() == 0 {
        Ok(target)
    } else {
        Err(static_procedure(call, target))
    }
}

#[inline]
fn make_dynamic(call: &Call, predicate: &Predicate) {
    if !predicate.has(Property::Dynamic) {
        call.runtime.program.set_property(predicate, Property::Dynamic, true);
        call.runtime.program.set_property(predicate, Property::Defined, true);
    }
}

#[inline]
fn add(call: &mut Call, end: End) -> Outcome {
    if call.arity() == 2 && !call.is_var(call.arg(1)) {
        return Err(Error::Uninstantiation(call.arg(1)));
    }
    let (module, mut term) = call.strip_module(call.module(), call.arg(0));
    let rule = call.matching(term, atoms::COMMIT_ARROW);
    if let Some([left, body]) = rule {
        term = single_sided::clause_for_rule(call, left, body)?;
    }
    let (own, head, mut body) = call.split_clause(module, term)?;
    let predicate = changeable(call, own)?;
    if body != atoms::TRUE && predicate.module() != own.module() {
        body = call.structure(atoms::COLON, &[own.module(), body]);
    }
    make_dynamic(call, predicate);
    if rule.is_none() && predicate.has(Property::SingleSided) {
        single_sided::admit_ordinary_clause(call, predicate, end)?;
    }
    let clause = match rule {
        None => call.add_clause(predicate, head, body, end, Origin::default())?,
        Some(_) => single_sided::add_rule(call, predicate, [head, body], end, Origin::default())?,
    };
    if predicate.has(Property::Listened) {
        let action = call.atom(if end == End::Front { "asserta" } else { "assertz" });
        let reference = if call.arity() == 2 { call.arg(1) } else { call.new_var() };
        events::tell(call, "$clause_added", &[action, call.symbols.handle(&clause), reference])
    } else if call.arity() == 2 {
        call.unify_arg(1, call.symbols.handle(&clause))
    } else {
        Ok(Flow::SUCCEED)
    }
}

/// The predicate whose clauses a head stands for, if it is defined and they may be read.
fn readable<'m>(call: &mut Call<'m>, strict: bool) -> Result<Option<&'m Predicate>, Error> {
    let Some(own) = call.known_predicate_of(call.module(), call.arg(0))? else { return Ok(None) };
    let found = match call.definition_of(own) {
        None if !strict => call.resolve_predicate(own.module(), own.functor())?,
        found => found,
    };
    // A library's predicate that the module has not asked for is none of its business.
    let visible = found.filter(|found| {
        found.has(Property::Protected)
            || !found.has(Property::Library)
            || call.definition_of(own).is_some()
    });
    match visible {
        Some(found) if found.builtin().is_some() || strict && !is_dynamic(found) => {
            Err(Error::Permission("access", "private_procedure", indicator(call, found)))
        }
        visible => Ok(visible),
    }
}

fn find_clauses(call: &mut Call, strict: bool) -> Outcome {
    let reference = (call.arity() == 3).then(|| call.arg(2));
    if reference.is_some_and(|reference| !call.is_var(reference)) {
        return unify_clause(call, call.object(2, "db_reference")?);
    }
    let (predicate, body) = (readable(call, strict)?, call.arg(1));
    if strict && !call.is_var(body) {
        call.functor_of(body)?;
    }
    let Some(predicate) = predicate else { return Ok(Flow::FAIL) };
    let head = call.strip_module(atoms::USER, call.arg(0)).1;
    call.match_clauses(predicate, head, body, reference, ClauseAction::Inspect)
}

/// A fresh copy of a clause's head and body.
fn load(call: &mut Call, clause: &Clause) -> [Cell; 2] {
    let copy = clause.term().load(call);
    call.matching(copy, atoms::NECK).unwrap_or([copy, atoms::TRUE])
}

/// Unifies the first argument with a predicate's head, qualified unless the caller sees it as it is.
fn unify_head(call: &mut Call, predicate: &Predicate, head: Cell) -> bool {
    let (module, given) = call.strip_module(call.module(), call.arg(0));
    let is_seen = module == predicate.module()
        || (call.runtime.program.definition(module, predicate.functor()))
            .is_some_and(|seen| std::ptr::eq(seen, predicate));
    if is_seen && call.resolve(given).1 != atoms::QUALIFIED {
        return call.unified(given, head);
    }
    let qualified = call.structure(atoms::COLON, &[predicate.module(), head]);
    call.unified(given, qualified)
}

fn unify_clause(call: &mut Call, clause: &Clause) -> Outcome {
    let [head, body] = load(call, clause);
    let predicate = clause.predicate(&call.runtime.program);
    Ok((!clause.is_erased()
        && unify_head(call, predicate, head)
        && call.unified(call.arg(1), body))
    .into())
}

fn abolish_named(call: &mut Call, module: Cell, name: Cell, arity: Cell) -> Outcome {
    let (module, name) = call.strip_module(module, name);
    if call.is_var(name) || call.is_var(arity) {
        return Err(Error::Instantiation);
    }
    let name = call.atom_of(name)?;
    let arity = match call.count_of(arity) {
        Ok(arity @ ..=MAX_PREDICATE_ARITY) => arity,
        Ok(..=Cell::MAX_ARITY) => return Err(Error::Representation("max_procedure_arity")),
        Ok(_) | Err(Error::Representation(_)) => return Err(Error::Representation("max_arity")),
        Err(error) => return Err(error),
    };
    let program = &call.runtime.program;
    let predicate = changed_by(call, program.predicate(module, name.functor(arity)))?;
    let is_kept = call.is_iso() || predicate.has(Property::Library);
    if is_kept && predicate.has(Property::Defined) && !is_dynamic(predicate) {
        return Err(static_procedure(call, predicate));
    }
    if predicate.has(Property::ThreadLocal) {
        call.localized(predicate).clauses().iter().for_each(|clause| _ = program.erase(clause));
    } else {
        program.abolish(predicate);
    }
    Ok(Flow::SUCCEED)
}

builtins! {
    /// assertz(:Clause, -Reference): adds Clause after the others of its predicate.
    #[kind = Determinate]
    "assertz"/1 | "assertz"/2 | "assert"/1 | "assert"/2 => fn assertz(call) { add(call, End::Back) }

    /// asserta(:Clause, -Reference): adds Clause before the others of its predicate.
    #[kind = Determinate]
    "asserta"/1 | "asserta"/2 => fn asserta(call) { add(call, End::Front) }

    /// retract(:Clause): removes the first clause that unifies with Clause, and the next on backtracking.
    "retract"/1 => fn retract(call) {
        let (module, clause) = call.strip_module(call.module(), call.arg(0));
        let [head, body] = call.matching(clause, atoms::NECK).unwrap_or([clause, atoms::TRUE]);
        let Some(own) = call.known_predicate_of(module, head)? else { return Ok(Flow::FAIL) };
        let predicate = changeable(call, own)?;
        let head = call.strip_module(module, head).1;
        if predicate.has(Property::Listened) {
            return events::tell(call, "$retract_telling", &[predicate.module(), head, body]);
        }
        call.match_clauses(predicate, head, body, None, ClauseAction::Retract)
    }

    /// retractall(:Head): removes every clause whose head unifies with Head.
    "retractall"/1 => fn retractall(call) {
        let own = call.predicate_of(call.module(), call.arg(0))?;
        let predicate = changeable(call, own)?;
        make_dynamic(call, predicate);
        let (head, body) = (call.strip_module(atoms::USER, call.arg(0)).1, call.new_var());
        if predicate.has(Property::Listened) {
            return events::tell(call, "$retractall_telling", &[predicate.module(), head]);
        }
        if predicate.has(Property::SingleSided) {
            single_sided::retract_all(call, predicate, head);
            return Ok(Flow::SUCCEED);
        }
        call.push_choice(&SUCCEED, &[]);
        call.push_continuation(&FAIL, &[]);
        call.match_clauses(predicate, head, body, None, ClauseAction::Retract)
    }

    /// clause(:Head, ?Body, ?Reference): Head :- Body is a clause. A fact's body is true.
    "clause"/2 | "clause"/3 => fn clause(call) { find_clauses(call, call.is_iso()) }

    /// '$clause'(:Head, ?Body, ?Reference): as clause/2,3, but reads static code whatever the flag iso says.
    "$clause"/2 | "$clause"/3 => fn any_clause(call) { find_clauses(call, false) }

    /// abolish(:Name/Arity): removes a predicate with its clauses and declarations.
    "abolish"/1 => fn abolish(call) {
        let (module, indicator) = call.strip_module(call.module(), call.arg(0));
        let parts = call.matching(indicator, atoms::SLASH);
        let [name, arity] = parts.ok_or_else(|| call.expected("predicate_indicator", indicator))?;
        abolish_named(call, module, name, arity)
    }

    /// abolish(:Name, +Arity): as abolish(Name/Arity).
    "abolish"/2 => fn abolish_by_parts(call) {
        abolish_named(call, call.module(), call.arg(0), call.arg(1))
    }

    /// erase(+Reference): removes a clause or a record. Fails if it is gone already.
    "erase"/1 => fn erase_and_tell(call) {
        let clause = call.symbols.object::<Clause>(call.arg(0));
        let predicate = clause.map(|clause| clause.predicate(&call.runtime.program));
        let is_listened = predicate.is_some_and(|own| match own.has(Property::ThreadsOwn) {
            true => call.runtime.program.predicate(own.module(), own.functor()).has(Property::Listened),
            false => own.has(Property::Listened),
        });
        if is_listened || events::tells_of_erasing(call) {
            return events::tell(call, "$erase_telling", &[call.arg(0)]);
        }
        erase(call)
    }

    /// '$erase'(+Reference): as erase/1, and tells no listener.
    "$erase"/1 => fn erase(call) {
        if let Some(record) = call.symbols.object::<Record>(call.arg(0)) {
            return Ok(record.erase(call).into());
        }
        let (clause, program) = (call.object::<Clause>(0, "db_reference")?, &call.runtime.program);
        let predicate = clause.predicate(program);
        if !is_dynamic(predicate) && !clause.is_erased() {
            return Err(static_procedure(call, predicate));
        }
        Ok(call.take_clause(clause).into())
    }

    /// instance(+Reference, ?Term): Term is a copy of the record, or the clause as Head :- Body.
    "instance"/2 => fn instance(call) {
        let (term, exists) = match call.symbols.object::<Record>(call.arg(0)) {
            Some(record) => (record.load(call)[1], record.exists(call)),
            None => {
                let clause = call.object::<Clause>(0, "db_reference")?;
                let parts = load(call, clause);
                (call.structure(atoms::NECK, &parts), !clause.is_erased())
            }
        };
        Ok((exists && call.unified(call.arg(1), term)).into())
    }

    /// nth_clause(?Head, ?Number, ?Reference): Reference is clause Number of Head's predicate, counting from 1.
    "nth_clause"/3 => fn nth_clause(call) {
        let [_, number, reference] = call.arguments();
        if !call.is_var(reference) {
            let clause = call.object::<Clause>(2, "db_reference")?;
            let predicate = clause.predicate(&call.runtime.program);
            let position =
                predicate.clauses().iter().position(|other| std::ptr::eq(&**other, clause));
            let head = most_general(call, predicate.functor());
            let found =
                position.is_some_and(|position| call.unified(number, Cell::count(position + 1)));
            return Ok((found && unify_head(call, predicate, head)).into());
        }
        let Some(predicate) = readable(call, false)? else { return Ok(Flow::FAIL) };
        let (predicate, symbols) = (call.localized(predicate), call.symbols);
        if !call.is_var(number) {
            let clause = call.count(1)?.checked_sub(1).and_then(|at| predicate.nth_clause(at));
            let Some(clause) = clause else { return Ok(Flow::FAIL) };
            return call.unify(reference, symbols.handle(&clause));
        }
        let clauses = predicate.clauses();
        let pair = |(number, clause)| {
            call.structure(atoms::MINUS, &[Cell::count(number), symbols.handle(clause)])
        };
        let pairs: Vec<Cell> = (1..).zip(&clauses).map(pair).collect();
        let wanted = call.structure(atoms::MINUS, &[number, reference]);
        call.unify_each(wanted, &pairs)
    }

    /// clause_property(+Reference, ?Property): Property is predicate(Module:Name/Arity), module(Module),
    /// file(File), source(File), line_count(Line), size(Bytes), fact or erased.
    "clause_property"/2 => fn clause_property(call) {
        let clause = call.object::<Clause>(0, "db_reference")?;
        let predicate = clause.predicate(&call.runtime.program);
        let plain = call.indicator(predicate.functor());
        let qualified = call.structure(atoms::COLON, &[predicate.module(), plain]);
        let mut properties = Vec::new();
        let file = clause.origin().file;
        for (name, number) in [("file", file), ("source", sources::owner_of(call, file))] {
            properties.extend(
                sources::path_of(call, number).map(|path| call.term(name, &[call.atom(&path)])),
            );
        }
        if file != 0 {
            properties.push(call.term("line_count", &[Cell::count(clause.origin().line as usize)]));
        }
        properties.extend((!clause.is_rule()).then(|| call.atom("fact")));
        properties.extend(clause.is_erased().then(|| call.atom("erased")));
        properties
            .push(call.term("size", &[Cell::count(size_of::<Clause>() + clause.term().bytes())]));
        properties.push(call.term("predicate", &[qualified]));
        properties.push(call.term("module", &[predicate.module()]));
        call.unify_each(call.arg(1), &properties)
    }
}
