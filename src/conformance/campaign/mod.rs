//! Running many programs against one implementation.

mod examiner;
mod fuzz;
mod parallel;
mod report;

pub use examiner::Examiner;
pub use fuzz::{Campaign, Campaigned};
pub use report::{Finding, Judged, Report};
