//! A program with all that its run depends on.

use serde::Deserialize;
use ts_rs::TS;
use vdl_basic::{Dialect, Language, Profile, Program, Rejection, Script, State};

/// The most steps of a run that a question is asked about.
pub const MOST_STEPS: u64 = 2_000_000;

/// A program with all that its run depends on.
#[derive(Clone, Debug, Deserialize, TS)]
pub struct Work {
    pub program: String,
    #[ts(type = "string")]
    pub dialect: Dialect,
    /// The name of a built-in profile, the text of a profile file, or settings such as `ties=down`.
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

    /// The program, for a question that has no answer without one.
    pub fn accepted(&self) -> Result<Program, String> {
        self.load().map_err(|rejection| {
            let (document, first) = (self.dialect.document(), rejection.diagnostics().first());
            let line = first.and_then(|it| it.line).map(|it| format!(" in line {it}"));
            let cause = first.map_or("", |it| &it.message);
            format!("{document} rejects the program{}: {cause}.", line.unwrap_or_default())
        })
    }

    pub fn start(&self) -> Result<State, String> {
        self.start_of(&self.accepted()?)
    }

    pub fn start_of(&self, program: &Program) -> Result<State, String> {
        let known = Profile::built_in(&self.profile);
        let set = || Profile::default().with_settings(&self.profile).ok();
        let profile =
            Profile::from_toml(&self.profile).or_else(|error| known.or_else(set).ok_or(error));
        profile
            .and_then(|profile| State::with_profile(program, &profile))
            .map_err(|error| format!("The profile cannot be used: {error}"))
    }

    pub fn script(&self) -> Script {
        let mut script = Script::new(&self.replies);
        script.seed = self.seed.into();
        script
    }
}
