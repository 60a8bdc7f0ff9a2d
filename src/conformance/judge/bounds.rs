//! Interval arithmetic for "any machine of six or more digits".
//!
//! Each operation may be wrong by one unit in the sixth digit, as on a decimal machine that
//! truncates. Bounds are carried through the computation, so cancellation widens them.

use crate::syntax::Supplied;

/// The relative error of holding a six-digit constant in 21 bits.
const HELD: f64 = 1e-6;
/// Integers below this are exact in six decimal digits, and in 20 bits.
pub(crate) const EXACT_BELOW: f64 = 1e6;

/// The significant digits that arithmetic keeps at least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digits(u32);

impl Default for Digits {
    /// What the standard recommends.
    fn default() -> Self {
        Self(6)
    }
}

impl Digits {
    /// A result that has fewer right digits than this is wrong, and not merely inaccurate.
    pub const FEW: Self = Self(4);

    /// The relative error that one unit in the last digit can be.
    pub fn worst(self) -> f64 {
        10.0 / f64::from(10_u32.pow(self.0))
    }

    /// Those that count for this result. One that every machine holds exactly has none to lose.
    fn for_result(self, ideal: Bounds) -> Self {
        if ideal.exact().and_then(exact_scale).is_some() { Self::default() } else { self }
    }

    /// One unit in the last digit of a number.
    pub fn unit(self, value: f64) -> f64 {
        unit(value, self.0)
    }
}

/// The least and the most that a value can be. An infinite end means no bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: f64,
    pub high: f64,
}

/// One unit in this digit of a number.
pub(super) fn unit(value: f64, digit: u32) -> f64 {
    match value.is_finite() && value != 0.0 {
        true => libm::exp10(libm::floor(libm::log10(value.abs())) + 1.0 - f64::from(digit)),
        false => 0.0,
    }
}

/// The power of ten that makes this number an integer, if every machine holds it exactly.
pub(super) fn exact_scale(value: f64) -> Option<f64> {
    let is_integer = |value: f64| value == libm::trunc(value);
    let places = (0..=6).find(|places| is_integer(value * f64::from(1 << places)))?;
    Some(f64::from(10_u32.pow(places))).filter(|scale| (value * scale).abs() < EXACT_BELOW)
}

impl Bounds {
    pub const ANY: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub const fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn around(values: impl IntoIterator<Item = f64>) -> Self {
        let empty = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
        // Zero times an unbounded value is zero.
        let values = values.into_iter().map(|value| if value.is_nan() { 0.0 } else { value });
        values.fold(empty, |all, value| Self { low: all.low.min(value), high: all.high.max(value) })
    }

    /// A constant whose nearest double is this.
    pub fn of_constant(value: f64, significant_digits: usize) -> Self {
        match significant_digits {
            _ if !value.is_finite() => Self::point(value),
            0..=6 if exact_scale(value).is_some() => Self::point(value),
            0..=6 => Self::point(value).scaled_out(HELD),
            _ => Self::point(value).rounded(Digits::default()),
        }
    }

    pub fn exact(self) -> Option<f64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_integer(self) -> bool {
        self.exact().is_some_and(|value| value == libm::trunc(value))
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// The part that lies within the other, if there is one.
    pub fn within(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    /// From the least integer within to the greatest, if there is one.
    pub fn integers(self) -> Option<Self> {
        Self { low: libm::ceil(self.low), high: libm::floor(self.high) }.within(Self::ANY)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn greatest(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn least(self) -> f64 {
        if self.contains(0.0) { 0.0 } else { self.low.abs().min(self.high.abs()) }
    }

    pub fn including(self, value: f64) -> Self {
        Self::around([self.low, self.high, value])
    }

    /// The image under a function that is monotonic here.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self::around([function(self.low), function(self.high)])
    }

    pub fn combine(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let with = |a: f64| [operation(a, other.low), operation(a, other.high)];
        Self::around(with(self.low).into_iter().chain(with(self.high)))
    }

    pub fn widened(self, by: f64) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    /// Widened by one unit in the last digit of each end.
    pub fn rounded(self, digits: Digits) -> Self {
        Self { low: self.low - digits.unit(self.low), high: self.high + digits.unit(self.high) }
    }

    /// Widened by this many roundings, wherever in the computation they fall.
    pub fn rounded_anywhere(self, roundings: f64, digits: Digits) -> Self {
        self.scaled_out(roundings * digits.worst())
    }

    fn scaled_out(self, relative: f64) -> Self {
        self.combine(Self { low: 1.0 / (1.0 + relative), high: 1.0 + relative }, |value, factor| {
            value * factor
        })
    }

    /// A power whose base is not negative, or whose exponent is an integer. It may be worked out
    /// by multiplying, which rounds once for each factor, or through LOG and EXP, which multiplies
    /// the error by the size of the logarithm.
    pub fn power(self, exponent: Self, digits: Digits) -> Self {
        let size = Self { low: self.least(), high: self.greatest() };
        let corners = match exponent.exact() {
            Some(_) => self.combine(exponent, libm::pow),
            None if self.low < 0.0 => {
                let most = size.combine(exponent, libm::pow).high;
                Self { low: -most, high: most }
            }
            None => size.combine(exponent, libm::pow),
        };
        let corners = if self.contains(0.0) { corners.including(0.0) } else { corners };
        let logarithm = size.map(|base| if base == 0.0 { 0.0 } else { libm::log(base) }).greatest();
        let roundings = 2.0 + (2.0 * logarithm).max(1.0) * exponent.greatest();
        corners.rounded_anywhere(roundings.min(1e4), digits.for_result(corners))
    }

    /// A supplied function, within its domain.
    pub fn supplied(self, function: Supplied, digits: Digits) -> Self {
        // Bringing an argument into a function's own range costs one more rounding of it.
        let reduced = self.rounded(digits);
        let (middle, near_zero) = (self.low.midpoint(self.high), digits.worst() / 10.0);
        let wave = |function: fn(f64) -> f64| {
            let whole = Self { low: -1.0, high: 1.0 };
            let near = || Self::point(function(middle)).widened(reduced.width() / 2.0 + near_zero);
            (reduced.width() < 4.0).then(near).and_then(|near| near.within(whole)).unwrap_or(whole)
        };
        let value = match function {
            Supplied::Abs => return Self { low: self.least(), high: self.greatest() },
            Supplied::Sgn => return self.map(|x| if x == 0.0 { 0.0 } else { x.signum() }),
            Supplied::Int => return self.map(libm::floor),
            Supplied::Atn => self.map(libm::atan),
            Supplied::Cos => wave(libm::cos),
            Supplied::Exp => reduced.map(libm::exp),
            Supplied::Log => self.map(libm::log).widened(near_zero),
            Supplied::Sin => wave(libm::sin),
            Supplied::Sqr => self.map(libm::sqrt),
            Supplied::Tan
                if reduced.width() < 1.0 && libm::tan(reduced.low) <= libm::tan(reduced.high) =>
            {
                reduced.map(libm::tan).widened(near_zero)
            }
            // There may be a pole within the bounds.
            Supplied::Tan => Self::ANY,
        };
        let digits = digits.for_result(value);
        value.rounded(digits).rounded(digits)
    }
}
