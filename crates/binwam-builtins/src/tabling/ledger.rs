//! What tables owe the runtime: a pin for each symbol that they hold, and a count of their bytes.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use binwam_machine::Runtime;
use binwam_term::{Cell, Symbols};

use super::tokens::Token;

/// A change of fewer bytes may wait to be reported.
const SLACK_BYTES: usize = 4096;

/// One owner's entry. Dropping it takes its bytes off the runtime's count; pins are the owner's
/// business.
pub struct Ledger {
    pub symbols: Arc<Symbols>,
    total: Arc<AtomicUsize>,
    reported: usize,
}

impl Ledger {
    pub fn new(runtime: &Runtime) -> Ledger {
        let total = runtime.statistics.table_bytes.clone();
        Ledger { symbols: runtime.symbols.clone(), total, reported: 0 }
    }

    /// An empty entry with the same runtime.
    pub fn another(&self) -> Ledger {
        Ledger { symbols: self.symbols.clone(), total: self.total.clone(), reported: 0 }
    }

    /// States how many bytes the owner has now.
    #[inline]
    pub fn report(&mut self, bytes: usize) {
        if bytes.abs_diff(self.reported) >= SLACK_BYTES || (bytes == 0) != (self.reported == 0) {
            self.total.fetch_add(bytes.wrapping_sub(self.reported), Relaxed);
            self.reported = bytes;
        }
    }

    #[inline]
    pub fn pin(&self, tokens: &[Token]) {
        symbols_among(tokens).for_each(|symbol| self.symbols.pin(&[symbol]));
    }

    #[inline]
    pub fn unpin(&self, tokens: &[Token]) {
        symbols_among(tokens).for_each(|symbol| self.symbols.unpin(&[symbol]));
    }
}

#[inline]
fn symbols_among(tokens: &[Token]) -> impl Iterator<Item = Cell> {
    tokens.iter().map(|token| token.cell()).filter(|cell| cell.names_symbol())
}

impl Drop for Ledger {
    fn drop(&mut self) {
        self.total.fetch_sub(self.reported, Relaxed);
    }
}
