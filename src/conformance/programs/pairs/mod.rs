//! Coverage by pairs: each form in each place, and each rule under each statement that reaches it.
//!
//! Faults live where two features meet. The idea is that of Park and others, "Feature-Sensitive
//! Coverage for Conformance Testing of Programming Language Implementations" (PLDI 2023).

mod census;
mod coverage;
mod forms;
mod piece;
mod places;
mod rules;

use std::fmt;
use std::sync::OnceLock;

pub use coverage::PairCoverage;
pub(crate) use forms::Form;
pub(crate) use piece::{Piece, with_targets};
pub(crate) use places::Place;
pub(crate) use rules::Raises;

use crate::conformance::judge::{ByStatement, Judge, StatementKind};
use crate::standard::{Dialect, Requirement};
use crate::syntax::{AbstractProgram, Program};

/// Two features that meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pair {
    Form(Form, Place),
    Rule(Requirement, StatementKind),
}

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Form(form, place) => write!(f, "{} in {}", form.name(), place.frame().name),
            Self::Rule(rule, kind) => write!(f, "{rule} under {kind}"),
        }
    }
}

/// A set of pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pairs {
    /// For each place, a bit for each form.
    forms: [u64; Place::ALL.len()],
    rules: ByStatement,
}

const _: () = assert!(Form::ALL.len() <= u64::BITS as usize);

impl Default for Pairs {
    fn default() -> Self {
        Self { forms: [0; Place::ALL.len()], rules: ByStatement::default() }
    }
}

impl Pairs {
    /// Those of a program whose run applies these rules. A form counts whether or not the run
    /// comes to its line, since it has to be accepted either way.
    pub fn of(text: &AbstractProgram, replies: &[String], rules: ByStatement) -> Self {
        Self { rules, ..census::forms_in(text, replies) }
    }

    /// Those of a program, if it conforms.
    pub fn met_by(judge: &Judge<'_>) -> Self {
        let run = judge.outline().zip(judge.text());
        run.map(|(run, text)| Self::of(text, &judge.sample.replies, run.by_statement))
            .unwrap_or_default()
    }

    pub fn insert(&mut self, pair: Pair) {
        match pair {
            Pair::Form(form, place) => self.forms[place as usize] |= 1 << form as u32,
            Pair::Rule(rule, kind) => self.rules[kind].insert(rule),
        }
    }

    pub fn contains(&self, pair: Pair) -> bool {
        match pair {
            Pair::Form(form, place) => self.forms[place as usize] & 1 << form as u32 != 0,
            Pair::Rule(rule, kind) => self.rules[kind].contains(rule),
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.forms.iter_mut().zip(other.forms).for_each(|(mine, theirs)| *mine |= theirs);
        StatementKind::ALL.iter().for_each(|kind| self.rules[*kind] |= other.rules[*kind]);
    }
}

impl Piece {
    /// The pieces that are programs of this dialect. Neighbours differ in both their parts, so that
    /// any few of them meet many forms and many places.
    pub fn of(dialect: Dialect) -> &'static [Self] {
        static PIECES: [OnceLock<Vec<Piece>>; Dialect::ALL.len()] =
            [const { OnceLock::new() }; Dialect::ALL.len()];
        PIECES[dialect as usize].get_or_init(|| {
            let conforms = |piece: &Self| {
                dialect.has(piece.parts.rule)
                    && Program::load(&piece.sample().program, dialect).is_ok()
            };
            let mut pieces: Vec<(usize, Self)> =
                Self::candidates(dialect).filter(conforms).enumerate().collect();
            // Multiples of the golden ratio, less their whole parts, lie as far apart as can be.
            pieces.sort_by_key(|(n, _)| (*n as u32).wrapping_mul(0x9E37_79B9));
            pieces.into_iter().map(|(_, piece)| piece).collect()
        })
    }
}
