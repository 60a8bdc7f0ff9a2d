//! Lee's s-stg: the values of the variables.
//!
//! Array elements lie in a tree of shared blocks. A store copies only the blocks that an older
//! state still holds, and blocks that were never written are all the same one. `triomphe::Arc`
//! has no weak count, so asking whether a block is shared costs one load.

use std::fmt;

use serde::{Deserialize, Serialize};
use triomphe::Arc;

use crate::number::plain;
use crate::syntax::{AbstractProgram, SimpleId, StringVariable, Table};

const WIDTH: usize = 256;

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
    String(std::sync::Arc<str>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&plain(*number)),
            Self::String(string) => write!(f, "\"{string}\""),
        }
    }
}

/// A number, or nothing yet. No value is NaN, which leaves NaN free to mean "unassigned".
#[derive(Clone, Copy, Debug)]
struct Cell(f64);

impl Cell {
    const UNASSIGNED: Self = Self(f64::NAN);

    #[inline(always)]
    fn value(self) -> Option<f64> {
        (!self.0.is_nan()).then_some(self.0)
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.value() == other.value()
    }
}

type Leaf = Arc<[Cell; WIDTH]>;
type Branch = Arc<[Leaf; WIDTH]>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Storage {
    /// The language has a few hundred names, so copying these is cheap.
    simples: Table<SimpleId, Cell>,
    strings: Arc<Table<StringVariable, Option<std::sync::Arc<str>>>>,
    elements: Vec<Branch>,
}

impl Storage {
    pub fn new(program: &AbstractProgram) -> Self {
        let mut elements = Vec::new();
        if program.element_count > 0 {
            let leaf = Arc::new([Cell::UNASSIGNED; WIDTH]);
            let branch = Arc::new(std::array::from_fn(|_| leaf.clone()));
            elements.resize((program.element_count as usize).div_ceil(WIDTH * WIDTH), branch);
        }
        Self {
            simples: program.simples.map(|_| Cell::UNASSIGNED),
            strings: Arc::new(program.string_variables.map(|_| None)),
            elements,
        }
    }

    /// The number at a location, if one has been stored there.
    #[inline(always)]
    pub fn number(&self, location: Location) -> Option<f64> {
        match location {
            Location::Simple(simple) => self.simples[simple].value(),
            Location::Element(element) => {
                let (branch, leaf, cell) = path(element);
                self.elements[branch][leaf][cell].value()
            }
        }
    }

    #[inline(always)]
    pub fn set_number(&mut self, location: Location, value: f64) {
        match location {
            Location::Simple(simple) => self.simples[simple] = Cell(value),
            Location::Element(element) => {
                let (branch, leaf, cell) = path(element);
                let branch = &mut self.elements[branch];
                match Arc::get_mut(branch).and_then(|branch| Arc::get_mut(&mut branch[leaf])) {
                    Some(unshared) => unshared[cell] = Cell(value),
                    None => copy_path(branch, leaf)[cell] = Cell(value),
                }
            }
        }
    }

    #[inline(always)]
    pub fn string(&self, variable: StringVariable) -> Option<&std::sync::Arc<str>> {
        self.strings[variable].as_ref()
    }

    #[inline(always)]
    pub fn set_string(&mut self, variable: StringVariable, value: std::sync::Arc<str>) {
        Arc::make_mut(&mut self.strings)[variable] = Some(value);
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
        let leaves = self.elements.iter().flat_map(|branch| branch.iter()).enumerate();
        let mut blank: Option<&Leaf> = None;
        let written = leaves.filter(move |(_, leaf)| {
            let is_blank = blank.is_some_and(|blank| Arc::ptr_eq(blank, leaf))
                || leaf.iter().all(|cell| cell.value().is_none());
            blank = if is_blank { Some(leaf) } else { blank };
            !is_blank
        });
        let elements = written.flat_map(|(leaf, _)| leaf * WIDTH..(leaf + 1) * WIDTH);
        let elements = elements.map(|element| Place::Number(Location::Element(element as u32)));
        simples.chain(strings).chain(elements).filter_map(|place| Some((place, self.value(place)?)))
    }
}

/// Makes a leaf this state's own, and the branch that leads to it.
#[cold]
fn copy_path(branch: &mut Branch, leaf: usize) -> &mut [Cell; WIDTH] {
    Arc::make_mut(&mut Arc::make_mut(branch)[leaf])
}

#[inline(always)]
fn path(element: u32) -> (usize, usize, usize) {
    let element = element as usize;
    (element / (WIDTH * WIDTH), element / WIDTH % WIDTH, element % WIDTH)
}
