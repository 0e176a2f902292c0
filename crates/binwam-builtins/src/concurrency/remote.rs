//! Where remote hubs plug in. Nothing here touches a network: a [`Provider`] in another crate does.
//!
//! A remote hub is a [`Hub`] whose mailbox stays empty. It has threads, and crosses between spaces,
//! as any other does; its terms are the business of its remote part, which holds no cell.

use std::sync::{Arc, OnceLock};

use binwam_machine::{Call, Error, Runtime, builtins};
use binwam_term::{Cell, Kind, Object};
use parking_lot::Mutex;

use super::hubs::Hub;
pub use super::hubs::without_handles;
pub use super::options::Options;
pub use super::waiting::Deadline;

/// What defines the `$remote_...` built-ins. A runtime and its spaces share one.
pub trait Provider: Send + Sync {
    fn install(self: Arc<Self>, runtime: &Runtime);

    /// Settles what it owes to brokers, and closes its connections.
    fn shut_down(&self);
}

#[derive(Default)]
struct Remote {
    provider: OnceLock<Arc<dyn Provider>>,
    /// The passwords and tokens that options have given.
    secrets: Mutex<Vec<String>>,
}

pub fn provide(runtime: &Runtime, provider: Arc<dyn Provider>) {
    runtime.state::<Remote>().provider.get_or_init(|| provider).clone().install(runtime);
}

pub(super) fn inherit(space: &Runtime, parent: &Runtime) {
    parent.state::<Remote>().provider.get().inspect(|&provider| provide(space, provider.clone()));
}

pub(crate) fn shut_down(runtime: &Runtime) {
    runtime.state::<Remote>().provider.get().inspect(|provider| provider.shut_down());
}

pub fn new_hub(call: &Call, part: Arc<dyn Object>) -> Cell {
    let mut hub = Hub::new("hub", 1, None);
    hub.remote = Some(part);
    call.symbols.handle(&Arc::new(hub))
}

pub fn remote_part(call: &Call, hub: Cell) -> Option<Arc<dyn Object>> {
    call.symbols.object::<Hub>(hub)?.remote.clone()
}

/// Keeps a word out of all messages from now on.
pub fn keep_secret(call: &Call, word: &str) {
    let mut secrets = call.runtime.state::<Remote>().secrets.lock();
    if !word.is_empty() && !secrets.iter().any(|known| known == word) {
        secrets.extend([word.into(), word.replace('\\', r"\\").replace('\'', r"\'")]);
    }
}

/// What stands in an error for a term that may hold a credential.
pub const HIDDEN: &str = "<hidden>";

/// An error about `given`, without its culprit if any part of `given` looks like the way to a broker.
pub fn discreet(call: &mut Call, given: Cell, error: Error) -> Error {
    const NAMES: [&str; 7] = ["url", "user", "password", "token", "credentials", "nkey", "tls_key"];
    let is_telling = |text: &str| NAMES.contains(&text) || text.contains("://");
    let stored = call.store(given);
    let mut texts = stored
        .as_slice()
        .iter()
        .filter(|it| it.is_atom() || it.is_functor() || it.is(Kind::String));
    let is_secret = texts.any(|&cell| is_telling(call.symbols.text(cell)));
    if is_secret { without_culprit(call, error) } else { error }
}

/// The error with [`HIDDEN`] for the term that it quotes.
pub fn without_culprit(call: &Call, error: Error) -> Error {
    let hidden = call.atom(HIDDEN);
    match error {
        Error::Type(kind, _) => Error::Type(kind, hidden),
        Error::Domain(kind, _) => Error::Domain(kind, hidden),
        Error::Uninstantiation(_) => Error::Uninstantiation(hidden),
        error => error,
    }
}

const MASK: &str = "***";

/// A text without these secrets, wherever they stand as whole words, and without the credentials of
/// any broker's URL.
fn without_secrets(text: &str, secrets: &[String]) -> String {
    let mut pieces = text.split("://");
    let mut clean = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_broker = clean.ends_with("nats") || clean.ends_with("tls");
        let url = piece.split(char::is_whitespace).next().filter(|_| is_broker);
        match url.and_then(|url| url.rfind('@')) {
            Some(host) => clean.extend(["://", MASK, &piece[host..]]),
            None => clean.extend(["://", piece]),
        }
    }
    for secret in secrets {
        let is_whole = |&(at, _): &(usize, &str)| {
            !clean[..at].ends_with(char::is_alphanumeric)
                && !clean[at + secret.len()..].starts_with(char::is_alphanumeric)
        };
        let places: Vec<usize> =
            clean.match_indices(secret).filter(is_whole).map(|it| it.0).collect();
        places.into_iter().rev().for_each(|at| clean.replace_range(at..at + secret.len(), MASK));
    }
    clean
}

builtins! {
    /// '$without_secrets'(+Text, -Clean): Clean is the string Text with the credentials of brokers masked.
    "$without_secrets"/2 => fn mask_secrets(call) {
        let text = crate::base::text::text_of(call, call.arg(0))?;
        let clean = without_secrets(&text, &call.runtime.state::<Remote>().secrets.lock());
        call.unify_arg(1, call.symbols.string(&clean))
    }
}
