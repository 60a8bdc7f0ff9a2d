//! Many steps at a time, for callers who want only the output and the exceptions.

use super::transition::{Flow, Transition};
use crate::machine::{Components, Definition, Instruction, State, Status, Step, Texts};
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

/// Takes a stretch of steps without recording them, which is several times faster than
/// [`step`](crate::step) and gives the same output, exceptions and variables.
///
/// It hands back when the machine waits or ends, after an exception, and otherwise every few
/// milliseconds.
pub fn advance(mut state: State) -> (State, Progress) {
    let mut record = Step::blank(state.components.line);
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
