//! Lee's s-stg: the values of the variables.

use std::sync::Arc;

use super::cells::Cells;
use super::elements::Elements;
use super::place::{Location, Place, Value};
use crate::syntax::{AbstractProgram, SimpleId, StringVariable, Table};

/// A variable that has never been assigned has no value here.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Storage {
    /// The language has only a few hundred of these, so a clone copies them.
    simples: Table<SimpleId, Option<f64>>,
    strings: Cells<StringVariable, Option<Arc<str>>>,
    pub elements: Elements,
}

impl Storage {
    pub fn new(program: &AbstractProgram) -> Self {
        Self {
            simples: program.simples.map(|_| None),
            strings: Cells::for_each(&program.string_variables),
            elements: Elements::new(program.element_count),
        }
    }

    pub fn number(&self, location: Location) -> Option<f64> {
        match location {
            Location::Simple(simple) => self.simples[simple],
            Location::Element(element) => self.elements.get(element),
        }
    }

    /// Stores a number, and gives the one that was there.
    pub fn set_number(&mut self, location: Location, value: f64) -> Option<f64> {
        match location {
            Location::Simple(simple) => self.simples[simple].replace(value),
            Location::Element(element) => self.elements.replace(element, value),
        }
    }

    /// Makes a simple variable as if it had never been assigned.
    pub fn forget(&mut self, simple: SimpleId) {
        self.simples[simple] = None;
    }

    pub fn string(&self, variable: StringVariable) -> Option<&Arc<str>> {
        self.strings[variable].as_ref()
    }

    /// Stores a string, and gives the one that was there.
    pub fn set_string(&mut self, variable: StringVariable, value: Arc<str>) -> Option<Arc<str>> {
        self.strings[variable].replace(value)
    }

    pub fn value(&self, place: Place) -> Option<Value> {
        match place {
            Place::Number(location) => self.number(location).map(Value::Number),
            Place::String(variable) => self.string(variable).cloned().map(Value::String),
        }
    }

    /// Every place that has been assigned: simple variables, then strings, then elements.
    pub fn assigned(&self) -> impl Iterator<Item = (Place, Value)> {
        let simples = self.simples.ids().map(|simple| Place::Number(Location::Simple(simple)));
        let strings = self.strings.ids().map(Place::String);
        let elements = self.elements.assigned().map(|it| Place::Number(Location::Element(it)));
        simples.chain(strings).chain(elements).filter_map(|place| Some((place, self.value(place)?)))
    }
}
