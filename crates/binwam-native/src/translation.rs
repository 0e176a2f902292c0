//! What a processor's templates hand to the tier.

use binwam_compiler::Callee;

/// Machine code that has not been given an address. All positions are offsets into `bytes`.
#[derive(Default)]
pub struct Translation {
    pub bytes: Vec<u8>,
    /// Each `Landing`'s position in the BinWAM code, and its entry point.
    pub entries: Vec<(usize, usize)>,
    /// The word of each jump to a shared routine, and that routine's address.
    pub jumps: Vec<(usize, usize)>,
    pub calls: Vec<(Callee, CallSite)>,
}

#[derive(Clone, Copy)]
pub struct CallSite {
    /// The jump's word, which is aligned.
    pub word: usize,
    pub look_up: usize,
}
