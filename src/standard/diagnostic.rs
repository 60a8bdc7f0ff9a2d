//! Errors, exceptions and notes, each with the requirement behind it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Dialect, Limit, Requirement};

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The program breaks a static rule and does not run.
    Error,
    /// The run ends here.
    Fatal,
    /// The run recovers and goes on.
    #[default]
    Nonfatal,
    /// Nothing is wrong with the program.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Fatal => "fatal",
            Self::Nonfatal => "nonfatal",
            Self::Note => "note",
        })
    }
}

macro_rules! codes {
    ($($code:ident $name:literal)+) => {
        /// The kinds of exception. Several requirements may share one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($code),+ }

        impl Code {
            #[cfg(feature = "proptest")]
            pub const ALL: &'static [Self] = &[$(Self::$code),+];

            pub fn name(self) -> &'static str {
                match self { $(Self::$code => $name),+ }
            }
        }
    };
}

codes! {
    Overflow "overflow"
    Underflow "underflow"
    DivisionByZero "division-by-zero"
    ZeroToNegativePower "zero-to-negative-power"
    ZeroToZeroPower "zero-to-zero-power"
    NegativeToFractionalPower "negative-to-fractional-power"
    LogDomain "log-domain"
    SqrDomain "sqr-domain"
    SubscriptRange "subscript-range"
    StringOverflow "string-overflow"
    ReturnWithoutGosub "return-without-gosub"
    OnRange "on-range"
    TabRange "tab-range"
    DataExhausted "data-exhausted"
    DataType "data-type"
    BadReply "bad-reply"
    InputExhausted "input-exhausted"
    UndefinedVariable "undefined-variable"
    MissingLine "missing-line"
    JumpIntoLoop "jump-into-loop"
    ZeroStep "zero-step"
    ForVariableActive "for-variable-active"
    ForWithoutNext "for-without-next"
    NextWithoutFor "next-without-for"
    LoopDepth "loop-depth"
    GosubDepth "gosub-depth"
}

/// A place in a source file. Both parts count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub row: u32,
    pub column: u32,
}

/// Something to tell the user. It serialises as the object that `--diagnostics json` prints.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How grave it is.
    pub severity: Severity,
    /// The exception's code, such as `division-by-zero`; `limit`; or, for a static error, the id
    /// of its requirement with `-` for `.`.
    pub code: String,
    /// The rule that applies. Limits and some notes have none.
    pub requirement: Option<Requirement>,
    /// Where the dialect's document states that rule.
    pub clause: Option<String>,
    /// The BASIC line number.
    pub line: Option<u32>,
    /// The row of the file, from 1.
    pub row: Option<u32>,
    /// The character of the row, from 1.
    pub column: Option<u32>,
    /// The cause, in plain words.
    pub message: String,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

const LIMIT: &str = "limit";
const LENIENT_HINT: &str = "--lenient accepts this";

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: &str, message: impl Into<String>) -> Self {
        Self { severity, code: code.to_owned(), message: message.into(), ..Self::default() }
    }

    /// A breach of a static rule.
    pub(crate) fn error(broken: Requirement, dialect: Dialect, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, &broken.id().replace('.', "-"), message).citing(broken, dialect)
    }

    pub(crate) fn limit(limit: Limit, severity: Severity) -> Self {
        Self::new(severity, LIMIT, limit.to_string())
    }

    pub(crate) fn citing(self, requirement: Requirement, dialect: Dialect) -> Self {
        Self { requirement: Some(requirement), clause: requirement.clause(dialect), ..self }
    }

    pub(crate) fn at(self, position: Position, line: Option<u32>) -> Self {
        Self { line, row: Some(position.row), column: Some(position.column), ..self }
    }

    pub(crate) fn hinting(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn waivable(self) -> Self {
        self.hinting(LENIENT_HINT)
    }

    /// Whether a [lenient](crate::Language::lenient) reading accepts what it reports. Its hint then says so.
    pub fn is_waivable(&self) -> bool {
        self.hint.as_deref() == Some(LENIENT_HINT)
    }

    /// Whether it reports one of this implementation's [`Limit`]s.
    pub fn is_limit(&self) -> bool {
        self.code == LIMIT
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.severity, self.code)?;
        match (self.line, self.row) {
            (Some(line), _) => write!(f, " in line {line}")?,
            (None, Some(row)) => write!(f, " in row {row}")?,
            (None, None) => {}
        }
        write!(f, ": {}", self.message)
    }
}
