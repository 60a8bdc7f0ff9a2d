//! Each document's chapters, with their productions and their requirements.

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::{Dialect, Requirement};

use super::grammar::{Definition, definitions};
use super::productions::Production;

/// A chapter's number and title, and its chief productions. It also has those that they are made of,
/// unless another chapter names them or an earlier one has them.
type Heading = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
const MINIMAL: &[Heading] = &[
    ("4", "Characters and strings", "letter digit quoted-string unquoted-string remark-string"),
    ("5", "Programs", "line statement line-number end-statement"),
    ("6", "Constants", "numeric-constant sign numeric-rep integer"),
    ("7", "Variables", "variable numeric-variable string-variable"),
    ("8", "Expressions", "numeric-expression string-expression"),
    ("9", "Implementation-supplied functions", "numeric-supplied-function"),
    ("10", "User-defined functions", "def-statement numeric-defined-function"),
    ("11", "LET statement", "let-statement"),
    ("12", "Control statements", "goto-statement if-then-statement gosub-statement return-statement on-goto-statement stop-statement"),
    ("13", "FOR and NEXT statements", "for-statement next-statement"),
    ("14", "PRINT statement", "print-statement"),
    ("15", "INPUT statement", "input-statement input-reply"),
    ("16", "READ and RESTORE statements", "read-statement restore-statement"),
    ("17", "DATA statement", "data-statement data-list"),
    ("18", "Array declarations", "dimension-statement option-statement"),
    ("19", "Remark statement", "remark-statement"),
    ("20", "RANDOMIZE statement", "randomize-statement"),
    ("A3", "Conformance", ""),
];

#[rustfmt::skip]
const UMASS: &[Heading] = &[
    ("1", "Introduction", ""),
    ("2", "Terminology", ""),
    ("3", "The language elements", "line statement letter digit"),
    ("4", "Data elements", "numeric-constant sign numeric-rep integer string-constant line-number"),
    ("5", "Variable elements", "variable numeric-variable string-variable numeric-defined-function"),
    ("6", "Expressions", "numeric-expression string-expression numeric-relation relation"),
    ("7.1.1", "Assignment statements", "let-statement"),
    ("7.1.2", "Control statements", "goto-statement if-statement for-statement next-statement gosub-statement return-statement on-goto-statement stop-statement"),
    ("7.1.3", "Input and output statements", "print-statement read-statement reset-statement restore-statement input-statement input-list"),
    ("7.1.4", "Empty statements", ""),
    ("7.2", "Non-executable statements", "dimension-statement data-statement data-element-list def-statement end-statement remark-statement"),
    ("8", "Functions", "numeric-function-ref"),
    ("9", "BASIC programs", ""),
    (BORROWED, "Rules that are borrowed where it is silent", ""),
];

const LEE: &[Heading] = &[
    ("D", "The default rules", ""),
    ("A1", "Concrete syntax", "line"),
    ("A2", "Abstract syntax", ""),
    ("A3", "Interpreter", ""),
    (BORROWED, "Rules that are borrowed where it is silent", ""),
];

const BORROWED: &str = "ECMA-55";

#[derive(Serialize, TS)]
#[ts(rename = "Publication")]
pub struct Document {
    dialect: &'static str,
    title: &'static str,
    chapters: Vec<Chapter>,
}

#[derive(Serialize, TS)]
struct Chapter {
    number: String,
    title: &'static str,
    productions: Vec<Production>,
    /// The ids of its requirements.
    rules: Vec<&'static str>,
}

/// ISO 6373 has conformance as clause 2, which moves the others up by one.
fn headings(dialect: Dialect) -> Vec<(String, &'static str, &'static str)> {
    let own = |&(number, title, chief): &Heading| (number.to_owned(), title, chief);
    match dialect {
        Dialect::Iso6373 => {
            let moved =
                |it: &Heading| (it.0.parse().map_or(2, |n: u8| n + 1).to_string(), it.1, it.2);
            let mut all = Vec::from_iter(MINIMAL.iter().map(moved));
            all.rotate_right(1);
            all
        }
        Dialect::Umass73 => UMASS.iter().map(own).collect(),
        Dialect::Lee72 => LEE.iter().map(own).collect(),
        _ => MINIMAL.iter().map(own).collect(),
    }
}

/// `13.4` is in `13`, `D4` in `D`, and `ECMA-55 14.4` among the borrowed.
fn is_in(rule: Requirement, dialect: Dialect, chapter: &str) -> bool {
    let has_own_numbers = !chapter.ends_with(|it: char| it.is_ascii_digit()) || chapter == BORROWED;
    rule.is_in_clause(chapter, dialect)
        || has_own_numbers && rule.clause(dialect).is_some_and(|it| it.starts_with(chapter))
}

/// Takes a production and its parts out of those that are left, but for the parts that are reserved.
fn take(name: &str, left: &mut BTreeMap<String, Definition>, reserved: &[&str]) -> Vec<Production> {
    let Some(definition) = left.remove(name) else { return Vec::new() };
    let parts = definition.form.names().into_iter().filter(|part| !reserved.contains(part));
    let parts = parts.flat_map(|part| take(part, left, reserved));
    [Production::new(name, &definition)].into_iter().chain(parts).collect()
}

impl Document {
    pub fn of(dialect: Dialect) -> Result<Self, String> {
        let (headings, mut left) = (headings(dialect), definitions(dialect)?);
        let reserved = Vec::from_iter(headings.iter().flat_map(|it| it.2.split_whitespace()));
        let mut unplaced = Vec::from_iter(
            reserved.iter().filter(|it| !left.contains_key(**it)).map(|it| it.to_string()),
        );
        let chapters = Vec::from_iter(headings.iter().map(|(number, title, chief)| {
            Chapter {
                number: number.clone(),
                title,
                productions: chief
                    .split_whitespace()
                    .flat_map(|it| take(it, &mut left, &reserved))
                    .collect(),
                rules: dialect
                    .requirements()
                    .filter(|it| is_in(*it, dialect, number))
                    .map(Requirement::id)
                    .collect(),
            }
        }));
        let ids = dialect.requirements().map(Requirement::id);
        unplaced.extend(
            ids.filter(|id| !chapters.iter().any(|it| it.rules.contains(id))).map(String::from),
        );
        unplaced.extend(left.into_keys());
        match unplaced.is_empty() {
            true => Ok(Self { dialect: dialect.name(), title: dialect.document(), chapters }),
            false => {
                Err(format!("the chapters of {dialect} do not account for {}", unplaced.join(", ")))
            }
        }
    }
}
