//! What a program prints on every conforming implementation, asked with no observation.

use std::sync::Arc;

use super::bounds::Bounds;
use super::choices::{Choice, Cost};
use super::output::Item;
use crate::standard::Dialect;

/// The value of one item of a PRINT.
#[derive(Clone, Debug)]
pub(crate) enum Printed {
    Text(Arc<str>),
    /// The least and the most that it can be, in any arithmetic of six digits or more.
    Number(f64, f64),
    Unknown,
}

/// One execution of a PRINT.
#[derive(Clone, Debug)]
pub(crate) struct Printing {
    pub line: u32,
    pub items: Vec<Printed>,
}

/// The definition's own run, with the bounds of what it prints.
#[derive(Debug, Default)]
pub(crate) struct Survey {
    pub printings: Vec<Printing>,
    /// Whether an allowed run can go another way.
    pub has_choice: bool,
}

impl Survey {
    pub(super) fn meet(&mut self, choice: Choice, dialect: Dialect) {
        let is_allowed = choice.cost(dialect).is_some_and(|cost| cost <= Cost::Unspecified);
        // Six digits and lines of 72 characters are taken for granted.
        self.has_choice |= is_allowed && !matches!(choice, Choice::FewDigits | Choice::LineLength);
    }

    pub(super) fn add(&mut self, item: &Item) {
        let value = match item {
            Item::Text(text) => Printed::Text(text.clone()),
            Item::Number { number, .. } => {
                let Bounds { low, high } = number.bounds;
                Printed::Number(low, high)
            }
            Item::AnyText => Printed::Unknown,
            _ => return,
        };
        self.printings.last_mut().into_iter().for_each(|it| it.items.push(value.clone()));
    }
}
