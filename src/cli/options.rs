//! The flags that every command takes, and loading a program under them.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::diagnostics::{Reporter, Style};
use super::exit::{Exit, Failure, Outcome};
use super::files;
use crate::analyser::Language;
use crate::machine::State;
use crate::standard::{Diagnostic, Dialect, Profile, Severity};
use crate::syntax::Program;
use crate::translator::Rejection;

#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// The definition to follow
    #[arg(long, global = true, default_value = "ecma55", ignore_case = true, value_parser = dialects())]
    pub dialect: Dialect,
    /// Whether `--dialect` was written, rather than left at its default.
    #[arg(skip)]
    pub dialect_given: bool,

    /// The implementation-defined features: default, minimal, single, bas55, a TOML file, or settings such as margin=72,zones=4
    #[arg(long, global = true, value_name = "NAME|FILE")]
    pub profile: Option<String>,

    /// Accept lower case, missing spaces, long lines, and a missing LET or END
    #[arg(long, global = true)]
    pub lenient: bool,

    /// Fix RANDOMIZE, and choose the generated programs
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,

    /// Stop a run that needs more instructions than this
    #[arg(long, global = true, value_name = "N")]
    pub max_steps: Option<u64>,

    /// How errors and exceptions are written to standard error
    #[arg(long, global = true, value_enum, default_value_t, value_name = "STYLE")]
    pub diagnostics: Style,
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| name.parse::<Dialect>())
}

/// The form of a report that has only these two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

impl Options {
    pub fn language(&self) -> Language {
        Language { dialect: self.dialect, lenient: self.lenient }
    }

    pub fn reporter(&self) -> Reporter {
        Reporter::new(self.diagnostics, self.dialect)
    }

    /// The profile that `--profile` names, if it was given.
    pub fn given_profile(&self) -> Outcome<Option<Profile>> {
        self.profile.as_deref().map(|name| self.named_profile(name)).transpose()
    }

    /// A built-in profile, a file or a row of settings. One that is below the standard's minimum gets a note.
    pub fn named_profile(&self, name: &str) -> Outcome<Profile> {
        if let Some(profile) = Profile::built_in(name) {
            return Ok(profile);
        }
        let is_file = name == "-" || Path::new(name).exists();
        if !is_file && !name.contains('=') {
            let known: Vec<&str> = Profile::BUILT_IN.iter().map(|(name, _)| *name).collect();
            let known = known.join(", ");
            return Err(Failure::Usage(format!("`{name}` is neither a file nor one of {known}")));
        }
        let profile = match is_file {
            true => Profile::from_toml(&files::text(Path::new(name))?),
            false => Profile::default().with_settings(name),
        };
        let profile = profile.map_err(|error| {
            Failure::Usage(format!("the profile {name} cannot be used: {error}"))
        })?;
        self.note_shortfalls(&profile);
        Ok(profile)
    }

    pub fn note_shortfalls(&self, profile: &Profile) {
        for shortfall in profile.shortfalls(self.dialect) {
            let note = Diagnostic::new(Severity::Note, "profile-below-minimum", shortfall.message);
            self.reporter().show(&note.citing(shortfall.requirement, self.dialect));
        }
    }

    /// Loads a program and shows its notes, or shows its errors and fails.
    pub fn load(&self, path: &Path) -> Outcome<Program> {
        self.load_bytes(path, &files::bytes(path)?)
    }

    pub fn load_bytes(&self, path: &Path, bytes: &[u8]) -> Outcome<Program> {
        self.announce(path, Program::load(bytes, self.language()))
    }

    /// Shows a program's notes, or shows its errors and fails.
    pub fn announce(&self, path: &Path, loaded: Result<Program, Rejection>) -> Outcome<Program> {
        let mut reporter = self.reporter().of_file(path);
        match loaded {
            Ok(program) => {
                program.notes().iter().for_each(|note| reporter.show_in(&program.0.source, note));
                Ok(program)
            }
            Err(rejection) => {
                reporter.show_rejection(&rejection);
                Err(Failure::Shown(if rejection.is_limit() { Exit::Limit } else { Exit::Rejected }))
            }
        }
    }

    /// The state in which a program starts, under `--profile` and `--max-steps`.
    pub fn start(&self, program: &Program) -> Outcome<State> {
        self.start_under(program, &self.given_profile()?.unwrap_or_default())
    }

    pub fn start_under(&self, program: &Program, profile: &Profile) -> Outcome<State> {
        let state =
            State::with_profile(program, profile).map_err(|e| Failure::Usage(e.to_string()))?;
        Ok(state.with_max_steps(self.max_steps.unwrap_or(u64::MAX)))
    }

    /// `--seed`, or a number that cannot be foreseen.
    pub fn seed_or_random(&self) -> Outcome<u64> {
        let random = || getrandom::u32().map(u64::from);
        self.seed.map_or_else(random, Ok).map_err(|error| {
            Failure::Usage(format!("the system gives no random numbers ({error}); pass --seed"))
        })
    }
}
