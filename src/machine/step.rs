//! What happened in one step.

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

use super::effect::{Effect, Printed};
use super::instruction::Instruction;
use super::lee::rule_number;
use super::place::{Place, Returned, Value};
use super::state::State;
use crate::standard::{Diagnostic, Grain, Requirement};
use crate::syntax::{AbstractProgram, LineId};

/// The record of one step: its instruction, the rules that it applied, and its effects.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub(crate) instruction: Instruction,
    pub(crate) line: LineId,
    pub(crate) number: u32,
    /// The rules applied, the chief one first.
    pub(crate) cited: ArrayVec<Requirement, 12>,
    pub(crate) returned: Option<Returned>,
    pub(crate) assignment: Option<Assignment>,
    pub(crate) effect: Effect,
    /// Most steps show nothing, so this is kept apart.
    shown: Option<Box<Shown>>,
}

/// What a step shows to whoever runs the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shown {
    pub output: String,
    pub printed: Option<Printed>,
    pub exception: Option<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Assignment {
    pub place: Place,
    pub old: Option<Value>,
    pub new: Value,
}

/// An assignment to a variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// Its name, such as `X`, `A$` or `B(2,3)`.
    pub variable: String,
    /// What it held before, unless this is its first assignment.
    #[serde(default)]
    pub old: Option<Value>,
    /// What it holds now.
    pub new: Value,
}

impl std::fmt::Display for Change {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} = {}", self.variable, self.new)?;
        self.old.iter().try_for_each(|old| write!(f, " (was {old})"))
    }
}

impl Assignment {
    pub fn named(&self, program: &AbstractProgram) -> Change {
        Change { variable: self.place.name(program), old: self.old.clone(), new: self.new.clone() }
    }
}

impl Step {
    pub(crate) fn blank(line: LineId) -> Self {
        Self {
            instruction: Instruction::ExecuteProgram,
            line,
            number: 0,
            cited: ArrayVec::new(),
            returned: None,
            assignment: None,
            effect: Effect::None,
            shown: None,
        }
    }

    pub(crate) fn shown(&mut self) -> &mut Shown {
        self.shown.get_or_insert_default()
    }

    /// The name of the instruction, such as `evaluate-expression`.
    pub fn instruction(&self) -> &'static str {
        self.instruction.name()
    }

    /// The number of its rule in Lee's Appendix 3, if the run is at his grain and it is not `pass`.
    pub(crate) fn rule(&self, state: &State) -> Option<u8> {
        rule_number(self.instruction()).filter(|_| state.definition.choices.grain == Grain::Lee)
    }

    /// The number of the line that was being executed.
    pub fn line(&self) -> u32 {
        self.number
    }

    /// The chief rule that the step applied.
    pub fn requirement(&self) -> Requirement {
        self.cited.first().copied().unwrap_or(Requirement::AcceptsPrograms)
    }

    /// All the rules that it applied, the chief one first.
    pub fn requirements(&self) -> &[Requirement] {
        &self.cited
    }

    /// What it printed.
    pub fn output(&self) -> &str {
        self.shown.as_ref().map_or("", |shown| &shown.output)
    }

    /// Whether it has printed or raised anything.
    pub(crate) fn shows_something(&self) -> bool {
        self.shown.is_some()
    }

    /// The item or the move that its output is made of.
    pub(crate) fn printed(&self) -> Option<&Printed> {
        self.shown.as_ref()?.printed.as_ref()
    }

    /// The exception that it raised, or the limit that it reached.
    pub fn exception(&self) -> Option<&Diagnostic> {
        self.shown.as_ref()?.exception.as_ref()
    }

    /// The assignment that it made. Any state of the same run can supply the variable's name.
    pub fn change(&self, state: &State) -> Option<Change> {
        self.assignment.as_ref().map(|assignment| assignment.named(state.text()))
    }
}
