//! The files in which `fuzz` saves a finding, and which `conform` runs again.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::exit::Outcome;
use super::files;
use crate::conformance::{Judged, Verdict};
use crate::standard::Requirement;

/// Where in this folder a finding's program goes.
pub fn path_for(finding: &Judged, folder: &Path) -> PathBuf {
    let rule = finding.judgement.requirement.map_or("", Requirement::id).replace('.', "-");
    folder.join(format!("{rule}-{}.bas", finding.name))
}

/// Writes NAME.bas, NAME.in if there are replies, and the verdict as NAME.json.
pub fn save(finding: &Judged, path: &Path) -> Outcome<()> {
    if !finding.replies.is_empty() {
        files::write(&path.with_extension("in"), files::joined(&finding.replies))?;
    }
    files::write(&path.with_extension("json"), serde_json::to_string_pretty(finding)?)?;
    files::write(path, finding.program.as_deref().unwrap_or_default())
}

#[derive(Deserialize)]
struct Saved {
    requirement: Requirement,
    program: String,
}

/// Gives a saved finding that still fails the requirement that it was saved with, unless the
/// failure itself points at one. The campaign had more to go on than this one program.
pub fn recall_requirement(case: &mut Judged) {
    if case.judgement.verdict != Verdict::Violates || !case.judgement.symptom.is_ambiguous() {
        return;
    }
    // Most programs are no findings, and any other JSON file beside one is none of our business.
    let text = files::text(&Path::new(&case.name).with_extension("json")).unwrap_or_default();
    if let Ok(Saved { requirement, program }) = serde_json::from_str(&text)
        && case.program == Some(program)
    {
        case.judgement.requirement = Some(requirement);
    }
}
