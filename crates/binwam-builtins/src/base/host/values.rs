//! The host's own values and writers, as the runtime holds them.
//!
//! Invariant: a panic in the host's code never unwinds into the machine.

use std::any::Any;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use binwam_term::Object;
use parking_lot::Mutex;

/// Any Rust value, behind a handle. It holds no cell, so every space may have it.
pub struct HostValue(Box<dyn Any + Send + Sync>);

impl HostValue {
    pub fn new(value: impl Any + Send + Sync) -> Arc<HostValue> {
        Arc::new(HostValue(Box::new(value)))
    }

    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.downcast_ref()
    }
}

impl Object for HostValue {
    fn type_name(&self) -> &'static str {
        "rust"
    }

    fn bytes(&self) -> usize {
        /// A guess at what it owns, so that a thousand dead ones are worth a collection.
        const OWNED: usize = 1024;
        OWNED + size_of_val(&*self.0)
    }
}

impl Drop for HostValue {
    fn drop(&mut self) {
        let value = std::mem::replace(&mut self.0, Box::new(()));
        // The panic has been printed, and there is no goal to raise it in.
        let _ = catch_unwind(AssertUnwindSafe(|| drop(value)));
    }
}

/// Where the host wants a standard stream's bytes.
#[derive(Clone)]
pub struct Writer(Arc<Mutex<dyn Write + Send>>);

impl Writer {
    pub fn new(writer: impl Write + Send + 'static) -> Writer {
        Writer(Arc::new(Mutex::new(writer)))
    }

    /// Blocks.
    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let mut writer = self.0.lock();
        catch_unwind(AssertUnwindSafe(|| writer.write_all(bytes).and_then(|()| writer.flush())))
            .unwrap_or_else(|_| Err(io::Error::other("the host's writer panicked")))
    }
}
