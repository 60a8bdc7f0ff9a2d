//! The observed output, as rows. Spaces at the end of a row cannot be seen on paper, so a row
//! counts as going on in spaces for ever.

use std::borrow::Cow;

use crate::syntax::AbstractProgram;

/// What some implementations print in place of a number. These are faulty items, not messages.
const NOT_NUMERALS: [&str; 8] = ["INF", "Inf", "inf", "INFINITY", "Infinity", "NAN", "NaN", "nan"];

/// How much of a row is quoted: of a message, and of the program's own output.
const LONGEST_MESSAGE: usize = 1_000;
const LONGEST_EXCERPT: usize = 48;
/// A row of this many characters, all from one of the program's strings, is no message.
const LONG_PIECE: usize = 40;

pub(crate) struct Page<'a> {
    rows: Vec<Vec<char>>,
    /// For each row, the first from it on that is not blank.
    next_written: Vec<u32>,
    /// For each row, whether it could be a message.
    messages: Vec<bool>,
    has_message: bool,
    /// Whether each of those rows could also be a piece of a string that a margin has broken.
    may_have_no_message: bool,
    /// The last row that could be the program's own output.
    last_item: Option<u32>,
    /// Every string that the program could print, without its spaces, in order.
    vocabulary: Vec<Cow<'a, str>>,
    pub longest: u32,
    /// Whether the spaces at the end of a row are known, so that it does not go on.
    is_exact: bool,
}

/// A place on the page, counting from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Spot {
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

impl<'a> Page<'a> {
    pub fn new(
        output: &str,
        program: Option<&'a AbstractProgram>,
        replies: &'a [String],
        prompt: Option<&'a str>,
    ) -> Self {
        let rows: Vec<Vec<char>> =
            output.lines().map(|row| row.trim_end_matches(' ').chars().collect()).collect();
        let own = program
            .into_iter()
            .flat_map(|text| text.strings.iter().chain(text.data.iter().map(|datum| &datum.text)));
        let typed = replies
            .iter()
            .flat_map(|reply| reply.split('"'))
            .flat_map(|part| part.split(',').chain([part]));
        let mut vocabulary: Vec<Cow<'a, str>> =
            own.map(|string| &**string)
                .chain(typed)
                .chain(NOT_NUMERALS)
                .chain(prompt)
                .map(|string| {
                    if string.contains(' ') {
                        string.replace(' ', "").into()
                    } else {
                        string.into()
                    }
                })
                .filter(|each: &Cow<'a, str>| !each.is_empty())
                .collect();
        vocabulary.sort_unstable();
        vocabulary.dedup();

        let mut next_written = vec![rows.len() as u32; rows.len() + 1];
        for (row, text) in rows.iter().enumerate().rev() {
            let is_blank = text.iter().all(|each| each.is_whitespace());
            next_written[row] = if is_blank { next_written[row + 1] } else { row as u32 };
        }
        let messages = message_rows(&rows, &vocabulary);
        let is_item = |row: &usize| next_written[*row] == *row as u32 && !messages[*row];
        Self {
            last_item: (0..rows.len()).rfind(is_item).map(|row| row as u32),
            may_have_no_message: messages.contains(&true)
                && rows
                    .iter()
                    .zip(&messages)
                    .all(|(row, is_message)| !is_message || is_piece(row, &vocabulary)),
            has_message: messages.contains(&true),
            longest: rows.iter().map(Vec::len).max().unwrap_or(0) as u32,
            rows,
            next_written,
            messages,
            vocabulary,
            is_exact: false,
        }
    }

    /// What a trace says that a statement printed. It has every space, and no messages.
    pub fn exact(output: &str) -> Self {
        let rows: Vec<Vec<char>> = output.split('\n').map(|row| row.chars().collect()).collect();
        Self {
            longest: rows.iter().map(Vec::len).max().unwrap_or(0) as u32,
            rows,
            is_exact: true,
            ..Self::new("", None, &[], None)
        }
    }

    /// The spot after the last character of its last row.
    pub fn end(&self) -> Spot {
        let column = self.rows.last().map_or(0, Vec::len) as u32;
        Spot { row: self.rows.len().saturating_sub(1) as u32, column }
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
        let spaces = std::iter::repeat_n(' ', if self.is_exact { 0 } else { usize::MAX });
        let mut seen = self.rest(spot).iter().copied().chain(spaces);
        text.into_iter()
            .try_fold(spot, |spot, each| (seen.next() == Some(each)).then(|| spot.right(1)))
    }

    pub fn past_spaces(&self, spot: Spot, count: u32) -> Option<Spot> {
        let (rest, wanted) = (self.rest(spot), count as usize);
        let has_room = !self.is_exact || wanted <= rest.len();
        (has_room && rest.iter().take(wanted).all(|each| *each == ' ')).then(|| spot.right(count))
    }

    /// The spot itself if its row has more than spaces left, or else the start of the next such row.
    pub fn next_written(&self, spot: Spot) -> Option<Spot> {
        if self.rest(spot).iter().any(|each| !each.is_whitespace()) {
            return Some(spot);
        }
        let row = *self.next_written.get(spot.row as usize + 1)?;
        ((row as usize) < self.rows.len()).then_some(Spot { row, column: 0 })
    }

    /// The next thing that is not a space, on this row or a later one.
    pub fn next_mark(&self, spot: Spot) -> Option<Spot> {
        let start = self.next_written(spot)?;
        Some(start.right(self.rest(start).iter().position(|each| !each.is_whitespace())? as u32))
    }

    /// Whether the rest of this row could be a message: it is not something that the program's
    /// own strings and numbers could make up.
    pub fn is_message(&self, spot: Spot) -> bool {
        self.messages.get(spot.row as usize) == Some(&true)
            && (spot.column == 0 || !is_made_of_items(self.rest(spot), &self.vocabulary))
    }

    pub fn has_message(&self) -> bool {
        self.has_message
    }

    pub fn may_have_no_message(&self) -> bool {
        self.may_have_no_message
    }

    /// The rows that could be messages.
    pub fn messages(&self) -> impl Iterator<Item = String> {
        let rows = self.rows.iter().zip(&self.messages);
        rows.filter(|(_, is_message)| **is_message).map(|(row, _)| row.iter().collect())
    }

    /// Whether anything on the page could be the program's own output.
    pub fn has_item(&self) -> bool {
        self.last_item.is_some()
    }

    pub fn has_item_below(&self, spot: Spot) -> bool {
        self.last_item > Some(spot.row)
    }

    /// What stands at a spot, in words.
    pub fn describe(&self, spot: Spot) -> String {
        let excerpt = |spot: Spot| {
            let rest = self.rest(spot);
            let most = if self.is_message(spot) { LONGEST_MESSAGE } else { LONGEST_EXCERPT };
            let more = if rest.len() > most { "..." } else { "" };
            rest.iter().copied().take(most).chain(more.chars()).collect::<String>()
        };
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

/// Whether each row is something that the program's strings and numbers could not make up, either
/// alone or together with the rows over which a margin has broken a string.
fn message_rows(rows: &[Vec<char>], vocabulary: &[Cow<'_, str>]) -> Vec<bool> {
    const MOST_PIECES: usize = 8;
    let mut messages: Vec<bool> =
        rows.iter().map(|row| !is_made_of_items(row, vocabulary)).collect();
    for first in 0..rows.len() {
        let is_broken = |last: &usize| is_made_of_items(&rows[first..=*last].concat(), vocabulary);
        let later = (first + 1..rows.len()).take(if messages[first] { MOST_PIECES } else { 0 });
        if let Some(last) = later.take_while(|row| !rows[*row].is_empty()).find(is_broken) {
            messages[first..=last].fill(false);
        }
    }
    // A message may quote a string, and so go on in such a row.
    for row in 0..rows.len() {
        let may_be_piece = rows[row].len() >= LONG_PIECE && (row == 0 || !messages[row - 1]);
        messages[row] = messages[row] && !(may_be_piece && is_piece(&rows[row], vocabulary));
    }
    messages
}

/// Whether a row is a part of a string that is long enough for a margin to break it.
fn is_piece(row: &[char], vocabulary: &[Cow<'_, str>]) -> bool {
    let text: String = row.iter().filter(|each| **each != ' ').collect();
    vocabulary.iter().any(|word| word.len() > LONG_PIECE && word.contains(&text))
}

fn is_made_of_items(row: &[char], vocabulary: &[Cow<'_, str>]) -> bool {
    let is_numeric = |each: char| each.is_ascii_digit() || matches!(each, '.' | '+' | '-' | '?');
    if row.iter().all(|each| is_numeric(*each) || each.is_whitespace()) {
        return true;
    }
    let text: String = row.iter().filter(|each| **each != ' ').collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    for (at, character) in text.char_indices() {
        if !reached[at] {
            continue;
        }
        let after_digit =
            text[..at].ends_with(|before: char| before.is_ascii_digit() || before == '.');
        if is_numeric(character) || ("EeD".contains(character) && after_digit) {
            reached[at + 1] = true;
        }
        let first = vocabulary.partition_point(|word| word.chars().next() < Some(character));
        let starting_here =
            vocabulary[first..].iter().take_while(|word| word.starts_with(character));
        for word in starting_here.filter(|word| text[at..].starts_with(&***word)) {
            reached[at + word.len()] = true;
        }
    }
    reached[text.len()]
}
