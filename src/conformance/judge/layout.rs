//! The rules of the print line, read backwards: from what is on the page to what the margin, the
//! zones and the widths can be (ECMA-55 14.4; UMass 7.1.3.1).

use super::bounded::Bounded;
use super::expected::Event;
use super::latitude::Span;
use super::numerals::{Fit, Printed, Widths};
use super::reading::{Matcher, Reading};
use crate::standard::{PrintStyle, Requirement};

/// Where every possible margin or zone width has to be tried, none above this is.
const WIDEST: u32 = 1024;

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

    pub(super) fn lay_out(
        &self,
        reading: Reading,
        index: usize,
        event: &Event,
        next: &mut Vec<Reading>,
    ) {
        match event {
            Event::Text(text) => self.text(reading, &text.chars().collect::<Vec<_>>(), next),
            Event::Number(value, gap) => self.number(reading, index, value, *gap, next),
            Event::Comma => self.comma(reading, next),
            Event::Tab(column) => self.tab(reading, *column, next),
            _ => next.extend(self.end_line(reading)),
        }
    }

    fn end_line(&self, reading: Reading) -> Option<Reading> {
        self.page
            .rest(reading.spot)
            .is_empty()
            .then_some(Reading { length: 0, ..reading.at(reading.spot.below()) })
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

    /// The start of a new line, if an item of this width can have been too wide for this one.
    fn wrapped(&self, reading: Reading, width: u32) -> Option<Reading> {
        self.end_line(
            reading.with_margin(0, reading.length + width - 1).filter(|_| reading.length > 0)?,
        )
    }

    fn text(&self, reading: Reading, text: &[char], next: &mut Vec<Reading>) {
        if text.is_empty() {
            return next.push(reading);
        }
        next.extend(self.write(reading, text));
        let start = match self.style() {
            PrintStyle::Minimal if reading.length > 0 => self.wrapped(reading, text.len() as u32),
            PrintStyle::Minimal | PrintStyle::Umass => Some(reading),
        };
        let Some(start) = start else { return };
        next.extend(self.write(start, text).filter(|_| start != reading));
        for narrow in start.with_each_margin_below(start.length + text.len() as u32) {
            let margin = narrow.margin.least;
            let (first, rest) = text.split_at(margin.saturating_sub(narrow.length) as usize);
            let on_new_line = |so_far: Reading, piece| self.write(self.end_line(so_far)?, piece);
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
        index: usize,
        value: &Bounded,
        gap: bool,
        next: &mut Vec<Reading>,
    ) {
        let gap = u32::from(gap && reading.length > 0);
        let here = self.spaces_up_to(reading, reading.length + gap);
        next.extend(here.into_iter().flat_map(|here| self.numerals(here, index, value)).flatten());
        if let Some(below) = self.end_line(reading).filter(|_| reading.length > 0) {
            let wrapped = self.numerals(below, index, value).flatten();
            next.extend(
                wrapped.filter_map(|after| {
                    after.with_margin(0, reading.length + gap + after.length - 1)
                }),
            );
        }
    }

    /// Each way to read a number here, or the rule of form that it breaks; `None` for a wrong value.
    pub(super) fn numerals(
        &self,
        at: Reading,
        index: usize,
        value: &Bounded,
    ) -> impl Iterator<Item = Result<Reading, Option<Requirement>>> {
        let sign = self.page.rest(at.spot).first().copied().unwrap_or(' ');
        let signs = if self.style() == PrintStyle::Umass { " -+" } else { " -" };
        let longest_only = if self.style() == PrintStyle::Umass { usize::MAX } else { 1 };
        Printed::prefixes(self.page.rest(at.spot.right(1)))
            .take(longest_only)
            .filter(move |_| signs.contains(sign))
            .map(move |printed| {
                let fit = |digits: u32| printed.fit(sign == '-', value, digits);
                if sign == '-' && value.bounds.low >= 0.0 && fit(6) == Fit::Right {
                    return Err(Some(Requirement::PrintLeadingSpace));
                }
                let (forms, trailing): (Widths, u32) = match self.style() {
                    PrintStyle::Minimal => (printed.minimal_form(value, at.digits)?, 1),
                    PrintStyle::Umass => {
                        (printed.umass_fault(value).map_or(Ok(at.digits), Err)?, 0)
                    }
                };
                // More digits allow less rounding, so the fewest fit best.
                let best = fit(forms.trailing_zeros());
                let as_good =
                    (0..64).filter(|d| forms >> d & 1 == 1).take_while(|d| fit(*d) == best);
                let width = 1 + printed.length as u32;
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
                let after = Reading {
                    spot,
                    length,
                    exrad,
                    digits: as_good.fold(0, |all, d| all | 1 << d),
                    ..at
                };
                after
                    .with_margin(length, u32::MAX)
                    .ok_or(Requirement::PrintItemWraps)?
                    .fitted(best, index, at.spot)
                    .ok_or(None)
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

    fn tab(&self, reading: Reading, n: f64, next: &mut Vec<Reading>) {
        let within = reading
            .with_margin(n as u32, u32::MAX)
            .filter(|_| n < f64::from(u32::MAX))
            .map(|wide| (wide, n as u32));
        let reduce =
            |narrow: Reading| (narrow, ((n - 1.0) % f64::from(narrow.margin.least)) as u32 + 1);
        for (reading, column) in
            within.into_iter().chain(reading.with_each_margin_below(n as u32).map(reduce))
        {
            let line = if reading.length < column { Some(reading) } else { self.end_line(reading) };
            next.extend(line.and_then(|line| self.spaces_up_to(line, column - 1)));
        }
    }
}
