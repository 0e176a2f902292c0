//! The list predicates that are too hot to be written in Prolog.

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_term::{Cell, ListEnd, atoms};

/// How many list cells there are, and what follows them.
#[inline]
fn skip(call: &Call, list: Cell) -> (usize, ListEnd) {
    let mut length = 0;
    let end = call.walk_list(list, |_| length += 1);
    (length, end)
}

/// Its cells are the open tail, the length, the elements before the tail, and how many to add.
static LONGER: Step = Step::new(|call| {
    let [tail, length, known, added] = call.arguments();
    each_length(call, tail, length, known.to_count(), added.to_count())
});

fn each_length(call: &mut Call, tail: Cell, length: Cell, known: usize, added: usize) -> Outcome {
    // What every later answer has too is built once, unless that would wake a hook.
    if added > 0 && call.is_var(tail) && call.attributes(tail).is_none() {
        let rest = call.new_var();
        let elements = call.var_list(added, rest);
        call.bind(tail, elements);
        return each_length(call, rest, length, known + added, 0);
    }
    call.push_choice(&LONGER, &[tail, length, Cell::count(known), Cell::count(added + 1)]);
    Ok((close(call, tail, added)? && call.unified(length, Cell::count(known + added))).into())
}

/// Binds an open tail to a list of fresh variables.
#[inline]
fn close(call: &mut Call, tail: Cell, length: usize) -> Result<bool, Error> {
    call.reserve(2 * length + 1)?;
    let rest = call.var_list(length, atoms::NIL);
    Ok(call.unified(tail, rest))
}

/// Whether the first arguments of two structures with one functor are not different constants.
#[inline(always)]
fn keys_may_unify(call: &Call, left: Cell, right: Cell) -> bool {
    let key = |term: Cell| call.follow(Cell::reference(term.address() + 1));
    call.resolve(left).1.arity() == 0
        || key(left) == key(right)
        || key(left).is_reference()
        || key(right).is_reference()
}

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&LONGER, "length", "ttnn")];

builtins! {
    /// length(?List, ?Length): List has Length elements.
    "length"/2 => fn length(call) {
        let [list, length] = call.arguments();
        let is_given = !call.is_var(length);
        if is_given && !length.is_integer() {
            return Err(Error::Type("integer", length));
        }
        if is_given && call.number_of(length)?.is_negative() {
            return Err(Error::Domain("not_less_than_zero", length));
        }
        match skip(call, list) {
            (known, ListEnd::Nil) => call.unify(length, Cell::count(known)),
            (_, ListEnd::Other(_)) => Err(Error::Type("list", list)),
            (_, ListEnd::Var(tail)) if tail == length => Ok(Flow::FAIL),
            (known, ListEnd::Var(tail)) if !is_given => each_length(call, tail, length, known, 0),
            (known, ListEnd::Var(tail)) => {
                let wanted = length.as_small().ok_or(Error::Resource("stack"))? as usize;
                Ok((wanted >= known && close(call, tail, wanted - known)?).into())
            }
        }
    }

    /// is_list(@Term): Term is a proper list.
    #[kind = Determinate]
    "is_list"/1 => fn is_list(call) {
        Ok((call.walk_list(call.arg(0), |_| {}) == ListEnd::Nil).into())
    }

    /// '$skip_list'(-Length, @List, -Rest): List is Length list cells followed by Rest, which is a
    /// list cell only if List is cyclic.
    #[kind = Determinate]
    "$skip_list"/3 => fn skip_list(call) {
        let (length, end) = skip(call, call.arg(1));
        let rest = match end {
            ListEnd::Nil => atoms::NIL,
            ListEnd::Var(rest) | ListEnd::Other(rest) => rest,
        };
        Ok((call.unified(call.arg(2), rest) && call.unified(call.arg(0), Cell::count(length)))
            .into())
    }

    /// memberchk(?Element, ?List): Element unifies with a member of List; the first such is taken.
    #[kind = Determinate]
    "memberchk"/2 => fn memberchk(call) {
        let [element, list] = call.arguments();
        let (wanted, is_open) = (call.resolve(element).1, call.is_var(element));
        let (mut rest, mut landmark, mut steps) = (list, list, 0usize);
        let mut content = call.resolve(list).1;
        while content == atoms::LIST {
            let [(item, principal), (tail, next)] = call.split_list(rest);
            if item == element {
                return Ok(Flow::SUCCEED);
            }
            if is_open || call.is_var(item) || principal == wanted && keys_may_unify(call, element, item) {
                let (unifies, wakes) =
                    call.tentatively(|heap| (heap.unify(element, item), heap.has_woken()));
                if unifies && wakes {
                    // A hook may yet refuse the element, so the search goes on in Prolog.
                    let equation = call.structure(atoms::EQUALS, &[element, item]);
                    let branches = [
                        call.structure(atoms::ARROW, &[equation, atoms::TRUE]),
                        call.term("memberchk", &[element, tail]),
                    ];
                    let goal = call.structure(atoms::SEMICOLON, &branches);
                    return call.solve_in(atoms::SYSTEM, goal);
                } else if unifies {
                    return call.unify(element, item);
                }
            }
            (rest, content, steps) = (tail, next, steps + 1);
            if rest == landmark {
                return Err(Error::Type("list", list));
            } else if steps.is_power_of_two() {
                landmark = rest;
            }
        }
        if call.is_var(rest) {
            let tail = call.new_var();
            if call.attributes(rest).is_some() {
                // A hook may fill the list in, so the search goes on after it has run.
                let head = call.new_var();
                let cell = call.list(&[head], tail);
                let steps = [
                    call.structure(atoms::EQUALS, &[rest, cell]),
                    call.term("memberchk", &[element, cell]),
                ];
                let search = call.structure(atoms::COMMA, &steps);
                let goal = call.structure(atoms::ARROW, &[search, atoms::TRUE]);
                return call.solve_in(atoms::SYSTEM, goal);
            }
            let extended = call.list(&[element], tail);
            return call.unify(rest, extended);
        }
        if rest == atoms::NIL { Ok(Flow::FAIL) } else { Err(Error::Type("list", rest)) }
    }

    /// numlist(+Low, +High, -List): List has the integers from Low to High, of which there is at least one.
    #[kind = Determinate]
    "numlist"/3 => fn numlist(call) {
        let [low, high, list] = call.arguments();
        if let Some(&other) = [low, high].iter().find(|bound| !bound.is_integer()) {
            return Err(call.expected("integer", other));
        }
        let (Some(first), Some(last)) = (low.as_small(), high.as_small()) else {
            let value = call.new_var();
            let each = call.term("between", &[low, high, value]);
            let goal = call.structure(atoms::FINDALL, &[value, each, list]);
            return if call.compare(low, high).is_le() {
                call.solve_in(atoms::SYSTEM, goal)
            } else {
                Ok(Flow::FAIL)
            };
        };
        if first > last {
            return Ok(Flow::FAIL);
        }
        call.reserve(((last - first + 1) as usize).saturating_mul(2))?;
        let numbers = call.list_from((first..last + 1).map(Cell::small), atoms::NIL);
        call.unify(list, numbers)
    }
}
