//! A numeric constant, as it was written.

use super::decimal::Decimal;

/// Text that the grammar accepts as a numeric-constant. It has a value only in a number model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Numeral<'a>(pub &'a str);

impl<'a> Numeral<'a> {
    /// The part before the E, and the part after it if there is one.
    pub fn parts(self) -> (&'a str, Option<&'a str>) {
        match self.0.split_once(['E', 'e']) {
            Some((significand, exrad)) => (significand, Some(exrad)),
            None => (self.0, None),
        }
    }

    /// The digits from the first that is not zero to the last that is not zero.
    pub fn significant_digits(self) -> usize {
        let span = self.parts().0.trim_matches(['+', '-', '.', '0']);
        span.bytes().filter(u8::is_ascii_digit).count()
    }

    /// The nearest double, which is infinite or zero if the numeral is out of its range.
    pub fn nearest_double(self) -> f64 {
        self.0.parse().unwrap_or_default()
    }

    /// The numeral cut off after more digits than any decimal model keeps.
    pub(super) fn leading_digits(self) -> Decimal {
        const ENOUGH: i128 = 10_i128.pow(20);
        let (significand, exrad) = self.parts();
        let fraction_digits = significand.split_once('.').map_or(0, |(_, digits)| digits.len());
        // An exrad too long for an integer is read as a double, then saturated.
        let exrad = exrad.map_or(0.0, |digits| digits.parse::<f64>().unwrap_or_default());
        let mut exponent = exrad.clamp(-1e6, 1e6) as i32 - fraction_digits as i32;
        let mut size = 0;
        for digit in significand.bytes().filter(u8::is_ascii_digit) {
            if size < ENOUGH {
                size = size * 10 + i128::from(digit - b'0');
            } else {
                exponent += 1;
            }
        }
        Decimal { coefficient: if significand.starts_with('-') { -size } else { size }, exponent }
    }
}
