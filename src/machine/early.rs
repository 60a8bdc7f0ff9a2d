//! Carrying out an instruction ahead of its turn.
//!
//! The control is a tree, kept as a stack on which each instruction lies below its children. The top
//! is the leaf that the profile takes next. To take another leaf, it is brought to the top with its
//! operands, where its rule works as ever. What the rule leaves is then put back in its place.

use super::instruction::Instruction;
use super::lee::Lee;
use super::mark::{Mark, Marked, Until};
use super::place::Returned;
use super::state::{Components, State, Status};
use crate::standard::{Grain, Loops};
use crate::syntax::NumericExpression;

/// An instruction that may go next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Turn {
    pub instruction: Instruction,
    /// How many instructions lie below it.
    pub height: usize,
    operands: usize,
    /// Whether nothing else may go until it has given its value.
    is_whole: bool,
}

impl Turn {
    /// The same instruction, with all that it expands into.
    pub fn whole(self) -> Self {
        Self { is_whole: true, ..self }
    }
}

/// How numbers have moved between the marks and the stack, for whoever keeps a copy of the two.
/// `above` counts the marked numbers that lie above the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shift {
    ToStack { above: usize, count: usize },
    ToMarks { above: usize, count: usize },
}

/// An instruction with the number of those below it, or a mark.
#[derive(Clone, Copy, Debug)]
pub(super) enum Entry {
    Instruction(Instruction, usize),
    Mark(Marked),
}

impl State {
    /// The instructions that may go next. The first is the profile's.
    pub(crate) fn turns(&self) -> Vec<Turn> {
        let control = &self.components.control;
        let Some(top) = control.last().filter(|_| self.status() == Status::Running) else {
            return Vec::new();
        };
        let mut turns = vec![Turn {
            instruction: top,
            height: control.len() - 1,
            operands: 0,
            is_whole: false,
        }];
        let mut values = 0;
        for entry in self.siblings().into_iter().skip(1) {
            let Entry::Instruction(instruction, height) = entry else {
                values += 1;
                continue;
            };
            let operands = instruction.operands(self.text()).unwrap_or(0);
            if operands <= std::mem::take(&mut values) {
                let is_whole = self.begins_call(instruction);
                turns.push(Turn { instruction, height, operands, is_whole });
            }
        }
        turns
    }

    /// The instructions whose order is open, whether or not they can go yet.
    pub(crate) fn unordered(&self) -> impl Iterator<Item = Instruction> {
        self.siblings().into_iter().filter_map(|entry| match entry {
            Entry::Instruction(instruction, _) => Some(instruction),
            Entry::Mark(_) => None,
        })
    }

    /// What is left of the operands of one statement or call. A call that has begun hides the rest.
    fn siblings(&self) -> Vec<Entry> {
        let floor = self.components.frames.last().map_or(0, |frame| frame.height as usize);
        // ECMA-55 13.4 sets the limit and then the increment, by two statements.
        let keeps_order = self.definition.choices.loops == Loops::AssignThenTest;
        let (mut entries, mut operands) = (Vec::new(), Vec::new());
        for entry in self.components.entries() {
            match entry {
                Entry::Instruction(_, height) if height < floor => break,
                Entry::Instruction(Instruction::Stack(_), _) if keeps_order => {
                    entries.truncate(operands.first().copied().unwrap_or(0));
                    break;
                }
                Entry::Instruction(it, _) => match it.operands(self.text()) {
                    Some(count) => operands.truncate(operands.len().saturating_sub(count)),
                    None => break,
                },
                Entry::Mark(Marked::Value(_)) => {}
                Entry::Mark(_) => break,
            }
            entries.push(entry);
            // Each operand so far, by the number of entries up to its end.
            operands.push(entries.len());
        }
        entries
    }

    /// Whether the instruction expands into the arguments and the body of a defined function.
    pub(crate) fn begins_call(&self, instruction: Instruction) -> bool {
        match (instruction, self.definition.choices.grain) {
            (Instruction::EvaluateExpression(id), Grain::Merged)
            | (Instruction::Lee(Lee::IntFunctionRef(id)), Grain::Lee) => {
                matches!(self.text().expressions[id], NumericExpression::Defined(_))
            }
            _ => false,
        }
    }
}

impl Components {
    /// The instructions and the marks together, from the top down.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        let mut marks = self.marks.iter().rev().peekable();
        let mut instructions = self.control.iter().zip((0..self.control.len()).rev()).peekable();
        std::iter::from_fn(move || {
            let (_, height) = *instructions.peek()?;
            match marks.next_if(|mark| mark.height > height) {
                Some(mark) => Some(Entry::Mark(mark.kind)),
                None => instructions.next().map(|(it, height)| Entry::Instruction(it, height)),
            }
        })
    }

    /// Whether the instruction on top has just been brought there.
    pub fn is_ahead(&self) -> bool {
        self.marks.last().is_some_and(|mark| {
            matches!(mark.kind, Marked::Ahead { .. }) && mark.height + 1 == self.control.len()
        })
    }

    /// Makes this the instruction that the next step carries out.
    pub fn bring_forward(&mut self, turn: Turn) -> Option<Shift> {
        if turn.height + 1 == self.control.len() {
            return None;
        }
        let above = self.control.split_off(turn.height + 1);
        self.control.pop();
        self.control.extend(above);

        let count = self.marks.iter().rev().take_while(|mark| mark.height > turn.height).count();
        let mut operands = self.marks.split_off(self.marks.len() - count);
        let others = operands.split_off(turn.operands);
        let shift = Shift::ToStack { above: numbers_in(&others), count: numbers_in(&operands) };
        self.marks.push_back(Mark { height: turn.height, kind: Marked::Gap });
        self.marks.extend(others.into_iter().map(|mark| Mark { height: mark.height - 1, ..mark }));

        let until = if turn.is_whole { Until::Value } else { Until::Step(self.steps + 1) };
        let (numbers, locations) = (self.numbers.len(), self.locations.len());
        let kind = Marked::Ahead { numbers, locations, until };
        self.marks.push_back(Mark { height: self.control.len(), kind });
        operands.iter().rev().for_each(|operand| self.hand_over(operand));
        self.control.push(turn.instruction);
        Some(shift)
    }

    /// Deals with the topmost mark, if its time has come. After each step, this is due until it
    /// gives `None`.
    pub fn settle_mark(&mut self) -> Option<Shift> {
        let mark = *self.marks.last().filter(|_| self.status == Status::Running)?;
        let is_on_top = mark.height == self.control.len();
        match mark.kind {
            Marked::Value(_) if is_on_top => {
                self.marks.pop_back();
                self.hand_over(&mark);
                Some(Shift::ToStack { above: 0, count: mark.holds_number().into() })
            }
            Marked::Ahead { numbers, locations, until }
                if is_on_top || until == Until::Step(self.steps) =>
            {
                self.marks.pop_back();
                let numbers = self.numbers.split_off(numbers).into_iter().map(Returned::Number);
                let locations = self.locations.split_off(locations);
                let values = numbers.chain(locations.into_iter().map(Returned::Location));
                let expansion = self.control.split_off(mark.height);
                self.fill_gap(expansion, values.collect())
            }
            _ => None,
        }
    }

    /// Puts an expansion, with these values on top of it, where its instruction came from.
    fn fill_gap(&mut self, expansion: Vec<Instruction>, values: Vec<Returned>) -> Option<Shift> {
        let count = self.marks.iter().rev().position(|mark| mark.kind == Marked::Gap)?;
        let others = self.marks.split_off(self.marks.len() - count);
        let (gap, growth) = (self.marks.pop_back()?, expansion.len());
        let above = self.control.split_off(gap.height);
        self.control.extend(expansion.into_iter().chain(above));

        let marked = |value| Mark { height: gap.height + growth, kind: Marked::Value(value) };
        let values: im::Vector<Mark> = values.into_iter().map(marked).collect();
        let shift = Shift::ToMarks { above: numbers_in(&others), count: numbers_in(&values) };
        self.marks.extend(values);
        self.marks.extend(others.into_iter().map(|it| Mark { height: it.height + growth, ..it }));
        Some(shift)
    }

    /// Puts a marked value where the rules look for their operands.
    fn hand_over(&mut self, mark: &Mark) {
        match mark.kind {
            Marked::Value(Returned::Number(number)) => self.numbers.push(number),
            Marked::Value(Returned::Location(location)) => self.locations.push(location),
            _ => {}
        }
    }
}

fn numbers_in(marks: &im::Vector<Mark>) -> usize {
    marks.iter().filter(|mark| mark.holds_number()).count()
}
