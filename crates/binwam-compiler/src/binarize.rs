//! Second pass: what follows each call is folded into an auxiliary binary clause.
//!
//! ```prolog
//! len([_|T], N) :- len(T, M), N is M + 1.
//!
//! len([_|T], N, K) :- len(T, M, len_1(N, M, K)).
//! len_1(N, M, K)   :- N is M + 1, true(K).
//! ```

use bumpalo::Bump;

use crate::ir::{Auxiliary, BinaryClause, Body, Node, Primitive, Term, Var, VarSet, vars_of};
use crate::normalize::{FlatClause, Statement};

/// What follows a branch is repeated in both its parts if it has at most this many goals and
/// variables; more becomes an auxiliary clause.
const REPEATED_GOALS: usize = 2;
const REPEATED_VARS: usize = 12;

/// What a continuation must know of its surroundings in order to be captured.
#[derive(Clone, Copy)]
struct Scope<'s> {
    /// The variables that the clause cuts to, and cuts softly to.
    levels: &'s [VarSet; 2],
    gathers: bool,
    clause: Option<u16>,
}

/// `number` is the clause's place among those that are compiled together.
pub fn binarize<'a>(clause: &FlatClause<'a>, number: u16, arena: &'a Bump) -> BinaryClause<'a> {
    let mut met = vars_of(clause.head);
    met.insert(Var::CUT);
    let mut levels = [VarSet::EMPTY; 2];
    find_levels(clause.body, &mut levels);
    let scope = Scope { levels: &levels, gathers: false, clause: Some(number) };
    let body =
        fold(clause.body, met, Body::within(scope.clause, Node::Proceed, arena), scope, arena);
    BinaryClause { name: clause.name, head: clause.head, body }
}

fn find_levels(statements: &[Statement], levels: &mut [VarSet; 2]) {
    for statement in statements {
        match *statement {
            Statement::Goal(goal) => match (goal.primitive, goal.args) {
                (Primitive::Cut, &[Term::Var(level)]) => _ = levels[0].insert(level),
                (Primitive::SoftCut, &[Term::Var(level)]) => _ = levels[1].insert(level),
                _ => {}
            },
            Statement::Branch { first, second, .. } => {
                find_levels(first, levels);
                find_levels(second, levels);
            }
            Statement::Call(_) | Statement::Fail => {}
        }
    }
}

fn adds_to_bag(statement: &Statement) -> bool {
    matches!(statement, Statement::Goal(goal) if matches!(goal.primitive, Primitive::AddToBag))
}

fn mentioned(statement: &Statement) -> VarSet {
    match statement {
        Statement::Goal(goal) => vars_of(goal.args),
        Statement::Call(call) => vars_of(call.args),
        Statement::Fail => VarSet::EMPTY,
        Statement::Branch { first, second, .. } => {
            first.iter().chain(*second).fold(VarSet::EMPTY, |set, inner| set | mentioned(inner))
        }
    }
}

/// The body that runs `statements` and then `rest`, where the variables `met` may already exist.
fn fold<'a>(
    statements: &[Statement<'a>],
    met: VarSet,
    mut rest: &'a Body<'a>,
    scope: Scope,
    arena: &'a Bump,
) -> &'a Body<'a> {
    let mut met_before = vec![met];
    for statement in statements {
        met_before.push(met_before[met_before.len() - 1] | mentioned(statement));
    }
    for (statement, met) in statements.iter().zip(met_before.windows(2)).rev() {
        let (before, after) = (met[0], met[1]);
        let node = match *statement {
            Statement::Fail => Node::Fail,
            Statement::Goal(goal) => Node::Goal(goal, rest),
            Statement::Call(call) => match rest.node {
                Node::Proceed => Node::Call(call, None),
                Node::Jump(auxiliary) => Node::Call(call, Some(auxiliary)),
                _ => Node::Call(call, Some(auxiliary(rest, before, after, false, scope, arena))),
            },
            Statement::Branch { level, first, second } => {
                let ends =
                    |part: &[Statement]| part.iter().any(|inner| matches!(inner, Statement::Fail));
                if !(ends(first) || ends(second) || is_short(rest)) {
                    rest = Body::new(
                        Node::Jump(auxiliary(rest, before, after, true, scope, arena)),
                        arena,
                    );
                }
                let mut with_level = before;
                with_level.insert(level);
                let gathers = scope.gathers || first.iter().any(adds_to_bag);
                Node::Or {
                    level,
                    first: fold(first, with_level, rest, Scope { gathers, ..scope }, arena),
                    second: fold(second, before, rest, scope, arena),
                }
            }
        };
        rest = Body::within(scope.clause, node, arena);
    }
    rest
}

/// Variables that the statement itself creates come last, so that they can be made in place.
fn auxiliary<'a>(
    body: &'a Body<'a>,
    before: VarSet,
    after: VarSet,
    is_join: bool,
    scope: Scope,
    arena: &'a Bump,
) -> &'a Auxiliary<'a> {
    let parameters = (body.vars & before).iter().chain((body.vars & (after - before)).iter());
    let parameters: Vec<Var> = parameters.map(|number| Var(number as u16)).collect();
    let positions = |levels: &VarSet| {
        let found = (0..=u8::MAX).zip(&parameters).filter(|&(_, &own)| levels.contains(own));
        &*arena.alloc_slice_copy(&found.map(|(position, _)| position).collect::<Vec<u8>>())
    };
    arena.alloc(Auxiliary {
        levels: scope.levels.each_ref().map(positions),
        gathers: scope.gathers,
        parameters: arena.alloc_slice_copy(&parameters),
        body,
        is_join,
        number: None.into(),
    })
}

fn is_short(mut body: &Body) -> bool {
    if body.vars.len() > REPEATED_VARS && !matches!(body.node, Node::Jump(_)) {
        return false;
    }
    for _ in 0..=REPEATED_GOALS {
        match body.node {
            Node::Goal(_, next) => body = next,
            Node::Or { .. } => return false,
            _ => return true,
        }
    }
    false
}
