//! `sub_atom/5` and its kin.
//!
//! Solutions come in order of start and then of length, and the last leaves no choice point.

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_term::Cell;

use super::atoms::{atom_like, in_case};
use super::ruler::Ruler;
use crate::base::text::{Form, Text, interruptible_text, text_arg};

/// A part of a text, in characters.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    length: usize,
}

/// Its cells are the five arguments, the form, and the start and length of the next solution.
static NEXT: Step = Step::new(|call| {
    let span = Span { start: call.arg(6).to_count(), length: call.arg(7).to_count() };
    solve(call, Form::from_cell(call.arg(5)), Some(span))
});

/// What the arguments say of the part.
struct Wanted {
    before: Option<usize>,
    length: Option<usize>,
    after: Option<usize>,
    total: usize,
}

impl Wanted {
    /// The first span that fits, which any two of the three numbers fix.
    fn first(&self) -> Option<Span> {
        let start = match (self.before, self.length, self.after) {
            (Some(before), _, _) => before,
            (None, Some(length), Some(after)) => self.total.checked_sub(length + after)?,
            _ => 0,
        };
        self.shortest_at(start)
    }

    fn shortest_at(&self, start: usize) -> Option<Span> {
        let room = self.total.checked_sub(start + self.after.unwrap_or(0))?;
        let length = self.length.unwrap_or(if self.after.is_some() { room } else { 0 });
        (length == room || length < room && self.after.is_none()).then_some(Span { start, length })
    }

    fn following(&self, Span { start, length }: Span) -> Option<Span> {
        if self.length.is_none() && self.after.is_none() && start + length < self.total {
            return Some(Span { start, length: length + 1 });
        }
        self.before.is_none().then(|| self.shortest_at(start + 1))?
    }
}

/// A count that may be unbound. One that no text reaches stands for any larger.
#[inline(always)]
fn optional_count(call: &Call, position: usize) -> Result<Option<usize>, Error> {
    let term = call.arg(position);
    if call.is_var(term) {
        return Ok(None);
    }
    if term.is_integer() && !term.is_small() && !call.number_of(term)?.is_negative() {
        return Ok(Some(Cell::MAX_INTEGER as usize));
    }
    call.count_of(term).map(Some)
}

fn read<'m>(call: &Call<'m>, position: usize, form: Form) -> Result<Text<'m>, Error> {
    let term = call.arg(position);
    match form {
        Form::Atom => atom_like(call, term, "atom"),
        _ => interruptible_text(call, term)?.ok_or_else(|| call.expected("string", term)),
    }
}

/// The byte at which a part first stands. A short text does not repay the library's preparations.
fn find(text: &str, part: &str) -> Option<usize> {
    match part.as_bytes() {
        wanted @ [first, ..] if text.len() < 64 => {
            text.as_bytes().windows(wanted.len()).position(|own| own[0] == *first && own == wanted)
        }
        _ => text.find(part),
    }
}

/// Gives the solution `resumed`, or else the first.
fn solve(call: &mut Call, form: Form, resumed: Option<Span>) -> Outcome {
    let text = read(call, 0, form)?;
    let part = (!call.is_var(call.arg(4))).then(|| read(call, 4, form)).transpose()?;
    let ruler = Ruler::new(call, &text);
    let mut wanted = Wanted {
        before: optional_count(call, 1)?,
        length: optional_count(call, 2)?,
        after: optional_count(call, 3)?,
        total: ruler.length(),
    };
    if let Some(part) = &part {
        let length = Ruler::new(call, part).length();
        if wanted.length.replace(length).is_some_and(|given| given != length) {
            return Ok(Flow::FAIL);
        }
    }
    // Moves a span on to where the part stands, if one is given.
    let settle = |span: Span| {
        let Some(part) = &part else { return Some(span) };
        let from = ruler.byte_of(span.start);
        if wanted.before.is_some() || wanted.after.is_some() {
            return text[from..].starts_with(&**part).then_some(span);
        }
        Some(Span { start: ruler.index_of(from + find(&text[from..], part)?), ..span })
    };
    let Some(span) = resumed.or_else(|| settle(wanted.first()?)) else { return Ok(Flow::FAIL) };
    let [whole, before, length, after, sub] = call.arguments();
    if let Some(next) = wanted.following(span).and_then(settle) {
        let (start, extent) = (Cell::count(next.start), Cell::count(next.length));
        call.push_choice(
            &NEXT,
            &[whole, before, length, after, sub, form.to_cell(), start, extent],
        );
    }
    let end = span.start + span.length;
    let placed = call.unified(before, Cell::count(span.start))
        && call.unified(length, Cell::count(span.length))
        && call.unified(after, Cell::count(wanted.total - end));
    if !placed || part.is_some() {
        return Ok(placed.into());
    }
    form.unify(call, 4, &text[ruler.byte_of(span.start)..ruler.byte_of(end)])
}

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&NEXT, "sub_text", "tttttnnn")];

builtins! {
    /// sub_atom(+Atom, ?Before, ?Length, ?After, ?Sub): Sub is the Length characters of Atom that
    /// have Before characters before them and After after them.
    "sub_atom"/5 => fn sub_atom(call) { solve(call, Form::Atom, None) }

    /// sub_string(+String, ?Before, ?Length, ?After, ?Sub): as sub_atom/5, with Sub a string.
    "sub_string"/5 => fn sub_string(call) { solve(call, Form::String, None) }

    /// sub_atom_icasechk(+Text, ?Start, +Sub): Sub first stands at Start in Text, case aside.
    "sub_atom_icasechk"/3 => fn sub_atom_icasechk(call) {
        let folded = |text: Text| text.chars().map(|next| in_case(next, false)).collect::<String>();
        let (text, part) = (folded(text_arg(call, 0)?), folded(text_arg(call, 2)?));
        if let Some(start) = optional_count(call, 1)? {
            let mut starts = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
            return Ok(starts
                .nth(start)
                .is_some_and(|offset| text[offset..].starts_with(&part))
                .into());
        }
        text.find(&part)
            .map_or(Ok(Flow::FAIL), |offset| call.unify_count(1, text[..offset].chars().count()))
    }

    /// atom_prefix(+Atom, +Prefix): Atom starts with Prefix.
    "atom_prefix"/2 => fn atom_prefix(call) {
        Ok(read(call, 0, Form::Atom)?.starts_with(&*read(call, 1, Form::Atom)?).into())
    }
}
