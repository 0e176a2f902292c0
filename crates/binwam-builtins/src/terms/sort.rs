//! Sorting by the standard order. Every sort is stable.

use std::cmp::Ordering;

use binwam_machine::{Call, Error, Outcome, builtins};
use binwam_syntax::dict::Dict;
use binwam_term::{Cell, ListEnd, atoms};
use smallvec::SmallVec;

use super::dicts::required;

/// Runs up to this long are sorted by insertion.
const SHORT: usize = 6;
/// Up to this many atoms do not repay keys of their own.
const FEW_ATOMS: usize = 8;
/// A list up to this long is sorted without an allocation.
const FEW_ITEMS: usize = 24;

/// How many leading arguments of structures are sorted by on their own.
const ARGUMENTS: usize = 8;

/// Sorts items by dereferenced keys.
pub fn sort_by_key<T: Copy>(call: &mut Call, items: &mut [T], key: impl Fn(&T) -> Cell) {
    if sort_constants(call, items, &key) {
        return;
    }
    let functor = call.resolve(key(&items[0])).1;
    if items.len() > FEW_ITEMS
        && functor.is_functor()
        && items.iter().all(|item| call.resolve(key(item)).1 == functor)
    {
        let mut entries: Vec<(Cell, T)> = items.iter().map(|&item| (functor, item)).collect();
        sort_from_argument(call, &mut entries, &key, 0..functor.arity().min(ARGUMENTS));
        items.iter_mut().zip(entries).for_each(|(item, (_, sorted))| *item = sorted);
    } else {
        merge_sort(items, &mut Vec::new(), &mut |a, b| call.compare(key(a), key(b)));
    }
}

/// Sorts items whose keys are all small integers, or all atoms, and tells whether they were.
#[inline(always)]
fn sort_constants<T: Copy>(call: &Call, items: &mut [T], key: impl Fn(&T) -> Cell) -> bool {
    if items.iter().all(|item| key(item).is_small()) {
        items.sort_by_key(|item| key(item).bits() as i64);
    } else if items.len() > FEW_ATOMS && items.iter().all(|item| key(item).is_atom()) {
        items.sort_by_cached_key(|item| with_prefix(call.symbols.text(key(item))));
    } else {
        return false;
    }
    true
}

/// Sorts items whose keys have one functor, and agree in the arguments before `positions`, an argument at
/// a time for as long as those are constants. Each entry has room for that argument.
fn sort_from_argument<T: Copy>(
    call: &mut Call,
    entries: &mut [(Cell, T)],
    key: &impl Fn(&T) -> Cell,
    mut positions: std::ops::Range<usize>,
) {
    if let Some(position) = positions.next().filter(|_| entries.len() > SHORT) {
        for (argument, item) in entries.iter_mut() {
            *argument = call.follow(Cell::reference(key(item).address() + 1 + position));
        }
        if sort_constants(call, entries, |entry| entry.0) {
            for run in entries.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
                sort_from_argument(call, run, key, positions.clone());
            }
            return;
        }
    }
    merge_sort(entries, &mut Vec::new(), &mut |a, b| call.compare(key(&a.1), key(&b.1)));
}

/// A text after a number that is in the same order as its first bytes, and decides most comparisons.
#[inline]
fn with_prefix(text: &str) -> (u64, &str) {
    let bytes = text.bytes().take(8).zip([56, 48, 40, 32, 24, 16, 8, 0]);
    (bytes.fold(0, |prefix, (byte, shift)| prefix | u64::from(byte) << shift), text)
}

/// The library's sort may panic unless the order is total, which that of cyclic terms is not.
fn merge_sort<T: Copy>(
    items: &mut [T],
    spare: &mut Vec<T>,
    compare: &mut impl FnMut(&T, &T) -> Ordering,
) {
    if items.len() <= SHORT {
        for end in 1..items.len() {
            let (item, mut place) = (items[end], end);
            while place > 0 && compare(&items[place - 1], &item).is_gt() {
                items[place] = items[place - 1];
                place -= 1;
            }
            items[place] = item;
        }
        return;
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], spare, compare);
    merge_sort(&mut items[middle..], spare, compare);
    if compare(&items[middle - 1], &items[middle]).is_le() {
        return;
    }
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut right, mut place) = (middle, 0);
    for left in spare.iter() {
        while right < items.len() && compare(left, &items[right]).is_gt() {
            items[place] = items[right];
            (right, place) = (right + 1, place + 1);
        }
        items[place] = *left;
        place += 1;
    }
}

/// Sorts dereferenced terms and removes duplicates.
pub fn sort_set(call: &mut Call, items: &mut Vec<Cell>) {
    let distinct = sort_distinct(call, items);
    items.truncate(distinct);
}

/// As [`sort_set`], but gives the number of leading items that are the result.
#[inline(always)]
fn sort_distinct(call: &mut Call, items: &mut [Cell]) -> usize {
    if items.len() < 2 {
        return items.len();
    }
    sort_by_key(call, items, |item| *item);
    let mut kept = 1;
    for position in 1..items.len() {
        items[kept] = items[position];
        kept += usize::from(!call.identical(items[kept - 1], items[kept]));
    }
    kept
}

#[inline(always)]
fn unify_sorted(call: &mut Call, items: impl ExactSizeIterator<Item = Cell>) -> Outcome {
    call.reserve(2 * items.len() + 1)?;
    let sorted = call.list_from(items, atoms::NIL);
    call.unify_arg(call.arity() - 1, sorted)
}

/// The elements to sort. Under the standard, the last argument must be able to become a list.
fn input(call: &Call, position: usize) -> Result<Vec<Cell>, Error> {
    let items = call.items(position)?;
    if call.is_iso() {
        call.check_list_or_partial(call.arg(call.arity() - 1))?;
    }
    Ok(items)
}

/// The elements for a sort that drops duplicates, to which a cyclic list is as good as any.
fn input_of_set(call: &Call, position: usize) -> Result<Vec<Cell>, Error> {
    input(call, position).or_else(|error| match call.list_items(call.arg(position)) {
        (items, ListEnd::Other(rest)) if call.resolve(rest).1 == atoms::LIST => Ok(items),
        _ => Err(error),
    })
}

/// Gives `work` the elements of the first argument. `read` takes any but a short, proper list.
#[inline(always)]
fn with_input(
    call: &mut Call,
    read: fn(&Call, usize) -> Result<Vec<Cell>, Error>,
    work: impl FnOnce(&mut Call, &mut [Cell]) -> Outcome,
) -> Outcome {
    let (mut few, mut length, mut rest) = ([Cell::ZERO; FEW_ITEMS], 0, call.resolve(call.arg(0)));
    while rest.1 == atoms::LIST && length < FEW_ITEMS {
        let [(item, _), tail] = call.split_list(rest.0);
        (few[length], length, rest) = (item, length + 1, tail);
    }
    let mut many;
    let items = if rest.1 == atoms::NIL && !call.is_iso() {
        &mut few[..length]
    } else {
        many = read(call, 0)?;
        &mut many
    };
    work(call, items)
}

#[inline(always)]
fn key_of_pair(call: &Call, pair: Cell) -> Result<Cell, Error> {
    let parts = call.matching(pair, atoms::MINUS);
    parts.map(|[key, _]| key).ok_or_else(|| call.expected("pair", pair))
}

#[inline(always)]
fn sort_pairs(call: &mut Call, items: &mut [Cell]) -> Outcome {
    let mut pairs = SmallVec::<[(Cell, Cell); FEW_ITEMS]>::new();
    for &mut pair in items {
        pairs.push((key_of_pair(call, pair)?, pair));
    }
    if call.is_iso() {
        for given in call.list_items(call.arg(1)).0.into_iter().filter(|given| !call.is_var(*given))
        {
            key_of_pair(call, given)?;
        }
    }
    sort_by_key(call, &mut pairs, |pair| pair.0);
    unify_sorted(call, pairs.iter().map(|pair| pair.1))
}

/// The argument positions, counted from 1, and the keys of dicts that lead from an element to its key.
fn key_path(call: &Call, key: Cell) -> Result<Vec<Cell>, Error> {
    let steps = match key {
        Cell::ZERO => Vec::new(),
        _ if call.resolve(key).1 == atoms::LIST => call.items_of(key)?,
        _ => vec![key],
    };
    let position = |step: Cell| match step.as_small() {
        Some(1..) => Ok(step),
        None if step.is_atom() && step != atoms::NIL => Ok(step),
        Some(_) => Err(Error::Domain("not_less_than_one", step)),
        None => Err(call.expected("sort_key", step)),
    };
    steps.into_iter().map(position).collect()
}

fn key_at(call: &mut Call, mut term: Cell, path: &[Cell]) -> Result<Cell, Error> {
    for &step in path {
        let compound = call.compound_of(term)?;
        if compound.name() == atoms::DICT || step.is_atom() {
            let dict = Dict::of(call, term).ok_or(Error::Type("dict", term))?;
            term = required(call, dict, step)?;
            continue;
        }
        let position = step.to_count();
        if position > compound.arity() {
            let parts = [call.atom("argument"), call.symbols.integer(position as i64), term];
            return Err(Error::Formal(call.term("existence_error", &parts)));
        }
        term = call.deref_arg(compound, position - 1);
    }
    Ok(term)
}

builtins! {
    /// sort(+List, ?Sorted): Sorted has the elements of List in the standard order, each once.
    #[kind = Determinate]
    "sort"/2 => fn sort(call) {
        with_input(call, input_of_set, |call, items| {
            let distinct = sort_distinct(call, items);
            unify_sorted(call, items[..distinct].iter().copied())
        })
    }

    /// msort(+List, ?Sorted): as sort/2, but keeps duplicates.
    #[kind = Determinate]
    "msort"/2 => fn msort(call) {
        with_input(call, input, |call, items| {
            sort_by_key(call, items, |item| *item);
            unify_sorted(call, items.iter().copied())
        })
    }

    /// keysort(+Pairs, ?Sorted): Sorted has the Key-Value pairs in the order of their keys.
    #[kind = Determinate]
    "keysort"/2 => fn keysort(call) {
        with_input(call, input, sort_pairs)
    }

    /// sort(+Key, +Order, +List, ?Sorted): sorts on an argument or a dict's key, or with 0 on whole elements.
    /// Order @< or @> drops elements whose key has occurred; @=< or @>= keeps them.
    #[kind = Determinate]
    "sort"/4 => fn sort_on_key(call) {
        let path = key_path(call, call.arg(0))?;
        let (descending, unique) = match call.atom_text(1)? {
            "@<" | "<" => (false, true),
            "@=<" | "=<" => (false, false),
            "@>" | ">" => (true, true),
            "@>=" | ">=" => (true, false),
            _ => return Err(Error::Domain("order", call.arg(1))),
        };
        let items = if unique { input_of_set(call, 2) } else { input(call, 2) }?;
        let keyed = items.into_iter().map(|item| Ok((key_at(call, item, &path)?, item)));
        let mut pairs = keyed.collect::<Result<Vec<_>, Error>>()?;
        // Reversing before and after keeps equal keys in their order.
        if descending {
            pairs.reverse();
        }
        sort_by_key(call, &mut pairs, |pair| pair.0);
        if descending {
            pairs.reverse();
        }
        if unique {
            pairs.dedup_by(|a, b| call.identical(a.0, b.0));
        }
        unify_sorted(call, pairs.into_iter().map(|pair| pair.1))
    }
}
