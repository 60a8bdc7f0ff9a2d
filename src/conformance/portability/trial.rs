//! One real run: what it shows, and which way it goes at each open choice.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::conformance::judge::{Choice, EXACT_BELOW, LOST, Limits, Site};
use crate::interpreter::{Script, observe};
use crate::machine::{
    Effect, Ending, Instruction, Lee, Location, Printed, Returned, State, Status, Step,
};
use crate::standard::{Diagnostic, Numbers, Profile};
use crate::syntax::{AbstractProgram, NumericExpression, Program, Supplied};

/// A run is stopped once it has shown or decided this many things.
const MOST_KEPT: usize = 1_000_000;
/// Once two runs have gone different ways, their numbers must agree to this share, which is four digits.
const AFTER_PARTING: f64 = 1e-4;
/// A step in decimal arithmetic takes about as long as this many in binary.
const DECIMAL_STEP: u64 = 3;
/// What it costs to start a run, in steps for each line of the program.
const STEPS_TO_START: u64 = 4;

/// What every run of a program gets.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub program: &'a Program,
    pub replies: &'a [String],
    pub seed: Option<u64>,
    pub draws: bool,
    pub limits: Limits<'a>,
    /// How many steps the runs have left.
    pub work: &'a Cell<u64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shown {
    Text(Arc<str>),
    Number(f64),
    EndOfLine,
    Prompt,
    /// Its code, and the choice that can bring it about at that step.
    Exception(String, Choice),
    End,
}

/// Which way a run goes at a choice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    Holds(bool),
    Repeats(bool),
    Selects(Option<u32>),
    Names(Location),
    Gives(Supplied, f64),
}

/// Something that a run shows, with its step and its line.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct At {
    pub what: Shown,
    pub step: u64,
    pub line: u32,
}

#[derive(Debug)]
pub(super) struct Trial {
    pub profile: Profile,
    pub shown: Vec<At>,
    pub ways: BTreeMap<Site, Vec<Way>>,
    pub output: String,
    pub exceptions: Vec<Diagnostic>,
    /// [`Ending::Limit`] if it was stopped.
    pub ending: Ending,
    pub steps: u64,
}

fn is_mapping(instruction: Instruction) -> bool {
    matches!(instruction, Instruction::Map(_) | Instruction::Lee(Lee::Map3(_) | Lee::Map4(_)))
}

/// Whether two runs show the same. `have_parted` says that they went different ways before.
pub(super) fn agree(one: &Shown, other: &Shown, have_parted: bool) -> bool {
    let is_count = |number: f64| number == libm::trunc(number) && number.abs() < EXACT_BELOW;
    match (one, other) {
        (&Shown::Number(a), &Shown::Number(b)) => {
            let share = match have_parted {
                true if is_count(a) && is_count(b) => 0.0,
                true => AFTER_PARTING,
                false => LOST,
            };
            (a - b).abs() <= share * a.abs().max(b.abs())
        }
        (Shown::Exception(a, _), Shown::Exception(b, _)) => a == b,
        _ => one == other,
    }
}

pub(super) fn way_of(step: &Step, text: &AbstractProgram) -> Option<(Site, Way)> {
    let (choice, way) = match (step.effect, step.instruction, step.returned) {
        (Effect::Compared(holds), ..) => (Choice::Comparison, Way::Holds(holds)),
        (Effect::Tested(repeats), ..) => (Choice::Comparison, Way::Repeats(repeats)),
        (Effect::Selected(place), ..) => (Choice::Rounding, Way::Selects(place)),
        (_, instruction, Some(Returned::Location(it))) if is_mapping(instruction) => {
            (Choice::Rounding, Way::Names(it))
        }
        (
            _,
            Instruction::IntLibraryFunction(id) | Instruction::Lee(Lee::PassLibraryValue(id)),
            Some(Returned::Number(value)),
        ) => match text.expressions[id] {
            NumericExpression::Supplied(it @ (Supplied::Int | Supplied::Sgn), _) => {
                (Choice::Edge, Way::Gives(it, value))
            }
            _ => return None,
        },
        _ => return None,
    };
    Some((Site { line: Some(step.line()), choice }, way))
}

fn shown_by(step: &Step) -> impl Iterator<Item = Shown> {
    let exception = step.exception().filter(|it| !it.is_limit()).map(|exception| {
        let choice = match (step.effect, step.printed()) {
            (Effect::Overflowed | Effect::Underflowed | Effect::BadReply(_), _) => Choice::Range,
            (Effect::Selected(_), _) | (_, Some(Printed::Tab)) => Choice::Rounding,
            _ if is_mapping(step.instruction) => Choice::Rounding,
            _ => Choice::Sign,
        };
        Shown::Exception(exception.code.clone(), choice)
    });
    let item = step.printed().and_then(|printed| match printed {
        Printed::Text(text) if !text.is_empty() => Some(Shown::Text(text.clone())),
        Printed::Number { value, .. } => Some(Shown::Number(*value)),
        Printed::EndOfLine => Some(Shown::EndOfLine),
        Printed::Prompt => Some(Shown::Prompt),
        Printed::Text(_) | Printed::Comma | Printed::Tab => None,
    });
    exception.into_iter().chain(item)
}

impl Given<'_> {
    pub fn start(&self, profile: &Profile) -> Option<State> {
        self.spend(profile, STEPS_TO_START * self.program.0.lines.len() as u64);
        Some(
            State::with_profile(self.program, profile).ok()?.with_max_steps(self.limits.most_steps),
        )
    }

    pub fn script(&self) -> Script {
        Script { seed: self.seed.unwrap_or_default(), ..Script::new(self.replies) }
    }

    pub fn spend(&self, profile: &Profile, steps: u64) {
        let weight = if profile.numbers == Numbers::Decimal { DECIMAL_STEP } else { 1 };
        self.work.set(self.work.get().saturating_sub(steps.saturating_mul(weight)));
    }

    /// Runs from this state, and keeps its way at each site that `is_open`. There is no run once the
    /// work is used up.
    pub fn run_on(
        &self,
        state: State,
        script: Script,
        is_open: impl Fn(&Site) -> bool,
    ) -> Option<Trial> {
        let before = state.components.steps;
        let may_begin = self.work.get() > 0 && !self.limits.is_interrupted();
        let trial = may_begin.then(|| Trial::of(state, script, self.limits, is_open))?;
        self.spend(&trial.profile, trial.steps - before);
        Some(trial)
    }
}

impl Trial {
    fn of(
        mut state: State,
        mut script: Script,
        limits: Limits<'_>,
        is_open: impl Fn(&Site) -> bool,
    ) -> Self {
        let mut trial = Self {
            profile: state.profile().clone(),
            shown: Vec::new(),
            ways: BTreeMap::new(),
            output: String::new(),
            exceptions: Vec::new(),
            ending: Ending::Limit,
            steps: 0,
        };
        let mut kept = 0;
        let must_stop = |kept: usize| kept > MOST_KEPT || limits.is_interrupted();
        while !matches!(state.status(), Status::Ended(_)) && !must_stop(kept) {
            state = observe(state.answered_by(&mut script), |taken, state| {
                let (step, line) = (state.components.steps, taken.line());
                if let Some((site, way)) = way_of(taken, state.text()).filter(|it| is_open(&it.0)) {
                    trial.ways.entry(site).or_default().push(way);
                    kept += 1;
                }
                if taken.shows_something() {
                    trial.output += taken.output();
                    trial.exceptions.extend(taken.exception().cloned());
                    trial.shown.extend(shown_by(taken).map(|what| At { what, step, line }));
                    kept += 1;
                }
                if must_stop(kept) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        }
        trial.steps = state.components.steps;
        if let Status::Ended(ending @ (Ending::End | Ending::Stop | Ending::Fatal)) = state.status()
        {
            trial.ending = ending;
            trial.shown.push(At { what: Shown::End, step: trial.steps, line: state.line() });
        }
        trial
    }
}
