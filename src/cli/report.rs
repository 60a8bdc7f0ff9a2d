//! `report`.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::diagnostics::printable;
use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::publish::{Format, Publication, Publish, not_made};
use crate::conformance::reports::baseline::Names;
use crate::conformance::reports::saved::Saved;
use crate::conformance::reports::score::Score;
use crate::conformance::reports::side_by_side::{self, Column};
use crate::conformance::{Report, Verdict};

/// Merge saved JSON reports: shards into one, and implementations side by side
#[derive(Debug, Args)]
#[command(
    after_help = "The exit status is 1 if there is a violation, or a change from the baseline.
With a baseline it is 2 if a shard is missing, was cut short, or is of another run.

Examples:
  vdl-basic report shard-*.json --baseline known.toml --report junit.xml
  vdl-basic report bas55.json bwbasic.json mine.json --report compared.html"
)]
pub struct Merge {
    /// Reports from `conform` or `fuzz`, in JSON
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    publish: Publish,
}

fn publication<'a>(name: &'a str, saved: &Saved, report: &'a Report) -> Publication<'a> {
    let (extent, origin) = (saved.extent(), saved.origin.clone());
    Publication {
        names: if origin.coverage.is_some() { Names::Changing } else { Names::Stable },
        unfit_for_baseline: extent.is_fault().then_some("the report is not complete"),
        more_lines: origin.coverage.iter().map(|it| it.in_words() + "\n").collect(),
        extent,
        origin,
        ..Publication::new(report, name)
    }
}

impl Merge {
    pub fn execute(&self) -> Outcome {
        let baseline = self.publish.prepare()?;
        let merged = self.merged()?;
        let reports: Vec<Report> = merged.iter().map(|(_, saved)| saved.report()).collect();
        let all = merged
            .iter()
            .zip(&reports)
            .map(|((name, saved), report)| publication(name, saved, report));
        match &all.collect::<Vec<_>>()[..] {
            [one] => {
                let file = self.files.first().filter(|_| self.files.len() == 1);
                let file = file.filter(|it| !files::is_standard_input(it)).map(PathBuf::as_path);
                self.publish.publish(&Publication { file, ..one.clone() }, baseline)
            }
            several => self.side_by_side(several),
        }
    }

    /// The reports on each implementation together, under a name for it.
    fn merged(&self) -> Outcome<Vec<(String, Saved)>> {
        let mut merged: Vec<(String, Saved)> = Vec::new();
        let mut all = Vec::new();
        for path in &self.files {
            let read = Saved::from_json(&files::report(path)?);
            let read = read.map_err(|cause| files::unreadable(path, cause))?;
            all.extend(read.into_iter().map(|saved| (path, saved)));
        }
        for (path, saved) in all {
            if let Some((_, first)) =
                merged.first().filter(|(_, it)| it.dialect() != saved.dialect())
            {
                let (this, that) = (saved.dialect(), first.dialect());
                return Err(Failure::Usage(format!(
                    "{} is for {this}, and the reports before it are for {that}",
                    path.display()
                )));
            }
            let is_taken = merged.iter().any(|(name, _)| *name == saved.implementation);
            let name = match saved.implementation.as_str() {
                "" => path.display().to_string(),
                name if is_taken => format!("{name} ({})", path.display()),
                name => name.to_owned(),
            };
            match merged.iter_mut().find(|(_, it)| it.agrees_with(&saved)) {
                Some((_, whole)) => whole.add(saved),
                None => merged.push((name, saved)),
            }
        }
        Ok(merged)
    }

    fn side_by_side(&self, all: &[Publication<'_>]) -> Outcome {
        if self.publish.needs_one_implementation() {
            let names: Vec<String> =
                all.iter().map(|it| format!("`{}`", it.implementation)).collect();
            return Err(Failure::Usage(format!(
                "a baseline or a JUnit report is for one implementation, and these are on {}",
                names.join(" and ")
            )));
        }
        let columns = all.iter().map(|it| Column {
            name: it.implementation,
            report: it.report,
            score: Score::of(it.report),
            remark: it.extent.remark(it.report),
        });
        let (columns, dialect) = (columns.collect::<Vec<_>>(), all[0].report.dialect);
        self.publish.outputs.write(|format| match format {
            Format::Html => side_by_side::as_html(&columns, dialect).map_err(not_made),
            Format::Json => {
                let reports = all.iter().map(|it| it.as_json(None)).collect::<Outcome<Vec<_>>>()?;
                let clauses = side_by_side::clauses(&columns, dialect);
                Ok(serde_json::to_string_pretty(
                    &json!({ "dialect": dialect, "clauses": clauses, "reports": reports }),
                )? + "\n")
            }
            Format::Text | Format::Junit => {
                Ok(printable(&side_by_side::as_text(&columns, dialect)))
            }
        })?;
        let violates = all.iter().any(|it| it.report.count(Verdict::Violates) > 0);
        Ok(if violates { Exit::Found } else { Exit::Success })
    }
}
