//! The named variables of the term being read.

use binwam_term::Cell;
use compact_str::CompactString;
use hashbrown::HashMap;

/// A named variable of a term that was read. The anonymous `_` is never listed.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: CompactString,
    pub cell: Cell,
    /// How often the name occurs: 1 for a singleton.
    pub occurrences: usize,
}

impl Variable {
    /// Whether a loader should warn that the variable occurs only once. Names such as `_Rest` and
    /// `__x` say that this is meant, but `_rest` does not.
    pub fn is_unmarked_singleton(&self) -> bool {
        let is_marked = |rest: &str| !rest.starts_with(char::is_lowercase);
        self.occurrences == 1 && !self.name.strip_prefix('_').is_some_and(is_marked)
    }
}

/// Up to this many variables are found by going through them, which beats hashing their names.
const FEW: usize = 16;

/// Variables in order of first occurrence.
#[derive(Default)]
pub(super) struct Variables {
    pub list: Vec<Variable>,
    /// The place in `list` of each variable after the first few.
    later: HashMap<CompactString, usize>,
}

impl Variables {
    pub fn clear(&mut self) {
        self.list.clear();
        if !self.later.is_empty() {
            self.later = HashMap::new();
        }
    }

    /// Counts an occurrence of `name` and gives its cell, which `fresh` makes the first time.
    pub fn occurrence(&mut self, name: &str, fresh: impl FnOnce() -> Cell) -> Cell {
        let early = self.list.iter().take(FEW).position(|variable| variable.name == name);
        if let Some(index) = early.or_else(|| self.later.get(name).copied()) {
            self.list[index].occurrences += 1;
            return self.list[index].cell;
        }
        if self.list.len() >= FEW {
            self.later.insert(name.into(), self.list.len());
        }
        let cell = fresh();
        self.list.push(Variable { name: name.into(), cell, occurrences: 1 });
        cell
    }
}
