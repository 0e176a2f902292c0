//! Whether two terms are identical. A pair of subterms is compared once, so cycles and sharing cost
//! nothing more.

use std::sync::Arc;

use hashbrown::HashSet;

use super::graph::Part;
use super::{Term, Value};

fn same_leaf(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Variable(left), Value::Variable(right)) => left == right,
        (Value::Number(left), Value::Number(right)) => left.identical(right),
        (Value::Atom(left), Value::Atom(right)) | (Value::String(left), Value::String(right)) => {
            **left == **right
        }
        (Value::Host(left), Value::Host(right)) => Arc::ptr_eq(left, right),
        (Value::Hub(left), Value::Hub(right)) => left.identity() == right.identity(),
        (Value::Native(left), Value::Native(right)) => {
            Arc::ptr_eq(&left.symbols, &right.symbols) && left.handle.root() == right.handle.root()
        }
        _ => false,
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let (mut pending, mut seen) = (Vec::new(), HashSet::new());
        let mut next = Some((self.part(), other.part()));
        while let Some((left, right)) = next {
            match (left, right) {
                (Part::Leaf(left), Part::Leaf(right)) if !same_leaf(left, right) => return false,
                _ if left.functor() != right.functor() => return false,
                (Part::Node(..), _) if seen.insert((left.address(), right.address())) => {
                    pending.extend(left.args().zip(right.args()).rev())
                }
                _ => {}
            }
            next = pending.pop();
        }
        true
    }
}

impl Eq for Term {}
