//! One fault, as a report shows it: a failing program beside a passing one.

use serde::Serialize;

use super::Judged;
use super::title::title;
use crate::conformance::causes::{Basis, Fault, Trial};
use crate::conformance::judge::{Judge, Judgement, Observed, Verdict};
use crate::conformance::programs::{Draft, Site};
use crate::conformance::subject::Subject;
use crate::standard::{Dialect, Requirement};

/// One fault, with all the cases that show it. Two findings may have one requirement.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// `violates`, `departs` or `extension`.
    pub verdict: Verdict,
    /// What was seen. It is true even when the requirement is a guess.
    pub title: String,
    /// The requirement.
    pub requirement: Requirement,
    /// Where the dialect's document states it.
    pub clause: Option<String>,
    /// The names of the cases, first the one that shows it best.
    pub cases: Vec<String>,
    /// How the requirement was arrived at.
    pub basis: Basis,
    /// How many cases cannot be judged until it is fixed.
    pub blocks: usize,
    /// The smallest failing program that was found.
    pub witness: String,
    /// The witness's replies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub replies: Vec<String>,
    /// What the implementation did with the witness.
    pub observed: Option<Observed>,
    /// One whole output of the witness that would pass, under the implementation's profile.
    pub expected: Option<String>,
    /// The exceptions of that run, in our words. Any words will do for a message.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub expected_messages: Vec<String>,
    /// A program that is one edit away from the witness, and passes.
    pub contrast: Option<String>,
    /// The contrast's replies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub contrast_replies: Vec<String>,
    /// Whether the contrast passes only in its items, since a fault of layout shows in it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub contrast_has_wrong_layout: bool,
    /// That edit, in words.
    pub edit: Option<String>,
    /// The contrast, if it means the same as the witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twin: Option<String>,
    /// Why it is intended, if a baseline says that it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The verdict on the witness, with its replies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) shown: Option<Judged>,
}

impl Finding {
    /// What one case says by itself, with no experiment.
    pub(crate) fn of_case(case: &Judged, dialect: Dialect) -> Self {
        let judgement = &case.judgement;
        let requirement = judgement.requirement.unwrap_or(Requirement::AcceptsPrograms);
        Self {
            verdict: judgement.verdict,
            title: judgement.detail.clone(),
            requirement,
            clause: requirement.clause(dialect),
            cases: vec![case.name.clone()],
            basis: if judgement.symptom.is_ambiguous() { Basis::Likely } else { Basis::Direct },
            blocks: 0,
            witness: case.program.clone().unwrap_or_default(),
            replies: case.replies.clone(),
            observed: judgement.observed.as_deref().cloned(),
            expected: None,
            expected_messages: Vec::new(),
            contrast: None,
            contrast_replies: Vec::new(),
            contrast_has_wrong_layout: false,
            edit: None,
            twin: None,
            reason: None,
            shown: Some(Judged { program: None, command: None, how: None, ..case.clone() }),
        }
    }

    /// What one run shows. `row` is the line or the reply that is known to matter, if one is.
    pub(crate) fn of_run(name: &str, judge: &Judge<'_>, run: &Trial, row: Option<usize>) -> Self {
        let (case, expected) = (
            Judged::new(name, run.judgement.clone(), Some(&run.sample)),
            judge.expected(run.judgement.observed.as_ref().map_or("", |it| &it.output)),
        );
        let due = expected.iter().flat_map(|it| &it.exceptions);
        Self {
            title: title(run, row, expected.as_ref(), judge.dialect()),
            expected_messages: due.map(|it| it.message.clone()).collect(),
            expected: expected.map(|it| it.output),
            ..Self::of_case(&case, judge.dialect())
        }
    }

    /// What the loop has shown. `name` is that of the case that shows it best.
    pub(super) fn of_fault(name: &str, fault: &Fault, subject: &Subject<'_>) -> Self {
        let (dialect, mut witness) = (subject.latitude.dialect(), Trial::clone(&fault.witness));
        witness.judgement = under_rule(witness.judgement, fault.rule, dialect);
        // Where the page or an exception shows the fault, the edit may be in a line that only prepares for it.
        let is_elsewhere = |site: &&Site| {
            let is_raised = witness.judgement.reason.is_about_an_exception();
            !fault.has_faithful_edit()
                && (fault.is_of_layout() || is_raised && site.statement == Requirement::LetForm)
        };
        let site = fault.site().filter(|site| !is_elsewhere(site) && fault.edits_one_line());
        let row = site.map(|site| site.row);
        let mut of_run = Self::of_run(name, &subject.judge(&witness.sample), &witness, row);
        if let Some(rung) = fault.rung.filter(|_| !fault.is_of_layout()) {
            of_run.title = format!("The simplest use of {} fails. {}", rung.name, of_run.title);
        }
        let Some(contrast) = &fault.contrast else { return Self { basis: fault.basis, ..of_run } };
        let (program, verdict) = (&contrast.trial.sample.program, contrast.trial.judgement.verdict);
        Self {
            basis: fault.basis,
            contrast: Some(program.clone()),
            contrast_replies: contrast.trial.sample.replies.clone(),
            contrast_has_wrong_layout: verdict != Verdict::Conforms,
            edit: Some(contrast.edit.in_words(&Draft::new(&witness.sample, dialect))),
            twin: contrast.is_twin.then(|| program.clone()),
            ..of_run
        }
    }
}

/// A failure, once its rule is known. Nobody fails on what their document leaves open.
pub(super) fn under_rule(failure: Judgement, rule: Requirement, dialect: Dialect) -> Judgement {
    let failure = Judgement { requirement: Some(rule), ..failure };
    match failure.verdict {
        Verdict::Violates if rule == Requirement::InitialValue => {
            let detail = "it is refused for naming a variable that no statement assigns, and the \
                value of such a variable is left to the implementation";
            Judgement { verdict: Verdict::Inconclusive, detail: detail.to_owned(), ..failure }
        }
        Verdict::Violates if rule.is_borrowed(dialect) => failure.left_open_by(dialect),
        _ => failure,
    }
}
