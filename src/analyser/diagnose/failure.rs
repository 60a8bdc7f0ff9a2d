//! A row that does not parse, and the place where parsing stopped.

use super::words::{LET, Native, STATEMENTS};
use crate::analyser::{Fault, Row, parse};
use crate::standard::{Dialect, Requirement};

/// Where another BASIC may end a statement.
const ENDS: [char; 4] = [':', '\\', '\'', '!'];

pub(super) struct Failure<'a> {
    pub row: &'a Row<'a>,
    pub dialect: Dialect,
    /// The written row in capitals, one byte a column, with `_` for the inside of each string.
    pub code: String,
    /// Where in `code` the statement starts, and where the grammar gave up.
    pub start: usize,
    pub at: usize,
    pub statement: Option<&'static Native>,
}

pub(super) fn fault(broken: Requirement, at: usize, message: impl Into<String>) -> Fault {
    Fault::new(broken, at as u32 + 1, message)
}

pub(super) fn with_hint(fault: Fault, hint: &str) -> Fault {
    if hint.is_empty() { fault } else { fault.hint(hint) }
}

fn masked(written: &str) -> String {
    let mut quoted = false;
    let mask = |each: char| {
        quoted ^= each == '"';
        match each {
            '"' => '"',
            _ if quoted => '_',
            _ if each.is_whitespace() => ' ',
            _ if each.is_ascii() => each.to_ascii_uppercase(),
            _ => '^',
        }
    };
    written.chars().map(mask).collect()
}

/// The length of the name that a text starts with: letters, then digits, then a dollar sign.
fn name_length(text: &str) -> usize {
    let rest = text.trim_start_matches(|each: char| each.is_ascii_uppercase());
    if rest.len() == text.len() {
        return 0;
    }
    let rest = rest.trim_start_matches(|each: char| each.is_ascii_digit());
    text.len() - rest.strip_prefix('$').unwrap_or(rest).len()
}

impl<'a> Failure<'a> {
    /// The grammar gave up at this byte of the row's text.
    pub fn new(row: &'a Row<'a>, offset: usize, dialect: Dialect) -> Self {
        let code = masked(row.written);
        let rest = code.trim_start().trim_start_matches(|each: char| each.is_ascii_digit());
        let start = code.len() - rest.trim_start().len();
        let at = (row.column(offset) as usize - 1).clamp(start, code.len());
        let at = code.len() - code[at..].trim_start().len();
        let squeezed = code[start..].split(ENDS).next().unwrap_or_default().replace(' ', "");
        let statement = STATEMENTS.iter().find(|each| squeezed.starts_with(each.keyword));
        // A FOR that lacks its `=` is given up as a whole, though its keyword is sound.
        let after_for = code[start..].strip_prefix("FOR").filter(|_| at == start);
        let at = after_for.map_or(at, |rest| code.len() - rest.trim_start().len());
        let assigns = squeezed.contains('=') && name_length(&squeezed) > 0;
        Self { row, dialect, code, start, at, statement: statement.or(assigns.then_some(&LET)) }
    }

    pub fn is(&self, keyword: &str) -> bool {
        self.statement.is_some_and(|statement| statement.keyword == keyword)
    }

    pub fn before(&self) -> &str {
        self.code[..self.at].trim_end()
    }

    pub fn after(&self) -> &str {
        self.code[self.at..].trim_end()
    }

    /// The row up to where another BASIC may end the statement in which parsing stopped.
    pub fn up_to_end(&self) -> &str {
        &self.code[..self.code[self.at..].find(ENDS).map_or(self.code.len(), |n| self.at + n)]
    }

    /// Whether the row would parse if it ended here.
    pub fn is_whole_before(&self, end: usize) -> bool {
        let written: String = self.row.written.chars().take(end).collect();
        parse(&Row::new(written.trim_end(), self.dialect).text, self.dialect).is_ok()
    }

    /// The word that parsing stopped at or in, with where it starts. A keyword that it is run into
    /// is no part of it.
    pub fn word(&self) -> Option<(usize, &str)> {
        let keyword = self
            .statement
            .map(|it| it.keyword)
            .filter(|it| self.code[self.start..].starts_with(it));
        let mut from = self.start + keyword.map_or(0, str::len);
        while from <= self.at {
            from += self.code[from..].find(|each: char| each.is_ascii_uppercase())?;
            let end = from + name_length(&self.code[from..]);
            let is_called = end == self.at && self.after().starts_with('(');
            if from <= self.at && (self.at < end || is_called) {
                return Some((from, &self.code[from..end]));
            }
            from = end;
        }
        None
    }

    /// The first character that does not fit, with where it stands. The grammar gives up at the start
    /// of a variable that lacks its `=`, though the variable itself is sound.
    pub fn mark(&self) -> Option<(usize, char)> {
        let length = name_length(self.after());
        let is_target =
            (self.is("LET") || self.is("FOR") || self.is("DIM")) && (1..=2).contains(&length);
        let at = self.at + if is_target { length } else { 0 };
        Some((at, self.code[at..].chars().next()?))
    }
}
