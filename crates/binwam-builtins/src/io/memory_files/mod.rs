//! Memory files: bytes behind a collectable handle, which one stream at a time reads or writes.
//! Offsets count characters in the encoding that the file was last opened with.

mod content;

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::{Cell, atoms};
use parking_lot::Mutex;

use super::stream::{Channel, Detection, Device, Encoding, Input, Mode, Newline, Output};
use super::table::Table;
use crate::base::options::{named, options_of};
use crate::base::text::{Form, text_arg};
use content::{Access, Content, Cursor, MemoryFile, characters};

const MODES: &[(&str, (Mode, Access))] = &[
    ("read", (Mode::Read, Access::Read)),
    ("write", (Mode::Write, Access::Overwrite)),
    ("append", (Mode::Append, Access::Overwrite)),
    ("update", (Mode::Update, Access::Overwrite)),
    ("insert", (Mode::Update, Access::Insert)),
];

/// The bytes that streams have added to memory files since the last built-in here.
#[derive(Default)]
struct Growth(Arc<AtomicUsize>);

/// The file in the first argument.
fn file(call: &Call) -> Result<Arc<MemoryFile>, Error> {
    call.symbols.note_growth(call.runtime.state::<Growth>().0.swap(0, Relaxed));
    let file = call.symbols.shared_object::<MemoryFile>(call.arg(0));
    let file = file.ok_or_else(|| call.expected("memory_file", call.arg(0)))?;
    let is_freed = file.0.lock().is_freed;
    if is_freed {
        Err(Error::Permission("access", "freed_memory_file", call.arg(0)))
    } else {
        Ok(file)
    }
}

fn refusal(call: &Call, action: &'static str) -> Error {
    Error::Permission(action, "memory_file", call.arg(0))
}

/// Does work on a file that no stream is writing.
fn reading<T>(
    call: &Call,
    action: &'static str,
    work: impl FnOnce(&mut Content) -> T,
) -> Result<T, Error> {
    let file = file(call)?;
    let mut content = file.0.lock();
    match content.access {
        None | Some(Access::Read) => Ok(work(&mut content)),
        _ => Err(refusal(call, action)),
    }
}

/// Replaces up to `length` characters, from the offset in the second argument.
fn replace(call: &mut Call, length: usize, text: &str) -> Outcome {
    let (file, offset) = (file(call)?, call.count(1)?);
    call.allow_bytes(text.len())?;
    let mut content = file.0.lock();
    if content.is_read_only || content.access.is_some() {
        return Err(refusal(call, "modify"));
    }
    let span = content.span(offset, length).ok_or(Error::Domain("offset", call.arg(1)))?;
    let mut bytes = Vec::with_capacity(text.len());
    if !text.chars().all(|next| content.encoding().encode(next, &mut bytes)) {
        return Err(Error::Representation("encoding"));
    }
    call.allow_text(content.bytes.len() + bytes.len())?;
    call.symbols.note_growth(bytes.len());
    content.bytes.splice(span, bytes);
    Ok(Flow::SUCCEED)
}

/// The encoding that an argument names. `[]` stands for the file's own.
fn encoding_of(call: &Call, name: Cell) -> Result<Option<Encoding>, Error> {
    if name == atoms::NIL {
        return Ok(None);
    }
    let spelled = call.atom_text_of(name)?;
    let encoding = Encoding::from_name(if spelled == "wchar" { "wchar_t" } else { spelled });
    encoding.map(Some).ok_or(Error::Domain("encoding", name))
}

fn decoded(bytes: &[u8], encoding: Encoding) -> String {
    match (encoding == Encoding::Utf8).then(|| str::from_utf8(bytes)) {
        Some(Ok(text)) => text.into(),
        _ => characters(bytes, encoding).map(|next| next.0).collect(),
    }
}

fn unify_new(call: &mut Call, position: usize, content: Content) -> Outcome {
    let file = Arc::new(MemoryFile(Mutex::new(content)));
    call.unify_arg(position, call.symbols.handle(&file))
}

fn channel(cursor: Cursor, access: Access, encoding: Encoding) -> Channel {
    let (start, device) = (cursor.position, Device::Conduit(Box::new(cursor)));
    if access == Access::Read {
        let mut input = Input::new(device);
        (input.encoding, input.detection, input.newline) =
            (encoding, Detection::Off, Newline::Posix);
        return Channel::Input(input);
    }
    let mut output = Output::new(device);
    (output.encoding, output.place.bytes) = (encoding, start);
    Channel::Output(output)
}

/// The line, the position in it and the offset of each character, and of the end.
fn places(content: &Content) -> impl Iterator<Item = [usize; 3]> {
    let mut text = characters(&content.bytes, content.encoding());
    std::iter::successors(Some([1, 0, 0]), move |&[line, position, offset]| {
        let ends_line = text.next()?.0 == '\n';
        Some(if ends_line { [line + 1, 0, offset + 1] } else { [line, position + 1, offset + 1] })
    })
}

builtins! {
    /// '$new_memory_file'(-File): as new_memory_file/1.
    "$new_memory_file"/1 => fn new_memory_file(call) {
        unify_new(call, 0, Content::new(Vec::new(), Encoding::Utf8, false))
    }

    /// '$text_memory_file'(+Text, -File): as atom_to_memory_file/2.
    "$text_memory_file"/2 => fn text_memory_file(call) {
        let text = text_arg(call, 0)?;
        let content = match text.chars().map(u8::try_from).collect() {
            Ok(bytes) => Content::new(bytes, Encoding::Latin1, true),
            Err(_) => Content::new(text.as_bytes().into(), Encoding::Utf8, true),
        };
        unify_new(call, 1, content)
    }

    /// '$free_memory_file'(+File, -Streams): empties File for good. Streams has the one that is open on it, if any.
    "$free_memory_file"/2 => fn free_memory_file(call) {
        let file = file(call)?;
        file.0.lock().free();
        let stream = file.0.lock().stream.upgrade().filter(|stream| !stream.is_closed());
        let streams = Vec::from_iter(stream.map(|stream| call.symbols.handle(&stream)));
        call.unify_list(1, &streams)
    }

    /// '$open_memory_file'(+File, +Mode, -Stream, +Options): as open_memory_file/4.
    "$open_memory_file"/4 => fn open_memory_file(call) {
        let file = file(call)?;
        let mode = named(MODES, call.atom_text(1)?);
        let (mode, access) = mode.ok_or(Error::Domain("io_mode", call.arg(1)))?;
        if !call.is_var(call.arg(2)) {
            return Err(Error::Uninstantiation(call.arg(2)));
        }
        let (mut encoding, mut frees) = (None, false);
        for choice in options_of(call, call.arg(3), "memory_file_option")? {
            match choice.name {
                "encoding" => encoding = encoding_of(call, choice.value)?,
                "free_on_close" => frees = choice.flag(call)? && access == Access::Read,
                _ => {}
            }
        }
        let mut content = file.0.lock();
        if content.access.is_some() {
            return Err(refusal(call, "open"));
        } else if content.is_read_only && access != Access::Read {
            return Err(refusal(call, "modify"));
        } else if mode == Mode::Write {
            content.bytes = Vec::new();
        }
        let encoding = encoding.unwrap_or(content.encoding());
        content.open(access, encoding);
        let position = if mode == Mode::Append { content.bytes.len() } else { 0 };
        drop(content);
        let (most_bytes, growth) = (call.longest_text(), call.runtime.state::<Growth>().0.clone());
        let cursor = Cursor { file: file.clone(), position, most_bytes, frees, growth };
        let stream = Table::of(call.runtime).add(mode, channel(cursor, access, encoding));
        stream.set_binary(encoding == Encoding::Octet);
        file.0.lock().stream = Arc::downgrade(&stream);
        call.unify_arg(2, call.symbols.handle(&stream))
    }

    /// '$memory_file_size'(+File, +Encoding, ?Size): File has Size characters in Encoding, or with `[]` in its own.
    "$memory_file_size"/3 => fn memory_file_size(call) {
        let encoding = encoding_of(call, call.arg(1))?;
        let size = reading(call, "size", |content| match encoding {
            None => content.reach(usize::MAX).0,
            Some(encoding) if encoding.highest() <= '\u{ff}' => content.bytes.len(),
            Some(encoding) => characters(&content.bytes, encoding).count(),
        })?;
        call.unify_count(2, size)
    }

    /// '$memory_file_text'(+File, +Encoding, +Form, ?Text): Text is the `atom`, `string` or `codes` of File.
    "$memory_file_text"/4 => fn memory_file_text(call) {
        let encoding = encoding_of(call, call.arg(1))?;
        let form = Form::from_name(call.atom_text(2)?).ok_or(Error::Domain("form", call.arg(2)))?;
        let decode = |own: &mut Content| decoded(&own.bytes, encoding.unwrap_or(own.encoding()));
        let text = reading(call, "to_atom", decode)?;
        form.unify(call, 3, &text)
    }

    /// '$memory_file_part'(+File, +Offset, +Length, ?String): String has up to Length characters from Offset.
    "$memory_file_part"/4 => fn memory_file_part(call) {
        let (offset, length) = (call.count(1)?, call.count(2)?);
        let part = reading(call, "substring", |content| {
            let span = content.span(offset, length)?;
            Some(decoded(&content.bytes[span], content.encoding()))
        })?;
        part.map_or(Ok(Flow::FAIL), |part| Form::String.unify(call, 3, &part))
    }

    /// '$insert_memory_file'(+File, +Offset, +Text): as insert_memory_file/3.
    "$insert_memory_file"/3 => fn insert_memory_file(call) {
        let text = text_arg(call, 2)?.to_string();
        replace(call, 0, &text)
    }

    /// '$delete_memory_file'(+File, +Offset, +Length): as delete_memory_file/3.
    "$delete_memory_file"/3 => fn delete_memory_file(call) {
        replace(call, call.count(2)?, "")
    }

    /// '$memory_file_place'(+File, ?Line, ?Position, ?Offset): as memory_file_line_position/4.
    "$memory_file_place"/4 => fn memory_file_place(call) {
        let place = if call.is_var(call.arg(3)) {
            let wanted = [call.count(1)?, call.count(2)?];
            if wanted[0] == 0 {
                return Err(Error::Domain("not_less_than_one", call.arg(1)));
            }
            reading(call, "line", |content| places(content).find(|place| place[..2] == wanted))?
        } else {
            let offset = call.count(3)?;
            reading(call, "line", |content| places(content).nth(offset))?
        };
        let Some(place) = place else { return Ok(Flow::FAIL) };
        Ok((1..).zip(place).all(|(at, count)| call.unified(call.arg(at), Cell::count(count))).into())
    }

    /// '$memory_file_bytes'(+File, ?Here, ?Size): as utf8_position_memory_file/3.
    "$memory_file_bytes"/3 => fn memory_file_bytes(call) {
        let (stream, size) = reading(call, "utf8_position", |own| (own.stream.upgrade(), own.bytes.len()))?;
        let here = stream.and_then(|stream| Some(stream.glance()?.place().ok()?.bytes));
        Ok((call.unified(call.arg(1), Cell::count(here.unwrap_or(0)))
            && call.unified(call.arg(2), Cell::count(size))).into())
    }
}
