//! Reads one term a line from standard input and prints it as `write_canonical/1` and `writeq/1`
//! do, or prints its syntax error. For comparing with other systems; `--iso` selects ISO mode.

use binwam_syntax::{Dialect, OperatorTable, ReadOptions, Reader, WriteOptions, write_term};
use binwam_term::{Heap, Symbols};

fn main() -> std::io::Result<()> {
    let dialect = Dialect::from_iso_flag(std::env::args().any(|argument| argument == "--iso"));
    let table = if dialect.is_iso() { OperatorTable::iso() } else { OperatorTable::extended() };
    let operators = &table;
    let (mut heap, symbols, mut reader) = (Heap::new(), Symbols::new(), Reader::new());
    for line in std::io::stdin().lines() {
        match reader.read_whole(&line?, &mut heap, &symbols, operators, &ReadOptions::new(dialect))
        {
            Ok(reading) => {
                let [canonical, quoted] =
                    [WriteOptions::canonical(dialect), WriteOptions::writeq(dialect)].map(
                        |options| {
                            let mut text = String::new();
                            write_term(
                                &mut text,
                                reading.term,
                                &heap,
                                &symbols,
                                operators,
                                &options,
                            );
                            text
                        },
                    );
                println!("{canonical}\t{quoted}");
            }
            Err(error) => println!("error\t{}", error.kind.name()),
        }
    }
    Ok(())
}
