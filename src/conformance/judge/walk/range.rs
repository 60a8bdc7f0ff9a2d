//! Overflow and underflow, where machine infinity and infinitesimal are known only within bounds.

use super::{Walked, Walker};
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::number::{Chain, Number};
use crate::interpreter::Origin;
use crate::machine::{Effect, Step};
use crate::standard::{Force, Requirement};
use crate::syntax::{ExpressionId, Id, NumericExpression, Operator};

/// Every document has exrads of two digits, so no range is taken to be shorter than this.
const SHORTEST_RANGE: f64 = 1e10;
/// The gaps between the least numbers of single and of double precision.
const LAST_GAPS: [f64; 2] = [1.5e-45, 5e-324];

impl Walker<'_, '_> {
    /// Deals with the number on top being out of range, or perhaps so. `is_nonzero` says that a
    /// bound of zero may stand for a number too small for a double.
    pub(super) fn within_range(
        &mut self,
        is_nonzero: bool,
        origin: Origin,
        taken: &Step,
    ) -> Walked {
        let bounds = self.operand(0).number.bounds;
        let (greatest, least) = (bounds.greatest(), bounds.least());
        let is_zero = greatest == 0.0 && !is_nonzero;
        if is_zero
            || (1.0 / SHORTEST_RANGE..SHORTEST_RANGE).contains(&greatest)
                && (least == 0.0 || least > 1.0 / SHORTEST_RANGE)
        {
            return Ok(());
        }
        let latitude = self.search.matcher.latitude;
        let (infinity, infinitesimal) = (latitude.infinity, latitude.infinitesimal);
        let own = taken.effect;
        if least < infinitesimal.most * 0.999 && (least > 0.0 || greatest < 1.0 / SHORTEST_RANGE) {
            let can_stay = greatest >= infinitesimal.least;
            let cases = [true, false].into_iter().filter(|is_lost| *is_lost || can_stay);
            self.split(Choice::Range, own == Effect::Underflowed, cases, |it, is_lost| {
                if is_lost {
                    it.underflow(origin);
                } else {
                    it.lose_digits();
                }
                Ok(())
            })?;
        } else if latitude.may_be_short() && least > 0.0 && least < 1.0 / SHORTEST_RANGE {
            self.fork(Choice::ShortRange, |it| {
                it.underflow(origin);
                Ok(())
            });
        }
        if self.operand(0).number.bounds.greatest() / 1.001 > infinity.least {
            let can_stay = least <= infinity.most;
            let can_overflow = !can_stay || own == Effect::Overflowed || self.could_report();
            let cases = [(true, can_overflow), (false, can_stay)];
            let cases = cases.into_iter().filter_map(|(case, can)| can.then_some(case));
            self.split(Choice::Range, own == Effect::Overflowed, cases, |it, overflows| {
                if overflows {
                    it.overflow(origin, infinity.least);
                } else {
                    it.hold_below(infinity.most);
                }
                Ok(())
            })?;
        } else if latitude.may_be_short() && greatest > SHORTEST_RANGE && self.could_report() {
            self.fork(Choice::ShortRange, |it| {
                it.overflow(origin, SHORTEST_RANGE);
                Ok(())
            });
        }
        Ok(())
    }

    /// A power whose bounds reach down to zero may underflow, however large it may also be.
    pub(super) fn may_vanish(&mut self) {
        if !self.has_known_sign(0) {
            self.may_report();
        }
    }

    fn hold_below(&mut self, most: f64) {
        let number = self.operand(0).number;
        // Beyond the doubles, all that is known is that it is at least the greatest of them.
        let Bounds { low, high } = number.bounds;
        let held = Bounds { low: low.clamp(-most, f64::MAX), high: high.clamp(f64::MIN, most) };
        if held != number.bounds {
            self.replace(0, Number::new(held));
        }
    }

    /// Forks for an operation whose result is infinite because an operand is (ISO 6373 4.12).
    pub(super) fn may_stay_infinite(&mut self, operands: usize) {
        let Some(_) = Choice::StaysInfinite.clause(self.dialect()) else { return };
        let infinity = self.search.matcher.latitude.infinity;
        let mut numbers = (0..operands).map(|depth| self.operand(depth).number);
        if !numbers.any(|it| it.bounds.greatest() >= infinity.least) {
            return;
        }
        for sign in [1.0, -1.0] {
            self.fork(Choice::StaysInfinite, |it| {
                for depth in 0..operands {
                    it.steer(depth, 1.0);
                    it.pop();
                }
                it.step()?;
                it.push(Number::new(Bounds::around([sign * infinity.least, sign * infinity.most])));
                it.may_report();
                Ok(())
            });
        }
    }

    /// The number on top overflows, on a machine whose infinity is at least this.
    fn overflow(&mut self, origin: Origin, least: f64) {
        let (number, (_, [rule, recovery, ..])) = (self.operand(0).number, origin.rules());
        let most = self.search.matcher.latitude.infinity.most.min(number.bounds.greatest());
        let Bounds { low, high } = number.bounds;
        let signs = [(-1.0, low < -least), (1.0, high > least)];
        let signs = Bounds::around(signs.into_iter().filter_map(|(sign, can)| can.then_some(sign)));
        let size = Bounds { low: least, high: most };
        self.replace(0, Number::new(signs.combine(size, |sign, size| sign * size)));
        self.misuse(origin);
        self.nonfatal(rule, recovery);
    }

    /// After an exception, the number on top has the sign of the machine infinity that is due.
    pub(super) fn infinity(&mut self, rule: Requirement, recovery: Requirement) {
        let (number, latitude) = (self.operand(0).number, self.search.matcher.latitude);
        let infinite = |it: &mut Walker<'_, '_>, low: f64| {
            let size = Bounds { low, high: latitude.infinity.most };
            it.replace(0, Number::new(number.bounds.combine(size, |sign, size| sign * size)));
            it.nonfatal(rule, recovery);
        };
        if latitude.may_be_short() {
            self.fork(Choice::ShortRange, |it| {
                infinite(it, SHORTEST_RANGE);
                Ok(())
            });
        }
        infinite(self, latitude.infinity.least);
    }

    /// An exception whose recommended value is on top. The run may end, or supply another.
    fn nonfatal(&mut self, rule: Requirement, recovery: Requirement) {
        self.may_end(Choice::NoRecovery(recovery));
        self.must_report(rule);
        self.fork(Choice::OtherRecovery(recovery), |it| {
            it.replace(0, Number::new(Bounds::ANY));
            Ok(())
        });
    }

    fn underflow(&mut self, origin: Origin) {
        let (number, (_, [.., rule, reported])) = (self.operand(0).number, origin.rules());
        self.doubt_if(|it| it.exceptions, Choice::Range);
        self.replace(0, Number::new(Bounds::point(0.0)));
        self.misuse(origin);
        let dialect = self.dialect();
        match reported.force(dialect) == Force::Required && number.bounds.least() > 0.0 {
            true => self.must_report(rule),
            false => self.may_report(),
        }
        self.may_end(Choice::NoRecovery(reported));
    }

    fn misuse(&mut self, origin: Origin) {
        if origin == Origin::Function {
            self.may_end(Choice::Misuse);
        }
    }

    /// Just above its infinitesimal, a binary machine has fewer digits.
    fn lose_digits(&mut self) {
        let number = self.operand(0).number;
        let gap = LAST_GAPS.into_iter().find(|gap| number.bounds.greatest() >= gap / 3.0);
        self.replace(0, Number::new(number.bounds.widened(gap.unwrap_or(LAST_GAPS[1]))));
    }

    /// Forks for the groupings of this chain that leave the range where this one does not, or the
    /// other way round. `at` is its last operation, unless brackets close it.
    pub(super) fn regroup(&mut self, chain: Chain, at: Option<ExpressionId>) {
        let latitude = self.search.matcher.latitude;
        if chain.reach() < latitude.infinity.least.min(1.0 / latitude.infinitesimal.most) {
            return;
        }
        let number = self.operand(0).number;
        if at.is_some_and(|at| self.is_continued(at, chain.is_sum)) {
            // What is out of range here need not be so when the chain is complete.
            self.fork(Choice::Grouping, |it| {
                if !number.bounds.greatest().is_normal() {
                    it.replace(0, Number::new(Bounds::ANY));
                }
                Ok(())
            });
        }
        if chain.operands > 2 && self.could_report() {
            self.fork(Choice::Grouping, |it| {
                it.replace(0, Number::new(Bounds::ANY));
                it.nonfatal(Requirement::Overflow, Requirement::OverflowRecovery);
                Ok(())
            });
        }
        if chain.operands > 2 && !chain.is_sum {
            self.fork(Choice::Grouping, |it| {
                it.underflow(Origin::Operation);
                Ok(())
            });
        }
    }

    /// Whether a like operation takes the result of this one.
    fn is_continued(&self, at: ExpressionId, is_sum: bool) -> bool {
        let (text, row) = (self.text, self.text.positions[at].row);
        let later = (at.index() + 1..text.expressions.len()).map(ExpressionId::new);
        later.take_while(|id| text.positions[*id].row == row).any(|id| match text.expressions[id] {
            NumericExpression::Infix(Operator::Add | Operator::Subtract, left, _) => {
                is_sum && left == at
            }
            NumericExpression::Infix(Operator::Multiply | Operator::Divide, left, _) => {
                !is_sum && left == at
            }
            _ => false,
        })
    }
}
