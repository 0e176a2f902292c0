//! The reader. The first byte chooses the options, and the rest is Prolog text.
//!
//! Reading always moves on, the scanner that serves streams ends each clause where the reader does,
//! and every term that is read can be written and read back.

#![no_main]

use std::cell::RefCell;

use binwam_syntax::{
    CharConversion, Dialect, OperatorTable, Quotes, ReadOptions, Reader, Specifier, WriteOptions,
    parse_number, write_term,
};
use binwam_term::{Cell, Heap, Symbols};

/// A world serves many inputs, since making one takes longer than reading one.
const MOST_CELLS: usize = 10_000;

thread_local! {
    /// By dialect and by operators.
    static WORLDS: RefCell<[[Option<World>; 2]; 2]> = RefCell::default();
}

struct World {
    heap: Box<Heap>,
    symbols: Symbols,
    table: OperatorTable,
    dialect: Dialect,
}

impl World {
    fn new(dialect: Dialect, odd_operators: bool) -> World {
        let mut table = OperatorTable::extended();
        let names = ["a", "b", "e", "!", "~", "x", "é"];
        for (specifier, name) in Specifier::ALL.into_iter().zip(names).filter(|_| odd_operators) {
            table.define(200, specifier, name, dialect).expect("the operator is allowed");
        }
        World { heap: Heap::new(), symbols: Symbols::new(), table, dialect }
    }

    fn check_round_trip(&mut self, term: Cell) {
        let World { heap, symbols, table, dialect } = self;
        let writing =
            WriteOptions { numbervars: false, fullstop: true, ..WriteOptions::writeq(*dialect) };
        let reading = ReadOptions { double_quotes: Quotes::String, ..ReadOptions::new(*dialect) };
        let mut text = String::new();
        write_term(&mut text, term, heap, symbols, table, &writing);
        match Reader::new().read_whole(&text, heap, symbols, table, &reading) {
            Ok(copy) => assert!(heap.is_variant(term, copy.term), "{text} reads as another term"),
            Err(error) => panic!("{text} does not read back: {error}"),
        }
    }

    fn read_all(&mut self, mut text: &str, options: &ReadOptions) {
        let mut reader = Reader::new();
        while !text.is_empty() {
            let operators = &self.table;
            let consumed =
                match reader.read(text, &mut self.heap, &self.symbols, operators, options) {
                    Ok(None) => return,
                    Ok(Some(reading)) => {
                        if options.char_conversion.is_none() {
                            let end = options.scanner().push_text(text).unwrap_or(text.len());
                            assert_eq!(
                                end, reading.consumed,
                                "the scanner ends {text:?} elsewhere"
                            );
                        }
                        self.check_round_trip(reading.term);
                        reading.consumed
                    }
                    Err(error) => error.consumed,
                };
            assert!(consumed > 0, "reading {text:?} takes nothing");
            text = &text[consumed..];
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choices, text)) = input.split_first() else { return };
    let (text, chosen) = (String::from_utf8_lossy(text), |bit: u8| choices >> bit & 1 == 1);
    let dialect = Dialect::from_iso_flag(chosen(0));
    let mut conversion = CharConversion::default();
    for (from, to) in [('q', '\''), ('é', '.'), ('z', '→'), ('%', 'p')] {
        conversion.set(from, to);
    }
    let options = ReadOptions {
        character_escapes: !chosen(1),
        var_prefix: chosen(2),
        spans: chosen(3),
        char_conversion: chosen(4).then_some(&conversion),
        double_quotes: if chosen(5) { Quotes::Chars } else { Quotes::String },
        full_stop_optional: chosen(6),
        ..ReadOptions::new(dialect)
    };
    let _any_outcome = parse_number(&text, dialect);
    WORLDS.with_borrow_mut(|worlds| {
        let kept = &mut worlds[usize::from(chosen(0))][usize::from(chosen(7))];
        kept.take_if(|world| world.heap.top().index() > MOST_CELLS);
        kept.get_or_insert_with(|| World::new(dialect, chosen(7))).read_all(&text, &options);
    });
});
