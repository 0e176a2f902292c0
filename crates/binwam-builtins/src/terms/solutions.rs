//! `bagof/3`, `setof/3` and `findall/4`, on top of the machine's `findall/3`.

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_term::{Cell, atoms};
use hashbrown::HashSet;

use super::sort::{sort_by_key, sort_set};

/// The number of `^` prefixes at which a goal is checked for being cyclic.
const SUSPICIOUS_PREFIXES: usize = 1 << 12;

/// Its cells are the solutions, the tail and the result.
static APPEND_TAIL: Step = Step::new(|call| {
    let [solutions, tail, result] = call.arguments();
    let items = call.items_of(solutions)?;
    let list = call.list(&items, tail);
    call.unify(result, list)
});

/// Its cells are the solutions, the result, and whether that is a set.
static ONE_BAG: Step = Step::new(|call| {
    let [solutions, result, is_set] = call.arguments();
    if solutions == atoms::NIL {
        Ok(Flow::FAIL)
    } else {
        unify_bag(call, solutions, result, is_set)
    }
});

/// Its cells are the `Witness-Template` solutions, the witness, the result, and whether that is a set.
static GROUP: Step = Step::new(|call| {
    let groups = group(call, call.arg(0))?;
    each_group(call, groups)
});

/// As [`GROUP`], with the `Witness-Bag` groups that are left in place of the solutions.
static NEXT_GROUP: Step = Step::new(|call| each_group(call, call.arg(0)));

fn unify_bag(call: &mut Call, mut bag: Cell, result: Cell, is_set: Cell) -> Outcome {
    if is_set == atoms::TRUE {
        let mut items = call.items_of(bag)?;
        sort_set(call, &mut items);
        bag = call.list_of(&items);
    }
    call.unify(result, bag)
}

/// Gathers the templates whose witnesses are variants, in the order of the witnesses.
fn group(call: &mut Call, solutions: Cell) -> Result<Cell, Error> {
    let solutions = call.items_of(solutions)?;
    let mut pairs: Vec<[Cell; 2]> =
        solutions.into_iter().filter_map(|pair| call.matching(pair, atoms::MINUS)).collect();
    // With the Nth variables of all witnesses made one, variants are identical.
    let mut shared = Vec::new();
    for &[witness, _] in pairs.iter().filter(|pair| pair[0].is_reference()) {
        for (position, variable) in call.variables(witness).into_iter().enumerate() {
            match shared.get(position) {
                Some(&earlier) => _ = call.unified(variable, earlier),
                None => shared.push(variable),
            }
        }
    }
    sort_by_key(call, &mut pairs, |pair| pair[0]);
    let (mut groups, mut rest) = (Vec::new(), &pairs[..]);
    while let Some(&[witness, _]) = rest.first() {
        let size = rest.iter().take_while(|pair| call.identical(pair[0], witness)).count();
        let bag = call.list_from(rest[..size].iter().map(|pair| pair[1]), atoms::NIL);
        groups.push(call.structure(atoms::MINUS, &[witness, bag]));
        rest = &rest[size..];
    }
    Ok(call.list_of(&groups))
}

fn each_group(call: &mut Call, groups: Cell) -> Outcome {
    let [_, witness, result, is_set] = call.arguments();
    let Some([first, rest]) = call.matching(groups, atoms::DOT) else { return Ok(Flow::FAIL) };
    if rest != atoms::NIL {
        call.push_choice(&NEXT_GROUP, &[rest, witness, result, is_set]);
    }
    match call.matching(first, atoms::MINUS) {
        Some([own, bag]) if call.unified(witness, own) => unify_bag(call, bag, result, is_set),
        _ => Ok(Flow::FAIL),
    }
}

fn find_all(call: &mut Call, module: Cell, template: Cell, goal: Cell, list: Cell) -> Outcome {
    let search = call.structure(atoms::FINDALL, &[template, goal, list]);
    call.solve_in(module, search)
}

fn collect(call: &mut Call, is_set: Cell) -> Outcome {
    let [template, whole, result] = call.arguments();
    let (mut module, mut goal) = call.strip_module(call.module(), whole);
    let mut bound = vec![template];
    while let Some([variables, inner]) = call.matching(goal, atoms::CARET) {
        bound.push(variables);
        (module, goal) = call.strip_module(module, inner);
        if bound.len() == SUSPICIOUS_PREFIXES && call.is_cyclic(whole) {
            return Err(Error::Representation("acyclic_term"));
        }
    }
    call.functor_of(goal)?;
    if call.is_iso() {
        call.check_list_or_partial(result)?;
    }
    let bound = call.list_of(&bound);
    let bound: HashSet<Cell> = call.variables(bound).into_iter().collect();
    let mut free = call.variables(goal);
    free.retain(|variable| !bound.contains(variable));
    let solutions = call.new_var();
    let witness = match free[..] {
        [] => {
            call.push_continuation(&ONE_BAG, &[solutions, result, is_set]);
            return find_all(call, module, template, goal, solutions);
        }
        [only] => only,
        _ => call.list_of(&free),
    };
    let pair = call.structure(atoms::MINUS, &[witness, template]);
    call.push_continuation(&GROUP, &[solutions, witness, result, is_set]);
    find_all(call, module, pair, goal, solutions)
}

pub(super) static STEPS: [Portable; 4] = [
    Portable::Named(&APPEND_TAIL, "findall_tail", "ttt"),
    Portable::Named(&ONE_BAG, "one_bag", "tta"),
    Portable::Named(&GROUP, "group_bags", "ttta"),
    Portable::Named(&NEXT_GROUP, "next_bag", "ttta"),
];

builtins! {
    /// bagof(?Template, :Goal, ?Bag): Bag has Template for each solution of Goal, for one binding of
    /// the variables that are neither in Template nor before a ^. Fails if there is no solution.
    "bagof"/3 => fn bagof(call) { collect(call, atoms::FALSE) }

    /// setof(?Template, :Goal, ?Set): as bagof/3, with the result sorted.
    "setof"/3 => fn setof(call) { collect(call, atoms::TRUE) }

    /// ?Variables ^ :Goal: calls Goal. In bagof/3 and setof/3, Variables do not tell solutions apart.
    "^"/2 => fn exists(call) { call.solve(call.arg(1)) }

    /// findall(?Template, :Goal, ?List, ?Tail): as findall/3, with List ending in Tail.
    "findall"/4 => fn findall_with_tail(call) {
        let [template, goal, list, tail] = call.arguments();
        let solutions = call.new_var();
        call.push_continuation(&APPEND_TAIL, &[solutions, tail, list]);
        find_all(call, call.module(), template, goal, solutions)
    }
}
