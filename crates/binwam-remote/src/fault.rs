//! What can go wrong on the network thread, and the errors that it becomes. None holds a credential.

use binwam_machine::{Call, Error};

#[derive(Clone, Debug)]
pub enum Fault {
    /// `kind` is `unreachable`, `unauthorized` or `refused`.
    Broker {
        kind: &'static str,
        address: String,
        reason: String,
    },
    /// The hub or queue of this name has been deleted.
    Missing {
        kind: &'static str,
        name: String,
    },
    /// The hub or queue exists, and is not what the options ask for.
    Conflict {
        kind: &'static str,
        name: String,
        reason: String,
    },
    TooLarge {
        bytes: usize,
        limit: usize,
    },
}

impl Fault {
    pub fn error(self, call: &mut Call) -> Error {
        let (error, reason) = match self {
            Fault::Broker { kind, address, reason } => {
                let arguments = [call.atom(kind), call.atom(&address)];
                (Error::Formal(call.term("broker_error", &arguments)), reason)
            }
            Fault::Missing { kind, name } => return Error::Existence(kind, call.atom(&name)),
            Fault::Conflict { kind, name, reason } => {
                (Error::Permission("open", kind, call.atom(&name)), reason)
            }
            Fault::TooLarge { bytes, limit } => (
                Error::Resource("max_payload"),
                format!(
                    "the term takes at least {bytes} bytes with its headers, \
                     and the broker's size limit is {limit}"
                ),
            ),
        };
        call.explained(error, &reason)
    }
}
