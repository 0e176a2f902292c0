//! What the targets that need a Prolog system share.

use std::cell::RefCell;

use binwam_machine::{Exit, Machine, Runtime, Settings};

/// Small limits turn a huge count in the input into a quick resource error.
const STACK_LIMIT: usize = 256 << 10;
const MEMORY_LIMIT: usize = 8 << 20;

/// What inputs leave behind goes with the runtime, after this many of them.
const INPUTS_PER_RUNTIME: usize = 300;

thread_local! {
    static CURRENT: RefCell<Option<(Machine, usize)>> = const { RefCell::new(None) };
}

fn start(files: &[&str]) -> Machine {
    let settings =
        Settings { stack_limit: STACK_LIMIT, memory_limit: MEMORY_LIMIT, ..Settings::default() };
    let runtime = Runtime::new(settings);
    binwam_builtins::install(&runtime);
    let mut machine = Machine::new(&runtime);
    for file in files {
        let path = format!("{}/../../{file}", env!("CARGO_MANIFEST_DIR"));
        let exit = machine.run(|call| Ok(call.term("consult", &[call.atom(&path)])));
        assert!(matches!(exit, Exit::Succeeded), "{path} loads");
    }
    machine
}

/// Does the work for one input, on a machine that has loaded these files of the project.
pub fn with_machine(files: &[&str], work: impl FnOnce(&mut Machine)) {
    let usable = CURRENT.take().filter(|(_, inputs)| *inputs < INPUTS_PER_RUNTIME);
    let (mut machine, inputs) = usable.unwrap_or_else(|| (start(files), 0));
    work(&mut machine);
    CURRENT.set(Some((machine, inputs + 1)));
}
