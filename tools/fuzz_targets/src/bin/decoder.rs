//! The decoder of terms and engines, past the checksum. What it accepts must survive a symbol
//! collection, cloning, and being encoded and decoded again.
//!
//! An engine that passes the checks is program code, so none is run.

#![no_main]

use binwam_builtins::binary::{Engines, decode, decode_payload, encode};
use binwam_machine::{Call, Collection};
use binwam_term::PinnedTerm;

/// The sample engines were saved with this program.
const PROGRAM: &[&str] = &["tests/binary/support/searches.pl"];

fn clone_and_recode(call: &mut Call, pinned: &PinnedTerm) {
    let engines = pinned.as_slice().iter().filter(|cell| cell.is_engine());
    for &engine in engines.clone() {
        let copy = call.new_var();
        let _may_be_refused = call.clone_engine(engine, copy);
    }
    let term = pinned.load(call);
    let Ok(bytes) = encode(call, term, Engines::Allowed) else { return };
    let copy = decode(call, &bytes, Engines::Allowed);
    if engines.count() == 0 {
        let copy = copy.expect("an encoded term decodes");
        assert!(call.is_variant(term, copy), "it decodes as another term");
    }
}

libfuzzer_sys::fuzz_target!(|payload: &[u8]| {
    binwam_fuzz::with_machine(PROGRAM, |machine| {
        let decoded = machine.with_call(|call| {
            let term = decode_payload(call, payload, Engines::Allowed).ok()?;
            Some(call.pin(term))
        });
        if let Some(pinned) = decoded {
            machine.collect(Collection::Symbols);
            machine.with_call(|call| clone_and_recode(call, &pinned));
        }
    });
});
