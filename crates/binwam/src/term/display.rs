//! Terms as text, by way of a scratch heap and the system's one writer.

use std::fmt;

use binwam_builtins::host::HostValue;
use binwam_syntax::{Dialect, OperatorTable, WriteOptions, write_term};
use binwam_term::{Cell, Heap, Symbols};

use super::import::{Importer, Interner, Refusal};
use super::{Term, Value};

/// How deep `Debug` and the messages of errors go, and how many elements of a list they show.
const GLIMPSE: usize = 12;
/// Where the text is cut off. A term that shares its parts can have one that no memory would hold.
const LONGEST_TEXT: usize = 1 << 30;

struct Scratch {
    symbols: Symbols,
    /// What is written for each stand-in for another runtime's handle.
    stand_ins: hashbrown::HashMap<Cell, String>,
}

impl Interner for &mut Scratch {
    fn atom(&mut self, name: &str) -> Cell {
        self.symbols.atom(name)
    }

    fn leaf(&mut self, leaf: &Value) -> Result<Cell, Refusal> {
        let Value::Native(native) = leaf else { return (&self.symbols).leaf(leaf) };
        let stand_in = self.symbols.new_handle(HostValue::new(()));
        self.stand_ins.insert(stand_in, native.printed.clone());
        Ok(stand_in)
    }
}

impl Term {
    /// A `max_depth` of 0 sets no limit.
    fn written(&self, max_depth: usize, max_bytes: usize) -> String {
        if let Value::Number(number) = &self.0 {
            return number.to_string();
        }
        let mut scratch = Scratch { symbols: Symbols::new(), stand_ins: Default::default() };
        let (mut heap, mut text) = (Heap::new(), String::new());
        let Ok(term) = Importer::new(&mut scratch).term(&mut heap, self) else {
            return "...".into();
        };
        let portray = |cell| scratch.stand_ins.get(&heap.follow(cell)).cloned();
        let options = WriteOptions {
            max_depth,
            max_bytes,
            numbervars: false,
            letter_variables: true,
            portray: Some(&portray),
            ..WriteOptions::writeq(Dialect::Swi)
        };
        let table = OperatorTable::extended();
        if !write_term(&mut text, term, &heap, &scratch.symbols, &table, &options) {
            text.push_str("...");
        }
        text
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match out.precision() {
            Some(depth) => out.write_str(&self.written(depth.max(1), LONGEST_TEXT)),
            None => out.pad(&self.written(0, LONGEST_TEXT)),
        }
    }
}

/// As `Display`, with what is deep or long left out.
impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.written(GLIMPSE, LONGEST_TEXT))
    }
}

#[cfg(test)]
#[test]
fn a_text_that_no_memory_would_hold_is_cut_off() {
    let doubled = |times| (0..times).fold(Term::atom("a"), |it, _| Term::compound("f", [&it, &it]));
    assert_eq!(doubled(2).written(0, 1000), "f(f(a,a),f(a,a))");
    let text = doubled(100).written(0, 1000);
    assert!(text.starts_with("f(f(f(") && text.ends_with("..."), "{text}");
    assert!((1000..1500).contains(&text.len()), "{text}");
}
