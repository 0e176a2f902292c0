//! Third pass: the clauses of a predicate become one decision tree.
//!
//! Each clause is a row of equations between the predicate's variables and its head's terms,
//! followed by the tests that open its body. A node asks something that binds nothing: an
//! argument's principal functor, its type, how two numbers compare. Each answer removes the rows
//! that it refutes and the work that it has done. When the terms are too unbound to tell, the
//! `unknown` branch has all the rows still. Rows that remain together are tried in order.

use binwam_term::Cell;
use bumpalo::Bump;

use crate::ir::{
    Auxiliary, BinaryClause, Body, Goal, KeyCase, Node, Primitive, Question, Term, Var, VarSet,
};
use crate::{Relation, Type};

/// Copies of rows that a tree may hold beyond the first of each: so many a clause, and some more.
const COPIES_PER_CLAUSE: usize = 3;
const SPARE_COPIES: usize = 24;

#[derive(Clone)]
struct Row<'a> {
    equations: Vec<(Var, Term<'a>)>,
    /// Type tests, then at most one comparison: beyond that an error could be skipped.
    tests: Vec<Goal<'a>>,
    /// Principal cells that goals early in the rest insist on, as those of a `=>` rule do. They only
    /// serve to rule the row out.
    demands: Vec<(Var, Cell)>,
    rest: &'a Body<'a>,
}

impl<'a> Row<'a> {
    fn new(clause: &BinaryClause<'a>) -> Row<'a> {
        let equations =
            clause.head.iter().enumerate().map(|(position, term)| (Var::shared(position), *term));
        let mut row = Row {
            equations: equations.collect(),
            tests: Vec::new(),
            demands: Vec::new(),
            rest: clause.body,
        };
        while let Node::Goal(
            Goal { primitive: Primitive::Unify, args: &[left @ Term::Var(_), right], .. },
            next,
        ) = row.rest.node
            && let Some(Term::Var(subject)) = row.shared_form(left)
            && right.principal().is_some()
        {
            row.equations.push((subject, right));
            row.rest = next;
        }
        while let Node::Goal(
            goal @ Goal { primitive: Primitive::Type(_) | Primitive::Compare(_), .. },
            next,
        ) = row.rest.node
        {
            row.tests.push(goal);
            row.rest = next;
            if matches!(goal.primitive, Primitive::Compare(_)) {
                break;
            }
        }
        if !row.tests.iter().any(|test| matches!(test.primitive, Primitive::Compare(_))) {
            row.demands = row.demands_of(row.rest);
        }
        row
    }

    /// Looks as far as goals can neither raise an error nor cut.
    fn demands_of(&self, mut body: &Body<'a>) -> Vec<(Var, Cell)> {
        let mut demands = Vec::new();
        while let Node::Goal(goal, next) = body.node {
            match (goal.primitive, goal.args) {
                (Primitive::Unify | Primitive::Order(Relation::EQUAL), &[left, right]) => {
                    for (own, other) in [(left, right), (right, left)] {
                        if let (Some(Term::Var(subject)), Some(key)) =
                            (self.shared_form(own), other.principal())
                        {
                            demands.push((subject, key));
                        }
                    }
                }
                (Primitive::Type(_), _) => {}
                _ => break,
            }
            body = next;
        }
        demands
    }

    /// A term of the clause as a small integer or a variable of the predicate, if it is one.
    fn shared_form(&self, term: Term<'a>) -> Option<Term<'a>> {
        match term {
            Term::Atomic(cell) if cell.is_small() => Some(term),
            Term::Var(_) => self
                .equations
                .iter()
                .find(|(_, other)| *other == term)
                .map(|(subject, _)| Term::Var(*subject)),
            _ => None,
        }
    }

    fn key(&self, subject: Var) -> Option<Cell> {
        self.equations
            .iter()
            .filter(|(other, _)| *other == subject)
            .find_map(|(_, term)| term.principal())
            .or_else(|| Some(self.demands.iter().find(|(other, _)| *other == subject)?.1))
    }

    fn question(&self, test: &Goal<'a>) -> Option<Question<'a>> {
        let operand = |position: usize| self.shared_form(*test.args.get(position)?);
        match (test.primitive, operand(0)?, operand(1)) {
            (Primitive::Type(kind), Term::Var(subject), _) => Some(Question::Type(kind, subject)),
            (Primitive::Compare(relation), Term::Var(left), Some(right)) => {
                Some(Question::Compare(relation, left, right))
            }
            (Primitive::Compare(relation), left, Some(Term::Var(right))) => {
                Some(Question::Compare(relation.mirrored(), right, left))
            }
            _ => None,
        }
    }

    /// The row without the tests that `decide` knows to succeed; nothing if it knows one to fail.
    fn deciding(&self, decide: impl Fn(Question<'a>) -> Option<bool>) -> Option<Row<'a>> {
        let mut tests = Vec::new();
        for test in &self.tests {
            match self.question(test).and_then(&decide) {
                Some(true) => {}
                Some(false) => return None,
                None => tests.push(*test),
            }
        }
        Some(Row { tests, ..self.clone() })
    }

    /// The row once `subject` is known to have the principal cell `key`, and the arguments `parts`.
    fn given_key(&self, subject: Var, key: Cell, parts: &[Var]) -> Option<Row<'a>> {
        if self.key(subject).is_some_and(|own| own != key) {
            return None;
        }
        let mut row = self.deciding(|question| match question {
            Question::Type(kind, tested) if tested == subject => Some(kind.admits(key)),
            Question::Compare(relation, left, Term::Atomic(right)) if left == subject => {
                Some(relation.holds(key.as_small()?.cmp(&right.as_small()?)))
            }
            _ => None,
        })?;
        let matched = row
            .equations
            .iter()
            .position(|(other, term)| *other == subject && term.principal().is_some());
        if let Some(position) = matched
            && let (_, Term::Structure(_, args)) = row.equations.remove(position)
        {
            row.equations
                .splice(position..position, parts.iter().copied().zip(args.iter().copied()));
        }
        Some(row)
    }

    /// The row once `subject` is known to be bound.
    fn given_bound(&self, subject: Var) -> Option<Row<'a>> {
        self.deciding(|question| match question {
            Question::Type(kind @ (Type::Var | Type::Nonvar), tested) if tested == subject => {
                Some(kind == Type::Nonvar)
            }
            _ => None,
        })
    }

    fn given_answer(&self, asked: Question<'a>, answer: bool) -> Option<Row<'a>> {
        match asked {
            Question::Type(kind, subject) => {
                if self.key(subject).is_some_and(|key| kind.admits(key) != answer) {
                    return None;
                }
                self.given_bound(subject)?
                    .deciding(|question| (question == asked).then_some(answer))
            }
            Question::Compare(relation, left, right) => {
                let known = if answer { relation } else { relation.negated() };
                let implied = |wanted: Relation| match known.0 & wanted.0 {
                    0 => Some(false),
                    common => (common == known.0).then_some(true),
                };
                self.deciding(|question| match question {
                    Question::Compare(wanted, a, b) if (a, b) == (left, right) => implied(wanted),
                    Question::Compare(wanted, a, b)
                        if (b, Term::Var(a)) == (Term::Var(left), right) =>
                    {
                        implied(wanted.mirrored())
                    }
                    _ => None,
                })
            }
        }
    }

    /// Whether the row's equations bind nothing, so that its tests can run first as they are.
    fn only_names(&self) -> bool {
        let first_mention = |position: usize, term: &Term| {
            !self.equations[..position].iter().any(|(_, earlier)| earlier == term)
        };
        self.equations.iter().enumerate().all(|(position, (_, term))| {
            term.principal().is_none() && first_mention(position, term)
        })
    }

    fn cuts(&self) -> bool {
        self.rest.vars.contains(Var::CUT)
    }

    fn body(&self, arena: &'a Bump) -> &'a Body<'a> {
        // A variable that occurs only once asks nothing of its argument, which then need not be
        // loaded or saved.
        let (mut once, mut needed) = (VarSet::EMPTY, self.rest.vars);
        let terms = self
            .equations
            .iter()
            .map(|(_, term)| term)
            .chain(self.tests.iter().flat_map(|test| test.args));
        terms.for_each(|term| {
            term.each_var(&mut |variable| _ = once.insert(variable) || needed.insert(variable))
        });
        let is_void =
            |term: &Term| matches!(*term, Term::Var(variable) if !needed.contains(variable));
        let unifications =
            self.equations.iter().filter(|(_, term)| !is_void(term)).map(|&(subject, term)| Goal {
                primitive: Primitive::Unify,
                args: arena.alloc_slice_copy(&[Term::Var(subject), term]),
                is_head: true,
            });
        unifications
            .chain(self.tests.iter().copied())
            .rfold(self.rest, |next, goal| Body::within(next.clause, Node::Goal(goal, next), arena))
    }
}

/// One clause, with its head's unifications as goals.
pub fn whole_clause<'a>(clause: &BinaryClause<'a>, arena: &'a Bump) -> &'a Body<'a> {
    Row::new(clause).body(arena)
}

pub fn index<'a>(arity: usize, clauses: &[BinaryClause<'a>], arena: &'a Bump) -> &'a Body<'a> {
    let rows: Vec<Row> = clauses.iter().map(Row::new).collect();
    let mut builder = Builder { arena, copies_left: COPIES_PER_CLAUSE * rows.len() + SPARE_COPIES };
    builder.tree(
        &rows,
        &Path { shared: arity, settled: Vec::new(), asked: Vec::new(), selected: false },
    )
}

/// What is known on the way to a node.
#[derive(Clone)]
struct Path<'a> {
    /// How many variables of the predicate exist.
    shared: usize,
    /// Variables that have been switched on, and questions that have been asked.
    settled: Vec<Var>,
    asked: Vec<Question<'a>>,
    /// Whether some argument has been found bound, which makes the others likelier to be outputs.
    selected: bool,
}

struct Builder<'a> {
    arena: &'a Bump,
    copies_left: usize,
}

impl<'a> Builder<'a> {
    fn tree(&mut self, rows: &[Row<'a>], path: &Path<'a>) -> &'a Body<'a> {
        let Some((first, others)) = rows.split_first() else {
            return Body::new(Node::Fail, self.arena);
        };
        if !others.is_empty()
            && let Some(node) = self.ask(rows, path).or_else(|| self.switch(rows, path))
        {
            return Body::new(node, self.arena);
        }
        let node = Node::Or {
            level: Var::CUT,
            first: first.body(self.arena),
            second: self.tree(others, path),
        };
        Body::new(node, self.arena)
    }

    fn spend(&mut self, copies: usize) -> Option<()> {
        self.copies_left = self.copies_left.checked_sub(copies)?;
        Some(())
    }

    fn ask(&mut self, rows: &[Row<'a>], path: &Path<'a>) -> Option<Node<'a>> {
        let first = &rows[0];
        let question = first.tests.iter().filter_map(|test| first.question(test)).find(|question| {
            !path.asked.contains(question) && !matches!(question, Question::Type(_, subject) if path.settled.contains(subject) && !path.selected)
        })?;
        let given = |answer| {
            rows.iter().filter_map(|row| row.given_answer(question, answer)).collect::<Vec<_>>()
        };
        let (yes, no) = (given(true), given(false));
        if first.only_names() && (first.cuts() || yes.len() == rows.len()) {
            return None;
        }
        self.spend(yes.len() + no.len())?;
        let mut path = path.clone();
        path.asked.push(question);
        let yes = if matches!(question, Question::Type(Type::Var, _)) { &[][..] } else { &yes };
        let (yes, no) = (self.tree(yes, &path), self.tree(&no, &path));
        path.asked.extend(
            rows.iter().flat_map(|row| row.tests.iter().filter_map(|test| row.question(test))),
        );
        Some(Node::Ask { question, yes, no, unknown: self.tree(rows, &path) })
    }

    /// The variable whose principal cell is likeliest to tell the rows apart.
    fn subject(rows: &[Row], path: &Path) -> Option<Var> {
        let first = &rows[0];
        let open = |subject: &Var| !path.settled.contains(subject);
        let worthwhile = |subject: &Var| {
            let key = first.key(*subject);
            let differs = |row: &Row| row.key(*subject).is_some_and(|other| Some(other) != key);
            let shared_structure =
                key.is_some_and(Cell::is_head) && rows.iter().all(|row| row.key(*subject) == key);
            let leading = *subject == Var::shared(0);
            match key {
                None => leading && rows.iter().any(differs),
                Some(key) => {
                    rows.iter().any(differs)
                        || leading
                        || !path.selected && shared_structure
                        || !key.is_head() && (!path.selected || first.cuts())
                }
            }
        };
        first.equations.iter().map(|(subject, _)| *subject).filter(open).find(worthwhile)
    }

    fn switch(&mut self, rows: &[Row<'a>], path: &Path<'a>) -> Option<Node<'a>> {
        let subject = Self::subject(rows, path)?;
        let mut keys: Vec<Cell> = Vec::new();
        for key in rows.iter().filter_map(|row| row.key(subject)) {
            if !keys.contains(&key) {
                keys.push(key);
            }
        }
        if keys.iter().any(|key| {
            key.is_head()
                && usize::from(Var::shared(path.shared + key.arity().min(Var::LIMIT))) > Var::LIMIT
        }) {
            return None;
        }
        let unkeyed: Vec<Row> = rows
            .iter()
            .filter(|row| row.key(subject).is_none())
            .filter_map(|row| row.given_bound(subject))
            .collect();
        if unkeyed.len() > 1 && keys.len() * unkeyed.len() > SPARE_COPIES {
            return self.switch_on_leading(rows, subject, path);
        }
        self.spend(rows.len() + keys.len() * unkeyed.len())?;
        let mut path = path.clone();
        path.settled.push(subject);
        let bound = Path { selected: true, ..path.clone() };
        let arena = self.arena;
        let cases = arena.alloc_slice_fill_iter(keys.iter().map(|&key| {
            let arity = if key.is_head() { key.arity() } else { 0 };
            let parts = &*arena
                .alloc_slice_fill_with(arity, |position| Var::shared(path.shared + position));
            let rows: Vec<Row> =
                rows.iter().filter_map(|row| row.given_key(subject, key, parts)).collect();
            KeyCase {
                key,
                parts,
                body: self.tree(&rows, &Path { shared: path.shared + arity, ..bound.clone() }),
            }
        }));
        Some(Node::Switch {
            subject,
            cases,
            other: self.tree(&unkeyed, &bound),
            unknown: self.tree(rows, &path),
        })
    }

    /// Where copying the rows without a key into every case would be too much, switches on the
    /// rows before the first of those. All the rest become one auxiliary clause.
    fn switch_on_leading(
        &mut self,
        rows: &[Row<'a>],
        subject: Var,
        path: &Path<'a>,
    ) -> Option<Node<'a>> {
        let keyed =
            rows.iter().position(|row| row.key(subject).is_none()).filter(|&keyed| keyed > 0)?;
        let reserved = self.copies_left.min(3 * keyed + 1);
        self.copies_left -= reserved;
        let body = self.tree(&rows[keyed..], path);
        self.copies_left += reserved;
        let parameters: Vec<Var> = (0..path.shared)
            .map(Var::shared)
            .filter(|&variable| body.vars.contains(variable))
            .collect();
        let rest = self.arena.alloc(Auxiliary {
            levels: [&[]; 2],
            gathers: false,
            parameters: self.arena.alloc_slice_copy(&parameters),
            body,
            is_join: true,
            number: None.into(),
        });
        let mut leading = rows[..keyed].to_vec();
        leading.push(Row {
            equations: Vec::new(),
            tests: Vec::new(),
            demands: Vec::new(),
            rest: Body::new(Node::Jump(rest), self.arena),
        });
        self.switch(&leading, path).or_else(|| {
            let otherwise = leading.pop()?.rest;
            let chain = |second, row: &Row<'a>| {
                Body::new(
                    Node::Or { level: Var::CUT, first: row.body(self.arena), second },
                    self.arena,
                )
            };
            Some(Node::Or {
                level: Var::CUT,
                first: leading[0].body(self.arena),
                second: leading[1..].iter().rfold(otherwise, chain),
            })
        })
    }
}
