//! No thread uses a cell while the world is stopped, and every stop and every thread comes to an end.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use shuttle::thread;

use crate::explore;
use crate::registers::Registers;
use crate::shims::Carrier;
use crate::waker::Waker;
use crate::world::World;

/// A thread's part in the protocol, as `Machine` and the safepoints play it.
pub struct Machine {
    world: Arc<World>,
    registers: Arc<Registers>,
    pub waker: Arc<Waker>,
    carrier: Arc<Carrier>,
}

impl Machine {
    pub fn new(world: &Arc<World>) -> Machine {
        let registers = Arc::new(Registers::new());
        let waker = Waker::new(Some(registers.clone()));
        let machine = Machine { world: world.clone(), registers, waker, carrier: Arc::default() };
        world.join(&machine.registers, Arc::as_ptr(&machine.carrier).cast_mut());
        machine
    }

    pub fn spawn(self, work: impl FnOnce(&Machine) + Send + 'static) -> thread::JoinHandle<()> {
        thread::spawn(move || {
            self.world.unpark(&self.registers);
            self.carrier.uses_cells.store(true, SeqCst);
            work(&self);
            self.carrier.uses_cells.store(false, SeqCst);
            self.world.leave(&self.registers);
        })
    }

    pub fn parked(&self, work: impl FnOnce()) {
        self.carrier.uses_cells.store(false, SeqCst);
        self.world.park(&self.registers, Arc::as_ptr(&self.carrier).cast_mut());
        work();
        self.world.unpark(&self.registers);
        self.carrier.uses_cells.store(true, SeqCst);
    }

    fn safepoint(&self) {
        if self.registers.requests.swap(0, SeqCst) != 0 && self.world.is_stopping() {
            self.parked(|| {});
        }
    }

    pub fn collect(&self) {
        let stopped = loop {
            match self.world.stop(&self.registers) {
                Some(stopped) => break stopped,
                None => self.parked(thread::yield_now),
            }
        };
        for &carrier in &stopped.carriers {
            // SAFETY: a machine cannot leave a stopped world, which is what is being checked.
            let carrier = unsafe { &*carrier };
            carrier.collections.fetch_add(1, SeqCst);
            assert!(!carrier.uses_cells.load(SeqCst), "a thread runs in a stopped world");
        }
    }

    /// Computes, passing safepoints, until a collection has visited this machine.
    fn run_until_collected(&self) {
        while self.carrier.collections.load(SeqCst) == 0 {
            self.safepoint();
            thread::yield_now();
        }
    }
}

pub fn run_all(works: &[fn(&Machine)]) {
    let world = Arc::new(World::default());
    let machines: Vec<Machine> = works.iter().map(|_| Machine::new(&world)).collect();
    let threads: Vec<_> =
        machines.into_iter().zip(works).map(|(machine, &work)| machine.spawn(work)).collect();
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}

#[test]
fn a_stop_catches_busy_and_parking_threads() {
    explore(|| {
        run_all(&[Machine::collect, Machine::run_until_collected, |machine| {
            machine.parked(|| {});
            machine.parked(|| {});
        }])
    });
}

#[test]
fn threads_that_all_want_to_collect_take_turns() {
    explore(|| run_all(&[Machine::collect, Machine::collect, Machine::collect]));
}

#[test]
fn threads_start_and_end_during_a_stop() {
    explore(|| {
        run_all(&[
            Machine::collect,
            |_| {},
            |parent| {
                let child = Machine::new(&parent.world).spawn(Machine::collect);
                parent.parked(|| child.join().unwrap());
            },
        ])
    });
}
