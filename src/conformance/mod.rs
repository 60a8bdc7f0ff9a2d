//! Checking other implementations against the definition.
//!
//! [`judge`] holds one observation against the standard. An [`Examiner`] drives an
//! [`Implementation`]: it probes its profile, runs the built-in [`Case`]s or programs from
//! [`generate`], and shrinks what fails.

mod attribution;
mod campaign;
mod coverage;
mod examiner;
mod generator;
mod judge;
mod latitude;
mod observation;
mod parallel;
mod probe;
mod report;
mod shrink;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;
mod trimmed;
mod verdict;

#[cfg(feature = "cli")]
pub(crate) mod external;
#[cfg(feature = "cli")]
pub(crate) mod reports;

pub use campaign::{Campaign, Campaigned};
pub use coverage::{broken, exercised};
pub use examiner::Examiner;
pub use generator::{Feature, Recipe, Sample, UnknownFeature, generate};
pub use judge::judge;
pub use latitude::Latitude;
pub use observation::{Implementation, Observation, Reference, Trouble};
pub use probe::{Probed, probe};
pub use report::{Finding, Judged, Report};
pub use shrink::Shrunk;
pub use suite::{Case, Outcome, Rerun, UNSHOWABLE};
#[cfg(feature = "cli")]
pub(crate) use trimmed::Trimmed;
pub use verdict::{Judgement, Verdict};
