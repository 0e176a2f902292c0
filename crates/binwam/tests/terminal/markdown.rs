//! The code blocks of a page, and the transcripts in them. `tests/README.md` describes the marks.

pub struct Block<'p> {
    /// Where the opening fence is.
    pub line: usize,
    pub language: &'p str,
    /// What follows the language, such as `file=family.pl`.
    pub mark: &'p str,
    pub lines: Vec<&'p str>,
    /// Whether a comment before the block gives a reason not to run it.
    pub is_excused: bool,
}

pub fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut lines, mut blocks, mut previous) = (page.lines().zip(1..), Vec::new(), "");
    while let Some((text, line)) = lines.next() {
        let (fence, margin) = (text.trim_start(), text.len() - text.trim_start().len());
        if let Some(marker) = ["```", "~~~"].into_iter().find(|marker| fence.starts_with(marker)) {
            let (language, mark) = fence[3..].split_once(' ').unwrap_or((&fence[3..], ""));
            let inside = lines.by_ref().map(|line| line.0).take_while(|text| text.trim() != marker);
            let lines = inside.map(|text| text.get(margin..).unwrap_or_default()).collect();
            let reason =
                previous.strip_prefix("<!-- not run:").and_then(|rest| rest.strip_suffix("-->"));
            let is_excused = reason.is_some_and(|reason| !reason.trim().is_empty());
            blocks.push(Block { line, language, mark, lines, is_excused });
        }
        previous = if fence.is_empty() { previous } else { fence };
    }
    blocks
}

/// What follows the prompt, if a line starts with one.
pub fn query(line: &str) -> Option<&str> {
    let modes = ["", "[trace] ", "[debug] "];
    modes.into_iter().find_map(|mode| line.strip_prefix(mode)?.strip_prefix("?- "))
}

/// What the user typed in a transcript, and what the program wrote.
pub fn dialogue(lines: &[&str]) -> (String, String) {
    const COMMANDS: [&str; 6] = ["creep", "skip", "leap", "retry", "nodebug", "abort"];
    let (mut input, mut output) = (String::new(), String::new());
    for line in lines {
        let typed =
            query(line).or_else(|| line.strip_prefix("|: ")).or_else(|| line.strip_prefix("|    "));
        let command =
            line.rsplit_once(" ? ").map(|split| split.1).filter(|word| COMMANDS.contains(word));
        let key = command.map(|word| &word[..1]).or(line.ends_with(" ;").then_some(";"));
        input.extend(typed.or(key).into_iter().flat_map(|text| [text, "\n"]));
        if typed.is_none() {
            output.extend([line, "\n"]);
        }
    }
    (input, output)
}

/// Whether output is as a page shows it. Blank lines and the numbers in `_123` and `_G123` do not
/// count. `…` stands for any text in a line, and alone on its line for any lines.
pub fn agrees(shown: &str, actual: &str) -> bool {
    let [shown, actual] = [shown, actual].map(|text| {
        let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
        lines.map(without_variable_numbers).collect::<Vec<_>>()
    });
    let lines_agree = |shown: &String, actual: &String| {
        let [shown, actual] = [shown, actual].map(|line| line.chars().collect::<Vec<_>>());
        fits(&shown, &actual, &'…', &|left, right| left == right)
    };
    fits(&shown, &actual, &"…".to_owned(), &lines_agree)
}

fn fits<T: PartialEq>(pattern: &[T], items: &[T], gap: &T, same: &dyn Fn(&T, &T) -> bool) -> bool {
    match pattern {
        [] => items.is_empty(),
        [first, rest @ ..] if first == gap => {
            (0..=items.len()).any(|at| fits(rest, &items[at..], gap, same))
        }
        [first, rest @ ..] => {
            items.first().is_some_and(|item| same(first, item))
                && fits(rest, &items[1..], gap, same)
        }
    }
}

fn without_variable_numbers(line: &str) -> String {
    let mut text = String::new();
    for character in line.chars() {
        let stem = text.strip_suffix("_G").or(text.strip_suffix('_'));
        let in_variable = stem.is_some_and(|stem| !stem.ends_with(char::is_alphanumeric));
        if !(in_variable && character.is_ascii_digit()) {
            text.push(character);
        }
    }
    text
}

#[test]
fn only_what_is_marked_may_differ() {
    assert!(agrees("a(_1)\n…\n% … seconds", "a(_234)\n\nb\nc\n% 0.1 seconds\n"));
    for (shown, actual) in [("a_1", "a_2"), ("a", "a\nb"), ("a\nb", "a"), ("a…c", "a\nc")] {
        assert!(!agrees(shown, actual), "{shown:?} {actual:?}");
    }
}
