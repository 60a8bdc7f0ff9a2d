//! Exit statuses, and the failures that cut a command short.

use std::io;
use std::process::ExitCode;

use super::diagnostics::{Reporter, Style};
use crate::conformance::Verdict;
use crate::machine::Ending;
use crate::standard::{Diagnostic, Severity};

pub const HELP: &str = "\
Exit status:
  0  the run ended normally; no violation; no difference
  1  a fatal exception; a violation; a difference
  2  bad usage, an unreadable file, or an implementation that runs no program
  3  the program was rejected
  4  a limit was reached; not settled";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// A fatal exception, a violation or a difference.
    Found = 1,
    Usage = 2,
    Rejected = 3,
    Limit = 4,
    Interrupted = 130,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}

impl From<Ending> for Exit {
    fn from(ending: Ending) -> Self {
        match ending {
            Ending::End | Ending::Stop => Self::Success,
            Ending::Fatal | Ending::Stuck => Self::Found,
            Ending::Limit => Self::Limit,
        }
    }
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        if verdict == Verdict::Violates { Self::Found } else { Self::Success }
    }
}

pub type Outcome<T = Exit> = Result<T, Failure>;

/// Why a command stopped early.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    /// A file could not be read or written, or an implementation could not be started.
    #[error("{0}")]
    Unusable(String),
    #[error("the reason has been shown already")]
    Shown(Exit),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::Output(error.into())
    }
}

impl Failure {
    fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn report(self, mut reporter: Reporter) -> Exit {
        let code = match self {
            Self::Shown(exit) => return exit,
            _ if self.is_closed_pipe() => return Exit::Success,
            Self::Usage(_) => "usage",
            Self::Unusable(_) | Self::Output(_) => "unusable",
        };
        reporter.show(&Diagnostic::new(Severity::Error, code, self.to_string()));
        Exit::Usage
    }
}

/// Shows what the argument parser has to say, as JSON if the arguments ask for that.
pub fn usage(error: &clap::Error) -> Exit {
    let arguments: Vec<_> = std::env::args_os().collect();
    let json = arguments.windows(2).any(|pair| pair == ["--diagnostics", "json"])
        || arguments.iter().any(|argument| argument == "--diagnostics=json");
    if json && error.use_stderr() {
        let diagnostic = Diagnostic::new(Severity::Error, "usage", error.to_string().trim_end());
        Reporter::new(Style::Json, crate::standard::Dialect::default()).show(&diagnostic);
    } else {
        error.print().unwrap_or_default();
    }
    if error.use_stderr() { Exit::Usage } else { Exit::Success }
}
