//! What is known of one implementation's faults, and need not be tried again.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::signatures::Signatures;
use crate::conformance::judge::{Evidence, Symptom};
use crate::conformance::programs::{LADDER, Rung};
use crate::standard::Requirement;

/// A rung that fails.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub rung: &'static Rung,
    /// Whether only the layout is wrong, so that the feature can still be used.
    pub is_blemish: bool,
    pub evidence: Evidence,
}

impl Fault {
    pub fn rule(&self) -> Requirement {
        self.evidence.judgement.requirement.unwrap_or(self.rung.marker)
    }

    pub fn is_missing(&self) -> bool {
        self.evidence.judgement.symptom == Symptom::Refusal
    }
}

/// For each rung that has been tried, its fault if it has one.
#[derive(Debug)]
pub(crate) struct Climb(pub Vec<Mutex<Option<Option<Fault>>>>);

impl Default for Climb {
    fn default() -> Self {
        Self(LADDER.iter().map(|_| Mutex::new(None)).collect())
    }
}

/// What experiments on one implementation have shown so far.
#[derive(Debug, Default)]
pub(crate) struct Learnt {
    pub(super) climb: Climb,
    /// For a rule, whether a built-in case that has it as its subject fails on its own account.
    pub(super) own_cases: Mutex<HashMap<Requirement, bool>>,
    signatures: Mutex<Signatures>,
}

impl Learnt {
    pub fn signatures(&self) -> MutexGuard<'_, Signatures> {
        self.signatures.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
