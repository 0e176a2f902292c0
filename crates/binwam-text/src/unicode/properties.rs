//! The properties of `unicode_property/2`.

use icu_casemap::CaseMapper;
use icu_normalizer::DecomposingNormalizer;
use icu_normalizer::properties::{CanonicalCombiningClassMap, CanonicalDecomposition, Decomposed};
use icu_properties::PropertyNamesShort;
use icu_properties::props::{
    BidiClass, BidiMirrored, BinaryProperty, DefaultIgnorableCodePoint, EnumeratedProperty,
    FullCompositionExclusion, GeneralCategory, GraphemeClusterBreak, GraphemeExtend,
};

pub enum Value {
    Name(String),
    Truth(bool),
    Number(u32),
    Codes(String),
}

pub type Property = fn(char) -> Option<Value>;

pub fn named(name: &str) -> Option<Property> {
    Some(match name {
        "category" => |of| {
            let name = PropertyNamesShort::new().get(GeneralCategory::for_char(of))?;
            Some(Value::Name(name.into()))
        },
        "combining_class" => {
            |of| Some(Value::Number(CanonicalCombiningClassMap::new().get_u8(of).into()))
        }
        "bidi_class" => |of| {
            let name = PropertyNamesShort::new().get(BidiClass::for_char(of))?;
            Some(Value::Name(name.to_lowercase()))
        },
        "decomp_mapping" => decomposition,
        "bidi_mirrored" => |of| Some(Value::Truth(BidiMirrored::for_char(of))),
        "uppercase_mapping" => |of| other(of, CaseMapper::new().simple_uppercase(of)),
        "lowercase_mapping" => |of| other(of, CaseMapper::new().simple_lowercase(of)),
        "titlecase_mapping" => |of| other(of, CaseMapper::new().simple_titlecase(of)),
        "comp_exclusion" => |of| Some(Value::Truth(FullCompositionExclusion::for_char(of))),
        "ignorable" => |of| Some(Value::Truth(DefaultIgnorableCodePoint::for_char(of))),
        "control_boundary" => |of| {
            use GraphemeClusterBreak as Break;
            let breaks = [Break::Control, Break::CR, Break::LF].contains(&Break::for_char(of));
            Some(Value::Truth(breaks))
        },
        "extend" => |of| Some(Value::Truth(GraphemeExtend::for_char(of))),
        "casefold_mapping" => |of| others(of, |text| CaseMapper::new().fold_string(text).into()),
        _ => return None,
    })
}

pub fn is_assigned(character: char) -> bool {
    GeneralCategory::for_char(character) != GeneralCategory::Unassigned
}

fn other(character: char, mapped: char) -> Option<Value> {
    (mapped != character).then_some(Value::Number(mapped.into()))
}

fn others(character: char, map: impl FnOnce(&str) -> String) -> Option<Value> {
    let text = character.to_string();
    Some(map(&text)).filter(|mapped| *mapped != text).map(Value::Codes)
}

/// One step of a canonical decomposition, or else the whole of a compatibility decomposition.
fn decomposition(character: char) -> Option<Value> {
    others(character, |text| match CanonicalDecomposition::new().decompose(character) {
        Decomposed::Singleton(only) => only.into(),
        Decomposed::Expansion(first, second) => String::from_iter([first, second]),
        Decomposed::Default => DecomposingNormalizer::new_nfkd().normalize(text).into(),
    })
}
