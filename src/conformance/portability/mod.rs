//! Does a program do the same on every conforming implementation?
//!
//! The judge's search either shows that all the allowed runs agree, or names the choices that are in
//! doubt. A doubt proves nothing, so the program is then run under real profiles (`witnesses.rs`)
//! until two runs part there (`parting.rs`) and show different things (`difference.rs`).

mod any_replies;
mod check;
mod difference;
mod guards;
mod parting;
mod profiles;
mod result;
mod slice;
mod trial;
mod witnesses;
mod words;

pub use check::{PortabilityCheck, portable};
#[cfg(feature = "proptest")]
pub(crate) use profiles::profiles_to_try;
pub use result::{Hazard, HazardRun, Portability, Portable, Provoked, Unsettled};
