//! What the trace page needs in order to show Lee's view of each step: ξ and the control tree.

use std::collections::{BTreeMap, HashMap};

use serde_json::{Value, json};

use super::xi;
use crate::machine::{ControlNode, Instruction, Lee, Place, State, Step};

/// The most rows of a control tree.
const TREE_ROWS: usize = 60;

pub(super) struct LeesView {
    /// Each distinct tree, and its number by the instructions that it is made of.
    trees: Vec<Vec<ControlNode>>,
    numbers: HashMap<(Vec<Instruction>, usize), usize>,
    /// Each new s-key and s-for-stack, with the index of the step that makes it.
    keys: Vec<(usize, usize)>,
    for_stacks: Vec<(usize, usize)>,
    distinct_for_stacks: HashMap<Vec<String>, usize>,
    /// How ξ selects each variable, and its location if it has one.
    cells: BTreeMap<String, (String, Option<u64>)>,
}

impl LeesView {
    pub fn new() -> Self {
        let (trees, numbers, keys, for_stacks, distinct_for_stacks, cells) = Default::default();
        Self { trees, numbers, keys, for_stacks, distinct_for_stacks, cells }
    }

    /// The number of this state's control tree.
    pub fn tree(&mut self, state: &State) -> usize {
        let instructions = state.components.control.iter().take(TREE_ROWS).collect();
        *self.numbers.entry((instructions, state.unordered().count())).or_insert_with(|| {
            self.trees.push(state.control_tree(TREE_ROWS));
            self.trees.len() - 1
        })
    }

    pub fn add(&mut self, index: usize, taken: &Step, state: &State) {
        let key = state.components.data_pointer + 1;
        if self.keys.last().is_none_or(|(_, last)| *last != key) {
            self.keys.push((index, key));
        }
        if let Instruction::Stack(_)
        | Instruction::Compare(_)
        | Instruction::Lee(Lee::ExecuteNextSt(_)) = taken.instruction
        {
            let count = self.distinct_for_stacks.len();
            let number = *self.distinct_for_stacks.entry(xi::for_stack(state)).or_insert(count);
            if self.for_stacks.last().is_none_or(|(_, last)| *last != number) {
                self.for_stacks.push((index, number));
            }
        }
        taken.assignment.iter().for_each(|assignment| self.name(assignment.place, state));
    }

    pub fn name(&mut self, place: Place, state: &State) {
        let text = state.text();
        let cell = || (xi::cell(place, text), xi::location(place, text));
        self.cells.entry(place.name(text)).or_insert_with(cell);
    }

    pub fn into_json(mut self, start: &State) -> Value {
        let tree = self.tree(start);
        let mut stacks: Vec<_> = self.distinct_for_stacks.into_iter().collect();
        stacks.sort_by_key(|(_, number)| *number);
        json!({
            "start": xi::xi(start), "tree": tree, "trees": self.trees, "keys": self.keys, "cells": self.cells,
            "forStacks": self.for_stacks, "stacks": stacks.iter().map(|(rows, _)| rows).collect::<Vec<_>>(),
        })
    }
}
