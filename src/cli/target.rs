//! The flags that name an implementation under test.

use std::io;
use std::path::Path;

use clap::Args;

use super::exit::{Exit, Failure, Outcome};
use super::options::Options;
use super::{files, interrupt};
use crate::conformance::target::external::{Adapter, External};
use crate::conformance::{Examiner, Limits};

const SHIPPED: &[(&str, &str)] = &[
    ("bas55", include_str!("../../adapters/bas55.toml")),
    ("bwbasic", include_str!("../../adapters/bwbasic.toml")),
];

#[derive(Clone, Debug, Args)]
pub struct Target {
    /// A command such as 'mybasic {}', an adapter file (.toml), or bas55 or bwbasic
    #[arg(long = "impl", value_name = "IMPL")]
    implementation: Option<String>,
    /// The time limit for one run [default: 5]
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<f64>,
    /// The cap on the output of one run [default: 4194304]
    #[arg(long, value_name = "BYTES")]
    max_output: Option<u64>,
    /// How many programs run at a time [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

/// The adapter that this names, ready to run, and what to call it.
pub fn adapter(which: &str, change: impl Fn(&mut Adapter)) -> Outcome<(External, String)> {
    let is_file = which.to_ascii_lowercase().ends_with(".toml")
        && (Path::new(which).is_file() || !which.contains(' '));
    let shipped =
        SHIPPED.iter().find(|(name, _)| *name == which).map(|(_, text)| (*text).to_owned());
    let text = if is_file { Some(files::text(Path::new(which))?) } else { shipped };
    let unusable = |cause: String| {
        Failure::Usage(format!("the implementation `{which}` cannot be used: {cause}"))
    };
    let mut adapter = match text {
        Some(text) => toml::from_str(&text).map_err(|error| unusable(error.to_string()))?,
        None => Adapter::of_command(which),
    };
    change(&mut adapter);
    let home = Path::new(which).parent().filter(|_| is_file).unwrap_or(Path::new(""));
    let name = adapter.name.clone().unwrap_or_else(|| which.to_owned());
    Ok((External::new(adapter, home).map_err(unusable)?, name))
}

pub fn failure(error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::Interrupted => Failure::Shown(Exit::Interrupted),
        _ => Failure::Unusable(error.to_string()),
    }
}

impl Target {
    /// The implementation and its name. From here on, Ctrl-C ends its processes before ours.
    pub fn open(&self) -> Outcome<(External, String)> {
        let which = self.implementation.as_deref().ok_or_else(|| {
            Failure::Usage("say which implementation, as in --impl 'mybasic {}'".to_owned())
        })?;
        let (mut external, name) = adapter(which, |adapter| {
            adapter.timeout = self.timeout.unwrap_or(adapter.timeout);
            adapter.max_output = self.max_output.unwrap_or(adapter.max_output);
        })?;
        external.interrupt = interrupt::catch(interrupt::ANY_REQUEST_TO_END);
        Ok((external, name))
    }

    /// Probes the implementation, unless `--profile` says what it is like.
    pub fn examiner<'a>(&self, external: &'a External, options: &Options) -> Outcome<Examiner<'a>> {
        let examiner = match options.given_profile()? {
            Some(profile) => Examiner::with_profile(external, options.language(), &profile),
            None => Examiner::probing(external, options.language()),
        };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Ok(examiner
            .map_err(failure)?
            .with_jobs(self.jobs.map_or_else(cores, usize::from))
            .with_max_steps(options.max_steps.unwrap_or(Limits::default().most_steps))
            .with_interrupt(&external.interrupt))
    }

    /// The `conform` command for the same implementation and flags, with these further arguments.
    pub fn conform_command(&self, options: &Options, arguments: &[&str]) -> String {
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
        let mut words = vec!["vdl-basic", "conform"];
        words.extend(
            flags.iter().filter_map(|(flag, value)| Some([*flag, value.as_deref()?])).flatten(),
        );
        words.extend(options.lenient.then_some("--lenient"));
        shell_words::join(words.iter().chain(arguments))
    }
}
