//! How a branch ends, and whether the messages that were seen are the reports that it owes.
//!
//! A report may have any words, so messages are counted and not read: each kind of exception in
//! the run needs a line of its own.

use std::cmp::Reverse;

use super::{Over, Walker};
use crate::conformance::judge::agreement::{Event, Leeway};
use crate::conformance::judge::branch::{Exception, Paid};
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::found::{Doubt, Explanation, Fault, Mismatch, Next};
use crate::conformance::judge::observation::names_line;
use crate::conformance::judge::output::Reading;
use crate::machine::Ending;
use crate::standard::Requirement;

impl Walker<'_, '_> {
    /// An exception that the implementation may report here, or not.
    pub(super) fn may_report(&mut self) {
        let line = self.line();
        self.branch.course.reports.first_line.get_or_insert(line);
        self.note(|it| it.reports_allowed += 1);
        if let Some(readings) = self.search.matcher.past_report(&self.branch.readings) {
            self.search.spend(readings.len() as u64);
            self.branch.readings = readings.into();
        }
    }

    pub(super) fn must_report(&mut self, rule: Requirement) {
        self.may_report();
        self.note(|it| it.reports_due += 1);
        self.see(Event::Exception(rule));
        self.allow(Leeway::Recovery);
        let (line, due) = (self.line(), &mut self.branch.course.reports.due);
        if due.iter().all(|earlier| earlier.rule != rule) {
            due.push(Exception { rule, line });
        }
    }

    /// Whether there is a message, or may have been one that was not watched for.
    pub(super) fn could_report(&self) -> bool {
        self.search.observation.messages.as_ref().is_none_or(|all| !all.trim().is_empty())
            || self.search.matcher.page.has_message()
    }

    /// Whether the rest of the page is blank, or messages.
    pub(super) fn could_end_here(&self) -> bool {
        self.best_ending(self.branch.readings.iter(), true).is_some()
    }

    /// The reading that makes the best of the rest of the page being nothing, or else messages.
    fn best_ending<'r>(
        &self,
        readings: impl Iterator<Item = &'r Reading>,
        messages: bool,
    ) -> Option<Reading> {
        let ends = readings.filter_map(|it| self.search.matcher.ended(*it, messages));
        ends.min_by_key(|end| (Reverse(end.messages), Reverse(end.zone_width.most)))
    }

    /// The run may end here with a message, if the document leaves this choice open.
    pub(super) fn may_end(&mut self, choice: Choice) {
        self.meet(choice);
        self.fork_to_end(choice);
        self.doubt(choice);
        self.early_end(choice).into_iter().for_each(|it| self.search.found.add(it));
    }

    /// The same, where it is not sure that the document means to allow so much.
    pub(super) fn may_end_in_doubt(&mut self, choice: Choice) {
        self.meet(choice);
        let doubt = Some(Doubt::Open(choice));
        self.early_end(choice)
            .into_iter()
            .for_each(|it| self.search.found.add(Explanation { doubt, ..it }));
    }

    fn early_end(&self, choice: Choice) -> Option<Explanation> {
        let cost = choice.cost(self.dialect()).filter(|_| self.could_report())?;
        let end = self.best_ending(self.branch.readings.iter(), true)?;
        let paid = self.branch.paid.and(choice, cost, self.line());
        let rule = choice.rule().unwrap_or(self.branch.causes.rule);
        let explanation = self.explanation(end, &self.due_with_fatal(rule), paid);
        let is_unclear = !self.search.observation.has_message()
            && self.search.matcher.page.may_have_no_message();
        let doubt = explanation.doubt.or(is_unclear.then_some(Doubt::MessageOrString));
        Some(Explanation { doubt, ..explanation })
            .filter(|it| !matches!(it.fault, Some(Fault::Unreported(_))))
    }

    /// No order is laid down for the exceptions of one statement, so the fatal one may be first.
    fn due_with_fatal(&self, rule: Requirement) -> Vec<Exception> {
        let reports = &self.branch.course.reports;
        let earlier = reports.due[..reports.due_earlier].iter().copied();
        earlier.chain([Exception { rule, line: self.line() }]).collect()
    }

    pub(super) fn end(&mut self, ending: Ending) -> Over {
        let rule = self.branch.causes.rule;
        match ending {
            // It is for the trace to say whether the run ends like this.
            _ if self.branch.transcript.is_some() => return Over,
            Ending::Limit | Ending::Stuck => return self.leave_open(Doubt::TooLong),
            Ending::Fatal => {
                let unlisted = Choice::UnlistedError(rule);
                self.fork(unlisted, |it| Err(it.leave_open(Doubt::Open(unlisted))));
                let item = self.branch.causes.previous.as_ref();
                if item.is_some_and(|it| it.line == self.line() && it.item.is_written()) {
                    self.doubt_if(|it| it.items, Choice::UnfinishedPrint);
                }
                self.see(Event::Exception(rule));
                self.branch.course.reports.due = self.due_with_fatal(rule);
                self.may_report();
            }
            Ending::End | Ending::Stop => {}
        }
        if self.seeks_agreement() {
            self.see(Event::End);
            return Over;
        }
        let has_exception = self.branch.course.reports.first_line.is_some();
        // STOP may say where the run stopped.
        let readings = self.branch.readings.iter().filter(|it| has_exception || it.messages == 0);
        match self.best_ending(readings, has_exception || ending == Ending::Stop) {
            Some(end) => {
                let explanation =
                    self.explanation(end, &self.branch.course.reports.due, self.branch.paid);
                let may_have_failed = !has_exception && self.may_have_failed(ending, end);
                let doubt =
                    explanation.doubt.or(may_have_failed.then_some(Doubt::MessageWithoutCause));
                self.search.found.add(Explanation { doubt, ..explanation });
            }
            None => self.mismatch(Next::Ends(ending), rule),
        }
        Over
    }

    /// Whether the messages of a run with no exception may say that it did not get to this ending.
    /// A notice that it has stopped here does not, and nor does a warning beside the right output.
    fn may_have_failed(&self, ending: Ending, end: Reading) -> bool {
        let (page, observation) = (self.search.matcher.page, self.search.observation);
        let on_page = page.messages().filter(|_| end.messages > 0);
        let said =
            on_page.chain(observation.said().map(str::to_owned)).collect::<Vec<_>>().join("\n");
        let said = said.to_lowercase();
        let has_any = |words: &[&str]| words.iter().any(|word| said.contains(word));
        let is_notice = match ending {
            Ending::Stop => names_line(&said, self.line()) || has_any(&["stop", "break", "halt"]),
            _ => false,
        };
        match (end.messages > 0 || !self.branch.causes.has_printed, ending) {
            _ if said.is_empty() => false,
            (true, _) => has_any(&["error"]) || !(is_notice || has_any(&["warning"])),
            (false, Ending::Stop) => has_any(&["error"]),
            (false, _) => false,
        }
    }

    /// The branch is not followed further, so any message on the page may be its own.
    pub(super) fn leave_open(&mut self, doubt: Doubt) -> Over {
        if let Some(agreement) = &mut self.search.agreement {
            agreement.lose(doubt, self.branch);
            return Over;
        }
        let reports = &self.branch.course.reports;
        let unreported =
            reports.due[..reports.due_earlier].first().filter(|_| !self.could_report());
        let fault = unreported.copied().map(Fault::Unreported);
        self.search.found.add(Explanation { fault, ..Explanation::open(self.branch, doubt) });
        Over
    }

    fn explanation(&self, end: Reading, due: &[Exception], paid: Paid) -> Explanation {
        let messages = self.search.observation.messages.as_deref().unwrap_or_default();
        let lines = messages.lines().filter(|line| !line.trim().is_empty()).take(due.len()).count();
        let is_named = |exception: &&Exception| names_line(messages, exception.line);
        let unreported = (lines + usize::from(end.messages)
            < due.len().min(Reading::MOST_MESSAGES.into()))
        .then(|| due.iter().find(|exception| !is_named(exception)).or(due.last()).copied())
        .flatten();
        let (unreported, unobserved) = match self.search.observation.messages {
            Some(_) => (unreported, None),
            None => (None, unreported.filter(|_| paid.dearest.is_none())),
        };
        let blurred = self.branch.is_blurred.then_some(Doubt::Blurred(self.branch.last_choice));
        let first_line = self.branch.course.reports.first_line.unwrap_or(self.line());
        Explanation {
            paid,
            doubt: blurred.or(unobserved.map(Doubt::Unobserved)),
            fault: self.narrow_zones(end).or(unreported.map(Fault::Unreported)),
            line: self.line(),
            reported_from: (!due.is_empty()).then_some(first_line),
        }
    }

    /// If the zone width was not given, the one that the page shows must be wide enough.
    fn narrow_zones(&self, end: Reading) -> Option<Fault> {
        let (d, e, width) = (end.digits.trailing_zeros(), end.exrad.max(2), end.zone_width.most);
        let least = if self.dialect().has(Requirement::ExradWidth) { d + e + 6 } else { 12 };
        (self.search.matcher.latitude.zone_width.most == u32::MAX && width < least)
            .then_some(Fault::NarrowZones { width, least, d, e })
    }

    /// To pass over a row as a message is no progress unless something calls for a message.
    pub(super) fn is_plausible(&self, reading: &Reading) -> bool {
        reading.messages == 0
            || self.branch.course.reports.first_line.is_some()
            || self.search.outline.has_exception
    }

    /// Notes where the branch dies, if no other has got as far.
    pub(super) fn mismatch(&mut self, next: Next, rule: Requirement) {
        let plausible = self.branch.readings.iter().filter(|reading| self.is_plausible(reading));
        let reading = plausible.min_by_key(|reading| Reverse(reading.spot));
        let (branch, found) = (&*self.branch, &mut self.search.found);
        let is_further =
            |it: &&Reading| found.mismatch.as_ref().is_none_or(|best| it.spot > best.reading.spot);
        let Some(reading) = reading.filter(is_further) else { return };
        found.mismatch = Some(Mismatch {
            next,
            line: branch.state.line(),
            rule,
            previous: branch.causes.previous.clone(),
            has_printed: branch.causes.has_printed,
            reading: *reading,
            due: branch.course.reports.due.first().copied(),
        });
    }
}
