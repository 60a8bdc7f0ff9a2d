//! What an implementation may do with a program that breaks a static rule.

use super::{Judgement, Observation, Page, Reason, Sample, Symptom, Trouble, Verdict};
use crate::standard::{Requirement, Topic};
use crate::translator::Rejection;

pub(super) fn beyond_limits() -> Judgement {
    Judgement::new(Verdict::Inconclusive, None, "the program is beyond the judge's own limits")
}

/// Whether the verdict on a lenient reading of a program stands. An implementation may refuse such
/// a program, and may make what it likes of a character that is not in the set.
pub(super) fn still_holds(leniently: &Judgement, rejection: &Rejection) -> bool {
    let is_spelling = |rule: Requirement| {
        use Requirement as R;
        rule.topic() != Topic::Character
            && !matches!(rule, R::QuotedCharacters | R::MessageCharacters | R::UnquotedCharacters)
    };
    leniently.verdict != Verdict::Violates
        || (!matches!(leniently.symptom, Symptom::Refusal | Symptom::Trouble)
            && super::broken(rejection)
                .iter()
                .all(|rule| is_spelling(rule) || rule == Requirement::UpperCase))
}

/// ECMA-55 Appendix 3: a faulty program gets an error, or else a meaning of its own.
pub(super) fn judge_rejection(
    sample: &Sample,
    rejection: &Rejection,
    observation: &Observation,
) -> Judgement {
    let Some(error) = rejection.diagnostics().first().filter(|_| !rejection.is_limit()) else {
        return beyond_limits();
    };
    let quoted = sample.quoted();
    let page = Page::new(&observation.output, None, &quoted, None);
    let opens_with_print = error.row > Some(1)
        && sample
            .program
            .lines()
            .next()
            .is_some_and(|row| row.contains(" PRINT \"") && !row.contains("\"\""));
    let finding = |verdict, rule, what: &str| {
        let unchecked = "the program is not standard, so its output was not checked";
        let words = format!("{what}; {unchecked} ({})", error.message);
        Judgement {
            line: error.line,
            reported_from: error.line.filter(|_| verdict == Verdict::Conforms),
            ..Judgement::new(verdict, rule, Reason::Measured(words))
        }
    };
    match observation.trouble.as_ref().filter(|trouble| {
        !matches!(trouble, Trouble::NotText | Trouble::NotBuilt | Trouble::Waiting)
    }) {
        _ if observation.has_message() => {
            finding(Verdict::Conforms, error.requirement, "there is a message")
        }
        Some(Trouble::Crash(_)) => finding(
            Verdict::Violates,
            Some(Requirement::ReportsRejection),
            "it crashes without a message",
        ),
        Some(trouble) => finding(
            Verdict::Inconclusive,
            error.requirement,
            &format!("the run ended in {trouble}"),
        ),
        None if page.has_message() && !page.has_item() => {
            finding(Verdict::Conforms, error.requirement, "it printed only what may be a message")
        }
        None if page.has_message() => finding(
            Verdict::Inconclusive,
            error.requirement,
            "it ran, and also printed what may be a message",
        ),
        None if page.has_item() => finding(Verdict::Extension, error.requirement, "it is accepted"),
        None if opens_with_print && observation.messages.is_some() => finding(
            Verdict::Violates,
            Some(Requirement::ReportsRejection),
            "it is refused, and no reason is given",
        ),
        None => finding(
            Verdict::Inconclusive,
            error.requirement,
            "neither a report nor any output could be observed",
        ),
    }
}
