//! BinWAM code to machine code. Optional: nothing else depends on its insides.
//!
//! | Module | Holds |
//! |---|---|
//! | `plan` | What is worked out about a predicate's code before any of it is emitted |
//! | `facts`, `versions` | What a trace knows, and the versions of a block that differ in that |
//! | `trace` | The order in which blocks are emitted, over any `Processor` |
//! | `translation` | The result, before it has an address |
//! | `x86_64` | All that is specific to the processor: templates and shared routines |
//! | `memory`, `tier` | Executable memory; placing, linking and freeing code |

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod facts;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod memory;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod plan;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod tier;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod trace;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod translation;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod versions;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod x86_64;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

static COMPILED_UNITS: AtomicUsize = AtomicUsize::new(0);

/// How many units of BinWAM code this process has turned into machine code.
pub fn compiled_units() -> usize {
    COMPILED_UNITS.load(Relaxed)
}

/// Has hot predicates compiled from now on, where this processor and system allow it. Elsewhere
/// the emulator goes on running them.
pub fn install() {
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    binwam_machine::backend::install(&tier::Native);
}
