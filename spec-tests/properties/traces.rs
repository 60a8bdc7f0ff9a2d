//! Traces and the timeline watch the same run that `run` makes.

use std::collections::BTreeMap;

use proptest::prelude::*;
use vdl_basic::trace::{Header, Level, Reader, Record, Recorder, Timeline};
use vdl_basic::{Script, State};

use super::support::load;
use super::{config, runs, start};

fn levels() -> impl Strategy<Value = Level> {
    prop::sample::select(&[Level::Statement, Level::Instruction][..])
}

fn forwarded(mut timeline: Timeline, count: u64, script: &mut Script) -> Timeline {
    (0..count).for_each(|_| drop(timeline.forward(script).cloned()));
    timeline
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_traces_output_is_the_runs_output(run in runs(), level in levels()) {
        let (state, replies) = start(&run);
        let records: Vec<Record> = Recorder::new(state.clone(), level, Script::new(&replies)).collect();
        let run = state.run(&replies);
        prop_assert_eq!(records.iter().map(|record| &*record.output).collect::<String>(), run.output);
        prop_assert!(records.iter().flat_map(Record::exceptions).eq(&run.exceptions));
        prop_assert_eq!(records.last().unwrap().ending, Some(run.ending));
    }

    #[test]
    fn a_written_traces_changes_rebuild_the_final_variables(run in runs(), level in levels()) {
        let (state, replies) = start(&run);
        let script = Script::new(&replies);
        let mut written = serde_json::to_string(&Header::new(&state, level, &script)).unwrap();
        for record in Recorder::new(state.clone(), level, script) {
            written += &format!("\n{}", serde_json::to_string(&record).unwrap());
        }
        let mut variables = BTreeMap::new();
        for change in Reader::new(written.as_bytes()).unwrap().flat_map(|record| record.unwrap().changes) {
            prop_assert_eq!(variables.insert(change.variable, change.new), change.old);
        }
        prop_assert_eq!(variables, state.run(&replies).state.variables().collect());
    }

    #[test]
    fn n_forward_and_k_back_is_n_minus_k_forward(run in runs(), n in 0..900_u64, k in 0..900_u64) {
        let (state, replies) = start(&run);
        let mut there_and_back = forwarded(Timeline::new(state.clone()), n, &mut Script::new(&replies));
        let (furthest, target) = (there_and_back.clone(), there_and_back.position().saturating_sub(k));
        there_and_back.rewind(target);
        let direct = forwarded(Timeline::new(state), target, &mut Script::new(&replies));
        prop_assert!(there_and_back.state() == direct.state() && there_and_back.last_step() == direct.last_step());

        // Going forward again asks for nothing: other answers would lead elsewhere.
        let mut others = Script::new(&["WRONG"]);
        others.seed = 99;
        let again = forwarded(there_and_back, furthest.position() - target, &mut others);
        prop_assert!(again.state() == furthest.state());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 16, ..config() })]

    #[test]
    fn going_back_works_across_many_kept_states(n in 20_000..200_000_u64, stops in prop::collection::vec(0.0..1.0_f64, 3)) {
        let start = State::new(&load("DIM A(999) / LET I=I+1 / LET A(RND*999)=I / GOTO 20"));
        let mut timeline = forwarded(Timeline::new(start.clone()), n, &mut Script::default());
        for fraction in stops {
            let target = (timeline.position() as f64 * fraction) as u64;
            let direct = forwarded(Timeline::new(start.clone()), target, &mut Script::default());
            let mut searched = timeline.clone();
            timeline.rewind(target);
            searched.rewind_until(|state, _| state.variable("I") == direct.state().variable("I") && state == direct.state());
            prop_assert!(timeline.state() == direct.state() && searched.position() == target);
        }
    }
}

#[test]
fn a_header_holds_the_program_for_a_replay() {
    let state = vdl_basic::State::new(&super::support::load("PRINT 1"));
    let header = vdl_basic::trace::Header::new(&state, Level::Statement, &Script::default());
    assert_eq!(header.program.as_deref(), Some("10 PRINT 1\n20 END\n"));
}
