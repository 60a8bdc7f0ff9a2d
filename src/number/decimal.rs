//! Exact decimal arithmetic, rounded once to a given number of digits.

use crate::standard::Rounding;

/// `coefficient` times ten to the power `exponent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal {
    pub coefficient: i128,
    pub exponent: i32,
}

/// How far a coefficient of 15 digits can be shifted left within an `i128`, with room to spare.
const SHIFT: i32 = 20;

impl Decimal {
    /// The decimal of `digits` digits that is nearest to a finite value. Unless it is zero, its
    /// coefficient has exactly that many digits.
    pub fn near(value: f64, digits: u8) -> Self {
        let (significand, exponent) = super::printed::significant_digits(value, digits);
        let size = significand.iter().fold(0, |size, digit| size * 10 + i128::from(digit - b'0'));
        Self {
            coefficient: if value < 0.0 { -size } else { size },
            exponent: exponent + 1 - i32::from(digits),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        if self.coefficient == 0 || other.coefficient == 0 {
            return if self.coefficient == 0 { other } else { self };
        }
        let (high, low) =
            if self.exponent > other.exponent { (self, other) } else { (other, self) };
        let gap = high.exponent - low.exponent;
        if gap > SHIFT {
            // The smaller term lies far below the last digit of the larger.
            return high;
        }
        Self { coefficient: high.coefficient * ten_to(gap) + low.coefficient, ..low }
    }

    pub fn times(self, other: Self) -> Self {
        Self {
            coefficient: self.coefficient * other.coefficient,
            exponent: self.exponent + other.exponent,
        }
    }

    /// The quotient, cut off after more digits than any rounding looks at.
    pub fn over(self, divisor: Self) -> Self {
        Self {
            coefficient: self.coefficient * ten_to(SHIFT) / divisor.coefficient,
            exponent: self.exponent - SHIFT - divisor.exponent,
        }
    }

    /// Rounds to `digits` digits, and gives the nearest `f64`. A tie goes away from zero.
    pub fn rounded(self, digits: u8, rounding: Rounding) -> f64 {
        let size = self.coefficient.abs();
        let length = size.checked_ilog10().map_or(0, |log| log as i32 + 1);
        let excess = (length - i32::from(digits)).max(0);
        let unit = ten_to(excess);
        let lift = match rounding {
            Rounding::Nearest => unit / 2,
            Rounding::TowardZero => 0,
            Rounding::AwayFromZero => unit - 1,
        };
        let kept = (size + lift) / unit * self.coefficient.signum();
        match self.exponent + excess {
            // Both operands are exact here, so the one operation rounds correctly.
            exponent @ 0..=22 => kept as f64 * ten_to(exponent) as f64,
            exponent @ -22..0 => kept as f64 / ten_to(-exponent) as f64,
            exponent => format!("{kept}e{exponent}").parse().unwrap_or_default(),
        }
    }
}

fn ten_to(power: i32) -> i128 {
    10_i128.pow(power.unsigned_abs())
}
