//! Running a list of cases, or of the user's programs, and making one finding of each fault.

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{Examiner, Judged, Report, parallel};
use crate::conformance::causes::{Fault, Inquiry, Tried};
use crate::conformance::judge::{Disposition, Judgement, Sample, Symptom, Verdict};
use crate::conformance::programs::{Case, clean, likeliest_first};
use crate::standard::Requirement;

/// If the simplest program fails and so do this many cases, the rest are not run.
const BEFORE_GIVING_UP: usize = 3;
/// Of a limited time, one part in this many is kept for naming the causes.
const PART_FOR_CAUSES: u32 = 4;

/// A run through a list of programs.
struct Sitting<'a> {
    examiner: &'a Examiner<'a>,
    inquiry: Inquiry<'a>,
    /// When the last program may begin.
    last_call: Option<Instant>,
    judged: Vec<Option<Judged>>,
    has_given_up: bool,
    interruption: Option<io::Error>,
}

impl Examiner<'_> {
    /// Judges the implementation on built-in cases. Where one fault fails many of them, it makes
    /// one finding.
    ///
    /// # Errors
    /// If the implementation could not be run.
    pub fn conform(&self, cases: impl IntoIterator<Item = &'static Case>) -> io::Result<Report> {
        let (report, interruption) =
            self.conform_while_possible(&cases.into_iter().collect::<Vec<_>>());
        interruption.map_or(Ok(report), Err)
    }

    /// The same, with what has been judged and what cut it short, if anything did.
    pub(crate) fn conform_while_possible(&self, cases: &[&Case]) -> (Report, Option<io::Error>) {
        let mut sitting = Sitting::new(self, cases.len());
        let (inquiry, [written, others]) = (sitting.inquiry, likeliest_first(cases));
        let missing = Mutex::new(Vec::new());
        sitting.run(&written, |n| {
            let judged = self.judged(cases[n])?;
            if judged.judgement.fails() {
                let uses = inquiry.uses(&cases[n].sample());
                let fault = inquiry.rung_at_fault(uses, judged.judgement.symptom)?;
                missing
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .extend(fault.filter(is_total));
            }
            Ok(judged)
        });
        let mut missing = missing.into_inner().unwrap_or_else(PoisonError::into_inner);
        missing.sort_by_key(Fault::rule);
        sitting.run(&others, |n| match blocked(cases[n], &missing, inquiry) {
            Some(judged) => Ok(judged),
            None => self.judged(cases[n]),
        });
        let (judged, interruption) =
            sitting.finish(|n| (cases[n].name.clone(), cases[n].sample(), Some(cases[n])));
        let is_tested = |rule: Requirement| cases.iter().any(|case| case.tests.contains(&rule));
        (self.report(judged, is_tested), interruption)
    }

    /// Judges the implementation on these programs, each with its name.
    ///
    /// # Errors
    /// If the implementation could not be run.
    pub fn conform_on(&self, programs: &[(String, Sample)]) -> io::Result<Report> {
        let (report, interruption) = self.conform_on_while_possible(programs);
        interruption.map_or(Ok(report), Err)
    }

    pub(crate) fn conform_on_while_possible(
        &self,
        programs: &[(String, Sample)],
    ) -> (Report, Option<io::Error>) {
        let mut sitting = Sitting::new(self, programs.len());
        sitting.run(&Vec::from_iter(0..programs.len()), |n| {
            let (name, sample) = &programs[n];
            Ok(Judged::new(name, self.examine(sample)?, Some(sample)))
        });
        let (judged, interruption) =
            sitting.finish(|n| (programs[n].0.clone(), clean(&programs[n].1, self.language), None));
        let touched: Vec<_> = judged.iter().map(|case| case.judgement.touched).collect();
        (self.report(judged, |rule| touched.iter().any(|it| it.contains(rule))), interruption)
    }
}

/// Whether a rung's feature cannot be used at all.
fn is_total(fault: &Fault) -> bool {
    matches!(fault.evidence.judgement.symptom, Symptom::Refusal | Symptom::Trouble)
}

/// A derived case that needs a missing feature is not worth a run.
fn blocked(case: &Case, missing: &[Fault], inquiry: Inquiry<'_>) -> Option<Judged> {
    let sample = (case.piece.is_some() && !missing.is_empty()).then(|| case.sample())?;
    let uses = inquiry.uses(&sample);
    let rule = missing.iter().find(|fault| fault.rung.is_needed_by(uses))?.rule();
    let detail = format!("it is blocked by the finding on {rule}, and was not tried");
    let judgement = Judgement::new(Verdict::Inconclusive, None, detail);
    let judgement =
        Judgement { blocked_by: Some(rule), disposition: Disposition::SetAside, ..judgement };
    Some(Judged::new(&case.name, judgement, Some(&sample)))
}

impl<'a> Sitting<'a> {
    fn new(examiner: &'a Examiner<'a>, count: usize) -> Self {
        let after = |time: Duration| Instant::now().checked_add(time);
        Self {
            examiner,
            inquiry: Inquiry { deadline: examiner.time.and_then(after), ..examiner.inquiry() },
            last_call: examiner.time.and_then(|time| after(time - time / PART_FOR_CAUSES)),
            judged: vec![None; count],
            has_given_up: false,
            interruption: None,
        }
    }

    /// Judges the programs at these places, for as long as it may.
    fn run(&mut self, places: &[usize], work: impl Fn(usize) -> io::Result<Judged> + Sync) {
        let (examiner, last_call) = (self.examiner, self.last_call);
        let (few, rest) = places.split_at(BEFORE_GIVING_UP.min(places.len()));
        for batch in [few, rest] {
            if self.has_given_up || self.interruption.is_some() {
                return;
            }
            let in_time =
                batch.iter().take_while(|_| last_call.is_none_or(|it| Instant::now() < it));
            let (done, interruption) = parallel::each(in_time, examiner.jobs, |n| {
                Ok((*n, work(*n).inspect(|judged| (examiner.progress)(judged))?))
            });
            done.into_iter().for_each(|(n, judged)| self.judged[n] = Some(judged));
            let mut so_far = self.judged.iter().flatten().peekable();
            self.has_given_up = so_far.peek().is_some() && examiner.runs_nothing(so_far);
            self.interruption = interruption;
        }
    }

    /// Names the causes, unless the work has been cut short. `program` gives the name and the text
    /// of each program, and its case if it is built in.
    fn finish<'c>(
        self,
        program: impl Fn(usize) -> (String, Sample, Option<&'c Case>),
    ) -> (Vec<Judged>, Option<io::Error>) {
        let why = match self.interruption {
            Some(_) => "not run, since the run was cut short",
            None if self.has_given_up => "not run, since even the simplest program fails",
            None => "not run, since the time was up",
        };
        let not_run = Judgement {
            disposition: Disposition::NotRun,
            ..Judgement::new(Verdict::Inconclusive, None, why)
        };
        let (mut judged, mut programs) = (Vec::new(), Vec::new());
        for (n, done) in self.judged.into_iter().enumerate() {
            let (name, sample, case) = program(n);
            judged.push(done.unwrap_or_else(|| Judged::new(name, not_run.clone(), None)));
            programs.push((sample, case));
        }
        let tried = programs.into_iter().zip(&mut judged).map(|((sample, case), judged)| Tried {
            sample,
            about: case.and_then(|case| case.tests.first().copied()),
            piece: case.and_then(|case| case.piece),
            judgement: &mut judged.judgement,
        });
        let mut tried: Vec<Tried<'_>> = tried.collect();
        let interruption = self.interruption.or_else(|| self.inquiry.attribute(&mut tried).err());
        for it in tried {
            it.judgement.requirement = it.judgement.requirement.or(it.about);
        }
        (judged, interruption)
    }
}
