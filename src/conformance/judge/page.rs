//! The observed output, as rows. Spaces at the end of a row cannot be seen on paper, so a row
//! counts as going on in spaces for ever.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use crate::syntax::AbstractProgram;

/// What some implementations print in place of a number. These are faulty items, not messages.
const NOT_NUMERALS: [&str; 8] = ["INF", "Inf", "inf", "INFINITY", "Infinity", "NAN", "NaN", "nan"];

pub(super) struct Page {
    rows: Vec<Vec<char>>,
    /// Every string that the program could print, without its spaces.
    vocabulary: BTreeSet<String>,
    /// For each row, whether it could be a message.
    messages: Vec<OnceCell<bool>>,
    pub longest: u32,
}

/// A place on the page, counting from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Spot {
    pub row: u32,
    pub column: u32,
}

impl Spot {
    pub fn right(self, columns: u32) -> Self {
        Self { column: self.column.saturating_add(columns), ..self }
    }

    pub fn below(self) -> Self {
        Self { row: self.row + 1, column: 0 }
    }
}

impl Page {
    pub fn new(output: &str, program: Option<&AbstractProgram>, replies: &[String]) -> Self {
        let rows: Vec<Vec<char>> =
            output.lines().map(|row| row.trim_end_matches(' ').chars().collect()).collect();
        let own = program
            .into_iter()
            .flat_map(|text| text.strings.iter().chain(text.data.iter().map(|datum| &datum.text)));
        let typed = replies
            .iter()
            .flat_map(|reply| reply.split('"'))
            .flat_map(|part| part.split(',').chain([part]));
        let vocabulary = own
            .map(|string| &**string)
            .chain(typed)
            .chain(NOT_NUMERALS)
            .map(|string| string.replace(' ', ""))
            .filter(|each| !each.is_empty())
            .collect();
        let longest = rows.iter().map(Vec::len).max().unwrap_or(0) as u32;
        Self { messages: vec![OnceCell::new(); rows.len()], rows, vocabulary, longest }
    }

    pub fn is_past(&self, spot: Spot) -> bool {
        spot.row as usize >= self.rows.len()
    }

    /// What is left of the row.
    pub fn rest(&self, spot: Spot) -> &[char] {
        self.rows
            .get(spot.row as usize)
            .and_then(|row| row.get(spot.column as usize..))
            .unwrap_or_default()
    }

    /// The spot after this text, if it stands here.
    pub fn past(&self, spot: Spot, text: impl IntoIterator<Item = char>) -> Option<Spot> {
        let mut seen = self.rest(spot).iter().copied().chain(std::iter::repeat(' '));
        text.into_iter()
            .try_fold(spot, |spot, each| (seen.next() == Some(each)).then(|| spot.right(1)))
    }

    pub fn past_spaces(&self, spot: Spot, count: u32) -> Option<Spot> {
        self.rest(spot)
            .iter()
            .take(count as usize)
            .all(|each| *each == ' ')
            .then(|| spot.right(count))
    }

    /// The next thing that is not a space, on this row or a later one.
    pub fn next_mark(&self, mut spot: Spot) -> Option<Spot> {
        while !self.is_past(spot) {
            match self.rest(spot).iter().position(|each| !each.is_whitespace()) {
                Some(spaces) => return Some(spot.right(spaces as u32)),
                None => spot = spot.below(),
            }
        }
        None
    }

    /// Whether the rest of this row could be a message: it is not something that the program's
    /// own strings and numbers could make up.
    pub fn is_message(&self, spot: Spot) -> bool {
        let judge = || {
            !self.is_made_of_items(
                &self.rest(spot).iter().filter(|each| **each != ' ').collect::<String>(),
            )
        };
        match self.messages.get(spot.row as usize) {
            Some(known) if spot.column == 0 => *known.get_or_init(judge),
            _ => judge(),
        }
    }

    pub fn has_message(&self) -> bool {
        (0..self.rows.len() as u32).any(|row| self.is_message(Spot { row, column: 0 }))
    }

    /// Whether anything on the page could be the program's own output.
    pub fn has_item(&self) -> bool {
        (0..self.rows.len() as u32)
            .map(|row| Spot { row, column: 0 })
            .any(|spot| !self.rest(spot).is_empty() && !self.is_message(spot))
    }

    fn is_made_of_items(&self, text: &str) -> bool {
        let mut reached = vec![false; text.len() + 1];
        reached[0] = true;
        for (at, character) in text.char_indices() {
            if !reached[at] {
                continue;
            }
            let after_digit =
                text[..at].ends_with(|before: char| before.is_ascii_digit() || before == '.');
            if "0123456789.+-?".contains(character) || (character == 'E' && after_digit) {
                reached[at + 1] = true;
            }
            let starting_here = self
                .vocabulary
                .range(character.to_string()..)
                .take_while(|word| word.starts_with(character));
            for word in starting_here.filter(|word| text[at..].starts_with(*word)) {
                reached[at + word.len()] = true;
            }
        }
        reached[text.len()]
    }

    /// What stands at a spot, in words.
    pub fn describe(&self, spot: Spot) -> String {
        let excerpt = |spot: Spot| self.rest(spot).iter().take(48).collect::<String>();
        match self.next_mark(spot) {
            None => "no more output".to_owned(),
            Some(mark) if mark.row == spot.row => {
                format!("{:?} at row {}, column {}", excerpt(spot), spot.row + 1, spot.column + 1)
            }
            Some(mark) => format!(
                "the end of row {}, then {:?} in row {}",
                spot.row + 1,
                excerpt(Spot { column: 0, ..mark }),
                mark.row + 1
            ),
        }
    }
}
