//! What an implementation may do with a program that breaks a static rule.

use super::page::Page;
use super::{Judgement, Observation, Sample, Trouble, Verdict};
use crate::standard::Requirement;
use crate::translator::Rejection;

/// ECMA-55 Appendix 3: a faulty program gets an error, or else a meaning of its own.
pub(super) fn judge_rejection(
    sample: &Sample,
    rejection: &Rejection,
    observation: &Observation,
) -> Judgement {
    let Some(error) = rejection.diagnostics().first().filter(|_| !rejection.is_limit()) else {
        return Judgement::new(
            Verdict::Inconclusive,
            None,
            "the program is beyond the judge's own limits",
        );
    };
    let quoted: Vec<String> = sample
        .program
        .lines()
        .flat_map(|row| row.split('"').skip(1).step_by(2))
        .map(str::to_owned)
        .collect();
    let page = Page::new(&observation.output, None, &quoted);
    let opens_with_print = error.row > Some(1)
        && sample
            .program
            .lines()
            .next()
            .is_some_and(|row| row.contains(" PRINT \"") && !row.contains("\"\""));
    let finding = |verdict, rule, what: &str| Judgement {
        line: error.line,
        ..Judgement::new(verdict, rule, format!("{what} ({})", error.message))
    };
    match &observation.trouble {
        _ if observation.has_message() => {
            finding(Verdict::Conforms, error.requirement, "the error is reported")
        }
        Some(Trouble::Crash(_)) => finding(
            Verdict::Violates,
            Some(Requirement::ReportsRejection),
            "it crashes without a message",
        ),
        Some(trouble) => finding(
            Verdict::Inconclusive,
            error.requirement,
            &format!("the program has no standard meaning, and led to {trouble}"),
        ),
        None if page.has_message() && !page.has_item() => {
            finding(Verdict::Conforms, error.requirement, "the error is reported")
        }
        None if page.has_message() => finding(
            Verdict::Inconclusive,
            error.requirement,
            "the program ran, and printed something that may be a report of its error",
        ),
        None if page.has_item() => finding(
            Verdict::Extension,
            error.requirement,
            "a program outside the standard is accepted",
        ),
        None if opens_with_print && observation.messages.is_some() => finding(
            Verdict::Violates,
            Some(Requirement::ReportsRejection),
            "the program is refused, and no reason is given",
        ),
        None => finding(
            Verdict::Inconclusive,
            error.requirement,
            "neither a report nor any output could be observed",
        ),
    }
}
