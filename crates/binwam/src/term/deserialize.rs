//! From a term to any Rust data, through serde.
//!
//! Serde recurses, and copies what a term shares. So both the depth and the work are bounded.

use std::cell::Cell;

use binwam_term::number::Number;
use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Expected, Visitor};

use super::graph::{Part, text_weight};
use super::mapping::{MOST_DEPTH, Mismatch, snake_case};
use super::{Term, Value};
use crate::Result;

/// How many subterms may be visited: so many, and so many times what the term holds.
const LEAST_FUEL: usize = 1 << 20;
const MOST_EXPANSION: usize = 16;

impl Term {
    /// The term as Rust data. This is the inverse of [`Term::from_serde`], and also takes:
    ///
    /// | For | Also |
    /// |---|---|
    /// | a float | any number |
    /// | text | a string |
    /// | an `Option` | a variable for `None`, and any other term for `Some` of it |
    /// | a tuple | any compound term with that many arguments, such as `Key-Value` |
    /// | a map | a list of `Key=Value` |
    /// | a struct | such a list of its fields by name |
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
        let whole = Source { part: self.part(), depth: 0, fuel: &Cell::new(fuel) };
        Ok(whole.take(whole.part, std::marker::PhantomData)?)
    }
}

/// The one of Rust's names that a name in a term means; or else that name, for serde to refuse.
fn meant<'t>(name: &'t str, known: &[&'static str]) -> &'t str {
    if known.contains(&name) {
        return name;
    }
    let snake = snake_case(name);
    known.iter().copied().find(|own| snake_case(own) == snake).unwrap_or(name)
}

type Read<T> = std::result::Result<T, Mismatch>;

#[derive(Clone, Copy)]
struct Source<'t, 'f> {
    part: Part<'t>,
    depth: usize,
    fuel: &'f Cell<usize>,
}

impl<'t, 'f> Source<'t, 'f> {
    fn spend(self, amount: usize) -> Read<()> {
        let left = self.fuel.get().checked_sub(amount);
        let spent = || de::Error::custom("the term shares too much to be copied");
        left.map(|left| self.fuel.set(left)).ok_or_else(spent)
    }

    fn inner(self, part: Part<'t>) -> Read<Source<'t, 'f>> {
        self.spend(1 + part.text().map_or(0, text_weight))?;
        let inner = Source { part, depth: self.depth + 1, ..self };
        if self.depth > MOST_DEPTH { Err(Mismatch::too_deep()) } else { Ok(inner) }
    }

    fn take<S: DeserializeSeed<'t>>(self, part: Part<'t>, seed: S) -> Read<S::Value> {
        seed.deserialize(self.inner(part)?).map_err(|mut mismatch| {
            mismatch.culprit.get_or_insert_with(|| part.to_term());
            mismatch
        })
    }

    fn sequence<V: Visitor<'t>>(self, parts: Vec<Part<'t>>, visitor: V) -> Read<V::Value> {
        let length = parts.len();
        let mut rest = Parts { source: self, parts: parts.into_iter(), fields: &[] };
        let value = visitor.visit_seq(&mut rest)?;
        match rest.parts.len() {
            0 => Ok(value),
            left => Err(Mismatch::expected(format_args!("{} elements", length - left))),
        }
    }

    fn map<V: Visitor<'t>>(self, fields: &'static [&'static str], visitor: V) -> Read<V::Value> {
        let is_pair = |item: &Part| matches!(item.functor(), Some(("-" | "=", 2)));
        let Some(pairs) = self.part.items().filter(|items| items.iter().all(is_pair)) else {
            return Err(Mismatch::expected(&visitor as &dyn Expected));
        };
        let parts: Vec<Part> = pairs.into_iter().flat_map(Part::args).collect();
        visitor.visit_map(Parts { source: self, parts: parts.into_iter(), fields })
    }

    /// That of an atom, a string or a compound term.
    fn name(self) -> Option<&'t str> {
        self.part.text().or(self.part.functor().map(|functor| functor.0))
    }

    fn check_name(self, name: &'static str) -> Read<()> {
        let is_right = self.name().is_some_and(|own| meant(own, &[name]) == name);
        if is_right { Ok(()) } else { Err(Mismatch::expected(snake_case(name))) }
    }

    fn arguments<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        self.sequence(self.part.args().collect(), visitor)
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
    forward!(deserialize_str: deserialize_string deserialize_char deserialize_identifier);
    forward!(deserialize_any: deserialize_bool deserialize_bytes deserialize_byte_buf);

    /// `name(A, B)` is offered as a map from the name to its arguments, and a variable as `()`.
    fn deserialize_any<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        if let Some(items) = self.part.items() {
            return self.sequence(items, visitor);
        }
        match (self.part, self.part.atom()) {
            (_, Some(truth @ ("true" | "false"))) => visitor.visit_bool(truth == "true"),
            (Part::Leaf(Value::Number(_)), _) => self.number(visitor),
            (Part::Leaf(Value::Variable(_)), _) => visitor.visit_unit(),
            (Part::Leaf(_), _) => self.deserialize_str(visitor),
            (Part::Node(..), _) => visitor.visit_map(Tagged { source: self, is_read: false }),
        }
    }

    fn deserialize_f64<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part {
            Part::Leaf(Value::Number(number)) => visitor.visit_f64(number.to_f64()),
            _ => Err(Mismatch::expected(&visitor as &dyn Expected)),
        }
    }

    fn deserialize_str<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part.text() {
            Some(text) => visitor.visit_borrowed_str(text),
            None => Err(Mismatch::expected(&visitor as &dyn Expected)),
        }
    }

    fn deserialize_option<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        match self.part {
            Part::Leaf(Value::Variable(_)) => visitor.visit_none(),
            part if part.atom() == Some("none") => visitor.visit_none(),
            part if part.functor() == Some(("some", 1)) => {
                visitor.visit_some(self.inner(part.arg(0))?)
            }
            part => visitor.visit_some(self.inner(part)?),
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
        visitor.visit_newtype_struct(self.inner(self.part)?)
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
        match self.name() {
            Some("." | "[]") => self.map(fields, visitor),
            _ => self.deserialize_tuple_struct(name, fields.len(), visitor),
        }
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

/// The elements of a sequence, or the keys and values of a map in turn.
struct Parts<'t, 'f> {
    source: Source<'t, 'f>,
    parts: std::vec::IntoIter<Part<'t>>,
    /// The names that a struct's keys are matched with.
    fields: &'static [&'static str],
}

impl<'t> de::SeqAccess<'t> for Parts<'t, '_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.parts.next().map(|part| self.source.take(part, seed)).transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.parts.len())
    }
}

impl<'t> de::MapAccess<'t> for Parts<'t, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some(key) = self.parts.next() else { return Ok(None) };
        match key.text().filter(|_| !self.fields.is_empty()) {
            Some(name) => seed.deserialize(BorrowedStrDeserializer::new(meant(name, self.fields))),
            None => self.source.take(key, seed),
        }
        .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<S::Value> {
        self.source.take(self.parts.next().ok_or_else(|| Mismatch::expected("value"))?, seed)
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
        self.source.spend(name.map_or(0, text_weight))?;
        name.map(|name| seed.deserialize(BorrowedStrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<S::Value> {
        let parts: Vec<Part> = self.source.part.args().collect();
        let parts = Parts { source: self.source, parts: parts.into_iter(), fields: &[] };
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
        match self.part.functor() {
            Some((_, 1)) => self.take(self.part.arg(0), seed),
            _ => Err(Mismatch::expected("one argument")),
        }
    }

    fn tuple_variant<V: Visitor<'t>>(self, _: usize, visitor: V) -> Read<V::Value> {
        self.arguments(visitor)
    }

    fn struct_variant<V: Visitor<'t>>(
        self,
        _: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.arguments(visitor)
    }
}
