//! Where the bytes of the standard streams are copied to, for `protocol/1`.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{Stream, Waiter};

#[derive(Default)]
pub struct Transcript(Mutex<Option<Arc<Stream>>>);

impl Transcript {
    /// The stream must not be one that is copied.
    pub fn set(&self, stream: Option<Arc<Stream>>) {
        *self.0.lock() = stream;
    }

    /// Blocks.
    pub(super) fn add(&self, bytes: &[u8]) {
        let Some(stream) = self.0.lock().clone() else { return };
        if let Ok(output) = stream.channel.lock().output() {
            bytes.iter().for_each(|&byte| output.put_byte(byte));
        }
        let _ = stream.flush_for_another(&mut Waiter::default());
    }
}
