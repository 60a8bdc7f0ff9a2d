//! The digits of a number by one multiplication, where that is sure to give the right ones.

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = {
    let (mut powers, mut n) = ([1.0; 23], 1);
    while n < powers.len() {
        powers[n] = powers[n - 1] * 10.0;
        n += 1;
    }
    powers
};

/// With no more digits than this, the one rounding of the scaled value is below 0.0001.
const MOST_DIGITS: usize = 12;
/// So a scaled value that is further than this from a tie rounds as the true one does.
const MARGIN: f64 = 0.001;

pub(super) struct Digits {
    digits: [u8; MOST_DIGITS],
    count: usize,
    /// The power of ten that the first is worth.
    pub exponent: i32,
}

impl Digits {
    /// The first `count` digits of a value, correctly rounded.
    pub fn of(value: f64, count: usize) -> Option<Self> {
        let size = value.abs();
        let (least, most) = (*POWERS[..MOST_DIGITS].get(count.checked_sub(1)?)?, POWERS[count]);
        let scaled = |exponent: i32| {
            let shift = count as i32 - 1 - exponent;
            let power = POWERS.get(shift.unsigned_abs() as usize)?;
            Some(if shift < 0 { size / power } else { size * power })
        };
        // The binary exponent times log10(2), which is the right one or one too few.
        let mut exponent = (((size.to_bits() >> 52) as i32 - 1023) * 78_913) >> 18;
        exponent += i32::from(scaled(exponent)? >= most);
        let scaled = scaled(exponent).filter(|it| *it >= least && *it < most - 1.0)?;
        let mut whole = (scaled + 0.5) as u64;
        if (scaled - whole as f64).abs() > 0.5 - MARGIN {
            return None;
        }
        let mut digits = [b'0'; MOST_DIGITS];
        for digit in digits[..count].iter_mut().rev() {
            (*digit, whole) = (b'0' + (whole % 10) as u8, whole / 10);
        }
        Some(Self { digits, count, exponent })
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.digits[..self.count]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Seed;

    fn spelled(value: f64, count: usize) -> Option<String> {
        let digits = Digits::of(value, count)?;
        let text = String::from_utf8_lossy(digits.as_bytes());
        Some(format!("{}.{}e{}", &text[..1], &text[1..], digits.exponent))
    }

    #[test]
    fn nearly_every_number_of_ordinary_size_gets_the_digits_that_rust_prints() {
        let (mut seed, mut refused) = (Seed(55), 0);
        for n in 0..20_000 {
            let count = 2 + n % 11;
            let value = libm::pow(10.0, (seed.next_bits() % 2_000_000) as f64 / 1e5 - 10.0);
            match spelled(-value, count) {
                Some(quick) => assert_eq!(quick, format!("{value:.*e}", count - 1)),
                None => refused += 1,
            }
        }
        assert!(refused < 100, "{refused}");
        assert_eq!(spelled(1000.0, 3).unwrap(), "1.00e3");
    }

    #[test]
    fn a_tie_a_carry_and_whatever_is_extreme_are_left_to_the_exact_way() {
        let left = [(1.25, 2), (1.35, 2), (9.996, 3), (0.0, 6), (1e300, 6), (1e-300, 6), (1.5, 13)];
        assert_eq!(left.map(|(value, count)| spelled(value, count)), [const { None }; 7]);
    }
}
