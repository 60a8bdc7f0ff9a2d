//! Laying items over the page.
//!
//! A [`Reading`] is one way in which the page so far could have been printed: a place, and the
//! margins, zones and widths that are still possible. Each item turns every reading into its
//! successors. When none is left, the run cannot have printed this page.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::item::{Item, Prompt};
use super::numerals::{Printed, Widths, widths};
use super::page::{Page, Spot};
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::latitude::{Latitude, Span};

/// A prompt that is not known is taken to have no more characters than this, and no digit.
const LONGEST_PROMPT: usize = 40;
/// Where layout is ignored, a number that may be anything may end after any digit. Of those
/// readings, this many are kept: the ones that have split the fewest numerals.
const MOST_SPLITS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reading {
    pub spot: Spot,
    /// The characters that the implementation counts on its current line.
    pub length: u32,
    pub margin: Span<u32>,
    pub zone_width: Span<u32>,
    pub zones: Span<u32>,
    pub digits: Widths,
    /// The most digits seen in an exrad.
    pub exrad: u32,
    /// How many messages it has passed over, up to [`Reading::MOST_MESSAGES`].
    pub messages: u8,
    /// Where layout is ignored, whether the last item was a string that the next has to touch.
    pub is_after_string: bool,
}

impl Reading {
    /// With more readings of the page than this, a branch is not followed further.
    pub const MOST: usize = 50_000;
    pub const MOST_MESSAGES: u8 = 4;

    pub fn at(self, spot: Spot) -> Self {
        Self { spot, is_after_string: false, ..self }
    }

    fn past_message(self, row: Spot) -> Self {
        Self { messages: (self.messages + 1).min(Self::MOST_MESSAGES), ..self.at(row.below()) }
    }
}

/// How closely to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strictness {
    /// At every character.
    Layout,
    /// Only at the strings and the values, in order.
    Content,
    /// Not at all, for a page that was cut short.
    Nothing,
}

/// What lies beyond an item.
#[derive(Debug, Default)]
pub(crate) struct Past {
    pub readings: Vec<Reading>,
    /// For a number, the least and the most that it has been read as.
    pub value: Option<Bounds>,
}

#[derive(Clone, Copy)]
pub(crate) struct Matcher<'a> {
    pub page: &'a Page<'a>,
    pub latitude: &'a Latitude,
    pub strictness: Strictness,
}

fn without_repeats(mut readings: Vec<Reading>) -> Vec<Reading> {
    if readings.len() > 1 {
        let mut seen = HashSet::with_capacity(readings.len());
        readings.retain(|reading| seen.insert(*reading));
    }
    readings
}

impl Matcher<'_> {
    pub fn start(&self) -> Reading {
        let Latitude { margin, zone_width, zones, digits, .. } = *self.latitude;
        let digits = widths(digits.least, digits.most);
        Reading {
            spot: Spot::default(),
            length: 0,
            margin,
            zone_width,
            zones,
            digits,
            exrad: 0,
            messages: 0,
            is_after_string: false,
        }
    }

    /// Messages may come before any item that opens a row, since streams are buffered.
    pub fn past(&self, readings: &[Reading], item: &Item) -> Past {
        let (mut past, mut after_messages) = (Past::default(), Vec::new());
        for reading in readings {
            if reading.spot.column == 0 || self.strictness == Strictness::Content {
                self.past_messages(*reading, &mut after_messages);
            }
            for start in std::iter::once(*reading).chain(after_messages.drain(..)) {
                match (item, self.strictness) {
                    (_, Strictness::Nothing) => past.readings.push(*reading),
                    (Item::Prompt(prompt), _) => self.prompt(start, *prompt, &mut past.readings),
                    (Item::Reply(reply), _) => self.reply(start, reply, &mut past.readings),
                    (Item::AnyText, _) => self.any_text(start, &mut past.readings),
                    (_, Strictness::Layout) => self.lay_out(start, item, &mut past),
                    (Item::Number { .. }, Strictness::Content) if self.latitude.repeats_numbers => {
                        let mut once = Vec::new();
                        self.find(start, item, &mut once);
                        once.into_iter().for_each(|once| self.find(once, item, &mut past.readings));
                    }
                    (_, Strictness::Content) => self.find(start, item, &mut past.readings),
                }
            }
        }
        let mut readings = without_repeats(past.readings);
        if self.strictness == Strictness::Content
            && matches!(item, Item::Number { number, .. } if number.bounds.width() > 1.0)
        {
            readings.sort_by_key(|reading| (reading.messages, Reverse(reading.spot)));
            readings.truncate(MOST_SPLITS);
        }
        Past { readings, ..past }
    }

    /// The readings once a report may have broken into the row, if that adds any.
    pub fn past_report(&self, readings: &[Reading]) -> Option<Vec<Reading>> {
        let mut more = Vec::new();
        for reading in
            readings.iter().filter(|it| it.spot.column > 0 && self.strictness == Strictness::Layout)
        {
            self.past_messages(*reading, &mut more);
        }
        (!more.is_empty()).then(|| without_repeats([readings, &more].concat()))
    }

    /// The reading at the end of the page, if nothing is left but blanks and, where they are
    /// allowed, messages.
    pub fn ended(&self, mut reading: Reading, messages: bool) -> Option<Reading> {
        if self.strictness == Strictness::Nothing || self.page.has_item_below(reading.spot) {
            return None;
        }
        while let Some(row) = self.page.next_written(reading.spot) {
            if !(messages && self.page.is_message(row)) {
                return None;
            }
            reading = reading.past_message(row);
            if reading.messages == Reading::MOST_MESSAGES {
                break;
            }
        }
        Some(reading)
    }

    /// The readings that come after one or more messages here, and any blank rows among them.
    pub(super) fn past_messages(&self, mut reading: Reading, found: &mut Vec<Reading>) {
        if !self.page.has_message() {
            return;
        }
        while let Some(row) =
            self.page.next_written(reading.spot).filter(|row| self.page.is_message(*row))
        {
            reading = reading.past_message(row);
            let next =
                self.page.next_written(reading.spot).map_or(reading.spot.row, |next| next.row);
            for row in reading.spot.row..=next {
                let after = reading.at(Spot { row, column: 0 });
                // The implementation may or may not know that its message has ended the line.
                found.push(after);
                found.extend((after.length > 0).then_some(Reading { length: 0, ..after }));
            }
        }
    }

    fn after(&self, reading: Reading, width: usize) -> Reading {
        Reading {
            length: reading.length + width as u32,
            ..reading.at(reading.spot.right(width as u32))
        }
    }

    /// The reading, and the start of the next row if this one has no more.
    pub(super) fn here_or_below(&self, reading: Reading) -> impl Iterator<Item = Reading> + use<> {
        let below = Reading { length: 0, ..reading.at(reading.spot.below()) };
        std::iter::once(reading).chain(self.page.rest(reading.spot).is_empty().then_some(below))
    }

    fn any_text(&self, reading: Reading, next: &mut Vec<Reading>) {
        for start in self.here_or_below(reading) {
            next.extend(
                (0..=self.page.rest(start.spot).len()).map(|width| self.after(start, width)),
            );
        }
    }

    fn prompt(&self, reading: Reading, prompt: Prompt, next: &mut Vec<Reading>) {
        let known = self
            .latitude
            .prompts()
            .filter(|_| prompt == Prompt::First && self.strictness == Strictness::Layout);
        let usual = self.latitude.prompt.as_deref().map(str::trim);
        let usual = usual.filter(|it| prompt == Prompt::First && !it.is_empty());
        // Where layout is ignored, the blank rows before the prompt have not been passed.
        let further =
            self.page.next_mark(reading.spot).filter(|_| self.strictness == Strictness::Content);
        for start in self.here_or_below(reading).chain(further.map(|mark| reading.at(mark))) {
            let rest = self.page.rest(start.spot);
            let after = |width: usize| self.after(start, width);
            match &known {
                Some(known) => {
                    let seen =
                        known.iter().filter(|it| self.page.past(start.spot, it.chars()).is_some());
                    next.extend(seen.map(|it| after(it.chars().count())));
                }
                None if prompt == Prompt::ForSeed => {
                    let is_question =
                        rest.first() == Some(&'?') || self.page.is_message(start.spot);
                    let ends = (1..=rest.len())
                        .filter(|end| "?:>".contains(rest[end - 1]) || *end == rest.len());
                    next.extend(
                        ends.filter(|_| is_question).flat_map(|end| [after(end), after(end + 1)]),
                    );
                }
                // Where the usual prompt stands, what follows it is no part of it.
                None if usual
                    .is_some_and(|it| self.page.past(start.spot, it.chars()).is_some()) =>
                {
                    let least = usual.map_or(0, |it| it.chars().count());
                    let padded = rest.iter().chain(&[' '; 2]).skip(least);
                    let spaces = padded.take_while(|each| **each == ' ').count();
                    next.extend((least..=least + spaces).map(after));
                }
                None => {
                    let padded = rest.iter().chain(&[' '; 2]).take(LONGEST_PROMPT);
                    next.extend(
                        (0..=padded.take_while(|each| !each.is_ascii_digit()).count())
                            .rev()
                            .map(after),
                    );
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
    fn find(&self, reading: Reading, item: &Item, next: &mut Vec<Reading>) {
        match item {
            Item::Text(text) if self.latitude.prints_strings_as_they_are => {
                next.extend(self.find_string(reading, text));
            }
            Item::Text(text) => {
                let step =
                    |spot: Spot, each: char| self.page.past(self.page.next_mark(spot)?, [each]);
                let after =
                    text.chars().filter(|each| !each.is_whitespace()).try_fold(reading.spot, step);
                next.extend(after.map(|spot| reading.at(spot)));
            }
            Item::Number { number, digits, .. } => {
                let Some(mark) = self.page.next_mark(reading.spot) else { return };
                let sign = self.page.rest(mark)[0];
                let start = match "+-".contains(sign) {
                    true => self.page.next_mark(mark.right(1)).unwrap_or(mark),
                    false => mark,
                };
                let word = self.page.rest(start).iter().take(8).collect::<String>().to_uppercase();
                let infinite = ["INFINITY", "INF"]
                    .into_iter()
                    .find(|name| word.starts_with(name) && number.bounds.greatest() >= 1e37);
                let numerals = Printed::prefixes(self.page.rest(start))
                    .filter(|each| each.is_roughly(sign == '-', number, *digits));
                let lengths = numerals.map(|each| each.length).chain(infinite.map(str::len));
                next.extend(lengths.map(|length| reading.at(start.right(length as u32))));
            }
            _ => next.push(reading.at(reading.spot)),
        }
    }

    /// Finds a string with its own spaces and no others, though a row may end anywhere in it.
    fn find_string(&self, reading: Reading, text: &str) -> Option<Reading> {
        let (mut spot, mut is_placed) = (reading.spot, reading.is_after_string);
        for each in text.chars() {
            if !is_placed && each == ' ' {
                continue;
            } else if !is_placed || (each != ' ' && self.page.rest(spot).is_empty()) {
                (spot, is_placed) = (self.page.next_mark(spot)?, true);
            }
            spot = self.page.past(spot, [each])?;
        }
        Some(Reading { is_after_string: is_placed, ..reading.at(spot) })
    }
}
