//! Rules, messages and whole runs, as several panes show them.

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::{Diagnostic, Dialect, Ending, Limit, Requirement, Severity};

use crate::work::MOST_STEPS;

/// How much of a whole run's output, and how many of its exceptions, are shown.
const MOST_OUTPUT: usize = 10_000;
const MOST_EXCEPTIONS: usize = 10;
/// The code of the exception that ends a run which is given no more replies.
const NO_REPLY: &str = "input-exhausted";

/// A list that may have been cut.
#[derive(Serialize, TS)]
pub struct Part<T> {
    pub shown: Vec<T>,
    pub left_out: usize,
}

impl<T> Part<T> {
    /// The first of a list that has so many in all.
    pub fn of(all: usize, first: impl IntoIterator<Item = T>) -> Self {
        let shown = Vec::from_iter(first);
        Self { left_out: all - shown.len(), shown }
    }

    pub fn first<U>(most: usize, all: &[U], each: impl FnMut(&U) -> T) -> Self {
        Self::of(all.len(), all.iter().take(most).map(each))
    }
}

#[derive(Serialize, TS)]
pub struct Rule {
    id: &'static str,
    /// The document and the clause.
    cited: String,
    sentence: &'static str,
}

impl Rule {
    pub fn new(rule: Requirement, dialect: Dialect) -> Self {
        Self { id: rule.id(), cited: rule.cited(dialect), sentence: rule.sentence_in(dialect) }
    }
}

/// An error, an exception or a note.
#[derive(Serialize, TS)]
pub struct Message {
    severity: String,
    is_error: bool,
    /// Whether a lenient reading accepts what it reports.
    is_waivable: bool,
    message: String,
    hint: Option<String>,
    line: Option<u32>,
    row: Option<u32>,
    column: Option<u32>,
    rule: Option<Rule>,
}

impl Message {
    pub fn new(of: &Diagnostic, dialect: Dialect) -> Self {
        Self {
            severity: of.severity.to_string(),
            is_error: of.severity == Severity::Error,
            is_waivable: of.is_waivable(),
            message: of.message.clone(),
            hint: if of.is_waivable() {
                Some("Lenient accepts this".into())
            } else {
                of.hint.clone()
            },
            line: of.line,
            row: of.row,
            column: of.column,
            rule: of.requirement.map(|it| Rule::new(it, dialect)),
        }
    }
}

pub fn ending_in_words(ending: Ending) -> &'static str {
    match ending {
        Ending::End => "The run has reached END.",
        Ending::Stop => "The run has stopped.",
        Ending::Fatal => "A fatal exception has ended the run.",
        Ending::Limit => "The run has reached a limit.",
        _ => "No rule applies.",
    }
}

/// A whole run, or as much of it as there are replies and time for.
#[derive(Serialize, TS)]
pub struct Run {
    output: String,
    /// How many more characters it printed.
    output_left_out: usize,
    exceptions: Part<Message>,
    ending: String,
    /// Whether it was followed to its end.
    is_whole: bool,
}

impl Run {
    /// The page's own limit, and a reply that is yet to be typed, are no exceptions of the program.
    pub fn new(output: &str, exceptions: &[Diagnostic], ending: Ending, dialect: Dialect) -> Self {
        let all = exceptions.len();
        let (exceptions, ending) = match exceptions.split_last() {
            Some((last, others)) if last.code == NO_REPLY => {
                let line = last.line.unwrap_or_default();
                (
                    others,
                    format!(
                        "It waits for a reply to the INPUT in line {line}. Press Run to give one."
                    ),
                )
            }
            Some((last, others)) if last.message == Limit::Steps(MOST_STEPS).to_string() => (
                others,
                format!(
                    "It had not ended after {MOST_STEPS} instructions, and was not followed further."
                ),
            ),
            _ => (exceptions, ending_in_words(ending).to_owned()),
        };
        let (shown, rest) = output.split_at(output.floor_char_boundary(MOST_OUTPUT));
        Self {
            output: shown.to_owned(),
            output_left_out: rest.chars().count(),
            exceptions: Part::first(MOST_EXCEPTIONS, exceptions, |it| Message::new(it, dialect)),
            ending,
            is_whole: exceptions.len() == all,
        }
    }
}
