//! Running and judging programs on one implementation.

use std::io;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::finding::under_rule;
use super::manner::{Manner, Record};
use super::{Finding, Judged, Report};
use crate::analyser::Language;
use crate::conformance::causes::{Effort, Inquiry, Knowledge, Trial};
use crate::conformance::judge::{
    Judge, Judgement, Latitude, Limits, Observed, Reason, Sample, Verdict,
};
use crate::conformance::programs::clean;
use crate::conformance::subject::{Implementation, Subject, Trimmed, Unsteady, probe_trimmed};
use crate::standard::{Force, Profile, Requirement, Shortfall};

/// It prints strings with spaces at their ends, side by side.
const STRINGS: &str = "10 PRINT \"(\";\"A \";\" B\";\n20 PRINT \" \";\"C)\"\n30 END\n";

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
    pub(crate) subject: Subject<'a>,
    /// Whether a user's program may be spelled as only a lenient reading accepts.
    pub(super) language: Language,
    pub(super) shortfalls: Vec<Shortfall>,
    pub(super) jobs: usize,
    pub(super) progress: &'a (dyn Fn(&Judged) + Sync),
    /// How long a run of cases may take.
    pub(super) time: Option<Duration>,
    pub(super) record: Record,
}

/// A program that has been shrunk.
#[derive(Debug)]
#[non_exhaustive]
pub struct Shrunk {
    /// The smallest failing program that was found.
    pub sample: Sample,
    /// The judgement on it.
    pub judgement: Judgement,
    /// Its fault, with a passing program beside it, unless the work was cut short.
    pub finding: Option<Finding>,
    /// What cut the work short, if anything did.
    pub interruption: Option<io::Error>,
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
        Self::probing_with_jobs(implementation, language.into(), 1)
    }

    pub(crate) fn probing_with_jobs(
        implementation: &'a dyn Implementation,
        language: Language,
        jobs: usize,
    ) -> io::Result<Self> {
        let mut examiner = Self::new(implementation, Latitude::any(language), Vec::new())?;
        if examiner.subject.implementation.failure.is_none() {
            let probed = probe_trimmed(&examiner.subject.implementation, language, jobs)?;
            let Latitude { repeats_numbers, prints_strings_as_they_are, .. } =
                examiner.subject.latitude;
            examiner.subject.latitude = Latitude {
                repeats_numbers,
                prints_strings_as_they_are,
                ..probed.latitude.strict()
            };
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
        let output = |program: &str| {
            implementation.run_until_agreed(&Sample::new(program, &[""; 0])).map(|seen| seen.output)
        };
        let latitude = Latitude {
            repeats_numbers: output("10 PRINT 737\n20 END\n")?.split_whitespace().eq(["737"; 2]),
            prints_strings_as_they_are: output(STRINGS)?.trim() == "(A  B C)",
            ..latitude
        };
        Ok(Self {
            subject: Subject {
                implementation,
                latitude: latitude.strict(),
                limits: Limits::default(),
                uses_packs: true,
                controls: Default::default(),
            },
            language: latitude.language,
            shortfalls,
            jobs: 1,
            progress: &|_| {},
            time: None,
            record: Record::default(),
        })
    }

    /// Runs this many programs at a time.
    #[must_use]
    pub fn with_jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Has [`conform`](Self::conform) run every case as a program of its own. Otherwise small cases
    /// share one, which is called a pack.
    #[must_use]
    pub fn without_packs(mut self) -> Self {
        self.subject.uses_packs = false;
        self
    }

    /// Has [`conform`](Self::conform) and [`conform_on`](Self::conform_on) begin no run after this
    /// long. One case for each rule goes first, and those that are left are inconclusive.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Goes by what a baseline says of the implementation.
    #[cfg(feature = "cli")]
    pub(crate) fn with_record(self, record: Record) -> Self {
        Self { record, ..self }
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
    /// read leniently, in the standard's spelling. A failure is run again, and is inconclusive
    /// unless it repeats.
    ///
    /// # Errors
    /// If the implementation could not be run.
    pub fn examine(&self, sample: &Sample) -> io::Result<Judgement> {
        let sample = clean(sample, self.language);
        let latitude = Latitude { language: self.language, ..self.subject.latitude.clone() };
        let judge = Judge::new(&sample, &latitude, self.subject.limits);
        Ok(self.subject.examine(&judge)?.0)
    }

    /// What the implementation prints for a program just as it is written, and the verdict on that.
    #[cfg(feature = "proptest")]
    pub(crate) fn run_alone(&self, sample: &Sample) -> io::Result<(String, Judgement)> {
        let (judgement, seen) = self.subject.examine(&self.subject.judge(sample))?;
        Ok((seen.output, judgement))
    }

    #[cfg(feature = "proptest")]
    pub(crate) fn jobs(&self) -> usize {
        self.jobs
    }

    /// Shrinks a conforming program on which the implementation got this judgement.
    ///
    /// The result fails in the same way, and is under the requirement that a passing program beside
    /// it points at.
    pub fn shrink(&self, sample: &Sample, judgement: &Judgement) -> Shrunk {
        let (sample, knowledge) = (clean(sample, self.language), Knowledge::default());
        let inquiry = Inquiry { effort: Effort::THOROUGH, ..self.inquiry(&knowledge) };
        let failure = Trial::new(&self.subject.judge(&sample), judgement.clone());
        let (witness, fault) = inquiry.shrunk(failure);
        let (sample, judgement) = (witness.sample.clone(), witness.judgement.clone());
        match fault {
            Ok(fault) => Shrunk {
                sample,
                judgement: under_rule(judgement, fault.rule, self.language.dialect),
                finding: Some(Finding::of_fault("", &fault, &self.subject))
                    .filter(|it| matches!(it.verdict, Verdict::Violates | Verdict::Departs))
                    .map(|it| Finding { cases: Vec::new(), ..it }),
                interruption: None,
            },
            Err(error) => Shrunk { sample, judgement, finding: None, interruption: Some(error) },
        }
    }

    /// The failures so far that did not repeat, if there have been any.
    pub fn unsteady(&self) -> Option<Unsteady> {
        self.subject.implementation.steadiness.unsteady()
    }

    /// Whether not even the simplest program comes out right.
    pub(crate) fn fails_the_simplest(&self) -> bool {
        self.subject.implementation.failure.is_some()
    }

    /// Whether the simplest program fails, and none of these runs to its end. Any failure can pass
    /// for the report of a fatal exception, so such a program shows nothing.
    pub(crate) fn runs_nothing<'j>(&self, tried: impl IntoIterator<Item = &'j Judged>) -> bool {
        let has_run =
            |it: &Judgement| it.verdict == Verdict::Conforms && it.reported_from.is_none();
        self.fails_the_simplest() && !tried.into_iter().any(|case| has_run(&case.judgement))
    }

    /// The report, with a case in front for each value of the profile that is below its minimum.
    pub(super) fn report(
        &self,
        judged: Vec<Judged>,
        mut findings: Vec<Finding>,
        is_relevant: impl Fn(Requirement) -> bool,
    ) -> Report {
        let (dialect, mut cases) = (self.subject.latitude.dialect(), Vec::new());
        for Shortfall { requirement, message } in &self.shortfalls {
            if !is_relevant(*requirement) {
                continue;
            }
            let verdict = match requirement.force(dialect) {
                Force::Recommended => Verdict::Departs,
                _ => Verdict::Violates,
            };
            let judgement =
                Judgement::new(verdict, *requirement, Reason::Measured(message.clone()));
            let mut case = Judged::new(format!("profile/{requirement}"), judgement, None);
            let mut finding = self.on_shortfall(&case, *requirement);
            let shown = finding.observed.as_ref().filter(|_| verdict == Verdict::Violates);
            case.how = shown.map(|it| Manner::of_output(&it.output));
            let is_same =
                |it: &mut Finding| (it.verdict, it.requirement) == (verdict, *requirement);
            for same in findings.extract_if(.., is_same) {
                finding.cases.extend(same.cases);
                finding.blocks += same.blocks;
            }
            findings.push(finding);
            cases.push(case);
        }
        cases.extend(judged);
        Report { unsteady: self.unsteady(), ..Report::new(dialect, cases, findings) }
    }

    /// The finding on a value of the profile, with a run that shows it.
    fn on_shortfall(&self, case: &Judged, rule: Requirement) -> Finding {
        let (dialect, lines) =
            (self.language.dialect, showing(rule).iter().chain(&["END"]).zip(1..));
        let witness: String = lines.map(|(statement, n)| format!("{n}0 {statement}\n")).collect();
        let (sample, allowed) = (Sample::new(witness, &[""; 0]), Latitude::any(dialect));
        let observed = self.subject.implementation.run(&sample).ok();
        let expected = Judge::new(&sample, &allowed, self.subject.limits).expected("");
        Finding {
            observed: observed.as_ref().map(Observed::from),
            expected: expected.map(|it| it.output),
            witness: sample.program,
            ..Finding::of_case(case, dialect)
        }
    }

    pub(super) fn inquiry<'i>(&'i self, knowledge: &'i Knowledge) -> Inquiry<'i> {
        let (subject, jobs) = (&self.subject, self.jobs);
        Inquiry {
            subject,
            knowledge,
            jobs,
            effort: Effort::BRIEF,
            deadline: None,
            ahead_until: None,
        }
    }
}

/// Statements that show the value of a profile on which this rule sets a minimum.
fn showing(rule: Requirement) -> &'static [&'static str] {
    match rule {
        Requirement::ZoneWidth => &["PRINT 1/3,1/3,1E-20/3"],
        Requirement::StringLength => &["LET A$=\"EIGHTEEN LETTERS..\"", "PRINT A$"],
        Requirement::LongestString => &["LET A$=\"SIX...\"", "PRINT A$"],
        Requirement::ConstantRange | Requirement::ConstantRangeRecommended => &["PRINT 1E38;1E-38"],
        _ => &["PRINT 1.23456;1.23456E-10"],
    }
}
