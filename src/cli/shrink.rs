//! `shrink`.

use std::path::PathBuf;

use clap::Args;

use super::diagnostics::{Style, printable};
use super::exit::{Exit, Outcome};
use super::files;
use super::judge::in_words;
use super::options::{Format, Options};
use super::save;
use super::target::{Target, failure};
use crate::conformance::reports::text;
use crate::conformance::{Finding, Judged, Report, Sample, Verdict};
use crate::standard::{Diagnostic, Severity};

/// Shrink a program on which an implementation violates the standard, or departs from it
#[derive(Debug, Args)]
#[command(
    after_help = "The small program goes to standard output, and its verdict to standard error.
The exit status is 1 if the program violates the standard, as for conform.

Example:
  vdl-basic shrink big.bas --impl 'mybasic {}' > small.bas"
)]
pub struct Shrink {
    /// The program, which must conform
    #[arg(value_name = "PROG")]
    program: PathBuf,
    #[command(flatten)]
    target: Target,
    /// Its replies [default: NAME.in beside the program]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Write the replies that the small program needs to this file
    #[arg(long, value_name = "FILE")]
    replies: Option<PathBuf>,
    /// With json, standard output has a report that holds the program
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Shrink {
    pub fn execute(&self, options: &Options) -> Outcome {
        let program = options.load(&self.program)?;
        let replies = files::replies_given(self.input.as_deref(), &self.program)?;
        self.replies.as_deref().map(save::check_file).transpose()?;
        let (external, _) = self.target.open(options)?;
        let examiner = self.target.examiner(&external, options)?;

        let mut sample = Sample::new(program.source(), &replies);
        let mut judgement = examiner.examine(&sample).map_err(failure)?;
        let fails = matches!(judgement.verdict, Verdict::Violates | Verdict::Departs);
        let (mut finding, mut interruption) = (None, None);
        if fails {
            let shrunk = examiner.shrink(&sample, &judgement);
            (sample, judgement, finding, interruption) =
                (shrunk.sample, shrunk.judgement, shrunk.finding, shrunk.interruption);
        }
        self.replies
            .as_ref()
            .map(|path| save::write(path, files::joined(&sample.replies)))
            .transpose()?;
        let exit = Exit::from(judgement.verdict);
        let judged = Judged::new(self.program.to_string_lossy(), judgement, Some(&sample));
        let finding = finding.map(|it| Finding { cases: vec![judged.name.clone()], ..it });
        let report =
            Report::new(options.dialect, vec![judged.clone()], finding.into_iter().collect());
        let report = Report { unsteady: examiner.unsteady(), ..report };
        if let Some(words) = text::unsteadiness(&report).filter(|_| self.format == Format::Text) {
            options.reporter().show(&Diagnostic::new(Severity::Note, "unsteady", words));
        }
        match self.format {
            Format::Json => files::print_json(&report)?,
            Format::Text if fails && options.diagnostics == Style::Text => {
                files::print(&sample)?;
                files::tell(printable(&in_words(&report)));
            }
            Format::Text => {
                files::print(if fails { sample.program.as_str() } else { "" })?;
                let nothing =
                    if fails { "" } else { "there is nothing to shrink; the verdict is " };
                let message =
                    format!("{nothing}{}: {}", judged.judgement.verdict, judged.judgement.detail);
                options.reporter().show(&Diagnostic::new(Severity::Note, "verdict", message));
            }
        }
        interruption.map_or(Ok(exit), |error| Err(failure(error)))
    }
}
