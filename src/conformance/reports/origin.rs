//! Which part of which work a report is.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::standard::Requirement;

/// What a report of `fuzz` says that its programs met.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Coverage {
    pub exercised: BTreeSet<Requirement>,
    pub missed: BTreeSet<Requirement>,
    /// The first release did not count them.
    pub pairs: Option<PairCount>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct PairCount {
    pub total: usize,
    pub missed: BTreeSet<String>,
}

impl Coverage {
    fn add(&mut self, other: Self) {
        self.exercised.extend(other.exercised);
        self.missed.retain(|rule| other.missed.contains(rule));
        match (&mut self.pairs, other.pairs) {
            (Some(mine), Some(theirs)) => mine.missed.retain(|pair| theirs.missed.contains(pair)),
            (mine, _) => *mine = None,
        }
    }

    pub fn in_words(&self) -> String {
        let pairs = self.pairs.as_ref().map(|PairCount { total, missed }| {
            format!(", and {} of its {total} pairs of features", total.saturating_sub(missed.len()))
        });
        let (met, all) = (self.exercised.len(), self.exercised.len() + self.missed.len());
        format!(
            "The programs exercised {met} of its {all} requirements{}.",
            pairs.unwrap_or_default()
        )
    }
}

/// What the shards of one run have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Work {
    /// Of `vdl-basic`.
    pub version: String,
    /// `conform` or `fuzz`.
    pub command: String,
    /// The commands that build and run a program.
    pub implementation: Vec<String>,
    /// The arguments that choose the programs, and say how they are judged.
    pub arguments: Vec<String>,
    pub seed: Option<u64>,
}

impl Work {
    /// The first thing in which the two differ, in words.
    fn difference(&self, other: &Self) -> String {
        let parts = |it: &Self| {
            [
                ("versions of vdl-basic", it.version.clone()),
                ("commands", it.command.clone()),
                ("commands for the implementation", it.implementation.join("; ")),
                ("arguments", it.arguments.join(" ")),
                ("seeds", it.seed.map(|it| it.to_string()).unwrap_or_default()),
            ]
        };
        let shown =
            |text: &str| if text.is_empty() { "none".to_owned() } else { format!("`{text}`") };
        let pair = parts(self).into_iter().zip(parts(other)).find(|(a, b)| a != b);
        pair.map_or("arguments".to_owned(), |((what, ours), (_, theirs))| {
            format!("{what}, {} and {}", shown(&ours), shown(&theirs))
        })
    }
}

/// Each part I of N.
type Shards = BTreeSet<(u64, u64)>;

/// The shards that a report holds of one run.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Split {
    #[serde(flatten)]
    work: Work,
    shards: Shards,
}

impl Split {
    fn is_whole(&self) -> bool {
        let count = |parts: u64| self.shards.iter().filter(|(_, of)| *of == parts).count() as u64;
        self.shards.iter().all(|(_, parts)| count(*parts) == *parts)
    }
}

/// The keys that say which part of which work a report is.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Origin {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
    /// Each shard that it holds, of whatever run.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    shards: Shards,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    runs: Vec<Split>,
    /// `conform`, with the flags for the same implementation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conform: Option<String>,
}

impl Origin {
    /// For the whole of some work, or for one shard of it.
    pub fn new(work: Work, shard: Option<(u64, u64)>) -> Self {
        let shards = Shards::from_iter(shard);
        let runs = Vec::from_iter(shard.map(|_| Split { work, shards: shards.clone() }));
        Self { shards, runs, ..Self::default() }
    }

    /// An older report says no more of its run than the seed.
    pub(super) fn restored(mut self) -> Self {
        if self.runs.is_empty() && !self.shards.is_empty() {
            let work = Work { seed: self.seed, ..Work::default() };
            self.runs.push(Split { work, shards: self.shards.clone() });
        }
        self
    }

    pub(super) fn add(&mut self, other: Self) {
        self.seed.take_if(|seed| Some(*seed) != other.seed);
        self.conform.take_if(|command| Some(&*command) != other.conform.as_ref());
        self.shards.extend(other.shards);
        for theirs in other.runs {
            match self.runs.iter_mut().find(|it| it.work == theirs.work) {
                Some(mine) => mine.shards.extend(theirs.shards),
                None => self.runs.push(theirs),
            }
        }
        match (&mut self.coverage, other.coverage) {
            (Some(mine), Some(theirs)) => mine.add(theirs),
            (mine, theirs) => *mine = mine.take().or(theirs),
        }
    }

    pub(super) fn has_every_shard(&self) -> bool {
        self.runs.iter().all(Split::is_whole)
    }

    /// How two runs differ, if it has only some shards of each.
    pub(super) fn mixture(&self) -> Option<String> {
        let mut partial = self.runs.iter().filter(|it| !it.is_whole());
        Some(partial.next()?.work.difference(&partial.next()?.work))
    }
}
