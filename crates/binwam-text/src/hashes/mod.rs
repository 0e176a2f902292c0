//! Hashes, keys and random bytes.
//!
//! A hash goes on from a *start*: an algorithm's name, `hmac(Name, Key)`, or a context. A context
//! never changes, so it may be used again after backtracking.

mod algorithms;
pub mod uuids;

use std::any::Any;
use std::borrow::Cow;
use std::fmt::Write;
use std::sync::Arc;

use binwam_builtins::packs::{Tap, open_tapped, tap_of, text_of};
use binwam_machine::{Call, Error, Outcome, builtins};
use binwam_term::{Cell, Object};
use parking_lot::Mutex;

use algorithms::{Algorithm, Derivation, State};

struct Context(Box<dyn State>);

impl Object for Context {
    fn type_name(&self) -> &'static str {
        "crypto_hash_context"
    }

    fn bytes(&self) -> usize {
        512
    }
}

/// The hash of what has passed through a stream.
struct Running(Mutex<Box<dyn State>>);

impl Tap for Running {
    fn see(&self, bytes: &[u8]) {
        self.0.lock().add(bytes);
    }
}

/// A text whose characters stand for bytes.
fn octets(call: &Call, term: Cell) -> Result<Vec<u8>, Error> {
    let text = text_of(call, term)?;
    text.chars().map(|next| u8::try_from(next).or(Err(Error::Representation("encoding")))).collect()
}

/// Gives `work` the bytes of the text at a position, in the encoding that the next argument names.
fn with_data<T>(call: &Call, position: usize, work: impl FnOnce(&[u8]) -> T) -> Result<T, Error> {
    let text;
    let bytes = match call.atom_text(position + 1)? {
        "utf8" => {
            text = text_of(call, call.arg(position))?;
            Cow::from(text.as_bytes())
        }
        "octet" => octets(call, call.arg(position))?.into(),
        _ => return Err(Error::Domain("encoding", call.arg(position + 1))),
    };
    Ok(work(&bytes))
}

fn algorithm(call: &Call, name: Cell) -> Result<Algorithm, Error> {
    Algorithm::named(call.atom_text_of(name)?).ok_or(Error::Domain("algorithm", name))
}

/// The state that the first argument starts from.
fn start(call: &Call) -> Result<Box<dyn State>, Error> {
    let start = call.arg(0);
    if let Some(context) = call.symbols.object::<Context>(start) {
        return Ok(context.0.duplicate());
    }
    Ok(match call.matching(start, call.atom("hmac")) {
        Some([name, key]) => (algorithm(call, name)?.keyed)(&octets(call, key)?),
        None => (algorithm(call, start)?.plain)(),
    })
}

fn with_data_added(call: &Call) -> Result<Box<dyn State>, Error> {
    let mut state = start(call)?;
    with_data(call, 1, |bytes| state.add(bytes))?;
    Ok(state)
}

fn unify_hexadecimal(call: &mut Call, position: usize, bytes: &[u8]) -> Outcome {
    let mut digits = String::with_capacity(2 * bytes.len());
    bytes.iter().for_each(|byte| _ = write!(digits, "{byte:02x}"));
    call.unify_atom(position, &digits)
}

fn unify_bytes(call: &mut Call, position: usize, bytes: &[u8]) -> Outcome {
    let cells: Vec<Cell> = bytes.iter().map(|&byte| Cell::count(byte.into())).collect();
    call.unify_list(position, &cells)
}

fn fill_randomly(bytes: &mut [u8]) -> Result<(), Error> {
    getrandom::getrandom(bytes).or(Err(Error::Resource("entropy")))
}

builtins! {
    /// '$digest'(+Start, +Data, +Encoding, ?Hash): Hash is the hexadecimal hash, once Data has been added.
    "$digest"/4 => fn digest(call) {
        let hash = with_data_added(call)?.result();
        unify_hexadecimal(call, 3, &hash)
    }

    /// '$digest_bytes'(+Start, +Data, +Encoding, ?Bytes): as '$digest'/4, for a list of bytes.
    "$digest_bytes"/4 => fn digest_bytes(call) {
        let hash = with_data_added(call)?.result();
        unify_bytes(call, 3, &hash)
    }

    /// '$digest_context'(+Start, +Data, +Encoding, -Context): Context has had Data added.
    "$digest_context"/4 => fn digest_context(call) {
        let context = Arc::new(Context(with_data_added(call)?));
        call.unify_arg(3, call.symbols.handle(&context))
    }

    /// '$digest_stream'(+Start, +Parent, +ClosesParent, -Stream): Stream hashes what passes to or from Parent.
    "$digest_stream"/4 => fn digest_stream(call) {
        let (tap, closes) = (Arc::new(Running(Mutex::new(start(call)?))), call.bool_of(call.arg(2))?);
        let stream = open_tapped(call, 1, tap, closes)?;
        call.unify_arg(3, stream)
    }

    /// '$stream_digest'(+Stream, ?Hash): Hash is the hexadecimal hash of what has passed so far.
    "$stream_digest"/2 => fn stream_digest(call) {
        let tap = tap_of(call, 0)?;
        let running = tap.as_deref().and_then(|tap| (tap as &dyn Any).downcast_ref::<Running>());
        let hash = running.ok_or(Error::Type("hash_stream", call.arg(0)))?.0.lock().result();
        unify_hexadecimal(call, 1, &hash)
    }

    /// '$hkdf'(+Algorithm, +Data, +Encoding, +Salt, +Info, +Length, ?Bytes): Bytes is a key derived by HKDF.
    "$hkdf"/7 => fn hkdf(call) {
        let (derive, length) = (algorithm(call, call.arg(0))?.derive, call.count(5)?);
        let (salt, info) = (&octets(call, call.arg(3))?, &octets(call, call.arg(4))?);
        let key = with_data(call, 1, |material| derive(Derivation { material, salt, info, length }))?;
        unify_bytes(call, 6, &key.ok_or(Error::Domain("key_length", call.arg(5)))?)
    }

    /// '$pbkdf2'(+Password, +Encoding, +Salt, +Rounds, ?Bytes): Bytes is the key that PBKDF2 derives with SHA-512.
    "$pbkdf2"/5 => fn pbkdf2(call) {
        let (password, salt) = (with_data(call, 0, <[u8]>::to_vec)?, octets(call, call.arg(2))?);
        let rounds = u32::try_from(call.count(3)?).ok().filter(|&rounds| rounds > 0);
        let rounds = rounds.ok_or(Error::Domain("iterations", call.arg(3)))?;
        let derive = move || pbkdf2::pbkdf2_hmac_array::<sha2::Sha512, 64>(&password, &salt, rounds);
        let key = call.aside(derive)?;
        unify_bytes(call, 4, &key)
    }

    /// '$random_bytes'(+Count, -Bytes): Bytes come from the system's source of secrets.
    "$random_bytes"/2 => fn random_bytes(call) {
        let count = call.count(0)?;
        call.reserve(count.saturating_mul(2).saturating_add(1))?;
        let mut bytes = vec![0; count];
        fill_randomly(&mut bytes)?;
        unify_bytes(call, 1, &bytes)
    }
}
