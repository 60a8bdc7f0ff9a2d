//! The definition's own run of a program, in outline.

use std::ops::ControlFlow;

use super::Limits;
use super::coverage::ByStatement;
use crate::interpreter::{Script, observe};
use crate::machine::{Ending, Request, State, Status};
use crate::standard::Requirements;
use crate::syntax::Statement;

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The requirements that it exercises.
    pub touched: Requirements,
    pub by_statement: ByStatement,
    pub steps: u64,
    /// Whether it prints more than spaces and prompts.
    pub prints: bool,
    /// Whether it leaves no row of the output open.
    pub ends_its_row: bool,
    /// How many data stand after the last that it reads.
    pub data_left: usize,
    /// How many replies it asks for, which is one too many if they run out.
    pub replies_read: usize,
    pub has_exception: bool,
    /// The rules of its exceptions.
    pub exceptions: Requirements,
    /// Whether an exception ends it.
    pub is_fatal: bool,
    /// Whether it comes to an end within the limits, and has all the replies that it asks for.
    pub ends: bool,
}

impl Outline {
    pub fn of(mut state: State, replies: &[String], limits: Limits<'_>) -> Self {
        let (mut by_statement, mut script) =
            (ByStatement::declared(state.text()), Script::new(replies));
        let (mut replies_read, mut has_exception, mut printed) = (0, false, 0);
        let must_stop = |printed: usize| printed > limits.most_output || limits.is_interrupted();
        let (mut prints, mut ends_its_row) = (false, true);
        let mut exceptions = Requirements::default();
        while !matches!(state.status(), Status::Ended(_)) && !must_stop(printed) {
            replies_read += usize::from(state.status() == Status::Waiting(Request::Reply));
            state = observe(state.answered_by(&mut script), |step, state| {
                by_statement.add(step, state.text());
                has_exception |= step.exception().is_some();
                exceptions.extend(step.exception().and_then(|it| it.requirement));
                let is_print =
                    matches!(state.text().lines[step.line].statement, Statement::Print(_));
                prints |= is_print && !step.output().trim().is_empty();
                ends_its_row = step.output().chars().last().map_or(ends_its_row, |it| it == '\n');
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
            prints,
            ends_its_row,
            data_left: state.text().data.len().saturating_sub(state.components.data_pointer),
            steps: state.components.steps,
            replies_read,
            has_exception,
            exceptions,
            is_fatal: state.status() == Status::Ended(Ending::Fatal),
            ends,
        }
    }
}
