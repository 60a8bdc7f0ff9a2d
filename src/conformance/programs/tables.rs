//! Reading a file of cases, in which one case may stand for a whole table of them.
//!
//! A table is a list of rows, and its first row names the columns. `each` gives one table and
//! `by_each` a second. There is a case for each row, or for each pair of rows, and in its texts
//! `{column}` is what that row has there.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Value;

type Table = Vec<Vec<String>>;

#[derive(Deserialize)]
struct File {
    case: Vec<Written>,
}

#[derive(Deserialize)]
struct Written {
    #[serde(default)]
    each: Table,
    #[serde(default)]
    by_each: Table,
    #[serde(flatten)]
    case: toml::Table,
}

pub(super) fn cases_in<T: DeserializeOwned>(text: &str) -> Result<Vec<T>, toml::de::Error> {
    let file: File = toml::from_str(text)?;
    let cases = file.case.into_iter().flat_map(|Written { each, by_each, case }| {
        let by_first = for_each_row(&Value::Table(case), &each);
        by_first.into_iter().flat_map(move |case| for_each_row(&case, &by_each))
    });
    cases.map(Value::try_into).collect()
}

fn for_each_row(case: &Value, table: &Table) -> Vec<Value> {
    match table.split_first() {
        Some((columns, rows)) => rows.iter().map(|row| filled(case, columns, row)).collect(),
        None => vec![case.clone()],
    }
}

fn filled(value: &Value, columns: &[String], row: &[String]) -> Value {
    let fill = |value: &Value| filled(value, columns, row);
    match value {
        Value::String(text) => {
            let put = |text: String, (column, cell): (&String, &String)| {
                text.replace(&format!("{{{column}}}"), cell)
            };
            Value::String(columns.iter().zip(row).fold(text.clone(), put))
        }
        Value::Array(all) => Value::Array(all.iter().map(fill).collect()),
        Value::Table(all) => Value::Table(all.iter().map(|(k, v)| (k.clone(), fill(v))).collect()),
        other => other.clone(),
    }
}
