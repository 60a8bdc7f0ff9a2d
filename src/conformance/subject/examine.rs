//! Running one program on an implementation, and judging what comes of it.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::control::stopping_at;
use super::noise::{Noise, fixed_words};
use super::steadiness::{Examined, Proof};
use super::{Implementation, Trimmed};
use crate::conformance::judge::{
    Judge, Judgement, Latitude, Limits, Observation, Page, Sample, Symptom, Verdict, names_line,
};
use crate::syntax::leading_number;

/// No more controls than this are remembered.
const MOST_CONTROLS: usize = 1_000;

/// How long a run is waited for.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    Usual,
    /// No longer than this.
    UpTo(Duration),
    /// As for a run that has hung once.
    Utmost,
}

/// An implementation, with what is known of it.
pub(crate) struct Subject<'a> {
    pub implementation: Trimmed<'a>,
    pub latitude: Latitude,
    pub limits: Limits<'a>,
    pub uses_packs: bool,
    pub controls: Mutex<Controls>,
}

/// What the control experiments have shown so far.
#[derive(Default)]
pub(crate) struct Controls {
    /// Those that have run as they should. Many programs have the same one.
    sound: HashMap<Sample, Observation>,
    /// The words of each message that came with a nonfatal exception, and not without it.
    reports: HashSet<BTreeSet<String>>,
    /// Whether one of those stood among the output.
    are_among_output: bool,
}

impl Subject<'_> {
    pub fn judge<'j>(&'j self, sample: &'j Sample) -> Judge<'j> {
        Judge::new(sample, &self.latitude, self.limits)
    }

    /// Runs a program that is in clean form, and judges it. A failure has repeated.
    pub fn examine(&self, judge: &Judge<'_>) -> io::Result<Examined> {
        self.believe(judge, Proof::OfItsOwn, |patience| self.examine_once(judge, patience))
    }

    /// Makes an attempt at a program as often as it takes to believe the verdict.
    pub fn believe(
        &self,
        judge: &Judge<'_>,
        proof: Proof,
        attempt: impl Fn(Patience) -> io::Result<Examined>,
    ) -> io::Result<Examined> {
        let (mut runs, mut patience) = (vec![attempt(Patience::Usual)?], Patience::Usual);
        if runs[0].1.has_overrun() && judge.outline().is_none_or(|outline| outline.ends) {
            let second = attempt(Patience::Utmost)?;
            if second.1.needed_patience && !second.1.has_overrun() {
                // The first run was not given what it needed, so it shows nothing.
                (runs, patience) = (Vec::new(), Patience::Utmost);
            }
            runs.push(second);
        }
        self.implementation.steadiness.settle(judge.sample, runs, proof, || attempt(patience))
    }

    /// The verdict on one run, which may be chance.
    pub fn examine_once(&self, judge: &Judge<'_>, patience: Patience) -> io::Result<Examined> {
        let seen = match patience {
            Patience::Usual => self.implementation.run(judge.sample),
            Patience::UpTo(limit) => self.implementation.run_within(judge.sample, limit),
            Patience::Utmost => self.implementation.run_patiently(judge.sample),
        }?;
        let judgement = judge.judge(&seen);
        let judgement = self.controlled(judge, &seen, &judgement)?.unwrap_or(judgement);
        if self.limits.is_interrupted() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        Ok((judgement.resting_on(&seen), seen))
    }

    /// A message that came of running a program with no exception, if one did. A translator's
    /// warning is none, and so is a prompt, an echo or a log.
    pub fn message_without_cause(
        &self,
        sample: &Sample,
        seen: &Observation,
    ) -> io::Result<Option<String>> {
        let is_prompt_seen =
            self.latitude.prompt.as_deref().is_some_and(|it| !it.trim().is_empty());
        let has_words = |row: &&str| {
            row.contains(char::is_alphabetic) && sample.replies.iter().all(|it| it != row.trim())
        };
        let first = |said: &str| said.lines().find(has_words).map(str::to_owned);
        let said = seen.messages.as_deref().unwrap_or_default();
        let control = leading_number(&sample.program)
            .filter(|_| !self.implementation.is_noisy() && first(said).is_some())
            .and_then(|line| stopping_at(line, sample, self.latitude.dialect(), false));
        let Some(control) = control else { return Ok(None) };
        let control = Sample { replies: Vec::new(), ..control };
        let mut noise = Noise::default();
        noise.learn(&self.implementation.run(&control)?.messages.unwrap_or_default());
        let rest = noise.taken_from(said, &sample.program);
        let mut message = first(&rest);
        if let Some(row) =
            message.as_ref().filter(|_| !is_prompt_seen && !sample.replies.is_empty())
        {
            // The prompt may be among the messages. If so, it comes before there is any reply.
            let unanswered = Sample { replies: Vec::new(), ..sample.clone() };
            let before = self.implementation.run(&unanswered)?.messages.unwrap_or_default();
            let may_be_prompt = fixed_words(row).is_subset(&fixed_words(&before));
            message = message.filter(|_| !may_be_prompt);
        }
        Ok(message.map(|_| rest))
    }

    fn controls(&self) -> MutexGuard<'_, Controls> {
        self.controls.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn reports_among_output(&self) -> bool {
        self.controls().are_among_output
    }

    /// Whether a run has gone on after a message that a control has shown to be a report.
    pub(super) fn is_known_report(
        &self,
        judge: &Judge<'_>,
        seen: &Observation,
        verdict: &Judgement,
    ) -> bool {
        nonfatal_report(judge, seen, verdict)
            .is_some_and(|it| self.controls().reports.contains(&it))
    }

    fn run_control(&self, control: &Sample) -> io::Result<Examined> {
        let earlier = self.controls().sound.get(control).cloned();
        let seen = earlier.map_or_else(|| self.implementation.run(control), Ok)?;
        let judgement = self.judge(control).judge(&seen);
        if judgement.verdict == Verdict::Conforms && self.controls().sound.len() < MOST_CONTROLS {
            self.controls().sound.insert(control.clone(), seen.clone());
        }
        Ok((judgement, seen))
    }

    /// A message is a report only if the exception caused it. If the verdict rests on one, this
    /// runs the program again without its exception, and gives the verdict if that changes it.
    fn controlled(
        &self,
        judge: &Judge<'_>,
        seen: &Observation,
        first: &Judgement,
    ) -> io::Result<Option<Judgement>> {
        let on_items = first.apart_from_layout().verdict;
        let Some(line) = first.reported_from.filter(|_| on_items != Verdict::Violates) else {
            return Ok(None);
        };
        let (is_noisy, is_faulty) = (self.implementation.is_noisy(), judge.outline().is_none());
        let said = messages(seen, judge.sample);
        let has_begun = has_output(seen, judge.sample);
        // Output shows that the run began, and the line in the message that it got that far.
        let is_evident = has_begun && on_items == Verdict::Conforms && names_line(&said, line)
            || self.is_known_report(judge, seen, first);
        if !is_noisy && (is_evident || is_faulty) {
            return Ok(None);
        }
        let Some(mut control) = stopping_at(line, judge.sample, self.latitude.dialect(), is_faulty)
        else {
            return Ok(None);
        };
        let Some(outline) =
            self.judge(&control).outline().cloned().filter(|it| it.ends && !it.has_exception)
        else {
            return Ok(None);
        };
        control.replies.truncate(outline.replies_read);
        let (on_control, controlled) = self.run_control(&control)?;

        let last_words = messages(&Observation::of_output(&controlled.output), &control);
        let is_refused = on_control.symptom.is_ambiguous()
            && last_words
                .lines()
                .last()
                .is_none_or(|row| controlled.output.trim_end().ends_with(row));
        let mut noise = Noise::default();
        noise.learn(&messages(&controlled, &control));
        let rest = |messages: &str| noise.taken_from(messages, &judge.sample.program);
        Ok(match on_control.verdict {
            // It stops with the same words before it comes to the exception.
            Verdict::Violates
                if !is_faulty
                    && is_refused
                    && !noise.is_empty()
                    && rest(&said).trim().is_empty() =>
            {
                let detail =
                    format!("{}; the same message comes without the exception", on_control.detail);
                let (touched, symptom) = (first.touched, Symptom::Refusal);
                Some(Judgement { detail, touched, symptom, line: Some(line), ..on_control })
            }
            _ if on_control.has_right_items() && on_control.reported_from.is_none() => {
                let is_its_own = |words: &_| has_begun && fixed_words(&rest(&said)) == *words;
                if let Some(words) = nonfatal_report(judge, seen, first).filter(is_its_own) {
                    let mut controls = self.controls();
                    controls.reports.insert(words);
                    controls.are_among_output |= !seen.has_message() && !is_noisy;
                }
                let messages = seen.messages.as_deref().map(rest);
                (messages != seen.messages)
                    .then(|| judge.judge(&Observation { messages, ..seen.clone() }))
            }
            _ => None,
        })
    }
}

/// The words of the messages, if the verdict takes them for reports after which the run went on.
fn nonfatal_report(
    judge: &Judge<'_>,
    seen: &Observation,
    verdict: &Judgement,
) -> Option<BTreeSet<String>> {
    judge
        .outline()
        .filter(|it| !it.is_fatal && !verdict.apart_from_layout().reason.ends_at_exception())?;
    Some(fixed_words(&messages(seen, judge.sample))).filter(|words| !words.is_empty())
}

fn has_output(seen: &Observation, sample: &Sample) -> bool {
    Page::new(&seen.output, None, &sample.quoted(), None).has_item()
}

/// All that may be a message, on either stream.
fn messages(seen: &Observation, sample: &Sample) -> String {
    let quoted = sample.quoted();
    let page = Page::new(&seen.output, None, &quoted, None);
    page.messages().map(|row| row + "\n").chain(seen.messages.clone()).collect()
}
