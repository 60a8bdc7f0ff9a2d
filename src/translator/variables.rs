//! Simple and string variables: each name gets a cell of storage (ECMA-55 7).

use std::collections::HashMap;

use super::{Place, Translator};
use crate::analyser::{Node, Row, Rule};
use crate::standard::Requirement;
use crate::syntax::{NumericVariable, Role, Simple, SimpleId, StringVariable, Variable};

#[derive(Default)]
pub(super) struct Names {
    /// Each simple variable, with where it first appears.
    simples: HashMap<String, (SimpleId, Place)>,
}

impl Names {
    pub fn first_use(&self, name: &str) -> Option<Place> {
        self.simples.get(name).map(|(_, place)| *place)
    }
}

impl Translator {
    pub(super) fn variable(&mut self, row: &Row<'_>, node: &Node<'_>) -> Option<Variable> {
        Some(match node.as_rule() {
            Rule::string_variable | Rule::umass_string_variable => {
                Variable::String(self.string_variable(node))
            }
            _ => Variable::Numeric(self.numeric_variable(row, node)?),
        })
    }

    pub(super) fn numeric_variable(
        &mut self,
        row: &Row<'_>,
        node: &Node<'_>,
    ) -> Option<NumericVariable> {
        Some(match node.as_rule() {
            Rule::numeric_array_element => NumericVariable::Element(self.element(row, node)?),
            _ => NumericVariable::Simple(self.simple(row, node)?),
        })
    }

    /// A simple variable, a parameter in scope, or the name of the block being defined.
    pub(super) fn simple(&mut self, row: &Row<'_>, node: &Node<'_>) -> Option<SimpleId> {
        let (name, place) = (node.as_str(), self.place(row, node));
        if node.as_rule() == Rule::numeric_defined_function {
            let value = self.function_value(name);
            if value.is_none() {
                let message = format!("{name} is a variable only inside its own DEF block");
                self.reject(Requirement::DefBlock, place, message);
            }
            return value;
        }
        self.apply(Requirement::SimpleName);
        if let Some(parameter) = self.parameter(name) {
            return Some(parameter);
        }
        if let Some((known, _)) = self.variables.simples.get(name) {
            return Some(*known);
        }
        let simple = Simple { name: name.to_owned(), role: Role::Variable };
        let id = self.program.simples.push(simple);
        self.variables.simples.insert(name.to_owned(), (id, place));
        self.check_shared_letter(name, place);
        Some(id)
    }

    pub(super) fn string_variable(&mut self, node: &Node<'_>) -> StringVariable {
        let name = node.as_str();
        self.apply(Requirement::StringName);
        if name.len() > 2 {
            self.apply(Requirement::StringNameDigit);
        }
        let numeric = name.trim_end_matches('$');
        if self.variables.first_use(numeric).or(self.arrays.first_use(numeric)).is_some() {
            self.apply(Requirement::StringDistinct);
        }
        let known = self.program.string_variables.position(|each| each == name);
        known.unwrap_or_else(|| self.program.string_variables.push(name.to_owned()))
    }

    /// Called when a name first appears as a simple variable, and when it first does as an array.
    pub(super) fn check_shared_letter(&mut self, name: &str, place: Place) {
        let uses = self.variables.first_use(name).zip(self.arrays.first_use(name));
        let Some((simple, array)) = uses else { return };
        self.apply_to_program(Requirement::ArrayAndSimple);
        if self.has(Requirement::ArrayOrSimple) {
            let message =
                format!("{name} is a simple variable in {simple} and an array in {array}");
            self.reject(Requirement::ArrayOrSimple, place, message);
        }
    }
}
