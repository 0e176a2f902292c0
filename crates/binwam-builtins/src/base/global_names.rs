//! The numbers under which engines keep their global variables.
//!
//! The runtime numbers the names once and for all, and each thread remembers the numbers.

use binwam_machine::Call;
use binwam_term::{Cell, atoms};
use hashbrown::HashMap;
use parking_lot::Mutex;

/// Numbers by the bits of names, which are pinned.
#[derive(Default)]
struct Numbers(HashMap<u64, usize>);

#[derive(Default)]
struct SharedNumbers(Mutex<Numbers>);

#[inline(always)]
pub fn number_of(call: &mut Call, name: Cell, create: bool) -> Option<usize> {
    let known = call.local::<Numbers>().0.get(&name.bits()).copied();
    known.or_else(|| shared_number(call, name, create))
}

#[cold]
fn shared_number(call: &mut Call, name: Cell, create: bool) -> Option<usize> {
    let numbers = &mut call.runtime.state::<SharedNumbers>().0.lock().0;
    if create && !numbers.contains_key(&name.bits()) {
        call.symbols.pin(&[name]);
        numbers.insert(name.bits(), numbers.len());
    }
    let number = numbers.get(&name.bits()).copied();
    call.local::<Numbers>().0.extend(number.map(|number| (name.bits(), number)));
    number
}

/// The names that have numbers, in the order of those.
pub fn global_names(call: &Call) -> Vec<Cell> {
    let numbers = &call.runtime.state::<SharedNumbers>().0.lock().0;
    let mut names = vec![atoms::NIL; numbers.len()];
    numbers.iter().for_each(|(&name, &number)| names[number] = Cell::from_bits(name));
    names
}

pub fn global_number(call: &mut Call, name: Cell) -> usize {
    number_of(call, name, true).expect("it has just been given one")
}
