//! What the experiments have shown, as an adapter file and in a line.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::conformance::subject::external::adapter::Adapter;

#[derive(Clone, Debug, Default)]
pub(crate) struct Discovered {
    pub(super) adapter: Adapter,
    /// For each key, what was seen.
    notes: BTreeMap<&'static str, Vec<String>>,
    /// What was seen that needs no key.
    remarks: Vec<String>,
    assumptions: Vec<String>,
}

/// The start of a text, in quotation marks and on one line.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 44;
    let start: String = text.chars().take(LONGEST).collect();
    format!("{:?}", start.clone() + if start.len() < text.len() { "..." } else { "" })
}

/// A value as TOML on one line, with patterns as literal strings.
fn spelled(value: &Value) -> String {
    let all = |values: Vec<String>| values.join(", ");
    match value {
        Value::String(text)
            if text.contains(['\\', '"'])
                && !text.contains(|it: char| it == '\'' || it.is_control()) =>
        {
            format!("'{text}'")
        }
        Value::Array(items)
            if items.len() > 1 && items[0].as_str().is_some_and(|first| first.len() > 8) =>
        {
            format!(
                "[\n{}]",
                items.iter().map(|item| format!("    {},\n", spelled(item))).collect::<String>()
            )
        }
        Value::Array(items) => format!("[{}]", all(items.iter().map(spelled).collect())),
        Value::Object(keys) => {
            format!(
                "{{ {} }}",
                all(keys
                    .iter()
                    .map(|(key, value)| format!("{} = {}", json!(key), spelled(value)))
                    .collect())
            )
        }
        other => other.to_string().replace('\x7F', "\\u007F"),
    }
}

impl Discovered {
    pub(super) fn note(&mut self, key: &'static str, seen: impl Into<String>) {
        self.notes.entry(key).or_default().push(seen.into());
    }

    pub(super) fn remark(&mut self, seen: impl Into<String>) {
        self.remarks.push(seen.into());
    }

    pub(super) fn assume(&mut self, what: impl Into<String>) {
        self.assumptions.push(what.into());
    }

    /// What is taken to be so, in a line.
    pub fn assumed(&self) -> String {
        self.assumptions.join("; ")
    }

    /// Each key that has a note, or another value than its default.
    fn keys(&self) -> impl Iterator<Item = (String, Value)> {
        let (all, usual) = (json!(self.adapter), json!(Adapter::default()));
        let all = all.as_object().cloned().unwrap_or_default().into_iter();
        all.filter(move |(key, value)| {
            self.notes.contains_key(key.as_str()) || usual[key] != *value
        })
    }

    pub fn to_toml(&self) -> String {
        let comments =
            |lines: &[String]| lines.iter().map(|line| format!("# {line}\n")).collect::<String>();
        let given = vec!["As it was given.".to_owned()];
        let keys = self.keys().map(|(key, value)| {
            format!(
                "{}{key} = {}\n",
                comments(self.notes.get(key.as_str()).unwrap_or(&given)),
                spelled(&value)
            )
        });
        let remarks = Some(comments(&self.remarks)).filter(|remarks| !remarks.is_empty());
        keys.chain(remarks).collect::<Vec<_>>().join("\n")
    }

    pub fn to_json(&self) -> Value {
        json!({ "adapter": Value::Object(self.keys().collect()), "seen": self.notes, "remarks": self.remarks })
    }
}
