//! What is written with quotes reads back as the same term, whatever the operators.

use binwam_syntax::{Dialect, Quotes, ReadOptions, Specifier, WriteOptions};

use crate::{Random, World};

const NAMES: &[&str] = &[
    "a", "e", "r", "x1", "mod", "dynamic", "-", "-", "+", "*", "/", "=", ":-", "\\+", "$", ";",
    "!", ",", "|", ".", "[]", "{}", "", "A b", "é", "→", "/*", "_",
];
const LEAVES: &[&str] = &[
    "0",
    "1",
    "16",
    "-1",
    "1.0",
    "-0.0",
    "1.0e100",
    "123456789012345678901234567890",
    "X",
    "Y",
    "_",
    "\"s\\\"\"",
    "'\\n\\x1\\''\\\\'",
];

/// A random term in functional notation.
fn term(random: &mut Random, depth: usize) -> String {
    let name = format!("'{}'", random.pick(NAMES).replace('\\', "\\\\"));
    let arity = if depth == 0 { 0 } else { random.pick(&[0, 1, 1, 1, 2, 2, 2, 3]) };
    let arguments: Vec<String> = (0..arity).map(|_| term(random, depth - 1)).collect();
    match arity {
        0 if random.below(2) == 0 => random.pick(LEAVES).into(),
        0 => name,
        1 if random.below(8) == 0 => format!("'dict\\xfdd0\\'({})", arguments[0]),
        2 if random.below(6) == 0 => format!("'dict\\xfdd0\\'({},{name})", arguments.join(",")),
        2 if random.below(6) == 0 => format!("'.\\xfdd0\\'({})", arguments.join(",")),
        _ => format!("{name}({})", arguments.join(",")),
    }
}

#[test]
fn quoted_output_reads_back_under_random_operators() {
    let mut random = Random(0x5eed);
    for dialect in [Dialect::Swi, Dialect::Iso].repeat(60) {
        let mut world = World::new(dialect);
        for _ in 0..random.below(25) {
            let priority = random.pick(&[0, 1, 200, 200, 200, 500, 999, 1000, 1105, 1200]);
            // The standard's rules, since a name that is both infix and postfix is ambiguous.
            let (specifier, name) = (random.pick(&Specifier::ALL), random.pick(NAMES));
            let _refused = world.table.define(priority, specifier, name, Dialect::Iso);
        }
        if random.below(3) == 0 {
            let (specifier, name) = (random.pick(&Specifier::ALL), random.pick(&["[]", "{}"]));
            let _refused = world.table.define(200, specifier, name, dialect);
        }
        let reading = ReadOptions { double_quotes: Quotes::String, ..ReadOptions::new(dialect) };
        for _ in 0..200 {
            let original = world.read_with(&term(&mut random, 4), &reading).unwrap();
            let options = WriteOptions {
                space_after_comma: random.below(2) == 0,
                ignore_ops: random.below(8) == 0,
                fullstop: true,
                ..WriteOptions::writeq(dialect)
            };
            let text = world.write(original, &options);
            let copy = world.read_with(&text, &reading).map(|copy| world.structure(copy));
            assert_eq!(copy, Ok(world.structure(original)), "{text} in {dialect:?}");
        }
    }
}
