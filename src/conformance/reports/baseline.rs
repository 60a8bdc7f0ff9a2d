//! The violations that are already known, so that a CI fails only when something changes.

use serde::{Deserialize, Serialize};

use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::Verdict;

const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Baseline {
    version: u32,
    /// The cases that fail but may be explained by a finding. If it is absent, they are not checked.
    set_aside: Option<Vec<String>>,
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

/// How a report differs from a baseline. Each entry is `case (requirement)`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Changes {
    pub new: Vec<String>,
    pub now_passing: Vec<String>,
}

impl Changes {
    fn entry(case: &str, requirement: &str) -> String {
        format!("{case} ({requirement})")
    }

    /// How this case has changed, if it has.
    pub fn of(&self, case: &Judged) -> Option<&'static str> {
        let is_listed = |entries: &[String]| {
            entries
                .iter()
                .any(|entry| entry.rsplit_once(" (").is_some_and(|(name, _)| name == case.name))
        };
        let new = is_listed(&self.new).then_some("not in the baseline");
        new.or(is_listed(&self.now_passing).then_some("in the baseline, but now passes"))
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
        Self { version: VERSION, set_aside: None, finding: Vec::new() }
    }

    pub fn to_toml(&self) -> String {
        toml::to_string_pretty(self).unwrap_or_default()
    }

    /// With this report's violations in place of what it said of the same cases. What it said of
    /// cases that were not run stays.
    pub fn updated(mut self, report: &Report, names: Names) -> Self {
        let was_run = |name: &String| report.cases.iter().any(|case| case.name == *name);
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
                    .filter(|case| case.judgement.set_aside)
                    .map(|case| case.name.clone()),
            );
            set_aside.sort();
        }
        for finding in report.violations() {
            let requirement = finding.requirement.id().to_owned();
            let cases = if names == Names::Stable { finding.cases.clone() } else { Vec::new() };
            match self.finding.iter_mut().find(|known| known.requirement == requirement) {
                Some(known) => known.cases.extend(cases),
                None => self.finding.push(Known { requirement, cases }),
            }
        }
        self.finding.iter_mut().for_each(|known| known.cases.sort());
        self.finding.sort_by(|a, b| a.requirement.cmp(&b.requirement));
        self
    }

    pub fn compare(&self, report: &Report, names: Names) -> Changes {
        let rule = |case: &Judged| case.judgement.requirement.map_or("", |rule| rule.id());
        let mut changes = Changes::default();
        for case in &report.cases {
            let listed = self.finding.iter().find(|known| known.cases.contains(&case.name));
            let is_known = |known: &Known| {
                known.requirement == rule(case)
                    && (names == Names::Changing || known.cases.contains(&case.name))
            };
            let is_new_failure = case.judgement.set_aside
                && self.set_aside.as_ref().is_some_and(|known| !known.contains(&case.name));
            match (case.judgement.verdict, listed) {
                (Verdict::Inconclusive, None) if is_new_failure => {
                    changes.new.push(Changes::entry(&case.name, rule(case)))
                }
                // Its requirement is only the likeliest, so naming another is no change.
                (Verdict::Violates, Some(_)) if case.judgement.symptom.is_ambiguous() => {}
                (Verdict::Violates, _) if !self.finding.iter().any(is_known) => {
                    changes.new.push(Changes::entry(&case.name, rule(case)))
                }
                (Verdict::Violates | Verdict::Inconclusive, _) | (_, None) => {}
                (_, Some(known)) => {
                    changes.now_passing.push(Changes::entry(&case.name, &known.requirement))
                }
            }
        }
        changes
    }
}
