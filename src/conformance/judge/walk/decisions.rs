//! The instructions that turn numbers into control: comparisons, loops, subscripts and ON.

use std::cmp::Ordering;

use super::{Walked, Walker};
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::branch::Operand;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::memory::Slot;
use crate::conformance::judge::number::Number;
use crate::machine::Effect;
use crate::standard::{Requirement, ToInteger};
use crate::syntax::{ElementId, LoopId, Relation, Statement};

/// The least magnitude above zero.
const TINY: f64 = f64::from_bits(1);

fn holds(relation: Relation, left: f64, right: f64) -> bool {
    let ordering = left.partial_cmp(&right).unwrap_or(Ordering::Equal);
    match relation {
        Relation::Equal => ordering.is_eq(),
        Relation::NotEqual => ordering.is_ne(),
        Relation::Less => ordering.is_lt(),
        Relation::Greater => ordering.is_gt(),
        Relation::NotGreater => ordering.is_le(),
        Relation::NotLess => ordering.is_ge(),
    }
}

/// What two numbers can be if the relation between them has this truth, if it can have it.
fn given(relation: Relation, truth: bool, left: &Number, right: &Number) -> Option<[Number; 2]> {
    let (a, b) = (left.bounds, right.bounds);
    let up_to = |high: f64| Bounds { high, ..Bounds::ANY };
    let from = |low: f64| Bounds { low, ..Bounds::ANY };
    // A bound at the end of the doubles stands for all that lies beyond it.
    let below = |high: f64| if high.abs() >= f64::MAX { high } else { high.next_down() };
    let above = |low: f64| if low.abs() >= f64::MAX { low } else { low.next_up() };
    let without = |number: &Number, other: Bounds| match other.exact() {
        Some(value) if value == number.bounds.low => from(above(value)),
        Some(value) if value == number.bounds.high => up_to(below(value)),
        _ => Bounds::ANY,
    };
    let (for_left, for_right) = match (relation, truth) {
        (Relation::Equal, true) | (Relation::NotEqual, false) => (b, a),
        (Relation::Equal | Relation::NotEqual, _) => (without(left, b), without(right, a)),
        (Relation::Less, true) | (Relation::NotLess, false) => {
            (up_to(below(b.high)), from(above(a.low)))
        }
        (Relation::Less | Relation::NotLess, _) => (from(b.low), up_to(a.high)),
        (Relation::Greater, true) | (Relation::NotGreater, false) => {
            (from(above(b.low)), up_to(below(a.high)))
        }
        (Relation::Greater | Relation::NotGreater, _) => (up_to(b.high), from(a.low)),
    };
    Some([left.within(for_left)?, right.within(for_right)?])
}

/// The least and the greatest integer that a number within these bounds can become. No document
/// has a rule for a tie.
pub(super) fn integers(bounds: Bounds, rounding: ToInteger) -> Bounds {
    match rounding {
        ToInteger::Floor => bounds.map(libm::floor),
        ToInteger::Nearest => {
            Bounds { low: libm::ceil(bounds.low - 0.5), high: libm::floor(bounds.high + 0.5) }
        }
    }
}

impl Walker<'_, '_> {
    /// Whether an operand is surely negative, surely zero or surely positive.
    pub(super) fn has_known_sign(&self, depth: usize) -> bool {
        let bounds = self.operand(depth).number.bounds;
        !bounds.contains(0.0) || bounds.exact().is_some()
    }

    pub(super) fn split_by_sign(&mut self, depth: usize) -> Walked {
        let (operand, own) = (self.operand(depth), self.own_value(depth));
        let signs = [
            Bounds { low: TINY, ..Bounds::ANY },
            Bounds::point(0.0),
            Bounds { high: -TINY, ..Bounds::ANY },
        ];
        let cases = signs.into_iter().filter_map(|sign| operand.number.within(sign));
        let own = cases.clone().find(|case| case.bounds.contains(own)).unwrap_or(operand.number);
        self.split(Choice::Sign, own, cases, |it, number| {
            it.learn(&operand, number.bounds);
            it.replace(depth, number);
            Ok(())
        })
    }

    /// Goes on with each truth that a relation can have. `act` makes the machine take it so.
    fn decide(
        &mut self,
        relation: Relation,
        [left, right]: [Operand; 2],
        own: bool,
        act: impl Fn(&mut Walker<'_, '_>, bool, Number) -> Walked,
    ) -> Walked {
        if let Some((a, b)) = left.number.bounds.exact().zip(right.number.bounds.exact()) {
            return act(self, holds(relation, a, b), left.number);
        } else if left.number.is_same_constant(&right.number) {
            return act(self, holds(relation, 0.0, 0.0), left.number);
        }
        let narrowed =
            [false, true].map(|truth| given(relation, truth, &left.number, &right.number));
        let cases =
            [false, true].into_iter().filter(|truth| narrowed[usize::from(*truth)].is_some());
        self.split(Choice::Comparison, own, cases, |it, truth| {
            let [a, b] = narrowed[usize::from(truth)].unwrap_or([left.number, right.number]);
            it.learn(&left, a.bounds);
            it.learn(&right, b.bounds);
            act(it, truth, a)
        })
    }

    pub(super) fn compare(&mut self, relation: Relation) -> Walked {
        let own = holds(relation, self.own_value(1), self.own_value(0));
        let (right, left) = (self.pop(), self.pop());
        self.decide(relation, [left, right], own, |it, truth, _| {
            let left =
                [-1.0, 0.0, 1.0].into_iter().find(|left| holds(relation, *left, 0.0) == truth);
            it.steer(1, left.unwrap_or_default());
            it.steer(0, 0.0);
            it.step().map(drop)
        })
    }

    pub(super) fn enter_loop(&mut self, block: LoopId) -> Walked {
        if !self.has_known_sign(0) {
            return self.split_by_sign(0);
        }
        let (increment, limit) = (self.pop(), self.pop());
        self.branch.memory.set(Slot::Increment(block), increment.number);
        self.branch.memory.set(Slot::Limit(block), limit.number);
        self.step().map(drop)
    }

    pub(super) fn test_loop(&mut self, block: LoopId) -> Walked {
        let (limit, increment) =
            (self.stored(Slot::Limit(block)), self.stored(Slot::Increment(block)));
        let (own, value) = (self.branch.state.components.own[block], self.pop());
        // Branches that have merged may have had increments of either sign.
        let signs = increment.number.bounds.map(|by| if by == 0.0 { 0.0 } else { by.signum() });
        let signs = [1.0, 0.0, -1.0].into_iter().filter(move |sign| signs.contains(*sign));
        self.split(Choice::Sign, own.increment.signum(), signs, |it, sign| {
            let past = if sign > 0.0 { Relation::Greater } else { Relation::Less };
            let own_truth = holds(past, it.own_value(0), own.limit);
            let test = |it: &mut Walker<'_, '_>, is_past: bool, number: Number| {
                if is_past != own_truth || sign != own.increment.signum() {
                    it.send_loop(block, sign, is_past);
                }
                let taken = it.step()?;
                it.keep(number, &taken);
                Ok(())
            };
            match sign == 0.0 {
                true => test(it, false, value.number),
                false => it.decide(past, [value, limit], own_truth, test),
            }
        })
    }

    /// Gives the machine a limit and an increment under which its test comes out as wanted.
    fn send_loop(&mut self, block: LoopId, sign: f64, is_past: bool) {
        let value = self.own_value(0).clamp(-1e300, 1e300);
        self.steer(0, value);
        let own = &mut self.branch.machine().own[block];
        own.increment = sign * own.increment.abs().max(TINY);
        own.limit = if is_past { value - sign * value.abs().max(1.0) } else { value };
    }

    pub(super) fn subscripts(&mut self, id: ElementId) -> Walked {
        let array = &self.text.arrays[self.text.elements[id].array];
        let bounds = array.second_bound.into_iter().chain([array.first_bound]);
        for (depth, most) in bounds.clone().enumerate() {
            if !self.settle_integer(depth, self.text.base, most)? {
                return Ok(());
            }
        }
        for _ in bounds {
            self.pop();
        }
        self.step().map(drop)
    }

    pub(super) fn on(&mut self) -> Walked {
        if let Statement::On(_, targets) = &self.text.lines[self.statement_now()].statement
            && !self.settle_integer(0, 1, targets.len() as u32)?
        {
            return Ok(());
        }
        self.pop();
        let taken = self.step()?;
        if taken.effect == Effect::Selected(None) && taken.exception().is_some() {
            self.must_report(Requirement::OnFallsThrough);
        }
        Ok(())
    }

    /// Whether an operand can become only one integer, or only some on one side of this range.
    /// If not, it forks for each, and the instruction is to be tried again.
    fn settle_integer(&mut self, depth: usize, least: u32, most: u32) -> Walked<bool> {
        let (operand, rounding) = (self.operand(depth), self.dialect().choices().to_integer);
        let cases_of = |bounds: Bounds| {
            let Bounds { low, high } = integers(bounds, rounding);
            let case = |end: f64| (end as i64).clamp(i64::from(least) - 1, i64::from(most) + 1);
            case(low)..=case(high)
        };
        let cases = cases_of(operand.number.bounds);
        if cases.start() == cases.end() {
            return Ok(true);
        }
        let own = *cases_of(Bounds::point(self.own_value(depth))).end();
        self.search.spend(own.abs_diff(*cases.start()) / 16);
        self.split(Choice::Rounding, own, cases, |it, case| {
            let integer = case as f64;
            if (i64::from(least)..=i64::from(most)).contains(&case) {
                let low = if rounding == ToInteger::Floor { integer } else { integer - 0.5 };
                let high =
                    if rounding == ToInteger::Floor { (low + 1.0).next_down() } else { low + 1.0 };
                it.learn(&operand, Bounds { low, high });
            }
            it.replace(depth, Number::new(Bounds::point(integer)));
            Ok(())
        })?;
        Ok(false)
    }
}
