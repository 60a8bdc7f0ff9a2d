//! Laying the cues over the page.
//!
//! A [`Reading`] is one way in which the page so far could have been printed: a place, and the
//! margins, zones and widths that are still possible. Each cue turns every reading into its
//! successors. When none is left, no conforming implementation prints this page.

use std::collections::HashSet;

use super::Latitude;
use super::expected::{Close, Event, Expected};
use super::latitude::Span;
use super::numerals::{Fit, Widths, widths};
use super::page::{Page, Spot};
use crate::standard::Requirement;

/// With more readings than this, or this much work on them in all, the judge gives up.
const MOST_READINGS: usize = 50_000;
const MOST_WORK: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Reading {
    pub spot: Spot,
    /// The characters that the implementation counts on its current line.
    pub length: u32,
    pub margin: Span<u32>,
    pub zone_width: Span<u32>,
    pub zones: Span<u32>,
    pub digits: Widths,
    /// The most digits seen in an exrad.
    pub exrad: u32,
    /// Whether it has passed over a message.
    pub heard: bool,
    /// The first number that is less than right: its cue, where it stands, and the advice broken.
    pub departure: Option<(usize, Spot, Requirement)>,
}

impl Reading {
    pub fn at(self, spot: Spot) -> Self {
        Self { spot, ..self }
    }

    pub fn fitted(self, fit: Fit, cue: usize, spot: Spot) -> Option<Self> {
        match fit {
            Fit::Right => Some(self),
            Fit::Departs(advice) => {
                Some(Self { departure: self.departure.or(Some((cue, spot, advice))), ..self })
            }
            Fit::Wrong => None,
        }
    }
}

/// How closely to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strictness {
    /// At every character.
    Layout,
    /// Only at the strings and the values, in order.
    Content,
}

pub(super) enum Outcome {
    /// The best of the readings that account for the whole page.
    Fits(Reading),
    /// The cue that no reading got past, or the number of cues if the page goes on too long; and
    /// the best reading before it.
    Stuck(usize, Reading),
    TooAmbiguous,
}

pub(super) struct Matcher<'a> {
    pub page: &'a Page,
    pub expected: &'a Expected,
    pub latitude: &'a Latitude,
    pub strictness: Strictness,
    /// Whether the run has anything to report, so that messages may be mixed into the page.
    pub noisy: bool,
}

impl Matcher<'_> {
    /// Gives the outcome, and each `MayEnd` cue at which the page could also end.
    pub fn run(&self) -> (Outcome, Vec<(usize, Reading)>) {
        let Latitude { margin, zone_width, zones, digits, .. } = *self.latitude;
        let digits = widths(digits.least, digits.most);
        let start = Reading {
            spot: Spot::default(),
            length: 0,
            margin,
            zone_width,
            zones,
            digits,
            exrad: 0,
            heard: false,
            departure: None,
        };
        let (mut readings, mut early_ends, mut work) = (vec![start], Vec::new(), 0);
        for (index, cue) in self.expected.cues.iter().enumerate() {
            if let Event::MayEnd(_) = cue.event {
                early_ends.extend(
                    readings
                        .iter()
                        .find_map(|reading| self.ended(*reading, true))
                        .map(|end| (index, end)),
                );
            }
            let mut next = Vec::new();
            for reading in &readings {
                self.advance(*reading, index, &cue.event, &mut next);
            }
            if next.len() > 1 {
                let mut seen = HashSet::new();
                next.retain(|reading| seen.insert(*reading));
            }
            work += next.len();
            if next.len() > MOST_READINGS || work > MOST_WORK {
                return (Outcome::TooAmbiguous, early_ends);
            }
            if next.is_empty() {
                return (Outcome::Stuck(index, readings[0]), early_ends);
            }
            readings = next;
        }
        let ends = readings.iter().filter_map(|reading| match self.expected.close {
            Close::Open(_) => {
                Some(Reading { heard: reading.heard || self.page.has_message(), ..*reading })
            }
            Close::End => self.ended(*reading, self.noisy),
            Close::Stop | Close::Fatal => self.ended(*reading, true),
        });
        let best = ends.min_by_key(|end| {
            (end.departure.is_some(), !end.heard, std::cmp::Reverse(end.zone_width.most))
        });
        (
            best.map_or(Outcome::Stuck(self.expected.cues.len(), readings[0]), Outcome::Fits),
            early_ends,
        )
    }

    /// The reading, if nothing follows it but blanks and, where they are allowed, messages.
    fn ended(&self, mut reading: Reading, messages: bool) -> Option<Reading> {
        let mut spot = reading.spot;
        while let Some(mark) = self.page.next_mark(spot) {
            let whole_row = if mark.row > spot.row { Spot { column: 0, ..mark } } else { spot };
            if !(messages && self.page.is_message(whole_row)) {
                return None;
            }
            (reading.heard, spot) = (true, mark.below());
        }
        Some(reading)
    }

    fn advance(&self, reading: Reading, index: usize, event: &Event, next: &mut Vec<Reading>) {
        let interrupts = matches!(event, Event::Report(_)) && reading.spot.column > 0;
        let prints = !matches!(event, Event::Report(_) | Event::MayEnd(_) | Event::Doubt(..));
        let mut starts = vec![reading];
        if self.noisy
            && (interrupts
                || (prints && (reading.spot.column == 0 || self.strictness == Strictness::Content)))
        {
            self.past_messages(reading, &mut starts);
        }
        for start in starts {
            match (event, self.strictness) {
                (Event::Report(_) | Event::MayEnd(_) | Event::Doubt(..), _) => next.push(start),
                (Event::Prompt(usual), _) => self.prompt(start, *usual, next),
                (Event::Reply(reply), _) => self.reply(start, reply, next),
                (_, Strictness::Layout) => self.lay_out(start, index, event, next),
                (_, Strictness::Content) => self.find(start, event, next),
            }
        }
    }

    /// The readings that come after one or more messages here, and any blank rows among them.
    fn past_messages(&self, reading: Reading, found: &mut Vec<Reading>) {
        let (mut spot, mut heard) = (reading.spot, false);
        while !self.page.is_past(spot)
            && (self.page.rest(spot).is_empty() || self.page.is_message(spot))
        {
            heard |= !self.page.rest(spot).is_empty();
            spot = spot.below();
            if heard {
                // The implementation may or may not know that its message has ended the line.
                found.push(Reading { heard, ..reading.at(spot) });
                found.extend((reading.length > 0).then_some(Reading {
                    heard,
                    length: 0,
                    ..reading.at(spot)
                }));
            }
        }
    }

    fn prompt(&self, reading: Reading, usual: bool, next: &mut Vec<Reading>) {
        let new_line = self
            .page
            .rest(reading.spot)
            .is_empty()
            .then_some(Reading { length: 0, ..reading.at(reading.spot.below()) });
        for start in std::iter::once(reading).chain(new_line) {
            let after = |width: u32| Reading {
                length: start.length + width,
                ..start.at(start.spot.right(width))
            };
            match self
                .latitude
                .prompt
                .as_ref()
                .filter(|_| usual && self.strictness == Strictness::Layout)
            {
                Some(known) => next.extend(
                    self.page
                        .past(start.spot, known.chars())
                        .map(|_| after(known.chars().count() as u32)),
                ),
                None => {
                    let padded = self.page.rest(start.spot).iter().chain(&[' '; 2]);
                    let longest =
                        padded.take(40).take_while(|each| !each.is_ascii_digit()).count() as u32;
                    next.extend((0..=longest).rev().map(after));
                }
            }
        }
    }

    /// A reply may be echoed or not, and the line may end on the page, in the count, or in neither.
    fn reply(&self, reading: Reading, reply: &str, next: &mut Vec<Reading>) {
        next.extend([Reading { length: 0, ..reading }, reading]);
        let echoed = self.page.past(reading.spot, reply.chars());
        let ends = echoed
            .into_iter()
            .chain([reading.spot])
            .filter(|spot| self.page.rest(*spot).is_empty());
        next.extend(ends.map(|spot| Reading { length: 0, ..reading.at(spot.below()) }));
    }

    /// Finds an item whatever its layout.
    fn find(&self, reading: Reading, event: &Event, next: &mut Vec<Reading>) {
        match event {
            Event::Text(text) => {
                let step =
                    |spot: Spot, each: char| self.page.past(self.page.next_mark(spot)?, [each]);
                next.extend(
                    text.chars()
                        .filter(|each| !each.is_whitespace())
                        .try_fold(reading.spot, step)
                        .map(|spot| reading.at(spot)),
                );
            }
            Event::Number(value, _) => {
                let Some(mark) = self.page.next_mark(reading.spot) else { return };
                let sign = self.page.rest(mark)[0];
                let start = if "+-".contains(sign) {
                    self.page.next_mark(mark.right(1)).unwrap_or(mark)
                } else {
                    mark
                };
                let word: String =
                    self.page.rest(start).iter().take(8).collect::<String>().to_uppercase();
                let infinite = ["INFINITY", "INF"]
                    .into_iter()
                    .find(|name| word.starts_with(name) && value.bounds.greatest() >= 1e37);
                let numerals = super::numerals::Printed::prefixes(self.page.rest(start))
                    .filter(|each| each.is_roughly(sign == '-', value));
                let lengths = numerals.map(|each| each.length).chain(infinite.map(str::len));
                next.extend(lengths.map(|length| reading.at(start.right(length as u32))));
            }
            _ => next.push(reading),
        }
    }
}
