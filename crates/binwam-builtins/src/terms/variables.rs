//! The variables of a term, and the relations between terms that turn on them.

use std::ops::ControlFlow;

use binwam_machine::{Call, Error, Flow, OccursCheck, Outcome, builtins};
use binwam_term::{Cell, Heap, View, atoms};
use hashbrown::{HashMap, HashSet};

use crate::base::options::Choice;

/// The variables that occur once. Each structure is entered at most twice, which tells enough.
fn singletons(call: &mut Call, term: Cell) -> Vec<Cell> {
    let (mut visits, mut pending) = (HashMap::<Cell, u8>::new(), vec![term]);
    while let Some(next) = pending.pop() {
        let next = call.follow(next);
        if next.is_reference()
            && let count @ ..2 = visits.entry(next).or_default()
        {
            *count += 1;
            if let View::Compound(compound) = call.view(next) {
                pending.extend(call.args(compound));
            }
        }
    }
    let mut variables = call.variables(term);
    variables.retain(|variable| visits[variable] == 1);
    variables
}

/// What `numbervars/4` does with an attributed variable.
#[derive(Clone, Copy, PartialEq)]
enum OnAttributed {
    Bind,
    Skip,
    Raise,
}

struct Numbering {
    name: Cell,
    attributed: OnAttributed,
    singletons: bool,
}

impl Numbering {
    const PLAIN: Numbering = Numbering {
        name: atoms::NUMBERED_VARIABLE,
        attributed: OnAttributed::Raise,
        singletons: false,
    };

    fn from_options(call: &mut Call, options: Cell) -> Result<Numbering, Error> {
        let mut numbering = Numbering::PLAIN;
        let options = crate::base::options::as_list(call, options)?;
        for option in call.items_of(options)? {
            let Choice { name, value, .. } = Choice::in_any_mode(call, option, "numbervar_option")?;
            match name {
                "functor_name" => numbering.name = call.atom_of(value)?,
                "singletons" => numbering.singletons = call.bool_of(value)?,
                "attvar" => {
                    numbering.attributed = match call.atom_text_of(value)? {
                        "bind" => OnAttributed::Bind,
                        "skip" => OnAttributed::Skip,
                        "error" => OnAttributed::Raise,
                        _ => return Err(Error::Domain("numbervar_attvar_option", value)),
                    }
                }
                _ => {}
            }
        }
        Ok(numbering)
    }

    /// Numbers the first argument's variables, and gives the first number that is left.
    fn apply(&self, call: &mut Call, mut next: i64) -> Result<Cell, Error> {
        let term = call.arg(0);
        let single = if self.singletons { singletons(call, term) } else { Vec::new() };
        let single: HashSet<Cell> = single.into_iter().collect();
        let mut variables = call.variables(term);
        let is_plain = |variable: &Cell| call.attributes(*variable).is_none();
        match self.attributed {
            OnAttributed::Skip => variables.retain(is_plain),
            OnAttributed::Raise if !variables.iter().all(is_plain) => {
                return Err(Error::Type("free_of_attvar", term));
            }
            _ => {}
        }
        for variable in variables {
            let mut label = call.symbols.integer(next);
            if single.contains(&variable) {
                label = call.atom("_");
            } else {
                next = next.checked_add(1).ok_or(Error::Representation("int64_t"))?;
            }
            let numbered = call.structure(self.name, &[label]);
            call.bind(variable, numbered);
        }
        Ok(call.symbols.integer(next))
    }
}

/// The bindings that unifying two terms would make, newest first, if they unify.
fn bindings(call: &mut Call, left: Cell, right: Cell) -> Option<Vec<[Cell; 2]>> {
    let checks = call.settings().occurs_check != OccursCheck::False;
    let unify = if checks { Heap::unify_with_occurs_check } else { Heap::unify };
    call.bindings_of(|heap| unify(heap, left, right))
}

fn unify_variables(call: &mut Call, variables: &[Cell], tail: Cell) -> Outcome {
    let list = call.list(variables, tail);
    call.unify_arg(1, list)
}

builtins! {
    /// term_variables(@Term, ?Variables, ?Tail): the distinct variables of Term, from left to right.
    #[kind = Determinate]
    "term_variables"/2 | "term_variables"/3 => fn term_variables(call) {
        let (term, tail) = (call.arg(0), if call.arity() == 3 { call.arg(2) } else { atoms::NIL });
        if call.is_iso() && call.arity() == 2 {
            call.check_list_or_partial(call.arg(1))?;
        }
        let variables = call.variables(term);
        unify_variables(call, &variables, tail)
    }

    /// term_singletons(@Term, -Variables): the variables that occur only once in Term.
    "term_singletons"/2 => fn term_singletons(call) {
        let variables = singletons(call, call.arg(0));
        unify_variables(call, &variables, atoms::NIL)
    }

    /// ground(@Term): Term has no variables.
    #[kind = Determinate]
    "ground"/1 => fn ground(call) {
        let term = call.arg(0);
        Ok((!term.is_reference() || call.is_ground(term)).into())
    }

    /// nonground(@Term, -Variable): Variable is the first variable in Term.
    #[kind = Determinate]
    "nonground"/2 => fn nonground(call) {
        let (term, mut first) = (call.arg(0), None);
        let _ = call.each_variable(term, false, |variable, _| {
            first = Some(variable);
            ControlFlow::Break(())
        });
        first.map_or(Ok(Flow::FAIL), |variable| call.unify_arg(1, variable))
    }

    /// is_most_general_term(@Term): Term is an atom, or a structure or list of distinct plain variables.
    "is_most_general_term"/1 => fn is_most_general_term(call) {
        let parts = match call.view(call.arg(0)) {
            View::Compound(list) if list.functor == atoms::LIST => call.items(0).ok(),
            View::Compound(compound) => {
                Some(call.args(compound).map(|part| call.follow(part)).collect())
            }
            _ => call.arg(0).is_atom().then(Vec::new),
        };
        let mut seen = HashSet::new();
        let is_fresh =
            |part| call.is_var(part) && call.attributes(part).is_none() && seen.insert(part);
        Ok(parts.is_some_and(|parts| parts.into_iter().all(is_fresh)).into())
    }

    /// numbervars(?Term): numbers the variables of Term from 0.
    "numbervars"/1 => fn numbervars_from_zero(call) {
        Numbering::PLAIN.apply(call, 0).map(|_| Flow::SUCCEED)
    }

    /// numbervars(?Term, +Start, -End, +Options): binds the variables of Term to '$VAR'(N), for N from
    /// Start to before End. Options are functor_name/1, singletons/1 and attvar/1.
    #[kind = Determinate]
    "numbervars"/3 | "numbervars"/4 => fn numbervars(call) {
        let numbering = if call.arity() == 4 {
            Numbering::from_options(call, call.arg(3))?
        } else {
            Numbering::PLAIN
        };
        let end = numbering.apply(call, call.integer(1)?)?;
        call.unify_arg(2, end)
    }

    /// var_number(@Term, -Number): Term is '$VAR'(Number).
    "var_number"/2 => fn var_number(call) {
        let numbered = call.matching(call.arg(0), atoms::NUMBERED_VARIABLE);
        numbered.map_or(Ok(Flow::FAIL), |[number]| call.unify_arg(1, number))
    }

    /// @Left =@= @Right: the two terms are equal but for the names of their variables.
    #[kind = Determinate]
    "=@="/2 => fn variant(call) {
        let [left, right] = call.arguments();
        Ok(call.is_variant(left, right).into())
    }

    /// @Left \=@= @Right: the two terms are not variants.
    #[kind = Determinate]
    "\\=@="/2 => fn not_variant(call) { Ok((variant(call)? == Flow::FAIL).into()) }

    /// subsumes_term(@General, @Specific): binding variables of General alone can make the two identical.
    #[kind = Determinate]
    "subsumes_term"/2 => fn subsumes_term(call) {
        let [general, specific] = call.arguments();
        let variables = call.variables(specific);
        let subsumes = call.tentatively(|heap| {
            heap.unify(general, specific) && variables.iter().all(|&variable| {
                // A variable that has been counted is bound, so that it cannot count twice.
                let View::Var(free) = heap.view(variable) else { return false };
                heap.bind(free, atoms::NIL);
                true
            })
        });
        Ok(subsumes.into())
    }

    /// unify_with_occurs_check(?Left, ?Right): unifies the two terms, unless that would make a cycle.
    #[kind = Determinate]
    "unify_with_occurs_check"/2 => fn unify_with_occurs_check(call) {
        let [left, right] = call.arguments();
        Ok(call.unify_with_occurs_check(left, right).into())
    }

    /// unifiable(@Left, @Right, -Bindings): unifying the two terms would make the Variable=Value Bindings.
    #[kind = Determinate]
    "unifiable"/3 => fn unifiable(call) {
        let [left, right] = call.arguments();
        let Some(bindings) = bindings(call, left, right) else { return Ok(Flow::FAIL) };
        let equations: Vec<Cell> =
            bindings.iter().map(|binding| call.structure(atoms::EQUALS, binding)).collect();
        call.unify_list(2, &equations)
    }

    /// ?=(@Left, @Right): the two terms are identical or cannot unify.
    #[kind = Determinate]
    "?="/2 => fn is_decided(call) {
        let [left, right] = call.arguments();
        Ok(bindings(call, left, right).is_none_or(|bindings| bindings.is_empty()).into())
    }
}
