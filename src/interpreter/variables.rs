//! Variables: locations, fetching and storing (ECMA-55 7 and 11; Lee's rules 8 to 14).

use std::sync::Arc;

use super::arithmetic::{Subscript, is_fractional};
use super::exceptions::Exception;
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{EvaluateExpression, Fetch, GetElementLocation, Map};
use crate::machine::{Assignment, Definition, Location, Place, Value};
use crate::number::plain;
use crate::standard::{Code, Requirement};
use crate::syntax::{
    Array, Element, ElementId, ExpressionId, Role, SimpleId, Statement, StringExpression,
    StringVariable,
};

impl Transition<'_> {
    /// Returns the location of a simple variable.
    pub(super) fn get_location(&mut self, simple: SimpleId) -> Flow {
        self.cite(Requirement::Location);
        self.pass_location(Location::Simple(simple))
    }

    /// The location of an element depends on its subscripts, which are evaluated first.
    pub(super) fn get_element_location(&mut self, id: ElementId) -> Flow {
        self.cite(Requirement::Location);
        let Element { first, second, .. } = self.text.elements[id];
        match second.map(|second| self.definition.in_order(first, second)) {
            None => self.replace([EvaluateExpression(first), Map(id)]),
            Some((one, other)) => {
                self.replace([EvaluateExpression(one), EvaluateExpression(other), Map(id)])
            }
        }
    }

    /// Returns the location that the subscripts select. Each must lie within its bounds.
    pub(super) fn map(&mut self, id: ElementId) -> Flow {
        let element = &self.text.elements[id];
        let (rule, (first, second)) = match element.second {
            None => (Requirement::ListElement, (self.take_number()?, 0.0)),
            Some(_) => (Requirement::TableElement, self.take_pair()?),
        };
        self.cite(rule);
        if is_fractional(first) || is_fractional(second) {
            self.cite(Requirement::SubscriptRounded);
            self.cite(Requirement::SubscriptFloor);
        }
        match self.definition.element(&self.text.arrays[element.array], first, second) {
            Ok(place) => self.pass_location(Location::Element(place)),
            Err(which) => Err(self.subscript_out_of_range(element, which, first, second)),
        }
    }

    fn subscript_out_of_range(
        &mut self,
        of: &Element,
        which: Subscript,
        first: f64,
        second: f64,
    ) -> Halt {
        let Array { name, first_bound, second_bound, .. } = self.text.arrays[of.array];
        let (value, bound, at) = match which {
            Subscript::First => (first, first_bound, Some(of.first)),
            Subscript::Second => (second, second_bound.unwrap_or_default(), of.second),
        };
        let (value, base) = (plain(value), self.text.base);
        let message = format!("the subscript {value} of {name} is outside {base} to {bound}");
        self.fatal(
            Exception::new(Code::SubscriptRange, Requirement::SubscriptRange, message).at(at),
        )
    }

    /// An element in an expression stands for the value at its location.
    pub(super) fn evaluate_element(&mut self, element: ElementId, at: ExpressionId) -> Flow {
        self.cite(Requirement::VariableValue);
        self.replace([GetElementLocation(element), Fetch(at)])
    }

    /// Returns the value at the location that was returned.
    pub(super) fn fetch(&mut self, at: ExpressionId) -> Flow {
        let location = self.take_location()?;
        self.pass_value_at(location, at)
    }

    /// The value of a variable is the one last assigned to it.
    pub(super) fn pass_value_at(&mut self, location: Location, at: ExpressionId) -> Flow {
        let Some(value) = self.state.storage.number(location) else {
            self.initial_value(Place::Number(location), Some(at))?;
            return self.pass(0.0);
        };
        if let Location::Simple(simple) = location {
            let role = self.text.simples[simple].role;
            self.cite_if(role == Role::Parameter, Requirement::DefParameterLocal);
        }
        self.cite(Requirement::VariableValue);
        self.pass(value)
    }

    /// Lets a variable that was never assigned count as zero or empty, unless the profile forbids.
    fn initial_value(&mut self, place: Place, at: Option<ExpressionId>) -> Flow {
        self.cite(Requirement::InitialZero);
        self.cite(Requirement::InitialValue);
        if self.definition.starts_at_zero() {
            return Ok(());
        }
        let message = format!("{} has not been given a value", place.name(self.text));
        let exception =
            Exception::new(Code::UndefinedVariable, Requirement::UndefinedReported, message);
        Err(self.fatal(exception.at(at)))
    }

    /// Stores a value in a location, and gives the value.
    pub(super) fn store(&mut self) -> Flow<f64> {
        self.cite(Requirement::Store);
        let value = self.take_number()?;
        let location = self.take_location()?;
        self.set_number(location, value);
        Ok(value)
    }

    pub(super) fn set_number(&mut self, location: Location, value: f64) {
        let old = self.state.storage.set_number(location, value).map(Value::Number);
        let (place, new) = (Place::Number(location), Value::Number(value));
        self.record.assignment = Some(Assignment { place, old, new });
    }

    /// The characters of a string constant or a string variable.
    pub(super) fn string_value(&mut self, expression: StringExpression) -> Flow<Arc<str>> {
        let (rule, value) = match expression {
            StringExpression::Constant(id) => {
                (Requirement::StringConstantValue, self.text.strings[id].clone())
            }
            StringExpression::Variable(variable) => match self.state.storage.string(variable) {
                Some(value) => (Requirement::StringValue, value.clone()),
                None => {
                    self.initial_value(Place::String(variable), None)?;
                    return Ok(Arc::default());
                }
            },
        };
        self.cite(rule);
        Ok(value)
    }

    /// Gives the string of the current LET to a variable.
    pub(super) fn store_string(&mut self, variable: StringVariable) -> Flow {
        let Statement::LetString(_, expression) = *self.statement() else {
            return Err(self.stuck());
        };
        self.cite(Requirement::LetString);
        let value = self.string_value(expression)?;
        self.set_string(variable, value, Requirement::LetStringOverflow)
    }

    /// Assigns a string. One that is too long is a fatal exception under the given rule.
    pub(super) fn set_string(
        &mut self,
        to: StringVariable,
        value: Arc<str>,
        rule: Requirement,
    ) -> Flow {
        let length = value.chars().count();
        self.cite_if(length == 0, Requirement::EmptyString);
        self.cite_if(length == 18, Requirement::StringLength);
        self.cite_if(length > 18, Requirement::LongestString);
        if let Some(message) = self.definition.too_long(&value) {
            return Err(self.fatal(Exception::new(Code::StringOverflow, rule, message)));
        }
        let old = self.state.storage.set_string(to, value.clone()).map(Value::String);
        let (place, new) = (Place::String(to), Value::String(value));
        self.record.assignment = Some(Assignment { place, old, new });
        Ok(())
    }
}

impl Definition {
    /// Says so, if a variable cannot keep this string.
    pub(crate) fn too_long(&self, string: &str) -> Option<String> {
        let (length, most) = (string.chars().count(), self.profile.max_string as usize);
        (length > most).then(|| {
            format!("the string has {length} characters, and a variable keeps at most {most}")
        })
    }
}
