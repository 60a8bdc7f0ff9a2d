//! The decimal representation that PRINT gives a number (ECMA-55 14.4, UMass 7.1.3.1).

use std::fmt::Write;

use arrayvec::{ArrayString, ArrayVec};

use crate::standard::{PrintStyle, Profile};

/// Room for the widest significance width, an exrad, a point and signs.
const ROOM: usize = 64;

/// The three representations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Implicit point, NR1: `123`.
    Integer,
    /// Explicit point unscaled, NR2: `1.23`.
    Unscaled,
    /// Explicit point scaled, NR3: `1.23E+9`.
    Scaled,
}

/// All that decides how a number is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Style {
    rules: PrintStyle,
    digits: u8,
    trailing_zeros: bool,
    least_exrad_digits: u8,
}

/// The magnitude of a number, spelled out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Printed {
    pub form: Form,
    pub text: ArrayString<ROOM>,
}

impl Style {
    pub fn new(profile: &Profile, rules: PrintStyle) -> Self {
        Self {
            rules,
            digits: profile.significance_width,
            trailing_zeros: profile.trailing_zeros,
            least_exrad_digits: if profile.exrad_zeros { profile.exrad_width } else { 1 },
        }
    }

    /// Rounds the magnitude to d digits, then chooses its form.
    pub fn print(self, value: f64) -> Printed {
        let (digits, exponent) = significant_digits(value, self.digits);
        self.spell(value, &digits, exponent)
    }

    /// The same, given the d digits and the power of ten that the first is worth.
    pub fn spell(self, value: f64, digits: &[u8], exponent: i32) -> Printed {
        let needed = digits.iter().rposition(|digit| *digit != b'0').map_or(1, |last| last + 1);
        let form = self.form(value, needed as i32, exponent);
        let shown = if self.trailing_zeros { digits.len() } else { needed };
        let digit = |place: usize| char::from(digits.get(place).copied().unwrap_or(b'0'));
        let before_point = if form == Form::Scaled { 1 } else { (exponent + 1).max(0) as usize };

        let mut text = ArrayString::new();
        (0..before_point).for_each(|place| text.push(digit(place)));
        if form != Form::Integer {
            text.push('.');
            let zeros = if form == Form::Unscaled { (-exponent - 1).max(0) as usize } else { 0 };
            (0..zeros).for_each(|_| text.push('0'));
            (before_point..shown.min(digits.len() - zeros)).for_each(|at| text.push(digit(at)));
        }
        if form == Form::Scaled {
            let width = usize::from(self.least_exrad_digits) + 1;
            write!(text, "E{exponent:+0width$}").unwrap_or_default();
        }
        Printed { form, text }
    }

    /// The form for a number that rounds to `needed` digits, the first worth 10^`exponent`.
    fn form(self, value: f64, needed: i32, exponent: i32) -> Form {
        let d = i32::from(self.digits);
        let fits_after_point = needed - exponent - 1 <= d;
        match self.rules {
            PrintStyle::Minimal if exponent >= d || !fits_after_point => Form::Scaled,
            PrintStyle::Minimal if needed <= exponent + 1 => Form::Integer,
            PrintStyle::Minimal => Form::Unscaled,
            PrintStyle::Umass if value == libm::trunc(value) && exponent < d => Form::Integer,
            PrintStyle::Umass if value == libm::trunc(value) => Form::Scaled,
            PrintStyle::Umass if (0.1..1e6).contains(&value.abs()) => Form::Unscaled,
            // The specification allows either form for some small numbers, and NR3 for all.
            PrintStyle::Umass if exponent < 0 && fits_after_point && self.loses_nothing(value) => {
                Form::Unscaled
            }
            PrintStyle::Umass => Form::Scaled,
        }
    }

    /// Whether d digits read back as this very number, in double or in single precision.
    pub fn loses_nothing(self, value: f64) -> bool {
        let spelled = format!("{value:.*e}", usize::from(self.digits) - 1);
        spelled.parse() == Ok(value) || spelled.parse::<f32>().map(f64::from) == Ok(value)
    }
}

/// The first `count` digits of a finite value, correctly rounded with ties to even, and the power
/// of ten that the first is worth.
pub(super) fn significant_digits(value: f64, count: u8) -> (ArrayVec<u8, ROOM>, i32) {
    let mut spelled = ArrayString::<ROOM>::new();
    write!(spelled, "{:.*e}", usize::from(count) - 1, value.abs()).unwrap_or_default();
    let (significand, exponent) = spelled.rsplit_once('e').unwrap_or_default();
    (significand.bytes().filter(u8::is_ascii_digit).collect(), exponent.parse().unwrap_or(0))
}

/// A value with every digit that it needs, for messages and traces.
pub(crate) fn plain(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-5..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:E}")
    }
}
