//! What the page shows of one moment of a run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use ts_rs::TS;
use vdl_basic::trace::{Host, Level, Recap, Stop, xi};
use vdl_basic::{Change, Request, State, Status};

use super::arrays::{Corner, Table};
use super::session::{Outcome, Session};
use crate::words::{Message, Part, Rule, ending_in_words};

/// The most rows of the control, bytes of output, exceptions, events and GOSUBs that are shown.
const MOST_ROWS: usize = 60;
const MOST_OUTPUT: usize = 20_000;
const MOST_EXCEPTIONS: usize = 50;
const MOST_EVENTS: usize = 40;
const MOST_GOSUBS: usize = 5;

/// How the page wants a moment to be shown.
#[derive(Deserialize, TS)]
pub struct Showing {
    by_statement: bool,
    /// Where the window of each array starts.
    corners: BTreeMap<String, Corner>,
    /// Whether a window moves to an element that the step has set.
    follows_stores: bool,
}

impl Showing {
    pub fn level(&self) -> Level {
        if self.by_statement { Level::Statement } else { Level::Instruction }
    }
}

/// One moment of a run.
#[derive(Serialize, TS)]
pub struct View {
    position: u64,
    /// Whether the movement has gone as far as it will.
    arrived: bool,
    /// Why the run is here, if there is anything to say.
    status: String,
    /// The rows of the editor that hold the last step, and the statement that is next.
    row: Option<u32>,
    next_row: Option<u32>,
    /// If INPUT is waiting, the reply that it had before, or else nothing.
    offered: Option<String>,
    /// The last statement or instruction, as the page is stepping.
    step: Option<Told>,
    /// The last instruction.
    instruction: Option<Told>,
    variables: Vec<Variable>,
    loops: Vec<Loop>,
    /// The lines of those that have not returned, the latest first.
    gosubs: Part<u32>,
    arrays: Vec<Table>,
    control: Part<Node>,
    values: Part<String>,
    xi: Vec<Component>,
    /// The end of the screen before the step, how many characters come before that, and what the step added.
    earlier: String,
    earlier_left_out: usize,
    printed: String,
    /// The latest, in order.
    exceptions: Part<Raised>,
}

/// What a statement or an instruction did, and by which rules.
#[derive(Serialize, TS)]
struct Told {
    title: String,
    /// The line that it is, or is a part of.
    line: String,
    instruction: Option<Expansion>,
    events: Part<Event>,
    exceptions: Vec<Message>,
    /// The chief one first.
    rules: Vec<Rule>,
    ended: bool,
}

#[derive(Serialize, TS)]
struct Expansion {
    /// The number of Lee's rule.
    rule: Option<u8>,
    expansion: Vec<String>,
    returned: Option<String>,
}

#[derive(Serialize, TS)]
#[ts(rename = "StepEvent")]
struct Event {
    words: String,
    /// If it has a value to ask about, the position just after it.
    position: Option<u64>,
}

#[derive(Serialize, TS)]
struct Variable {
    name: String,
    value: String,
    /// Whether the step has set it, and what it held before.
    fresh: bool,
    old: Option<String>,
}

#[derive(Serialize, TS)]
struct Loop {
    variable: String,
    value: Option<String>,
    /// Its FOR, and the limit that it keeps.
    line: String,
    limit: String,
}

#[derive(Serialize, TS)]
#[ts(rename = "ControlNode")]
struct Node {
    text: String,
    depth: usize,
    may_go_next: bool,
}

#[derive(Serialize, TS)]
struct Component {
    selector: &'static str,
    rows: Vec<String>,
    left_out: usize,
}

#[derive(Serialize, TS)]
struct Raised {
    exception: Message,
    position: u64,
}

impl View {
    pub fn new(session: &Session, outcome: &Outcome, showing: &Showing) -> Self {
        let (state, Session { debugger, terminal }) = (session.state(), session);
        let (program, arrived) = (state.program(), !outcome.is_unfinished());
        let recap = |level| arrived.then(|| debugger.recap(level)).flatten();
        let instruction = recap(Level::Instruction);
        let step = if showing.by_statement { recap(Level::Statement) } else { instruction.clone() };
        let changes = step.as_ref().map_or(&[][..], |it| &it.record.changes);
        let added =
            step.as_ref().map_or(0, |it| it.record.output.len() + terminal.typed_since(it.from));
        let (earlier, printed) = terminal.screen.split_at(terminal.screen.len() - added);
        let (cut, earlier) =
            earlier.split_at(earlier.ceil_char_boundary(earlier.len().saturating_sub(MOST_OUTPUT)));
        let waits = state.status() == Status::Waiting(Request::Reply) && !terminal.can_reply();
        let table = |array: vdl_basic::ArrayBounds| {
            let corner = showing.corners.get(&array.name.to_string()).copied().unwrap_or_default();
            Table::new(array, corner, state, changes, showing.follows_stores)
        };
        let latest =
            &terminal.exceptions[terminal.exceptions.len().saturating_sub(MOST_EXCEPTIONS)..];
        let raised = latest.iter().map(|(position, it)| Raised {
            exception: Message::new(it, program.dialect()),
            position: *position,
        });
        Self {
            position: session.position(),
            arrived,
            status: status(session, outcome, waits),
            row: step.as_ref().and_then(|it| program.row_of(it.record.line)),
            next_row: state.next_line().and_then(|line| program.row_of(line)),
            offered: waits.then(|| terminal.offered().cloned().unwrap_or_default()),
            step: step.as_ref().map(|it| told(it, state)),
            instruction: instruction.as_ref().map(|it| told(it, state)),
            variables: variables(state, changes),
            loops: loops(state),
            gosubs: Part::of(
                state.pending_gosubs().len(),
                state.pending_gosubs().take(MOST_GOSUBS),
            ),
            arrays: state.arrays().map(table).collect(),
            control: control(state),
            values: Part::of(state.returned_count(), state.returned().take(MOST_ROWS)),
            xi: (xi(state).into_iter())
                .map(|it| Component { selector: it.selector, rows: it.rows, left_out: it.left_out })
                .collect(),
            earlier: earlier.to_owned(),
            earlier_left_out: cut.chars().count(),
            printed: printed.to_owned(),
            exceptions: Part::of(terminal.exceptions.len(), raised),
        }
    }
}

fn status(session: &Session, outcome: &Outcome, waits: bool) -> String {
    match (outcome, session.ending(), session.state().next_line()) {
        (_, Some(ending), _) => ending_in_words(ending).to_owned(),
        (Outcome::Limit(limit), ..) => format!("Limit reached. {limit}."),
        _ if waits => "INPUT is waiting for your reply.".to_owned(),
        (Outcome::Stopped(Stop::Trap(_)), _, Some(line)) => {
            format!("Stopped at the breakpoint, before line {line}.")
        }
        (Outcome::Stopped(Stop::Interrupted), ..) => "Running…".to_owned(),
        _ => String::new(),
    }
}

fn told(Recap { record, events, .. }: &Recap, state: &State) -> Told {
    let program = state.program();
    let line = program.line(record.line).unwrap_or_default();
    let others = record.also.iter().filter(|it| Some(**it) != record.requirement);
    let rules = record.requirement.iter().chain(others);
    Told {
        title: record.detail.clone().unwrap_or(line.clone()),
        line,
        instruction: record.detail.as_ref().map(|_| Expansion {
            rule: record.rule,
            expansion: record.expands.clone(),
            returned: record.returns.clone(),
        }),
        events: Part::first(MOST_EVENTS, events, |it| Event {
            words: it.words.clone(),
            position: it.has_value.then_some(it.position),
        }),
        exceptions: record.exceptions().map(|it| Message::new(it, program.dialect())).collect(),
        rules: rules.map(|it| Rule::new(*it, program.dialect())).collect(),
        ended: record.ending.is_some(),
    }
}

fn variables(state: &State, changes: &[Change]) -> Vec<Variable> {
    let variable = |(name, value): (String, vdl_basic::Value)| {
        let change = changes.iter().find(|change| change.variable == name);
        let old = change.and_then(|change| change.old.as_ref()).map(ToString::to_string);
        Variable { name, value: value.to_string(), fresh: change.is_some(), old }
    };
    state.simple_variables().map(variable).collect()
}

fn loops(state: &State) -> Vec<Loop> {
    let each = |open: vdl_basic::OpenLoop| Loop {
        value: state.variable(&open.variable).map(|it| it.to_string()),
        line: state.program().line(open.line).unwrap_or_default(),
        limit: vdl_basic::Value::Number(open.limit).to_string(),
        variable: open.variable,
    };
    state.open_loops().map(each).collect()
}

fn control(state: &State) -> Part<Node> {
    let nodes = state.control_tree(MOST_ROWS).into_iter();
    let nodes =
        nodes.map(|it| Node { text: it.text, depth: it.depth, may_go_next: it.may_go_next });
    Part::of(state.control_count(), nodes)
}
