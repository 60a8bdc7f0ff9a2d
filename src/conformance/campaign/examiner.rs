//! Running and judging programs on one implementation.

use std::io;
use std::sync::atomic::AtomicBool;

use super::{Judged, Report, parallel};
use crate::analyser::Language;
use crate::conformance::causes::{Inquiry, Learnt, Shrunk, Tried, with_likeliest};
use crate::conformance::judge::{
    Basis, Evidence, Judge, Judgement, Latitude, Limits, Sample, Verdict,
};
use crate::conformance::programs::{Case, Rerun, clean};
use crate::conformance::target::{Implementation, Subject, Trimmed, probe};
use crate::standard::{Force, Profile, Requirement, Shortfall};

/// If the simplest program fails and so do this many cases, the rest are not run.
const BEFORE_GIVING_UP: usize = 3;

/// An implementation, with what is known of it.
///
/// ```
/// use vdl_basic::conformance::{Case, Examiner, Implementation, Reference, Sample};
/// use vdl_basic::{Dialect, Profile, Requirement};
///
/// // An implementation whose ABS is really SGN. Yours would call your own interpreter.
/// let reference = Reference::new(Dialect::Ecma55, Profile::default());
/// let faulty = |sample: &Sample| {
///     reference.run(&Sample::new(sample.program.replace("ABS", "SGN"), &sample.replies)).unwrap()
/// };
/// let report = Examiner::probing(&faulty, Dialect::Ecma55)?.conform(Case::of(Dialect::Ecma55))?;
/// assert!(report.violations().map(|finding| finding.requirement).eq([Requirement::Abs]));
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Examiner<'a> {
    pub(super) subject: Subject<'a>,
    /// Whether a user's program may be spelled as only a lenient reading accepts.
    language: Language,
    pub(super) shortfalls: Vec<Shortfall>,
    pub(super) jobs: usize,
    pub(super) progress: &'a (dyn Fn(&Judged) + Sync),
    learnt: Learnt,
}

impl<'a> Examiner<'a> {
    /// Probes the implementation for its profile.
    ///
    /// # Errors
    /// If it could not be run.
    pub fn probing(
        implementation: &'a dyn Implementation,
        language: impl Into<Language>,
    ) -> io::Result<Self> {
        let mut examiner = Self::new(implementation, Latitude::any(language), Vec::new())?;
        if examiner.subject.implementation.failure.is_none() {
            let probed = probe(&examiner.subject.implementation, examiner.language)?;
            let repeats_numbers = examiner.subject.latitude.repeats_numbers;
            examiner.subject.latitude = Latitude { repeats_numbers, ..probed.latitude.strict() };
            examiner.shortfalls = probed.shortfalls;
        }
        Ok(examiner)
    }

    /// Takes the implementation's word for its profile.
    ///
    /// # Errors
    /// If it could not be run.
    pub fn with_profile(
        implementation: &'a dyn Implementation,
        language: impl Into<Language>,
        profile: &Profile,
    ) -> io::Result<Self> {
        let language = language.into();
        Self::new(
            implementation,
            Latitude::of(language, profile),
            profile.shortfalls(language.dialect),
        )
    }

    fn new(
        implementation: &'a dyn Implementation,
        latitude: Latitude,
        shortfalls: Vec<Shortfall>,
    ) -> io::Result<Self> {
        let implementation = Trimmed::new(implementation)?;
        let number = implementation.run(&Sample::new("10 PRINT 737\n20 END\n", &[""; 0]))?.output;
        let latitude =
            Latitude { repeats_numbers: number.split_whitespace().eq(["737"; 2]), ..latitude };
        Ok(Self {
            subject: Subject {
                implementation,
                latitude: latitude.strict(),
                limits: Limits::default(),
            },
            language: latitude.language,
            shortfalls,
            jobs: 1,
            progress: &|_| {},
            learnt: Learnt::default(),
        })
    }

    /// Runs this many programs at a time.
    #[must_use]
    pub fn with_jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Calls this after each program, with its first verdict.
    #[must_use]
    pub fn with_progress(self, progress: &'a (dyn Fn(&Judged) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// Follows no run for more steps than this. A longer one is inconclusive.
    #[must_use]
    pub fn with_max_steps(mut self, most: u64) -> Self {
        self.subject.limits.most_steps = most;
        self
    }

    /// Stops judging once this flag is set, with an error of the kind `Interrupted`.
    #[must_use]
    pub fn with_interrupt(mut self, flag: &'a AtomicBool) -> Self {
        self.subject.limits.interrupt = Some(flag);
        self
    }

    /// Runs one program and judges it. The implementation gets it without empty rows and, if it is
    /// read leniently, in the standard's spelling.
    ///
    /// # Errors
    /// If the implementation could not be run.
    pub fn examine(&self, sample: &Sample) -> io::Result<Judgement> {
        let sample = clean(sample, self.language);
        let latitude = Latitude { language: self.language, ..self.subject.latitude.clone() };
        let judge = Judge::new(&sample, &latitude, self.subject.limits);
        Ok(with_likeliest(self.subject.examine(&judge)?.0, self.language.dialect))
    }

    /// Shrinks a conforming program on which the implementation got this judgement.
    ///
    /// The result has the same verdict and fails in the same way. If the failure points at its
    /// requirement, as a wrong form or a missing report does, the requirement is the same too. A
    /// wrong value does not, and there the small program gives the better answer.
    pub fn shrink(&self, sample: &Sample, judgement: &Judgement) -> Shrunk {
        self.inquiry().investigate(&clean(sample, self.language), judgement)
    }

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
        let (mut judged, interruption) =
            self.each(cases, |case| self.judged(case), |case| &case.name);
        let samples = cases
            .iter()
            .map(|case| (Sample::new(&case.program, &case.replies), case.tests.first().copied()));
        let interruption = self.attribute(samples, &mut judged, interruption);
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
        let (mut judged, interruption) = self.each(
            programs,
            |(name, sample)| Ok(Judged::new(name, self.examine(sample)?, Some(sample))),
            |(name, _)| name,
        );
        let samples = programs.iter().map(|(_, sample)| (clean(sample, self.language), None));
        let interruption = self.attribute(samples, &mut judged, interruption);
        let is_touched =
            |rule: Requirement| judged.iter().any(|case| case.judgement.touched.contains(rule));
        let touched: Vec<Requirement> = self
            .shortfalls
            .iter()
            .map(|each| each.requirement)
            .filter(|rule| is_touched(*rule))
            .collect();
        (self.report(judged, |rule| touched.contains(&rule)), interruption)
    }

    /// Whether not even the simplest program comes out right.
    #[cfg(feature = "cli")]
    pub(crate) fn fails_the_simplest(&self) -> bool {
        self.subject.implementation.failure.is_some()
    }

    /// A verdict for each item, which is inconclusive if it was not run.
    fn each<T: Sync>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> io::Result<Judged> + Sync,
        name: impl Fn(&T) -> &String,
    ) -> (Vec<Judged>, Option<io::Error>) {
        let run = |indices: std::ops::Range<usize>| {
            parallel::each(indices, self.jobs, |index| {
                Ok((index, work(&items[index]).inspect(|judged| (self.progress)(judged))?))
            })
        };
        let few = BEFORE_GIVING_UP.min(items.len());
        let (mut done, mut interruption) = run(0..few);
        let gives_up = self.subject.implementation.failure.is_some()
            && done.iter().all(|(_, case)| case.judgement.verdict == Verdict::Violates);
        if !gives_up && interruption.is_none() {
            let rest = run(few..items.len());
            (done, interruption) = ([done, rest.0].concat(), rest.1);
        }
        let why = match interruption {
            Some(_) => "not run, since the run was cut short",
            None => "not run, since even the simplest program fails",
        };
        let not_run =
            |item| Judged::new(name(item), Judgement::new(Verdict::Inconclusive, None, why), None);
        let mut judged: Vec<Judged> = items.iter().map(not_run).collect();
        done.into_iter().for_each(|(index, case)| judged[index] = case);
        (judged, interruption)
    }

    /// The report, with a case in front for each value of the profile that is below its minimum.
    pub(super) fn report(
        &self,
        judged: Vec<Judged>,
        is_relevant: impl Fn(Requirement) -> bool,
    ) -> Report {
        let dialect = self.subject.latitude.dialect();
        let shortfalls = self.shortfalls.iter().filter(|each| is_relevant(each.requirement)).map(
            |Shortfall { requirement, message }| {
                let verdict = if requirement.force(dialect) == Force::Recommended {
                    Verdict::Departs
                } else {
                    Verdict::Violates
                };
                let judgement = Judgement::new(verdict, *requirement, message);
                let witness =
                    Sample::new(format!("10 {}\n20 END\n", showing(*requirement)), &[""; 0]);
                let evidence = Evidence {
                    basis: Basis::Direct,
                    witness,
                    twin: None,
                    judgement: judgement.clone(),
                };
                Judged::new(format!("profile/{requirement}"), judgement.shown_by(evidence), None)
            },
        );
        Report::new(dialect, shortfalls.chain(judged).collect())
    }

    fn inquiry(&self) -> Inquiry<'_> {
        Inquiry { subject: &self.subject, learnt: &self.learnt }
    }

    /// Names the causes, given each program and its subject, unless the work has been cut short.
    fn attribute(
        &self,
        samples: impl Iterator<Item = (Sample, Option<Requirement>)>,
        judged: &mut [Judged],
        interruption: Option<io::Error>,
    ) -> Option<io::Error> {
        let tried = samples.zip(judged).map(|((sample, about), case)| Tried {
            sample,
            about,
            judgement: &mut case.judgement,
        });
        let mut tried: Vec<Tried<'_>> = tried.collect();
        let interruption = interruption.or_else(|| self.inquiry().attribute(&mut tried).err());
        tried
            .iter_mut()
            .for_each(|it| it.judgement.requirement = it.judgement.requirement.or(it.about));
        interruption
    }

    fn judged(&self, case: &Case) -> io::Result<Judged> {
        let sample = Sample::new(&case.program, &case.replies);
        Ok(Judged::new(&case.name, self.examine_case(case, &sample)?, Some(&sample)))
    }

    fn examine_case(&self, case: &Case, sample: &Sample) -> io::Result<Judgement> {
        let (judgement, first) = self.subject.examine(&self.subject.judge(sample))?;
        let judgement = with_likeliest(judgement, self.language.dialect);
        let Some(rerun) = case.rerun.filter(|_| {
            judgement.verdict == Verdict::Conforms && judgement.reported_from.is_none()
        }) else {
            return Ok(judgement);
        };
        let repeats = || {
            Ok::<bool, io::Error>(self.subject.implementation.run(sample)?.output == first.output)
        };
        // A sequence that follows the clock repeats within a second, but not later.
        let is_same = repeats()? && {
            self.subject.implementation.let_time_pass();
            repeats()?
        };
        let describe = |same: bool| {
            if same { "the same numbers in every run" } else { "other numbers in another run" }
                .to_owned()
        };
        let on_rerun = match is_same == (rerun == Rerun::Same) {
            true => Judgement::new(Verdict::Conforms, None, describe(is_same)),
            false => Judgement::new(Verdict::Violates, case.tests[0], "RND is wrongly seeded")
                .contrasting(describe(!is_same), describe(is_same)),
        };
        Ok(Judgement { touched: judgement.touched, ..on_rerun })
    }
}

/// A statement that shows the value of a profile on which this rule sets a minimum.
fn showing(rule: Requirement) -> &'static str {
    match rule {
        Requirement::ZoneWidth => "PRINT 1/3,1/3",
        Requirement::StringLength => "LET A$=\"EIGHTEEN LETTERS..\"",
        Requirement::LongestString => "LET A$=\"SIX...\"",
        Requirement::ConstantRange | Requirement::ConstantRangeRecommended => "PRINT 1E38;1E-38",
        _ => "PRINT 1.23456;1.23456E-10",
    }
}
