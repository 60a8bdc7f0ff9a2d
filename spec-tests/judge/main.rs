//! The judge on trial: it acquits every conforming implementation, and convicts every faulty one.

#[path = "../support/mod.rs"]
mod support;

mod acquittals;
mod bending;
mod campaigns;
mod causes;
mod convictions;
mod corners;
mod corruptions;
mod excuses;
mod faults;
mod findings;
mod free;
mod free_choices;
mod generated;
mod kinds;
mod measurements;
mod mixtures;
mod observations;
mod open_choices;
mod other_faults;
mod packs;
mod pairs;
mod portability;
#[cfg(feature = "proptest")]
mod properties;
mod reports;
mod self_checking;
mod single_faults;
mod uncertain;
mod witnesses;

/// How many generated programs a test goes through: `GENERATED_PROGRAMS`, or else a quick slice.
fn generated_programs() -> u64 {
    std::env::var("GENERATED_PROGRAMS").map_or(500, |count| count.parse().unwrap())
}
