//! What the documents leave to the implementation, as data.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Dialect, Functions, ProfileKey, Requirement, Rounding, Ties, Unknown};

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
    /// Which way a result is rounded. Double precision goes only to the nearest.
    #[serde(skip_serializing_if = "is_usual")]
    pub rounding: Rounding,
    /// How right the last digit of a function's value is.
    #[serde(skip_serializing_if = "is_usual")]
    pub functions: Functions,
    /// Where a value goes that is halfway between two integers.
    #[serde(skip_serializing_if = "is_usual")]
    pub ties: Ties,
    /// Whether RND gives the values that it does in double precision, as near as it can hold them.
    #[serde(skip_serializing_if = "is_usual")]
    pub same_rnd: bool,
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
    /// The longest string constant, in the dialect that leaves it open; no limit if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_string_constant: Option<u32>,
    /// How deeply loops may be nested, in the dialect that leaves it open; no limit if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_for_depth: Option<u32>,
    /// How many GOSUBs may be pending, in the dialect that leaves it open; no limit if not given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_gosub_depth: Option<u32>,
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
    /// If there are any, the keys on numbers, strings and evaluation hold only in the lines with these
    /// numbers. The other lines go by the default profile, and keep a string of any length.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub only_in_lines: Vec<u32>,
    /// The keys whose values are only guesses. A run uses those values, but the judge allows any
    /// within the bounds given here.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub unknown: BTreeMap<ProfileKey, Unknown>,
}

fn is_usual<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A profile that cannot be read or used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ProfileError(pub(super) String);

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
            rounding: Rounding::Nearest,
            functions: Functions::Rounded,
            ties: Ties::Up,
            same_rnd: false,
            machine_infinity: None,
            machine_infinitesimal: None,
            significance_width: 6,
            exrad_width: 3,
            margin: 75,
            zone_width: 15,
            zones: 5,
            max_string: 18,
            max_string_constant: None,
            max_for_depth: None,
            max_gosub_depth: None,
            initial_values: InitialValues::Zero,
            trailing_zeros: false,
            exrad_zeros: false,
            evaluation_order: EvaluationOrder::LeftToRight,
            prompt: "? ".to_owned(),
            echo_input: false,
            report_underflow: true,
            only_in_lines: Vec::new(),
            unknown: BTreeMap::new(),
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
        let mut profile: Self =
            toml::from_str(text).map_err(|error| ProfileError(error.to_string()))?;
        // A probed profile with no `unknown` table has its guesses in remarks.
        for key in ProfileKey::ALL {
            let remark =
                format!("# {} could not be worked out, so its value is a guess.", key.name());
            if text.lines().any(|line| line == remark) {
                profile.unknown.entry(key).or_default();
            }
        }
        profile.validate()?;
        Ok(profile)
    }

    /// The profile as a file that [`from_toml`](Self::from_toml) reads back.
    pub fn to_toml(&self) -> String {
        // TOML's writer spells 1.8e308 with all its 309 digits, so such numbers are written here.
        let unknown = BTreeMap::new();
        let rest =
            Self { machine_infinity: None, machine_infinitesimal: None, unknown, ..self.clone() };
        let (infinitesimal, infinity) = self.range();
        let mut text = toml::to_string(&rest).unwrap_or_default();
        text += &format!(
            "machine_infinity = {infinity:e}\nmachine_infinitesimal = {infinitesimal:e}\n"
        );
        if !self.unknown.is_empty() {
            text += "\n# The values of these keys are guesses. The judge allows any within the bounds here.\n";
            text += "[unknown]\n";
            text.extend(
                self.unknown.iter().map(|(key, bounds)| format!("{} = {bounds}\n", key.name())),
            );
        }
        text
    }

    /// Checks that a machine can be built from this profile.
    ///
    /// # Errors
    /// Names the first key whose value is impossible.
    pub fn validate(&self) -> Result<(), ProfileError> {
        if self.precision.is_some() && self.numbers != Numbers::Decimal {
            return Err(ProfileError("`precision` needs `numbers = \"decimal\"`".to_owned()));
        }
        if self.rounding != Rounding::Nearest && self.numbers == Numbers::Binary64 {
            return Err(ProfileError(
                "`rounding` needs `numbers` to be binary32 or decimal".into(),
            ));
        }
        if let Some((key, _)) = self.unknown.iter().find(|(_, bounds)| !bounds.is_possible()) {
            let key = key.name();
            return Err(ProfileError(format!(
                "the bounds of `unknown.{key}` must be finite, above zero and in order"
            )));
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

    /// The profile of the lines that `only_in_lines` leaves out, if it leaves any out.
    pub(crate) fn elsewhere(&self) -> Option<Self> {
        (!self.only_in_lines.is_empty()).then(|| Self {
            significance_width: self.significance_width,
            exrad_width: self.exrad_width,
            margin: self.margin,
            zone_width: self.zone_width,
            zones: self.zones,
            max_string: u32::MAX,
            max_string_constant: self.max_string_constant,
            max_for_depth: self.max_for_depth,
            max_gosub_depth: self.max_gosub_depth,
            trailing_zeros: self.trailing_zeros,
            exrad_zeros: self.exrad_zeros,
            prompt: self.prompt.clone(),
            echo_input: self.echo_input,
            ..Self::default()
        })
    }

    pub(crate) fn decimal_digits(&self) -> u8 {
        self.precision.unwrap_or(6)
    }

    /// The zones that start within the margin.
    pub(crate) fn usable_zones(&self) -> u32 {
        self.zones.min(self.margin.div_ceil(self.zone_width.max(1)))
    }

    /// The bounds of a key that has this value, unless it is unknown.
    pub(crate) fn bounds(&self, key: ProfileKey, value: impl Into<f64>) -> Unknown {
        let value = value.into();
        self.unknown.get(&key).copied().unwrap_or(Unknown::between(value, value))
    }

    /// The bounds of the number of zones that start within the margin.
    pub(crate) fn zone_bounds(&self) -> Unknown {
        let is_known = |key| !self.unknown.contains_key(&key);
        let are_placed = is_known(ProfileKey::Margin) && is_known(ProfileKey::ZoneWidth);
        self.bounds(ProfileKey::Zones, if are_placed { self.usable_zones() } else { self.zones })
    }

    /// The values that are surely below the minimum that the dialect's document sets.
    pub fn shortfalls(&self, dialect: Dialect) -> Vec<Shortfall> {
        let mut found = Vec::new();
        let mut at_least = |requirement: Requirement, what: &str, value: Unknown, least: f64| {
            let applies = dialect.has(requirement) && !requirement.is_borrowed(dialect);
            if let Some(value) = value.at_most.filter(|most| *most < least && applies) {
                let message = format!("{what} is {value}, below the minimum of {least}");
                found.push(Shortfall { requirement, message });
            }
        };
        let d = self.bounds(ProfileKey::SignificanceWidth, self.significance_width);
        let e = f64::from(self.exrad_width);
        let precision = self.bounds(ProfileKey::Numbers, self.decimal_digits());
        at_least(Requirement::Precision, "the precision", precision, 6.0);
        at_least(Requirement::SignificanceWidth, "the significance width d", d, 6.0);
        at_least(Requirement::ExradWidth, "the exrad width e", Unknown::between(e, e), 2.0);
        let width = self.bounds(ProfileKey::ZoneWidth, self.zone_width);
        let has_zones = self.zone_bounds().at_least > Some(1.0);
        if has_zones && dialect.has(Requirement::ExradWidth) {
            let d = d.at_least.unwrap_or(6.0);
            let what = format!("with d = {d} and e = {e} a zone needs d+e+6 columns: its width");
            at_least(Requirement::ZoneWidth, &what, width, d + e + 6.0);
        } else if has_zones {
            at_least(Requirement::ZoneWidth, "the zone width", width, 12.0);
        }
        let string = self.bounds(ProfileKey::MaxString, self.max_string);
        match dialect.has(Requirement::StringLength) {
            true => at_least(Requirement::StringLength, "the longest string", string, 18.0),
            false => at_least(Requirement::LongestString, "the longest string", string, 6.0),
        }
        for (requirement, what, most, least) in [
            (Requirement::LongestConstant, "the longest constant", self.max_string_constant, 6.0),
            (Requirement::DeepestLoop, "the deepest nesting of loops", self.max_for_depth, 4.0),
            (Requirement::MostGosubs, "the most pending GOSUBs", self.max_gosub_depth, 1.0),
        ] {
            let most = Unknown { at_least: None, at_most: most.map(f64::from) };
            at_least(requirement, what, most, least);
        }
        let (least, greatest) = self.range();
        let is_short = self.bounds(ProfileKey::MachineInfinitesimal, least).at_least > Some(1e-38)
            || self
                .bounds(ProfileKey::MachineInfinity, greatest)
                .at_most
                .is_some_and(|most| most < 1e38);
        let range =
            dialect.either(Requirement::ConstantRange, Requirement::ConstantRangeRecommended);
        if dialect.has(range) && is_short {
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
