//! What the generator promises of its programs.

use vdl_basic::conformance::{Case, Feature, Recipe, Sample, exercised, generate};
use vdl_basic::{Dialect, Ending, Program, Requirements, State};

use super::generated_programs;
use super::support::steps;

fn start(sample: &Sample, dialect: Dialect) -> State {
    let loaded = Program::load(&sample.program, dialect);
    State::new(&loaded.unwrap_or_else(|errors| panic!("{sample}{errors}")))
        .with_max_steps(10_000_000)
}

fn assert_ends(sample: &Sample, dialect: Dialect) {
    let replies: Vec<&str> = sample.replies.iter().map(String::as_str).collect();
    let run = start(sample, dialect).run(&replies);
    assert!(matches!(run.ending, Ending::End | Ending::Stop | Ending::Fatal), "{sample}");
    assert!(run.exceptions.iter().all(|each| each.code != "input-exhausted"), "{sample}");
}

/// The requirements that some step of some case cites.
fn run_time_requirements(dialect: Dialect) -> Requirements {
    let mut cited = Requirements::default();
    for case in Case::of(dialect).filter(|case| case.passes.is_none()) {
        let Ok(program) = Program::load(&case.program, dialect) else { continue };
        let replies: Vec<&str> = case.replies.iter().map(String::as_str).collect();
        cited.extend(steps(State::new(&program), &replies).0.iter().map(|step| step.requirement()));
    }
    cited
}

#[test]
fn programs_conform_and_end_and_reach_the_run_time_requirements() {
    for dialect in Dialect::ALL {
        let mut covered = Requirements::default();
        for seed in 0..generated_programs().max(2_000) {
            let sample = generate(seed, &Recipe::new(*dialect));
            assert_ends(&sample, *dialect);
            covered |= exercised(start(&sample, *dialect), &sample.replies);
        }
        let due = run_time_requirements(*dialect);
        let missed: Vec<_> = due.iter().filter(|rule| !covered.contains(*rule)).collect();
        println!("{dialect}: of {} run-time requirements, missed {missed:?}", due.iter().count());
        assert!(missed.len() * 20 <= due.iter().count(), "{dialect} misses {missed:?}");
    }
}

#[test]
fn every_size_and_every_choice_of_features_gives_a_program_that_ends() {
    for (dialect, seed) in Dialect::ALL.iter().cycle().zip(0..400_u64) {
        let mut recipe = Recipe::new(*dialect);
        recipe.size = [0, 1, 3, 40, Recipe::LARGEST][seed as usize % 5];
        let bits = seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        recipe.features.retain(|feature| bits >> *feature as u32 & 1 == 1);
        assert_ends(&generate(seed, &recipe), *dialect);
    }
}

#[test]
fn a_feature_that_is_left_out_never_appears() {
    let marks = [
        (Feature::Strings, "$"),
        (Feature::Arrays, " DIM "),
        (Feature::Powers, "^"),
        (Feature::Functions, "ABS("),
        (Feature::Random, "RND"),
        (Feature::Def, " DEF "),
        (Feature::If, " IF "),
        (Feature::On, " ON "),
        (Feature::For, " FOR "),
        (Feature::Gosub, " RETURN"),
        (Feature::Data, " READ "),
        (Feature::Input, " INPUT "),
        (Feature::Layout, "TAB("),
    ];
    for (feature, mark) in marks {
        let appears = |recipe: &Recipe| {
            (0..300).map(|seed| generate(seed, recipe)).any(|sample| {
                let code = sample.program.lines().filter(|row| !row.contains(" REM"));
                code.flat_map(|row| row.split('"').step_by(2)).any(|code| code.contains(mark))
            })
        };
        let mut recipe = Recipe::new(Dialect::Ecma55);
        assert!(appears(&recipe), "{mark} never appears");
        recipe.features.remove(&feature);
        assert!(!appears(&recipe), "{mark} appears without {feature:?}");
    }
}

#[test]
fn a_seed_decides_the_program() {
    let program = |seed| generate(seed, &Recipe::new(Dialect::Ecma55));
    assert_eq!(program(7), program(7));
    assert!(program(7).program.lines().skip(1).ne(program(8).program.lines().skip(1)));
}

#[test]
fn a_program_has_about_as_many_constructs_as_its_size() {
    let mut recipe = Recipe::new(Dialect::Ecma55);
    recipe.size = Recipe::LARGEST;
    for seed in 0..100 {
        let lines = generate(seed, &recipe).program.lines().count();
        assert!(lines >= recipe.size as usize, "seed {seed} gives {lines} lines");
    }
}
