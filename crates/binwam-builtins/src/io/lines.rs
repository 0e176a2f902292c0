//! Text in bulk: lines, fields, and all that is left.

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::{Cell, atoms};

use super::port::{Port, Unit, succeed};
use super::stream::{Fault, Input, Newline};
use crate::base::text::{Form, code_cell, text_arg};

/// The most bytes of text that one read may gather.
pub fn text_limit(call: &Call) -> usize {
    call.settings().stack_limit.min(call.settings().memory_limit)
}

/// Text that was read, and the character that ended it; none at the end of the stream.
type Field = (String, Option<char>);

/// Reads from the first argument up to and including a character that `ends` the text.
fn read_field(
    call: &mut Call,
    mut ends: impl FnMut(char) -> bool + Send + 'static,
    then: fn(&mut Call, &Port, Field) -> Outcome,
) -> Outcome {
    let (mut text, limit) = (String::new(), text_limit(call));
    let work = move |input: &mut Input| loop {
        match input.get()? {
            Some(_) if text.len() > limit => return Err(Fault::TooLong),
            Some(character) if !ends(character) => text.push(character),
            last => return Ok((std::mem::take(&mut text), last)),
        }
    };
    Port::input(call, true, Unit::Text)?.read(call, work, then)
}

/// Gives the second argument a line without its ending, or `at_end` if there was no line.
fn unify_line(call: &mut Call, (text, last): Field, form: Form, at_end: Cell) -> Outcome {
    if text.is_empty() && last.is_none() {
        return call.unify_arg(1, at_end);
    }
    form.unify(call, 1, text.strip_suffix('\r').unwrap_or(&text))
}

fn unify_open_list(call: &mut Call, form: Form, text: &str, closed: bool) -> Outcome {
    let list = form.make_with_tail(call, text, call.arg(2))?;
    Ok(((!closed || call.unified(call.arg(2), atoms::NIL)) && call.unified(call.arg(1), list))
        .into())
}

/// Waits for one character, and takes those that have arrived with it.
fn pending(input: &mut Input) -> Result<String, Fault> {
    let mut text = String::from_iter(input.get()?);
    input.may_block = false;
    while text.len() < input.buffer_size
        && let Ok(Some(character)) = input.get_if(|_| true)
    {
        text.push(character);
    }
    Ok(text)
}

binwam_machine::builtins! {
    /// read_line_to_string(+Stream, -Line): Line is the next line without its ending, or `end_of_file`.
    "read_line_to_string"/2 => fn read_line_to_string(call) {
        read_field(
            call,
            |character| character == '\n',
            |call, _, line| unify_line(call, line, Form::String, atoms::END_OF_FILE),
        )
    }

    /// read_line_to_codes(+Stream, -Codes): Codes is the next line without its ending, or `end_of_file`.
    "read_line_to_codes"/2 => fn read_line_to_codes(call) {
        read_field(
            call,
            |character| character == '\n',
            |call, _, line| unify_line(call, line, Form::Codes, atoms::END_OF_FILE),
        )
    }

    /// read_line_to_codes(+Stream, -Codes, ?Tail): Codes is the next line with its newline, followed by
    /// Tail. At the end of the stream Tail is `[]`.
    "read_line_to_codes"/3 => fn read_line_with_tail(call) {
        read_field(call, |character| character == '\n', |call, _, (mut text, last)| {
            text.extend(last);
            unify_open_list(call, Form::Codes, &text, last.is_none())
        })
    }

    /// '$read_verbatim_line'(+Stream, -Codes): Codes is the next line with its own ending, which is CR LF,
    /// LF or CR whatever the newline option of Stream. At the end of the stream it is `[]`.
    "$read_verbatim_line"/2 => fn read_verbatim_line(call) {
        let (mut text, limit) = (String::new(), text_limit(call));
        let work = move |input: &mut Input| {
            while let Some((character, ends_line)) = input.get_verbatim()? {
                text.push(character);
                if text.len() > limit {
                    return Err(Fault::TooLong);
                } else if ends_line {
                    break;
                }
            }
            input.past_end &= text.is_empty();
            Ok(std::mem::take(&mut text))
        };
        Port::input(call, true, Unit::Text)?
            .read(call, work, |call, _, text| Form::Codes.unify(call, 1, &text))
    }

    /// '$write_verbatim'(+Stream, +Text): writes Text, and adds no CR whatever the newline option of Stream.
    "$write_verbatim"/2 => fn write_verbatim(call) {
        let (port, text) = (Port::output(call, true, Unit::Text)?, text_arg(call, 1)?);
        if port.stream.glance_at_output(|output| output.newline) == Some(Newline::Posix) {
            return port.write(call, &text);
        }
        let text = text.to_string();
        port.put(call, move |output| output.put_verbatim(&text))
    }

    /// read_string(+Stream, ?Length, -String): String is the next Length characters, or all that are
    /// left if there are fewer or Length is unbound.
    "read_string"/3 => fn read_string(call) {
        let mut left = if call.is_var(call.arg(1)) { usize::MAX } else { call.count(1)? };
        if left == 0 {
            Port::input(call, true, Unit::Text)?;
            return Form::String.unify(call, 2, "");
        }
        let is_last = move |_| {
            left -= 1;
            left == 0
        };
        read_field(call, is_last, |call, _, (mut text, last)| {
            text.extend(last);
            if call.is_var(call.arg(1))
                && !call.unified(call.arg(1), Cell::count(text.chars().count()))
            {
                return Ok(Flow::FAIL);
            }
            Form::String.unify(call, 2, &text)
        })
    }

    /// read_string(+Stream, +Separators, +Padding, -Separator, -String): String is the text up to one
    /// of Separators, without the Padding around it. Separator is its code, or -1 at the end.
    "read_string"/5 => fn read_separated(call) {
        let (separators, padding) =
            (text_arg(call, 1)?.to_string(), text_arg(call, 2)?.to_string());
        let mut started = false;
        let ends = move |character| {
            started |= !padding.contains(character);
            started && separators.contains(character)
        };
        read_field(call, ends, |call, _, (text, last)| {
            let padding = text_arg(call, 2)?;
            if !call.unified(call.arg(3), last.map_or(Cell::small(-1), code_cell)) {
                return Ok(Flow::FAIL);
            }
            Form::String.unify(call, 4, text.trim_matches(|character| padding.contains(character)))
        })
    }

    /// peek_string(+Stream, +Length, -String): String is what read_string/3 would read next.
    "peek_string"/3 => fn peek_string(call) {
        let length = call.count(1)?;
        if length > text_limit(call) {
            return Err(Error::Resource("memory"));
        }
        Port::input(call, true, Unit::Text)?.read(
            call,
            move |input| input.peek_text(length),
            |call, _, text| Form::String.unify(call, 2, &text),
        )
    }

    /// fill_buffer(+Stream): waits until Stream has something to read, or has ended.
    "fill_buffer"/1 => fn fill_buffer(call) {
        Port::input(call, true, Unit::Any)?.read(call, |input| input.is_at_end().map(drop), succeed)
    }

    /// read_pending_codes(+Stream, -Codes, ?Tail): Codes is what has arrived on Stream, at least one
    /// code, followed by Tail. At the end of the stream both are `[]`.
    "read_pending_codes"/3 => fn read_pending_codes(call) {
        Port::input(call, true, Unit::Any)?.read(call, pending, |call, _, text| {
            unify_open_list(call, Form::Codes, &text, text.is_empty())
        })
    }

    /// read_pending_chars(+Stream, -Chars, ?Tail): as read_pending_codes/3, with characters.
    "read_pending_chars"/3 => fn read_pending_chars(call) {
        Port::input(call, true, Unit::Any)?.read(call, pending, |call, _, text| {
            unify_open_list(call, Form::Chars, &text, text.is_empty())
        })
    }
}
