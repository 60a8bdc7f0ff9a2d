//! The arguments of the requests that are served. The protocol has others, which are ignored.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::paths::PathFormat;
use crate::standard::Dialect;

pub fn read<T: DeserializeOwned>(arguments: &Value) -> Result<T, String> {
    let none = json!({});
    T::deserialize(if arguments.is_null() { &none } else { arguments })
        .map_err(|error| format!("the arguments are wrong: {error}"))
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Initialize {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
    path_format: Option<PathFormat>,
}

impl Initialize {
    pub fn paths(self) -> PathFormat {
        self.path_format.unwrap_or_default()
    }

    /// The client's number for a row of the file, and the other way round.
    pub fn line(self, row: u32) -> u32 {
        row.saturating_sub((self.lines_start_at1 == Some(false)).into())
    }

    pub fn row(self, line: u32) -> u32 {
        line.saturating_add((self.lines_start_at1 == Some(false)).into())
    }

    pub fn column(self, column: u32) -> u32 {
        column.saturating_sub((self.columns_start_at1 == Some(false)).into())
    }
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    pub program: String,
    pub dialect: Option<Dialect>,
    pub profile: Option<String>,
    pub lenient: Option<bool>,
    pub input: Option<Input>,
    pub seed: Option<u64>,
    #[serde(default)]
    pub stop_on_entry: bool,
    #[serde(default)]
    pub no_debug: bool,
}

#[derive(Debug, Deserialize)]
#[serde(untagged, expecting = "`input` is the name of a file, or a list of replies")]
pub enum Input {
    File(String),
    Replies(Vec<String>),
}

#[derive(Debug, Deserialize)]
pub struct SetBreakpoints {
    pub source: Source,
    #[serde(default)]
    pub breakpoints: Vec<Breakpoint>,
}

#[derive(Debug, Deserialize)]
pub struct Source {
    pub path: Option<String>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Breakpoint {
    pub line: u32,
    pub condition: Option<String>,
}

#[derive(Debug, Deserialize)]
pub struct SetExceptionBreakpoints {
    pub filters: Vec<String>,
}

#[derive(Debug, Deserialize)]
pub struct DataBreakpointInfo {
    pub name: String,
}

#[derive(Debug, Deserialize)]
pub struct SetDataBreakpoints {
    pub breakpoints: Vec<DataBreakpoint>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DataBreakpoint {
    pub data_id: String,
}

#[derive(Debug, Deserialize)]
pub struct Step {
    granularity: Option<String>,
}

impl Step {
    pub fn is_by_instruction(&self) -> bool {
        self.granularity.as_deref() == Some("instruction")
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct StackTrace {
    pub start_frame: usize,
    pub levels: usize,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variables {
    pub variables_reference: usize,
    pub filter: Option<String>,
    #[serde(default)]
    pub start: usize,
    #[serde(default)]
    pub count: usize,
}

#[derive(Debug, Deserialize)]
pub struct Evaluate {
    pub expression: String,
    pub context: Option<String>,
}
