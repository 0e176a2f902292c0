//! Versions of blocks.
//!
//! An instruction gets at most two versions: one with the facts of the first trace to reach it, and
//! one with none. So the main line tests an integer once, while a path on which it turned out to be
//! a float goes on generically.

use crate::facts::Facts;

/// Names a version: its instruction's position, and which of the two it is.
#[derive(Clone, Copy)]
pub struct Key {
    pub position: usize,
    which: usize,
}

#[derive(Clone, Copy)]
pub struct Version<Place> {
    pub facts: Facts,
    pub label: Place,
    pub emitted: bool,
}

pub struct Versions<Place> {
    table: Vec<[Option<Version<Place>>; 2]>,
    /// Those that have been asked for. The last is emitted first.
    wanted: Vec<Key>,
}

impl<Place: Copy> Versions<Place> {
    pub fn new(instructions: usize) -> Versions<Place> {
        Versions { table: vec![[None; 2]; instructions], wanted: Vec::new() }
    }

    /// The version that serves a trace with these facts. Asks for it if it is new.
    pub fn choose(&mut self, position: usize, facts: Facts, label: impl FnOnce() -> Place) -> Key {
        let versions = &mut self.table[position];
        let which = usize::from(versions[0].is_some_and(|first| !facts.implies(first.facts)));
        let key = Key { position, which };
        if versions[which].is_none() {
            let facts = if which == 0 { facts } else { facts.on_every_path() };
            versions[which] = Some(Version { facts, label: label(), emitted: false });
            self.wanted.push(key);
        }
        key
    }

    pub fn get(&mut self, key: Key) -> &mut Version<Place> {
        self.table[key.position][key.which].as_mut().expect("it has been chosen")
    }

    /// Has those that are wanted so far emitted in the order in which they were asked for.
    pub fn keep_order(&mut self) {
        self.wanted.reverse();
    }

    /// A version that has been asked for and not emitted.
    pub fn next_wanted(&mut self) -> Option<Key> {
        loop {
            let key = self.wanted.pop()?;
            if !self.get(key).emitted {
                return Some(key);
            }
        }
    }
}
