//! Opening and closing streams, and choosing the current ones.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use binwam_machine::{Call, Collection, Error, Flow, Outcome, Step};
use binwam_term::{Cell, atoms};

use super::files::{expanded_name, file_error, path_of};
use super::interruptible::{Signals, interruptibly};
use super::locales::{Locale, locale_of};
use super::pairs::Pair;
use super::port::{Port, Unit, stream_of};
use super::process::shell_command;
use super::settings::Setting;
use super::stream::{
    Channel, Device, EofAction, Fault, GLANCE, Input, Mode, Output, Stream, Waiter, system,
};
use super::table::{self, Role, Table};
use crate::base::options::{named, options_of};
use crate::base::text::text_arg;

pub const MODES: &[(&str, Mode)] = &[
    ("read", Mode::Read),
    ("write", Mode::Write),
    ("append", Mode::Append),
    ("update", Mode::Update),
];

/// `EMFILE` and `ENFILE`.
const TOO_MANY_FILES: [i32; 2] = [24, 23];

/// All that `open/4` was asked for, in a form that outlives a park.
struct Opening {
    arity: usize,
    /// The file's name, unless there is a command.
    name: String,
    /// With the output that is flushed before it starts.
    command: Option<(Command, Arc<Stream>)>,
    mode: Mode,
    settings: Vec<Setting>,
    aliases: Vec<String>,
    locale: Option<Arc<Locale>>,
    /// Those of a file that is created, before the process's mask.
    #[cfg_attr(not(unix), allow(dead_code))]
    permissions: Option<u32>,
    must_reposition: bool,
    /// Whether the file is to be locked, and if so whether exclusively.
    lock: Option<bool>,
    waits_for_lock: bool,
    /// Whether streams that nothing refers to have been reclaimed for this call.
    has_collected: bool,
}

/// The list of the option `create`.
fn permissions_of(call: &Call, list: Cell) -> Result<u32, Error> {
    const PERMISSIONS: &[(&str, u32)] = &[
        ("read", 0o444),
        ("write", 0o222),
        ("execute", 0o111),
        ("default", 0o666),
        ("all", 0o777),
    ];
    let bits = |item| call.atom_text_of(item).map(|name| named(PERMISSIONS, name).unwrap_or(0));
    call.items_of(list)?.into_iter().try_fold(0, |all, item| Ok(all | bits(item)?))
}

impl Opening {
    fn of(call: &mut Call, has_collected: bool) -> Result<Opening, Error> {
        let [source, mode, stream] = call.arguments();
        if call.is_var(source) {
            return Err(Error::Instantiation);
        }
        let mode_name = call.atom_text_of(mode)?;
        let list = if call.arity() == 4 { call.arg(3) } else { atoms::NIL };
        let choices = options_of(call, list, "stream_option")?;
        if !call.is_var(stream) {
            return Err(Error::Uninstantiation(stream));
        }
        let command = call.matching(source, call.atom("pipe")).map(|[command]| command);
        let name = match path_of(call, command.unwrap_or(source)) {
            Err(Error::Type(..)) if call.is_iso() => Err(Error::Domain("source_sink", source)),
            _ if call.is_iso() && source.is_number() => Err(Error::Domain("source_sink", source)),
            other => other,
        }?;
        let name = if command.is_some() { name } else { expanded_name(call, name)? };
        let mut opening = Opening {
            arity: call.arity(),
            command: command
                .map(|_| (shell_command(call, &name), table::in_role(call, Role::UserOutput))),
            name,
            mode: named(MODES, mode_name).ok_or(Error::Domain("io_mode", mode))?,
            settings: Vec::from_iter(call.is_iso().then_some(Setting::EofAction(EofAction::Error))),
            aliases: Vec::new(),
            locale: None,
            permissions: None,
            must_reposition: false,
            lock: None,
            waits_for_lock: true,
            has_collected,
        };
        for choice in choices {
            match choice.name {
                "alias" if table::aliased(call, choice.word(call)?).is_some() => {
                    return Err(Error::Permission("open", "source_sink", choice.term));
                }
                "alias" => opening.aliases.push(choice.word(call)?.into()),
                "locale" => opening.locale = Some(locale_of(call, choice.value)?),
                "create" => opening.permissions = Some(permissions_of(call, choice.value)?),
                "reposition" => opening.must_reposition = choice.flag(call)?,
                "wait" => opening.waits_for_lock = choice.flag(call)?,
                "lock" => {
                    let (shared, exclusive) = (Some(false), Some(true));
                    let locks = [
                        ("none", None),
                        ("read", shared),
                        ("shared", shared),
                        ("write", exclusive),
                        ("exclusive", exclusive),
                    ];
                    opening.lock = choice.among(call, "lock", &locks)?;
                }
                _ => match Setting::of(call, &choice)? {
                    Some(setting) => opening.settings.push(setting),
                    None => choice.unknown(call)?,
                },
            }
        }
        opening.settings.sort_by_key(|setting| setting.rank());
        Ok(opening)
    }

    fn lock(&self, file: &File, is_exclusive: bool, waiter: &mut Waiter) -> Result<(), Fault> {
        let locked = waiter.retry(|| {
            match if is_exclusive { file.try_lock() } else { file.try_lock_shared() } {
                Err(TryLockError::WouldBlock) if self.waits_for_lock => None,
                locked => Some(locked),
            }
        });
        Ok(locked?.map_err(io::Error::from)?)
    }

    /// The device, and its first byte if that had to be read.
    fn device(&mut self, waiter: &mut Waiter) -> Result<(Device, Option<u8>), Fault> {
        let reads = self.mode == Mode::Read;
        if let Some((command, output)) = &mut self.command {
            output.flush_for_another(waiter)?;
            _ = if reads { command.stdout(Stdio::piped()) } else { command.stdin(Stdio::piped()) };
            let child = command.spawn()?;
            system::unblock_input(&child)?;
            return Ok((Device::Command(child), None));
        }
        let (truncates, locks) = (self.mode == Mode::Write, self.lock.is_some());
        let mut options = OpenOptions::new();
        options.read(reads).write(!reads).create(!reads);
        options.truncate(truncates && !locks).append(self.mode == Mode::Append);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, self.permissions.unwrap_or(0o666));
        let mut file = system::open(&mut options, self.name.as_ref(), waiter)?;
        if let Some(is_exclusive) = self.lock {
            self.lock(&file, is_exclusive, waiter)?;
        }
        if truncates && locks {
            file.set_len(0)?;
        }
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::new(ErrorKind::IsADirectory, "Is a directory").into());
        }
        if self.mode == Mode::Append && metadata.is_file() {
            file.seek(SeekFrom::End(0))?;
        }
        let may_be_pipe = reads && !metadata.is_file();
        let first = if may_be_pipe { system::await_writer(&file, waiter)? } else { None };
        Ok((Device::File(file), first))
    }

    /// Blocks. After an interruption nothing is open, and it can start again.
    fn channel(&mut self, waiter: &mut Waiter) -> Result<Channel, Fault> {
        let (mut device, first) = self.device(waiter)?;
        let can_seek = device.can_seek();
        if self.must_reposition && (!can_seek || self.mode == Mode::Append) {
            return Err(Fault::Io(ErrorKind::NotSeekable.into()));
        }
        let start = if can_seek { device.seek(SeekFrom::Current(0))? } else { 0 };
        let mut channel = match self.mode {
            Mode::Read => Channel::Input(Input::new(device)),
            _ => Channel::Output(Output::new(device)),
        };
        channel.place()?.bytes = start as usize;
        self.settings.iter().try_for_each(|setting| setting.apply(&mut channel))?;
        match (&mut channel, first) {
            (Channel::Input(input), Some(byte)) => input.supply(&[byte]),
            (Channel::Input(input), None) if can_seek => {
                input.may_block = true;
                input.detect()?;
            }
            _ => {}
        }
        Ok(channel)
    }

    fn start(self, call: &mut Call) -> Outcome {
        interruptibly(call, Signals::Always, self, Opening::channel, |call, opening, opened| {
            match opened {
                Ok(channel) => opening.finish(call, channel),
                Err(Fault::Io(error)) => opening.fail(call, error),
                Err(_) => Err(Error::Permission("open", "source_sink", call.arg(0))),
            }
        })
    }

    fn finish(self, call: &mut Call, channel: Channel) -> Outcome {
        let stream = Table::of(call.runtime).add(self.mode, channel);
        stream.set_binary(self.settings.contains(&Setting::Binary(true)));
        stream.label.lock().file_name = Some(self.name).filter(|_| self.command.is_none());
        stream.label.lock().locale = self.locale;
        self.aliases.iter().for_each(|alias| table::set_alias(call, alias, stream.clone()));
        call.unify_arg(2, call.symbols.handle(&stream))
    }

    fn fail(self, call: &mut Call, error: io::Error) -> Outcome {
        static AGAIN: Step = Step::new(|call| Opening::of(call, true)?.start(call));
        if error.raw_os_error().is_some_and(|number| TOO_MANY_FILES.contains(&number)) {
            if self.has_collected {
                return Err(Error::Resource("max_files"));
            }
            let arguments: Vec<Cell> = (0..self.arity).map(|position| call.arg(position)).collect();
            call.push_continuation(&AGAIN, &arguments);
            return call.collect(Collection::Symbols);
        }
        if error.kind() == ErrorKind::NotSeekable {
            let option = call.term("reposition", &[atoms::TRUE]);
            return Err(Error::Permission("open", "source_sink", option));
        }
        let action = if error.kind() == ErrorKind::WouldBlock { "lock" } else { "open" };
        Err(file_error(call, &error, action, "source_sink", call.arg(0)))
    }
}

/// A call of `close/2` for a stream that is not a standard one.
struct Closing {
    port: Port,
    force: bool,
    has_begun: bool,
    /// When it stops waiting, and leaves the rest to the background.
    deadline: Option<Instant>,
}

impl Closing {
    /// A cleanup handler that an interrupted wait has set off must not take up that wait again.
    const AFTER_GIVING_UP: Duration = Duration::from_millis(250);

    fn start(call: &mut Call, port: Port, force: bool) -> Outcome {
        let is_hasty = port.stream.is_given_up() && (force || call.holds_signals());
        let deadline = is_hasty.then(|| Instant::now() + Closing::AFTER_GIVING_UP);
        let closing = Closing { port, force, has_begun: false, deadline };
        interruptibly(call, Signals::Always, closing, Closing::go_on, |call, closing, closed| {
            match closed {
                Err(fault) if !closing.force => closing.port.raise(call, fault),
                _ => Ok(Flow::SUCCEED),
            }
        })
    }

    fn go_on(&mut self, waiter: &mut Waiter) -> Result<(), Fault> {
        let stream = &self.port.stream;
        if !std::mem::replace(&mut self.has_begun, true) {
            if self.force && stream.is_given_up() {
                stream.glance_at_output(Output::discard);
            }
            stream.close();
        }
        let is_late = || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let waited = waiter.until(|| (stream.has_ended(GLANCE) || is_late()).then_some(()));
        waited.inspect_err(|_| stream.set_given_up(true))?;
        stream.take_failure()
    }
}

fn unify_new(call: &mut Call, position: usize, mode: Mode, channel: Channel) -> Outcome {
    let stream = Table::of(call.runtime).add(mode, channel);
    call.unify_arg(position, call.symbols.handle(&stream))
}

/// The stream in an argument that ISO mode allows to be only a handle.
pub fn known_stream(call: &mut Call, term: Cell) -> Result<Arc<Stream>, Error> {
    match stream_of(call, term) {
        result if !call.is_iso() => result,
        Ok(stream) if !term.is_atom() => Ok(stream),
        _ => Err(Error::Domain("stream", term)),
    }
}

fn current(call: &mut Call, role: Role) -> Outcome {
    let (stream, given) = (table::in_role(call, role), call.arg(0));
    if call.is_var(given) {
        return call.unify_arg(0, call.symbols.handle(&stream));
    }
    Ok(Arc::ptr_eq(&stream, &known_stream(call, given)?).into())
}

binwam_machine::builtins! {
    /// open(+Source, +Mode, -Stream, +Options): opens a file, or `pipe(Command)`, to `read`, `write`,
    /// `append` or `update`.
    "open"/3 | "open"/4 => fn open(call) {
        Opening::of(call, false)?.start(call)
    }

    /// open_string(+Text, -Stream): Stream reads the characters of Text.
    "open_string"/2 => fn open_string(call) {
        let input = Input::of_text(&text_arg(call, 0)?);
        unify_new(call, 1, Mode::Read, Channel::Input(input))
    }

    /// open_null_stream(-Stream): Stream counts what is written to it, and discards it.
    "open_null_stream"/1 => fn open_null_stream(call) {
        unify_new(call, 0, Mode::Write, Channel::Output(Output::new(Device::Null)))
    }

    /// close(+Stream, +Options): flushes and closes Stream. With `force(true)`, a failure to write is
    /// ignored. A standard stream is only flushed.
    "close"/1 | "close"/2 => fn close(call) {
        let mut force = false;
        if call.arity() == 2 && !call.is_var(call.arg(0)) {
            for choice in options_of(call, call.arg(1), "close_option")? {
                match choice.name {
                    "force" => force = choice.flag(call)?,
                    _ => choice.unknown(call)?,
                }
            }
        }
        if let Some(pair) = call.symbols.object::<Pair>(call.arg(0)) {
            return pair.close(call);
        }
        let port = Port::at(call, 0)?;
        let stream = port.stream.clone();
        if stream.is_standard {
            for role in [Role::CurrentInput, Role::CurrentOutput] {
                if Arc::ptr_eq(&stream, &table::in_role(call, role)) {
                    table::reset_role(call, role);
                }
            }
            return if stream.is_input() { Ok(Flow::SUCCEED) } else { port.flush(call) };
        }
        Table::of(call.runtime).remove_aliases(&stream);
        stream.mark_closed();
        Closing::start(call, port, force)
    }

    /// is_stream(@Term): Term is an open stream, or the alias of one.
    "is_stream"/1 => fn is_stream(call) {
        Ok(stream_of(call, call.arg(0)).is_ok().into())
    }

    /// current_input(?Stream): Stream is where this thread reads when no stream is named.
    "current_input"/1 => fn current_input(call) {
        current(call, Role::CurrentInput)
    }

    /// current_output(?Stream): Stream is where this thread writes when no stream is named.
    "current_output"/1 => fn current_output(call) {
        current(call, Role::CurrentOutput)
    }

    /// set_input(+Stream): makes Stream this thread's current input.
    "set_input"/1 => fn set_input(call) {
        let port = Port::input(call, true, Unit::Any)?;
        table::set_role(call, Role::CurrentInput, port.stream);
        Ok(Flow::SUCCEED)
    }

    /// set_output(+Stream): makes Stream this thread's current output.
    "set_output"/1 => fn set_output(call) {
        let port = Port::output(call, true, Unit::Any)?;
        table::set_role(call, Role::CurrentOutput, port.stream);
        Ok(Flow::SUCCEED)
    }
}
