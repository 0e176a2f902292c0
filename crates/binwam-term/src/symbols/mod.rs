//! The one table of a runtime's atoms, strings, big numbers, rare floats and handles.
//!
//! Reading an entry takes no lock: entries change only while the world is stopped. Interning locks
//! only the thread's own pool of free slots; all pools are locked while the set of indices grows.
//!
//! Invariant: equal contents have one index, so equal atomic terms are equal cells.

mod census;
mod interned;
mod latch;
mod pinned;
mod slots;
mod striped;
mod visitor;

use std::any::{Any, TypeId};
use std::fmt;
use std::hash::BuildHasher;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use hashbrown::DefaultHashBuilder;

pub use census::{Census, Relocation};
use interned::Interned;
pub use pinned::Pinned;
pub use slots::prefixes;
use slots::{Entry, Slots};
use striped::Striped;
pub use visitor::Visitor;

use crate::number::Number;
use crate::{Cell, Kind, atoms};

/// Slots that a pool takes from the table at a time.
const BATCH: usize = 256;
/// Bytes that a pool adds before it tells the policy.
const REPORT_BYTES: usize = 16 << 10;
/// What one symbol costs in the table and in the set of indices, beside what it owns.
const ENTRY_BYTES: usize = size_of::<Entry>() + 16;
/// The least growth, for each thread, that is worth a collection. Symbols that die young then
/// stay within the cache.
const LEAST_BUDGET: usize = 1 << 20;

/// What a handle stands for: an engine, a hub, a stream, a host object.
pub trait Object: Any + Send + Sync {
    /// The word in its printed form, `<stream>(0x...)`.
    fn type_name(&self) -> &'static str;

    /// Shows every term that it holds to the symbol collector, which may rewrite them. Called
    /// while the world is stopped, so it must not wait for a lock that a parked thread can hold.
    fn visit_cells(&self, _visitor: &mut Visitor) {}

    /// Roughly the memory that reclaiming it would free.
    #[inline]
    fn bytes(&self) -> usize {
        64
    }
}

enum Content {
    Free,
    Atom(CompactString),
    String(Box<str>),
    Number(Number),
    Handle(Arc<dyn Object>),
}

impl Content {
    /// A text's first four bytes as a number. Where two of these differ, the texts are in their order.
    #[inline(always)]
    fn prefix(&self) -> u32 {
        let text = match self {
            Content::Atom(text) => text.as_bytes(),
            Content::String(text) => text.as_bytes(),
            _ => return 0,
        };
        u32::from_be_bytes(match *text {
            [a, b, c, d, ..] => [a, b, c, d],
            [a, b, c] => [a, b, c, 0],
            [a, b] => [a, b, 0, 0],
            [a] => [a, 0, 0, 0],
            [] => [0; 4],
        })
    }

    #[inline]
    fn bytes(&self) -> usize {
        ENTRY_BYTES
            + match self {
                Content::Free => 0,
                Content::Atom(text) => usize::from(text.is_heap_allocated()) * text.len(),
                Content::String(text) => text.len(),
                Content::Number(number) => number.bytes(),
                Content::Handle(object) => object.bytes(),
            }
    }
}

/// Free slots that one thread fills, so that it shares no cache line of new entries with another.
#[derive(Default)]
struct Pool {
    reserved: Vec<u32>,
    unreported: usize,
    added: usize,
    /// The additions that the set of indices has allowed it.
    loan: usize,
}

/// Keeps what changes often off the cache lines of what all threads read.
#[derive(Default)]
#[repr(align(128))]
struct Padded<T>(T);

pub struct Symbols {
    slots: Slots,
    pools: Striped<Pool, Interned>,
    hasher: DefaultHashBuilder,
    /// The indices of the atoms that are one ASCII character, which are pinned.
    characters: [u32; 128],
    collections: AtomicUsize,
    /// Symbols and their bytes when the last collection ended.
    survivors: AtomicUsize,
    surviving_bytes: AtomicUsize,
    /// Bytes added since then, and how many it takes to ask for the next.
    growth: Padded<AtomicUsize>,
    budget: AtomicUsize,
    asked: AtomicBool,
    pub(crate) pinned_bytes: AtomicUsize,
    ask_for_collection: OnceLock<Box<dyn Fn() + Send + Sync>>,
    /// The type of the objects whose handles pass [`Cell::is_engine`].
    engine_type: Option<TypeId>,
}

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols::new()
    }
}

impl Symbols {
    pub fn new() -> Symbols {
        let mut symbols = Symbols {
            slots: Slots::new(),
            pools: Default::default(),
            hasher: DefaultHashBuilder::default(),
            characters: [0; 128],
            collections: AtomicUsize::new(0),
            survivors: AtomicUsize::new(0),
            surviving_bytes: AtomicUsize::new(0),
            growth: Padded::default(),
            budget: AtomicUsize::new(LEAST_BUDGET),
            asked: AtomicBool::new(false),
            pinned_bytes: AtomicUsize::new(0),
            ask_for_collection: OnceLock::new(),
            engine_type: None,
        };
        symbols
            .pools
            .with_own(|pool, _| symbols.slots.take(atoms::TEXTS.len(), &mut pool.reserved));
        for text in atoms::TEXTS {
            symbols.atom(text);
        }
        symbols.characters = std::array::from_fn(|code| {
            symbols.permanent_atom(char::from(code as u8).encode_utf8(&mut [0; 4])).index()
        });
        symbols
    }

    /// A table in which the handles of objects of type `E`, and no others, pass [`Cell::is_engine`].
    pub fn with_engines<E: Object>() -> Symbols {
        Symbols { engine_type: Some(TypeId::of::<E>()), ..Symbols::new() }
    }

    #[inline(always)]
    fn intern(
        &self,
        hash: u64,
        same: impl Fn(&Content) -> bool,
        make: impl Fn(&mut Content),
    ) -> u32 {
        let is_wanted = |index| same(self.slots.content(index));
        let attempt = |pool: &mut Pool, interned: &Interned| {
            let vacancy = match interned.find(hash, is_wanted) {
                Ok(known) => return Some(known),
                Err(vacancy) => vacancy,
            };
            if pool.loan == 0 {
                pool.loan = interned.lend_room();
            }
            pool.loan = pool.loan.checked_sub(1)?;
            let own = self.add(pool, &make);
            let index = interned.add(vacancy, own, is_wanted);
            if index != own {
                self.take_back(pool, own);
            }
            Some(index)
        };
        loop {
            match self.pools.with_own(attempt) {
                Some(index) => return index,
                None => self.grow_interned(),
            }
        }
    }

    #[cold]
    fn grow_interned(&self) {
        self.pools.with_all(|pools, interned| {
            if interned.is_full() {
                interned.rebuild(Some, |_, kept| 2 * kept);
                pools.into_iter().for_each(|pool| pool.loan = 0);
            }
        });
    }

    #[inline(always)]
    fn add(&self, pool: &mut Pool, make: impl FnOnce(&mut Content)) -> u32 {
        let index = loop {
            match pool.reserved.pop() {
                Some(index) => break index,
                None => self.slots.take(BATCH, &mut pool.reserved),
            }
        };
        pool.added += 1;
        // SAFETY: the slot is free and reserved for this pool, whose lock is held.
        pool.unreported += unsafe { self.slots.fill_free(index, make) }.bytes();
        if pool.unreported >= REPORT_BYTES {
            self.note_growth(std::mem::take(&mut pool.unreported));
        }
        index
    }

    /// Undoes `add` for a symbol that another thread was quicker to intern.
    #[cold]
    fn take_back(&self, pool: &mut Pool, index: u32) {
        // SAFETY: the index has not been given out, and the pool's lock is still held.
        unsafe { self.slots.fill(index, Content::Free) };
        pool.reserved.push(index);
        pool.added -= 1;
    }

    pub fn atom(&self, text: &str) -> Cell {
        let same = |content: &Content| matches!(content, Content::Atom(known) if known == text);
        // Moving a short text that has just been copied would stall the processor.
        let make = |slot: &mut Content| {
            *slot = Content::Atom(CompactString::default());
            if let Content::Atom(own) = slot {
                own.push_str(text);
            }
        };
        Cell::of_symbol(Kind::Atom, self.intern(self.hasher.hash_one(text), same, make))
    }

    #[inline]
    pub fn char_atom(&self, character: char) -> Cell {
        match self.characters.get(character as usize) {
            Some(&index) => Cell::of_symbol(Kind::Atom, index),
            None => self.atom(character.encode_utf8(&mut [0; 4])),
        }
    }

    pub fn string(&self, text: &str) -> Cell {
        let same =
            |content: &Content| matches!(content, Content::String(known) if **known == *text);
        Cell::of_symbol(
            Kind::String,
            self.intern(self.hasher.hash_one(text), same, |slot| {
                *slot = Content::String(text.into())
            }),
        )
    }

    #[inline]
    pub fn integer(&self, value: i64) -> Cell {
        Cell::try_small(value)
            .unwrap_or_else(|| self.intern_number(Kind::BigInteger, Number::Int(value)))
    }

    #[inline]
    pub fn float(&self, value: f64) -> Cell {
        Cell::try_float(value)
            .unwrap_or_else(|| self.intern_number(Kind::Float, Number::Float(value)))
    }

    /// The cell for any number: immediate if it can be, interned if not.
    #[inline]
    pub fn number_cell(&self, number: Number) -> Cell {
        match number {
            Number::Int(value) => self.integer(value),
            Number::Float(value) => self.float(value),
            Number::Big(_) => self.intern_number(Kind::BigInteger, number),
            Number::Rational(_) => self.intern_number(Kind::Rational, number),
            Number::Decimal(_) => self.intern_number(Kind::Decimal, number),
        }
    }

    #[inline(never)]
    fn intern_number(&self, kind: Kind, number: Number) -> Cell {
        let same = |content: &Content| matches!(content, Content::Number(known) if known.identical(&number));
        let hash = self.hasher.hash_one(number.content_hash());
        Cell::of_symbol(
            kind,
            self.intern(hash, same, |slot| *slot = Content::Number(number.clone())),
        )
    }

    /// The handle of an object that has none yet and will never be given another.
    pub fn new_handle(&self, object: Arc<dyn Object>) -> Cell {
        let index =
            self.pools.with_own(|pool, _| self.add(pool, |slot| *slot = Content::Handle(object)));
        self.handle_at(index).expect("the slot has just been filled")
    }

    /// The handle of an object: the same cell for as long as any term holds it.
    pub fn handle<T: Object>(&self, object: &Arc<T>) -> Cell {
        let address = Arc::as_ptr(object);
        let same = |content: &Content| matches!(content, Content::Handle(known) if std::ptr::addr_eq(Arc::as_ptr(known), address));
        Cell::of_symbol(
            Kind::Handle,
            self.intern(self.hasher.hash_one(address), same, |slot| {
                *slot = Content::Handle(object.clone())
            }),
        )
    }

    #[inline]
    fn content(&self, cell: Cell) -> &Content {
        if cell.names_symbol() { self.slots.content(cell.index()) } else { &Content::Free }
    }

    /// Whether a cell that names a symbol names one of its own kind.
    pub fn is_valid(&self, cell: Cell) -> bool {
        cell.index() < self.slots.end()
            && match self.content(cell) {
                Content::Free => false,
                Content::Atom(_) => cell.is_atom() || cell.is_functor(),
                Content::String(_) => cell.is(Kind::String),
                Content::Number(_) => cell.is_number(),
                Content::Handle(_) => cell.is(Kind::Handle),
            }
    }

    /// The text of an atom or string, or a functor's name; empty for any other cell.
    #[inline]
    pub fn text(&self, cell: Cell) -> &str {
        match self.content(cell) {
            Content::Atom(text) => text,
            Content::String(text) => text,
            _ => "",
        }
    }

    /// The order of the texts of two atoms, strings or functors.
    #[inline(always)]
    pub fn order_of_texts(&self, left: Cell, right: Cell) -> std::cmp::Ordering {
        let prefix = |cell: Cell| self.slots.prefix(cell.index());
        prefix(left).cmp(&prefix(right)).then_with(|| self.order_of_whole_texts(left, right))
    }

    #[inline(never)]
    fn order_of_whole_texts(&self, left: Cell, right: Cell) -> std::cmp::Ordering {
        self.text(left).cmp(self.text(right))
    }

    /// The addresses of the table's segments, for use with [`prefixes`]. It lasts as long as the table.
    pub fn segments(&self) -> *const () {
        self.slots.segments()
    }

    /// The value of a cell that is any kind of number.
    #[inline]
    pub fn number(&self, cell: Cell) -> Option<Number> {
        if let Some(value) = cell.as_small() {
            Some(Number::Int(value))
        } else if let Some(value) = cell.as_immediate_float() {
            Some(Number::Float(value))
        } else if let Content::Number(number) = self.content(cell) {
            Some(number.clone())
        } else {
            None
        }
    }

    #[inline]
    pub fn any_object(&self, cell: Cell) -> Option<&Arc<dyn Object>> {
        if let Content::Handle(object) = self.content(cell) { Some(object) } else { None }
    }

    /// The object behind a handle, if it is a `T`.
    #[inline]
    pub fn object<T: Object>(&self, cell: Cell) -> Option<&T> {
        (&**self.any_object(cell)? as &dyn Any).downcast_ref()
    }

    /// As [`Symbols::object`], for use across a park.
    pub fn shared_object<T: Object>(&self, cell: Cell) -> Option<Arc<T>> {
        (self.any_object(cell)?.clone() as Arc<dyn Any + Send + Sync>).downcast().ok()
    }

    /// A number that tells a handle's object from all other live ones, and never changes.
    pub fn identity(&self, cell: Cell) -> usize {
        self.any_object(cell).map_or(0, |object| Arc::as_ptr(object).addr())
    }

    /// The handles of all objects that have not been reclaimed.
    pub fn handles(&self) -> Vec<Cell> {
        // Slots are filled only under a pool's lock.
        self.pools.with_all(|_, _| {
            (0..self.slots.end()).filter_map(|index| self.handle_at(index)).collect()
        })
    }

    /// Every atom that has not been reclaimed.
    pub fn atoms(&self) -> Vec<Cell> {
        self.pools.with_all(|_, _| {
            let all = (0..self.slots.end()).map(|index| Cell::of_symbol(Kind::Atom, index));
            all.filter(|&atom| self.is_valid(atom)).collect()
        })
    }

    fn handle_at(&self, index: u32) -> Option<Cell> {
        let handle = Cell::of_symbol(Kind::Handle, index);
        let kind = (&**self.any_object(handle)? as &dyn Any).type_id();
        Some(if Some(kind) == self.engine_type { handle.marked_as_engine() } else { handle })
    }

    /// How a handle prints.
    pub fn describe_handle(&self, cell: Cell) -> impl fmt::Display {
        let name = self.any_object(cell).map_or("handle", |object| object.type_name());
        format!("<{name}>({:#x})", self.identity(cell))
    }

    /// Keeps the symbols of these cells alive and in place until as many calls of `unpin`.
    pub fn pin(&self, cells: &[Cell]) {
        for cell in cells.iter().filter(|cell| is_collectable(**cell)) {
            self.slots.pins(cell.index()).fetch_add(1, Relaxed);
        }
    }

    /// May be called from a parked thread.
    pub fn unpin(&self, cells: &[Cell]) {
        for cell in cells.iter().filter(|cell| is_collectable(**cell)) {
            self.slots.pins(cell.index()).fetch_sub(1, Relaxed);
        }
    }

    /// An atom that is never collected or moved.
    pub fn permanent_atom(&self, text: &str) -> Cell {
        self.pin_for_good(self.atom(text)).cell()
    }

    /// How many collections there have been. Between two, no text moves or is freed.
    pub fn collections(&self) -> usize {
        self.collections.load(Relaxed)
    }

    /// How many symbols the table holds.
    pub fn count(&self) -> usize {
        self.survivors.load(Relaxed)
            + self.pools.with_all(|pools, _| pools.iter().map(|pool| pool.added).sum::<usize>())
    }

    /// Roughly the memory held by symbols, and by whatever else awaits the symbol collector.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.surviving_bytes.load(Relaxed) + self.growth.0.load(Relaxed)
    }

    /// The memory held by pinned terms: records, flags, signals and the like.
    pub fn pinned_bytes(&self) -> usize {
        self.pinned_bytes.load(Relaxed)
    }

    /// Sets what is called when enough has been added to be worth a collection. It is called once
    /// between collections, perhaps under a pool's lock, and must only pass the word on.
    pub fn on_pressure(&self, ask: impl Fn() + Send + Sync + 'static) {
        let _ = self.ask_for_collection.set(Box::new(ask));
    }

    /// Takes back some of [`Symbols::note_growth`], for memory that has been freed after all.
    pub fn note_release(&self, bytes: usize) {
        let _ = self.growth.0.fetch_update(Relaxed, Relaxed, |growth| growth.checked_sub(bytes));
    }

    /// Counts memory that only a symbol collection can free.
    pub fn note_growth(&self, bytes: usize) {
        if self.growth.0.fetch_add(bytes, Relaxed) + bytes > self.budget.load(Relaxed)
            && !self.asked.swap(true, Relaxed)
            && let Some(ask) = self.ask_for_collection.get()
        {
            ask();
        }
    }
}

#[inline(always)]
fn is_collectable(cell: Cell) -> bool {
    cell.names_symbol() && cell.index() as usize >= atoms::TEXTS.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_that_intern_the_same_texts_get_the_same_cells() {
        const TEXTS: usize = 60_000;
        let symbols = Symbols::new();
        let (before, start) = (symbols.count(), std::sync::Barrier::new(20));
        let intern = || -> Vec<u32> {
            start.wait();
            (0..TEXTS).map(|number| symbols.atom(&format!("text {number}")).index()).collect()
        };
        let results = std::thread::scope(|scope| {
            [(); 20]
                .map(|()| scope.spawn(intern))
                .map(|thread| thread.join().expect("no thread panics"))
        });
        assert!(results.iter().all(|indices| *indices == results[0]));
        assert_eq!(symbols.count(), before + TEXTS);
        for (number, &index) in results[0].iter().enumerate() {
            assert_eq!(symbols.text(Cell::of_symbol(Kind::Atom, index)), format!("text {number}"));
        }
    }
}
