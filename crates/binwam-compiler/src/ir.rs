//! Binary clauses as trees: what `binarize` and `index` make and `emit` reads.
//!
//! Control only ever branches. Where paths would meet, each jumps to one auxiliary clause. A
//! variable's first occurrence on a path creates it, so a variable is live exactly when it has been
//! met and is mentioned further on.

use std::cell::Cell as Shared;

use binwam_term::Cell;
use bumpalo::Bump;

use crate::sets::BitSet;
use crate::{Callee, Relation, Type};

/// A variable. Every clause numbers its own from 0; those of the whole predicate come after.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Var(pub u16);

pub type VarSet = BitSet<8>;

impl Var {
    pub const LIMIT: usize = 512;
    /// The choice level that the clause's cuts return to. It follows the clause's own variables.
    pub const CUT: Var = Var(351);
    pub const MAX_ARITY: usize = 128;

    /// The predicate's variables: its arguments, then the parts that indexing takes out of them.
    pub fn shared(number: usize) -> Var {
        Var(Var::CUT.0 + 1 + number as u16)
    }

    pub fn arguments(arity: usize) -> Vec<Var> {
        (0..arity).map(Var::shared).collect()
    }
}

impl From<Var> for usize {
    fn from(variable: Var) -> usize {
        variable.0.into()
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Term<'a> {
    Var(Var),
    Atomic(Cell),
    Structure(Cell, &'a [Term<'a>]),
}

impl Term<'_> {
    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Term::Var(variable) => visit(*variable),
            Term::Atomic(_) => {}
            Term::Structure(_, args) => args.iter().for_each(|arg| arg.each_var(visit)),
        }
    }

    /// The constant or functor, unless this is a variable.
    pub fn principal(&self) -> Option<Cell> {
        match *self {
            Term::Var(_) => None,
            Term::Atomic(cell) | Term::Structure(cell, _) => Some(cell),
        }
    }
}

pub fn vars_of(terms: &[Term]) -> VarSet {
    let mut set = VarSet::EMPTY;
    for term in terms {
        term.each_var(&mut |variable| _ = set.insert(variable));
    }
    set
}

/// What a goal that needs no call does.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Primitive {
    Unify,
    Type(Type),
    Order(Relation),
    Compare(Relation),
    Is,
    CompareTerms,
    Functor,
    Argument,
    GetLevel,
    Cut,
    SoftCut,
    OpenBag,
    AddToBag,
    CloseBag,
    /// A built-in that is not [`Kind::General`](crate::Kind).
    Builtin {
        module: Cell,
        name: Cell,
        callee: Callee,
        assigns: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub primitive: Primitive,
    pub args: &'a [Term<'a>],
    /// Whether it is part of the head's unification, within which no hook of an attributed variable runs.
    pub is_head: bool,
}

impl<'a> Goal<'a> {
    pub fn new(primitive: Primitive, args: &'a [Term<'a>]) -> Goal<'a> {
        Goal { primitive, args, is_head: false }
    }

    /// Whether it is a goal of the body that does not run waiting hooks by itself.
    pub fn may_follow_hooks(&self) -> bool {
        use Primitive::*;
        !self.is_head
            && !matches!(self.primitive, GetLevel | Cut | SoftCut | OpenBag | AddToBag | CloseBag)
    }

    /// `met` has the variables of the clause's earlier goals.
    pub fn may_bind(&self, met: VarSet) -> bool {
        match (self.primitive, self.args) {
            (Primitive::Type(_) | Primitive::Order(_) | Primitive::Compare(_), _) => false,
            (_, &[_, Term::Var(own)]) if self.is_head => met.contains(own),
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    pub module: Cell,
    pub functor: Cell,
    pub callee: Callee,
    pub args: &'a [Term<'a>],
}

/// A binary clause made of the rest of a body: a continuation, or a place where paths meet.
pub struct Auxiliary<'a> {
    pub parameters: &'a [Var],
    pub body: &'a Body<'a>,
    /// Whether some path jumps to it; if not, it is only ever resumed.
    pub is_join: bool,
    /// The positions of the parameters that are levels to cut to, and to cut softly to.
    pub levels: [&'a [u8]; 2],
    /// Whether it is part of the goal of a `findall/3`.
    pub gathers: bool,
    /// Its number, once a later pass has met it.
    pub number: Shared<Option<usize>>,
}

/// What indexing asks about variables of the predicate, without binding them.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Question<'a> {
    Type(Type, Var),
    /// The right side is a variable or a small integer.
    Compare(Relation, Var, Term<'a>),
}

pub struct KeyCase<'a> {
    pub key: Cell,
    /// The variables that stand for a structure's arguments.
    pub parts: &'a [Var],
    pub body: &'a Body<'a>,
}

pub enum Node<'a> {
    Goal(Goal<'a>, &'a Body<'a>),
    /// A call, with a new continuation or the clause's own.
    Call(Call<'a>, Option<&'a Auxiliary<'a>>),
    Jump(&'a Auxiliary<'a>),
    Proceed,
    Fail,
    /// `first`, and `second` on backtracking. A cut to `level` removes the choice between them.
    Or {
        level: Var,
        first: &'a Body<'a>,
        second: &'a Body<'a>,
    },
    Switch {
        subject: Var,
        cases: &'a [KeyCase<'a>],
        other: &'a Body<'a>,
        unknown: &'a Body<'a>,
    },
    Ask {
        question: Question<'a>,
        yes: &'a Body<'a>,
        no: &'a Body<'a>,
        unknown: &'a Body<'a>,
    },
}

pub struct Body<'a> {
    pub node: Node<'a>,
    /// The variables mentioned from here on.
    pub vars: VarSet,
    /// The greatest arity among the calls that this body can end in.
    pub call_arity: usize,
    /// The number of the source clause that it is part of; nothing for indexing.
    pub clause: Option<u16>,
}

impl<'a> Body<'a> {
    pub fn new(node: Node<'a>, arena: &'a Bump) -> &'a Body<'a> {
        Body::within(None, node, arena)
    }

    pub fn within(clause: Option<u16>, node: Node<'a>, arena: &'a Bump) -> &'a Body<'a> {
        let parameters =
            |auxiliary: &Auxiliary| auxiliary.parameters.iter().copied().collect::<VarSet>();
        let (mut vars, mut call_arity) = match &node {
            Node::Goal(goal, _) => (vars_of(goal.args), 0),
            Node::Call(call, rest) => {
                (vars_of(call.args) | rest.map_or(VarSet::EMPTY, parameters), call.args.len())
            }
            Node::Jump(auxiliary) => (parameters(auxiliary), auxiliary.body.call_arity),
            Node::Switch { subject, .. }
            | Node::Ask { question: Question::Type(_, subject), .. } => {
                (vars_of(&[Term::Var(*subject)]), 0)
            }
            Node::Ask { question: Question::Compare(_, left, right), .. } => {
                (vars_of(&[Term::Var(*left), *right]), 0)
            }
            Node::Proceed | Node::Fail | Node::Or { .. } => (VarSet::EMPTY, 0),
        };
        node.each_branch(|branch| {
            vars = vars | branch.vars;
            call_arity = call_arity.max(branch.call_arity);
        });
        arena.alloc(Body { node, vars, call_arity, clause })
    }

    pub fn fails(&self) -> bool {
        matches!(self.node, Node::Fail)
    }
}

impl<'a> Node<'a> {
    /// Visits what may run next within the same binary clause.
    pub fn each_branch(&self, mut visit: impl FnMut(&'a Body<'a>)) {
        match *self {
            Node::Goal(_, next) => visit(next),
            Node::Or { first, second, .. } => [first, second].into_iter().for_each(visit),
            Node::Switch { cases, other, unknown, .. } => {
                cases.iter().map(|case| case.body).chain([other, unknown]).for_each(visit);
            }
            Node::Ask { yes, no, unknown, .. } => [yes, no, unknown].into_iter().for_each(visit),
            Node::Call(..) | Node::Jump(_) | Node::Proceed | Node::Fail => {}
        }
    }
}

pub struct BinaryClause<'a> {
    pub name: Cell,
    pub head: &'a [Term<'a>],
    pub body: &'a Body<'a>,
}
