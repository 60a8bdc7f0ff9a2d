//! An inquiry into one implementation's failures: what every experiment has to hand.

use std::time::Instant;

use super::learnt::Learnt;
use crate::conformance::judge::{Judge, Judgement, Observation, Sample};
use crate::conformance::programs::Ingredients;
use crate::conformance::subject::Subject;
use crate::standard::{Dialect, Requirement, Requirements};

#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'a> {
    pub subject: &'a Subject<'a>,
    pub learnt: &'a Learnt,
    /// After this it makes no more experiments, and goes by those that it has made.
    pub deadline: Option<Instant>,
}

impl Inquiry<'_> {
    pub(super) fn dialect(&self) -> Dialect {
        self.subject.latitude.dialect()
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The clause that states a rule, without its subclause.
    pub(super) fn chapter(&self, rule: Requirement) -> Option<String> {
        Some(rule.clause(self.dialect())?.split('.').next()?.to_owned())
    }

    pub fn uses(&self, sample: &Sample) -> Requirements {
        Ingredients::of(&self.subject.judge(sample)).rules
    }

    /// Takes note of what a run shows to work.
    pub fn learn_from(&self, judge: &Judge<'_>, judgement: &Judgement, seen: &Observation) {
        if let Some(working) = Ingredients::shown_to_work(judge, judgement, seen) {
            self.learnt.signatures().note_passing(working);
        }
    }
}
