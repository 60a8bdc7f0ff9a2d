//! Variables: locations, fetching and storing (ECMA-55 7 and 11; Lee's rules 8 to 14).

use std::sync::Arc;

use super::arithmetic::{Subscript, is_fractional};
use super::exceptions::Exception;
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{EvaluateExpression, Map};
use crate::machine::{Assignment, Location, Place, Stored, Value};
use crate::number::plain;
use crate::standard::{Code, Requirement};
use crate::syntax::{
    Array, Element, ElementId, ExpressionId, Role, SimpleId, Statement, StringExpression,
    StringVariable,
};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    #[inline(always)]
    pub(super) fn get_location(&mut self, simple: SimpleId) -> Flow {
        self.cite(Requirement::Location);
        self.pass_location(Location::Simple(simple))
    }

    #[inline(always)]
    pub(super) fn get_element_location(&mut self, id: ElementId) -> Flow {
        if !OBSERVED {
            return self.locate_on_the_spot(id);
        }
        self.cite(Requirement::Location);
        let Element { first, second, .. } = self.text.elements[id];
        match second.map(|second| self.in_order(first, second)) {
            None => self.schedule([EvaluateExpression(first), Map(id)]),
            Some((one, other)) => {
                self.schedule([EvaluateExpression(one), EvaluateExpression(other), Map(id)])
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn map(&mut self, id: ElementId) -> Flow {
        let element = &self.text.elements[id];
        let (rule, (first, second)) = match element.second {
            None => (Requirement::ListElement, (self.take_number()?, 0.0)),
            Some(_) => (Requirement::TableElement, self.take_pair()?),
        };
        self.cite(rule);
        if OBSERVED && (is_fractional(first) || is_fractional(second)) {
            self.cite(Requirement::SubscriptRounded);
            self.cite(Requirement::SubscriptFloor);
        }
        match self.definition.element(&self.text.arrays[element.array], first, second) {
            Ok(place) => self.pass_location(Location::Element(place)),
            Err(which) => {
                Err(self.apart(|it| it.subscript_out_of_range(element, which, first, second)))
            }
        }
    }

    #[cold]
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

    #[inline(always)]
    pub(super) fn fetch(&mut self, at: ExpressionId) -> Flow {
        let location = self.take_location()?;
        let value = self.number_at(location, at)?;
        self.pass(value)
    }

    #[inline(always)]
    pub(super) fn number_at(&mut self, location: Location, at: ExpressionId) -> Flow<f64> {
        let Some(value) = self.state.storage.number(location) else {
            return self
                .apart(|it| it.initial_value(Place::Number(location), Some(at)))
                .map(|()| 0.0);
        };
        if let (true, Location::Simple(simple)) = (OBSERVED, location) {
            let role = self.text.simples[simple].role;
            self.cite_if(role == Role::Parameter, Requirement::DefParameterLocal);
        }
        self.cite(Requirement::VariableValue);
        Ok(value)
    }

    /// Lets a variable that was never assigned count as zero or empty, unless the profile forbids.
    #[cold]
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
    #[inline(always)]
    pub(super) fn store(&mut self) -> Flow<f64> {
        self.cite(Requirement::Store);
        let value = self.take_number()?;
        let location = self.take_location()?;
        self.set_number(location, value);
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn set_number(&mut self, location: Location, value: f64) {
        if OBSERVED {
            let old = self.state.storage.number(location);
            self.record.stored = Some(Stored { location, old, new: value });
        }
        self.state.storage.set_number(location, value);
    }

    #[inline(always)]
    pub(super) fn string_value(&mut self, expression: StringExpression) -> Flow<Arc<str>> {
        self.evaluate_string(expression)?;
        Ok(self.string(expression).cloned().unwrap_or_default())
    }

    /// All of the evaluation of a string but taking its characters.
    #[inline(always)]
    pub(super) fn evaluate_string(&mut self, expression: StringExpression) -> Flow {
        match expression {
            StringExpression::Constant(_) => self.cite(Requirement::StringConstantValue),
            StringExpression::Variable(variable) if self.string(expression).is_none() => {
                return self.apart(|it| it.initial_value(Place::String(variable), None));
            }
            StringExpression::Variable(_) => self.cite(Requirement::StringValue),
        }
        Ok(())
    }

    /// The characters of a string, unless it is a variable that was never assigned.
    #[inline(always)]
    pub(super) fn string(&self, expression: StringExpression) -> Option<&Arc<str>> {
        match expression {
            StringExpression::Constant(string) => Some(&self.text.strings[string]),
            StringExpression::Variable(variable) => self.state.storage.string(variable),
        }
    }

    #[inline(always)]
    pub(super) fn store_string(&mut self, variable: StringVariable) -> Flow {
        let Statement::LetString(_, expression) = *self.statement() else {
            return Err(self.stuck());
        };
        self.cite(Requirement::LetString);
        let value = self.string_value(expression)?;
        self.set_string(variable, value, Requirement::LetStringOverflow)
    }

    /// Assigns a string. One that is too long is a fatal exception under the given rule.
    #[inline(always)]
    pub(super) fn set_string(
        &mut self,
        to: StringVariable,
        value: Arc<str>,
        rule: Requirement,
    ) -> Flow {
        if OBSERVED {
            let length = value.chars().count();
            self.cite_if(length == 0, Requirement::EmptyString);
            self.cite_if(length == 18, Requirement::StringLength);
            self.cite_if(length > 18, Requirement::LongestString);
        }
        if let Some(message) = self.too_long(&value) {
            return Err(self.fatal(Exception::new(Code::StringOverflow, rule, message)));
        }
        if OBSERVED {
            let (place, new) = (Place::String(to), Value::String(value.clone()));
            let old = self.state.storage.value(place);
            self.record.texts().assignment = Some(Assignment { place, old, new });
        }
        self.state.storage.set_string(to, value);
        Ok(())
    }

    /// Says so, if a variable cannot keep this string.
    #[inline(always)]
    pub(super) fn too_long(&self, string: &str) -> Option<String> {
        let most = self.definition.profile.max_string as usize;
        // A string has no more characters than bytes, so most need no counting.
        let length = (string.len() > most).then(|| string.chars().count())?;
        (length > most).then(|| {
            format!("the string has {length} characters, and a variable keeps at most {most}")
        })
    }
}
