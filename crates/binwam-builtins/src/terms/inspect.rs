//! Taking terms apart, building, copying and changing them.

use binwam_machine::{Call, Error, Flow, OccursCheck, Outcome, builtins};
use binwam_term::{Attributes, Cell, Compound, Kind, ListEnd, View, atoms};
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

type Items = SmallVec<[Cell; 16]>;

/// The atom, or the structure of fresh variables, with this functor.
pub fn most_general(call: &mut Call, functor: Cell) -> Cell {
    if functor.arity() == 0 { functor.name() } else { call.skeleton(functor) }
}

#[inline]
fn items(call: &Call, list: Cell) -> Result<Items, Error> {
    let mut items = Items::new();
    match call.walk_list(list, |item| items.push(call.follow(item))) {
        ListEnd::Nil => Ok(items),
        ListEnd::Var(_) => Err(Error::Instantiation),
        ListEnd::Other(_) => Err(Error::Type("list", list)),
    }
}

/// Whether a functor is `'[|]'/2`, which is SWI-Prolog's name for that of lists.
#[inline(always)]
fn means_list(call: &Call, functor: Cell) -> bool {
    functor == atoms::LIST_ALIAS.functor(2) && !call.is_iso()
}

/// The name to unify a given one with. A list answers to `'[|]'` too.
#[inline(always)]
fn name_for(call: &Call, functor: Cell, given: Cell) -> Cell {
    let is_alias = given == atoms::LIST_ALIAS && functor == atoms::LIST && !call.is_iso();
    if is_alias { given } else { functor.name() }
}

fn functor(call: &mut Call, name: Cell, arity: usize) -> Result<Cell, Error> {
    let name = call.atom_of(name)?;
    if arity > Cell::MAX_ARITY {
        return Err(Error::Representation("max_arity"));
    }
    call.reserve(arity + 1)?;
    Ok(if means_list(call, name.functor(arity)) { atoms::LIST } else { name.functor(arity) })
}

/// A list of `first`, if any, and a structure's arguments.
#[inline(always)]
fn argument_list(call: &mut Call, first: Option<Cell>, compound: Compound) -> Result<Cell, Error> {
    call.reserve(2 * compound.arity() + 3)?;
    Ok(call.argument_list(first, compound))
}

fn unify_rest(call: &mut Call, values: &[Cell]) -> Outcome {
    let unify = |(position, &value): (usize, &Cell)| call.unified(call.arg(position + 1), value);
    Ok(values.iter().enumerate().all(unify).into())
}

#[inline(always)]
fn assign_argument(call: &mut Call, copies: bool, backtrackable: bool) -> Outcome {
    let (position, value) = (call.count(0)?, call.arg(2));
    let compound = match call.view(call.arg(1)) {
        View::Compound(compound) if compound.functor.is_functor() => compound,
        View::Var(_) => return Err(Error::Instantiation),
        _ => return Ok(Flow::FAIL),
    };
    if !(1..=compound.arity()).contains(&position) {
        return Ok(Flow::FAIL);
    }
    let value = if copies && value.is_reference() {
        call.duplicate(value, Attributes::Keep)
    } else {
        value
    };
    call.set_argument(compound, position - 1, value, backtrackable);
    Ok(Flow::SUCCEED)
}

/// `copy_term/4`: copies both terms, but for the variables that are not in the first.
fn rename_only(call: &mut Call, attributes: Attributes) -> Outcome {
    let [chosen, term, chosen_copy, term_copy] = call.arguments();
    let renamed: HashSet<Cell> = call.variables(chosen).into_iter().collect();
    let mut kept = call.variables(term);
    kept.retain(|variable| !renamed.contains(variable));
    let both = call.list_of(&[chosen, term]);
    let both = call.copy_keeping(both, &kept, attributes);
    let copies = call.items_of(both)?;
    Ok((call.unified(chosen_copy, copies[0]) && call.unified(term_copy, copies[1])).into())
}

/// The structures that a term refers to more than once, in the order in which they recur.
fn shared_structures(call: &Call, term: Cell) -> Vec<Compound> {
    let (mut visits, mut pending, mut shared) =
        (HashMap::<Cell, usize>::new(), vec![term], Vec::new());
    while let Some(next) = pending.pop() {
        let View::Compound(compound) = call.view(next) else { continue };
        let count = visits.entry(compound.term()).or_default();
        *count += 1;
        match count {
            1 => pending.extend(call.args(compound).rev()),
            2 => shared.push(compound),
            _ => {}
        }
    }
    shared
}

/// A copy of a structure in which the inner ones that have a name are replaced by it.
pub(super) fn with_names(call: &mut Call, compound: Compound, names: &HashMap<Cell, Cell>) -> Cell {
    let root = call.skeleton(compound.functor);
    let mut pending = vec![(compound, root)];
    while let Some((original, copy)) = pending.pop() {
        for position in 0..original.arity() {
            let mut argument = call.deref_arg(original, position);
            if let Some(&name) = names.get(&argument) {
                argument = name;
            } else if let View::Compound(inner) = call.view(argument) {
                argument = call.skeleton(inner.functor);
                pending.push((inner, argument));
            }
            call.fill(copy, position, argument);
        }
    }
    root
}

builtins! {
    /// '$factorize_term'(@Term, -Skeleton, -Bindings): Skeleton is Term with a variable for each
    /// structure that it holds more than once, and Bindings has Variable=Structure for each.
    "$factorize_term"/3 => fn factorize_term(call) {
        let term = call.arg(0);
        let shared = shared_structures(call, term);
        let names: HashMap<Cell, Cell> =
            shared.iter().map(|compound| (compound.term(), call.new_var())).collect();
        let binding = |&compound: &Compound| {
            let value = with_names(call, compound, &names);
            call.structure(atoms::EQUALS, &[names[&compound.term()], value])
        };
        let bindings: Vec<Cell> = shared.iter().map(binding).collect();
        let skeleton = match (names.get(&term), call.view(term)) {
            (Some(&name), _) => name,
            (None, View::Compound(compound)) => with_names(call, compound, &names),
            (None, _) => term,
        };
        let bindings = call.list_of(&bindings);
        unify_rest(call, &[skeleton, bindings])
    }

    /// ?Term =.. ?List: List is the name of Term followed by its arguments.
    #[kind = Determinate]
    "=.."/2 => fn univ(call) {
        let [term, list] = call.arguments();
        let parts = match call.view(term) {
            View::Atomic(atomic) => call.list_of(&[atomic]),
            View::Compound(compound) if compound.arity() == 0 => {
                return Err(Error::Domain("compound_non_zero_arity", term));
            }
            View::Compound(compound) if compound.functor == atoms::LIST => {
                let given = call.matching(list, atoms::DOT).map_or(atoms::DOT, |[name, _]| name);
                argument_list(call, Some(name_for(call, atoms::LIST, given)), compound)?
            }
            View::Compound(compound) => argument_list(call, Some(compound.name()), compound)?,
            View::Var(_)
                if let Some(built) = call.structure_of_list(list)
                    && !means_list(call, call.resolve(built).1) =>
            {
                return call.unify(term, built);
            }
            View::Var(_) => {
                let built = match items(call, list)?[..] {
                    [] => return Err(Error::Domain("non_empty_list", list)),
                    [name] if name.is_reference() => return Err(call.expected("atomic", name)),
                    [name] => name,
                    [name, ref arguments @ ..] => {
                        let head = functor(call, name, arguments.len())?;
                        call.headed(head, arguments)
                    }
                };
                return call.unify(term, built);
            }
        };
        // The usual `[Name|Arguments]` is a partial list, and its two parts are quickly unified.
        let (list, content) = call.resolve(list);
        if content == atoms::LIST
            && let [(name, _), (rest, unbound)] = call.split_list(list)
            && unbound.is_reference()
            && call.settings().occurs_check == OccursCheck::False
        {
            let [(own_name, _), (arguments, _)] = call.split_list(parts);
            return Ok((call.unified(name, own_name) && call.unified(rest, arguments)).into());
        }
        call.check_list_or_partial(list)?;
        call.unify(list, parts)
    }

    /// compound_name_arguments(?Compound, ?Name, ?Arguments): as =../2, for structures of any arity.
    #[kind = Determinate]
    "compound_name_arguments"/3 => fn compound_name_arguments(call) {
        let [term, name, list] = call.arguments();
        if call.is_var(term) {
            let arguments = items(call, list)?;
            let head = functor(call, name, arguments.len())?;
            let built = call.headed(head, &arguments);
            return call.unify(term, built);
        }
        let compound = call.compound_of(term)?;
        let arguments = argument_list(call, None, compound)?;
        unify_rest(call, &[name_for(call, compound.functor, name), arguments])
    }

    /// compound_name_arity(?Compound, ?Name, ?Arity): as functor/3, for structures of any arity.
    #[kind = Determinate]
    "compound_name_arity"/3 => fn compound_name_arity(call) {
        if call.is_var(call.arg(0)) {
            let head = functor(call, call.arg(1), call.count(2)?)?;
            let built = call.skeleton(head);
            return call.unify_arg(0, built);
        }
        let compound = call.compound(0)?;
        let name = name_for(call, compound.functor, call.arg(1));
        unify_rest(call, &[name, Cell::count(compound.arity())])
    }

    /// functor(?Term, ?Name, ?Arity, ?Type): as functor/3; Type is atom, compound, callable or atomic.
    "functor"/4 => fn functor_with_type(call) {
        let [term, name, _, kind] = call.arguments();
        let given = (!call.is_var(kind)).then(|| call.atom_of(kind)).transpose()?;
        if !matches!(
            given,
            None | Some(atoms::ATOM | atoms::COMPOUND | atoms::CALLABLE | atoms::ATOMIC)
        ) {
            return Err(Error::Domain("functor_type", kind));
        }
        if call.is_var(term) {
            let built = match call.count(2)? {
                0 if given.is_none() && name.is_atom() => return Err(Error::Instantiation),
                0 if name.is_reference() => return Err(call.expected("atomic", name)),
                0 if given != Some(atoms::COMPOUND) => name,
                arity => {
                    let head = functor(call, name, arity)?;
                    call.skeleton(head)
                }
            };
            call.unified(term, built);
        }
        let (name, arity, kinds) = match call.view(term) {
            View::Compound(own) => {
                (name_for(call, own.functor, name), own.arity(), &[atoms::COMPOUND, atoms::CALLABLE][..])
            }
            View::Atomic(own) if own.is_atom() => {
                (own, 0, &[atoms::ATOM, atoms::CALLABLE, atoms::ATOMIC][..])
            }
            View::Atomic(own) | View::Var(own) => (own, 0, &[atoms::ATOMIC][..]),
        };
        let kind = given.filter(|given| kinds.contains(given)).unwrap_or(kinds[0]);
        unify_rest(call, &[name, Cell::count(arity), kind])
    }

    /// copy_term(?Term, ?Copy): Copy is Term with fresh variables, which have copies of their
    /// attributes. Ground parts are shared.
    #[kind = Determinate]
    "copy_term"/2 => fn copy_term(call) {
        let term = call.arg(0);
        let copy = call.copy_sharing(term, Attributes::Keep);
        call.unify_arg(1, copy)
    }

    /// copy_term_nat(?Term, ?Copy): as copy_term/2, without attributes.
    #[kind = Determinate]
    "copy_term_nat"/2 => fn copy_term_nat(call) {
        let term = call.arg(0);
        let copy = call.copy_sharing(term, Attributes::Drop);
        call.unify_arg(1, copy)
    }

    /// copy_term(+Variables, +Term, -NewVariables, -Copy): renames only the Variables in Term.
    "copy_term"/4 => fn copy_term_only(call) { rename_only(call, Attributes::Keep) }
    /// copy_term_nat(+Variables, +Term, -NewVariables, -Copy): as copy_term/4, without attributes.
    "copy_term_nat"/4 => fn copy_term_nat_only(call) { rename_only(call, Attributes::Drop) }

    /// duplicate_term(?Term, ?Copy): as copy_term/2, but shares nothing with Term.
    #[kind = Determinate]
    "duplicate_term"/2 => fn duplicate_term(call) {
        let term = call.arg(0);
        let copy = call.duplicate(term, Attributes::Keep);
        call.unify_arg(1, copy)
    }

    /// setarg(+Position, +Term, ?Value): replaces an argument of Term until backtracking.
    #[kind = Assigning]
    "setarg"/3 => fn setarg(call) { assign_argument(call, false, true) }
    /// nb_setarg(+Position, +Term, ?Value): replaces an argument of Term, for good, by a copy of Value.
    #[kind = Assigning]
    "nb_setarg"/3 => fn nb_setarg(call) { assign_argument(call, true, false) }
    /// nb_linkarg(+Position, +Term, ?Value): as nb_setarg/3, without the copy.
    #[kind = Assigning]
    "nb_linkarg"/3 => fn nb_linkarg(call) { assign_argument(call, false, false) }

    /// same_term(@Left, @Right): the two are the same variable, atomic term or structure in memory.
    #[kind = Determinate]
    "same_term"/2 => fn same_term(call) { Ok((call.arg(0) == call.arg(1)).into()) }

    /// string(@Term): Term is a string.
    #[kind = Determinate]
    "string"/1 => fn is_string(call) { Ok(call.arg(0).is(Kind::String).into()) }

    /// blob(@Term, ?Type): Term is an atom, of Type text, or a handle, such as one of Type stream.
    #[kind = Determinate]
    "blob"/2 => fn blob(call) {
        match call.symbols.any_object(call.arg(0)) {
            Some(object) => call.unify_atom(1, object.type_name()),
            None if call.arg(0).is_atom() => call.unify_atom(1, "text"),
            None => Ok(Flow::FAIL),
        }
    }

    /// cyclic_term(@Term): Term contains itself, or a term that does.
    #[kind = Determinate]
    "cyclic_term"/1 => fn cyclic_term(call) {
        let term = call.arg(0);
        Ok(call.is_cyclic(term).into())
    }

    /// acyclic_term(@Term): Term is finite.
    #[kind = Determinate]
    "acyclic_term"/1 => fn acyclic_term(call) { Ok((cyclic_term(call)? == Flow::FAIL).into()) }

    /// term_size(@Term, -Cells): a copy of Term takes this many cells of a heap.
    "term_size"/2 => fn term_size(call) {
        let term = call.arg(0);
        let cells = if term.is_reference() { call.store(term).as_slice().len() } else { 0 };
        call.unify_count(1, cells)
    }
}
