//! The order of operands, where a program can tell: a DEF block can print and assign, and a factor
//! that comes second need not be evaluated if the first is zero.
//!
//! Otherwise the order decides only which exception comes first, and `ending.rs` allows for that.

use super::{Walked, Walker};
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::branch::Reordering;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::number::Number;
use crate::machine::Instruction;
use crate::syntax::{Body, ElementId, ExpressionId, NumericExpression, Operator};

/// Every order of two operands, and of three, but that in which they are written.
const OTHER_ORDERS: [&[usize]; 6] =
    [&[1, 0], &[0, 2, 1], &[1, 0, 2], &[1, 2, 0], &[2, 0, 1], &[2, 1, 0]];

impl Walker<'_, '_> {
    /// Takes a step that may expand into operands, and forks for their other orders.
    pub(super) fn expand(&mut self) -> Walked {
        let height = self.branch.state.components.control.len();
        self.step()?;
        if Choice::Order.clause(self.dialect()).is_none() {
            return Ok(());
        }
        let control = &self.branch.state.components.control;
        let is_operand = |each: &Instruction| {
            matches!(each, Instruction::EvaluateExpression(_) | Instruction::GetElementLocation(_))
        };
        let new = (control.len() + 1).saturating_sub(height);
        let count = control.iter().take(new).take_while(is_operand).count();
        if count < 2 || !self.can_tell_order(count) {
            return Ok(());
        }
        for order in OTHER_ORDERS.into_iter().filter(|order| order.len() == count) {
            self.fork(Choice::Order, |it| {
                it.reorder(order);
                Ok(())
            });
        }
        Ok(())
    }

    fn can_tell_order(&self, operands: usize) -> bool {
        let mut control = self.branch.state.components.control.iter();
        if self.text.functions.iter().any(|function| matches!(function.body, Body::Block { .. })) {
            return control.take(operands).any(|operand| match operand {
                Instruction::EvaluateExpression(id) => self.has_call(id),
                Instruction::GetElementLocation(id) => self.has_call_in_subscripts(id),
                _ => false,
            });
        }
        Choice::NeedlessOperand.clause(self.dialect()).is_some()
            && matches!(control.next(), Some(Instruction::EvaluateExpression(left)) if !self.is_leaf(left))
            && control.nth(1).is_some_and(|next| self.is_product(next))
    }

    fn is_leaf(&self, id: ExpressionId) -> bool {
        matches!(
            self.text.expressions[id],
            NumericExpression::Constant(_) | NumericExpression::Simple(_)
        )
    }

    fn is_product(&self, instruction: Instruction) -> bool {
        matches!(instruction, Instruction::IntInfixExpression(id)
            if matches!(self.text.expressions[id], NumericExpression::Infix(Operator::Multiply, ..)))
    }

    fn has_call(&self, id: ExpressionId) -> bool {
        // A long run of operators is deep on its left, so that side is a loop.
        let mut id = id;
        loop {
            id = match self.text.expressions[id] {
                NumericExpression::Defined(_) => return true,
                NumericExpression::Element(element) => return self.has_call_in_subscripts(element),
                NumericExpression::Infix(_, _, right) if self.has_call(right) => return true,
                NumericExpression::Infix(_, inner, _)
                | NumericExpression::Prefix(_, inner)
                | NumericExpression::Supplied(_, inner)
                | NumericExpression::Random(Some(inner)) => inner,
                _ => return false,
            };
        }
    }

    fn has_call_in_subscripts(&self, id: ElementId) -> bool {
        let element = &self.text.elements[id];
        self.has_call(element.first) || element.second.is_some_and(|second| self.has_call(second))
    }

    fn reorder(&mut self, order: &[usize]) {
        let control = &mut self.branch.machine().control;
        let operands: Vec<Instruction> = order.iter().filter_map(|_| control.pop()).collect();
        let height = control.len();
        order.iter().rev().for_each(|place| control.push(operands[*place]));
        let is_number =
            |place: &usize| matches!(operands[*place], Instruction::EvaluateExpression(_));
        let places = order.iter().copied().filter(is_number).collect();
        self.branch.course.reorderings.push(Reordering { height, places });
    }

    /// Once reordered operands are all evaluated, puts their values as the machine expects them.
    pub(super) fn restore_order(&mut self) {
        let height = self.branch.state.components.control.len();
        let Some(Reordering { places, .. }) =
            self.branch.course.reorderings.pop_if(|it| it.height == height)
        else {
            return;
        };
        let mut values: Vec<_> = places
            .iter()
            .rev()
            .map(|place| (*place, self.pop(), self.branch.machine().numbers.pop()))
            .collect();
        values.sort_by_key(|(place, ..)| *place);
        for (_, operand, own) in values {
            self.branch.operands.push(operand);
            self.branch.machine().numbers.push(own.unwrap_or_default());
        }
    }

    /// Forks for leaving out the expression on top, if it is the second factor and the first is zero.
    pub(super) fn skip_if_needless(&mut self) {
        let next = self.branch.state.components.control.iter().nth(1);
        if next.is_some_and(|next| self.is_product(next))
            && self.operand(0).number.bounds.exact() == Some(0.0)
        {
            self.fork(Choice::NeedlessOperand, |it| {
                it.branch.machine().control.pop();
                it.branch.machine().numbers.push(1.0);
                it.branch.operands.push(Number::new(Bounds::point(1.0)).into());
                Ok(())
            });
        }
    }
}
