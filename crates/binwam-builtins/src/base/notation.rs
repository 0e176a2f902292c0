//! What Prolog must do to a term after it is read: parse its quasi-quotations, and expand its
//! functions on dicts. `library/quasi_quotations.pl` and `system/dict_functions.pl` do the work.

use binwam_machine::Call;
use binwam_syntax::characters::is_alphanumeric;
use binwam_syntax::{Position, Quotation, Reading};
use binwam_term::{Attributes, Cell, View, atoms};
use hashbrown::HashSet;

use super::syntax::bindings;

/// Whether a name is a word of a quasi-quotation's text, whose parser may then use that variable.
pub fn is_quoted(call: &Call, reading: &Reading, name: &str) -> bool {
    let mut texts = reading.quotations.iter().map(|quotation| call.symbols.text(quotation.text));
    texts.any(|text| text.split(|next| !is_alphanumeric(next)).any(|word| word == name))
}

/// The goal that binds the results of the quasi-quotations, if there are any. `place` gives the line
/// and column in `file` for one of the reader's positions.
pub fn quotation_goal(
    call: &mut Call,
    reading: &Reading,
    [module, file]: [Cell; 2],
    place: impl Fn(Position) -> [usize; 2],
) -> Option<Cell> {
    reading.quotations.first()?;
    let describe = |&Quotation { syntax, text, result, start, .. }: &Quotation| {
        let [line, column] = place(start).map(Cell::count);
        let content = call.term("$quotation", &[text, file, line, column]);
        call.term("quotation", &[syntax, content, result])
    };
    let quotations: Vec<Cell> = reading.quotations.iter().map(describe).collect();
    let parts = [call.list_of(&quotations), module, bindings(call, reading.variables.iter())];
    let goal = call.term("$parse_quotations", &parts);
    Some(call.structure(atoms::COLON, &[atoms::SYSTEM, goal]))
}

/// The value of the read option `quasi_quotations`.
pub fn quotation_list(call: &mut Call, reading: &Reading) -> Cell {
    let variables = bindings(call, reading.variables.iter());
    let describe = |quotation: &Quotation| {
        let codes = call.symbols.text(quotation.text).chars().map(|code| Cell::small(code as i64));
        let codes = call.list_from(codes, atoms::NIL);
        call.term("quasi_quotation", &[quotation.syntax, codes, variables, quotation.result])
    };
    let quotations: Vec<Cell> = reading.quotations.iter().map(describe).collect();
    call.list_of(&quotations)
}

/// The goal that runs a query that was read. What its variables are bound to later is data, and is
/// never expanded.
pub fn query_goal(call: &mut Call, reading: &Reading, module: Cell) -> Cell {
    let parse = quotation_goal(call, reading, [module, atoms::NIL], |at| [at.line, at.column]);
    if parse.is_none() && !reading.has_functions {
        return reading.term;
    }
    let variables: Vec<Cell> = reading.variables.iter().map(|variable| variable.cell).collect();
    let variables = call.list_of(&variables);
    let query = call.term("query", &[parse.unwrap_or(atoms::TRUE), reading.term, variables]);
    let query = call.duplicate(query, Attributes::Drop);
    let goal = call.term("$call_with_functions", &[query, module, variables]);
    call.structure(atoms::COLON, &[atoms::SYSTEM, goal])
}

binwam_machine::builtins! {
    /// '$has_functions'(@Term): Term holds a Dict.Function.
    "$has_functions"/1 => fn has_functions(call) {
        /// The structures that are entered before any is remembered, as cycles and sharing need.
        const UNWATCHED: usize = 1024;
        let (mut pending, mut seen, mut entered) = (vec![call.arg(0)], HashSet::new(), 0);
        while let Some(term) = pending.pop() {
            let View::Compound(compound) = call.view(term) else { continue };
            if compound.name() == atoms::FUNCTION {
                return Ok(true.into());
            }
            entered += 1;
            if entered < UNWATCHED || seen.insert(compound.address) {
                pending.extend(call.args(compound).filter(|argument| argument.is_reference()));
            }
        }
        Ok(false.into())
    }
}
