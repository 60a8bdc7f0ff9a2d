//! Checking other implementations against the definition.
//!
//! [`judge`] holds one observation against the standard. An [`Examiner`] drives an
//! [`Implementation`]: it probes its profile, runs the built-in [`Case`]s or programs from
//! [`generate`], and shrinks what fails.

// Each folder uses only those above it.

// Is this observation allowed?
mod judge;

// Do all the allowed runs agree?
mod portability;

// What to try.
mod programs;

// The implementation under test.
pub(crate) mod subject;

// Why it fails.
mod causes;

// Running many programs against one subject.
mod campaign;

// A user's claims, with holes.
#[cfg(feature = "proptest")]
mod properties;

// What came of it, for people and for CI.
#[cfg(feature = "cli")]
pub(crate) mod reports;

pub use campaign::{Campaign, Campaigned, Examiner, Finding, Judged, Report, Shrunk};
#[cfg(feature = "cli")]
pub(crate) use campaign::{Listed, Manner, Record};
pub use causes::Basis;
#[cfg(feature = "cli")]
pub(crate) use causes::Trial;
#[cfg(feature = "cli")]
pub(crate) use judge::{Judge, Limits, follow};
pub use judge::{
    Judgement, Latitude, Observation, Observed, Sample, Trouble, Verdict, broken, exercised, judge,
};
pub use portability::{
    Hazard, HazardRun, Portability, PortabilityCheck, Portable, Provoked, Unsettled, portable,
};
#[cfg(feature = "proptest")]
pub use programs::strategies;
pub use programs::{
    Case, Check, Feature, Law, Outcome, PairCoverage, Recipe, Rerun, SelfChecking, UNSHOWABLE,
    UnknownFeature, generate,
};
#[cfg(feature = "proptest")]
pub use properties::{
    Counterexample, NotTested, OpenChoice, Property, PropertyCheck, Standing, Tested,
};
#[cfg(feature = "cli")]
pub(crate) use subject::parallel;
pub use subject::{Implementation, Probed, Recording, Reference, Unsteady, probe};
