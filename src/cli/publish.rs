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
use crate::conformance::reports::saved::Origin;
use crate::conformance::reports::{Extent, html, junit, text};
use crate::conformance::{Report, Verdict};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Junit,
    Html,
}

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reports")]
pub struct Publish {
    /// The form of the report on standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the report to this .json, .xml (JUnit), .html or .txt file; may be repeated
    #[arg(long, value_name = "FILE", value_parser = report_file)]
    report: Vec<(PathBuf, Format)>,
    /// Fail only on violations that this file does not list, and on listed ones that now pass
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

/// A report, and what a command adds to it.
pub struct Publication<'a> {
    pub report: &'a Report,
    pub implementation: &'a str,
    pub names: Names,
    pub extent: Extent,
    /// Why the report must not replace what a baseline says, if it must not.
    pub unfit_for_baseline: Option<&'static str>,
    /// For the JSON.
    pub origin: Origin,
    /// For the text.
    pub more_lines: String,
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
        self.format == Format::Text && self.report.is_empty() && self.baseline.is_none()
    }

    /// Reads the baseline and checks the files to be written, so that a fault in any of them shows
    /// before the work and not after.
    pub fn prepare(&self) -> Outcome<Option<Baseline>> {
        let updated = self.baseline.iter().filter(|_| self.update_baseline);
        self.report
            .iter()
            .map(|(path, _)| path)
            .chain(updated)
            .try_for_each(|path| save::check_file(path))?;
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

    /// Writes each form that was asked for. Whatever cannot be written, all the rest is.
    pub fn write(&self, render: impl Fn(Format) -> Outcome<String>) -> Outcome<()> {
        let files = self.report.iter().map(|(path, format)| save::write(path, render(*format)?));
        let mut written: Vec<Outcome<()>> = files.collect();
        written.push(render(self.format).and_then(files::print));
        written.into_iter().collect()
    }

    /// Whether a flag asks for what only the report on one implementation has.
    pub fn needs_one_implementation(&self) -> bool {
        let mut formats = self.report.iter().map(|(_, format)| *format).chain([self.format]);
        self.baseline.is_some() || formats.any(|format| format == Format::Junit)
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
        let changes = baseline.map(|baseline| baseline.compare(report, names));
        let last_lines = match written.as_slice() {
            [Ok(())] => "The baseline now records this run.\n".to_owned(),
            _ => changes.as_ref().map(describe).unwrap_or_default(),
        };
        written
            .push(self.write(|format| publication.render(format, changes.as_ref(), &last_lines)));
        written.into_iter().collect::<Outcome<()>>()?;
        let failed = changes.as_ref().map_or(report.count(Verdict::Violates) > 0, Changes::fail);
        Ok(if failed { Exit::Found } else { Exit::Success })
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
            Format::Junit => junit::render(self.report, self.implementation, changes, self.extent)
                .map_err(not_made)?,
            Format::Html => {
                html::render(self.report, self.implementation, self.extent).map_err(not_made)?
            }
            Format::Json => serde_json::to_string_pretty(&self.as_json(changes)?)? + "\n",
        })
    }

    pub fn as_json(&self, changes: Option<&Changes>) -> Outcome<Value> {
        let mut object = json!({
            "implementation": self.implementation,
            "complete": self.extent == Extent::Whole,
            "cut_short": self.extent == Extent::CutShort,
        });
        let baseline = changes.map(|changes| json!({ "baseline": changes }));
        let parts = [serde_json::to_value(self.report)?, serde_json::to_value(&self.origin)?];
        for part in parts.iter().chain(&baseline).filter_map(Value::as_object) {
            part.iter().for_each(|(key, value)| object[key] = value.clone());
        }
        Ok(object)
    }
}

pub fn not_made(error: impl std::fmt::Display) -> Failure {
    Failure::Unusable(format!("the report could not be made: {error}"))
}

fn describe(changes: &Changes) -> String {
    const MOST_NOTES: usize = 10;
    if *changes == Changes::default() {
        return "Nothing has changed since the baseline.\n".to_owned();
    }
    let new = changes.new.iter().map(|each| format!("not in the baseline: {each}\n"));
    let passing =
        changes.now_passing.iter().map(|each| format!("in the baseline, but now passes: {each}\n"));
    let newer = &changes.in_newer_cases;
    let notes = newer
        .iter()
        .take(MOST_NOTES)
        .map(|each| format!("note: a case that is newer than the baseline fails: {each}\n"));
    let more = (newer.len() > MOST_NOTES)
        .then(|| format!("note: so do {} more\n", newer.len() - MOST_NOTES));
    notes.chain(more).chain(new).chain(passing).collect::<String>()
        + "--update-baseline records these changes.\n"
}
