//! What follows an opening parenthesis, and references to groups.

use super::{Flags, Flaw, NOTHING, Translator};

const NO_SUCH_GROUP: Flaw = "reference to non-existent subpattern";
const UNCLOSED: Flaw = "missing closing parenthesis";

/// The groups that capture nothing, and how each opens in the output.
const PLAIN: [(&str, &str); 15] = [
    ("?:", "(?:"),
    ("?>", "(?>"),
    ("?=", "(?="),
    ("?!", "(?!"),
    ("?<=", "(?<="),
    ("?<!", "(?<!"),
    ("*atomic:", "(?>"),
    ("*pla:", "(?="),
    ("*nla:", "(?!"),
    ("*plb:", "(?<="),
    ("*nlb:", "(?<!"),
    ("*positive_lookahead:", "(?="),
    ("*negative_lookahead:", "(?!"),
    ("*positive_lookbehind:", "(?<="),
    ("*negative_lookbehind:", "(?<!"),
];

/// A group that has not been closed.
pub struct Open {
    /// Where it starts in the output.
    start: usize,
    /// The flags outside it.
    flags: Flags,
    /// Whether it is the assertion of a conditional group.
    is_condition: bool,
    /// In `(?|...)`: the number that each alternative counts on from, and the highest so far.
    renumbering: Option<(usize, usize)>,
}

impl Translator<'_> {
    fn enter(&mut self, opening: &str) -> &mut Open {
        let start = self.out.len();
        self.assertion(opening);
        self.open.push_mut(Open {
            start,
            flags: self.flags,
            is_condition: false,
            renumbering: None,
        })
    }

    fn enter_plain(&mut self) -> Option<&mut Open> {
        let (_, opening) = PLAIN.iter().find(|(start, _)| self.eat(start))?;
        Some(self.enter(opening))
    }

    pub(super) fn open_group(&mut self) -> Result<(), Flaw> {
        if self.enter_plain().is_some() {
            return Ok(());
        }
        if self.eat("*F)") || self.eat("*FAIL)") {
            self.assertion(NOTHING);
        } else if self.rest.starts_with('*') {
            return Err("verbs that control backtracking are not supported");
        } else if self.eat("?") {
            self.extension()?;
        } else if self.flags.no_auto_capture {
            self.enter("(?:");
        } else {
            self.capture();
        }
        Ok(())
    }

    /// Reads what follows `(?`.
    fn extension(&mut self) -> Result<(), Flaw> {
        let is_numbered = self.rest.trim_start_matches(['+', '-']).starts_with(char::is_numeric);
        if let Some(name) = self.bracketed(&[("<", ">"), ("P<", ">"), ("'", "'")]) {
            self.capture();
            self.name_group(name)?;
        } else if self.eat("#") {
            self.until(")").ok_or(UNCLOSED)?;
        } else if self.eat("|") {
            let group = self.group;
            self.enter("(?:").renumbering = Some((group, group));
        } else if self.eat("(") {
            self.condition()?;
        } else if self.eat("P=") {
            let name = self.until(")").ok_or(UNCLOSED)?;
            self.back_reference(name)?;
        } else if self.eat("R)") {
            self.call("0")?;
        } else if is_numbered || self.eat("&") || self.eat("P>") {
            let group = self.until(")").ok_or(UNCLOSED)?;
            self.call(group)?;
        } else {
            self.change_flags()?;
        }
        Ok(())
    }

    fn capture(&mut self) {
        self.group += 1;
        self.groups.of_slots.push(self.group);
        self.enter("(");
    }

    fn name_group(&mut self, name: &str) -> Result<(), Flaw> {
        if !name.starts_with(|first: char| !first.is_ascii_digit())
            || !name.chars().all(|next| next.is_alphanumeric() || next == '_')
        {
            return Err("subpattern name expected");
        }
        let is_taken = |(own, group): &(String, usize)| own == name && *group != self.group;
        if !self.flags.duplicate_names && self.groups.names.iter().any(is_taken) {
            return Err("two named subpatterns have the same name");
        }
        self.groups.names.push((name.into(), self.group));
        Ok(())
    }

    /// Reads the rest of `(?i-s)` or the start of `(?i-s:...)`.
    fn change_flags(&mut self) -> Result<(), Flaw> {
        let (mut flags, mut is_on) = (self.flags, true);
        if self.eat("^") {
            let Flags { ungreedy, duplicate_names, .. } = flags;
            flags = Flags { ungreedy, duplicate_names, ..Flags::default() };
        }
        loop {
            match self.next().ok_or(UNCLOSED)? {
                'i' => flags.caseless = is_on,
                'm' => flags.multiline = is_on,
                's' => flags.dot_all = is_on,
                'n' => flags.no_auto_capture = is_on,
                'x' => (flags.extended, flags.extended_more) = (is_on, self.eat("x") && is_on),
                'J' => flags.duplicate_names = is_on,
                'U' => flags.ungreedy = is_on,
                '-' if is_on => is_on = false,
                ':' => {
                    self.enter("(?:");
                    break;
                }
                ')' => {
                    self.repeatable = None;
                    break;
                }
                _ => return Err("unrecognized character after (? or (?-"),
            }
        }
        self.flags = flags;
        Ok(())
    }

    /// Reads what follows `(?(`.
    fn condition(&mut self) -> Result<(), Flaw> {
        self.enter("(?(");
        if let Some(assertion) = self.enter_plain() {
            assertion.is_condition = true;
            return Ok(());
        }
        let test = self.until(")").ok_or(UNCLOSED)?;
        let test = match (test, self.slots(test.trim_matches(['<', '>', '\'']))) {
            ("DEFINE", _) => test.into(),
            (_, Ok(slots)) if let [slot] = slots[..] => slot.to_string(),
            (_, Ok(slots)) => format!("(?={})", either(&slots, |slot| format!("(?({slot}))"))),
            (_, Err(_)) if test.starts_with('R') => {
                return Err("conditions on recursion are not supported");
            }
            (_, Err(flaw)) => return Err(flaw),
        };
        self.assertion(&format!("{test})"));
        Ok(())
    }

    pub(super) fn alternative(&mut self) {
        if let Some(Open { renumbering: Some((first, highest)), .. }) = self.open.last_mut() {
            (*highest, self.group) = (self.group.max(*highest), *first);
        }
        self.assertion("|");
    }

    pub(super) fn close_group(&mut self) -> Result<(), Flaw> {
        let open = self.open.pop().ok_or("unmatched closing parenthesis")?;
        self.flags = open.flags;
        self.group = self.group.max(open.renumbering.map_or(0, |(_, highest)| highest));
        self.out.push_str(if open.is_condition { "))" } else { ")" });
        self.repeatable = (!open.is_condition).then_some(open.start);
        Ok(())
    }

    /// The slots of a name, a number, or a number with a sign, which counts from here.
    fn slots(&self, reference: &str) -> Result<Vec<usize>, Flaw> {
        let Some(known) = &self.known else { return Ok(vec![0]) };
        let number =
            reference.parse().ok().and_then(|number: isize| match reference.as_bytes()[0] {
                b'+' => self.group.checked_add_signed(number),
                b'-' => (self.group + 1).checked_add_signed(number),
                _ => number.try_into().ok(),
            });
        let is_meant = |group: usize| {
            number == Some(group)
                || known.names.iter().any(|own| own.1 == group && own.0 == reference)
        };
        let slots = (1..).zip(&known.of_slots).filter(|(_, group)| is_meant(**group));
        let slots: Vec<usize> = slots.map(|(slot, _)| slot).collect();
        if slots.is_empty() { Err(NO_SUCH_GROUP) } else { Ok(slots) }
    }

    pub(super) fn back_reference(&mut self, reference: &str) -> Result<(), Flaw> {
        let text =
            either(&self.slots(reference)?, |slot| match self.syntax.unset_references_match {
                true => format!(r"(?({slot})\k<{slot}>|)"),
                false => format!(r"\k<{slot}>"),
            });
        self.cased(&text);
        Ok(())
    }

    /// Matches a group's pattern once more, or with 0 the whole pattern.
    pub(super) fn call(&mut self, reference: &str) -> Result<(), Flaw> {
        let slot = if reference == "0" { 0 } else { self.slots(reference)?[0] };
        self.unit(&format!(r"\g<{slot}>"));
        Ok(())
    }
}

fn either(slots: &[usize], spell: impl Fn(usize) -> String) -> String {
    format!("(?:{})", slots.iter().map(|&slot| spell(slot)).collect::<Vec<_>>().join("|"))
}
