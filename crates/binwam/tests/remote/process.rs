//! Child processes that are read line by line, and that never outlive their test.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// Only a test that has failed waits this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The program, in the folder of the test programs, with none of the user's credentials.
pub fn binwam() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_binwam"));
    command.current_dir(repository().join("tests/remote/support")).arg("-q");
    for (name, _) in std::env::vars_os().filter(|it| it.0.as_encoded_bytes().starts_with(b"NATS_"))
    {
        command.env_remove(name);
    }
    command.args(std::env::var("BINWAM_TEST_OPTIONS").unwrap_or_default().split_whitespace());
    command
}

/// Runs a goal, with `common.pl` loaded, whose predicates use the broker at `url`.
pub fn goal_at(url: &str, goal: &str) -> Command {
    let mut command = binwam();
    command.env("BROKER", url).args(["-g", goal, "-t", "halt", "common.pl"]);
    command
}

pub struct Process {
    child: Child,
    lines: Receiver<String>,
    /// What it has printed so far, on either stream.
    pub transcript: String,
}

impl Process {
    pub fn start(command: &mut Command) -> Process {
        #[cfg(target_os = "linux")]
        // SAFETY: `prctl` is one system call, which may be made between `fork` and `exec`.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(command, || {
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
        let (reader, writer) = std::io::pipe().unwrap();
        command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        // The command holds the pipe open until it is given other streams.
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(reader)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Process { child, lines, transcript: String::new() }
    }

    /// Nothing at the end of its output.
    pub fn line(&mut self) -> Option<String> {
        match self.lines.recv_timeout(PATIENCE) {
            Ok(line) => {
                self.transcript += &format!("{line}\n");
                Some(line)
            }
            Err(RecvTimeoutError::Disconnected) => None,
            Err(RecvTimeoutError::Timeout) => panic!("it hangs after:\n{}", self.transcript),
        }
    }

    /// The next line that holds this text.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        let found = std::iter::from_fn(|| self.line()).find(|line| line.contains(text));
        found.unwrap_or_else(|| panic!("no `{text}` in:\n{}", self.transcript))
    }

    /// Lets it go on from `pause/1`.
    pub fn resume(&mut self) {
        self.child.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn signal(&self, signal: i32) {
        // SAFETY: the child has not been waited for, so the number is still its own.
        unsafe { libc::kill(self.id() as i32, signal) };
    }

    /// Waits for its end, and gives all that it has printed.
    #[track_caller]
    pub fn finish(mut self, status: i32) -> String {
        while self.line().is_some() {}
        assert_eq!(self.child.wait().unwrap().code(), Some(status), "{}", self.transcript);
        std::mem::take(&mut self.transcript)
    }

    /// As [`Process::finish`], for one that a signal ends.
    #[track_caller]
    pub fn die_of(mut self, signal: i32) -> String {
        while self.line().is_some() {}
        assert_eq!(self.child.wait().unwrap().signal(), Some(signal), "{}", self.transcript);
        std::mem::take(&mut self.transcript)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
        if std::thread::panicking() {
            self.transcript.extend(self.lines.try_iter().map(|line| line + "\n"));
            eprintln!("--- process {}\n{}", self.id(), self.transcript);
        }
    }
}

/// What a command prints, which must end with this status.
#[track_caller]
pub fn output(command: &mut Command, status: i32) -> String {
    Process::start(command).finish(status)
}

/// Waits until something holds.
#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "it never came to hold");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// The entries of a folder under a process's own in `/proc`.
#[cfg(target_os = "linux")]
pub fn entries(process: u32, folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = std::fs::read_dir(format!("/proc/{process}/{folder}")).unwrap();
    entries.flatten().map(|entry| entry.path())
}

#[cfg(target_os = "linux")]
pub fn network_threads(process: u32) -> usize {
    let name = |task: PathBuf| std::fs::read_to_string(task.join("comm")).ok();
    entries(process, "task").filter_map(name).filter(|name| name.contains("network")).count()
}
