//! Precision, range and accuracy (6.4, 8.6). A number is held as the `f64` nearest to it. Results
//! are rounded here, and the caller checks their range.

use super::decimal::{Decimal, Rounding, nearest};
use super::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Digits(usize),
    Bits(i32),
}

use Precision::{Bits, Digits};

#[derive(Clone, Copy, Debug)]
pub struct Arithmetic {
    pub precision: Precision,
    pub rounding: Rounding,
    /// The digits to which a constant is rounded, which may be fewer than are kept (6.4).
    pub constant_digits: usize,
    /// Machine infinitesimal and machine infinity. No number between them loses precision.
    pub least: f64,
    pub greatest: f64,
}

impl Arithmetic {
    pub fn draw(dice: &Dice) -> Self {
        use Rounding::{Away, Chop, Down, Even, Up};
        let (precision, rounding) = match dice.below(6) {
            0 => (Digits(6), Chop),
            1 | 2 => (Digits(6 + dice.below(7)), dice.pick(&[Even, Up, Down, Away, Chop])),
            3 => (Bits(24), Even),
            4 => (Bits(53), Even),
            _ => (Bits(dice.pick(&[24, 27, 32, 40])), dice.pick(&[Chop, Away, Even])),
        };
        let (least, greatest) = match precision {
            Digits(_) if dice.one_in(6) => (1e-38, 1e38),
            Digits(digits) => {
                let top = dice.pick(&[38, 49, 63, 99, 127]);
                let nines = 10i128.pow(digits as u32) - 1;
                let greatest = Decimal { digits: nines, exponent: top + 1 - digits as i32 };
                (Decimal { digits: 1, exponent: -top }.value(), greatest.value())
            }
            Bits(53) => (f64::MIN_POSITIVE, f64::MAX),
            Bits(bits) => {
                let top = if bits == 24 { 128 } else { dice.pick(&[127, 255]) };
                (2f64.powi(-top), (1.0 - 2f64.powi(-bits)) * 2f64.powi(top))
            }
        };
        let constant_digits = if dice.one_in(8) { 6 + dice.below(4) } else { usize::MAX };
        Self { precision, rounding, constant_digits, least, greatest }
    }

    /// The decimal digits of a number.
    pub fn decimal(&self, value: f64) -> Decimal {
        Decimal::of(value, if let Digits(digits) = self.precision { digits } else { 60 })
    }

    /// The value of a constant. It is rounded even where operations truncate (6.4).
    pub fn constant(&self, written: Decimal) -> f64 {
        let rounding = if self.rounding == Rounding::Chop { Rounding::Away } else { self.rounding };
        match self.precision {
            Digits(digits) => written.round(digits.min(self.constant_digits), rounding).value(),
            Bits(_) => Self { rounding, ..*self }
                .round(written.round(self.constant_digits, rounding).value()),
        }
    }

    /// Rounds a result that was computed in `f64`.
    pub fn round(&self, value: f64) -> f64 {
        match self.precision {
            _ if !value.is_normal() => value,
            Digits(digits) => Decimal::of(value, 15).round(digits, self.rounding).value(),
            Bits(53) => value,
            Bits(bits) => {
                let unit = f64::from_bits(value.to_bits() & (0x7FF << 52));
                let scale = 2f64.powi(bits - 1);
                let scaled = value / unit * scale;
                let chops = self.rounding == Rounding::Chop;
                (if chops { scaled.trunc() } else { nearest(scaled, self.rounding) }) / scale * unit
            }
        }
    }

    pub fn chop(&self, value: f64) -> f64 {
        Self { rounding: Rounding::Chop, ..*self }.round(value)
    }

    pub fn add(&self, a: f64, b: f64) -> f64 {
        self.operate(a, b, Decimal::plus, a + b)
    }

    pub fn multiply(&self, a: f64, b: f64) -> f64 {
        self.operate(a, b, Decimal::times, a * b)
    }

    pub fn divide(&self, a: f64, b: f64) -> f64 {
        self.operate(a, b, Decimal::over, a / b)
    }

    fn operate(&self, a: f64, b: f64, exact: fn(Decimal, Decimal) -> Decimal, binary: f64) -> f64 {
        let Digits(digits) = self.precision else { return self.round(binary) };
        exact(self.decimal(a), self.decimal(b)).round(digits, self.rounding).value()
    }

    /// Binary numbers that sum to a number.
    pub fn parts(&self, value: f64) -> Vec<f64> {
        if let Digits(_) = self.precision {
            self.decimal(value).binary_parts()
        } else {
            vec![value]
        }
    }

    /// The relative amount by which a number exceeds the `f64` that holds it.
    fn excess(&self, value: f64) -> f64 {
        self.parts(value).iter().fold(-value, |sum, part| sum + part) / value
    }

    /// The sine and the cosine, not yet rounded.
    pub fn sin_cos(&self, angle: f64) -> (f64, f64) {
        let turn = |(s, c): (f64, f64), (sin, cos)| (s * cos + c * sin, c * cos - s * sin);
        self.parts(angle).into_iter().map(f64::sin_cos).fold((0.0, 1.0), turn)
    }

    /// The arctangent, which rounding must not take past π/2 (9.4).
    pub fn atan(&self, value: f64) -> f64 {
        let rounded = self.round(value.atan());
        if rounded.abs() > std::f64::consts::FRAC_PI_2 { self.chop(value.atan()) } else { rounded }
    }

    pub fn log(&self, value: f64) -> f64 {
        self.round(value.ln() + self.excess(value))
    }

    /// Raises a positive base, and rounds once.
    pub fn power(&self, base: f64, exponent: f64) -> f64 {
        let power = base.powf(exponent);
        let correction = if power.is_normal() { self.excess(base) * exponent } else { 0.0 };
        self.round(power * correction.exp())
    }

    /// Raises to an integer other than zero, and rounds each product (8.6).
    pub fn power_by_multiplying(&self, base: f64, exponent: f64) -> f64 {
        let power = (1..exponent.abs() as u32).fold(base, |power, _| self.multiply(power, base));
        if exponent < 0.0 { self.divide(1.0, power) } else { power }
    }

    /// Raises a positive base by LOG and EXP, and rounds each step (8.6).
    pub fn power_by_logarithm(&self, base: f64, exponent: f64) -> f64 {
        self.round(self.multiply(exponent, self.log(base)).exp())
    }
}
