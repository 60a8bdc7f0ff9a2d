//! PRINT: each item is held against the page, and a branch that cannot have printed it dies.

use super::decisions::integers;
use super::{Over, Walked, Walker};
use crate::conformance::judge::bounds::{Bounds, Digits};
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::found::{Doubt, Next};
use crate::conformance::judge::output::{Item, Reading, Wanted};
use crate::conformance::judge::survey::Printing;
use crate::machine::Printed;
use crate::standard::{Requirement, ToInteger};
use crate::syntax::PrintElement;

impl Walker<'_, '_> {
    /// Moves the branch on past an item. For a number, it gives the bounds of what the page has.
    pub(super) fn show(&mut self, item: Item, rule: Requirement) -> Walked<Option<Bounds>> {
        if self.branch.course.is_mute {
            return Ok(None);
        } else if self.seeks_agreement() {
            self.see_item(&item);
            self.branch.causes.previous = Some(Wanted { item, line: self.line(), rule });
            return Ok(None);
        }
        self.search.found.survey.iter_mut().for_each(|survey| survey.add(&item));
        self.note(|it| it.items.push((item.clone(), None)));
        let past = self.search.matcher.past(&self.branch.readings, &item);
        self.search.spend(past.readings.len() as u64 / 8);
        if !past.readings.iter().any(|reading| self.is_plausible(reading)) {
            self.mismatch(Next::Prints(item.clone()), rule);
        }
        if past.readings.is_empty() {
            return Err(Over);
        } else if past.readings.len() > Reading::MOST {
            return Err(self.leave_open(Doubt::TooManyLayouts));
        }
        self.branch.readings = past.readings.into();
        let (line, causes) = (self.line(), &mut self.branch.causes);
        if let Item::Text(_) | Item::Number { .. } = item {
            causes.has_printed = true;
        }
        causes.previous = Some(Wanted { item, line, rule });
        Ok(past.value)
    }

    pub(super) fn begin_print(&mut self) {
        let line = self.line();
        if self.seeks_agreement() {
            self.branch.causes.previous = None;
        } else if let Some(survey) = &mut self.search.found.survey {
            survey.printings.push(Printing { line, items: Vec::new() });
        }
        if self.could_end_here() && self.could_report() {
            self.fork(Choice::UnfinishedPrint, |it| {
                it.branch.course.is_mute = true;
                Ok(())
            });
        }
    }

    /// An element of the list, unless it has a number to evaluate first; or the end of the list.
    pub(super) fn print(&mut self, element: Option<PrintElement>) -> Walked {
        let string = match element {
            Some(PrintElement::String(string)) => self.string(string),
            _ => None,
        };
        let taken = self.step()?;
        let rule = taken.requirement();
        let (item, rule) = match element {
            Some(PrintElement::String(_)) => (string.map_or(Item::AnyText, Item::Text), rule),
            Some(PrintElement::Comma) => (Item::Comma, Requirement::PrintComma),
            None if taken.printed() == Some(&Printed::EndOfLine) => (Item::EndLine, rule),
            _ => return Ok(()),
        };
        self.show(item, rule).map(drop)
    }

    pub(super) fn print_number(&mut self) -> Walked {
        let (operand, taken) = (self.pop(), self.step()?);
        let item = Item::Number {
            number: operand.number,
            is_parted: matches!(taken.printed(), Some(Printed::Number { is_parted: true, .. })),
            digits: self.branch.course.digits,
        };
        if let Some(printed) = self.show(item, taken.requirement())? {
            self.learn(&operand, printed.rounded(Digits::default()));
        }
        self.note(|it| it.items.last_mut().into_iter().for_each(|last| last.1 = operand.slot));
        Ok(())
    }

    pub(super) fn tab(&mut self) -> Walked {
        let value = self.operand(0).number.bounds;
        let (columns, own) = (integers(value, ToInteger::Nearest), self.own_value(0) < 0.5);
        self.pop();
        let taken = self.step()?;
        // This is only the rule to name, if the page does not have the move.
        let particular =
            [Requirement::TabReduced, Requirement::TabBackwards, Requirement::TabRounded];
        let rule = particular.into_iter().find(|rule| taken.requirements().contains(rule));
        let rule = rule.unwrap_or(Requirement::Tab);
        let cases = [(true, columns.low < 1.0), (false, columns.high >= 1.0)];
        let cases = cases.into_iter().filter_map(|(case, can)| can.then_some(case));
        self.split(Choice::Rounding, own, cases, |it, is_too_small| {
            if !is_too_small {
                // ECMA-55 14.5 speaks of a value below one, where 14.4 rounds it first.
                if value.low < 1.0 {
                    it.doubt_if(|concern| concern.exceptions, Choice::Rounding);
                    it.may_report();
                }
                return it
                    .show(Item::Tab(Bounds { low: columns.low.max(1.0), ..columns }), rule)
                    .map(drop);
            }
            let recovery = Requirement::TabRangeRecovery;
            it.may_end(Choice::NoRecovery(recovery));
            it.must_report(Requirement::TabRange);
            it.fork(Choice::OtherRecovery(recovery), |it| {
                it.show(Item::AnyColumn, recovery).map(drop)
            });
            it.show(Item::Tab(Bounds::point(1.0)), rule).map(drop)
        })
    }
}
