//! Normalization, and the properties of characters.

mod mapping;
mod properties;

use binwam_builtins::packs::{Form, text_of};
use binwam_machine::{Error, Flow, builtins};
use binwam_term::{Cell, atoms};

use mapping::Mapping;
use properties::Value;

builtins! {
    /// '$unicode_map'(+Text, ?Mapped, +Operations): as unicode_map/3.
    "$unicode_map"/3 => fn unicode_map(call) {
        let mut mapping = Mapping::default();
        for operation in call.items(2)? {
            if !mapping.add(call.atom_text_of(operation)?) {
                return Err(Error::Domain("unicode_mapping", operation));
            }
        }
        if !mapping.is_consistent() {
            return Err(Error::Domain("unicode_map_options", call.arg(2)));
        }
        let mapped = mapping.apply(&text_of(call, call.arg(0))?);
        let mapped = mapped.ok_or(Error::Domain("unicode_string", call.arg(0)))?;
        call.allow_text(mapped.len())?;
        call.unify_atom(1, &mapped)
    }

    /// '$unicode_property'(+Name, +Code, ?Value): the character, which is assigned, has this property.
    "$unicode_property"/3 => fn unicode_property(call) {
        let property = properties::named(call.atom_text(0)?);
        let property = property.ok_or(Error::Domain("unicode_property", call.arg(0)))?;
        let character = u32::try_from(call.count(1)?).ok().and_then(char::from_u32);
        let value = match character.filter(|&own| properties::is_assigned(own)).and_then(property) {
            Some(Value::Name(name)) => call.atom(&name),
            Some(Value::Truth(holds)) => if holds { atoms::TRUE } else { atoms::FALSE },
            Some(Value::Number(number)) => Cell::count(number as usize),
            Some(Value::Codes(text)) => Form::Codes.make(call, &text)?,
            None => return Ok(Flow::FAIL),
        };
        call.unify_arg(2, value)
    }
}
