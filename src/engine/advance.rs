//! Many steps at a time, for callers who want only the output and the exceptions.

use std::cell::Cell;
use std::sync::Arc;

use super::burst::{Engine, Wishes};
use super::print::MOST_OUTPUT;
use crate::interpreter::Script;
use crate::machine::{Definition, Ending, State, Status};
use crate::standard::Diagnostic;

/// How many steps [`advance`] takes before it hands back, so that output is not held up for long.
const STRIDE: u64 = 1 << 20;

/// What happened during one [`advance`], in order: the exceptions came after all of `output` but
/// the line end that finishes a run, or that a TAB with an exception makes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What was printed.
    pub output: String,
    /// The exceptions that were raised.
    pub exceptions: Vec<Diagnostic>,
}

thread_local! {
    /// The code of the run that was last advanced, until that run ends.
    static COMPILED: Cell<Option<(Arc<Definition>, Option<Engine>)>> = const { Cell::new(None) };
}

/// Takes a stretch of steps without recording them. It is many times faster than
/// [`step`](crate::step), and gives the same state, output and exceptions.
///
/// It hands back when the machine waits or ends, after an exception, and otherwise after about a
/// million steps.
pub fn advance(mut state: State) -> (State, Progress) {
    let mut progress = Progress::default();
    if state.status() != Status::Running {
        return (state, progress);
    }
    let kept = COMPILED.try_with(Cell::take).ok().flatten();
    let (definition, mut engine) =
        kept.filter(|(definition, _)| Arc::ptr_eq(definition, &state.definition)).unwrap_or_else(
            || (state.definition.clone(), Engine::new(&state.definition, &Wishes::default())),
        );
    let end = state.components.steps.saturating_add(STRIDE);
    while state.status() == Status::Running
        && state.components.steps < end
        && progress.exceptions.is_empty()
        && progress.output.len() < MOST_OUTPUT
    {
        if let Some(engine) = &mut engine {
            engine.burst(&mut state, STRIDE, &mut progress.output);
        }
        let record = state.take_step();
        progress.output += record.output();
        progress.exceptions.extend(record.exception().cloned());
    }
    if !matches!(state.status(), Status::Ended(_)) {
        COMPILED.try_with(|kept| kept.set(Some((definition, engine)))).unwrap_or_default();
    }
    (state, progress)
}

/// A whole run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// All that was printed.
    pub output: String,
    /// The exceptions, in order.
    pub exceptions: Vec<Diagnostic>,
    /// How it ended.
    pub ending: Ending,
    /// The final state.
    pub state: State,
}

impl State {
    /// Runs to the end, on these replies. The run is repeatable: RANDOMIZE gets the seeds 0, 1, 2
    /// and so on. For a program that may not end, see [`with_max_steps`](Self::with_max_steps).
    pub fn run(self, replies: &[&str]) -> Run {
        self.run_on(Script::new(replies))
    }

    /// The same, on the replies and the seeds of a script.
    pub fn run_on(mut self, mut script: Script) -> Run {
        let (mut output, mut exceptions) = (String::new(), Vec::new());
        loop {
            if let Status::Ended(ending) = self.status() {
                return Run { output, exceptions, ending, state: self };
            }
            let (next, progress) = advance(self.answered_by(&mut script));
            output += &progress.output;
            exceptions.extend(progress.exceptions);
            self = next;
        }
    }
}
