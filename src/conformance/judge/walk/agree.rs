//! What a branch does otherwise when it is held against the other runs, and not against a page.
//! In any other search these do nothing.

use super::{Over, Walked, Walker};
use crate::conformance::judge::agreement::{Agreement, Concern, Event, Leeway, Site};
use crate::conformance::judge::bounds::{Bounds, Digits};
use crate::conformance::judge::choices::{Choice, Cost};
use crate::conformance::judge::number::Number;
use crate::conformance::judge::output::Item;

/// INT or SGN is followed for each of its values, if it has no more than this many.
const MOST_VALUES: f64 = 3.0;

impl Walker<'_, '_> {
    pub(super) fn seeks_agreement(&self) -> bool {
        self.search.agreement.is_some()
    }

    fn site(&self, choice: Choice) -> Site {
        Site { line: (self.branch.state.components.steps > 0).then(|| self.line()), choice }
    }

    /// An alternative that shows, and that is not followed.
    pub(super) fn doubt(&mut self, choice: Choice) {
        let site = self.site(choice);
        if let Some(agreement) = &mut self.search.agreement
            && Agreement::allows(choice, self.text.dialect)
        {
            agreement.doubt(site, self.branch);
        }
    }

    /// The same, for one that shows only in a part of the run that may be of no concern.
    pub(super) fn doubt_if(&mut self, matters: fn(Concern) -> bool, choice: Choice) {
        if self.search.agreement.as_ref().is_some_and(|it| matters(it.concern)) {
            self.doubt(choice);
        }
    }

    /// Whether the search may want a branch for an alternative that has this cost.
    pub(super) fn may_follow(&mut self, choice: Choice, cost: Cost) -> bool {
        let site = self.site(choice);
        match &mut self.search.agreement {
            None => true,
            Some(it) if cost == Cost::Free && Agreement::allows(choice, self.text.dialect) => {
                it.follows(site)
            }
            Some(_) => {
                self.doubt(choice);
                false
            }
        }
    }

    pub(super) fn go_on_unless_done(&self) -> Walked {
        let agreement = self.search.agreement.as_ref();
        if agreement.is_some_and(|it| it.is_done_with(self.branch)) { Err(Over) } else { Ok(()) }
    }

    pub(super) fn see(&mut self, event: Event) {
        let line = self.statement_now();
        if let Some(agreement) = &mut self.search.agreement {
            if agreement.is_recording
                && agreement.concern.exceptions
                && matches!(event, Event::Exception(_))
            {
                agreement.open_lines.insert(line);
            }
            agreement.see(event, self.branch);
        }
    }

    pub(super) fn allow(&mut self, leeway: Leeway) {
        let line = self.line();
        if let Some(agreement) = self.search.agreement.as_mut().filter(|it| it.is_recording) {
            agreement.found.leeway.entry(leeway).or_insert(line);
        }
    }

    pub(super) fn see_item(&mut self, item: &Item) {
        match item {
            Item::Text(text) if !text.is_empty() => self.see(Event::Text(text.clone())),
            Item::AnyText => self.see(Event::AnyText),
            Item::Number { number: Number { bounds, .. }, .. } => {
                if !bounds.is_integer() {
                    self.allow(Leeway::DigitsShown);
                }
                self.see(Event::Number(*bounds));
            }
            Item::EndLine => self.see(Event::EndOfLine),
            Item::Prompt(_) => self.see(Event::Prompt),
            Item::Comma => self.allow(Leeway::Zones),
            Item::Tab(columns) if columns.exact().is_none() => self.allow(Leeway::TabColumn),
            Item::Text(_) | Item::Tab(_) | Item::AnyColumn | Item::Reply(_) => {}
        }
    }

    /// Whether the order of operands can show in this statement, though it has no call.
    pub(super) fn is_order_open(&self) -> bool {
        let agreement = self.search.agreement.as_ref();
        agreement
            .is_some_and(|it| !it.is_recording && it.open_lines.contains(&self.statement_now()))
    }

    /// Every run gets the value of RND that the machine has just drawn, as near as it can hold it.
    pub(super) fn same_draw(&mut self, any: Bounds) -> Bounds {
        if self.search.agreement.as_ref().is_none_or(|it| !it.concern.same_draws) {
            return any;
        }
        self.allow(Leeway::Random);
        self.branch.course.seed = self.branch.state.components.seed;
        Bounds::point(self.own_value(0)).rounded(Digits::default()).within(any).unwrap_or(any)
    }

    /// Forks for each value that INT or SGN, whose result is on top, can have.
    pub(super) fn split_at_edge(&mut self) -> Walked {
        let Bounds { low, high } = self.operand(0).number.bounds;
        if !self.seeks_agreement() || !(1.0..MOST_VALUES).contains(&(high - low)) {
            return Ok(());
        }
        let values = (0..=(high - low) as u8).map(move |n| low + f64::from(n));
        self.split(Choice::Edge, self.own_value(0), values, |it, value| {
            it.replace(0, Number::new(Bounds::point(value)));
            Ok(())
        })
    }
}
