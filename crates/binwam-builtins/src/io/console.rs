//! How the toplevel gets its queries, and what it asks of a program that owns the terminal.
//!
//! Invariant: nothing here installs a signal handler or edits a line. Only a [`Console`] does, and
//! a runtime has none unless its host gives it one.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use binwam_machine::{Flow, Runtime, Waker};
use binwam_syntax::ClauseScanner;
use binwam_term::{PinnedTerm, atoms};

use super::lines::text_limit;
use super::port::{Port, succeed};
use super::stream::{Device, Fault, GLANCE, Input};
use super::table::Role;
use crate::base::syntax;

/// What came of editing a line.
pub enum Edited {
    Line(String),
    /// By Ctrl-C.
    Cancelled,
    /// By Ctrl-D.
    Ended,
}

/// The terminal on the process's standard input.
pub trait Console: Send + Sync {
    /// Has the next Ctrl-C signal this goal to this thread. Once a call with `None` has returned,
    /// no signal is sent.
    fn on_interrupt(&self, target: Option<(Arc<Waker>, PinnedTerm)>);

    fn can_edit(&self) -> bool;

    /// Starts to edit a line, unless one is being edited. Gives nothing if patience runs out first.
    fn edit(&self, prompt: &str, patience: Duration) -> Option<Edited>;

    /// Adds a query to the history.
    fn remember(&self, query: &str);
}

#[derive(Default)]
struct Attached(OnceLock<Arc<dyn Console>>);

pub fn set_console(runtime: &Runtime, console: Arc<dyn Console>) {
    let _ = runtime.state::<Attached>().0.set(console);
}

fn console_of(runtime: &Runtime) -> Option<Arc<dyn Console>> {
    runtime.state::<Attached>().0.get().cloned()
}

/// Shown before each further line of a clause.
const CONTINUATION: &str = "|    ";

/// A clause that is being typed.
struct Query {
    prompt: String,
    editor: Option<Arc<dyn Console>>,
    scanner: ClauseScanner,
    text: String,
    has_ended: bool,
    limit: usize,
}

impl Query {
    /// The text up to the full stop, and the layout after it on that line. Nothing if it was
    /// cancelled.
    fn gather(&mut self, input: &mut Input) -> Result<Option<String>, Fault> {
        let is_typed =
            matches!(input.device(), Device::StandardInput) && input.device().is_terminal();
        if !is_typed {
            return self.take(input).map(Some);
        }
        if !input.may_block {
            return Err(Fault::WouldBlock);
        }
        let editor = self.editor.clone().filter(|console| console.can_edit());
        loop {
            input.may_block = false;
            match self.take(input) {
                Err(Fault::WouldBlock) => input.may_block = true,
                taken => {
                    editor.iter().zip(&taken).for_each(|(editor, text)| editor.remember(text));
                    return taken.map(Some);
                }
            }
            let prompt = if self.scanner.is_blank() { &self.prompt } else { CONTINUATION };
            let Some(editor) = &editor else {
                input.fill_after_prompt(prompt)?;
                continue;
            };
            input.flush_tied()?;
            match input.wait_for(|| editor.edit(prompt, GLANCE))? {
                Edited::Line(line) => input.supply((line + "\n").as_bytes()),
                Edited::Ended => input.supply(b""),
                Edited::Cancelled => return Ok(None),
            }
        }
    }

    fn take(&mut self, input: &mut Input) -> Result<String, Fault> {
        while !self.has_ended {
            let is_inside = |next| {
                self.has_ended = self.scanner.push(next);
                !self.has_ended
            };
            let Some(character) = input.get_if(is_inside)? else { break };
            if self.text.len() > self.limit {
                return Err(Fault::TooLong);
            }
            self.text.push(character);
        }
        let mut in_comment = false;
        while let Some(next) = input.get_if(|next| in_comment || " \t\r\n%".contains(next))? {
            match next {
                '\n' => break,
                '%' => in_comment = true,
                _ => {}
            }
        }
        input.past_end = !self.has_ended;
        Ok(std::mem::take(&mut self.text))
    }
}

binwam_machine::builtins! {
    /// '$query_text'(+Prompt, -Text): Text is the next clause on user_input, as a string, with no term in it at the end of the input. Prompt is for a terminal. Fails if the user cancels.
    "$query_text"/2 => fn query_text(call) {
        let mut query = Query {
            prompt: call.atom_text(0)?.to_owned(),
            editor: console_of(call.runtime),
            scanner: syntax::current(call).read_options().scanner(),
            text: String::new(),
            has_ended: false,
            limit: text_limit(call),
        };
        Port::in_role(call, Role::UserInput).read(
            call,
            move |input| query.gather(input),
            |call, _, text| match text {
                Some(text) => call.unify_arg(1, call.symbols.string(&text)),
                None => Ok(Flow::FAIL),
            },
        )
    }

    /// '$discard_input': forgets what has arrived on user_input and has not been read.
    "$discard_input"/0 => fn discard_input(call) {
        Port::in_role(call, Role::UserInput).inspect(
            call,
            |channel| channel.input().map(Input::discard),
            succeed,
        )
    }

    /// '$on_interrupt'(+Goal): has the next Ctrl-C call Goal in this thread, if the runtime has a console. With `true`, Ctrl-C does nothing.
    "$on_interrupt"/1 => fn on_interrupt(call) {
        if let Some(console) = console_of(call.runtime) {
            let goal = Some(call.arg(0)).filter(|&goal| goal != atoms::TRUE);
            console.on_interrupt(goal.map(|goal| (call.waker().clone(), call.pin(goal))));
        }
        Ok(Flow::SUCCEED)
    }
}
