//! `trace`.

use std::collections::HashMap;
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::diagnostics::printable;
use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::options::Options;
use super::replies::{Answers, InputOption};
use crate::engine::Skipper;
use crate::machine::{Place, State};
use crate::standard::{Diagnostic, Severity};
use crate::trace::debugger::Watched;
use crate::trace::{Header, Level, Record, Recorder, page, text};

/// How many more records a run gets once nobody reads them, so that it can end with its own status.
const RECORDS_UNREAD: u32 = 100_000;

/// Run a program and show each step, with the clause behind it
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic trace examples/means.bas --vars M
  vdl-basic trace examples/means.bas --level instruction --lines 100
  vdl-basic trace examples/means.bas --format html > means.html")]
pub struct Trace {
    /// The program; - is standard input
    #[arg(value_name = "PROG")]
    program: PathBuf,
    /// What one step is
    #[arg(long, value_enum, default_value_t)]
    level: Level,
    /// The form of the trace
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Only steps on these lines: 100,200..290
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = range)]
    lines: Vec<RangeInclusive<u64>>,
    /// Only steps that set these variables: X,A$,B(2,3),C()
    #[arg(long, visible_alias = "variables", value_name = "LIST")]
    vars: Vec<String>,
    /// Only these steps: 500..600, 500.. or ..600. The run stops after the last
    #[arg(long, value_name = "RANGE", value_parser = range)]
    steps: Option<RangeInclusive<u64>>,
    #[command(flatten)]
    input: InputOption,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    #[value(alias = "json")]
    Jsonl,
    Html,
}

/// `5`, `5..9`, `5-9`, `5..` or `..9`. Both ends are included.
pub fn range(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    let end =
        |end: &str, open: u64| if end.trim().is_empty() { Ok(open) } else { end.trim().parse() };
    match (end(first, 0), end(last, u64::MAX)) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("a range looks like 10..90, with the smaller number first".to_owned()),
    }
}

/// Splits at the commas that are outside parentheses.
fn names(list: &str) -> impl Iterator<Item = &str> {
    let mut inside = false;
    list.split(move |each| {
        inside = each == '(' || inside && each != ')';
        each == ',' && !inside
    })
}

impl Trace {
    pub fn execute(&self, options: &Options) -> Outcome {
        let program = options.load(&self.program)?;
        let state = options.start(&program)?;
        let answers = self.input.prompted_answers(options)?;
        let window = self
            .steps
            .as_ref()
            .map_or(1..=u64::MAX, |steps| (*steps.start()).max(1)..=*steps.end());
        match self.format {
            Format::Html => self.page(state, answers, window, options),
            Format::Text | Format::Jsonl => self.stream(state, answers, window, options),
        }
    }

    fn stream(
        &self,
        state: State,
        mut answers: Answers,
        window: RangeInclusive<u64>,
        options: &Options,
    ) -> Outcome {
        let program = state.program();
        let watched = self
            .vars
            .iter()
            .flat_map(|list| names(list))
            .map(|name| Watched::named(name, &program.0));
        let watched: Vec<Watched> = watched.collect::<Result<_, _>>().map_err(Failure::Usage)?;
        let sets_watched = |record: &Record| {
            let mut places = record
                .changes
                .iter()
                .filter_map(|change| Place::named(&change.variable, &program.0));
            places.any(|place| watched.iter().any(|each| each.covers(place)))
        };
        let wanted = |record: &Record| {
            window.contains(&record.step)
                && (self.lines.is_empty()
                    || self.lines.iter().any(|lines| lines.contains(&record.line.into())))
                && (watched.is_empty() || sets_watched(record))
        };
        let lines: HashMap<u32, String> = program
            .0
            .lines
            .ids()
            .map(|line| (program.0.lines[line].number, program.0.written(line)))
            .collect();

        let mut out = files::Output::new();
        if self.format == Format::Jsonl {
            answers.read_ahead(&program)?;
            let narrowed = self.steps.is_some() || !self.lines.is_empty() || !watched.is_empty();
            serde_json::to_writer(
                &mut out,
                &Header { narrowed, ..Header::new(&state, self.level, &answers.ready) },
            )?;
            writeln!(out)?;
        }
        let mut reporter = options.reporter().of_file(&self.program);
        let mut skipper = Skipper::new(&state, Vec::new());
        let mut recorder = Recorder::new(state, self.level, answers);
        let (mut exit, mut unread) = (Exit::Success, 0);
        while let Some(record) = recorder.next().filter(|record| record.step <= *window.end()) {
            recorder.environment.check()?;
            match self.format {
                _ if !wanted(&record) => {}
                Format::Text => {
                    let line = lines.get(&record.line).map_or("", String::as_str);
                    out.write_all(printable(&text::render(&record, line)).as_bytes())?;
                }
                _ => {
                    serde_json::to_writer(&mut out, &record)?;
                    writeln!(out)?;
                }
            }
            // A typist is about to be asked, or a message is to follow, or the trace is sparse.
            if recorder.environment.typed || record.exception.is_some() || record.step % 4096 == 0 {
                out.flush()?;
            }
            record
                .exceptions()
                .for_each(|exception| reporter.show_in(&program.0.source, exception));
            exit = record.ending.map_or(exit, Exit::from);
            unread += u32::from(out.is_closed);
            if record.step == *window.end() || unread > RECORDS_UNREAD {
                break;
            }
            recorder.skip_towards(*window.start(), &mut skipper);
        }
        out.flush()?;
        Ok(exit)
    }

    fn page(
        &self,
        state: State,
        mut answers: Answers,
        window: RangeInclusive<u64>,
        options: &Options,
    ) -> Outcome {
        if !self.lines.is_empty() || !self.vars.is_empty() {
            return Err(Failure::Usage(
                "a page shows every line and variable; choose its part with --steps".to_owned(),
            ));
        }
        let title = self.program.file_name().unwrap_or_default().to_string_lossy();
        let page = page::page(state, &mut answers, &title, self.level, window.clone())
            .map_err(|error| Failure::Usage(format!("the page could not be made: {error}")))?;
        answers.check()?;
        files::print(&page.html)?;
        if page.ending.is_none() && page.last < *window.end() {
            let note = Diagnostic::new(
                Severity::Note,
                "page-cut-short",
                format!("the page stops at step {}", page.last),
            );
            options
                .reporter()
                .show(&note.hinting(format!("--steps {}.. shows what follows", page.last + 1)));
        }
        Ok(page.ending.map_or(Exit::Success, Exit::from))
    }
}
