//! Storing a message in a stream.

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

/// The letter has an identifier, by which the broker stores it once however often it is sent.
/// `takers` is the stream's shared consumer, if it has one.
pub async fn store(
    stream: &Stream,
    letter: &Letter,
    takers: Option<&Consumer>,
) -> Result<Stored, Fault> {
    let (link, since) = (&stream.link, Instant::now());
    loop {
        if let Some(takers) = takers {
            takers.check(since).await?;
        }
        match link.attempt(letter, since).await? {
            Attempt::Answered(reply) => match Refusal::check(&reply) {
                Ok(receipt) => return Ok(Stored::At(number(&receipt["seq"]))),
                Err(Refusal { code: code::NOT_STORED, reason, .. })
                    if reason.contains("maximum messages") =>
                {
                    return Ok(Stored::Full);
                }
                Err(refusal) => link.pause_after(refusal, since).await?,
            },
            _ if layout::is_stopped(&stream.info(since).await?["config"]) => {
                return Ok(Stored::Stopped);
            }
            _ => link.pause(since).await?,
        }
    }
}
