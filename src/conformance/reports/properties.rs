//! The results of properties, as text and as JUnit XML.

use quick_junit::{NonSuccessKind, SerializeError, TestCase, TestCaseStatus, TestSuite};

use super::junit::fit_for_xml;
use super::text::{describe, labelled};
use crate::conformance::campaign::Report;
use crate::conformance::judge::Verdict;
use crate::conformance::properties::{Counterexample, Standing, Tested};
use crate::standard::{Dialect, Requirement, Topic};

/// The most rules of a run that the text names.
const MOST_RULES: usize = 8;

/// A result, with what the command adds to it.
pub(crate) struct Entry {
    pub tested: Tested,
    /// The command that tests it again.
    pub command: String,
    /// The command that steps through its counterexample, if that has been saved.
    pub debug: Option<String>,
}

/// First those that the property tests, and last those that nearly every program has.
fn rules(example: &Counterexample, tests: &[Requirement]) -> String {
    let is_usual = |it: &Requirement| {
        matches!(
            it.topic(),
            Topic::Character | Topic::Program | Topic::Space | Topic::Constant | Topic::Conformance
        )
    };
    let mut rules = example.rules.clone();
    rules.sort_by_key(|it| (!tests.contains(it), is_usual(it)));
    let named = Vec::from_iter(rules.iter().take(MOST_RULES).map(|it| it.id())).join(", ");
    match rules.len().saturating_sub(MOST_RULES) {
        0 => named,
        more => format!("{named}, and {more} more"),
    }
}

/// What stands under the heading of a property that does not hold.
fn details(Entry { tested, command, debug }: &Entry, dialect: Dialect) -> Vec<String> {
    let Some(example) = &tested.counterexample else { return labelled("again", command) };
    let holes =
        Vec::from_iter(example.holes.iter().map(|(name, value)| format!("{name} = {value}")));
    let choice = example.choice.as_ref().map(|it| {
        let line = it.line.map(|line| format!("in line {line}, ")).unwrap_or_default();
        let document = if it.clause.contains("ECMA") { "" } else { dialect.document() };
        format!("{line}{} ({})", it.what, format!("{document} {}", it.clause).trim())
    });
    let optional =
        |label: &str, text: &Option<String>| labelled(label, text.as_deref().unwrap_or_default());
    [
        labelled("with", &holes.join(", ")),
        labelled("program", &example.program),
        labelled("replies", &example.replies.join("\n")),
        optional("same as", &example.same_as),
        optional("unlike", &example.differs_from),
        labelled("claim", &example.claim),
        labelled("but", &example.seen),
        optional("choice", &choice),
        optional("profile", &example.profile),
        optional("cause", &example.cause),
        labelled("rules", &rules(example, &tested.tests)),
        labelled("again", command),
        optional("debug", debug),
    ]
    .concat()
}

/// `lists_all` says that those which hold get a row too.
pub(crate) fn as_text(
    entries: &[Entry],
    causes: Option<&Report>,
    dialect: Dialect,
    lists_all: bool,
) -> String {
    let mut lines = Vec::new();
    for entry @ Entry { tested, .. } in entries {
        let heading = format!("{:9}  {}: {}", tested.result, tested.name, tested.detail);
        match tested.result {
            Standing::Holds => lines.extend(lists_all.then_some(heading)),
            _ => {
                lines.push(heading);
                lines.extend(details(entry, dialect).iter().map(|it| format!("  {it}")));
                lines.push(String::new());
            }
        }
    }
    let findings =
        causes.iter().flat_map(|it| &it.findings).filter(|it| it.verdict == Verdict::Violates);
    for finding in findings {
        lines.extend(describe(finding, dialect));
        lines.extend([format!("  breaks   {}", finding.cases.join(", ")), String::new()]);
    }
    let count =
        |standing: &Standing| entries.iter().filter(|it| it.tested.result == *standing).count();
    let counts =
        Standing::ALL.iter().filter(|it| count(it) > 0).map(|it| format!("{} {it}", count(it)));
    let all = format!("{} propert{}", entries.len(), if entries.len() == 1 { "y" } else { "ies" });
    lines.push(format!("{all}: {}.", Vec::from_iter(counts).join(", ")));
    lines.join("\n") + "\n"
}

/// One that fails or is vacuous fails, and one that is open or undecided is skipped.
pub(crate) fn as_junit(entries: &[Entry], dialect: Dialect) -> Result<String, SerializeError> {
    let mut suite = TestSuite::new(format!("{} properties", dialect.document()));
    for entry @ Entry { tested, .. } in entries {
        let mut status = match tested.result {
            Standing::Holds => TestCaseStatus::success(),
            result if result.is_failure() => TestCaseStatus::non_success(NonSuccessKind::Failure),
            _ => TestCaseStatus::skipped(),
        };
        let heading = format!("{}: {}", tested.result, tested.detail);
        let body = [vec![heading.clone()], details(entry, dialect)].concat().join("\n");
        status.set_message(fit_for_xml(&heading)).set_description(fit_for_xml(&body));
        suite.add_test_case(TestCase::new(fit_for_xml(&tested.name), status));
    }
    let mut xml = quick_junit::Report::new("properties");
    xml.add_test_suite(suite);
    xml.to_string()
}
