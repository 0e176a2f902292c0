//! Making dicts, looking into them and changing them. [`binwam_syntax::dict`] has their layout.
//!
//! A look-up takes logarithmic time, and an update copies the dict's keys and values.

use std::cmp::Ordering;

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_syntax::dict::{self, Dict, Entry};
use binwam_term::{Attributes, Cell, ListEnd, View, atoms};
use smallvec::SmallVec;

type Entries = SmallVec<[Entry; 16]>;

#[inline]
fn dict_of(call: &Call, term: Cell) -> Result<Dict, Error> {
    Dict::of(call, term).ok_or_else(|| call.expected("dict", term))
}

#[inline]
fn key_of(call: &Call, term: Cell) -> Result<Cell, Error> {
    let key = call.follow(term);
    if dict::is_key(key) { Ok(key) } else { Err(call.expected("dict-key", key)) }
}

/// A dict of entries that are in order.
fn build(call: &mut Call, tag: Cell, entries: &[Entry]) -> Result<Cell, Error> {
    if entries.len() > dict::MOST_KEYS {
        return Err(Error::Representation("max_arity"));
    }
    call.reserve(2 * entries.len() + 2)?;
    Ok(dict::build(call, tag, entries))
}

/// A dict of entries in any order. Raises `duplicate_key(Key)` if two have one key.
fn new_dict(call: &mut Call, tag: Cell, entries: &mut [Entry]) -> Result<Cell, Error> {
    match dict::sort(call.symbols, entries) {
        Ok(()) => build(call, tag, entries),
        Err(key) => Err(Error::Formal(call.term("duplicate_key", &[key]))),
    }
}

/// `Key-Value`, `Key=Value`, `Key:Value` or `Key(Value)`.
fn entry_of(call: &Call, term: Cell) -> Result<Entry, Error> {
    match call.view(term) {
        View::Compound(own) if own.arity() == 1 => Ok((own.name(), call.deref_arg(own, 0))),
        View::Compound(own)
            if own.arity() == 2
                && matches!(own.name(), atoms::MINUS | atoms::EQUALS | atoms::COLON) =>
        {
            Ok((key_of(call, call.deref_arg(own, 0))?, call.deref_arg(own, 1)))
        }
        _ => Err(call.expected("key-value", term)),
    }
}

/// A dict of a list's entries. `kind` is the type to name if the term is no list.
fn from_list(call: &mut Call, tag: Cell, list: Cell, kind: &'static str) -> Result<Cell, Error> {
    let items = match call.list_items(list) {
        (items, ListEnd::Nil) => items,
        (items, _) if items.is_empty() => return Err(call.expected(kind, list)),
        _ => return Err(Error::Type("list", list)),
    };
    let entries = items.into_iter().map(|item| entry_of(call, item));
    let mut entries: Entries = entries.collect::<Result<_, _>>()?;
    new_dict(call, tag, &mut entries)
}

/// A dict, or one without a tag that a list of entries stands for.
#[inline]
fn converted(call: &mut Call, term: Cell, kind: &'static str) -> Result<Dict, Error> {
    if let Some(dict) = Dict::of(call, term) {
        return Ok(dict);
    }
    let tag = call.new_var();
    let made = from_list(call, tag, term, kind)?;
    dict_of(call, made)
}

fn data(call: &mut Call, term: Cell) -> Result<Dict, Error> {
    converted(call, term, "dict-data")
}

#[inline]
fn lookup(call: &Call, dict: Dict, key: Cell) -> Option<Cell> {
    dict.find(call, call.symbols, key).map(|index| dict.value(call, index))
}

fn missing_key(call: &mut Call, dict: Dict, key: Cell) -> Error {
    Error::Formal(call.term("existence_error", &[call.atom("key"), key, dict.0.term()]))
}

/// The value of a key that the dict must have.
#[inline]
pub(super) fn required(call: &mut Call, dict: Dict, key: Cell) -> Result<Cell, Error> {
    lookup(call, dict, key).ok_or_else(|| missing_key(call, dict, key))
}

/// Unifies each pair, under the flag `occurs_check`.
fn unify_all(call: &mut Call, pairs: &[(Cell, Cell)]) -> Outcome {
    for &(left, right) in pairs {
        if call.unify(left, right)? == Flow::FAIL {
            return Ok(Flow::FAIL);
        }
    }
    Ok(Flow::SUCCEED)
}

static NEXT: Step = Step::new(|call| {
    let [key, dict, value, index] = call.arguments();
    each_entry(call, [key, value], dict_of(call, dict)?, index.to_count())
});

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&NEXT, "dict_entry", "tttn")];

/// Unifies a key and a value with those of each entry from an index on.
fn each_entry(call: &mut Call, [key, value]: [Cell; 2], dict: Dict, index: usize) -> Outcome {
    if index >= dict.size() {
        return Ok(Flow::FAIL);
    }
    if index + 1 < dict.size() {
        call.push_choice(&NEXT, &[key, dict.0.term(), value, Cell::count(index + 1)]);
    }
    unify_all(call, &[(key, dict.key(call, index)), (value, dict.value(call, index))])
}

#[inline]
fn get(call: &mut Call, key: Cell, dict: Dict, value: Cell) -> Outcome {
    if call.is_var(key) {
        return each_entry(call, [key, value], dict, 0);
    }
    match lookup(call, dict, key_of(call, key)?) {
        Some(found) => call.unify(value, found),
        None => Ok(Flow::FAIL),
    }
}

fn put(call: &mut Call, dict: Dict, key: Cell, value: Cell) -> Result<Cell, Error> {
    let mut entries: Entries = dict.entries(call).collect();
    match entries.binary_search_by(|entry| dict::key_order(call.symbols, entry.0, key)) {
        Ok(index) => entries[index].1 = value,
        Err(index) => entries.insert(index, (key, value)),
    }
    build(call, dict.tag(call), &entries)
}

/// Goes through the keys of both dicts in order, with the value that each has, if any.
fn merge(call: &Call, both: [Dict; 2], mut visit: impl FnMut(Cell, [Option<Cell>; 2])) {
    let [mut left, mut right] = both.map(|dict| dict.entries(call).peekable());
    loop {
        let order = match (left.peek(), right.peek()) {
            (Some(left), Some(right)) => dict::key_order(call.symbols, left.0, right.0),
            (Some(_), None) => Ordering::Less,
            _ => Ordering::Greater,
        };
        let found = [left.next_if(|_| order.is_le()), right.next_if(|_| order.is_ge())];
        let Some((key, _)) = found[0].or(found[1]) else { return };
        visit(key, found.map(|entry| entry.map(|(_, value)| value)));
    }
}

fn put_all(call: &mut Call, dict: Dict, new: Cell) -> Result<Cell, Error> {
    let (new, mut entries) = (data(call, new)?, Entries::new());
    merge(call, [new, dict], |key, [new, old]| entries.extend(new.or(old).map(|it| (key, it))));
    build(call, dict.tag(call), &entries)
}

/// The first two arguments, as dicts.
fn both(call: &mut Call) -> Result<[Dict; 2], Error> {
    Ok([data(call, call.arg(0))?, data(call, call.arg(1))?])
}

/// Unifies the tags, and the values of the first dict with the second's.
fn select(call: &mut Call, [part, whole]: [Dict; 2]) -> Outcome {
    let mut pairs = Entries::from_slice(&[(part.tag(call), whole.tag(call))]);
    for (key, value) in part.entries(call) {
        let Some(found) = lookup(call, whole, key) else { return Ok(Flow::FAIL) };
        pairs.push((value, found));
    }
    unify_all(call, &pairs)
}

fn assign(call: &mut Call, copies: bool, backtrackable: bool) -> Outcome {
    let (key, dict) = (key_of(call, call.arg(0))?, dict_of(call, call.arg(1))?);
    let index = dict.find(call, call.symbols, key).ok_or_else(|| missing_key(call, dict, key))?;
    let value = call.arg(2);
    let value = if copies && value.is_reference() {
        call.duplicate(value, Attributes::Keep)
    } else {
        value
    };
    call.set_argument(dict.0, Dict::value_position(index), value, backtrackable);
    Ok(Flow::SUCCEED)
}

/// `Dict.name(Argument, ...)`. Paths of keys are left to `system/dict_functions.pl`.
fn apply(call: &mut Call, dict: Dict, function: Cell, result: Cell) -> Outcome {
    let View::Compound(compound) = call.view(function) else {
        return Err(Error::Type("callable", function));
    };
    let mut arguments: SmallVec<[Cell; 8]> =
        call.args(compound).map(|argument| call.follow(argument)).collect();
    let is_path = |key| call.matching::<2>(key, atoms::SLASH).is_some();
    let (module, name) = match (call.symbols.text(compound.name()), &arguments[..]) {
        ("get", &[key]) if !is_path(key) => return get(call, key, dict, result),
        ("get", &[key, default]) if dict::is_key(key) => {
            return call.unify(result, lookup(call, dict, key).unwrap_or(default));
        }
        ("put", &[new]) => return put_all(call, dict, new).and_then(|it| call.unify(result, it)),
        ("put", &[key, value]) if !is_path(key) => {
            let changed = put(call, dict, key_of(call, key)?, value)?;
            return call.unify(result, changed);
        }
        ("get", [_] | [_, _]) => (atoms::SYSTEM, call.atom("$get_path")),
        ("put", [_, _]) => (atoms::SYSTEM, call.atom("$put_path")),
        _ => match call.atom_of(dict.tag(call)) {
            Ok(tag) => (tag, compound.name()),
            Err(error) => {
                let name = call.symbols.text(compound.name());
                let why = format!("the dict's tag must name the module that defines {name}()");
                return Err(call.explained(error, &why));
            }
        },
    };
    arguments.extend([dict.0.term(), result]);
    if arguments.len() > Cell::MAX_ARITY {
        return Err(Error::Representation("max_arity"));
    }
    let goal = call.structure(name, &arguments);
    let goal = call.structure(atoms::COLON, &[module, goal]);
    call.solve(goal)
}

builtins! {
    /// '.'(+Dict, ?Function, -Value): Value is Dict.Function. Loading turns that notation into this goal.
    "."/3 => fn evaluate(call) {
        let [term, function, result] = call.arguments();
        let dict = converted(call, term, "dict")?;
        if dict::is_key(function) {
            let value = required(call, dict, function)?;
            call.unify(result, value)
        } else if call.is_var(function) {
            each_entry(call, [function, result], dict, 0)
        } else {
            apply(call, dict, function, result)
        }
    }

    /// is_dict(@Term, ?Tag): Term is a dict, with this tag.
    #[kind = Determinate]
    "is_dict"/1 | "is_dict"/2 => fn is_dict(call) {
        match Dict::of(call, call.arg(0)) {
            Some(dict) if call.arity() == 2 => call.unify_arg(1, dict.tag(call)),
            found => Ok(found.is_some().into()),
        }
    }

    /// get_dict(?Key, +Dict, ?Value): Dict has Value for Key. Keys are enumerated in the standard order.
    "get_dict"/3 => fn get_dict(call) {
        get(call, call.arg(0), dict_of(call, call.arg(1))?, call.arg(2))
    }

    /// get_dict(+Key, +Dict, ?Value, -NewDict, ?NewValue): Dict has Value for Key, where NewDict has NewValue.
    "get_dict"/5 => fn get_and_put(call) {
        let (key, dict) = (key_of(call, call.arg(0))?, data(call, call.arg(1))?);
        let Some(value) = lookup(call, dict, key) else { return Ok(Flow::FAIL) };
        let changed = put(call, dict, key, call.arg(4))?;
        unify_all(call, &[(call.arg(2), value), (call.arg(3), changed)])
    }

    /// put_dict(+New, +Dict, -NewDict): NewDict is Dict with the entries of New, a dict or a list.
    #[kind = Determinate]
    "put_dict"/3 => fn put_entries(call) {
        let dict = data(call, call.arg(1))?;
        let changed = put_all(call, dict, call.arg(0))?;
        call.unify_arg(2, changed)
    }

    /// put_dict(+Key, +Dict, ?Value, -NewDict): NewDict is Dict with Value for Key.
    #[kind = Determinate]
    "put_dict"/4 => fn put_entry(call) {
        let (key, dict) = (key_of(call, call.arg(0))?, data(call, call.arg(1))?);
        let changed = put(call, dict, key, call.arg(2))?;
        call.unify_arg(3, changed)
    }

    /// del_dict(+Key, +Dict, ?Value, -NewDict): Dict has Value for Key, and NewDict has its other entries.
    "del_dict"/4 => fn del_dict(call) {
        let (key, dict) = (key_of(call, call.arg(0))?, data(call, call.arg(1))?);
        let Some(index) = dict.find(call, call.symbols, key) else { return Ok(Flow::FAIL) };
        let mut entries: Entries = dict.entries(call).collect();
        let (_, value) = entries.remove(index);
        let rest = build(call, dict.tag(call), &entries)?;
        unify_all(call, &[(call.arg(2), value), (call.arg(3), rest)])
    }

    /// dict_create(-Dict, ?Tag, +Entries): Dict has these entries, each Key-Value, Key=Value,
    /// Key:Value or Key(Value).
    "dict_create"/3 => fn dict_create(call) {
        let [dict, tag, source] = call.arguments();
        let made = match Dict::of(call, source) {
            Some(_) => source,
            None => from_list(call, tag, source, "dict-data")?,
        };
        call.unify(dict, made)
    }

    /// dict_pairs(?Dict, ?Tag, ?Pairs): Dict has this tag and these Key-Value pairs, which it gives in order.
    #[kind = Determinate]
    "dict_pairs"/3 => fn dict_pairs(call) {
        let [term, tag, pairs] = call.arguments();
        if call.is_var(term) {
            let made = from_list(call, tag, pairs, "list")?;
            return call.unify(term, made);
        }
        let dict = data(call, term)?;
        call.reserve(5 * dict.size() + 1)?;
        let entries: Entries = dict.entries(call).collect();
        let pair = |(key, value)| call.structure(atoms::MINUS, &[key, value]);
        let own: Vec<Cell> = entries.into_iter().map(pair).collect();
        let own = call.list_of(&own);
        unify_all(call, &[(tag, dict.tag(call)), (pairs, own)])
    }

    /// +Part :< +Whole: the tags unify, and Whole has each key of Part, with a value that unifies.
    ":<"/2 => fn is_part(call) {
        let dicts = both(call)?;
        select(call, dicts)
    }

    /// select_dict(+Part, +Whole, -Rest): as :</2, and Rest, without a tag, has the other entries of Whole.
    "select_dict"/3 => fn select_dict(call) {
        let (dicts, mut entries) = (both(call)?, Entries::new());
        merge(call, dicts, |key, values| {
            if let [None, Some(value)] = values {
                entries.push((key, value));
            }
        });
        let tag = call.new_var();
        let rest = build(call, tag, &entries)?;
        if select(call, dicts)? == Flow::FAIL { Ok(Flow::FAIL) } else { call.unify_arg(2, rest) }
    }

    /// +Left >:< +Right: the tags of two dicts unify, and so do the values of the keys that both have.
    ">:<"/2 => fn agree(call) {
        let dicts = both(call)?;
        let mut pairs = Entries::from_slice(&[(dicts[0].tag(call), dicts[1].tag(call))]);
        merge(call, dicts, |_, [left, right]| pairs.extend(left.zip(right)));
        unify_all(call, &pairs)
    }

    /// b_set_dict(+Key, +Dict, ?Value): replaces the value of a key that Dict has, until backtracking.
    "b_set_dict"/3 => fn b_set_dict(call) { assign(call, false, true) }
    /// nb_set_dict(+Key, +Dict, ?Value): replaces the value of a key that Dict has, for good, by a copy of Value.
    "nb_set_dict"/3 => fn nb_set_dict(call) { assign(call, true, false) }
    /// nb_link_dict(+Key, +Dict, ?Value): as nb_set_dict/3, without the copy.
    "nb_link_dict"/3 => fn nb_link_dict(call) { assign(call, false, false) }

    /// '$option_list'(+Options, -List): List is Options, or has Key(Value) for each entry if that is a dict.
    "$option_list"/2 => fn option_list(call) {
        let list = crate::base::options::as_list(call, call.arg(0))?;
        call.unify_arg(1, list)
    }
}
