//! The program in a pseudo-terminal of its own, with keys going in and the screen's text coming out.

use std::ffi::CStr;
use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::{BINWAM, PATIENCE, scratch};

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const UP: &str = "\x1b[A";
pub const LEFT: &str = "\x1b[D";

pub struct Session {
    pub folder: PathBuf,
    child: Child,
    keyboard: File,
    screen: mpsc::Receiver<Vec<u8>>,
    /// All that the program has written.
    pub raw: Vec<u8>,
    /// How much of the text earlier expectations have passed.
    seen: usize,
}

/// The controlling side and the program's side.
fn open_terminal() -> (File, File) {
    static NAMING: Mutex<()> = Mutex::new(());
    let open = |path: &str| {
        OpenOptions::new().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path).unwrap()
    };
    let (control, _naming) = (open("/dev/ptmx"), NAMING.lock().unwrap());
    let descriptor = control.as_raw_fd();
    // SAFETY: the descriptor is open, and the lock guards the static buffer of `ptsname`.
    let name = unsafe {
        assert_eq!([libc::grantpt(descriptor), libc::unlockpt(descriptor)], [0, 0]);
        CStr::from_ptr(libc::ptsname(descriptor)).to_str().unwrap()
    };
    tcsetwinsize(&control, Winsize { ws_row: 50, ws_col: 400, ws_xpixel: 0, ws_ypixel: 0 })
        .unwrap();
    let own = open(name);
    (control, own)
}

/// Without carriage returns and control sequences.
fn text_of(raw: &[u8]) -> String {
    let raw = String::from_utf8_lossy(raw).replace('\r', "");
    let mut parts = raw.split('\x1b');
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.split_once(char::is_alphabetic).map_or("", |split| split.1));
    std::iter::once(first).chain(rest).collect()
}

impl Session {
    /// At the first prompt, with a program loaded from `program.pl`.
    pub fn with(program: &str) -> Session {
        Session::with_environment(program, &[])
    }

    pub fn with_environment(program: &str, environment: &[(&str, &str)]) -> Session {
        let folder = scratch("");
        std::fs::write(folder.join("program.pl"), program).unwrap();
        let mut session = Session::start(&folder, &["program.pl"], environment);
        session.expect("?- ");
        session
    }

    /// The folder is also the user's home.
    pub fn start(folder: &Path, arguments: &[&str], environment: &[(&str, &str)]) -> Session {
        let (mut control, own) = open_terminal();
        let mut command = Command::new(BINWAM);
        command.args(arguments).current_dir(folder).env_clear();
        command.env("HOME", folder).env("TERM", "xterm").envs(environment.iter().copied());
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command.stdin(own.try_clone().unwrap()).stdout(own.try_clone().unwrap()).stderr(own);
        // SAFETY: these are plain system calls, which are safe between fork and exec.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        let (child, keyboard) = (command.spawn().unwrap(), control.try_clone().unwrap());
        let (sender, screen) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = control.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        Session { folder: folder.into(), child, keyboard, screen, raw: Vec::new(), seen: 0 }
    }

    pub fn press(&mut self, keys: &str) -> &mut Session {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn enter(&mut self, line: &str) -> &mut Session {
        self.press(line).press("\r")
    }

    /// Whether the terminal echoes and gathers lines, as a shell would want to find it.
    pub fn is_cooked(&self) -> bool {
        tcgetattr(&self.keyboard)
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON | LocalModes::ECHO)
    }

    /// Presses a key once the program is waiting for single keys.
    pub fn answer(&mut self, key: &str) -> &mut Session {
        let start = Instant::now();
        while self.is_cooked() {
            assert!(start.elapsed() < PATIENCE, "no key is read after:\n{}", text_of(&self.raw));
            std::thread::sleep(Duration::from_millis(2));
        }
        self.press(key)
    }

    /// Waits for text after what was last expected, or gives up after a while.
    pub fn shows_within(&mut self, wanted: &str, patience: Duration) -> bool {
        let deadline = Instant::now() + patience;
        loop {
            if let Some(at) = text_of(&self.raw)[self.seen..].find(wanted) {
                self.seen += at + wanted.len();
                return true;
            }
            match self.screen.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.raw.extend(bytes),
                Err(_) => return false,
            }
        }
    }

    #[track_caller]
    pub fn expect(&mut self, wanted: &str) -> &mut Session {
        let is_shown = self.shows_within(wanted, PATIENCE);
        assert!(is_shown, "{wanted:?} does not come in:\n{}", &text_of(&self.raw)[self.seen..]);
        self
    }

    /// Enters a query, and waits for its answer and the next prompt.
    #[track_caller]
    pub fn ask(&mut self, query: &str, answer: &str) -> &mut Session {
        self.enter(query).expect("\n").expect(answer).expect("?- ")
    }

    pub fn end(&mut self) -> ExitStatus {
        assert!(!self.shows_within("\0", PATIENCE));
        assert_eq!(self.screen.try_recv(), Err(mpsc::TryRecvError::Disconnected), "it goes on");
        self.child.wait().unwrap()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
