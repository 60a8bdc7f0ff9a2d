//! A finding's two programs, with what differs between them marked.

use serde::Serialize;

use crate::conformance::campaign::Finding;
use crate::conformance::programs::difference;
use crate::syntax::leading_number;

pub(super) const MOST_REPLIES: usize = 10;

/// What stands for the replies that are not listed.
pub(super) fn more(replies: &[String]) -> Option<String> {
    let more = replies.len().saturating_sub(MOST_REPLIES);
    (more > 0).then(|| format!("(and {more} more)"))
}

/// A line or a reply, in three parts, of which the second is marked.
#[derive(Debug, Serialize)]
pub(super) struct MarkedRow<'a> {
    pub before: &'a str,
    pub marked: &'a str,
    pub after: &'a str,
    /// It can have changed and have nothing to mark, if the other has a part that it lacks.
    pub has_changed: bool,
}

/// The rows of one side of a finding.
#[derive(Debug, Serialize)]
pub(super) struct Side<'a> {
    pub lines: Vec<MarkedRow<'a>>,
    /// The first few, and how many more there are.
    pub replies: Vec<MarkedRow<'a>>,
    pub more_replies: Option<String>,
}

fn marked(row: &str, range: Option<std::ops::Range<usize>>) -> MarkedRow<'_> {
    let (has_changed, range) = (range.is_some(), range.unwrap_or(0..0));
    let (before, marked, after) = (&row[..range.start], &row[range.clone()], &row[range.end..]);
    MarkedRow { before, marked, after, has_changed }
}

/// The rows of one text, marked where the other differs. `start` gives where comparing starts in a row.
fn against<'a>(rows: &[&'a str], others: &[&str], start: fn(&str) -> usize) -> Vec<MarkedRow<'a>> {
    let start = if rows.len() == others.len() { |_: &str| 0 } else { start };
    let lacks = |all: &[&str], row: &str| all.iter().all(|it| it[start(it)..] != row[start(row)..]);
    let changed: Vec<&str> = others.iter().copied().filter(|it| lacks(rows, it)).collect();
    let range = |row: &str| {
        let from = start(row);
        let ranges = changed.iter().map(|it| difference(&row[from..], &it[start(it)..])[0].clone());
        ranges.min_by_key(|it| it.len()).map_or(0..row.len(), |it| from + it.start..from + it.end)
    };
    rows.iter().map(|row| marked(row, lacks(others, row).then(|| range(row)))).collect()
}

/// A new line can move the numbers of the rest.
fn after_number(line: &str) -> usize {
    line.len() - line.trim_start_matches(|it: char| it.is_ascii_digit()).len()
}

fn rows<'a>(program: &'a str, replies: &'a [String]) -> [Vec<&'a str>; 2] {
    [program.lines().collect(), replies.iter().take(MOST_REPLIES).map(String::as_str).collect()]
}

/// The witness, and the contrast if there is one. A witness alone is marked where the fault shows.
pub(super) fn sides(finding: &Finding) -> (Side<'_>, Option<Side<'_>>) {
    let [lines, replies] = rows(&finding.witness, &finding.replies);
    let more_replies = more(&finding.replies);
    let Some(contrast) = &finding.contrast else {
        let line = finding.shown.as_ref().and_then(|it| it.judgement.line);
        let is_at_fault = |row: &str| line.is_some() && leading_number(row) == line;
        let lines = lines.iter().map(|row| marked(row, is_at_fault(row).then_some(0..row.len())));
        return (
            Side {
                lines: lines.collect(),
                replies: against(&replies, &replies, |_| 0),
                more_replies,
            },
            None,
        );
    };
    let [other_lines, other_replies] = rows(contrast, &finding.contrast_replies);
    (
        Side {
            lines: against(&lines, &other_lines, after_number),
            replies: against(&replies, &other_replies, |_| 0),
            more_replies,
        },
        Some(Side {
            lines: against(&other_lines, &lines, after_number),
            replies: against(&other_replies, &replies, |_| 0),
            more_replies: more(&finding.contrast_replies),
        }),
    )
}

/// With a dot for each space.
pub(super) fn with_visible_spaces(text: &str) -> String {
    text.replace(' ', "·")
}
