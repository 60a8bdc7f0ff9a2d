//! `probe`.

use clap::Args;
use serde_json::json;

use super::diagnostics::printable;
use super::exit::{Exit, Failure, Outcome};
use super::files;
use super::options::{Format, Options};
use super::target::{Target, failure};
use crate::conformance::Observed;
use crate::conformance::subject::{Trimmed, probe_trimmed};

/// Work out an implementation's profile, and print it as TOML
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  vdl-basic probe --impl 'bas55 {}' > bas55-profile.toml")]
pub struct Probe {
    #[command(flatten)]
    target: Target,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Probe {
    pub fn execute(&self, options: &Options) -> Outcome {
        let (external, name) = self.target.open(options)?;
        let implementation = Trimmed::new(&external).map_err(failure)?;
        if let Some(seen) = &implementation.failure {
            let Observed { output, messages, .. } = seen.into();
            let said = output + &messages.unwrap_or_default();
            let what =
                seen.trouble.as_ref().map_or_else(|| format!("{said:?}"), ToString::to_string);
            return Err(Failure::Unusable(format!(
                "`{name}` does not run a program that prints one line; it gives {what}"
            )));
        }
        let probed = probe_trimmed(&implementation, options.language(), self.target.jobs())
            .map_err(failure)?;
        if self.format == Format::Json {
            let profile = probed.profile.with_range_stated();
            files::print_json(
                &json!({ "profile": profile, "unknown": probed.unknown, "below_minimum": probed.shortfalls }),
            )?;
            return Ok(Exit::Success);
        }
        let mut remarks = vec![format!("The profile of {}, as probed.", name.replace('\n', " "))];
        remarks.extend(
            probed.shortfalls.iter().map(|each| {
                format!("{}: {}.", each.requirement.cited(options.dialect), each.message)
            }),
        );
        let remarks: String = remarks.iter().map(|remark| format!("# {remark}\n")).collect();
        files::print(printable(&remarks) + &probed.profile.to_toml())?;
        Ok(Exit::Success)
    }
}
