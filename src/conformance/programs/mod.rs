//! What to try: the built-in cases, generated programs, and programs as text that can be edited.

mod clean;
mod draft;
mod generator;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;

pub(crate) use clean::clean;
pub(crate) use draft::{Draft, Part};
pub use generator::{Feature, Recipe, UnknownFeature, generate};
pub use suite::{Case, Outcome, Rerun, UNSHOWABLE};
