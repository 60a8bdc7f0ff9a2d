//! Judging one built-in case, with what it asks for that the output of one run does not settle.

use std::io;

use super::endurance::{Endurance, LongRun};
use super::{Examiner, Judged};
use crate::conformance::judge::{
    Judge, Judgement, Observation, Reason, Sample, Verdict, the_message,
};
use crate::conformance::programs::{Case, Check, Rerun};
use crate::conformance::subject::{Examined, Implementation, Patience, Proof};

/// How many values of RND a case prints for their spread to be judged.
const DRAWS: usize = 1_000;
/// The most by which the share of the values below any point may differ from that point. By the
/// Dvoretzky-Kiefer-Wolfowitz inequality a fair generator passes it at most 2 exp(-2 * 1000 * .09^2)
/// of the time, which is less than twice in ten million runs.
const WIDEST_GAP: f64 = 0.09;
/// A fair generator with only 1,000 values would give about 630.
const FEWEST_VALUES: usize = 100;

fn measured(what: &str) -> Reason {
    Reason::Measured(what.to_owned())
}

impl Examiner<'_> {
    /// The verdict on a case that is run alone, and the program that it rests on.
    pub(super) fn judged(
        &self,
        case: &Case,
        endurance: &Endurance,
    ) -> io::Result<(Judged, Sample)> {
        let (sample, short) = (case.sample(), case.short_form());
        let judged = |judgement, sample: Sample| {
            Ok((Judged::new(&case.name, judgement, Some(&sample)), sample))
        };
        if let Some(passes) = case.passes {
            let long = endurance.run(&self.subject, case, passes)?;
            if let LongRun::Passed(judgement) = long {
                return judged(judgement, sample);
            }
            let on_short = self.believed(case, &short)?;
            if on_short.verdict != Verdict::Conforms {
                return judged(on_short, short);
            } else if let LongRun::TooSlow(why) = long {
                let slow = Judgement::new(Verdict::Inconclusive, None, why);
                return judged(Judgement { touched: on_short.touched, ..slow }, sample);
            }
        }
        let judgement = self.believed(case, &sample)?;
        if case.check == Some(Check::Likely) && judgement.reason.is_measured() {
            // It is RND that is at fault only if the statements round it work.
            let control = case.without_rnd();
            let on_control = self.subject.examine(&self.subject.judge(&control))?.0;
            if !on_control.has_right_items() {
                return judged(on_control, control);
            }
        }
        judged(judgement, sample)
    }

    fn believed(&self, case: &Case, sample: &Sample) -> io::Result<Judgement> {
        let judge = self.subject.judge(sample);
        let attempt = |patience| self.attempt(case, &judge, patience);
        Ok(self.subject.believe(&judge, Proof::ByLikeness, attempt)?.0)
    }

    fn attempt(&self, case: &Case, judge: &Judge<'_>, patience: Patience) -> io::Result<Examined> {
        let (on_run, seen) = self.subject.examine_once(judge, patience)?;
        let further = match (case.rerun, case.check) {
            (_, Some(Check::Likely)) if !on_run.apart_from_layout().fails() => {
                unlikely(case, &seen)
            }
            _ if !on_run.has_right_items() || on_run.reported_from.is_some() => None,
            (_, Some(Check::Spread)) => spread(case, &seen),
            (_, Some(Check::Quiet)) => {
                self.subject.message_without_cause(judge.sample, &seen)?.map(|said| {
                    Judgement::new(
                        Verdict::Violates,
                        case.tests[0],
                        measured("something is reported, and there is no exception"),
                    )
                    .contrasting("no message".to_owned(), the_message(&said))
                })
            }
            // A fault of layout excuses nothing else, and is not excused by it.
            (Some(rerun), _) => {
                Some(self.on_rerun(case, rerun, &seen)?).filter(|it| it.fails() || !on_run.fails())
            }
            _ => None,
        };
        let judgement = match further {
            Some(further) => Judgement { touched: on_run.touched, ..further }.resting_on(&seen),
            None => on_run,
        };
        Ok((judgement, seen))
    }

    fn on_rerun(&self, case: &Case, rerun: Rerun, first: &Observation) -> io::Result<Judgement> {
        let implementation = &self.subject.implementation;
        let repeats = || implementation.run(&case.sample()).map(|seen| seen.output == first.output);
        // A sequence that follows the clock repeats within a second, but not later.
        let is_same = repeats()? && {
            implementation.let_time_pass();
            repeats()?
        };
        let describe = |same: bool| {
            if same { "the same numbers in every run" } else { "other numbers in another run" }
                .to_owned()
        };
        Ok(match is_same == (rerun == Rerun::Same) {
            true => Judgement::new(Verdict::Conforms, None, describe(is_same)),
            false => {
                Judgement::new(Verdict::Violates, case.tests[0], measured("RND is wrongly seeded"))
                    .contrasting(describe(!is_same), describe(is_same))
            }
        })
    }
}

/// Whether a case that turns on RND has printed what it does with any fair generator.
pub(super) fn is_as_likely(case: &Case, seen: &Observation) -> bool {
    let likely = case.output.as_deref().filter(|_| case.check == Some(Check::Likely));
    likely.is_none_or(|it| seen.output.contains(it.trim()))
}

fn unlikely(case: &Case, seen: &Observation) -> Option<Judgement> {
    let due = case.output.as_deref()?.trim();
    (!is_as_likely(case, seen) && !seen.is_cut_short() && !seen.has_message()).then(|| {
        Judgement::new(Verdict::Violates, case.tests[0], measured("RND does not give new values"))
            .contrasting(format!("{due:?}"), format!("{:?}", seen.output.trim()))
    })
}

/// The finding, if the values that were printed are far from even.
fn spread(case: &Case, seen: &Observation) -> Option<Judgement> {
    let values = seen.output.split_whitespace().filter_map(|word| word.parse().ok());
    let mut values = Some(values.collect::<Vec<f64>>()).filter(|it| it.len() == DRAWS)?;
    values.sort_by(f64::total_cmp);
    let gap = |(below, value): &(usize, &f64)| (*below as f64 / DRAWS as f64 - **value).abs();
    let ends = values.iter().enumerate().flat_map(|(n, value)| [(n, value), (n + 1, value)]);
    let worst = ends.max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    let different = values.chunk_by(|a, b| a == b).count();
    let (allowed, seen) = if gap(&worst) > WIDEST_GAP {
        let (count, value) = worst;
        (format!("about {:.0} of {DRAWS} values up to {value}", value * DRAWS as f64), count)
    } else if different < FEWEST_VALUES {
        (format!("hundreds of different values among {DRAWS}"), different)
    } else {
        return None;
    };
    let judgement =
        Judgement::new(Verdict::Violates, case.tests[0], measured("RND is not spread evenly"));
    Some(judgement.contrasting(allowed, seen.to_string()))
}
