//! The laws from which the checker makes its twins hold of the definition.

use std::collections::BTreeSet;

use proptest::prelude::*;
use vdl_basic::Dialect;
use vdl_basic::conformance::{Case, Law, Sample};

use super::{config, runs, start};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_twin_prints_what_its_original_prints(original in runs()) {
        let (dialect, sample, profile) = &original;
        let (state, replies) = start(&original);
        let expected = state.run(&replies).output;
        for law in Law::ALL {
            let Some(twin) = law.twin(sample, *dialect) else { continue };
            let twin = (*dialect, twin, profile.clone());
            let (state, replies) = start(&twin);
            prop_assert_eq!(&state.run(&replies).output, &expected, "{:?} gave\n{}", law, twin.1);
        }
    }
}

#[test]
fn every_law_has_a_case_to_rewrite() {
    let samples: Vec<Sample> =
        Case::of(Dialect::Ecma55).map(|case| Sample::new(&case.program, &case.replies)).collect();
    for law in Law::ALL {
        assert!(samples.iter().any(|it| law.twin(it, Dialect::Ecma55).is_some()), "{law:?}");
    }
    let rules: BTreeSet<_> = Law::ALL.iter().map(|law| law.requirement(Dialect::Ecma55)).collect();
    assert_eq!(rules.len(), Law::ALL.len());
}
