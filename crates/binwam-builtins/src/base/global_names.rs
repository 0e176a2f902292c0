//! The numbers under which engines keep their global variables.
//!
//! The runtime numbers the names once and for all, and each thread remembers the numbers.

use binwam_machine::Call;
use binwam_term::{Cell, Pinned, atoms};
use hashbrown::HashMap;
use parking_lot::Mutex;

#[derive(Default)]
struct Numbers(HashMap<Pinned, usize>);

#[derive(Default)]
struct SharedNumbers(Mutex<Numbers>);

#[inline(always)]
pub fn number_of(call: &mut Call, name: Cell, create: bool) -> Option<usize> {
    let known = call.local::<Numbers>().0.get(&name).copied();
    known.or_else(|| shared_number(call, name, create))
}

#[cold]
fn shared_number(call: &mut Call, name: Cell, create: bool) -> Option<usize> {
    let numbers = &mut call.runtime.state::<SharedNumbers>().0.lock().0;
    if create && !numbers.contains_key(&name) {
        numbers.insert(call.symbols.pin_for_good(name), numbers.len());
    }
    let (&name, &number) = numbers.get_key_value(&name)?;
    call.local::<Numbers>().0.insert(name, number);
    Some(number)
}

/// The names that have numbers, in the order of those.
pub fn global_names(call: &Call) -> Vec<Cell> {
    let numbers = &call.runtime.state::<SharedNumbers>().0.lock().0;
    let mut names = vec![atoms::NIL; numbers.len()];
    numbers.iter().for_each(|(name, &number)| names[number] = name.cell());
    names
}

pub fn global_number(call: &mut Call, name: Cell) -> usize {
    number_of(call, name, true).expect("it has just been given one")
}
