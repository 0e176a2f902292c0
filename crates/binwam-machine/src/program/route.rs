//! Where a predicate's calls go once they have arrived at its stub. It is worked out when the
//! predicate is linked, and holds until something unlinks it.

use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::{Predicate, Property};
use crate::{Builtin, Settings};

#[derive(Clone, Copy)]
pub(super) enum Route<'p> {
    /// The next call works it out.
    Unlinked,
    Builtin(&'static Builtin),
    /// The debugger is asked first.
    Debugger(&'p Predicate),
    /// Through Prolog: to a wrapped predicate, or to a transparent one of another module.
    Detour(&'p Predicate),
    /// `is_meta` tells whether arguments are first qualified with the caller's module.
    Clauses {
        target: &'p Predicate,
        is_meta: bool,
        way: Way,
    },
}

/// How a predicate's clauses are run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// Through a table, or under a promise of determinism, or both.
    Tabled,
    /// One by one, from the clause store; or as a static one, while it is hot and does not change.
    Dynamic,
    /// As one unit of code, unless that would be too large.
    Static,
}

impl Way {
    /// The way past any table.
    pub fn of_clauses(target: &Predicate) -> Way {
        if target.has(Property::Dynamic) { Way::Dynamic } else { Way::Static }
    }
}

impl<'p> Route<'p> {
    /// The route from a module's own predicate to what it resolves to.
    pub fn new(own: &Predicate, target: &'p Predicate, settings: &Settings) -> Route<'p> {
        if settings.debugging { Route::Debugger(target) } else { Route::unwatched(own, target) }
    }

    pub fn unwatched(own: &Predicate, target: &'p Predicate) -> Route<'p> {
        if target.has(Property::Wrapped) {
            Route::Detour(target)
        } else {
            Route::unwrapped(own, target)
        }
    }

    pub fn unwrapped(own: &Predicate, target: &'p Predicate) -> Route<'p> {
        let is_meta = target.meta_arguments() != 0;
        if let Some(builtin) = target.builtin() {
            Route::Builtin(builtin)
        } else if !is_meta
            && target.has(Property::Transparent)
            && (own.module() != target.module() || target.has(Property::ForeignBody))
        {
            Route::Detour(target)
        } else if target.has(Property::Tabled) || target.has(Property::Det) {
            Route::Clauses { target, is_meta, way: Way::Tabled }
        } else {
            Route::Clauses { target, is_meta, way: Way::of_clauses(target) }
        }
    }
}

/// A route in one word, so that a reader never sees half of a change: a pointer, with the variant in
/// its low bits.
#[derive(Default)]
#[repr(transparent)]
pub(crate) struct RouteSlot(AtomicPtr<()>);

const DEBUGGER: usize = 0;
const TABLED: usize = 2;
const DYNAMIC: usize = 4;
const STATIC: usize = 6;
const META: usize = 8;
const DETOUR: usize = DEBUGGER | META;
const TAG: usize = 15;
const _: () = assert!(align_of::<Predicate>() > TAG);

impl RouteSlot {
    pub const BUILTIN: usize = 1;

    pub(super) fn set(&self, route: Route) {
        fn tagged<T>(pointer: &T, tag: usize) -> *mut () {
            std::ptr::from_ref(pointer).cast::<()>().cast_mut().map_addr(|address| address | tag)
        }
        let word = match route {
            Route::Unlinked => std::ptr::null_mut(),
            Route::Builtin(builtin) => tagged(builtin, RouteSlot::BUILTIN),
            Route::Debugger(target) => tagged(target, DEBUGGER),
            Route::Detour(target) => tagged(target, DETOUR),
            Route::Clauses { target, is_meta, way } => tagged(
                target,
                [TABLED, DYNAMIC, STATIC][way as usize] | if is_meta { META } else { 0 },
            ),
        };
        self.0.store(word, Release);
    }

    #[inline(always)]
    pub(super) fn get<'p>(&self) -> Route<'p> {
        let word = self.0.load(Acquire);
        let tag = word.addr() & TAG;
        if tag & RouteSlot::BUILTIN != 0 {
            // SAFETY: `set` made it from a static reference.
            return Route::Builtin(unsafe { &*word.byte_sub(RouteSlot::BUILTIN).cast() });
        }
        // SAFETY: `set` made it from a predicate, and predicates all last equally long.
        let Some(target) = (unsafe { word.wrapping_byte_sub(tag).cast::<Predicate>().as_ref() })
        else {
            return Route::Unlinked;
        };
        let way = match tag & !META {
            TABLED => Way::Tabled,
            DYNAMIC => Way::Dynamic,
            STATIC => Way::Static,
            _ if tag == DETOUR => return Route::Detour(target),
            _ => return Route::Debugger(target),
        };
        Route::Clauses { target, is_meta: tag & META != 0, way }
    }
}
