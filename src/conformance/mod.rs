//! Checking other implementations against the definition.

mod coverage;
mod generator;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;

pub use coverage::{broken, exercised};
pub use generator::{Feature, Recipe, Sample, UnknownFeature, generate};
pub use suite::{Case, Outcome, Rerun, UNSHOWABLE};
