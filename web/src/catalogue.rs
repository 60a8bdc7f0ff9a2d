//! The dialects, the profiles and the requirements, for the page's menus and for the book.

use serde_json::{Value, json};
use vdl_basic::conformance::{Case, UNSHOWABLE};
use vdl_basic::{Dialect, Profile, Requirement};

pub fn rule(requirement: Requirement, dialect: Dialect) -> Value {
    json!({ "id": requirement, "cited": requirement.cited(dialect), "sentence": requirement.sentence_in(dialect) })
}

pub fn choices() -> Value {
    let dialect = |it: &Dialect| json!({ "name": it, "about": it.document() });
    let profile = |(name, about): &(&str, &str)| json!({ "name": name, "about": about });
    json!({
        "dialects": Dialect::ALL.iter().map(dialect).collect::<Value>(),
        "profiles": Profile::BUILT_IN.iter().map(profile).collect::<Value>(),
    })
}

pub fn requirements() -> Value {
    Requirement::ALL.iter().copied().map(entry).collect()
}

fn entry(requirement: Requirement) -> Value {
    let dialects = || Dialect::ALL.iter().copied().filter(|it| requirement.applies_to(*it));
    let citation = |dialect: Dialect| {
        json!({
            "dialect": dialect,
            "document": dialect.document(),
            "clause": requirement.clause(dialect),
            "force": requirement.force(dialect),
            "wording": Some(requirement.sentence_in(dialect)).filter(|it| *it != requirement.sentence()),
            "borrowed": requirement.is_borrowed(dialect),
            "reading": requirement.is_our_reading(dialect),
        })
    };
    let example = dialects().find_map(|dialect| {
        let case = Case::example(requirement, dialect)?;
        Some(json!({
            "dialect": dialect,
            "program": case.program,
            "replies": case.replies,
            "profile": case.profile().map(|profile| profile.to_toml()),
            "output": case.output,
            "exceptions": case.exceptions,
            "outcome": case.outcome,
        }))
    });
    json!({
        "id": requirement,
        "name": format!("{requirement:?}"),
        "sentence": requirement.sentence(),
        "citations": dialects().map(citation).collect::<Value>(),
        "ansi": requirement.ansi_clause(),
        "example": example,
        "unshowable": UNSHOWABLE.iter().find(|(it, _)| *it == requirement).map(|(_, reason)| reason),
    })
}
