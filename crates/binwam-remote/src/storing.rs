//! Storing a message in a stream, once.
//!
//! A letter is sent until it is answered, under an identifier by which the broker knows a repeat.
//! But the leader of a replicated stream notes the identifier before it stores the message, and on
//! server 2.10 keeps the note if it then finds no room. It answers every repeat as a duplicate, with
//! the sequence number 0, or from 2.11 on with an error, just as while the first is being replicated.
//!
//! Invariant: only a sequence number means that a letter is stored, and a letter gets a new
//! identifier only when nothing that was sent under the old one is stored or can yet be.

use std::time::Instant;

use crate::consumer::Consumer;
use crate::fault::Fault;
use crate::layout;
use crate::link::{Attempt, Letter, Refusal};
use crate::streams::{Stream, code, number};

pub enum Stored {
    /// With the message's sequence number.
    At(u64),
    Full,
    Stopped,
}

enum Answer {
    Receipt(u64),
    /// The broker knows the identifier, and has no message for it.
    Noted,
    Refused(Refusal),
}

impl Answer {
    fn read(reply: &[u8]) -> Answer {
        match Refusal::check(reply).map(|receipt| number(&receipt["seq"])) {
            Ok(0) | Err(Refusal { code: code::IDENTIFIER_IN_PROCESS, .. }) => Answer::Noted,
            Ok(sequence) => Answer::Receipt(sequence),
            Err(refusal) => Answer::Refused(refusal),
        }
    }
}

/// A letter with an identifier, and what has become of it so far.
pub struct Parcel {
    letter: Letter,
    /// Whether a copy with this identifier may be on its way into the stream.
    is_in_doubt: bool,
}

impl Parcel {
    pub fn new(letter: Letter) -> Parcel {
        Parcel { letter, is_in_doubt: false }
    }

    fn rename(&mut self) {
        *self = Parcel::new(self.letter.clone().with(layout::MESSAGE_ID, nuid::next()));
    }

    /// `takers` is the stream's shared consumer, if it has one. After `Full` this may be called again.
    pub async fn store(
        &mut self,
        stream: &Stream,
        takers: Option<&Consumer>,
    ) -> Result<Stored, Fault> {
        let (link, since) = (&stream.link, Instant::now());
        // Whether the stream has dealt with every copy that was sent.
        let mut is_settled = false;
        loop {
            if let Some(takers) = takers {
                takers.check(since).await?;
            }
            let was_settled = std::mem::take(&mut is_settled);
            let Attempt::Answered(reply) = link.attempt(&self.letter, since).await? else {
                self.is_in_doubt = true;
                if layout::is_stopped(&stream.info(since).await?["config"]) {
                    return Ok(Stored::Stopped);
                }
                link.pause(since).await?;
                continue;
            };
            match Answer::read(&reply) {
                Answer::Receipt(sequence) => return Ok(Stored::At(sequence)),
                Answer::Noted if was_settled => self.rename(),
                Answer::Noted => {
                    link.pause(since).await?;
                    stream.settle(since).await?;
                    is_settled = true;
                }
                Answer::Refused(refusal) => {
                    let is_not_stored = refusal.code == code::NOT_STORED;
                    if is_not_stored && !self.is_in_doubt {
                        self.rename();
                    }
                    if is_not_stored && refusal.reason.contains("maximum messages") {
                        return Ok(Stored::Full);
                    }
                    link.pause_after(refusal, since).await?;
                }
            }
        }
    }
}
