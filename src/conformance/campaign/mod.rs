//! Running many programs against one implementation.

mod checks;
mod conform;
mod disposition;
mod endurance;
mod examiner;
mod filing;
mod finding;
mod fuzz;
mod manner;
mod packs;
mod report;
mod title;
#[cfg(feature = "cli")]
mod unchanged;

#[cfg(feature = "proptest")]
pub(crate) use conform::Listed;
pub(crate) use disposition::Disposition;
pub use examiner::{Examiner, Shrunk};
pub use finding::Finding;
pub use fuzz::{Campaign, Campaigned};
#[cfg(feature = "cli")]
pub(crate) use manner::{Manner, Record};
#[cfg(feature = "cli")]
pub(crate) use packs::case_of_pack;
pub use report::{Judged, Report};
