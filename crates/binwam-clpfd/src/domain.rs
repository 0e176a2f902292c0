//! Sets of integers as Rust values: the general form, for what bits and bounds cannot say.

use binwam_machine::Error;
use binwam_term::{Cell, Heap, Symbols, View};

use crate::int::{Int, ONE, ZERO};

/// Both ends belong to it, unless they are infinite.
pub type Range = (Int, Int);

/// Invariant: the ranges rise, none is empty, and a gap lies between any two.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Domain(Vec<Range>);

impl FromIterator<Range> for Domain {
    fn from_iter<T: IntoIterator<Item = Range>>(ranges: T) -> Domain {
        let has_members = |(low, high): &Range| low < high || low == high && low.is_finite();
        let mut ranges: Vec<Range> = ranges.into_iter().filter(has_members).collect();
        ranges.sort();
        ranges.dedup_by(|later, earlier| {
            let touches = later.0 <= &earlier.1 + &ONE;
            if touches && later.1 > earlier.1 {
                earlier.1 = later.1.clone();
            }
            touches
        });
        Domain(ranges)
    }
}

impl Domain {
    pub fn range(low: Int, high: Int) -> Domain {
        Domain::from_iter([(low, high)])
    }

    pub fn ranges(&self) -> &[Range] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The least and the greatest member of one that is not empty.
    pub fn bounds(&self) -> (&Int, &Int) {
        (&self.0[0].0, &self.0[self.0.len() - 1].1)
    }

    pub fn size(&self) -> Int {
        self.0.iter().fold(ZERO, |size, (low, high)| &(&size + &(high - low)) + &ONE)
    }

    pub fn intersection(&self, other: &Domain) -> Domain {
        let (mut ours, mut theirs, mut common) = (0, 0, Vec::new());
        while let (Some(a), Some(b)) = (self.0.get(ours), other.0.get(theirs)) {
            let (low, high) = ((&a.0).max(&b.0), (&a.1).min(&b.1));
            if low <= high {
                common.push((low.clone(), high.clone()));
            }
            if a.1 < b.1 { ours += 1 } else { theirs += 1 }
        }
        Domain(common)
    }

    pub fn union(&self, other: &Domain) -> Domain {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn complement(&self) -> Domain {
        let lows = [Int::Inf].into_iter().chain(self.0.iter().map(|range| &range.1 + &ONE));
        let highs = self.0.iter().map(|range| &range.0 - &ONE).chain([Int::Sup]);
        lows.zip(highs).collect()
    }

    pub fn negated(&self) -> Domain {
        Domain(self.0.iter().rev().map(|(low, high)| (-high, -low)).collect())
    }

    pub fn shifted(&self, offset: &Int) -> Domain {
        Domain(self.0.iter().map(|(low, high)| (low + offset, high + offset)).collect())
    }

    /// Reads the second argument of `in/2`.
    pub fn parse(heap: &mut Heap, symbols: &Symbols, term: Cell) -> Result<Domain, Error> {
        let malformed = Error::Domain("clpfd_domain", term);
        if heap.is_cyclic(term) {
            return Err(malformed);
        }
        if !heap.is_ground(term) {
            return Err(Error::Instantiation);
        }
        let (mut pending, mut ranges) = (vec![term], Vec::new());
        while let Some(part) = pending.pop() {
            match heap.view(part) {
                View::Compound(pair) if pair.arity() == 2 => {
                    let sides = [0, 1].map(|side| heap.follow(heap.arg(pair, side)));
                    let bounds = sides.map(|side| Int::of_bound(side, symbols));
                    match (symbols.text(pair.name()), bounds) {
                        ("\\/", _) => pending.extend(sides),
                        ("..", [Some(low), Some(high)]) if low != Int::Sup && high != Int::Inf => {
                            ranges.push((low, high))
                        }
                        _ => return Err(malformed),
                    }
                }
                _ => {
                    let value = Int::of(heap.follow(part), symbols).ok_or(malformed)?;
                    ranges.push((value.clone(), value));
                }
            }
        }
        Ok(ranges.into_iter().collect())
    }

    /// As `fd_dom/2` writes it.
    pub fn term(&self, heap: &mut Heap, symbols: &Symbols) -> Cell {
        let (to, or) = (symbols.atom(".."), symbols.atom("\\/"));
        let mut whole = None;
        for (low, high) in &self.0 {
            let ends = [low.cell(symbols), high.cell(symbols)];
            let part = if low == high { ends[0] } else { heap.structure(to, &ends) };
            whole = Some(whole.map_or(part, |earlier| heap.structure(or, &[earlier, part])));
        }
        whole.unwrap_or_else(|| heap.structure(to, &[Cell::small(1), Cell::ZERO]))
    }
}
