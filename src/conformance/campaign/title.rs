//! What was seen in a failing run, as one sentence.

use crate::conformance::causes::Trial;
use crate::conformance::judge::{Expected, Reason};
use crate::conformance::programs::Draft;
use crate::standard::Dialect;
use crate::syntax::leading_number;

/// No more than so many characters of a row are quoted.
const LONGEST: usize = 72;

/// `row` is the line or the reply that is known to matter, if one is.
pub(super) fn title(
    run: &Trial,
    row: Option<usize>,
    expected: Option<&Expected>,
    dialect: Dialect,
) -> String {
    let draft = Draft::new(&run.sample, dialect);
    let has_number = |line: &String| leading_number(line) == run.judgement.line;
    let where_it_shows = draft.lines.iter().position(has_number);
    let place = match row.or(where_it_shows.filter(|_| !run.is_stopped())) {
        Some(row) if row >= draft.len() => format!("With the reply {}, ", quoted(draft.row(row))),
        Some(row) => {
            let statement = draft.row(row).trim_start_matches(|each: char| each.is_ascii_digit());
            // A zero before the line number may be the point.
            let text = if draft.row(row).starts_with('0') { draft.row(row) } else { statement };
            format!("With {}, ", quoted(text.trim_start()))
        }
        None => String::new(),
    };
    let what = what_happened(run, expected);
    match what.split_at_checked(1).filter(|_| place.is_empty()) {
        Some((first, rest)) => first.to_uppercase() + rest,
        None => place + &what,
    }
}

fn quoted(text: &str) -> String {
    let more = if text.chars().count() > LONGEST { "..." } else { "" };
    format!("`{}{more}`", text.chars().take(LONGEST).collect::<String>())
}

/// The same, but not cut off before the character that has so many before it.
fn quoted_from(text: &str, place: usize) -> String {
    match place < LONGEST {
        true => quoted(text),
        false => {
            quoted(&format!("...{}", String::from_iter(text.chars().skip(place - LONGEST / 4))))
        }
    }
}

fn same_start(one: &str, other: &str) -> usize {
    one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count()
}

fn what_happened(run: &Trial, expected: Option<&Expected>) -> String {
    let (judgement, said) = (&run.judgement, run.message.as_deref().map(quoted));
    let with_message = said.as_ref().map(|it| format!(" with {it}")).unwrap_or_default();
    let has_failed =
        judgement.observed.as_ref().is_some_and(|it| it.status.is_some_and(|it| it != 0));
    let mut exceptions = expected.iter().flat_map(|it| &it.exceptions);
    match &judgement.reason {
        Reason::NotBuilt => format!("the build step failed{with_message}"),
        _ if run.is_stopped() && has_failed => format!("it stopped{with_message}"),
        // It may have gone on after its message.
        _ if run.is_stopped() && said.is_some() => {
            let rest = if has_printed_no_more(run, expected) { "no more" } else { "not the right" };
            format!("it gave the message {}, and {rest} output", said.unwrap_or_default())
        }
        // What passes for a message has no word of its own, and so may be output.
        _ if run.is_stopped() => {
            let seen = judgement.observed.as_ref().map(|it| it.output.trim()).unwrap_or_default();
            match seen.lines().last() {
                Some(row) => format!("its output is wrong, and ends with {}", quoted(row)),
                None => "it printed nothing".to_owned(),
            }
        }
        Reason::Trouble(trouble) => format!("the run ended in {trouble}"),
        Reason::Unreported => match exceptions.find(|it| it.line == judgement.line) {
            Some(exception) => {
                format!("it did not report an exception ({})", exception.code.replace('-', " "))
            }
            None => "it did not report an exception".to_owned(),
        },
        reason if reason.ends_at_exception() => {
            format!("it should print a message and go on, but it stopped{with_message}")
        }
        reason => match expected.and_then(|it| rows_compared(run, it)) {
            Some(compared) => compared,
            None if matches!(reason, Reason::WrongOutput) => {
                let sides = judgement.allowed.as_ref().zip(judgement.seen.as_ref());
                sides.map_or(reason.to_string(), |(due, seen)| {
                    format!("expected {due}, but saw {seen}")
                })
            }
            None => judgement.detail.clone(),
        },
    }
}

/// Whether the output ends with the message, or holds only what was due before the run stopped.
fn has_printed_no_more(run: &Trial, expected: Option<&Expected>) -> bool {
    let marks = |text: &str| text.split_whitespace().collect::<String>();
    let seen = run.judgement.observed.as_ref().map(|it| marks(&it.output)).unwrap_or_default();
    let due = expected.map(|it| marks(&it.output)).unwrap_or_default();
    due.starts_with(&seen) || run.message.as_ref().is_some_and(|it| seen.ends_with(&marks(it)))
}

/// The first row that is not as expected, from that in which the judge found the fault. That may
/// be too late, if it took some of the output for the echo of a reply.
fn rows_compared(run: &Trial, expected: &Expected) -> Option<String> {
    let first = run.judgement.row? as usize;
    let due: Vec<&str> = expected.output.lines().collect();
    let seen: Vec<&str> = run.judgement.observed.as_ref()?.output.lines().collect();
    let is_of_layout = matches!(run.judgement.reason, Reason::Misprinted(_));
    let trimmed = |rows: &[&str], n: usize| {
        rows.get(n)
            .map(|it| if is_of_layout { it.trim_end().to_owned() } else { it.replace(' ', "") })
    };
    let mut rows = (first..due.len().max(seen.len()))
        .chain((0..first).filter(|_| !run.sample.replies.is_empty()));
    let row = rows.clone().find(|n| trimmed(&due, *n) != trimmed(&seen, *n));
    let row = row.or_else(|| rows.find(|n| due.get(*n) != seen.get(*n)))?;
    let is_long = due.len().max(seen.len()) > 1;
    let name = if is_long { format!("row {}", row + 1) } else { "the output".to_owned() };
    let width = match run.judgement.reason {
        Reason::Misprinted(flaw) if flaw.turns_on_width() => {
            format!(" (with d = {})", expected.significance_width)
        }
        _ => String::new(),
    };
    let moved = due.get(row).zip(seen.get(row)).filter(|_| !run.judgement.reason.is_of_form());
    Some(match moved.and_then(|(due, seen)| first_moved(due, seen)) {
        Some((mark, due, seen)) => {
            let place = if is_long { format!(" of {name}") } else { String::new() };
            format!("expected the `{mark}` in column {due}{place}, but it is in column {seen}")
        }
        None => {
            let same = due.get(row).zip(seen.get(row)).map(|(due, seen)| same_start(due, seen));
            let quoted = |text: &str| quoted_from(text, same.unwrap_or_default());
            let due = match due.get(row) {
                None => "no more output".to_owned(),
                Some(text) if text.trim().is_empty() => format!("{name} to be blank"),
                Some(text) if is_long => format!("{} in {name}", quoted(text)),
                Some(text) => quoted(text),
            };
            let seen = match seen.get(row) {
                None => "nothing more".to_owned(),
                Some(text) if text.trim().is_empty() => "a blank row".to_owned(),
                Some(text) => quoted(text),
            };
            format!("expected {due}{width}, but it printed {seen}")
        }
    })
}

/// If two rows differ only in their spaces, the first mark that has moved, and its two columns.
fn first_moved(due: &str, seen: &str) -> Option<(char, usize, usize)> {
    let marks = |row: &'_ str| -> Vec<(char, usize)> {
        row.chars().zip(1..).filter(|(mark, _)| *mark != ' ').collect()
    };
    let (due, seen) = (marks(due), marks(seen));
    let is_same = due.iter().map(|it| it.0).eq(seen.iter().map(|it| it.0));
    let (due, seen) = due.into_iter().zip(seen).find(|(due, seen)| is_same && due.1 != seen.1)?;
    Some((due.0, due.1, seen.1))
}
