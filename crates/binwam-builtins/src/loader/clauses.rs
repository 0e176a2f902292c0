//! A term of a source file as a clause, whichever kind of rule it is.

use binwam_machine::{Call, End, Error, Origin, Predicate, Property};
use binwam_term::{Cell, atoms};

use super::{grammar, guards, lambdas};
use crate::database::single_sided;

/// A clause that is ready to be added.
pub struct SourceClause<'m> {
    pub predicate: &'m Predicate,
    head: Cell,
    body: Cell,
    /// [`Property::NonTerminal`] or [`Property::SingleSided`], for a rule of that kind.
    kind: Option<Property>,
}

impl<'m> SourceClause<'m> {
    #[inline]
    pub fn new(call: &mut Call<'m>, module: Cell, term: Cell) -> Result<SourceClause<'m>, Error> {
        let (module, mut term) = call.strip_module(module, term);
        let mut kind = None;
        if let Some([head, body]) = call.matching(term, atoms::GRAMMAR_ARROW) {
            (term, kind) =
                (grammar::clause_for_rule(call, head, body)?, Some(Property::NonTerminal));
        } else if let Some([head, body]) = call.matching(term, atoms::COMMIT_ARROW) {
            term = single_sided::clause_for_rule(call, head, body)?;
            kind = Some(Property::SingleSided);
        }
        let (predicate, head, body) = call.split_clause(module, term)?;
        if predicate.module() != module && predicate.has(Property::Transparent) {
            call.runtime.program.set_property(predicate, Property::ForeignBody, true);
        }
        Ok(SourceClause { predicate, head, body, kind })
    }

    /// Adds it at the end. Whether the predicate may be changed is the caller's business.
    #[inline]
    pub fn add(self, call: &mut Call<'m>, origin: Origin) -> Result<(), Error> {
        let SourceClause { predicate, head, mut body, kind } = self;
        let keeps_its_text =
            [Property::Dynamic, Property::Transparent].into_iter().any(|own| predicate.has(own));
        if body.is_reference() && origin.file != 0 && !keeps_its_text {
            body = lambdas::compile_lambdas(call, predicate.module(), [head, body], origin)?;
        }
        if body != atoms::TRUE {
            body = guards::translate(call, predicate, body);
        }
        if kind == Some(Property::SingleSided) {
            if !predicate.has(Property::SingleSided) && predicate.clause_count() > 0 {
                return Err(single_sided::mixed_kinds(call, predicate));
            }
            return single_sided::add_rule(call, predicate, [head, body], End::Back, origin)
                .map(drop);
        }
        if predicate.has(Property::SingleSided) {
            single_sided::admit_ordinary_clause(call, predicate, End::Back)?;
        }
        call.add_clause(predicate, head, body, End::Back, origin)?;
        if let Some(property) = kind {
            call.runtime.program.set_property(predicate, property, true);
        }
        Ok(())
    }
}
