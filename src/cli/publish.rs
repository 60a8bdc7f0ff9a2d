//! The flags that say where a report goes, and the progress bar that comes before it.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

use super::diagnostics::{Style, printable};
use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::options::Options;
use super::save;
use crate::conformance::reports::baseline::{Baseline, Changes, Names};
use crate::conformance::reports::origin::Origin;
use crate::conformance::reports::score::Score;
use crate::conformance::reports::{Extent, html, junit, text};
use crate::conformance::subject::external::quoted;
use crate::conformance::{Judged, Record, Report, Verdict};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Junit,
    Html,
}

/// Where a report goes.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reports")]
pub struct Outputs {
    /// The form of the report on standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the report to this .json, .xml (JUnit), .html or .txt file; may be repeated
    #[arg(long, value_name = "FILE", value_parser = report_file)]
    report: Vec<(PathBuf, Format)>,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reports")]
pub struct Publish {
    #[command(flatten)]
    pub outputs: Outputs,
    /// Fail only if a case fails that this file does not list, or a listed one passes or fails in another way
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write this run's violations to the baseline
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
}

fn report_file(name: &str) -> Result<(PathBuf, Format), String> {
    let format = match Path::new(name).extension().and_then(|end| end.to_str()) {
        Some("json") => Format::Json,
        Some("xml") => Format::Junit,
        Some("html") => Format::Html,
        Some("txt") => Format::Text,
        _ => return Err("the name must end in .json, .xml, .html or .txt".to_owned()),
    };
    Ok((name.into(), format))
}

/// A bar on standard error if that is a terminal; a counter if the length is not known.
pub fn progress_bar(length: Option<u64>, options: &Options) -> ProgressBar {
    let (bar, template) = match length {
        _ if options.diagnostics == Style::Json => return ProgressBar::hidden(),
        Some(length) => (ProgressBar::new(length), "{wide_bar} {pos}/{len} {elapsed} {msg}"),
        None => (ProgressBar::new_spinner(), "{spinner} {pos} programs {elapsed} {msg}"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Says on standard error what is going on, if that is a terminal.
pub fn spinner(options: &Options) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    let bar = progress_bar(None, options)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    if !bar.is_hidden() {
        bar.enable_steady_tick(std::time::Duration::from_millis(200));
    }
    bar
}

/// A report, and what a command adds to it.
#[derive(Clone)]
pub struct Publication<'a> {
    pub report: &'a Report,
    pub implementation: &'a str,
    pub names: Names,
    pub extent: Extent,
    /// Why the report must not replace what a baseline says, if it must not.
    pub unfit_for_baseline: Option<&'static str>,
    /// For the JSON.
    pub origin: Origin,
    /// The JSON file that it was read from, if it is the whole of one.
    pub file: Option<&'a Path>,
    /// For the text.
    pub more_lines: String,
}

impl Outputs {
    pub fn has(&self, format: Format) -> bool {
        self.format == format || self.report.iter().any(|(_, it)| *it == format)
    }

    /// Checks that the files can be written, before the work.
    pub fn check(&self) -> Outcome<()> {
        self.report.iter().try_for_each(|(path, _)| save::check_file(path))
    }

    /// Writes each form that was asked for. Whatever cannot be written, all the rest is.
    pub fn write(&self, render: impl Fn(Format) -> Outcome<String>) -> Outcome<()> {
        let files = self.report.iter().map(|(path, format)| save::write(path, render(*format)?));
        let mut written: Vec<Outcome<()>> = files.collect();
        written.push(render(self.format).and_then(files::print));
        written.into_iter().collect()
    }
}

impl Publish {
    /// Publishes the report of a run that something may have cut short, which then has the last word.
    pub fn publish_so_far(
        &self,
        publication: Publication<'_>,
        baseline: Option<Baseline>,
        interruption: Option<Failure>,
        options: &Options,
    ) -> Outcome {
        let Some(interruption) = interruption else { return self.publish(&publication, baseline) };
        if let Err(failure) =
            self.publish(&Publication { extent: Extent::CutShort, ..publication }, baseline)
        {
            failure.report(options.reporter());
        }
        Err(interruption)
    }

    /// Whether no flag asks for more than text on standard output.
    pub fn is_plain(&self) -> bool {
        self.outputs.format == Format::Text
            && self.outputs.report.is_empty()
            && self.baseline.is_none()
    }

    /// Reads the baseline and checks the files to be written, so that a fault in any of them shows
    /// before the work and not after.
    pub fn prepare(&self) -> Outcome<Option<Baseline>> {
        let is_report =
            |path: &&PathBuf| self.outputs.report.iter().any(|it| save::is_same_file(&it.0, path));
        if let Some(path) = self.baseline.iter().find(is_report) {
            let path = path.display();
            return Err(Failure::Usage(format!(
                "{path} is named as both the baseline and a report, and the report would replace it"
            )));
        }
        self.outputs.check()?;
        let mut updated = self.baseline.iter().filter(|_| self.update_baseline);
        updated.try_for_each(|path| save::check_file(path))?;
        let read = |path: &PathBuf| match path.exists() {
            false if self.update_baseline => Ok(Baseline::empty()),
            false => {
                Err(files::unreadable(path, "there is no such file; --update-baseline makes it"))
            }
            true => Baseline::from_toml(&files::text(path)?)
                .map_err(|cause| files::unreadable(path, cause)),
        };
        self.baseline.as_ref().map(read).transpose()
    }

    /// What a run has to know of the baseline.
    pub fn record(&self, baseline: Option<&Baseline>) -> Record {
        baseline.map(|it| it.record(self.update_baseline)).unwrap_or_default()
    }

    /// Whether a flag asks for what only the report on one implementation has.
    pub fn needs_one_implementation(&self) -> bool {
        self.baseline.is_some() || self.outputs.has(Format::Junit)
    }

    pub fn publish(
        &self,
        publication: &Publication<'_>,
        mut baseline: Option<Baseline>,
    ) -> Outcome {
        let Publication { report, names, .. } = *publication;
        let mut written = Vec::new();
        if let Some(path) = self.baseline.as_ref().filter(|_| self.update_baseline) {
            written.push(match publication.unfit_for_baseline {
                Some(why) => Err(Failure::Unusable(format!(
                    "{} is left as it was, since {why}",
                    path.display()
                ))),
                None => {
                    baseline = baseline.map(|old| old.updated(report, names));
                    save::write(path, baseline.as_ref().map(Baseline::to_toml).unwrap_or_default())
                }
            });
        }
        let changes = baseline.as_ref().map(|baseline| baseline.compare(report, names));
        let with_reasons = baseline.map(|baseline| baseline.with_reasons(report, names));
        let publication =
            Publication { report: with_reasons.as_ref().unwrap_or(report), ..publication.clone() };
        let is_partial = publication.extent.is_fault();
        let on_baseline = match (written.as_slice(), report.count_not_run()) {
            ([Ok(())], 0) => "The baseline now records this run.\n".to_owned(),
            ([Ok(())], left) => format!(
                "The baseline now records this run. Of the {left} cases that were not run, it says what it did before.\n"
            ),
            _ if is_partial && !changes.as_ref().is_some_and(Changes::fail) => String::new(),
            _ => changes.as_ref().map(Changes::in_words).unwrap_or_default(),
        };
        let last_lines = self.how_to_rerun(&publication).unwrap_or_default() + &on_baseline;
        written.push(
            self.outputs.write(|format| publication.render(format, changes.as_ref(), &last_lines)),
        );
        written.into_iter().collect::<Outcome<()>>()?;
        match changes {
            Some(_) if is_partial => Err(Failure::Unusable(format!(
                "the baseline cannot be checked. {}",
                publication.extent.remark(report).unwrap_or_default()
            ))),
            Some(changes) if changes.fail() => Ok(Exit::Found),
            None if report.count(Verdict::Violates) > 0 => Ok(Exit::Found),
            _ => Ok(Exit::Success),
        }
    }

    /// The command that runs only what has failed, if anything has.
    fn how_to_rerun(&self, publication: &Publication<'_>) -> Option<String> {
        let has_failure = publication.report.cases.iter().any(Judged::is_worth_rerunning);
        let conform = publication.origin.conform.as_ref().filter(|_| has_failure)?;
        let written = self.outputs.report.iter().find(|(_, format)| *format == Format::Json);
        let (words, file) = match written.map(|(path, _)| path.as_path()).or(publication.file) {
            Some(path) => ("", quoted(&path.to_string_lossy())),
            // That would be in the log of every run of a CI.
            None if self.baseline.is_some() => return None,
            None => {
                (", add `--report last.json` to this command, and then use", "last.json".into())
            }
        };
        Some(format!(
            "To run only what failed or was blocked{words}:\n  {conform} --failed {file}\n"
        ))
    }
}

impl<'a> Publication<'a> {
    pub fn new(report: &'a Report, implementation: &'a str) -> Self {
        Self {
            report,
            implementation,
            names: Names::Stable,
            extent: Extent::Whole,
            unfit_for_baseline: None,
            origin: Origin::default(),
            file: None,
            more_lines: String::new(),
        }
    }

    fn render(
        &self,
        format: Format,
        changes: Option<&Changes>,
        last_lines: &str,
    ) -> Outcome<String> {
        Ok(match format {
            Format::Text => printable(
                &[
                    text::render(self.report),
                    self.more_lines.clone(),
                    self.extent.remark(self.report).map(|remark| remark + "\n").unwrap_or_default(),
                    last_lines.to_owned(),
                ]
                .concat(),
            ),
            Format::Junit => junit::render(self.report, self.implementation, changes, &self.extent)
                .map_err(not_made)?,
            Format::Html => html::render(self.report, self.implementation, changes, &self.extent)
                .map_err(not_made)?,
            Format::Json => serde_json::to_string_pretty(&self.as_json(changes)?)? + "\n",
        })
    }

    pub fn as_json(&self, changes: Option<&Changes>) -> Outcome<Value> {
        let mut object = json!({
            "implementation": self.implementation,
            "complete": self.extent == Extent::Whole,
            "cut_short": self.extent == Extent::CutShort,
        });
        let score = Score::of(self.report).map(|score| json!({ "score": score }));
        let baseline = changes.map(|changes| json!({ "baseline": changes }));
        let parts = [serde_json::to_value(self.report)?, serde_json::to_value(&self.origin)?];
        for part in score.iter().chain(&parts).chain(&baseline).filter_map(Value::as_object) {
            part.iter().for_each(|(key, value)| object[key] = value.clone());
        }
        Ok(object)
    }
}

pub fn not_made(error: impl std::fmt::Display) -> Failure {
    Failure::Unusable(format!("the report could not be made: {error}"))
}
