//! The definition's own run of a program, in outline.

use std::ops::ControlFlow;

use super::Limits;
use super::coverage::ByStatement;
use crate::interpreter::{Script, observe};
use crate::machine::{Ending, Request, State, Status};
use crate::standard::{Requirement, Requirements};
use crate::syntax::Id;

#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// The requirements that it exercises.
    pub touched: Requirements,
    pub by_statement: ByStatement,
    /// For each line, whether the run comes to it.
    pub reached: Vec<bool>,
    pub steps: u64,
    /// How many replies it asks for, which is one too many if they run out.
    pub replies_read: usize,
    pub has_exception: bool,
    /// Whether it comes to an end within the limits, and has all the replies that it asks for.
    pub ends: bool,
}

impl Outline {
    pub fn of(mut state: State, replies: &[String], limits: Limits<'_>) -> Self {
        let (mut by_statement, mut script) =
            (ByStatement::declared(state.text()), Script::new(replies));
        let (mut replies_read, mut has_exception, mut printed) = (0, false, 0);
        let must_stop = |printed: usize| printed > limits.most_output || limits.is_interrupted();
        let mut reached = vec![false; state.text().lines.len()];
        while !matches!(state.status(), Status::Ended(_)) && !must_stop(printed) {
            replies_read += usize::from(state.status() == Status::Waiting(Request::Reply));
            state = observe(state.answered_by(&mut script), |step, state| {
                by_statement.add(step, state.text());
                reached[step.line.index()] = true;
                has_exception |= step.exception().is_some();
                printed += step.output().trim().len();
                match must_stop(printed) {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                }
            });
        }
        let ends = matches!(state.status(), Status::Ended(ending) if ending != Ending::Limit)
            && replies_read <= replies.len();
        let touched = by_statement.all(state.text());
        Self {
            touched,
            by_statement,
            reached,
            steps: state.components.steps,
            replies_read,
            has_exception,
            ends,
        }
    }

    /// Whether it ends, and uses no variable that has not been assigned.
    pub fn is_portable(&self) -> bool {
        self.ends && !self.touched.contains(Requirement::InitialValue)
    }
}
