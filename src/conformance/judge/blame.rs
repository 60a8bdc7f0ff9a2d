//! From a place where the page goes wrong to the rule that is broken there.

use super::bounded::Bounded;
use super::expected::{Close, Due, Event};
use super::reading::{Matcher, Reading};
use crate::number::plain;
use crate::standard::{Requirement, Requirements};

pub(super) fn describe_value(value: &Bounded) -> String {
    let six = |end: f64| plain(format!("{end:.6e}").parse().unwrap_or(end));
    match (value.bounds.low, value.bounds.high) {
        (low, high) if six(low) == six(high) => format!("the number {}", six(low)),
        (f64::NEG_INFINITY, f64::INFINITY) => "some number".to_owned(),
        (low, f64::INFINITY) => format!("a number from {} up", six(low)),
        (f64::NEG_INFINITY, high) => format!("a number up to {}", six(high)),
        (low, high) => format!("a number from {} to {}", six(low), six(high)),
    }
}

impl Matcher<'_> {
    /// What this cue calls for, in words.
    pub(super) fn allowed(&self, index: usize) -> String {
        match self.expected.cues.get(index).map(|cue| &cue.event) {
            Some(Event::Text(text)) => format!("the string {text:?}"),
            Some(Event::Number(value, _)) => describe_value(value),
            Some(Event::Comma) => "a move to the next zone".to_owned(),
            Some(Event::Tab(column)) => format!("a move for TAB({})", plain(*column)),
            Some(Event::Prompt(_)) => "the prompt".to_owned(),
            Some(_) => "the end of the line".to_owned(),
            None if self.expected.close == Close::Fatal => {
                "a message, and no more output".to_owned()
            }
            None => "no more output".to_owned(),
        }
    }

    /// The rule that calls for a wrong, missing or extra item, and those that went into it.
    pub(super) fn content_rule(&self, index: usize) -> (Requirement, Requirements) {
        let Due { event, rule, steered_by, .. } = self.expected.cue(index);
        let mut suspects = *steered_by;
        match event {
            Event::Number(value, _) => suspects |= value.from,
            _ if index >= self.expected.cues.len() && self.expected.close != Close::End => {
                return (*rule, Requirements::default());
            }
            _ => {}
        }
        (*rule, suspects)
    }

    /// Whether the row ends in the middle of this string.
    fn is_cut(&self, text: &str, reading: Reading) -> bool {
        let rest: String = self.page.rest(reading.spot).iter().collect();
        !rest.is_empty() && text.trim_end().strip_prefix(&rest).is_some_and(|left| !left.is_empty())
    }

    /// Whether a string starts where it should, and has the wrong spaces inside it.
    pub(super) fn is_misspelt(&self, index: usize, reading: Reading) -> bool {
        let Event::Text(text) = &self.expected.cue(index).event else { return false };
        let starts =
            |length: usize| self.page.past(reading.spot, text.chars().take(length)).is_some();
        !text.starts_with(' ') && starts(1) && !starts(usize::MAX) && !self.is_cut(text, reading)
    }

    /// The rule of form or of place that is broken, given that every item is there and right.
    pub(super) fn layout_rule(&self, index: usize, reading: Reading) -> Requirement {
        let cue = self.expected.cue(index);
        let is_layout = |cue: &&Due| {
            !matches!(cue.event, Event::Report(_) | Event::MayEnd(_) | Event::Doubt(..))
        };
        let before =
            self.expected.cues[..index.min(self.expected.cues.len())].iter().rfind(is_layout);
        let mark = self.page.next_mark(reading.spot).unwrap_or(reading.spot);
        if let Event::Number(value, gap) = &cue.event {
            let start = reading.at(reading.spot.right(u32::from(*gap)));
            let sign = self.page.rest(start.spot).first().copied().unwrap_or(' ');
            let form = self.numerals(start, index, value).next().and_then(Result::err);
            let is_word = self
                .page
                .rest(mark)
                .iter()
                .take(2)
                .any(|each| each.is_alphabetic() && *each != 'E');
            let after_move =
                before.is_some_and(|before| matches!(before.event, Event::Comma | Event::Tab(_)));
            match form {
                Some(rule) => return rule.unwrap_or(Requirement::PrintRounded),
                None if is_word => return Requirement::PrintNumberForm,
                None if after_move || mark.row > reading.spot.row => {}
                None if value.bounds.low >= 0.0 && self.page.rest(mark).first() == Some(&'-') => {
                    return Requirement::PrintLeadingSpace;
                }
                None if value.bounds.high < 0.0 && mark.column == start.spot.column + 1 => {
                    return Requirement::PrintMinus;
                }
                None if sign != ' '
                    && before.is_none_or(|before| !matches!(before.event, Event::Number(..))) =>
                {
                    return Requirement::PrintLeadingSpace;
                }
                None => {}
            }
        }
        let is_item = matches!(cue.event, Event::Text(_) | Event::Number(..));
        let too_wide = matches!(&cue.event, Event::Text(text) if self.is_cut(text, reading) || reading.length + text.len() as u32 > reading.margin.most);
        match before.map(|before| (&before.event, before)) {
            _ if !is_item => cue.rule,
            _ if too_wide => self
                .latitude
                .dialect()
                .either(Requirement::PrintStringBroken, Requirement::PrintItemWraps),
            Some((Event::Comma | Event::Tab(_) | Event::EndLine, before)) => before.rule,
            Some((_, before)) if mark.row > reading.spot.row && before.line != cue.line => {
                Requirement::PrintKeepsLine
            }
            Some(_) if mark.row > reading.spot.row => Requirement::PrintItemWraps,
            Some((Event::Number(..), _)) if mark == reading.spot => self
                .latitude
                .dialect()
                .either(Requirement::PrintTrailingSpace, Requirement::PrintSemicolonSpace),
            Some((Event::Text(_) | Event::Number(..), _)) => Requirement::PrintSemicolon,
            _ => cue.rule,
        }
    }
}
