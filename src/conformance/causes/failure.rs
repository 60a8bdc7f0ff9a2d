//! A failing program on its way round the loop.

use std::sync::Arc;

use super::fault::Fault;
use super::trial::Trial;
use crate::conformance::judge::{Judge, Judgement, Latitude, Observation, Verdict};
use crate::conformance::programs::Case;
use crate::conformance::subject::Subject;
use crate::standard::{Requirement, Requirements};

/// The most faults that are looked for in one program.
const MOST_LINKS: usize = 8;

/// A program that fails, and what has been found out about why.
pub(crate) struct Failure {
    pub case: Option<&'static Case>,
    /// The program as far as it has been repaired.
    pub(super) trial: Arc<Trial>,
    /// The faults that it has, in the order in which they show.
    pub links: Vec<Link>,
    pub progress: Progress,
    /// How many of the known faults have been held against it as it now is.
    pub(super) compared: Option<usize>,
    /// Whether the repairs so far have left what its case is about.
    pub(super) keeps_subject: bool,
    /// Whether it has nothing but what it needs in order to fail.
    pub(super) is_shrunk: bool,
    /// Whether the runs for its turn have been made ahead.
    pub(super) is_prepared: bool,
}

/// That a program has a fault.
pub(crate) struct Link {
    pub fault: Arc<Fault>,
    /// The verdict on the program once the earlier faults had been repaired.
    pub judgement: Judgement,
    /// Whether the program shows the fault itself, and does not merely need what is broken.
    pub is_instance: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// It fails for a cause that is not known.
    Open,
    /// With its faults repaired it passes, and still tests what its case is about.
    Mended,
    /// No more can be learnt from it.
    Closed,
}

impl Failure {
    pub fn new(trial: Trial, case: Option<&'static Case>) -> Self {
        let (trial, links) = (Arc::new(trial), Vec::new());
        Self {
            case,
            trial,
            links,
            progress: Progress::Open,
            compared: None,
            keeps_subject: true,
            is_shrunk: false,
            is_prepared: false,
        }
    }

    pub(super) fn of_witness(witness: &Trial) -> Self {
        Self { is_shrunk: true, ..Self::new(witness.clone(), None) }
    }

    /// Whether a verdict may rest on what was only the refusal of a missing feature. That can pass
    /// for a report, for a prompt, or for what an implementation makes of a faulty program or reply.
    pub fn may_hide_in(judgement: &Judgement) -> bool {
        judgement.reported_from.is_some()
            || judgement.verdict == Verdict::Extension
            || judgement.touched.contains(Requirement::InputWaits)
    }

    pub fn is_open(&self) -> bool {
        self.progress == Progress::Open
    }

    /// The failures that are likeliest to have one plain cause come first.
    pub(super) fn turn(&self) -> impl Ord + use<> {
        let Trial { judgement, traits, .. } = &*self.trial;
        let is_derived = self.case.is_some_and(|case| case.piece.is_some());
        (judgement.verdict, is_derived, self.links.len(), traits.rules.iter().count())
    }

    /// Records a fault, and goes on with what is left of the failure.
    pub(super) fn link(
        &mut self,
        fault: &Arc<Fault>,
        is_instance: bool,
        repaired: Option<Arc<Trial>>,
    ) {
        let judgement = self.trial.judgement.clone();
        let rest = repaired.or_else(|| {
            judgement.on_items.is_some().then(|| self.trial.apart_from_layout().into())
        });
        self.links.push(Link { fault: fault.clone(), judgement, is_instance });
        self.progress = match &rest {
            Some(rest) if rest.judgement.verdict == Verdict::Conforms && self.keeps_subject => {
                Progress::Mended
            }
            Some(rest) if rest.judgement.fails() && self.links.len() < MOST_LINKS => Progress::Open,
            _ => Progress::Closed,
        };
        (self.trial, self.compared) = (rest.unwrap_or(self.trial.clone()), None);
    }

    /// The verdict on the program as far as it has been repaired.
    pub fn rest(&self) -> &Judgement {
        &self.trial.judgement
    }

    /// Whether the program as far as it has been repaired passes, and still uses the rule that its
    /// case is about. If its layout counts, `waived` has the rules of form that its numbers may break.
    pub fn passes_repaired(&self, subject: &Subject<'_>, waived: Option<Requirements>) -> bool {
        let Trial { sample, judgement, traits, .. } = &*self.trial;
        let about = self.case.and_then(|case| case.tests.first());
        let has_right_layout = |waived: Requirements| {
            let latitude = Latitude { waived, ..subject.latitude.clone() };
            judgement.observed.as_ref().is_none_or(|it| {
                let (output, messages) = (it.output.clone(), it.messages.clone());
                let seen =
                    Observation { output, messages, status: it.status, ..Default::default() };
                Judge::new(sample, &latitude, subject.limits).judge(&seen).verdict
                    == Verdict::Conforms
            })
        };
        judgement.verdict == Verdict::Conforms
            && (self.keeps_subject || about.is_some_and(|rule| traits.rules.contains(*rule)))
            && waived.is_none_or(has_right_layout)
    }

    pub(super) fn has(&self, fault: &Arc<Fault>) -> bool {
        self.links.iter().any(|link| Arc::ptr_eq(&link.fault, fault))
    }
}
