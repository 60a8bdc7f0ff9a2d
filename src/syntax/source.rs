//! The text of a program, row by row.

use std::ops::Range;

/// Decoded text whose rows end in `\n`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    text: String,
    rows: Vec<Range<u32>>,
}

impl Source {
    pub fn new(text: String) -> Self {
        let mut start = 0;
        let range = |row: &str| {
            let range = start..start + row.len() as u32;
            start = range.end + 1;
            range
        };
        Self { rows: text.split_terminator('\n').map(range).collect(), text }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The row with this number, counting from 1.
    pub fn row(&self, number: u32) -> &str {
        let range = number.checked_sub(1).and_then(|index| self.rows.get(index as usize));
        range.map_or("", |range| &self.text[range.start as usize..range.end as usize])
    }

    /// The numbers of the rows that are not blank.
    pub fn written_rows(&self) -> impl Iterator<Item = u32> {
        (1..=self.rows.len() as u32).filter(|number| !self.row(*number).trim().is_empty())
    }
}

/// The line number that a row starts with, before anything has checked it.
pub(crate) fn leading_number(row: &str) -> Option<u32> {
    row.trim_start().split(|each: char| !each.is_ascii_digit()).next()?.parse().ok()
}
