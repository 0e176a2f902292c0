//! Putting a runtime together from the other crates, for the `binwam` program and for hosts alike.

use std::sync::Arc;

use binwam_builtins::host::Host;
use binwam_machine::{Runtime, Settings};

pub fn assemble(settings: Settings, host: Host) -> Arc<Runtime> {
    binwam_native::install();
    let runtime = Runtime::new(settings);
    host.adopt(&runtime);
    binwam_builtins::install(&runtime);
    runtime
}

#[cfg(test)]
#[test]
fn every_built_in_is_classified_for_the_sandbox() {
    let names = |runtime: Arc<Runtime>| -> std::collections::BTreeSet<&str> {
        let predicates = runtime.program.predicates().into_iter();
        predicates.filter_map(|predicate| Some(predicate.builtin()?.name)).collect()
    };
    let settings = Settings::default();
    let mut added = &names(assemble(settings, Host::new(true))) - &names(Runtime::new(settings));
    added.retain(|name| !binwam_builtins::host::sandbox::is_classified(name));
    assert!(added.is_empty(), "see binwam-builtins/src/host/harmless.txt about {added:?}");
}
