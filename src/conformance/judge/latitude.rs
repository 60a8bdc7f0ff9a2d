//! What is known of an implementation's choices. The judge allows whatever is not known.

use crate::analyser::Language;
use crate::standard::{Dialect, Numbers, Profile, ProfileKey, Requirement, Requirements, Unknown};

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
    /// The profile under which a run is shown as the one expected.
    pub(crate) profile: Box<Profile>,
    pub(crate) margin: Span<u32>,
    pub(crate) zone_width: Span<u32>,
    pub(crate) zones: Span<u32>,
    pub(crate) digits: Span<u32>,
    pub(crate) max_string: Span<u32>,
    /// The least that an implementation accepts, of what UMass 4.2, 7.1.2.3 and 7.1.2.4.1 let it limit.
    pub(crate) string_constant: usize,
    pub(crate) nested_loops: usize,
    pub(crate) pending_gosubs: usize,
    pub(crate) infinity: Span<f64>,
    pub(crate) infinitesimal: Span<f64>,
    pub(crate) prompt: Option<String>,
    /// A known fault, which the second look allows so that values can still be judged.
    pub(crate) repeats_numbers: bool,
    /// Whether PRINT has been seen to add no space to strings and to drop none. If so, a stray
    /// space is in the string itself, and is no fault of layout.
    pub(crate) prints_strings_as_they_are: bool,
    /// The rules on the form of a printed number that it breaks on purpose, and is not held to.
    pub(crate) waived: Requirements,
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
            profile: Box::default(),
            margin: Span::new(12, u32::MAX),
            zone_width: Span::new(1, u32::MAX),
            zones: Span::new(1, u32::MAX),
            digits: Span::new(6, 63),
            max_string: Span::new(
                if dialect.has(Requirement::StringLength) { 18 } else { 6 },
                u32::MAX,
            ),
            string_constant: 6,
            nested_loops: 4,
            pending_gosubs: 1,
            infinity: Span::new(least_range, f64::INFINITY),
            infinitesimal: Span::new(0.0, 1.0 / least_range),
            prompt: None,
            repeats_numbers: false,
            prints_strings_as_they_are: false,
            waived: Requirements::default(),
        }
    }

    /// What the document allows an implementation that has this profile. A key that the profile
    /// lists as unknown may have any value within its bounds.
    pub fn of(language: impl Into<Language>, profile: &Profile) -> Self {
        let any = Self::any(language);
        let count = |known: Unknown, otherwise: Span<u32>| {
            let most = known.at_most.map_or(otherwise.most, |most| (most as u32).max(1));
            Span::new(
                known.at_least.map_or(otherwise.least, |least| least as u32).clamp(1, most),
                most,
            )
        };
        let range = |key, stated: f64, slack: Span<f64>, otherwise: Span<f64>| {
            let Unknown { at_least, at_most } = profile.bounds(key, stated);
            let most = at_most.map(|most| (most * slack.most).min(f64::MAX));
            let least = at_least.map(|least| (least * slack.least).max(f64::from_bits(1)));
            let most = most.unwrap_or(otherwise.most.max(least.unwrap_or(0.0)));
            Span::new(least.unwrap_or(otherwise.least).min(most), most)
        };
        let stated = |limit: Option<u32>, least| limit.map_or(least, |limit| limit as usize);
        let is_known = |key| !profile.unknown.contains_key(&key);
        // A binary machine may go on below its least full number, with ever fewer digits.
        let gradual =
            if is_known(ProfileKey::MachineInfinitesimal) || profile.numbers == Numbers::Binary64 {
                1e-17
            } else {
                1e-8
            };
        let (infinitesimal, infinity) = profile.range();
        let digits = count(
            profile.bounds(ProfileKey::SignificanceWidth, profile.significance_width),
            any.digits,
        );
        let max_string =
            count(profile.bounds(ProfileKey::MaxString, profile.max_string), any.max_string);
        Self {
            language: any.language,
            profile: Box::new(profile.clone()),
            repeats_numbers: false,
            prints_strings_as_they_are: false,
            waived: any.waived,
            margin: count(profile.bounds(ProfileKey::Margin, profile.margin), any.margin),
            zone_width: count(
                profile.bounds(ProfileKey::ZoneWidth, profile.zone_width),
                any.zone_width,
            ),
            zones: count(profile.zone_bounds(), any.zones),
            digits: Span::new(digits.least.min(63), digits.most.min(63)),
            // UMass 5.2 does not say that a string too long for a variable has to be refused.
            max_string: match any.dialect().has(Requirement::StringLength) {
                true => max_string,
                false => Span::new(max_string.least, u32::MAX),
            },
            string_constant: stated(profile.max_string_constant, any.string_constant),
            nested_loops: stated(profile.max_for_depth, any.nested_loops),
            pending_gosubs: stated(profile.max_gosub_depth, any.pending_gosubs),
            infinity: range(
                ProfileKey::MachineInfinity,
                infinity,
                Span::new(0.9999, 1.0001),
                any.infinity,
            ),
            infinitesimal: range(
                ProfileKey::MachineInfinitesimal,
                infinitesimal,
                Span::new(gradual, 1.0001),
                any.infinitesimal,
            ),
            prompt: Some(profile.prompt.clone()).filter(|_| is_known(ProfileKey::Prompt)),
        }
    }

    /// The same, for programs that are read strictly.
    pub(crate) fn strict(&self) -> Self {
        Self { language: self.dialect().into(), ..self.clone() }
    }

    /// Whether nothing shows that the range is as wide as the dialect's machines usually had it.
    pub(super) fn may_be_short(&self) -> bool {
        self.infinity == Self::any(self.language).infinity
    }

    /// The prompts that INPUT may open with, unless it may open with any.
    pub(super) fn prompts(&self) -> Option<Vec<&str>> {
        let is_question_mark = |prompt: &&str| prompt.trim_end_matches(' ') == "?";
        let known = self.prompt.as_deref();
        match self.dialect().has(Requirement::InputAskForRest) {
            // UMass 7.1.3.3 lays the prompt down, but for the spaces after it.
            true => {
                Some(known.filter(is_question_mark).map_or(vec!["?", "? ", "?  "], |it| vec![it]))
            }
            false => known.map(|it| vec![it]),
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
