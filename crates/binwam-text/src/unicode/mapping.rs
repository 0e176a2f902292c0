//! The operations of `unicode_map/3`.

use icu_casemap::CaseMapper;
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use icu_properties::props::{
    BinaryProperty, DefaultIgnorableCodePoint, EnumeratedProperty, GeneralCategory,
    GeneralCategoryGroup,
};
use unicode_segmentation::UnicodeSegmentation;

/// What `charbound` puts before each grapheme cluster.
const BOUNDARY: char = '\u{ff}';

#[derive(Default)]
pub struct Mapping {
    compat: bool,
    compose: bool,
    decompose: bool,
    ignore: bool,
    reject_unassigned: bool,
    to_line_separator: bool,
    to_paragraph_separator: bool,
    strip_controls: bool,
    fold: bool,
    mark_boundaries: bool,
    lump: bool,
    strip_marks: bool,
}

impl Mapping {
    /// Tells whether there is such an operation.
    pub fn add(&mut self, operation: &str) -> bool {
        match operation {
            // Normalization has kept to Unicode's stability policy ever since version 4.1.
            "stable" => {}
            "compat" => self.compat = true,
            "compose" => self.compose = true,
            "decompose" => self.decompose = true,
            "ignore" => self.ignore = true,
            "rejectna" => self.reject_unassigned = true,
            "nlf2ls" => self.to_line_separator = true,
            "nlf2ps" => self.to_paragraph_separator = true,
            "nlf2lf" => (self.to_line_separator, self.to_paragraph_separator) = (true, true),
            "stripcc" => self.strip_controls = true,
            "casefold" => self.fold = true,
            "charbound" => self.mark_boundaries = true,
            "lump" => self.lump = true,
            "stripmark" => self.strip_marks = true,
            _ => return false,
        }
        true
    }

    pub fn is_consistent(&self) -> bool {
        !(self.compose && self.decompose) && (self.normalizes() || !self.strip_marks)
    }

    fn normalizes(&self) -> bool {
        self.compose || self.decompose
    }

    /// Nothing if it rejects a character.
    pub fn apply(&self, text: &str) -> Option<String> {
        let is_unassigned = |next| GeneralCategory::for_char(next) == GeneralCategory::Unassigned;
        if self.reject_unassigned && text.chars().any(is_unassigned) {
            return None;
        }
        let mut text = self.decomposed(self.simplified(text));
        if self.fold {
            // Folding and decomposing can each give the other more to do.
            text = self.decomposed(CaseMapper::new().fold_string(&text).into_owned());
        }
        text = self.with_line_ends(self.simplified(&text));
        if self.compose {
            text = ComposingNormalizer::new_nfc().normalize(&text).into_owned();
        }
        if self.mark_boundaries {
            let marked = text.graphemes(true).map(|cluster| format!("{BOUNDARY}{cluster}"));
            text = marked.collect();
        }
        Some(text)
    }

    fn decomposed(&self, text: String) -> String {
        match (self.normalizes(), self.compat) {
            (false, _) => text,
            (true, false) => DecomposingNormalizer::new_nfd().normalize(&text).into_owned(),
            (true, true) => DecomposingNormalizer::new_nfkd().normalize(&text).into_owned(),
        }
    }

    /// Does the operations that take one character at a time.
    fn simplified(&self, text: &str) -> String {
        let is_dropped = |next: char| {
            self.ignore && DefaultIgnorableCodePoint::for_char(next)
                || self.strip_marks
                    && GeneralCategoryGroup::Mark.contains(GeneralCategory::for_char(next))
        };
        let kept = text.chars().filter(|&next| !is_dropped(next));
        kept.map(|next| if self.lump { self.lumped(next) } else { next }).collect()
    }

    fn lumped(&self, character: char) -> char {
        use GeneralCategory::*;
        match (character, GeneralCategory::for_char(character)) {
            (_, SpaceSeparator) => ' ',
            (_, LineSeparator | ParagraphSeparator) if self.line_end() == Some('\n') => '\n',
            ('\u{2212}', _) | (_, DashPunctuation) => '-',
            ('\u{2cd}', _) | (_, ConnectorPunctuation) => '_',
            ('\u{2018}' | '\u{2019}' | '\u{2bc}' | '\u{2c8}', _) => '\'',
            ('\u{2044}' | '\u{2215}', _) => '/',
            ('\u{2236}', _) => ':',
            ('\u{2039}' | '\u{2329}' | '\u{3008}', _) => '<',
            ('\u{203a}' | '\u{232a}' | '\u{3009}', _) => '>',
            ('\u{2216}', _) => '\\',
            ('\u{2c4}' | '\u{2c6}' | '\u{2038}' | '\u{2303}', _) => '^',
            ('\u{2223}', _) => '|',
            ('\u{223c}', _) => '~',
            _ => character,
        }
    }

    /// What the end of a line becomes, unless it stays.
    fn line_end(&self) -> Option<char> {
        match (self.to_line_separator, self.to_paragraph_separator) {
            (true, true) => Some('\n'),
            (true, false) => Some('\u{2028}'),
            (false, true) => Some('\u{2029}'),
            (false, false) => self.strip_controls.then_some(' '),
        }
    }

    fn with_line_ends(&self, text: String) -> String {
        let Some(end) = self.line_end() else { return text };
        let convert = |next: char| match next {
            '\n' | '\r' | '\u{85}' => Some(end),
            _ if !self.strip_controls => Some(next),
            '\x0b' | '\x0c' => Some(end),
            '\t' => Some(' '),
            _ => (!next.is_control()).then_some(next),
        };
        text.replace("\r\n", "\n").chars().filter_map(convert).collect()
    }
}
