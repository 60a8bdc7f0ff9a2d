//! Reading a printed number, and judging its form and its value (ECMA-55 14.4; UMass 7.1.3.1).

use crate::conformance::judge::bounds::{Digits, unit};
use crate::conformance::judge::number::Number;
use crate::standard::Requirement;

/// A set of significance widths: bit d stands for d.
pub(crate) type Widths = u64;

pub(super) fn widths(least: u32, most: u32) -> Widths {
    (least.min(64)..=most.min(63)).fold(0, |all, d| all | 1 << d)
}

/// An unsigned numeral as it was printed, in whatever style.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Printed {
    pub length: usize,
    whole: String,
    /// The digits after the point, if there is a point.
    fraction: Option<String>,
    /// From the E on.
    pub exrad: Option<String>,
    magnitude: f64,
}

impl Printed {
    /// Each numeral that this text starts with, the longest first.
    pub fn prefixes(text: &[char]) -> impl Iterator<Item = Self> {
        let run =
            text.iter().take(400).take_while(|each| "0123456789.EeD+-".contains(**each)).count();
        (1..=run).rev().filter_map(|length| Self::read(&text[..length].iter().collect::<String>()))
    }

    fn read(text: &str) -> Option<Self> {
        let magnitude: f64 =
            text.replace('D', "E").parse().ok().filter(|_| !text.starts_with(['+', '-']))?;
        let (significand, exrad) = text.split_at(text.find(['E', 'e', 'D']).unwrap_or(text.len()));
        // The greatest double may be rounded up to a numeral that is just beyond it.
        let is_greatest = || {
            let power = exrad.get(1..).and_then(|power| power.parse::<i32>().ok()).unwrap_or(0);
            format!("{significand}e{}", power.saturating_sub(308))
                .parse()
                .is_ok_and(|scaled: f64| scaled < 1.797_71)
        };
        let magnitude = if magnitude.is_infinite() && is_greatest() { f64::MAX } else { magnitude };
        let (whole, fraction) = significand
            .split_once('.')
            .map_or((significand, None), |(whole, rest)| (whole, Some(rest)));
        let exrad = Some(exrad).filter(|exrad| !exrad.is_empty());
        Some(Self {
            length: text.len(),
            whole: whole.into(),
            fraction: fraction.map(Into::into),
            exrad: exrad.map(Into::into),
            magnitude,
        })
    }

    /// The same, as if no zero stood before its full stop.
    pub fn without_leading_zero(self) -> Self {
        let has_one = self.whole == "0" && self.fraction.is_some();
        Self { whole: if has_one { String::new() } else { self.whole }, ..self }
    }

    fn digits(&self) -> u32 {
        (self.whole.len() + self.fraction.as_ref().map_or(0, String::len)) as u32
    }

    /// The significance widths under which ECMA-55 allows this form, or the rule that it breaks.
    pub fn minimal_form(&self, of: &Number, allowed: Widths) -> Result<Widths, Requirement> {
        let from = |least: u32, broken| {
            Some(allowed & widths(least, 63)).filter(|left| *left != 0).ok_or(broken)
        };
        let is_integer = of.bounds.is_integer();
        match (&self.fraction, &self.exrad) {
            (None, None) if self.whole.len() > 1 && self.whole.starts_with('0') => {
                Err(Requirement::PrintInteger)
            }
            (None, None) => from(self.digits(), Requirement::PrintScaled),
            _ if is_integer && allowed & widths(6, 63) != 0 => Err(Requirement::PrintInteger),
            (Some(_), None) if self.whole.starts_with('0') => Err(Requirement::PrintNoLeadingZero),
            // Zeros after the full stop count against the width, and call for the scaled form.
            (Some(fraction), None) if self.whole.is_empty() && fraction.starts_with('0') => {
                let significant = fraction.trim_start_matches('0').len() as u32;
                from(significant, Requirement::PrintRounded)?;
                from(self.digits(), Requirement::PrintScaled)
            }
            (Some(_), None) => from(self.digits(), Requirement::PrintRounded),
            (None, Some(_)) => Err(Requirement::PrintScaled),
            (Some(fraction), Some(exrad)) => {
                let signed = exrad.starts_with("E+") || exrad.starts_with("E-");
                let exponent = exrad[1..]
                    .parse::<i64>()
                    .ok()
                    .filter(|_| signed && self.whole.len() == 1 && self.whole != "0");
                let exponent = exponent.ok_or(Requirement::PrintScaled)?.clamp(-999, 999);
                let needed = fraction.trim_end_matches('0').len() as i64 + 1;
                // With this many digits the number could do without its exrad.
                let unscaled = if exponent < 0 { needed - exponent - 1 } else { exponent + 1 };
                let too_few = from(self.digits(), Requirement::PrintRounded)?
                    & widths(0, unscaled as u32 - 1);
                let broken = if needed <= exponent + 1 {
                    Requirement::PrintInteger
                } else {
                    Requirement::PrintUnscaled
                };
                Some(too_few).filter(|left| *left != 0).ok_or(broken)
            }
        }
    }

    /// The rule of the UMass specification that this form breaks, if any.
    pub fn umass_fault(&self, of: &Number) -> Option<Requirement> {
        let is_integer = of.bounds.is_integer();
        match (&self.fraction, &self.exrad) {
            (Some(_), _) | (_, Some(_)) if is_integer => Some(Requirement::PrintInteger),
            (_, Some(_)) if of.bounds.least() >= 0.1 && of.bounds.greatest() < 999_999.0 => {
                Some(Requirement::PrintUnscaled)
            }
            (None, Some(_)) => Some(Requirement::PrintScaled),
            _ => None,
        }
    }

    pub fn value(&self, negative: bool) -> f64 {
        if negative { -self.magnitude } else { self.magnitude }
    }

    /// Whether it can be this number, rounded to d digits. With few digits it may be cut instead.
    pub fn fits(&self, negative: bool, of: &Number, d: u32, digits: Digits) -> bool {
        let value = self.value(negative);
        let nearest = value.max(of.bounds.low).min(of.bounds.high);
        let nearest = if of.is_whole { libm::round(nearest) } else { nearest };
        if nearest == value {
            return true;
        }
        let units =
            if digits == Digits::FEW && of.bounds.exact().is_none() { 1.0001 } else { 0.5001 };
        // Rounding can carry into a new decade, so the unit is that of the true value.
        let last_digit = unit(nearest.clamp(f64::MIN, f64::MAX), d);
        (value - nearest).abs() <= last_digit * units + value.abs().min(f64::MAX) * 1e-15
    }

    /// Whether the value is right as far as its own digits go, however few they are.
    pub fn is_roughly(&self, negative: bool, of: &Number, digits: Digits) -> bool {
        let shown = format!("{}{}", self.whole, self.fraction.as_deref().unwrap_or_default());
        let significant = shown.trim_start_matches('0').len() as u32;
        let is_cut_short =
            self.fraction.as_ref().is_some_and(|fraction| fraction.len() >= 4 || significant >= 4);
        let last_place = unit(self.magnitude, significant).max(if self.magnitude == 0.0 {
            libm::exp10(1.0 - f64::from(self.digits()))
        } else {
            0.0
        });
        self.fits(negative, of, 6, digits)
            || (is_cut_short && of.bounds.widened(last_place).contains(self.value(negative)))
    }
}
