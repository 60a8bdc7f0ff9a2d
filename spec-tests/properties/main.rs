//! Properties, by clause. `standard` runs those of `spec-tests/standard`. The others say what a
//! file of properties cannot: each is named for its requirement, and checks the interpreter against
//! Rust's own arithmetic, a model written here, or its own states and steps.
//!
//! They are seeded and quick. `PROPTEST_CASES=10000` makes them longer, and `PROPTEST_RNG_SEED`
//! makes them different.

mod arrays;
mod control;
mod data;
mod debugger;
mod engine;
mod expressions;
mod format;
mod laws;
mod machine;
mod numbers;
mod orders;
mod print;
mod programs;
mod standard;
#[path = "../support/mod.rs"]
mod support;
mod traces;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vdl_basic::conformance::{Recipe, Sample, strategies};
use vdl_basic::{Dialect, Profile, Program, State};

fn config() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(55);
    }
    config
}

fn profiles() -> impl Strategy<Value = Profile> {
    prop::sample::select(support::conforming_profiles())
}

fn ecma_programs() -> impl Strategy<Value = Sample> {
    strategies::programs(Recipe::new(Dialect::Ecma55))
}

/// A program of any dialect under any profile, at its start, with its replies.
fn runs() -> impl Strategy<Value = (Dialect, Sample, Profile)> {
    prop::sample::select(Dialect::ALL).prop_flat_map(|dialect| {
        (Just(dialect), strategies::programs(Recipe::new(dialect)), profiles())
    })
}

fn start((dialect, sample, profile): &(Dialect, Sample, Profile)) -> (State, Vec<&str>) {
    let program =
        Program::load(&sample.program, *dialect).unwrap_or_else(|errors| panic!("{errors}"));
    (
        State::with_profile(&program, profile).unwrap(),
        sample.replies.iter().map(String::as_str).collect(),
    )
}
