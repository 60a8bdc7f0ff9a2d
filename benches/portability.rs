//! `portable`, in this process.

use std::collections::BTreeMap;

use vdl_basic::conformance::{Portable, portable};
use vdl_basic::{Dialect, Ending, Program, Script, State};

use super::clock::{best, program, programs_in, seconds};

pub fn deciding() {
    let times = [20_000, 200_000].map(|passes| {
        let statements = [format!("FOR I=1 TO {passes}"), "PRINT I-7".into(), "NEXT I".into()];
        let program = Program::load(program(statements), Dialect::Ecma55).unwrap();
        best(|| assert_eq!(portable(&program, &[""; 0]).verdict, Portable::Portable))
    });
    println!("a run ten times as long: {:.1} times the time", times[1] / times[0]);

    let Some(folders) = std::env::var_os("BENCH_PROGRAMS") else { return };
    let (mut times, mut verdicts) = (Vec::new(), BTreeMap::<String, usize>::new());
    for path in std::env::split_paths(&folders).flat_map(|it| programs_in(&it)) {
        let Ok(program) = Program::load(std::fs::read(&path).unwrap(), Dialect::Ecma55) else {
            continue;
        };
        let replies = std::fs::read_to_string(path.with_extension("in")).unwrap_or_default();
        let replies: Vec<&str> = replies.lines().collect();
        // To run out of DATA was the usual way to end a program.
        let run = State::new(&program).run_on(Script::new(&replies));
        let is_out_of_data = run.exceptions.last().is_some_and(|it| it.code == "data-exhausted");
        if run.ending != Ending::Fatal || is_out_of_data {
            let mut count = || {
                *verdicts.entry(portable(&program, &replies).verdict.to_string()).or_default() += 1
            };
            times.push(seconds(&mut count));
        }
    }
    times.sort_by(f64::total_cmp);
    if let Some(longest) = times.last() {
        println!("{verdicts:?}: median {:.3} s, longest {longest:.1} s", times[times.len() / 2]);
    }
}
