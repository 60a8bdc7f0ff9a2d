//! `portable`.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use clap::Args;

use super::diagnostics::printable;
use super::exit::{Exit, Failure, Outcome};
use super::options::{Format, Options};
use super::portion::duration;
use super::publish::spinner;
use super::replies::InputOption;
use super::{files, interrupt};
use crate::conformance::subject::external::quoted;
use crate::conformance::{Hazard, HazardRun, Limits, Portability, PortabilityCheck, Portable};
use crate::interpreter::Script;
use crate::standard::{Diagnostic, Profile};
use crate::syntax::Program;

/// The most things that are not settled that the text form lists.
const MOST_LISTED: usize = 5;
const NO_PROFILE: &str = "`portable` takes no --profile, since it asks about every implementation";

/// Say whether a program does the same on every conforming implementation
#[derive(Debug, Args)]
#[command(after_help = "The exit status is 0 for portable, 1 for not-portable and 4 for undecided.
With --any-replies it is 1 for an exception too.

Examples:
  vdl-basic portable examples/primes.bas
  vdl-basic portable examples/means.bas --any-replies")]
pub struct CheckPortability {
    /// The program; - is standard input
    #[arg(value_name = "PROG")]
    program: PathBuf,
    #[command(flatten)]
    input: InputOption,
    /// Search for replies that lead to an exception or a hazard
    #[arg(long, conflicts_with = "input")]
    any_replies: bool,
    /// Stop after this long, with what has been found: 90s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "60s")]
    time: Duration,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl CheckPortability {
    pub fn execute(&self, options: &Options) -> Outcome {
        if options.profile.is_some() {
            return Err(Failure::Usage(NO_PROFILE.to_owned()));
        }
        let program = options.load(&self.program)?;
        let check = PortabilityCheck::default()
            .with_seed(options.seed.unwrap_or_default())
            .with_max_steps(options.max_steps.unwrap_or(Limits::default().most_steps));
        let mut replies = Script::default();
        if !self.any_replies {
            let mut answers = self.input.prompted_answers(options)?;
            replies.replies = check.replies_taken(&program, &mut answers).into();
            answers.check()?;
        }
        // This comes after the replies, so that a typist is not hurried.
        let ((stop, pressed), bar) = (interrupt::at_ctrl_c_or_after(self.time), spinner(options));
        let progress = |words: &str| bar.set_message(words.to_owned());
        let check = check.with_progress(&progress).with_interrupt(&stop);
        let answer = match self.any_replies {
            true => check.for_any_replies(&program),
            false => check.check(&program, &mut replies),
        };
        bar.finish_and_clear();
        match self.format {
            Format::Text => files::print(printable(&self.in_words(&answer, &program, options)))?,
            Format::Json => {
                let mut json = serde_json::to_value(&answer)?;
                for (n, hazard) in answer.hazards.iter().enumerate() {
                    for (k, run) in hazard.runs.iter().enumerate() {
                        json["hazards"][n]["runs"][k]["command"] =
                            self.replay(hazard, run, options).into();
                    }
                }
                files::print_json(&json)?;
            }
        }
        Ok(match answer.verdict {
            _ if pressed.load(Ordering::Relaxed) => Exit::Interrupted,
            _ if answer.exceptions.is_some_and(|it| !it.is_empty()) => Exit::Found,
            Portable::Portable => Exit::Success,
            Portable::NotPortable => Exit::Found,
            Portable::Undecided => Exit::Limit,
        })
    }

    /// The `run` command with these replies and these further flags.
    fn command(
        &self,
        replies: &[String],
        flags: &[(&str, Option<String>)],
        options: &Options,
    ) -> String {
        let file = self.input.input.as_deref().filter(|it| it.is_file());
        let own = [
            ("--dialect", options.dialect_given.then(|| options.dialect.name().to_owned())),
            ("--input", file.map(files::as_argument)),
        ];
        let given =
            own.iter().chain(flags).filter_map(|(flag, value)| Some([*flag, value.as_deref()?]));
        let program = files::as_argument(&self.program);
        let words = ["vdl-basic", "run", &program].into_iter().chain(given.flatten());
        let words = words.chain(options.lenient.then_some("--lenient")).map(quoted);
        let typed = (file.is_none() && !replies.is_empty()).then(|| {
            format!(
                "printf '%s\\n' {} | ",
                Vec::from_iter(replies.iter().map(|it| quoted(it))).join(" ")
            )
        });
        typed.unwrap_or_default() + &Vec::from_iter(words).join(" ")
    }

    fn replay(&self, hazard: &Hazard, run: &HazardRun, options: &Options) -> String {
        let flags = [
            ("--seed", hazard.seed.map(|it| it.to_string())),
            ("--max-steps", run.max_steps.map(|it| it.to_string())),
            ("--profile", (run.profile != Profile::default()).then(|| run.profile.to_settings())),
        ];
        self.command(&hazard.replies, &flags, options)
    }

    fn in_words(&self, answer: &Portability, program: &Program, options: &Options) -> String {
        let (reporter, document) =
            (options.reporter().of_file(&self.program), program.dialect().document());
        let (source, mut parts) = (&program.0.source, Vec::new());
        for found in answer.exceptions.iter().flatten() {
            let replies = (
                "replies",
                if found.replies.is_empty() {
                    "none".to_owned()
                } else {
                    found.replies.join(" / ")
                },
            );
            let seed = (
                "--seed",
                Some(options.seed.unwrap_or_default().to_string()).filter(|_| program.randomizes()),
            );
            let again = ("run", self.command(&found.replies, &[seed], options));
            parts.push(reporter.described(source, &found.exception, None, &[replies, again]));
        }
        for hazard in &answer.hazards {
            let place =
                program.0.lines.iter().find(|it| it.number == hazard.line).map(|it| it.position);
            let (code, message) = (hazard.choice.to_owned(), hazard.message.clone());
            let mut diagnostic =
                Diagnostic { code, message, ..Diagnostic::default() }.hinting(hazard.hint);
            if let Some(place) = place {
                diagnostic = diagnostic.at(place, Some(hazard.line));
            }
            let run =
                |run: &HazardRun| format!("{}\n{}", run.does, self.replay(hazard, run, options));
            let rows = [
                ("rule", format!("{document} {} leaves this to the implementation", hazard.clause)),
                ("run A", run(&hazard.runs[0])),
                ("run B", run(&hazard.runs[1])),
            ];
            parts.push(reporter.described(source, &diagnostic, Some("hazard"), &rows));
        }
        let mut rows: Vec<String> = answer.notes.iter().map(ToString::to_string).collect();
        rows.extend(answer.unsettled.iter().take(MOST_LISTED).map(|it| {
            let line = it.line.map(|line| format!(" in line {line}")).unwrap_or_default();
            let clause = it.clause.map(|it| format!(" ({document} {it})")).unwrap_or_default();
            format!("not settled[{}]{line}: {}{clause}", it.choice, it.message)
        }));
        let more = answer.unsettled.len().saturating_sub(MOST_LISTED);
        rows.extend(
            (more > 0).then(|| format!("not settled: {more} more, which --format json lists")),
        );
        rows.push(verdict(answer));
        parts.push(rows.join("\n"));
        parts.join("\n\n") + "\n"
    }
}

fn verdict(answer: &Portability) -> String {
    let counted =
        |count: usize, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
    let found = match answer.verdict {
        Portable::Portable => "every run that the standard allows does the same".to_owned(),
        Portable::NotPortable => counted(answer.hazards.len(), "hazard"),
        Portable::Undecided => {
            "no two runs were seen to differ, but not all could be shown to agree".to_owned()
        }
    };
    let exceptions =
        answer.exceptions.as_ref().map(|it| format!(" Found {}.", counted(it.len(), "exception")));
    format!("{}: {found}.{}", answer.verdict, exceptions.unwrap_or_default())
}
