//! Is this observation among the behaviours that the standard allows?
//!
//! A document allows a tree of runs. The judge walks that tree with the definition's own step
//! (`walk/`), forks wherever the document leaves a choice (`choices.rs`), and drops a branch that
//! cannot have printed the page (`output/`). The cheapest branch that explains everything gives the
//! verdict. If there is none, a second search that ignores layout tells a fault of PRINT from a
//! fault in what was printed.

mod agreement;
mod blame;
mod bounds;
mod branch;
mod choices;
mod coverage;
mod expected;
mod follow;
mod found;
mod grounds;
mod latitude;
mod memory;
mod number;
mod observation;
mod outline;
mod output;
mod reason;
mod rejected;
mod sample;
mod search;
mod survey;
mod transcript;
mod two_walks;
mod verdict;
mod walk;

use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use agreement::{Agreed, Concern, Cut, LOST, Leeway, Site};
pub(crate) use bounds::EXACT_BELOW;
pub(crate) use choices::Choice;
pub(crate) use coverage::{ByStatement, StatementKind};
pub use coverage::{broken, exercised};
pub(crate) use expected::Expected;
#[cfg(feature = "cli")]
pub(crate) use follow::follow;
pub use latitude::Latitude;
pub use observation::{Observation, Observed, Trouble};
pub(crate) use observation::{names_line, the_message};
pub(crate) use outline::Outline;
pub(crate) use output::Page;
pub(crate) use reason::{Flaw, Reason};
pub use sample::Sample;
pub(crate) use survey::{Printed, Printing};
pub(crate) use two_walks::agreement;
pub(crate) use verdict::Symptom;
pub use verdict::{Judgement, Verdict};

use crate::machine::State;
use crate::standard::{Dialect, Force, Requirement};
use crate::syntax::AbstractProgram;
use crate::translator::Rejection;
use found::Found;
use grounds::Grounds;
use output::{Matcher, Strictness};
use search::Search;
use survey::Survey;

/// A run of more steps than this may honestly be slow, or print a great deal.
const LONG_RUN: u64 = 200_000;

/// So many bytes of output are quick to make.
const LONG_OUTPUT: usize = 100_000;

/// What cuts a search short, apart from its own budget.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits<'a> {
    /// How far any one run is followed.
    pub most_steps: u64,
    /// How many bytes, apart from spaces, the definition's own run may print.
    pub most_output: usize,
    pub interrupt: Option<&'a AtomicBool>,
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Self { most_steps: 100_000_000, most_output: usize::MAX, interrupt: None }
    }
}

impl Limits<'_> {
    /// For judging this observation alone. A run that has printed far more need not be followed.
    pub fn fitted_to(self, seen: &Observation) -> Self {
        match seen.trouble {
            Some(_) => self,
            None => Self { most_output: 4 * seen.output.len() + LONG_OUTPUT, ..self },
        }
    }

    pub fn is_interrupted(self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

/// Judges what was seen of one run of a program.
///
/// ```
/// use vdl_basic::conformance::{Latitude, Observation, Sample, Verdict, judge};
/// use vdl_basic::Dialect;
///
/// let sample = Sample::new("10 PRINT 2/3\n20 END", &[""; 0]);
/// let verdict = |output| judge(&sample, &Observation::of_output(output), &Latitude::any(Dialect::Ecma55)).verdict;
/// assert_eq!(verdict(" .666667 \n"), Verdict::Conforms);
/// assert_eq!(verdict(" .66666666667 \n"), Verdict::Conforms);
/// assert_eq!(verdict(" 0.666667 \n"), Verdict::Violates);
/// ```
pub fn judge(sample: &Sample, observation: &Observation, latitude: &Latitude) -> Judgement {
    Judge::new(sample, latitude, Limits::default().fitted_to(observation)).judge(observation)
}

/// What the standard says of one program, ready to be held against an observation.
pub(crate) struct Judge<'a> {
    pub sample: &'a Sample,
    latitude: &'a Latitude,
    limits: Limits<'a>,
    /// What is wrong with the program, if it is read strictly.
    rejection: Option<Rejection>,
    /// Its start and its own run, unless it is rejected even as leniently as it is to be read.
    run: Option<(State, Outline)>,
}

impl<'a> Judge<'a> {
    pub fn new(sample: &'a Sample, latitude: &'a Latitude, limits: Limits<'a>) -> Self {
        let (program, rejection) = match sample.load(latitude.dialect()) {
            Ok(program) => (Some(program), None),
            Err(rejection) if latitude.language.lenient => {
                (sample.load(latitude.language).ok(), Some(rejection))
            }
            Err(rejection) => (None, Some(rejection)),
        };
        let run = program.map(|program| {
            let start = State::with_profile(&program, &latitude.reference_profile())
                .unwrap_or_else(|_| State::new(&program))
                .with_max_steps(limits.most_steps);
            let outline = Outline::of(start.clone(), &sample.replies, limits);
            (start, outline)
        });
        Self { sample, latitude, limits, rejection, run }
    }

    /// The definition's own run, if the program conforms.
    pub fn outline(&self) -> Option<&Outline> {
        self.run.as_ref().filter(|_| self.rejection.is_none()).map(|(_, outline)| outline)
    }

    pub fn dialect(&self) -> Dialect {
        self.latitude.dialect()
    }

    /// The program that it has the outline of.
    pub fn text(&self) -> Option<&AbstractProgram> {
        self.run.as_ref().map(|(start, _)| start.text())
    }

    /// All that may be a message in a run of the program, first that which is among the output.
    pub fn messages(&self, observed: &Observed) -> String {
        let (quoted, prompt) = (self.sample.quoted(), self.latitude.prompt.as_deref());
        let page = Page::new(&observed.output, self.text(), &quoted, prompt);
        page.messages().map(|row| row + "\n").chain(observed.messages.clone()).collect()
    }

    pub fn judge(&self, observation: &Observation) -> Judgement {
        let on_run = self.run.as_ref().map(|(start, outline)| Judgement {
            touched: outline.touched,
            ..self.softened(self.judge_run(start, outline, observation))
        });
        let judgement = match (on_run, &self.rejection) {
            (Some(judgement), Some(rejection)) if rejected::still_holds(&judgement, rejection) => {
                judgement
            }
            (_, Some(rejection)) => Judgement {
                touched: broken(rejection),
                ..rejected::judge_rejection(self.sample, rejection, observation)
            },
            (on_run, None) => on_run.unwrap_or_else(rejected::beyond_limits),
        };
        judgement.resting_on(observation)
    }

    /// What the run prints, asked with no observation. `None` if the program does not conform, or
    /// its run cannot be followed to its end.
    pub fn survey(&self) -> Option<Survey> {
        let (start, outline) = self.run.as_ref().filter(|_| self.rejection.is_none())?;
        let (replies, silence) = (&self.sample.replies, Observation::new("", ""));
        let page = Page::new("", Some(start.text()), replies, None);
        let matcher =
            Matcher { page: &page, latitude: self.latitude, strictness: Strictness::Nothing };
        let mut search = Search::new(matcher, replies, &silence, outline, self.limits);
        search.found.survey = Some(Survey::default());
        let found = walk::walk(search, start);
        // With no page to explain, the search finds something only if it has to leave the run open.
        found.survey.filter(|_| outline.ends && found.best.is_none())
    }

    fn judge_run(&self, start: &State, outline: &Outline, observation: &Observation) -> Judgement {
        let page = Page::new(
            &observation.output,
            Some(start.text()),
            &self.sample.replies,
            self.latitude.prompt.as_deref(),
        );
        let matcher = |strictness| Matcher { page: &page, latitude: self.latitude, strictness };
        let search = |strictness, start: &State| {
            walk::walk(
                Search::new(
                    matcher(strictness),
                    &self.sample.replies,
                    observation,
                    outline,
                    self.limits,
                ),
                start,
            )
        };
        let grounds = Grounds { matcher: matcher(Strictness::Layout), observation, outline };
        let found = search(Strictness::Layout, start);
        let on_output = match (&found.best, &found.mismatch) {
            (Some(explanation), _) => grounds.of_explanation(explanation, &found),
            (None, Some(mismatch)) => {
                grounds.of_mismatch(mismatch, &search(Strictness::Content, start))
            }
            (None, None) => {
                Judgement::new(Verdict::Inconclusive, None, "the search was interrupted")
            }
        };
        let Some(trouble) = &observation.trouble else { return on_output };

        let may_go_on = || {
            let Found { best, may_not_end, .. } =
                search(Strictness::Nothing, &start.clone().with_max_steps(LONG_RUN));
            may_not_end || best.is_some_and(|open| open.doubt.is_some())
        };
        let verdict = match trouble {
            _ if trouble.is_overrun() && (!outline.ends || may_go_on()) => Verdict::Inconclusive,
            // It is no fault of the run that the implementation has not quit after it.
            Trouble::Idle | Trouble::Waiting if on_output.verdict != Verdict::Violates => {
                return on_output;
            }
            Trouble::Waiting => {
                let detail =
                    format!("{}; then it waited for more input, and was ended", on_output.detail);
                return Judgement { detail, ..on_output };
            }
            // Aborting is one way to end a run after a fatal exception.
            Trouble::Crash(_)
                if on_output.reported_from.is_some() && on_output.verdict != Verdict::Violates =>
            {
                return on_output;
            }
            // A stray byte matters only where it makes the output wrong.
            Trouble::NotText => {
                let is_there = on_output
                    .seen
                    .as_ref()
                    .is_some_and(|seen| seen.contains(char::REPLACEMENT_CHARACTER));
                let note = if is_there { format!(" ({trouble})") } else { String::new() };
                return Judgement { detail: on_output.detail + &note, ..on_output };
            }
            Trouble::NotBuilt
                if on_output.verdict != Verdict::Violates && on_output.reported_from.is_some() =>
            {
                return on_output;
            }
            Trouble::NotBuilt => {
                let seen = observation.said().map_or("no message".to_owned(), the_message);
                return Judgement::new(
                    Verdict::Violates,
                    Requirement::AcceptsPrograms,
                    Reason::NotBuilt,
                )
                .contrasting("a program that runs".to_owned(), seen)
                .showing(Symptom::Refusal);
            }
            Trouble::NoReplies => {
                return Judgement::new(Verdict::Inconclusive, None, trouble.to_string());
            }
            _ => Verdict::Violates,
        };
        let reason = Reason::Trouble(trouble.clone());
        Judgement {
            line: on_output.line,
            ..Judgement::new(verdict, Requirement::AcceptsPrograms, reason)
        }
        .contrasting("a run that ends in an orderly way".to_owned(), trouble.to_string())
        .showing(Symptom::Trouble)
    }

    /// Nobody violates a rule that their document does not lay down, or only advises.
    fn softened(&self, judgement: Judgement) -> Judgement {
        let dialect = self.latitude.dialect();
        let is_sure_of_rule =
            judgement.verdict == Verdict::Violates && !judgement.symptom.is_ambiguous();
        match judgement.requirement.filter(|_| is_sure_of_rule) {
            Some(rule) if rule.is_borrowed(dialect) => judgement.left_open_by(dialect),
            Some(rule) if rule.force(dialect) == Force::Recommended => {
                Judgement { verdict: Verdict::Departs, ..judgement }
            }
            _ => judgement,
        }
    }
}
