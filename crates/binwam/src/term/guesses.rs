//! Finding out what serde wants of a term when it does not say.
//!
//! For `#[serde(tag)]`, `flatten` and `untagged`, serde first copies a term into a buffer of its own,
//! and only then looks at the type. But a term alone does not tell whether `none` is an `Option` or
//! a text, or `circle(1)` a struct or a variant. So such a subterm is first shown as a *probe*, which
//! serde refuses with a complaint that says what it expected. Then the value is read again, with each
//! reading of the subterm that fits in turn, until the next probe is refused or all is read.
//!
//! Invariant: no value is given out that was read while a probe was shown.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};

use hashbrown::HashMap;
use serde::de::{self, Expected, Unexpected};

use super::mapping::{Mismatch, Read};

/// Reading again may cost so many times what reading once may.
const MOST_REPETITION: usize = 64;
/// How often one value's search may go back to an earlier subterm.
const MOST_RETREATS: usize = 32;
/// A probe is this byte, which no text has, and its place.
const PROBE: u8 = 0xff;

/// Where a subterm lies in the whole term, as a hash of the way there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Place(u64);

impl Place {
    #[inline]
    pub fn child(self, index: usize) -> Place {
        Place(
            (self.0.rotate_left(29) ^ index as u64)
                .wrapping_add(1)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15),
        )
    }

    pub fn with(self, detail: impl Hash) -> Place {
        let mut hasher = DefaultHasher::new();
        (self.0, detail).hash(&mut hasher);
        Place(hasher.finish())
    }

    pub fn probe(self) -> Vec<u8> {
        [&[PROBE][..], &self.0.to_le_bytes()].concat()
    }
}

/// What serde expected in the place of a probe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Whatever there is, as `serde_json::Value` does.
    Anything,
    /// One of several things, as an untagged enum does.
    Several,
    Enum,
    InternallyTagged,
    /// A map of fields, for which a sequence will not do.
    Fields,
    /// All the arguments of a variant.
    Arguments,
    Other,
}

impl Wanted {
    pub fn of(expected: &dyn Expected) -> Wanted {
        match expected.to_string().as_str() {
            "string or map" => Wanted::Enum,
            "struct variant" | "tuple variant" => Wanted::Arguments,
            text if text.starts_with("any ") => Wanted::Anything,
            text if text.starts_with("internally tagged ") => Wanted::InternallyTagged,
            text if text.starts_with("adjacently tagged ") => Wanted::Fields,
            text if text.starts_with("struct variant ") => Wanted::Fields,
            _ => Wanted::Other,
        }
    }
}

/// What has been learnt about a place that was shown with no probe.
#[derive(Clone, Copy)]
pub enum Hint {
    /// Its name is that of one of these variants.
    Variants(&'static [&'static str]),
    /// Its atom is a struct without fields.
    Empty,
    /// Its first argument is the field of this name, which tells the variant.
    Tag(&'static str),
    /// Its `none` stands for a field that was skipped.
    Skipped,
}

/// What the reading of a value has shown to serde.
pub enum Shown {
    Probe(Place),
    /// A text, by its address.
    Text(usize, Place),
    /// An empty map, for serde to name the tag that it lacks.
    NoTag(Place),
    /// A `none` that its field has refused.
    Refused(Place),
}

enum Complaint {
    Probe(Place, Wanted),
    Text(usize, Hint),
    Missing(&'static str),
}

thread_local! {
    /// Serde makes its errors with no reference to what it reads, and may then drop them.
    static COMPLAINTS: RefCell<Vec<Complaint>> = const { RefCell::new(Vec::new()) };
}

pub fn note_unexpected(found: Unexpected, expected: &dyn Expected) {
    let complaint = match found {
        Unexpected::Bytes([PROBE, place @ ..]) if let Ok(place) = place.try_into() => {
            Complaint::Probe(Place(u64::from_le_bytes(place)), Wanted::of(expected))
        }
        Unexpected::Str(text) if names_struct(&expected.to_string(), text) => {
            Complaint::Text(text.as_ptr().addr(), Hint::Empty)
        }
        _ => return,
    };
    COMPLAINTS.with_borrow_mut(|all| all.push(complaint));
}

fn names_struct(expected: &str, atom: &str) -> bool {
    expected.split_once("struct ").is_some_and(|(_, name)| super::mapping::snake_case(name) == atom)
}

pub fn note_unknown_variant(name: &str, variants: &'static [&'static str]) {
    let complaint = Complaint::Text(name.as_ptr().addr(), Hint::Variants(variants));
    COMPLAINTS.with_borrow_mut(|all| all.push(complaint));
}

pub fn note_missing_field(name: &'static str) {
    COMPLAINTS.with_borrow_mut(|all| all.push(Complaint::Missing(name)));
}

struct Guess {
    wanted: Wanted,
    /// Which of the readings that fit is being tried, and how many there are.
    choice: usize,
    choices: usize,
}

/// The state of one conversion.
pub struct Guesses {
    /// How many more subterms may be visited.
    fuel: Cell<usize>,
    /// How many more may be visited in readings that are given up.
    patience: Cell<usize>,
    guesses: RefCell<HashMap<Place, Guess>>,
    hints: RefCell<HashMap<Place, Hint>>,
    shown: RefCell<Vec<Shown>>,
}

impl Guesses {
    pub fn new(fuel: usize) -> Guesses {
        Guesses {
            fuel: Cell::new(fuel),
            patience: Cell::new(fuel.saturating_mul(MOST_REPETITION)),
            guesses: RefCell::default(),
            hints: RefCell::default(),
            shown: RefCell::default(),
        }
    }

    pub fn spend(&self, amount: usize) -> Read<()> {
        let left = self.fuel.get().checked_sub(amount);
        let spent = || de::Error::custom("the term shares too much to be copied");
        left.map(|left| self.fuel.set(left)).ok_or_else(spent)
    }

    pub fn show(&self, shown: Shown) {
        self.shown.borrow_mut().push(shown);
    }

    pub fn hint(&self, place: Place) -> Option<Hint> {
        self.hints.borrow().get(&place).copied()
    }

    /// The one to try now of the readings that fit a place. Nothing if it must be probed first.
    pub fn choose<R: Copy + 'static>(
        &self,
        place: Place,
        readings: impl FnOnce(Wanted) -> &'static [R],
    ) -> Option<R> {
        let mut guesses = self.guesses.borrow_mut();
        let guess = guesses.get_mut(&place)?;
        let readings = readings(guess.wanted);
        guess.choices = readings.len();
        readings.get(guess.choice).or(readings.last()).copied()
    }

    /// Reads one value, as often as it takes.
    #[inline]
    pub fn settle<T>(&self, mut read: impl FnMut() -> Read<T>) -> Read<T> {
        let (start, fuel) = (self.shown.borrow().len(), self.fuel.get());
        let heard = COMPLAINTS.with_borrow(Vec::len);
        let mut search = Search { guesses: self, open: Vec::new(), retreats: 0, furthest: None };
        loop {
            let outcome = read();
            let complaints = COMPLAINTS.with_borrow_mut(|all| all.split_off(heard));
            let shown = self.shown.borrow_mut().split_off(start);
            if shown.is_empty() && search.open.is_empty() {
                return outcome;
            }
            if !search.learn(&shown, &complaints, outcome.is_ok()) {
                match outcome {
                    Ok(value) => return Ok(value),
                    Err(mismatch) if mismatch.is_surplus => return Err(mismatch),
                    Err(mismatch) => search.try_another(mismatch)?,
                }
            }
            let left = self.patience.get().checked_sub(fuel - self.fuel.replace(fuel));
            let spent = || de::Error::custom("too much of the term is ambiguous; use dicts for it");
            self.patience.set(left.ok_or_else(spent)?);
        }
    }
}

/// The search for the readings within one value.
struct Search<'g> {
    guesses: &'g Guesses,
    /// The places whose probes were refused, in that order.
    open: Vec<Place>,
    retreats: usize,
    /// The error to give in the end, with how many places had been passed when it came.
    furthest: Option<(usize, Mismatch)>,
}

impl Search<'_> {
    /// Tells whether a reading has taught anything, and so must be repeated.
    fn learn(&mut self, shown: &[Shown], complaints: &[Complaint], succeeded: bool) -> bool {
        let mut guesses = self.guesses.guesses.borrow_mut();
        let guess = |wanted| Guess { wanted, choice: 0, choices: 1 };
        let mut refusals = complaints.iter().filter_map(|complaint| match *complaint {
            Complaint::Probe(place, wanted) => Some((place, wanted)),
            _ => None,
        });
        if let Some((place, wanted)) = refusals.next() {
            let is_one_of_several = refusals.any(|other| other.0 == place);
            guesses.insert(place, guess(if is_one_of_several { Wanted::Several } else { wanted }));
            self.open.push(place);
            return true;
        }
        let mut hints = self.guesses.hints.borrow_mut();
        let known = (hints.len(), guesses.len());
        for shown in shown {
            let (place, hint) = match *shown {
                // Nothing has looked at it, or something has taken it for data.
                Shown::Probe(place) if succeeded => {
                    guesses.insert(place, guess(Wanted::Anything));
                    continue;
                }
                Shown::Probe(_) => continue,
                Shown::Refused(place) => (place, Some(Hint::Skipped)),
                Shown::Text(address, place) => {
                    let about = |complaint: &Complaint| match *complaint {
                        Complaint::Text(own, hint) if own == address && !succeeded => Some(hint),
                        _ => None,
                    };
                    (place, complaints.iter().find_map(about))
                }
                Shown::NoTag(place) => match complaints.last() {
                    Some(&Complaint::Missing(name)) => (place, Some(Hint::Tag(name))),
                    _ => continue,
                },
            };
            if let Some(hint) = hint {
                hints.entry(place).or_insert(hint);
            }
        }
        known != (hints.len(), guesses.len())
    }

    /// Moves on to the next reading of the latest place that has one.
    fn try_another(&mut self, mismatch: Mismatch) -> Read<()> {
        let furthest = self.furthest.take().filter(|(passed, _)| *passed >= self.open.len());
        let furthest = furthest.unwrap_or((self.open.len(), mismatch));
        let mut guesses = self.guesses.guesses.borrow_mut();
        while let Some(place) = self.open.last().filter(|_| self.retreats < MOST_RETREATS) {
            if let Some(guess) = guesses.get_mut(place).filter(|it| it.choice + 1 < it.choices) {
                guess.choice += 1;
                self.furthest = Some(furthest);
                return Ok(());
            }
            guesses.remove(place);
            self.open.pop();
            self.retreats += 1;
        }
        Err(furthest.1)
    }
}
