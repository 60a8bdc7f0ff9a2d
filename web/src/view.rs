//! What the page shows of one moment of a run.

use serde_json::{Value, json};
use vdl_basic::Status;
use vdl_basic::trace::{Level, Record, Recorder, xi};

use crate::catalogue::rule;
use crate::session::Session;

/// The most variables, rows of control, bytes of output and exceptions that are shown.
const MOST_VARIABLES: usize = 200;
const MOST_ROWS: usize = 60;
const MOST_OUTPUT: usize = 20_000;
const MOST_EXCEPTIONS: usize = 3;
/// A statement that took more steps than this is explained by its last instruction.
const LONGEST_STATEMENT: u64 = 100_000;

pub fn of(session: &Session, by_statement: bool) -> Value {
    let (state, position) = (session.state(), session.position());
    // In the middle of a statement, as at INPUT, only the last instruction has been finished.
    let from = session.start_of_last_step(by_statement && state.is_between_statements());
    let by_statement =
        by_statement && state.is_between_statements() && position - from <= LONGEST_STATEMENT;
    let from = if by_statement { from } else { position.saturating_sub(1) };
    let record = last_record(session, from, by_statement);
    let earlier = session.screen(0, from);
    let kept = earlier.ceil_char_boundary(earlier.len().saturating_sub(MOST_OUTPUT));
    let mut exceptions: Vec<_> = session.exceptions().rev().take(MOST_EXCEPTIONS).collect();
    exceptions.reverse();
    json!({
        "position": position,
        "row": state.program().row_of(record.as_ref().map_or(state.line(), |it| it.line)),
        "ending": if let Status::Ended(ending) = state.status() { Some(ending) } else { None },
        "needs_reply": session.needs_reply(),
        "limit": session.limit(),
        "explanation": record.as_ref().map(|record| explanation(record, session)),
        "variables": variables(session, record.as_ref()),
        "control": state.control_tree(MOST_ROWS),
        "values": state.returned().take(MOST_ROWS).collect::<Vec<_>>(),
        "xi": xi(state),
        "earlier": format!("{}{}", if kept > 0 { "…" } else { "" }, &earlier[kept..]),
        "printed": session.screen(from, position),
        "exceptions": exceptions,
        "arrived": true,
    })
}

/// The step that led here, taken again from its start.
fn last_record(session: &Session, from: u64, by_statement: bool) -> Option<Record> {
    let mut earlier = session.timeline.clone();
    earlier.rewind(from);
    let level = if by_statement { Level::Statement } else { Level::Instruction };
    let mut recorder = Recorder::new(earlier.state().clone(), level, session.answers_after(from));
    (from < session.position()).then(|| recorder.next()).flatten()
}

fn explanation(record: &Record, session: &Session) -> Value {
    let program = session.state().program();
    let row =
        program.row_of(record.line).and_then(|row| program.source().lines().nth(row as usize - 1));
    let rules = record.requirement.iter().chain(&record.also);
    let instruction =
        json!({ "rule": record.rule, "expansion": record.expands, "returned": record.returns });
    json!({
        "title": record.detail.as_deref().or(row).unwrap_or_default().trim(),
        "instruction": record.detail.as_ref().map(|_| instruction),
        "exceptions": record.exceptions().collect::<Vec<_>>(),
        "rules": rules.map(|it| rule(*it, program.dialect())).collect::<Vec<_>>(),
        "ended": record.ending.is_some(),
    })
}

/// The first variables, and any others that the step has set.
fn variables(session: &Session, record: Option<&Record>) -> Vec<Value> {
    let changes = record.map_or(&[][..], |record| &record.changes);
    let mut all: Vec<_> = session.state().variables().take(MOST_VARIABLES).collect();
    for change in changes.iter().take(MOST_VARIABLES) {
        if all.iter().all(|(name, _)| *name != change.variable) {
            all.push((change.variable.clone(), change.new.clone()));
        }
    }
    let row = |(name, value): (String, vdl_basic::Value)| {
        let change = changes.iter().find(|change| change.variable == name);
        let old = change.and_then(|change| change.old.as_ref()).map(ToString::to_string);
        json!({ "name": name, "value": value.to_string(), "fresh": change.is_some(), "old": old })
    };
    all.into_iter().map(row).collect()
}
