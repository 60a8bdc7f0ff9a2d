//! Many steps at a time, for callers who want only the output and the exceptions.

use super::Script;
use super::transition::{Flow, Transition};
use crate::machine::{Ending, Instruction, State, Status, Step};
use crate::standard::Diagnostic;

/// How many instructions and printed characters [`advance`] gets through before it hands back, so
/// that output is neither held up for long nor piled up.
const STRIDE: u32 = 1 << 17;

/// What happened during one [`advance`], in order: the exceptions came after all of `output` but
/// the line end that finishes a run.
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
    let mut record = Step::blank(Instruction::ExecuteProgram, state.components.line);
    if state.status() == Status::Running {
        // The short cuts do not count steps, and cannot be interrupted within an expression.
        if state.text().expressions_are_small && state.step_limit().is_none() {
            Transition::<false>::new(&mut state, &mut record).stride();
        } else {
            Transition::<true>::new(&mut state, &mut record).stride();
        }
    }
    (state, Progress { output: record.output, exceptions: record.exceptions })
}

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    #[inline(never)]
    fn stride(mut self) {
        self.budget = STRIDE;
        while !self.wants_pause() {
            self.budget -= 1;
            if OBSERVED {
                self.take_step();
                continue;
            }
            // A halt is already recorded in the status.
            let _: Flow = match self.state.control.pop() {
                Some(Instruction::ExecuteStatement(line)) => self.execute_statement(line),
                Some(instruction) => self.perform_apart(instruction),
                None => Err(self.stuck()),
            };
        }
    }

    #[inline(never)]
    fn perform_apart(&mut self, instruction: Instruction) -> Flow {
        self.perform(instruction)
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
    pub fn run(mut self, replies: &[&str]) -> Run {
        let mut script = Script::new(replies);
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
