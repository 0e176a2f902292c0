//! First pass: a clause's term becomes a list of statements, with variables numbered, control
//! constructs reduced to one kind of branch, and the goals that need no call picked out.

use binwam_term::atoms::{self, *};
use binwam_term::{Cell, Cells, View};
use bumpalo::Bump;
use bumpalo::collections::Vec;
use hashbrown::HashMap;

use crate::ir::{Call, Goal, Primitive, Term, Var, VarSet};
use crate::{DIRECT_ARITY, Environment, Kind, Relation, Source, TooLarge, Type};

/// The most subterms that a compiled clause may have, and how deep they may nest.
const MAX_SUBTERMS: usize = 4096;
const MAX_DEPTH: usize = 512;

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Goal(Goal<'a>),
    Call(Call<'a>),
    Fail,
    /// `first`, and `second` on backtracking. A cut to `level` removes the choice between them.
    Branch {
        level: Var,
        first: &'a [Statement<'a>],
        second: &'a [Statement<'a>],
    },
}

pub struct FlatClause<'a> {
    pub name: Cell,
    pub head: &'a [Term<'a>],
    pub body: &'a [Statement<'a>],
}

pub fn normalize<'a>(
    source: Source,
    environment: &dyn Environment,
    arena: &'a Bump,
) -> Result<FlatClause<'a>, TooLarge> {
    let mut reader = TermReader { cells: source.term, numbers: HashMap::new(), subterms: 0, arena };
    let (head, body) = match reader.read(source.term.root(), 0)? {
        Term::Structure(RULE, &[head, body]) => (head, body),
        head => (head, Term::Atomic(TRUE)),
    };
    let (name, mut head) =
        name_and_args(head).filter(|(_, args)| args.len() <= Var::MAX_ARITY).ok_or(TooLarge)?;
    let (variables, checks_occurs) = (reader.numbers.len(), source.checks_occurs);
    let mut flattener = Flattener { environment, arena, variables, checks_occurs };
    let mut statements = Vec::new_in(arena);
    if checks_occurs {
        head = flattener.linearize(head, &mut { VarSet::EMPTY }, &mut statements)?;
    }
    flattener.flatten(body, Scope { module: source.module, cut: Var::CUT }, &mut statements)?;
    Ok(FlatClause { name, head, body: statements.into_bump_slice() })
}

fn name_and_args(goal: Term<'_>) -> Option<(Cell, &[Term<'_>])> {
    match goal {
        Term::Atomic(name) if name.is_atom() => Some((name, &[])),
        Term::Structure(functor, args) if functor.is_functor() => Some((functor.name(), args)),
        _ => None,
    }
}

fn numbered(number: usize) -> Result<Var, TooLarge> {
    if number < Var::CUT.into() { Ok(Var(number as u16)) } else { Err(TooLarge) }
}

struct TermReader<'a, 'c> {
    cells: &'c Cells,
    numbers: HashMap<Cell, usize>,
    subterms: usize,
    arena: &'a Bump,
}

impl<'a> TermReader<'a, '_> {
    fn read(&mut self, term: Cell, depth: usize) -> Result<Term<'a>, TooLarge> {
        self.subterms += 1;
        if self.subterms > MAX_SUBTERMS || depth > MAX_DEPTH {
            return Err(TooLarge);
        }
        Ok(match self.cells.view(term) {
            View::Atomic(cell) => Term::Atomic(cell),
            View::Var(cell) => {
                let next = self.numbers.len();
                Term::Var(numbered(*self.numbers.entry(cell).or_insert(next))?)
            }
            View::Compound(compound) => {
                let mut args =
                    Vec::with_capacity_in(compound.arity().min(MAX_SUBTERMS), self.arena);
                for arg in self.cells.args(compound) {
                    args.push(self.read(arg, depth + 1)?);
                }
                Term::Structure(compound.functor, args.into_bump_slice())
            }
        })
    }
}

/// Where a goal stands: its module, and the level that a cut there returns to.
#[derive(Clone, Copy)]
struct Scope {
    module: Cell,
    cut: Var,
}

type Statements<'a> = Vec<'a, Statement<'a>>;

struct Flattener<'a, 'e> {
    environment: &'e dyn Environment,
    arena: &'a Bump,
    variables: usize,
    checks_occurs: bool,
}

const SUCCEED: Term = Term::Atomic(TRUE);
const REFUSE: Term = Term::Atomic(FAIL);

impl<'a> Flattener<'a, '_> {
    fn flatten(
        &mut self,
        goal: Term<'a>,
        scope: Scope,
        out: &mut Statements<'a>,
    ) -> Result<(), TooLarge> {
        let Some((name, args)) = name_and_args(goal) else {
            return self.call(scope.module, CALL, self.terms(&[goal]), out);
        };
        let expands = |goals: &[Term]| {
            goals.iter().all(is_body)
                && self.environment.may_expand(scope.module, name.functor(args.len()))
        };
        match (name, args) {
            (TRUE, []) => {}
            (FAIL | FALSE, []) => out.push(Statement::Fail),
            (CUT, []) => out.push(self.primitive(Primitive::Cut, &[Term::Var(scope.cut)])),
            (COMMA, &[first, second]) => {
                self.flatten(first, scope, out)?;
                self.flatten(second, scope, out)?;
            }
            (COLON, &[Term::Atomic(module), goal]) if module.is_atom() => {
                self.flatten(goal, Scope { module, ..scope }, out)?
            }
            // The instruction does not check a given order, as the predicate does.
            (COMPARE, [order, _, _])
                if !matches!(order, Term::Var(_) | Term::Atomic(LESS | EQUALS | GREATER))
                    || !expands(&[]) =>
            {
                self.call(scope.module, name, args, out)?
            }
            (COLON, [_, _]) => self.call(scope.module, CALL, self.terms(&[goal]), out)?,
            (SEMICOLON | BAR, &[first, second]) => match first {
                Term::Structure(IF_THEN, &[test, then]) => {
                    self.conditional(Primitive::Cut, [test, then, second], scope, out)?
                }
                Term::Structure(SOFT_IF_THEN, &[test, then]) => {
                    self.conditional(Primitive::SoftCut, [test, then, second], scope, out)?
                }
                _ => {
                    let level = self.new_var()?;
                    out.push(Statement::Branch {
                        level,
                        first: self.block(first, scope)?,
                        second: self.block(second, scope)?,
                    });
                }
            },
            (ARROW, &[test, then]) => {
                self.conditional(Primitive::Cut, [test, then, REFUSE], scope, out)?
            }
            (SOFT_ARROW, &[test, then]) => {
                self.opaque(test, scope, out)?;
                self.flatten(then, scope, out)?;
            }
            (NOT_UNIFIABLE, [_, _]) => {
                self.conditional(
                    Primitive::Cut,
                    [Term::Structure(EQUALS.functor(2), args), REFUSE, SUCCEED],
                    scope,
                    out,
                )?;
            }
            (NOT_PROVABLE | NOT, &[test]) if expands(args) => {
                self.conditional(Primitive::Cut, [test, REFUSE, SUCCEED], scope, out)?
            }
            (ONCE, &[test]) if expands(args) => {
                self.conditional(Primitive::Cut, [test, SUCCEED, REFUSE], scope, out)?
            }
            (IGNORE, &[test]) if expands(args) => {
                self.conditional(Primitive::Cut, [test, SUCCEED, SUCCEED], scope, out)?
            }
            (FORALL, &[test, action]) if expands(args) => {
                let violated = Term::Structure(NOT_PROVABLE.functor(1), self.terms(&[action]));
                let counterexample = Term::Structure(
                    CONJUNCTION,
                    self.terms(&[Term::Structure(CALL.functor(1), self.terms(&[test])), violated]),
                );
                self.conditional(Primitive::Cut, [counterexample, REFUSE, SUCCEED], scope, out)?;
            }
            // Only the interpreter knows the level at which a clause was entered.
            (DETERMINISTIC, [_]) if expands(&[]) => return Err(TooLarge),
            (CALL, &[inner]) if !matches!(inner, Term::Var(_)) && expands(args) => {
                self.opaque(inner, scope, out)?
            }
            (EQUALS, [Term::Var(_) | Term::Structure(..), Term::Var(_) | Term::Structure(..)])
                if self.checks_occurs =>
            {
                out.push(self.checked_unification(args))
            }
            (ARG, &[position, term, result]) if self.checks_occurs => {
                let found = Term::Var(self.new_var()?);
                out.push(self.primitive(Primitive::Argument, &[position, term, found]));
                out.push(self.checked_unification(&[found, result]));
            }
            (FINDALL, &[template, inner, list]) if expands(&[inner]) && !self.checks_occurs => {
                let mut first = Vec::new_in(self.arena);
                self.opaque(inner, scope, &mut first)?;
                first.extend([self.primitive(Primitive::AddToBag, &[template]), Statement::Fail]);
                let second =
                    self.arena.alloc_slice_copy(&[self.primitive(Primitive::CloseBag, &[list])]);
                out.push(self.primitive(Primitive::OpenBag, &[]));
                out.push(Statement::Branch {
                    level: self.new_var()?,
                    first: first.into_bump_slice(),
                    second,
                });
            }
            _ => match primitive(name, args) {
                Some(primitive) => out.push(Statement::Goal(Goal::new(primitive, args))),
                None => self.call(scope.module, name, args, out)?,
            },
        }
        Ok(())
    }

    /// Puts a new variable in the place of each repeated one, and unifies the two afterwards. Unifying
    /// with a head that repeats no variable can make no cycle.
    fn linearize(
        &mut self,
        terms: &[Term<'a>],
        met: &mut VarSet,
        out: &mut Statements<'a>,
    ) -> Result<&'a [Term<'a>], TooLarge> {
        let mut linear = Vec::new_in(self.arena);
        for &term in terms {
            linear.push(match term {
                Term::Var(variable) if !met.insert(variable) => {
                    let twin = Term::Var(self.new_var()?);
                    out.push(self.checked_unification(&[term, twin]));
                    twin
                }
                Term::Structure(functor, args) => {
                    Term::Structure(functor, self.linearize(args, met, out)?)
                }
                _ => term,
            });
        }
        Ok(linear.into_bump_slice())
    }

    /// The built-in obeys the flag, as the instructions do not.
    fn checked_unification(&self, sides: &[Term<'a>]) -> Statement<'a> {
        let callee = self.environment.callee(SYSTEM, EQUALS.functor(2));
        self.primitive(
            Primitive::Builtin { module: SYSTEM, name: EQUALS, callee, assigns: false },
            sides,
        )
    }

    fn new_var(&mut self) -> Result<Var, TooLarge> {
        self.variables += 1;
        numbered(self.variables - 1)
    }

    fn block(&mut self, goal: Term<'a>, scope: Scope) -> Result<&'a [Statement<'a>], TooLarge> {
        let mut statements = Vec::new_in(self.arena);
        self.flatten(goal, scope, &mut statements)?;
        Ok(statements.into_bump_slice())
    }

    /// A goal whose cuts are its own.
    fn opaque(
        &mut self,
        goal: Term<'a>,
        scope: Scope,
        out: &mut Statements<'a>,
    ) -> Result<(), TooLarge> {
        if !has_cut(&goal) {
            return self.flatten(goal, scope, out);
        }
        let cut = self.new_var()?;
        out.push(self.primitive(Primitive::GetLevel, &[Term::Var(cut)]));
        self.flatten(goal, Scope { cut, ..scope }, out)
    }

    fn conditional(
        &mut self,
        cut: Primitive,
        [test, then, otherwise]: [Term<'a>; 3],
        scope: Scope,
        out: &mut Statements<'a>,
    ) -> Result<(), TooLarge> {
        let level = self.new_var()?;
        let mut first = Vec::new_in(self.arena);
        let mut target = level;
        if cut == Primitive::SoftCut {
            target = self.new_var()?;
            first.push(self.primitive(Primitive::GetLevel, &[Term::Var(target)]));
        }
        self.opaque(test, scope, &mut first)?;
        first.push(self.primitive(cut, &[Term::Var(target)]));
        self.flatten(then, scope, &mut first)?;
        let mut second = self.block(otherwise, scope)?;
        if cut == Primitive::SoftCut && matches!(second, [Statement::Fail, ..]) {
            // A branch whose second part only fails makes no choice point, and a soft cut needs one.
            second = self.arena.alloc_slice_copy(&[
                self.primitive(Primitive::Unify, &[SUCCEED, SUCCEED]),
                Statement::Fail,
            ]);
        }
        out.push(Statement::Branch { level, first: first.into_bump_slice(), second });
        Ok(())
    }

    fn call(
        &self,
        module: Cell,
        name: Cell,
        args: &'a [Term<'a>],
        out: &mut Statements<'a>,
    ) -> Result<(), TooLarge> {
        if args.len() > Var::MAX_ARITY {
            return Err(TooLarge);
        }
        let functor = name.functor(args.len());
        let callee = self.environment.callee(module, functor);
        out.push(match self.environment.kind_of(module, functor) {
            kind if kind == Kind::General || args.len() > DIRECT_ARITY => {
                Statement::Call(Call { module, functor, callee, args })
            }
            kind => {
                let assigns = kind == Kind::Assigning;
                Statement::Goal(Goal::new(
                    Primitive::Builtin { module, name, callee, assigns },
                    args,
                ))
            }
        });
        Ok(())
    }

    fn primitive(&self, primitive: Primitive, args: &[Term<'a>]) -> Statement<'a> {
        Statement::Goal(Goal::new(primitive, self.terms(args)))
    }

    fn terms(&self, terms: &[Term<'a>]) -> &'a [Term<'a>] {
        self.arena.alloc_slice_copy(terms)
    }
}

/// The goals inside a control construct.
fn subgoals<'a>(goal: &Term<'a>) -> Option<&'a [Term<'a>]> {
    match name_and_args(*goal)? {
        (COMMA | SEMICOLON | BAR | ARROW | SOFT_ARROW, args @ [_, _]) => Some(args),
        (COLON, [_, inner]) => Some(std::slice::from_ref(inner)),
        _ => None,
    }
}

/// Whether a meta-argument means the same compiled in place as it does when called. A variable
/// inside a control construct does not: at the time of the call it may stand for a cut.
fn is_body(goal: &Term) -> bool {
    fn is_fixed(goal: &Term) -> bool {
        subgoals(goal).map_or(name_and_args(*goal).is_some(), |goals| goals.iter().all(is_fixed))
    }
    matches!(goal, Term::Var(_)) || is_fixed(goal)
}

fn has_cut(goal: &Term) -> bool {
    subgoals(goal).map_or(*goal == Term::Atomic(CUT), |goals| goals.iter().any(has_cut))
}

pub const TYPE_TESTS: [(Cell, Type); 9] = [
    (VAR, Type::Var),
    (NONVAR, Type::Nonvar),
    (ATOM, Type::Atom),
    (NUMBER, Type::Number),
    (INTEGER, Type::Integer),
    (atoms::FLOAT, Type::Float),
    (ATOMIC, Type::Atomic),
    (COMPOUND, Type::Compound),
    (CALLABLE, Type::Callable),
];

/// The comparisons by standard order, in the order of their [`Relation`]s.
pub const ORDER_TESTS: [Cell; 6] = [BEFORE, IDENTICAL, NOT_AFTER, AFTER, NOT_IDENTICAL, NOT_BEFORE];

fn primitive(name: Cell, args: &[Term]) -> Option<Primitive> {
    Some(match (name, args.len()) {
        (EQUALS, 2) => Primitive::Unify,
        (IS, 2) => Primitive::Is,
        (COMPARE, 3) => Primitive::CompareTerms,
        (FUNCTOR, 3) => Primitive::Functor,
        (ARG, 3) => Primitive::Argument,
        (_, 1) => Primitive::Type(TYPE_TESTS.iter().find(|(test, _)| *test == name)?.1),
        (_, 2) => (1..=6).map(Relation).find_map(|relation| {
            let by_order = (ORDER_TESTS[relation.0 as usize - 1] == name)
                .then_some(Primitive::Order(relation));
            by_order
                .or((relation.arithmetic_name() == name).then_some(Primitive::Compare(relation)))
        })?,
        _ => return None,
    })
}
