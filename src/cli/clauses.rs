//! `clauses`.

use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::options::{Format, Options};
use crate::conformance::{Case, PairCoverage, Property, UNSHOWABLE, broken};
use crate::machine::State;
use crate::standard::{Dialect, Profile, Requirement, Requirements};
use crate::syntax::Program;

/// Programs that do not end are cut off here, unless `--max-steps` says otherwise.
const MOST_STEPS: u64 = 100_000_000;

/// Show the catalogue of requirements, or which of them and of the pairs some programs exercise
#[derive(Debug, Args)]
#[command(after_help = "Examples:
  vdl-basic clauses 13.4
  vdl-basic clauses for.limit-evaluated-once
  vdl-basic clauses --coverage examples/*.bas")]
pub struct Clauses {
    /// A requirement's id, the first part of one (for), or a clause (13 or 13.4)
    #[arg(value_name = "ID|CLAUSE")]
    which: Option<String>,
    /// Run these programs or folders, with NAME.in as replies; with none, the built-in cases
    #[arg(long, value_name = "PROG", num_args = 0..)]
    coverage: Option<Vec<PathBuf>>,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Clauses {
    pub fn execute(&self, options: &Options) -> Outcome {
        let dialect = options.dialect;
        let one = self.which.as_deref().and_then(Requirement::from_id);
        let chosen: Vec<Requirement> = match (&self.which, one) {
            (_, Some(one)) => vec![one],
            (Some(which), None) => select(which, dialect)?,
            (None, None) => dialect.requirements().collect(),
        };
        match (&self.coverage, one, self.format) {
            (Some(paths), ..) => {
                self.show_coverage(&chosen, touched_by(paths, options)?, dialect)?
            }
            (None, _, Format::Json) => files::print_json(&as_json(&chosen, dialect))?,
            (None, Some(one), Format::Text) => files::print(in_full(one, dialect))?,
            (None, None, Format::Text) => files::print(table(&chosen, dialect))?,
        }
        Ok(Exit::Success)
    }

    fn show_coverage(
        &self,
        of: &[Requirement],
        (touched, pairs): (Requirements, PairCoverage),
        dialect: Dialect,
    ) -> Outcome<()> {
        let (hit, missed): (Vec<_>, Vec<_>) = of.iter().partition(|each| touched.contains(**each));
        // A form belongs to no one clause, so the pairs come only with the whole catalogue.
        let pairs = self.which.is_none().then(|| (pairs.met(), pairs.missed()));
        match self.format {
            Format::Json => files::print_json(&json!({
                "summary": { "exercised": hit.len(), "missed": missed.len(), "total": of.len() },
                "exercised": as_json(&hit, dialect),
                "missed": as_json(&missed, dialect),
                "pairs": pairs.map(|(met, missed)| json!({
                    "summary": { "exercised": met.len(), "missed": missed.len(), "total": met.len() + missed.len() },
                    "exercised": met,
                    "missed": missed,
                })),
            })),
            Format::Text => files::print(format_args!(
                "Exercised:\n{}\nMissed:\n{}\n{}{} of {} requirements exercised\n",
                table(&hit, dialect),
                table(&missed, dialect),
                pairs.map(|(met, missed)| pairs_in_words(&met, &missed)).unwrap_or_default(),
                hit.len(),
                of.len()
            )),
        }
    }
}

/// The requirements with this id, on this topic, or in this clause.
pub fn select(which: &str, dialect: Dialect) -> Outcome<Vec<Requirement>> {
    let matches = |each: &Requirement| {
        each.id() == which || each.topic().to_string() == which || each.is_in_clause(which, dialect)
    };
    let found: Vec<Requirement> = dialect.requirements().filter(matches).collect();
    if found.is_empty() {
        let document = dialect.document();
        return Err(Failure::Usage(format!(
            "`{which}` is neither an id nor a clause of {document} with requirements; `vdl-basic clauses` lists them"
        )));
    }
    Ok(found)
}

fn pairs_in_words(met: &[String], missed: &[String]) -> String {
    const MOST: usize = 40;
    let mut text: String = missed.iter().take(MOST).map(|pair| format!("{pair}\n")).collect();
    text.extend(
        (missed.len() > MOST)
            .then(|| format!("and {} more, which --format json lists\n", missed.len() - MOST)),
    );
    format!(
        "Pairs missed:\n{text}\n{} of {} pairs exercised\n",
        met.len(),
        met.len() + missed.len()
    )
}

fn touched_by(paths: &[PathBuf], options: &Options) -> Outcome<(Requirements, PairCoverage)> {
    let (mut touched, mut pairs) = (Requirements::default(), PairCoverage::new(options.dialect));
    let mut add = |text: &[u8], replies: &[String], profile: &Profile| {
        touched |= match Program::load(text, options.language()) {
            Err(rejection) => broken(&rejection),
            Ok(program) => {
                let state = State::with_profile(&program, profile)
                    .unwrap_or_else(|_| State::new(&program))
                    .with_max_steps(options.max_steps.unwrap_or(MOST_STEPS));
                pairs.add(state, replies)
            }
        };
    };
    let profile = options.given_profile()?.unwrap_or_default();
    for path in files::programs_in(paths)? {
        add(&files::bytes(&path)?, &files::replies_for(&path)?, &profile);
    }
    for case in Case::of(options.dialect).filter(|_| paths.is_empty()) {
        add(case.program.as_bytes(), &case.replies, case.profile().as_ref().unwrap_or(&profile));
    }
    Ok((touched, pairs))
}

fn table(requirements: &[Requirement], dialect: Dialect) -> String {
    let row = |each: &Requirement| {
        let clause = each.clause(dialect).unwrap_or_default();
        format!("{clause:12} {each:43} {}{}\n", each.sentence_in(dialect), reading(*each, dialect))
    };
    requirements.iter().map(row).collect()
}

fn reading(requirement: Requirement, dialect: Dialect) -> &'static str {
    if requirement.is_our_reading(dialect) { " (our reading)" } else { "" }
}

fn citations(
    requirement: Requirement,
) -> impl Iterator<Item = (&'static str, &'static str, String)> {
    let own =
        move |each: &Dialect| Some((each.name(), each.document(), requirement.clause(*each)?));
    let ansi = requirement.ansi_clause().map(|clause| ("x3.60", "ANSI X3.60", clause.to_owned()));
    Dialect::ALL.iter().filter_map(own).chain(ansi)
}

/// A case of this dialect if it has the requirement, or else of one that does.
fn example(requirement: Requirement, dialect: Dialect) -> Option<&'static Case> {
    [dialect].iter().chain(Dialect::ALL).find_map(|dialect| Case::example(requirement, *dialect))
}

fn in_full(requirement: Requirement, dialect: Dialect) -> String {
    let mut text = format!(
        "{requirement} ({})\n\n  {}\n\n",
        requirement.force(dialect),
        requirement.sentence_in(dialect)
    );
    let mut line = |line: String| writeln!(text, "{line}").unwrap_or_default();
    for (name, document, clause) in citations(requirement) {
        let reading = name.parse().map_or("", |dialect| reading(requirement, dialect));
        line(format!("  {document:11} {clause}{reading}"));
    }
    if let Some((_, reason)) = UNSHOWABLE.iter().find(|(each, _)| *each == requirement) {
        line(format!("\nNo program can show this: {reason}."));
    }
    if let Some(case) = example(requirement, dialect) {
        let parts = [
            (format!("Example ({}):", case.name), case.program.clone()),
            ("Replies:".to_owned(), super::diagnostics::printable(&case.replies.join("\n"))),
            ("Output:".to_owned(), case.output.clone().unwrap_or_default()),
            ("Exceptions:".to_owned(), case.exceptions.join("\n")),
            ("Outcome:".to_owned(), format!("{:?}", case.outcome).to_lowercase()),
        ];
        for (heading, body) in parts.into_iter().filter(|(_, body)| !body.is_empty()) {
            line(format!("\n{heading}"));
            body.lines().for_each(|row| line(format!("  {row}")));
        }
    }
    for property in properties(requirement, dialect) {
        line(format!(
            "\nAs a property, which `vdl-basic property --name {}` tests:",
            property.name()
        ));
        property.source().lines().for_each(|row| line(format!("  {row}")));
    }
    text
}

/// The built-in properties on it, in this dialect if that has it.
fn properties(
    requirement: Requirement,
    dialect: Dialect,
) -> impl Iterator<Item = &'static Property> {
    let is_shown = move |it: &&Property| {
        it.tests().contains(&requirement) && (it.is_for(dialect) || !dialect.has(requirement))
    };
    Property::built_in().iter().filter(is_shown)
}

fn as_json(requirements: &[Requirement], dialect: Dialect) -> Vec<Value> {
    let object = |each: &Requirement| {
        json!({
            "id": each,
            "sentence": each.sentence_in(dialect),
            "force": each.force(dialect),
            "clause": each.clause(dialect),
            "our_reading": each.is_our_reading(dialect),
            "citations": citations(*each).map(|(key, _, clause)| (key, clause)).collect::<Value>(),
            "example": example(*each, dialect).map(|case| &case.program),
            "properties": properties(*each, dialect).map(Property::name).collect::<Vec<_>>(),
        })
    };
    requirements.iter().map(object).collect()
}

/// The requirements that any item of a `--clause` list selects.
pub fn select_all(list: &[String], dialect: Dialect) -> Outcome<Vec<Requirement>> {
    Ok(list.iter().map(|which| select(which, dialect)).collect::<Outcome<Vec<_>>>()?.concat())
}
