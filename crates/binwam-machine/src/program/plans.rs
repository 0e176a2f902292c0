//! Choosing the columns to index, from a sample of the clauses.
//!
//! The first arguments' principal cells are tried first. Only where they leave too many candidates are
//! *deep* columns sought: the parts of arguments, at any depth, that tell the clauses apart.

use std::collections::VecDeque;

use binwam_term::{Cell, Cells};

use super::index::Index;
use super::keys::{Arguments, Column, Head, Purpose, is_bound, key, mix, part_of, walk_whole};
use super::list::Slot;

/// How many leading arguments are columns from the start, and how many deep columns may follow.
const ARGUMENTS: usize = 16;
const DEEP_COLUMNS: usize = 15;
/// How many clauses are looked at to judge an index, and to find deep columns.
const SAMPLE: usize = 1024;
const DEEP_SAMPLE: usize = 64;
/// How many parts of the heads are looked at.
const PARTS: usize = 512;
const WHOLE_CELLS: usize = 1 << 16;
/// An expected number of candidates that is not worth improving on.
const GOOD_ENOUGH: f64 = 3.0;

/// What a goal has bound: a bit for each of the first arguments, then one for each deep column.
pub(super) type Shape = u32;
/// Set in a shape whose deep columns have been looked at.
pub(super) const DEEP: Shape = 1 << (ARGUMENTS + DEEP_COLUMNS);

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub shape: Shape,
    pub purpose: Purpose,
    /// Null if none would help.
    pub index: *const Index,
    /// Whether a goal of this shape should look at its deep columns for a better one.
    pub goes_deeper: bool,
}

/// What has been decided for the goals so far.
#[derive(Clone, Default)]
pub(super) struct Plans {
    pub made: Vec<Plan>,
    /// By purpose, once they have been sought.
    deep: [Option<Vec<Column>>; 2],
}

#[inline]
pub(super) fn shape_of(cells: &Cells, arguments: &[Cell]) -> Shape {
    let bound =
        |(position, &argument)| Shape::from(is_bound(cells.resolve(argument).1)) << position;
    arguments.iter().take(ARGUMENTS).enumerate().map(bound).sum()
}

impl Plans {
    #[inline(always)]
    pub fn find(&self, shape: Shape, purpose: Purpose) -> Option<Plan> {
        self.made.iter().copied().find(|plan| plan.shape == shape && plan.purpose == purpose)
    }

    fn deep_columns(&self, purpose: Purpose) -> &[Column] {
        self.deep[purpose as usize].as_deref().unwrap_or_default()
    }

    /// A shape with all deep columns of its bound arguments, as if those were ground.
    pub fn deepest_shape(&self, shape: Shape, purpose: Purpose) -> Shape {
        self.deepened(shape, purpose, |column| {
            let (Column::Part { argument, .. } | Column::Whole { argument, .. }) = *column;
            argument >= ARGUMENTS || shape >> argument & 1 == 1
        })
    }

    pub fn deepened(
        &self,
        shape: Shape,
        purpose: Purpose,
        is_bound: impl Fn(&Column) -> bool,
    ) -> Shape {
        let columns = (ARGUMENTS..).zip(self.deep_columns(purpose));
        columns
            .fold(shape | DEEP, |shape, (bit, column)| shape | Shape::from(is_bound(column)) << bit)
    }

    /// The best columns to index for a shape, and whether its goals should go deeper.
    pub fn choose(
        &mut self,
        shape: Shape,
        purpose: Purpose,
        arity: usize,
        slots: &[Slot],
    ) -> (Vec<Column>, bool) {
        if shape == 0 && arity <= ARGUMENTS {
            return (Vec::new(), false);
        }
        let (heads, live) = sample(slots, SAMPLE, purpose);
        let sample_of_all = Sample { heads: &heads, live, total: slots.len() };
        let deep = (ARGUMENTS..).zip(self.deep_columns(purpose).iter().cloned());
        let columns =
            (0..ARGUMENTS).map(|argument| (argument, Column::of_argument(argument))).chain(deep);
        let bound = columns.filter(|(bit, _)| shape >> bit & 1 == 1).map(|(_, column)| column);
        let (chosen, candidates) = best_columns(bound.collect(), sample_of_all);
        if candidates <= GOOD_ENOUGH || shape & DEEP != 0 {
            return (chosen, false);
        }
        self.deep[purpose as usize]
            .get_or_insert_with(|| deep_columns(&sample(slots, DEEP_SAMPLE, purpose).0, arity));
        (chosen, self.deepest_shape(shape, purpose) != shape | DEEP)
    }
}

/// Erased clauses count, since those that come next are likely to resemble them.
#[derive(Clone, Copy)]
struct Sample<'s> {
    heads: &'s [Head<'s>],
    /// How many of the heads, from the first, are not erased.
    live: usize,
    /// How many clauses they stand for.
    total: usize,
}

/// Scattered, not strided, so that a regular pattern in the clauses cannot hide from it. Those that are
/// not erased come first, and their number is given.
fn sample(slots: &[Slot], size: usize, purpose: Purpose) -> (Vec<Head<'_>>, usize) {
    let share = slots.len().div_ceil(size) as u64;
    let is_picked =
        |&(position, _): &(usize, _)| mix(0, Cell::count(position)).is_multiple_of(share);
    let picked = slots.iter().enumerate().filter(is_picked).map(|(_, slot)| slot.clause());
    let (erased, live): (Vec<_>, Vec<_>) = picked.partition(|clause| clause.is_erased());
    (live.iter().chain(&erased).map(|clause| Head::of(clause, purpose)).collect(), live.len())
}

/// How many ordered pairs of keys are equal.
fn equal_pairs(keys: &mut [u64]) -> usize {
    keys.sort_unstable();
    keys.chunk_by(|a, b| a == b).map(|run| run.len() * (run.len() - 1)).sum()
}

/// Estimates how many clauses a look-up in these columns would give.
fn expected_candidates(columns: &[Column], Sample { heads, live, total }: Sample) -> f64 {
    let mut keys: Vec<u64> = heads[..live].iter().filter_map(|head| key(columns, head)).collect();
    let (size, unkeyed) = (heads.len() as f64, (live - keys.len()) as f64);
    keys.extend(heads[live..].iter().filter_map(|head| key(columns, head)));
    let everywhere = unkeyed / size * total as f64;
    // Those clauses are copied into every bucket, which only a few of them can afford.
    if everywhere * (total as f64 - everywhere) > 16.0 * total as f64 + 4096.0 {
        return f64::INFINITY;
    }
    1.0 + everywhere + equal_pairs(&mut keys) as f64 / (size * size) * total as f64
}

/// Adds columns for as long as each helps much. Gives the candidates that they leave too.
fn best_columns(mut unused: Vec<Column>, sample: Sample) -> (Vec<Column>, f64) {
    let (mut chosen, mut candidates) = (Vec::new(), sample.total as f64);
    while candidates > GOOD_ENOUGH {
        let mut best = (None, candidates * 0.7);
        for (position, column) in unused.iter().enumerate() {
            if best.1 <= GOOD_ENOUGH.min(candidates * 0.69) {
                break;
            }
            chosen.push(column.clone());
            let expected = expected_candidates(&chosen, sample);
            chosen.pop();
            if expected < best.1 {
                best = (Some(position), expected);
            }
        }
        let Some(position) = best.0 else { break };
        chosen.push(unused.remove(position));
        candidates = best.1;
    }
    if candidates > GOOD_ENOUGH {
        // Arguments in which the clauses are alike still tell at once that a goal is unlike them.
        unused.retain(|column| matches!(column, Column::Part { path, .. } if path.is_empty()));
        unused.retain(|column| sample.heads.iter().all(|head| column.add_to(0, head).is_some()));
        chosen.append(&mut unused);
    }
    (chosen, candidates)
}

/// The parts in which the heads differ most, nearest first among equals, and then whole arguments.
fn deep_columns(heads: &[Head], arity: usize) -> Vec<Column> {
    let (mut parts, mut wholes) = (Vec::new(), Vec::new());
    // Each part, with what the heads that have it hold there, and the hash of the way to it.
    let mut pending = VecDeque::new();
    for argument in 0..arity {
        let terms: Vec<_> = heads.iter().map(|head| (head, head.argument(argument), 0)).collect();
        pending.push_back((argument, Vec::new(), terms));
        let size = |head: &Head| {
            let mut size = 0;
            walk_whole(head, argument, WHOLE_CELLS, |_| size += 1).then_some(size)
        };
        if let Some(largest @ 3..) = heads.iter().filter_map(size).max() {
            wholes.push(Column::Whole { argument, cells: 2 * largest });
        }
    }
    for _ in 0..arity + PARTS {
        let Some((argument, path, terms)) = pending.pop_front() else { break };
        let mut before: Vec<u64> = Vec::new();
        let mut bound = Vec::new();
        for (head, term, hash) in terms {
            let found = head.resolve(term);
            if is_bound(found.1) {
                before.push(hash);
                bound.push((head, found, mix(hash, found.1)));
            }
        }
        let alike = equal_pairs(&mut bound.iter().map(|part| part.2).collect::<Vec<u64>>());
        let told_apart = equal_pairs(&mut before).saturating_sub(alike);
        if told_apart > 0 && (argument >= ARGUMENTS || !path.is_empty()) {
            parts.push((told_apart, Column::Part { argument, path: path.as_slice().into() }));
        }
        for position in (0..PARTS).take_while(|_| alike > 0) {
            let inner = |&(head, found, hash)| Some((head, part_of(found, position)?, hash));
            let terms: Vec<_> = bound.iter().filter_map(inner).collect();
            if terms.len() < 2 || pending.len() > arity + PARTS {
                break;
            }
            pending.push_back((argument, [&path[..], &[position as u32]].concat(), terms));
        }
    }
    wholes.truncate(DEEP_COLUMNS / 3);
    parts.sort_by_key(|&(told_apart, _)| std::cmp::Reverse(told_apart));
    parts
        .into_iter()
        .map(|(_, column)| column)
        .take(DEEP_COLUMNS - wholes.len())
        .chain(wholes)
        .collect()
}
