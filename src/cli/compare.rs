//! `compare`.

use std::cell::RefCell;
use std::io::BufRead;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::diagnostics::printable;
use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::options::{Format, Options};
use super::replies::{Answers, InputOption};
use super::reread::Reread;
use crate::conformance::{Latitude, follow};
use crate::interpreter::Environment;
use crate::machine::State;
use crate::standard::{Dialect, Profile};
use crate::syntax::{Program, Source};
use crate::trace::compare::{Account, Aspect, Compared, Comparison, Difference, Side};
use crate::trace::{Header, Level, Reader, Recorder};
use crate::translator::Rejection;

/// Find the first statement at which two dialects, two profiles, or we and a trace part, and why
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic compare examples/loop-exit.bas ecma55 umass73
  vdl-basic compare examples/means.bas default minimal --ignore output
  vdl-basic compare examples/means.bas --against theirs.jsonl")]
pub struct Compare {
    /// The program; - is standard input
    #[arg(value_name = "PROG")]
    program: PathBuf,
    /// A dialect, a profile, or DIALECT+PROFILE
    #[arg(value_name = "A", required_unless_present = "against", requires = "b")]
    a: Option<String>,
    /// The other side, in the same way
    #[arg(value_name = "B")]
    b: Option<String>,
    /// Compare with a statement-level trace in JSON Lines, from any implementation. It may go any way that the standard allows
    #[arg(long, value_name = "TRACE", conflicts_with = "a")]
    against: Option<PathBuf>,
    /// The relative difference up to which numbers are the same [default: 0; with --against, 1e-5 or whatever the standard allows]
    #[arg(long, value_name = "X")]
    tolerance: Option<f64>,
    /// Look past differences of these kinds
    #[arg(long, value_enum, value_name = "LIST", value_delimiter = ',')]
    ignore: Vec<Aspect>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    input: InputOption,
}

/// One side's view of answers that both sides must get alike.
struct Shared<'a> {
    answers: &'a RefCell<Answers>,
    log: &'a RefCell<Vec<String>>,
    taken: usize,
    seed: u64,
}

impl Environment for Shared<'_> {
    fn reply(&mut self) -> Option<String> {
        let mut log = self.log.borrow_mut();
        if self.taken == log.len() {
            log.push(self.answers.borrow_mut().reply()?);
        }
        self.taken += 1;
        log.get(self.taken - 1).cloned()
    }

    fn seed(&mut self) -> u64 {
        self.seed = self.seed.wrapping_add(1);
        self.seed.wrapping_sub(1)
    }
}

fn our_side<'a>(
    state: State,
    answers: &'a RefCell<Answers>,
    log: &'a RefCell<Vec<String>>,
) -> Side<'a, Failure> {
    let header = Header::new(&state, Level::Statement, &answers.borrow().ready);
    let shared = Shared { answers, log, taken: 0, seed: answers.borrow().ready.seed };
    let records = Recorder::new(state, Level::Statement, shared);
    Side {
        header,
        records: Box::new(records.map(|record| answers.borrow_mut().check().map(|()| record))),
    }
}

/// A trace. The replies that its steps took are added to the log, if there is one and it lacks them.
fn their_side<'a>(
    reader: Reader<impl BufRead + 'a>,
    path: &'a Path,
    log: Option<&'a RefCell<Vec<String>>>,
) -> Side<'a, Failure> {
    let (header, mut replies_seen) = (reader.header().clone(), 0);
    let records = reader.map(move |record| {
        let record = record.map_err(|error| files::unreadable(path, error))?;
        if let Some(mut log) = log.map(RefCell::borrow_mut) {
            let known = log.len().saturating_sub(replies_seen);
            log.extend(record.replies.iter().skip(known).cloned());
            replies_seen += record.replies.len();
        }
        Ok(record)
    });
    Side { header, records: Box::new(records) }
}

impl Compare {
    pub fn execute(&self, options: &Options) -> Outcome {
        let bytes = files::bytes(&self.program)?;
        match (&self.a, &self.b, &self.against) {
            (Some(a), Some(b), _) => self.two_sides(&bytes, [a, b], options),
            (.., trace) => {
                self.with_trace(&bytes, trace.as_deref().unwrap_or(Path::new("-")), options)
            }
        }
    }

    fn answers(&self, options: &Options) -> Outcome<RefCell<Answers>> {
        self.input.prompted_answers(options).map(RefCell::new)
    }

    fn two_sides(&self, bytes: &[u8], names: [&str; 2], options: &Options) -> Outcome {
        let [a, b] = [side_options(names[0], options)?, side_options(names[1], options)?];
        let dialects = [a.0.dialect, b.0.dialect];
        let (first, second) =
            match [&a, &b].map(|(options, _)| Program::load(bytes, options.language())) {
                [Ok(first), Ok(second)] => (first, second),
                [Err(_), Err(_)] => {
                    return a.0.load_bytes(&self.program, bytes).map(|_| Exit::Rejected);
                }
                loaded => {
                    let program = loaded.iter().flatten().next();
                    return self.report(&rejected_by_one(&loaded), None, names, dialects, program);
                }
            };
        let (answers, log) = (self.answers(options)?, RefCell::default());
        let sides = [a.0.start_under(&first, &a.1)?, b.0.start_under(&second, &b.1)?]
            .map(|state| our_side(state, &answers, &log));
        let compared =
            Comparison::new(&first, self.tolerance.unwrap_or(0.0), &self.ignore).run(sides)?;
        self.report(&compared, None, names, dialects, Some(&first))
    }

    fn with_trace(&self, bytes: &[u8], path: &Path, options: &Options) -> Outcome {
        let file = Reread::open(path)?;
        let read = || Reader::new(file.reader()?).map_err(|error| files::unreadable(path, error));
        let reader = read()?;
        let header = reader.header().clone();
        if header.level != Level::Statement || header.narrowed {
            return Err(files::unreadable(path, "only a whole trace by statement can be compared"));
        }
        // The trace says how its run was set up, and flags overrule it.
        // A limit counts instructions, and a stored trace of `lee72` may have counted larger ones.
        let max_steps = header.max_steps.filter(|_| header.dialect != Some(Dialect::Lee72));
        let options = Options {
            dialect: header.dialect.filter(|_| !options.dialect_given).unwrap_or(options.dialect),
            lenient: options.lenient || header.lenient,
            seed: options.seed.or(header.seed),
            max_steps: options.max_steps.or(max_steps),
            ..options.clone()
        };
        let profile = options.given_profile()?.or(header.profile.clone());
        let program = options.load_bytes(&self.program, bytes)?;
        let rows = |source: &Source| {
            source.written_rows().map(|row| source.row(row).trim().to_owned()).collect::<Vec<_>>()
        };
        if header
            .program
            .clone()
            .is_some_and(|text| rows(&Source::new(text)) != rows(&program.0.source))
        {
            return Err(files::unreadable(path, "it is the trace of another program"));
        }

        let (answers, log) = (self.answers(&options)?, RefCell::new(Vec::new()));
        let replays = Some(&log).filter(|_| self.input.input.is_none());
        log.borrow_mut().extend(header.replies.iter().filter(|_| replays.is_some()).cloned());
        let start = options.start_under(&program, &profile.clone().unwrap_or_default())?;
        let comparison = Comparison::new(&program, self.tolerance.unwrap_or(1e-5), &self.ignore);
        let sides = [our_side(start.clone(), &answers, &log), their_side(reader, path, replays)];
        let (names, dialects) =
            ([options.dialect.name(), &path.to_string_lossy()], [options.dialect; 2]);
        let from_ours = match comparison.run(sides)? {
            Compared::Different(difference) => difference,
            alike => return self.report(&alike, None, names, dialects, Some(&program)),
        };

        // It is not our own run, but it may be another that the standard allows.
        let (latitude, start) = match &profile {
            Some(profile) => (Latitude::of(options.language(), profile), start),
            None => {
                let latitude = Latitude::any(options.language());
                let start = options.start_under(&program, &latitude.reference_profile())?;
                (latitude, start)
            }
        };
        let mut replies = Shared { answers: &answers, log: &log, taken: 0, seed: 0 };
        let theirs = their_side(read()?, path, replays);
        let compared = follow(
            &start,
            &latitude,
            &mut replies,
            (&comparison, self.tolerance.is_some()),
            theirs,
        )?;
        answers.borrow_mut().check()?;
        let left_ours = match &compared {
            Compared::Different(found) if !found.comes_after(&from_ours) => None,
            _ => Some(&*from_ours),
        };
        self.report(&compared, left_ours, names, dialects, Some(&program))
    }

    /// `left_ours` is where a trace left our own run, if the comparison went on from there.
    fn report(
        &self,
        compared: &Compared,
        left_ours: Option<&Difference>,
        names: [&str; 2],
        dialects: [Dialect; 2],
        program: Option<&Program>,
    ) -> Outcome {
        let (exit, difference, mut summary) = match compared {
            Compared::Same { statements, fatal } => {
                let end = fatal
                    .as_ref()
                    .map(|fatal| format!("\nThe run ends there: {fatal}"))
                    .unwrap_or_default();
                (Exit::Success, None, format!("No difference in {statements} statements.{end}"))
            }
            Compared::Limited { statements } => (
                Exit::Limit,
                None,
                format!("No difference in {statements} statements, and then a limit was reached."),
            ),
            Compared::Unsettled { statements } => (
                Exit::Limit,
                None,
                format!(
                    "No difference was found in {statements} statements, but it is not settled: \
                     the runs that the standard allows could not all be followed."
                ),
            ),
            Compared::Different(difference) => {
                (Exit::Found, Some(difference), describe(difference, names, dialects, program))
            }
        };
        if let Some(Difference { step, line: Some(line), .. }) = left_ours {
            let gap = if difference.is_some() { "\n\n" } else { "\n" };
            let how =
                if exit == Exit::Success { ", in a way that the standard allows" } else { "" };
            summary += &format!(
                "{gap}The trace leaves our own run at statement {step}, in line {line}{how}."
            );
        }
        let text = match self.format {
            Format::Text => printable(&summary),
            Format::Json => {
                let mut all = json!({ "sides": names, "same": exit == Exit::Success, "difference": difference });
                if let Some(left_ours) = left_ours {
                    all["left_our_run"] = json!(left_ours);
                }
                serde_json::to_string_pretty(&all)?
            }
        };
        files::print(text + "\n").map(|()| exit)
    }
}

/// The flags and the profile for one side. What its name does not set comes from the flags.
fn side_options(name: &str, options: &Options) -> Outcome<(Options, Profile)> {
    let both = name
        .split_once('+')
        .and_then(|(dialect, profile)| Some((dialect.parse().ok()?, Some(profile))));
    let (dialect, profile) = both
        .or(name.parse().ok().map(|dialect| (dialect, None)))
        .unwrap_or((options.dialect, Some(name)));
    let options = Options {
        dialect,
        profile: profile.map(str::to_owned).or(options.profile.clone()),
        ..options.clone()
    };
    let profile = options.given_profile()?.unwrap_or_default();
    Ok((options, profile))
}

fn rejected_by_one(loaded: &[Result<Program, Rejection>; 2]) -> Compared {
    let errors =
        loaded.each_ref().map(|side| side.as_ref().err().and_then(|all| all.diagnostics().first()));
    let sides = errors.map(|error| Account {
        did: error.map_or("accepts the program".to_owned(), |error| {
            format!("rejects it: {}", error.message)
        }),
        requirement: error.and_then(|error| error.requirement),
        clause: error.and_then(|error| error.clause.clone()),
    });
    let line = errors.into_iter().flatten().find_map(|error| error.line);
    Compared::Different(Box::new(Difference {
        aspect: Aspect::Acceptance,
        step: 0,
        at: None,
        line,
        sides,
    }))
}

fn describe(
    difference: &Difference,
    names: [&str; 2],
    dialects: [Dialect; 2],
    program: Option<&Program>,
) -> String {
    let aspect = format!("{:?}", difference.aspect).to_lowercase();
    let mut lines = vec![match (difference.line, difference.step) {
        (Some(line), 1..) => {
            format!(
                "They first differ in {aspect} at statement {}, in line {line}:",
                difference.step
            )
        }
        _ => format!("They differ in {aspect} before the first statement:"),
    }];
    if let Some(Program(program)) = program {
        let line = program.lines.position(|line| Some(line.number) == difference.line);
        lines.extend(line.map(|line| format!("\n    {}", program.written(line))));
    }
    for ((side, name), dialect) in difference.sides.iter().zip(names).zip(dialects) {
        lines.push(format!("\n{name} {}", side.did));
        lines.extend(side.requirement.map(|rule| {
            format!("  {} ({rule}): {}", rule.cited(dialect), rule.sentence_in(dialect))
        }));
    }
    lines.join("\n")
}
