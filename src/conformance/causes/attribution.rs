//! One fault, one finding: deciding which of the failing cases fail on their own account.

use crate::conformance::judge::{Judgement, Symptom, Verdict};
use crate::conformance::programs::Case;
use crate::standard::{Dialect, Force, Requirement};

pub(crate) fn attribute(cases: &[&Case], judged: &mut [Judgement], dialect: Dialect) {
    excuse_layout(cases, judged);
    explain_failures(cases, judged, dialect);
    for (case, judgement) in cases.iter().zip(judged) {
        judgement.requirement = judgement.requirement.or(case.tests.first().copied());
    }
}

fn violates(judged: &Judgement, symptom: impl Fn(Symptom) -> bool) -> bool {
    judged.verdict == Verdict::Violates && symptom(judged.symptom)
}

/// A fault of layout shows in most cases. It counts against those that test it, or else against
/// the first; the others have shown that their own subjects work.
fn excuse_layout(cases: &[&Case], judged: &mut [Judgement]) {
    let broken = |judged: &Judgement| {
        judged.requirement.filter(|_| violates(judged, |symptom| symptom == Symptom::Layout))
    };
    let faults: Vec<Option<Requirement>> = judged.iter().map(broken).collect();
    for (index, rule) in
        faults.iter().enumerate().filter_map(|(index, rule)| Some((index, (*rule)?)))
    {
        let mut showing = (0..cases.len()).filter(|other| faults[*other] == Some(rule));
        let is_own = |other: &usize| cases[*other].tests.contains(&rule);
        let answers = if showing.clone().any(|other| is_own(&other)) {
            is_own(&index)
        } else if matches!(rule, Requirement::PrintSemicolon | Requirement::PrintString) {
            // These work in their own cases, so the stray spaces are part of a string's value.
            judged[index].symptom = Symptom::Content;
            true
        } else {
            showing.next() == Some(index)
        };
        if !answers {
            let is_about_print = cases[index].tests[0].id().starts_with("print.");
            let verdict = if is_about_print { Verdict::Inconclusive } else { Verdict::Conforms };
            let excused = Judgement::new(
                verdict,
                None,
                format!("its items are right; its layout shows the finding on {rule}"),
            );
            judged[index] = Judgement { touched: judged[index].touched, ..excused };
        }
    }
}

/// A wrong result does not say which rule is broken. Each failing case accuses its subject; the
/// subject whose use goes best with failure across the suite (by the Ochiai coefficient) is
/// convicted, the other failures that it can explain are set aside, and so on with what is left.
fn explain_failures(cases: &[&Case], judged: &mut [Judgement], dialect: Dialect) {
    let accused = |index: usize, judged: &[Judgement]| {
        let subject =
            Some(cases[index].tests[0]).filter(|rule| rule.force(dialect) == Force::Required);
        subject.or(judged[index].requirement).unwrap_or(Requirement::AcceptsPrograms)
    };
    let is_unexplained = |symptom: Symptom| symptom.is_ambiguous() || symptom == Symptom::Unnoticed;
    let mut failing: Vec<usize> =
        (0..judged.len()).filter(|index| violates(&judged[*index], is_unexplained)).collect();
    let passing: Vec<usize> =
        (0..judged.len()).filter(|index| judged[*index].verdict == Verdict::Conforms).collect();
    if passing.is_empty()
        && failing.len() > 1
        && failing
            .iter()
            .all(|index| judged[*index].requirement == Some(Requirement::AcceptsPrograms))
    {
        // Nothing works at all, which is no fault of any one subject.
        return;
    }
    while !failing.is_empty() {
        let using = |rule: Requirement, among: &[usize]| {
            among.iter().filter(|index| judged[**index].touched.contains(rule)).count() as f64
        };
        // Every run uses this rule, so it explains nothing and takes only what is left at the end.
        let is_telling = |rule: Requirement| rule != Requirement::AcceptsPrograms;
        let suspicion = |rule: Requirement| {
            using(rule, &failing).powi(2) / (using(rule, &failing) + using(rule, &passing)).max(1.0)
        };
        let suspects = failing.iter().rev().map(|index| accused(*index, judged));
        let Some(cause) = suspects.max_by(|a, b| {
            is_telling(*a).cmp(&is_telling(*b)).then(suspicion(*a).total_cmp(&suspicion(*b)))
        }) else {
            return;
        };
        // A feature that is only ever refused is missing, and so cannot have given a wrong value.
        let is_missing = failing
            .iter()
            .filter(|index| accused(**index, judged) == cause)
            .all(|index| judged[*index].symptom == Symptom::Refusal);
        failing.retain(|index| {
            let is_own = accused(*index, judged) == cause;
            let judgement = &mut judged[*index];
            let is_explained = judgement.touched.contains(cause)
                && !(is_missing && judgement.symptom == Symptom::Content);
            if !is_own && !is_explained {
                return true;
            }
            judgement.requirement = Some(if is_own { cause } else { cases[*index].tests[0] });
            if !is_own {
                judgement.verdict = Verdict::Inconclusive;
                judgement.set_aside = true;
                judgement.detail = format!(
                    "it fails, but relies on {cause}, which has a finding ({})",
                    judgement.detail
                );
            } else if cause.is_borrowed(dialect) {
                *judgement = judgement.clone().left_open_by(dialect);
            }
            false
        });
    }
}
