//! A broker of one test's own, on a free port of 127.0.0.1, with a store that goes when it does.

use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use crate::process::{Process, binwam, eventually, goal_at, output};

/// Debian puts it where an ordinary user's `PATH` does not look.
pub fn program() -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(["/usr/sbin".into()]);
    folders.map(|folder| folder.join("nats-server")).find(|file| file.is_file())
}

pub struct Folder(pub PathBuf);

impl Folder {
    pub fn fresh() -> Folder {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("nats-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

pub struct Broker {
    process: Option<Process>,
    pub folder: Folder,
    /// -1 until the server has chosen one.
    pub port: i32,
}

impl Broker {
    pub fn start() -> Broker {
        Broker::with(JETSTREAM)
    }

    /// With this configuration file.
    pub fn with(configuration: &str) -> Broker {
        let mut broker = Broker { process: None, folder: Folder::fresh(), port: -1 };
        fs::write(broker.folder.0.join("nats.conf"), configuration).unwrap();
        broker.run();
        broker
    }

    /// Starts it on the same port and store as before. A client may hold the port for a moment.
    pub fn run(&mut self) {
        let mut command = Command::new(program().expect("nats-server is installed"));
        let place = ["-c", "nats.conf", "-a", "127.0.0.1", "-p", &self.port.to_string()];
        command.current_dir(&self.folder.0).args(place);
        eventually(|| {
            let mut process = Process::start(&mut command);
            while let Some(line) = process.line() {
                if let Some((_, port)) = line.split_once("client connections on 127.0.0.1:") {
                    self.port = port.parse().unwrap();
                } else if line.contains("Server is ready") {
                    self.process = Some(process);
                    return true;
                }
            }
            assert!(process.transcript.contains("already in use"), "{}", process.transcript);
            false
        });
    }

    pub fn signal(&self, signal: i32) {
        self.process.as_ref().unwrap().signal(signal);
    }

    /// Ends it with SIGKILL, or with SIGINT, on which it shuts down in order. Gives its log.
    pub fn stop(&mut self, signal: i32) -> String {
        self.signal(signal);
        let mut process = self.process.take().unwrap();
        while process.line().is_some() {}
        std::mem::take(&mut process.transcript)
    }

    pub fn restart(&mut self, signal: i32) {
        self.stop(signal);
        self.run();
    }

    /// Replaces one folder with a copy of another, while the broker is not running.
    pub fn copy(&self, from: &str, to: &str) {
        let _ = fs::remove_dir_all(self.folder.0.join(to));
        output(Command::new("cp").current_dir(&self.folder.0).args(["-R", from, to]), 0);
    }

    pub fn url(&self) -> String {
        format!("nats://127.0.0.1:{}", self.port)
    }

    pub fn goal(&self, goal: &str) -> Command {
        let mut command = goal_at(&self.url(), goal);
        command.env("SCRATCH", &self.folder.0);
        command
    }

    pub fn spawn(&self, goal: &str) -> Process {
        Process::start(&mut self.goal(goal))
    }

    /// What a goal prints, which must succeed.
    #[track_caller]
    pub fn prints(&self, goal: &str) -> String {
        output(&mut self.goal(goal), 0)
    }

    /// Runs the units of a file, all of which must pass.
    pub fn run_tests(&self, file: &str) {
        output(self.goal("run_tests").arg(file), 0);
    }

    pub fn worker_command(&self, queue: &str, files: &[&str]) -> Command {
        let mut command = binwam();
        command.args([format!("--worker={}", self.url()), format!("--queue={queue}")]).args(files);
        command.env("SCRATCH", &self.folder.0);
        command
    }

    /// A worker of the queue `jobs`, with `worker.pl` as its program.
    pub fn worker(&self) -> Process {
        Process::start(&mut self.worker_command("jobs", &["worker.pl"]))
    }
}

pub const JETSTREAM: &str = "jetstream { store_dir: store, max_file_store: 256MB }\n";
