//! How much each rule is used in the written cases. A failing program that needs a rare rule is
//! likelier to fail for that one than for a rule which most programs use.

use std::sync::OnceLock;

use super::suite::Case;
use super::traits::Traits;
use crate::conformance::judge::{Judge, Latitude, Limits};
use crate::standard::{Dialect, Requirement, Requirements};

/// The shares of the cases that use a rare rule, and one that tells nothing of a program.
const RARE: f64 = 0.1;
const USUAL: f64 = 0.35;

/// The rules of each case that conforms.
pub(crate) struct Usage(Vec<Requirements>);

impl Usage {
    pub fn of(dialect: Dialect) -> &'static Self {
        static ALL: [OnceLock<Usage>; Dialect::ALL.len()] =
            [const { OnceLock::new() }; Dialect::ALL.len()];
        ALL[dialect as usize].get_or_init(|| {
            let latitude = Latitude::any(dialect);
            let rules = |case: &Case| {
                let sample = case.short_form();
                let judge = Judge::new(&sample, &latitude, Limits::default());
                judge.outline().map(|_| Traits::of(&judge).rules)
            };
            Self(Case::written(dialect).filter_map(rules).collect())
        })
    }

    fn users(&self, rule: Requirement) -> impl Iterator<Item = &Requirements> {
        self.0.iter().filter(move |rules| rules.contains(rule))
    }

    pub fn count(&self, rule: Requirement) -> usize {
        self.users(rule).count()
    }

    pub fn is_rare(&self, rule: Requirement) -> bool {
        self.count(rule) as f64 <= RARE * self.0.len() as f64
    }

    pub fn is_usual(&self, rule: Requirement) -> bool {
        self.count(rule) as f64 > USUAL * self.0.len() as f64
    }

    /// The least used of these rules, if it is rare.
    pub fn rarest(&self, rules: impl Iterator<Item = Requirement>) -> Option<Requirement> {
        rules.min_by_key(|rule| self.count(*rule)).filter(|rule| self.is_rare(*rule))
    }

    /// Whether a rule merely comes with another, as a call comes with SGN.
    pub fn comes_with(&self, rule: Requirement, other: Requirement) -> bool {
        self.users(other).all(|it| it.contains(rule)) && self.count(rule) > self.count(other)
    }
}
