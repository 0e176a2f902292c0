//! Taking values out of domains. Each change wakes the propagators that watch for it, and a variable
//! with one value left is bound to it.
//!
//! The methods that take an `i64` want a value within the limit; those that take an [`Int`] take any.

use binwam_term::{Cell, atoms};

use super::variable::{BASE, Form, MAX, MIN, TERM, VALUES, clamped, span};
use super::{
    Event, Failed, LIMIT, MOST_WORDS, Pruned, Solver, Var, WORD, ones, require, word_cell,
};
use crate::domain::Domain;
use crate::int::Int;

/// A bound of an infinite domain with more bits than this is kept, but not followed up.
const LONGEST_BOUND: usize = 1 << 16;

impl Solver<'_> {
    /// Keeps the members from `low` to `high`, of a narrow variable. The ends may be any `i64`.
    #[inline(always)]
    pub fn trim(&mut self, var: Var, low: i64, high: i64) -> Pruned {
        let (min, max) = (self.min(var), self.max(var));
        if low <= min && high >= max { Ok(()) } else { self.cut(var, low.max(min), high.min(max)) }
    }

    fn cut(&mut self, var: Var, mut low: i64, mut high: i64) -> Pruned {
        require(low <= high)?;
        match self.form(var) {
            Form::Interval => {}
            Form::Word(word) => {
                let left = word >> (low - self.small(var.0 + BASE)) & span(0, high - low);
                require(left != 0)?;
                (low, high) =
                    (low + i64::from(left.trailing_zeros()), low + i64::from(left.ilog2()));
            }
            Form::Words(_) => {
                while self.window(var, low) == 0 {
                    low += WORD;
                }
                low += i64::from(self.window(var, low).trailing_zeros());
                require(low <= high)?;
                while self.window(var, high + 1 - WORD) == 0 {
                    high -= WORD;
                }
                high += i64::from(self.window(var, high + 1 - WORD).ilog2()) + 1 - WORD;
            }
            Form::Ranges(_) => {
                return self.restrict(var, &Domain::range(Int::Small(low), Int::Small(high)));
            }
        }
        self.set_bounds(var, low, high)
    }

    /// Notes that members have gone, and that these are now the least and the greatest.
    #[inline(always)]
    fn set_bounds(&mut self, var: Var, min: i64, max: i64) -> Pruned {
        let moved = (min != self.min(var), max != self.max(var));
        if moved.0 {
            self.heap.assign_small(var.0 + MIN, Cell::small(min));
        }
        if moved.1 {
            self.heap.assign_small(var.0 + MAX, Cell::small(max));
        }
        if moved.0 || moved.1 {
            self.wake(var, Event::Bounds);
        }
        self.wake(var, Event::Domain);
        if min == max { self.bind(var, Cell::small(min)) } else { Ok(()) }
    }

    /// Only a variable with other attributes, or one that has been unified meanwhile, needs its hooks.
    #[inline]
    fn bind(&mut self, var: Var, value: Cell) -> Pruned {
        self.work.fixed.push(var);
        let (term, content) = self.heap.resolve(Cell::reference(var.0 + TERM));
        let link = (content == Cell::ATTRIBUTED)
            .then(|| self.heap.matching(Cell::reference(term.address() + 1), atoms::ATT));
        if link == Some(Some([atoms::CLPFD, var.cell(), atoms::NIL])) {
            self.heap.bind(term, value);
            Ok(())
        } else {
            self.unify(term, value)
        }
    }

    #[inline]
    pub fn fix(&mut self, var: Var, value: i64) -> Pruned {
        require(self.contains(var, value))?;
        if self.min(var) == self.max(var) {
            return Ok(());
        }
        if let Form::Ranges(_) = self.form(var) {
            self.heap.assign_field(var.0, VALUES, atoms::NIL);
        }
        self.set_bounds(var, value, value)
    }

    #[inline(always)]
    pub fn remove(&mut self, var: Var, value: i64) -> Pruned {
        if self.contains(var, value) { self.remove_member(var, value) } else { Ok(()) }
    }

    fn remove_member(&mut self, var: Var, value: i64) -> Pruned {
        let (min, max) = (self.min(var), self.max(var));
        let offset = value - self.small(var.0 + BASE);
        match self.form(var) {
            Form::Ranges(_) => {
                return self.exclude_range(var, Int::Small(value), Int::Small(value));
            }
            _ if value == min => return self.cut(var, value + 1, max),
            _ if value == max => return self.cut(var, min, value - 1),
            Form::Word(word) => {
                self.heap.assign_small(var.0 + VALUES, word_cell(word ^ 1 << offset))
            }
            Form::Words(words) => {
                let word = self.word(words, offset / WORD) ^ 1 << (offset % WORD);
                self.heap.assign_small(words + (offset / WORD) as usize, word_cell(word));
            }
            Form::Interval if max - min < WORD => {
                self.set_values(var, word_cell(span(0, max - min) ^ 1 << (value - min)), min)
            }
            Form::Interval if self.is_dense(var) => {
                let functor = atoms::FINITE_DOMAIN.functor(2 + ((max - min) / WORD) as usize);
                let words = self.heap.skeleton(functor);
                (1..functor.arity()).for_each(|word| self.heap.fill(words, word, word_cell(!0)));
                self.set_values(var, words, min);
                return self.remove_member(var, value);
            }
            Form::Interval => return self.exclude_range(var, Int::Small(value), Int::Small(value)),
        }
        self.wake(var, Event::Domain);
        Ok(())
    }

    #[inline]
    fn set_values(&mut self, var: Var, values: Cell, base: i64) {
        self.heap.assign_field(var.0, VALUES, values);
        if base != self.small(var.0 + BASE) {
            self.heap.assign_small(var.0 + BASE, Cell::small(base));
        }
    }

    /// Within one [`Solver::window`] of a narrow variable, keeps only the members with these bits.
    #[inline(always)]
    pub fn keep(&mut self, var: Var, from: i64, bits: u64) -> Pruned {
        let window = self.window(var, from);
        if window & !bits == 0 { Ok(()) } else { self.thin(var, from, window, bits) }
    }

    fn thin(&mut self, var: Var, from: i64, window: u64, bits: u64) -> Pruned {
        if self.min(var) < from || self.max(var) >= from + WORD {
            return ones(window & !bits).try_for_each(|bit| self.remove(var, from + bit));
        }
        let left = window & bits;
        require(left != 0)?;
        let (first, last) = (i64::from(left.trailing_zeros()), i64::from(left.ilog2()));
        if left != window & span(first, last) {
            if let Form::Word(_) = self.form(var) {
                // Keeping the base spares an assignment.
                let word = left >> first << (from + first - self.small(var.0 + BASE));
                self.heap.assign_small(var.0 + VALUES, word_cell(word));
            } else {
                self.set_values(var, word_cell(left), from);
            }
        }
        self.set_bounds(var, from + first, from + last)
    }

    // Any variable, and any integers.

    #[inline]
    pub fn confine(&mut self, var: Var, low: &Int, high: &Int) -> Pruned {
        if self.is_narrow(var) {
            return self.trim(var, clamped(low, -LIMIT, LIMIT), clamped(high, -LIMIT, LIMIT));
        }
        let (min, max) = self.bounds(var);
        if *low <= min && *high >= max {
            return Ok(());
        }
        self.restrict(var, &Domain::range(low.clone(), high.clone()))
    }

    pub fn at_least(&mut self, var: Var, low: &Int) -> Pruned {
        self.confine(var, low, &Int::Sup)
    }

    pub fn at_most(&mut self, var: Var, high: &Int) -> Pruned {
        self.confine(var, &Int::Inf, high)
    }

    #[inline]
    pub fn assign(&mut self, var: Var, value: &Int) -> Pruned {
        match *value {
            Int::Small(value) if -LIMIT < value && value < LIMIT => self.fix(var, value),
            _ => self.confine(var, value, value),
        }
    }

    #[inline]
    pub fn exclude(&mut self, var: Var, value: &Int) -> Pruned {
        match *value {
            Int::Small(value) if -LIMIT < value && value < LIMIT => self.remove(var, value),
            _ => self.exclude_range(var, value.clone(), value.clone()),
        }
    }

    pub fn exclude_range(&mut self, var: Var, low: Int, high: Int) -> Pruned {
        if !self.is_dense(var) {
            return self.restrict(var, &Domain::range(low, high).complement());
        }
        let (min, max) = (self.min(var), self.max(var));
        let (low, high) = (clamped(&low, min, max + 1), clamped(&high, min - 1, max));
        if low > high {
            Ok(())
        } else if low == min {
            self.cut(var, high + 1, max)
        } else if high == max {
            self.cut(var, min, low - 1)
        } else {
            (low..=high).try_for_each(|value| self.remove(var, value))
        }
    }

    pub fn restrict(&mut self, var: Var, allowed: &Domain) -> Pruned {
        let old = self.domain(var);
        let new = old.intersection(allowed);
        self.charge(8 * (old.ranges().len() + allowed.ranges().len()));
        if new.is_empty() {
            return Err(Failed);
        }
        if new == old {
            return Ok(());
        }
        let (low, high) = new.bounds();
        let (min, max) = (clamped(low, -LIMIT, LIMIT - 1), clamped(high, 1 - LIMIT, LIMIT));
        let is_narrow = -LIMIT < min && max < LIMIT;
        let values = if is_narrow && new.ranges().len() == 1 {
            atoms::NIL
        } else if is_narrow && max - min < WORD * MOST_WORDS {
            self.bits_of(&new, min, max)?
        } else {
            let ends = new.ranges().iter().flat_map(|(low, high)| [low, high]);
            let ends: Vec<Cell> = ends.map(|end| end.cell(self.symbols)).collect();
            self.heap.structure(atoms::BAR, &ends)
        };
        self.set_values(var, values, min);
        if is_narrow {
            return self.set_bounds(var, min, max);
        }
        self.heap.assign_small(var.0 + MIN, Cell::small(min));
        self.heap.assign_small(var.0 + MAX, Cell::small(max));
        self.charge((low.bits() + high.bits()) / 8);
        if low.is_finite() && high.is_finite() || !self.is_creeping(var, low, high) {
            self.wake(var, Event::Bounds);
            self.wake(var, Event::Domain);
        }
        if low == high { self.bind(var, low.cell(self.symbols)) } else { Ok(()) }
    }

    /// An infinite domain can shrink for ever, as under `X #> Y, Y #> X, X #> 0`. To stop following it
    /// loses no constraint, since all of them run again when it becomes finite.
    fn is_creeping(&mut self, var: Var, low: &Int, high: &Int) -> bool {
        let changes = self.work.creeping.entry(var.0).or_default();
        *changes += 1;
        *changes > self.patience || low.bits().max(high.bits()) > LONGEST_BOUND
    }

    fn bits_of(&mut self, domain: &Domain, min: i64, max: i64) -> Pruned<Cell> {
        let mut words = vec![0; 1 + ((max - min) / WORD) as usize];
        for (low, high) in domain.ranges() {
            let (first, last) = (clamped(low, min, max) - min, clamped(high, min, max) - min);
            for number in first / WORD..=last / WORD {
                let start = number * WORD;
                words[number as usize] |=
                    span((first - start).max(0), (last - start).min(WORD - 1));
            }
        }
        if let [word] = words[..] {
            return Ok(word_cell(word));
        }
        let mut fields = vec![self.heap.new_var()];
        fields.extend(words.into_iter().map(word_cell));
        self.record(&fields).map(Cell::reference)
    }
}
