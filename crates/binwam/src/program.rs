//! The `binwam` program: from a command line to an exit status. `system/start.pl` does the rest.

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::mem::ManuallyDrop;

use binwam_builtins::host::{Host, sandbox};
use binwam_machine::{Call, Error, Exit, Machine};
use binwam_term::{Cell, atoms};

use crate::options::Options;

/// The status for an uncaught exception.
const RAISED: i32 = 2;

/// Runs the program, and gives its exit status. The caller must exit: the runtime is not dropped,
/// since its other threads may still run and freeing it would only take time.
pub fn run_command_line(command_line: impl Iterator<Item = OsString>) -> i32 {
    let command_line: Vec<OsString> = command_line.collect();
    let options = match Options::parse(&command_line) {
        Ok(options) => options,
        Err(error) => return error.print().map_or(1, |()| error.exit_code()),
    };
    if let Some(document) = &options.document {
        return print(document);
    }
    let recording = match crate::timeline::start(options.timeline.as_deref()) {
        Ok(recording) => recording,
        Err(message) => {
            complain(&message);
            return RAISED;
        }
    };
    // With a handler, a write past the limit on file sizes fails and does not end the process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    let host = Host::new(options.sandbox).with_swi_library(options.swi_library.clone());
    let runtime = crate::assembly::assemble(options.settings, host);
    options.files.iter().for_each(|file| sandbox::grant(&runtime, file));
    let mut machine = ManuallyDrop::new(Machine::new(&runtime));
    #[cfg(unix)]
    let terminal = crate::terminal::Terminal::attach(&runtime);
    #[cfg(unix)]
    crate::warden::start(&runtime, &mut machine, &terminal);
    let exit = machine.run(|call| start_goal(call, &options, &command_line));
    #[cfg(unix)]
    terminal.restore();
    let status = match exit {
        Exit::Halted(status) => status,
        Exit::Succeeded => 0,
        Exit::Failed | Exit::Overran(_) => 1,
        Exit::Raised(_) if binwam_builtins::termination::is_requested() => 1,
        Exit::Raised(ball) => {
            let text = machine.with_call(|call| {
                let ball = ball.load(call);
                binwam_builtins::quoted(call, ball)
            });
            binwam_builtins::print_error(
                &runtime,
                &format!("ERROR: Unhandled exception: {text}\n"),
            );
            RAISED
        }
    };
    let output_is_intact = binwam_builtins::shut_down(&runtime);
    let timeline_is_intact = recording.finish().inspect_err(|message| complain(message)).is_ok();
    #[cfg(unix)]
    crate::warden::die_if_signalled();
    if status == 0 && !(output_is_intact && timeline_is_intact) { 1 } else { status }
}

/// Unlike `eprintln!`, this does not panic if standard error is full too.
fn complain(message: &str) {
    let _ = writeln!(std::io::stderr(), "error: {message}");
}

fn print(document: &[u8]) -> i32 {
    let mut output = std::io::stdout();
    match output.write_all(document).and_then(|()| output.flush()) {
        Ok(()) => 0,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => binwam_builtins::BROKEN_PIPE_STATUS,
        Err(error) => {
            complain(&format!("cannot write to standard output: {error}"));
            1
        }
    }
}

fn atom_list(call: &mut Call, texts: &[String]) -> Cell {
    let items: Vec<Cell> = texts.iter().map(|text| call.atom(text)).collect();
    call.list_of(&items)
}

fn start_goal(
    call: &mut Call,
    options: &Options,
    command_line: &[OsString],
) -> Result<Cell, Error> {
    let words: Vec<String> =
        command_line.iter().map(|word| word.to_string_lossy().into()).collect();
    let flags = [
        ("os_argv", atom_list(call, &words)),
        ("argv", atom_list(call, &options.arguments)),
        ("verbose", call.atom(if options.quiet { "silent" } else { "normal" })),
        ("optimise", if options.optimise { atoms::TRUE } else { atoms::FALSE }),
        #[cfg(unix)]
        ("color_term", if crate::terminal::wants_colour() { atoms::TRUE } else { atoms::FALSE }),
    ];
    for (name, value) in flags {
        binwam_builtins::set_flag(call, atoms::USER, name, value)?;
    }
    let serving = options.worker.iter().map(|_| "'$remote_serve'".into());
    let goals = options.goals.iter().cloned().chain(serving).collect();
    let [files, goals] = [&options.files, &goals].map(|texts| atom_list(call, texts));
    let mut start = if options.check {
        call.term("$check_program", &[files])
    } else {
        call.term("$start", &[files, goals, call.atom(&options.toplevel)])
    };
    for [alias, folder] in options.search_paths.iter().rev() {
        let add = call.term("$add_search_path", &[call.atom(alias), call.atom(folder)]);
        start = call.structure(atoms::COMMA, &[add, start]);
    }
    if let Some([url, queue]) = &options.worker {
        let assign = call.term("$remote_assign", &[call.atom(url), call.atom(queue)]);
        start = call.structure(atoms::COMMA, &[assign, start]);
    }
    Ok(call.structure(atoms::COLON, &[atoms::SYSTEM, start]))
}
