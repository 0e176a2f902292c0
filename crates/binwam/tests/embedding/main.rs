//! The embedding API, used as a host would use it.

mod attributes;
mod budgets;
mod closures;
mod hubs;
mod lifetime;
mod loading;
mod queries;
mod terms;

use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use binwam::{Error, Runtime, Term};

/// Anything that takes longer has hung.
const PATIENCE: Duration = Duration::from_secs(120);

fn with_rules(text: &str) -> Runtime {
    let runtime = Runtime::new();
    runtime.consult_text("rules", text).unwrap();
    runtime
}

/// The first answer as text, or `false`.
#[track_caller]
fn first(runtime: &Runtime, query: &str) -> String {
    runtime.query(query).once().unwrap().map_or("false".into(), |answer| answer.to_string())
}

/// The first argument of `error/2`, as text.
#[track_caller]
fn formal(error: &Error) -> String {
    assert_eq!(error.term().functor(), Some(("error", 2)), "{error:?}");
    error.term().arg(0).unwrap().to_string()
}

#[track_caller]
fn raised(runtime: &Runtime, query: &str) -> String {
    formal(&runtime.query(query).once().unwrap_err())
}

#[derive(Clone, Default)]
struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Counts how many of its tokens are alive.
#[derive(Clone, Default)]
struct Census(Arc<AtomicUsize>);

struct Token(Census);

impl Census {
    fn token(&self) -> Token {
        self.0.fetch_add(1, SeqCst);
        Token(self.clone())
    }

    fn handle(&self) -> Term {
        Term::handle(self.token())
    }

    fn alive(&self) -> usize {
        self.0.load(SeqCst)
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        self.0.0.fetch_sub(1, SeqCst);
    }
}

/// Whether this is a process that runs the named test and no other. If not, runs one and checks it.
fn is_alone(test: &str) -> bool {
    const MARK: &str = "BINWAM_TEST_ALONE";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let (input, mut feed) = std::io::pipe().unwrap();
    feed.write_all(b"secret.\n").unwrap();
    drop(feed);
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    let run = command.args(["--exact", test]).env(MARK, "1").stdin(input).output().unwrap();
    let output = String::from_utf8_lossy(&run.stdout);
    assert!(output.contains("ok. 1 passed"), "{output}{}", String::from_utf8_lossy(&run.stderr));
    false
}
