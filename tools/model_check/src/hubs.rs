//! Every message that is told arrives exactly once and in its teller's order, and nobody sleeps for
//! ever: whatever times out, closes the hub or stops the world meanwhile.

use std::sync::Arc;
use std::time::Instant;

use crate::explore;
use crate::mailbox::{Mailbox, Put, Taken};
use crate::shims::Mutex;
use crate::world::World;
use crate::world_stop::Machine;

struct Scene {
    hub: Mailbox<usize>,
    told: Mutex<Vec<usize>>,
    taken: Mutex<Vec<usize>>,
}

impl Scene {
    fn tell(&self, machine: &Machine, messages: impl IntoIterator<Item = usize>) {
        for message in messages {
            loop {
                let deadline = match self.hub.put(message, &machine.waker, |_| true) {
                    Put::Done => break self.told.lock().push(message),
                    Put::Closed => return,
                    Put::Full | Put::Withdrawn => None,
                    Put::Crowded(_) => Some(Instant::now()),
                };
                machine.parked(|| machine.waker.sleep(deadline));
            }
        }
    }

    /// Takes `count` messages that are wanted, or fewer if the hub is closed.
    fn ask(&self, machine: &Machine, count: usize, is_wanted: fn(&usize) -> bool) {
        let mut taken: Vec<usize> = Vec::new();
        while taken.len() < count {
            match self.hub.take(&machine.waker, true, is_wanted) {
                Taken::Message(message) => taken.push(message),
                Taken::Closed => break,
                Taken::Nothing => machine.parked(|| machine.waker.sleep(None)),
            }
        }
        // Each teller has a decade of its own.
        for decade in 0..4 {
            assert!(taken.iter().filter(|&message| message / 10 == decade).is_sorted());
        }
        self.taken.lock().extend(taken);
    }
}

fn any(_: &usize) -> bool {
    true
}

fn play(capacity: usize, parts: &[fn(&Scene, &Machine)]) {
    let scene = Arc::new(Scene {
        hub: Mailbox::new(capacity),
        told: Mutex::default(),
        taken: Mutex::default(),
    });
    let world = Arc::new(World::default());
    let start = |&part: &fn(&Scene, &Machine)| {
        let scene = scene.clone();
        Machine::new(&world).spawn(move |machine| part(&scene, machine))
    };
    let threads: Vec<_> = parts.iter().map(start).collect();
    threads.into_iter().for_each(|thread| thread.join().unwrap());
    let (mut told, mut taken) = (scene.told.lock(), scene.taken.lock());
    scene.hub.each(|&mut left| taken.push(left));
    told.sort_unstable();
    taken.sort_unstable();
    assert_eq!(*told, *taken);
}

#[test]
fn many_tellers_and_askers_share_one_slot() {
    explore(|| {
        play(
            1,
            &[
                |scene, machine| scene.tell(machine, 10..14),
                |scene, machine| scene.tell(machine, 20..22),
                |scene, machine| scene.ask(machine, 3, any),
                |scene, machine| scene.ask(machine, 3, any),
            ],
        )
    });
}

#[test]
fn closing_wakes_everybody_and_loses_nothing() {
    explore(|| {
        play(
            1,
            &[
                |scene, machine| scene.tell(machine, 10..12),
                |scene, machine| scene.tell(machine, 20..22),
                |scene, machine| scene.ask(machine, usize::MAX, any),
                |scene, _| scene.hub.close(),
            ],
        )
    });
}

#[test]
fn closing_frees_tellers_that_nobody_asks() {
    explore(|| {
        play(1, &[|scene, machine| scene.tell(machine, 10..13), |scene, _| scene.hub.close()])
    });
}

#[test]
fn an_asker_that_gives_up_takes_no_wake_up_with_it() {
    explore(|| {
        play(
            1,
            &[
                |scene, machine| {
                    scene.hub.take(&machine.waker, true, |_| false);
                    machine.waker.give_up_places();
                },
                |scene, machine| scene.ask(machine, 2, any),
                |scene, machine| scene.tell(machine, 10..12),
            ],
        )
    });
}

#[test]
fn selective_askers_each_get_their_own() {
    explore(|| {
        play(
            2,
            &[
                |scene, machine| scene.ask(machine, 2, |message| message % 2 == 0),
                |scene, machine| scene.ask(machine, 2, |message| message % 2 == 1),
                |scene, machine| scene.tell(machine, 10..14),
            ],
        )
    });
}

#[test]
fn the_world_stops_while_threads_wait_on_a_hub() {
    explore(|| {
        play(
            1,
            &[
                |scene, machine| scene.tell(machine, 10..13),
                |scene, machine| {
                    scene.ask(machine, 1, any);
                    machine.collect();
                    scene.ask(machine, 2, any);
                },
                |_, machine| machine.collect(),
            ],
        )
    });
}
