//! Runs a process to its end, and measures its memory.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// A test that runs for longer hangs.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Run {
    /// Nothing if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
    pub peak_megabytes: u64,
}

pub fn run(command: &mut Command, input: &str) -> io::Result<Run> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (output, errors) = (collect(child.stdout.take()), collect(child.stderr.take()));
    // The process may end without reading it all.
    let _ = child.stdin.take().map(|mut pipe| pipe.write_all(input.as_bytes()));
    let (status, peak_megabytes) = wait(&mut child)?;
    let [output, errors] = [output, errors].map(|text| text.join().unwrap_or_default());
    Ok(Run { status, output, errors, peak_megabytes })
}

fn collect(pipe: Option<impl Read + Send + 'static>) -> JoinHandle<String> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        String::from_utf8_lossy(&bytes).into_owned()
    })
}

fn wait(child: &mut Child) -> io::Result<(Option<i32>, u64)> {
    const UNITS_IN_A_MEGABYTE: u64 = if cfg!(target_os = "macos") { 1 << 20 } else { 1 << 10 };
    let (start, mut status) = (Instant::now(), 0);
    // SAFETY: the structure holds only integers.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    loop {
        // SAFETY: both pointers are to locals, and nothing else waits for this child.
        match unsafe { libc::wait4(child.id() as _, &mut status, libc::WNOHANG, &mut usage) } {
            -1 => return Err(io::Error::last_os_error()),
            0 if start.elapsed() > PATIENCE => child.kill()?,
            0 => {}
            _ => break,
        }
        thread::sleep(Duration::from_millis(2));
    }
    let code = libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status));
    Ok((code, usage.ru_maxrss as u64 / UNITS_IN_A_MEGABYTE))
}
