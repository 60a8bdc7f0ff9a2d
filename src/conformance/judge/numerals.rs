//! Reading a printed number, and judging its form and its value (ECMA-55 14.4; UMass 7.1.3.1).

use super::bounded::Bounded;
use super::bounds::unit;
use crate::standard::Requirement;

/// How many times its bounds a value may be off, and still be only less accurate than advised.
const SLOPPY: f64 = 100.0;

/// A set of significance widths: bit d stands for d.
pub(super) type Widths = u64;

pub(super) fn widths(least: u32, most: u32) -> Widths {
    (least.min(64)..=most.min(63)).fold(0, |all, d| all | 1 << d)
}

/// How well a printed value fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Right,
    /// It breaks only this recommendation.
    Departs(Requirement),
    Wrong,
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
        let magnitude =
            text.replace('D', "E").parse().ok().filter(|_| !text.starts_with(['+', '-']))?;
        let (significand, exrad) = text.split_at(text.find(['E', 'e', 'D']).unwrap_or(text.len()));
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

    fn digits(&self) -> u32 {
        (self.whole.len() + self.fraction.as_ref().map_or(0, String::len)) as u32
    }

    /// The significance widths under which ECMA-55 allows this form, or the rule that it breaks.
    pub fn minimal_form(&self, of: &Bounded, allowed: Widths) -> Result<Widths, Requirement> {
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
    pub fn umass_fault(&self, of: &Bounded) -> Option<Requirement> {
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

    /// How the value fits, if it was rounded to this many digits.
    pub fn fit(&self, negative: bool, of: &Bounded, digits: u32) -> Fit {
        let value = if negative { -self.magnitude } else { self.magnitude };
        let distance = if of.bounds.contains(value) {
            0.0
        } else {
            (of.bounds.low - value).max(value - of.bounds.high)
        };
        // Rounding can carry into a new decade, so the unit is that of the true value.
        let last_digit =
            unit(value.clamp(of.bounds.low, of.bounds.high).clamp(f64::MIN, f64::MAX), digits);
        let doubt = if of.random || of.bounds.greatest() > 1e37 {
            0.0
        } else {
            SLOPPY * of.bounds.width() / 2.0
        };
        match of.leans_on {
            _ if distance <= last_digit * 0.5001 + value.abs().min(f64::MAX) * 1e-15 => Fit::Right,
            Some(recovery) => Fit::Departs(recovery),
            None if of.bounds.exact().is_none() && distance <= last_digit * 1.0001 => {
                Fit::Departs(Requirement::Accuracy)
            }
            None if of.gross > 0.0 && distance <= doubt + of.gross * 1e-5 => {
                Fit::Departs(Requirement::Accuracy)
            }
            None => Fit::Wrong,
        }
    }

    /// Whether the value is right as far as its own digits go, however few they are.
    pub fn is_roughly(&self, negative: bool, of: &Bounded) -> bool {
        let shown = format!("{}{}", self.whole, self.fraction.as_deref().unwrap_or_default());
        let significant = shown.trim_start_matches('0').len() as u32;
        let is_cut_short =
            self.fraction.as_ref().is_some_and(|fraction| fraction.len() >= 4 || significant >= 4);
        let last_place = unit(self.magnitude, significant).max(if self.magnitude == 0.0 {
            libm::exp10(1.0 - f64::from(self.digits()))
        } else {
            0.0
        });
        let value = if negative { -self.magnitude } else { self.magnitude };
        self.fit(negative, of, 6) != Fit::Wrong
            || (is_cut_short && of.bounds.widened(last_place).contains(value))
    }
}
