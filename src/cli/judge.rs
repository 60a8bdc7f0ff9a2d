//! `judge`.

use std::path::PathBuf;

use clap::Args;

use super::diagnostics::printable;
use super::exit::{Exit, Outcome};
use super::options::Options;
use super::publish::{Publication, Publish};
use super::{files, target};
use crate::conformance::reports::text;
use crate::conformance::{
    self, Finding, Judged, Latitude, Limits, Manner, Observation, Report, Sample, Trial, Verdict,
};

/// Say whether a recorded output is one that the standard allows
#[derive(Debug, Args)]
#[command(after_help = "Without --profile, any margin, zones and widths are allowed.

Example:
  vdl-basic judge examples/primes.bas --output printout.txt")]
pub struct Judge {
    /// The program
    #[arg(value_name = "PROG")]
    program: PathBuf,
    /// What it printed, with or without messages mixed in; - is standard input
    #[arg(long, value_name = "FILE")]
    output: PathBuf,
    /// The messages that are not in the output. An empty file says that there were none
    #[arg(long, value_name = "FILE")]
    messages: Option<PathBuf>,
    /// The replies that it was given [default: NAME.in beside the program]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// An adapter whose patterns take a banner and messages out of the output
    #[arg(long, value_name = "ADAPTER")]
    adapter: Option<String>,
    #[command(flatten)]
    publish: Publish,
}

impl Judge {
    pub fn execute(&self, options: &Options) -> Outcome {
        let baseline = self.publish.prepare()?;
        let replies = files::replies_given(self.input.as_deref(), &self.program)?;
        let sample = Sample::new(files::text(&self.program)?, &replies);
        let messages = self.messages.as_deref();
        let observation = match &self.adapter {
            Some(which) => {
                let (output, messages) =
                    (files::whole(&self.output)?, messages.map(files::whole).transpose()?);
                target::sieve(which)?.sift(&sample.program, &output, messages.as_deref())
            }
            None => Observation {
                messages: messages.map(files::text).transpose()?,
                ..Observation::of_output(files::text(&self.output)?)
            },
        };
        let language = options.language();
        let latitude = options
            .given_profile()?
            .map_or(Latitude::any(language), |profile| Latitude::of(language, &profile));
        let usual = Limits::default();
        let limits = Limits { most_steps: options.max_steps.unwrap_or(usual.most_steps), ..usual };
        let judge = conformance::Judge::new(&sample, &latitude, limits.fitted_to(&observation));
        let (name, run) =
            (self.program.to_string_lossy(), Trial::new(&judge, judge.judge(&observation)));
        let finding = run.judgement.fails().then(|| Finding::of_run(&name, &judge, &run, None));
        let how = (run.judgement.verdict == Verdict::Violates).then(|| Manner::of(&judge, &run));
        let judged = Judged { how, ..Judged::new(name, run.judgement, Some(&sample)) };
        let report = Report::new(options.dialect, vec![judged], finding.into_iter().collect());
        if self.publish.is_plain() {
            let exit = Exit::from(report.cases[0].judgement.verdict);
            return files::print(printable(&in_words(&report))).map(|()| exit);
        }
        self.publish.publish(&Publication::new(&report, &self.output.to_string_lossy()), baseline)
    }
}

/// The verdict in a report on one program, as text.
pub fn in_words(report: &Report) -> String {
    let dialect = report.dialect;
    let of_case = |case: &Judged| {
        let rule = case.judgement.shown_rule().map(|rule| {
            format!(" {} ({rule})\n  {}", rule.cited(dialect), rule.sentence_in(dialect))
        });
        let grounds: String =
            text::grounds(case).iter().map(|line| format!("  {line}\n")).collect();
        format!("{}{}\n{grounds}", case.judgement.verdict, rule.unwrap_or_default())
    };
    match report.findings.first().filter(|it| it.verdict != Verdict::Extension) {
        Some(finding) => text::describe(finding, dialect).join("\n") + "\n",
        None => report.cases.iter().map(of_case).collect(),
    }
}
