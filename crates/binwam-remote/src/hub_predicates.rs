//! The built-ins under the operations on a remote hub. `system/remote_hubs.pl` has the rest.

use std::any::Any;
use std::sync::Arc;

use binwam_builtins::remote::{Deadline, remote_part};
use binwam_machine::{Call, Error, Flow, Outcome, Step, builtins};
use binwam_term::{Cell, atoms};

use crate::delivery::Delivery;
use crate::hub::{Choices, RemoteHub};
use crate::layout::{self, Format};
use crate::options::{Opening, options};
use crate::ticket::{self, Reply, Ticket};
use crate::{codec, json};

/// More would overflow the client's buffer for a subscription.
const MOST_PREFETCH: usize = 10_000;

/// The hub that is the first argument.
fn hub(call: &Call) -> Result<Arc<RemoteHub>, Error> {
    let part = remote_part(call, call.arg(0)).map(|part| part as Arc<dyn Any + Send + Sync>);
    part.and_then(|part| part.downcast().ok())
        .ok_or_else(|| call.expected("remote_hub", call.arg(0)))
}

/// Hands a term to the asker. One that another asker might read stays in the hub; one that is not a
/// term at all leaves it, inside the error.
fn hand_over(call: &mut Call, hub: &RemoteHub, delivery: Delivery) -> Outcome {
    let payload = &delivery.message.payload;
    let decoded = match hub.format {
        Format::Binary => codec::decode(call, payload, hub.accepts_code),
        Format::Json => json::decode(call, payload),
    };
    let outcome = match (decoded, layout::header(&delivery.message.headers, layout::KIND)) {
        (Ok(ball), Some(layout::EXCEPTION)) => Err(Error::Ball(ball)),
        (Ok(term), _) => call.unify_arg(1, term),
        (Err(error @ Error::Syntax(what)), _) if what != "unknown_binary_data_version" => {
            let bytes: String = payload.iter().copied().map(char::from).collect();
            let symbols = call.symbols;
            let parts =
                [error.formal(call, symbols), call.term("message", &[symbols.string(&bytes)])];
            Err(Error::Ball(call.structure(atoms::ERROR, &parts)))
        }
        (Err(error), _) => return Err(error),
    };
    hub.consume(delivery);
    outcome
}

/// Its cells are the hub, the term, the deadline, the ticket of a fetch, and whether that began
/// after the ask did, so that it can show the hub to be empty.
static ASK: Step = Step::new(|call| {
    let [.., ticket, is_own] = call.arguments::<5>();
    ask_after(call, Some((ticket, is_own == atoms::TRUE)))
});

fn ask_after(call: &mut Call, fetch: Option<(Cell, bool)>) -> Outcome {
    let (hub, deadline) = (hub(call)?, Deadline::at(call, 2)?);
    let mut reply = None;
    if let Some((ticket, _)) = fetch {
        reply = call.symbols.object::<Ticket>(ticket).map_or(Ok(None), |own| own.poll(call))?;
    }
    if let Some(delivery) = hub.next() {
        return hand_over(call, &hub, delivery);
    }
    let (ticket, is_own) = match (reply, fetch) {
        (None, Some(fetch)) => fetch,
        (Some(Reply::Ended), _) => return call.unify_arg(1, atoms::NO),
        (Some(Reply::No), Some((_, true))) if deadline.has_passed() => return Ok(Flow::FAIL),
        _ => {
            let (ticket, is_own) = hub.fetch_for(call.waker(), deadline);
            if !ticket.enlist(call.waker()) {
                call.waker().wake();
            }
            (call.symbols.handle(&ticket), is_own)
        }
    };
    let [hub, term, deadline] = call.arguments();
    call.wait(
        None,
        &ASK,
        &[hub, term, deadline, ticket, if is_own { atoms::TRUE } else { atoms::FALSE }],
    )
}

/// Starts to tell the second argument. The last is the ticket.
fn offer(call: &mut Call, kind: Option<&str>, deadline: Deadline) -> Outcome {
    let (hub, term) = (hub(call)?, call.arg(1));
    let letter = hub.letter(match hub.format {
        Format::Binary => codec::encode(call, term, hub.accepts_code)?,
        Format::Json => json::encode(call, term, hub.link().client.max_payload())?,
    });
    let letter = kind.into_iter().fold(letter, |letter, kind| letter.with(layout::KIND, kind));
    hub.link().check_size(&letter).map_err(|fault| fault.error(call))?;
    ticket::issue(call, call.arity() - 1, &hub.clone().link().tasks, |ticket| async move {
        hub.tell(letter, deadline, &ticket).await
    })
}

builtins! {
    /// '$remote_open_hub'(+Options, -Ticket): starts to find or make a hub.
    "$remote_open_hub"/2 => fn open(call) {
        let options = options(call)?;
        let opening = Opening::new(call, &options, "name")?;
        let format = options.get("format").map(|given| {
            let name = call.atom_text_of(given)?;
            Format::ALL
                .into_iter()
                .find(|format| format.name() == name)
                .ok_or(Error::Domain("hub_format", given))
        });
        let choices = Choices {
            format: format.transpose()?,
            capacity: options.positive(call, "capacity")?,
            prefetch: options.positive(call, "prefetch")?.unwrap_or(1).min(MOST_PREFETCH),
            accepts_code: opening.accepts_code,
        };
        opening.start(call, |link, wanted| RemoteHub::open(link, wanted, choices))
    }

    /// '$remote_ask'(+Hub, ?Term, +Deadline): Term is the next term of Hub, or `no` at its end. Fails if Hub is empty at Deadline.
    "$remote_ask"/3 => fn ask(call) {
        ask_after(call, None)
    }

    /// '$remote_offer'(+Hub, +Term, +Deadline, -Ticket): starts to tell Term. The reply is no if Hub is stopped, or full at Deadline.
    "$remote_offer"/4 => fn offer_term(call) {
        offer(call, None, Deadline::at(call, 2)?)
    }

    /// '$remote_offer_ball'(+Hub, +Ball, -Ticket): starts to tell Ball, to be thrown in whoever takes it.
    "$remote_offer_ball"/3 => fn offer_ball(call) {
        offer(call, Some(layout::EXCEPTION), Deadline::NEVER)
    }

    /// '$remote_stop_hub'(+Hub, -Ticket): starts to stop Hub, for all processes.
    "$remote_stop_hub"/2 => fn stop(call) {
        let hub = hub(call)?;
        ticket::issue(call, 1, &hub.clone().link().tasks, |_| async move { hub.stop().await })
    }

    /// '$remote_delete_hub'(+Hub, -Ticket): starts to remove Hub and its terms from the broker.
    "$remote_delete_hub"/2 => fn delete(call) {
        let hub = hub(call)?;
        ticket::issue(call, 1, &hub.clone().link().tasks, |_| async move { hub.delete().await })
    }
}
