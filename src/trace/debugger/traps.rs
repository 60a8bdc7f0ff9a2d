//! What makes a movement stop.

use super::question::Question;
use crate::machine::{Location, Place, Step};
use crate::syntax::{AbstractProgram, LineId, NumericVariable, Role, Statement, Variable};

#[derive(Clone, Debug)]
pub(crate) enum Trap {
    Break(LineId, Option<Question>),
    Watch(Watched),
}

impl Trap {
    /// The lines at which it can spring, if those are known.
    pub(super) fn lines(&self, program: &AbstractProgram) -> Option<Vec<LineId>> {
        match self {
            Self::Break(line, _) => Some(vec![*line]),
            Self::Watch(watched) => watched.lines(program),
        }
    }
}

/// A variable, or every element of an array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Watched {
    One(Place),
    Elements(std::ops::Range<u32>),
}

impl Watched {
    pub fn named(name: &str, program: &AbstractProgram) -> Result<Self, String> {
        let letter = name.trim_end_matches(['(', ')', ' ']).to_ascii_uppercase();
        let array = program.arrays.iter().find(|array| letter.chars().eq([array.name]));
        let elements = array.map(|array| array.places(program.base));
        let found = Place::named(name, program).map(Self::One).or(elements.map(Self::Elements));
        found.ok_or_else(|| {
            format!("the program has no variable {name}; name one like X, A$, B(2,3) or B()")
        })
    }

    pub fn covers(&self, place: Place) -> bool {
        match (self, place) {
            (Self::One(own), _) => *own == place,
            (Self::Elements(range), Place::Number(Location::Element(element))) => {
                range.contains(&element)
            }
            (Self::Elements(_), _) => false,
        }
    }

    pub(super) fn is_set_by(&self, step: &Step) -> bool {
        step.assignment.as_ref().is_some_and(|assignment| self.covers(assignment.place))
    }

    /// The lines that can set it. A call from any line sets a parameter, so that has no list.
    pub(super) fn lines(&self, program: &AbstractProgram) -> Option<Vec<LineId>> {
        let is_parameter = matches!(self, Self::One(Place::Number(Location::Simple(id)))
            if program.simples[*id].role == Role::Parameter);
        let simple = |id| self.covers(Place::Number(Location::Simple(id)));
        let number = |variable: &NumericVariable| match (*variable, self) {
            (NumericVariable::Simple(id), _) => simple(id),
            (
                NumericVariable::Element(id),
                Self::One(Place::Number(Location::Element(start)))
                | Self::Elements(std::ops::Range { start, .. }),
            ) => program.arrays[program.elements[id].array].places(program.base).contains(start),
            (NumericVariable::Element(_), Self::One(_)) => false,
        };
        let sets = |line: &LineId| match &program.lines[*line].statement {
            Statement::Let(variable, _) => number(variable),
            Statement::LetSeveral(variables, _) => variables.iter().any(number),
            Statement::LetString(variables, _) => {
                variables.iter().any(|it| self.covers(Place::String(*it)))
            }
            Statement::Read(list) | Statement::Input(list) => list.iter().any(|it| match it {
                Variable::Numeric(variable) => number(variable),
                Variable::String(variable) => self.covers(Place::String(*variable)),
            }),
            Statement::For(id) | Statement::Next(id) => simple(program.loops[*id].variable),
            Statement::NextOnStack(id) => simple(*id),
            _ => false,
        };
        (!is_parameter).then(|| program.lines.ids().filter(sets).collect())
    }
}
