//! Running one program on an implementation, and judging what comes of it.

use std::io;
use std::time::Duration;

use super::control::stopping_at;
use super::noise::Noise;
use super::{Implementation, Trimmed};
use crate::conformance::judge::{
    Judge, Judgement, Latitude, Limits, Observation, Page, Sample, Symptom, Verdict,
};
use crate::syntax::leading_number;

/// An implementation, with what is known of it.
pub(crate) struct Subject<'a> {
    pub implementation: Trimmed<'a>,
    pub latitude: Latitude,
    pub limits: Limits<'a>,
}

impl Subject<'_> {
    pub fn judge<'j>(&'j self, sample: &'j Sample) -> Judge<'j> {
        Judge::new(sample, &self.latitude, self.limits)
    }

    /// Runs a program that is in clean form, and judges it.
    pub fn examine(&self, judge: &Judge<'_>) -> io::Result<(Judgement, Observation)> {
        self.examine_within(judge, Duration::MAX)
    }

    /// The same, where a run that takes longer than this counts as a hang.
    pub fn examine_within(
        &self,
        judge: &Judge<'_>,
        limit: Duration,
    ) -> io::Result<(Judgement, Observation)> {
        let seen = self.implementation.run_within(judge.sample, limit)?;
        let judgement = judge.judge(&seen);
        let (judgement, seen) = match self.without_spare_reply(judge.sample, &judgement)? {
            Some(again) => again,
            None => (self.controlled(judge, &seen, &judgement)?.unwrap_or(judgement), seen),
        };
        if self.limits.is_interrupted() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        Ok((judgement, seen))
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
        let can_tell =
            !self.implementation.is_noisy() && (is_prompt_seen || sample.replies.is_empty());
        let control = leading_number(&sample.program)
            .filter(|_| can_tell && first(said).is_some())
            .and_then(|line| stopping_at(line, sample, self.latitude.dialect(), false));
        let Some(control) = control else { return Ok(None) };
        let control = Sample { replies: Vec::new(), ..control };
        let mut noise = Noise::default();
        noise.learn(&self.implementation.run(&control)?.messages.unwrap_or_default());
        Ok(first(&noise.taken_from(said, &sample.program)))
    }

    /// A reply that is there in case the one before it is refused may be left over, and be taken
    /// for a command. This runs the program without it, and gives that run if it conforms.
    fn without_spare_reply(
        &self,
        sample: &Sample,
        first: &Judgement,
    ) -> io::Result<Option<(Judgement, Observation)>> {
        if first.symptom != Symptom::Content || sample.replies.len() < 2 {
            return Ok(None);
        }
        let mut shorter = sample.clone();
        shorter.replies.pop();
        let seen = self.implementation.run(&shorter)?;
        let judgement = self.judge(&shorter).judge(&seen);
        Ok((judgement.verdict == Verdict::Conforms).then_some((judgement, seen)))
    }

    /// A message is a report only if the exception caused it. If the verdict rests on one, this
    /// runs the program again without its exception, and gives the verdict if that changes it.
    fn controlled(
        &self,
        judge: &Judge<'_>,
        seen: &Observation,
        first: &Judgement,
    ) -> io::Result<Option<Judgement>> {
        let Some(line) = first.reported_from.filter(|_| first.verdict != Verdict::Violates) else {
            return Ok(None);
        };
        let (is_noisy, is_faulty) = (self.implementation.is_noisy(), judge.outline().is_none());
        let said = messages(seen, judge.sample);
        let names_line =
            said.split(|each: char| !each.is_ascii_digit()).any(|word| word.parse() == Ok(line));
        // Output shows that the run began, and the line in the message that it got that far.
        let is_evident =
            names_line && first.verdict == Verdict::Conforms && has_output(seen, judge.sample);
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
        let controlled = self.implementation.run(&control)?;
        let on_control = self.judge(&control).judge(&controlled);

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
            Verdict::Conforms if on_control.reported_from.is_none() => {
                let messages = seen.messages.as_deref().map(rest);
                (messages != seen.messages)
                    .then(|| judge.judge(&Observation { messages, ..seen.clone() }))
            }
            _ => None,
        })
    }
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
