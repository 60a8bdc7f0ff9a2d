//! The limits of this implementation. No document sets them; they keep any input harmless.

use std::fmt;

/// A resource that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The bytes of a source file.
    SourceSize,
    /// The characters of a row of a program, or of a reply.
    RowLength,
    /// The depth of parentheses in an expression.
    Nesting,
    /// The cells of all arrays together.
    ArrayCells,
    /// The GOSUBs that have not returned.
    PendingGosubs,
    /// The calls of defined functions that have not ended.
    PendingCalls,
    /// The instructions that wait on the control stack for those calls.
    PendingInstructions,
    /// The steps that the caller allowed.
    Steps(u64),
}

impl Limit {
    /// The most that is allowed.
    pub const fn most(self) -> u64 {
        match self {
            Self::SourceSize => 16 << 20,
            Self::RowLength => 4096,
            Self::Nesting => 200,
            Self::ArrayCells => 100_000_000,
            Self::PendingGosubs | Self::PendingCalls => 1_000_000,
            Self::PendingInstructions => 10_000_000,
            Self::Steps(most) => most,
        }
    }

    pub(crate) fn is_passed_by(self, count: usize) -> bool {
        count as u64 > self.most()
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = self.most();
        f.write_str("limit reached: ")?;
        match self {
            Self::SourceSize => write!(f, "the file is over {} MiB", most >> 20),
            Self::RowLength => write!(f, "a row has over {most} characters"),
            Self::Nesting => write!(f, "an expression is nested over {most} deep"),
            Self::ArrayCells => write!(f, "the arrays have over {most} cells"),
            Self::PendingGosubs => write!(f, "over {most} GOSUBs are pending"),
            Self::PendingCalls => write!(f, "over {most} function calls are pending"),
            Self::PendingInstructions => {
                write!(f, "over {most} instructions wait for pending function calls")
            }
            Self::Steps(_) => write!(f, "the run needs more than --max-steps {most}"),
        }
    }
}
