//! The built-in properties, on implementations that are free and on those that are faulty.

use vdl_basic::Dialect;
use vdl_basic::conformance::{
    Examiner, Implementation, Observation, Property, PropertyCheck, Sample, Standing, Tested,
};

use super::bending::Bent;
use super::faults::{BETWEEN_RUNS, FAULTS};
use super::free::{Document, Free};

const DIALECT: Dialect = Dialect::Ecma55;

fn failures(subject: &impl Implementation, is_chosen: impl Fn(&Property) -> bool) -> Vec<Tested> {
    let all = Property::built_in().iter().filter(|it| it.is_for(DIALECT) && is_chosen(it));
    let examiner = Examiner::probing(subject, DIALECT).unwrap();
    let check = PropertyCheck::new(DIALECT).with_count(20);
    let (tested, _) = check.check_on(&examiner, &Vec::from_iter(all), 20).unwrap();
    tested.into_iter().filter(|it| it.result == Standing::Fails).collect()
}

#[test]
fn the_properties_of_its_clause_catch_nine_faults_in_ten() {
    let missed = FAULTS.iter().filter(|fault| {
        let is_near = |it: &Property| {
            it.tests().iter().any(|rule| rule.is_in_clause(&fault.clause.to_string(), DIALECT))
        };
        failures(&Bent::new(fault.bend), is_near).is_empty()
    });
    let missed = Vec::from_iter(missed.map(|it| it.name));
    println!("{} of {} were missed: {missed:?}", missed.len(), FAULTS.len());
    assert!(missed.len() * 10 <= FAULTS.len(), "{missed:?}");
}

#[test]
fn none_fails_on_an_implementation_that_only_uses_its_freedom() {
    for seed in 0..4 {
        let free = Free::new(Document::Ecma55, seed);
        let run = |sample: &Sample| {
            let (output, messages) = free.run(&sample.program, &sample.replies);
            Observation::new(output, messages)
        };
        // It can read only conforming programs.
        let found = failures(&run, |it| !it.source().contains("rejected = true"));
        assert!(found.is_empty(), "{seed}: {found:#?}");
    }
}

#[test]
fn randomize_that_does_nothing_is_seen() {
    let bent = Bent::new(BETWEEN_RUNS.bend);
    let property = Property::built_in().iter().find(|it| it.name() == "randomize-starts-anew");
    let examiner = Examiner::probing(&bent, DIALECT).unwrap();
    let (tested, _) =
        PropertyCheck::new(DIALECT).check_on(&examiner, &[property.unwrap()], 5).unwrap();
    assert!(tested[0].counterexample.as_ref().unwrap().seen.starts_with("both print"));
}
