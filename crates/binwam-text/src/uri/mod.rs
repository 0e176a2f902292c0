//! Uniform resource identifiers: their parts, escapes and normal forms.

mod escapes;
mod parts;

use binwam_builtins::packs::text_of;
use binwam_machine::{Call, Error, Flow, Outcome, builtins};

use escapes::{Allowed, Normal};
use parts::Parts;

fn component(call: &Call) -> Result<Allowed, Error> {
    Ok(match call.atom_text(0)? {
        "query_value" => escapes::QUERY_VALUE,
        "fragment" => escapes::FRAGMENT,
        "path" => escapes::PATH,
        "segment" => escapes::SEGMENT,
        _ => return Err(Error::Domain("uri_component", call.arg(0))),
    })
}

fn unify_result(call: &mut Call, text: &str) -> Outcome {
    call.allow_text(text.len())?;
    call.unify_atom(2, text)
}

builtins! {
    /// '$uri_split'(+URI, ?Scheme, ?Authority, ?Path, ?Query, ?Fragment): binds the parts that URI has.
    "$uri_split"/6 => fn uri_split(call) {
        let text = text_of(call, call.arg(0))?;
        let Parts { scheme, authority, path, query, fragment } = Parts::of(&text);
        for (position, part) in (1..).zip([scheme, authority, Some(&path), query, fragment]) {
            if part.is_some_and(|part| !call.unified(call.arg(position), call.atom(part))) {
                return Ok(Flow::FAIL);
            }
        }
        Ok(Flow::SUCCEED)
    }

    /// '$uri_resolve'(+URI, +Base, ?Resolved): Resolved is what URI means when it is found at Base.
    "$uri_resolve"/3 => fn uri_resolve(call) {
        let (text, base) = (text_of(call, call.arg(0))?, text_of(call, call.arg(1))?);
        let resolved = Parts::of(&text).resolved(&Parts::of(&base)).to_string();
        unify_result(call, &resolved)
    }

    /// '$uri_normal'(+Form, +URI, ?Normal): Form is `uri`, `iri` or `as_escaped`.
    "$uri_normal"/3 => fn uri_normal(call) {
        let form = match call.atom_text(0)? {
            "uri" => Normal::Uri,
            "iri" => Normal::Iri,
            "as_escaped" => Normal::AsEscaped,
            _ => return Err(Error::Domain("uri_form", call.arg(0))),
        };
        let normal = form.of(&Parts::of(&text_of(call, call.arg(1))?));
        unify_result(call, &normal)
    }

    /// '$uri_encode'(+Component, +Text, ?Encoded): Encoded spells Text within such a component.
    "$uri_encode"/3 => fn uri_encode(call) {
        let allowed = component(call)?;
        let encoded = escapes::encoded(&text_of(call, call.arg(1))?, allowed);
        unify_result(call, &encoded)
    }

    /// '$uri_decode'(+Component, +Encoded, ?Text): the inverse of '$uri_encode'/3.
    "$uri_decode"/3 => fn uri_decode(call) {
        component(call)?;
        let plus = if call.atom_text(0)? == "query_value" { " " } else { "+" };
        let decoded = escapes::decoded(&text_of(call, call.arg(1))?.replace('+', plus));
        unify_result(call, &decoded)
    }
}
