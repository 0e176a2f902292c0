//! A runtime inside this process, as a host has it.

use std::time::Duration;

use binwam::{Budget, ErrorKind, Hub, Limits, Runtime};

use crate::broker::Broker;
use crate::process::{eventually, network_threads};

/// A budget ends a wait. Dropping the runtime acknowledges the term that it took, gives back those
/// that it held, whose lease is far too long to run out, and ends the network thread.
pub fn budgets_and_dropping() {
    let (broker, runtime) = (Broker::start(), Runtime::new());
    let run = |runtime: &Runtime, name, goal| {
        let options = "capacity(3), prefetch(3), lease(3600)";
        let text = format!("hub(H, [url('{}'), name({name}), {options}]), {goal}", broker.url());
        runtime.query(&text).once().map(|answer| answer.is_some()).map_err(|error| error.kind())
    };
    let threads = || network_threads(std::process::id());
    assert_eq!(threads(), 0);
    let budget = Budget::new(Limits::new().time(Duration::from_millis(300)));
    assert_eq!(run(&runtime.within(&budget), "empty", "get(H, _)"), Err(ErrorKind::OutOfTime));
    let goal = "forall(between(1, 3, N), tell_interactor(H, N)), stop(H), get(H, 1)";
    assert_eq!(run(&runtime, "h", goal), Ok(true));
    let export = "hub(H, [url(URL), name(h)]), \
                  catch(tell_interactor(Own, H), error(permission_error(export, _, _), _), fail)";
    let answer = runtime.query(export).bind("URL", broker.url()).bind("Own", Hub::new()).once();
    assert!(answer.unwrap().is_none());
    assert_ne!(threads(), 0);
    drop(runtime);
    eventually(|| threads() == 0);
    assert_eq!(broker.prints("open_hub(h, [], H), print_all(H)"), "2\n3\n");
}
