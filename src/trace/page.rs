//! A trace as one HTML page that needs nothing else.
//!
//! Most steps repeat an earlier one but for their values, so each distinct shape of step is stored
//! once. The page's script rebuilds the stacks and the variables from them.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;

use serde::Serialize;
use serde_json::json;

use super::Level;
use super::page_xi::LeesView;
use crate::engine::Skipper;
use crate::interpreter::{Environment, step};
use crate::machine::{Ending, Instruction, Returned, State, Status, Step};
use crate::standard::{Diagnostic, Requirement};
use crate::syntax::Id;

/// The most steps on a page, at its level, and the most instructions behind them.
pub(crate) const MOST_STEPS: u64 = 50_000;
const MOST_INSTRUCTIONS: usize = 1_000_000;
/// How much of what came before a window is shown.
const EARLIER_OUTPUT: usize = 4_000;
const EARLIER_ITEMS: usize = 1_000;

/// Things that are numbered in the order in which they first turn up.
struct Numbered<T> {
    numbers: HashMap<T, usize>,
    items: Vec<T>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn new() -> Self {
        Self { numbers: HashMap::new(), items: Vec::new() }
    }

    fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Shape {
    instruction: usize,
    line: usize,
    rules: Vec<usize>,
    expands: Vec<usize>,
    /// Whether it passes a line, which fills in the instruction below it.
    fills: bool,
    /// How many numbers and locations it uses up, and how many it returns.
    takes: [usize; 2],
    gives: [usize; 2],
    /// The control tree after it.
    tree: usize,
    /// Its rule in Lee's Appendix 3.
    rule: Option<u8>,
    /// Whether the statement is over after it.
    completes: bool,
}

struct Recording {
    instructions: Numbered<Instruction>,
    rules: Numbered<Requirement>,
    shapes: Numbered<Shape>,
    texts: Numbered<String>,
    /// For each step its shape, then the text of the value that it returns, or 0.
    steps: Vec<usize>,
    /// Each with the index of its step.
    changes: Vec<(usize, usize, usize)>,
    output: Vec<(usize, usize)>,
    exceptions: Vec<(usize, Diagnostic)>,
    lee: LeesView,
}

/// The page, and how the run ended if the page gets that far.
pub(crate) struct Page {
    pub html: String,
    pub ending: Option<Ending>,
    /// The last step on the page.
    pub last: u64,
}

/// The views are a module, since the playground imports them. Here they are part of one script.
fn script() -> String {
    let views = include_str!("views.js").replace("\nexport ", "\n");
    format!("\"use strict\";\n{views}\n{}", include_str!("page.js"))
}

fn values_waiting(state: &State) -> [usize; 2] {
    [state.components.numbers.len(), state.components.locations.len()]
}

fn keep_the_end(earlier: &mut String, output: &str) {
    *earlier += output;
    earlier.drain(..earlier.floor_char_boundary(earlier.len().saturating_sub(EARLIER_OUTPUT)));
}

/// Runs the program, and makes a page of the steps in the window.
pub(crate) fn page(
    mut state: State,
    environment: &mut impl Environment,
    title: &str,
    level: Level,
    window: RangeInclusive<u64>,
) -> Result<Page, minijinja::Error> {
    let completes = |state: &State, taken: &Step| {
        state.is_between_statements() && taken.instruction != Instruction::ExecuteProgram
    };
    let mut recording = Recording::new();
    let (mut done, mut skipped, mut earlier, mut start) = (0, 0, String::new(), None);
    let mut skipper = Skipper::new(&state, Vec::new());
    let last = (*window.end()).min(window.start().saturating_add(MOST_STEPS - 1));
    while done < last
        && recording.steps.len() < 2 * MOST_INSTRUCTIONS
        && !matches!(state.status(), Status::Ended(_))
    {
        let within = done + 1 >= *window.start();
        if within {
            start.get_or_insert_with(|| state.clone());
        } else if let Some(stretch) = skipper.skip(&state, window.start() - done - 1) {
            (done, skipped) = (done + level.count(&stretch), skipped + stretch.steps);
            keep_the_end(&mut earlier, &stretch.output);
            state = stretch.state;
            continue;
        }
        let before = (state.components.control.len().saturating_sub(1), values_waiting(&state));
        let (next, taken) = step(state.answered_by(environment));
        state = next;
        let Some(taken) = taken else { break };
        done += u64::from(level == Level::Instruction || completes(&state, &taken));
        if within {
            recording.add(&taken, &state, before, completes(&state, &taken));
        } else {
            skipped += 1;
            keep_the_end(&mut earlier, taken.output());
        }
    }
    let ending = if let Status::Ended(ending) = state.status() { Some(ending) } else { None };
    let mut data = recording.into_json(start.as_ref().unwrap_or(&state));
    data["window"] = json!({
        "level": level, "first": window.start(), "last": done, "skipped": skipped, "ending": ending, "output": earlier,
    });
    // In a script element only `<` can end the data or open a comment.
    let data = minijinja::Value::from_safe_string(data.to_string().replace('<', "\\u003c"));
    let context = minijinja::context! {
        title, data,
        dialect => state.text().dialect.document(),
        style => minijinja::Value::from_safe_string(include_str!("page.css").to_owned()),
        script => minijinja::Value::from_safe_string(script()),
    };
    let html = minijinja::Environment::new().render_named_str(
        "page.html",
        include_str!("page.html"),
        context,
    )?;
    Ok(Page { html, ending, last: done })
}

impl Recording {
    fn new() -> Self {
        let mut texts = Numbered::new();
        texts.number(String::new());
        let (instructions, rules, shapes) = (Numbered::new(), Numbered::new(), Numbered::new());
        let (steps, changes, output, exceptions) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Self {
            instructions,
            rules,
            shapes,
            texts,
            steps,
            changes,
            output,
            exceptions,
            lee: LeesView::new(),
        }
    }

    fn add(
        &mut self,
        taken: &Step,
        state: &State,
        (depth, waiting): (usize, [usize; 2]),
        completes: bool,
    ) {
        let (index, control) = (self.steps.len() / 2, &state.components.control);
        let fills = matches!(taken.returned, Some(Returned::Line(_)));
        let gives = match taken.returned {
            Some(Returned::Number(_)) => [1, 0],
            Some(Returned::Location(_)) => [0, 1],
            _ => [0, 0],
        };
        self.lee.add(index, taken, state);
        let shape = Shape {
            instruction: self.instructions.number(taken.instruction),
            line: taken.line.index(),
            rules: taken.requirements().iter().map(|rule| self.rules.number(*rule)).collect(),
            expands: control
                .iter()
                .take(control.len().saturating_sub(depth) + usize::from(fills))
                .map(|each| self.instructions.number(each))
                .collect(),
            fills,
            takes: [0, 1].map(|n| waiting[n] + gives[n] - values_waiting(state)[n]),
            gives,
            tree: self.lee.tree(state),
            rule: taken.rule(state),
            completes,
        };
        let returned =
            taken.returned.map_or(0, |value| self.texts.number(value.show(state.text())));
        self.steps.extend([self.shapes.number(shape), returned]);
        if let Some(change) = taken.change(state) {
            self.changes.push((
                index,
                self.texts.number(change.variable),
                self.texts.number(change.new.to_string()),
            ));
        }
        if !taken.output().is_empty() {
            self.output.push((index, self.texts.number(taken.output().to_owned())));
        }
        self.exceptions.extend(taken.exception().map(|exception| (index, exception.clone())));
    }

    fn into_json(mut self, start: &State) -> serde_json::Value {
        let (text, components) = (start.text(), &start.components);
        let control: Vec<usize> = components
            .control
            .iter()
            .take(EARLIER_ITEMS)
            .map(|each| self.instructions.number(each))
            .collect();

        let mut values = [Vec::new(), Vec::new()];
        for value in start.waiting().take(EARLIER_ITEMS) {
            let is_location = matches!(value, Returned::Location(_));
            values[usize::from(is_location)].push(self.texts.number(value.show(text)));
        }
        for (place, _) in components.storage.assigned().take(EARLIER_ITEMS) {
            self.lee.name(place, start);
        }
        let variables = start.variables().take(EARLIER_ITEMS);
        let variables: Vec<_> = variables
            .map(|(name, value)| [name, value.to_string()].map(|each| self.texts.number(each)))
            .collect();
        let rule = |rule: &Requirement| json!({ "id": rule, "cited": rule.cited(text.dialect), "sentence": rule.sentence_in(text.dialect) });
        json!({
            "lines": text.lines.ids().map(|line| text.written(line)).collect::<Vec<_>>(),
            "start": { "control": control, "values": values, "variables": variables, "line": start.upcoming_line().index() },
            "instructions": self.instructions.items.iter().map(|each| each.show(text)).collect::<Vec<_>>(),
            "rules": self.rules.items.iter().map(rule).collect::<Vec<_>>(),
            "shapes": self.shapes.items, "texts": self.texts.items, "steps": self.steps,
            "changes": self.changes, "output": self.output, "exceptions": self.exceptions,
            "lee": self.lee.into_json(start),
        })
    }
}
