//! The built-ins that `library(clpfd)` is written in, but for labeling.

use binwam_machine::{Error, builtins};
use binwam_term::{Cell, atoms};
use hashbrown::HashSet;

use crate::domain::Domain;
use crate::int::Int;
use crate::posting;
use crate::propagators::{Kind, table};
use crate::store::{Event, HIDDEN, Pruned, Solver, Var, require, solving};

fn domain_of(solver: &mut Solver, term: Cell) -> Pruned<Domain> {
    Domain::parse(solver.heap, solver.symbols, term).map_err(|error| solver.raise(error))
}

fn add_global(solver: &mut Solver, kind: Kind, goal: Cell, vars: &[Var]) -> Pruned {
    let event = match kind {
        Kind::AllDifferent => {
            require(vars.iter().collect::<HashSet<_>>().len() == vars.len())?;
            Event::Value
        }
        Kind::Cumulative | Kind::Serialized | Kind::Lexical | Kind::Order => Event::Bounds,
        _ => Event::Domain,
    };
    let fields: Vec<Cell> = vars.iter().map(|var| var.cell()).collect();
    solver.add(kind, goal, &fields, vars.iter().map(|&var| (var, event))).map(drop)
}

/// The propagators of a global constraint, if these can be their fields.
fn global_kinds(solver: &Solver, name: &str, vars: &[Var]) -> Option<&'static [Kind]> {
    let count = vars.len();
    let are_constants =
        |first| vars.iter().skip(first).step_by(2).all(|&var| solver.has_value(var));
    let first = vars.first().and_then(|&var| usize::try_from(solver.fixed(var)?).ok());
    let starts_with_count =
        |items: usize| items < count && (count - items) % 2 == 1 && are_constants(1 + items);
    Some(match name {
        "all_different" => &[Kind::AllDifferent],
        "all_distinct" => &[Kind::AllDistinct, Kind::AllDifferent],
        "circuit" => &[Kind::Circuit, Kind::AllDistinct, Kind::AllDifferent],
        "element" if count >= 2 => &[Kind::Element],
        "order" if count == 2 => &[Kind::Order],
        "lexical" if count % 2 == 1 => &[Kind::Lexical],
        "serialized" if count.is_multiple_of(2) && are_constants(1) => &[Kind::Serialized],
        "cardinality" if first.is_some_and(starts_with_count) => &[Kind::Cardinality],
        "cumulative" if count % 4 == 1 && vars.iter().all(|&var| solver.is_narrow(var)) => {
            &[Kind::Cumulative]
        }
        _ => return None,
    })
}

fn ranges_term(solver: &mut Solver, domain: &Domain) -> Cell {
    let symbols = solver.symbols;
    let range =
        |(low, high): &(Int, Int)| solver.term("..", &[low.cell(symbols), high.cell(symbols)]);
    let ranges: Vec<Cell> = domain.ranges().iter().map(range).collect();
    solver.heap.list(&ranges, atoms::NIL)
}

builtins! {
    /// '$fd_compare'(+Relation, ?Left, ?Right): posts a comparison, such as #=, of two expressions.
    #[kind = Determinate]
    "$fd_compare"/3 => fn compare(call) {
        let (relation, [_, left, right]) = (call.atom_arg(0)?, call.arguments());
        solving(call, |solver| posting::compare(solver, relation, [left, right]))
    }

    /// '$fd_formula'(+Formula): posts constraints that are joined by connectives.
    "$fd_formula"/1 => fn formula(call) {
        let formula = call.arg(0);
        solving(call, |solver| posting::require_formula(solver, formula))
    }

    /// '$fd_in'(+Variables, +Domain): each of the Variables is in Domain.
    "$fd_in"/2 => fn member(call) {
        let [list, domain] = call.arguments();
        solving(call, |solver| {
            let (items, domain) = (solver.items(list)?, domain_of(solver, domain)?);
            let vars = items.into_iter().map(|item| solver.var_within(item, &domain));
            let vars = vars.collect::<Pruned<Vec<Var>>>()?;
            vars.into_iter().try_for_each(|var| match domain.ranges() {
                [(low, high)] => solver.confine(var, low, high),
                _ => solver.restrict(var, &domain),
            })
        })
    }

    /// '$fd_global'(+Name, +Fields, +Goal): posts the global constraint Name, which is shown as Goal.
    "$fd_global"/3 => fn global(call) {
        let (name, [_, list, mut goal]) = (call.atom_text(0)?, call.arguments());
        call.compound(2)?;
        solving(call, |solver| {
            let vars = solver.vars_of(list)?;
            let kinds = global_kinds(solver, name, &vars);
            for &kind in kinds.ok_or_else(|| solver.raise(Error::Domain("clpfd_fields", list)))? {
                add_global(solver, kind, std::mem::replace(&mut goal, HIDDEN), &vars)?;
            }
            Ok(())
        })
    }

    /// '$fd_tuples'(+Tuples, +Relation): each of the Tuples is a row of Relation.
    "$fd_tuples"/2 => fn tuples(call) {
        let [tuples, relation] = call.arguments();
        solving(call, |solver| table::post(solver, tuples, relation))
    }

    /// '$fd_unified'(+Attribute, ?Value): a variable with this Attribute has been bound to Value.
    "$fd_unified"/2 => fn unified(call) {
        let [attribute, value] = call.arguments();
        solving(call, |solver| match solver.as_var(attribute) {
            Some(var) => solver.unified(var, value),
            None => Err(solver.raise(Error::Type("clpfd_attribute", attribute))),
        })
    }

    /// '$fd_goals'(+Variable, -Goals): the residual goals that no earlier call has given. Their
    /// constraints are off until backtracking.
    "$fd_goals"/2 => fn goals(call) {
        let [variable, result] = call.arguments();
        solving(call, |solver| {
            let goals = solver.known_var(variable).map(|var| posting::goals_of(solver, var));
            let goals = solver.heap.list(&goals.unwrap_or_default(), atoms::NIL);
            solver.unify(result, goals)
        })
    }

    /// '$fd_property'(+Name, ?Variable, -Value): its inf, sup, size, degree, dom or set.
    "$fd_property"/3 => fn property(call) {
        let (name, [which, term, result]) = (call.atom_text(0)?, call.arguments());
        solving(call, |solver| {
            // An unconstrained variable stays so.
            let is_free = solver.heap.is_var(term) && solver.known_var(term).is_none();
            let var = if is_free { solver.stand_in() } else { solver.var_of(term)? };
            let (symbols, (low, high)) = (solver.symbols, solver.bounds(var));
            let value = match name {
                "inf" => low.cell(symbols),
                "sup" => high.cell(symbols),
                "size" => solver.domain(var).size().cell(symbols),
                "degree" => Cell::count(solver.constraints(var).count()),
                "dom" if low == high => solver.term("..", &[term, term]),
                "dom" => solver.domain(var).term(solver.heap, symbols),
                "set" => ranges_term(solver, &solver.domain(var)),
                _ => return Err(solver.raise(Error::Domain("clpfd_property", which))),
            };
            solver.unify(result, value)
        })
    }

    /// '$fd_ranges'(+Domain, -Inside, -Outside): the lists of the ranges Low..High that make up Domain,
    /// and all other integers.
    "$fd_ranges"/3 => fn ranges(call) {
        let [domain, inside, outside] = call.arguments();
        solving(call, |solver| {
            let domain = domain_of(solver, domain)?;
            let lists = [ranges_term(solver, &domain), ranges_term(solver, &domain.complement())];
            solver.unify(inside, lists[0])?;
            solver.unify(outside, lists[1])
        })
    }
}
