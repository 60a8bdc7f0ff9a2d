//! A trace for people to read.

use super::{Debugger, Record, Source};
use crate::machine::Change;

/// Where the effects start, if the statement or the instruction leaves room.
const EFFECTS_COLUMN: usize = 44;
/// Deeper instructions are indented no further.
const DEEPEST: usize = 12;

/// What a record did, in a few words each.
pub(crate) fn effects(record: &Record) -> Vec<String> {
    let mut effects = Vec::new();
    if !record.expands.is_empty() {
        effects.push(format!("=> {}", record.expands.join("; ")));
    }
    effects.extend(record.returns.iter().map(|value| format!("PASS: {value}")));
    effects.extend(record.replies.iter().map(|reply| format!("takes {reply:?}")));
    effects.extend(record.changes.iter().map(Change::to_string));
    if !record.output.is_empty() {
        effects.push(format!("prints {:?}", record.output));
    }
    effects.extend(
        record
            .exceptions()
            .map(|each| format!("{} {}: {}", each.severity, each.code, each.message)),
    );
    effects
}

/// One record, given the text of its line. An instruction that starts a statement gets that text
/// as a heading.
pub(crate) fn render(record: &Record, line: &str) -> String {
    let (heading, subject) = match (&record.detail, record.depth) {
        (Some(detail), Some(depth)) => {
            let starts = record.instruction == "execute-statement";
            let heading = if starts { format!("{line}\n") } else { String::new() };
            let rule = record.rule.map(|number| format!("{number}. ")).unwrap_or_default();
            (heading, format!("{}{rule}{detail}", "  ".repeat(depth.min(DEEPEST))))
        }
        _ => (String::new(), format!("{line}{}", if record.resumed { " (resumed)" } else { "" })),
    };
    let mut notes = effects(record);
    let rule = record.requirement.zip(record.clause.as_ref());
    notes.extend(rule.map(|(requirement, clause)| format!("[{clause} {requirement}]")));
    format!("{heading}{:>7}  {subject:EFFECTS_COLUMN$} {}\n", record.step, notes.join("  "))
}

/// The store that gave a variable its value, and what that came from, each with its step.
pub(crate) fn why_this_value(debugger: &Debugger<'_>, variable: &str) -> Result<String, String> {
    let Some(found) = debugger.why(variable)? else {
        return Ok(format!("no earlier step set {variable}"));
    };
    let mut rows =
        vec![format!("{}, stored in line {} [step {}]", found.subject, found.line, found.position)];
    rows.extend(found.sources.iter().map(|source| match source {
        Source::Stored { position, .. } => format!("  from {source} [step {position}]"),
        _ => format!("  from {source}"),
    }));
    rows.extend(found.sources.is_empty().then(|| "  from constants alone".to_owned()));
    rows.extend(
        found
            .is_partial
            .then(|| format!("  and more; these are the first {}", found.sources.len())),
    );
    Ok(rows.join("\n"))
}
