//! `format/3`. The input is a template, a zero byte, and bytes that choose the arguments.
//!
//! No argument is a goal that does any harm, since `~@` runs them.

#![no_main]

use binwam_machine::{Call, Error, Exit};
use binwam_term::number::{IBig, Number, Rational};
use binwam_term::{Cell, atoms};

fn integer(bytes: &mut &[u8]) -> i64 {
    let taken = bytes.split_off(..bytes.len().min(8)).unwrap_or_default();
    taken.iter().fold(0, |value, &byte| value << 8 | i64::from(byte))
}

/// Takes the bytes for one argument, and builds it from the earlier ones if it is a structure.
fn argument(call: &mut Call, choice: u8, bytes: &mut &[u8], earlier: &mut Vec<Cell>) -> Cell {
    const ATOMS: [&str; 8] = ["", "true", "fail", "nl", "A b", "é→\u{1F600}", "\t\n\r\u{8}", "inf"];
    const OPTIONS: [&str; 8] = [
        "quoted",
        "max_depth",
        "portray",
        "cycles",
        "priority",
        "numbervars",
        "ignore_ops",
        "variable_names",
    ];
    let (symbols, detail) = (call.symbols, usize::from(choice >> 5));
    let mut part = || earlier.pop().unwrap_or(atoms::NIL);
    match choice % 16 {
        0 => call.new_var(),
        1 => call.atom(ATOMS[detail]),
        2 => symbols.string(ATOMS[detail]),
        3 => Cell::count(detail),
        4 => Cell::count(bytes.split_off_first().map_or(0, |&byte| byte.into())),
        5 => symbols.integer(integer(bytes)),
        6 => symbols.float(f64::from_bits(integer(bytes) as u64)),
        7 => symbols.number_cell(IBig::from(integer(bytes)).pow(detail + 1).into()),
        8 => {
            let [numerator, denominator] = [integer(bytes), integer(bytes) | 1].map(IBig::from);
            symbols.number_cell(Number::from(Rational::from_parts_signed(numerator, denominator)))
        }
        9 | 10 => {
            let (item, rest) = (part(), part());
            call.list(&[item], rest)
        }
        11 => call.term(OPTIONS[detail], &[part()]),
        12 => {
            call.term(["-", "$VAR", "{}", "write", "throw", "f", "\\+", "abs"][detail], &[part()])
        }
        13 => call.term(["-", "+", "/", "*", "=", ",", ":", "rdiv"][detail], &[part(), part()]),
        14 => {
            let tail = call.new_var();
            let cyclic = call.list(&[Cell::count(detail)], tail);
            call.unified(tail, cyclic);
            cyclic
        }
        _ => atoms::NIL,
    }
}

fn goal(call: &mut Call, input: &[u8]) -> Result<Cell, Error> {
    let mut halves = input.splitn(2, |&byte| byte == 0);
    let template = String::from_utf8_lossy(halves.next().unwrap_or_default());
    let (mut bytes, mut arguments) = (halves.next().unwrap_or_default(), Vec::new());
    while let Some(&choice) = bytes.split_off_first() {
        let next = argument(call, choice, &mut bytes, &mut arguments);
        arguments.push(next);
    }
    let text = call.new_var();
    let parts =
        [call.term("string", &[text]), call.symbols.string(&template), call.list_of(&arguments)];
    Ok(call.term("format", &parts))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    binwam_fuzz::with_machine(&[], |machine| {
        let exit = machine.run(|call| goal(call, input));
        assert!(matches!(exit, Exit::Succeeded | Exit::Failed | Exit::Raised(_)));
    });
});
