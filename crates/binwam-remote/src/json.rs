//! Terms as JSON, for hubs that programs in other languages use. `docs/remote-format.md` has the mapping.
//!
//! `serde_json` checks the syntax and deals with strings. The walks are here, because its own
//! recurse, and round the integers beyond 64 bits.

use binwam_machine::{Call, Error};
use binwam_syntax::dict::Dict;
use binwam_term::number::{IBig, Number};
use binwam_term::{Cell, Kind, ListEnd, View, atoms};

use crate::codec::text_of;

const FUNCTOR: &str = "$functor";
const ARGUMENTS: &str = "$args";
const MALFORMED: Error = Error::Syntax("malformed_json");

enum Piece {
    Term(Cell),
    /// `Key=Value` or `Key-Value`.
    Member(Cell),
    /// A dict's key, and its value.
    Entry(Cell, Cell),
    Mark(&'static str),
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Has these written next, with commas between them, and then `end`.
fn push_all<T>(pending: &mut Vec<Piece>, items: Vec<T>, piece: fn(T) -> Piece, end: &'static str) {
    pending.push(Piece::Mark(end));
    for (position, item) in items.into_iter().enumerate().rev() {
        pending.push(piece(item));
        pending.extend((position > 0).then_some(Piece::Mark(",")));
    }
}

/// Stops early, with more than `limit` bytes, if the whole would have more.
pub fn encode(call: &mut Call, term: Cell, limit: usize) -> Result<Vec<u8>, Error> {
    if call.is_cyclic(term) {
        return Err(Error::Representation("acyclic_term"));
    }
    let (mut text, mut pending) = (String::new(), vec![Piece::Term(term)]);
    while let Some(piece) = pending.pop().filter(|_| text.len() <= limit) {
        match piece {
            Piece::Mark(mark) => text += mark,
            Piece::Term(term) => text += &start(call, call.follow(term), &mut pending)?,
            Piece::Entry(key, value) => {
                let name = key.as_small().map(|key| key.to_string()).or(text_of(call, key));
                text += &quoted(&name.ok_or_else(|| call.expected("dict-key", key))?);
                pending.extend([Piece::Term(value), Piece::Mark(":")]);
            }
            Piece::Member(member) => {
                let pair =
                    call.matching(member, atoms::EQUALS).or(call.matching(member, atoms::MINUS));
                let [key, value] = pair.ok_or_else(|| call.expected("pair", member))?;
                text += &quoted(&text_of(call, key).ok_or_else(|| call.expected("atom", key))?);
                pending.extend([Piece::Term(value), Piece::Mark(":")]);
            }
        }
    }
    Ok(text.into_bytes())
}

/// The text with which a term starts. The rest of it becomes pending.
fn start(call: &Call, term: Cell, pending: &mut Vec<Piece>) -> Result<String, Error> {
    let View::Compound(compound) = call.view(term) else { return scalar(call, term) };
    if call.matching::<2>(term, atoms::DOT).is_some() {
        push_all(pending, call.items_of(term)?, Piece::Term, "]");
        return Ok("[".into());
    }
    if let Some(dict) = Dict::of(call, term) {
        let entry = |(key, value)| Piece::Entry(key, value);
        push_all(pending, dict.entries(call).collect(), entry, "}");
        return Ok("{".into());
    }
    if let Some([members]) = call.matching(term, call.atom("json")) {
        push_all(pending, call.items_of(members)?, Piece::Member, "}");
        return Ok("{".into());
    }
    push_all(pending, call.args(compound).collect(), Piece::Term, "]}");
    let name = quoted(call.symbols.text(compound.name()));
    Ok(format!(r#"{{"{FUNCTOR}":{name},"{ARGUMENTS}":["#))
}

fn scalar(call: &Call, term: Cell) -> Result<String, Error> {
    if call.is_var(term) {
        return Err(Error::Instantiation);
    }
    match (call.symbols.number(term), text_of(call, term)) {
        (Some(integer @ (Number::Int(_) | Number::Big(_))), _) => Ok(integer.to_string()),
        (Some(Number::Float(float)), _) if float.is_finite() => {
            Ok(serde_json::Value::from(float).to_string())
        }
        (_, Some(word)) if term.is_atom() && matches!(&*word, "true" | "false" | "null" | "[]") => {
            Ok(word)
        }
        (_, Some(text)) => Ok(quoted(&text)),
        _ => Err(Error::Type("json_term", term)),
    }
}

pub fn decode(call: &mut Call, bytes: &[u8]) -> Result<Cell, Error> {
    let mut rest = str::from_utf8(bytes).map_err(|_| MALFORMED)?;
    serde_json::from_str::<serde::de::IgnoredAny>(rest).map_err(|_| MALFORMED)?;
    // No byte makes more cells than this.
    call.reserve(4 * rest.len())?;
    // The values that are not yet part of another, and where each open bracket's start.
    let (mut values, mut brackets) = (Vec::new(), Vec::new());
    while let Some(&first) = rest.as_bytes().first() {
        let mut length = 1;
        match first {
            b'[' | b'{' => brackets.push(values.len()),
            b']' | b'}' => {
                let parts = values.split_off(brackets.pop().ok_or(MALFORMED)?);
                values.push(if first == b']' {
                    call.list_of(&parts)
                } else {
                    object(call, &parts)
                });
            }
            b'"' => {
                let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
                let text = strings.next().and_then(Result::ok).ok_or(MALFORMED)?;
                values.push(call.symbols.string(&text));
                length = strings.byte_offset();
            }
            b'-' | b'0'..=b'9' | b'a'..=b'z' => {
                let is_end = |next: char| !next.is_ascii_alphanumeric() && !"+-.".contains(next);
                length = rest.find(is_end).unwrap_or(rest.len());
                values.push(word(call, &rest[..length])?);
            }
            _ => {}
        }
        rest = &rest[length..];
    }
    values.pop().ok_or(MALFORMED)
}

fn word(call: &Call, word: &str) -> Result<Cell, Error> {
    if matches!(word, "true" | "false" | "null") {
        return Ok(call.atom(word));
    }
    if let Ok(integer) = word.parse::<IBig>() {
        return Ok(call.symbols.number_cell(integer.into()));
    }
    let float = word.parse::<f64>().ok().filter(|float| float.is_finite());
    Ok(call.symbols.float(float.ok_or(MALFORMED)?))
}

/// The term for an object's keys and values, which alternate.
fn object(call: &mut Call, parts: &[Cell]) -> Cell {
    let symbols = call.symbols;
    let members = || parts.chunks_exact(2).map(|member| (symbols.text(member[0]), member[1]));
    let value = |wanted| members().find(|&(key, _)| key == wanted).map(|(_, value)| value);
    if let (4, Some(name), Some(arguments)) = (parts.len(), value(FUNCTOR), value(ARGUMENTS))
        && name.is(Kind::String)
        && let (arguments, ListEnd::Nil) = call.list_items(arguments)
        && arguments.len() <= Cell::MAX_ARITY
    {
        return call.structure(symbols.atom(symbols.text(name)), &arguments);
    }
    let pair = |(key, value)| call.structure(atoms::EQUALS, &[symbols.atom(key), value]);
    let pairs: Vec<Cell> = members().map(pair).collect();
    let pairs = call.list_of(&pairs);
    call.term("json", &[pairs])
}
