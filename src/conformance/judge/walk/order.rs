//! The order of operands, where a program can tell: a call can print and assign, and a factor need
//! not be evaluated if the other is zero.
//!
//! Otherwise the order decides only which exception comes first, and `ending.rs` allows for that.

use super::Walker;
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::number::Number;
use crate::machine::{Instruction, Shift, Turn};
use crate::syntax::{ExpressionId, NumericExpression, Operator};

impl Walker<'_, '_> {
    /// Forks for each other instruction that could go next and make a difference.
    pub(super) fn fork_for_other_orders(&mut self) {
        let Some(top) = self.branch.state.components.control.last() else { return };
        if self.orders.has_call_with_effects(&self.branch.state) || self.is_order_open() {
            let turns = self.orders.that_matter(&self.branch.state);
            self.search.spend(turns.len() as u64);
            let height = self.branch.state.components.control.len() - 1;
            turns.into_iter().filter(|it| it.height < height).for_each(|it| self.fork_for(it));
        } else if Choice::NeedlessOperand.clause(self.dialect()).is_some()
            && matches!(top, Instruction::EvaluateExpression(left) if !self.is_leaf(left))
            && self.is_product(2)
            && let Some(&right) = self.branch.state.turns().get(1)
            && right.height + 2 == self.branch.state.components.control.len()
            && matches!(right.instruction, Instruction::EvaluateExpression(_))
        {
            self.fork_for(right.whole());
        }
    }

    fn fork_for(&mut self, turn: Turn) {
        self.fork(Choice::Order, |it| {
            let shift = it.branch.machine().bring_forward(turn);
            shift.into_iter().for_each(|shift| it.follow(shift));
            Ok(())
        });
    }

    /// Puts back what has gone ahead of its turn, and hands over the values whose turn has come.
    pub(super) fn settle(&mut self) {
        while let Some(shift) = self.branch.machine().settle_mark() {
            self.follow(shift);
        }
    }

    /// Moves the bounds of numbers as the machine has moved the numbers.
    fn follow(&mut self, shift: Shift) {
        let (operands, early) = (&mut self.branch.operands, &mut self.branch.course.early);
        match shift {
            Shift::ToStack { above, count } => {
                let end = early.len().saturating_sub(above);
                operands.extend(early.drain(end.saturating_sub(count)..end).rev());
            }
            Shift::ToMarks { above, count } => {
                let place = early.len().saturating_sub(above);
                early.splice(place..place, operands.drain(operands.len().saturating_sub(count)..));
            }
        }
    }

    fn is_leaf(&self, id: ExpressionId) -> bool {
        matches!(
            self.text.expressions[id],
            NumericExpression::Constant(_) | NumericExpression::Simple(_)
        )
    }

    /// Whether the instruction with this many above it multiplies.
    fn is_product(&self, depth: usize) -> bool {
        matches!(self.branch.state.components.control.iter().nth(depth),
            Some(Instruction::IntInfixExpression(id))
            if matches!(self.text.expressions[id], NumericExpression::Infix(Operator::Multiply, ..)))
    }

    /// Forks for leaving out the expression on top, if it is a factor and the other is zero.
    pub(super) fn skip_if_needless(&mut self) {
        let machine = &self.branch.state.components;
        let is_early = machine
            .marks
            .last()
            .is_some_and(|mark| mark.holds_number() && mark.height + 1 == machine.control.len());
        let other = match self.branch.course.early.last() {
            Some(other) if is_early => *other,
            _ if machine.is_ahead() => return,
            _ => self.operand(0),
        };
        if self.is_product(1) && other.number.bounds.exact() == Some(0.0) {
            self.fork(Choice::NeedlessOperand, |it| {
                it.branch.machine().control.pop();
                it.branch.machine().numbers.push(1.0);
                it.branch.operands.push(Number::new(Bounds::point(1.0)).into());
                Ok(())
            });
        }
    }
}
