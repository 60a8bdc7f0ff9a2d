//! The rules of the print line, read backwards: from what is on the page to what the margin, the
//! zones and the widths can be (ECMA-55 14.4; UMass 7.1.3.1).

use super::item::Item;
use super::numerals::{Printed, Widths};
use super::reading::{Matcher, Past, Reading};
use crate::conformance::judge::bounds::{Bounds, Digits};
use crate::conformance::judge::latitude::Span;
use crate::conformance::judge::number::Number;
use crate::standard::{PrintStyle, Requirement};

/// Where every possible margin or zone width has to be tried, none above this is.
const WIDEST: u32 = 1024;
/// A TAB that may go to more columns than this may go to any.
const MOST_COLUMNS: f64 = 128.0;

impl Reading {
    fn with_margin(self, least: u32, most: u32) -> Option<Self> {
        Some(Self { margin: self.margin.within(least, most)?, ..self })
    }

    /// One reading for each margin below this that is still possible.
    fn with_each_margin_below(self, bound: u32) -> impl Iterator<Item = Self> {
        let most = self.margin.most.min(bound - 1).min(self.margin.least.max(WIDEST));
        (self.margin.least..=most).map(move |margin| Self { margin: Span::exactly(margin), ..self })
    }
}

impl Matcher<'_> {
    fn style(&self) -> PrintStyle {
        self.latitude.dialect().choices().print
    }

    pub(super) fn lay_out(&self, reading: Reading, item: &Item, past: &mut Past) {
        let next = &mut past.readings;
        match item {
            Item::Text(text) => self.text(reading, &text.chars().collect::<Vec<_>>(), next),
            Item::Number { number, is_parted, digits } => {
                self.number(reading, number, *is_parted, *digits, past)
            }
            Item::Comma => self.comma(reading, next),
            Item::Tab(columns) if columns.width() < MOST_COLUMNS => {
                (0..=columns.width() as u32)
                    .for_each(|n| self.tab(reading, columns.low + f64::from(n), next));
            }
            Item::Tab(_) | Item::AnyColumn => self.any_column(reading, next),
            _ => next.extend(self.end_line(reading)),
        }
    }

    fn end_line(&self, reading: Reading) -> Option<Reading> {
        self.page
            .rest(reading.spot)
            .is_empty()
            .then_some(Reading { length: 0, ..reading.at(reading.spot.below()) })
    }

    /// The start of the row that an item goes on to. A message may have been put above that row.
    fn next_rows(&self, reading: Reading) -> impl Iterator<Item = Reading> + use<> {
        let (below, mut after_messages) = (self.end_line(reading), Vec::new());
        below.into_iter().for_each(|below| self.past_messages(below, &mut after_messages));
        below.into_iter().chain(after_messages)
    }

    /// Characters on the current line, which must have room for them.
    fn write(&self, reading: Reading, text: &[char]) -> Option<Reading> {
        let length = reading.length + text.len() as u32;
        Reading { length, ..reading.at(self.page.past(reading.spot, text.iter().copied())?) }
            .with_margin(length, u32::MAX)
    }

    fn spaces_up_to(&self, reading: Reading, length: u32) -> Option<Reading> {
        Some(Reading {
            length,
            ..reading.at(self.page.past_spaces(reading.spot, length - reading.length)?)
        })
    }

    fn text(&self, reading: Reading, text: &[char], next: &mut Vec<Reading>) {
        if text.is_empty() {
            return next.push(reading);
        }
        next.extend(self.write(reading, text));
        if self.style() == PrintStyle::Umass || reading.length == 0 {
            return self.broken_text(reading, text, next);
        }
        let too_full = reading.with_margin(0, reading.length + text.len() as u32 - 1);
        for start in too_full.into_iter().flat_map(|full| self.next_rows(full)) {
            next.extend(self.write(start, text));
            self.broken_text(start, text, next);
        }
    }

    /// A string that the margin breaks.
    fn broken_text(&self, start: Reading, text: &[char], next: &mut Vec<Reading>) {
        for narrow in start.with_each_margin_below(start.length + text.len() as u32) {
            let margin = narrow.margin.least;
            let (first, rest) = text.split_at(margin.saturating_sub(narrow.length) as usize);
            let on_new_line = |so_far: Reading, piece| {
                self.next_rows(so_far).find_map(|row| self.write(row, piece))
            };
            let whole = self
                .write(narrow, first)
                .and_then(|begun| rest.chunks(margin as usize).try_fold(begun, on_new_line));
            next.extend(whole);
            // "After every m characters" may include the last m.
            next.extend(
                whole.filter(|whole| whole.length == margin).and_then(|whole| self.end_line(whole)),
            );
        }
    }

    fn number(
        &self,
        reading: Reading,
        number: &Number,
        is_parted: bool,
        digits: Digits,
        past: &mut Past,
    ) {
        let gap = u32::from(is_parted && reading.length > 0);
        let here = self.spaces_up_to(reading, reading.length + gap);
        let here = here.into_iter().flat_map(|here| self.numerals(here, number, digits)).flatten();
        let below = self.next_rows(reading).filter(|_| reading.length > 0);
        let below = below.flat_map(|below| self.numerals(below, number, digits)).flatten();
        let wrapped = below.filter_map(|(after, value)| {
            Some((after.with_margin(0, reading.length + gap + after.length - 1)?, value))
        });
        for (after, value) in here.chain(wrapped) {
            past.readings.push(after);
            past.value = Some(past.value.map_or(Bounds::point(value), |all| all.including(value)));
        }
    }

    /// Each way to read a number here, with its value; or else the rule of form that it breaks,
    /// which is `None` for a wrong value.
    pub fn numerals(
        &self,
        at: Reading,
        value: &Number,
        digits: Digits,
    ) -> impl Iterator<Item = Result<(Reading, f64), Option<Requirement>>> {
        let sign = self.page.rest(at.spot).first().copied().unwrap_or(' ');
        let signs = if self.style() == PrintStyle::Umass { " -+" } else { " -" };
        let longest_only = if self.style() == PrintStyle::Umass { usize::MAX } else { 1 };
        let is_waived = |rule| self.latitude.waived.contains(rule);
        let leading = u32::from(signs.contains(sign));
        Printed::prefixes(self.page.rest(at.spot.right(leading)))
            .take(longest_only)
            .filter(move |_| leading > 0 || is_waived(Requirement::PrintLeadingSpace))
            .map(move |printed| {
                let printed = match is_waived(Requirement::PrintNoLeadingZero) {
                    true => printed.without_leading_zero(),
                    false => printed,
                };
                let fits = |d: &u32| printed.fits(sign == '-', value, *d, digits);
                if sign == '-' && value.bounds.low >= 0.0 && fits(&6) {
                    return Err(Some(Requirement::PrintLeadingSpace));
                }
                let (forms, trailing) = match self.style() {
                    PrintStyle::Minimal => (
                        printed.minimal_form(value, at.digits),
                        u32::from(!is_waived(Requirement::PrintTrailingSpace)),
                    ),
                    PrintStyle::Umass => (printed.umass_fault(value).map_or(Ok(at.digits), Err), 0),
                };
                let forms: Widths =
                    forms.or_else(|rule| is_waived(rule).then_some(at.digits).ok_or(rule))?;
                // More digits allow less rounding, so the fewest fit best.
                let fitting =
                    (forms.trailing_zeros()..64).filter(|d| forms >> d & 1 == 1).take_while(fits);
                let fitting: Widths = fitting.fold(0, |all, d| all | 1 << d);
                let width = leading + printed.length as u32;
                let spot = self
                    .page
                    .past_spaces(at.spot.right(width), trailing)
                    .ok_or(Requirement::PrintTrailingSpace)?;
                let exrad = printed
                    .exrad
                    .as_ref()
                    .map_or(0, |exrad| exrad.len().saturating_sub(2) as u32)
                    .max(at.exrad);
                let length = at.length + width + trailing;
                let after = Reading { spot, length, exrad, digits: fitting, ..at };
                let after =
                    after.with_margin(length, u32::MAX).ok_or(Requirement::PrintItemWraps)?;
                (fitting != 0).then_some((after, printed.value(sign == '-'))).ok_or(None)
            })
    }

    fn comma(&self, reading: Reading, next: &mut Vec<Reading>) {
        let Span { least, most } = reading.zone_width;
        // Zones wider than every row all look alike, so the widest that is tried stands for them.
        let widest = most.min(least.max((self.page.longest + 72).min(WIDEST)));
        for width in least..=widest {
            let zone = reading.length / width + 1;
            let reading = Reading { zone_width: Span::exactly(width), ..reading };
            let with_zones = |least, most| {
                Some(Reading { zones: reading.zones.within(least, most)?, ..reading })
            };
            let moved = with_zones(zone + 1, u32::MAX)
                .and_then(|more| self.spaces_up_to(more, zone * width));
            next.extend(moved.and_then(|moved| moved.with_margin(moved.length + 1, u32::MAX)));
            next.extend(with_zones(0, zone).and_then(|last| self.end_line(last)));
        }
    }

    fn any_column(&self, reading: Reading, next: &mut Vec<Reading>) {
        for start in self.here_or_below(reading) {
            let rest = self.page.rest(start.spot);
            let spaces =
                rest.iter().position(|each| *each != ' ').unwrap_or(MOST_COLUMNS as usize) as u32;
            next.extend(
                (0..=spaces).filter_map(|count| self.spaces_up_to(start, start.length + count)),
            );
        }
    }

    fn tab(&self, reading: Reading, n: f64, next: &mut Vec<Reading>) {
        // A margin too wide to be tried can reduce the argument to anything.
        let untried = reading.margin.least.max(WIDEST).saturating_add(1);
        if let Some(wide) = reading.with_margin(untried, (n as u32).saturating_sub(1)) {
            self.any_column(wide, next);
        }
        let within = reading
            .with_margin(n as u32, u32::MAX)
            .filter(|_| n < f64::from(u32::MAX))
            .map(|wide| (wide, n as u32));
        let reduce =
            |narrow: Reading| (narrow, ((n - 1.0) % f64::from(narrow.margin.least)) as u32 + 1);
        for (reading, column) in
            within.into_iter().chain(reading.with_each_margin_below(n as u32).map(reduce))
        {
            match reading.length < column {
                true => next.extend(self.spaces_up_to(reading, column - 1)),
                false => next.extend(
                    self.next_rows(reading).filter_map(|row| self.spaces_up_to(row, column - 1)),
                ),
            }
        }
    }
}
