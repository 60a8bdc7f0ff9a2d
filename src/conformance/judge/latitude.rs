//! What is known of an implementation's choices. The judge allows whatever is not known.

use crate::analyser::Language;
use crate::standard::{Dialect, Profile, Requirement};

/// The least and the most that a quantity may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span<T> {
    pub least: T,
    pub most: T,
}

impl<T: Copy + PartialOrd> Span<T> {
    pub const fn new(least: T, most: T) -> Self {
        Self { least, most }
    }

    pub const fn exactly(value: T) -> Self {
        Self::new(value, value)
    }

    /// The part that lies within these bounds, if there is one.
    pub fn within(self, least: T, most: T) -> Option<Self> {
        let least = if least > self.least { least } else { self.least };
        let most = if most < self.most { most } else { self.most };
        (least <= most).then_some(Self { least, most })
    }
}

/// The behaviours that the judge takes to be allowed: those of a dialect, narrowed by what is
/// known of the implementation. Arithmetic of any precision from six digits up is always allowed.
#[derive(Clone, Debug, PartialEq)]
pub struct Latitude {
    pub(crate) language: Language,
    pub(crate) margin: Span<u32>,
    pub(crate) zone_width: Span<u32>,
    pub(crate) zones: Span<u32>,
    pub(crate) digits: Span<u32>,
    pub(crate) max_string: Span<u32>,
    pub(crate) infinity: Span<f64>,
    pub(crate) infinitesimal: Span<f64>,
    pub(crate) prompt: Option<String>,
}

impl Latitude {
    /// All that the dialect's document allows.
    pub fn any(language: impl Into<Language>) -> Self {
        let language = language.into();
        let dialect: Dialect = language.dialect;
        // A document that sets no range gets one that any machine of its day had.
        let least_range = if dialect.has(Requirement::ConstantRange) { 1e38 } else { 1e37 };
        Self {
            language,
            margin: Span::new(12, u32::MAX),
            zone_width: Span::new(1, u32::MAX),
            zones: Span::new(1, u32::MAX),
            digits: Span::new(6, 63),
            max_string: Span::new(
                if dialect.has(Requirement::StringLength) { 18 } else { 6 },
                u32::MAX,
            ),
            infinity: Span::new(least_range, f64::INFINITY),
            infinitesimal: Span::new(0.0, 1.0 / least_range),
            prompt: None,
        }
    }

    /// What the document allows an implementation that has this profile.
    pub fn of(language: impl Into<Language>, profile: &Profile) -> Self {
        let (infinitesimal, infinity) = profile.range();
        Self {
            language: language.into(),
            margin: Span::exactly(profile.margin.max(1)),
            zone_width: Span::exactly(profile.zone_width.max(1)),
            zones: Span::exactly(profile.usable_zones()),
            digits: Span::exactly(u32::from(profile.significance_width).clamp(1, 63)),
            max_string: Span::exactly(profile.max_string),
            infinity: Span::new(infinity * 0.9999, (infinity * 1.0001).min(f64::MAX)),
            // Whether an implementation goes below its smallest normal number is hard to state.
            infinitesimal: Span::new(
                (infinitesimal * 1e-17).max(f64::from_bits(1)),
                infinitesimal * 1.0001,
            ),
            prompt: Some(profile.prompt.clone()),
        }
    }

    /// The dialect.
    pub fn dialect(&self) -> Dialect {
        self.language.dialect
    }

    /// A profile for our own run that lies within this latitude, and is as generous as it can be.
    pub(crate) fn reference_profile(&self) -> Profile {
        Profile {
            machine_infinity: Some(self.infinity.most.clamp(1.0, f64::MAX)),
            machine_infinitesimal: Some(self.infinitesimal.least.clamp(f64::from_bits(1), 0.1)),
            max_string: self.max_string.most,
            ..Profile::default()
        }
    }
}
