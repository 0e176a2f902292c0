//! From any Rust data to a term, through serde.

use serde::ser::{self, Serialize};

use super::graph::Text;
use super::mapping::{MOST_DEPTH, Mismatch, snake_case};
use super::{Term, Value};
use crate::Result;

impl Term {
    /// The term for any Rust data.
    ///
    /// | Rust | Prolog |
    /// |---|---|
    /// | integers, floats | numbers |
    /// | `bool`, `char`, text | atoms |
    /// | `None`, `Some(x)` | `none`, `some(X)` |
    /// | sequences, tuples, bytes, `()` | lists |
    /// | maps | lists of `Key-Value` |
    /// | `LineItem { a, b }`, `Shape::Circle(r)` | `line_item(A, B)`, `circle(R)` |
    /// | `Colour::DarkRed`, a unit struct | `dark_red` |
    /// | a newtype struct | what it wraps |
    /// | a field that `skip_serializing_if` leaves out | `none` |
    ///
    /// # Errors
    /// If the data nests more than 128 deep, or its `Serialize` fails.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct LineItem {
    ///     name: &'static str,
    ///     sizes: Vec<u8>,
    /// }
    ///
    /// let term = binwam::Term::from_serde(&LineItem { name: "sock", sizes: vec![38, 40] })?;
    /// assert_eq!(term.to_string(), "line_item(sock,[38,40])");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn from_serde<T: Serialize + ?Sized>(value: &T) -> Result<Term> {
        Ok(value.serialize(Serializer { depth: 0, makes_dicts: false })?)
    }

    /// As [`Term::from_serde`], but what has named fields becomes a dict, without those that are
    /// skipped. So does a map, without a tag, if its keys are atoms or small integers.
    ///
    /// # Errors
    /// As [`Term::from_serde`].
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct LineItem {
    ///     name: &'static str,
    ///     price: u32,
    /// }
    ///
    /// let term = binwam::Term::from_serde_with_dicts(&LineItem { name: "sock", price: 3 })?;
    /// assert_eq!(term.to_string(), "line_item{name:sock,price:3}");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn from_serde_with_dicts<T: Serialize + ?Sized>(value: &T) -> Result<Term> {
        Ok(value.serialize(Serializer { depth: 0, makes_dicts: true })?)
    }
}

type Made<T = Term> = std::result::Result<T, Mismatch>;

#[derive(Clone, Copy)]
struct Serializer {
    depth: usize,
    makes_dicts: bool,
}

impl Serializer {
    fn inner<T: Serialize + ?Sized>(self, value: &T) -> Made {
        if self.depth == MOST_DEPTH {
            return Err(Mismatch::too_deep());
        }
        value.serialize(Serializer { depth: self.depth + 1, ..self })
    }

    /// For a compound term, or without a name for a list.
    fn gather(self, name: Option<&'static str>) -> Made<Gathering> {
        Ok(Gathering { serializer: self, name, parts: Vec::new() })
    }
}

macro_rules! plain {
    ($($method:ident($source:ty)),*) => {
        $(fn $method(self, value: $source) -> Made {
            Ok(value.into())
        })*
    };
}

impl ser::Serializer for Serializer {
    type Ok = Term;
    type Error = Mismatch;
    type SerializeSeq = Gathering;
    type SerializeTuple = Gathering;
    type SerializeTupleStruct = Gathering;
    type SerializeTupleVariant = Gathering;
    type SerializeMap = Gathering;
    type SerializeStruct = Gathering;
    type SerializeStructVariant = Gathering;

    plain! {
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64),
        serialize_i128(i128), serialize_u128(u128), serialize_f32(f32), serialize_f64(f64),
        serialize_bool(bool), serialize_char(char), serialize_str(&str)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Made {
        Ok(Term::list(bytes.iter().copied()))
    }

    fn serialize_none(self) -> Made {
        Ok(Term::atom("none"))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Made {
        Ok(Term::compound("some", [self.inner(value)?]))
    }

    fn serialize_unit(self) -> Made {
        Ok(Term::atom("[]"))
    }

    fn serialize_unit_struct(self, name: &'static str) -> Made {
        Ok(snake_case(name).into())
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, name: &'static str) -> Made {
        self.serialize_unit_struct(name)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Made {
        self.inner(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Made {
        Ok(Term::compound(&snake_case(name), [self.inner(value)?]))
    }

    fn serialize_seq(self, _: Option<usize>) -> Made<Gathering> {
        self.gather(None)
    }

    fn serialize_tuple(self, _: usize) -> Made<Gathering> {
        self.gather(None)
    }

    fn serialize_map(self, _: Option<usize>) -> Made<Gathering> {
        self.gather(None)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Made<Gathering> {
        self.gather(Some(name))
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Made<Gathering> {
        self.gather(Some(name))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Made<Gathering> {
        self.gather(Some(name))
    }

    fn serialize_struct_variant(
        self,
        owner: &'static str,
        index: u32,
        name: &'static str,
        fields: usize,
    ) -> Made<Gathering> {
        self.serialize_tuple_variant(owner, index, name, fields)
    }
}

struct Gathering {
    serializer: Serializer,
    name: Option<&'static str>,
    parts: Vec<Term>,
}

impl Gathering {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Made<()> {
        self.serializer.inner(value).map(|part| self.parts.push(part))
    }

    /// For parts that are keys and values in turn.
    fn dict(&self) -> Made {
        let tag = self.name.map_or_else(Term::variable, |name| snake_case(name).into());
        let entries = self.parts.chunks_exact(2).map(|entry| (&entry[0], &entry[1]));
        Term::dict(tag, entries).map_err(ser::Error::custom)
    }

    fn finish(self) -> Made {
        Ok(match self.name {
            Some(name) if self.parts.is_empty() => snake_case(name).into(),
            Some(name) => Term::compound(&snake_case(name), self.parts),
            None => Term::list(self.parts),
        })
    }
}

/// The traits differ only in names.
macro_rules! gathering {
    ($($kind:ident $method:ident),*) => {
        $(impl ser::$kind for Gathering {
            type Ok = Term;
            type Error = Mismatch;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Made<()> {
                self.add(value)
            }

            fn end(self) -> Made {
                self.finish()
            }
        })*
    };
}

gathering! {
    SerializeSeq serialize_element, SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field, SerializeTupleVariant serialize_field
}

/// Among arguments, a field that is skipped keeps its place.
macro_rules! gathering_fields {
    ($($kind:ident),*) => {
        $(impl ser::$kind for Gathering {
            type Ok = Term;
            type Error = Mismatch;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &'static str, value: &T) -> Made<()> {
                self.parts.extend(self.serializer.makes_dicts.then(|| key.into()));
                self.add(value)
            }

            fn skip_field(&mut self, _: &'static str) -> Made<()> {
                self.parts.extend((!self.serializer.makes_dicts).then_some(Term(Value::Atom(Text::Skipped))));
                Ok(())
            }

            fn end(self) -> Made {
                if self.serializer.makes_dicts { self.dict() } else { self.finish() }
            }
        })*
    };
}

gathering_fields!(SerializeStruct, SerializeStructVariant);

impl ser::SerializeMap for Gathering {
    type Ok = Term;
    type Error = Mismatch;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Made<()> {
        self.add(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Made<()> {
        self.add(value)
    }

    fn end(self) -> Made {
        if self.serializer.makes_dicts
            && let Ok(dict) = self.dict()
        {
            return Ok(dict);
        }
        Ok(Term::list(self.parts.chunks(2).map(|pair| Term::compound("-", pair))))
    }
}
