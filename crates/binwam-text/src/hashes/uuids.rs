//! Universally unique identifiers, as RFC 9562 defines them.

use std::time::SystemTime;

use binwam_builtins::packs::text_of;
use binwam_machine::{Call, Error, Outcome, builtins};
use md5::{Digest, Md5};
use sha1::Sha1;
use uuid::{Builder, Uuid};

use super::fill_randomly;

/// The ticks of 100 ns from 1582-10-15 to 1970-01-01.
const TICKS_BEFORE_1970: u64 = 0x01B2_1DD2_1381_4000;

fn random<const N: usize>() -> Result<[u8; N], Error> {
    let mut bytes = [0; N];
    fill_randomly(&mut bytes).map(|()| bytes)
}

/// The node is random, and marked so, which gives nothing away about the computer.
fn from_time() -> Result<Builder, Error> {
    let since_1970 = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let ticks = TICKS_BEFORE_1970 + (since_1970.as_nanos() / 100) as u64;
    let [high, low, mut node @ ..] = random::<8>()?;
    node[0] |= 1;
    Ok(Builder::from_gregorian_timestamp(ticks, u16::from_be_bytes([high, low]), &node))
}

fn hashed_name<F: Digest>(call: &Call) -> Result<[u8; 16], Error> {
    let space = match call.atom_text(1)? {
        "dns" => Uuid::NAMESPACE_DNS,
        "url" => Uuid::NAMESPACE_URL,
        "oid" => Uuid::NAMESPACE_OID,
        "x500" => Uuid::NAMESPACE_X500,
        _ => return Err(Error::Domain("uuid_name_space", call.arg(1))),
    };
    let name = text_of(call, call.arg(2))?;
    let hash = F::new().chain_update(space.as_bytes()).chain_update(name.as_bytes()).finalize();
    Ok(std::array::from_fn(|position| hash[position]))
}

fn unify_uuid(call: &mut Call, builder: Builder) -> Outcome {
    call.unify_atom(3, builder.into_uuid().hyphenated().encode_lower(&mut Uuid::encode_buffer()))
}

builtins! {
    /// '$uuid'(+Version, +Space, +Name, -UUID): UUID is an atom. Only versions 3 and 5 use Space and Name.
    "$uuid"/4 => fn new_uuid(call) {
        let builder = match call.integer(0)? {
            1 => from_time()?,
            3 => Builder::from_md5_bytes(hashed_name::<Md5>(call)?),
            4 => Builder::from_random_bytes(random()?),
            5 => Builder::from_sha1_bytes(hashed_name::<Sha1>(call)?),
            _ => return Err(Error::Domain("uuid_version", call.arg(0))),
        };
        unify_uuid(call, builder)
    }
}
