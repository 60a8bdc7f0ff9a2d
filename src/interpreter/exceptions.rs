//! Reporting exceptions and limits, and the recovery from a number that is out of range.

use super::transition::{Halt, Transition};
use crate::machine::{Effect, Ending};
use crate::number::{OutOfRange, plain};
use crate::standard::{Code, Diagnostic, Force, Limit, Requirement, Severity};
use crate::syntax::{ExpressionId, Function, NumericExpression};

/// An exception, before it has a severity.
pub(super) struct Exception {
    code: Code,
    requirement: Requirement,
    message: String,
    at: Option<ExpressionId>,
}

impl Exception {
    pub fn new(code: Code, requirement: Requirement, message: impl Into<String>) -> Self {
        Self { code, requirement, message: message.into(), at: None }
    }

    /// Points at an expression rather than at the whole statement.
    pub fn at(self, expression: impl Into<Option<ExpressionId>>) -> Self {
        Self { at: expression.into(), ..self }
    }
}

/// Where a number comes from. Each clause has its own rules for one that is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Constant,
    Operation,
    Function,
    Datum,
    Reply,
}

impl Origin {
    /// What it is called, then its rules for overflow, recovery, underflow and reporting that.
    pub(crate) fn rules(self) -> (&'static str, [Requirement; 4]) {
        use Requirement as R;
        match self {
            Self::Constant => (
                "the constant",
                [
                    R::ConstantOverflow,
                    R::ConstantOverflowRecovery,
                    R::ConstantUnderflow,
                    R::ConstantUnderflowReported,
                ],
            ),
            Self::Operation => (
                "the result",
                [R::Overflow, R::OverflowRecovery, R::Underflow, R::UnderflowReported],
            ),
            Self::Function => (
                "the function's value",
                [
                    R::FunctionOverflow,
                    R::FunctionOverflowRecovery,
                    R::FunctionUnderflow,
                    R::FunctionUnderflowReported,
                ],
            ),
            Self::Datum => (
                "the datum",
                [
                    R::ReadOverflow,
                    R::ReadOverflowRecovery,
                    R::ReadUnderflow,
                    R::ReadUnderflowReported,
                ],
            ),
            Self::Reply => (
                "the number in the reply",
                [R::InputOverflow, R::InputAskAgain, R::InputUnderflow, R::InputUnderflowReported],
            ),
        }
    }
}

impl Transition<'_> {
    /// Reports an exception after which the run goes on.
    pub(super) fn nonfatal(&mut self, exception: Exception) {
        self.report(Severity::Nonfatal, exception);
    }

    /// Reports an exception, and ends the run.
    pub(super) fn fatal(&mut self, exception: Exception) -> Halt {
        self.report(Severity::Fatal, exception);
        self.halt(Ending::Fatal)
    }

    /// Ends the run at one of this implementation's limits.
    pub(super) fn reach(&mut self, limit: Limit) -> Halt {
        self.cite(Requirement::AcceptsPrograms);
        self.record_at(Diagnostic::limit(limit, Severity::Fatal), None);
        self.halt(Ending::Limit)
    }

    /// Supplies machine infinity or zero for a number that is out of range, and reports it.
    pub(super) fn recover(
        &mut self,
        trouble: OutOfRange,
        of: Origin,
        at: Option<ExpressionId>,
    ) -> f64 {
        let (what, [overflow, recovery, underflow, reported]) = of.rules();
        let what = match at.map(|at| self.text.expressions[at]) {
            Some(NumericExpression::Supplied(function, _))
                if self.has(Requirement::FunctionNamed) =>
            {
                format!("the value of {function}")
            }
            _ => what.to_owned(),
        };
        let value = self.definition.model.recovery(trouble);
        if trouble != OutOfRange::Underflow {
            self.record.effect = Effect::Overflowed;
            let message = format!("{what} is too large; {} is used", plain(value));
            self.nonfatal(Exception::new(Code::Overflow, overflow, message).at(at));
            self.cite(recovery);
            self.cite(Requirement::MachineInfinity);
            return value;
        }
        self.record.effect = Effect::Underflowed;
        let required = reported.force(self.text.dialect) == Force::Required;
        if required || self.definition.profile.report_underflow {
            let message = format!("{what} is too close to zero; 0 is used");
            self.nonfatal(Exception::new(Code::Underflow, underflow, message).at(at));
            self.cite(reported);
        } else {
            self.cite_first(underflow);
        }
        self.cite(Requirement::MachineInfinitesimal);
        value
    }

    fn report(&mut self, severity: Severity, exception: Exception) {
        let Exception { code, requirement, message, at } = exception;
        self.cite_first(requirement);
        let diagnostic = Diagnostic::new(severity, code.name(), message);
        self.record_at(diagnostic.citing(requirement, self.text.dialect), at);
    }

    /// An exception belongs to the line being executed, even if it arises in a one-line DEF.
    fn record_at(&mut self, mut diagnostic: Diagnostic, at: Option<ExpressionId>) {
        let line = &self.text.lines[self.state.line];
        let mut position = at.map_or(line.position, |at| self.text.positions[at]);
        let defined_there =
            |def: &&Function| self.text.lines[def.line].position.row == position.row;
        if position.row != line.position.row {
            if let Some(def) = self.text.functions.iter().find(defined_there) {
                let number = self.text.lines[def.line].number;
                diagnostic.message += &format!(" (in {}, defined in line {number})", def.name);
            }
            position = line.position;
        }
        self.record.shown().exception = Some(diagnostic.at(position, Some(line.number)));
    }
}
