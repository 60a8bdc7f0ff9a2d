//! The client's breakpoints, and the debugger's traps that they become.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::arguments::{Breakpoint, Initialize};
use crate::machine::State;
use crate::standard::Severity;
use crate::trace::debugger::{Debugger, Question, Trap, Watched};

/// The kinds of exception to stop at: each with its id and its label.
pub const FILTERS: [(&str, &str, Severity); 2] = [
    ("fatal", "Fatal exceptions", Severity::Fatal),
    ("nonfatal", "Nonfatal exceptions", Severity::Nonfatal),
];

/// They may be set before the program is launched. Each has an id.
#[derive(Debug, Default)]
pub struct Breakpoints {
    lines: BTreeMap<PathBuf, Vec<(usize, Breakpoint)>>,
    data: Vec<(usize, String)>,
    pub filters: Vec<String>,
    last_id: usize,
    /// The id of each of the debugger's traps.
    pub ids: Vec<usize>,
}

pub fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Breakpoints {
    fn numbered<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<(usize, T)> {
        let numbered: Vec<_> = (self.last_id + 1..).zip(items).collect();
        self.last_id += numbered.len();
        numbered
    }

    /// Replaces those of one file, and gives their ids.
    pub fn set_lines(&mut self, path: &Path, wanted: Vec<Breakpoint>) -> Vec<usize> {
        let numbered = self.numbered(wanted);
        let ids = numbered.iter().map(|(id, _)| *id).collect();
        self.lines.insert(real_path(path), numbered);
        ids
    }

    pub fn set_data(&mut self, names: impl IntoIterator<Item = String>) -> Vec<usize> {
        self.data = self.numbered(names);
        self.data.iter().map(|(id, _)| *id).collect()
    }

    /// Sets the debugger's traps, and says what became of each breakpoint, by its id.
    pub fn apply(
        &mut self,
        debugger: &mut Debugger<'_>,
        program: &Path,
        client: Initialize,
    ) -> BTreeMap<usize, Value> {
        let state = debugger.timeline.state().clone();
        let on_lines =
            self.lines.iter().flat_map(|(path, all)| all.iter().map(move |it| (path, it)));
        let on_lines = on_lines.map(|(path, (id, wanted))| match path == program {
            true => (*id, on_row(&state, client.row(wanted.line), wanted.condition.as_deref())),
            false => (*id, Err("this file is not the program that is running".to_owned())),
        });
        let on_data = (self.data.iter())
            .map(|(id, name)| (*id, Watched::named(name, state.text()).map(Trap::Watch)));
        (debugger.traps, self.ids) = Default::default();
        let mut reports = BTreeMap::new();
        for (id, trap) in on_lines.chain(on_data) {
            let mut report = json!({ "id": id, "verified": trap.is_ok() });
            match trap {
                Ok(trap) => {
                    if let Trap::Break(line, _) = trap {
                        report["line"] = client.line(state.text().lines[line].position.row).into();
                    }
                    debugger.traps.push(Some((trap, String::new())));
                    self.ids.push(id);
                }
                Err(cause) => report["message"] = cause.into(),
            }
            reports.insert(id, report);
        }
        let chosen = FILTERS.iter().filter(|(id, ..)| self.filters.iter().any(|it| it == id));
        debugger.exceptions = chosen.map(|(.., severity)| *severity).collect();
        reports
    }
}

/// A breakpoint on an empty row moves down to the next line.
fn on_row(state: &State, row: u32, condition: Option<&str>) -> Result<Trap, String> {
    let lines = &state.text().lines;
    let later = lines.ids().filter(|line| lines[*line].position.row >= row);
    let line = later
        .min_by_key(|line| lines[*line].position.row)
        .ok_or("the program ends before this row")?;
    let condition = condition.filter(|text| !text.trim().is_empty());
    let question = condition.map(|text| Question::condition(state, text, lines[line].function));
    Ok(Trap::Break(line, question.transpose()?))
}
