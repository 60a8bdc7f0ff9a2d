//! Running many programs against one implementation.

mod checks;
mod conform;
mod examiner;
mod fuzz;
mod known;
mod parallel;
mod report;

pub use examiner::Examiner;
pub use fuzz::{Campaign, Campaigned};
pub use report::{Finding, Judged, Report};
