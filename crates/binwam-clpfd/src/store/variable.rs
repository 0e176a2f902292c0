//! Variables, and reading their domains.
//!
//! ```text
//! '$fd'(Term, Min, Max, Values, OnValue, OnBounds, OnDomain, Base)
//! ```
//!
//! This record is the attribute `clpfd` of the variable Term. Propagators refer to records, and
//! constants get one too. `Values` says which integers from Min to Max are members:
//!
//! | Values | Members |
//! |---|---|
//! | `[]` | All |
//! | An integer | Those whose bit is set, counting from Base |
//! | `'$fd'(_, Word, ...)` | The same, 62 to a word. The variable keeps `copy_term/2` from sharing it. |
//! | `'|'(Low, High, ...)` | Those in these ranges, whose ends may be big or infinite |
//!
//! Invariant: a variable is *narrow* if its members lie strictly within `LIMIT`, and Min and Max are then
//! its least and greatest. Any other has ranges, and a Min or Max at the limit stands for all beyond.

use binwam_machine::Error;
use binwam_term::{Address, Cell, atoms};

use super::{Pruned, Solver};
use crate::domain::{Domain, Range};
use crate::int::Int;

pub const LIMIT: i64 = 1 << 60;
/// The bits of a small integer.
pub const WORD: i64 = 62;
/// Wider domains with holes are kept as ranges.
pub const MOST_WORDS: i64 = 64;

pub(super) const TERM: usize = 1;
pub(super) const MIN: usize = 2;
pub(super) const MAX: usize = 3;
pub(super) const VALUES: usize = 4;
pub(super) const BASE: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Var(pub Address);

impl Var {
    #[inline(always)]
    pub fn cell(self) -> Cell {
        Cell::reference(self.0)
    }
}

pub(super) enum Form {
    Interval,
    Word(u64),
    /// Where the first word is.
    Words(Address),
    Ranges(Address),
}

#[inline(always)]
pub fn word_of(cell: Cell) -> u64 {
    cell.bits() >> 2
}

#[inline(always)]
pub fn word_cell(word: u64) -> Cell {
    Cell::small((word << 2) as i64 >> 2)
}

/// A word with its bits in the opposite order.
#[inline(always)]
pub fn mirrored(word: u64) -> u64 {
    word.reverse_bits() >> 2
}

/// The bits from one position to another, both within a word.
#[inline(always)]
pub(super) fn span(first: i64, last: i64) -> u64 {
    (2 << last) - (1 << first)
}

/// The positions of the bits that are set.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| i64::from(word.trailing_zeros()))?;
        word &= word - 1;
        Some(position)
    })
}

/// A bound as Min and Max have it.
pub(super) fn clamped(bound: &Int, low: i64, high: i64) -> i64 {
    match bound {
        Int::Small(value) => (*value).clamp(low, high),
        _ if bound.sign() < 0 => low,
        _ => high,
    }
}

impl Solver<'_> {
    // Finding and making records.

    /// The record that an attribute is.
    pub fn as_var(&self, attribute: Cell) -> Option<Var> {
        let (record, head) = self.heap.resolve(attribute);
        (head == atoms::FINITE_DOMAIN.functor(BASE)).then(|| Var(record.address()))
    }

    /// The links of a variable's attributes: module, value and the rest.
    fn links(&self, term: Cell) -> impl Iterator<Item = [Cell; 3]> {
        let link = |chain| self.heap.matching(chain, atoms::ATT);
        let first = self.heap.attributes(term).and_then(link);
        std::iter::successors(first, move |own| link(own[2])).take(self.heap.top().index())
    }

    pub fn known_var(&self, term: Cell) -> Option<Var> {
        self.links(term).find(|link| link[0] == atoms::CLPFD).and_then(|link| self.as_var(link[1]))
    }

    /// The record of a variable or an integer.
    pub fn var_of(&mut self, term: Cell) -> Pruned<Var> {
        if let Some(var) = self.known_var(term) {
            Ok(var)
        } else if self.heap.is_var(term) {
            let var = self.new_record(term, &Int::Inf, &Int::Sup);
            self.attach(term, var);
            Ok(var)
        } else {
            let value = Int::of(self.heap.follow(term), self.symbols);
            let value = value.ok_or_else(|| self.raise(Error::Type("integer", term)))?;
            Ok(self.constant(&value))
        }
    }

    /// As [`Solver::var_of`], for one that is about to be restricted to a domain.
    pub fn var_within(&mut self, term: Cell, domain: &Domain) -> Pruned<Var> {
        let is_plain = self.heap.is_var(term) && self.heap.attributes(term).is_none();
        match (is_plain && !domain.is_empty()).then(|| domain.bounds()) {
            Some((low, high)) if low < high => {
                let var = self.new_record(term, low, high);
                self.attach(term, var);
                Ok(var)
            }
            _ => self.var_of(term),
        }
    }

    /// A record to read in the place of a variable that has none.
    pub fn stand_in(&mut self) -> Var {
        self.new_record(atoms::NIL, &Int::Inf, &Int::Sup)
    }

    pub fn vars_of(&mut self, list: Cell) -> Pruned<Vec<Var>> {
        self.items(list)?.into_iter().map(|item| self.var_of(item)).collect()
    }

    pub fn constant(&mut self, value: &Int) -> Var {
        self.new_record(value.cell(self.symbols), value, value)
    }

    /// A new variable, with a range of more than one value.
    pub fn new_var(&mut self, low: &Int, high: &Int) -> Var {
        let term = self.heap.new_var();
        let var = self.new_record(term, low, high);
        self.attach(term, var);
        var
    }

    pub fn new_boolean(&mut self) -> Var {
        self.new_var(&Int::Small(0), &Int::Small(1))
    }

    fn new_record(&mut self, term: Cell, low: &Int, high: &Int) -> Var {
        let (min, max) = (clamped(low, -LIMIT, LIMIT - 1), clamped(high, 1 - LIMIT, LIMIT));
        let values = if -LIMIT < min && max < LIMIT {
            atoms::NIL
        } else {
            self.heap.structure(atoms::BAR, &[low.cell(self.symbols), high.cell(self.symbols)])
        };
        let (min, max, none) = (Cell::small(min), Cell::small(max), Cell::ZERO);
        let fields = [term, min, max, values, none, none, none, Cell::ZERO];
        Var(self.heap.structure(atoms::FINITE_DOMAIN, &fields).address())
    }

    /// Makes a record the last attribute of a variable.
    pub(super) fn attach(&mut self, term: Cell, var: Var) {
        let others: Vec<_> = self.links(term).filter(|link| link[0] != atoms::CLPFD).collect();
        let mut chain = self.heap.structure(atoms::ATT, &[atoms::CLPFD, var.cell(), atoms::NIL]);
        for &[module, value, _] in others.iter().rev() {
            chain = self.heap.structure(atoms::ATT, &[module, value, chain]);
        }
        self.heap.set_attributes(term, chain);
        self.work.fresh.push(term);
    }

    /// The Prolog variable, or its value.
    #[inline]
    pub fn term_of(&self, var: Var) -> Cell {
        self.heap.follow(Cell::reference(var.0 + TERM))
    }

    // Reading.

    #[inline(always)]
    pub fn min(&self, var: Var) -> i64 {
        self.small(var.0 + MIN)
    }

    #[inline(always)]
    pub fn max(&self, var: Var) -> i64 {
        self.small(var.0 + MAX)
    }

    #[inline(always)]
    pub fn is_narrow(&self, var: Var) -> bool {
        -LIMIT < self.min(var) && self.max(var) < LIMIT
    }

    /// The value of a narrow variable that has one.
    #[inline(always)]
    pub fn fixed(&self, var: Var) -> Option<i64> {
        Some(self.min(var)).filter(|&min| min == self.max(var))
    }

    /// The value of any variable that has one.
    #[inline]
    pub fn value(&self, var: Var) -> Option<Int> {
        if self.is_narrow(var) {
            return self.fixed(var).map(Int::Small);
        }
        let (low, high) = self.bounds(var);
        (low == high).then_some(low)
    }

    #[inline(always)]
    pub fn has_value(&self, var: Var) -> bool {
        self.min(var) == self.max(var) || !self.is_narrow(var) && self.value(var).is_some()
    }

    #[inline]
    pub fn bounds(&self, var: Var) -> Range {
        match self.form(var) {
            Form::Ranges(ranges) => {
                (self.int(ranges + 1), self.int(ranges + self.heap.at(ranges).functor_arity()))
            }
            _ => (Int::Small(self.min(var)), Int::Small(self.max(var))),
        }
    }

    #[inline(always)]
    pub(super) fn form(&self, var: Var) -> Form {
        let values = self.heap.at(var.0 + VALUES);
        if values.is_small() {
            Form::Word(word_of(values))
        } else if !values.is_reference() {
            Form::Interval
        } else if self.heap.at(values.address()).index() == atoms::BAR.index() {
            Form::Ranges(values.address())
        } else {
            Form::Words(values.address() + 2)
        }
    }

    #[inline(always)]
    pub fn is_interval(&self, var: Var) -> bool {
        self.heap.at(var.0 + VALUES) == atoms::NIL
    }

    /// Whether a value within the limit is a member.
    #[inline(always)]
    pub fn contains(&self, var: Var, value: i64) -> bool {
        if value < self.min(var) || value > self.max(var) {
            return false;
        }
        let offset = || value - self.small(var.0 + BASE);
        match self.form(var) {
            Form::Interval => true,
            Form::Word(word) => word >> offset() & 1 != 0,
            Form::Words(words) => self.word(words, offset() / WORD) >> (offset() % WORD) & 1 != 0,
            Form::Ranges(ranges) => self.ranges_contain(ranges, &Int::Small(value)),
        }
    }

    #[inline]
    pub fn has(&self, var: Var, value: &Int) -> bool {
        match (value, self.form(var)) {
            (_, Form::Ranges(ranges)) => self.ranges_contain(ranges, value),
            (&Int::Small(value), _) => self.contains(var, value),
            _ => false,
        }
    }

    fn ranges_contain(&self, ranges: Address, value: &Int) -> bool {
        let (mut first, mut end) = (0, self.heap.at(ranges).functor_arity() / 2);
        while first < end {
            let middle = first.midpoint(end);
            if *value < self.int(ranges + 1 + 2 * middle) {
                end = middle;
            } else if *value > self.int(ranges + 2 + 2 * middle) {
                first = middle + 1;
            } else {
                return true;
            }
        }
        false
    }

    #[inline(always)]
    pub(super) fn word(&self, words: Address, number: i64) -> u64 {
        word_of(self.heap.at(words + number as usize))
    }

    /// A bit for each member among the `WORD` integers that start at `from`.
    #[inline(always)]
    pub fn window(&self, var: Var, from: i64) -> u64 {
        let (first, last) = (self.min(var).max(from), self.max(var).min(from + WORD - 1));
        if first > last {
            return 0;
        }
        let within = span(first - from, last - from);
        let offset = || first - self.small(var.0 + BASE);
        match self.form(var) {
            Form::Interval => within,
            Form::Word(word) => word >> offset() << (first - from) & within,
            Form::Words(words) => {
                let (number, bit) = (offset() / WORD, offset() % WORD);
                let mut word = self.word(words, number) >> bit;
                if bit + last - first >= WORD {
                    word |= self.word(words, number + 1) << (WORD - bit);
                }
                word << (first - from) & within
            }
            Form::Ranges(ranges) => self.ranges_window(ranges, from, within),
        }
    }

    fn ranges_window(&self, ranges: Address, from: i64, within: u64) -> u64 {
        let members =
            ones(within).filter(|bit| self.ranges_contain(ranges, &Int::Small(from + bit)));
        members.fold(0, |word, bit| word | 1 << bit)
    }

    /// Whether a variable is narrow, and a few windows cover it.
    #[inline(always)]
    pub fn is_dense(&self, var: Var) -> bool {
        self.is_narrow(var) && self.max(var) - self.min(var) < WORD * MOST_WORDS
    }

    /// Where the windows start that cover a dense variable.
    #[inline(always)]
    pub fn windows(&self, var: Var) -> impl Iterator<Item = i64> + use<> {
        let max = self.max(var);
        let next = move |from: &i64| Some(from + WORD).filter(|&next| next <= max);
        std::iter::successors(Some(self.min(var)), next)
    }

    /// Visits the members of a narrow variable, the least first.
    pub fn each_member(&self, var: Var, mut visit: impl FnMut(i64)) {
        if let Form::Ranges(_) = self.form(var) {
            for (low, high) in self.domain(var).ranges() {
                (clamped(low, -LIMIT, LIMIT)..=clamped(high, -LIMIT, LIMIT)).for_each(&mut visit);
            }
        } else {
            for from in self.windows(var) {
                ones(self.window(var, from)).for_each(|bit| visit(from + bit));
            }
        }
    }

    /// The number of members, or the greatest `u64` if there are more.
    #[inline]
    pub fn size(&self, var: Var) -> u64 {
        let (min, max) = (self.min(var), self.max(var));
        match self.form(var) {
            Form::Interval => (max - min + 1) as u64,
            Form::Word(word) => {
                (word >> (min - self.small(var.0 + BASE)) & span(0, max - min)).count_ones().into()
            }
            Form::Words(_) => {
                self.windows(var).map(|from| u64::from(self.window(var, from).count_ones())).sum()
            }
            Form::Ranges(_) => match self.domain(var).size() {
                Int::Small(size) => size as u64,
                _ => u64::MAX,
            },
        }
    }

    pub fn domain(&self, var: Var) -> Domain {
        match self.form(var) {
            Form::Interval => Domain::from_iter([self.bounds(var)]),
            Form::Ranges(ranges) => (0..self.heap.at(ranges).functor_arity() / 2)
                .map(|range| (self.int(ranges + 1 + 2 * range), self.int(ranges + 2 + 2 * range)))
                .collect(),
            Form::Word(_) | Form::Words(_) => {
                let mut runs = Vec::new();
                for from in self.windows(var) {
                    let word = self.window(var, from);
                    let ends = ones(word & !(word << 1)).zip(ones(word & !(word >> 1)));
                    runs.extend(ends.map(|(a, b)| (Int::Small(from + a), Int::Small(from + b))));
                }
                runs.into_iter().collect()
            }
        }
    }
}
