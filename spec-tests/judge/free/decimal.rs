//! Decimal numbers, held exactly enough to be rounded correctly.

use std::cmp::Ordering;

/// How digits are dropped. All but `Chop` go to the nearest, and say where a half goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rounding {
    Chop,
    Even,
    Up,
    Down,
    Away,
}

use Rounding::{Away, Chop, Down, Even, Up};

/// The policies for halves. Each lists the ways from which one is drawn on each occasion.
pub const TIES: [&[Rounding]; 5] = [&[Even], &[Up], &[Down], &[Away], &[Up, Down]];

/// The number `digits` × 10^`exponent`. Only in zero does `digits` end in 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decimal {
    pub digits: i128,
    pub exponent: i32,
}

impl Decimal {
    fn new(digits: i128, exponent: i32) -> Self {
        match digits {
            0 => Self { digits, exponent: 0 },
            _ if digits % 10 == 0 => Self::new(digits / 10, exponent + 1),
            _ => Self { digits, exponent },
        }
    }

    /// Reads a numeric constant (6.2). A final 1 stands for any digits after the thirtieth.
    pub fn parse(text: &str) -> Option<Self> {
        fn unsigned(text: &str) -> (i32, &str) {
            let sign = if text.starts_with('-') { -1 } else { 1 };
            (sign, text.strip_prefix(['+', '-']).unwrap_or(text))
        }
        let is_integer = |text: &str| !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
        let (significand, exrad) = text.split_once('E').unwrap_or((text, "0"));
        let ((sign, significand), (exrad_sign, exrad)) = (unsigned(significand), unsigned(exrad));
        let (whole, fraction) = significand.split_once('.').unwrap_or((significand, ""));
        let all = format!("{whole}{fraction}");
        if !is_integer(&all) || !is_integer(exrad) {
            return None;
        }
        let all = all.trim_start_matches('0');
        let (kept, lost) = all.split_at(all.len().min(30));
        let digits = kept.parse().unwrap_or(0) * 10 + i128::from(lost.contains(|c| c != '0'));
        let exrad = exrad_sign * exrad.parse().unwrap_or(i32::MAX).min(99_999);
        let exponent = exrad + lost.len() as i32 - fraction.len() as i32 - 1;
        Some(Self::new(i128::from(sign) * digits, exponent))
    }

    /// The first `length` significant digits of a finite number, rounded.
    pub fn of(value: f64, length: usize) -> Self {
        Self::parse(&format!("{value:.*E}", length - 1)).expect("a finite number")
    }

    pub fn value(self) -> f64 {
        format!("{}E{}", self.digits, self.exponent).parse().expect("a numeral")
    }

    /// The count of significant digits.
    pub fn length(self) -> usize {
        self.digits.unsigned_abs().checked_ilog10().map_or(1, |log| log as usize + 1)
    }

    /// The count of digits before the point: 2 for 10, 0 for .1 and -1 for .01.
    pub fn point(self) -> i32 {
        self.length() as i32 + self.exponent
    }

    /// Keeps `length` significant digits.
    pub fn round(self, length: usize, rounding: Rounding) -> Self {
        let dropped = self.length().saturating_sub(length) as u32;
        let unit = 10i128.pow(dropped);
        let (kept, rest) = (self.digits / unit, self.digits % unit);
        let grows = match (rounding, (2 * rest.abs()).cmp(&unit)) {
            (Chop, _) | (_, Ordering::Less) => false,
            (Away, _) | (_, Ordering::Greater) => true,
            (Even, _) => kept % 2 != 0,
            (Up, _) => rest > 0,
            (Down, _) => rest < 0,
        };
        Self::new(kept + rest.signum() * i128::from(grows), self.exponent + dropped as i32)
    }

    /// Adds numbers of at most 12 digits. A term too small to show still pulls the sum its way.
    pub fn plus(self, other: Self) -> Self {
        let (high, low) =
            if self.exponent > other.exponent { (self, other) } else { (other, self) };
        if high.digits == 0 || low.digits == 0 {
            return Self::new(high.digits + low.digits, high.exponent + low.exponent);
        }
        let gap = high.exponent - low.exponent;
        let (gap, low) = if gap > 25 { (25, low.digits.signum()) } else { (gap, low.digits) };
        Self::new(high.digits * 10i128.pow(gap as u32) + low, high.exponent - gap)
    }

    pub fn times(self, other: Self) -> Self {
        Self::new(self.digits * other.digits, self.exponent + other.exponent)
    }

    /// Divides numbers of at most 12 digits. A final 1 stands for any remainder.
    pub fn over(self, other: Self) -> Self {
        let scaled = self.digits * 10i128.pow(25);
        let rest = (scaled % other.digits).signum() * other.digits.signum();
        Self::new(scaled / other.digits * 10 + rest, self.exponent - other.exponent - 26)
    }

    /// Binary numbers that sum to this one, the greatest first. With them a function can be
    /// accurate even where it is sensitive to its argument, as in SIN(1E30) or LOG(1.00001).
    pub fn binary_parts(self) -> Vec<f64> {
        const BASE: f64 = (1u64 << 40) as f64;
        if self.exponent < 0 {
            let (head, scale) = (self.value(), 10f64.powi(-self.exponent));
            let tail = (-head).mul_add(scale, self.digits as f64) / scale;
            return vec![head, if self.exponent < -22 { 0.0 } else { tail }];
        }
        let mut limbs = vec![self.digits as f64];
        for _ in 0..self.exponent {
            let mut carry = 0.0;
            for limb in &mut limbs {
                let product = *limb * 10.0 + carry;
                (*limb, carry) = (product % BASE, (product / BASE).trunc());
            }
            limbs.extend((carry != 0.0).then_some(carry));
        }
        limbs.iter().enumerate().rev().map(|(at, limb)| limb * BASE.powi(at as i32)).collect()
    }
}

/// Rounds to the nearest integer.
pub fn nearest(value: f64, ties: Rounding) -> f64 {
    match ties {
        Even => value.round_ties_even(),
        Up if value.fract().abs() == 0.5 => value.ceil(),
        Down if value.fract().abs() == 0.5 => value.floor(),
        _ => value.round(),
    }
}
