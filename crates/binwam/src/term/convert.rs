//! Terms from Rust's own types.

use binwam_term::number::{IBig, Number};

use super::{Term, Value};
use crate::Hub;

macro_rules! conversions {
    ($($($source:ty),+ => |$value:ident| $term:expr;)*) => {
        $($(impl From<$source> for Term {
            #[inline]
            #[allow(clippy::useless_conversion, reason = "one body serves several types")]
            fn from($value: $source) -> Term {
                $term
            }
        })+)*
    };
}

conversions! {
    i8, i16, i32, i64, u8, u16, u32 => |value| Term(Value::Number(Number::Int(value.into())));
    isize, usize, u64, i128, u128 => |value| Term(Value::Number(IBig::from(value).into()));
    f32, f64 => |value| Term(Value::Number(Number::Float(value.into())));
    bool => |value| Term::atom(if value { "true" } else { "false" });
    char => |value| Term::atom(value.encode_utf8(&mut [0; 4]));
    &str, &String => |name| Term::atom(name);
    String => |name| Term::atom(&name);
    &Term => |term| term.clone();
    Hub => |hub| Term(Value::Hub(hub.0));
    &Hub => |hub| hub.clone().into();
}
