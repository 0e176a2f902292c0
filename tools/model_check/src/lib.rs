//! Model checks of the world stop and of the mailbox behind hubs, on their real source.
//!
//! `shuttle` runs each scenario under many schedules, and reports a failed assertion or a deadlock
//! with the schedule that led to it. It assumes sequential consistency, which is the ordering that
//! the world stop uses; the mailbox relies on its lock alone.

#![cfg(test)]

mod hubs;
mod shims;
mod world_stop;

#[allow(dead_code)]
mod line {
    include!(concat!(env!("OUT_DIR"), "/line.rs"));
}

#[allow(dead_code)]
mod registers {
    include!(concat!(env!("OUT_DIR"), "/registers.rs"));
}

#[allow(dead_code, clippy::let_unit_value)]
mod waker {
    include!(concat!(env!("OUT_DIR"), "/waker.rs"));
}

#[allow(dead_code)]
mod world {
    include!(concat!(env!("OUT_DIR"), "/world.rs"));
}

#[allow(dead_code)]
mod mailbox {
    include!(concat!(env!("OUT_DIR"), "/mailbox.rs"));
}

use line::Line;
use waker::Waker;

use shuttle::scheduler::{PctScheduler, RandomScheduler};
use shuttle::{Config, Runner};

/// Runs a scenario under seeded random schedules, and under those with a few well-placed switches.
/// `MODEL_SCHEDULES` sets how many of each.
fn explore(scenario: fn()) {
    let count = std::env::var("MODEL_SCHEDULES").map_or(500, |text| text.parse().expect("a count"));
    Runner::new(RandomScheduler::new_from_seed(1, count), Config::new()).run(scenario);
    Runner::new(PctScheduler::new_from_seed(1, 4, count), Config::new()).run(scenario);
}
