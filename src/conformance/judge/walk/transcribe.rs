//! Taking a branch through one statement of a trace, and writing down what it does.

use super::Walker;
use crate::conformance::judge::branch::Branch;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::search::Search;
use crate::conformance::judge::transcript::Transcript;
use crate::machine::{Ending, Status, Step};
use crate::trace::orders::Orders;

/// Goes on until the branch's transcript has a whole statement, or its machine makes a new request.
/// Says whether the branch is still a run to be followed. Its forks are left in the search.
pub(in crate::conformance::judge) fn transcribe(
    search: &mut Search<'_>,
    orders: &Orders,
    branch: &mut Branch,
) -> bool {
    let text = branch.state.definition.text.clone();
    let mut walker = Walker { search, text: &text, orders, branch };
    loop {
        walker.settle();
        let Branch { transcript, state, .. } = &*walker.branch;
        if transcript.as_ref().is_none_or(|it| it.record.is_whole(state)) {
            return true;
        } else if walker.advance().is_err() {
            return walker.has_noted_its_end();
        } else if let Status::Waiting(_) = walker.branch.state.status() {
            return true;
        }
    }
}

impl Walker<'_, '_> {
    /// Writes in the branch's transcript, if it has one.
    pub(super) fn note(&mut self, write: impl FnOnce(&mut Transcript)) {
        if let Some(transcript) = &mut self.branch.transcript {
            write(transcript);
        }
    }

    pub(super) fn note_step(&mut self, taken: &Step) {
        if let Some(transcript) = &mut self.branch.transcript {
            transcript.record.add_effects(taken, &self.branch.state);
            transcript.record.add_rules(taken);
        }
    }

    pub(super) fn has_noted_its_end(&self) -> bool {
        self.branch.transcript.as_ref().is_some_and(|it| it.record.ending.is_some())
    }

    /// With a transcript, a run that ends here by this choice is a branch like any other.
    pub(super) fn fork_to_end(&mut self, choice: Choice) {
        if self.branch.transcript.is_some() {
            self.fork(choice, |it| {
                it.branch.machine().status = Status::Ended(Ending::Fatal);
                it.note(|it| (it.record.ending, it.ends_by_choice) = (Some(Ending::Fatal), true));
                Ok(())
            });
        }
    }
}
