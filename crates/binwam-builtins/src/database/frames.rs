//! The running engine's frames and choice points, for `system/frames.pl`.
//!
//! Only the program's own clauses count as frames. Levels count them from the oldest, which is 1.

use binwam_machine::{Call, Flow, Place, Property, builtins};
use binwam_term::Cell;

use super::debugging::place_term;

/// The oldest first.
fn frames(call: &Call, mut places: Vec<Place>) -> Vec<Place> {
    places.retain(|place| !place.predicate(&call.runtime.program).has(Property::Library));
    places.reverse();
    places
}

builtins! {
    /// '$frame_count'(-Count): this many frames wait for the running goal.
    "$frame_count"/1 => fn frame_count(call) {
        call.unify_count(0, frames(call, call.pending_places()).len())
    }

    /// '$frame_place'(+Level, -Place): the frame at Level is of this clause.
    "$frame_place"/2 => fn frame_place(call) {
        let (frames, position) = (frames(call, call.pending_places()), call.count(0)?.checked_sub(1));
        let Some(&place) = position.and_then(|position| frames.get(position)) else {
            return Ok(Flow::FAIL);
        };
        let place = place_term(call, place);
        call.unify_arg(1, place)
    }

    /// '$frame_of'(:Head, +Highest, -Level): Level is the highest, up to Highest, whose frame is of the module's own predicate.
    "$frame_of"/3 => fn frame_of(call) {
        let wanted = call.predicate_of(call.module(), call.arg(0))?;
        let is_wanted = |place: &Place| std::ptr::eq(place.predicate(&call.runtime.program), wanted);
        let frames = frames(call, call.pending_places());
        match frames.iter().take(call.count(1)?).rposition(is_wanted) {
            Some(position) => call.unify_count(2, position + 1),
            None => Ok(Flow::FAIL),
        }
    }

    /// '$choice_point'(+Choice, -Type, -Parent, -Level, -Place): Choice exists, and belongs to the frame with this level and place, or to the place `none`.
    "$choice_point"/5 => fn choice_point(call) {
        let Some(choice) = call.choice_point(call.count(0)?) else { return Ok(Flow::FAIL) };
        let frames = frames(call, choice.places);
        let place = match frames.last() {
            Some(&place) => place_term(call, place),
            None => call.atom("none"),
        };
        let found = [call.atom(choice.kind), Cell::count(choice.parent), Cell::count(frames.len()), place];
        Ok((1..).zip(found).all(|(position, found)| call.unified(call.arg(position), found)).into())
    }
}
