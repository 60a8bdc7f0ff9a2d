//! `property`.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::Duration;

use clap::Args;
use serde_json::json;

use super::diagnostics::printable;
use super::exit::{Exit, Failure, Outcome};
use super::options::Options;
use super::portion::duration;
use super::publish::{Format, Outputs, not_made, progress_bar};
use super::target::{Target, failure};
use super::{clauses, files, interrupt, save};
use crate::conformance::reports::properties::{Entry, as_junit, as_text};
use crate::conformance::subject::external::quoted;
use crate::conformance::{
    Counterexample, NotTested, Property, PropertyCheck, Report, Standing, Tested, parallel,
};
use crate::standard::Diagnostic;
use crate::syntax::Source;

/// How many instances of each property an implementation gets, unless `--count` says otherwise.
const COUNT_ON_SUBJECT: usize = 20;

/// Test properties on the standard, or on an implementation; with no file, the built-in ones
#[derive(Debug, Args)]
#[command(
    after_help = "The exit status is 1 if a property fails or is vacuous. A file has one or more of these:

  [[property]]
  name = \"int-is-the-floor\"
  tests = [\"function.int\"]
  for = { x = \"number -1000..1000\" }
  program = '''
  10 LET X={x}
  20 LET N=INT(X)
  30 END
  '''
  ensures = [\"N<=X\", \"X<N+1\"]

Examples:
  vdl-basic property mine.toml
  vdl-basic property --impl 'bas55 {}' --clause 13"
)]
pub struct TestProperties {
    /// Files of properties, in TOML; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    /// Only the properties on these clauses or requirements: 13,14.4,print.tab
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    clause: Vec<String>,
    /// Only the property with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    name: Vec<String>,
    /// How many instances of each are tried [default: 100, or 20 with --impl]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    count: Option<u32>,
    /// Stop after about this long; what is not finished is undecided: 90s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration)]
    time: Option<Duration>,
    /// Save each counterexample in this folder, as a program for `debug`
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

/// A property, with the file that it is from and that file's text.
type Read = (Property, Option<(PathBuf, std::sync::Arc<Source>)>);

fn shown(mistake: &Diagnostic, file: &Path, source: &Source, options: &Options) -> Failure {
    options.reporter().of_file(file).show_in(source, mistake);
    Failure::Shown(Exit::Usage)
}

impl TestProperties {
    pub fn execute(&self, options: &Options) -> Outcome {
        if self.outputs.has(Format::Html) {
            return Err(Failure::Usage(
                "properties have text, JSON and JUnit reports, but no HTML".to_owned(),
            ));
        }
        self.outputs.check()?;
        self.out.iter().try_for_each(|folder| save::check_folder(folder))?;
        let (read, seed) = (self.chosen(options)?, options.seed_or_random()?);
        let properties: Vec<&Property> = read.iter().map(|(property, _)| property).collect();
        let mistaken = |n: usize, mistake: &Diagnostic| match &read[n].1 {
            Some((file, source)) => shown(mistake, file, source, options),
            None => Failure::Usage(mistake.to_string()),
        };

        let subject = self.target.is_given().then(|| self.target.open(options)).transpose()?;
        let (stop, pressed) = interrupt::at_ctrl_c_or_after(self.time.unwrap_or(Duration::MAX));
        let (count, usual) = (self.count.map(|it| it as usize), PropertyCheck::USUAL_COUNT);
        let check = PropertyCheck::new(options.language())
            .with_seed(seed)
            .with_max_steps(options.max_steps.unwrap_or(PropertyCheck::USUAL_STEPS))
            .with_interrupt(&stop);
        let bar = progress_bar(Some(properties.len() as u64), options);
        let (tested, causes): (Vec<Tested>, Option<Report>) = match &subject {
            Some((external, _)) => {
                let mut examiner = self.target.examiner(external, options)?;
                if let Some(time) = self.time {
                    examiner = examiner.with_time(time / 2);
                }
                let check = check.with_count(count.unwrap_or(usual).max(usual));
                match check.check_on(&examiner, &properties, count.unwrap_or(COUNT_ON_SUBJECT)) {
                    Ok((tested, causes)) => (tested, Some(causes)),
                    Err(NotTested::Mistake(n, mistake)) => return Err(mistaken(n, &mistake)),
                    Err(NotTested::Io(error)) => return Err(failure(error)),
                }
            }
            None => {
                let check = check.with_count(count.unwrap_or(usual));
                let check =
                    options.given_profile()?.into_iter().fold(check, PropertyCheck::with_profile);
                let (all, _) = parallel::each(properties.iter(), self.target.jobs(), |it| {
                    Ok(check.check(it).inspect(|_| bar.inc(1)))
                });
                let all = all
                    .into_iter()
                    .enumerate()
                    .map(|(n, it)| it.map_err(|mistake| mistaken(n, &mistake)));
                (all.collect::<Outcome<_>>()?, None)
            }
        };
        bar.finish_and_clear();

        let entry = |(tested, (_, file)): (Tested, &Read)| {
            let command = self.again(&tested.name, file.as_ref().map(|it| &*it.0), seed, options);
            let saved = self.out.as_deref().zip(tested.counterexample.as_ref());
            let debug = saved
                .map(|(folder, example)| saved_in(folder, &tested.name, example, options))
                .transpose()?;
            Ok(Entry { tested, command, debug })
        };
        let entries: Vec<Entry> =
            tested.into_iter().zip(&read).map(entry).collect::<Outcome<_>>()?;
        self.outputs.write(|format| match format {
            Format::Junit => as_junit(&entries, options.dialect).map_err(not_made),
            Format::Json => as_json(&entries, causes.as_ref(), seed, options),
            Format::Text | Format::Html => Ok(printable(&as_text(
                &entries,
                causes.as_ref(),
                options.dialect,
                !self.files.is_empty(),
            ))),
        })?;
        Ok(match entries.iter().any(|it| it.tested.result.is_failure()) {
            _ if pressed.load(Ordering::Relaxed) => Exit::Interrupted,
            true => Exit::Found,
            false => Exit::Success,
        })
    }

    fn chosen(&self, options: &Options) -> Outcome<Vec<Read>> {
        let built_in = if self.files.is_empty() { Property::built_in() } else { &[] };
        let mut all: Vec<Read> = built_in.iter().map(|it| (it.clone(), None)).collect();
        for file in &self.files {
            let source = std::sync::Arc::new(Source::new(files::text(file)?));
            let own = Property::from_toml(source.text())
                .map_err(|it| shown(&it, file, &source, options))?;
            all.extend(own.into_iter().map(|it| (it, Some((file.clone(), source.clone())))));
        }
        if let Some(name) =
            self.name.iter().find(|name| all.iter().all(|(it, _)| it.name() != *name))
        {
            return Err(Failure::Usage(format!("no property is named `{name}`")));
        }
        let dialect = options.dialect;
        let wanted = clauses::select_all(&self.clause, dialect)?;
        all.retain(|(it, _)| {
            (self.clause.is_empty() || it.tests().iter().any(|rule| wanted.contains(rule)))
                && (self.name.is_empty() || self.name.iter().any(|name| name == it.name()))
        });
        for (other, _) in
            all.extract_if(.., |(it, _)| !it.is_for(dialect)).filter(|it| it.1.is_some())
        {
            let message = format!("`{}` is left out, since it is not for {dialect}", other.name());
            options.reporter().show(&Diagnostic::new(
                crate::standard::Severity::Note,
                "other-dialect",
                message,
            ));
        }
        Some(all)
            .filter(|it| !it.is_empty())
            .ok_or_else(|| Failure::Usage(format!("no such property is for {dialect}")))
    }

    fn again(&self, name: &str, file: Option<&Path>, seed: u64, options: &Options) -> String {
        let flags = [
            Some(format!("--name={name}")),
            Some(format!("--seed={seed}")),
            self.count.map(|it| format!("--count={it}")),
        ];
        let arguments: Vec<String> =
            file.map(files::as_argument).into_iter().chain(flags.into_iter().flatten()).collect();
        self.target.command(
            "property",
            options,
            &Vec::from_iter(arguments.iter().map(String::as_str)),
        )
    }
}

/// Saves a counterexample, and gives the command that steps through it.
fn saved_in(
    folder: &Path,
    name: &str,
    example: &Counterexample,
    options: &Options,
) -> Outcome<String> {
    let stem: String = name
        .chars()
        .map(|it| if it.is_alphanumeric() || it == '-' { it } else { '_' })
        .take(100)
        .collect();
    let (program, replies) =
        (folder.join(format!("{stem}.bas")), folder.join(format!("{stem}.in")));
    save::write(&program, &example.program)?;
    for (kind, other) in [("same-as", &example.same_as), ("differs-from", &example.differs_from)] {
        other
            .iter()
            .try_for_each(|it| save::write(&folder.join(format!("{stem}.{kind}.bas")), it))?;
    }
    let mut words = vec!["vdl-basic".to_owned(), "debug".to_owned(), files::as_argument(&program)];
    if !example.replies.is_empty() {
        save::write(&replies, files::joined(&example.replies))?;
        words.extend(["--input".to_owned(), files::as_argument(&replies)]);
    }
    words.extend(options.dialect_given.then(|| format!("--dialect={}", options.dialect.name())));
    words.extend(options.lenient.then(|| "--lenient".to_owned()));
    words.extend(example.profile.iter().flat_map(|it| ["--profile".to_owned(), it.clone()]));
    Ok(Vec::from_iter(words.iter().map(|it| quoted(it))).join(" "))
}

fn as_json(
    entries: &[Entry],
    causes: Option<&Report>,
    seed: u64,
    options: &Options,
) -> Outcome<String> {
    let entry = |Entry { tested, command, .. }: &Entry| {
        let mut json = serde_json::to_value(tested)?;
        json["command"] = command.as_str().into();
        Ok(json)
    };
    let count =
        |standing: Standing| entries.iter().filter(|it| it.tested.result == standing).count();
    let mut json = json!({
        "dialect": options.dialect,
        "seed": seed,
        "summary": serde_json::Map::from_iter(Standing::ALL.map(|it| (it.to_string(), count(it).into()))),
        "properties": entries.iter().map(entry).collect::<Outcome<Vec<_>>>()?,
    });
    if let Some(causes) = causes {
        json["findings"] = serde_json::to_value(&causes.findings)?;
    }
    Ok(serde_json::to_string_pretty(&json)? + "\n")
}
