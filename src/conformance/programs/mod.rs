//! What to try: the built-in cases, the pairs, the ladder, generated programs, the laws, and programs as text that can be edited.

mod clean;
mod constructs;
mod draft;
mod generator;
mod ladder;
mod laws;
mod order;
mod pairs;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;

pub(crate) use clean::clean;
pub(crate) use constructs::{
    Ingredient, Ingredients, constructs, constructs_by_line, statements_named,
};
pub(crate) use draft::{Draft, Part};
pub(crate) use generator::generate_round;
pub use generator::{Feature, Recipe, UnknownFeature, generate};
pub(crate) use ladder::{LADDER, Rung};
pub use laws::Law;
pub(crate) use order::likeliest_first;
pub use pairs::PairCoverage;
pub(crate) use pairs::{Pair, Parts, Piece};
pub use suite::{Case, Check, Outcome, Rerun, UNSHOWABLE};
