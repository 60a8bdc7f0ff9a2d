//! Numbering the lines, and spelling them in any way that the dialect allows.

use std::fmt::{self, Write};

use super::{Feature, Generator};
use crate::standard::Requirement;

const LONGEST_LINE: usize = 72;

/// Stands for the number of the line that follows it. It displays as `{7}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label(pub u32);

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Label(Label),
    Line(String),
    /// A remark or a DATA line, whose spaces and letters matter.
    Verbatim(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Plain,
    /// As the dialect and the recipe allow.
    Varied,
}

/// The liberties that one program takes.
#[derive(Clone, Copy, Default)]
struct Habits {
    extra_spaces: bool,
    no_spaces: bool,
    small_letters: bool,
    leading_zeros: bool,
    short_forms: bool,
}

impl Generator<'_> {
    pub(super) fn spell(&mut self, items: &[Item], spelling: Spelling) -> String {
        let varied = spelling == Spelling::Varied && self.uses(Feature::Spelling);
        let mut habit = |allowed: Requirement| varied && self.has(allowed) && self.dice.one_in(4);
        let habits = Habits {
            extra_spaces: habit(Requirement::SpacesOptional),
            no_spaces: habit(Requirement::SpacesIgnored),
            small_letters: habit(Requirement::EitherCase),
            leading_zeros: habit(Requirement::LineNumberLeadingZeros),
            short_forms: habit(Requirement::GoSpaces),
        };
        let count = items.len() as u32;
        let step = if varied { self.dice.pick(&[10, 10, 10, 10, 10, 1, 64]) } else { 10 };
        let step = if count * step < 10_000 { step } else { 1 };
        let first = if varied && self.dice.one_in(8) { 9999 - (count - 1) * step } else { step };

        let mut numbers = vec![0; self.labels as usize];
        let mut lines = Vec::with_capacity(items.len());
        for item in items {
            let number = first + step * lines.len() as u32;
            match item {
                Item::Label(label) => numbers[label.0 as usize] = number,
                Item::Line(_) | Item::Verbatim(_) => lines.push((number, item)),
            }
        }
        let mut text = String::new();
        for (number, item) in lines {
            let mut line = self.spell_line(number, item, &numbers, habits);
            if line.len() > LONGEST_LINE {
                line = self.spell_line(number, item, &numbers, Habits::default());
            }
            if habits.extra_spaces && self.dice.one_in(40) {
                let padding = " ".repeat(1 + LONGEST_LINE.saturating_sub(line.len()));
                line = line.replacen(' ', &padding, 1);
            }
            text.extend([line.as_str(), "\n"]);
        }
        text
    }

    fn spell_line(&mut self, number: u32, item: &Item, numbers: &[u32], habits: Habits) -> String {
        let mut line = String::with_capacity(LONGEST_LINE);
        self.spell_number(number, habits, &mut line);
        line.push(' ');
        let template = match item {
            Item::Line(template) if habits.short_forms => &self.other_forms(template),
            Item::Line(template) => template,
            Item::Verbatim(text) => return line + text,
            Item::Label(_) => return line,
        };
        let (mut characters, mut quoted) = (template.chars(), false);
        while let Some(character) = characters.next() {
            quoted ^= character == '"';
            match character {
                _ if quoted => line.push(character),
                '{' => {
                    let digits = characters.by_ref().map_while(|digit| digit.to_digit(10));
                    let label = digits.fold(0, |label, digit| label * 10 + digit);
                    self.spell_number(numbers[label as usize], habits, &mut line);
                }
                '~' | ' ' if habits.extra_spaces && self.dice.one_in(2) => line.push_str("  "),
                '~' => {}
                ' ' if habits.no_spaces && !self.needs_space_after(&line) => {}
                _ if habits.small_letters => line.push(character.to_ascii_lowercase()),
                _ => line.push(character),
            }
        }
        line
    }

    fn needs_space_after(&self, line: &str) -> bool {
        self.has(Requirement::DefSpace) && line.ends_with("DEF")
    }

    fn spell_number(&mut self, number: u32, habits: Habits, line: &mut String) {
        let width = if habits.leading_zeros && self.dice.one_in(2) { 4 } else { 1 };
        write!(line, "{number:0width$}").unwrap_or_default();
    }

    /// The line with the dialect's alternative keywords and signs.
    fn other_forms(&mut self, template: &str) -> String {
        if template.contains('"') {
            return template.to_owned();
        }
        let mut line = template.replace("GOTO", "GO TO").replace("GOSUB", "GO SUB");
        for (allowed, usual, other) in [
            (Requirement::LetKeywordOptional, "LET ", ""),
            (Requirement::Reset, "RESTORE", "RESET"),
            (Requirement::InvolutionAsterisks, "^", "**"),
        ] {
            if self.has(allowed) && self.dice.one_in(2) {
                line = line.replace(usual, other);
            }
        }
        line
    }
}

/// How many characters a template has when it is spelled plainly.
pub(super) fn plain_length(template: &str) -> usize {
    template.bytes().filter(|each| *each != b'~').count()
}
