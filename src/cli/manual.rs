//! `completions` and `man`, which are made from the same description as `--help`.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::exit::{Exit, Failure, Outcome};
use super::{Cli, NAME, files};

/// Print a script that completes commands and flags in your shell
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  vdl-basic completions bash > ~/.local/share/bash-completion/completions/vdl-basic"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(&self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), NAME, &mut script);
        files::print(String::from_utf8_lossy(&script))?;
        Ok(Exit::Success)
    }
}

/// Print the man page, or write one for each command
#[derive(Debug, Args)]
#[command(
    after_help = "Examples:\n  vdl-basic man | man -l -\n  vdl-basic man --out ~/.local/share/man/man1"
)]
pub struct Man {
    /// Write all the pages to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Man {
    pub fn execute(&self) -> Outcome {
        if let Some(folder) = &self.out {
            let written = std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
            written.map_err(|error| {
                Failure::Unusable(format!("cannot write to {}: {error}", folder.display()))
            })?;
        } else {
            let mut page = Vec::new();
            clap_mangen::Man::new(Cli::command()).render(&mut page)?;
            files::print(String::from_utf8_lossy(&page))?;
        }
        Ok(Exit::Success)
    }
}
