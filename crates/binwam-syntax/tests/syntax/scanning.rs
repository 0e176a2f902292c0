//! The clause scanner, and its agreement with the reader.

use binwam_syntax::{ClauseScanner, Dialect, ReadOptions};

use crate::{Random, World};

#[test]
fn only_a_real_full_stop_ends_a_clause() {
    for clause in [
        "a.",
        "X =.. Y.",
        "f('. ', \". \", `. `, 'it''s. ', '\\'. ').",
        "f('\\x41\\', '\\\\').",
        "[0'. , 0''', 0'\\', 0'\", 0'%, 16'ff, 1.5].",
        "a % b. \n /* c. /* d. */ e. */ .",
        "+/* .",
    ] {
        let text = format!("{clause} next. ");
        assert_eq!(
            ClauseScanner::new(Dialect::Swi).push_text(&text),
            Some(clause.len()),
            "{clause}"
        );
    }
}

#[test]
fn a_continued_line_stays_between_its_quotes() {
    let in_any_dialect = ["'\\\n. '.", "'\\\r\n. '.", "0'\\\r\n+'1."];
    let cases = in_any_dialect.map(|clause| (Dialect::Iso, clause)).into_iter();
    let in_swi = in_any_dialect.into_iter().chain(["0'\\c+'1."]);
    for (dialect, clause) in cases.chain(in_swi.map(|clause| (Dialect::Swi, clause))) {
        let end = ClauseScanner::new(dialect).push_text(&format!("{clause} next. "));
        assert_eq!(end, Some(clause.len()), "{clause:?}");
    }
}

#[test]
fn the_scanner_tells_what_it_has_seen() {
    let mut scanner = ClauseScanner::new(Dialect::Swi);
    assert_eq!(scanner.push_text(" /* a */ % b.\n"), None);
    assert!(scanner.is_blank());
    assert_eq!(scanner.push_text("a."), None);
    assert!(!scanner.is_blank() && scanner.at_full_stop());
    assert!(scanner.push('\n') && scanner.is_blank());
}

#[test]
fn scanner_and_reader_agree_on_random_text() {
    let pieces = [
        "0", "1", "16", "'", "'", "0'", "\\", "x", "a", "e", "_", ".", ". ", " ", "\n", "%", "/*",
        "*/", "/", "+", "-", "\"", "(", ")", ",", "é", "'+'", "\\x4", "r",
    ];
    let mut random = Random(7);
    for dialect in [Dialect::Swi, Dialect::Iso] {
        let World { mut heap, symbols, table, mut reader, .. } = World::new(dialect);
        let options = ReadOptions::new(dialect);
        let mut accepted = 0;
        for _ in 0..100_000 {
            let mut text: String = (0..1 + random.below(7)).map(|_| random.pick(&pieces)).collect();
            text.push_str(" . ");
            if let Ok(Some(reading)) = reader.read(&text, &mut heap, &symbols, &table, &options) {
                assert_eq!(options.scanner().push_text(&text), Some(reading.consumed), "{text:?}");
                accepted += 1;
            }
        }
        assert!(accepted > 5_000);
    }
}
