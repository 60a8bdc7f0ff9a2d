//! What `conform --failed` takes from an earlier report.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::Path;

use super::exit::{Failure, Outcome};
use super::files;
use super::options::Options;
use crate::conformance::reports::saved::{Saved, joined};
use crate::conformance::{Case, Examiner, Listed, Report, Sample, Verdict};
use crate::standard::{Diagnostic, Severity};

/// The most rules that are named.
const MOST_NAMED: usize = 3;

/// The report, and those of its cases that failed or were blocked.
pub fn read(path: &Path, options: &Options) -> Outcome<(Report, Listed)> {
    let saved = Saved::from_json(&files::report(path)?);
    let [saved] = &saved.map_err(|cause| files::unreadable(path, cause))?[..] else {
        return Err(files::unreadable(path, "it compares several implementations"));
    };
    let dialect = saved.dialect();
    if options.dialect_given && options.dialect != dialect {
        let (path, given) = (path.display(), options.dialect);
        return Err(Failure::Usage(format!("{path} is for {dialect}, and not for {given}")));
    }
    let built_in: HashMap<&str, &'static Case> =
        Case::of(dialect).map(|case| (case.name.as_str(), case)).collect();
    let mut listed = Listed::default();
    for case in saved.cases().iter().filter(|case| case.is_worth_rerunning()) {
        let (name, file) = (case.name.clone(), Path::new(&case.name));
        match (built_in.get(name.as_str()), &case.program) {
            (Some(case), _) => listed.cases.push(case),
            (None, None) => listed.measured.extend(case.judgement.requirement),
            // The user may have changed a program of their own since.
            (None, Some(_)) if file.is_file() => listed.programs.push((name, files::sample(file)?)),
            (None, Some(program)) => {
                listed.programs.push((name, Sample::new(program, &case.replies)));
            }
        }
    }
    Ok((saved.report(), listed))
}

/// Judges them again. The cause of a built-in case that fails just as it did is taken from the report.
pub fn again(
    examiner: &Examiner<'_>,
    earlier: Report,
    listed: &Listed,
) -> (Report, Option<io::Error>) {
    let standing =
        examiner.unchanged(earlier, |name| listed.cases.iter().any(|it| it.name == name));
    let mut rest = listed.clone();
    rest.cases.retain(|case| standing.cases.iter().all(|it| it.name != case.name));
    let (fresh, interruption) = examiner.conform_while_possible(&rest);
    (joined(fresh, standing), interruption)
}

/// Which of the cases that were run again now pass.
pub fn now_passing(report: &Report) -> Diagnostic {
    let passing = report.cases.iter().filter(|it| it.judgement.verdict == Verdict::Conforms);
    let passing = Vec::from_iter(passing.filter_map(|it| Case::named(&it.name)));
    let rules = BTreeSet::from_iter(passing.iter().filter_map(|it| it.tests.first()));
    let mut named = Vec::from_iter(rules.iter().take(MOST_NAMED).map(|it| it.id()));
    named.extend((rules.len() > MOST_NAMED).then_some("and others"));
    let message = match passing.len() {
        0 => "no built-in case that failed now passes".to_owned(),
        1 => format!("1 case now passes, on {}", named.join(", ")),
        count => format!("{count} cases now pass, on {}", named.join(", ")),
    };
    Diagnostic::new(Severity::Note, "failed", message)
}
