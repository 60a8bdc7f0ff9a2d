//! The parts of a state that a debugger shows beside the variables' values.

use std::fmt;

use super::place::{Location, Place, Value};
use super::state::State;
use crate::number::plain;

/// The name and the bounds of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ArrayBounds {
    /// Its letter.
    pub name: char,
    /// The lowest subscript.
    pub base: u32,
    /// The highest first subscript.
    pub first: u32,
    /// The highest second subscript, if it is a table.
    pub second: Option<u32>,
}

/// A loop that has been entered, and that its test has not ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpenLoop {
    /// The name of its control variable.
    pub variable: String,
    /// The limit that it keeps.
    pub limit: f64,
    /// The increment that it keeps.
    pub increment: f64,
    /// The line of its FOR.
    pub line: u32,
}

impl fmt::Display for OpenLoop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { variable, limit, increment, line } = self;
        write!(f, "{variable} to {} step {} (line {line})", plain(*limit), plain(*increment))
    }
}

impl State {
    /// Those of [`variables`](Self::variables) that are no elements of an array.
    pub fn simple_variables(&self) -> impl Iterator<Item = (String, Value)> {
        let text = self.text();
        let numbers = text.simples.ids().map(|id| Place::Number(Location::Simple(id)));
        let places = numbers.chain(text.string_variables.ids().map(Place::String));
        places.filter_map(|place| Some((place.name(text), self.components.storage.value(place)?)))
    }

    /// The program's arrays.
    pub fn arrays(&self) -> impl Iterator<Item = ArrayBounds> {
        self.text().arrays.iter().map(|array| ArrayBounds {
            name: array.name,
            base: self.text().base,
            first: array.first_bound,
            second: array.second_bound,
        })
    }

    /// The open loops, in the order of their lines.
    pub fn open_loops(&self) -> impl Iterator<Item = OpenLoop> {
        let text = self.text();
        text.loops.ids().filter(|id| self.components.own[*id].unfinished).map(|id| {
            let (block, own) = (&text.loops[id], self.components.own[id]);
            OpenLoop {
                variable: text.simples[block.variable].name.clone(),
                limit: own.limit,
                increment: own.increment,
                line: text.lines[block.for_line].number,
            }
        })
    }

    /// The line of each GOSUB that has not returned, the latest first.
    pub fn pending_gosubs(&self) -> impl ExactSizeIterator<Item = u32> {
        self.components.returns.iter().rev().map(|line| self.text().lines[*line].number)
    }

    /// The number of the line whose statement the next step begins, if it begins one.
    pub fn next_line(&self) -> Option<u32> {
        self.next_statement().map(|line| self.text().lines[line].number)
    }

    /// How many instructions the [`control`](Self::control) has.
    pub fn control_count(&self) -> usize {
        self.components.control.len()
    }

    /// How many values have been [`returned`](Self::returned) and not yet used.
    pub fn returned_count(&self) -> usize {
        self.components.numbers.len() + self.components.locations.len()
    }
}
