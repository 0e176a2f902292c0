//! Lambda expressions in a file's static clauses become predicates, so that no call copies them.
//!
//! ```prolog
//! scaled(K, Xs, Ys) :- maplist([X, Y]>>(Y is K * X), Xs, Ys).
//!
//! scaled(K, Xs, Ys) :-
//!     ( Xs \== [], ground([K]) -> F = '__lambda_1f..'(K) ; F = [X, Y]>>(Y is K * X) ),
//!     maplist(F, Xs, Ys).
//! '__lambda_1f..'(K, X, Y) :- Y is K * X.
//! ```
//!
//! Invariant: the meaning stays that of `library(yall)`, which copies a lambda for each call. A
//! variable that only lambdas mention is never bound, so it becomes the new clause's own. One that is
//! listed in front is passed in. Any other is passed in if it is ground, and so would not be copied.
//! The name comes from the clause, so it is the same in every process, as saved engines need.

use binwam_machine::{Call, End, Error, Origin, Property};
use binwam_term::{Attributes, Cell, Compound, View, atoms};
use hashbrown::HashSet;
use smallvec::SmallVec;

use crate::terms::variant_sha1;

/// Bodies with more goals, or nested deeper, stay as they are.
const MOST_GOALS: usize = 512;
const MOST_NESTED_LAMBDAS: usize = 8;

type Functors = SmallVec<[Cell; 16]>;

/// How many arguments a predicate adds to the closure that it takes first.
fn added_arguments(name: &str, arity: usize) -> Option<usize> {
    match (name, arity) {
        ("maplist" | "foldl" | "scanl" | "call", 2..) => Some(arity - 1),
        ("include" | "exclude", 3) | ("partition", 4) => Some(1),
        ("convlist", 3) | ("partition", 5) => Some(2),
        ("predsort", 3) => Some(3),
        _ => None,
    }
}

/// The positions of the arguments that are goals. Those of `bagof/3` and `setof/3` are left out,
/// since their variables decide how solutions are grouped.
///
/// This list must not follow the meta-predicate declarations. It decides what a clause becomes, and
/// a saved engine is restored only where the program's clauses are what they were.
fn inner_goals(name: &str, arity: usize) -> &'static [usize] {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall", 2) => &[0, 1],
        ("\\+" | "once" | "ignore" | "time", 1) => &[0],
        ("findall", 3 | 4) | ("aggregate_all", 3) | ("with_output_to", 2) => &[1],
        ("catch", 3) => &[0, 2],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        _ => &[],
    }
}

/// A goal that takes a lambda, and the variable that stands for it in the body.
struct Site {
    place: Cell,
    goal: Compound,
    shared: Cell,
    parameters: Vec<Cell>,
    body: Cell,
}

fn site_of(call: &mut Call, place: Cell, goal: Compound) -> Option<Site> {
    let added = added_arguments(call.symbols.text(goal.name()), goal.arity())?;
    let [left, body] = call.matching(call.deref_arg(goal, 0), call.atom(">>"))?;
    let (shared, list) = match call.matching(left, atoms::SLASH) {
        Some([braces, list]) => (call.matching::<1>(braces, call.atom("{}"))?[0], list),
        None => (atoms::NIL, left),
    };
    let parameters = call.items_of(list).ok().filter(|parameters| parameters.len() == added)?;
    Some(Site { place, goal, shared, parameters, body: call.to_body(body).ok()? })
}

/// Whether the program has given a functor a meaning of its own, or is doing so with this head.
fn is_redefined(call: &Call, module: Cell, head: Cell, functor: Cell) -> bool {
    let definition = call.runtime.program.definition(module, functor);
    call.functor_of(head).is_ok_and(|own| own == functor)
        || definition
            .is_some_and(|own| !own.has(Property::Library) && own.module() != atoms::SYSTEM)
}

/// Copies a body's control constructs, with a variable in the place of each site, and lists those.
/// The functors of the constructs go into `entered`.
fn sites_in(call: &mut Call, body: Cell, entered: &mut Functors) -> Option<(Cell, Vec<Site>)> {
    let root = call.new_var();
    let (mut pending, mut sites) = (vec![(root, body)], Vec::new());
    for _ in 0..MOST_GOALS {
        let Some((place, term)) = pending.pop() else { return Some((root, sites)) };
        let View::Compound(goal) = call.view(term) else {
            call.bind(place, term);
            continue;
        };
        let inner = inner_goals(call.symbols.text(goal.name()), goal.arity());
        if inner.is_empty() {
            match site_of(call, place, goal) {
                Some(site) => sites.push(site),
                None => call.bind(place, term),
            }
            continue;
        }
        entered.push(goal.functor);
        let twin = call.skeleton(goal.functor);
        call.bind(place, twin);
        for position in 0..goal.arity() {
            let (place, argument) =
                (call.term_at(twin.address() + 1 + position), call.deref_arg(goal, position));
            if inner.contains(&position) {
                pending.push((place, argument));
            } else {
                call.bind(place, argument);
            }
        }
    }
    None
}

/// Gives the body to store for a clause of `module`, and defines the predicates that it needs.
pub(super) fn compile_lambdas(
    call: &mut Call,
    module: Cell,
    [head, body]: [Cell; 2],
    origin: Origin,
) -> Result<Cell, Error> {
    rewrite(call, module, [head, body], origin, MOST_NESTED_LAMBDAS)
}

fn rewrite(
    call: &mut Call,
    module: Cell,
    [head, body]: [Cell; 2],
    origin: Origin,
    depth: usize,
) -> Result<Cell, Error> {
    let mut assumed = Functors::new();
    let found = sites_in(call, body, &mut assumed);
    let Some((root, sites)) = found.filter(|(_, sites)| !sites.is_empty()) else {
        return Ok(body);
    };
    for site in &sites {
        assumed.extend([site.goal.functor, call.atom(">>").functor(2 + site.parameters.len())]);
    }
    let is_changed = assumed.iter().any(|&functor| is_redefined(call, module, head, functor));
    if depth == 0 || is_changed || call.is_cyclic(body) {
        return Ok(body);
    }
    let mut rest = vec![head, root];
    rest.extend(sites.iter().map(|site| with_closure(call, site, site.shared)));
    let rest = call.list_of(&rest);
    let outside: HashSet<Cell> = call.variables(rest).into_iter().collect();
    for site in &sites {
        let (lambda, shared) = (call.deref_arg(site.goal, 0), call.variables(site.shared));
        let mut copied = call.variables(lambda);
        copied.retain(|variable| outside.contains(variable) && !shared.contains(variable));
        let closure = define(call, module, site, [shared, copied.clone()].concat(), origin, depth)?;
        let goal = match closure {
            Some(closure) if copied.is_empty() => with_closure(call, site, closure),
            Some(closure) => choosing(call, site, &copied, [closure, lambda]),
            None => site.goal.term(),
        };
        call.bind(site.place, goal);
    }
    Ok(call.follow(root))
}

fn with_closure(call: &mut Call, site: &Site, closure: Cell) -> Cell {
    let arguments: Vec<Cell> = [closure].into_iter().chain(call.args(site.goal).skip(1)).collect();
    call.headed(site.goal.functor, &arguments)
}

/// The site's goal with the first closure if these variables are ground, or else with the second.
fn choosing(call: &mut Call, site: &Site, variables: &[Cell], closures: [Cell; 2]) -> Cell {
    let (chosen, variables) = (call.new_var(), call.list_of(variables));
    let mut test = call.term("ground", &[variables]);
    test = call.structure(atoms::COLON, &[atoms::SYSTEM, test]);
    // An empty list calls nothing, and should not pay for a walk over large terms.
    if site.goal.name() != atoms::CALL {
        let has_items =
            call.structure(atoms::NOT_IDENTICAL, &[call.deref_arg(site.goal, 1), atoms::NIL]);
        test = call.structure(atoms::COMMA, &[has_items, test]);
    }
    let [compiled, copying] =
        closures.map(|closure| call.structure(atoms::EQUALS, &[chosen, closure]));
    let conditional = call.structure(atoms::ARROW, &[test, compiled]);
    let parts = [
        call.structure(atoms::SEMICOLON, &[conditional, copying]),
        with_closure(call, site, chosen),
    ];
    call.structure(atoms::COMMA, &parts)
}

/// Defines the lambda's predicate unless it exists, and gives the closure that calls it.
fn define(
    call: &mut Call,
    module: Cell,
    site: &Site,
    passed: Vec<Cell>,
    origin: Origin,
    depth: usize,
) -> Result<Option<Cell>, Error> {
    let arguments = [&passed[..], &site.parameters].concat();
    if arguments.len() > MOST_GOALS {
        return Ok(None);
    }
    let parts = [call.list_of(&arguments), site.body];
    let whole = call.structure(atoms::NECK, &parts);
    let whole = call.duplicate(whole, Attributes::Drop);
    let digest = variant_sha1(call, whole);
    let digits: String = digest[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    let name = format!("__lambda_{digits}");
    let head = call.term(&name, &arguments);
    let (program, predicate) = (&call.runtime.program, call.predicate_of(module, head)?);
    let _loading = program.loading();
    if predicate.clause_count() == 0 {
        let body = rewrite(call, module, [head, site.body], origin, depth - 1)?;
        call.add_clause(predicate, head, body, End::Back, origin)?;
    }
    Ok(Some(call.term(&name, &passed)))
}
