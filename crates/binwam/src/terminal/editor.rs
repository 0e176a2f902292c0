//! Editing lines, with a history that outlives the process.
//!
//! The editor has a thread of its own, so that the thread that waits for a line still takes signals.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Weak;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use binwam_builtins::Edited;
use binwam_machine::Runtime;
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcsetattr};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config};

use super::completion::Names;

const HISTORY_ENTRIES: usize = 1000;

enum Task {
    Edit(String),
    /// The sender is dropped once the query is in the file.
    Remember(String, Sender<()>),
}

pub struct Editor {
    tasks: Sender<Task>,
    lines: Receiver<Edited>,
    is_editing: AtomicBool,
    /// The terminal's modes outside the editor.
    usual: Termios,
}

impl Editor {
    pub fn start(runtime: Weak<Runtime>) -> Option<Editor> {
        let usual = tcgetattr(std::io::stdin()).ok()?;
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_ENTRIES).ok()?.build();
        let mut editor = rustyline::Editor::with_config(config).ok()?;
        editor.set_helper(Some(Names::new(runtime)));
        let ((tasks, asked), (done, lines)) =
            (crossbeam_channel::unbounded(), crossbeam_channel::unbounded());
        let thread = std::thread::Builder::new().name("editor".into());
        thread.spawn(move || serve(editor, &asked, &done)).ok()?;
        Some(Editor { tasks, lines, is_editing: AtomicBool::new(false), usual })
    }

    pub fn edit(&self, prompt: &str, patience: Duration) -> Option<Edited> {
        if !self.is_editing.swap(true, SeqCst) {
            let _ = self.tasks.send(Task::Edit(prompt.into()));
        }
        let edited = match self.lines.recv_timeout(patience) {
            Ok(edited) => edited,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => Edited::Ended,
        };
        self.is_editing.store(false, SeqCst);
        Some(edited)
    }

    /// Waits for the file, since the query may be `halt`.
    pub fn remember(&self, query: &str) {
        let (written, is_written) = crossbeam_channel::bounded(0);
        if !self.is_editing.load(SeqCst) {
            let _ = self.tasks.send(Task::Remember(query.trim().into(), written));
            let _ = is_written.recv();
        }
    }

    /// Gives the terminal its usual modes, if a line is being edited.
    pub fn abandon(&self) {
        const END_BRACKETED_PASTE: &str = "\x1b[?2004l";
        if self.is_editing.load(SeqCst) {
            let _ = tcsetattr(std::io::stdin(), OptionalActions::Now, &self.usual);
            let _ = writeln!(std::io::stdout(), "{END_BRACKETED_PASTE}");
        }
    }
}

/// A history that cannot be read or written is no reason to disturb the user.
fn serve(
    mut editor: rustyline::Editor<Names, FileHistory>,
    tasks: &Receiver<Task>,
    lines: &Sender<Edited>,
) {
    let file = history_file();
    if let Some(file) = &file {
        let _ = file.parent().map(std::fs::create_dir_all);
        let _ = editor.load_history(file);
    }
    for task in tasks {
        match task {
            Task::Edit(prompt) => {
                let _ = lines.send(match editor.readline(&prompt) {
                    Ok(line) => Edited::Line(line),
                    Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Edited::Cancelled,
                    // Bytes that are not UTF-8 spoil one line, not the session.
                    Err(ReadlineError::Io(error))
                        if error.kind() == std::io::ErrorKind::InvalidData =>
                    {
                        Edited::Cancelled
                    }
                    Err(_) => Edited::Ended,
                });
            }
            Task::Remember(query, _written) => {
                if editor.add_history_entry(query).is_ok_and(|is_new| is_new) {
                    let _ = file.as_ref().map(|file| editor.append_history(file));
                }
            }
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let given = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if std::env::var_os("BINWAM_HISTORY").is_some() {
        return given("BINWAM_HISTORY");
    }
    let state = given("XDG_STATE_HOME").or_else(|| Some(given("HOME")?.join(".local/state")))?;
    Some(state.join("binwam/history"))
}
