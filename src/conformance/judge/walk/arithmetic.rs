//! The bounds of what constants, operators and functions give (ECMA-55 6, 8 and 9).

use super::{Walked, Walker};
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::branch::Operand;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::memory::Slot;
use crate::conformance::judge::number::{Chain, Number};
use crate::interpreter::Origin;
use crate::machine::Step;
use crate::number::Numeral;
use crate::standard::{IntFunction, Requirement, RndArgument};
use crate::syntax::{ExpressionId, LoopId, Operator, Sign, Supplied};

impl Walker<'_, '_> {
    /// A constant, or a datum that goes to a numeric variable.
    pub(super) fn numeral(&mut self, text: &str, origin: Origin) -> Walked {
        let (value, digits) = (Numeral(text).nearest_double(), Numeral(text).significant_digits());
        let taken = self.step()?;
        let number = Number::new(Bounds::of_constant(value, digits));
        // A page is not held to this: some machines read a datum and a constant by different code.
        self.push(if self.seeks_agreement() { number.of_constant(value) } else { number });
        self.constant_limit(text);
        self.within_range(digits > 0, origin, &taken)
    }

    pub(super) fn prefix(&mut self, sign: Sign) -> Walked {
        let Operand { mut number, mut chain, .. } = self.pop();
        self.step()?;
        if sign == Sign::Minus {
            (number, chain) = (number.negated(), chain.map(Chain::negated));
        }
        self.push(Operand { chain, ..number.into() });
        Ok(())
    }

    /// A sum, a difference, a product or a quotient, at this node if it has one.
    pub(super) fn infix(&mut self, operator: Operator, at: Option<ExpressionId>) -> Walked {
        if operator == Operator::Divide && !self.has_known_sign(0) {
            return self.split_by_sign(0);
        }
        self.may_stay_infinite(2);
        let (right, left, taken) = (self.pop().number, self.pop(), self.step()?);
        if operator == Operator::Divide && right.bounds.exact() == Some(0.0) {
            // Zero has no sign to give to machine infinity.
            let signs = left.number.bounds.map(f64::signum);
            let signs =
                if left.number.bounds.contains(0.0) { signs.including(-1.0) } else { signs };
            self.push(Number::new(signs));
            self.infinity(Requirement::DivisionByZero, Requirement::DivisionByZeroRecovery);
            return Ok(());
        }
        if operator == Operator::Subtract && left.number.is_same_constant(&right) {
            self.push(Number::new(Bounds::point(0.0)));
            return Ok(());
        }
        self.operate(operator, &left, &right, at, &taken)
    }

    pub(super) fn increment(&mut self, block: LoopId, variable: Operand) -> Walked {
        let (increment, taken) = (self.stored(Slot::Increment(block)), self.step()?);
        self.operate(Operator::Add, &variable, &increment.number, None, &taken)
    }

    fn operate(
        &mut self,
        operator: Operator,
        left: &Operand,
        right: &Number,
        at: Option<ExpressionId>,
        taken: &Step,
    ) -> Walked {
        let chain = Chain::of(&left.number, left.chain, operator).then(operator, right);
        let bounds = chain.bounds([&left.number, right], self.branch.course.digits);
        let result = Number::new(bounds);
        let is_whole = operator != Operator::Divide && left.number.is_whole && right.is_whole;
        let result = result.whole().filter(|_| is_whole).unwrap_or(result);
        let is_bracketed = at.is_none_or(|at| self.text.bracketed.contains(&at));
        self.push(Operand { chain: Some(chain).filter(|_| !is_bracketed), ..result.into() });
        self.regroup(chain, at.filter(|_| !is_bracketed));
        let is_zero = |number: &Number| number.bounds.exact() == Some(0.0);
        let is_nonzero = !chain.is_sum && !is_zero(&left.number) && !is_zero(right);
        self.within_range(is_nonzero, Origin::Operation, taken)
    }

    pub(super) fn involution(&mut self) -> Walked {
        let (base, exponent) = (self.operand(1).number, self.operand(0).number);
        let (x, y) = (base.bounds, exponent.bounds);
        let is_always_defined = exponent.is_whole && y.low > 0.0;
        if !is_always_defined && !self.has_known_sign(1) {
            return self.split_by_sign(1);
        } else if x.exact() == Some(0.0) && !self.has_known_sign(0) {
            return self.split_by_sign(0);
        } else if x.high < 0.0 && !exponent.is_whole && y.integers().is_some() {
            let own = self.own_value(0) == libm::trunc(self.own_value(0));
            return self.split(Choice::Sign, own, [true, false].into_iter(), |it, is_whole| {
                let fraction = Number::new(Bounds::point(0.5));
                it.replace(0, exponent.whole().filter(|_| is_whole).unwrap_or(fraction));
                Ok(())
            });
        }
        self.may_stay_infinite(2);
        let (_, _, taken) = (self.pop(), self.pop(), self.step()?);
        let bounds = match (x.exact(), y.exact()) {
            (_, Some(0.0)) => Bounds::point(1.0),
            (Some(0.0), _) if y.low > 0.0 => x,
            (Some(0.0), _) => {
                self.push(Number::new(Bounds::point(1.0)));
                self.infinity(Requirement::ZeroToNegative, Requirement::ZeroToNegativeRecovery);
                return Ok(());
            }
            _ => x.power(y, self.branch.course.digits),
        };
        self.push(Number::new(bounds));
        self.may_vanish();
        self.within_range(x.exact() != Some(0.0), Origin::Operation, &taken)
    }

    pub(super) fn supplied(&mut self, function: Supplied) -> Walked {
        let argument = self.operand(0).number;
        let x = argument.bounds;
        let (is_inside, is_outside) = match function {
            Supplied::Log => (x.low > 0.0, x.high <= 0.0),
            Supplied::Sqr => (x.low >= 0.0, x.high < 0.0),
            _ => (true, false),
        };
        if is_outside {
            let rule = if function == Supplied::Log {
                Requirement::LogDomain
            } else {
                Requirement::SqrDomain
            };
            self.fork(Choice::Misuse, |it| {
                it.steer(0, 1.0);
                it.pop();
                it.step()?;
                it.push(Number::new(Bounds::ANY));
                it.must_report(rule);
                Ok(())
            });
        } else if !is_inside {
            return self.split_by_sign(0);
        }
        self.may_stay_infinite(usize::from(!is_outside));
        let (_, taken) = (self.pop(), self.step()?);
        let value = match (function, self.dialect().choices().int) {
            (Supplied::Int, IntFunction::TowardZero) => x.map(libm::trunc),
            // No arithmetic is needed for these, so a program may count on them.
            (Supplied::Sin | Supplied::Tan, _)
                if self.seeks_agreement() && x.exact() == Some(0.0) =>
            {
                x
            }
            (Supplied::Log, _) if self.seeks_agreement() && x.exact() == Some(1.0) => {
                Bounds::point(0.0)
            }
            _ => x.supplied(function, self.branch.course.digits),
        };
        let is_whole = matches!(function, Supplied::Int | Supplied::Sgn)
            || (function == Supplied::Abs && argument.is_whole);
        let value = match function {
            Supplied::Abs if x.low > 0.0 => argument,
            Supplied::Abs if x.high < 0.0 => argument.negated(),
            _ => Number::new(value),
        };
        self.push(value.whole().filter(|_| is_whole).unwrap_or(value));
        match function {
            Supplied::Abs => Ok(()),
            Supplied::Int | Supplied::Sgn => self.split_at_edge(),
            Supplied::Exp => {
                self.may_vanish();
                self.within_range(true, Origin::Function, &taken)
            }
            _ => self.within_range(false, Origin::Function, &taken),
        }
    }

    pub(super) fn random(&mut self) -> Walked {
        let argument = self.dialect().choices().rnd;
        if argument != RndArgument::Forbidden {
            self.pop();
        }
        let low = if argument == RndArgument::Seeds { f64::MIN_POSITIVE } else { 0.0 };
        self.note(|it| it.guesses = true);
        self.step()?;
        let bounds = self.same_draw(Bounds { low, high: 1.0_f64.next_down() });
        self.push(Number::new(bounds));
        Ok(())
    }
}
