//! `run`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::Args;

use super::exit::Outcome;
use super::options::Options;
use super::replies::InputOption;
use crate::interpreter::advance;
use crate::machine::{Request, Status};

/// Run a program
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  vdl-basic run examples/primes.bas")]
pub struct Run {
    /// The program; - is standard input
    #[arg(value_name = "PROG")]
    program: PathBuf,
    #[command(flatten)]
    input: InputOption,
}

impl Run {
    pub fn execute(&self, options: &Options) -> Outcome {
        let program = options.load(&self.program)?;
        let mut state = options.start(&program)?;
        let mut answers = self.input.answers(options)?;
        let mut reporter = options.reporter().of_file(&self.program);
        let mut out = io::stdout().lock();
        let one_screen = out.is_terminal() && io::stderr().is_terminal();
        let mut mid_line = false;
        loop {
            if state.status() == Status::Waiting(Request::Reply) {
                mid_line &= !answers.typed;
            }
            let answered = state.answered_by(&mut answers);
            answers.check()?;
            let (next, progress) = advance(answered);
            state = next;
            out.write_all(progress.output.as_bytes())?;
            out.flush()?;
            mid_line = progress.output.chars().next_back().map_or(mid_line, |last| last != '\n');
            for exception in &progress.exceptions {
                if one_screen && std::mem::take(&mut mid_line) {
                    writeln!(io::stderr()).unwrap_or_default();
                }
                reporter.show_in(&program.0.source, exception);
            }
            if let Status::Ended(ending) = state.status() {
                return Ok(ending.into());
            }
        }
    }
}
