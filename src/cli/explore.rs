//! `explore`.

use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;

use super::diagnostics::printable;
use super::exit::{Exit, Outcome};
use super::files;
use super::options::{Format, Options};
use super::replies::InputOption;
use crate::machine::Ending;
use crate::trace::{self, Exploration, Explorer, Partial};

/// The most rows of an outcome's output, exceptions, variables or way that the text form shows.
const MOST_ROWS: usize = 12;

/// List the distinct outcomes of a program, over every order of evaluation that its dialect allows
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  vdl-basic explore examples/orders.bas")]
pub struct Explore {
    /// The program; - is standard input
    #[arg(value_name = "PROG")]
    program: PathBuf,
    /// Keep at most this many different runs; with more, the list is partial
    #[arg(long, value_name = "N", default_value_t = Explorer::default().most_runs as u32,
        value_parser = clap::value_parser!(u32).range(1..))]
    max_runs: u32,
    /// The form of the list
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    input: InputOption,
}

impl Explore {
    pub fn execute(&self, options: &Options) -> Outcome {
        let start = options.start(&options.load(&self.program)?)?;
        let mut answers = self.input.prompted_answers(options)?;
        let found = Explorer { most_runs: self.max_runs as usize }.explore(start, &mut answers);
        answers.check()?;
        match self.format {
            Format::Text => files::print(printable(&self.in_words(&found)) + "\n")?,
            Format::Json => files::print_json(&found)?,
        }
        Ok(if found.complete { Exit::Success } else { Exit::Limit })
    }

    fn in_words(&self, found: &Exploration) -> String {
        let count = match found.outcomes.len() {
            1 => "1 outcome".to_owned(),
            count => format!("{count} outcomes"),
        };
        let summary = match found.limit {
            None => format!("{count}, over every order of evaluation."),
            Some(limit @ Partial::Runs) => format!(
                "{count} so far. The list is partial: {limit} (--max-runs {}).",
                self.max_runs
            ),
            Some(limit) => format!("{count} so far. The list is partial: {limit}."),
        };
        let outcomes = found.outcomes.iter().zip(1..).map(|(it, n)| describe(it, n, found));
        outcomes.chain([summary]).collect::<Vec<_>>().join("\n")
    }
}

/// One outcome. Where there is much, it shows what differs from the first.
fn describe(outcome: &trace::Outcome, number: usize, all: &Exploration) -> String {
    let other = all.outcomes.get(usize::from(number == 1)).unwrap_or(outcome);
    let mut text = match (outcome.way.is_empty(), outcome.line) {
        (true, _) | (_, None) => format!("Outcome {number}, in the profile's order\n"),
        (false, Some(line)) => format!("Outcome {number}, where the orders part in line {line}\n"),
    };
    let ending = match outcome.ending {
        Ending::End => "at END",
        Ending::Stop => "at STOP",
        Ending::Fatal => "at a fatal exception",
        _ => "at a limit",
    };
    section(&mut text, "way", outcome.way.iter(), [].iter(), ToString::to_string);
    section(&mut text, "output", outcome.output.lines(), other.output.lines(), |row| {
        format!("|{row}")
    });
    let [own, others] = [outcome, other].map(|it| it.exceptions.iter());
    section(&mut text, "exceptions", own, others, ToString::to_string);
    let [own, others] = [outcome, other].map(|it| it.variables.iter());
    section(&mut text, "variables", own, others, |(name, value)| format!("{name} = {value}"));
    section(&mut text, "ends", [ending].into_iter(), None.into_iter(), str::to_owned);
    text
}

/// Rows under a heading. Of too many, it leaves out first those that the other outcome starts with.
fn section<T>(
    text: &mut String,
    heading: &str,
    rows: impl Iterator<Item = T> + Clone,
    others: impl Iterator<Item = T>,
    show: impl Fn(T) -> String,
) {
    let count = rows.clone().count();
    let pairs = rows.clone().map(&show).zip(others.map(&show));
    let skipped =
        pairs.take(count.saturating_sub(MOST_ROWS)).take_while(|(own, other)| own == other).count();
    let rest = count.saturating_sub(skipped + MOST_ROWS);
    let note =
        |count: usize, what| (count > 0).then(|| format!("({count} {what}; see --format json)"));
    let shown = rows.skip(skipped).take(MOST_ROWS).map(show);
    let shown = note(skipped, "earlier").into_iter().chain(shown).chain(note(rest, "more"));
    for (n, row) in shown.enumerate() {
        writeln!(text, "  {:10}  {row}", if n == 0 { heading } else { "" }).unwrap_or_default();
    }
}
