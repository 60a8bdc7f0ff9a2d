//! The implementation under test: how to run it, and what is known of it.

mod control;
mod examine;
#[cfg(feature = "cli")]
pub(crate) mod external;
mod implementation;
mod noise;
mod packs;
pub(crate) mod parallel;
mod probe;
mod steadiness;
mod trimmed;

pub(crate) use examine::{Patience, Subject};
pub use implementation::{Implementation, Reference};
pub(crate) use noise::{fixed_words, without_varying_words};
pub(crate) use packs::{MOST_CASES, packs_of};
pub(crate) use probe::probe_trimmed;
pub use probe::{Probed, probe};
pub(crate) use steadiness::{Examined, Proof};
pub use steadiness::{Recording, Unsteady};
pub(crate) use trimmed::Trimmed;
