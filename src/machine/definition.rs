//! All that stays fixed during a run: the program, the dialect's choices and the profile.

use std::sync::Arc;

use crate::number::{Model, Numeral, Rounded, Style};
use crate::standard::{Choices, Dialect, Profile};
use crate::syntax::{AbstractProgram, NumeralId, Program, Table};

#[derive(Debug, PartialEq)]
pub(crate) struct Definition {
    pub text: Arc<AbstractProgram>,
    pub dialect: Dialect,
    pub choices: Choices,
    pub profile: Profile,
    pub model: Model,
    pub style: Style,
    pub zones: u32,
    /// What each numeral comes to in the model.
    pub constants: Table<NumeralId, Rounded>,
}

impl Definition {
    /// Takes a profile that has been validated.
    pub fn new(program: &Program, profile: &Profile) -> Self {
        let (model, choices) = (Model::new(profile), program.dialect().choices());
        Self {
            text: program.0.clone(),
            dialect: program.dialect(),
            choices,
            profile: profile.clone(),
            style: Style::new(profile, choices.print),
            zones: profile.usable_zones(),
            constants: program.0.numerals.map(|text| model.read(Numeral(text))),
            model,
        }
    }
}
