//! All that can be said to be in a program: its rules, its constructs, and where they stand.

use std::collections::BTreeSet;

use super::constructs::constructs_in;
use super::draft::Draft;
use super::sites::Construct;
use crate::conformance::judge::Judge;
use crate::standard::{Requirement, Requirements};

/// The wider kinds come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trait {
    Uses(Requirement),
    Has(Construct),
    /// A construct, and the rule of its place.
    HasAt(Construct, Requirement),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Traits {
    /// Those that its run applies, and those of the constructs that the run never reaches.
    pub rules: Requirements,
    written: BTreeSet<Trait>,
}

impl Traits {
    /// A program that does not conform has none.
    pub fn of(judge: &Judge<'_>) -> Self {
        let Some((outline, text)) = judge.outline().zip(judge.text()) else {
            return Self::default();
        };
        let mut rules = outline.touched;
        rules |= constructs_in(text);
        let sites = Draft::new(judge.sample, text.dialect).sites().into_iter();
        let written =
            sites.flat_map(|it| [Trait::Has(it.construct), Trait::HasAt(it.construct, it.place)]);
        Self { rules, written: written.collect() }
    }

    pub fn contains(&self, it: Trait) -> bool {
        match it {
            Trait::Uses(rule) => self.rules.contains(rule),
            _ => self.written.contains(&it),
        }
    }

    /// Whether something stands in such a place. The subscripts of a table are like that of a list.
    pub fn has_place(&self, place: Requirement) -> bool {
        let is_it = |its| {
            its == place || (its, place) == (Requirement::TableElement, Requirement::ListElement)
        };
        self.written.iter().any(|it| matches!(it, Trait::HasAt(_, its) if is_it(*its)))
    }

    /// Whether it is written with anything, beyond the elementary, that the other is not.
    pub fn is_richer_than(&self, other: &Self) -> bool {
        let is_new = |it: &Trait| {
            matches!(it, Trait::Has(construct) if !construct.is_elementary())
                && !other.contains(*it)
        };
        self.written.iter().any(is_new)
            || self.rules_beyond(other).contains(Requirement::PrintNullItems)
    }

    /// Whether it names a variable that no statement gives a value.
    pub fn has_unassigned(&self) -> bool {
        self.contains(Trait::Has(Construct::UNASSIGNED))
    }

    pub fn iter(&self) -> impl Iterator<Item = Trait> {
        self.rules.iter().map(Trait::Uses).chain(self.written.iter().copied())
    }

    /// The rules that this uses and the other does not.
    pub fn rules_beyond(&self, other: &Self) -> Requirements {
        self.rules.iter().filter(|rule| !other.rules.contains(*rule)).collect()
    }
}
