//! All that stays fixed during a run: the program, the dialect's choices and the profile.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::number::{Model, Numeral, Rounded, Style};
use crate::standard::{Choices, Dialect, InitialValues, Profile, Requirement};
use crate::syntax::{AbstractProgram, DatumKind, LineId, NumeralId, Program, Table};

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
    /// The same for each datum that is a number.
    pub data: Box<[Option<Rounded>]>,
    /// If the profile holds only in some lines: which they are, and what holds in the others.
    elsewhere: Option<Box<(Table<LineId, bool>, Definition)>>,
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
            data: program
                .0
                .data
                .iter()
                .map(|datum| {
                    (datum.kind == DatumKind::Numeric).then(|| model.read(Numeral(&datum.text)))
                })
                .collect(),
            model,
            elsewhere: profile.elsewhere().map(|other| {
                let named: BTreeSet<&u32> = profile.only_in_lines.iter().collect();
                let lines = program.0.lines.map(|line| named.contains(&line.number));
                Box::new((lines, Self::new(program, &other)))
            }),
        }
    }

    /// What holds in this line.
    pub fn in_line(&self, line: LineId) -> &Self {
        match self.elsewhere.as_deref() {
            Some((lines, other)) if !lines[line] => other,
            _ => self,
        }
    }

    /// Whether a variable that was never assigned counts as zero, or as empty.
    pub fn starts_at_zero(&self) -> bool {
        self.dialect.has(Requirement::InitialZero)
            || self.profile.initial_values == InitialValues::Zero
    }
}
