//! The back end as the machine sees it: placing code, linking calls, and freeing code.
//!
//! A call is a direct jump. It goes to its callee's machine code while there is any, and otherwise
//! to a few instructions that look the callee up; linking rewrites the jump's one word.

use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::sync::LazyLock;
use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::{Callee, Code};
use binwam_machine::backend::Registers;
use binwam_machine::backend::{Backend, Compiled};
use hashbrown::HashMap;
use parking_lot::Mutex;

use crate::COMPILED_UNITS;
use crate::memory::CodeMemory;
use crate::translation::{CallSite, Translation};
use crate::x86_64::{Routines, enter, jump_word, translate};

#[derive(Default)]
struct Callers {
    sites: Vec<CallSite>,
    /// Where the first `linked` of them go; 0 for their look-ups.
    target: usize,
    linked: usize,
}

struct Space {
    memory: CodeMemory,
    callers: HashMap<usize, Callers>,
    perf_map: Option<File>,
}

struct Tier {
    routines: Routines,
    space: Mutex<Space>,
}

/// Made when the first predicate gets hot, so that short runs pay nothing.
static TIER: LazyLock<Option<Tier>> = LazyLock::new(|| {
    let wanted = std::env::var_os("BINWAM_PERF_MAP").is_some_and(|value| value == "1");
    let perf_map = wanted
        .then(|| File::create(format!("/tmp/perf-{}.map", std::process::id())).ok())
        .flatten();
    let mut space = Space { memory: CodeMemory::new(wanted)?, callers: HashMap::new(), perf_map };
    let (mut translation, routines) = Routines::generate();
    let start = space.place(&mut translation, &|| "binwam routines".to_owned())?.start;
    Some(Tier { routines: routines.placed_at(start), space: Mutex::new(space) })
});

fn started() -> Option<&'static Tier> {
    LazyLock::get(&TIER)?.as_ref()
}

impl Space {
    fn place(
        &mut self,
        translation: &mut Translation,
        name: &dyn Fn() -> String,
    ) -> Option<Range<usize>> {
        let block = self.memory.allocate(translation.bytes.len())?;
        for &(word, routine) in &translation.jumps {
            translation.bytes[word..word + 4]
                .copy_from_slice(&jump_word(block.start + word, routine).to_le_bytes());
        }
        self.memory.write(block.start, &translation.bytes);
        for &(callee, CallSite { word, look_up }) in &translation.calls {
            let site = CallSite { word: block.start + word, look_up: block.start + look_up };
            self.callers.entry(callee.0).or_default().sites.push(site);
        }
        if let Some(map) = &mut self.perf_map {
            let _ = map.write_all(
                format!("{:x} {:x} {}\n", block.start, translation.bytes.len(), name()).as_bytes(),
            );
        }
        Some(block)
    }
}

/// A unit's machine code. It is dropped with the unit, when no engine can reach that.
struct Block {
    addresses: Range<usize>,
    callees: Vec<Callee>,
}

impl Drop for Block {
    fn drop(&mut self) {
        let Some(mut space) = started().map(|tier| tier.space.lock()) else { return };
        for callee in &self.callees {
            let Some(callers) = space.callers.get_mut(&callee.0) else { continue };
            let is_kept = |site: &CallSite| !self.addresses.contains(&site.word);
            callers.linked =
                callers.sites[..callers.linked].iter().filter(|site| is_kept(site)).count();
            callers.sites.retain(is_kept);
            if callers.sites.is_empty() {
                space.callers.remove(&callee.0);
            }
        }
        space.memory.release(self.addresses.clone());
    }
}

pub struct Native;

impl Backend for Native {
    fn compile(&self, code: &Code, name: &dyn Fn() -> String) -> Option<Compiled> {
        let tier = TIER.as_ref()?;
        let mut translation = translate(code, &tier.routines)?;
        let addresses = tier.space.lock().place(&mut translation, name)?;
        let entries = translation
            .entries
            .iter()
            .map(|&(position, offset)| (position, addresses.start + offset))
            .collect();
        let mut callees: Vec<Callee> = translation.calls.iter().map(|call| call.0).collect();
        callees.sort_unstable_by_key(|callee| callee.0);
        callees.dedup();
        COMPILED_UNITS.fetch_add(1, Relaxed);
        Some(Compiled { entries, memory: Box::new(Block { addresses, callees }) })
    }

    fn link(&self, callee: Callee, address: &dyn Fn() -> usize) {
        let Some(mut space) = started().map(|tier| tier.space.lock()) else { return };
        let Space { memory, callers, .. } = &mut *space;
        let Some(callers) = callers.get_mut(&callee.0) else { return };
        let target = address();
        let first = if target == callers.target { callers.linked } else { 0 };
        for site in &callers.sites[first..] {
            memory.patch(
                site.word,
                jump_word(site.word, if target == 0 { site.look_up } else { target }),
            );
        }
        (callers.target, callers.linked) = (target, callers.sites.len());
    }

    unsafe fn run(&self, registers: *const Registers, address: usize) -> usize {
        let Some(tier) = started() else { unreachable!("the address came from the tier") };
        // SAFETY: the caller's promise.
        unsafe { enter(&tier.routines, registers, address) }
    }
}
