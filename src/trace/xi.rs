//! The state as Lee's ξ (Appendix 2, rule 1), component by component.

use serde::Serialize;

use crate::machine::{Location, Place, State};
use crate::number::plain;
use crate::standard::Requirement;
use crate::syntax::{AbstractProgram, LoopId, Object};

/// The most rows of one component, and the most data that are shown.
const MOST_ROWS: usize = 200;

/// One component of ξ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Component {
    /// Its selector, such as `s-stg`.
    pub selector: &'static str,
    /// Its contents in Lee's notation, a part on each row. A long list ends in `...`.
    pub rows: Vec<String>,
    /// How many variables, data or rows that `...` stands for.
    #[serde(skip_serializing_if = "is_zero")]
    pub left_out: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// The state as Lee's ξ. The output is not kept in a state, so `s-output` has only the print position.
pub fn xi(state: &State) -> Vec<Component> {
    let (text, components) = (state.text(), &state.components);
    let (mut storage, mut parameters) = (Vec::new(), Vec::new());
    let mut assigned = components.storage.assigned();
    while storage.len() <= MOST_ROWS
        && let Some((place, value)) = assigned.next()
    {
        let rows = if location(place, text).is_some() { &mut storage } else { &mut parameters };
        rows.push(format!("{}: {value}", cell(place, text)));
    }
    let (more_stored, more_data) = (assigned.count(), text.data.len().saturating_sub(MOST_ROWS));
    if text.functions.len() > 0 {
        parameters.insert(0, "the definitions, of which only the parameters change".to_owned());
    }
    let lines = text.lines.iter().filter(|line| line.function.is_none()).count();
    let component = |(selector, mut rows, more): (&'static str, Vec<String>, usize)| {
        let left_out = more + rows.len().saturating_sub(MOST_ROWS);
        if rows.len() > MOST_ROWS {
            rows.splice(MOST_ROWS.., ["...".to_owned()]);
        }
        Component { selector, rows, left_out }
    };
    let all = [
        ("s-text", vec![format!("{lines} lines, which never change")], 0),
        ("s-attr", text.s_attr().rows(), 0),
        ("s-stg", storage, more_stored),
        ("s-input", input(state), more_data),
        ("s-output", vec![format!("the next character goes in column {}", components.column)], 0),
        ("s-for-stack", for_stack(state), 0),
        ("s-functions", parameters, 0),
    ];
    all.map(component).into()
}

/// Its number in s-stg, unless it is a parameter.
pub(super) fn location(place: Place, text: &AbstractProgram) -> Option<u64> {
    match place {
        Place::Number(Location::Simple(id)) => text.location_of_simple(id),
        Place::Number(Location::Element(place)) => Some(text.location_of_element(place)),
        Place::String(id) => Some(text.location_of_string(id)),
    }
}

/// How ξ selects a variable, with the name that the program has for it.
pub(super) fn cell(place: Place, text: &AbstractProgram) -> String {
    let name = place.name(text);
    let parameter = || {
        text.functions.iter().find_map(|function| {
            let is_it = |id: &_| place == Place::Number(Location::Simple(*id));
            let number = function.parameters.iter().position(is_it)? + 1;
            Some(format!("elem({number}, s-par∘s-def({})) [{name}]", function.name))
        })
    };
    location(place, text)
        .map(|n| format!("elem({n}) [{name}]"))
        .or_else(parameter)
        .unwrap_or_default()
}

pub(super) fn input(state: &State) -> Vec<String> {
    state.text().s_input(state.components.data_pointer, MOST_ROWS).rows()
}

/// Head first. A dialect with no such stack shows the loops that have not finished.
pub(super) fn for_stack(state: &State) -> Vec<String> {
    let (text, components) = (state.text(), &state.components);
    let element = |id: LoopId| {
        let (block, own) = (&text.loops[id], components.own[id]);
        let element = Object::with([
            ("s-line-no", Object::of(text.lines[block.for_line].number)),
            ("s-index", text.simple_object(block.variable)),
            ("s-limit", Object::of(plain(own.limit))),
            ("s-increment", Object::of(plain(own.increment))),
        ]);
        element.to_string()
    };
    let loops: Vec<LoopId> = match text.dialect.has(Requirement::ForStack) {
        true => components.for_stack.iter().copied().collect(),
        false => text.loops.ids().filter(|id| components.own[*id].unfinished).collect(),
    };
    loops.into_iter().rev().map(element).collect()
}
