//! Joining texts, and splitting them at separators.

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_term::{Cell, Kind, ListEnd, atoms};

use super::atoms::{atom_like, unify_text};
use crate::base::buffer::Buffer;
use crate::base::text::{Form, Text, interruptible_text, text_arg, text_of};

/// Bytes from which a result is checked against the memory limit.
const LARGE: usize = 1 << 16;

#[inline(always)]
fn push_text(call: &Call, buffer: &mut String, text: &str) -> Result<(), Error> {
    let needed = buffer.len() + text.len();
    if needed > LARGE && needed > buffer.capacity() {
        call.allow_bytes(needed)?;
        buffer.try_reserve(text.len()).map_err(|_| Error::Resource("memory"))?;
    }
    buffer.push_str(text);
    Ok(())
}

/// Appends a dereferenced term's text, and tells whether it is atomic.
#[inline(always)]
fn push_atomic(call: &Call, buffer: &mut String, term: Cell) -> Result<bool, Error> {
    if let Some(integer) = term.as_small() {
        buffer.push_str(itoa::Buffer::new().format(integer));
    } else if term.is_atom() {
        push_text(call, buffer, call.symbols.text(term))?;
    } else if let Some(text) = interruptible_text(call, term)? {
        push_text(call, buffer, &text)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// Its cells are the two parts, the form, the byte at which to split next, and the whole.
static NEXT_SPLIT: Step = Step::new(|call| {
    let whole = text_of(call, call.arg(4))?;
    each_split(call, &whole, Form::from_cell(call.arg(2)), call.arg(3).to_count(), call.arg(4))
});

/// `string` is `whole` as a term, for the choice point to hold.
fn each_split(call: &mut Call, whole: &str, form: Form, at: usize, string: Cell) -> Outcome {
    let [left, right] = call.arguments();
    if let Some(next) = whole[at..].chars().next() {
        let after = Cell::count(at + next.len_utf8());
        call.push_choice(&NEXT_SPLIT, &[left, right, form.to_cell(), after, string]);
    }
    let parts = [form.make(call, &whole[..at])?, form.make(call, &whole[at..])?];
    Ok((call.unified(left, parts[0]) && call.unified(right, parts[1])).into())
}

/// Concatenation in every mode. `read` gives the text of an argument that is not a variable.
fn concatenate<'m>(
    call: &mut Call<'m>,
    form: Form,
    read: fn(&Call<'m>, Cell) -> Result<Text<'m>, Error>,
) -> Outcome {
    let given = |term| (!call.is_var(term)).then(|| read(call, term)).transpose();
    let [left, right, whole] = call.arguments();
    let (position, rest) = match (given(left)?, given(right)?, &given(whole)?) {
        (Some(left), Some(right), Some(whole)) => {
            return Ok((whole.strip_prefix(&*left) == Some(&right)).into());
        }
        (Some(left), Some(right), None) => {
            let buffer = &mut *Buffer::borrow();
            push_text(call, buffer, &left)?;
            push_text(call, buffer, &right)?;
            return form.unify(call, 2, buffer);
        }
        (_, _, None) => return Err(Error::Instantiation),
        (None, None, Some(whole)) => {
            return each_split(call, whole, form, 0, call.symbols.string(whole));
        }
        (Some(left), None, Some(whole)) => {
            (1, whole.strip_prefix(&*left).map(|rest| form.make(call, rest)))
        }
        (None, Some(right), Some(whole)) => {
            (0, whole.strip_suffix(&*right).map(|rest| form.make(call, rest)))
        }
    };
    rest.map_or(Ok(Flow::FAIL), |rest| call.unify_arg(position, rest?))
}

/// The common mode of concatenation: two atomic parts, and an unbound whole.
#[inline]
fn join_two(call: &mut Call, form: Form, otherwise: fn(&mut Call) -> Outcome) -> Outcome {
    let [left, right, whole] = call.arguments();
    if left.is_reference() || right.is_reference() || !call.is_var(whole) || call.is_iso() {
        return otherwise(call);
    }
    let buffer = &mut *Buffer::borrow();
    push_atomic(call, buffer, left)?;
    push_atomic(call, buffer, right)?;
    form.unify(call, 2, buffer)
}

/// Joins a list's elements. An instantiation error says that it is not complete.
fn join(call: &Call, buffer: &mut String, list: Cell, separator: &str) -> Result<(), Error> {
    let (mut fault, mut before) = (None, "");
    let end = call.walk_list(list, |item| {
        if fault.is_some() {
            return;
        }
        if let Err(error) = push_text(call, buffer, std::mem::replace(&mut before, separator)) {
            return fault = Some(error);
        }
        match push_atomic(call, buffer, call.follow(item)) {
            Ok(true) => {}
            Ok(false) => fault = Some(call.expected("text", item)),
            Err(error) => fault = Some(error),
        }
    });
    match end {
        ListEnd::Nil if fault.is_none() => Ok(()),
        ListEnd::Nil | ListEnd::Var(_) => Err(fault.unwrap_or(Error::Instantiation)),
        ListEnd::Other(_) => Err(Error::Type("list", list)),
    }
}

/// Joins the first argument into the last, or splits the last at a separator that is given.
#[inline]
fn join_or_split(call: &mut Call, form: Form) -> Outcome {
    let (list, last) = (call.arg(0), call.arity() - 1);
    let separator = match call.arg(1) {
        _ if last == 1 => Text::Symbol(""),
        term => interruptible_text(call, term)?.ok_or_else(|| call.expected("text", term))?,
    };
    let buffer = &mut *Buffer::borrow();
    match join(call, buffer, list, &separator) {
        Ok(()) if form == Form::Atom => form.unify(call, last, buffer),
        Ok(()) => unify_text(call, last, form, buffer),
        Err(Error::Instantiation) if last == 2 && !call.is_var(call.arg(2)) => {
            if separator.is_empty() {
                return Err(Error::Domain("non_empty_atom", call.arg(1)));
            }
            let whole =
                interruptible_text(call, call.arg(2))?.ok_or(Error::Type("text", call.arg(2)))?;
            unify_parts(call, 0, form, whole.split(&*separator))
        }
        Err(error) => Err(error),
    }
}

fn unify_parts<'t>(
    call: &mut Call,
    position: usize,
    form: Form,
    parts: impl Iterator<Item = &'t str>,
) -> Outcome {
    let parts = parts.map(|part| form.make(call, part)).collect::<Result<Vec<_>, _>>()?;
    call.reserve(2 * parts.len())?;
    call.unify_list(position, &parts)
}

/// The form of `text_concat/3`'s results: that of its first string or list, or else an atom.
fn common_form(call: &Call) -> Form {
    let form_of = |term: Cell| match call.matching(term, atoms::DOT) {
        Some([first, _]) => Some(if first.is_atom() { Form::Chars } else { Form::Codes }),
        None => term.is(Kind::String).then_some(Form::String),
    };
    call.arguments::<3>().into_iter().find_map(form_of).unwrap_or(Form::Atom)
}

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&NEXT_SPLIT, "concat", "ttnnt")];

builtins! {
    /// atom_concat(?Left, ?Right, ?Whole): Whole is the atom Left followed by Right.
    "atom_concat"/3 => fn atom_concat(call) {
        join_two(call, Form::Atom, |call| {
            concatenate(call, Form::Atom, |call, term| atom_like(call, term, "atomic"))
        })
    }

    /// string_concat(?Left, ?Right, ?Whole): Whole is the string Left followed by Right.
    "string_concat"/3 => fn string_concat(call) {
        join_two(call, Form::String, |call| {
            concatenate(call, Form::String, |call, term| {
                interruptible_text(call, term)?.ok_or(Error::Type("atomic", term))
            })
        })
    }

    /// text_concat(?Left, ?Right, ?Whole): concatenation whose results have the form of its inputs.
    "text_concat"/3 => fn text_concat(call) { concatenate(call, common_form(call), text_of) }

    /// atomic_list_concat(?Parts, +Separator, ?Atom): Atom is the Parts with Separator, if any, between them.
    #[kind = Determinate]
    "atomic_list_concat"/2 | "atomic_list_concat"/3 | "concat_atom"/2 | "concat_atom"/3 => fn atomic_list_concat(call) {
        join_or_split(call, Form::Atom)
    }

    /// atomics_to_string(?Parts, +Separator, ?String): as atomic_list_concat/2,3, for strings.
    #[kind = Determinate]
    "atomics_to_string"/2 | "atomics_to_string"/3 => fn atomics_to_string(call) {
        join_or_split(call, Form::String)
    }

    /// split_string(+Text, +Separators, +Padding, -Parts): splits Text at each of the Separators, and
    /// strips Padding from each part. Separators within a run of padding count as one.
    #[kind = Determinate]
    "split_string"/4 => fn split_string(call) {
        let (text, separators, padding) =
            (text_arg(call, 0)?, text_arg(call, 1)?, text_arg(call, 2)?);
        let is_separator = |character| separators.chars().any(|own| own == character);
        let is_padding = |character| padding.chars().any(|own| own == character);
        let (mut rest, mut in_padding) = (Some(text.trim_matches(is_padding)), false);
        let parts = std::iter::from_fn(|| {
            let mut start = rest?;
            if in_padding || !start.starts_with(is_separator) {
                start = start.trim_start_matches(is_padding);
            }
            let split = start.split_once(is_separator);
            let part = split.map_or(start, |(part, _)| part);
            (rest, in_padding) =
                (split.map(|(_, after)| after), start[part.len()..].starts_with(is_padding));
            Some(part.trim_end_matches(is_padding))
        });
        unify_parts(call, 3, Form::String, parts)
    }
}
