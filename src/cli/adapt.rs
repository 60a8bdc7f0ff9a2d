//! `adapt`.

use clap::Args;

use super::exit::{Exit, Outcome};
use super::files;
use super::options::Format;
use super::target::Target;

/// Find out how to drive an implementation, and print its adapter as TOML
#[derive(Debug, Args)]
#[command(
    after_help = "It runs a few dozen tiny programs. From an adapter file it keeps only the commands,
the name, the extension and the environment.

Examples:
  vdl-basic adapt --impl mybasic > mybasic.toml
  vdl-basic adapt --impl 'python3 interpreter.py' > mybasic.toml"
)]
pub struct Adapt {
    #[command(flatten)]
    target: Target,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Adapt {
    pub fn execute(&self) -> Outcome {
        let discovered = self.target.discover()?;
        match self.format {
            Format::Text => files::print(discovered.to_toml())?,
            Format::Json => files::print_json(&discovered.to_json())?,
        }
        Ok(Exit::Success)
    }
}
