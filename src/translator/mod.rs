//! From parse trees to the abstract program: defaults, static rules and the layout of storage.
//!
//! Rows are translated one at a time, so no parse tree outlives its row. What needs the whole
//! program (loops, jumps, calls, bounds) is settled afterwards. Translation goes on after an
//! error, so that one pass reports them all.

mod advice;
mod arrays;
mod calls;
mod constants;
mod control;
mod expressions;
mod functions;
mod lines;
mod rejection;
mod statements;
mod variables;

use std::sync::Arc;

pub use advice::Advice;
pub use rejection::Rejection;

use crate::analyser::{Fault, Language, Node, Remedy, Row, decode};
use crate::standard::{Diagnostic, Dialect, Limit, Position, Requirement, Requirements, Severity};
use crate::syntax::{AbstractProgram, Program, Source};

/// After this many errors, or this many bytes beyond the first, the rest of the file is not read.
/// No program of ECMA-55 is that long.
const MOST_ERRORS: usize = 10_000;
const MOST_BYTES_AFTER_ERROR: usize = 768 << 10;

impl Program {
    /// Reads a program from the text or the bytes of a file.
    ///
    /// # Errors
    /// Every static error in it, or the limit that it passes.
    pub fn load(file: impl AsRef<[u8]>, language: impl Into<Language>) -> Result<Self, Rejection> {
        let (bytes, language) = (file.as_ref(), language.into());
        let refuse = |why| Rejection::new(vec![why], Source::default(), language.dialect);
        if Limit::SourceSize.is_passed_by(bytes.len()) {
            return Err(refuse(Diagnostic::limit(Limit::SourceSize, Severity::Error)));
        }
        let decoded = decode(bytes).map_err(|cause| {
            let broken = Requirement::CharacterSet;
            refuse(Diagnostic::error(broken, language.dialect, cause.to_string()))
        })?;
        let source = Source::new(decoded.text);
        let mut translator = Translator::new(language);
        if decoded.guessed {
            let message = "the file is not UTF-8, so it was read as Windows-1252";
            translator.program.notes.push(Diagnostic::new(Severity::Note, "code-page", message));
        }
        translator.translate_lines(&source);
        translator.finish(source)
    }

    /// Whether a text that is already decoded has no error. It stops at the first.
    fn is_valid(source: &Source, dialect: Dialect) -> bool {
        let mut translator = Translator { most_errors: 1, ..Translator::new(dialect.into()) };
        translator.translate_lines(source);
        translator.check_whole();
        translator.errors.is_empty()
    }

    /// This program with one more line after its END, which sees the same variables as a line of
    /// `function` would. A debugger asks its questions through it.
    pub(crate) fn with_question(
        &self,
        statement: &str,
        function: Option<crate::syntax::FunctionId>,
    ) -> Result<Self, Rejection> {
        let mut translator = Translator::new(Language::lenient(self.dialect()));
        translator.translate_lines(&self.0.source);
        translator.translate_question(statement, function);
        translator.finish(self.0.source.clone())
    }
}

/// The program so far, and what is remembered for the rules that span lines.
#[derive(Default)]
struct Translator {
    language: Language,
    program: AbstractProgram,
    errors: Vec<Diagnostic>,
    most_errors: usize,
    bytes_after_error: usize,
    /// The row being translated, and its line number if it has one.
    row: u32,
    line_number: Option<u32>,
    /// The static rules that this row has put to use.
    applied: Requirements,
    lines: lines::Lines,
    pools: constants::Pools,
    variables: variables::Names,
    arrays: arrays::Declarations,
    functions: functions::Definitions,
    control: control::Transfers,
}

impl Translator {
    fn new(language: Language) -> Self {
        let Language { dialect, lenient } = language;
        let program = AbstractProgram { dialect, lenient, ..AbstractProgram::default() };
        Self { language, program, most_errors: MOST_ERRORS, ..Self::default() }
    }

    fn has_given_up(&self) -> bool {
        self.errors.len() >= self.most_errors || self.bytes_after_error > MOST_BYTES_AFTER_ERROR
    }

    /// Applies the rules that need every line.
    fn check_whole(&mut self) {
        if !self.has_given_up() && !self.errors.iter().any(Diagnostic::is_limit) {
            self.close_functions();
            self.match_loops();
            self.resolve_jumps();
            self.lay_out_arrays();
            self.collect_data();
        }
    }

    fn finish(mut self, source: Source) -> Result<Program, Rejection> {
        self.check_whole();
        if self.errors.is_empty() {
            return Ok(Program(Arc::new(AbstractProgram { source, ..self.program })));
        }
        self.errors.sort_by_key(|error| (error.row, error.column));
        if self.has_given_up() {
            let message =
                format!("checking stopped after {} errors, at row {}", self.errors.len(), self.row);
            self.errors.push(Diagnostic::new(Severity::Note, "too-many-errors", message));
        }
        self.errors.append(&mut self.program.notes);
        Err(Rejection::new(self.errors, source, self.language.dialect))
    }

    fn dialect(&self) -> Dialect {
        self.language.dialect
    }

    fn has(&self, requirement: Requirement) -> bool {
        self.dialect().has(requirement)
    }

    /// Notes that this row puts a rule to use, if the dialect has it.
    fn apply(&mut self, requirement: Requirement) {
        if self.has(requirement) {
            self.applied.insert(requirement);
        }
    }

    /// Notes that the program as a whole puts a rule to use, if the dialect has it.
    fn apply_to_program(&mut self, requirement: Requirement) {
        if self.has(requirement) {
            self.program.applied.insert(requirement);
        }
    }

    fn place(&self, row: &Row<'_>, node: &Node<'_>) -> Place {
        let position = Position { row: self.row, column: row.column(node.as_span().start()) };
        Place { position, line: self.line_number }
    }

    /// Reports a fault of the current row.
    fn report(&mut self, fault: Fault) {
        let position = Position { row: self.row, column: fault.column };
        self.report_at(Place { position, line: self.line_number }, fault);
    }

    fn report_at(&mut self, place: Place, fault: Fault) {
        if self.has_given_up() {
            return;
        }
        let error = Diagnostic::error(fault.broken, self.dialect(), fault.message)
            .at(place.position, place.line);
        match fault.remedy {
            Remedy::Lenient if self.language.lenient => {}
            Remedy::Lenient => self.errors.push(error.waivable()),
            Remedy::Hint(hint) => self.errors.push(error.hinting(hint)),
            Remedy::None => self.errors.push(error),
        }
    }

    fn reject(&mut self, broken: Requirement, place: Place, message: impl Into<String>) {
        self.report_at(place, Fault::new(broken, place.position.column, message));
    }

    fn reach(&mut self, limit: Limit, place: Place) {
        self.errors.push(Diagnostic::limit(limit, Severity::Error).at(place.position, place.line));
    }
}

/// Where an error can be reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Place {
    position: Position,
    line: Option<u32>,
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}"),
            None => write!(f, "row {}", self.position.row),
        }
    }
}
