//! What to try: the built-in cases, the pairs, packs, the ladder, generated programs, the laws, and programs as text that can be edited.

mod checks;
mod clean;
mod constructs;
mod draft;
mod edits;
mod generator;
mod ladder;
mod laws;
mod order;
mod pack;
mod pairs;
mod self_checking;
mod sites;
mod smaller;
mod straight;
#[cfg(feature = "proptest")]
pub mod strategies;
mod suite;
mod tables;
mod traits;
mod usage;

pub(crate) use clean::clean;
pub(crate) use constructs::statements_named;
pub(crate) use draft::Draft;
#[cfg(feature = "cli")]
pub(crate) use edits::difference;
pub(crate) use edits::{Change, Edit, Editor};
#[cfg(feature = "proptest")]
pub(crate) use generator::Dice;
pub(crate) use generator::generate_round;
pub use generator::{Feature, Recipe, UnknownFeature, generate};
pub(crate) use ladder::{LADDER, Rung};
pub use laws::Law;
pub(crate) use order::in_order_of_running;
pub(crate) use pack::{Pack, Parcel};
pub use pairs::PairCoverage;
pub(crate) use pairs::Pairs;
pub use self_checking::SelfChecking;
pub(crate) use sites::{Role, Site};
pub(crate) use smaller::{cuts, parts, replacements, restructurings};
pub(crate) use straight::straightenings;
pub use suite::{Case, Check, Outcome, Rerun, UNSHOWABLE};
pub(crate) use traits::{Trait, Traits};
pub(crate) use usage::Usage;
