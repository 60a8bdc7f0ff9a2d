//! All that the book is written from.

mod chapters;
mod example;
mod grammar;
mod productions;

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::conformance::{Property, UNSHOWABLE};
use vdl_basic::{Dialect, Requirement};

use chapters::Document;
use example::Example;

#[derive(Serialize, TS)]
pub struct Book {
    documents: Vec<Document>,
    requirements: Vec<Entry>,
}

/// One requirement.
#[derive(Serialize, TS)]
struct Entry {
    id: &'static str,
    /// Its name in the source.
    name: String,
    sentence: &'static str,
    citations: Vec<Citation>,
    ansi: Option<&'static str>,
    example: Option<Example>,
    property: Option<Stated>,
    /// Why no program can show it, if none can.
    unshowable: Option<&'static str>,
}

#[derive(Serialize, TS)]
struct Citation {
    dialect: &'static str,
    document: &'static str,
    clause: String,
    force: String,
    /// The rule as this document has it, if that differs.
    wording: Option<&'static str>,
    borrowed: bool,
    reading: bool,
}

/// A built-in property, and the first dialect that it is for.
#[derive(Serialize, TS)]
struct Stated {
    source: &'static str,
    dialect: &'static str,
}

pub fn book() -> Result<Book, String> {
    Ok(Book {
        documents: Dialect::ALL.iter().copied().map(Document::of).collect::<Result<_, _>>()?,
        requirements: Requirement::ALL.iter().copied().map(entry).collect(),
    })
}

fn entry(requirement: Requirement) -> Entry {
    let dialects = || Dialect::ALL.iter().copied().filter(|it| requirement.applies_to(*it));
    let citation = |dialect: Dialect| Citation {
        dialect: dialect.name(),
        document: dialect.document(),
        clause: requirement.clause(dialect).unwrap_or_default(),
        force: requirement.force(dialect).to_string(),
        wording: Some(requirement.sentence_in(dialect)).filter(|it| *it != requirement.sentence()),
        borrowed: requirement.is_borrowed(dialect),
        reading: requirement.is_our_reading(dialect),
    };
    // The best is that which is most nearly about this rule alone.
    let property = dialects().find_map(|dialect| {
        let all = Property::built_in().iter().filter(|it| it.is_for(dialect));
        let placed = all
            .filter_map(|it| Some((it.tests().iter().position(|rule| *rule == requirement)?, it)));
        let (_, best) = placed.min_by_key(|(place, it)| (*place, it.tests().len()))?;
        Some(Stated { source: best.source(), dialect: dialect.name() })
    });
    Entry {
        id: requirement.id(),
        name: format!("{requirement:?}"),
        sentence: requirement.sentence(),
        citations: dialects().map(citation).collect(),
        ansi: requirement.ansi_clause(),
        example: dialects().find_map(|dialect| Example::of(requirement, dialect)),
        property,
        unshowable: UNSHOWABLE.iter().find(|(it, _)| *it == requirement).map(|(_, reason)| *reason),
    }
}
