//! What can be asked of a requirement, and sets of requirements.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Dialect, Requirement, Topic};

/// How firmly a document lays a requirement down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Force {
    /// An implementation that does otherwise does not conform.
    Required,
    /// An implementation may do otherwise.
    Recommended,
    /// The implementation decides, within the stated bounds.
    ImplementationDefined,
}

impl fmt::Display for Force {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Required => "required",
            Self::Recommended => "recommended",
            Self::ImplementationDefined => "implementation-defined",
        })
    }
}

/// One row of the catalogue.
pub(super) struct Entry {
    pub id: &'static str,
    pub topic: Topic,
    pub force: Force,
    /// ECMA-55, X3.60, UMass, Lee and, where it does not follow from the first, ISO 6373.
    pub citations: &'static [&'static str],
    pub sentence: &'static str,
}

const ABSENT: &str = "-";
const BORROWED: &str = "=";
const READING: char = '~';

/// Builds the enum and its table from one list, so that they cannot drift apart.
macro_rules! requirements {
    ($($name:ident $id:literal $topic:ident $force:ident [$($citation:literal)+] $sentence:literal;)+) => {
        /// One testable rule of a definition. Its [`id`](Self::id) is stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Requirement {
            $(#[doc = concat!("`", $id, "`: ", $sentence)] $name,)+
        }

        impl Requirement {
            /// Every requirement of every dialect, in the order of ECMA-55's clauses.
            pub const ALL: &'static [Self] = &[$(Self::$name,)+];

            /// For each requirement, a bit for each dialect that has it.
            pub(super) const DIALECTS: &'static [u8] =
                &[$(super::requirement::dialects(&[$($citation),+]),)+];

            pub(super) fn entry(self) -> &'static super::requirement::Entry {
                static ENTRIES: &[super::requirement::Entry] = &[$(super::requirement::Entry {
                    id: $id,
                    topic: super::Topic::$topic,
                    force: super::Force::$force,
                    citations: &[$($citation),+],
                    sentence: $sentence,
                },)+];
                &ENTRIES[self as usize]
            }
        }
    };
}
pub(super) use requirements;

impl Requirement {
    /// The stable id, such as `for.limit-evaluated-once`.
    pub fn id(self) -> &'static str {
        self.entry().id
    }

    pub(crate) fn topic(self) -> Topic {
        self.entry().topic
    }

    /// The requirement with this id.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|each| each.id() == id)
    }

    /// The rule, in one sentence. [`sentence_in`](Self::sentence_in) fits it to a dialect.
    pub fn sentence(self) -> &'static str {
        self.entry().sentence
    }

    /// How firmly the dialect's document lays it down. The UMass specification recommends
    /// nothing: it prescribes the recoveries that ECMA-55 only advises.
    pub fn force(self, dialect: Dialect) -> Force {
        match self.entry().force {
            Force::Recommended if dialect == Dialect::Umass73 && !self.is_borrowed(dialect) => {
                Force::Required
            }
            force => force,
        }
    }

    /// Whether the dialect has this rule, its own or borrowed.
    pub fn applies_to(self, dialect: Dialect) -> bool {
        let dialects = Self::DIALECTS[self as usize];
        dialects == EVERY_DIALECT || dialects & (1 << dialect as u8) != 0
    }

    /// Whether the dialect's document is silent or damaged here, so that ECMA-55's rule is used.
    pub fn is_borrowed(self, dialect: Dialect) -> bool {
        self.citation(dialect) == BORROWED
    }

    /// Whether it is our reading of the dialect's document, which does not state it outright or is
    /// damaged at that place.
    pub fn is_our_reading(self, dialect: Dialect) -> bool {
        self.citation(dialect).starts_with(READING)
    }

    /// Where the dialect's document states it: `13.4`, or `ECMA-55 14.4` for a borrowed rule.
    pub fn clause(self, dialect: Dialect) -> Option<String> {
        match self.citation(dialect) {
            ABSENT => None,
            BORROWED => Some(format!("ECMA-55 {}", self.citation(Dialect::Ecma55))),
            clause if dialect == Dialect::Iso6373 && self.entry().citations.len() < 5 => {
                Some(iso_clause(clause))
            }
            clause => Some(clause.trim_start_matches(READING).to_owned()),
        }
    }

    /// The document and the clause, for a message: `ECMA-55 13.4`.
    pub fn cited(self, dialect: Dialect) -> String {
        match self.clause(dialect) {
            Some(clause) if self.is_borrowed(dialect) => clause,
            Some(clause) if self.is_our_reading(dialect) => {
                format!("our reading of {} {clause}", dialect.document())
            }
            Some(clause) => format!("{} {clause}", dialect.document()),
            None => dialect.document().to_owned(),
        }
    }

    /// Its section in ANSI X3.60, where the NBS manual gives one.
    pub fn ansi_clause(self) -> Option<&'static str> {
        Some(self.entry().citations[1]).filter(|clause| *clause != ABSENT)
    }

    /// Whether it lies in this clause of the dialect's document, or in a part of it.
    pub fn is_in_clause(self, clause: &str, dialect: Dialect) -> bool {
        self.clause(dialect).is_some_and(|own| {
            own.strip_prefix(clause).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        })
    }

    fn citation(self, dialect: Dialect) -> &'static str {
        citation(self.entry().citations, dialect)
    }
}

const fn citation(citations: &[&'static str], dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Iso6373 if citations.len() > 4 => citations[4],
        Dialect::Ecma55 | Dialect::Iso6373 => citations[0],
        Dialect::Umass73 => citations[2],
        Dialect::Lee72 => citations[3],
    }
}

const EVERY_DIALECT: u8 = (1 << Dialect::ALL.len()) - 1;

pub(super) const fn dialects(citations: &[&'static str]) -> u8 {
    let (mut bits, mut index) = (0, 0);
    while index < Dialect::ALL.len() {
        let dialect = Dialect::ALL[index];
        if !citation(citations, dialect).eq_ignore_ascii_case(ABSENT) {
            bits |= 1 << dialect as u8;
        }
        index += 1;
    }
    bits
}

/// ISO 6373 puts conformance in clause 2, which moves every later clause up by one.
fn iso_clause(ecma: &str) -> String {
    match ecma.split_once('.').map(|(clause, part)| (clause.parse::<u8>(), part)) {
        Some((Ok(clause), part)) => format!("{}.{part}", clause + 1),
        _ => "2".to_owned(),
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}

impl Serialize for Requirement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.id())
    }
}

impl<'de> Deserialize<'de> for Requirement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let id = String::deserialize(deserializer)?;
        Self::from_id(&id)
            .ok_or_else(|| serde::de::Error::custom(format!("no requirement has the id `{id}`")))
    }
}

const WORDS: usize = Requirement::ALL.len().div_ceil(64);

/// A set of requirements, cheap to copy.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Requirements([u64; WORDS]);

impl Requirements {
    /// Adds one.
    pub fn insert(&mut self, requirement: Requirement) {
        self.0[requirement as usize / 64] |= 1 << (requirement as usize % 64);
    }

    /// Whether it is in the set.
    pub fn contains(&self, requirement: Requirement) -> bool {
        self.0[requirement as usize / 64] & (1 << (requirement as usize % 64)) != 0
    }

    /// The members, in the catalogue's order.
    pub fn iter(&self) -> impl Iterator<Item = Requirement> + use<> {
        let set = *self;
        Requirement::ALL.iter().copied().filter(move |each| set.contains(*each))
    }
}

impl std::ops::BitOrAssign for Requirements {
    fn bitor_assign(&mut self, other: Self) {
        for (mine, theirs) in self.0.iter_mut().zip(other.0) {
            *mine |= theirs;
        }
    }
}

impl Extend<Requirement> for Requirements {
    fn extend<I: IntoIterator<Item = Requirement>>(&mut self, requirements: I) {
        requirements.into_iter().for_each(|each| self.insert(each));
    }
}

impl FromIterator<Requirement> for Requirements {
    fn from_iter<I: IntoIterator<Item = Requirement>>(requirements: I) -> Self {
        let mut set = Self::default();
        set.extend(requirements);
        set
    }
}

impl fmt::Debug for Requirements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(Requirement::id)).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::Requirement;

    #[test]
    fn each_id_opens_with_the_word_for_its_topic() {
        for rule in Requirement::ALL {
            assert!(rule.id().starts_with(&format!("{}.", rule.topic())), "{rule}");
        }
    }
}
