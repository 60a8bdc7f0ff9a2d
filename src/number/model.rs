//! Arithmetic in a profile's precision and range.

use super::Numeral;
use super::decimal::Decimal;
use crate::standard::{Functions, Numbers, Profile, Rounding};

/// Why a result has no value in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutOfRange {
    PositiveOverflow,
    NegativeOverflow,
    Underflow,
}

/// A result, rounded to the model.
pub(crate) type Rounded = Result<f64, OutOfRange>;

/// A precision and a range.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Model {
    numbers: Numbers,
    digits: u8,
    rounding: Rounding,
    functions: Functions,
    same_rnd: bool,
    infinitesimal: f64,
    infinity: f64,
}

impl Model {
    pub fn new(profile: &Profile) -> Self {
        let (infinitesimal, infinity) = profile.range();
        let digits = profile.decimal_digits();
        let Profile { numbers, rounding, functions, same_rnd, .. } = *profile;
        let model =
            Self { numbers, digits, rounding, functions, same_rnd, infinitesimal, infinity };
        let [infinitesimal, infinity] =
            [infinitesimal, infinity].map(|end| model.round_by(Rounding::Nearest, end));
        Self { infinitesimal, infinity, ..model }
    }

    /// The value that stands in for one out of range: machine infinity with its sign, or zero.
    pub fn recovery(&self, trouble: OutOfRange) -> f64 {
        match trouble {
            OutOfRange::PositiveOverflow => self.infinity,
            OutOfRange::NegativeOverflow => -self.infinity,
            OutOfRange::Underflow => 0.0,
        }
    }

    pub fn add(&self, a: f64, b: f64) -> Rounded {
        self.operate(a, b, a + b, Decimal::plus, a == -b)
    }

    pub fn multiply(&self, a: f64, b: f64) -> Rounded {
        self.operate(a, b, a * b, Decimal::times, a == 0.0 || b == 0.0)
    }

    /// Divides by a number that is not zero.
    pub fn divide(&self, a: f64, b: f64) -> Rounded {
        self.operate(a, b, a / b, Decimal::over, a == 0.0)
    }

    /// Brings in a function's value, for which zero is a true result.
    pub fn fit(&self, value: f64) -> Rounded {
        self.within_range(self.round(value), value == 0.0)
    }

    /// Brings in a function's value, which can be zero only by underflow.
    pub fn fit_nonzero(&self, value: f64) -> Rounded {
        self.within_range(self.round(value), false)
    }

    /// The value of a function as this machine works it out, if it is not zero. It stays within `most`.
    pub fn as_computed(&self, value: f64, most: f64) -> f64 {
        let (rounding, nudge) = match self.functions {
            Functions::Rounded => return value,
            Functions::Low => (Rounding::TowardZero, -1.0),
            Functions::High => (Rounding::AwayFromZero, 1.0),
        };
        // A little more than a double can hold, and no more than a unit of the model.
        let little = if self.numbers == Numbers::Binary64 { f64::EPSILON } else { 1e-14 };
        let moved = self.round_by(rounding, self.round(value) * (1.0 + nudge * little));
        if moved.abs() <= most { moved } else { value }
    }

    /// The value of a numeral, rounded once, from its digits.
    pub fn read(&self, numeral: Numeral<'_>) -> Rounded {
        let value = match self.numbers {
            Numbers::Binary64 => numeral.nearest_double(),
            Numbers::Binary32 => numeral.0.parse::<f32>().unwrap_or_default().into(),
            Numbers::Decimal => numeral.leading_digits().rounded(self.digits, Rounding::Nearest),
        };
        self.within_range(value, value == 0.0 && numeral.significant_digits() == 0)
    }

    /// Turns random bits into a value of the model from 0 up to, but not including, 1.
    pub fn fraction(&self, bits: u64) -> f64 {
        let steps: u64 = match self.numbers {
            _ if self.same_rnd => 1 << f64::MANTISSA_DIGITS,
            Numbers::Binary64 => 1 << f64::MANTISSA_DIGITS,
            Numbers::Binary32 => 1 << f32::MANTISSA_DIGITS,
            Numbers::Decimal => 10_u64.pow(self.digits.into()),
        };
        let step = (u128::from(bits) * u128::from(steps)) >> u64::BITS;
        let rounding = if self.same_rnd { Rounding::TowardZero } else { Rounding::Nearest };
        let value = self.round_by(rounding, step as u64 as f64 / steps as f64);
        self.within_range(value, true).unwrap_or(0.0)
    }

    /// Rounds the result of an operation. A double holds more than twice the digits of a single,
    /// so rounding through it is exact; decimal ties need the operation done again in decimal.
    fn operate(
        &self,
        a: f64,
        b: f64,
        double: f64,
        exact: fn(Decimal, Decimal) -> Decimal,
        truly_zero: bool,
    ) -> Rounded {
        let decimal = |value| Decimal::near(value, self.digits);
        let rounded = match self.numbers {
            Numbers::Decimal => exact(decimal(a), decimal(b)).rounded(self.digits, self.rounding),
            Numbers::Binary64 | Numbers::Binary32 => self.round(double),
        };
        self.within_range(rounded, truly_zero)
    }

    fn round(&self, value: f64) -> f64 {
        self.round_by(self.rounding, value)
    }

    fn round_by(&self, rounding: Rounding, value: f64) -> f64 {
        match self.numbers {
            Numbers::Binary32 => to_single(rounding, value).into(),
            // Sixteen digits, so that an exact tie such as 1.5^6 is seen as one; but the last of them
            // may be noise, which must not decide a rounding that has a direction.
            Numbers::Decimal if value.is_finite() => {
                let digits = if rounding == Rounding::Nearest { 16 } else { 15 };
                Decimal::near(value, digits).rounded(self.digits, rounding)
            }
            Numbers::Binary64 | Numbers::Decimal => value,
        }
    }

    fn within_range(&self, value: f64, truly_zero: bool) -> Rounded {
        if value.abs() > self.infinity {
            let positive = value.is_sign_positive();
            Err(if positive { OutOfRange::PositiveOverflow } else { OutOfRange::NegativeOverflow })
        } else if value.abs() >= self.infinitesimal {
            Ok(value)
        } else if truly_zero {
            Ok(0.0)
        } else {
            Err(OutOfRange::Underflow)
        }
    }
}

fn to_single(rounding: Rounding, value: f64) -> f32 {
    let (size, nearest) = (value.abs(), value.abs() as f32);
    let rounded = match rounding {
        Rounding::TowardZero if f64::from(nearest) > size && nearest.is_finite() => {
            nearest.next_down()
        }
        Rounding::AwayFromZero if f64::from(nearest) < size && nearest > 0.0 => nearest.next_up(),
        _ => nearest,
    };
    if value.is_sign_negative() { -rounded } else { rounded }
}
