//! What to try: the built-in cases, the ladder, generated programs, the laws, and programs as text that can be edited.

mod clean;
mod constructs;
mod draft;
mod generator;
mod ladder;
mod laws;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;

pub(crate) use clean::clean;
pub(crate) use constructs::{constructs, constructs_by_line};
pub(crate) use draft::{Draft, Part};
pub use generator::{Feature, Recipe, UnknownFeature, generate};
pub(crate) use ladder::{LADDER, Rung};
pub use laws::Law;
pub use suite::{Case, Outcome, Rerun, UNSHOWABLE};
