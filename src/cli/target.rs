//! The flags that name an implementation under test.

use std::io;
use std::path::Path;

use clap::Args;

use super::exit::{Exit, Failure, Outcome};
use super::options::Options;
use super::{files, interrupt};
use crate::conformance::reports::origin::Work;
use crate::conformance::subject::external::{
    self, Adapter, Discovered, External, NoWayIn, Sieve, quoted,
};
use crate::conformance::{Examiner, Limits};
use crate::standard::{Diagnostic, Severity};

const SHIPPED: &[(&str, &str)] = &[
    ("bas55", include_str!("../../adapters/bas55.toml")),
    ("bwbasic", include_str!("../../adapters/bwbasic.toml")),
];

pub const RUNS_NOTHING: &str = "not even a program that prints one line comes out right";

#[derive(Clone, Debug, Args)]
pub struct Target {
    /// A command such as 'mybasic {}', an adapter file (.toml), or bas55 or bwbasic
    #[arg(long = "impl", value_name = "IMPL")]
    implementation: Option<String>,
    /// The time limit for one run [default: the adapter's, or 5 and more for a slow command]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<f64>,
    /// The cap on the output of one run [default: 4194304]
    #[arg(long, value_name = "BYTES")]
    max_output: Option<u64>,
    /// How many programs run at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

fn unusable(which: &str, cause: impl std::fmt::Display) -> Failure {
    Failure::Usage(format!("the implementation `{which}` cannot be used: {cause}"))
}

/// The adapter that this names and the folder that its paths start from, unless it is a command.
fn named_adapter(which: &str) -> Outcome<Option<(Adapter, &Path)>> {
    let path = Path::new(which);
    let is_file =
        which.to_ascii_lowercase().ends_with(".toml") && (path.is_file() || !which.contains(' '));
    let shipped =
        SHIPPED.iter().find(|(name, _)| *name == which).map(|(_, text)| (*text).to_owned());
    let Some(text) = (if is_file { Some(files::text(path)?) } else { shipped }) else {
        return Ok(None);
    };
    let adapter = toml::from_str(&text).map_err(|error| unusable(which, error))?;
    Ok(Some((adapter, path.parent().filter(|_| is_file).unwrap_or(Path::new("")))))
}

/// How the adapter that this names reads a recording.
pub fn sieve(which: &str) -> Outcome<Sieve> {
    let adapter = named_adapter(which)?.map(|(adapter, _)| adapter);
    Sieve::new(&adapter.unwrap_or_default()).map_err(|cause| unusable(which, cause))
}

fn no_way_in(name: &str, tries: &NoWayIn) -> Failure {
    Failure::Unusable(format!(
        "`{name}` does not run a program that prints a line and ends, so nothing was judged or changed\n{tries}"
    ))
}

pub fn failure(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::Interrupted => Failure::Shown(Exit::Interrupted),
        _ => Failure::Unusable(error.to_string()),
    }
}

impl Target {
    /// The implementation as it was given, its name, and whether it is a bare command. From here
    /// on, Ctrl-C ends its processes before ours.
    fn start(&self) -> Outcome<(External, String, bool)> {
        let which = self.implementation.as_deref().ok_or_else(|| {
            Failure::Usage("say which implementation, as in --impl 'mybasic {}'".to_owned())
        })?;
        let named = named_adapter(which)?;
        let is_bare = named.is_none();
        let (mut adapter, home) = named.unwrap_or((Adapter::of_command(which), Path::new("")));
        adapter.timeout = self.timeout.unwrap_or(adapter.timeout);
        adapter.max_output = self.max_output.unwrap_or(adapter.max_output);
        let name = adapter.name.clone().unwrap_or_else(|| which.to_owned());
        let mut external = External::new(adapter, home).map_err(|cause| unusable(which, cause))?;
        external.interrupt = interrupt::catch(&interrupt::any_request_to_end());
        external.find_outputs().map_err(failure)?;
        Ok((external, name, is_bare))
    }

    fn discover_for(&self, external: &mut External, name: &str) -> Outcome<Discovered> {
        let discovered =
            external::discover(external, self.timeout, self.max_output).map_err(failure)?;
        discovered.map_err(|tries| no_way_in(name, &tries))
    }

    pub fn is_given(&self) -> bool {
        self.implementation.is_some()
    }

    pub fn jobs(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.jobs.map_or_else(cores, usize::from)
    }

    /// What experiments show of the implementation.
    pub fn discover(&self) -> Outcome<Discovered> {
        let (mut external, name, _) = self.start()?;
        self.discover_for(&mut external, &name)
    }

    /// The implementation, known to run a program, and its name.
    pub fn open(&self, options: &Options) -> Outcome<(External, String)> {
        let (mut external, name, is_bare) = self.start()?;
        if is_bare {
            let message =
                format!("assuming that {}", self.discover_for(&mut external, &name)?.assumed());
            options.reporter().show(&Diagnostic::new(Severity::Note, "assumed", message));
        } else {
            external::check(&external)
                .map_err(failure)?
                .map_err(|tries| no_way_in(&name, &tries))?;
        }
        Ok((external, name))
    }

    /// Probes the implementation, unless `--profile` says what it is like.
    pub fn examiner<'a>(&self, external: &'a External, options: &Options) -> Outcome<Examiner<'a>> {
        let examiner = match options.given_profile()? {
            Some(profile) => Examiner::with_profile(external, options.language(), &profile),
            None => Examiner::probing_with_jobs(external, options.language(), self.jobs()),
        };
        let examiner = examiner.map_err(failure)?;
        if examiner.fails_the_simplest() {
            let note = Diagnostic::new(Severity::Note, "simplest-fails", RUNS_NOTHING);
            options
                .reporter()
                .show(&note.hinting("if the adapter may be at fault, try `vdl-basic adapt`"));
        }
        Ok(examiner
            .with_jobs(self.jobs())
            .with_max_steps(options.max_steps.unwrap_or(Limits::default().most_steps))
            .with_interrupt(&external.interrupt))
    }

    /// What the shards of a command with these arguments have in common.
    pub fn work(
        &self,
        command: &str,
        mut arguments: Vec<String>,
        options: &Options,
    ) -> Outcome<Work> {
        let which = self.implementation.as_deref().unwrap_or_default();
        let adapter = named_adapter(which)?.map_or(Adapter::of_command(which), |(it, _)| it);
        arguments
            .extend(options.profile.iter().flat_map(|it| ["--profile".to_owned(), it.clone()]));
        arguments.extend(options.lenient.then(|| "--lenient".to_owned()));
        Ok(Work {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            command: command.to_owned(),
            implementation: adapter.commands(),
            arguments,
            seed: options.seed,
        })
    }

    /// A command for the same implementation and flags, with these further arguments.
    pub fn command(&self, name: &str, options: &Options, arguments: &[&str]) -> String {
        let timeout = self.timeout.map(|seconds| seconds.to_string());
        let max_output = self.max_output.map(|bytes| bytes.to_string());
        let max_steps = options.max_steps.map(|steps| steps.to_string());
        let dialect = options.dialect_given.then(|| options.dialect.name().to_owned());
        let flags = [
            ("--impl", &self.implementation),
            ("--timeout", &timeout),
            ("--max-output", &max_output),
            ("--max-steps", &max_steps),
            ("--dialect", &dialect),
            ("--profile", &options.profile),
        ];
        let mut words = vec!["vdl-basic", name];
        words.extend(
            flags.iter().filter_map(|(flag, value)| Some([*flag, value.as_deref()?])).flatten(),
        );
        words.extend(options.lenient.then_some("--lenient"));
        words.iter().chain(arguments).map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
    }
}
