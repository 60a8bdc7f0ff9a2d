//! What one turn of the loop has shown.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::trial::Trial;
use super::trigger::Trigger;
use crate::conformance::judge::Symptom;
use crate::conformance::programs::{Change, Edit, Rung, Site, Traits};
use crate::standard::{Requirement, Requirements};

/// How a finding's requirement was arrived at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// The failure itself shows it, as the printed form of a number or a measurement does.
    Direct,
    /// A tiny program fails, in which all but this feature has been seen to work.
    Ladder,
    /// A program that means the same, and lacks this construct, passes.
    Twin,
    /// No experiment confirmed it.
    Likely,
    /// A program that differs by one edit, and does not use this rule, passes.
    Contrast,
}

/// The faults that have one of these are one finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FindingId(pub(super) usize);

/// A passing program that is one edit away from a witness.
#[derive(Clone, Debug)]
pub(crate) struct Contrast {
    pub edit: Edit,
    pub trial: Arc<Trial>,
    /// Whether the definition does the same with both.
    pub is_twin: bool,
}

#[derive(Debug)]
pub(crate) struct Fault {
    pub finding: FindingId,
    pub witness: Arc<Trial>,
    pub contrast: Option<Contrast>,
    /// The rung, if a whole feature fails.
    pub rung: Option<&'static Rung>,
    pub rule: Requirement,
    pub basis: Basis,
    pub(super) trigger: Mutex<Trigger>,
}

impl Fault {
    /// One that is shown by a measurement, and not by what the program has in it.
    pub(super) fn measured(witness: Arc<Trial>) -> Self {
        let rule = witness.judgement.requirement.unwrap_or(Requirement::AcceptsPrograms);
        let (finding, trigger) = (FindingId(0), Mutex::default());
        Self { finding, witness, contrast: None, rung: None, rule, basis: Basis::Direct, trigger }
    }

    pub(super) fn trigger(&self) -> MutexGuard<'_, Trigger> {
        self.trigger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn change(&self) -> Option<Change> {
        self.contrast.as_ref().map(|it| it.edit.change)
    }

    /// The rules that the witness uses and the contrast does not.
    pub(super) fn lost_rules(&self) -> Requirements {
        let lost = |it: &Contrast| self.witness.traits.rules_beyond(&it.trial.traits);
        self.contrast.as_ref().map(lost).unwrap_or_default()
    }

    /// Where in the witness the edit was made.
    pub fn site(&self) -> Option<&Site> {
        self.contrast.as_ref()?.edit.site.as_ref()
    }

    /// Whether the site is all that the edit points at. A law rewrites every line that it can.
    pub fn edits_one_line(&self) -> bool {
        self.contrast.as_ref().is_some_and(|it| {
            let lines = self.witness.sample.program.lines().zip(it.trial.sample.program.lines());
            !matches!(it.edit.change, Change::Rewritten(_))
                || lines.filter(|(old, new)| old != new).count() == 1
        })
    }

    /// Whether it is a rung that does not run at all, as against one that gives a wrong result.
    pub fn is_a_missing_feature(&self) -> bool {
        self.rung.is_some()
            && matches!(self.witness.judgement.symptom, Symptom::Refusal | Symptom::Trouble)
    }

    /// Whether only the layout is wrong, so that the values of a program can still be judged.
    pub fn is_of_layout(&self) -> bool {
        self.witness.is_of_layout()
    }

    /// Whether the contrast still computes and shows what the witness does. To split a PRINT only
    /// hides its layout.
    pub fn has_faithful_edit(&self) -> bool {
        self.change()
            .is_some_and(|it| it.keeps_values() && !(it == Change::Split && self.is_of_layout()))
    }

    /// Whether it has been seen in every program with some traits, and this program has them.
    pub(super) fn is_surely_in(&self, program: &Traits) -> bool {
        match self.rung {
            Some(rung) => rung.is_needed_by(program.rules),
            None => Some(self.trigger()).is_some_and(|it| it.is_sure && it.is_in(program)),
        }
    }
}
