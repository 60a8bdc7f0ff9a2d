//! Values, and the places that hold them.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::number::plain;
use crate::syntax::{AbstractProgram, SimpleId, StringVariable};

/// Where a number is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Location {
    Simple(SimpleId),
    /// An element, by its place among those of all the arrays.
    Element(u32),
}

/// Where a value of either type is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Number(Location),
    String(StringVariable),
}

impl Place {
    pub fn name(self, program: &AbstractProgram) -> String {
        match self {
            Self::Number(Location::Simple(simple)) => program.simples[simple].name.clone(),
            Self::Number(Location::Element(element)) => program.element_name(element),
            Self::String(string) => program.string_variables[string].clone(),
        }
    }

    /// The place with this name, such as `X`, `A$` or `B(2,3)`, in either case.
    pub fn named(name: &str, program: &AbstractProgram) -> Option<Self> {
        let name = name.replace(' ', "").to_ascii_uppercase();
        let Some((array, subscripts)) = name.strip_suffix(')').and_then(|n| n.split_once('('))
        else {
            let simple = program.simples.position(|each| each.name == name).map(Location::Simple);
            let string = program.string_variables.position(|each| *each == name);
            return simple.map(Self::Number).or(string.map(Self::String));
        };
        let array = program.arrays.iter().find(|each| array.chars().eq([each.name]))?;
        let subscripts: Vec<u32> =
            subscripts.split(',').map(|s| s.parse().ok()).collect::<Option<_>>()?;
        let bounds: Vec<u32> =
            std::iter::once(array.first_bound).chain(array.second_bound).collect();
        let mut offset = (subscripts.len() == bounds.len()).then_some(0)?;
        for (subscript, bound) in subscripts.into_iter().zip(bounds) {
            let index = subscript.checked_sub(program.base).filter(|_| subscript <= bound)?;
            offset = offset * (bound + 1 - program.base) + index;
        }
        Some(Self::Number(Location::Element(array.origin + offset)))
    }
}

/// The value of a variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    /// A number, which is never NaN or infinite.
    Number(f64),
    /// A string.
    String(Arc<str>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&plain(*number)),
            Self::String(string) => write!(f, "\"{string}\""),
        }
    }
}

/// What a value-returning instruction passed on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Returned {
    Number(f64),
    Location(Location),
    /// The number of the line that is to run next.
    Line(u32),
}

impl Returned {
    pub fn show(self, program: &AbstractProgram) -> String {
        match self {
            Self::Number(number) => plain(number),
            Self::Line(number) => format!("line {number}"),
            Self::Location(location) => {
                format!("location of {}", Place::Number(location).name(program))
            }
        }
    }
}
