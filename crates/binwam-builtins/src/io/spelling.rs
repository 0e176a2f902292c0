//! Text as bytes, without a stream. Unlike a stream, it refuses what an encoding cannot hold.

use binwam_machine::Error;

use super::stream::{Decoded, Encoding};
use crate::base::text::{Form, text_arg};

fn encode(encoding: Encoding, text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    text.chars().all(|character| encoding.encode(character, &mut bytes)).then_some(bytes)
}

fn decode(encoding: Encoding, mut bytes: &[u8]) -> Option<String> {
    let mut text = String::with_capacity(bytes.len());
    while !bytes.is_empty() {
        let Decoded::Character(character, length) = encoding.decode(bytes) else { return None };
        text.push(character);
        bytes = &bytes[length..];
    }
    (encoding != Encoding::Ascii || text.is_ascii()).then_some(text)
}

binwam_machine::builtins! {
    /// string_bytes(?String, ?Bytes, +Encoding): Bytes hold String in an encoding that open/4 knows,
    /// such as utf8, utf16be, iso_latin_1 or octet.
    "string_bytes"/3 => fn string_bytes(call) {
        let encoding = Encoding::from_name(call.atom_text(2)?);
        let encoding = encoding.ok_or(Error::Domain("encoding", call.arg(2)))?;
        let unfit = Error::Representation("encoding");
        if call.is_var(call.arg(0)) {
            let bytes = encode(Encoding::Octet, &text_arg(call, 1)?).ok_or(unfit)?;
            let text = decode(encoding, &bytes);
            let text = text.ok_or(Error::Syntax("incomplete_multibyte_sequence"))?;
            return Form::String.unify(call, 0, &text);
        }
        let bytes = encode(encoding, &text_arg(call, 0)?).ok_or(unfit)?;
        Form::Codes.unify(call, 1, &bytes.into_iter().map(char::from).collect::<String>())
    }
}
