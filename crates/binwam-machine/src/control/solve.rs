//! Calling a goal that is given as a term.
//!
//! Control constructs are taken apart here, with steps for what remains of them, so that a goal in
//! last position is a tail call however it is reached.

use binwam_term::{Cell, atoms};

use super::body::{BAR, is_connective};
use crate::carrier::Carrier;
use crate::engine::Level;
use crate::{Call, Error, Flow, MAX_PREDICATE_ARITY, Outcome, Portable, Step};

/// How many are taken apart between two safepoints. Assignment can make a body cyclic while it runs.
const CONNECTIVES_AT_ONCE: usize = 1 << 10;

/// Solves part of a body. Its cells are the module, the goal, and the level of its cuts.
pub(super) static PART: Step = Step::new(|call| {
    let [module, goal, cut] = call.arguments();
    call.solve_body(module, goal, Level::from_cell(cut))
});

/// Calls a goal. Its cells are the module and the goal.
pub(super) static GOAL: Step = Step::new(|call| call.solve_in(call.arg(0), call.arg(1)));

pub(super) static CUT: Step = Step::new(|call| call.cut_to(call.arg(0)));

pub(super) static SOFT_CUT: Step = Step::new(|call| {
    let level = Level::from_cell(call.arg(0));
    if call.carrier.task.engine.has_choice(level, &PART) {
        call.carrier.task.engine.soft_cut(level);
    }
    Ok(Flow::SUCCEED)
});

pub(super) static FAIL: Step = Step::new(|_| Ok(Flow::FAIL));
static SUCCEED: Step = Step::new(|_| Ok(Flow::SUCCEED));

pub(super) static ADD_TO_BAG: Step = Step::new(|call| {
    call.carrier.add_to_bag(call.arg(0))?;
    Ok(Flow::FAIL)
});

static CLOSE_BAG: Step = Step::new(|call| {
    let list = call.carrier.close_bag();
    call.unify_arg(0, list)
});

impl Carrier {
    /// Has a goal called before the continuation.
    pub fn push_goal(&mut self, module: Cell, goal: Cell) {
        self.push_continuation(&GOAL, &[module, goal]);
    }

    /// Has a body that has been checked solved before the continuation.
    pub fn push_body(&mut self, module: Cell, body: Cell, cut: Level) {
        self.push_continuation(&PART, &[module, body, cut.to_cell()]);
    }

    /// Puts a goal's arguments in the registers.
    #[inline]
    pub fn load_arguments(&mut self, goal: Cell) {
        let heap = &self.task.engine.heap;
        let (goal, functor) = heap.resolve(goal);
        let arity = functor.arity();
        // SAFETY: the registers are this thread's.
        let registers = unsafe { &mut *self.registers.cells.get() };
        if arity > 0 {
            let cells = &heap.cells[goal.address().index() + 1..][..arity];
            for (register, cell) in registers[1..][..arity].iter_mut().zip(cells) {
                // SAFETY: it is a reference. A volatile read keeps the short loop from being vectorized.
                *register = unsafe { std::ptr::read_volatile(cell) };
            }
            registers[arity] = heap.term_at(goal.address() + arity);
        }
    }
}

impl Call<'_> {
    /// Cuts to a level that a program may have kept too long, or made up.
    pub(super) fn cut_to(&mut self, level: Cell) -> Outcome {
        let level = self.carrier.task.engine.real_level(Level::from_cell(level));
        self.go(|carrier| carrier.cut(level))
    }

    /// Goes on as `call(Goal)` would in the caller's module. The built-in must not have bound
    /// anything; if it has, use [`Call::solve_later`].
    #[inline]
    pub fn solve(&mut self, goal: Cell) -> Outcome {
        self.solve_in(self.module(), goal)
    }

    /// As [`Call::solve`], after a safepoint at which the hooks of attributed variables run.
    pub fn solve_later(&mut self, goal: Cell) -> Outcome {
        let (module, goal) = (self.module(), self.admit(goal));
        self.take_registers();
        self.carrier.push_goal(module, goal);
        Ok(Flow::SUCCEED)
    }

    #[inline]
    pub fn solve_in(&mut self, module: Cell, goal: Cell) -> Outcome {
        assert!(module.is_atom());
        self.take_registers();
        let written = (module, self.admit(goal));
        let (module, mut goal) = self.strip_module(module, goal);
        match self.resolve(goal).1 {
            functor if is_connective(functor) => goal = self.to_body(goal)?,
            functor if functor.is_functor() && functor != atoms::QUALIFIED => {
                self.carrier.note_caller(written);
                return self.enter(module, goal, functor, 0);
            }
            _ => {}
        }
        self.solve_body(module, goal, self.carrier.task.engine.level())
    }

    fn solve_body(&mut self, mut module: Cell, mut goal: Cell, mut cut: Level) -> Outcome {
        for _ in 0..CONNECTIVES_AT_ONCE {
            let written = (module, goal);
            (module, goal) = self.strip_module(module, goal);
            let functor = self.functor_of(goal)?;
            if !is_connective(functor) {
                return match goal {
                    atoms::TRUE => Ok(Flow::SUCCEED),
                    atoms::CUT => self.cut_to(cut.to_cell()),
                    _ if functor == atoms::QUALIFIED => {
                        Err(self.expected("module", self.term_at(goal.address() + 1)))
                    }
                    _ if let Some(holds) = self.decide_goal(goal) => Ok(holds.into()),
                    _ if functor == super::inspection::DETERMINISTIC
                        && let Some(outcome) = self.tell_determinism(module, goal, cut) =>
                    {
                        outcome
                    }
                    _ => {
                        self.carrier.note_caller(written);
                        self.enter(module, goal, functor, 0)
                    }
                };
            }
            let (mut first, mut second) =
                (self.term_at(goal.address() + 1), self.term_at(goal.address() + 2));
            let (mut connective, level) = (functor, self.carrier.task.engine.level());
            if functor == atoms::CONJUNCTION {
                match self.decide_goal(first) {
                    Some(false) => return Ok(Flow::FAIL),
                    Some(true) => {
                        goal = second;
                        if self.has_woken() { break } else { continue }
                    }
                    None => {}
                }
            } else if matches!(functor, atoms::DISJUNCTION | BAR) {
                let otherwise = second;
                (goal, connective) = self.resolve(first);
                let is_conditional = matches!(connective, atoms::IF_THEN | atoms::SOFT_IF_THEN);
                if is_conditional {
                    (first, second) =
                        (self.term_at(goal.address() + 1), self.term_at(goal.address() + 2));
                    if let Some(holds) = self.decide_test(first) {
                        goal = if holds { second } else { otherwise };
                        continue;
                    }
                }
                self.push_choice(&PART, &[module, otherwise, cut.to_cell()]);
                if !is_conditional {
                    continue;
                }
            }
            if self.follow(second) != atoms::TRUE {
                self.carrier.push_body(module, second, cut);
            }
            goal = first;
            if connective == atoms::IF_THEN {
                self.push_continuation(&CUT, &[level.to_cell()]);
            } else if connective != functor {
                self.push_continuation(&SOFT_CUT, &[self.carrier.task.engine.level().to_cell()]);
            }
            if connective != atoms::CONJUNCTION {
                cut = self.carrier.task.engine.level();
            }
        }
        self.carrier.push_body(module, goal, cut);
        Ok(Flow::SUCCEED)
    }

    /// Calls a predicate with a goal's arguments, and then the `extra` ones that follow X1.
    #[inline]
    fn enter(&mut self, module: Cell, goal: Cell, functor: Cell, extra: usize) -> Outcome {
        let own = functor.arity();
        if own + extra > MAX_PREDICATE_ARITY {
            return Err(Error::Representation("max_procedure_arity"));
        }
        let functor = functor.name().functor(own + extra);
        let predicate = match self.carrier.known_predicate(module, functor) {
            Some(predicate) => predicate,
            None => match self.new_predicate(module, functor)? {
                Some(predicate) => predicate,
                None => return self.unknown_procedure(module, functor),
            },
        };
        if extra > 0 && own != 1 {
            self.carrier.registers().copy_within(2..2 + extra, own + 1);
        }
        self.carrier.load_arguments(goal);
        self.carrier.registers.count_inference();
        self.execute(predicate)
    }

    /// Solves a goal once, and then the continuation.
    pub(crate) fn solve_once(&mut self, goal: Cell) -> Outcome {
        self.take_registers();
        self.push_continuation(&CUT, &[self.carrier.task.engine.level().to_cell()]);
        self.solve(goal)
    }

    /// Solves a goal once, and goes on with `then` if it succeeds, or with `otherwise`.
    fn test(&mut self, goal: Cell, then: &'static Step, otherwise: &'static Step) -> Outcome {
        let level = self.carrier.task.engine.level();
        self.push_choice(otherwise, &[]);
        self.push_continuation(then, &[]);
        self.push_continuation(&CUT, &[level.to_cell()]);
        self.solve(goal)
    }

    /// A control construct that was called as a predicate.
    fn solve_connective(&mut self, name: Cell) -> Outcome {
        let goal = self.structure(name, &self.arguments::<2>());
        self.solve(goal)
    }
}

pub(super) static STEPS: [Portable; 8] = [
    Portable::Named(&PART, "body", "atn"),
    Portable::Named(&GOAL, "goal", "at"),
    Portable::Named(&CUT, "cut", "n"),
    Portable::Named(&SOFT_CUT, "soft_cut", "l"),
    Portable::Named(&FAIL, "fail", ""),
    Portable::Named(&SUCCEED, "true", ""),
    Portable::Named(&ADD_TO_BAG, "add_to_bag", "t"),
    Portable::Named(&CLOSE_BAG, "close_bag", "t"),
];

crate::builtins! {
    /// call(:Goal, ?Argument, ...): calls Goal with the further arguments added. A cut in Goal is local to it.
    "call"/1 | "call"/2 | "call"/3 | "call"/4 | "call"/5 | "call"/6 | "call"/7 | "call"/8 | "call"/9 | "call"/10 | "call"/11 => fn call_n(call) {
        let extra = call.arity() - 1;
        if extra == 0 {
            return call.solve(call.arg(0));
        }
        let (module, closure) = call.strip_module(call.module(), call.arg(0));
        let functor = call.functor_of(closure)?;
        if functor == atoms::QUALIFIED {
            return call.solve(closure);
        }
        call.enter(module, closure, functor, extra)
    }

    /// (:First, :Second): First, and then Second.
    ","/2 => fn conjunction(call) {
        call.solve_connective(atoms::COMMA)
    }

    /// (:Either ; :Or): Either, and on backtracking Or. With `->` or `*->` on the left, if-then-else.
    ";"/2 | "|"/2 => fn disjunction(call) {
        call.solve_connective(atoms::SEMICOLON)
    }

    /// (:If -> :Then): Then, for the first solution of If.
    "->"/2 => fn if_then(call) {
        call.solve_connective(atoms::ARROW)
    }

    /// (:If *-> :Then): Then, for each solution of If.
    "*->"/2 => fn soft_if_then(call) {
        call.solve_connective(atoms::SOFT_ARROW)
    }

    /// +Module:Goal: calls Goal in Module.
    ":"/2 => fn qualified(call) {
        call.solve_connective(atoms::COLON)
    }

    /// true: succeeds. So does a cut that is called on its own.
    "true"/0 | "otherwise"/0 | "!"/0 => fn succeed(_) {
        Ok(Flow::SUCCEED)
    }

    /// fail: fails.
    "fail"/0 | "false"/0 => fn fail(_) {
        Ok(Flow::FAIL)
    }

    /// \+ :Goal: Goal has no solution.
    "\\+"/1 | "not"/1 => fn not_provable(call) {
        call.test(call.arg(0), &FAIL, &SUCCEED)
    }

    /// once(:Goal): the first solution of Goal.
    "once"/1 => fn once(call) {
        call.solve_once(call.arg(0))
    }

    /// ignore(:Goal): the first solution of Goal, or success if it has none.
    "ignore"/1 => fn ignore(call) {
        call.test(call.arg(0), &SUCCEED, &SUCCEED)
    }

    /// forall(:Condition, :Action): Action succeeds for every solution of Condition.
    "forall"/2 => fn forall(call) {
        let [condition, action] = call.arguments();
        let parts = [
            call.structure(atoms::CALL, &[condition]),
            call.structure(atoms::NOT_PROVABLE, &[action]),
        ];
        let counterexample = call.structure(atoms::COMMA, &parts);
        call.test(counterexample, &FAIL, &SUCCEED)
    }

    /// findall(?Template, :Goal, ?List): List has a copy of Template for each solution of Goal.
    "findall"/3 => fn findall(call) {
        let [template, goal, list] = call.arguments();
        if call.is_iso() {
            call.functor_of(call.strip_module(atoms::USER, goal).1)?;
            call.check_list_or_partial(list)?;
        }
        call.carrier.task.engine.extras().bags.open();
        call.push_choice(&CLOSE_BAG, &[list]);
        call.push_continuation(&ADD_TO_BAG, &[template]);
        call.solve(goal)
    }

    /// prolog_current_choice(-Choice): Choice stands for the newest choice point.
    "prolog_current_choice"/1 | "$level"/1 => fn current_choice(call) {
        call.unify_arg(0, call.carrier.task.engine.level().to_cell())
    }

    /// prolog_cut_to(+Choice): removes the choice points that are newer than Choice.
    "prolog_cut_to"/1 | "$cut"/1 => fn cut_to(call) {
        let level = call.count(0)?.min(call.carrier.task.engine.level().0);
        call.cut_to(Cell::count(level))
    }
}
