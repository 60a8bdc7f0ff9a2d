//! From a place where the page goes wrong to the rule that is broken there.

use super::found::{Mismatch, Next};
use super::number::Number;
use super::output::{Item, Matcher, Prompt, Reading};
use super::reason::Flaw;
use crate::machine::Ending;
use crate::number::plain;
use crate::standard::Requirement;

fn describe_value(value: &Number) -> String {
    let six = |end: f64| plain(format!("{end:.6e}").parse().unwrap_or(end));
    match (value.bounds.low, value.bounds.high) {
        (low, high) if six(low) == six(high) => format!("the number {}", six(low)),
        (low, high) if high - low < low.abs() * 3e-6 => {
            format!(
                "the number {}",
                plain(format!("{:.5e}", low.midpoint(high)).parse().unwrap_or(low))
            )
        }
        (f64::NEG_INFINITY, f64::INFINITY) => "some number".to_owned(),
        (low, f64::INFINITY) => format!("a number from {} up", six(low)),
        (f64::NEG_INFINITY, high) => format!("a number up to {}", six(high)),
        (low, high) => format!("a number from {} to {}", six(low), six(high)),
    }
}

impl Matcher<'_> {
    /// What is due, in words.
    pub(super) fn allowed(&self, next: &Next) -> String {
        let item = match next {
            Next::Prints(item) => item,
            Next::Ends(Ending::Fatal) => return "a message, and no more output".to_owned(),
            Next::Ends(_) => return "no more output".to_owned(),
        };
        match item {
            Item::Text(text) => format!("the string {text:?}"),
            Item::AnyText => "some string".to_owned(),
            Item::Number { number, .. } => describe_value(number),
            Item::Comma => "a move to the next zone".to_owned(),
            Item::Tab(columns) => format!("a move for TAB({})", plain(columns.low)),
            Item::AnyColumn => "a move to some column".to_owned(),
            Item::Prompt(prompt) => {
                match self.latitude.prompts().filter(|_| *prompt == Prompt::First) {
                    Some(known) => format!("the prompt {:?}", known[0]),
                    None => "the prompt".to_owned(),
                }
            }
            Item::Reply(_) | Item::EndLine => "the end of the line".to_owned(),
        }
    }

    /// Whether the row ends in the middle of this string.
    fn is_cut(&self, text: &str, reading: Reading) -> bool {
        let rest: String = self.page.rest(reading.spot).iter().collect();
        !rest.is_empty() && text.trim_end().strip_prefix(&rest).is_some_and(|left| !left.is_empty())
    }

    /// Whether a string starts where it should, and has the wrong spaces inside it.
    pub(super) fn is_misspelt(&self, Mismatch { next, reading, .. }: &Mismatch) -> bool {
        let Next::Prints(Item::Text(text)) = next else { return false };
        let starts =
            |length: usize| self.page.past(reading.spot, text.chars().take(length)).is_some();
        !text.starts_with(' ') && starts(1) && !starts(usize::MAX) && !self.is_cut(text, *reading)
    }

    /// What is wrong with the layout, and the rule that this breaks if the page shows one.
    pub(super) fn flaw(&self, mismatch: &Mismatch) -> (Flaw, Requirement) {
        let spot = mismatch.reading.spot;
        let mark = self.page.next_mark(spot).unwrap_or(spot);
        if mismatch.previous.is_none() && mark.row > spot.row && mismatch.next.is_item() {
            return (Flaw::EmptyRow, Requirement::AcceptsPrograms);
        }
        let word: String =
            self.page.rest(mark).iter().take(48).take_while(|each| **each != ' ').collect();
        let (significand, exrad) = word.split_at(word.find('E').unwrap_or(word.len()));
        let is_number = matches!(mismatch.next, Next::Prints(Item::Number { .. }));
        if is_number && word.contains(['e', 'D']) && word.replace('D', "E").parse::<f64>().is_ok() {
            return (Flaw::ExradLetter, Requirement::PrintScaled);
        }
        let rule = self.layout_rule(mismatch);
        let flaw = match rule {
            Requirement::AcceptsPrograms => Flaw::Unclear,
            Requirement::PrintScaled if !exrad.is_empty() && !significand.contains('.') => {
                Flaw::NoFullStop
            }
            Requirement::PrintScaled if exrad.len() > 1 && !exrad.contains(['+', '-']) => {
                Flaw::NoExradSign
            }
            _ => Flaw::Against(rule),
        };
        (flaw, rule)
    }

    /// The rule of form or of place that is broken, given that every item is there and right.
    fn layout_rule(&self, mismatch: &Mismatch) -> Requirement {
        let (reading, before) = (mismatch.reading, mismatch.previous.as_ref());
        let Next::Prints(item) = &mismatch.next else { return mismatch.rule };
        let mark = self.page.next_mark(reading.spot).unwrap_or(reading.spot);
        if let Item::Number { number: value, is_parted, digits } = item {
            let start = reading.at(reading.spot.right(u32::from(*is_parted)));
            let sign = self.page.rest(start.spot).first().copied().unwrap_or(' ');
            let form = self.numerals(start, value, *digits).next().and_then(Result::err);
            let form = form.filter(|_| mark.row == reading.spot.row);
            let is_word = self
                .page
                .rest(mark)
                .iter()
                .take(2)
                .any(|each| each.is_alphabetic() && *each != 'E');
            let after_move =
                before.is_some_and(|before| matches!(before.item, Item::Comma | Item::Tab(_)));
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
                    && before.is_none_or(|before| !matches!(before.item, Item::Number { .. })) =>
                {
                    return Requirement::PrintLeadingSpace;
                }
                None => {}
            }
        }
        let too_wide = matches!(item, Item::Text(text) if self.is_cut(text, reading) || reading.length + text.len() as u32 > reading.margin.most);
        match before.map(|before| (&before.item, before)) {
            _ if !mismatch.next.is_item() => mismatch.rule,
            _ if too_wide => self
                .latitude
                .dialect()
                .either(Requirement::PrintStringBroken, Requirement::PrintItemWraps),
            Some((Item::Comma | Item::Tab(_) | Item::EndLine, before)) => before.rule,
            Some((_, before)) if mark.row > reading.spot.row && before.line != mismatch.line => {
                Requirement::PrintKeepsLine
            }
            Some(_) if mark.row > reading.spot.row => Requirement::PrintItemWraps,
            Some((Item::Number { .. }, _)) if mark == reading.spot => self
                .latitude
                .dialect()
                .either(Requirement::PrintTrailingSpace, Requirement::PrintSemicolonSpace),
            Some((Item::Text(_) | Item::Number { .. }, _)) => Requirement::PrintSemicolon,
            // The rule by which the number was printed is not the one that is broken.
            _ if matches!(item, Item::Number { .. }) => Requirement::AcceptsPrograms,
            _ => mismatch.rule,
        }
    }
}
