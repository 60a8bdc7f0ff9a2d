//! Running a list of cases, or of the user's programs, and making one finding of each fault.

use std::collections::BTreeMap;
use std::io;
use std::time::{Duration, Instant};

use super::endurance::Endurance;
use super::filing::Files;
use super::packs::{FailingPack, PackRun, Packer, case_of_pack};
use super::{Disposition, Examiner, Finding, Judged, Report};
use crate::conformance::causes::{Failure, Inquiry, Knowledge, Trial};
use crate::conformance::judge::{Judgement, Sample, Verdict};
use crate::conformance::programs::{Case, Pack, clean, in_order_of_running};
use crate::conformance::subject::parallel;
use crate::standard::Requirements;

/// If the simplest program fails and so do this many cases, the rest are not run.
const BEFORE_GIVING_UP: usize = 3;
/// Of a limited time, one part in this many is kept for naming the causes.
const PART_FOR_CAUSES: u32 = 4;
/// How many cases are packed before anything is known of how packs fare.
const FIRST_WAVE: usize = 96;
/// So many lone cases follow the packs of one round, so that no job waits for the last of those.
const BESIDE_PACKS: usize = 32;

/// The first few cases, and then ever longer runs of them. What one wave shows decides how the next
/// is packed, so the packs do not depend on the number of jobs.
fn waves(mut places: &[usize]) -> impl Iterator<Item = &[usize]> {
    let lengths = std::iter::successors(Some(FIRST_WAVE), |length| Some(2 * length));
    [BEFORE_GIVING_UP].into_iter().chain(lengths).map_while(move |length| {
        places.split_off(..length.min(places.len())).filter(|wave| !wave.is_empty())
    })
}

/// A pack or a lone program, before its run or after it.
enum Work<P, A> {
    Pack(P),
    Alone(A),
}

/// The verdict on a program, and what has to be looked into if it fails.
type Examined = (Judged, Option<Failure>);

/// What an implementation is to be judged on.
#[derive(Clone, Default)]
pub(crate) struct Listed {
    pub cases: Vec<&'static Case>,
    /// Other programs, each with its name.
    pub programs: Vec<(String, Sample)>,
    /// Rules that its profile is to be held against, beside those of the cases and the programs.
    pub measured: Requirements,
}

/// One pass through a list of programs.
struct Pass<'a> {
    examiner: &'a Examiner<'a>,
    inquiry: Inquiry<'a>,
    /// When the last program may begin.
    last_call: Option<Instant>,
    judged: Vec<Option<Judged>>,
    /// By their places in the list.
    failures: BTreeMap<usize, Failure>,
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
        let listed = Listed { cases: cases.into_iter().collect(), ..Listed::default() };
        let (report, interruption) = self.conform_while_possible(&listed);
        interruption.map_or(Ok(report), Err)
    }

    /// Judges the implementation on these programs, each with its name.
    ///
    /// # Errors
    /// If the implementation could not be run.
    pub fn conform_on(&self, programs: &[(String, Sample)]) -> io::Result<Report> {
        let listed = Listed { programs: programs.to_vec(), ..Listed::default() };
        let (report, interruption) = self.conform_while_possible(&listed);
        interruption.map_or(Ok(report), Err)
    }

    /// What has been judged, and what cut the work short, if anything did.
    pub(crate) fn conform_while_possible(&self, listed: &Listed) -> (Report, Option<io::Error>) {
        let (Listed { cases, programs, measured }, knowledge) = (listed, Knowledge::default());
        // The programs have their places after the cases.
        let others = cases.len()..cases.len() + programs.len();
        let mut pass = Pass::new(self, &knowledge, others.end);
        let (inquiry, endurance) = (Inquiry { jobs: 1, ..pass.inquiry }, Endurance::default());
        let alone = |n: usize| {
            let (case, sample) = (cases[n], cases[n].sample());
            // A derived case that needs a missing feature is not worth a run.
            if let Some(it) = case.piece.map(|_| inquiry.blocked(case)).transpose()?.flatten() {
                return Ok((Judged::new(&case.name, it.rest().clone(), Some(&sample)), Some(it)));
            }
            let (judged, sample) = self.judged(case, &endurance)?;
            let (judged, failure) = self.examined(judged, &sample, Some(case))?;
            failure.as_ref().map(|it| inquiry.climb_for(it)).transpose()?;
            Ok((judged, failure))
        };
        let mut packer = Packer::new(self, inquiry, cases);
        for wave in waves(&in_order_of_running(cases)) {
            pass.run_packed((vec![wave.to_vec()], Vec::new()), &mut packer, alone);
        }
        for wave in waves(&Vec::from_iter(others.clone())) {
            pass.run_packed((Vec::new(), wave.to_vec()), &mut packer, |n| {
                let (name, sample) = &programs[n - others.start];
                let judged = Judged::new(name, self.examine(sample)?, Some(sample));
                let pack = case_of_pack(name).is_some_and(|it| Case::named(it).is_some());
                self.examined(Judged { pack, ..judged }, &clean(sample, self.language), None)
            });
        }
        let packed = packer.has_packed;
        pass.add_failing_packs(packer);
        let (judged, findings, interruption) = pass.finish(|n| match cases.get(n) {
            Some(case) => Some((case.name.clone(), case.short_form(), Some(*case))),
            None => programs
                .get(n - others.start)
                .map(|(name, sample)| (name.clone(), clean(sample, self.language), None)),
        });
        let mut relevant: Requirements = cases.iter().flat_map(|it| it.tests.clone()).collect();
        relevant |= *measured;
        judged[others].iter().for_each(|it| relevant |= it.judgement.touched);
        let report = self.report(judged, findings, |rule| relevant.contains(rule));
        (Report { packed, ..report }, interruption)
    }

    /// A verdict with how the program fails, and what then has to be looked into.
    fn examined(
        &self,
        mut judged: Judged,
        sample: &Sample,
        case: Option<&'static Case>,
    ) -> io::Result<Examined> {
        if !judged.judgement.fails() {
            return Ok((judged, None));
        }
        let judge = self.subject.judge(sample);
        let trial = Trial::new(&judge, judged.judgement.clone());
        if judged.judgement.verdict == Verdict::Violates {
            judged.how = Some(self.record.manner(&judged.name, &self.subject, &judge, &trial)?);
        }
        Ok((judged, Some(Failure::new(trial, case))))
    }
}

impl<'a> Pass<'a> {
    fn new(examiner: &'a Examiner<'a>, knowledge: &'a Knowledge, count: usize) -> Self {
        let after = |time: Duration| Instant::now().checked_add(time);
        let deadline = examiner.time.and_then(after);
        Self {
            examiner,
            inquiry: Inquiry { deadline, ..examiner.inquiry(knowledge) },
            last_call: examiner.time.and_then(|time| after(time - time / PART_FOR_CAUSES)),
            judged: vec![None; count],
            failures: BTreeMap::new(),
            has_given_up: false,
            interruption: None,
        }
    }

    fn may_begin(&self) -> impl Fn() -> bool + Sync + use<> {
        let (goes_on, last_call) =
            (!self.has_given_up && self.interruption.is_none(), self.last_call);
        move || goes_on && last_call.is_none_or(|it| Instant::now() < it)
    }

    /// Runs these packs, and judges the programs at these places one by one, for as long as it may.
    fn run(
        &mut self,
        (packer, packs): (&Packer<'_>, Vec<Pack<usize>>),
        places: &[usize],
        alone: impl Fn(usize) -> io::Result<Examined> + Sync,
    ) -> Vec<PackRun> {
        let (examiner, may_begin) = (self.examiner, self.may_begin());
        let all = packs.into_iter().map(Work::Pack).chain(places.iter().map(|n| Work::Alone(*n)));
        let (done, interruption) =
            parallel::each(all.take_while(|_| may_begin()), examiner.jobs, |work| {
                Ok(match work {
                    Work::Pack(pack) => Work::Pack(packer.run(pack)?),
                    Work::Alone(n) => {
                        Work::Alone((n, alone(n).inspect(|(it, _)| (examiner.progress)(it))?))
                    }
                })
            });
        let mut runs = Vec::new();
        for work in done {
            match work {
                Work::Pack(run) => runs.push(run),
                Work::Alone((n, (judged, failure))) => {
                    self.judged[n] = Some(judged);
                    self.failures.extend(failure.map(|it| (n, it)));
                }
            }
        }
        self.interruption = self.interruption.take().or(interruption);
        runs
    }

    /// Judges the programs at these places in packs, and those that no pack passes by `alone`.
    fn run_packed(
        &mut self,
        (mut groups, mut waiting): (Vec<Vec<usize>>, Vec<usize>),
        packer: &mut Packer<'_>,
        alone: impl Fn(usize) -> io::Result<Examined> + Sync + Copy,
    ) {
        while (!groups.is_empty() || !waiting.is_empty()) && self.may_begin()() {
            let sound = self.judged.iter().flatten().filter(|it| it.judgement.has_right_items());
            let (packs, unpacked) = packer.packs(&groups, sound.count());
            waiting.extend(unpacked);
            let count =
                if packs.is_empty() { waiting.len() } else { waiting.len().min(BESIDE_PACKS) };
            let runs = self.run((packer, packs), &Vec::from_iter(waiting.drain(..count)), alone);
            let round = packer.round(runs);
            for (n, judged) in round.passed {
                (self.examiner.progress)(&judged);
                self.judged[n] = Some(judged);
            }
            // These may show what is missing, which the next packs then keep clear of.
            self.run((packer, Vec::new()), &round.alone, alone);
            groups = round.again;
            let mut so_far = self.judged.iter().flatten().peekable();
            self.has_given_up = so_far.peek().is_some() && self.examiner.runs_nothing(so_far);
        }
    }

    /// Puts each pack that fails although its cases pass at the end of the list.
    fn add_failing_packs(&mut self, packer: Packer<'_>) {
        let conforms = |n: usize| {
            self.judged[n].as_ref().is_some_and(|it| it.judgement.verdict == Verdict::Conforms)
        };
        let failing = packer.failing_packs(conforms, self.may_begin());
        for FailingPack { judged, sample } in
            failing.map_err(|error| self.interruption = Some(error)).unwrap_or_default()
        {
            let trial = Trial::new(&self.examiner.subject.judge(&sample), judged.judgement.clone());
            self.failures.insert(self.judged.len(), Failure::new(trial, None));
            self.judged.push(Some(judged));
        }
    }

    /// Finds the causes, unless the work has been cut short. `program` gives the name and the text
    /// of each program but a pack, and its case if it is built in.
    fn finish(
        mut self,
        program: impl Fn(usize) -> Option<(String, Sample, Option<&'static Case>)>,
    ) -> (Vec<Judged>, Vec<Finding>, Option<io::Error>) {
        let why = match self.interruption {
            Some(_) => "not run, since the run was cut short",
            None if self.has_given_up => "not run, since even the simplest program fails",
            None => "not run, since the time was up",
        };
        let not_run = |name| Judged {
            disposition: Disposition::NotRun,
            ..Judged::new(name, Judgement::new(Verdict::Inconclusive, None, why), None)
        };
        let (inquiry, is_needed) =
            (self.inquiry, !self.failures.is_empty() && self.interruption.is_none());
        let (mut judged, mut subjects) = (Vec::new(), Vec::new());
        for (n, done) in self.judged.into_iter().enumerate() {
            let (name, sample, case) = program(n).unwrap_or_default();
            let done = done.unwrap_or_else(|| not_run(name));
            inquiry.learn_features_from(&done.judgement);
            if is_needed {
                inquiry.learn_from(&done.judgement, || inquiry.traits(&sample));
            }
            if Failure::may_hide_in(&done.judgement) && self.interruption.is_none() {
                let trial = || Trial::new(&inquiry.subject.judge(&sample), done.judgement.clone());
                self.failures.entry(n).or_insert_with(|| Failure::new(trial(), case));
            }
            subjects.push(case.and_then(|case| case.tests.first().copied()));
            judged.push(done);
        }
        let (places, mut failures): (Vec<usize>, Vec<Failure>) = self.failures.into_iter().unzip();
        let interruption = self.interruption.or_else(|| inquiry.explain(&mut failures).err());
        let mut files = Files::new(inquiry, self.examiner.record.intended);
        files.file(&mut judged, &places.into_iter().zip(failures).collect::<Vec<_>>());
        for (case, about) in judged.iter_mut().zip(subjects) {
            if !case.is(Disposition::Unexplained) {
                case.judgement.requirement = case.judgement.requirement.or(about);
            }
        }
        let findings = files.findings(&judged);
        (judged, findings, interruption)
    }
}
