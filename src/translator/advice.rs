//! How a rejected program can be read so that it runs as it stands.

use super::Rejection;
#[cfg(feature = "cli")]
use crate::standard::Severity;
use crate::standard::{Diagnostic, Dialect, Requirement as R, RndArgument};
use crate::syntax::{AbstractProgram, NumericExpression, Program};

/// The older dialects accept these, only to find the same fault when the run gets there.
const PUT_OFF: [R; 6] = [
    R::TargetExists,
    R::ForNeedsNext,
    R::NextNeedsFor,
    R::ForNotInterleaved,
    R::ForNestedVariables,
    R::ForNoJumpIn,
];

/// A way to have a rejected program accepted without changing it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Read it leniently.
    Lenient,
    /// Read it in one of these dialects. There is at least one.
    Dialects(Vec<Dialect>),
}

impl Rejection {
    /// The way out that changes least: a lenient reading if that is enough, and otherwise the dialects
    /// in which the program is sound and means what it seems to.
    pub fn advice(&self) -> Option<Advice> {
        if self.errors().all(Diagnostic::is_waivable) {
            return Some(Advice::Lenient);
        } else if PUT_OFF.into_iter().any(|rule| self.breaks(rule)) {
            return None;
        }
        let mut dialects = self.accepted_by();
        dialects.retain(|other| {
            Program::load(self.text(), *other).is_ok_and(|it| !self.is_misread_in(&it.0))
        });
        (!dialects.is_empty()).then_some(Advice::Dialects(dialects))
    }

    fn breaks(&self, rule: R) -> bool {
        self.errors().any(|it| it.requirement == Some(rule))
    }

    /// Whether the other dialect gives what was rejected a meaning that a reader would not expect.
    fn is_misread_in(&self, other: &AbstractProgram) -> bool {
        let has = |rule| other.dialect.has(rule);
        let is_zero = |id| match other.expressions[id] {
            NumericExpression::Constant(numeral) => other.numerals[numeral].parse() == Ok(0.0),
            _ => false,
        };
        let seeds =
            |it: &_| matches!(*it, NumericExpression::Random(Some(argument)) if !is_zero(argument));
        let reseeds = other.dialect.choices().rnd == RndArgument::Seeds
            && self.dialect.choices().rnd != RndArgument::Seeds
            && other.expressions.iter().any(seeds);
        let runs_as_written =
            has(R::PhysicalOrder) && !other.lines.iter().is_sorted_by_key(|line| line.number);
        let skips_a_line = has(R::StartsAfterZero) && other.lines[other.first_line()].number == 0;
        let adds_a_comma = has(R::PrintImpliedComma) && self.breaks(R::PrintForm);
        reseeds || runs_as_written || skips_a_line || adds_a_comma
    }

    /// The diagnostics, with the advice in the command's words.
    #[cfg(feature = "cli")]
    pub(crate) fn with_advice(&self) -> Vec<Diagnostic> {
        let mut all = self.diagnostics().to_vec();
        if let Some(Advice::Dialects(dialects)) = self.advice() {
            all.iter_mut().filter(|it| it.is_waivable()).for_each(|it| it.hint = None);
            let names: Vec<&str> = dialects.into_iter().map(Dialect::name).collect();
            let message = format!("the program is valid in {}", names.join(", "));
            let note = Diagnostic::new(Severity::Note, "other-dialect", message);
            all.push(note.hinting(format!("try --dialect {}", names[0])));
        }
        all
    }
}
