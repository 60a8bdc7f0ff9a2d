//! Running many programs against one implementation.

mod checks;
mod conform;
mod endurance;
mod examiner;
mod filing;
mod finding;
mod fuzz;
mod packs;
mod report;
mod title;

pub use examiner::{Examiner, Shrunk};
pub use finding::Finding;
pub use fuzz::{Campaign, Campaigned};
pub use report::{Judged, Report};
