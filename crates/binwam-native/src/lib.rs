//! BinWAM code to machine code. Optional: nothing else depends on its insides.
//!
//! Everything that is specific to a processor is in one module, behind the four items that
//! `tier` imports from it.

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod memory;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod tier;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod x86_64;

/// Has hot predicates compiled from now on, where this processor and system allow it. Elsewhere
/// the emulator goes on running them.
pub fn install() {
    #[cfg(all(target_arch = "x86_64", target_os = "linux"))]
    binwam_machine::backend::install(&tier::Native);
}
