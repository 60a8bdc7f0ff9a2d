//! What the documents leave to the implementation, as data.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Dialect, Requirement};

/// How numbers are represented.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Numbers {
    /// IEEE 754 double precision.
    Binary64,
    /// IEEE 754 single precision.
    Binary32,
    /// Decimal floating point of [`Profile::precision`] digits; ties round away from zero.
    Decimal,
}

/// What a variable holds before its first assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum InitialValues {
    /// Zero, or the empty string.
    Zero,
    /// Nothing: using it is a fatal exception.
    Undefined,
}

/// Which operand of an operator, and which of two subscripts, is evaluated first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EvaluationOrder {
    /// The left.
    LeftToRight,
    /// The right.
    RightToLeft,
}

/// The implementation-defined features. Start from [`Profile::default`], [`Profile::built_in`]
/// or [`Profile::from_toml`], and change the fields that you care about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Profile {
    /// The number model.
    pub numbers: Numbers,
    /// The digits of the decimal model, 1 to 15; 6 if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision: Option<u8>,
    /// The greatest magnitude; the model's own if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_infinity: Option<f64>,
    /// The least magnitude above zero; the model's own if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine_infinitesimal: Option<f64>,
    /// d: the significant digits that PRINT shows.
    pub significance_width: u8,
    /// e: the most digits in a printed exrad.
    pub exrad_width: u8,
    /// The most characters on a printed line.
    pub margin: u32,
    /// The width of every print zone but the last.
    pub zone_width: u32,
    /// The number of print zones. Zones that would start beyond the margin do not count.
    pub zones: u32,
    /// The longest string that a variable can keep.
    pub max_string: u32,
    /// What unassigned variables hold, in dialects that leave it open.
    pub initial_values: InitialValues,
    /// Whether PRINT pads a fraction with zeros to d digits.
    pub trailing_zeros: bool,
    /// Whether PRINT pads an exrad with zeros to e digits.
    pub exrad_zeros: bool,
    /// The order in which operands are evaluated.
    pub evaluation_order: EvaluationOrder,
    /// What INPUT prints before it waits.
    pub prompt: String,
    /// Whether each reply is copied to the output.
    pub echo_input: bool,
    /// Whether underflow is reported, in dialects that leave it open.
    pub report_underflow: bool,
}

/// A profile that cannot be read or used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ProfileError(String);

/// A value of a profile that is below what the standard asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Shortfall {
    /// The requirement that sets the minimum.
    pub requirement: Requirement,
    /// The value and the minimum, in words.
    pub message: String,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            numbers: Numbers::Binary64,
            precision: None,
            machine_infinity: None,
            machine_infinitesimal: None,
            significance_width: 6,
            exrad_width: 3,
            margin: 75,
            zone_width: 15,
            zones: 5,
            max_string: 18,
            initial_values: InitialValues::Zero,
            trailing_zeros: false,
            exrad_zeros: false,
            evaluation_order: EvaluationOrder::LeftToRight,
            prompt: "? ".to_owned(),
            echo_input: false,
            report_underflow: true,
        }
    }
}

impl Profile {
    /// The name of each built-in profile, with what it is for.
    pub const BUILT_IN: &'static [(&'static str, &'static str)] = &[
        ("default", "double precision, six digits printed, five zones of 15"),
        ("minimal", "the least that ECMA-55 allows: six decimal digits, no initial values"),
        ("single", "single precision, as on many machines of the time"),
        ("bas55", "the choices of the bas55 interpreter, version 2.00"),
    ];

    /// The built-in profile of this name.
    pub fn built_in(name: &str) -> Option<Self> {
        let default = Self::default();
        match name {
            "default" => Some(default),
            "minimal" => Some(Self {
                numbers: Numbers::Decimal,
                precision: Some(6),
                exrad_width: 2,
                margin: 72,
                zone_width: 14,
                initial_values: InitialValues::Undefined,
                trailing_zeros: true,
                evaluation_order: EvaluationOrder::RightToLeft,
                ..default
            }),
            "single" => Some(Self { numbers: Numbers::Binary32, exrad_width: 2, ..default }),
            "bas55" => Some(Self {
                significance_width: 8,
                margin: 80,
                zone_width: 16,
                report_underflow: false,
                ..default
            }),
            _ => None,
        }
    }

    /// Reads a profile file. Keys left out take the default.
    ///
    /// # Errors
    /// If the text is not TOML, has an unknown key, or fails [`validate`](Self::validate).
    pub fn from_toml(text: &str) -> Result<Self, ProfileError> {
        let profile: Self =
            toml::from_str(text).map_err(|error| ProfileError(error.to_string()))?;
        profile.validate()?;
        Ok(profile)
    }

    /// The profile as a file that [`from_toml`](Self::from_toml) reads back.
    pub fn to_toml(&self) -> String {
        // TOML's writer spells 1.8e308 with all its 309 digits, so the range is written here.
        let rest = Self { machine_infinity: None, machine_infinitesimal: None, ..self.clone() };
        let (infinitesimal, infinity) = self.range();
        format!(
            "{}machine_infinity = {infinity:e}\nmachine_infinitesimal = {infinitesimal:e}\n",
            toml::to_string(&rest).unwrap_or_default()
        )
    }

    /// Checks that a machine can be built from this profile.
    ///
    /// # Errors
    /// Names the first key whose value is impossible.
    pub fn validate(&self) -> Result<(), ProfileError> {
        if self.precision.is_some() && self.numbers != Numbers::Decimal {
            return Err(ProfileError("`precision` needs `numbers = \"decimal\"`".to_owned()));
        }
        within("precision", self.decimal_digits(), 1..=15)?;
        within("significance_width", self.significance_width, 1..=40)?;
        within("exrad_width", self.exrad_width, 1..=9)?;
        within("margin", self.margin, 1..=100_000)?;
        within("zone_width", self.zone_width, 1..=100_000)?;
        within("zones", self.zones, 1..=100_000)?;
        let (least, greatest) = match self.numbers {
            Numbers::Binary64 => (f64::from_bits(1), f64::MAX),
            Numbers::Binary32 => (f32::from_bits(1).into(), f32::MAX.into()),
            Numbers::Decimal => (1e-290, 1e290),
        };
        let (infinitesimal, infinity) = self.range();
        within("machine_infinity", infinity, 1.0..=greatest)?;
        within("machine_infinitesimal", infinitesimal, least..=0.1)
    }

    /// Machine infinitesimal and machine infinity.
    pub fn range(&self) -> (f64, f64) {
        let (least, greatest) = match self.numbers {
            Numbers::Binary64 => (f64::MIN_POSITIVE, f64::MAX),
            Numbers::Binary32 => (f32::from_bits(1).into(), f32::MAX.into()),
            Numbers::Decimal => (1e-38, 1e38),
        };
        (self.machine_infinitesimal.unwrap_or(least), self.machine_infinity.unwrap_or(greatest))
    }

    /// The same profile, with the range written out even where it is the model's own.
    #[cfg(feature = "cli")]
    pub(crate) fn with_range_stated(&self) -> Self {
        let (least, greatest) = self.range();
        Self {
            machine_infinitesimal: Some(least),
            machine_infinity: Some(greatest),
            ..self.clone()
        }
    }

    pub(crate) fn decimal_digits(&self) -> u8 {
        self.precision.unwrap_or(6)
    }

    /// The zones that start within the margin.
    pub(crate) fn usable_zones(&self) -> u32 {
        self.zones.min(self.margin.div_ceil(self.zone_width.max(1)))
    }

    /// The values that are below the minimum that the dialect's document sets.
    pub fn shortfalls(&self, dialect: Dialect) -> Vec<Shortfall> {
        let mut found = Vec::new();
        let mut at_least = |requirement: Requirement, what: &str, value: u32, least: u32| {
            if value < least && dialect.has(requirement) && !requirement.is_borrowed(dialect) {
                let message = format!("{what} is {value}, below the minimum of {least}");
                found.push(Shortfall { requirement, message });
            }
        };
        let (d, e) = (u32::from(self.significance_width), u32::from(self.exrad_width));
        at_least(Requirement::Precision, "the precision", self.decimal_digits().into(), 6);
        at_least(Requirement::SignificanceWidth, "the significance width d", d, 6);
        at_least(Requirement::ExradWidth, "the exrad width e", e, 2);
        if self.usable_zones() > 1 && dialect.has(Requirement::ExradWidth) {
            let what = format!("with d = {d} and e = {e} a zone needs d+e+6 columns: its width");
            at_least(Requirement::ZoneWidth, &what, self.zone_width, d + e + 6);
        } else if self.usable_zones() > 1 {
            at_least(Requirement::ZoneWidth, "the zone width", self.zone_width, 12);
        }
        match dialect.has(Requirement::StringLength) {
            true => at_least(Requirement::StringLength, "the longest string", self.max_string, 18),
            false => at_least(Requirement::LongestString, "the longest string", self.max_string, 6),
        }
        let (least, greatest) = self.range();
        let range =
            dialect.either(Requirement::ConstantRange, Requirement::ConstantRangeRecommended);
        if dialect.has(range) && (least > 1e-38 || greatest < 1e38) {
            let message = format!("the range {least:E} to {greatest:E} is short of 1E-38 to 1E38");
            found.push(Shortfall { requirement: range, message });
        }
        found
    }
}

fn within<T>(key: &str, value: T, range: RangeInclusive<T>) -> Result<(), ProfileError>
where
    T: PartialOrd + std::fmt::Debug,
{
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(ProfileError(format!("`{key}` is {value:?}, but must be from {least:?} to {most:?}")))
}
