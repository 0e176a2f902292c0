//! Which streams are open, their aliases, and each thread's current streams.
//!
//! Invariant: the table keeps alive only the standard streams and those with an alias. Any other
//! stream lives as long as a term or a thread refers to it, and is then flushed and closed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Weak};

use binwam_machine::{Call, Runtime};
use parking_lot::Mutex;

use super::locales::Locale;
use super::stream::{
    Aftermath, Buffering, Channel, Device, EofAction, Input, Mode, Outlet, Output, Stream,
    Transcript, Unrepresentable,
};

/// A stream that each thread has its own setting of.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    UserInput,
    UserOutput,
    UserError,
    CurrentInput,
    CurrentOutput,
}

impl Role {
    pub const ALL: [Role; 5] = [
        Role::UserInput,
        Role::UserOutput,
        Role::UserError,
        Role::CurrentInput,
        Role::CurrentOutput,
    ];

    pub fn alias(self) -> &'static str {
        ["user_input", "user_output", "user_error", "current_input", "current_output"]
            [self as usize]
    }

    pub fn from_alias(alias: &str) -> Option<Role> {
        Role::ALL.into_iter().find(|role| role.alias() == alias)
    }

    pub fn is_input(self) -> bool {
        matches!(self, Role::UserInput | Role::CurrentInput)
    }
}

/// A thread's streams by [`Role`], and its locale. A new thread starts with a clone of its creator's:
/// `*call.local::<ThreadStreams>() = inherited`.
#[derive(Clone, Default)]
pub struct ThreadStreams {
    roles: [Option<Arc<Stream>>; 5],
    pub(super) locale: Option<Arc<Locale>>,
}

/// The stream that has a role in this thread. One that was closed gives way to the standard one.
#[inline]
pub fn in_role(call: &mut Call, role: Role) -> Arc<Stream> {
    match &call.local::<ThreadStreams>().roles[role as usize] {
        Some(stream) if !stream.is_closed() => stream.clone(),
        _ => reset_role(call, role),
    }
}

/// Gives a role back to the stream that has it by default.
#[cold]
pub fn reset_role(call: &mut Call, role: Role) -> Arc<Stream> {
    let stream = match role {
        Role::CurrentInput => in_role(call, Role::UserInput),
        Role::CurrentOutput => in_role(call, Role::UserOutput),
        _ => Table::of(call.runtime).standard[role as usize].clone(),
    };
    set_role(call, role, stream.clone());
    stream
}

pub fn set_role(call: &mut Call, role: Role, stream: Arc<Stream>) {
    call.local::<ThreadStreams>().roles[role as usize] = Some(stream);
}

pub struct Table {
    /// Input, output and error.
    pub standard: [Arc<Stream>; 3],
    /// In order of opening, with some that have gone.
    opened: Mutex<Vec<Weak<Stream>>>,
    aliases: Mutex<Aliases>,
    /// Files to delete at halt.
    pub temporary_files: Mutex<Vec<String>>,
    pub aftermath: Arc<Aftermath>,
    pub transcript: Arc<Transcript>,
}

#[derive(Default)]
struct Aliases {
    streams: BTreeMap<String, Arc<Stream>>,
    /// The same names, each after the address of its stream.
    names: BTreeSet<(usize, String)>,
}

impl Aliases {
    fn insert(&mut self, name: &str, stream: Arc<Stream>) {
        self.remove(name);
        self.names.insert((Arc::as_ptr(&stream).addr(), name.into()));
        self.streams.insert(name.into(), stream);
    }

    fn remove(&mut self, name: &str) {
        if let Some((name, stream)) = self.streams.remove_entry(name) {
            self.names.remove(&(Arc::as_ptr(&stream).addr(), name));
        }
    }

    fn names_of(&self, stream: &Arc<Stream>) -> Vec<String> {
        let address = Arc::as_ptr(stream).addr();
        let own = self.names.range((address, String::new())..(address + 1, String::new()));
        own.map(|(_, name)| name.clone()).collect()
    }
}

impl Default for Table {
    fn default() -> Table {
        let aftermath = Arc::<Aftermath>::default();
        let stream = |mode, channel| Arc::new(Stream::new(mode, channel, aftermath.clone()));
        let transcript = Arc::<Transcript>::default();
        let mut output = Output::new(Device::Standard(Outlet::output(false)));
        output.transcript = Some(transcript.clone());
        output.unrepresentable = Unrepresentable::Unicode;
        let output = stream(Mode::Write, Channel::Output(output));
        let mut error = Output::new(Device::Standard(Outlet::error(false)));
        (error.buffering, error.tied) = (Buffering::Off, Some(output.clone()));
        error.unrepresentable = Unrepresentable::Unicode;
        error.transcript = Some(transcript.clone());
        let mut input = Input::new(Device::StandardInput);
        input.transcript = Some(transcript.clone());
        (input.eof_action, input.tied) = (EofAction::Reset, Some(output.clone()));
        input.prompt = "|: ".into();
        let input = stream(Mode::Read, Channel::Input(input));
        let standard = [input, output, stream(Mode::Write, Channel::Output(error))];
        Table {
            opened: Mutex::new(standard.iter().map(Arc::downgrade).collect()),
            standard,
            aliases: Mutex::default(),
            temporary_files: Mutex::default(),
            aftermath,
            transcript,
        }
    }
}

impl Table {
    pub fn of(runtime: &Runtime) -> &Table {
        runtime.state()
    }

    pub fn add(&self, mode: Mode, channel: Channel) -> Arc<Stream> {
        let has_reader = mode != Mode::Read && !matches!(channel.device(), Device::Memory);
        let stream = Arc::new(Stream::new(mode, channel, self.aftermath.clone()));
        if has_reader && self.aftermath.is_in_space() {
            self.aftermath.adopt(&stream);
        }
        let mut opened = self.opened.lock();
        if opened.len() == opened.capacity() {
            opened.retain(|known| known.upgrade().is_some_and(|known| !known.is_closed()));
            let live = opened.len();
            opened.reserve(live);
        }
        opened.push(Arc::downgrade(&stream));
        stream
    }

    /// The open streams, oldest first.
    pub fn all(&self) -> Vec<Arc<Stream>> {
        let opened = self.opened.lock();
        opened.iter().filter_map(Weak::upgrade).filter(|stream| !stream.is_closed()).collect()
    }

    pub fn remove_aliases(&self, stream: &Arc<Stream>) {
        let mut aliases = self.aliases.lock();
        for name in aliases.names_of(stream) {
            aliases.remove(&name);
        }
    }
}

/// The stream with an alias.
pub fn aliased(call: &mut Call, alias: &str) -> Option<Arc<Stream>> {
    match Role::from_alias(alias) {
        Some(role) => Some(in_role(call, role)),
        None => Table::of(call.runtime).aliases.lock().streams.get(alias).cloned(),
    }
}

/// Gives a stream an alias, which any other stream loses.
pub fn set_alias(call: &mut Call, alias: &str, stream: Arc<Stream>) {
    match Role::from_alias(alias) {
        Some(role) => set_role(call, role, stream),
        None => Table::of(call.runtime).aliases.lock().insert(alias, stream),
    }
}

pub fn aliases_of(call: &mut Call, stream: &Arc<Stream>) -> Vec<String> {
    let roles = [Role::UserInput, Role::UserOutput, Role::UserError].into_iter();
    let roles = roles.filter(|&role| Arc::ptr_eq(&in_role(call, role), stream));
    let mut names: Vec<String> = roles.map(|role| role.alias().into()).collect();
    names.extend(Table::of(call.runtime).aliases.lock().names_of(stream));
    names
}
