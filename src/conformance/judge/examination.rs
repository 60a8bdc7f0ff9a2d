//! From what the matcher makes of a page to a verdict.

use super::expected::{Close, Due, Duty, Event};
use super::page::Spot;
use super::reading::{Matcher, Outcome, Reading, Strictness};
use super::verdict::Symptom;
use super::{Judgement, Observation, Trouble, Verdict};
use crate::standard::Requirement;

/// A run of more steps than this may honestly be slow, or print a great deal.
const LONG_RUN: u64 = 200_000;

/// One observation of a conforming program, under examination.
pub(super) struct Examination<'a> {
    pub matcher: Matcher<'a>,
    pub observation: &'a Observation,
}

impl Examination<'_> {
    fn cues(&self) -> &[Due] {
        &self.matcher.expected.cues
    }

    pub fn verdict(&self) -> Judgement {
        let (outcome, early_ends) = self.matcher.run();
        let judgement = match outcome {
            Outcome::Fits(reading) => self.of_fit(reading),
            Outcome::Stuck(index, reading) => {
                self.of_early_end(&early_ends).unwrap_or_else(|| self.of_mismatch(index, reading))
            }
            Outcome::TooAmbiguous => Judgement::new(
                Verdict::Inconclusive,
                None,
                "the output can be read in too many ways; give a profile",
            ),
        };
        self.observation
            .trouble
            .as_ref()
            .and_then(|trouble| self.of_trouble(trouble, &judgement))
            .unwrap_or(judgement)
    }

    /// What misbehaviour of the process makes of the judgement on its output.
    fn of_trouble(&self, trouble: &Trouble, on_output: &Judgement) -> Option<Judgement> {
        let expected = self.matcher.expected;
        let may_go_on = matches!(expected.close, Close::Open(_)) || expected.steps > LONG_RUN;
        let after_a_recovery = self.cues().iter().any(|cue| matches!(cue.event, Event::Doubt(..)));
        let reported = self.observation.has_message()
            && matches!(on_output.verdict, Verdict::Conforms | Verdict::Departs);
        let (verdict, rule) = match trouble {
            Trouble::Hang | Trouble::Flood if may_go_on || after_a_recovery => {
                (Verdict::Inconclusive, Requirement::AcceptsPrograms)
            }
            // Aborting is one way to end a run after a fatal exception.
            Trouble::Crash(_) if reported && self.matcher.noisy => return None,
            Trouble::NotText => (Verdict::Violates, Requirement::CharacterSet),
            _ => (Verdict::Violates, Requirement::AcceptsPrograms),
        };
        let judgement = Judgement {
            line: on_output.line,
            ..Judgement::new(verdict, rule, "the run went wrong")
        };
        let symptom = if *trouble == Trouble::NotText { Symptom::Plain } else { Symptom::Trouble };
        Some(
            judgement
                .contrasting("a run that ends in an orderly way".to_owned(), trouble.to_string())
                .showing(symptom),
        )
    }

    /// The verdict on an exception before this cue that must be reported, if nothing was.
    fn of_silence(&self, before: usize, heard: bool) -> Option<Judgement> {
        let due = self
            .cues()
            .iter()
            .take(before)
            .find(|cue| matches!(cue.event, Event::Report(Duty::Must)));
        let due = due.filter(|_| !heard && !self.observation.has_message())?;
        Some(
            match self.observation.messages {
                Some(_) => {
                    Judgement::new(Verdict::Violates, due.rule, "an exception is not reported")
                        .contrasting("a message".to_owned(), "none".to_owned())
                }
                None => Judgement::new(
                    Verdict::Inconclusive,
                    due.rule,
                    "the output is allowed, but no report of the exception could be observed",
                ),
            }
            .at(due.line),
        )
    }

    fn of_fit(&self, reading: Reading) -> Judgement {
        let expected = self.matcher.expected;
        let silence = self.of_silence(usize::MAX, reading.heard);
        let departure = reading.departure.map(|(index, spot, advice)| {
            let departs =
                Judgement::new(Verdict::Departs, advice, "a number is not the recommended one")
                    .at(expected.cue(index).line);
            departs.contrasting(self.matcher.allowed(index), self.matcher.page.describe(spot))
        });
        let random = self
            .cues()
            .iter()
            .find(|cue| matches!(&cue.event, Event::Number(value, _) if value.random));
        let open = match (&expected.close, random) {
            (Close::Open(reason), _) => Some((reason.as_str(), expected.last.line)),
            (_, Some(cue)) => Some(("a printed value depends on RND", cue.line)),
            _ => None,
        };
        let open = open.map(|(reason, line)| {
            Judgement::new(
                Verdict::Inconclusive,
                None,
                format!("{reason}; what is settled conforms"),
            )
            .at(line)
        });
        let gravity = |judgement: &Judgement| judgement.verdict;
        let found = [self.of_narrow_zones(reading), silence, departure, open]
            .into_iter()
            .flatten()
            .min_by_key(gravity);
        found.unwrap_or_else(|| Judgement::new(Verdict::Conforms, None, "the output is allowed"))
    }

    /// If the zone width was not given, the one that the page shows must be wide enough.
    fn of_narrow_zones(&self, reading: Reading) -> Option<Judgement> {
        let latitude = self.matcher.latitude;
        let (d, e, width) =
            (reading.digits.trailing_zeros(), reading.exrad.max(2), reading.zone_width.most);
        let least = if latitude.dialect().has(Requirement::ExradWidth) { d + e + 6 } else { 12 };
        (latitude.zone_width.most == u32::MAX && width < least).then(|| {
            let allowed = format!("zones of {least} or more, for d = {d} and e = {e}");
            Judgement::new(Verdict::Violates, Requirement::ZoneWidth, "the zones are too narrow")
                .contrasting(allowed, format!("zones of {width}"))
        })
    }

    /// The verdict if the run has stopped, with a message, at a place where it may.
    fn of_early_end(&self, ends: &[(usize, Reading)]) -> Option<Judgement> {
        let with_message =
            ends.iter().filter(|(_, reading)| reading.heard || self.observation.has_message());
        let verdicts = with_message.filter_map(|(index, _)| {
            let Due { event: Event::MayEnd(verdict), rule, line, .. } = self.cues()[*index] else {
                return None;
            };
            Some(
                match (verdict, &self.matcher.expected.close) {
                    (Verdict::Departs, _) => {
                        Judgement::new(verdict, rule, "the run ends at a nonfatal exception")
                            .contrasting(
                                "a report, and the rest of the run".to_owned(),
                                "a report".to_owned(),
                            )
                    }
                    (Verdict::Inconclusive, Close::Open(reason)) => {
                        Judgement::new(verdict, None, format!("{reason}; what is settled conforms"))
                    }
                    _ => Judgement::new(verdict, None, "the run ends at an exception, as it may"),
                }
                .at(line),
            )
        });
        verdicts.min_by_key(|judgement| judgement.verdict)
    }

    /// Whether the page opens as this cue's string does, and so is a wrong item and no message.
    fn begins_like(&self, index: usize) -> bool {
        let page = self.matcher.page;
        let Event::Text(text) = &self.matcher.expected.cue(index).event else { return false };
        page.next_mark(Spot::default())
            .is_some_and(|mark| page.past(mark, text.trim().chars().take(2)).is_some())
    }

    fn of_mismatch(&self, stuck: usize, reading: Reading) -> Judgement {
        let Matcher { page, expected, .. } = self.matcher;
        let loose = Matcher { strictness: Strictness::Content, ..self.matcher };
        let (outcome, early_ends) = loose.run();
        let stops_short = matches!(expected.cue(stuck).event, Event::Prompt(_))
            && self.observation.has_message()
            && page.next_mark(reading.spot).is_none();
        let (index, spot, symptom, (rule, suspects)) = match outcome {
            Outcome::Stuck(index, further) if self.of_early_end(&early_ends).is_none() => {
                let spot = page.next_mark(further.spot).unwrap_or(further.spot);
                (index, spot, Symptom::Content, self.matcher.content_rule(index))
            }
            _ if stops_short || self.matcher.is_misspelt(stuck, reading) => {
                (stuck, reading.spot, Symptom::Content, self.matcher.content_rule(stuck))
            }
            _ => (
                stuck,
                reading.spot,
                Symptom::Layout,
                (self.matcher.layout_rule(stuck, reading), Default::default()),
            ),
        };
        let cue = expected.cue(index);
        let message = self
            .observation
            .messages
            .iter()
            .flat_map(|all| all.lines())
            .find(|line| !line.trim().is_empty());
        let seen = match message
            .filter(|_| symptom == Symptom::Content && page.next_mark(spot).is_none())
        {
            Some(message) => format!(
                "no more output, and the message {:?}",
                message.chars().take(100).collect::<String>()
            ),
            None => page.describe(spot),
        };
        let finding = |verdict, rule, what: &str| {
            Judgement::new(verdict, rule, what)
                .at(cue.line)
                .contrasting(self.matcher.allowed(index), seen.clone())
        };

        let suspecting = |verdict, what| Judgement { suspects, ..finding(verdict, rule, what) };

        let word: String = page.rest(spot).iter().take(4).collect();
        if let (Event::Number(value, _), true) = (&cue.event, word.to_uppercase().contains("NAN")) {
            let rule = if value.from.contains(Requirement::DivisionByZero) {
                Requirement::DivisionByZero
            } else {
                Requirement::PrintNumberForm
            };
            return finding(Verdict::Violates, rule, "a value is not a number");
        }
        if let Some(silence) = self
            .of_silence(index.saturating_add(1), page.has_message())
            .filter(|it| it.verdict == Verdict::Violates)
        {
            return if symptom == Symptom::Content {
                silence.showing(Symptom::Unnoticed)
            } else {
                silence
            };
        }
        if matches!(cue.event, Event::Number(..))
            && symptom == Symptom::Content
            && word.to_uppercase().contains("INF")
        {
            return finding(
                Verdict::Violates,
                Requirement::PrintNumberForm,
                "a value is not a number",
            );
        }
        let hedges = self.cues().iter().take(index).filter_map(|cue| match cue.event {
            Event::Doubt(verdict, why)
                if symptom == Symptom::Content
                    || cue.rule == Requirement::TabRangeRecovery
                        && cue.line == expected.cue(index).line =>
            {
                Some((verdict, cue.rule, why))
            }
            _ => None,
        });
        let ends_with_message = message.is_some() && page.next_mark(spot).is_none();
        match hedges.max_by_key(|(verdict, ..)| *verdict) {
            Some((_, Requirement::Accuracy, _)) if ends_with_message => {
                let what = "the run ends too soon, and a close comparison may have sent it astray";
                return suspecting(Verdict::Inconclusive, what);
            }
            Some((verdict, rule, why)) => return finding(verdict, rule, why),
            None => {}
        }
        let refused = !page.has_item()
            && (message.is_some() || page.has_message() && !self.begins_like(index))
            && !self.cues()[..index.min(self.cues().len())]
                .iter()
                .any(|cue| matches!(cue.event, Event::Text(_) | Event::Number(..)));
        match symptom {
            Symptom::Layout => {
                finding(Verdict::Violates, rule, "the items are right, but not their layout")
                    .showing(symptom)
            }
            _ if refused && expected.touched.contains(Requirement::InitialValue) => suspecting(
                Verdict::Inconclusive,
                "a program that uses an unassigned variable is refused",
            ),
            _ if refused => finding(
                Verdict::Violates,
                Requirement::AcceptsPrograms,
                "a conforming program is not run",
            )
            .showing(Symptom::Refusal),
            _ if ends_with_message => {
                suspecting(Verdict::Violates, "the run ends too soon").showing(Symptom::Refusal)
            }
            _ => suspecting(Verdict::Violates, "the output is wrong").showing(symptom),
        }
    }
}
