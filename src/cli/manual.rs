//! `completions` and `man`, which are made from the same description as `--help`.

use std::path::PathBuf;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::exit::{Exit, Outcome};
use super::{Cli, NAME, files, save};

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
        match &self.out {
            Some(folder) => {
                let mut command = Cli::command().disable_help_subcommand(true);
                command.build();
                for command in command.get_subcommands().chain([&command]) {
                    let man = clap_mangen::Man::new(command.clone());
                    save::write(&folder.join(man.get_filename()), page(&man)?)?;
                }
            }
            None => files::print(page(&clap_mangen::Man::new(Cli::command()))?)?,
        }
        Ok(Exit::Success)
    }
}

fn page(man: &clap_mangen::Man) -> Outcome<String> {
    let mut page = Vec::new();
    man.render(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}
