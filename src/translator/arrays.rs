//! Arrays: DIM, OPTION, the default bounds and the layout of elements (ECMA-55 7.4 and 18).

use super::{Place, Translator};
use crate::analyser::{Node, Row};
use crate::standard::{Limit, Requirement};
use crate::syntax::{Array, ArrayId, Element, ElementId, Statement, Table};

const DEFAULT_BOUND: u32 = 10;

#[derive(Default)]
pub(super) struct Declarations {
    /// One entry for each array of the program.
    seen: Table<ArrayId, Seen>,
    option: Option<Place>,
}

struct Seen {
    name: String,
    first: Place,
    declared: Option<Place>,
}

impl Declarations {
    pub fn first_use(&self, name: &str) -> Option<Place> {
        self.seen.iter().find(|seen| seen.name == name).map(|seen| seen.first)
    }
}

impl Translator {
    pub(super) fn element(&mut self, row: &Row<'_>, node: &Node<'_>) -> Option<ElementId> {
        let mut parts = node.clone().into_inner();
        let (name, first, second) = (parts.next()?, parts.next()?, parts.next());
        let array = self.array(name.as_str(), second.is_some(), self.place(row, node))?;
        let first = self.expression(row, &first)?;
        let second = match second {
            Some(second) => Some(self.expression(row, &second)?),
            None => None,
        };
        Some(self.program.elements.push(Element { array, first, second }))
    }

    /// The array of this name, which has the default bounds until a DIM says otherwise.
    fn array(&mut self, name: &str, is_table: bool, place: Place) -> Option<ArrayId> {
        self.apply(Requirement::ArrayName);
        let Some(id) = self.arrays.seen.position(|seen| seen.name == name) else {
            self.arrays.seen.push(Seen { name: name.to_owned(), first: place, declared: None });
            self.check_shared_letter(name, place);
            return Some(self.program.arrays.push(Array {
                name: name.chars().next()?,
                first_bound: DEFAULT_BOUND,
                second_bound: is_table.then_some(DEFAULT_BOUND),
                origin: 0,
            }));
        };
        if self.program.arrays[id].second_bound.is_some() != is_table {
            let (here, there) =
                if is_table { ("two subscripts", "one") } else { ("one subscript", "two") };
            let first = self.arrays.seen[id].first;
            let message = format!("{name} has {here} here, but {there} in {first}");
            self.reject(Requirement::DimensionsAgree, place, message);
        }
        Some(id)
    }

    pub(super) fn dimension_statement(
        &mut self,
        row: &Row<'_>,
        declarations: &[Node<'_>],
    ) -> Option<Statement> {
        for declaration in declarations {
            let place = self.place(row, declaration);
            let mut parts = declaration.clone().into_inner();
            let name = parts.next()?.as_str();
            let mut bounds = parts.map(|bound| bound.as_str().parse().unwrap_or(u32::MAX));
            self.declare(name, bounds.next()?, bounds.next(), place)?;
        }
        Some(Statement::Dim)
    }

    fn declare(&mut self, name: &str, first: u32, second: Option<u32>, place: Place) -> Option<()> {
        let id = self.array(name, second.is_some(), place)?;
        let used = self.arrays.seen[id].first;
        if let Some(earlier) = self.arrays.seen[id].declared.replace(place) {
            self.reject(
                Requirement::DimOnce,
                place,
                format!("{name} is already declared in {earlier}"),
            );
        } else if used != place && self.has(Requirement::DimBeforeUse) {
            let message = format!("this DIM comes after {name} is used in {used}");
            self.reject(Requirement::DimBeforeUse, place, message);
        } else if used != place {
            self.apply(Requirement::DimAnywhere);
        }
        if self.program.base == 1 && (first == 0 || second == Some(0)) {
            let message =
                format!("{name} has a bound of 0, but OPTION BASE 1 starts subscripts at 1");
            self.reject(Requirement::OptionBoundZero, place, message);
        }
        self.apply(Requirement::DimBounds);
        let array = &mut self.program.arrays[id];
        array.first_bound = first;
        array.second_bound = array.second_bound.and(second.or(array.second_bound));
        Some(())
    }

    pub(super) fn option_statement(&mut self, place: Place, from_one: bool) -> Statement {
        let array = self.arrays.seen.iter().next().map(|seen| (seen.name.clone(), seen.first));
        if let Some(earlier) = self.arrays.option.replace(place) {
            self.reject(Requirement::OptionOnce, place, format!("there is an OPTION in {earlier}"));
        } else if let Some((name, first)) = array {
            let message = format!("OPTION comes after the array {name} appears in {first}");
            self.reject(Requirement::OptionFirst, place, message);
        }
        self.apply(Requirement::OptionBase);
        self.program.base = from_one.into();
        Statement::Option
    }

    /// Gives each array its origin, one after another.
    pub(super) fn lay_out_arrays(&mut self) {
        let mut count: u64 = 0;
        for id in self.program.arrays.ids() {
            let Seen { first, declared, .. } = self.arrays.seen[id];
            self.program.arrays[id].origin = count as u32;
            count = count.saturating_add(self.program.arrays[id].size(self.program.base));
            if count > Limit::ArrayCells.most() {
                return self.reach(Limit::ArrayCells, declared.unwrap_or(first));
            }
            if declared.is_none() {
                self.apply_to_program(Requirement::DimImplicit);
            }
            if self.arrays.option.is_none() {
                self.apply_to_program(Requirement::BaseZero);
            }
        }
        self.program.element_count = count as u32;
    }
}
