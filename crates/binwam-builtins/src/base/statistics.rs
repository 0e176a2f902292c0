//! `statistics/2`: clocks, counters and memory.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant, SystemTime};

use binwam_machine::{Call, Collection, Error, Flow, Property, Runtime, builtins};
use binwam_term::Cell;
use cpu_time::ProcessTime;

/// A hook that gives the number of threads that are running, and of all that have been created.
pub static COUNT_THREADS: OnceLock<fn(&mut Call) -> [usize; 2]> = OnceLock::new();

/// A hook that gives the number of units that the process has compiled to machine code.
pub static COUNT_NATIVE_UNITS: OnceLock<fn() -> usize> = OnceLock::new();

/// When the runtime started.
struct Start(Instant, Duration);

impl Default for Start {
    fn default() -> Start {
        Start(Instant::now(), since_1970())
    }
}

/// How many messages of each kind have been printed.
#[derive(Default)]
struct Printed {
    errors: AtomicUsize,
    warnings: AtomicUsize,
}

pub fn start_clock(runtime: &Runtime) {
    runtime.state::<Start>();
}

fn since_1970() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

fn thread_time() -> Duration {
    binwam_term::number::Context::thread_time()
}

/// The clocks that are read as `[Total, SinceLastReading]`.
#[derive(Clone, Copy)]
enum Clock {
    Run,
    Wall,
    Real,
}

#[derive(Default)]
struct LastReadings([Option<usize>; 3]);

/// `first` is what the clock read when it started.
fn reading(call: &mut Call, clock: Clock, first: usize, total: usize) -> Cell {
    let last = call.local::<LastReadings>().0[clock as usize].replace(total).unwrap_or(first);
    counts(call, [total, total.saturating_sub(last)])
}

fn counts<const N: usize>(call: &mut Call, counts: [usize; N]) -> Cell {
    call.list_of(&counts.map(Cell::count))
}

fn collections(call: &mut Call, kind: Collection) -> Cell {
    let tally = call.runtime.statistics.tally(kind);
    let [time, longest] =
        [tally.time, tally.longest].map(|time| call.symbols.float(time.as_secs_f64()));
    call.list_of(&[
        Cell::count(tally.count as usize),
        time,
        longest,
        Cell::count(tally.freed_bytes as usize),
    ])
}

fn value(call: &mut Call, key: &str) -> Option<Cell> {
    let (runtime, symbols) = (call.runtime, call.symbols);
    let (start, statistics) = (runtime.state::<Start>(), &runtime.statistics);
    let seconds = |time: Duration| symbols.float(time.as_secs_f64());
    let [heap, trail, choices] = call.engine_usage();
    let limit = call
        .own_stack_limit()
        .unwrap_or(call.settings().stack_limit)
        .min(Cell::MAX_INTEGER as usize);
    let free = limit.saturating_sub(heap + trail + choices);
    let [minor, major] = [Collection::Minor, Collection::Major].map(|kind| statistics.tally(kind));
    let (count, freed) =
        ((minor.count + major.count) as usize, (minor.freed_bytes + major.freed_bytes) as usize);
    let predicates = || {
        runtime
            .program
            .predicates()
            .into_iter()
            .filter(|predicate| predicate.has(Property::Defined))
    };
    Some(match key {
        "runtime" => reading(call, Clock::Run, 0, thread_time().as_millis() as usize),
        "walltime" => reading(call, Clock::Wall, 0, start.0.elapsed().as_millis() as usize),
        "real_time" => {
            reading(call, Clock::Real, start.1.as_secs() as usize, since_1970().as_secs() as usize)
        }
        "cputime" => seconds(thread_time()),
        "process_cputime" => {
            seconds(ProcessTime::try_now().map_or(Duration::ZERO, |time| time.as_duration()))
        }
        "epoch" | "process_epoch" => seconds(start.1),
        "inferences" => Cell::count(call.waker().inferences() as usize),

        "globalused" => Cell::count(heap),
        "trailused" => Cell::count(trail),
        "localused" => Cell::count(choices),
        "global" => Cell::count(call.capacities()[0]),
        "trail" => Cell::count(call.capacities()[1]),
        "local" => Cell::count(choices),
        "stack" => Cell::count(call.capacities().iter().sum::<usize>() + choices),
        "stack_limit" => Cell::count(limit),
        "global_stack" => counts(call, [heap, free]),
        "local_stack" => counts(call, [choices, free]),
        "stacks" => counts(call, [heap, choices]),
        "copying_collections" => Cell::count(statistics.copying.load(Relaxed) as usize),
        "sliding_collections" => Cell::count(statistics.sliding.load(Relaxed) as usize),
        "peak_heap_bytes" => Cell::count(statistics.peak_heap_bytes.load(Relaxed).max(heap)),
        "heapused" => Cell::count(runtime.memory_used()),
        "memory" | "core" => counts(call, [runtime.memory_used(), 0]),
        "program" | "heap" => counts(call, [statistics.program_bytes.load(Relaxed), 0]),
        "program_space" => Cell::count(statistics.program_bytes.load(Relaxed)),
        "table_space_used" => Cell::count(statistics.table_bytes.load(Relaxed)),
        "engine_space" => Cell::count(statistics.engine_bytes.load(Relaxed)),
        "atom_space" | "symbol_space" => Cell::count(symbols.bytes()),

        "atoms" | "symbols" => Cell::count(symbols.count()),
        "engines" => Cell::count(statistics.engines.load(Relaxed)),
        "errors" => Cell::count(runtime.state::<Printed>().errors.load(Relaxed)),
        "warnings" => Cell::count(runtime.state::<Printed>().warnings.load(Relaxed)),
        "modules" => Cell::count(runtime.program.modules().len()),
        "predicates" => Cell::count(predicates().count()),
        "clauses" => Cell::count(predicates().map(|predicate| predicate.clause_count()).sum()),
        "native_units" => Cell::count(COUNT_NATIVE_UNITS.get().map_or(0, |count| count())),
        "threads" => Cell::count(COUNT_THREADS.get()?(call)[0]),
        "threads_created" => Cell::count(COUNT_THREADS.get()?(call)[1]),

        "minor_collections" => collections(call, Collection::Minor),
        "major_collections" => collections(call, Collection::Major),
        "symbol_collections" => collections(call, Collection::Symbols),
        "garbage_collection" => {
            counts(call, [count, freed, (minor.time + major.time).as_millis() as usize, free])
        }
        "collections" => Cell::count(count),
        "collected" => Cell::count(freed),
        "agc" => Cell::count(statistics.tally(Collection::Symbols).count as usize),
        "agc_time" => seconds(statistics.tally(Collection::Symbols).time),
        _ => return None,
    })
}

builtins! {
    /// statistics(+Key, ?Value): Value is the present reading of a clock or counter, such as cputime, inferences, globalused, symbols or engines. For minor_collections, major_collections and symbol_collections it is [Count, Seconds, LongestPause, BytesFreed].
    "statistics"/2 => fn statistics(call) {
        let value = value(call, call.atom_text(0)?).ok_or(Error::Domain("key", call.arg(0)))?;
        call.unify_arg(1, value)
    }

    /// '$count_message'(+Kind): an `error` or a `warning` has been printed.
    "$count_message"/1 => fn count_message(call) {
        let Printed { errors, warnings } = call.runtime.state();
        let count = if call.atom_text(0)? == "error" { errors } else { warnings };
        count.fetch_add(1, Relaxed);
        Ok(Flow::SUCCEED)
    }
}
