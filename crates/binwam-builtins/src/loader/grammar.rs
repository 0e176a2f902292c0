//! Grammar rules: their translation to clauses, and `phrase/2,3`.
//!
//! Translations are steadfast: what follows a cut or a `{}` goal is unified only after it.

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::{Cell, Kind, ListEnd, View, atoms};
use smallvec::{SmallVec, smallvec};

const BAR: Cell = atoms::BAR.functor(2);
const BRACES: Cell = atoms::CURLY.functor(1);
const NEGATION: Cell = atoms::NOT_PROVABLE.functor(1);

/// The number of parts at which a body is checked for being cyclic.
const SUSPICIOUS_PARTS: usize = 1 << 12;

/// A part of a body that awaits translation.
struct Part {
    term: Cell,
    /// The module that its goals are to be qualified with.
    module: Option<Cell>,
    before: Cell,
    after: Cell,
    /// The new variable that is to become the translation.
    hole: Cell,
}

fn equation(call: &mut Call, left: Cell, right: Cell) -> Cell {
    call.structure(atoms::EQUALS, &[left, right])
}

fn qualified(call: &mut Call, module: Option<Cell>, goal: Cell) -> Cell {
    module.map_or(goal, |module| call.structure(atoms::COLON, &[module, goal]))
}

/// A callable term with the two lists added.
fn extended(call: &mut Call, term: Cell, before: Cell, after: Cell) -> Result<Cell, Error> {
    let name = call.functor_of(term)?.name();
    let mut arguments: SmallVec<[Cell; 8]> = match call.view(term) {
        View::Compound(compound) => call.args(compound).collect(),
        _ => SmallVec::new(),
    };
    arguments.extend([before, after]);
    if arguments.len() > Cell::MAX_ARITY {
        return Err(Error::Representation("max_arity"));
    }
    Ok(call.structure(name, &arguments))
}

fn terminals(call: &mut Call, list: Cell, before: Cell, after: Cell) -> Result<Cell, Error> {
    let items = if list.is(Kind::String) {
        call.symbols.text(list).chars().map(|character| Cell::count(character as usize)).collect()
    } else {
        match call.list_items(list) {
            (items, ListEnd::Nil) => items,
            (_, ListEnd::Var(_)) if call.is_iso() => return Err(Error::Instantiation),
            (_, ListEnd::Var(_)) => {
                let append = call.term("append", &[list, after, before]);
                return Ok(qualified(call, Some(atoms::SYSTEM), append));
            }
            _ if call.is_iso() => return Err(Error::Type("list", list)),
            _ => return Err(Error::Type("list_or_partial_list", list)),
        }
    };
    let list = call.list(&items, after);
    Ok(equation(call, before, list))
}

type Parts = SmallVec<[Part; 4]>;

/// Translates one level of a part, and leaves what is inside it in `pending`.
fn translate_part(call: &mut Call, part: &Part, pending: &mut Parts) -> Result<Cell, Error> {
    let Part { mut term, mut module, before, after, .. } = *part;
    while let Some([name, inner]) = call.matching(term, atoms::COLON) {
        (module, term) = (Some(name), inner);
    }
    let mut later = |call: &mut Call, position: usize, before, after| {
        let (term, hole) = (call.term_at(term.address() + 1 + position), call.new_var());
        pending.push(Part { term: call.follow(term), module, before, after, hole });
        hole
    };
    let then_nothing = |call: &mut Call, goal| {
        let nothing = equation(call, after, before);
        call.structure(atoms::COMMA, &[goal, nothing])
    };
    if call.is_var(term) {
        let body = qualified(call, module, term);
        return Ok(call.term("phrase", &[body, before, after]));
    }
    Ok(match call.resolve(term).1 {
        functor @ (atoms::CONJUNCTION | atoms::IF_THEN | atoms::SOFT_IF_THEN) => {
            let middle = call.new_var();
            let parts = [later(call, 0, before, middle), later(call, 1, middle, after)];
            call.headed(functor, &parts)
        }
        atoms::DISJUNCTION | BAR => {
            let parts = [later(call, 0, before, after), later(call, 1, before, after)];
            call.structure(atoms::SEMICOLON, &parts)
        }
        NEGATION => {
            let rest = call.new_var();
            let inner = later(call, 0, before, rest);
            let negation = call.headed(NEGATION, &[inner]);
            then_nothing(call, negation)
        }
        BRACES => {
            let goal = call.term_at(term.address() + 1);
            let goal = qualified(call, module, goal);
            then_nothing(call, goal)
        }
        atoms::CUT => then_nothing(call, atoms::CUT),
        atoms::CURLY => equation(call, before, after),
        atoms::NIL | atoms::LIST => terminals(call, term, before, after)?,
        _ if term.is(Kind::String) => terminals(call, term, before, after)?,
        _ => {
            let goal = extended(call, term, before, after)?;
            qualified(call, module, goal)
        }
    })
}

/// The goal that says that `body` spans from `before` to `after`.
fn translate_body(call: &mut Call, body: Cell, before: Cell, after: Cell) -> Result<Cell, Error> {
    let root = call.new_var();
    let mut pending: Parts =
        smallvec![Part { term: call.follow(body), module: None, before, after, hole: root }];
    let (mut parts, mut checked_cells) = (0, SUSPICIOUS_PARTS);
    while let Some(part) = pending.pop() {
        parts += 1;
        let qualifies = call.resolve(part.term).1 == atoms::QUALIFIED;
        if (parts == SUSPICIOUS_PARTS && call.is_cyclic(body))
            || (qualifies && has_endless_qualifiers(call, part.term))
        {
            return Err(Error::Representation("acyclic_term"));
        }
        // A body that shares its parts can have a translation that no memory would hold.
        let built = call.top().index() - root.address().index();
        if built > checked_cells {
            call.reserve(built)?;
            checked_cells = 2 * built;
        }
        let goal = translate_part(call, &part, &mut pending)?;
        call.bind(part.hole, goal);
    }
    Ok(call.follow(root))
}

fn has_endless_qualifiers(call: &mut Call, term: Cell) -> bool {
    let inner = |&term: &Cell| call.matching(term, atoms::COLON).map(|[_, inner]| inner);
    std::iter::successors(Some(term), inner).nth(SUSPICIOUS_PARTS).is_some() && call.is_cyclic(term)
}

fn translate_head(call: &mut Call, head: Cell, before: Cell, after: Cell) -> Result<Cell, Error> {
    let (module, plain) = call.strip_module(atoms::NIL, head);
    match call.functor_of(plain)? {
        _ if plain == atoms::NIL => return Err(Error::Type("callable", plain)),
        atoms::QUALIFIED => return Err(call.expected("module", call.term_at(plain.address() + 1))),
        functor
            if matches!(plain, atoms::CUT | atoms::CURLY)
                || matches!(
                    functor,
                    atoms::CONJUNCTION
                        | atoms::DISJUNCTION
                        | atoms::IF_THEN
                        | atoms::SOFT_IF_THEN
                        | atoms::LIST
                        | BAR
                        | BRACES
                        | NEGATION
                )
                || functor == atoms::GRAMMAR_ARROW.functor(2) =>
        {
            return Err(Error::Permission("define", "dcg_nonterminal", plain));
        }
        _ => {}
    }
    let head = extended(call, plain, before, after)?;
    Ok(qualified(call, Some(module).filter(|&module| module != atoms::NIL), head))
}

/// The head and body of the clause for `head --> body`.
fn translate(call: &mut Call, head: Cell, body: Cell) -> Result<[Cell; 2], Error> {
    let (before, after) = (call.new_var(), call.new_var());
    let Some([head, pushback]) = call.matching(head, atoms::COMMA) else {
        return Ok([
            translate_head(call, head, before, after)?,
            translate_body(call, body, before, after)?,
        ]);
    };
    let (head, middle) = (translate_head(call, head, before, after)?, call.new_var());
    let parts = [
        translate_body(call, body, before, middle)?,
        translate_body(call, pushback, after, middle)?,
    ];
    Ok([head, call.structure(atoms::COMMA, &parts)])
}

/// The clause for a rule, with its leading terminals moved into the head, where indexing sees them.
pub(super) fn clause_for_rule(call: &mut Call, head: Cell, body: Cell) -> Result<Cell, Error> {
    let leading = call.matching(body, atoms::COMMA).map_or(call.follow(body), |[first, _]| first);
    let [head, mut body] = translate(call, head, body)?;
    if leading.is(Kind::String) || matches!(call.resolve(leading).1, atoms::LIST | atoms::NIL) {
        let [first, rest] = call.matching(body, atoms::COMMA).unwrap_or([body, atoms::TRUE]);
        if let Some([before, list]) = call.matching(first, atoms::EQUALS) {
            call.unified(before, list);
            body = rest;
        }
    }
    Ok(call.structure(atoms::NECK, &[head, body]))
}

fn check_list(call: &Call, list: Cell) -> Result<(), Error> {
    if call.is_iso() {
        return call.check_list_or_partial(list);
    }
    let plausible = call.is_var(list) || matches!(call.resolve(list).1, atoms::NIL | atoms::LIST);
    if plausible { Ok(()) } else { Err(Error::Type("list", list)) }
}

fn parse(call: &mut Call, before: Cell, after: Cell) -> Outcome {
    let (module, body) = call.strip_module(call.module(), call.arg(0));
    if call.is_var(body) {
        return Err(Error::Instantiation);
    }
    if let Some([module, _]) = call.matching(body, atoms::COLON) {
        return Err(call.expected("module", module));
    }
    let goal = translate_body(call, body, before, after)?;
    call.solve_in(module, goal)
}

binwam_machine::builtins! {
    /// phrase(:Body, ?List, ?Rest): the grammar body Body spans List up to Rest, which defaults to [].
    "phrase"/2 | "phrase"/3 => fn phrase(call) {
        let (list, rest) = (call.arg(1), if call.arity() == 3 { call.arg(2) } else { atoms::NIL });
        check_list(call, list)?;
        check_list(call, rest)?;
        parse(call, list, rest)
    }

    /// call_dcg(:Body, ?State0, ?State): as phrase/3, for states that need not be lists.
    "call_dcg"/3 => fn call_dcg(call) {
        parse(call, call.arg(1), call.arg(2))
    }

    /// dcg_translate_rule(+Rule, -Clause): Clause is the translation of the grammar rule Rule.
    "dcg_translate_rule"/2 => fn dcg_translate_rule(call) {
        let Some([head, body]) = call.matching(call.arg(0), atoms::GRAMMAR_ARROW) else {
            return if call.is_var(call.arg(0)) {
                Err(Error::Instantiation)
            } else {
                Ok(Flow::FAIL)
            };
        };
        let parts = translate(call, head, body)?;
        let clause = call.structure(atoms::NECK, &parts);
        call.unify_arg(1, clause)
    }

    /// '$grammar_body'(+Body, ?List, ?Rest, -Goal): Goal is the translation of Body.
    "$grammar_body"/4 => fn grammar_body(call) {
        let goal = translate_body(call, call.arg(0), call.arg(1), call.arg(2))?;
        call.unify_arg(3, goal)
    }
}
