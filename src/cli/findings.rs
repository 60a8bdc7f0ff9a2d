//! The files in which `fuzz` saves a finding, and which `conform` runs again.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::exit::Outcome;
use super::files;
use super::options::Options;
use super::save;
use crate::conformance::{Finding, Judged, Report, Verdict};
use crate::standard::{Diagnostic, Requirement, Severity};

/// Where in this folder a finding's program goes. The file's name has the rule in it, once.
pub fn path_for(finding: &Judged, folder: &Path) -> PathBuf {
    let rule = finding.judgement.requirement.map_or("", Requirement::id).replace('.', "-");
    let name = finding.name.strip_suffix(&format!("-{rule}")).unwrap_or(&finding.name);
    folder.join(format!("{rule}-{name}.bas"))
}

/// Writes NAME.bas, NAME.in if there are replies, and the verdict as NAME.json.
pub fn save(finding: &Judged, path: &Path) -> Outcome<()> {
    if !finding.replies.is_empty() {
        save::write(&path.with_extension("in"), files::joined(&finding.replies))?;
    }
    save::write(&path.with_extension("json"), serde_json::to_string_pretty(finding)?)?;
    save::write(path, finding.program.as_deref().unwrap_or_default())
}

#[derive(Deserialize)]
struct Saved {
    requirement: Requirement,
    program: String,
}

/// A saved program that still fails gives its finding the requirement that it was saved with, unless
/// the failure itself points at one. The campaign had more to go on than this one program.
pub fn recall_requirements(report: &mut Report, options: &Options) {
    let is_guess = |it: &&mut Finding| {
        it.verdict == Verdict::Violates
            && it.shown.as_ref().is_some_and(|it| it.judgement.symptom.is_ambiguous())
    };
    for finding in report.findings.iter_mut().filter(is_guess) {
        let mut cases: Vec<&mut Judged> =
            report.cases.iter_mut().filter(|case| finding.cases.contains(&case.name)).collect();
        let Some(rule) = cases.iter().find_map(|case| saved_requirement(case, options)) else {
            continue;
        };
        cases.retain(|case| case.judgement.requirement == Some(finding.requirement));
        (finding.requirement, finding.clause) = (rule, rule.clause(report.dialect));
        for case in cases.into_iter().chain(&mut finding.shown) {
            (case.judgement.requirement, case.clause) = (Some(rule), finding.clause.clone());
        }
    }
}

fn saved_requirement(case: &Judged, options: &Options) -> Option<Requirement> {
    let path = Some(Path::new(&case.name).with_extension("json")).filter(|it| it.is_file())?;
    let parse =
        |text: String| serde_json::from_str(&text).map_err(|error| files::unreadable(&path, error));
    // Sound JSON of another shape is no finding, and none of our business.
    match files::text(&path).and_then(parse).map(serde_json::from_value) {
        Ok(Ok(Saved { requirement, program })) if case.program.as_ref() == Some(&program) => {
            Some(requirement)
        }
        Ok(_) => None,
        Err(failure) => {
            let message = format!("{failure}; the requirement is chosen without it");
            options.reporter().show(&Diagnostic::new(Severity::Note, "unusable", message));
            None
        }
    }
}
