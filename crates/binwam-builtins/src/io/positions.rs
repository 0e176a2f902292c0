//! What `read_term/2` can tell about the text of a term: where its subterms and comments stand.

use binwam_machine::Call;
use binwam_syntax::{ClauseScanner, Span, SpanKind};
use binwam_term::Cell;

use super::seeking::position_term;
use super::stream::Place;

/// The place reached by passing over `text`, taken to be UTF-8.
pub fn place_after(mut place: Place, text: &str) -> Place {
    text.chars().for_each(|character| place.pass(character));
    Place { bytes: place.bytes + text.len(), ..place }
}

/// A subterm's position term, and the characters that it spans.
#[derive(Clone, Copy)]
struct Located {
    term: Cell,
    from: usize,
    to: usize,
    kind: SpanKind,
}

/// What follows the extent in a `dict_position/5`, given the parts of a [`SpanKind::Dict`].
fn dict_details(call: &mut Call, tag: Located, entries: &[Located]) -> Vec<Cell> {
    let entry = |&[key, colon, value]: &[Located; 3]| {
        let SpanKind::Key(name) = key.kind else { unreachable!("an entry starts with its key") };
        let places = [key.from, value.to, colon.from, colon.to].map(Cell::count);
        call.term("key_value_position", &[&places[..], &[name, key.term, value.term]].concat())
    };
    let entries: Vec<Cell> = entries.as_chunks().0.iter().map(entry).collect();
    vec![Cell::count(tag.from), Cell::count(tag.to), call.list_of(&entries)]
}

/// The value of the option `subterm_positions`, for a `text` that starts after `before` characters.
pub fn subterm_positions(call: &mut Call, spans: &[Span], text: &str, before: usize) -> Cell {
    let starts: Vec<usize> = text.char_indices().map(|(start, _)| start).collect();
    let offset = |byte: usize| before + starts.partition_point(|&start| start < byte);
    let mut done: Vec<Located> = Vec::new();
    for Span { bytes, kind } in spans {
        let located = done.split_off(
            done.len()
                - match *kind {
                    SpanKind::Token | SpanKind::Text | SpanKind::Key(_) => 0,
                    SpanKind::Quotation(_) => 2,
                    SpanKind::Dict { entries } => 1 + 3 * entries,
                    SpanKind::Round | SpanKind::Curly => 1,
                    SpanKind::List { elements, has_tail } => elements + usize::from(has_tail),
                    SpanKind::Compound { arity, .. }
                    | SpanKind::Operation { arity }
                    | SpanKind::Block { arity } => arity,
                },
        );
        let (own_from, own_to) = (offset(bytes.start), offset(bytes.end));
        let from = located.first().map_or(own_from, |first| first.from.min(own_from));
        let to = located.last().map_or(own_to, |last| last.to.max(own_to));
        let mut parts: Vec<Cell> = located.iter().map(|part| part.term).collect();
        if let SpanKind::Block { .. } = kind {
            parts.swap(0, 1);
        }
        let mut functor = |end| vec![Cell::count(own_from), Cell::count(end), call.list_of(&parts)];
        let (name, details) = match *kind {
            SpanKind::Token | SpanKind::Key(_) => ("-", Vec::new()),
            SpanKind::Text => ("string_position", Vec::new()),
            SpanKind::Round => ("parentheses_term_position", parts),
            SpanKind::Curly => ("brace_term_position", parts),
            SpanKind::Compound { name, .. } => {
                ("term_position", functor(offset(bytes.start + name)))
            }
            SpanKind::Operation { .. } | SpanKind::Block { .. } => {
                ("term_position", functor(own_to))
            }
            SpanKind::Dict { .. } => {
                ("dict_position", dict_details(call, located[0], &located[1..]))
            }
            SpanKind::Quotation(syntax) => {
                ("quasi_quotation_position", vec![syntax, parts[0], parts[1]])
            }
            SpanKind::List { elements, .. } => {
                let tail = parts.get(elements).copied().unwrap_or(call.atom("none"));
                ("list_position", vec![call.list_of(&parts[..elements]), tail])
            }
        };
        let term = call.term(name, &[vec![Cell::count(from), Cell::count(to)], details].concat());
        done.push(Located { term, from, to, kind: *kind });
    }
    done.pop().map_or_else(
        || call.term("-", &[offset(text.len()); 2].map(Cell::count)),
        |whole| whole.term,
    )
}

/// The value of the option `comments`. Line comments that follow each other directly count as one.
pub fn comments(call: &mut Call, mut scanner: ClauseScanner, text: &str, mut place: Place) -> Cell {
    let mut found: Vec<std::ops::Range<usize>> = Vec::new();
    for (at, character) in text.char_indices() {
        let was_inside = scanner.in_comment();
        scanner.push(character);
        let joins = |last: &std::ops::Range<usize>| {
            text[last.start..].starts_with('%') && character == '%' && last.end + 1 == at
        };
        match found.last_mut() {
            Some(_) if was_inside && !scanner.in_comment() && character == '\n' => {}
            Some(last) if was_inside || joins(last) => last.end = at + character.len_utf8(),
            _ if scanner.in_comment() => found.push(at - usize::from(character == '*')..at + 1),
            _ => {}
        }
    }
    let (mut pairs, mut passed) = (Vec::new(), 0);
    for range in found {
        (place, passed) = (place_after(place, &text[passed..range.start]), range.start);
        let pair = [position_term(call, place), call.symbols.string(&text[range])];
        pairs.push(call.term("-", &pair));
    }
    call.list_of(&pairs)
}
