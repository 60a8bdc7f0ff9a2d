//! Many steps at a time, for callers who want only the output and the exceptions.

use std::ops::ControlFlow;

use super::Script;
use super::transition::{Flow, Transition};
use crate::machine::{Components, Definition, Ending, Instruction, State, Status, Step, Texts};
use crate::standard::Diagnostic;
use crate::syntax::AbstractProgram;

/// How many statements or steps, and how many printed characters, [`advance`] gets through before
/// it hands back, so that output is neither held up for long nor piled up.
const STRIDE: usize = 1 << 17;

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

/// Takes steps and shows each to the observer, with the state that it led to, until the machine
/// waits or ends or the observer breaks off.
///
/// It is the same as calling [`step`](crate::step) in a loop, but quicker, since it lends each
/// record rather than give it away.
///
/// ```
/// use std::ops::ControlFlow;
/// use vdl_basic::{Dialect, Program, Requirement, State, observe};
///
/// let program = Program::load("10 FOR I=1 TO 3\n20 NEXT I\n30 END", Dialect::Ecma55)?;
/// let mut passes = 0;
/// observe(State::new(&program), |step, _state| {
///     passes += usize::from(step.requirement() == Requirement::ForRepeats);
///     ControlFlow::Continue(())
/// });
/// assert_eq!(passes, 3);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
pub fn observe(
    mut state: State,
    mut observer: impl FnMut(&Step, &State) -> ControlFlow<()>,
) -> State {
    let mut record = Step::blank(Instruction::ExecuteProgram, state.components.line);
    while state.status() == Status::Running {
        record.clear();
        let State { definition, components } = &mut state;
        Transition::<true>::new(definition, &definition.text, components, &mut record).take_step();
        if observer(&record, &state).is_break() {
            break;
        }
    }
    state
}

/// Takes a stretch of steps without recording them, which is several times faster than
/// [`step`](crate::step) and gives the same output, exceptions and variables.
///
/// It hands back when the machine waits or ends, after an exception, and otherwise every few
/// milliseconds.
pub fn advance(mut state: State) -> (State, Progress) {
    let mut record = Step::blank(Instruction::ExecuteProgram, state.components.line);
    // The short cuts do not count steps, and cannot be interrupted within an expression.
    let counted = !state.text().expressions_are_small || state.step_limit().is_some();
    let stride = if counted { stride_by_steps } else { stride_by_statements };
    stride(&state.definition, &state.definition.text, &mut state.components, &mut record);
    let Texts { output, exceptions, .. } = *record.texts.unwrap_or_default();
    (state, Progress { output, exceptions })
}

#[inline(never)]
fn stride_by_steps(
    definition: &Definition,
    text: &AbstractProgram,
    state: &mut Components,
    record: &mut Step,
) {
    let mut transition = Transition::<true>::new(definition, text, state, record);
    for _ in 0..STRIDE {
        if transition.has_news() {
            break;
        }
        transition.record.cited.clear();
        transition.take_step();
    }
}

#[inline(never)]
fn stride_by_statements(
    definition: &Definition,
    text: &AbstractProgram,
    state: &mut Components,
    record: &mut Step,
) {
    let mut transition = Transition::<false>::new(definition, text, state, record);
    for _ in 0..STRIDE {
        if transition.has_news() {
            break;
        }
        // A halt is already recorded in the status.
        let _: Flow = match transition.take_statement() {
            Some(line) => transition.execute_statement(line),
            None => transition.resume(),
        };
    }
    transition.put_down();
}

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// Whether the caller has something to answer, to report, or to print without more delay.
    #[inline(always)]
    fn has_news(&self) -> bool {
        let due = |texts: &Texts| !texts.exceptions.is_empty() || texts.output.len() >= STRIDE;
        self.state.status != Status::Running || self.record.texts.as_deref().is_some_and(due)
    }

    /// Takes up what waits on the control stack.
    #[inline(always)]
    fn resume(&mut self) -> Flow {
        match self.state.control.pop() {
            Some(Instruction::ExecuteStatement(line)) => self.continue_at(line),
            Some(Instruction::Print(n)) => self.apart(|it| it.print(n))?,
            Some(Instruction::Read(n)) => self.read(n)?,
            // Any other may take values from the stacks, or leave some there.
            Some(instruction) => self.apart(|it| it.step_once(instruction)),
            None => return Err(self.stuck()),
        }
        Ok(())
    }

    #[cold]
    fn step_once(&mut self, instruction: Instruction) {
        self.schedule([instruction]);
        self.step_observed();
    }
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

    pub(crate) fn run_on(mut self, mut script: Script) -> Run {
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
