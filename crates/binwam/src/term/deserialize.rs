//! From a term to any Rust data, through serde.
//!
//! Serde recurses, and copies what a term shares. So both the depth and the work are bounded.

use std::marker::PhantomData;

use binwam_term::number::Number;
use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Expected, Visitor};

use super::buffered::is_buffer;
use super::graph::{Part, text_weight};
use super::guesses::{Guesses, Place, Wanted};
use super::mapping::{MOST_DEPTH, Mismatch, Read, meant, snake_case};
use super::parts::Parts;
use super::{Term, Value};
use crate::Result;

/// How many subterms may be visited: so many, and so many times what the term holds.
const LEAST_FUEL: usize = 1 << 20;
const MOST_EXPANSION: usize = 16;
/// A longer list or map is taken to have values of one type.
const LONGEST_TUPLE: usize = 32;
const MOST_FIELDS: usize = 256;

impl Term {
    /// The term as Rust data. This is the inverse of [`Term::from_serde`], and also takes:
    ///
    /// | For | Also |
    /// |---|---|
    /// | a float | any number |
    /// | text | a string |
    /// | an `Option` | a variable for `None`, and any other term for `Some` of it |
    /// | a tuple | any compound term with that many arguments, such as `Key-Value` |
    /// | a map | a list of `Key=Value`, or a dict |
    /// | a struct | such a list of its fields by name, or a dict with any tag |
    /// | a variant with fields | a dict of them, whose tag is the variant's name |
    /// | a field with a default | `none`, if its type has no other use for that |
    ///
    /// # Errors
    /// If the term has another shape, nests more than 128 deep, or shares so much that its copy
    /// would be vastly larger. The length of a list is not depth.
    ///
    /// ```
    /// let runtime = binwam::Runtime::new();
    /// let answer = runtime.query("X = [a-1, b-2]").once()?.unwrap();
    /// assert_eq!(answer["X"].to::<Vec<(&str, u8)>>()?, [("a", 1), ("b", 2)]);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn to<'t, T: Deserialize<'t>>(&'t self) -> Result<T> {
        let fuel = self.weight().saturating_mul(MOST_EXPANSION).saturating_add(LEAST_FUEL);
        let (part, place, guesses) = (self.part(), Place::default(), &Guesses::new(fuel));
        let whole = Source { part, depth: 0, place, is_buffered: false, is_key: false, guesses };
        Ok(whole.inner(part, 0)?.read()?)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Source<'t, 'f> {
    pub part: Part<'t>,
    pub depth: usize,
    pub place: Place,
    /// Whether serde copies it into a buffer.
    pub is_buffered: bool,
    pub is_key: bool,
    pub guesses: &'f Guesses,
}

impl<'t, 'f> Source<'t, 'f> {
    /// The source for a subterm, which `index` tells from its siblings.
    pub fn inner(self, part: Part<'t>, index: usize) -> Read<Source<'t, 'f>> {
        self.guesses.spend(1 + part.text().map_or(0, text_weight))?;
        let place = self.place.child(index);
        let inner = Source { part, depth: self.depth + 1, place, is_key: false, ..self };
        if self.depth > MOST_DEPTH { Err(Mismatch::too_deep()) } else { Ok(inner) }
    }

    pub fn take<S: DeserializeSeed<'t>>(self, seed: S) -> Read<S::Value> {
        seed.deserialize(self).map_err(|mut mismatch| {
            mismatch.culprit.get_or_insert_with(|| self.part.to_term());
            mismatch
        })
    }

    /// As [`Source::take`], for a type, which unlike a seed can be read more than once.
    pub fn read<T: Deserialize<'t>>(self) -> Read<T> {
        let read = || self.take(PhantomData);
        if is_buffer::<T>() { read() } else { self.guesses.settle(read) }
    }

    /// In a buffer, what holds for one of many parts is taken to hold for the others of its shape.
    fn parts(self, parts: Vec<Part<'t>>, most_apart: usize) -> Parts<'t, 'f> {
        let are_alike = self.is_buffered && parts.len() > most_apart;
        let parts = parts.into_iter().enumerate();
        Parts { source: self, parts, are_alike, fields: &[], may_skip: false, excused: None }
    }

    pub fn sequence<V: Visitor<'t>>(self, parts: Vec<Part<'t>>, visitor: V) -> Read<V::Value> {
        self.parts(parts, LONGEST_TUPLE).visit(visitor)
    }

    pub fn map<V: Visitor<'t>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let Some(entries) = self.part.entries() else {
            return Err(Mismatch::expected(&visitor as &dyn Expected));
        };
        visitor.visit_map(Parts { fields, ..self.parts(entries.into_flattened(), 2 * MOST_FIELDS) })
    }

    /// That of an atom, a string or a compound term, or a dict's tag.
    pub fn name(self) -> Option<&'t str> {
        match self.part {
            part if part.is_dict() => part.arg(0).atom(),
            part if part.is_skipped() => None,
            part => part.text().or(part.functor().map(|functor| functor.0)),
        }
    }

    fn check_name(self, name: &'static str) -> Read<()> {
        let is_right = self.name().is_some_and(|own| meant(own, &[name]) == name);
        if is_right { Ok(()) } else { Err(Mismatch::expected(snake_case(name))) }
    }

    pub fn arguments<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        if self.part.is_dict() {
            return Err(Mismatch::expected(&visitor as &dyn Expected));
        }
        self.parts(self.part.args().collect(), usize::MAX).visit(visitor)
    }

    /// The arguments from a position on, as the fields of a struct or a variant.
    fn fields_from<V: Visitor<'t>>(self, first: usize, visitor: V) -> Read<V::Value> {
        let parts = self.parts(self.part.args().skip(first).collect(), usize::MAX);
        Parts { may_skip: true, ..parts }.visit(visitor)
    }

    /// `name(A, B)` is offered as a map from the name to its arguments, and a variable as `()`.
    pub fn plain<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        if let Some(items) = self.part.items() {
            return self.sequence(items, visitor);
        }
        match (self.part, self.part.atom()) {
            (_, Some(truth @ ("true" | "false"))) => visitor.visit_bool(truth == "true"),
            (Part::Leaf(Value::Number(_)), _) => self.number(visitor),
            (Part::Leaf(Value::Variable(_)), _) => visitor.visit_unit(),
            (part, _) if part.is_skipped() => visitor.visit_none(),
            (Part::Leaf(_), _) => de::Deserializer::deserialize_str(self, visitor),
            (part, _) if part.is_dict() => self.map(&[], visitor),
            _ if Wanted::of(&visitor) == Wanted::Fields => self.numbered(None, visitor),
            _ => visitor.visit_map(Tagged { source: self, is_read: false }),
        }
    }

    fn lone_argument(self) -> Read<Source<'t, 'f>> {
        match self.part.functor() {
            Some((_, 1)) if !self.part.is_dict() => self.inner(self.part.arg(0), 0),
            _ => Err(Mismatch::expected("one argument")),
        }
    }

    fn number<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part {
            Part::Leaf(Value::Number(Number::Int(value))) => visitor.visit_i64(*value),
            Part::Leaf(Value::Number(Number::Big(big))) => {
                match (u64::try_from(&**big), i128::try_from(&**big), u128::try_from(&**big)) {
                    (Ok(value), ..) => visitor.visit_u64(value),
                    (_, Ok(value), _) => visitor.visit_i128(value),
                    (.., Ok(value)) => visitor.visit_u128(value),
                    _ => Err(Mismatch::expected(&visitor as &dyn Expected)),
                }
            }
            _ => de::Deserializer::deserialize_f64(self, visitor),
        }
    }
}

macro_rules! forward {
    ($target:ident: $($method:ident)*) => {
        $(fn $method<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
            self.$target(visitor)
        })*
    };
}

impl<'t> de::Deserializer<'t> for Source<'t, '_> {
    type Error = Mismatch;

    forward!(number: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128);
    forward!(number: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128);
    forward!(deserialize_f64: deserialize_f32);
    forward!(deserialize_str: deserialize_string deserialize_char);
    forward!(deserialize_any: deserialize_bool deserialize_bytes deserialize_byte_buf);

    fn deserialize_any<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        if is_buffer::<V>() { self.buffer(visitor) } else { self.plain(visitor) }
    }

    fn deserialize_identifier<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part.text() {
            Some(name) => visitor.visit_borrowed_str(self.spelled(name)),
            // A bare number would be taken for that of a field.
            None if self.is_key => self.deserialize_str(visitor),
            None => Err(Mismatch::expected(&visitor as &dyn Expected)),
        }
    }

    fn deserialize_f64<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part {
            Part::Leaf(Value::Number(number)) => visitor.visit_f64(number.to_f64()),
            _ => Err(Mismatch::expected(&visitor as &dyn Expected)),
        }
    }

    fn deserialize_str<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part.text().filter(|_| !self.part.is_skipped()) {
            Some(text) => visitor.visit_borrowed_str(text),
            None if self.is_key
                && let Part::Leaf(Value::Number(Number::Int(key))) = self.part =>
            {
                visitor.visit_string(key.to_string())
            }
            None => Err(Mismatch::expected(&visitor as &dyn Expected)),
        }
    }

    fn deserialize_option<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part {
            Part::Leaf(Value::Variable(_)) => visitor.visit_none(),
            part if part.atom() == Some("none") => visitor.visit_none(),
            part if part.functor() == Some(("some", 1)) => {
                visitor.visit_some(self.inner(part.arg(0), 0)?)
            }
            part => visitor.visit_some(self.inner(part, 0)?),
        }
    }

    fn deserialize_unit<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_unit_struct("[]", visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'t>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Read<V::Value> {
        self.check_name(name)?;
        de::VariantAccess::unit_variant(self)?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'t>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Read<V::Value> {
        visitor.visit_newtype_struct(self.inner(self.part, 0)?)
    }

    fn deserialize_seq<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        self.sequence(self.part.items().ok_or_else(|| Mismatch::expected("list"))?, visitor)
    }

    fn deserialize_tuple<V: Visitor<'t>>(self, _: usize, visitor: V) -> Read<V::Value> {
        match self.part.functor() {
            None | Some((".", 2)) => self.deserialize_seq(visitor),
            Some(_) => self.arguments(visitor),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'t>>(
        self,
        name: &'static str,
        _: usize,
        visitor: V,
    ) -> Read<V::Value> {
        self.check_name(name)?;
        self.arguments(visitor)
    }

    fn deserialize_map<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        self.map(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'t>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        if self.part.is_dict() || matches!(self.name(), Some("." | "[]")) {
            return self.map(fields, visitor);
        }
        self.check_name(name)?;
        let arity = self.part.args().len();
        if fields.len() == 2 && arity == 1 && Wanted::of(&visitor) == Wanted::Fields {
            return self.numbered(None, visitor);
        }
        // `#[serde(tag)]` on a struct adds its name as a first field, and does not read it back.
        let is_tagged = arity == fields.len() + 1 && self.part.arg(0).text() == Some(name);
        self.fields_from(usize::from(is_tagged), visitor)
    }

    fn deserialize_enum<V: Visitor<'t>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        let own = self.name().ok_or_else(|| Mismatch::expected(snake_case(name)))?;
        visitor.visit_enum(Variant { source: self, name: meant(own, variants) })
    }

    fn deserialize_ignored_any<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_unit()
    }
}

/// A compound term as a map with one entry.
struct Tagged<'t, 'f> {
    source: Source<'t, 'f>,
    is_read: bool,
}

impl<'t> de::MapAccess<'t> for Tagged<'t, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let name = self.source.name().filter(|_| !std::mem::replace(&mut self.is_read, true));
        self.source.guesses.spend(name.map_or(0, text_weight))?;
        name.map(|name| seed.deserialize(BorrowedStrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<S::Value> {
        let parts = self.source.parts(self.source.part.args().collect(), usize::MAX);
        seed.deserialize(de::value::SeqAccessDeserializer::new(parts))
    }
}

struct Variant<'t, 'f> {
    source: Source<'t, 'f>,
    name: &'t str,
}

impl<'t, 'f> de::EnumAccess<'t> for Variant<'t, 'f> {
    type Error = Mismatch;
    type Variant = Source<'t, 'f>;

    fn variant_seed<S: DeserializeSeed<'t>>(self, seed: S) -> Read<(S::Value, Source<'t, 'f>)> {
        Ok((seed.deserialize(BorrowedStrDeserializer::new(self.name))?, self.source))
    }
}

impl<'t> de::VariantAccess<'t> for Source<'t, '_> {
    type Error = Mismatch;

    fn unit_variant(self) -> Read<()> {
        if self.part.args().len() == 0 { Ok(()) } else { Err(Mismatch::expected("atom")) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'t>>(self, seed: S) -> Read<S::Value> {
        self.lone_argument()?.take(seed)
    }

    fn newtype_variant<T: Deserialize<'t>>(self) -> Read<T> {
        self.lone_argument()?.read()
    }

    fn tuple_variant<V: Visitor<'t>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.arguments(visitor)
    }

    fn struct_variant<V: Visitor<'t>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        if self.part.is_dict() { self.map(fields, visitor) } else { self.fields_from(0, visitor) }
    }
}
