//! Why a program was not accepted.

use std::fmt;

use crate::standard::{Diagnostic, Dialect, Severity};
use crate::syntax::{Program, Source};

pub(super) const LENIENT_HINT: &str = "--lenient accepts this";

/// The errors of a program that breaks static rules or passes a limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    diagnostics: Vec<Diagnostic>,
    pub(crate) source: Source,
    dialect: Dialect,
}

impl Rejection {
    pub(super) fn new(diagnostics: Vec<Diagnostic>, source: Source, dialect: Dialect) -> Self {
        Self { diagnostics, source, dialect }
    }

    /// The errors in the order of the file, then any notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether a [`Limit`](crate::Limit) was passed.
    pub fn is_limit(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_limit)
    }

    /// The other dialects that accept the same text as it stands. A text of over 768 KiB is not tried.
    pub fn accepted_by(&self) -> Vec<Dialect> {
        let text = self.source.text();
        let worth_trying = !text.trim().is_empty()
            && text.len() <= super::MOST_BYTES_AFTER_ERROR
            && !self.is_limit();
        let others =
            Dialect::ALL.iter().copied().filter(|each| worth_trying && *each != self.dialect);
        others.filter(|other| Program::is_valid(&self.source, *other)).collect()
    }
}

#[cfg(feature = "cli")]
impl Rejection {
    /// The diagnostics with one way out, that which changes least: a lenient reading if that is enough,
    /// and otherwise another dialect if the program is sound there.
    pub(crate) fn with_advice(&self) -> Vec<Diagnostic> {
        use crate::standard::Requirement as R;
        // The older dialects accept these, only to find the same fault when the run gets there.
        const PUT_OFF: [R; 6] = [
            R::TargetExists,
            R::ForNeedsNext,
            R::NextNeedsFor,
            R::ForNotInterleaved,
            R::ForNestedVariables,
            R::ForNoJumpIn,
        ];
        let is_waivable = |it: &Diagnostic| it.hint.as_deref() == Some(LENIENT_HINT);
        let is_put_off =
            |it: &Diagnostic| it.requirement.is_some_and(|rule| PUT_OFF.contains(&rule));
        let mut all = self.diagnostics.clone();
        let errors = || all.iter().filter(|it| it.severity == Severity::Error);
        if errors().all(is_waivable) || errors().any(is_put_off) {
            return all;
        }
        let others: Vec<&str> = self.accepted_by().into_iter().map(Dialect::name).collect();
        if let Some(first) = others.first() {
            all.iter_mut().filter(|it| is_waivable(it)).for_each(|it| it.hint = None);
            let message = format!("the program is valid in {}", others.join(", "));
            let note = Diagnostic::new(Severity::Note, "other-dialect", message);
            all.push(note.hinting(format!("try --dialect {first}")));
        }
        all
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors = self.diagnostics.iter().filter(|each| each.severity == Severity::Error);
        f.write_str(&errors.map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Rejection {}
