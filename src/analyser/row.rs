//! One row of a program, with its spelling put in order for the grammar (ECMA-55 4 and 5.4).
//!
//! Letters become capitals, odd spaces become plain ones, and spaces go altogether where the
//! dialect ignores them. Each liberty that the dialect does not allow is kept as a fault.

use std::borrow::Cow;

use super::Fault;
use crate::standard::{Dialect, Requirement};

#[derive(Clone, Debug)]
pub(crate) struct Row<'a> {
    /// The row as it was written.
    pub written: &'a str,
    /// The row as the grammar sees it.
    pub text: Cow<'a, str>,
    /// For each byte of `text`, and for its end, the column that it came from. It is empty if the
    /// row was in order as written, so that each byte is in its own column.
    columns: Vec<u32>,
    pub faults: Vec<Fault>,
}

/// What the characters being read belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Code,
    String,
    Data,
    Remark,
}

impl<'a> Row<'a> {
    pub fn new(written: &'a str, dialect: Dialect) -> Self {
        Self::spelled(written, dialect, dialect.has(Requirement::SpacesIgnored))
    }

    /// The row as it would be if the dialect ignored spaces.
    pub fn without_spaces(written: &'a str, dialect: Dialect) -> Self {
        Self::spelled(written, dialect, true)
    }

    fn spelled(written: &'a str, dialect: Dialect, drop_spaces: bool) -> Self {
        if !drop_spaces && !written.starts_with(' ') && written.bytes().all(is_plain) {
            return Self { written, text: written.into(), columns: Vec::new(), faults: Vec::new() };
        }
        let mut row = Self {
            written,
            text: String::with_capacity(written.len()).into(),
            columns: Vec::with_capacity(written.len() + 1),
            faults: Vec::new(),
        };
        let (tail_start, tail) = free_text(written, dialect);
        let (mut quoted, mut column) = (false, 0);
        for (offset, character) in written.char_indices() {
            column += 1;
            let part = match if offset >= tail_start { tail } else { Part::Code } {
                Part::Remark => Part::Remark,
                _ if quoted => Part::String,
                part => part,
            };
            quoted ^= character == '"';
            row.check(character, part, column, dialect);
            match part {
                Part::Code if is_space(character) => {
                    row.space(offset, column, drop_spaces, dialect)
                }
                Part::Data if is_space(character) => row.push(' ', column),
                Part::Remark if offset == tail_start && is_space(character) => {
                    row.push(' ', column)
                }
                Part::Code => row.push(character.to_ascii_uppercase(), column),
                Part::String | Part::Data | Part::Remark => row.push(character, column),
            }
        }
        row.columns.push(column + 1);
        row
    }

    /// The column of the written row that this byte of `text` came from.
    pub fn column(&self, offset: usize) -> u32 {
        let offset = offset.min(self.text.len());
        self.columns.get(offset).copied().unwrap_or(offset as u32 + 1)
    }

    /// The column of the first space that was dropped from within this part of `text`.
    pub fn gap_within(&self, start: usize, end: usize) -> Option<u32> {
        let pairs = self.columns.get(start..end)?.windows(2);
        pairs.filter(|pair| pair[1] > pair[0] + 1).map(|pair| pair[0] + 1).next()
    }

    /// The digits that the row starts with.
    pub fn number_text(&self) -> &str {
        let rest = self.text.trim_start_matches(|each: char| each.is_ascii_digit());
        &self.text[..self.text.len() - rest.len()]
    }

    /// What follows the line number.
    pub fn statement_text(&self) -> &str {
        self.text[self.number_text().len()..].trim_start()
    }

    fn push(&mut self, character: char, column: u32) {
        self.text.to_mut().push(character);
        self.columns.resize(self.text.len(), column);
    }

    fn space(&mut self, offset: usize, column: u32, drop: bool, dialect: Dialect) {
        if self.text.is_empty() {
            if dialect.has(Requirement::SpaceNotLeading) {
                let message = "the line begins with a space";
                self.note(Fault::new(Requirement::SpaceNotLeading, column, message).waivable());
            }
            return;
        }
        // Even where spaces are ignored, one ends the line number and one parts two strings.
        let needed = || {
            self.statement_text().is_empty() && !self.text.ends_with(' ')
                || self.text.ends_with('"') && self.written[offset..].trim_start().starts_with('"')
        };
        if !drop || needed() {
            self.push(' ', column);
        }
    }

    fn check(&mut self, character: char, part: Part, column: u32, dialect: Dialect) {
        if in_character_set(character, dialect) {
            return;
        }
        let fault = if character.is_ascii_lowercase() {
            let message = "lower-case letters are not in the character set";
            Fault::new(Requirement::UpperCase, column, message).waivable()
        } else {
            let message = format!("{} is not in the character set", describe(character));
            let fault = Fault::new(Requirement::CharacterSet, column, message);
            match character {
                _ if part != Part::Code || is_space(character) => fault.waivable(),
                '“' | '”' | '„' => fault.hint("use the straight quotation mark \""),
                '–' | '−' | '—' => fault.hint("use the plain minus sign -"),
                '↑' => fault.hint("write ^ for involution"),
                '[' | ']' | '{' | '}' => fault.hint("use parentheses"),
                '\\' => fault.hint("other BASICs use \\ between statements or to divide integers"),
                _ => fault,
            }
        };
        self.note(fault);
    }

    /// Keeps the first fault of each kind.
    fn note(&mut self, fault: Fault) {
        let alike = |old: &Fault| old.broken == fault.broken && old.remedy == fault.remedy;
        if !self.faults.iter().any(alike) {
            self.faults.push(fault);
        }
    }
}

/// Where a remark or a data list starts, since its letters and spaces are kept as written.
fn free_text(written: &str, dialect: Dialect) -> (usize, Part) {
    let after = |keyword: &str| {
        let mut rest = written.trim_start_matches(|c: char| c.is_ascii_digit() || is_space(c));
        for letter in keyword.chars() {
            rest = rest.trim_start_matches(is_space);
            rest = rest.strip_prefix([letter, letter.to_ascii_lowercase()])?;
        }
        Some(written.len() - rest.len())
    };
    let has_string_data = dialect.has(Requirement::ReadString);
    match (after("REM"), after("DATA")) {
        (Some(start), _) => (start, Part::Remark),
        (_, Some(start)) if has_string_data => (start, Part::Data),
        _ => (written.len(), Part::Code),
    }
}

fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\u{A0}' | '\u{202F}')
}

/// Whether every dialect has this character.
fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'?' | b'A'..=b'Z' | b'^' | b'_')
}

pub(super) fn in_character_set(character: char, dialect: Dialect) -> bool {
    match character {
        _ if u8::try_from(character).is_ok_and(is_plain) => true,
        '↑' => dialect.has(Requirement::InvolutionArrow),
        _ => character.is_ascii_graphic() && dialect.has(Requirement::EitherCase),
    }
}

pub(super) fn describe(character: char) -> String {
    match character {
        '\t' => "a tab".to_owned(),
        '\u{A0}' | '\u{202F}' => "a no-break space".to_owned(),
        _ if character.is_ascii_graphic() => format!("`{character}`"),
        _ if character.is_control() => format!("the control character U+{:04X}", character as u32),
        _ => format!("`{character}` (U+{:04X})", character as u32),
    }
}
