//! `profile`.

use clap::Args;
use serde_json::json;

use super::exit::{Exit, Outcome};
use super::files;
use super::options::{Format, Options};
use crate::standard::Profile;

/// List the built-in profiles, or print one as TOML
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  vdl-basic profile minimal > mine.toml")]
pub struct ShowProfile {
    /// A built-in profile, or a file to print with its defaults filled in
    #[arg(id = "name", value_name = "NAME|FILE")]
    name: Option<String>,
    /// The form of the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl ShowProfile {
    pub fn execute(&self, options: &Options) -> Outcome {
        let Some(name) = self.name.as_ref().or(options.profile.as_ref()) else {
            return self.list();
        };
        let profile = options.named_profile(name)?;
        if Profile::built_in(name).is_some() {
            options.note_shortfalls(&profile);
        }
        match self.format {
            Format::Text => files::print(profile.to_toml())?,
            Format::Json => files::print_json(&profile.with_range_stated())?,
        }
        Ok(Exit::Success)
    }

    fn list(&self) -> Outcome {
        let all = Profile::BUILT_IN.iter();
        match self.format {
            Format::Text => files::print(
                all.map(|(name, about)| format!("{name:8} {about}\n")).collect::<String>(),
            )?,
            Format::Json => {
                let all: Vec<_> = all
                    .map(|(name, about)| json!({ "name": name, "description": about }))
                    .collect();
                files::print_json(&all)?;
            }
        }
        Ok(Exit::Success)
    }
}
