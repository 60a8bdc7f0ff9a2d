//! Passing over the stretches of a run in which a debugger or a trace has nothing to show.

use super::burst::{Engine, Wishes};
use crate::machine::{Instruction, State, Status, Step};
use crate::syntax::LineId;

/// The most steps in one stretch.
const LONGEST: u64 = 1 << 20;
/// The steps that are kept for finishing the statement at which a burst ends.
const TO_FINISH: u64 = 64;

/// A stretch of whole statements, with no exception, request, stop or call of a DEF block.
pub(crate) struct Skipped {
    /// The state after it, which is about to begin a statement.
    pub state: State,
    pub steps: u64,
    #[cfg_attr(
        not(any(feature = "cli", test)),
        expect(dead_code, reason = "only a trace counts them")
    )]
    pub statements: u64,
    pub output: String,
    pub last: Step,
}

/// It serves one run, going forward.
pub(crate) struct Skipper {
    engine: Option<Engine>,
    wishes: Wishes,
    /// It has found something to show before this step, and does not look again until then.
    not_before: u64,
}

impl Skipper {
    /// No stretch comes to any of these lines.
    pub fn new(state: &State, stops: Vec<LineId>) -> Self {
        let wishes = Wishes { stops, counts_statements: true };
        Self { engine: Engine::new(&state.definition, &wishes), wishes, not_before: 0 }
    }

    /// Readies it for an earlier part of the same run.
    pub fn go_back(&mut self) {
        self.not_before = 0;
    }

    /// A stretch from this state of at most so many steps. If there is none, the caller takes a step.
    pub fn skip(&mut self, from: &State, most: u64) -> Option<Skipped> {
        if from.components.steps < self.not_before || !self.is_clear(from) {
            return None;
        }
        let (mut state, mut output, most) = (from.clone(), String::new(), most.min(LONGEST));
        let engine = self.engine.as_mut()?;
        let mut statements = engine.burst(&mut state, most.saturating_sub(TO_FINISH), &mut output);
        let has_moved = state.components.steps > from.components.steps;
        while has_moved
            && state.next_statement().is_none_or(|line| !self.wishes.stops.contains(&line))
        {
            let last = state.take_step();
            let steps = state.components.steps - from.components.steps;
            statements += u64::from(matches!(last.instruction, Instruction::ExecuteStatement(_)));
            output += last.output();
            if last.exception().is_some() || state.status() != Status::Running || steps > most {
                break;
            } else if self.is_clear(&state) {
                return Some(Skipped { state, steps, statements, output, last });
            } else if state.next_statement().is_some() {
                break;
            }
        }
        self.not_before = state.components.steps.max(from.components.steps + TO_FINISH);
        None
    }

    /// Whether a statement is about to begin that is no stop, and is not in a DEF block.
    fn is_clear(&self, state: &State) -> bool {
        state.next_statement().is_some_and(|line| !self.wishes.stops.contains(&line))
            && state.components.frames.is_empty()
    }
}
