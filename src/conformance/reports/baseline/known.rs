//! What a baseline holds, and its file.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde::{Deserialize, Serialize};

use super::comments;
use crate::conformance::campaign::{Manner, Record, Report};
use crate::conformance::programs::Case;
use crate::standard::Requirement;

const VERSION: u32 = 1;
/// The cases of the first release, which every baseline has seen.
const FIRST_CASES: &str = include_str!("../../../../spec-tests/stored/cases-1.txt");
/// In `seen`, this stands for all the packs, whose names change with the suite and with each fault.
pub(super) const PACKS: &str = "packs";
/// A longer `seen` takes one row, so that the findings stand near the top.
const MOST_ROWS_SEEN: usize = 20;
const NEW_FILE: &str = "\
# The known failures. `--update-baseline` writes this file, and keeps your comments.
# To mark a [[finding]] below as intended, add a row to it: reason = \"why\"
version = 1
";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Baseline {
    version: u32,
    /// Without this, a case that fails only in its layout or in a repaired fault may be unlisted.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) lists_every_failure: bool,
    /// The cases that fail or are blocked, and are under no finding. If it is absent, they are not checked.
    pub(super) set_aside: Option<BTreeSet<String>>,
    /// The built-in cases since the first release that it has seen run.
    /// It is written by hand, since a long list takes one row.
    #[serde(default, skip_serializing)]
    pub(super) seen: BTreeSet<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) finding: Vec<Known>,
    /// How each case fails. It is written by hand, so that a case takes one row.
    #[serde(default, skip_serializing)]
    pub(super) how: BTreeMap<String, Manner>,
    /// The file that it was read from, for the comments.
    #[serde(skip)]
    text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Known {
    pub requirement: String,
    /// Only for the reader.
    pub title: Option<String>,
    /// Why it is intended, if it is.
    pub reason: Option<String>,
    /// Empty for a campaign, whose programs differ from run to run.
    #[serde(default)]
    pub cases: BTreeSet<String>,
    /// Its place among the findings of the file that was read.
    #[serde(skip)]
    pub place: Option<usize>,
}

/// Whether the names of a report's cases mean the same in the next run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Names {
    Stable,
    Changing,
}

/// The names of a report's built-in cases that the first release did not have.
pub(super) fn later_cases(report: &Report) -> HashSet<&'static str> {
    let first: HashSet<&str> = FIRST_CASES.lines().collect();
    Case::of(report.dialect)
        .map(|case| case.name.as_str())
        .filter(|name| !first.contains(name))
        .collect()
}

impl Baseline {
    pub fn from_toml(text: &str) -> Result<Self, String> {
        let mut baseline: Self =
            toml::from_str(text).map_err(|error| format!("it is not a baseline: {error}"))?;
        if baseline.version != VERSION {
            let other = baseline.version;
            return Err(format!(
                "it is a baseline of version {other}, and this release reads version {VERSION}"
            ));
        }
        for (place, known) in baseline.finding.iter_mut().enumerate() {
            known.place = Some(place);
            let id = &known.requirement;
            match &known.reason {
                Some(reason) if reason.trim().is_empty() => {
                    return Err(format!("the reason for `{id}` is empty"));
                }
                Some(_) if Requirement::from_id(id).is_none() => {
                    return Err(format!(
                        "no requirement has the id `{id}`; `vdl-basic clauses` lists them"
                    ));
                }
                _ => {}
            }
        }
        Ok(Self { text: text.to_owned(), ..baseline })
    }

    pub fn empty() -> Self {
        Self { version: VERSION, text: NEW_FILE.to_owned(), ..Self::default() }
    }

    pub fn to_toml(&self) -> String {
        let mut text = toml::to_string_pretty(self).unwrap_or_default();
        if !self.seen.is_empty() {
            let names = self.seen.iter().map(|it| quoted(it));
            let names = match self.seen.len() {
                2..=MOST_ROWS_SEEN => {
                    names.fold("\n".to_owned(), |rows, it| rows + "    " + &it + ",\n")
                }
                _ => Vec::from_iter(names).join(", "),
            };
            let first_finding = text.find("\n[[").unwrap_or(text.len());
            text.insert_str(first_finding, &format!("seen = [{names}]\n"));
        }
        text += if self.how.is_empty() { "" } else { "\n[how]\n" };
        for (name, Manner { output, message, ending, rule, varies }) in &self.how {
            let parts =
                [("output", output), ("message", message), ("ending", ending), ("rule", rule)];
            let parts = parts
                .iter()
                .filter_map(|(key, value)| Some(format!("{key} = {}", quoted(value.as_ref()?))))
                .chain(varies.then(|| "varies = true".to_owned()));
            text += &format!("{} = {{ {} }}\n", quoted(name), Vec::from_iter(parts).join(", "));
        }
        let places: Vec<_> = self.finding.iter().map(|known| known.place).collect();
        comments::carried_over(&self.text, &text, &places)
    }

    /// What a run has to know of it. `is_open` says that the run is to update it.
    pub fn record(&self, is_open: bool) -> Record {
        let intended = self.finding.iter().filter(|known| known.reason.is_some());
        let intended = intended.filter_map(|known| Requirement::from_id(&known.requirement));
        Record { manners: self.how.clone(), intended: intended.collect(), is_open }
    }

    /// The names of all the cases that it lists.
    pub(super) fn listed(&self) -> impl Iterator<Item = &String> {
        self.finding.iter().flat_map(|known| &known.cases).chain(self.set_aside.iter().flatten())
    }
}

/// A string of TOML on one row. It has the escapes of JSON, and needs one more.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
