//! Putting a report on record.

use std::collections::HashSet;

use super::compare::is_set_aside;
use super::known::{Baseline, Known, Names, PACKS, later_cases};
use crate::conformance::campaign::{Disposition, Judged, Report, case_of_pack};
use crate::conformance::judge::Verdict;

impl Baseline {
    /// With this report's violations in place of what it said of the same cases. What it said of
    /// cases that were not run, or were unsteady, stays, and so does every reason.
    pub fn updated(mut self, report: &Report, names: Names) -> Self {
        let entries = self.entries_for(report, names);
        let had_cases: Vec<bool> = self.finding.iter().map(|it| !it.cases.is_empty()).collect();
        if names == Names::Stable {
            self.put_cases_on_record(report);
        }
        let violating = report.cases.iter().filter(|it| it.judgement.verdict == Verdict::Violates);
        let violating: HashSet<&String> = violating.map(|case| &case.name).collect();
        let mut taken = HashSet::new();
        let findings = report.findings.iter().zip(entries);
        for (finding, entry) in findings.filter(|(it, _)| it.verdict == Verdict::Violates) {
            let id = finding.requirement.id();
            // Two faults get two entries, so that each can have a reason of its own.
            let is_free = |n: &usize| names == Names::Changing || !taken.contains(n);
            let is_intended = |n: &usize| self.finding[*n].reason.is_some();
            let on_rule = (0..self.finding.len())
                .find(|n| self.finding[*n].requirement == id && is_free(n) && !is_intended(n));
            let n = entry.filter(|n| is_free(n) || is_intended(n)).or(on_rule);
            let n = n.unwrap_or(self.finding.len());
            if n == self.finding.len() {
                self.finding.push(Known::default());
            }
            let known = &mut self.finding[n];
            if taken.insert(n) {
                (known.requirement, known.title) = (id.to_owned(), Some(finding.title.clone()));
            }
            let cases = finding.cases.iter().filter(|name| violating.contains(name));
            for name in cases.filter(|_| names == Names::Stable) {
                known.cases.insert(name.clone());
                self.set_aside.as_mut().map(|it| it.remove(name));
            }
        }
        let mut had_cases = had_cases.into_iter();
        self.finding.retain(|it| {
            had_cases.next() != Some(true) || !it.cases.is_empty() || it.reason.is_some()
        });
        self.finding.sort_by(|a, b| a.requirement.cmp(&b.requirement));
        self
    }

    /// Takes the cases that were run off every list, and sets aside those that fail or are blocked.
    fn put_cases_on_record(&mut self, report: &Report) {
        let named = |keep: fn(&Judged) -> bool| -> HashSet<&str> {
            report.cases.iter().filter(|it| keep(it)).map(|it| it.name.as_str()).collect()
        };
        let begun = named(|case| !case.is(Disposition::NotRun));
        let run = named(|case| case.disposition.is_settled());
        let failing = named(|case @ Judged { judgement, how, .. }| {
            how.is_some() || judgement.blocked_by.is_some() || is_set_aside(case)
        });
        let among = |cases: &HashSet<&str>, name: &str| {
            cases.contains(name)
                || report.packed && case_of_pack(name).is_some_and(|it| cases.contains(it))
        };
        let is_replaced = self.listed().all(|name| among(&begun, name));
        self.lists_every_failure |= is_replaced;
        self.seen.extend(later_cases(report).intersection(&run).map(|name| name.to_string()));
        self.seen.extend(report.packed.then(|| PACKS.to_owned()));

        let set_aside = self.set_aside.get_or_insert_default();
        for list in self.finding.iter_mut().map(|it| &mut it.cases).chain([&mut *set_aside]) {
            list.retain(|name| !among(&run, name));
        }
        set_aside.extend(failing.iter().map(|name| name.to_string()));
        for case @ Judged { name, how, .. } in &report.cases {
            let is_untried = case.is(Disposition::SetAside) && how.is_none();
            match how {
                Some(now) if self.how.get(name).is_some_and(|was| was.admits(now)) => {}
                Some(now) => drop(self.how.insert(name.clone(), now.clone())),
                None if is_untried || !run.contains(name.as_str()) => {}
                None => drop(self.how.remove(name)),
            }
        }
    }
}
