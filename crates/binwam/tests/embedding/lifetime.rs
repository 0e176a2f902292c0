//! A runtime that is dropped leaves nothing behind.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use binwam::{Hub, Runtime};

use crate::{Census, PATIENCE, first, is_alone};

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;
static ALLOCATED: AtomicUsize = AtomicUsize::new(0);

// SAFETY: every call is passed on unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        ALLOCATED.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

const RULES: &str = "
    count(0) :- !.
    count(N) :- M is N - 1, count(M).
    stubborn :- '$catch_all'((repeat, tick, fail), _, stubborn).
    :- table tabled/2.
    tabled(X, X).
    start(H) :-
        count(1000), tabled(H, _), assertz(fact(H)), assertz(gone(H)), retract(gone(H)),
        recorda(key, H), create_prolog_flag(flag, f(H), []),
        new_engine(H, repeat, E, [alias(named)]), get(E, _),
        message_queue_create(Q, [alias(queue)]), thread_send_message(Q, H-Q),
        thread_create(nonvar(H), _),
        thread_create((stubborn, nonvar(H)), _),
        thread_create(call_with_time_limit(1000, (sleep(inf), nonvar(H))), _),
        '$set_alarm'(1000, nonvar(H), _),
        hub(Hub), new_logic_thread(Hub, H, (count(1000), repeat), 1, no), get(Hub, _).";

/// A runtime that holds tokens in every way that it can.
fn busy_runtime(census: &Census) -> Runtime {
    let (runtime, token) = (Runtime::new(), census.token());
    runtime.define("tick", move |_, []| Ok((token.0.alive() > 0).then_some([]))).unwrap();
    runtime.consult_text("rules", RULES).unwrap();
    assert!(runtime.query("start(H)").bind("H", census.handle()).once().unwrap().is_some());
    runtime
}

#[test]
fn everything_goes_with_the_last_clone_or_query() {
    let census = Census::default();
    let runtime = busy_runtime(&census);
    let mut answers = runtime.query("count(3)").answers().unwrap();
    drop(runtime);
    assert_eq!((answers.next().unwrap().unwrap().to_string(), census.alive()), ("true".into(), 2));
    drop(answers);
    assert_eq!(census.alive(), 0);
}

#[test]
fn threads_run_their_cleanup_handlers() {
    let (runtime, hub) = (Runtime::new(), Hub::new());
    let own = hub.clone();
    runtime.define("say", move |_, [word]| own.tell(word).map(|()| Some([]))).unwrap();
    first(&runtime, "thread_create(call_cleanup((say(in), sleep(inf)), say(out)), _)");
    hub.ask_timeout(PATIENCE).unwrap();
    drop(runtime);
    assert_eq!(hub.ask_timeout(Default::default()).unwrap(), Some("out".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn many_runtimes_leave_no_memory_threads_or_machine_code() {
    if !is_alone("lifetime::many_runtimes_leave_no_memory_threads_or_machine_code") {
        return;
    }
    let status = |label: &str| -> usize {
        let text = std::fs::read_to_string("/proc/self/status").unwrap();
        text.split_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
    };
    let threads = status("Threads:");
    let after = |runtimes| {
        (0..runtimes).for_each(|_| drop(busy_runtime(&Census::default())));
        let start = Instant::now();
        while status("Threads:") > threads {
            assert!(start.elapsed() < PATIENCE, "a thread is left");
            std::thread::yield_now();
        }
        // Machine code is the only shared memory.
        [ALLOCATED.load(Relaxed), status("RssShmem:") << 10]
    };
    const RUNTIMES: usize = 60;
    let (before, later) = (after(10), after(RUNTIMES));
    assert!(later[0] < before[0] + 100 * RUNTIMES, "{before:?} {later:?}");
    assert!(later[1] < before[1] + 1000 * RUNTIMES, "{before:?} {later:?}");
}
