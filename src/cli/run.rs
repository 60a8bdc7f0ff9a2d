//! `run`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::Args;

use super::exit::{Exit, Outcome};
use super::files::{self, Output};
use super::options::Options;
use super::replies::InputOption;
use crate::engine::advance;
use crate::machine::{Request, Status};

/// How many more stretches a run gets once nobody reads its output, so that it can end with its own
/// status and yet an endless one stops.
const STRETCHES_UNREAD: u32 = 64;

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
        let mut out = Output::new();
        let one_screen = io::stdout().is_terminal() && io::stderr().is_terminal();
        let (mut mid_line, mut unread) = (false, 0);
        loop {
            let asks_typist = answers.typed && state.status() == Status::Waiting(Request::Reply);
            mid_line &= !asks_typist;
            unread += u32::from(out.is_closed);
            if unread > STRETCHES_UNREAD || (out.is_closed && asks_typist) {
                return Ok(Exit::Success);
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
                    files::tell("\n");
                }
                reporter.show_in(&program.0.source, exception);
            }
            if let Status::Ended(ending) = state.status() {
                return Ok(ending.into());
            }
        }
    }
}
