//! The options that hubs, callers and workers share.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use binwam_builtins::remote::{Options, discreet, without_culprit};
use binwam_machine::{Call, Error, Outcome};

use crate::access::Access;
use crate::codec::text_of;
use crate::fault::Fault;
use crate::layout;
use crate::link::Link;
use crate::network;
use crate::streams::Wanted;
use crate::ticket::{self, Reply};

const DAY: f64 = 86_400.0;

/// The options that are a built-in's first argument. No error quotes them.
pub fn options<'m>(call: &Call<'m>) -> Result<Options<'m>, Error> {
    Options::at(call, 0).map_err(|error| without_culprit(call, error))
}

fn duration(
    call: &mut Call,
    options: &Options,
    name: &'static str,
    range: RangeInclusive<f64>,
) -> Result<Option<Duration>, Error> {
    let Some(value) = options.get(name) else { return Ok(None) };
    let seconds = call.number_of(value)?.to_f64();
    if !range.contains(&seconds) {
        let why = format!("it must be from {} to {} seconds", range.start(), range.end());
        return Err(call.explained(Error::Domain(name, value), &why));
    }
    Ok(Some(Duration::from_secs_f64(seconds)))
}

/// What is needed to open a hub or a queue.
pub struct Opening {
    access: Access,
    patience: Option<Duration>,
    pub wanted: Wanted,
    pub accepts_code: bool,
}

impl Opening {
    /// `naming` is the option that gives the name.
    pub fn new(call: &mut Call, options: &Options, naming: &str) -> Result<Opening, Error> {
        let access = Access::new(call, options)?;
        let given = options.get(naming).ok_or(Error::Existence("option", call.atom(naming)))?;
        let Some(name) = text_of(call, given) else {
            return Err(discreet(call, given, call.expected("atom", given)));
        };
        if !layout::is_name(&name) {
            let why = "a name has 1 to 128 ASCII letters, digits, hyphens and underscores";
            let error = discreet(call, given, Error::Domain("remote_name", given));
            return Err(call.explained(error, why));
        }
        let lease = duration(call, options, "lease", 1.0..=DAY)?;
        let patience = duration(call, options, "broker_timeout", 0.1..=365.0 * DAY)?;
        Ok(Opening {
            access,
            patience,
            wanted: Wanted { name, lease, replicas: options.positive(call, "replicas")? },
            accepts_code: options.get("engines").map_or(Ok(false), |value| call.bool_of(value))?,
        })
    }

    /// Connects and then runs `open`. The built-in's second argument is the ticket for that.
    pub fn start<F: Future<Output = Result<Reply, Fault>> + Send>(
        self,
        call: &mut Call,
        open: impl FnOnce(Arc<Link>, Wanted) -> F + Send + 'static,
    ) -> Outcome {
        let (tasks, connections) = network::running(call)?;
        ticket::issue(call, 1, &tasks.clone(), |_| async move {
            let link = connections.link(self.access, self.patience, tasks).await?;
            open(link, self.wanted).await
        })
    }
}
