//! The built-in cases: those written under `spec-tests/cases`, and those derived from the pairs.

use std::collections::HashSet;
use std::sync::{LazyLock, OnceLock};

use serde::{Deserialize, Serialize};

use super::pairs::{Piece, Raises};
use super::tables::cases_in;
use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Profile, Requirement};

macro_rules! files {
    ($($name:literal)+) => {
        &[$(($name, include_str!(concat!("../../../spec-tests/cases/", $name, ".toml")))),+]
    };
}

const FILES: &[(&str, &str)] = files!(
    "04-characters" "05-programs" "06-constants" "07-variables" "08-expressions"
    "09-supplied-functions" "10-defined-functions" "11-let" "12-control" "13-loops" "14-print"
    "15-input" "16-read" "17-data" "18-arrays" "19-remarks" "20-randomize"
);

/// The requirements that no program can show, each with the reason.
pub const UNSHOWABLE: &[(Requirement, &str)] = &[
    (Requirement::EndOfLine, "it concerns how a program is stored, which the program cannot see"),
    (Requirement::InputBatch, "a program sees its replies, but not where they come from"),
    (
        Requirement::FunctionNamed,
        "a message may have any words, so no output could be the wrong one",
    ),
    (Requirement::RndSequence, "any sequence will do, so no output could be the wrong one"),
];

/// A small program, and what the standard says becomes of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Case {
    /// Its file and its own name: `13-loops/no-passes`.
    pub name: String,
    /// The requirements that it tests. The first is its subject.
    pub tests: Vec<Requirement>,
    /// The programs of the NBS manual's Table 2 whose titles it answers to.
    #[serde(default)]
    pub nbs: Vec<u32>,
    /// If not given, every dialect that has all of `tests`.
    dialects: Option<Vec<Dialect>>,
    profile: Option<Assumed>,
    /// The text of the program.
    pub program: String,
    /// The replies to INPUT.
    #[serde(default)]
    pub replies: Vec<String>,
    /// How the program fares.
    #[serde(default)]
    pub outcome: Outcome,
    /// What a second run must do, if the output itself is left open.
    pub rerun: Option<Rerun>,
    /// What is checked beside the output.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub check: Option<Check>,
    /// For a test of endurance, the numeral in it that says how often its loop is run. It prints the
    /// same for any other count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub passes: Option<u32>,
    /// Each exception as `code@line`. Underflow counts only if the case names a profile.
    #[serde(default)]
    pub exceptions: Vec<String>,
    /// What is printed, without the spaces at the ends of lines, and with `? ` as the prompt.
    pub output: Option<String>,
    /// For a derived case, what it was made from.
    #[serde(skip)]
    pub(crate) piece: Option<&'static Piece>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Assumed {
    BuiltIn(String),
    Inline(Profile),
}

/// How a case's program fares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// It reaches END.
    #[default]
    Ends,
    /// It stops before END.
    Stops,
    /// A fatal exception ends it.
    Fatal,
    /// It breaks a static rule.
    Rejected,
}

/// How the output of a second run relates to that of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rerun {
    /// They are the same.
    Same,
    /// They differ.
    Different,
}

/// Something that the standard asks of a run, and that its output alone does not settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Check {
    /// It has no exception, so running it must bring no message.
    Quiet,
    /// It prints 1,000 values of RND, which must be spread evenly.
    Spread,
    /// It turns on RND. A fair generator gives any other `output` less than once in a billion runs.
    Likely,
}

impl Case {
    /// Every case: the written ones in the order of ECMA-55's clauses, and then the derived ones.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Case>> = LazyLock::new(|| {
            let mut names = HashSet::new();
            let derived = Dialect::ALL.iter().flat_map(|dialect| Case::derived(*dialect));
            let once = derived.filter(|case| names.insert(&case.name));
            Case::all_written().iter().chain(once).cloned().collect()
        });
        &ALL
    }

    pub(crate) fn all_written() -> &'static [Self] {
        static ALL: LazyLock<Vec<Case>> = LazyLock::new(|| {
            let cases_of = |(name, text): &(&str, &str)| {
                let name = name.to_string();
                cases_in::<Case>(text)
                    .expect("the built-in cases are well formed")
                    .into_iter()
                    .map(move |case| Case { name: format!("{name}/{}", case.name), ..case })
            };
            FILES.iter().flat_map(cases_of).collect()
        });
        &ALL
    }

    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        Self::all().iter().find(|case| case.name == name)
    }

    /// The cases of one dialect: the written ones, and then the derived ones.
    pub fn of(dialect: Dialect) -> impl Iterator<Item = &'static Self> {
        Self::written(dialect).chain(Self::derived(dialect))
    }

    /// The cases of one dialect that were written one by one, each for a requirement.
    pub fn written(dialect: Dialect) -> impl Iterator<Item = &'static Self> {
        Self::all_written().iter().filter(move |case| match &case.dialects {
            Some(dialects) => dialects.contains(&dialect),
            None => case.tests.iter().all(|each| dialect.has(*each)),
        })
    }

    /// A written case of one dialect that shows a requirement, best one that has it as its subject.
    pub fn example(requirement: Requirement, dialect: Dialect) -> Option<&'static Self> {
        let subject = Self::written(dialect).find(|case| case.tests.first() == Some(&requirement));
        subject.or_else(|| Self::written(dialect).find(|case| case.tests.contains(&requirement)))
    }

    /// The cases of one dialect that put each form in each place, and each rule under each
    /// statement. They are named for the two: `pairs/minus-variable-in-if-left`.
    pub fn derived(dialect: Dialect) -> impl Iterator<Item = &'static Self> {
        static DERIVED: [OnceLock<Vec<Case>>; Dialect::ALL.len()] =
            [const { OnceLock::new() }; Dialect::ALL.len()];
        let derive = || Piece::of(dialect).iter().map(|it| Self::from_piece(it, dialect)).collect();
        DERIVED[dialect as usize].get_or_init(derive).iter()
    }

    fn from_piece(piece: &'static Piece, dialect: Dialect) -> Self {
        let Sample { program, replies } = piece.sample();
        let (outcome, code) = match piece.raises {
            Raises::Fatal(code) => (Outcome::Fatal, Some(code)),
            Raises::Nonfatal(code) => (Outcome::Ends, Some(code)),
            Raises::Nothing if piece.statements.iter().any(|it| it == "STOP") => {
                (Outcome::Stops, None)
            }
            Raises::Nothing => (Outcome::Ends, None),
        };
        Self {
            name: format!("pairs/{}", piece.name()),
            tests: vec![piece.rule],
            nbs: Vec::new(),
            dialects: Some(vec![dialect]),
            profile: None,
            program,
            replies,
            outcome,
            rerun: None,
            check: None,
            passes: None,
            exceptions: code
                .iter()
                .map(|code| format!("{code}@{}", piece.subject_line()))
                .collect(),
            output: Some(piece.output.clone()),
            piece: Some(piece),
        }
    }

    pub(crate) fn sample(&self) -> Sample {
        Sample::new(&self.program, &self.replies)
    }

    /// Its program, with only a few passes if it is a test of endurance.
    pub(crate) fn short_form(&self) -> Sample {
        self.with_passes(3)
    }

    pub(crate) fn with_passes(&self, count: u32) -> Sample {
        let short =
            self.passes.map(|all| self.program.replace(&all.to_string(), &count.to_string()));
        Sample::new(short.as_ref().unwrap_or(&self.program), &self.replies)
    }

    /// For a case that turns on RND, the same with values that surely go both ways in its stead.
    /// The control variable of its loop goes from 1 to 40.
    pub(crate) fn without_rnd(&self) -> Sample {
        let program = self.program.replace("RND(0)", "RND").replacen("RND", "(I/41)", 1);
        Sample::new(program.replace("RND", ".5"), &self.replies)
    }

    /// The profile that its `output` and `exceptions` assume. Without one they hold under any.
    pub fn profile(&self) -> Option<Profile> {
        match self.profile.as_ref()? {
            Assumed::BuiltIn(name) => Profile::built_in(name),
            Assumed::Inline(profile) => Some(profile.clone()),
        }
    }
}
