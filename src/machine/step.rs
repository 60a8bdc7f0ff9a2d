//! What happened in one step.

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

use super::{Instruction, Location, Place, State, Value};
use crate::number::plain;
use crate::standard::{Diagnostic, Requirement};
use crate::syntax::{AbstractProgram, LineId};

/// The record of one step: its instruction, the rules that it applied, and its effects.
// Most steps own nothing on the heap, which makes their records quick to move and to drop.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub(crate) instruction: Instruction,
    pub(crate) line: LineId,
    pub(crate) number: u32,
    /// The rules applied, the chief one first.
    pub(crate) cited: ArrayVec<Requirement, 12>,
    pub(crate) returned: Option<Returned>,
    pub(crate) stored: Option<Stored>,
    pub(crate) texts: Option<Box<Texts>>,
}

/// An assignment of a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stored {
    pub location: Location,
    pub old: Option<f64>,
    pub new: f64,
}

/// The effects of a step that involve characters.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Texts {
    pub output: String,
    pub exceptions: Vec<Diagnostic>,
    /// An assignment of a string.
    pub assignment: Option<Assignment>,
}

/// What a value-returning instruction passed on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Returned {
    Number(f64),
    Location(Location),
}

impl Returned {
    pub fn show(self, program: &AbstractProgram) -> String {
        match self {
            Self::Number(number) => plain(number),
            Self::Location(location) => {
                format!("location of {}", Place::Number(location).name(program))
            }
        }
    }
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

impl Assignment {
    pub fn named(&self, program: &AbstractProgram) -> Change {
        Change { variable: self.place.name(program), old: self.old.clone(), new: self.new.clone() }
    }
}

impl Step {
    #[inline(always)]
    pub(crate) fn blank(line: LineId) -> Self {
        Self {
            instruction: Instruction::ExecuteProgram,
            line,
            number: 0,
            cited: ArrayVec::new(),
            returned: None,
            stored: None,
            texts: None,
        }
    }

    /// Makes the record ready for the next step.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.cited.clear();
        (self.returned, self.stored) = (None, None);
        if self.texts.is_some() {
            self.texts = None;
        }
    }

    #[inline(always)]
    pub(crate) fn texts(&mut self) -> &mut Texts {
        self.texts.get_or_insert_default()
    }

    pub(crate) fn assignment(&self) -> Option<Assignment> {
        let Some(Stored { location, old, new }) = self.stored else {
            return self.texts.as_ref()?.assignment.clone();
        };
        let (old, new) = (old.map(Value::Number), Value::Number(new));
        Some(Assignment { place: Place::Number(location), old, new })
    }

    /// The name of the instruction, such as `evaluate-expression`.
    pub fn instruction(&self) -> &'static str {
        self.instruction.name()
    }

    /// The number of the line that was being executed.
    #[inline]
    pub fn line(&self) -> u32 {
        self.number
    }

    /// The chief rule that the step applied.
    #[inline]
    pub fn requirement(&self) -> Requirement {
        self.cited.first().copied().unwrap_or(Requirement::AcceptsPrograms)
    }

    /// All the rules that it applied, the chief one first.
    #[inline]
    pub fn requirements(&self) -> &[Requirement] {
        &self.cited
    }

    /// What it printed.
    #[inline]
    pub fn output(&self) -> &str {
        self.texts.as_ref().map_or("", |texts| &texts.output)
    }

    /// The exception that it raised, or the limit that it reached.
    #[inline]
    pub fn exception(&self) -> Option<&Diagnostic> {
        self.texts.as_ref()?.exceptions.first()
    }

    /// The assignment that it made. Any state of the same run can supply the variable's name.
    pub fn change(&self, state: &State) -> Option<Change> {
        self.assignment().map(|assignment| assignment.named(state.text()))
    }
}
