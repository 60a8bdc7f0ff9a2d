//! How many requirements an implementation meets, out of a total that is the same for all.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use super::{chapter, place_of_clause};
use crate::conformance::campaign::{Disposition, Judged, Report};
use crate::conformance::judge::Verdict;
use crate::conformance::programs::Case;
use crate::standard::{Force, Requirement};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Tally {
    pub met: usize,
    pub violated: usize,
    /// Their cases were blocked, inconclusive or not all run.
    pub unsettled: usize,
    pub total: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Score {
    #[serde(flatten)]
    pub all: Tally,
    pub clauses: Vec<ClauseScore>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ClauseScore {
    pub clause: String,
    #[serde(flatten)]
    pub tally: Tally,
}

impl Tally {
    fn add(&mut self, is_met: bool, is_violated: bool) {
        self.total += 1;
        *match (is_violated, is_met) {
            (true, _) => &mut self.violated,
            (false, true) => &mut self.met,
            (false, false) => &mut self.unsettled,
        } += 1;
    }

    /// `12/15`.
    pub fn share(self) -> String {
        format!("{}/{}", self.met, self.total)
    }
}

impl Score {
    /// It counts the requirements that the dialect's document lays down, and that a built-in case
    /// tests. A report with no built-in case has no score.
    pub fn of(report: &Report) -> Option<Self> {
        let run = report.cases.iter().filter(|it| !it.is(Disposition::NotRun));
        let run: HashMap<&str, &Judged> = run.map(|it| (it.name.as_str(), it)).collect();
        let mut tested: BTreeMap<Requirement, Vec<Option<Verdict>>> = BTreeMap::new();
        let dialect = report.dialect;
        let counts = |rule: &&Requirement| {
            dialect.has(**rule)
                && rule.force(dialect) != Force::Recommended
                && !rule.is_borrowed(dialect)
        };
        for case in Case::of(dialect) {
            let verdict = run.get(case.name.as_str()).map(|it| it.judgement.verdict);
            for rule in case.tests.iter().filter(counts) {
                // A case that shows the violation of another rule says nothing of this one.
                let is_other = verdict == Some(Verdict::Violates) && *rule != case.tests[0];
                let verdict = if is_other { Some(Verdict::Inconclusive) } else { verdict };
                tested.entry(*rule).or_default().push(verdict);
            }
        }
        tested.values().flatten().find(|verdict| verdict.is_some())?;
        let (violated, mut all, mut clauses) =
            (report.violated(), Tally::default(), BTreeMap::new());
        for (rule, verdicts) in tested {
            let is_met = verdicts.iter().all(|it| it.is_some_and(|it| it != Verdict::Violates))
                && verdicts.iter().any(|it| *it != Some(Verdict::Inconclusive));
            let clause = rule.clause(dialect);
            let key = (place_of_clause(clause.as_deref()), chapter(clause.as_deref()).to_owned());
            for tally in [&mut all, clauses.entry(key).or_default()] {
                tally.add(is_met, violated.contains(&rule));
            }
        }
        let clauses = clauses.into_iter().map(|((_, clause), tally)| ClauseScore { clause, tally });
        Some(Self { all, clauses: clauses.collect() })
    }

    pub fn in_clause(&self, clause: &str) -> Option<Tally> {
        self.clauses.iter().find(|it| it.clause == clause).map(|it| it.tally)
    }

    pub fn in_words(&self) -> String {
        let Tally { met, unsettled, total, .. } = self.all;
        let open = match unsettled {
            0 => String::new(),
            _ => format!(", and {unsettled} not settled by this run"),
        };
        format!("Requirements met: {met} of {total}{open}.")
    }
}
