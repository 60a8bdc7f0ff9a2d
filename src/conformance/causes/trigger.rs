//! What a program must have for a fault to show in it.

use crate::conformance::programs::{Trait, Traits};
use crate::standard::Requirement;

#[derive(Clone, Debug, Default)]
pub(super) struct Trigger {
    /// What the witness and all its failing neighbours have.
    needed: Vec<Trait>,
    /// Those of them that the contrast lacks.
    pub lost: Vec<Trait>,
    /// The few that a program is looked at for.
    chosen: Vec<Trait>,
    /// Whether no passing program has had all of those.
    pub is_sure: bool,
}

impl Trigger {
    pub fn new(needed: Vec<Trait>, contrast: Option<&Traits>) -> Self {
        let is_lost = |it: &&Trait| contrast.is_some_and(|contrast| !contrast.contains(**it));
        let lost = needed.iter().filter(is_lost).copied().collect();
        Self { needed, lost, chosen: Vec::new(), is_sure: false }
    }

    pub fn is_in(&self, program: &Traits) -> bool {
        !self.needed.is_empty() && self.chosen.iter().all(|it| program.contains(*it))
    }

    pub fn needs(&self, rule: Requirement) -> bool {
        self.needed.contains(&Trait::Uses(rule))
    }

    /// Whether a program uses every rule that the contrast does without.
    pub fn has_lost_rules(&self, program: &Traits) -> bool {
        self.lost.iter().all(|it| !matches!(it, Trait::Uses(_)) || program.contains(*it))
    }

    /// Chooses as few traits as tell the witness from these programs, starting from what the
    /// contrast lacks. If none do, the fault depends on something else, such as a value.
    pub fn tell_from<'a>(&mut self, passing: impl Iterator<Item = &'a Traits>) {
        let mut against: Vec<&Traits> = passing.collect();
        self.chosen = if self.lost.is_empty() { self.needed.clone() } else { Vec::new() };
        against.retain(|program| self.is_in(program));
        while !self.needed.is_empty() && (self.chosen.is_empty() || !against.is_empty()) {
            let holders = |it: &&Trait| against.iter().filter(|them| them.contains(**it)).count();
            let pool = if self.chosen.is_empty() { &self.lost } else { &self.needed };
            let best = pool.iter().min_by_key(holders);
            let helps = |it: &&Trait| self.chosen.is_empty() || holders(it) < against.len();
            let Some(best) = best.filter(helps).copied() else { break };
            against.retain(|program| program.contains(best));
            self.chosen.push(best);
        }
        self.is_sure = against.is_empty() && !self.lost.is_empty();
        if !self.is_sure && !self.lost.is_empty() {
            self.chosen.truncate(1);
        }
    }
}
