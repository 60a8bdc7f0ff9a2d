//! A run from start to end, on replies that are given in advance.

use super::{Script, advance};
use crate::machine::{Ending, State, Status};
use crate::standard::Diagnostic;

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
