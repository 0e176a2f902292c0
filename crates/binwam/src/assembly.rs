//! Putting a runtime together from the other crates, for the `binwam` program and for hosts alike.

use std::sync::Arc;

use binwam_builtins::host::{COUNT_NATIVE_UNITS, Host};
use binwam_machine::{Runtime, Settings};

pub fn assemble(settings: Settings, host: Host) -> Arc<Runtime> {
    binwam_native::install();
    COUNT_NATIVE_UNITS.get_or_init(|| binwam_native::compiled_units);
    let runtime = Runtime::new(settings);
    host.adopt(&runtime);
    binwam_builtins::install(&runtime);
    binwam_builtins::packs::add(&runtime, binwam_text::PACK);
    binwam_clpfd::install(&runtime);
    #[cfg(feature = "remote")]
    binwam_remote::install(&runtime);
    runtime
}
