//! What variables are called in written text.

use std::fmt;

use hashbrown::HashMap;

use super::output::Output;

/// The name that `numbervars` gives to a number: `A` to `Z`, then `A1` and so on.
pub(super) struct Lettered(pub u64);

impl fmt::Display for Lettered {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = char::from(b'A' + (self.0 % 26) as u8);
        match self.0 / 26 {
            0 => write!(out, "{letter}"),
            round => write!(out, "{letter}{round}"),
        }
    }
}

/// Names for variables, each known by its place on the heap.
#[derive(Default)]
pub(super) struct Names<'a> {
    given: HashMap<usize, &'a str>,
    /// Variables without a given name in order of occurrence, while they are being counted.
    occurrences: Option<Vec<usize>>,
    /// The number of each counted variable, or `None` for a singleton.
    letters: HashMap<usize, Option<u64>>,
}

impl<'a> Names<'a> {
    /// Names a variable, unless it has a name.
    pub fn give(&mut self, place: usize, name: &'a str) {
        self.given.entry(place).or_insert(name);
    }

    /// Starts to count the occurrences of variables as they are written.
    pub fn count(&mut self) {
        self.occurrences = Some(Vec::new());
    }

    /// Gives letters to the variables counted, and tells whether there were any.
    pub fn assign_letters(&mut self) -> bool {
        let occurrences = self.occurrences.take().unwrap_or_default();
        let mut counts: HashMap<usize, usize> = HashMap::new();
        for &place in &occurrences {
            *counts.entry(place).or_default() += 1;
        }
        let taken: hashbrown::HashSet<&str> = self.given.values().copied().collect();
        let mut free = (0..).filter(|&number| !taken.contains(&*Lettered(number).to_string()));
        for &place in &occurrences {
            let letter = || if counts[&place] > 1 { free.next() } else { None };
            self.letters.entry(place).or_insert_with(letter);
        }
        !occurrences.is_empty()
    }

    pub fn write(&mut self, place: usize, out: &mut Output) {
        if let Some(name) = self.given.get(&place) {
            out.token(name);
            return;
        }
        if let Some(occurrences) = &mut self.occurrences {
            occurrences.push(place);
        }
        match self.letters.get(&place) {
            Some(&Some(number)) => out.display('A', Lettered(number)),
            Some(None) => out.display('_', '_'),
            None => out.display('_', format_args!("_{place}")),
        }
    }
}
