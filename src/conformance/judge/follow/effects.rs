//! Holding a step of a trace against a way: its exceptions, its assignments and its output.
//!
//! A way that can have done all that takes on the step's values, and goes on from them.

use super::ways::Way;
use crate::conformance::judge::Latitude;
use crate::conformance::judge::bounds::{Bounds, Digits};
use crate::conformance::judge::branch::{Branch, Reports};
use crate::conformance::judge::choices::{Choice, Cost};
use crate::conformance::judge::memory::Slot;
use crate::conformance::judge::output::{Item, Matcher, Page, Reading, Spot, Strictness};
use crate::conformance::judge::transcript::Transcript;
use crate::machine::{Change, Ending, Place, Value};
use crate::standard::Severity;
use crate::trace::compare::{Aspect, Comparison, Parting};
use crate::trace::{Header, Record};

pub(super) struct Effects<'a> {
    pub comparison: &'a Comparison,
    /// That of the trace.
    pub header: &'a Header,
    pub latitude: &'a Latitude,
    /// Whether a number must be within the tolerance of the machine's, unless that is a guess.
    pub is_tolerance_firm: bool,
}

impl Effects<'_> {
    /// The ways that can have done what was seen. If there are ways and none can, it gives what
    /// differs in the one that comes nearest. `is_last` says that the trace ends with this step.
    pub fn sift(
        &mut self,
        ways: Vec<Way>,
        seen: &Record,
        is_last: bool,
    ) -> Result<Vec<Way>, Box<(Parting, Record)>> {
        let may_end = is_last && seen.ending.is_none_or(|ending| ending == Ending::Fatal);
        let nearness = |(parting, record): &(Parting, Record)| match parting {
            Parting::Exception => 0,
            Parting::State(variable) => 1 + u8::from(record.change_of(variable).is_some()),
            Parting::Output | Parting::Control(_) => 3,
        };
        let (mut kept, mut nearest) = (Vec::new(), None);
        for mut way in ways.into_iter().filter(|way| may_end || !way.transcript.ends_by_choice) {
            let Err(parting) = self.hold(&mut way, seen) else {
                kept.push(way);
                continue;
            };
            let failed = (parting, way.transcript.record);
            if nearest.as_ref().is_none_or(|best| nearness(&failed) > nearness(best)) {
                nearest = Some(failed);
            }
        }
        // From a guess that the trace does not put right, the machine's values are no measure.
        self.is_tolerance_firm &= !kept.iter().any(|way| keeps_a_guess(way, seen));
        nearest.filter(|_| kept.is_empty()).map_or(Ok(kept), |it| Err(Box::new(it)))
    }

    fn hold(&self, Way { branch, transcript }: &mut Way, seen: &Record) -> Result<(), Parting> {
        let counts = |aspect| self.comparison.counts(aspect, seen, self.header);
        if counts(Aspect::Exception) && !may_raise(transcript, seen) {
            return Err(Parting::Exception);
        }
        branch.course.reports = Reports::default();
        if counts(Aspect::State) {
            let is_required = self.header.records("changes") && !transcript.ends_by_choice;
            let mut left_out = (transcript.record.changes.iter())
                .filter(|ours| is_required && seen.change_of(&ours.variable).is_none());
            let wrong =
                seen.changes.iter().find(|theirs| !self.assigns(branch, transcript, theirs));
            let wrong = wrong
                .or_else(|| left_out.find(|ours| !self.may_keep(branch, transcript, ours, seen)));
            if let Some(change) = wrong {
                return Err(Parting::State(change.variable.clone()));
            }
        }
        let own = &transcript.record.output;
        if own.is_empty() && transcript.items.is_empty() && seen.output.is_empty()
            || counts(Aspect::Output) && self.prints(branch, transcript, &seen.output)
        {
            return Ok(());
        } else if counts(Aspect::Output) && seen.output != *own {
            return Err(Parting::Output);
        }
        let length = branch.state.column() - 1;
        branch.readings = branch.readings.iter().map(|it| Reading { length, ..*it }).collect();
        Ok(())
    }

    fn goes_by_bounds(&self, transcript: &Transcript) -> bool {
        !self.is_tolerance_firm || transcript.guesses
    }

    /// Whether the way can have made this assignment. If so, its variable takes on the value.
    fn assigns(&self, branch: &mut Branch, transcript: &Transcript, theirs: &Change) -> bool {
        let is_near = self.comparison.is_matched(theirs, &transcript.record);
        let place = Place::named(&theirs.variable, branch.state.text())
            .filter(|_| transcript.record.change_of(&theirs.variable).is_some());
        match (place, &theirs.new) {
            (Some(Place::Number(location)), &Value::Number(value)) => {
                // A trace may give no more than six digits of a value.
                let slack = self.comparison.tolerance.max(Digits::default().worst()) * value.abs();
                let (slot, given) = (Slot::Variable(location), Bounds::point(value).widened(slack));
                let Some(number) = branch.memory.get(slot).number.within(given) else {
                    return is_near;
                };
                branch.memory.set(slot, number);
                if !is_near || transcript.guesses {
                    branch.machine().storage.set_number(location, number.nearest(value));
                }
                is_near || self.goes_by_bounds(transcript)
            }
            (Some(Place::String(variable)), Value::String(string))
                if branch.course.unknown_strings.contains(&variable) =>
            {
                branch.course.unknown_strings.retain(|each| *each != variable);
                branch.machine().storage.set_string(variable, string.clone());
                true
            }
            _ => is_near,
        }
    }

    /// Whether this assignment of the way can have left its variable as it was.
    fn may_keep(
        &self,
        branch: &Branch,
        transcript: &Transcript,
        ours: &Change,
        seen: &Record,
    ) -> bool {
        let overlaps = |location| {
            let [old, new] =
                [&transcript.before, &branch.memory].map(|it| it.get(Slot::Variable(location)));
            old.is_assigned && new.number.within(old.number.bounds).is_some()
        };
        self.comparison.is_matched(ours, seen)
            || self.goes_by_bounds(transcript)
                && matches!(Place::named(&ours.variable, branch.state.text()), Some(Place::Number(it)) if overlaps(it))
    }

    /// Whether the way can have printed this. If so, it goes on from the end of it.
    fn prints(&self, branch: &mut Branch, transcript: &Transcript, output: &str) -> bool {
        let page = Page::exact(output);
        let matcher =
            Matcher { page: &page, latitude: self.latitude, strictness: Strictness::Layout };
        let (mut readings, mut memory) = (branch.readings.to_vec(), branch.memory.clone());
        for (item, slot) in &transcript.items {
            let past = matcher.past(&readings, item);
            if let (Item::Number { number, .. }, Some(slot), Some(value)) = (item, slot, past.value)
            {
                memory.narrow(*slot, number.bounds, value.rounded(Digits::default()));
            }
            readings = past.readings;
            readings.truncate(Reading::MOST);
        }
        let ending = transcript.record.ending;
        let may_be_mute = Choice::UnfinishedPrint.cost(self.latitude.dialect()) == Some(Cost::Free);
        if ending == Some(Ending::Fatal) && may_be_mute {
            readings.extend(branch.readings.iter());
            memory = branch.memory.clone();
        }
        // The end of the run may end a line that is partly printed.
        let open: Vec<Reading> =
            readings.iter().copied().filter(|it| ending.is_some() && it.length > 0).collect();
        readings.extend(matcher.past(&open, &Item::EndLine).readings);
        readings.retain(|reading| reading.spot == page.end());
        let Some(first) = readings.first() else { return false };
        branch.machine().column = first.length.min(branch.state.profile().margin) + 1;
        branch.readings = readings.iter().map(|it| it.at(Spot::default())).collect();
        branch.memory = memory;
        true
    }
}

/// Whether the way can have raised the exceptions that were seen. Those that its machine raised
/// must have their codes. One that the document only allows may have any.
fn may_raise(transcript: &Transcript, seen: &Record) -> bool {
    let own = &transcript.record;
    let mut others: Vec<&str> = seen.codes().collect();
    let mut spare = transcript.reports_allowed + usize::from(transcript.ends_by_choice);
    for exception in own.exceptions() {
        let is_fatal = exception.severity == Severity::Fatal;
        match others.iter().position(|code| *code == exception.code) {
            Some(place) => drop(others.remove(place)),
            None if is_fatal => return false,
            None => {}
        }
        spare = spare.saturating_sub(usize::from(!is_fatal));
    }
    // No order is laid down for the exceptions of one statement, so the fatal one may be first.
    let least = if own.ending == Some(Ending::Fatal) { 1 } else { transcript.reports_due };
    others.len() <= spare && seen.codes().count() >= least
}

/// Whether the way holds on to a guess for which the trace gives no value.
fn keeps_a_guess(Way { branch, transcript }: &Way, seen: &Record) -> bool {
    let is_given = |change: &Change| seen.change_of(&change.variable).is_some();
    transcript.guesses
        && !(transcript.record.changes.iter().all(is_given)
            && branch.state.components.frames.is_empty())
}
