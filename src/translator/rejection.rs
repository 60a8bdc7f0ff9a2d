//! Why a program was not accepted.

use std::fmt;

use crate::standard::{Diagnostic, Dialect, Severity};
use crate::syntax::{Program, Source};

/// The errors of a program that breaks static rules or passes a limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    diagnostics: Vec<Diagnostic>,
    pub(crate) source: Source,
    pub(super) dialect: Dialect,
}

impl Rejection {
    pub(super) fn new(diagnostics: Vec<Diagnostic>, source: Source, dialect: Dialect) -> Self {
        Self { diagnostics, source, dialect }
    }

    /// The errors in the order of the file, then any notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(super) fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics().iter().filter(|it| it.severity == Severity::Error)
    }

    /// The text, decoded, with `\n` at the end of each row. It is empty if the file could not be decoded.
    pub fn text(&self) -> &str {
        self.source.text()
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

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors = self.errors();
        f.write_str(&errors.map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Rejection {}
