//! What the client is shown of a stopped program: its stack, its variables and its clause.

use serde_json::{Value, json};

use super::arguments::{Initialize, StackTrace, Variables};
use crate::interpreter::step;
use crate::machine::{Location, Place, State, Step};
use crate::syntax::{ArrayId, Body, Id, LineId, Statement};
use crate::trace::debugger::{Debugger, Watched};

/// The references of the scopes. Each array has one after them.
const VARIABLES: usize = 1;
const CLAUSE: usize = 2;
const CONTROL: usize = 3;
const FIRST_ARRAY: usize = 4;
/// The most frames or variables in one answer.
const PAGE: usize = 10_000;
const CONTROL_ROWS: usize = 50;

fn page(wanted: usize) -> usize {
    if wanted == 0 { PAGE } else { wanted.min(PAGE) }
}

/// From the inside out: the name of each pending subroutine or function, and the line that it is at.
fn frames(state: &State) -> impl Iterator<Item = (String, LineId)> {
    let (text, machine) = (state.text(), &state.components);
    let (mut gosubs, mut calls) = (machine.returns.len(), machine.frames.iter().rev().peekable());
    let mut here = Some(state.upcoming_line());
    std::iter::from_fn(move || {
        let line = here.take()?;
        if let Some(call) = calls.next_if(|call| call.gosubs as usize >= gosubs) {
            let function = &text.functions[call.function];
            here = Some(call.caller);
            let is_block = matches!(function.body, Body::Block { .. });
            return Some((function.name.clone(), if is_block { line } else { function.line }));
        }
        let Some(below) = gosubs.checked_sub(1) else {
            return Some(("main program".to_owned(), line));
        };
        (gosubs, here) = (below, Some(machine.returns[below]));
        let name = match text.lines[machine.returns[below]].statement {
            Statement::Gosub(target) => format!("GOSUB {}", text.show_target(target)),
            _ => "GOSUB".to_owned(),
        };
        Some((name, line))
    })
}

pub fn stack_trace(
    state: &State,
    wanted: &StackTrace,
    source: &Value,
    client: Initialize,
) -> Value {
    let shown = frames(state).enumerate().skip(wanted.start_frame).take(page(wanted.levels));
    let shown = shown.map(|(n, (name, line))| {
        let position = state.text().lines[line].position;
        let (line, column) = (client.line(position.row), client.column(position.column));
        json!({ "id": n + 1, "name": name, "source": source, "line": line, "column": column })
    });
    let total = state.components.returns.len() + state.components.frames.len() + 1;
    json!({ "stackFrames": shown.collect::<Value>(), "totalFrames": total })
}

/// Every frame has the same: BASIC's variables are the whole program's.
pub fn scopes() -> Value {
    let scope = |(name, reference)| json!({ "name": name, "variablesReference": reference, "expensive": false });
    json!({ "scopes": ([("Variables", VARIABLES), ("Clause", CLAUSE), ("Control", CONTROL)].map(scope)) })
}

fn row(name: impl ToString, value: impl ToString) -> Value {
    json!({ "name": name.to_string(), "value": value.to_string(), "variablesReference": 0 })
}

fn variable(state: &State, place: Place) -> Value {
    let (name, value) = (place.name(state.text()), state.components.storage.value(place));
    let mut row = row(&name, value.map_or("unassigned".to_owned(), |it| it.to_string()));
    row["evaluateName"] = name.into();
    row
}

fn array(state: &State, id: ArrayId) -> Value {
    let (array, base) = (&state.text().arrays[id], state.text().base);
    let second = array.second_bound.map(|bound| format!(", {base} to {bound}")).unwrap_or_default();
    json!({
        "name": format!("{}()", array.name),
        "value": format!("array ({base} to {}{second})", array.first_bound),
        "variablesReference": FIRST_ARRAY + id.index(),
        "indexedVariables": array.size(base),
    })
}

/// `cause` is the step that made the program stop, if one did. Otherwise the clause is that of the next.
pub fn variables(state: &State, cause: Option<&Step>, wanted: &Variables) -> Result<Value, String> {
    let text = state.text();
    let is_array = wanted.variables_reference >= FIRST_ARRAY;
    let rows: Box<dyn Iterator<Item = Value>> = match wanted.variables_reference {
        _ if wanted.filter.as_deref() == Some(if is_array { "named" } else { "indexed" }) => {
            Box::new(std::iter::empty())
        }
        VARIABLES => {
            let simples = text.simples.ids().map(|id| Place::Number(Location::Simple(id)));
            let places = simples.chain(text.string_variables.ids().map(Place::String));
            let arrays = text.arrays.ids().map(|id| array(state, id));
            Box::new(places.map(|place| variable(state, place)).chain(arrays).skip(wanted.start))
        }
        CLAUSE => Box::new(clause(state, cause).into_iter().skip(wanted.start)),
        CONTROL => {
            let rows = state.control().take(CONTROL_ROWS).zip(1..).map(|(it, n)| row(n, it));
            Box::new(rows.skip(wanted.start))
        }
        reference => {
            let array = reference.checked_sub(FIRST_ARRAY).and_then(|n| text.arrays.iter().nth(n));
            let array = array
                .ok_or_else(|| format!("there are no variables with the reference {reference}"))?;
            let elements = array.places(text.base).skip(wanted.start);
            Box::new(elements.map(|place| variable(state, Place::Number(Location::Element(place)))))
        }
    };
    Ok(json!({ "variables": rows.take(page(wanted.count)).collect::<Value>() }))
}

fn clause(state: &State, cause: Option<&Step>) -> Vec<Value> {
    let Some(taken) = cause.cloned().or_else(|| step(state.clone()).1) else { return Vec::new() };
    let (rule, dialect) = (taken.requirement(), state.text().dialect);
    let own = [
        row("instruction", taken.instruction.show(state.text())),
        row("clause", rule.cited(dialect)),
        row("requirement", rule),
        row("rule", rule.sentence_in(dialect)),
    ];
    let others = taken.requirements().iter().skip(1);
    own.into_iter()
        .chain(
            others.map(|it| row(it, format!("{}: {}", it.cited(dialect), it.sentence_in(dialect)))),
        )
        .collect()
}

pub fn evaluate(debugger: &Debugger<'_>, expression: &str) -> Result<Value, String> {
    let state = debugger.timeline.state();
    let text = state.text();
    if let Ok(Watched::Elements(elements)) = Watched::named(expression, text)
        && let Some(id) = text.arrays.position(|array| array.origin == elements.start)
    {
        let row = array(state, id);
        return Ok(json!({
            "result": row["value"],
            "variablesReference": row["variablesReference"],
            "indexedVariables": row["indexedVariables"],
        }));
    }
    Ok(said(&debugger.evaluate(expression)?))
}

/// An answer to `evaluate` that is only words.
pub fn said(words: &str) -> Value {
    json!({ "result": words, "variablesReference": 0 })
}

pub fn data_breakpoint(state: &State, name: &str) -> Value {
    match Watched::named(name, state.text()) {
        Ok(_) => {
            json!({ "dataId": name, "description": name, "accessTypes": ["write"], "canPersist": true })
        }
        Err(cause) => json!({ "dataId": null, "description": cause }),
    }
}

pub fn exception(state: &State, last: Option<&Step>) -> Result<Value, String> {
    let exception = last.and_then(Step::exception).ok_or("the last step raised no exception")?;
    let rule = exception.requirement.map(|it| {
        format!("\n{}: {}", it.cited(state.text().dialect), it.sentence_in(state.text().dialect))
    });
    let description = format!("{}{}", exception.message, rule.unwrap_or_default());
    Ok(json!({ "exceptionId": exception.code, "description": description, "breakMode": "always" }))
}
