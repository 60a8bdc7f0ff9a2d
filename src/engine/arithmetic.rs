//! Arithmetic in the ordinary case.
//!
//! Most results are doubles that need no rounding and are in range, and one comparison shows that.
//! Any other is worked out again by the definition's own function. `None` ends the burst.

use crate::machine::Definition;
use crate::number::OutOfRange;
use crate::standard::Numbers;
use crate::syntax::{Operator, Supplied};

/// 1.5 times 2^52. Added to a number below `ORDINARY`, it rounds that to an integer and leaves it in
/// the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const ORDINARY: f64 = 1e15;

/// The bits of a double without its sign, which are in the order of the absolute values.
#[inline(always)]
fn magnitude(double: f64) -> u64 {
    double.to_bits() << 1
}

#[derive(Clone, Copy)]
pub(super) struct Arithmetic<'a> {
    definition: &'a Definition,
    /// The magnitudes that are ready as they are. There are none unless the model is binary64.
    least_ready: u64,
    ready_count: u64,
}

impl<'a> Arithmetic<'a> {
    pub fn new(definition: &'a Definition) -> Self {
        let least_ready = magnitude(definition.profile.range().0);
        let greatest = magnitude(definition.model.recovery(OutOfRange::PositiveOverflow));
        let ready_count = match definition.profile.numbers {
            Numbers::Binary64 => greatest.saturating_sub(least_ready) + 1,
            Numbers::Binary32 | Numbers::Decimal => 0,
        };
        Self { definition, least_ready, ready_count }
    }

    #[inline(always)]
    fn is_ready(self, double: f64) -> bool {
        magnitude(double).wrapping_sub(self.least_ready) < self.ready_count
    }

    /// What a register or an element stands for.
    #[inline(always)]
    pub fn value(self, held: f64) -> Option<f64> {
        self.definition.value_of(held)
    }

    /// The same for two, with one test.
    #[inline(always)]
    pub fn values(self, a: f64, b: f64) -> Option<(f64, f64)> {
        match a.partial_cmp(&b) {
            Some(_) => Some((a, b)),
            None => self.value(a).zip(self.value(b)),
        }
    }

    #[inline(always)]
    pub fn infix(self, operator: Operator, a: f64, b: f64) -> Option<f64> {
        or_else_rarely(self.quick_infix(operator, a, b), || {
            self.definition.exact_infix(operator, a, b)
        })
    }

    #[inline(always)]
    pub fn int(self, x: f64) -> Option<f64> {
        or_else_rarely(self.quick_int(x), || self.supplied(Supplied::Int, x))
    }

    #[inline(always)]
    pub fn supplied(self, function: Supplied, x: f64) -> Option<f64> {
        self.definition.exact_supplied(function, x)
    }

    /// Which of `count` things a subscript or a selector picks, when the first is numbered `first`.
    #[inline(always)]
    pub fn place(self, x: f64, first: u32, count: u32) -> Option<u32> {
        or_else_rarely(quick_place(x, first, count), || {
            self.definition.exact_place(x, first, count)
        })
    }

    #[inline(always)]
    fn quick_infix(self, operator: Operator, a: f64, b: f64) -> Option<f64> {
        let (double, would_be_truly_zero) = match operator {
            Operator::Add => (a + b, true),
            Operator::Subtract => (a - b, true),
            Operator::Multiply => (a * b, a == 0.0 || b == 0.0),
            Operator::Divide => (a / b, a == 0.0),
            Operator::Raise => return None,
        };
        let zero = || (double == 0.0 && would_be_truly_zero).then_some(0.0);
        or_else_rarely(self.is_ready(double).then_some(double), zero)
    }

    /// INT of a number that is not negative is the same in every dialect.
    #[inline(always)]
    fn quick_int(self, x: f64) -> Option<f64> {
        let nearest = x + ROUNDER - ROUNDER;
        let floor = nearest - f64::from(nearest > x);
        ((0.0..ORDINARY).contains(&x) && (self.is_ready(floor) || floor == 0.0)).then_some(floor)
    }
}

/// An integer picks the same thing in every dialect.
#[inline(always)]
fn quick_place(x: f64, first: u32, count: u32) -> Option<u32> {
    let rounded = x + ROUNDER;
    let place = rounded.to_bits().wrapping_sub(ROUNDER.to_bits() + u64::from(first));
    (place < count.into() && rounded - ROUNDER == x).then_some(place as u32)
}

#[inline(always)]
fn or_else_rarely<T>(usual: Option<T>, otherwise: impl FnOnce() -> Option<T>) -> Option<T> {
    if usual.is_some() {
        return usual;
    }
    std::hint::cold_path();
    otherwise()
}

/// These stay out of line, so that the loop which calls them keeps its own values in registers.
impl Definition {
    #[cold]
    #[inline(never)]
    fn initial_number(&self) -> Option<f64> {
        self.starts_at_zero().then_some(0.0)
    }

    #[inline(always)]
    pub(super) fn value_of(&self, held: f64) -> Option<f64> {
        if held.is_nan() { self.initial_number() } else { Some(held) }
    }

    #[inline(never)]
    fn exact_infix(&self, operator: Operator, a: f64, b: f64) -> Option<f64> {
        self.infix(operator, self.value_of(a)?, self.value_of(b)?).ok()
    }

    #[inline(never)]
    fn exact_supplied(&self, function: Supplied, x: f64) -> Option<f64> {
        self.supplied(function, self.value_of(x)?).ok()
    }

    #[inline(never)]
    fn exact_place(&self, x: f64, first: u32, count: u32) -> Option<u32> {
        Some(self.integer(self.value_of(x)?, first, (first + count).checked_sub(1)?)? - first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::standard::{Dialect, Profile};
    use crate::syntax::Program;

    fn under(profile: &str) -> Definition {
        let program = Program::load("10 END", Dialect::Ecma55).unwrap();
        Definition::new(&program, &Profile::from_toml(profile).unwrap())
    }

    #[test]
    fn a_result_is_quick_from_one_end_of_the_range_to_the_other_and_at_a_true_zero() {
        use Operator::{Add, Divide, Multiply, Subtract};
        let definition = under("machine_infinitesimal = 1e-40\nmachine_infinity = 1e40");
        let quick = |operator, a, b| Arithmetic::new(&definition).quick_infix(operator, a, b);
        for (end, beyond) in [(1e40, 1e40_f64.next_up()), (-1e-40, (-1e-40_f64).next_up())] {
            assert_eq!((quick(Add, end, 0.0), quick(Add, beyond, 0.0)), (Some(end), None));
        }
        let zeros = [
            (Add, 2.0, -2.0),
            (Subtract, 2.0, 2.0),
            (Multiply, 0.0, -2.0),
            (Multiply, -2.0, 0.0),
            (Divide, 0.0, -2.0),
        ];
        for (operator, a, b) in zeros {
            assert_eq!(quick(operator, a, b).map(f64::to_bits), Some(0));
        }
        assert_eq!((quick(Multiply, 1e-200, 1e-200), quick(Divide, 1e-200, 1e200)), (None, None));
    }

    #[test]
    fn int_is_quick_unless_the_number_is_negative_or_huge() {
        let definition = under("");
        let ints = [0.0, 0.7, 2.0, 2.2, 3.5, -1.0, 1e16]
            .map(|x| Arithmetic::new(&definition).quick_int(x));
        assert_eq!(ints, [Some(0.0), Some(0.0), Some(2.0), Some(2.0), Some(3.0), None, None]);
    }

    #[test]
    fn a_place_is_quick_if_it_is_an_integer_within_the_bounds() {
        let places = [0.0, 1.0, 1.25, 3.0, 4.0, -1.0, 4_294_967_297.0, f64::NAN]
            .map(|x| quick_place(x, 1, 3));
        assert_eq!(places, [None, Some(0), None, Some(2), None, None, None, None]);
    }
}
