//! What a program prints on every conforming implementation, asked with no observation.

use std::sync::Arc;

use super::bounds::Bounds;
use super::choices::{Choice, Cost};
use super::output::{Item, Matcher, Page, Strictness};
use super::search::Search;
use super::{Judge, Observation, walk};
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

impl Judge<'_> {
    /// `None` if the program does not conform, or its run cannot be followed to its end.
    pub fn survey(&self) -> Option<Survey> {
        let (start, outline) = self.run.as_ref().filter(|_| self.rejection.is_none())?;
        let (replies, silence) = (&self.sample.replies, Observation::new("", ""));
        let page = Page::new("", Some(start.text()), replies, None);
        let matcher =
            Matcher { page: &page, latitude: self.latitude, strictness: Strictness::Nothing };
        let mut search = Search::new(matcher, replies, &silence, outline, self.limits);
        search.found.survey = Some(Survey::default());
        let found = walk::walk(search, start);
        // With no page to explain, the search finds something only if it has to leave the run open.
        found.survey.filter(|_| outline.ends && found.best.is_none())
    }
}
