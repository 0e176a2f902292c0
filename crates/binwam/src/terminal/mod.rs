//! The terminal of the `binwam` program: line editing and Ctrl-C at the toplevel.
//!
//! Invariant: nothing is started or installed before the toplevel asks for it, which it does only
//! when its input is a terminal. Until then Ctrl-C is the warden's, and ends the process.

mod completion;
mod editor;
mod interrupt;

use std::io::IsTerminal;
use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use binwam_builtins::{Console, Edited};
use binwam_machine::{Runtime, Waker};
use binwam_term::PinnedTerm;

use editor::Editor;
use interrupt::Interrupts;

/// The values of `TERM` for terminals that cannot move their cursor.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

pub struct Terminal {
    runtime: Weak<Runtime>,
    interrupts: OnceLock<Arc<Interrupts>>,
    editor: OnceLock<Option<Editor>>,
}

impl Terminal {
    pub fn attach(runtime: &Arc<Runtime>) -> Arc<Terminal> {
        let terminal = Arc::new(Terminal {
            runtime: Arc::downgrade(runtime),
            interrupts: OnceLock::new(),
            editor: OnceLock::new(),
        });
        binwam_builtins::set_console(runtime, terminal.clone());
        terminal
    }

    /// Must come before the process exits, since another thread may halt while a line is edited.
    /// From now on Ctrl-C ends the process, which may yet wait for the readers of its output.
    pub fn restore(&self) {
        self.interrupts.get().inspect(|interrupts| interrupts.let_through());
        self.editor.get().into_iter().flatten().for_each(Editor::abandon);
    }

    /// Whether the toplevel has taken Ctrl-C over.
    pub fn takes_interrupts(&self) -> bool {
        self.interrupts.get().is_some()
    }

    fn editor(&self) -> Option<&Editor> {
        let start = || {
            let can_draw = std::io::stdout().is_terminal() && !is_plain();
            can_draw.then(|| Editor::start(self.runtime.clone())).flatten()
        };
        self.editor.get_or_init(start).as_ref()
    }
}

impl Console for Terminal {
    fn on_interrupt(&self, target: Option<(Arc<Waker>, PinnedTerm)>) {
        if std::io::stdin().is_terminal() {
            self.interrupts.get_or_init(Interrupts::start).aim(target);
        }
    }

    fn can_edit(&self) -> bool {
        self.editor().is_some()
    }

    fn edit(&self, prompt: &str, patience: Duration) -> Option<Edited> {
        self.editor().map_or(Some(Edited::Ended), |editor| editor.edit(prompt, patience))
    }

    fn remember(&self, query: &str) {
        self.editor().into_iter().for_each(|editor| editor.remember(query));
    }
}

fn is_plain() -> bool {
    std::env::var("TERM").is_ok_and(|name| PLAIN_TERMINALS.contains(&name.as_str()))
}

/// The first value of the flag `color_term`.
pub fn wants_colour() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    !is_refused
        && !is_plain()
        && (std::io::stdout().is_terminal() || std::io::stderr().is_terminal())
}
