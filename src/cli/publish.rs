//! The flags that say where a report goes, and the progress bar that comes before it.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};

use super::diagnostics::{Style, printable};
use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::options::Options;
use crate::conformance::reports::baseline::{Baseline, Changes, Names};
use crate::conformance::reports::{html, junit, text};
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
    /// For the JSON.
    pub more_keys: Value,
    /// For the text.
    pub more_lines: String,
}

impl Publish {
    /// Whether no flag asks for more than text on standard output.
    pub fn is_plain(&self) -> bool {
        self.format == Format::Text && self.report.is_empty() && self.baseline.is_none()
    }

    /// Reads the baseline, so that a fault in it shows before the work and not after.
    pub fn baseline(&self) -> Outcome<Option<Baseline>> {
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

    pub fn publish(
        &self,
        publication: &Publication<'_>,
        mut baseline: Option<Baseline>,
    ) -> Outcome {
        let Publication { report, names, .. } = *publication;
        if let Some(path) = self.baseline.as_ref().filter(|_| self.update_baseline) {
            baseline = baseline.map(|old| old.updated(report, names));
            files::write(path, baseline.as_ref().map(Baseline::to_toml).unwrap_or_default())?;
        }
        let changes = baseline.map(|baseline| baseline.compare(report, names));
        for (path, format) in &self.report {
            files::write(path, publication.render(*format, changes.as_ref())?)?;
        }
        let failed = changes
            .as_ref()
            .map_or(report.count(Verdict::Violates) > 0, |changes| *changes != Changes::default());
        let exit = if failed { Exit::Found } else { Exit::Success };
        files::print_verdict(publication.render(self.format, changes.as_ref())?, exit)
    }
}

impl<'a> Publication<'a> {
    pub fn new(report: &'a Report, implementation: &'a str) -> Self {
        Self {
            report,
            implementation,
            names: Names::Stable,
            more_keys: Value::Null,
            more_lines: String::new(),
        }
    }

    fn render(&self, format: Format, changes: Option<&Changes>) -> Outcome<String> {
        let failed = |error: &dyn std::fmt::Display| {
            Failure::Unusable(format!("the report could not be made: {error}"))
        };
        Ok(match format {
            Format::Text => printable(
                &[
                    text::render(self.report),
                    self.more_lines.clone(),
                    changes.map(describe).unwrap_or_default(),
                ]
                .concat(),
            ),
            Format::Junit => {
                junit::render(self.report, self.implementation).map_err(|error| failed(&error))?
            }
            Format::Html => {
                html::render(self.report, self.implementation).map_err(|error| failed(&error))?
            }
            Format::Json => {
                let mut object = json!({ "implementation": self.implementation });
                let baseline = changes.map(|changes| json!({ "baseline": changes }));
                for part in [serde_json::to_value(self.report)?, self.more_keys.clone()]
                    .into_iter()
                    .chain(baseline)
                {
                    part.as_object()
                        .into_iter()
                        .flatten()
                        .for_each(|(key, value)| object[key] = value.clone());
                }
                serde_json::to_string_pretty(&object)? + "\n"
            }
        })
    }
}

fn describe(changes: &Changes) -> String {
    if *changes == Changes::default() {
        return "Nothing has changed since the baseline.\n".to_owned();
    }
    let new = changes.new.iter().map(|each| format!("not in the baseline: {each}\n"));
    let passing =
        changes.now_passing.iter().map(|each| format!("in the baseline, but now passes: {each}\n"));
    new.chain(passing).collect::<String>() + "--update-baseline records these changes.\n"
}
