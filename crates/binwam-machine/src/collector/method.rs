//! The whole choice of how a collection moves what it has marked.
//!
//! Copying lifts live data out of old segments, so that backtracking reclaims it, and overlaps last
//! arguments. But it needs a second space, takes half as long again as sliding, and changes the order
//! of variables. So only a major collection copies, and only where that pays.

use super::bitmap::Bitmap;
use crate::Collection;
use crate::engine::Engine;

/// Why a heap is collected.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    /// The only minor one. Sliding stays within the cache.
    NurseryFull,
    /// The heap is too small for generations.
    SmallHeapFull,
    /// The old generation has grown by its factor.
    OldGrown,
    /// There may be no room for a copy.
    NearLimit,
    /// The program, or `--gc-stress`, has asked.
    Asked,
    /// The symbol collector is about to trace the engine, or it is to be cloned or saved.
    Tidying,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Next to nothing is garbage, so nothing moves.
    Leave,
    Slide,
    Copy,
}

/// What is known before marking.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Plan {
    Slide,
    SlideIfWorthIt,
    Copy,
    CopyIfWorthIt,
}

/// Where the newest segment starts, as an index.
fn newest_segment(engine: &mut Engine) -> usize {
    engine.choice(engine.level()).heap_top.max(engine.frozen).index()
}

impl Occasion {
    pub fn kind(self) -> Collection {
        if self == Occasion::NurseryFull { Collection::Minor } else { Collection::Major }
    }

    pub fn plan(self, engine: &mut Engine) -> Plan {
        match self {
            // Old segments that are small have little to give up, whatever turns out to be live.
            Occasion::OldGrown if newest_segment(engine) < engine.heap.cells.len() / 256 => {
                Plan::SlideIfWorthIt
            }
            // A program that has compared two variables may rely on their order.
            _ if engine.heap.order_seen => Plan::Slide,
            Occasion::OldGrown => Plan::CopyIfWorthIt,
            Occasion::Asked => Plan::Copy,
            _ => Plan::Slide,
        }
    }
}

impl Plan {
    /// Whether marking must note what copying needs.
    pub fn may_copy(self) -> bool {
        matches!(self, Plan::Copy | Plan::CopyIfWorthIt)
    }

    pub fn method(self, engine: &mut Engine, marked: &Bitmap) -> Method {
        let cells = engine.heap.cells.len();
        match self {
            Plan::SlideIfWorthIt if marked.count() > cells - cells / 32 => Method::Leave,
            // Live data that is in the newest segment already stays there.
            Plan::CopyIfWorthIt
                if marked.count_below(newest_segment(engine)) > marked.count() / 8 =>
            {
                Method::Copy
            }
            Plan::Copy => Method::Copy,
            _ => Method::Slide,
        }
    }
}
