//! What the statement or the instruction that led here did, in the program's terms.

use super::Debugger;
use super::sources::{next_comparison, value_of};
use crate::interpreter::Script;
use crate::machine::{Change, Effect, Instruction, Lee, Printed, State, Step};
use crate::syntax::{PrintElement, Statement};
use crate::trace::{Level, Record, Recorder};

/// Of a statement that takes more steps than this, only the last are told.
const LONGEST_STATEMENT: u64 = 100_000;

/// The last statement, as far as it has got, or the last instruction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recap {
    /// The position at which it began.
    pub from: u64,
    /// Its line, its rules and its effects. It has no number in a trace.
    pub record: Record,
    /// What it did, in order.
    pub events: Vec<Event>,
}

/// One thing that a step did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The position just after that step.
    pub position: u64,
    /// Such as `stores 5 in S, in place of 1`.
    pub words: String,
    /// Whether it stored, printed or compared a value, whose [sources](Debugger::sources) can be asked for.
    pub has_value: bool,
}

fn passes_semicolon(step: &Step, state: &State) -> bool {
    match (step.instruction, &state.text().lines[step.line].statement) {
        (Instruction::Print(n), Statement::Print(list)) => {
            let hands_on = state.components.control.last() == Some(Lee::AddSemicolon.into());
            list.get(n as usize) == Some(&PrintElement::Semicolon) && !hands_on
        }
        (instruction, _) => instruction == Lee::AddSemicolon.into(),
    }
}

/// What a step did. `state` is the one that it led to.
fn told(
    step: &Step,
    state: &State,
    comparison: Option<String>,
) -> impl Iterator<Item = (String, bool)> {
    let decided = match step.effect {
        Effect::Compared(holds) => comparison.map(|it| format!("finds that {it} is {holds}")),
        Effect::Tested(true) => Some("finds that the limit is not passed, so the body runs".into()),
        Effect::Tested(false) => Some("finds that the limit is passed, so the loop ends".into()),
        Effect::Selected(Some(place)) => Some(format!("takes item {place} of its list")),
        Effect::Selected(None) => Some("takes no item of its list".into()),
        _ => passes_semicolon(step, state)
            .then(|| format!("stays in column {}, at the semicolon", state.column())),
    };
    let stored = step.change(state).map(|Change { variable, old, new }| {
        let old = old.map(|old| format!(", in place of {old}")).unwrap_or_default();
        format!("stores {new} in {variable}{old}")
    });
    let printed = step.printed().map(|printed| match printed {
        Printed::Text(text) => format!("prints \"{text}\""),
        Printed::Number { .. } => format!("prints {}", step.output().trim()),
        Printed::Comma | Printed::Tab => format!("moves to column {}", state.column()),
        Printed::EndOfLine => "ends the row".to_owned(),
        Printed::Prompt => "asks for a reply".to_owned(),
    });
    let jumped = (state.next_statement().filter(|line| *line != step.line.following()))
        .map(|line| format!("goes to line {}", state.text().lines[line].number));
    let (compares, has_value) =
        (matches!(step.effect, Effect::Compared(_)), value_of(step).is_some());
    let all = [(decided, compares), (stored, true), (printed, has_value), (jumped, false)];
    all.into_iter().filter_map(|(words, has_value)| Some((words?, has_value)))
}

impl Debugger<'_> {
    /// What led here, unless nothing has run yet.
    pub fn recap(&self, level: Level) -> Option<Recap> {
        let (mut timeline, end) = (self.timeline.clone(), self.timeline.position());
        let steps = timeline.state().components.steps;
        match level {
            Level::Instruction => timeline.rewind(end.checked_sub(1)?),
            Level::Statement => {
                _ = timeline.rewind_until(|state, _| {
                    state.is_between_statements()
                        || state.components.steps + LONGEST_STATEMENT == steps
                })
            }
        }
        let (from, start) = (timeline.position(), timeline.answered_state());
        let (mut record, mut events) = (Record::default(), Vec::new());
        for position in from + 1..=end {
            let reply =
                timeline.next_reply().map(|it| (format!("takes the reply \"{it}\""), false));
            let comparison = next_comparison(timeline.state()).map(|(words, _)| words);
            let taken = timeline.again()?.clone();
            record.add_effects(&taken, timeline.state());
            record.add_rules(&taken);
            let all = reply.into_iter().chain(told(&taken, timeline.state(), comparison));
            events.extend(all.map(|(words, has_value)| Event { position, words, has_value }));
        }
        let record = match level {
            Level::Instruction => Recorder::new(start, level, Script::default()).next()?,
            Level::Statement => record.closed(),
        };
        record.requirement.is_some().then_some(Recap { from, record, events })
    }
}
