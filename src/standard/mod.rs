//! What the documents say: requirements and their citations, dialects and profiles.

mod arithmetic;
mod catalogue;
mod diagnostic;
mod dialect;
mod limit;
mod profile;
mod requirement;
mod settings;
mod topic;
mod unknown;
mod wording;

pub use arithmetic::{Functions, Rounding, Ties};
pub use catalogue::Requirement;
pub(crate) use diagnostic::{Code, Position};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use dialect::{
    Choices, Grain, IntFunction, Loops, NumericData, OnOutOfRange, PrintStyle, RejectedJumps,
    RndArgument, ToInteger, WrongCount, ZeroPower,
};
pub use dialect::{Dialect, UnknownDialect};
pub use limit::Limit;
pub use profile::{EvaluationOrder, InitialValues, Numbers, Profile, ProfileError, Shortfall};
pub use requirement::{Force, Requirements};
pub(crate) use topic::Topic;
pub use unknown::{ProfileKey, Unknown};
