//! The control as the tree that it stands for.

use serde::Serialize;

use super::early::Entry;
use super::mark::Marked;
use super::state::State;

/// One row of the control tree. An instruction waits for the deeper rows that follow it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct ControlNode {
    /// The instruction with its arguments, or a value that was returned ahead of its turn.
    pub text: String,
    /// How many instructions wait for it.
    pub depth: usize,
    /// Whether it is one of those that may go next.
    pub may_go_next: bool,
}

impl State {
    /// The control as a tree, root first. It has only the `most` rows that are nearest their turn.
    pub fn control_tree(&self, most: usize) -> Vec<ControlNode> {
        let turns = self.turns();
        let mut subtrees: Vec<Vec<ControlNode>> = Vec::new();
        for entry in self.components.entries().take(most) {
            let (text, children, may_go_next) = match entry {
                Entry::Instruction(instruction, height) => (
                    instruction.show(self.text()),
                    // What works out no operand waits for all that comes before it.
                    instruction.operands(self.text()).unwrap_or(usize::MAX),
                    turns.iter().any(|turn| turn.height == height),
                ),
                Entry::Mark(Marked::Value(value)) => {
                    (format!("PASS: {}", value.show(self.text())), 0, false)
                }
                Entry::Mark(Marked::Gap) => ("the value of the call".to_owned(), 0, false),
                Entry::Mark(Marked::Ahead { .. }) => continue,
            };
            let children = subtrees.split_off(subtrees.len().saturating_sub(children));
            let below = children.into_iter().flatten();
            let below = below.map(|node| ControlNode { depth: node.depth + 1, ..node });
            let root = ControlNode { text, depth: 0, may_go_next };
            subtrees.push(std::iter::once(root).chain(below).collect());
        }
        subtrees.concat()
    }
}
