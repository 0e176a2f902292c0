//! Output that ends up in a term: `atom(A)`, `string(S)`, `codes(Cs)`, `chars(Cs)`, and the last two
//! with a tail.

use binwam_machine::{Call, Error, Outcome};
use binwam_term::{Cell, View, atoms};

use super::port::Port;
use super::stream::{Channel, Device, Mode, Output};
use super::table::Table;
use crate::base::text::Form;

pub struct Sink {
    form: Form,
    result: Cell,
    tail: Cell,
}

impl Sink {
    pub fn of(call: &Call, term: Cell) -> Result<Sink, Error> {
        if let View::Compound(sink) = call.view(term)
            && let Some(form) = Form::from_name(call.symbols.text(sink.name()))
        {
            let argument = |position| call.term_at(sink.address + 1 + position);
            match (form, sink.arity()) {
                (_, 1) => return Ok(Sink { form, result: argument(0), tail: atoms::NIL }),
                (Form::Codes | Form::Chars, 2) => {
                    return Ok(Sink { form, result: argument(0), tail: argument(1) });
                }
                _ => {}
            }
        }
        Err(call.expected("output", term))
    }

    pub fn fill(self, call: &mut Call, text: &str) -> Outcome {
        let term = self.form.make_with_tail(call, text, self.tail)?;
        call.unify(self.result, term)
    }
}

binwam_machine::builtins! {
    /// '$open_sink'(+Sink, -Stream): Stream gathers in memory the text that is meant for Sink.
    "$open_sink"/2 => fn open_sink(call) {
        Sink::of(call, call.arg(0))?;
        let stream =
            Table::of(call.runtime).add(Mode::Write, Channel::Output(Output::new(Device::Memory)));
        call.unify_arg(1, call.symbols.handle(&stream))
    }

    /// '$fill_sink'(+Stream, +Sink): Sink gets the text that Stream has gathered.
    "$fill_sink"/2 => fn fill_sink(call) {
        let take = |channel: &mut Channel| Ok(channel.output()?.take_text());
        Port::at(call, 0)?
            .inspect(call, take, |call, _, text| Sink::of(call, call.arg(1))?.fill(call, &text))
    }
}
