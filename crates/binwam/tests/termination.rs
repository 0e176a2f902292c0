//! SIGTERM and SIGHUP, and the output of a program that has not ended.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use libc::{SIGHUP, SIGTERM};

/// A program whose goal prints a line `ready`, and does not flush it.
struct Program {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl Program {
    fn start(goal: &str) -> Program {
        Program::after("", goal, "halt")
    }

    /// `script` is run first by the shell that becomes the program.
    fn after(script: &str, goal: &str, toplevel: &str) -> Program {
        let script = format!(r#"{script} exec "$0" -q -g "$1" -t {toplevel} 2>&1"#);
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_binwam"), goal]);
        // SAFETY: a plain system call. Under `nohup` the tests would pass an ignored SIGHUP on.
        unsafe {
            shell.pre_exec(|| {
                libc::signal(SIGHUP, libc::SIG_DFL);
                Ok(())
            })
        };
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut program = Program { output: BufReader::new(child.stdout.take().unwrap()), child };
        program.expect("ready");
        program
    }

    fn expect(&mut self, wanted: &str) {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        assert_eq!(line.trim_end(), wanted);
    }

    fn send(&self, signal: i32) {
        // SAFETY: the call takes no pointers, and the child has not been waited for.
        assert_eq!(unsafe { libc::kill(self.child.id() as i32, signal) }, 0);
    }

    fn say(&mut self, text: &str) {
        writeln!(self.child.stdin.as_mut().unwrap(), "{text}").unwrap();
    }

    /// The rest of its output, once it has died of this signal.
    fn dies_of(mut self, signal: i32) -> String {
        let (_input, mut rest) = (self.child.stdin.take(), String::new());
        let status = self.child.wait().unwrap();
        self.output.read_to_string(&mut rest).unwrap();
        assert_eq!(status.signal(), Some(signal), "{status}: {rest}");
        rest
    }

    fn end(self, signal: i32) -> String {
        self.send(signal);
        self.dies_of(signal)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn output_appears_and_the_halt_is_clean_whatever_the_program_does() {
    let activities = [
        "sleep(100)",
        "thread_get_message(_)",
        "hub(H), get(H, _)",
        "thread_create(sleep(100), T), thread_join(T)",
        "mutex_lock(m), thread_create(mutex_lock(m), T), thread_join(T)",
        "open('/dev/stdin', read, In), read(In, _)",
        "shell('exec sleep 100')",
        "new_engine(_, sleep(100), E), get(E, _)",
        "repeat, catch(sleep(100), _, true), fail",
        "repeat, fail",
        "X = 7, Y is X ^ 200000000, Y < 0",
    ];
    for (activity, signal) in activities.into_iter().zip([SIGTERM, SIGHUP].into_iter().cycle()) {
        let goal = format!(
            "at_halt(write(hook)), call_cleanup((writeln(ready), {activity}), write('cleanup '))"
        );
        assert_eq!(Program::start(&goal).end(signal), "cleanup hook", "{activity}");
    }
}

#[test]
fn the_output_of_a_space_appears() {
    let goal = "hub(H), new_logic_thread(H, _, (writeln(ready), sleep(100)), 1, no), get(H, _)";
    assert_eq!(Program::start(goal).end(SIGTERM), "");
}

#[test]
fn the_toplevel_does_not_go_on() {
    let mut program = Program::after("", "at_halt(write(hook)), writeln(ready)", "prolog");
    program.say("call_cleanup((writeln(asked), sleep(100)), write('cleanup ')).");
    program.expect("asked");
    assert_eq!(program.end(SIGTERM), "cleanup hook");
}

#[test]
fn other_threads_unwind_after_the_hooks() {
    let goal = "at_halt(write('hook ')), \
                thread_create(call_cleanup((writeln(ready), sleep(100)), write('cleanup ')), _, \
                              [detached(true), at_exit(write(exit))]), sleep(100)";
    assert_eq!(Program::start(goal).end(SIGTERM), "hook cleanup exit");
}

#[test]
fn a_hook_cannot_cancel_it() {
    let goal = "at_halt(write(last)), at_halt(cancel_halt(no)), writeln(ready), sleep(100)";
    assert_eq!(Program::start(goal).end(SIGTERM), "last");
}

#[test]
fn a_halt_that_has_begun_is_not_disturbed() {
    let hook = "writeln(ready), repeat, sleep(0.01), '$terminating', sleep(0.2), write(saved)";
    assert_eq!(Program::start(&format!("at_halt(({hook}))")).end(SIGTERM), "saved");
}

#[test]
fn a_goal_that_holds_the_halt_finishes_and_is_the_last() {
    let job =
        "writeln(ready), repeat, sleep(0.01), '$terminating', !, writeln(asked), read(X), write(X)";
    let mut program = Program::start(&format!("repeat, '$hold_halt'(100, ({job})), fail"));
    program.send(SIGTERM);
    program.expect("asked");
    program.say("done.");
    assert_eq!(program.dies_of(SIGTERM), "done");
}

#[test]
fn a_hold_runs_out_or_yields_to_a_further_signal() {
    let goal = |seconds| {
        format!("'$hold_halt'({seconds}, call_cleanup((writeln(ready), sleep(100)), write(back)))")
    };
    let (short, long) = (Program::start(&goal(1)), Program::start(&goal(1000)));
    long.send(SIGHUP);
    assert_eq!(short.end(SIGTERM), "back");
    std::thread::sleep(Duration::from_secs(1));
    long.send(SIGTERM);
    assert_eq!(long.dies_of(SIGHUP), "back");
}

#[test]
fn a_stuck_program_still_runs_its_hooks_and_flushes_its_files() {
    let file = std::env::temp_dir().join(format!("binwam-termination-{}", std::process::id()));
    let goal = format!(
        "open({file:?}, write, Out), write(Out, kept), at_halt(write(Out, ' hook')), \
         sig_atomic((writeln(ready), repeat, tab(1000), fail))"
    );
    Program::start(&goal).end(SIGTERM);
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "kept hook");
    std::fs::remove_file(file).unwrap();
}

#[test]
fn an_ignored_signal_stays_so() {
    let mut program =
        Program::after("trap '' HUP;", "writeln(ready), read(X), writeln(X), sleep(100)", "halt");
    program.send(SIGHUP);
    program.say("alive.");
    program.expect("alive");
    assert_eq!(program.end(SIGTERM), "");
}
