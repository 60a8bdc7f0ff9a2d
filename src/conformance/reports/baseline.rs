//! The violations that are already known, so that a CI fails only when something changes.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use serde::{Deserialize, Serialize, Serializer};

use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::{Disposition, Judgement, Symptom, Verdict};
use crate::conformance::programs::Case;
use crate::standard::Requirement;

const VERSION: u32 = 1;
/// The cases of the first release, which every baseline has seen.
const FIRST_CASES: &str = include_str!("../../../spec-tests/stored/cases-1.txt");

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Baseline {
    version: u32,
    /// The cases that fail but may be explained by a finding. If it is absent, they are not checked.
    set_aside: Option<Vec<String>>,
    /// The built-in cases since the first release that it has seen run.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    seen: BTreeSet<String>,
    #[serde(default)]
    finding: Vec<Known>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Known {
    requirement: String,
    /// Empty for a campaign, whose programs differ from run to run.
    #[serde(default)]
    cases: Vec<String>,
}

/// How a report differs from a baseline.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Changes {
    pub new: Vec<Change>,
    pub now_passing: Vec<Change>,
    /// The failures of cases that are newer than the baseline. They are only notes.
    pub in_newer_cases: Vec<Change>,
}

/// It is shown, and serialised, as `case (requirement)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    case: String,
    requirement: String,
}

impl Change {
    fn new(case: &str, requirement: &str) -> Self {
        Self { case: case.to_owned(), requirement: requirement.to_owned() }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.case, self.requirement)
    }
}

impl Serialize for Change {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

fn lists(changes: &[Change], case: &Judged) -> bool {
    changes.iter().any(|change| change.case == case.name)
}

/// Whether it is a violation that is under no finding of its own.
fn is_set_aside(judgement: &Judgement) -> bool {
    judgement.is(Disposition::SetAside)
        || judgement.is(Disposition::Unexplained) && judgement.verdict == Verdict::Violates
}

/// The names of a report's built-in cases that the first release did not have.
fn later_cases(report: &Report) -> HashSet<&'static str> {
    let first: HashSet<&str> = FIRST_CASES.lines().collect();
    Case::of(report.dialect)
        .map(|case| case.name.as_str())
        .filter(|name| !first.contains(name))
        .collect()
}

impl Changes {
    pub fn fail(&self) -> bool {
        !self.new.is_empty() || !self.now_passing.is_empty()
    }

    /// Why the violation of this case, if it is no change, is none.
    pub fn excuse(&self, case: &Judged) -> &'static str {
        if lists(&self.in_newer_cases, case) {
            "newer than the baseline"
        } else {
            "known from the baseline"
        }
    }

    /// How this case has changed, if it has.
    pub fn of(&self, case: &Judged) -> Option<&'static str> {
        let new = lists(&self.new, case).then_some("not in the baseline");
        new.or(lists(&self.now_passing, case).then_some("in the baseline, but now passes"))
    }
}

/// Whether the names of a report's cases mean the same in the next run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Names {
    Stable,
    Changing,
}

impl Baseline {
    pub fn from_toml(text: &str) -> Result<Self, String> {
        let baseline: Self =
            toml::from_str(text).map_err(|error| format!("it is not a baseline: {error}"))?;
        match baseline.version {
            VERSION => Ok(baseline),
            other => Err(format!(
                "it is a baseline of version {other}, and this release reads version {VERSION}"
            )),
        }
    }

    pub fn empty() -> Self {
        Self { version: VERSION, set_aside: None, seen: BTreeSet::new(), finding: Vec::new() }
    }

    pub fn to_toml(&self) -> String {
        toml::to_string_pretty(self).unwrap_or_default()
    }

    /// With this report's violations in place of what it said of the same cases. What it said of
    /// cases that were not run, or were unsteady, stays.
    pub fn updated(mut self, report: &Report, names: Names) -> Self {
        let run = report.cases.iter().filter(|case| case.judgement.disposition.is_settled());
        let run: HashSet<&str> = run.map(|case| case.name.as_str()).collect();
        let was_run = |name: &String| run.contains(name.as_str());
        self.seen.extend(later_cases(report).intersection(&run).map(|name| name.to_string()));
        self.finding.retain_mut(|known| {
            let had_cases = !known.cases.is_empty();
            known.cases.retain(|name| !was_run(name));
            !had_cases || !known.cases.is_empty()
        });
        if names == Names::Stable {
            let set_aside = self.set_aside.get_or_insert_default();
            set_aside.retain(|name| !was_run(name));
            set_aside.extend(
                report
                    .cases
                    .iter()
                    .filter(|case| is_set_aside(&case.judgement))
                    .map(|case| case.name.clone()),
            );
            set_aside.sort();
        }
        let violating = report.cases.iter().filter(|it| it.judgement.verdict == Verdict::Violates);
        let violating: HashSet<&str> = violating.map(|case| case.name.as_str()).collect();
        for finding in report.violations() {
            let requirement = finding.requirement.id().to_owned();
            let violates = |name: &&String| violating.contains(name.as_str());
            let cases: Vec<String> = finding
                .cases
                .iter()
                .filter(|_| names == Names::Stable)
                .filter(violates)
                .cloned()
                .collect();
            match self.finding.iter_mut().find(|known| known.requirement == requirement) {
                Some(known) => known.cases.extend(cases),
                None => self.finding.push(Known { requirement, cases }),
            }
        }
        for known in &mut self.finding {
            known.cases.sort();
            known.cases.dedup();
        }
        self.finding.sort_by(|a, b| a.requirement.cmp(&b.requirement));
        self
    }

    /// It goes by which cases fail, so that naming another cause for a failure is no change.
    pub fn compare(&self, report: &Report, names: Names) -> Changes {
        let has_rule =
            |rule: Requirement| self.finding.iter().any(|known| known.requirement == rule.id());
        let (mut changes, later) = (Changes::default(), later_cases(report));
        for Judged { name, judgement, pack, .. } in &report.cases {
            let listed = self.finding.iter().find(|known| known.cases.contains(name));
            let has_own_rule = judgement.requirement.is_some_and(has_rule);
            // Where the baseline has no list to go by, a listed rule that the failure uses may be
            // what it was put down to.
            let may_be_known = has_own_rule
                || (judgement.symptom.is_ambiguous()
                    && judgement
                        .touched
                        .iter()
                        .any(|rule| rule != Requirement::AcceptsPrograms && has_rule(rule)));
            let is_known = match (names, &self.set_aside) {
                _ if listed.is_some() => true,
                (Names::Changing, _) => may_be_known,
                // Any case that prints can show a fault of layout.
                _ if judgement.symptom == Symptom::Layout => has_own_rule,
                (Names::Stable, Some(set_aside)) => set_aside.contains(name),
                (Names::Stable, None) => is_set_aside(judgement) || (may_be_known && !has_own_rule),
            };
            match (judgement.verdict, listed) {
                (Verdict::Violates | Verdict::Inconclusive, _) => {
                    let is_new = !is_known
                        && (judgement.verdict == Verdict::Violates
                            || judgement.is(Disposition::SetAside));
                    // Which cases share a pack changes with the suite, and with each fault.
                    let is_newer =
                        *pack || later.contains(name.as_str()) && !self.seen.contains(name);
                    let list =
                        if is_newer { &mut changes.in_newer_cases } else { &mut changes.new };
                    list.extend(is_new.then(|| {
                        Change::new(name, judgement.requirement.map_or("", Requirement::id))
                    }));
                }
                (_, Some(known)) if !judgement.is(Disposition::Excused) => {
                    changes.now_passing.push(Change::new(name, &known.requirement))
                }
                _ => {}
            }
        }
        changes
    }
}
