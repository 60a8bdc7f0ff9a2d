//! The machine itself: purity and progress.

use std::ops::ControlFlow;

use proptest::prelude::*;
use vdl_basic::{Ending, Status, observe, step};

use super::support::steps;
use super::{config, runs, start};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_kept_state_has_the_same_future_and_never_changes(run in runs(), wait in 0..300_usize) {
        let (mut state, replies) = start(&run);
        for _ in 0..wait {
            state = step(state).0;
        }
        let kept = state.clone();
        // Text shares nothing with the state, so it shows a change that a clone would follow.
        let describe = |state: &vdl_basic::State| {
            format!("{:?}", (state.variables().collect::<Vec<_>>(), state.control().collect::<Vec<_>>(), state.column()))
        };
        let before = describe(&kept);
        let first = steps(state, &replies);
        prop_assert_eq!(describe(&kept), before);
        prop_assert!(first == steps(kept, &replies));
    }

    #[test]
    fn conformance_accepts_programs_and_never_gets_stuck(run in runs()) {
        let (state, replies) = start(&run);
        let (records, last) = steps(state.with_max_steps(1_000_000), &replies);
        prop_assert!(matches!(last.status(), Status::Ended(Ending::End | Ending::Stop | Ending::Fatal)));
        for record in records {
            prop_assert!(!record.requirements().is_empty(), "{} cites nothing", record.instruction());
            prop_assert!(record.requirements().iter().all(|each| each.applies_to(run.0)));
        }
    }

    #[test]
    fn an_observer_sees_what_step_gives(run in runs(), most in 1..600_usize) {
        let (mut state, _) = start(&run);
        let mut seen = Vec::new();
        let last = observe(state.clone(), |record, state| {
            seen.push((state.clone(), Some(record.clone())));
            if seen.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        prop_assert!(seen.len() == most || last.status() != Status::Running);
        for pair in seen {
            prop_assert!(step(state) == pair);
            state = pair.0;
        }
        prop_assert!(state == last);
    }

    #[test]
    fn a_step_limit_is_exact(run in runs()) {
        let (state, replies) = start(&run);
        let needed = steps(state.clone(), &replies).0.len() as u64;
        prop_assert_ne!(state.clone().with_max_steps(needed).run(&replies).ending, Ending::Limit);
        prop_assert_eq!(state.with_max_steps(needed - 1).run(&replies).ending, Ending::Limit);
    }
}
