//! `check`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::exit::{Exit, Outcome};
use super::files;
use super::options::{Format, Options};
use crate::syntax::Program;
use crate::translator::Rejection;

/// Report every static error, without running
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  vdl-basic check examples/*.bas")]
pub struct Check {
    /// The programs; - is standard input
    #[arg(value_name = "PROG", required = true)]
    programs: Vec<PathBuf>,
    /// With json, a report on every file also goes to standard output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Check {
    pub fn execute(&self, options: &Options) -> Outcome {
        let mut reports = Vec::new();
        let mut exits = Vec::new();
        for path in &self.programs {
            let checked = files::bytes(path).and_then(|bytes| {
                let loaded = Program::load(bytes, options.language());
                if self.format == Format::Json {
                    reports.push(report(path, &loaded));
                }
                options.announce(path, loaded)
            });
            exits.extend(checked.err().map(|failure| failure.report(options.reporter())));
        }
        if self.format == Format::Json {
            files::print_json(&json!({ "programs": reports }))?;
        }
        let gravest = [Exit::Usage, Exit::Limit, Exit::Rejected]
            .into_iter()
            .find(|each| exits.contains(each));
        Ok(gravest.unwrap_or(Exit::Success))
    }
}

fn report(path: &Path, loaded: &Result<Program, Rejection>) -> Value {
    let diagnostics =
        loaded.as_ref().map_or_else(|rejection| rejection.diagnostics(), Program::notes);
    json!({ "file": path.to_string_lossy(), "accepted": loaded.is_ok(), "diagnostics": diagnostics })
}
