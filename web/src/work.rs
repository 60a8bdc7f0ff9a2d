//! A program with all that its run depends on.

use serde::Deserialize;
use vdl_basic::{Dialect, Language, Profile, Program, Rejection, Script, State};

#[derive(Clone, Debug, Deserialize)]
pub struct Work {
    pub program: String,
    pub dialect: Dialect,
    /// The name of a built-in profile, or the text of a profile file.
    pub profile: String,
    pub lenient: bool,
    pub replies: Vec<String>,
    pub seed: u32,
}

impl Work {
    pub fn language(&self) -> Language {
        if self.lenient { Language::lenient(self.dialect) } else { self.dialect.into() }
    }

    pub fn load(&self) -> Result<Program, Rejection> {
        Program::load(&self.program, self.language())
    }

    pub fn start(&self) -> Result<State, String> {
        let program = self.load().map_err(|rejection| {
            let first = rejection.diagnostics().first().map(ToString::to_string);
            format!(
                "{} rejects the program: {}",
                self.dialect.document(),
                first.unwrap_or_default()
            )
        })?;
        let profile =
            Profile::built_in(&self.profile).map_or_else(|| Profile::from_toml(&self.profile), Ok);
        profile
            .and_then(|profile| State::with_profile(&program, &profile))
            .map_err(|error| format!("The profile cannot be used: {error}"))
    }

    pub fn script(&self) -> Script {
        let mut script = Script::new(&self.replies);
        script.seed = self.seed.into();
        script
    }
}
